"""The reliability diagram: how often answers of each confidence come true, above their counts."""

from typing import Any

import numpy as np
from scipy.special import betaincinv

from untangle_dash.analysis.evaluation.scores import Scores
from untangle_dash.core.errors import counted
from untangle_dash.core.numbers import fine_percent
from untangle_dash.core.selection import BINS
from untangle_dash.figures.chart import Chart, Spot, rectangles
from untangle_dash.figures.drawing import Drawing, Tip, filled, paths, stroked
from untangle_dash.figures.marks import Text
from untangle_dash.figures.theme import Theme

_WIDTH, _HEIGHT = 420, 420
_COUNTS, _BASE = 70, 90


def draw_reliability(scores: Scores, place: int | None, theme: Theme) -> Chart:
    found = scores.calibration if place is None else scores.reliability(place)
    bins, xs = np.flatnonzero(found.counts), np.linspace(0, _WIDTH, BINS + 1).tolist()
    counts, frequency = found.counts[bins], found.frequency[bins]
    true = np.rint(counts * frequency)
    # Clopper and Pearson's interval.
    low = np.nan_to_num(betaincinv(true, counts - true + 1, 0.025), nan=0)
    high = np.nan_to_num(betaincinv(true + 1, counts - true, 0.975), nan=1)
    x, (low_y, y, high_y) = _WIDTH * found.confidence[bins], _heights([low, frequency, high])
    tall, colour = np.maximum(_COUNTS * counts / counts.max(), 1.5), theme.density[3]
    columns = [(xs[at] + 1, xs[at + 1] - 1, 0, each) for at, each in zip(bins, tall, strict=True)]
    style = {"line": {"color": colour, "width": 1.5}, "marker": {"color": colour, "size": 6}}
    traces = [
        stroked(
            np.array([[(0, at), (_WIDTH, at)] for at in _heights([0, 0.5, 1])]),
            theme.line,
            0.6,
            "Grid",
        ),
        stroked(np.array([[(0, _BASE), (_WIDTH, _HEIGHT)]]), theme.muted, 1, "Calibrated", True),
        filled(rectangles(np.array(columns)), theme.line, "Counts"),
        stroked(
            np.transpose([[x, x], [low_y, high_y]], (2, 1, 0)), theme.density[2], 1, "Intervals"
        ),
        paths(np.c_[x, y][None]) | {"name": "Reliability", "mode": "lines+markers"} | style,
    ]
    is_top = place is None and scores.threshold is None
    across, up = ("Confidence", "Right") if is_top else ("Value", "True")
    noun = "value" if place is None and not is_top else "item"
    texts = [
        Text(0, 0, (f"{noun.capitalize()}s",), -6, -6, "end", colour="muted"),
        Text(0, _heights(0.5), (up,), 0, -42, angle=-90, colour="muted"),
        Text(_WIDTH / 2, 0, (across,), dy=22, colour="muted"),
    ]
    for tick in (0, 0.5, 1):
        texts.append(Text(0, _heights(tick), (f"{tick:.0%}",), -6, 0, "end", colour="muted"))
        texts.append(Text(_WIDTH * tick, 0, (f"{tick:g}",), dy=9, colour="muted"))
    spots, label = [], None if place is None else scores.keys[place]
    for row, at in enumerate(bins.tolist()):
        count = f"{counts[row]:,}" if counts[row] < 10_000 else f"{counts[row] / 1000:.0f}k"
        texts.append(Text(xs[at] + xs[1] / 2, 0, (count,), 2, 0, "start", -90))
        share, *interval = map(fine_percent, (frequency[row], low[row], high[row]))
        said = [(f"Mean {across.lower()}", fine_percent(found.confidence[at])), (up, share)]
        said.append(("95% interval", " to ".join(interval)))
        title = f"{counted(counts[row], noun)}, from {at / BINS:.2f} to {(at + 1) / BINS:.2f}"
        clause = scores.clause(bins=(at, at), label=label)
        spots.append(Spot((xs[at], xs[at + 1], -_COUNTS, _HEIGHT), Tip(title, said), clause))
    notes = ["Below the diagonal, the model's values are too high."]
    drawing = Drawing(traces, (0, _WIDTH, 0, _HEIGHT), theme, notes=notes, texts=texts)
    return Chart(drawing, spots, (58, 14, 32, 10))


def _heights(shares: Any) -> Any:
    return (_BASE + (_HEIGHT - _BASE) * np.asarray(shares, float)).tolist()
