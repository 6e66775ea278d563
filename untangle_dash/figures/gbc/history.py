"""How the errors fall, step by step."""

from itertools import pairwise

import numpy as np

from untangle_dash.figures.drawing import Drawing
from untangle_dash.figures.legend import Legend
from untangle_dash.figures.theme import Theme
from untangle_dash.radial.gbc.course import LEADERS, STAGES
from untangle_dash.radial.gbc.errors import MOST_EXACT, Errors
from untangle_dash.radial.gbc.scene import Scene

_WIDEST_LINEAR_RATIO = 8


def stage_spans(scene: Scene) -> list[tuple[int, int, str]]:
    """Return the steps at which each stage begins and ends, and its name."""
    stages = scene.layout.history[:, 0].astype(int)
    borders = [*np.flatnonzero(np.diff(stages)).tolist(), len(stages) - 1]
    return [(start, end, STAGES[stages[end]]) for start, end in pairwise(borders)]


def draw_history(scene: Scene, theme: Theme) -> Drawing:
    stages, errors = scene.layout.history[:, 0].astype(int), scene.layout.history[:, 1:]
    colours = (*theme.categories[:3], theme.ink)
    traces = [
        {
            "type": "scatter",
            "name": name,
            "mode": "lines+markers" if len(errors) < 5 else "lines",
            "y": values,
            "line": {"color": colour, "width": 2},
            "text": [STAGES[stage] for stage in stages],
            "hovertemplate": "%{y:.3f} (%{text})",
        }
        for name, values, colour in zip(Errors._fields, errors.T, colours, strict=True)
    ]
    least = errors.min().round(3)  # Three variables have a vv of 0, but for rounding.
    wide = 0 < least * _WIDEST_LINEAR_RATIO < errors.max()
    axis = {"gridcolor": theme.face, "zeroline": False, "fixedrange": True, "color": theme.muted}
    spans = stage_spans(scene)
    border = {"type": "line", "yref": "paper", "y0": 0, "y1": 1, "layer": "below"}
    title = {"yref": "paper", "y": 1, "yanchor": "bottom", "showarrow": False}
    layout = {
        "margin": {"l": 32, "r": 8, "t": 18, "b": 18},
        "hovermode": "x unified",
        "xaxis": axis | {"tickformat": "d", "dtick": 5 * (1 + len(errors) // 40)},
        "yaxis": axis
        | (
            {
                "type": "log",
                "dtick": "D2" if errors.max() < 200 * errors.min() else 1,
                "tickformat": "~g",
            }
            if wide
            else {"rangemode": "tozero"}
        ),
        "shapes": [
            border | {"x0": x, "x1": x, "line": {"color": theme.line, "width": 1}}
            for x, _, _ in spans
        ],
        "annotations": [
            title | {"x": (start + end) / 2, "text": name} for start, end, name in spans
        ],
    }
    legend = Legend("Log scale" if wide else "By iteration", colours, Errors._fields, False)
    notes = [f"On a sample of {LEADERS:,} items."] if len(scene.table) > MOST_EXACT else []
    return Drawing(traces, (0, 1, 0, 1), theme, [legend], notes, layout)
