"""By a number or a date: each label's mean as a line with its interval, above the items' counts."""

import math

import numpy as np

from untangle_dash.analysis.facets.facet import Ranges
from untangle_dash.analysis.facets.mixtures import Mixtures
from untangle_dash.analysis.facets.survey import counts
from untangle_dash.core.arrays import Floats, Ints, Mask
from untangle_dash.core.errors import InputError, counted
from untangle_dash.core.numbers import number, rough
from untangle_dash.figures.chart import Chart, Spot, rectangles
from untangle_dash.figures.drawing import Drawing, Tip, Trace, filled, paths, stroked
from untangle_dash.figures.export.keys import cut
from untangle_dash.figures.legend import Legend
from untangle_dash.figures.marks import Text
from untangle_dash.figures.metadata.chart import HEIGHT, WIDTH, label_colours
from untangle_dash.figures.names import text_width
from untangle_dash.figures.theme import Theme

# In units.
_COUNTS, _BASE = 40, 56
_FEWEST_ITEMS = 5


def draw_trend(mixtures: Mixtures, labels: Ints, selected: Mask, theme: Theme) -> Chart:
    facet, data, sizes = mixtures.facet, mixtures.survey.data, mixtures.sizes[:-1]
    assert isinstance(facet, Ranges)
    if not sizes.any():
        raise InputError(f"None of these items has a value for '{facet.name}'.")
    fewest = min(_FEWEST_ITEMS, int(np.median(sizes[sizes > 0])))
    drawn = sizes >= fewest
    means, margins = (each[:-1, labels] for each in (mixtures.means, mixtures.margins))
    ticks = _ticks(min(float((means + margins)[drawn].max()), 1.25 * means[drawn].max(), 1))
    xs, colours = np.linspace(0, WIDTH, len(facet) + 1), label_colours(len(labels), theme)

    def heights(values: Floats) -> Floats:
        return _BASE + (HEIGHT - _BASE) * (values / ticks[-1]).clip(0, 1)

    grid = np.array([[(0, y), (WIDTH, y)] for y in heights(ticks)])
    bands: list[Trace] = []
    lines: list[Trace] = []
    for mean, margin, colour in zip(means.T, margins.T, colours, strict=True):
        levels = heights(np.array([mean - margin, mean, mean + margin]))
        band, line = _line(xs, np.where(drawn, levels, np.nan), colour)
        bands, lines = [*bands, *band], [*lines, line]
    own = counts(facet, mixtures.survey.codes(facet)[selected[mixtures.survey.rows]])[:-1]
    spread, own = sizes / sizes.sum(), own / max(own.sum(), 1)
    most = max(spread.max(), own.max())
    traces = [
        stroked(grid, theme.line, 0.6, "Grid"),
        *(*bands, *lines, _columns(xs, spread / most, 0.04, theme.line, "Counts")),
        *[_columns(xs, own / most, 0.3, theme.accent, "Selected")] * bool(own.any()),
    ]
    texts = [
        *(
            Text(0, y, (number(tick),), dx=-6, anchor="end", colour="muted")
            for tick, y in zip(ticks.tolist(), heights(ticks).tolist(), strict=True)
        ),
        Text(0, _COUNTS / 2, ("Items",), dx=-6, anchor="end", colour="muted"),
        *_axis(facet, xs),
    ]
    what = f"Mean {'share' if data.are_shares else 'value'}, with its 95% interval"
    legends = [Legend(what, colours, tuple(data.display[at] for at in labels), is_ramp=False)]
    legends += [
        Legend("", (theme.accent,), ("selected, as shares of the selection",), is_ramp=False)
    ] * bool(own.any())
    missing, thin = int(mixtures.sizes[-1]), int(sizes[~drawn].sum())
    notes = [
        f"The lines leave out stretches with under {fewest} items." * bool(thin),
        "The outer stretches also hold what lies beyond them." * any(facet.is_cut),
        f"Left out for lack of a value: {counted(missing, 'item')}." * bool(missing),
        *(facet.note, mixtures.survey.note),
    ]
    spots = [
        Spot(
            (xs[at], xs[at + 1], -HEIGHT, HEIGHT),
            _tip(mixtures, labels, at),
            facet.clause(at, at),
            at,
        )
        for at in range(len(facet))
    ]
    drawing = Drawing(
        traces, (0, WIDTH, 0, HEIGHT), theme, legends, [*filter(None, notes)], texts=texts
    )
    return Chart(drawing, spots, (56, 44, 40, 14))


def _ticks(top: float) -> Floats:
    power = 10.0 ** math.floor(math.log10((top or 1) / 5))
    step = next(power * each for each in (1, 2, 5, 10) if 6 * power * each >= (top or 1))
    return np.arange(math.ceil((top or 1) / step - 1e-9) + 1) * step


def _line(xs: Floats, levels: Floats, colour: str) -> tuple[list[Trace], Trace]:
    """Return the interval of each unbroken stretch, and the line. `levels` are low, mean, high."""
    middles, (low, mean, high) = (xs[:-1] + xs[1:]) / 2, levels
    turns = np.flatnonzero(np.diff(np.isfinite(mean), prepend=False, append=False))
    bands = []
    for start, stop in turns.reshape(-1, 2):
        # A lone point's interval is a thin bar.
        at = np.arange(start, stop) if stop - start > 1 else np.array([start, start])
        x = middles[at] + (0 if stop - start > 1 else np.array([-3, 3]))
        outline = np.c_[np.r_[x, x[::-1]], np.r_[high[at], low[at[::-1]]]]
        bands.append(filled(outline[None], colour, "Intervals") | {"opacity": 0.16})
    style = {"line": {"color": colour, "width": 2}, "marker": {"color": colour, "size": 4}}
    line = paths(np.c_[middles, mean][None]) | {"name": "Means", "mode": "lines+markers"}
    return bands, line | style


def _columns(xs: Floats, lengths: Floats, inset: float, colour: str, name: str) -> Trace:
    tall, gap = np.maximum(lengths * _COUNTS, 1), inset * xs[1]
    boxes = np.c_[xs[:-1] + gap, xs[1:] - gap, np.zeros(len(tall)), tall][lengths > 0]
    return filled(rectangles(boxes), colour, name)


def _axis(facet: Ranges, xs: Floats) -> list[Text]:
    """Every second name, then every fourth, and so on, as the room runs out."""
    room = (max(map(text_width, facet.names)) + 14) / float(xs[1])
    # A bin of one whole number is named in its middle.
    is_single = facet.is_whole and not facet.dates and facet.edges[1] - facet.edges[0] == 1
    places = (xs[:-1] + xs[1] / 2 if is_single else xs).tolist()
    ticks = [
        Text(x, 0, (name,), dy=11, colour="muted", from_scale=room / (at & -at) if at else 0)
        for at, (x, name) in enumerate(zip(places, facet.names, strict=False))
    ]
    return [*ticks, Text(WIDTH / 2, 0, (cut(facet.name, 400),), dy=28)]


def _tip(mixtures: Mixtures, labels: Ints, at: int) -> Tip:
    facet, size, means = mixtures.facet, int(mixtures.sizes[at]), mixtures.means[at]
    rows = [
        (mixtures.survey.data.display[j], f"{rough(means[j])} ± {rough(mixtures.margins[at, j])}")
        for j in sorted(labels, key=lambda label: -means[label])
    ]
    return Tip(f"{facet.name} is {facet.words(at, at)}: {counted(size, 'item')}", rows * bool(size))
