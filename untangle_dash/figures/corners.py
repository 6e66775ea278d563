"""The room that a Text takes."""

import numpy as np

from untangle_dash.core.arrays import Floats
from untangle_dash.figures.marks import Text
from untangle_dash.figures.names import LINE_HEIGHT, text_width


def text_corners(text: Text) -> Floats:
    """Return the corners of a text, in pixels from its point with y downward."""
    half = np.array([max(map(text_width, text.lines)), LINE_HEIGHT * len(text.lines)]) / 2
    middle = text.dx + half[0] * {"start": 1, "middle": 0, "end": -1}[text.anchor], text.dy
    corners = half * [(-1, -1), (1, -1), (1, 1), (-1, 1)] + middle
    cos, sin = np.cos(np.radians(text.angle)), np.sin(np.radians(text.angle))
    return corners @ np.array([[cos, sin], [-sin, cos]])
