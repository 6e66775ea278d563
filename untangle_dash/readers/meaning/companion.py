"""Open a file about the labels, and match its rows to them."""

import json
import zipfile
from collections.abc import Mapping, Sequence
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa

from untangle_dash.core.dataset import Dataset
from untangle_dash.core.errors import InputError, counted, listing
from untangle_dash.core.numbered import number_in
from untangle_dash.readers.formats import feather, hdf5, open_file, packed
from untangle_dash.readers.formats.arrays import arrays_in
from untangle_dash.readers.formats.encoding import choose_encoding, open_text
from untangle_dash.readers.limits import Limits
from untangle_dash.readers.options import ReadOptions
from untangle_dash.readers.report import Report
from untangle_dash.readers.table import Table

Columns = list[tuple[str, pa.Array]]

_BINARY: tuple[bytes, ...] = (b"PK\x03\x04", b"PAR1", b"\x93NUMPY", b"\xd0\xcf\x11\xe0", b"\x80")
_BINARY += (*feather.SIGNATURES, hdf5.SIGNATURE)


def content_of(path: Path, subject: str, limits: Limits, cleanup: ExitStack) -> Any:
    """Return a file's NumPy arrays or JSON, its text, or None if it is a table of another kind."""
    if not path.is_file():
        raise InputError(f"There is no file '{path}' for {subject}. Check the path.")
    limits.check_bytes(path.stat().st_size)
    path = packed.decompressed(path, limits, cleanup)
    start = packed.signature(path)
    if start.startswith(b"\x93NUMPY") or _is_npz(path, limits):
        return arrays_in(path, subject)
    if start.startswith(_BINARY):
        return None
    with open_text(path, choose_encoding(path, None, Report())) as file:
        text = file.read()
    with suppress(ValueError):
        if text.lstrip()[:1] in ("[", "{"):
            return json.loads(text)
    return text


def table_of(path: Path, subject: str, limits: Limits, cleanup: ExitStack) -> Table:
    table = open_file(path, ReadOptions(name=subject, limits=limits), Report(), cleanup, True)
    if not isinstance(table, Table):
        raise InputError(f"{subject.capitalize()} must be a table. Give a CSV file.")
    return table


def columns_of(table: Table) -> Columns:
    whole = table.columns(range(len(table.names)))
    return [(name, c.combine_chunks()) for name, c in zip(table.names, whole, strict=False)]


def rows_by_key(keys: Sequence[str], data: Dataset) -> list[int] | None:
    """Return the row of each label, if `keys` name them all: by key, as drawn, or by number."""
    rows = {key.casefold(): row for row, key in enumerate(keys)}
    for names in (data.labels, data.display):
        found = [rows.get(name.casefold(), -1) for name in names]
        if min(found) >= 0 and len(set(found)) == len(found):
            return found
    numbers = _numbers(keys)
    if numbers is None or len(keys) != len(data.labels):
        return None
    own = _numbers(data.labels)
    if own is not None and sorted(own) == sorted(numbers):
        return [numbers.index(number) for number in own]
    if sorted(numbers) not in ([*range(len(keys))], [*range(1, len(keys) + 1)]):
        return None
    # They count from 0 on one side and from 1 on the other, or they are positions.
    places = np.arange(len(keys)) if own is None else np.argsort(np.argsort(own))
    return [int(row) for row in np.argsort(numbers)[places]]


def check_fit(subject: str, keys: Sequence[str], data: Dataset, matched: bool) -> None:
    """Refuse other than a row for each label. Only rows that name real labels may be more."""
    is_named = matched and _numbers(data.labels) is None
    if len(keys) != len(data.labels) and not is_named:
        raise misfit(subject, len(keys), data)


def misfit(subject: str, rows: int, data: Dataset, detail: str = "") -> InputError:
    return InputError(
        f"There {'is' if rows == 1 else 'are'} {counted(rows, 'row')} in {subject} for the data's "
        f"{counted(len(data.labels), 'label')} ({listing(data.display, 3)}). {detail}"
        "Give one row for each label, in their order or with a first column that names them."
    )


def check_strangers(subject: str, keys: Sequence[str], data: Dataset) -> None:
    """Refuse keys of which some name labels and some do not: row order would mix them up."""
    known = {key.casefold() for key in keys}
    lacking = [
        drawn
        for label, drawn in zip(data.labels, data.display, strict=True)
        if not {label.casefold(), drawn.casefold()} & known
    ]
    if len(lacking) <= len(data.labels) / 2:
        raise misfit(subject, len(keys), data, f"No row is for {listing(lacking, 3)}. ")


def first_of(content: Mapping[str, Any], *keys: str) -> Any:
    return next((content[key] for key in keys if key in content), None)


def _numbers(names: Sequence[str]) -> list[int] | None:
    found = [number_in(name) for name in names]
    return [int(number.strip("[]")) for number in found if number] if all(found) else None


def _is_npz(path: Path, limits: Limits) -> bool:
    members = packed.members(path, limits) if zipfile.is_zipfile(path) else []
    return bool(members) and all(name.endswith(".npy") for name in members)
