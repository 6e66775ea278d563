"""Images in a table become data URIs, so that they pass through the readers as text."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

import pandas as pd
import pyarrow as pa

from untangle_dash.core.images import data_uri, is_embedded, png_of, raster_kind
from untangle_dash.readers import cells
from untangle_dash.readers.table import Table

_LOOKED_AT = 20


def from_bytes(column: pa.Array) -> pa.Array | None:
    """Return bytes, or Hugging Face's pairs of bytes and a path, as text if they are images."""
    paths = pa.nulls(len(column))
    if pa.types.is_struct(column.type) and "bytes" in column.type.names:
        fields = dict(zip(column.type.names, column.flatten(), strict=True))
        column, paths = fields["bytes"], fields.get("path", paths)
        if column.null_count == len(column):
            return paths.cast(pa.string())
    if column.type not in (pa.binary(), pa.large_binary(), pa.binary_view()):
        return None
    contents = column.to_pylist()
    if not any(content and raster_kind(content) for content in contents):
        return None
    pairs = zip(contents, paths.to_pylist(), strict=True)
    return pa.array([data_uri(content) if content else path for content, path in pairs], "string")


def from_pil(column: pd.Series | pd.Index) -> pa.Array | None:
    """Return PIL images as thumbnails, or None if the column has none."""
    if column.dtype != object or not any(map(_is_pil, column.dropna()[:_LOOKED_AT])):
        return None
    return pa.array(list(map(_encoded, column)), "string")


def without_images(table: Table) -> Table:
    """Blank the images in the sample, so that none is taken for an id or a list of labels."""

    def is_pictured(column: pa.Array) -> bool:
        some = column.drop_null()[:_LOOKED_AT].to_pylist() if cells.is_text(column) else ()
        return any(map(is_embedded, some))

    sample = [pa.nulls(len(c), c.type) if is_pictured(c) else c for c in table.sample]
    return replace(table, sample=sample)


def _is_pil(cell: Any) -> bool:
    return hasattr(cell, "getexif")


def _encoded(cell: Any) -> str | None:
    with suppress(OSError, ValueError):
        return data_uri(png_of(cell)) if _is_pil(cell) else None
    return None
