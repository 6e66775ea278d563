"""Compile a function with numba, and keep the result only while the code behind it is the same.

numba's own cache watches a kernel's file alone, though kernels and constants from other files are
compiled into it. It also fails for good on a damaged entry, and at import with nowhere to write.
"""

import hashlib
import logging
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from numba import njit
from numba.core.caching import FunctionCache, IndexDataCacheFile

_log = logging.getLogger(__name__)


def kernel(**options: Any) -> Callable[[Callable[..., Any]], Any]:
    """As `njit(cache=True, nogil=True, **options)`."""

    def compiled(function: Callable[..., Any]) -> Any:
        dispatcher = njit(nogil=True, **options)(function)
        # With no folder to write to, each process compiles for itself.
        with suppress(RuntimeError, OSError):
            dispatcher._cache = _KernelCache(function)
        return dispatcher

    return compiled


def kernel_folder() -> Path:
    """Return a folder in which compiled kernels are kept. Raise OSError if there is none."""
    try:
        return Path(_KernelCache(kernel_folder).cache_path)
    except RuntimeError as error:
        raise OSError(error) from error


class _KernelCache(FunctionCache):
    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        stamp = _digest(Path(function.__code__.co_filename), function.__module__)
        self._cache_file = IndexDataCacheFile(self.cache_path, self._impl.filename_base, stamp)

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)
        except Exception as fault:  # Unpickling damaged bytes can raise anything.
            _log.warning("A compiled kernel is damaged; compiling it again: %r", fault)
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        try:
            super().save_overload(signature, compiled)
        except Exception as fault:  # A full disk, or a damaged index that could not be emptied.
            _log.warning("Could not keep a compiled kernel: %r", fault)


@cache
def _digest(path: Path, module: str) -> str:
    """Return a digest of a module and of all that it imports from its package, however far."""
    package, *below = module.split(".")
    root = path.parents[len(below) + (path.stem == "__init__")]
    found, left = {path}, [path]
    while left:
        new = set(_imported(left.pop(), root, package)) - found
        found |= new
        left += new
    return hashlib.sha256(b"".join(map(_source, sorted(found)))).hexdigest()


def _imported(path: Path, root: Path, package: str) -> Iterator[Path]:
    """Yield the files behind `from package.a import b`, the one form of import that is used."""
    statement = rf"^ *from ({package}[\w.]*) import (\([^)]*\)|.*)"
    for module, names in re.findall(statement, _source(path).decode(), re.MULTILINE):
        place = root.joinpath(*module.split("."))
        for each in (place, *(place / name for name in re.findall(r"\w+", names))):
            yield from filter(Path.is_file, (each.with_suffix(".py"), each / "__init__.py"))


@cache
def _source(path: Path) -> bytes:
    """Read once, as the code is loaded: later an upgrade may have replaced the file."""
    return path.read_bytes()
