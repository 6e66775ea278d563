"""The controls that correct a reading, and the names to draw."""

from collections.abc import Mapping
from typing import Any

import dash_bootstrap_components as dbc
from dash import html

from untangle_dash.actions.context import Context
from untangle_dash.actions.data.corrections import Attach, Automatic, Correct, Subject
from untangle_dash.actions.data.label_text import labels_text
from untangle_dash.core.dataset import Dataset
from untangle_dash.readers import NO_ID
from untangle_dash.storage.store.documents import SIDE_FILES, Reading, SideFile
from untangle_dash.web import controls
from untangle_dash.web.part import Part

_MOST_OFFERED = 300
_SCALES = {
    "none": "None: as written",
    "rows": "Rows: each item's shares",
    "columns": "Columns: each label from 0 to 1",
    "softmax": "Softmax: for logits",
    "sigmoid": "Sigmoid: for multi-label logits",
}
_ORIENTATIONS = {False: "Items in rows", True: "Items in columns"}
_ENCODINGS = ("utf-8", "utf-16", "cp1252", "cp1250", "cp1251", "mac_roman", "shift_jis", "gb18030")
_SIDE_FILES = {
    "metadata": ("More metadata", "A second file about the same items, joined by id or row order."),
    "truth_file": ("A file of true labels", "Names or class numbers, joined in the same way."),
    "label_info": (
        "Label info",
        "The labels' names in order, or a table with the columns name, description and group.",
    ),
    "terms": (
        "Terms",
        "A row of weights for each label and a column for each term, or pyLDAvis's.",
    ),
}
_READ_ONLY = "This server is read-only, so its datasets cannot be changed."

part = Part()


@part.panel("data-options", "dataset", "data.pending", "data.changes", shared=False)
def options(context: Context) -> Any:
    if context.workspace.read_only:
        return controls.hint(_READ_ONLY)
    subject = Subject(context)
    reading = subject.reading
    form = controls.form(Correct.draft(), *_fields(subject), submit="Read again")
    is_automatic = reading == reading.automatic
    record = context.workspace.store.record(subject.corrects or "")
    is_theirs = record is not None and not context.actor.may_change(record.owner)
    is_copied = reading.source == subject.corrects or is_theirs
    return html.Div(
        [
            form,
            None if is_automatic else controls.button("Back to automatic", Automatic()),
            controls.hint("This makes a changed copy in the store.") if is_copied else None,
            *(_side_file(context, reading, option) for option in SIDE_FILES),
        ],
        # So that React keeps nothing of what was typed for another reading.
        key=reading.digest(),
    )


def _fields(subject: Subject) -> list[Any]:
    reading, found, data = subject.reading, subject.found, subject.data

    def pick(name: str, label: str, offered: Mapping[Any, str], chosen: Any) -> html.Label:
        """The first choice is the automatic one, which says what it came to."""
        given, auto = getattr(reading, name), Reading.model_fields[name].default
        known = given == auto and chosen in offered
        first = "Automatic" + (f" ({offered[chosen].split(':')[0]})" if known else "")
        return _titled(controls.pick(name, label, {auto: first, **offered}, given), name)

    columns = filter(None, (*found.columns[:_MOST_OFFERED], found.id, reading.id))
    taken = (
        ",".join(dict.fromkeys(c for truth in data.truths for c in truth.columns)) if data else None
    )
    beside = list(data.facts) if data else found.columns
    truths = filter(None, (*beside[:_MOST_OFFERED], taken, reading.truth))
    fields: list[Any] = [
        pick("id", "Ids", {NO_ID: "Row numbers"} | {name: name for name in columns}, found.id),
        _box(
            "labels", "Labels", labels_text(reading.labels), "Automatic. Or: a, b, c or first..last"
        ),
        _box("groups", "Groups", subject.groups, "One to a line: name = a, b, c"),
        pick("truth", "True labels", {"": "None"} | {name: name for name in truths}, taken),
        pick("scale", "Scale", _SCALES, data and data.scale),
        pick("transpose", "Orientation", _ORIENTATIONS, data and found.transposed),
    ]
    if reading.value or found.value or (found.columns and not data) or _suggests_value(data):
        values = filter(None, (*found.columns[:_MOST_OFFERED], found.value, reading.value))
        fields.append(pick("value", "Values", {name: name for name in values}, found.value))
    if found.sheets:
        fields.append(pick("sheet", "Sheet", {name: name for name in found.sheets}, found.sheet))
    if found.encoding or reading.encoding or not (found.columns or data):
        shown = f"Automatic ({found.encoding})" if found.encoding else "Automatic"
        box = controls.field(
            "encoding",
            "Encoding",
            value=reading.encoding or "",
            placeholder=shown,
            list="encodings",
        )
        known = html.Datalist([html.Option(value=name) for name in _ENCODINGS], id="encodings")
        fields += [_titled(box, "encoding"), known]
    return fields


def _suggests_value(data: Dataset | None) -> bool:
    return data is not None and any("--value" in warning for warning in data.warnings)


def _box(name: str, label: str, text: str, example: str) -> html.Label:
    box = dbc.Textarea(value=text, placeholder=example, size="sm", rows=4 if text else 1)
    control = html.Label([html.Span(label), box], className="control", **controls.wired(field=name))
    return control if name == "groups" else _titled(control, name)


def _titled(control: html.Label, option: str) -> html.Label:
    """Warnings speak of the command line's options, so each control shows which it is."""
    control.children.insert(1, html.Code(f"--{option}"))
    return control


def _side_file(context: Context, reading: Reading, option: SideFile) -> html.Section:
    title, about = _SIDE_FILES[option]
    choose, flag = (
        ["chooseFile", "data.attach", {"option": option}],
        option.removesuffix("_file").replace("_", "-"),
    )
    if option not in reading.files:
        add = controls.button("Add a file…", action=choose, hint=f"--{flag}", id=f"add-{flag}")
        return controls.section(title, controls.hint(about), add)
    upload = context.workspace.store.uploads.find(reading.files[option])
    buttons = [
        controls.button("Replace…", action=choose),
        controls.button("Remove", Attach(upload=None, option=option)),
    ]
    return controls.section(
        title, upload and html.P(upload.name), html.Div(buttons, className="row-of")
    )


@part.panel("data-names", "dataset", "data.pending", painter="names", shared=False)
def names(context: Context) -> dict[str, Any]:
    """It does not follow the names themselves, so that the next box keeps the focus."""
    workspace, key = context.workspace, context.view.dataset
    if workspace.read_only:
        return {"hint": _READ_ONLY}
    if context.view.data.pending:
        return {"hint": "Names can be given once the data is read."}
    if workspace.entry(key).kind == "demo":
        return {
            "hint": "A demo keeps its names. A label's card on the map renames it in your view."
        }
    data, record = context.data, workspace.store.record(key)
    if record and not context.actor.may_change(record.owner):
        return {
            "hint": f"Only {record.owner} may change these names. A label's card on the map "
            "renames it in your view."
        }
    original = record or data
    boxes = [
        (None, original.name, data.name),
        *zip(data.labels, original.display, data.display, strict=True),
    ]
    return {
        "hint": "The names to draw. An empty box stands for the name in the file.",
        "boxes": [
            {"label": label, "original": was, "name": "" if now == was else now}
            for label, was, now in boxes
        ],
    }
