"""What a tab is told of other people: who is logged in, and what became of its dataset."""

from typing import Any

from dash import html

from untangle_dash.actions.context import Context
from untangle_dash.actions.data.corrections import Carry
from untangle_dash.actions.data.datasets import Restore
from untangle_dash.state.data import TRASH
from untangle_dash.storage.store.documents import day
from untangle_dash.web import controls
from untangle_dash.web.hosting.access import shares_a_token
from untangle_dash.web.part import Part

part = Part(events=[Carry])


@part.panel("account", shared=False)
def account(context: Context) -> Any:
    if context.actor.name:
        return html.Span(context.actor.name, className="hint user", title="You are logged in")
    if not shares_a_token():
        return None
    # Every page is one step below the prefix, so the relative address holds on all.
    return html.Form(html.Button("Log out", className="action"), action="./logout", method="POST")


@part.panel("fate", "dataset", "data.fate", shared=False)
def fate(context: Context) -> Any:
    workspace, key, fate = context.workspace, context.view.dataset, context.view.data.fate
    if not fate:
        return None
    record, deletion = workspace.store.record(key), workspace.store.deletion(key)
    by = f" by {deletion.by}" if deletion and deletion.by else ""
    until = f" until {day(deletion.lapses)}. A saved view keeps it for longer" if deletion else ""
    if fate == TRASH:
        text = f"This dataset was deleted{by}. You can go on with it{until}."
        mine = record and context.may_change(record.owner)
        action = controls.button("Restore it", Restore(id=key)) if mine else None
    else:
        change = f"was corrected{by}" if record and record.successor else "has changed on disk"
        text = f"This dataset {change}. You see the earlier reading, and can go on with it{until}."
        action = controls.button("Carry my work to the new one", Carry())
    return html.Div([html.Span(text), action], className="fate", role="status")
