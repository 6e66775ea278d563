"""Arrays kept on disk by a key. Only a cache: any fault in it means computing again."""

import hashlib
import io
import logging
import os
import sqlite3
from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Sequence
from functools import cache
from pathlib import Path
from typing import Any

import diskcache
import numpy as np
from diskcache.core import MODE_PICKLE
from numpy.typing import NDArray

from untangle_dash.core.errors import InputError

Array = NDArray[Any]

_SIZE_LIMIT = 2**30
_FAULTS = (OSError, sqlite3.Error, diskcache.Timeout, ValueError, EOFError, TypeError)
_log = logging.getLogger(__name__)


class Cache(ABC):
    def array(self, key: Hashable, compute: Callable[[], Array]) -> Array:
        """Return the array kept under `key`, a tuple of plain values, or compute and keep it."""
        found = self.find(key)
        if found is None:
            found = compute()
            self.keep(key, found)
        return found

    def arrays(
        self, keys: Sequence[Hashable], compute: Callable[[list[int]], Sequence[Array] | Array]
    ) -> list[Array]:
        """Like `array` for many keys; `compute` gets the positions of those that are missing."""
        found = {i: array for i, key in enumerate(keys) if (array := self.find(key)) is not None}
        if missing := [i for i in range(len(keys)) if i not in found]:
            for i, array in zip(missing, compute(missing), strict=True):
                self.keep(keys[i], array)
                found[i] = array
        return [found[i] for i in range(len(keys))]

    def find(self, key: Hashable) -> Array | None:
        try:
            content = self._read(_digest(key))
            return None if content is None else np.load(io.BytesIO(content), allow_pickle=False)
        except _FAULTS as fault:
            _log.warning("Could not read from the cache; computing again: %r", fault)
            return None

    def keep(self, key: Hashable, array: Array) -> None:
        content = io.BytesIO()
        np.save(content, array, allow_pickle=False)
        try:
            self._write(_digest(key), content.getvalue())
        except _FAULTS as fault:
            _log.warning("Could not write to the cache: %r", fault)

    @abstractmethod
    def _read(self, name: str) -> bytes | None: ...

    @abstractmethod
    def _write(self, name: str, content: bytes) -> None: ...


class MemoryCache(Cache):
    """For the length of one call of the Python interface."""

    def __init__(self) -> None:
        self._contents: dict[str, bytes] = {}

    def _read(self, name: str) -> bytes | None:
        return self._contents.get(name)

    def _write(self, name: str, content: bytes) -> None:
        self._contents[name] = content


class DiskCache(Cache):
    """A bounded cache in a folder that only its owner can enter."""

    def __init__(self, folder: Path) -> None:
        try:
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            if hasattr(os, "getuid") and folder.stat().st_uid != os.getuid():
                raise PermissionError("it belongs to another user")
            folder.chmod(0o700)
        except OSError as error:
            raise InputError(
                f"Cannot keep a cache in {folder}: {error}. Name another folder with --store."
            ) from error
        try:
            self._disk = _open(folder)
        except sqlite3.DatabaseError as fault:
            _log.warning("The cache is damaged; starting an empty one: %r", fault)
            for part in folder.glob("cache.db*"):
                part.unlink(missing_ok=True)
            self._disk = _open(folder)

    def _read(self, name: str) -> bytes | None:
        return self._disk.get(name)

    def _write(self, name: str, content: bytes) -> None:
        self._disk.set(name, content)


class _NoPickleDisk(diskcache.Disk):
    """diskcache unpickles any row that is marked as a pickle, even with its JSONDisk."""

    def get(self, key: Any, raw: bool) -> Any:
        if not raw:
            raise ValueError("a pickled key")
        return super().get(key, raw)

    def fetch(self, mode: int, filename: str, value: Any, read: bool) -> Any:
        if mode == MODE_PICKLE:
            raise ValueError("a pickled value")
        return super().fetch(mode, filename, value, read)


def _open(folder: Path) -> diskcache.Cache:
    return diskcache.Cache(str(folder), timeout=5, disk=_NoPickleDisk, size_limit=_SIZE_LIMIT)


def _digest(key: Hashable) -> str:
    return hashlib.sha256(f"{_code_version()}{key!r}".encode()).hexdigest()


@cache
def _code_version() -> str:
    """A digest of the code that computes, so that no result outlives a change to it."""
    package = Path(__file__).parents[1]
    digest = hashlib.sha256()
    for layer in ("core", "trimap", "radial", "workspace"):
        for path in sorted((package / layer).rglob("*.py")):
            digest.update(path.read_bytes())
    return digest.hexdigest()
