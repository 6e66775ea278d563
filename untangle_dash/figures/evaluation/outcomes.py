"""For multi-label truth: each label's items as missed, found and wrongly given."""

import numpy as np

from untangle_dash.analysis.evaluation.scores import Scores
from untangle_dash.core.errors import counted
from untangle_dash.core.numbers import fine_percent
from untangle_dash.figures.chart import Chart, Spot, rectangles
from untangle_dash.figures.drawing import Drawing, Tip, filled
from untangle_dash.figures.evaluation.confusion import LONGEST_NAME, MOST_LABELS, SIDE
from untangle_dash.figures.export.keys import cut
from untangle_dash.figures.legend import Legend
from untangle_dash.figures.marks import Text
from untangle_dash.figures.names import text_width
from untangle_dash.figures.theme import Theme, blended

_KINDS = ("missed", "found", "wrongly given")
_TALLEST = 40
_COLUMNS = (("Precision", 58), ("Recall", 106))


def draw_outcomes(scores: Scores, rates: bool, theme: Theme) -> Chart:
    truly, given, both = scores.tallies
    table = np.transpose([truly - both, both, given - both])
    order = np.argsort(both - table.sum(axis=1), kind="stable")[:MOST_LABELS].tolist()
    totals = table.sum(axis=1, keepdims=True)
    ends = SIDE * np.c_[np.zeros(len(table)), table.cumsum(axis=1)]
    ends /= np.maximum(totals if rates else totals[order].max(), 1)
    step, names = min(SIDE / len(order), _TALLEST), [cut(n, LONGEST_NAME) for n in scores.names]
    texts = [Text(SIDE, SIDE, (head,), dx, -7, "end", colour="muted") for head, dx in _COLUMNS]
    spots: list[Spot] = []
    for row, at in enumerate(order):
        y = SIDE - (row + 0.5) * step
        said = fine_percent(scores.precision[at]), fine_percent(scores.recall[at])
        texts.append(Text(0, y, (names[at],), dx=-5, anchor="end"))
        texts += [
            Text(SIDE, y, (t,), dx, 0, "end") for t, (_, dx) in zip(said, _COLUMNS, strict=True)
        ]
        clauses = (
            scores.clause([at], verdict="wrong"),
            scores.clause([at], verdict="right"),
            scores.clause(top=[at], verdict="wrong"),
        )
        for kind, clause in enumerate(clauses):
            box = (float(ends[at, kind]), float(ends[at, kind + 1]), y - 0.4 * step, y + 0.4 * step)
            title = f"{scores.names[at]}: {_KINDS[kind]} in {counted(table[at, kind], 'item')}"
            spots.append(
                Spot(box, Tip(title, [("Precision", said[0]), ("Recall", said[1])]), clause)
            )
    colours = theme.density[2], blended(theme.face, theme.muted, 0.35), theme.correlation[3]
    traces = [
        filled(rectangles([spot.box for spot in spots[kind::3]]), colour, _KINDS[kind])
        for kind, colour in enumerate(colours)
    ]
    notes = [f"The {len(order)} of {len(names):,} labels with most mistakes."] * (
        len(order) < len(names)
    )
    legend = Legend(f"At a threshold of {scores.threshold:g}", colours, _KINDS, is_ramp=False)
    drawing = Drawing(traces, (0, SIDE, 0, SIDE), theme, [legend], notes, texts=texts)
    return Chart(
        drawing, spots, (round(max(text_width(names[at]) for at in order)) + 16, 114, 4, 18)
    )
