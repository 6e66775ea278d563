"""Read an upload, or a dataset once more, into the store."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

from untangle_dash.core.errors import InputError
from untangle_dash.core.progress import Progress, silent
from untangle_dash.readers import ReadOptions, Report, describe, read
from untangle_dash.readers.demos import PREFIX
from untangle_dash.workspace.store.documents import MOST_COLUMNS, Found, Names, Reading
from untangle_dash.workspace.store.tables import content_key
from untangle_dash.workspace.workspace import Workspace


def reading_of(workspace: Workspace, key: str) -> Reading:
    """Return how a dataset was read. One whose source is not here is its own source."""
    record = workspace.store.record(key)
    if record and record.reading:
        with suppress(InputError):
            if not workspace.store.uploads.find(record.reading.source):
                workspace.entry(record.reading.source)
            return record.reading
    return Reading(source=key)


def survey(workspace: Workspace, reading: Reading) -> Report:
    """Return what can be told of a source from a sample, also if it cannot be read."""
    return describe(*_arguments(workspace, reading))


def found_in(report: Report) -> Found:
    fields = {name: getattr(report, name) for name in Found.model_fields}
    return Found.checked(**fields | {"columns": report.columns[:MOST_COLUMNS]})


def store_reading(
    workspace: Workspace, reading: Reading, old: str | None = None, progress: Progress = silent
) -> str:
    """Read and store a dataset, and return its key.

    If it corrects the dataset `old`, it takes over that one's names. `old` is then deleted, unless
    it is the source or a saved view shows it.
    """
    store = workspace.store
    store.folder.check_writable()
    source, options = _arguments(workspace, reading)
    found = found_in(describe(source, options))
    progress(0.1)
    data = read(source, options)
    progress(0.7)
    key = content_key(data)
    progress(0.8)
    if key == reading.source:
        return key
    store.add(key, data, reading, found)
    if old is not None and old != key and (record := store.record(old)):
        if record.names != Names():
            store.rename(key, lambda _: record.names)
        if record.reading and record.reading.source == reading.source:
            with suppress(InputError):
                store.delete(old)
    return key


def _arguments(workspace: Workspace, reading: Reading) -> tuple[Any, ReadOptions]:
    uploads = workspace.store.uploads
    side = uploads.path(reading.metadata) if reading.metadata else None
    options = ReadOptions(**reading.model_dump(exclude={"source", "metadata"}), metadata=side)
    if upload := uploads.find(reading.source):
        return uploads.path(reading.source), replace(options, name=upload.name)
    entry = workspace.entry(reading.source)
    source = entry.key if entry.key.startswith(PREFIX) else workspace.dataset(entry.key)
    return source, replace(options, name=f"{entry.title} (changed)")
