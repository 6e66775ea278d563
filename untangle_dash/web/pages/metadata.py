"""The Metadata page: the mixtures by one column, beside a small chart of each."""

from typing import Any

from dash import html

from untangle_dash.actions.context import Context
from untangle_dash.actions.events import Set, SetOrder
from untangle_dash.actions.metadata.events import SelectPart, ShowBy, ToggleLabel
from untangle_dash.actions.metadata.results import MetadataResults
from untangle_dash.analysis.facets.facet import Facet, Ranges
from untangle_dash.core.errors import InputError
from untangle_dash.figures.metadata.chart import label_colours
from untangle_dash.web import controls
from untangle_dash.web.charts import Pointer, chart_picture, chart_probe
from untangle_dash.web.columns import charts_of_columns, kind_switch
from untangle_dash.web.part import Page, Part
from untangle_dash.web.picture import Picture, Probe

part = Part(events=[ShowBy, ToggleLabel, SelectPart, SetOrder])


@part.stage("metadata", "metadata", "selection")
def picture(context: Context) -> Picture:
    return chart_picture(MetadataResults(context).chart, "metadata.probe", SelectPart.draft())


@part.query("metadata.probe")
def probe(context: Context, at: Pointer) -> Probe:
    return chart_probe(context, MetadataResults(context).chart, "metadata", at)


@part.panel("metadata-choice", "metadata")
def choice(context: Context) -> Any:
    results, offered = MetadataResults(context), {name: name for name in context.survey().facets}
    try:
        facet = results.mixtures.facet
    except InputError:
        # The stage says why.
        columns = controls.pick("column", "By", {"": "Choose a column"} | offered)
        return controls.form(ShowBy.draft(), columns) if offered else None
    columns = controls.pick("column", "By", offered, facet.name)
    content = [controls.form(ShowBy.draft(), columns), *_reading(context, facet)]
    if (pages := results.mixtures.pages) > 1:
        for text, page in (("Larger groups", results.page - 1), ("Smaller", results.page + 1)):
            turn = Set(path="metadata.page", value=page)
            content.append(controls.button(text, turn, disabled=not 0 <= page < pages))
    return content


def _reading(context: Context, facet: Facet) -> list[Any]:
    if not (isinstance(facet, Ranges) and facet.note):
        return kind_switch(context, facet.name)
    other = SetOrder(column=facet.name, to="month" if facet.dates == "day" else "day")
    return [controls.button(f"Read the {other.to} first", other, hint=facet.note, className="link")]


@part.panel("metadata-labels", "metadata")
def labels(context: Context) -> Any:
    data, is_chosen = context.data, bool(context.view.metadata.labels)
    try:
        shown = MetadataResults(context).labels.tolist()
    except InputError:
        return None
    chips = [
        controls.button(
            [html.I(style={"background": colour}), html.Span(data.display[label]), " ×"],
            ToggleLabel(label=data.labels[label]),
            hint="Leave it out",
            className="chip",
        )
        for label, colour in zip(shown, label_colours(len(shown), context.theme), strict=True)
    ]
    content: list[Any] = [html.Div(chips, className="chips wrapped")]
    rest = {data.labels[j]: name for j, name in enumerate(data.display) if j not in shown}
    if rest:
        more = controls.pick("label", "", {None: "Add a label…", **rest})
        content.append(html.Div(controls.form(ToggleLabel.draft(), more), key=repr(shown)))
    if is_chosen:
        usual = Set(path="metadata.labels", value=[])
        content.append(controls.button("Back to those that vary most", usual, className="link"))
    title = "Labels" if is_chosen or not rest else "The labels that vary most"
    return controls.section(title, *content)


columns = part.panel("metadata-columns", "selection", painter="charts")(charts_of_columns)


def _layout() -> list[Any]:
    guide = "Click or drag to select items. Shift adds, and Alt subtracts."
    toolbar = [choice.mount("row-of"), html.Span(guide, className="hint")]
    main = [controls.stage(picture, "The labels' mixtures by a column of metadata", "chart")]
    side = html.Div([labels.mount(), columns.mount()], className="pane")
    return controls.page_frame(toolbar, main, side)


PAGE = Page("metadata", "Metadata", part, _layout)
