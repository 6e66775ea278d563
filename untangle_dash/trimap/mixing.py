"""How much the items mix each two labels, and how much of that a layout shows."""

import numpy as np

from untangle_dash.core.arrays import Floats, Ints
from untangle_dash.trimap.mesh import Mesh

_CELLS_AT_ONCE = 1_000_000
_CORRELATION_WEIGHT = 0.5


def mixing_shares(values: Floats, rows: Ints) -> Floats:
    """Return each pair's share of all the mixing, labels by labels, with 0 on the diagonal.

    A pair's mixing is the sum over the items of the product of its two shares of the item.
    """
    labels = values.shape[1]
    products, step = np.zeros((labels, labels)), max(1, _CELLS_AT_ONCE // labels)
    for start in range(0, len(rows), step):
        part = values.T[:, rows[start : start + step]].astype(np.float64, copy=False)
        part /= part.max(axis=0)  # So that no sum overflows.
        part /= part.sum(axis=0)
        products += part @ part.T
    np.fill_diagonal(products, 0)
    return 2 * products / (products.sum() or 1)


def mixing_shown(mesh: Mesh, mixing: Floats) -> float:
    """Return the share that is between neighbours. Where nothing mixes, nothing is hidden."""
    return min(1.0, float(mixing[*mesh.pairs.T].sum())) if mixing.any() else 1.0


def pair_weights(mixing: Floats, corr: Floats) -> Floats:
    """Return what each pair is worth as neighbours: its mixing, and a bonus for correlating.

    The bonus is for the excess over the median pair, since the level that all pairs share says
    nothing. Over the pairs that a map has room for, it averages half of the mixing.
    """
    pairs = np.triu_indices(len(corr), 1)
    excess = (corr - np.median(corr[pairs])).clip(0)
    np.fill_diagonal(excess, 0)
    room = 2 * len(corr)
    of_mixing, of_excess = (np.sort(each[pairs])[-room:].mean() for each in (mixing, excess))
    if of_excess < 1e-9:
        return mixing
    return mixing + _CORRELATION_WEIGHT * (of_mixing or 1 / room) / of_excess * excess
