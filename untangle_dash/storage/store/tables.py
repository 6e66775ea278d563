"""A dataset's values and items as Parquet."""

import hashlib
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from untangle_dash.core.arrays import Floats, Mask
from untangle_dash.core.dataset import Dataset
from untangle_dash.core.terms import Terms
from untangle_dash.core.text import TEXT, to_pandas

_VALUES, _ITEMS, _TERMS = "values.parquet", "items.parquet", "terms.parquet"
_METADATA = "metadata:"
_CELLS_AT_ONCE = 4_000_000


def content_key(data: Dataset) -> str:
    """Return a key that is the same wherever and whenever these items are read in this way."""
    items = _items(data)
    described = (data.fingerprint, data.name, data.labels, data.display, dict(data.groups))
    digest = hashlib.sha256(ascii((described, list(items))).encode())
    digest.update(pd.util.hash_pandas_object(items, index=False, categorize=False).to_numpy().data)
    # Only where there are any, so that a dataset of format 1 keeps its key.
    if data.descriptions or data.families:
        digest.update(ascii((data.descriptions, data.families)).encode())
    if data.truth is not None:
        digest.update(ascii(data.truth).encode())
    if data.terms:
        digest.update(ascii(data.terms.words).encode() + data.terms.mass.tobytes())
    return digest.hexdigest()[:16]


def write_tables(data: Dataset, folder: Path) -> None:
    values = pa.table(list(map(pa.array, data.raw.T)), names=data.labels)
    items = pa.Table.from_pandas(_items(data), preserve_index=False)
    rows = max(1, _CELLS_AT_ONCE // len(data.labels))
    # Through Python's files, whose errors say that the disk is full in a way that can be told.
    with (folder / _VALUES).open("wb") as file:
        pq.write_table(values, file, rows, use_dictionary=False, write_page_checksum=True)
    with (folder / _ITEMS).open("wb") as file:
        pq.write_table(items, file, write_page_checksum=True)
    if data.terms:
        columns = [pa.array(data.terms.words, pa.string()), *map(pa.array, data.terms.mass)]
        with (folder / _TERMS).open("wb") as file:
            terms = pa.table(columns, names=["term", *(f"label:{name}" for name in data.labels)])
            pq.write_table(terms, file, write_page_checksum=True)


def read_terms(folder: Path) -> Terms:
    with _parquet(folder / _TERMS) as parquet:
        words, *mass = parquet.read().columns
    return Terms(tuple(words.to_pylist()), np.array([column.to_numpy() for column in mass]))


def read_raw(folder: Path) -> Floats:
    """Return the values as written, in the precision that they were stored in."""
    with _parquet(folder / _VALUES) as parquet:
        schema, start = parquet.schema_arrow, 0
        shape = (parquet.metadata.num_rows, len(schema))
        raw = np.empty(shape, schema.types[0].to_pandas_dtype(), order="F")
        for group in map(parquet.read_row_group, range(parquet.num_row_groups)):
            for label, column in enumerate(group.columns):
                raw[start : start + len(group), label] = column.to_numpy()
            start += len(group)
    return raw


def read_items(folder: Path) -> tuple[pd.Index, Mask, pd.DataFrame]:
    """Return the ids, the flawed rows and the metadata."""
    with _parquet(folder / _ITEMS) as parquet:
        items = to_pandas(parquet.read().combine_chunks())
    ids, flawed = pd.Index(items.pop("id")).rename(None), items.pop("flawed").to_numpy()
    return ids, flawed, items.rename(columns=lambda name: name.removeprefix(_METADATA))


def _parquet(path: Path) -> pq.ParquetFile:
    return pq.ParquetFile(path, page_checksum_verification=True)


def _items(data: Dataset) -> pd.DataFrame:
    metadata = {f"{_METADATA}{name}": typed(column) for name, column in data.metadata.items()}
    return pd.DataFrame({"id": data.ids, "flawed": data.flawed, **metadata}, copy=False)


def typed(column: pd.Series) -> pd.Series:
    """Parquet has no column of mixed objects, so those become text."""
    mixed = column.dtype == object and pd.api.types.infer_dtype(column).startswith("mixed")
    return column.astype(TEXT) if mixed else column
