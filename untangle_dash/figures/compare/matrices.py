"""Half of a correlation matrix. Row i and column j < i meet at (j, −i)."""

from collections.abc import Sequence

import numpy as np

from untangle_dash.core.arrays import Floats
from untangle_dash.core.numbers import signed
from untangle_dash.figures.drawing import Drawing
from untangle_dash.figures.legend import Legend
from untangle_dash.figures.marks import Mark, Text
from untangle_dash.figures.names import LINE_HEIGHT
from untangle_dash.figures.theme import Theme

# A cell travels as one byte: 0 is blank, and 1 to 255 are the ramp, with 128 in its middle.
_MIDDLE, _LAST = 128, 255
# How far names may reach beyond the matrix, in its widths.
_OVERHANG = 0.33
_LONGEST_NAME = 100


def limit_of(matrices: Sequence[Floats]) -> float:
    """Return the end of a colour scale that holds all values off the diagonals, to two decimals."""
    largest = max(np.abs(np.tril(matrix, -1)).max() for matrix in matrices)
    return max(float(np.ceil(round(100 * largest, 6))) / 100, 0.01)


def draw_matrix(
    matrix: Floats, names: Sequence[str], limit: float, ramp: tuple[str, ...], theme: Theme
) -> Drawing:
    """The names stand on the diagonal, where each is at the end of its row and atop its column."""
    count = len(names)
    codes = np.tril(np.rint(_MIDDLE + matrix / limit * (_LAST - _MIDDLE)), -1).astype(np.uint8)
    stops = np.linspace(1 / _LAST, 1, len(ramp)).tolist()
    trace = {
        "type": "heatmap",
        "name": "Matrix",
        "z": codes,
        "y0": 0,
        "dy": -1,
        "zmin": 0,
        "zmax": _LAST,
        "colorscale": [(0, theme.paper), *zip(stops, ramp, strict=True)],
        "showscale": False,
    }
    # Every second name, then every fourth, and so on, as the rows get thinner.
    texts = [
        Text(
            *(row - 0.5, -row, (name[:_LONGEST_NAME],)),
            dx=6,
            anchor="start",
            room=count - row + _OVERHANG * count,
            from_scale=(LINE_HEIGHT + 1) / (row & -row) if row else 0,
        )
        for row, name in enumerate(names)
    ]
    legend = Legend("", ramp, (signed(-limit), "0", signed(limit)))
    return Drawing([trace], (-0.5, count - 0.5, 0.5 - count, 0.5), theme, [legend], texts=texts)


def label_line(place: int, count: int) -> Mark:
    """Return a line along a label's row and down its column."""
    path = np.array([[(-0.5, -place), (place, -place), (place, 0.5 - count)]])
    return Mark("lines", path, "ink", 1, 0.7)


def cell_ring(first: int, second: int) -> Mark:
    return Mark("rings", np.array([(min(first, second), -max(first, second))], float), "ink", 6)
