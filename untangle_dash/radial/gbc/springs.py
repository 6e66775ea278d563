"""Items against their partners: the data-to-data error, and the forces that lower it.

Each item's distances are divided by their mean, in the picture and in the data. That gives the
same stress as dividing by their sum, and does not depend on the number of partners.
"""

from typing import NamedTuple

import numpy as np

from untangle_dash.core.arrays import Floats
from untangle_dash.core.kernels import kernel

_TOUCHING = 1e-12


class Springs(NamedTuple):
    """For each item, with l and c its divided distances in the picture and in the data."""

    x: Floats
    y: Floats
    per_shown: Floats
    per_due: Floats
    """One over the mean distance, or 0 if that is 0."""
    misfit: Floats
    """The mean of (l − c)²."""
    size: Floats
    """The mean of c²."""
    tension: Floats
    """The mean of (l − c) · l: what a longer spring does to the others, through their mean."""

    def first(self, count: int) -> "Springs":
        return Springs(*(each[:count] for each in self))


def springs(points: Floats, partner_x: Floats, partner_y: Floats, apart: Floats) -> Springs:
    """Return how well `points` show `apart`, their distances in the data to the partners."""
    x, y = np.array(points.T, order="C")
    partner_x, partner_y = np.ascontiguousarray(partner_x), np.ascontiguousarray(partner_y)
    return Springs(x, y, *_strain(x, y, partner_x, partner_y, apart))


@kernel(fastmath=True, error_model="numpy")
def _strain(x: Floats, y: Floats, partner_x: Floats, partner_y: Floats, apart: Floats) -> Floats:
    sums, shown = np.empty((5, len(x))), np.empty(len(partner_x))
    for item in range(len(x)):
        sums[:, item] = _strain_of(x[item], y[item], partner_x, partner_y, apart[item], shown)
    return sums


@kernel(fastmath=True, error_model="numpy", inline="always")
def _strain_of(
    x: float, y: float, partner_x: Floats, partner_y: Floats, due: Floats, shown: Floats
) -> tuple[float, float, float, float, float]:
    """Return one item's last five fields of Springs. Its distances are left in `shown`."""
    count = len(partner_x)
    all_shown = all_due = misfit = size = tension = 0.0
    for k in range(count):
        shown[k] = np.sqrt((x - partner_x[k]) ** 2 + (y - partner_y[k]) ** 2)
        all_shown, all_due = all_shown + shown[k], all_due + due[k]
    per_shown = count / all_shown if all_shown > count * _TOUCHING else 0.0
    per_due = count / all_due if all_due > 0 else 0.0
    for k in range(count):
        excess = shown[k] * per_shown - due[k] * per_due
        misfit += excess**2
        size += (due[k] * per_due) ** 2
        tension += excess * shown[k] * per_shown
    return per_shown, per_due, misfit / count, size / count, tension / count


@kernel(fastmath=True, error_model="numpy")
def slopes(points: Floats, partners: Springs, apart: Floats) -> tuple[Floats, Floats]:
    """Return half the gradient of the summed misfit by each item's place, and its `per_shown`.

    A spring counts in the rows of both its ends. A sample of partners stands for all the items.
    """
    slope, scales = np.empty((len(points), 2)), np.empty(len(points))
    x, y, per_shown, per_due, _, _, tension = partners
    shown = np.empty(len(x))
    for item in range(len(points)):
        own_x, own_y, due = points[item, 0], points[item, 1], apart[item]
        own_shown, own_due, _, _, own_tension = _strain_of(own_x, own_y, x, y, due, shown)
        sum_x = sum_y = 0.0
        for k in range(len(x)):
            here = (shown[k] * own_shown - due[k] * own_due - own_tension) * own_shown
            there = (shown[k] * per_shown[k] - due[k] * per_due[k] - tension[k]) * per_shown[k]
            pull = (here + there) / max(shown[k], _TOUCHING)
            sum_x, sum_y = sum_x + pull * (own_x - x[k]), sum_y + pull * (own_y - y[k])
        slope[item, 0], slope[item, 1], scales[item] = sum_x / len(x), sum_y / len(x), own_shown
    return slope, scales
