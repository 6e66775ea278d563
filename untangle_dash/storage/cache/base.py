"""Keys as names and arrays as bytes, and the plainest place to keep them."""

import hashlib
import io
import logging
import math
import threading
import zlib
from abc import ABC, abstractmethod
from collections import OrderedDict
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from untangle_dash.core.npy import read_array

Array = NDArray[Any]

_SEAL_BYTES = 4
_log = logging.getLogger(__name__)


class Cache(ABC):
    def array(self, key: Hashable, compute: Callable[[], Array]) -> Array:
        """Return the array kept under `key`, a tuple of plain values, or compute and keep it."""
        return self.arrays([key], lambda _: [compute()])[0]

    def arrays(
        self, keys: Sequence[Hashable], compute: Callable[[list[int]], Sequence[Array] | Array]
    ) -> list[Array]:
        """Like `array` for many keys; `compute` gets the positions of those that are missing."""
        names = [_digest(key) for key in keys]
        found = self._find(names)
        if missing := [i for i, name in enumerate(names) if name not in found]:
            made = {names[i]: array for i, array in zip(missing, compute(missing), strict=True)}
            self._keep(made)
            found |= made
        return [found[name] for name in names]

    def find(self, key: Hashable) -> Array | None:
        name = _digest(key)
        return self._find([name]).get(name)

    def keep(self, key: Hashable, array: Array) -> None:
        self._keep({_digest(key): array})

    def _find(self, names: Sequence[str]) -> dict[str, Array]:
        found = {}
        for name, content in self.read(names).items():
            try:
                found[name] = _unpacked(name, content)
            except (ValueError, TypeError, EOFError) as fault:
                _log.warning("An entry of the cache is damaged; computing again: %r", fault)
        return found

    def _keep(self, arrays: Mapping[str, Array]) -> None:
        self.write({name: _packed(name, array) for name, array in arrays.items()})

    @abstractmethod
    def read(self, names: Sequence[str]) -> dict[str, bytes]:
        """Return the contents of those names that are there."""

    @abstractmethod
    def write(self, contents: Mapping[str, bytes]) -> None: ...


class MemoryCache(Cache):
    """In this process alone. Beyond `most_bytes`, what was written first goes first."""

    def __init__(self, most_bytes: float = math.inf) -> None:
        self._contents: OrderedDict[str, bytes] = OrderedDict()
        self._room = most_bytes
        self._lock = threading.RLock()

    def read(self, names: Sequence[str]) -> dict[str, bytes]:
        with self._lock:
            return {name: self._contents[name] for name in names if name in self._contents}

    def write(self, contents: Mapping[str, bytes]) -> None:
        with self._lock:
            self.forget(contents)
            self._contents.update(contents)
            self._room -= sum(map(len, contents.values()))
            while self._room < 0:
                self._room += len(self._contents.popitem(last=False)[1])

    def forget(self, names: Iterable[str]) -> None:
        with self._lock:
            self._room += sum(len(self._contents.pop(name, b"")) for name in names)


def _packed(name: str, array: Array) -> bytes:
    file = io.BytesIO()
    np.save(file, array, allow_pickle=False)
    file.write(_seal(name, file.getvalue()))
    return file.getvalue()


def _unpacked(name: str, content: bytes) -> Array:
    if content[-_SEAL_BYTES:] != _seal(name, memoryview(content)[:-_SEAL_BYTES]):
        raise ValueError("its checksum is wrong")
    return read_array(io.BytesIO(content))


def _seal(name: str, content: bytes | memoryview) -> bytes:
    """Damage to an array's numbers would otherwise pass for a result."""
    return zlib.crc32(content, zlib.crc32(name.encode())).to_bytes(_SEAL_BYTES)


def _digest(key: Hashable) -> str:
    return hashlib.sha256(f"{CODE_VERSION}{key!r}".encode()).hexdigest()


def _code_version() -> str:
    """A digest of the code that computes, so that no result outlives a change to it."""
    package = Path(__file__).parents[2]
    digest = hashlib.sha256()
    for layer in ("core", "trimap", "radial", "analysis", "storage", "state", "actions"):
        for path in sorted((package / layer).rglob("*.py")):
            digest.update(path.read_bytes())
    return digest.hexdigest()


# Taken as the code is loaded: by the first look-up, an upgrade may have replaced the files.
CODE_VERSION = _code_version()
