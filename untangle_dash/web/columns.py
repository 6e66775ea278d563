"""What several pages show of the metadata's columns."""

from typing import Any

from untangle_dash.actions.context import Context
from untangle_dash.actions.events import SetKind
from untangle_dash.actions.items.charts import column_charts
from untangle_dash.actions.metadata.events import ShowBy
from untangle_dash.analysis.facets.survey import MOST_COLUMNS, MOST_ITEMS
from untangle_dash.core.columns import is_numeric
from untangle_dash.core.errors import listing
from untangle_dash.web import controls


def charts_of_columns(context: Context) -> dict[str, Any]:
    """Return what the painter `charts` takes."""
    survey, facts = context.survey(drawn=False), context.data.facts
    charts = [
        vars(chart) | {"open": ShowBy(column=chart.column).message()}
        for chart in column_charts(context)
    ]
    texts = [name for name in facts.columns[:MOST_COLUMNS] if name not in survey.facets]
    selected = len(context.shown(context.selected))
    notes = [
        "Grey: all items. Magenta: the selection." * bool(charts and selected),
        "Click a bar, or drag across several, to select." * bool(charts and not selected),
        survey.note * bool(charts),
        f"The selection is a sample of {MOST_ITEMS:,}." * (bool(charts) and selected > MOST_ITEMS),
        f"No chart for {listing(texts)}, whose values seldom repeat." * bool(texts),
        f"Only the first {MOST_COLUMNS} columns are charted." * (facts.shape[1] > MOST_COLUMNS),
    ]
    return {"charts": charts, "note": " ".join(filter(None, notes)), "tone": "selected"}


def kind_switch(context: Context, name: str | None) -> list[Any]:
    """Return a link that reads numbers as categories or as amounts; nothing for other columns."""
    metadata = context.data.metadata
    if name is None or name not in metadata or not is_numeric(metadata[name]):
        return []
    if context.view.columns.is_category(metadata[name]):
        text, event = "As numbers", SetKind(column=name, to="number")
    else:
        text, event = "As categories", SetKind(column=name, to="category")
    hint = "Read this column's values so, on every page"
    return [controls.button(text, event, hint=hint, className="link")]
