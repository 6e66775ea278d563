"""From a Dataset to its record, and from a stored folder back to the Dataset."""

from collections.abc import Callable
from functools import cache
from pathlib import Path

import pyarrow as pa

from untangle_dash.core import scales
from untangle_dash.core.arrays import Floats
from untangle_dash.core.dataset import Dataset
from untangle_dash.core.errors import InputError
from untangle_dash.storage.stamps import Stamp, set_stamps
from untangle_dash.storage.store import mapped, tables
from untangle_dash.storage.store.documents import Found, Names, Reading, Record

_RAW, _VALUES = "raw.npy", "values.npy"


def record_of(data: Dataset, reading: Reading | None, found: Found | None) -> Record:
    return Record.checked(
        name=data.name,
        items=len(data),
        labels=data.labels,
        display=data.display,
        groups=data.groups,
        scale=data.scale,
        fingerprint=data.fingerprint,
        assumptions=data.assumptions,
        warnings=data.source_warnings,
        descriptions=data.descriptions,
        families=data.families,
        truth=data.truth,
        has_terms=data.terms is not None,
        reading=reading,
        found=found,
    )


def open_dataset(folder: Path, record: Record, matrices: Path) -> Dataset:
    """Return a stored dataset. If it is large, its values are mapped from files in `matrices`."""
    large = record.items * len(record.labels) >= mapped.FEWEST_CELLS
    stamps: dict[Path, Stamp] = {}
    # Both files are made from the table, so that damage to one cannot pass into the other.
    written = cache(lambda: tables.read_raw(folder))

    def matrix(name: str, compute: Callable[[], Floats]) -> Floats:
        return mapped.shared(matrices / name, compute, stamps) if large else compute()

    try:
        ids, flawed, metadata = tables.read_items(folder)
        raw = matrix(_RAW, written)
        terms = tables.read_terms(folder) if record.has_terms else None
        if raw.shape != (len(ids), len(record.labels)) or len(ids) != record.items:
            raise ValueError("the tables do not match the record")
        data = Dataset(
            *(record.name, ids, record.labels, record.display, record.groups, raw, record.scale),
            *(metadata, flawed, record.assumptions, record.warnings),
            *(record.descriptions, record.families, terms, record.truth),
        )
        # These are cached properties, which look in the instance's dictionary first.
        vars(data)["fingerprint"] = record.fingerprint
        if data.scale != "none":
            vars(data)["values"] = matrix(
                _VALUES, lambda: scales.scaled(written(), data.scale, data.blocks)
            )
    except (OSError, ValueError, KeyError, pa.ArrowException) as error:
        raise InputError(
            f"The stored tables of '{record.title}' are damaged. Upload its file again, restore "
            "the store from a backup, or delete the dataset on the Data page."
        ) from error
    set_stamps(data, stamps)
    return data


def share(data: Dataset, matrices: Path) -> None:
    """Write a large dataset's mapped files while it is in memory anyway."""
    if data.raw.size >= mapped.FEWEST_CELLS:
        mapped.shared(matrices / _RAW, lambda: data.raw)
        if data.scale != "none":
            mapped.shared(matrices / _VALUES, lambda: data.values)


def named(data: Dataset, names: Names) -> Dataset:
    """Return the dataset under a user's names, with all that was computed of its values."""
    if names == Names():
        return data
    return data.called(
        names.title or data.name, [*map(names.display.get, data.labels, data.display)]
    )
