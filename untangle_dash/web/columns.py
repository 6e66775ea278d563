"""The switch between reading a column of numbers as categories and as amounts."""

from typing import Any

from untangle_dash.actions.context import Context
from untangle_dash.actions.events import SetKind
from untangle_dash.core.columns import is_numeric
from untangle_dash.web import controls


def kind_switch(context: Context, name: str | None) -> list[Any]:
    """Return a link, or nothing for a column that can be read in one way only."""
    metadata = context.data.metadata
    if name is None or name not in metadata or not is_numeric(metadata[name]):
        return []
    if context.view.columns.is_category(metadata[name]):
        text, event = "As numbers", SetKind(column=name, to="number")
    else:
        text, event = "As categories", SetKind(column=name, to="category")
    hint = "Read this column's values so, on every page"
    return [controls.button(text, event, hint=hint, className="link")]
