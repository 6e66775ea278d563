"""Small charts of the metadata, as plain data that `assets/js/charts.js` paints."""

from dataclasses import dataclass, field

import numpy as np

from untangle_dash.actions.context import Context
from untangle_dash.analysis.facets.facet import MISSING, Categories, Facet, Ranges
from untangle_dash.analysis.facets.links import Link, selection_links
from untangle_dash.analysis.facets.survey import MOST_ITEMS, Survey, counts
from untangle_dash.core.arrays import Ints, sample
from untangle_dash.core.errors import counted
from untangle_dash.core.numbers import percent, rough
from untangle_dash.core.selection import Clause, OneOf

_MOST_ROWS, _ROWS_OF_MANY = 12, 6


@dataclass(frozen=True)
class Bar:
    name: str
    amount: str
    tip: str
    clause: Clause
    back: float
    front: float
    """The lengths of the grey and of the coloured bar, from 0 to 1."""


@dataclass(frozen=True)
class SmallChart:
    column: str
    bars: list[Bar]
    ends: tuple[str, str] | None = None
    """Given for columns along an axis, which can be brushed. Without, the bars are rows."""
    notes: list[str] = field(default_factory=list)


def selection_leads(context: Context) -> list[tuple[Link, float, float]]:
    """Return what sets the selection apart, with its share of the selection and of all items."""
    survey = context.survey(drawn=False)
    found = []
    for link in selection_links(survey, context.mask(context.view.selection)):
        if link.established:
            tallies = _tallies(context, survey, link.facet)
            overall, own = (each[link.first : link.last + 1].sum() / each.sum() for each in tallies)
            found.append((link, float(own), float(overall)))
    return found


def column_charts(context: Context) -> list[SmallChart]:
    """Return a chart for each column: all the items shown against the selection."""
    survey = context.survey(drawn=False)
    return [
        _of_counts(facet, *_tallies(context, survey, facet)) for facet in survey.facets.values()
    ]


def link_chart(link: Link, as_percent: bool) -> SmallChart:
    """Return the mean in each bin. Those of the link are coloured if it is established."""
    facet, means = link.facet, np.nan_to_num(link.means)
    bins = np.arange(len(facet))
    # The mean of a handful of items must not set the scale.
    sound = link.sizes >= min(5, np.median(link.sizes[link.sizes > 0]))
    if isinstance(facet, Categories):
        bins = bins[sound]
        if len(bins) > _MOST_ROWS:
            others = bins[np.argsort(-means[bins], kind="stable")]
            bins = np.array([*dict.fromkeys([link.first, *others])][:_ROWS_OF_MANY])
    lengths = np.where(sound, means, 0) / (means[sound].max() or 1)
    bars = []
    for at in bins.tolist():
        name, amount = facet.words(at, at), (percent if as_percent else rough)(means[at])
        tip = f"{name}: {amount} in {counted(int(link.sizes[at]), 'item')}"
        inside = link.established and link.first <= at <= link.last
        bars.append(Bar(name, amount, tip, facet.clause(at, at), lengths[at], lengths[at] * inside))
    filled = int(np.count_nonzero(link.sizes))
    notes = [f"{len(bins)} of {filled:,} values."] * (len(bins) < filled)
    return SmallChart(facet.name, bars, ends_of(facet), notes)


def _tallies(context: Context, survey: Survey, facet: Facet) -> tuple[Ints, Ints]:
    own = sample(context.shown(context.selected), MOST_ITEMS)
    return counts(facet, survey.codes(facet)), counts(facet, facet.codes(own))


def _of_counts(facet: Facet, overall: Ints, own: Ints) -> SmallChart:
    table, notes = np.array([overall, own]), []
    parts: list[tuple[str, Clause, Ints]] = []
    bins = np.arange(len(facet))
    if isinstance(facet, Categories):
        bins = bins[:-1]
        if len(bins) > _MOST_ROWS:
            bins = np.lexsort((-overall[bins], -own[bins]))[:_ROWS_OF_MANY]
    parts += [(facet.words(at, at), facet.clause(at, at), table[:, at]) for at in bins.tolist()]
    if isinstance(facet, Categories):
        rest = table[:, :-1].sum(axis=1) - table[:, bins].sum(axis=1)
        named = ("", *(facet.names[at] for at in bins))
        others = f"{len(facet.names) - len(bins):,}{'+' * bool(overall[-2])} others"
        parts += [(others, OneOf(column=facet.name, values=named, others=True), rest)] * int(
            rest.any()
        )
        parts += [("missing", facet.clause(MISSING, MISSING), table[:, -1])] * int(
            table[:, -1].any()
        )
    else:
        notes += [f"{percent(overall[-1] / overall.sum())} have no value."] * int(overall[-1] > 0)
        notes += [facet.note] * bool(facet.note)
    shares = np.array([part[2] for part in parts]) / np.maximum(table.sum(axis=1), 1)
    bars = []
    for (name, clause, _), (of_all, of_own) in zip(parts, shares.tolist(), strict=True):
        amount = f"{percent(of_own)} vs {percent(of_all)}" if own.any() else percent(of_all)
        tip = f"{name}: {percent(of_all)} of all" + f", {percent(of_own)} of the selection" * int(
            own.any()
        )
        amount = amount.replace("under ", "<").replace("over ", ">")
        bars.append(Bar(name, amount, tip, clause, of_all / shares.max(), of_own / shares.max()))
    return SmallChart(facet.name, bars, ends_of(facet), notes)


def ends_of(facet: Facet) -> tuple[str, str] | None:
    if not isinstance(facet, Ranges):
        return None
    low, high = facet.names[0], facet.names[-1]
    return f"{low} or less" if facet.is_cut[0] else low, high + " or more" * facet.is_cut[1]
