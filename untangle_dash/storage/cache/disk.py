"""The cache in a folder. It may be deleted or damaged at any time, and then begins anew."""

import errno
import logging
import os
import sqlite3
import threading
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, TypeVar

import diskcache
from diskcache.core import DBNAME, MODE_BINARY, MODE_RAW

from untangle_dash.core.errors import InputError
from untangle_dash.storage.cache.shared import SharedCache

Result = TypeVar("Result")

_SETTINGS = {
    "timeout": 5,
    "size_limit": 2**30,
    # No write-ahead log and no mapping. SQLite maps both into memory, where a file that is cut
    # short kills the process; and a log's locks must not be held across a fork.
    "sqlite_journal_mode": "truncate",
    "sqlite_mmap_size": 0,
    # What a power cut damages is thrown away.
    "sqlite_synchronous": 0,
}
_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EROFS)
_log = logging.getLogger(__name__)


class DiskCache(SharedCache):
    """A bounded cache in a folder that only its owner can enter."""

    _FAULTS = (OSError, sqlite3.Error, diskcache.Timeout, ValueError, TypeError, KeyError)

    def __init__(self, folder: Path) -> None:
        super().__init__()
        self._folder, self._index = folder, folder / DBNAME
        self._lock = threading.Lock()
        self._open: tuple[int | None, diskcache.Cache] | None = None
        try:
            self._make_folder()
        except OSError as error:
            if error.errno not in _NO_ROOM:
                raise InputError(
                    f"Cannot keep a cache in {folder}: {error}. Name another folder with --store."
                ) from error

    def _fetch(self, names: Sequence[str]) -> dict[str, bytes]:
        return self._healing(
            lambda disk: {name: kept for name in names if (kept := disk.get(name)) is not None}
        )

    def _store(self, contents: Mapping[str, bytes]) -> None:
        def store(disk: diskcache.Cache) -> None:
            with disk.transact():
                for name, content in contents.items():
                    disk.set(name, content)

        self._healing(store)

    def _healing(self, use: Callable[[diskcache.Cache], Result]) -> Result:
        inode = self._inode()
        try:
            return use(self._disk())
        except self._FAULTS as fault:
            if not _is_damage(fault):
                raise
            with self._lock:
                # Another thread or worker may have begun anew already.
                if self._inode() == inode:
                    _log.warning("The cache is damaged; starting an empty one: %r", fault)
                    self._remove(f"{DBNAME}*")
                self._open = None
        return use(self._disk())

    def _disk(self) -> diskcache.Cache:
        """Open the cache again if its index is another file now, so that all workers share one."""
        with self._lock:
            if self._open is None or self._open[0] is None or self._open[0] != self._inode():
                self._make_folder()
                disk = diskcache.Cache(str(self._folder), disk=_BytesDisk, **_SETTINGS)
                if len(disk) == 0:
                    self._remove("??/??/*.val")  # With their index gone, nothing would evict them.
                self._open = self._inode(), disk
            return self._open[1]

    def _make_folder(self) -> None:
        self._folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        if hasattr(os, "getuid") and self._folder.stat().st_uid != os.getuid():
            raise PermissionError("it belongs to another user")
        self._folder.chmod(0o700)

    def _remove(self, pattern: str) -> None:
        for path in list(self._folder.glob(pattern)):
            path.unlink(missing_ok=True)

    def _inode(self) -> int | None:
        try:
            return self._index.stat().st_ino
        except FileNotFoundError:
            return None


def _is_damage(fault: Exception) -> bool:
    """A busy or a full disk is no reason to throw anything away."""
    if isinstance(fault, sqlite3.Error):
        code = getattr(fault, "sqlite_errorcode", sqlite3.SQLITE_CORRUPT) & 0xFF
        return code in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_ERROR)
    return not isinstance(fault, OSError | diskcache.Timeout)


class _BytesDisk(diskcache.Disk):
    """diskcache unpickles any row that is marked as a pickle, even with its JSONDisk."""

    def get(self, key: Any, raw: bool) -> Any:
        if not raw:
            raise ValueError("a pickled key")
        return super().get(key, raw)

    def fetch(self, mode: int, filename: str, value: Any, read: bool) -> Any:
        if mode not in (MODE_RAW, MODE_BINARY):
            raise ValueError("a value that is not plain bytes")
        return super().fetch(mode, filename, value, read)
