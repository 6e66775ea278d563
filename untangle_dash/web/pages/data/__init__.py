"""The Data page."""

from typing import Any

from dash import html

from untangle_dash.web import controls
from untangle_dash.web.pages.data import library, options, preview, uploads
from untangle_dash.web.part import Page, Part
from untangle_dash.workspace.data import correcting, keeping
from untangle_dash.workspace.data.settle import settle

_PARTS = (library, options, preview, uploads)
_EVENTS = (
    *(correcting.Uploaded, correcting.Attach, correcting.Correct, correcting.Automatic),
    *(correcting.Flip, correcting.Adopt, keeping.Keep, keeping.Rename, keeping.Delete),
)


def _layout() -> Any:
    panes = {
        "reading": ("Reading", options.options.mount()),
        "names": ("Names", options.names.mount()),
    }
    columns = [
        html.Aside([uploads.drop_zone.mount(), library.library.mount()], className="library"),
        html.Main([preview.summary.mount(), preview.first_rows.mount()]),
        html.Div(controls.tabs("data.tab", panes), className="side"),
    ]
    return html.Div(columns, className="workbench")


PAGE = Page("data", "Data", Part([module.part for module in _PARTS], _EVENTS), _layout, settle)
