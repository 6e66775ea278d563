"""The confusion matrix, with confused labels next to each other."""

import numpy as np

from untangle_dash.analysis.evaluation.scores import Scores, ratio
from untangle_dash.core.arrays import Floats, Ints
from untangle_dash.core.errors import counted
from untangle_dash.core.numbers import fine_percent
from untangle_dash.figures.chart import Chart, Spot, rectangles
from untangle_dash.figures.drawing import Drawing, Tip, Trace, filled, steps
from untangle_dash.figures.export.keys import cut
from untangle_dash.figures.legend import Legend
from untangle_dash.figures.marks import Text
from untangle_dash.figures.names import text_width
from untangle_dash.figures.theme import Theme, blended, colours_at
from untangle_dash.trimap.findings.clusters import clustered_order

MOST_LABELS = 30
SIDE = 600
LONGEST_NAME = 130

_SLANT = 45
_SHADES = 24


def draw_confusion(scores: Scores, rates: bool, theme: Theme) -> Chart:
    order = _shown(scores)
    table, size = scores.confusion.tocsr()[order][:, order].toarray(), SIDE / len(order)
    shares = np.nan_to_num(ratio(table, scores.support[order, None]))
    amounts, is_right = shares if rates else table, np.eye(len(order), dtype=bool)
    top = float(amounts[~is_right].max(initial=0)) or 1
    rows, columns = np.indices(table.shape)
    boxes = np.stack([columns, columns + 1, len(order) - rows - 1, len(order) - rows], -1) * size
    tiles = boxes + np.array([0.5, -0.5, 0.5, -0.5])
    # No shade is so deep that the numbers on it would need another colour.
    warm, right = theme.correlation[3], blended(theme.face, theme.muted, 0.25)
    ramp = (blended(theme.face, warm, 0.15), blended(warm, theme.categories[3], 0.6))
    traces = [_tiles(tiles[table == 0], theme.face), _tiles(tiles[is_right & (table > 0)], right)]
    is_wrong = ~is_right & (table > 0)
    for shade, members in steps(amounts[is_wrong] / top, _SHADES):
        traces.append(_tiles(tiles[is_wrong][members], colours_at(ramp, np.array([shade]))[0]))
    spots, texts = [], []
    for (row, column), count in np.ndenumerate(table):
        left, end, bottom, ceiling = box = tuple(boxes[row, column].tolist())
        true, given, share = int(order[row]), int(order[column]), float(shares[row, column])
        tip = _tip(scores, true, given, count, share)
        spots.append(Spot(box, tip, scores.clause([true], [given])))
        if count:
            text = _whole_percent(share) if rates else _short(count)
            at, fits = ((left + end) / 2, (bottom + ceiling) / 2), (text_width(text) + 1) / size
            texts.append(Text(*at, (text,), from_scale=fits))
    names, padding = _names([scores.names[place] for place in order])
    title = "Mistakes, as % of the true label's items" if rates else "Mistakes"
    legends = [
        Legend(title, ramp, ("0", f"{top:.0%}" if rates else f"{top:,.0f}")),
        Legend("", (right,), ("right",), is_ramp=False),
    ]
    notes = [
        f"The {len(order)} most confused of {len(scores.names):,} labels, with "
        f"{table[~is_right].sum():,} of {counted(len(scores.mistakes), 'mistake')}."
    ] * (len(order) < len(scores.names))
    traces = [trace for trace in traces if len(trace["x"])]
    drawing = Drawing(traces, (0, SIDE, 0, SIDE), theme, legends, notes, texts=[*texts, *names])
    return Chart(drawing, spots, padding)


def _shown(scores: Scores) -> Ints:
    places = np.arange(len(scores.names))
    if len(places) > MOST_LABELS:
        worst = [
            at for pair in scores.worst_pairs(10 * MOST_LABELS) for at in (pair.true, pair.top)
        ]
        commonest = np.argsort(-scores.support, kind="stable").tolist()
        places = np.sort([*dict.fromkeys([*worst, *commonest])][:MOST_LABELS])
    table = scores.confusion.tocsr()[places][:, places].toarray()
    shares = np.nan_to_num(ratio(table, scores.support[places, None])) * (1 - np.eye(len(places)))
    if len(places) < 3 or not shares.any():
        return places
    nearness = np.sqrt((shares + shares.T) / (shares + shares.T).max())
    return places[clustered_order(nearness + np.eye(len(places)))]


def _tiles(boxes: Floats, colour: str) -> Trace:
    return filled(rectangles(boxes), colour, "Cells")


def _tip(scores: Scores, true: int, given: int, count: int, share: float) -> Tip:
    names = scores.names
    rows = [("True label", names[true]), ("Top label", names[given])]
    rows += [("Share", f"{fine_percent(share)} of the true label's items")] * bool(count)
    return Tip(counted(count, "right answer" if true == given else "mistake"), rows)


def _whole_percent(share: float) -> str:
    return "<1" if share < 0.005 else ">99" if 0.995 <= share < 1 else f"{100 * share:.0f}"


def _short(count: int) -> str:
    return str(count) if count < 10_000 else f"{count / 1000:.0f}k"


def _names(names: list[str]) -> tuple[list[Text], tuple[int, int, int, int]]:
    """Return the names of the rows and the columns, and the padding that they need."""
    names, size = [cut(name, LONGEST_NAME) for name in names], SIDE / len(names)
    widest = max(map(text_width, names))
    is_level, texts = widest < 0.55 * size, []
    for place, name in enumerate(names):
        middle = (place + 0.5) * size
        texts.append(Text(0, SIDE - middle, (name,), dx=-5, anchor="end"))
        level, slanted = (
            Text(middle, 0, (name,), dy=10),
            Text(middle, 0, (name,), -6, 4, "end", -_SLANT),
        )
        texts.append(level if is_level else slanted)
    below = 20 if is_level else widest * np.sin(np.radians(_SLANT)) + 14
    texts.append(Text(0, SIDE / 2, ("True label",), 0, -widest - 16, angle=-90, colour="muted"))
    texts.append(Text(SIDE / 2, 0, ("Top label",), dy=float(below) + 6, colour="muted"))
    return texts, (round(widest) + 32, 8, round(below) + 16, 4)
