"""The data with a view's changes, to take away."""

import io
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from untangle_dash.actions.items.table import frame
from untangle_dash.core.dataset import Dataset
from untangle_dash.core.relabelling import Relabelling
from untangle_dash.readers.columns.names import unique
from untangle_dash.readers.formats.frames import with_reading
from untangle_dash.storage.store.tables import typed


def as_named(data: Dataset, changes: Relabelling) -> Dataset:
    """Return the dataset with the names that the user gave as its keys."""
    if not (given := dict(changes.names)):
        return data
    wanted = [given.get(label, label) for label in data.labels]
    # A column of metadata keeps its name.
    taken = [name for name in data.metadata if name in given.values()]
    key_of = dict(zip(data.labels, unique([*taken, *wanted])[len(taken) :], strict=True))
    groups = {group: tuple(key_of[label] for label in of) for group, of in data.groups.items()}
    named = replace(data, labels=tuple(key_of.values()), groups=groups)
    vars(named)["truths"] = data.truths  # The columns go by the old names.
    return named


def parquet_of(data: Dataset) -> bytes:
    """Return a file that says how it is to be read, so that `load` guesses nothing."""
    items = frame(data, np.arange(len(data)))
    titles = unique(list(items))
    table = pa.table([pa.array(typed(column)) for _, column in items.items()], names=titles)
    key_of = dict(zip(data.labels, titles[-len(data.labels) :], strict=True))
    groups = {group: [key_of[label] for label in of] for group, of in data.groups.items()}
    table = with_reading(table, titles[0], list(key_of.values()), groups, data.scale)
    pq.write_table(table, file := io.BytesIO())
    return file.getvalue()
