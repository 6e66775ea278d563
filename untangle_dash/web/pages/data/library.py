"""The lists of datasets and saved views."""

from datetime import datetime
from typing import Any

from dash import html

from untangle_dash.actions.context import Context
from untangle_dash.actions.data.datasets import Delete
from untangle_dash.actions.data.saved_views import DeleteView
from untangle_dash.actions.events import Event, Set
from untangle_dash.core.errors import counted
from untangle_dash.storage.store.documents import SavedView
from untangle_dash.storage.workspace import Entry
from untangle_dash.web import controls
from untangle_dash.web.part import Part
from untangle_dash.web.saved import link_to

part = Part()


@part.panel("data-library", "dataset", "data.changes", "data.deleting", shared=False)
def library(context: Context) -> Any:
    workspace = context.workspace
    entries, views = workspace.entries(), workspace.store.views()
    titles = {entry.key: entry.title for entry in entries}
    own = [_dataset(context, entry, views) for entry in entries if entry.kind != "demo"]
    demos = [_dataset(context, entry, views) for entry in entries if entry.kind == "demo"]
    saved = [_view(context, view, titles) for view in views]
    return [
        *(html.P(fault, className="fault") for fault in workspace.store.faults()),
        controls.section("Your datasets", *own or [controls.hint("Uploaded files stay here.")]),
        controls.section("Demos", *demos),
        controls.section(
            "Saved views",
            *saved or [controls.hint("“Save view”, above, keeps a picture and gives it a link.")],
        ),
    ]


def _dataset(context: Context, entry: Entry, views: list[SavedView]) -> Any:
    if context.view.data.deleting == entry.key:
        using = [view for view in views if entry.key in view.datasets]
        warning = f"This also deletes {counted(len(using), 'saved view')} of it:"
        return _question(
            f"Delete “{entry.title}” from the store?",
            Delete(dataset=entry.key, views=tuple(view.id for view in using)),
            *([html.P(warning), html.Ul([html.Li(view.name) for view in using])] if using else []),
        )
    record = context.workspace.store.record(entry.key)
    note = f"{entry.about} · {_when(record.made) if record else 'not stored'}"
    text = [html.Span(entry.title), None if entry.kind == "demo" else html.Small(note)]
    current: dict[str, Any] = {"aria-current": str(entry.key == context.view.dataset).lower()}
    choose = controls.button(
        text, action=["chooseDataset", entry.key], hint=entry.title, className="entry-name"
    )
    return html.Div(
        [choose, _delete(context, entry.key) if record else None], className="entry", **current
    )


def _view(context: Context, view: SavedView, titles: dict[str, str]) -> Any:
    if context.view.data.deleting == view.id:
        question = f"Delete “{view.name}”? Its link will stop working."
        return _question(question, DeleteView(id=view.id))
    note = " · ".join([*filter(None, map(titles.get, view.datasets)), _when(view.made)])
    link = link_to(view, [html.Span(view.name), html.Small(note)], "entry-name")
    copy = controls.button("Copy link", action=["copyLink", view.id], className="link")
    return html.Div([link, copy, _delete(context, view.id)], className="entry saved-view")


def _delete(context: Context, key: str) -> html.Button | None:
    if context.workspace.read_only:
        return None
    return controls.button("Delete", Set(path="data.deleting", value=key), className="link")


def _question(question: str, event: Event, *details: Any) -> html.Div:
    answers = [
        controls.button("Delete for good", event),
        controls.button("Keep it", Set(path="data.deleting", value=None)),
    ]
    return html.Div(
        [html.P(html.Strong(question)), *details, html.Div(answers, className="row-of")],
        className="callout question",
        role="alertdialog",
    )


def _when(time: datetime) -> str:
    return f"{time.day} {time:%b %Y}"
