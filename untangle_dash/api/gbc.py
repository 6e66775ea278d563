"""The figure of the GBC layout."""

from collections.abc import Mapping, Sequence
from typing import Any

import plotly.graph_objects as go

from untangle_dash.api.data import load
from untangle_dash.core.dataset import Dataset
from untangle_dash.core.errors import InputError, check_choice, listing
from untangle_dash.core.options import Distance, Family, GbcMethod, StageOrder
from untangle_dash.figures.gbc.paint import OF_A_VARIABLE, Colour, Paint, item_colours
from untangle_dash.figures.gbc.picture import draw_gbc, plot_of
from untangle_dash.figures.standalone import Size, standalone
from untangle_dash.figures.theme import THEMES, ThemeName
from untangle_dash.radial.gbc.family import check_strengths
from untangle_dash.radial.gbc.layout import lay_out, problem_of
from untangle_dash.radial.gbc.scene import Scene
from untangle_dash.radial.gbc.settings import GbcSettings
from untangle_dash.radial.gbc.table import Table


def gbc_figure(
    data: Any,
    method: GbcMethod = "joint",
    *,
    family: Family = "radviz",
    strengths: Mapping[str, float] | None = None,
    order: StageOrder = "dif",
    iterations: int = 20,
    weights: Sequence[float] = (8, 4, 2),
    distances: Sequence[Distance] = ("correlation", "value", "euclidean"),
    colour: Colour = "cluster",
    clusters: int = 3,
    variable: str | None = None,
    colour_by: str | None = None,
    theme: ThemeName = "light",
    width: int | None = None,
    height: int | None = None,
) -> go.Figure:
    """Return the GBC layout of `data`, with each label min-max scaled from its values as written.

    The options up to `distances` are those of the `gbc` command. Items are coloured by k-means
    `cluster`, by their overall `error`, by their true `distance` or their `variable_error` to the
    label `variable`, or by the metadata column `colour_by`.
    `width` and `height` are in pixels; with no `width`, the figure is as wide as its cell.
    """
    data = data if isinstance(data, Dataset) else load(data, scale="columns")
    check_choice("theme", theme, THEMES)
    if colour_by is not None or colour == "metadata":
        data.metadata_column(colour_by or "")  # Refuses an unknown one, listing the known.
    if (colour in OF_A_VARIABLE) != (variable is not None):
        raise InputError(f"variable goes with the colours {listing(OF_A_VARIABLE)}; give both.")
    if variable is not None:
        data.column(variable)
    colour = colour if colour_by is None else "metadata"
    paint = Paint.checked(colour=colour, clusters=clusters, column=colour_by, variable=variable)
    settings = GbcSettings.checked(
        method=method,
        family=family,
        strengths=tuple((strengths or {}).items()),
        order=order,
        iterations=iterations,
        weights=weights,
        distances=distances,
    )
    check_strengths(settings, data)
    problem = problem_of(Table.of(data), settings)
    scene = Scene(data, problem, lay_out(problem))
    plot = plot_of(scene, item_colours(scene, paint, THEMES[theme]), THEMES[theme])
    size = Size.of(width, height)
    return standalone(draw_gbc(scene, plot, size.square_side), size)
