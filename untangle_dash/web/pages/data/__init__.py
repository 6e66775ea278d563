"""The Data page."""

from typing import Any

from dash import html

from untangle_dash.actions.data import corrections, datasets
from untangle_dash.actions.data.settle import settle
from untangle_dash.web import controls
from untangle_dash.web.pages.data import library, options, preview, uploads
from untangle_dash.web.part import Page, Part

_PARTS = (library, options, preview, uploads)
_EVENTS = (
    *(corrections.Uploaded, corrections.Attach, corrections.Correct, corrections.Automatic),
    *(corrections.Flip, corrections.Adopt, datasets.Keep, datasets.Rename, datasets.Delete),
    *(corrections.Retry, datasets.Restore, datasets.EmptyTrash),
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
