"""What surrounds every page: the navigation bar above, the selection and the items below."""

from contextlib import suppress
from typing import Any

from dash import html

from untangle_dash.actions.context import Context
from untangle_dash.actions.dispatcher import Finish, Start
from untangle_dash.actions.events import Open, Set, SetKind
from untangle_dash.core.errors import InputError
from untangle_dash.web import controls, exports, items, labels, saved, team
from untangle_dash.web.pages import PAGES, page_of
from untangle_dash.web.part import Part

part = Part(
    parts=[
        *(page.part for page in PAGES),
        items.part,
        labels.part,
        saved.part,
        exports.part,
        team.part,
    ],
    events=[Start, Finish, Set, SetKind, Open],
)


@part.panel("datasets", "page", "data")
def datasets(context: Context) -> Any:
    titles = {entry.key: entry.title for entry in context.workspace.entries()}
    with suppress(InputError):  # One that is deleted or replaced is not on offer, but shown.
        titles.setdefault(context.view.dataset, context.workspace.entry(context.view.dataset).title)
    return controls.form(
        Open.draft(), controls.pick("dataset", "Dataset", titles, context.view.dataset)
    )


@part.panel("warnings", "data.changes")
def warnings(context: Context) -> Any:
    found = context.source.warnings
    if not found:
        return None
    return html.Details(
        [html.Summary(f"⚠ {len(found)}", title="Warnings about this dataset"), _list(found)],
        className="menu warning",
    )


def _list(sentences: tuple[str, ...]) -> html.Div:
    return html.Div([html.P(sentence) for sentence in sentences])


def layout(prefix: str) -> html.Div:
    links = [
        html.A(page.title, href=prefix + page.path, **controls.wired(page=page.name))
        for page in PAGES
    ]
    bar = [
        html.Span("untangle", className="brand"),
        html.Nav(links),
        html.Span(className="spacer"),
        labels.menu.mount(),
        warnings.mount(),
        datasets.mount(),
        saved.layout(),
        exports.layout(),
        controls.button("◐", action=["theme"], hint="Light or dark", id="theme"),
        team.account.mount(),
    ]
    return html.Div(
        [html.Header(bar), team.fate.mount(), current_page.mount("page"), *items.layout()],
        className="shell",
    )


@part.panel("page", "page", shared=False)
def current_page(context: Context) -> Any:
    # A key of its own, so that React reuses no element of the page before.
    page = page_of(context.view)
    return html.Div(page.layout(), className=f"page-{page.name}", key=page.name)
