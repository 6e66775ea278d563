"""Items' images: which cells hold one, and a thumbnail of it."""

import base64
import io
import os
import re
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import pandas as pd

from untangle_dash.core.text import TEXT, fits

SIDE = 256
"""No thumbnail is wider or higher, in pixels."""

_EMBEDDED = "data:image/"
_SIGNATURES = {
    "PNG": rb"\x89PNG",
    "JPEG": rb"\xff\xd8\xff",
    "GIF": rb"GIF8[79]a",
    "WEBP": rb"RIFF....WEBP",
    "TIFF": rb"II\*\0|MM\0\*",
    "BMP": rb"BM....\0\0\0\0",
}
_PATH = r".*\.(?:png|jpe?g|gif|webp|tiff?|bmp)"
_MOST_BYTES = 64 << 20
_MOST_PIXELS = 50_000_000
_LOOKED_AT = 100


def raster_kind(content: bytes) -> str | None:
    found = (kind for kind, mark in _SIGNATURES.items() if re.match(mark, content, re.DOTALL))
    return next(found, None)


def data_uri(content: bytes) -> str:
    kind = (raster_kind(content) or "unknown").lower()
    return f"{_EMBEDDED}{kind};base64,{base64.b64encode(content).decode()}"


def is_embedded(cell: object) -> bool:
    return isinstance(cell, str) and cell.startswith(_EMBEDDED)


def holds_images(column: pd.Series) -> bool:
    return column.dtype.kind == "O" and any(map(is_embedded, _some(column)))


def holds_paths(column: pd.Series) -> bool:
    return column.dtype.kind == "O" and fits(_some(column).astype(TEXT), _PATH).mean() > 0.5


def thumbnail(cell: object, folder: Path | None) -> bytes | None:
    """Return a PNG of a data URI, or of a path within `folder`; None if it is no sound raster."""
    from PIL import Image

    # Pillow's decoders raise many kinds of error, and all mean the same here.
    with suppress(Exception):
        content = io.BytesIO(_content(cell, folder))
        with Image.open(content, formats=list(_SIGNATURES)) as image:
            image.draft(None, (SIDE, SIDE))
            if image.width * image.height <= _MOST_PIXELS:
                return png_of(image)
    return None


@cache
def placeholder() -> bytes:
    """Return a crossed-out square, for an image that is missing or broken."""
    from PIL import Image, ImageDraw

    image = Image.new("RGBA", (96, 96), "#80808020")
    for line in ((32, 32, 64, 64), (32, 64, 64, 32)):
        ImageDraw.Draw(image).line(line, "#808080", 3)
    return png_of(image)


def png_of(image: Any) -> bytes:
    """Return a PIL image upright and no larger than SIDE, with nothing but its pixels."""
    from PIL import ImageOps

    image = ImageOps.exif_transpose(image)
    if image.mode[0] in "IF":  # More than eight bits, which a plain conversion would clip.
        image = image.convert("F")
        low, high = image.getextrema()
        image = image.point(lambda value: (value - low) * (255 / ((high - low) or 1))).convert("L")
    if image.mode not in ("L", "RGB"):
        image = image.convert("RGBA")
    image.thumbnail((SIDE, SIDE))
    image.info.clear()
    image.save(file := io.BytesIO(), "PNG", compress_level=3)
    return file.getvalue()


def _some(column: pd.Series) -> pd.Series:
    spread = column.iloc[:: max(1, len(column) // _LOOKED_AT)].dropna()
    return spread if len(spread) else column.dropna()[:_LOOKED_AT]


def _content(cell: object, folder: Path | None) -> bytes:
    if is_embedded(cell):
        return base64.b64decode(str(cell).partition(";base64,")[2])
    if folder is None or not isinstance(cell, str):
        return b""
    # Checked as written first, as merely resolving a path to another machine would contact it.
    path = Path(os.path.normpath(folder / cell.replace("\\", "/")))
    if not (path.is_relative_to(folder) and (path := path.resolve()).is_relative_to(folder)):
        return b""
    return path.read_bytes() if path.is_file() and path.stat().st_size <= _MOST_BYTES else b""
