"""What the layouts of the RadViz and GBC pages share."""

from typing import Any

from dash import html

from untangle_dash.web import controls
from untangle_dash.web.part import Panel


def frame(toolbar: list[Any], purpose: str, main: list[Any], side: Any) -> list[Any]:
    """A page whose toolbar is followed by a line on what the page is for."""
    top, *rest = controls.page_frame(toolbar, main, side)
    return [top, html.P(purpose, className="purpose hint"), *rest]


def status(page: str, measures: Panel) -> html.Div:
    hint = "Items at one place become one dot. Its area tells how many, and its bands their colours"
    counted = controls.switch(f"{page}.counted", "Size by count", hint)
    return html.Div([measures.mount(), counted], className="status radial")
