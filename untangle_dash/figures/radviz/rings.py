"""Where the rings are drawn, and what their anchors are called."""

from collections import Counter

import numpy as np

from untangle_dash.core.arrays import Floats, sample
from untangle_dash.figures.marks import Text
from untangle_dash.figures.names import LINE_HEIGHT, text_width
from untangle_dash.figures.spokes import one_line
from untangle_dash.radial.anchors import TURN
from untangle_dash.radial.radviz.scene import Scene
from untangle_dash.radial.radviz.view import Radviz, weights

_RING_STEP = 0.075
_ALL_RINGS = 0.7
_ITEMS_WEIGHED = 2_000


def ring_radii(view: Radviz) -> Floats:
    """Return the radius of each of the view's circles. All pull from the unit circle within."""
    count = len(view.circles)
    return 1 + min(_RING_STEP, _ALL_RINGS / count) * np.arange(1, count + 1)


def anchor_radii(view: Radviz) -> Floats:
    return np.repeat(ring_radii(view), [circle.stop - circle.start for circle in view.circles])


def anchor_names(scene: Scene) -> list[str]:
    """Return each anchor's name, without its ring's as a prefix where that leaves it unique."""
    view, whole = scene.view, [scene.data.display[column] for column in scene.view.columns]
    short = [
        name.removeprefix(f"{view.rings[anchor.ring].name}:") or name
        for name, anchor in zip(whole, view.anchors, strict=True)
    ]
    uses = Counter(short)
    return [brief if uses[brief] == 1 else name for brief, name in zip(short, whole, strict=True)]


def anchor_strengths(scene: Scene) -> Floats:
    """Return each anchor's claim to a name: its summed pull. Queried anchors come first."""
    rows = sample(scene.rows, _ITEMS_WEIGHED)
    strengths = weights(scene.data.values, scene.view, rows).sum(axis=0)
    strengths[list(scene.query)] = np.inf
    return strengths


def ring_titles(scene: Scene) -> list[Text]:
    """Return each ring's name in its widest gap, from the zoom at which it fits there."""
    view, radii, titles = scene.view, ring_radii(scene.view).tolist(), []
    if view.plain or len(view.rings) == 1:
        return []
    for circle, radius in zip(view.circles, radii, strict=True):
        # The anchors of the rings within count too: their lines to their names cross this one.
        angles = np.sort(scene.angles[: circle.stop])
        gaps = np.diff(angles, append=angles[0] + TURN)
        middles = angles + gaps / 2
        # Of equal gaps, the one nearest the top, where the text lies level.
        widest = np.lexsort((np.sin(middles), gaps.round(6)))[-1]
        angle, name = middles[widest], one_line(view.rings[view.anchors[circle.start].ring].name)
        x, y, slant = radius * np.cos(angle), radius * np.sin(angle), 90 - np.degrees(angle) % 180
        fits = max((text_width(name) + 10) / (gaps[widest] * radius), LINE_HEIGHT / (radii[0] - 1))
        titles.append(Text(x, y, (name,), angle=slant, colour="muted", from_scale=fits))
    return titles
