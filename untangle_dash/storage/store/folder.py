"""The store's folder: its format version, its lock and its drafts."""

import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock
from pydantic import ByteSize

from untangle_dash.core.errors import InputError, NotStoredError
from untangle_dash.storage.store import documents, files

_PARTS = ("datasets", "uploads", "views", "trash", "partial")
_STALE_SECONDS = 3600
_LOCK_SECONDS = 60


class ReadOnlyError(InputError):
    """A write was asked of a read-only store."""


class Folder:
    """Nothing is written until there is something to store. Readers never wait for a lock."""

    def __init__(self, path: Path, read_only: bool, quota: int | None = None) -> None:
        self.path = path
        self.read_only = read_only
        self.quota = quota
        parts = (path / part for part in _PARTS)
        self.datasets, self.uploads, self.views, self.trash, self.partial = parts
        self._marker = path / "store.json"
        self.is_started()

    def is_started(self) -> bool:
        """Return whether this is a store yet. Raise InputError if it is of a newer format."""
        return self._format() is not None

    def _format(self) -> int | None:
        marker = documents.load(documents.Document, self._marker, "The store")
        return None if marker is None else marker.format

    def check_writable(self) -> None:
        if self.read_only:
            raise ReadOnlyError(
                "This server is read-only: nothing can be uploaded, saved, changed or deleted."
            )

    @contextmanager
    def writing(self, tidying: bool = False) -> Iterator[None]:
        """Every write happens in here. Any but `tidying` raises the store to today's format."""
        self.check_writable()
        # Asked each time, as a later version may have upgraded the folder since we started.
        found = self._format()
        with files.explaining_faults():
            for part in _PARTS:
                (self.path / part).mkdir(mode=0o700, parents=True, exist_ok=True)
            if found is None or (found < documents.FORMAT and not tidying):
                self.put(documents.Document(), self._marker)
            yield

    @contextmanager
    def locked(self, tidying: bool = False) -> Iterator[None]:
        """Write alone among all threads and processes. A killed holder loses the lock."""
        with self.writing(tidying), FileLock(self.path / "store.lock", timeout=_LOCK_SECONDS):
            yield

    def put(self, document: documents.Document, path: Path) -> None:
        with files.drafting(self.partial) as draft:
            documents.dump(document, draft)
            files.publish(draft, path)

    def discard(self, path: Path) -> None:
        """Remove a file or folder in one step, so that no kill leaves half of it."""
        with files.drafting(self.partial) as draft, suppress(FileNotFoundError):
            path.replace(draft)
            files.sync(path.parent)

    def check_room(self, size: int) -> None:
        """Raise unless so many more bytes are within the quota. The trash counts; the cache not."""
        if self.quota is None:
            return
        used = sum(map(size_of, (self.datasets, self.uploads, self.views)))
        if used + size > self.quota:
            raise NotStoredError(
                f"The store has used {_bytes(used)} of its quota of {_bytes(self.quota)}, and "
                f"this needs {_bytes(size)}. Nothing was changed. Delete a dataset and empty the "
                "trash, or ask whoever runs the server to raise UNTANGLE_QUOTA."
            )

    def sweep(self) -> None:
        """Remove the drafts of writers that were killed, and the uploads that were broken off."""
        for draft in files.own(self.partial):
            with suppress(FileNotFoundError):
                if time.time() - files.last_change(draft) > _STALE_SECONDS:
                    files.remove(draft)


def size_of(folder: Path) -> int:
    size = 0
    for path in folder.rglob("*"):
        with suppress(FileNotFoundError):
            size += path.stat().st_size * path.is_file()
    return size


def _bytes(size: int) -> str:
    return ByteSize(size).human_readable(decimal=True, separator=" ")
