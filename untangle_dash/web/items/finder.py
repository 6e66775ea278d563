"""Select items by their metadata: in its charts, by a typed value, or by a wrong top label."""

from typing import Any

from untangle_dash.actions.context import Context
from untangle_dash.actions.events import Set
from untangle_dash.actions.selecting import Select, SelectBetween, SelectValue
from untangle_dash.analysis.metadata import MOST_VALUES, in_order, offered
from untangle_dash.core.columns import as_text, is_numeric
from untangle_dash.core.selection import Mistaken
from untangle_dash.web import controls
from untangle_dash.web.columns import charts_of_columns
from untangle_dash.web.part import Part

part = Part()


charts = part.panel("finder-charts", "selection", painter="charts")(charts_of_columns)


@part.panel("finder", "table.column")
def finder(context: Context) -> Any:
    metadata = context.data.facts
    if metadata.columns.empty:
        return controls.hint("This dataset has no metadata. Add a side file on the Data page.")
    truth = next((each.columns[0] for each in context.data.truths), None)
    name = str(next(c for c in (context.view.table.column, truth, *metadata) if c in metadata))
    column = metadata[name]
    columns = controls.pick("value", "Column", {each: each for each in metadata}, name)
    content: list[Any] = [controls.form(Set.draft(path="table.column"), columns)]
    if is_numeric(column) and column.notna().any():
        low = controls.field("low", "From", "number", placeholder=f"{column.min():.10g}")
        high = controls.field("high", "to", "number", placeholder=f"{column.max():.10g}")
        content.append(controls.form(SelectBetween.draft(column=name), low, high, submit="Select"))
    counts = as_text(column).value_counts()
    common = in_order(offered(counts), column)
    if len(common) and not (is_numeric(column) and len(counts) > MOST_VALUES):
        values = {
            value: f"{value[:60] or 'missing'} ({count:,})" for value, count in common.items()
        }
        value = controls.pick("value", "Value", values)
        content.append(controls.form(SelectValue.draft(column=name), value, submit="Select"))
        if len(common) < len(counts):
            listed = f"The {len(common)} commonest of {len(counts):,} values; search for others."
            content.append(controls.hint(listed))
    mistaken = controls.button(
        "Select items whose top label differs",
        Select(clause=Mistaken(column=name)),
        hint="For a column that holds the true labels",
    )
    return controls.section("Select by a value", *content, mistaken)
