"""What the tooltips of the Compare page say."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from untangle_dash.core.arrays import Ints
from untangle_dash.core.dataset import Dataset
from untangle_dash.core.numbers import number, signed
from untangle_dash.figures.compare.maps import percent
from untangle_dash.figures.drawing import Tip
from untangle_dash.figures.map.tips import cell_tip
from untangle_dash.trimap.compare.change import CONFIDENCE, Changes
from untangle_dash.trimap.compare.measures import neighbours
from untangle_dash.trimap.scene import Scene


def amount(change: float) -> str:
    """Return a change with its sign, to two digits or more."""
    text = f"{change:+,.0f}" if abs(change) >= 9.95 else f"{change:+#.2g}"
    return text.replace("-", "−") if change else "0"


def interval(changes: Changes, position: int) -> str:
    change, margin = changes.change[position], changes.margin[position]
    if np.isnan(margin):
        return "too few items for an interval"
    return f"{amount(change - margin)} to {amount(change + margin)}"


def neighbours_tip(scenes: Mapping[Any, Scene], label: int) -> Tip:
    """Return a label's neighbours in each map, with their correlation by that map's measure."""
    rows = []
    for letter, scene in scenes.items():
        names, strengths = scene.data.display, scene.corr[label]
        beside = sorted(neighbours(scene.mesh, label), key=lambda other: -strengths[other])
        listed = ", ".join(f"{names[other]} {signed(strengths[other])}" for other in beside)
        rows.append((f"{letter.upper()}: {scene.measure.capitalize()}", listed))
    return Tip(f"Neighbours of {names[label]}", rows)


def pair_tip(data: Dataset, pair: Ints, correlations: Mapping[Any, float]) -> Tip:
    rows = [(measure.capitalize(), signed(value, 3)) for measure, value in correlations.items()]
    return Tip(" – ".join(data.display[label] for label in pair), rows)


def change_tip(name: str, changes: Changes, position: int) -> Tip:
    in_a, in_b, _ = changes.table[:, position]
    rows = [
        ("Mean in A", number(in_a)),
        ("Mean in B", number(in_b)),
        ("B − A", amount(changes.change[position])),
        (f"{CONFIDENCE:.0%} interval", interval(changes, position)),
    ]
    return Tip(name, rows)


def cell_change_tip(
    scene: Scene, triangle: int, depth: int, cell: int, counts: Sequence[int], sizes: Sequence[int]
) -> Tip:
    shares = np.divide(counts, sizes)
    rows = [
        (f"In {letter}", f"{percent(share)} ({count:,} of {size:,} items)")
        for letter, share, count, size in zip("AB", shares, counts, sizes, strict=True)
    ]
    gap = shares[1] - shares[0]
    title = f"{percent(abs(gap))} more of {'B' if gap > 0 else 'A'}" if gap else "No difference"
    ranges = cell_tip(scene, triangle, depth, cell).rows[:3]
    return Tip(title, [*rows, *ranges])
