"""A sheet as one HTML file that needs no server and no network."""

from dataclasses import asdict
from importlib.resources import files
from string import Template
from typing import Any

import numpy as np
import plotly.graph_objects as go
from plotly.io.json import to_json_plotly
from plotly.offline import get_plotlyjs

from untangle_dash.core.bundled import bundled
from untangle_dash.figures.corners import text_corners
from untangle_dash.figures.drawing import Trace
from untangle_dash.figures.export.captions import Caption
from untangle_dash.figures.export.markup import escaped, tag
from untangle_dash.figures.export.sheet import Sheet

# The file writes its names and legends with the dashboard's own code.
_SHARED_SCRIPTS = ("base/app.js", "base/camera.js", "base/marks.js", "base/webgl.js")
_SHARED_STYLE = "css/stage.css"
_RIM = 14


def html_of(sheet: Sheet, title: str, caption: Caption) -> str:
    drawing, own, assets = sheet.drawing, files(__package__), bundled("assets")
    picture = {
        "traces": _packed(drawing.traces),
        "layout": drawing.full_layout(),
        "flat": sheet.is_flat,
        "bounds": drawing.bounds,
        "window": sheet.window,
        "padding": _padding(sheet),
        "theme": asdict(drawing.theme),
        "texts": [asdict(text) for text in sorted(drawing.texts, key=lambda t: t.from_scale)],
        "legends": [asdict(legend) for legend in drawing.legends],
        "notes": drawing.notes,
        "levels": [
            {"from": each.from_scale, "traces": _packed(each.traces), "legend": asdict(each.legend)}
            for each in sheet.levels
        ],
    }
    scripts = [*(assets / name for name in _SHARED_SCRIPTS), own / "viewer.js"]
    colours = ("paper", "face", "line", "muted", "ink")
    return Template((own / "viewer.html").read_text("utf-8")).substitute(
        title=escaped(title),
        how_to_read=caption.how_to_read,
        findings="".join(tag("li", escaped(each)) for each in caption.findings),
        colours=" ".join(f"--{name}: {getattr(drawing.theme, name)};" for name in colours),
        style=(assets / _SHARED_STYLE).read_text("utf-8"),
        # This writes < as \u003c, so that no text can end the script element.
        picture=to_json_plotly(picture, engine="json"),
        plotly=get_plotlyjs(),
        scripts="\n".join(script.read_text("utf-8") for script in scripts),
    )


def _packed(traces: list[Trace]) -> list[dict[str, Any]]:
    """Return the traces with their arrays as base64."""
    return list(go.Figure(traces, {"template": "none"}).to_dict()["data"])


def _padding(sheet: Sheet) -> list[float]:
    """Return the pixels that the names need left, right, below and above the bounds."""
    corners = np.concatenate([np.zeros((1, 2)), *map(text_corners, sheet.drawing.texts)])
    (left, above), (right, below) = -corners.min(axis=0), corners.max(axis=0)
    return [float(side + _RIM) for side in (left, right, below, above)]
