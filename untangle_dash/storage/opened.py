"""The server's own files: how they were read, and a copy of each reading in the cache.

A large one's values are mapped from that copy, so that all workers share them. If a file has
changed after a restart, tabs go on with the copy of what they were showing.
"""

import logging
import os
import time
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from untangle_dash.core.dataset import Dataset
from untangle_dash.core.errors import InputError
from untangle_dash.core.model import digest_of
from untangle_dash.readers import ReadOptions, read
from untangle_dash.readers.demos import PREFIX
from untangle_dash.storage.store import documents, files, mapped
from untangle_dash.storage.store.datasets import open_dataset, record_of, share
from untangle_dash.storage.store.documents import TRASH_DAYS, Record
from untangle_dash.storage.store.folder import size_of
from untangle_dash.storage.store.shelves import RECORD
from untangle_dash.storage.store.tables import content_key, write_tables

_MOST_BYTES = 2 << 30
"""For the copies of earlier readings together."""
_STALE_SECONDS = 3600
_MATRICES = "matrices"
_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Origin:
    path: Path
    options: ReadOptions

    @classmethod
    def of(cls, source: str, options: ReadOptions) -> "Origin | None":
        return (
            None
            if source.startswith(PREFIX)
            else cls(Path(source).expanduser().absolute(), options)
        )

    @property
    def id(self) -> str:
        """The same after a restart, and no clue to the path."""
        return digest_of(ascii((str(self.path), self.options.sheet)))


class Copies:
    """Like all of the cache, they are disposable, and a failure to write one is only logged."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder

    def keep(self, key: str, data: Dataset, origin: Origin) -> Dataset:
        """Return the dataset, with its values mapped if they are many."""
        self._write(key, data, origin)
        if data.raw.size >= mapped.FEWEST_CELLS and self.record(key):
            share(data, self._folder / key / _MATRICES)
            with suppress(InputError):
                return self._like(key, data)
        return data

    def renewed(self, key: str, stale: Dataset, origin: Origin) -> Dataset:
        """Return a dataset whose mapped files have changed, from its copy or else from its file."""
        with suppress(InputError):
            return self._like(key, stale)
        data = read(str(origin.path), origin.options)
        if content_key(data) != key:
            raise InputError(
                f"The cache has lost {stale.name}, and its file has changed. Restart the server."
            )
        files.remove(self._folder / key)
        return self.keep(key, data, origin)

    def _like(self, key: str, data: Dataset) -> Dataset:
        # Not the copy's own record: the same items, read in another way, have other warnings.
        return self.dataset(key, record_of(data, None, None)).sharing(media=data.media)

    def _write(self, key: str, data: Dataset, origin: Origin) -> None:
        try:
            if not self.record(key):
                self._folder.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
                self._folder.mkdir(exist_ok=True)
                files.remove(self._folder / key)
                with files.drafting(self._folder) as draft:
                    draft.mkdir()
                    write_tables(data, draft)
                    documents.dump(
                        record_of(data, None, None).but(origin=origin.id), draft / RECORD
                    )
                    draft.replace(self._folder / key)
        except OSError as fault:
            _log.warning("Could not keep a copy of a source for its open tabs: %r", fault)
        self.touch(key)

    def touch(self, key: str) -> None:
        with suppress(OSError):
            os.utime(self._folder / key)

    def record(self, key: str) -> Record | None:
        with suppress(InputError):
            return (
                documents.load(Record, self._folder / key / RECORD, "")
                if files.is_id(key)
                else None
            )
        return None

    def dataset(self, key: str, record: Record) -> Dataset:
        return open_dataset(self._folder / key, record, self._folder / key / _MATRICES)

    def sweep(self, current: Collection[str]) -> None:
        """Remove the copies that were used longest ago."""
        size = 0
        with suppress(OSError):
            earlier = [path for path in files.own(self._folder) if path.name not in current]
            for path in sorted(earlier, key=files.last_change, reverse=True):
                size += size_of(path)
                idle = time.time() - files.last_change(path)
                patience = TRASH_DAYS * 24 * 3600 if self.record(path.name) else _STALE_SECONDS
                if idle > patience or (size > _MOST_BYTES and idle > _STALE_SECONDS):
                    files.remove(path)
