"""HDF5 files, read within the limits and never beyond the file itself. h5py is optional."""

import math
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from untangle_dash.core.errors import InputError
from untangle_dash.readers.columns.names import name_of
from untangle_dash.readers.formats import hdf5probe
from untangle_dash.readers.limits import Limits

SIGNATURE = b"\x89HDF\r\n\x1a\n"
PATIENCE = 30
"""The seconds that a look at a small file may take."""
_TEXT_BYTES = 64
"""About what a short text takes once it is read."""


def opened(path: Path, limits: Limits, cleanup: ExitStack) -> Any:
    """Return the h5py.File, once it is known to lead to no other file."""
    try:
        import h5py
    except ImportError:
        raise InputError(
            "The file is HDF5, as AnnData (.h5ad) and BIOM 2 are, and reading it needs h5py. "
            "Install that with: pip install h5py"
        ) from None
    _probe(path, limits)
    # From a file object, so that no message of the library holds a path.
    file = cleanup.enter_context(h5py.File(cleanup.enter_context(path.open("rb"))))

    def leads_outside(name: bytes, kind: int) -> bool:
        if kind != h5py.h5l.TYPE_HARD:
            # A soft link can leave the file only by way of an external one.
            return bool(kind != h5py.h5l.TYPE_SOFT)
        node = h5py.h5o.open(file.id, name)
        if not isinstance(node, h5py.h5d.DatasetID):
            return False
        storage = node.get_create_plist()
        return bool(storage.get_layout() == h5py.h5d.VIRTUAL or storage.get_external_count())

    # Listed first: an error within the visit would come out as a SystemError.
    links: list[tuple[bytes, int]] = []
    file.id.links.visit(lambda name, link: links.append((name, link.type)), info=True)
    for name, kind in links:
        if leads_outside(name, kind):
            raise InputError(
                f"'{name_of(name)}' refers to data in another file, and such links are never "
                "followed. Save a copy that holds all its data."
            )
    return file


def _probe(path: Path, limits: Limits) -> None:
    """One wrong byte can make the library loop for ever, and no thread could stop it."""
    most = str(limits.file_bytes // _TEXT_BYTES)
    command = [sys.executable, "-P", hdf5probe.__file__, str(path), most]
    seconds = PATIENCE + path.stat().st_size / 5e6
    try:
        subprocess.run(command, capture_output=True, timeout=seconds, check=True)
    except subprocess.SubprocessError as error:
        raise ValueError("damaged") from error


def is_group(node: Any) -> bool:
    return hasattr(node, "keys")


class Reader:
    """Reads datasets, as long as all that it has read stays within the limit on bytes."""

    def __init__(self, limits: Limits) -> None:
        self._limits, self._taken = limits, 0

    def array(self, dataset: Any, rows: int | None = None) -> NDArray[Any]:
        """Return a dataset, or its first `rows`. Text comes as str."""
        if is_group(dataset) or not dataset.shape:
            raise ValueError("not an array")
        length, *rest = dataset.shape
        length = length if rows is None else min(rows, length)
        is_text = dataset.dtype.kind in "OS"
        size = dataset.dtype.itemsize + _TEXT_BYTES * is_text
        self._taken += length * math.prod(rest) * size
        # A chunk is unpacked whole, however little of it is wanted.
        chunk = math.prod(dataset.chunks or [0]) * dataset.dtype.itemsize
        self._limits.check_bytes(max(self._taken, chunk), "Unpacked, the file")
        if not length:
            return np.empty((0, *rest))
        return np.asarray((dataset.asstr("utf-8", "replace") if is_text else dataset)[:length])

    def compressed(
        self, group: Any, shape: tuple[int, int], by_row: bool, rows: int | None = None
    ) -> Any:
        """Return a CSR or CSC matrix. Of the first kind, only `rows` need be read."""
        stored = None
        if by_row and rows is not None and rows < shape[0]:
            shape, starts = (rows, shape[1]), self.array(group["indptr"], rows + 1)
            stored = int(starts[-1])
        else:
            starts = self.array(group["indptr"])
        data, indices = (self.array(group[name], stored) for name in ("data", "indices"))
        data = data.astype(np.promote_types(data.dtype, np.float32), copy=False)
        try:
            # SciPy's compiled code trusts the indices.
            if (np.diff(starts.astype(np.int64)) < 0).any() or starts[-1] != len(data):
                raise ValueError("not in order")
            kind = sparse.csr_array if by_row else sparse.csc_array
            matrix = kind((data, indices, starts), shape)
            matrix.check_format()
        except ValueError:
            raise InputError(
                f"The indices of the sparse matrix '{group.name.lstrip('/')}' do not fit its "
                "shape. Save it again."
            ) from None
        return matrix
