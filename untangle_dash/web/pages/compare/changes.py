"""The labels that changed and the items that moved, ranked; and what did not match."""

from typing import Any

import numpy as np
from dash import html
from flask import Response

from untangle_dash.actions.compare.group_results import GROUPS, comparison_of
from untangle_dash.actions.context import Context
from untangle_dash.analysis.compare import tables
from untangle_dash.analysis.compare.comparison import Comparison
from untangle_dash.analysis.compare.document import on_items, on_labels
from untangle_dash.analysis.compare.names import real_names
from untangle_dash.core.errors import counted, listing
from untangle_dash.core.model import Model
from untangle_dash.core.numbers import number
from untangle_dash.core.spreadsheet import safe_csv
from untangle_dash.figures.compare.tips import amount, interval
from untangle_dash.trimap.compare.change import CONFIDENCE
from untangle_dash.web import controls
from untangle_dash.web.files import attachment
from untangle_dash.web.part import Part

part = Part()

_MOST_LABELS, _MOST_ITEMS, _MOST_NAMED = 60, 30, 5


class Download(Model):
    table: tables.TableName


@part.panel("compare-changes", *GROUPS)
def labels(context: Context) -> Any:
    comparison = comparison_of(context)
    changes, data = comparison.changes, context.data
    shown, margins = changes.ranked[:_MOST_LABELS], np.nan_to_num(changes.margin)
    reach = float((np.abs(changes.change) + margins)[shown].max()) or 1.0
    rows = []
    for position in shown:
        label, change = comparison.labels[0, position], changes.change[position]
        side = ("of-b" if change > 0 else "of-a") if changes.is_clear[position] else "unclear"
        low, high = change - margins[position], change + margins[position]
        bars = [_bar(0, change, reach, side), _bar(low, high, reach, "interval")]
        rows.append(
            html.Button(
                [
                    html.Span(comparison.name(position)),
                    html.Span(bars, className="track"),
                    html.Span(amount(change)),
                ],
                className="ranked change",
                title=f"{comparison.name(position)}: {interval(changes, position)}",
                **controls.wired(choice=["compare.label", data.labels[label]]),
            )
        )
    more = len(changes.change) - len(shown)
    return [
        html.P(html.Strong(_headline(comparison)), id="compare-headline"),
        *_caveats(comparison),
        controls.hint(
            f"Mean value in B less that in A. The {CONFIDENCE:.0%} intervals hold for all labels "
            "at once; a bar is grey if its interval includes 0."
        ),
        *rows,
        download_link(f"Download all, with {more:,} more" if more else "Download as CSV", "labels"),
    ]


def _headline(comparison: Comparison) -> str:
    changes = comparison.changes
    if not changes.change.any():
        return "No label's mean value differs."
    if np.isnan(changes.margin).any():
        return "A group has only one item: too few for intervals."
    if clear := int(changes.is_clear.sum()):
        verb = "differs" if clear == 1 else "differ"
        return f"{clear:,} of {len(changes.change):,} labels {verb} beyond chance."
    return "No label differs beyond chance."


def _bar(start: float, end: float, reach: float, kind: str) -> html.I:
    left, width = 0.5 + min(start, end) / reach / 2, abs(end - start) / reach / 2
    return html.I(className=kind, style={"left": f"{left:.2%}", "width": f"{width:.2%}"})


def _caveats(comparison: Comparison) -> list[Any]:
    a, b = comparison.a.data, comparison.b.data
    remarks = [
        f"{counted(len(names), 'label')} only in {letter}, left out: {listing(names, _MOST_NAMED)}."
        for letter, names in zip("AB", comparison.unmatched_labels, strict=True)
        if names
    ]
    offer = [download_link("Download what did not match", "unmatched")] if remarks else []
    matching, names = comparison.matching, real_names(a)
    renamed = [(i, j) for i, j in matching.partners.items() if a.labels[i] != b.labels[j]]
    if any(matching.way(i) != "name" for i in matching.partners):
        remarks.append(f"{on_labels(comparison)} Compare → Models shows the pairs.")
    elif renamed:
        some = listing((f"{a.labels[i]} = {b.labels[j]}" for i, j in renamed), 3)
        remarks.append(f"Matched by the names that are drawn: {some}.")
    elif a is not b and not (any(names) or a.truths or matching.is_borne_out):
        remarks.append(
            "The labels are paired by their numbers, which is right only if both datasets come "
            "from one fitted model."
        )
    remarks += filter(None, [matching.doubt])
    if a is b and (both := int((comparison.pairs[0] == comparison.pairs[1]).sum())):
        remarks.append(f"The groups have {counted(both, 'item')} in common.")
    if a.scale != b.scale:
        remarks.append(f"A is on the scale '{a.scale}', but B on '{b.scale}'.")
    return [*(html.P(text, className="remark") for text in remarks), *offer]


@part.panel("compare-moves", *GROUPS)
def items(context: Context) -> Any:
    comparison = comparison_of(context)
    if comparison.a.data is comparison.b.data and not comparison.can_move:
        return controls.hint(
            "No id is in both groups on different rows, so no item can be followed. Compare two "
            "datasets of the same items, or groups in which ids recur, such as two years."
        )
    moved = comparison.moved_most(_MOST_ITEMS)
    content = [html.P(html.Strong(on_items(comparison))), *_unmatched_items(comparison)]
    if not len(moved):
        return content
    content.append(
        controls.hint(
            "Half the summed change of an item's values, and the labels that lost and gained most. "
            "Click an item, or select items, to draw their arrows."
        )
    )
    for row, move in zip(
        comparison.pairs[0, moved].tolist(),
        tables.moves(comparison, moved).itertuples(),
        strict=True,
    ):
        way = html.Small(f"{move.lost or 'none'} → {move.gained or 'none'}")
        content.append(
            html.Button(
                [html.Span([move.id, way]), html.Span(number(move.distance))],
                className="ranked move",
                title=move.id,
                **controls.wired(choice=["compare.groups.item", row]),
            )
        )
    return [*content, download_link("Download all that moved", "items")]


def _unmatched_items(comparison: Comparison) -> list[Any]:
    remarks: list[Any] = []
    for letter, group, rows in zip(
        "AB", (comparison.a, comparison.b), comparison.unmatched_rows, strict=True
    ):
        if len(rows):
            rest = len(rows) - _MOST_NAMED
            named = listing(group.data.ids[rows[:_MOST_NAMED]]) + (
                f" and {rest:,} more" * (rest > 0)
            )
            text = f"{counted(len(rows), 'item')} of {letter} with no single match: {named}."
            remarks.append(html.P(text, className="remark"))
    return [*remarks, download_link("Download what did not match", "unmatched")] if remarks else []


def download_link(text: str, table: tables.TableName) -> html.P:
    action = ["download", "compare.table", {"table": table}]
    return html.P(controls.button(text, action=action, className="link"))


@part.query("compare.table")
def download(context: Context, asked: Download) -> Response:
    content = safe_csv(tables.table(comparison_of(context), asked.table))
    return attachment(content, f"{context.data.name} compared {asked.table}", "csv", "text/csv")


def layout() -> html.Div:
    panes = {
        "labels": ("Labels that changed", labels.mount()),
        "items": ("Items that moved", items.mount()),
    }
    return controls.tabs("compare.groups.tab", panes)
