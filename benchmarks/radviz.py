"""Concentric RadViz: speed against pandas, and quality against the paper.

Run as `python -m benchmarks.radviz [speed] [large] [quality] [unseen]`; by default all four.
"""

import sys
from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

import untangle_dash as ud
from benchmarks.measure import real_file, row, seconds, side_by_side, topic_mixtures
from untangle_dash.core.options import Arrange
from untangle_dash.radial.anchors import spaced
from untangle_dash.radial.radviz.arrange import arrange
from untangle_dash.radial.radviz.query import align, find_anchors
from untangle_dash.radial.radviz.rings import rings_of
from untangle_dash.radial.radviz.scene import Scene, lay_out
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
            free, best, spread = (
                lay_out(data, view, how).mean_precision for how in ("free", "best", "spread")
            )
            row(
                f"MAP less the paper's, {len(rings)} ring(s), {name}",
                best - papers_map,
                at_least=None if view.plain else 0 if index else -0.005,
                at_most=None if view.plain or index else 0.005,
                detail=f"best {best:.4f}, spread {spread:.4f}, paper {papers_map:.4f}",
            )
            goal = 0.9 if len(rings) == 4 and name == "sigmoid strong" else None
            row("  MAP of free", free, at_least=goal, detail=f"{free:.4f}")
            asked, best, spread = (
                lay_out(data, view, how, query).ranking.r_precision
                for how in ("query", "best", "spread")
            )
            row(
                "  R-precision of query, less the paper's",
                asked - papers_precision,
                at_least=0,
                detail=f"query {asked:.4f}, best {best:.4f}, spread {spread:.4f}, "
                f"paper {papers_precision:.4f}",
            )


def classified(skew: float, trees: int | None, items: int = 4_000) -> ud.Dataset:
    """Return a classifier's output for tasks of 4, 3, 2 and 2 labels.

    Each label is `skew` times as common as the next. With `trees`, the scores are shares of so
    many votes, and often tie.
    """
    random, blocks, groups = np.random.default_rng(0), [], {}
    for task, size in enumerate((4, 3, 2, 2)):
        odds = skew ** -np.arange(size)
        truth = np.eye(size)[random.choice(size, items, p=odds / odds.sum())]
        scores = np.exp(1.5 * truth + random.normal(size=truth.shape)) * odds
        scores /= scores.sum(axis=1, keepdims=True)
        blocks.append(random.multinomial(trees, scores) / trees if trees else scores)
        groups[f"t{task}"] = [f"t{task}:{label}" for label in range(size)]
    labels = [label for members in groups.values() for label in members]
    return ud.Dataset.build(np.hstack(blocks), labels, groups=groups)


def four_tasks() -> Iterator[tuple[str, ud.Dataset, tuple[str, ...]]]:
    query = ("t0:1", "t1:0", "t2:0")
    yield "generated, equal classes", classified(1.0, None), query
    yield "generated, unequal classes", classified(2.0, None), query
    yield "generated, unequal, ten votes", classified(2.0, 10), query
    yield "demo:bikes", ud.load("demo:bikes"), ("summer", "evening", "off")
    if path := real_file("mtfl_faces.csv"):
        yield "faces", ud.load(path), FACE_QUERIES[-1]


def on_other_half(data: ud.Dataset, view: Radviz, how: Arrange, labels: tuple[str, ...]) -> Scene:
    """Return half of the items, under the angles that were chosen on the others."""
    seen, unseen = map(np.sort, np.array_split(np.random.default_rng(0).permutation(len(data)), 2))
    query = find_anchors(data, view, labels) if labels else ()
    angles = arrange(data.values, view, seen, how, query=query)
    return Scene(data, view, align(view, angles, query) if query else angles, unseen, query)


def unseen() -> None:
    for name, data, labels in four_tasks():
        view = Radviz(rings_of(data), PRESETS["strong"])
        free, best = (on_other_half(data, view, how, ()).mean_precision for how in ("free", "best"))
        detail = f"{free:.3f} against {best:.3f}"
        row(f"Unseen MAP, free less best: {name}", free - best, at_least=-0.005, detail=detail)
        view = Radviz(rings_of(data), PRESETS["medium"])
        asked, best = (
            on_other_half(data, view, how, labels).ranking.r_precision for how in ("query", "best")
        )
        detail = f"{asked:.3f} against {best:.3f}"
        row("  R-precision, query less best", asked - best, at_least=0, detail=detail)


if __name__ == "__main__":
    parts = {"speed": speed, "large": large, "quality": quality, "unseen": unseen}
    for part in sys.argv[1:] or parts:
        parts[part]()
