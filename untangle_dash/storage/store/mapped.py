"""Large matrices as memory-mapped .npy files, so that all workers share one copy.

The files are disposable: one that is absent or damaged is made again, and where none can be made
the matrix stays in the worker's own memory.
"""

import logging
import os
import zlib
from collections.abc import Callable
from functools import cache
from pathlib import Path

import numpy as np
from filelock import FileLock

from untangle_dash.core import scales
from untangle_dash.core.arrays import Floats
from untangle_dash.core.npy import Header
from untangle_dash.storage.stamps import Stamp, stamp

FEWEST_CELLS = 500_000
"""Below this a copy for each worker costs less than a file."""

_log = logging.getLogger(__name__)


def shared(
    path: Path, compute: Callable[[], Floats], stamps: dict[Path, Stamp] | None = None
) -> Floats:
    """Return the matrix that is mapped from `path`, after writing it there if need be.

    The file's stamp is added to `stamps`.
    """
    stamps = {} if stamps is None else stamps
    if (found := _mapped(path, stamps)) is not None:
        return found
    matrix = None
    try:
        path.parent.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        path.parent.mkdir(exist_ok=True)
        # Two workers that each wrote the file would each map their own.
        with FileLock(path.with_suffix(".lock")):
            if (found := _mapped(path, stamps)) is None:
                _write(matrix := compute(), path)
                found = _mapped(path, stamps)
    except OSError as fault:
        _log.warning("Could not share a matrix between workers: %r", fault)
    if found is not None:
        return found
    return compute() if matrix is None else matrix


def _mapped(path: Path, stamps: dict[Path, Stamp]) -> Floats | None:
    try:
        with path.open("rb") as file:
            stamped = stamp(file.fileno())  # Before the checksum, so that no write goes unseen.
            header = Header.read(file)
            start = file.tell()
            if header.dtype.kind != "f" or start + header.size > os.fstat(file.fileno()).st_size:
                return None
            # Copy-on-write, as numba would compile every kernel again for a read-only array.
            matrix = np.memmap(file, header.dtype, "c", start, header.shape, header.order)
            file.seek(start + header.size)
            whole = file.read() == _checksum(matrix)
    except Exception:  # NumPy's parser of headers raises many kinds, and all mean the same here.
        return None
    if not whole:
        return None
    stamps[path] = stamped
    return np.asarray(matrix)


def _write(matrix: Floats, path: Path) -> None:
    draft = path.with_suffix(".part")
    try:
        draft.unlink(missing_ok=True)
        with draft.open("wb") as file:
            np.save(file, matrix, allow_pickle=False)
            file.write(_checksum(matrix))
        if os.name != "nt":  # Windows could not remove it then, and cuts no mapped file short.
            draft.chmod(draft.stat().st_mode & 0o444)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def _checksum(matrix: Floats) -> bytes:
    start = zlib.crc32(f"{matrix.shape}{matrix.dtype.str}".encode(), _scales_version())
    return zlib.crc32(matrix.T.data, start).to_bytes(4)


@cache
def _scales_version() -> int:
    """Scaled values must not outlive a change to the code that scales."""
    return zlib.crc32(Path(scales.__file__).read_bytes())
