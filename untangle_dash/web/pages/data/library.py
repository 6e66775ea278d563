"""The lists of datasets and saved views, and the trash."""

from datetime import datetime
from typing import Any

from dash import html

from untangle_dash.actions.context import Context
from untangle_dash.actions.data.datasets import Delete, EmptyTrash, Restore
from untangle_dash.actions.data.saved_views import DeleteView
from untangle_dash.actions.events import Event, Set
from untangle_dash.core.errors import counted
from untangle_dash.state.data import TRASH
from untangle_dash.storage.store.documents import TRASH_DAYS, SavedView, day
from untangle_dash.storage.store.trash import Trashed
from untangle_dash.storage.workspace import Entry
from untangle_dash.web import controls
from untangle_dash.web.hosting.access import shares_a_token
from untangle_dash.web.part import Part
from untangle_dash.web.saved import link_to

part = Part()

_NO_OWNERS = "With a shared token there are no owners: anyone here may change or delete anything."


@part.panel("data-library", "dataset", "data.changes", "data.deleting", "data.fate", shared=False)
def library(context: Context) -> Any:
    workspace, actor = context.workspace, context.actor
    entries, views = workspace.entries(), workspace.store.views()
    titles = {entry.key: entry.title for entry in entries}
    own = [_dataset(context, entry) for entry in entries if entry.kind != "demo"]
    demos = [_dataset(context, entry) for entry in entries if entry.kind == "demo"]
    saved = [_view(context, view, titles) for view in views]
    heading = "Datasets" if actor.name or shares_a_token() else "Your datasets"
    unowned = "With the shared token you own nothing: anyone may delete what you add."
    return [
        *(html.P(fault, className="fault") for fault in workspace.store.faults()),
        controls.section(heading, *own or [controls.hint("Uploaded files stay here.")]),
        controls.hint(unowned if actor.is_limited else _NO_OWNERS)
        if shares_a_token() and not workspace.read_only
        else None,
        controls.section("Demos", *demos),
        controls.section(
            "Saved views",
            *saved or [controls.hint("“Save view”, above, keeps a picture and gives it a link.")],
        ),
        _trash(context),
    ]


def _dataset(context: Context, entry: Entry) -> Any:
    store = context.workspace.store
    if context.view.data.deleting == entry.key:
        going = store.trash.going_with(entry.key, context.actor)
        staying = len(store.views_of(entry.key)) - len(going)
        warning = f"This also deletes {counted(len(going), 'saved view')} of it:"
        return _question(
            f"Delete “{entry.title}”? It stays in the trash for {TRASH_DAYS} days.",
            Delete(dataset=entry.key, views=tuple(view.id for view in going)),
            *([html.P(warning), html.Ul([html.Li(view.name) for view in going])] if going else []),
            html.P(f"Others have {counted(staying, 'saved view')} of it, which will still open.")
            if staying
            else None,
        )
    record = store.record(entry.key)
    note = f"{entry.about} · {_made(record.made, record.owner) if record else 'not stored'}"
    text = [html.Span(entry.title), None if entry.kind == "demo" else html.Small(note, title=note)]
    current: dict[str, Any] = {"aria-current": str(entry.key == context.view.dataset).lower()}
    choose = controls.button(
        text, action=["chooseDataset", entry.key], hint=entry.title, className="entry-name"
    )
    delete = _delete(context, entry.key, record.owner) if record else None
    return html.Div([choose, delete], className="entry", **current)


def _view(context: Context, view: SavedView, titles: dict[str, str]) -> Any:
    if context.view.data.deleting == view.id:
        question = f"Delete “{view.name}”? Its link will not open while it is in the trash."
        return _question(question, DeleteView(id=view.id))
    note = " · ".join([_made(view.made, view.owner), *filter(None, map(titles.get, view.datasets))])
    link = link_to(view, [html.Span(view.name), html.Small(note, title=note)], "entry-name")
    copy = controls.button("Copy link", action=["copyLink", view.id], className="link")
    return html.Div(
        [link, copy, _delete(context, view.id, view.owner)], className="entry saved-view"
    )


def _trash(context: Context) -> Any:
    if not (entries := context.workspace.store.trash.entries()):
        return None
    mine = [entry for entry in entries if context.may_change(entry.owner)]
    if context.view.data.deleting == TRASH and mine:
        question = _question(
            "Empty the trash? This cannot be undone, and tabs that show these lose their data.",
            EmptyTrash(ids=tuple(entry.id for entry in mine)),
            html.Ul([html.Li(entry.title) for entry in mine]),
            answer="Delete for good",
        )
        return controls.section("Trash", question)
    empty = controls.button(
        "Empty the trash…", Set(path="data.deleting", value=TRASH), className="link"
    )
    return controls.section(
        "Trash", *(_trashed(each, each in mine) for each in entries), empty if mine else None
    )


def _trashed(entry: Trashed, is_mine: bool) -> html.Div:
    views = len(entry.deletion.views)
    kind = (
        "Dataset" + f" and {counted(views, 'view')}" * bool(views) if entry.is_dataset else "View"
    )
    note = " · ".join(filter(None, [kind, f"until {day(entry.deletion.lapses)}", entry.owner]))
    text = html.Div([html.Span(entry.title), html.Small(note, title=note)], className="entry-name")
    restore = controls.button("Restore", Restore(id=entry.id), className="link")
    return html.Div([text, restore if is_mine else None], className="entry trashed")


def _delete(context: Context, key: str, owner: str | None) -> html.Button | None:
    if not context.may_change(owner):
        return None
    return controls.button("Delete", Set(path="data.deleting", value=key), className="link")


def _question(
    question: str, event: Event, *details: Any, answer: str = "Move to the trash"
) -> html.Div:
    answers = [
        controls.button(answer, event),
        controls.button("Keep it", Set(path="data.deleting", value=None)),
    ]
    return html.Div(
        [html.P(html.Strong(question)), *details, html.Div(answers, className="row-of")],
        className="callout question",
        role="alertdialog",
    )


def _made(time: datetime, owner: str | None) -> str:
    return f"{owner}, {day(time)}" if owner else day(time)
