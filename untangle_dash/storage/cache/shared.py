"""What the caches on disk and in Redis do when those fail."""

import logging
import math
import time
from abc import abstractmethod
from collections.abc import Mapping, Sequence

from untangle_dash.storage.cache.base import Cache, MemoryCache

_SPARE_BYTES = 128 * 2**20
_REST_SECONDS = 10
_log = logging.getLogger(__name__)


class SharedCache(Cache):
    """A cache outside the process, which may fail.

    What it cannot take stays in memory, so that pages and jobs go on working. After a fault it is
    left alone for a while: otherwise each of a page's many look-ups would wait for it in turn.
    """

    _FAULTS: tuple[type[Exception], ...]

    def __init__(self) -> None:
        self._spare = MemoryCache(_SPARE_BYTES)
        self._reads_from = self._writes_from = -math.inf

    def read(self, names: Sequence[str]) -> dict[str, bytes]:
        found = self._spare.read(names)
        missing = [name for name in names if name not in found]
        if missing and time.monotonic() >= self._reads_from:
            try:
                found |= self._fetch(missing)
            except self._FAULTS as fault:
                _log.warning("Could not read from the cache; computing again: %s", _why(fault))
                self._reads_from = self._writes_from = time.monotonic() + _REST_SECONDS
        return found

    def write(self, contents: Mapping[str, bytes]) -> None:
        if time.monotonic() >= self._writes_from:
            try:
                self._store(contents)
                return self._spare.forget(contents)
            except self._FAULTS as fault:
                # A full disk can still be read.
                _log.warning(
                    "Could not write to the cache; keeping results in memory: %s", _why(fault)
                )
                self._writes_from = time.monotonic() + _REST_SECONDS
        return self._spare.write(contents)

    @abstractmethod
    def _fetch(self, names: Sequence[str]) -> dict[str, bytes]: ...

    @abstractmethod
    def _store(self, contents: Mapping[str, bytes]) -> None: ...


def _why(fault: Exception) -> str:
    """The repr of a Redis error leaves out its message."""
    return f"{type(fault).__name__}: {fault}"
