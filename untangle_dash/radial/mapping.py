"""The mapping that all radial layouts share: an item is the weighted sum of the anchors."""

from collections.abc import Callable

import numpy as np

from untangle_dash.core.arrays import Floats
from untangle_dash.radial.anchors import directions
from untangle_dash.radial.chunks import map_chunks


def shares(pulls: Floats) -> Floats:
    """Return each row over its sum, which makes the weighted sum a mean. Zero rows stay zero."""
    totals = pulls.sum(axis=1, keepdims=True)
    return pulls / np.where(totals > 0, totals, 1)


def place(weights: Floats, angles: Floats) -> Floats:
    """Return the [x, y] of items, given their weights on the anchors."""
    # Not `@`: BLAS has threads of its own, and its rounding may depend on their number.
    return np.column_stack([np.einsum("ij,j->i", weights, axis) for axis in directions(angles).T])


def project(weights_of: Callable[[slice], Floats], items: int, angles: Floats) -> Floats:
    """Return `place` of all items, without ever holding all their weights."""
    return np.concatenate(
        map_chunks(lambda part: place(weights_of(part), angles), items, len(angles))
    )
