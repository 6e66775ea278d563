"""The chart that suits a column."""

from untangle_dash.analysis.facets.facet import Ranges
from untangle_dash.analysis.facets.mixtures import Mixtures
from untangle_dash.core.arrays import Ints, Mask
from untangle_dash.figures.chart import Chart
from untangle_dash.figures.metadata.groups import draw_groups
from untangle_dash.figures.metadata.trend import draw_trend
from untangle_dash.figures.theme import Theme


def chart_of(mixtures: Mixtures, labels: Ints, page: int, selected: Mask, theme: Theme) -> Chart:
    if isinstance(mixtures.facet, Ranges):
        return draw_trend(mixtures, labels, selected, theme)
    return draw_groups(mixtures, labels, page, selected, theme)
