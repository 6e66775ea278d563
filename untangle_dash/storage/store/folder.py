"""The store's folder: its format version, its lock and its drafts."""

import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock

from untangle_dash.core.errors import InputError
from untangle_dash.storage.store import documents, files

_PARTS = ("datasets", "uploads", "views", "partial")
_STALE_SECONDS = 3600
_LOCK_SECONDS = 60


class ReadOnlyError(InputError):
    """A write was asked of a read-only store."""


class Folder:
    """Nothing is written until there is something to store. Readers never wait for a lock."""

    def __init__(self, path: Path, read_only: bool) -> None:
        self.path = path
        self.read_only = read_only
        self.datasets, self.uploads, self.views, self.partial = (path / part for part in _PARTS)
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

    def sweep(self) -> None:
        """Remove the drafts of writers that were killed, and the uploads that were broken off."""
        for draft in files.own(self.partial):
            with suppress(FileNotFoundError):
                if time.time() - files.last_change(draft) > _STALE_SECONDS:
                    files.remove(draft)
