"""Read .npy headers in a way that is safe on threads.

NumPy parses a header with `ast`, and in some releases of Python 3.11 two threads that do so at once
can fail with a SystemError.
"""

import math
import re
import threading
from dataclasses import dataclass
from typing import IO, Any, Literal, Self

import numpy as np
from numpy.lib import format as npy
from numpy.typing import NDArray

NUMPY_PARSER = threading.Lock()
"""Hold this around any call that leaves a header to NumPy."""

_LONGEST_HEADER = 10_000
_USUAL = re.compile(
    r"\{'descr': '([<>|][a-zA-Z]\d*(?:\[\w+\])?)', 'fortran_order': (True|False), "
    r"'shape': \(([\d, ]*)\), \}\s*"
)


@dataclass(frozen=True)
class Header:
    """What an .npy holds, which can be checked before any memory is asked for."""

    shape: tuple[int, ...]
    by_column: bool
    dtype: np.dtype[Any]

    @classmethod
    def read(cls, file: IO[bytes]) -> Self:
        """Return the header, or raise ValueError. The file is left at the first value."""
        old = npy.read_magic(file) == (1, 0)
        start = file.tell()
        length = int.from_bytes(file.read(2 if old else 4), "little")
        text = file.read(min(length, _LONGEST_HEADER)).decode("latin-1")
        if len(text) == length and (usual := _USUAL.fullmatch(text)):
            shape = tuple(map(int, re.findall(r"\d+", usual[3])))
            try:
                return cls(shape, usual[2] == "True", np.dtype(usual[1]))
            except TypeError as error:
                raise ValueError(f"the type {usual[1]} is not known") from error
        file.seek(start)
        with NUMPY_PARSER:
            return cls(*(npy.read_array_header_1_0 if old else npy.read_array_header_2_0)(file))

    @property
    def size(self) -> int:
        """The bytes of the values."""
        return math.prod(self.shape) * self.dtype.itemsize

    @property
    def order(self) -> Literal["C", "F"]:
        return "F" if self.by_column else "C"


def read_array(file: IO[bytes]) -> NDArray[Any]:
    """Return the array in an .npy, or raise ValueError. Nothing is unpickled."""
    header = Header.read(file)
    if header.dtype.hasobject:
        raise ValueError("it holds objects")
    content = bytearray(file.read(header.size))
    if len(content) < header.size:
        raise ValueError("it is cut short")
    return np.ndarray(header.shape, header.dtype, content, order=header.order)
