"""What lies between quotes in delimited text, found for 64 bytes at a time.

Each kind of byte becomes a row of bits. A byte is within quotes if an odd number come before it.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from untangle_dash.core.arrays import Ints

Bits = NDArray[np.uint64]
"""Bit `i` of word `w` stands for byte 64 w + i."""


@dataclass(frozen=True, eq=False)
class Quotes:
    """The quotes of a text that begins at the start of a row."""

    length: int
    are_regular: bool
    """Whether each quote begins a cell, ends one, or is doubled within one."""
    _within: Bits
    _line_ends: Bits
    _delimiters: Bits

    @classmethod
    def of(cls, data: bytes, delimiter: str) -> Self:
        quotes, line_ends, delimiters = (_bits(data, sign) for sign in ('"', "\n", delimiter))
        within, edges = _odd_so_far(quotes), quotes | line_ends | delimiters
        edges[-1] |= np.uint64(1 << len(data) % 64)
        follows_edge = edges << 1 | np.append(np.uint64(1), edges[:-1] >> 63)
        precedes_edge = edges >> 1 | np.append(edges[1:] << 63, np.uint64(0))
        fitting = (within & follows_edge) | (~within & precedes_edge)
        return cls(len(data), not (quotes & ~fitting).any(), within, line_ends, delimiters)

    def of_whole_rows(self) -> Self:
        """Return the quotes of the text up to its last line end outside quotes."""
        ends = self._line_ends & ~self._within
        words = np.flatnonzero(ends)
        length = 64 * int(words[-1]) + int(ends[words[-1]]).bit_length() if len(words) else 0

        def cut(bits: Bits) -> Bits:
            last = bits[length // 64] & np.uint64((1 << length % 64) - 1)
            return np.append(bits[: length // 64], last)

        kept = map(cut, (self._within, self._line_ends, self._delimiters))
        return type(self)(length, self.are_regular, *kept)

    @property
    def is_closed(self) -> bool:
        return not self._within[-1] >> 63

    @property
    def folds(self) -> int:
        """How many line ends are within quotes."""
        return int(np.bitwise_count(self._line_ends & self._within).sum())

    @property
    def row_starts(self) -> Ints:
        """Where each row after the first begins."""
        starts = _places(self._line_ends & ~self._within) + 1
        return starts[starts < self.length]

    def lines(self) -> tuple[Ints, Ints, Ints]:
        """Return for each line where it ends, its delimiters, and if its end is within quotes."""
        ends = np.append(_places(self._line_ends), self.length)
        words, bits = ends >> 6, (ends & 63).astype(np.uint64)
        through = np.cumsum(np.bitwise_count(self._delimiters), dtype=np.int64)
        before = through[words] - np.bitwise_count(self._delimiters[words] >> bits)
        return ends, np.diff(before, prepend=0), (self._within[words] >> bits & 1).astype(np.int8)


def _bits(data: bytes, sign: str) -> Bits:
    """There is always room for one more byte."""
    words = np.zeros(len(data) // 64 + 1, "<u8")
    packed = np.packbits(np.frombuffer(data, np.uint8) == ord(sign), bitorder="little")
    words.view(np.uint8)[: len(packed)] = packed
    return words


def _places(bits: Bits) -> Ints:
    eights = bits.view(np.uint8)
    held = np.flatnonzero(eights != 0)
    found = np.flatnonzero(np.unpackbits(eights[held], bitorder="little").view(bool))
    return 8 * held[found >> 3] + (found & 7)


def _odd_so_far(bits: Bits) -> Bits:
    odd = bits.copy()
    for reach in (1, 2, 4, 8, 16, 32):
        odd ^= odd << reach
    odd[1:] ^= -np.bitwise_xor.accumulate(odd[:-1] >> 63)
    return odd
