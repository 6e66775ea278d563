"""The table of methods and the chart of iterations, drawn for a file. Units are pixels."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from untangle_dash.figures.drawing import Drawing, stroked
from untangle_dash.figures.gbc.history import draw_history, stage_spans
from untangle_dash.figures.marks import Text
from untangle_dash.figures.theme import Theme
from untangle_dash.radial.gbc.errors import Errors
from untangle_dash.radial.gbc.scene import Scene

_WIDTH, _HEIGHT = 320, 130
_NAMES = 110


def draw_methods(found: Mapping[str, Errors], theme: Theme) -> Drawing:
    """Return a row for each method's title."""
    pitch, ends = _HEIGHT / (len(found) + 1), np.linspace(_NAMES, _WIDTH, 5)[1:].tolist()
    cells = {"Method": Errors._fields} | {
        title: tuple(f"{error:.3f}" for error in errors) for title, errors in found.items()
    }
    texts = [
        Text(x, -(row + 0.5) * pitch, (cell,), anchor="end" if x else "start")
        for row, (title, values) in enumerate(cells.items())
        for x, cell in zip([0, *ends], [title, *values], strict=True)
    ]
    rules = np.array([[(0, y), (_WIDTH, y)] for y in (0, -pitch, -_HEIGHT)])
    traces = [stroked(rules, theme.line, 1, "Lines")]
    return Drawing(traces, (0, _WIDTH, -_HEIGHT, 0), theme, texts=texts)


def draw_iterations(scene: Scene, theme: Theme) -> Drawing:
    """Return the page's chart, whose axes Plotly draws, with axes of its own."""
    chart = draw_history(scene, theme)
    errors = np.array([trace["y"] for trace in chart.traces])
    is_log, last = chart.layout["yaxis"].get("type") == "log", errors.shape[1] - 1
    low, top = errors.min() if is_log else 0, errors.max() or 1
    ticks = np.geomspace(low, top, 3) if is_log else np.linspace(low, top, 3)
    heights = np.log(errors / low) / np.log(top / low) if is_log else errors / top
    step, levels = _WIDTH / max(last, 1), np.linspace(0, _HEIGHT, 3).tolist()
    spans = stage_spans(scene)
    grid = [[(0.0, y), (_WIDTH, y)] for y in levels]
    grid += [[(start * step, 0), (start * step, _HEIGHT)] for start, _, _ in spans]
    traces = [stroked(np.array(grid, float), theme.line, 0.6, "Lines")]
    traces += [
        trace
        | {"x": step * np.arange(last + 1), "y": _HEIGHT * height, "name": "Errors"}
        | {"marker": {"color": trace["line"]["color"], "size": 5}, "customdata": trace["y"]}
        | {"hovertemplate": f"{trace['name']} %{{customdata:.3f}} (%{{text}})<extra></extra>"}
        for trace, height in zip(chart.traces, heights, strict=True)
    ]
    texts = [
        Text(0, y, (f"{tick:.3g}",), dx=-5, anchor="end", colour="muted")
        for y, tick in zip(levels, ticks, strict=True)
    ]
    texts += [Text(at * step, 0, (str(at),), dy=10, colour="muted") for at in {0, last // 2, last}]
    texts += [Text((a + b) / 2 * step, _HEIGHT, (name,), dy=-14) for a, b, name in spans]
    notes = [f"Iterations: {note[0].lower()}{note[1:]}" for note in chart.notes]
    bounds = (0, _WIDTH, 0, _HEIGHT)
    return replace(chart, traces=traces, bounds=bounds, notes=notes, layout={}, texts=texts)
