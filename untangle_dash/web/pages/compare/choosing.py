"""The controls that make the two groups."""

from typing import Any

from dash import html

from untangle_dash.actions.compare.group_results import has_other
from untangle_dash.actions.compare.sides import offered_values
from untangle_dash.actions.context import Context
from untangle_dash.analysis.metadata import in_order
from untangle_dash.web import controls
from untangle_dash.web.columns import kind_switch
from untangle_dash.web.part import Part

part = Part()

_SPLIT = "compare.groups.split"
_WAYS = {"column": "Metadata", "selection": "Selection and rest", "dataset": "Two datasets"}


@part.panel("compare-sides", f"{_SPLIT}.column")
def sides(context: Context) -> Any:
    name = context.view.compare.groups.split.column
    if name is None:
        return None
    columns = {each: each for each in context.data.facts}
    content: list[Any] = [controls.dropdown(f"{_SPLIT}.column", "", columns, "The column")]
    for letter in "ab":
        badge = html.B(letter.upper(), className=f"letter of-{letter}")
        content += [badge, *_side(context, name, letter)]
    return [*content, *kind_switch(context, name)]


def _side(context: Context, name: str, letter: str) -> list[Any]:
    path, column = f"{_SPLIT}.{letter}", context.data.metadata_column(name)
    if not context.view.columns.is_category(column):
        ends = (("low", "", column.min()), ("high", "to", column.max()))
        return [
            controls.entry(
                *(f"{path}.{end}", label, "number"),
                hint="Ends are included. Empty is no limit.",
                placeholder=f"{limit:.6g}" if column.notna().any() else "",
                step="any",
            )
            for end, label, limit in ends
        ]
    counts = in_order(offered_values(context, name), column)
    values = {value: f"{value[:60] or 'missing'} ({count:,})" for value, count in counts.items()}
    rest = {None: "All others"} if letter == "b" else {}
    return [controls.dropdown(f"{path}.value", "", rest | values, "The commonest values")]


@part.panel("compare-other", "data", "compare.mode", f"{_SPLIT}.by")
def other(context: Context) -> Any:
    if not has_other(context.view):
        return None
    titles = {entry.key: entry.title for entry in context.workspace.entries()}
    return [
        html.B("A", className="letter of-a"),
        html.Span("this dataset"),
        html.B("B", className="letter of-b"),
        controls.dropdown("compare.other_dataset", "", {None: "Choose a dataset"} | titles),
    ]


@part.panel("compare-problem", "compare.groups.problem", shared=False)
def problem(context: Context) -> Any:
    return context.view.compare.groups.problem or None


def toolbar() -> list[Any]:
    return [
        controls.dropdown(f"{_SPLIT}.by", "By", _WAYS),
        controls.when(f"{_SPLIT}.by", sides.mount("row-of"), equals="column"),
    ]
