"""The correlations within and between clusters, as a matrix."""

import numpy as np

from untangle_dash.core.arrays import Floats
from untangle_dash.core.numbers import signed
from untangle_dash.figures.drawing import Drawing
from untangle_dash.figures.legend import Legend
from untangle_dash.figures.theme import Theme, colorscale

_MOST_WITH_NUMBERS = 8
_MOST_TICKS = 18


def cluster_matrix(corr: Floats, theme: Theme) -> Drawing:
    count = len(corr)
    limit = max(float(np.ceil(np.abs(corr).max(initial=0) * 10)) / 10, 0.1)
    trace = {
        "type": "heatmap",
        "name": "Clusters",
        "z": corr.round(3).tolist(),
        "x0": 1,
        "y0": 1,
        "zmin": -limit,
        "zmax": limit,
        "colorscale": colorscale(theme.correlation),
        "showscale": False,
        "texttemplate": "%{z:+.2f}" if count <= _MOST_WITH_NUMBERS else "",
        "hovertemplate": "Clusters %{y} and %{x}: %{z:+.2f}<extra></extra>",
    }
    ticks = {"dtick": 1} if count <= _MOST_TICKS else {}
    axis = {"fixedrange": True, "showgrid": False, "ticks": "", "tickangle": 0} | ticks
    layout = {
        "xaxis": axis | {"side": "top"},
        "yaxis": axis | {"autorange": "reversed"},
        "margin": {"l": 26, "r": 0, "t": 18, "b": 2},
        "font": {"color": theme.ink, "size": 10},
    }
    legend = Legend(
        "Mean correlation", theme.correlation, (signed(-limit, 1), "0", signed(limit, 1))
    )
    return Drawing([trace] if count else [], (0, count, 0, count), theme, [legend], layout=layout)
