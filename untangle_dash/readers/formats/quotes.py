"""What lies between quotes in delimited text, found for 64 bytes at a time.

Each kind of byte becomes a row of bits. A byte is within quotes if an odd number come before it.
"""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from untangle_dash.core.arrays import Ints

Bits = NDArray[np.uint64]
"""Bit `i` of word `w` stands for byte 64 w + i."""


class Quotes:
    """The quotes of a text that begins at the start of a row."""

    def __init__(self, data: bytes, delimiter: str) -> None:
        self._codes = np.frombuffer(data, np.uint8)
        self._delimiter = delimiter
        self._quotes, self._line_ends = self._bits('"'), self._bits("\n")
        self._within = _odd_so_far(self._quotes)

    @property
    def is_closed(self) -> bool:
        return not self._within[-1] >> 63

    @cached_property
    def are_regular(self) -> bool:
        """Whether each quote begins a cell, ends one, or is doubled within one."""
        edges = self._quotes | self._line_ends | self._delimiters
        edges[-1] |= np.uint64(1 << len(self._codes) % 64)
        follows_edge = edges << 1 | np.append(np.uint64(1), edges[:-1] >> 63)
        precedes_edge = edges >> 1 | np.append(edges[1:] << 63, np.uint64(0))
        fitting = (self._within & follows_edge) | (~self._within & precedes_edge)
        return not (self._quotes & ~fitting).any()

    @property
    def folds(self) -> int:
        """How many line ends are within quotes."""
        return int(np.bitwise_count(self._line_ends & self._within).sum())

    @property
    def whole_rows(self) -> int:
        """How many bytes there are up to the last line end outside quotes."""
        ends = self._line_ends & ~self._within
        words = np.flatnonzero(ends)
        return 64 * int(words[-1]) + int(ends[words[-1]]).bit_length() if len(words) else 0

    def any_row_begins(self, sign: str) -> bool:
        """Return whether a row after the first begins with an ASCII sign."""
        starts = self._places(self._line_ends & ~self._within) + 1
        return bool((self._codes[starts[starts < len(self._codes)]] == ord(sign)).any())

    def lines(self) -> tuple[Ints, Ints, Ints]:
        """Return for each line where it ends, its delimiters, and if its end is within quotes."""
        ends = np.append(self._places(self._line_ends), len(self._codes))
        words, bits = ends >> 6, (ends & 63).astype(np.uint64)
        through = np.cumsum(np.bitwise_count(self._delimiters), dtype=np.int64)
        before = through[words] - np.bitwise_count(self._delimiters[words] >> bits)
        return ends, np.diff(before, prepend=0), (self._within[words] >> bits & 1).astype(np.int8)

    @cached_property
    def _delimiters(self) -> Bits:
        return self._bits(self._delimiter)

    def _bits(self, sign: str) -> Bits:
        """There is always room for one more byte."""
        words = np.zeros(len(self._codes) // 64 + 1, "<u8")
        packed = np.packbits(self._codes == ord(sign), bitorder="little")
        words.view(np.uint8)[: len(packed)] = packed
        return words

    @staticmethod
    def _places(bits: Bits) -> Ints:
        return np.flatnonzero(np.unpackbits(bits.view(np.uint8), bitorder="little").view(bool))


def _odd_so_far(bits: Bits) -> Bits:
    odd = bits.copy()
    for reach in (1, 2, 4, 8, 16, 32):
        odd ^= odd << reach
    odd[1:] ^= -np.bitwise_xor.accumulate(odd[:-1] >> 63)
    return odd
