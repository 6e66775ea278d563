"""Concentric RadViz: speed against pandas, and quality against the paper.

Run as `python -m benchmarks.radviz [speed] [large] [quality]`; by default all three.
"""

import sys
from functools import partial

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

import untangle_dash as ud
from benchmarks.measure import real_file, row, seconds, side_by_side, topic_mixtures
from untangle_dash.radial.anchors import spaced
from untangle_dash.radial.radviz.rings import rings_of
from untangle_dash.radial.radviz.scene import lay_out
from untangle_dash.radial.radviz.sigmoid import PRESETS
from untangle_dash.radial.radviz.view import Radviz, positions

PANDAS_ITEMS = 10_000
FACE_GROUPS = ("pose", "gender", "glasses", "smile")
FACE_QUERIES = (
    ("right_profile",),
    ("left_profile", "male"),
    ("left", "female", "not_wearing"),
    ("frontal", "male", "not_wearing", "smiling"),
)
# Ono et al., Tables I and II, rows 2-a to 2-d: plain RadViz, then the three sigmoids.
PAPER_MAP = (
    (0.9150, 0.9150, 0.9787, 0.9852),
    (0.6350, 0.7010, 0.8840, 0.9110),
    (0.5709, 0.5937, 0.8113, 0.8368),
    (0.3574, 0.3921, 0.6975, 0.7500),
)
PAPER_R_PRECISION = (
    (0.8260, 0.8260, 1.0000, 1.0000),
    (0.3750, 0.5416, 0.8333, 0.8333),
    (0.6173, 0.7198, 0.9066, 0.9339),
    (0.5894, 0.5621, 0.7705, 0.8063),
)


def mixtures(items: int, labels: int, rings: int = 1) -> tuple[ud.Dataset, Radviz]:
    names = [f"topic {k}" for k in range(labels)]
    groups = {f"task {ring}": names[ring::rings] for ring in range(rings)}
    data = ud.Dataset.build(topic_mixtures(items, labels, dense=True), names, groups=groups)
    return data, Radviz(rings_of(data))


def speed() -> None:
    data, view = mixtures(100_000, 28)
    frame = pd.DataFrame(data.values[:PANDAS_ITEMS]).assign(kind="all")
    ours, theirs = side_by_side(
        lambda: positions(data.values, view, spaced(np.arange(28))),
        lambda: pd.plotting.radviz(frame, "kind", ax=Figure().subplots()),
    )
    ours, theirs = ours / len(data), theirs / len(frame)
    detail = f"{ours * 1e6:.2f} against {theirs * 1e6:.0f} µs an item"
    row(
        "Projecting 100,000 x 28: times faster than pandas",
        theirs / ours,
        at_least=100,
        detail=detail,
    )
    for rings in (1, 4):
        many, few = side_by_side(
            *(partial(lay_out, *mixtures(items, 28, rings), "best") for items in (100_000, 10_000)),
            repeats=2,
        )
        work = f"best, 28 labels on {rings} ring(s): 100,000 over 10,000 items"
        row(work, many / few, at_most=2, detail=f"{many:.1f} s against {few:.1f} s")


def large() -> None:
    for items, labels in ((1_000_000, 100), (20_000, 1_000)):
        data, view = mixtures(items, labels)
        steps = {
            "all positions": lay_out(data, view, "spread").points,
            "best": partial(lay_out, data, view, "best"),
            "figure, spread": partial(ud.radviz_figure, data, arrange="spread"),
        }
        for step, work in steps.items():
            row(f"{items:,} x {labels:,}: {step}, seconds", seconds(work, 1, warm_up=False))


def quality() -> None:
    if not (path := real_file("mtfl_faces.csv")):
        return
    data = ud.load(path)
    for index, query in enumerate(FACE_QUERIES):
        rings = rings_of(data, FACE_GROUPS[: index + 1])
        views = {"plain": Radviz(rings, plain=True)}
        views |= {f"sigmoid {name}": Radviz(rings, curve) for name, curve in PRESETS.items()}
        cells = zip(views.items(), PAPER_MAP[index], PAPER_R_PRECISION[index], strict=True)
        for (name, view), papers_map, papers_precision in cells:
            best, spread = (lay_out(data, view, how).mean_precision for how in ("best", "spread"))
            row(
                f"MAP less the paper's, {len(rings)} ring(s), {name}",
                best - papers_map,
                at_least=None if view.plain else 0 if index else -0.005,
                at_most=None if view.plain or index else 0.005,
                detail=f"best {best:.4f}, spread {spread:.4f}, paper {papers_map:.4f}",
            )
            best, spread = (
                lay_out(data, view, how, query).ranking.r_precision for how in ("best", "spread")
            )
            detail = f"best {best:.4f}, spread {spread:.4f}, paper {papers_precision:.4f}"
            row(f"R-precision less the paper's, {name}", best - papers_precision, detail=detail)


if __name__ == "__main__":
    parts = {"speed": speed, "large": large, "quality": quality}
    for part in sys.argv[1:] or parts:
        parts[part]()
