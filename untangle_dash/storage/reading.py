"""Read an upload, or a dataset once more, into the store."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

from untangle_dash.core.errors import InputError, NotStoredError
from untangle_dash.core.progress import Progress, silent
from untangle_dash.readers import ReadOptions, describe, read
from untangle_dash.readers.demos import PREFIX
from untangle_dash.storage.store.actor import ANYONE, Actor
from untangle_dash.storage.store.documents import MOST_COLUMNS, Found, Reading, SavedView
from untangle_dash.storage.store.tables import content_key
from untangle_dash.storage.workspace import Workspace

_LONGEST_NAME = 2000


def reading_of(workspace: Workspace, key: str) -> Reading:
    """Return how a dataset was read. One whose source is not here is its own source."""
    record = workspace.store.record(key)
    if file := workspace.as_now_open(key):
        return (
            record.reading.but(source=file) if record and record.reading else Reading(source=file)
        )
    if record and record.reading:
        with suppress(InputError):
            if not workspace.store.uploads.find(record.reading.source):
                workspace.entry(record.reading.source)
            return record.reading
    return Reading(source=key)


def source_title(workspace: Workspace, source: str) -> str:
    with suppress(InputError):
        upload = workspace.store.uploads.find(source)
        return upload.name if upload else workspace.entry(source).title
    return "The data"


def survey(workspace: Workspace, reading: Reading) -> Found:
    """Return what can be told of a source from a sample, also if it cannot be read."""
    report = describe(*_arguments(workspace, reading))
    fields = {name: getattr(report, name) for name in Found.model_fields}
    for many in ("columns", "sheets"):
        fields[many] = [name for name in fields[many][:MOST_COLUMNS] if len(name) <= _LONGEST_NAME]
    return Found.checked(**fields)


def store_reading(
    workspace: Workspace, reading: Reading, progress: Progress = silent, by: Actor = ANYONE
) -> str:
    """Read and store a dataset, and return its key."""
    workspace.store.folder.check_writable()
    found = survey(workspace, reading)
    progress(0)
    data = read(*_arguments(workspace, reading))
    progress(0.7)
    key = content_key(data)
    progress(0.8)
    origin = workspace.origin(reading.source)
    try:
        workspace.store.add(key, data, reading, found, by, origin.id if origin else None)
    except InputError as error:
        raise NotStoredError(str(error)) from error
    return key


def take_over(workspace: Workspace, old: str, new: str, by: Actor = ANYONE) -> list[SavedView]:
    """Give a corrected dataset the names and the place of the one that it corrects.

    That one stays if it is the source, or for the saved views that show it, which are returned.
    """
    store = workspace.store
    before, after = store.record(old), store.record(new)
    if old == new or before is None or after is None:
        return []
    same_file = before.origin is not None and before.origin == after.origin
    if (
        before.reading
        and after.reading
        and (same_file or before.reading.source == after.reading.source)
    ):
        return store.replace(old, new, by)
    if by.may_change(after.owner):
        store.rename(new, lambda names: names.but(display=before.names.display), by)
    return []


def _arguments(workspace: Workspace, reading: Reading) -> tuple[Any, ReadOptions]:
    uploads = workspace.store.uploads
    files: dict[str, Any] = {
        option: uploads.path(upload) for option, upload in reading.files.items()
    }
    truth = files.pop("truth_file", None)
    files |= {"truth": truth, "truth_columns": None if truth else reading.truth}
    given = reading.model_dump(exclude={"source", "truth_file"}) | files
    options = ReadOptions(**given)
    if origin := workspace.origin(reading.source):
        # What the page leaves automatic is as the command line has it.
        changes = {name: value for name, value in given.items() if value not in (None, "auto")}
        changes |= {"truth": None} if "truth_columns" in changes else {}
        name = f"{origin.path.name} (changed)"
        return origin.path, replace(origin.options, **changes, name=name)
    if upload := uploads.find(reading.source):
        return uploads.path(reading.source), replace(options, name=upload.name)
    entry = workspace.entry(reading.source)
    source = entry.key if entry.key.startswith(PREFIX) else workspace.dataset(entry.key)
    return source, replace(options, name=f"{entry.title} (changed)")
