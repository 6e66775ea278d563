"""The item table. The grid asks the server for each page, sorted and searched."""

from operator import attrgetter
from typing import Annotated, Any

import dash_ag_grid as dag
from dash import html
from flask import Response
from pydantic import Field

from untangle_dash.actions.context import Context
from untangle_dash.actions.events import Set
from untangle_dash.actions.items import table
from untangle_dash.actions.labels.result import as_named
from untangle_dash.actions.matches import SelectMatches
from untangle_dash.analysis.cards import item_cards
from untangle_dash.core.model import Model, Name, Row
from untangle_dash.web import controls
from untangle_dash.web.files import attachment
from untangle_dash.web.pages import PAGES, page_of
from untangle_dash.web.part import Part

part = Part()

_PAGE_ROWS = 100
_RANKING_NEEDS = [path for page in PAGES for path in page.ranking_needs]


class Rows(Model):
    start: Row
    count: Annotated[int, Field(ge=1, le=_PAGE_ROWS)]
    by: Name | None = None
    descending: bool = False


@part.panel(
    "grid-columns",
    *("page", "selection", "table.search", "table.only_selected", "table.ticking", *_RANKING_NEEDS),
    painter="grid",
)
def columns(context: Context) -> Any:
    return list(table.titles(context.data, _ranking(context)).items())


@part.panel("grid-ticking", "selection", "table.only_selected", "table.ticking", shared=False)
def ticking(context: Context) -> Any:
    if not (context.view.table.only_selected and table.is_ticking(context.view)):
        return None
    done = controls.button("Done", Set(path="table.ticking", value=False), className="link")
    return [html.Span("All rows stay listed while you tick.", className="hint"), done]


@part.query("items.rows")
def rows(context: Context, asked: Rows) -> dict[str, Any]:
    ranking = _ranking(context)
    listed = table.listed(context, ranking, asked.by, asked.descending)
    page = listed[asked.start : asked.start + asked.count]
    records, cards = table.records(context, ranking, page), item_cards(context.data, page)
    return {"total": len(listed), "rows": records, "cards": cards}


@part.query("items.csv")
def download(context: Context, _: Model) -> Response:
    parts = table.csv_parts(as_named(context.data, context.view.relabelling), context.selected)
    return attachment(parts, f"{context.data.name} selection", "csv", "text/csv")


@part.panel("grid-home", shared=False)
def grid(_: Context) -> Any:
    """A panel, so that the browser fetches the grid's code only once the table is opened."""
    return dag.AgGrid(
        id="grid",
        rowModelType="infinite",
        style={"height": "100%"},
        dashGridOptions={
            "pagination": True,
            "paginationPageSize": _PAGE_ROWS,
            "paginationPageSizeSelector": False,
            "cacheBlockSize": _PAGE_ROWS,
            "suppressMultiSort": True,
            # The component asks for a first page itself, which nobody answers.
            "maxConcurrentDatasourceRequests": -1,
            "rowHeight": 24,
            "headerHeight": 28,
        },
    )


def layout() -> html.Div:
    search = controls.entry(
        "table.search", "", "search", placeholder="Search ids and text", maxlength=200
    )
    bar = [
        search,
        controls.button("Select matches", SelectMatches()),
        controls.switch("table.only_selected", "List only the selection"),
        ticking.mount("row-of"),
        html.Span(className="spacer"),
        controls.choice("table.shows", {"table": "Table", "both": "Both", "cards": "Cards"}),
    ]
    listing = html.Div([grid.mount(), html.Div(id="grid-cards")], className="listing")
    return html.Div(
        [html.Div(bar, className="row-of"), listing, columns.mount()], className="items"
    )


def _ranking(context: Context) -> table.Ranking | None:
    """Return the same object while its needs are the same, so that its order is remembered."""
    page = page_of(context.view)
    needs = repr([attrgetter(path)(context.view) for path in page.ranking_needs])
    return context.remember(
        "ranking", page.name, needs, compute=lambda: page.ranking(context) if page.ranking else None
    )
