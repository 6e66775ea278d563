"""AnnData's layout in HDF5, as version 0.7 and later write it."""

from functools import partial
from typing import Any

import pandas as pd

from untangle_dash.core.errors import InputError, listing
from untangle_dash.readers.columns.names import name_of
from untangle_dash.readers.formats.anndata import Part, open_parts
from untangle_dash.readers.formats.hdf5 import Reader, is_group
from untangle_dash.readers.limits import Limits
from untangle_dash.readers.matrix import Loader
from untangle_dash.readers.options import ReadOptions
from untangle_dash.readers.report import Report
from untangle_dash.readers.table import Table


def open_h5ad(file: Any, options: ReadOptions, report: Report) -> Table | Loader:
    if not is_group(file["obs"]):
        raise InputError(
            "The file is from a version of AnnData before 0.7. Open it with anndata.read_h5ad "
            "and save it again."
        )
    places = {"X": "var", "raw/X": "raw/var"}
    places |= {f"layers/{key}": "var" for key in file.get("layers", ())}
    places |= {f"obsm/{key}": "" for key in file.get("obsm", ())}
    parts = {
        name: Part(
            width,
            partial(_matrix, file[name], options.limits, report),
            partial(_frame, file[var], options.limits, report) if var else None,
        )
        for name, var in places.items()
        if name in file and (width := _width(file[name]))
    }
    return open_parts(parts, _frame(file["obs"], options.limits, report), options, report)


def _kind(node: Any) -> str:
    return name_of(node.attrs.get("encoding-type", ""))


def _width(node: Any) -> int:
    """Return a matrix's number of columns; 0 for anything else."""
    if _kind(node) == "dataframe":
        return len(node.attrs["column-order"])
    shape: Any = node.attrs.get("shape", ()) if is_group(node) else node.shape or ()
    return int(shape[1]) if len(shape) == 2 else 0


def _matrix(node: Any, limits: Limits, report: Report, rows: int | None) -> Any:
    if not is_group(node):
        return Reader(limits).array(node, rows)
    if _kind(node) == "dataframe":
        return _frame(node, limits, report, rows)
    height, width = map(int, node.attrs["shape"])
    limits.check_cells(height, 1)
    return Reader(limits).compressed(node, (height, width), _kind(node) != "csc_matrix", rows)


def _frame(group: Any, limits: Limits, report: Report, rows: int | None = None) -> pd.DataFrame:
    reader = Reader(limits)
    key = name_of(group.attrs["_index"])
    index = pd.Index(_column(group[key], reader, rows), name=None if key == "_index" else key)
    titles = [t.decode() if isinstance(t, bytes) else t for t in group.attrs["column-order"]]
    columns = {title: _column(group[title], reader, rows) for title in titles}
    if unknown := [title for title, column in columns.items() if column is None]:
        report.warn(
            f"Left out of '{group.name.lstrip('/')}', being of an unknown type: "
            f"{listing(unknown)}. Save them as numbers or text."
        )
    return pd.DataFrame({title: c for title, c in columns.items() if c is not None}, index)


def _column(node: Any, reader: Reader, rows: int | None = None) -> Any:
    """Return a plain, categorical or nullable column; None for any other."""
    if not is_group(node):
        values = reader.array(node, rows)
        if "categories" in node.attrs:  # version 0.7
            categories = reader.array(node.file[node.attrs["categories"]])
            return pd.Categorical.from_codes(values, categories)
        return values if values.ndim == 1 and values.dtype.kind in "biufO" else None
    if "codes" in node and "categories" in node:
        codes = reader.array(node["codes"], rows)
        return pd.Categorical.from_codes(codes, _column(node["categories"], reader))
    if "values" in node and "mask" in node:
        column = pd.array(reader.array(node["values"], rows))
        column[reader.array(node["mask"], rows).astype(bool)] = None
        return column
    return None
