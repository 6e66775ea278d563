"""Generated items that show each pattern, for the guide."""

import numpy as np

from untangle_dash.core.arrays import Floats
from untangle_dash.core.dataset import Dataset
from untangle_dash.trimap.findings.zones import Pattern
from untangle_dash.trimap.lattice import STEPS
from untangle_dash.trimap.mesh import Mesh

_TRIANGLE = ((0, 0), (1, 0), (0, 1))
_HEXAGON = ((0, 0), *STEPS)
_STRAYS = 0.05


def example(pattern: Pattern, items: int = 1500, seed: int = 0) -> tuple[Dataset, Mesh]:
    """Return items with `pattern`, a few strays among them, and the mesh that shows it.

    The labels are A, B, C and so on. A vertex's pattern is at A, in the middle of a hexagon.
    """
    random = np.random.default_rng(seed)
    shares = _shares(pattern, items, random)
    labels = shares.shape[1]
    strays = random.random(len(shares)) < _STRAYS
    shares[strays] = random.dirichlet(np.ones(labels), strays.sum())
    slots = _TRIANGLE if labels == 3 else _HEXAGON
    return Dataset.build(shares, list("ABCDEFG"[:labels])), Mesh(np.arange(labels), np.array(slots))


def _shares(pattern: Pattern, items: int, random: np.random.Generator) -> Floats:
    if pattern in (Pattern.BALANCED_FLOW, Pattern.CONSTANT):
        free, held = random.beta(1.3, 1.5, items), random.beta(60, 60, items)
        third, split = (free, held) if pattern == Pattern.BALANCED_FLOW else (0.7 * held, free)
        return np.column_stack([(1 - third) * split, (1 - third) * (1 - split), third])
    weights: dict[Pattern, list[float]] = {
        Pattern.NON_DOMINANT: [9, 9, 9],
        Pattern.UNI_DOMINANT: [10, 1, 1],
        Pattern.BI_DOMINANT: [4, 4, 0.5],
        Pattern.THREE_CORNER: [14, 1, 1],
        Pattern.THREE_EDGE: [4, 4, 0.3],
        Pattern.GLOBALLY_DOMINANT: [12, *[1.2] * 6],
        Pattern.COMPLEMENTARY: [9] * 7,
        Pattern.ISOLATED: [0.5, *[4] * 6],
        Pattern.UNCLEAR: [1, 1, 1],
        Pattern.TOO_FEW: [1, 1, 1],
    }
    shares = random.dirichlet(weights[pattern], 8 if pattern == Pattern.TOO_FEW else items)
    threefold = pattern in (Pattern.THREE_CORNER, Pattern.THREE_EDGE)
    return random.permuted(shares, axis=1) if threefold else shares
