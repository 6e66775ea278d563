"""Plotly's traces as SVG shapes, whether Plotly would draw them with SVG or WebGL."""

import base64
import io
from dataclasses import dataclass
from typing import Any

import numpy as np
from PIL import Image

from untangle_dash.core.arrays import Floats, Mask
from untangle_dash.figures.drawing import Trace
from untangle_dash.figures.export.markup import tag, words
from untangle_dash.figures.export.sheet import points_of
from untangle_dash.figures.theme import colours_at

# A shape this many pixels outside the frame may still reach into it.
_REACH = 10
# Half the height of a digit, in ems. Not every program knows `dominant-baseline`.
MIDDLE = 0.35


@dataclass(frozen=True, eq=False)
class Frame:
    """The part of the plane that a still picture shows."""

    corner: Floats
    """The top left, in the plane's units."""
    size: Floats
    scale: float

    def pixels(self, points: Floats) -> Floats:
        return (points - self.corner) * (self.scale, -self.scale)

    def meets(self, low: Floats, high: Floats) -> Mask:
        """Say which boxes, given by two corners in pixels, are in sight."""
        return np.asarray(((high >= -_REACH) & (low <= self.size + _REACH)).all(axis=1))


def shapes(trace: Trace, frame: Frame) -> list[str]:
    """Return the elements for what is in sight of a trace."""
    if trace["type"] == "heatmap":
        return [_heatmap(trace, frame)]
    xy, modes = frame.pixels(points_of(trace)), trace["mode"].split("+")
    found = []
    if "lines" in modes or "fill" in trace:
        found += _path(trace, xy, frame)
    if "markers" in modes:
        found += _markers(trace, xy, frame.meets(xy, xy))
    if "text" in modes:
        font = trace["textfont"]
        style = {"font_size": font["size"], "fill": font["color"], "text_anchor": "middle"}
        found += [
            words(text, x, y + MIDDLE * font["size"], **style)
            for text, (x, y), seen in zip(trace["text"], xy, frame.meets(xy, xy), strict=True)
            if seen
        ]
    return found


def _heatmap(trace: Trace, frame: Frame) -> str:
    """Its cells, from 0 to 255, are an image: as shapes they would take megabytes."""
    corner, other = frame.pixels(points_of(trace))
    size, cells = other - corner, trace["z"]
    # Enlarged, as some programs blur an image whatever they are told.
    down, across = np.ceil(2 * size[::-1] / cells.shape).astype(int)
    image = Image.fromarray(cells.repeat(down, axis=0).repeat(across, axis=1))
    ramp = colours_at([colour for _, colour in trace["colorscale"]], np.linspace(0, 1, 256))
    image.putpalette(bytes.fromhex("".join(colour[1:] for colour in ramp)))
    image.save(png := io.BytesIO(), "PNG")
    source = f"data:image/png;base64,{base64.b64encode(png.getvalue()).decode()}"
    place = {"x": corner[0], "y": corner[1], "width": size[0], "height": size[1]}
    return tag("image", **place, preserveAspectRatio="none", **{"xlink:href": source})


def _path(trace: Trace, xy: Floats, frame: Frame) -> list[str]:
    known = np.isfinite(xy).all(axis=1)
    turns = np.flatnonzero(np.diff(known, prepend=False, append=False))
    starts, stops = turns[::2], turns[1::2]
    if not len(starts):
        return []
    seen = frame.meets(np.fmin.reduceat(xy, starts), np.fmax.reduceat(xy, starts))
    spelled = [f"{x:.2f},{y:.2f}" for x, y in xy.tolist()]
    end = "Z" if "fill" in trace else ""
    parts = zip(starts[seen].tolist(), stops[seen].tolist(), strict=True)
    outline = "".join(f"M{' '.join(spelled[start:stop])}{end}" for start, stop in parts)
    style = {"fill": trace.get("fillcolor", "none"), "opacity": trace.get("opacity")}
    if "lines" in trace["mode"]:
        line = trace["line"]
        style |= {"stroke": line["color"], "stroke_width": line["width"]}
        style["stroke_dasharray"] = line.get("dash", "").replace("px", "") or None
    return [tag("path", d=outline, **style)] if outline else []


def _markers(trace: Trace, xy: Floats, seen: Mask) -> list[str]:
    """What all the markers share is said once, on their group."""
    marker, line = trace["marker"], trace["marker"].get("line", {})
    styles = {"fill": _colours(marker), "fill_opacity": marker.get("opacity")}
    shared = {name: value for name, value in styles.items() if np.ndim(value) == 0}
    if line.get("width"):
        shared |= {"stroke": line["color"], "stroke_width": line["width"]}
    own = {"cx": xy[:, 0], "cy": xy[:, 1], "r": np.full(len(xy), marker["size"]) / 2}
    own |= {name: np.asarray(value) for name, value in styles.items() if name not in shared}
    columns = [column[seen].tolist() for column in own.values()]
    pattern = "".join(
        f' {name.replace("_", "-")}="{"{}" if name == "fill" else "{:.2f}"}"' for name in own
    )
    circles = [f"<circle{pattern.format(*values)}/>" for values in zip(*columns, strict=True)]
    return [tag("g", *circles, opacity=trace.get("opacity"), **shared)] if circles else []


def _colours(marker: dict[str, Any]) -> Any:
    if "colorscale" not in marker:
        return marker["color"]
    places = (np.asarray(marker["color"], float) - marker["cmin"]) / (
        marker["cmax"] - marker["cmin"]
    )
    return colours_at([colour for _, colour in marker["colorscale"]], places)
