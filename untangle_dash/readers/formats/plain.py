"""A kernel for the chunks of a large file that hold nothing but plain numbers and simple text.

It is about twice as fast as Arrow's general parser, and leaves to that any other chunk.
"""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np
import pyarrow as pa

from untangle_dash.core.arrays import Floats, Ints
from untangle_dash.core.kernels import kernel
from untangle_dash.readers.table import Parsed

_NEWLINE, _QUOTE, _MINUS, _PLUS, _ZERO, _E = b'\n"-+0e'
_MOST_DIGITS = 18
_MOST_EXPONENT = 250
_EXACT_POWERS = np.array([float(10**power) for power in range(23)])


def _powers_of_ten() -> Floats:
    """Each as the sum of two floats, which holds about 32 digits."""
    exact = [Fraction(10) ** power for power in range(-_MOST_EXPONENT, _MOST_EXPONENT + 1)]
    return np.array([(float(power), float(power - Fraction(float(power)))) for power in exact])


_POWERS = _powers_of_ten()


def parse_plain(
    data: bytes, rows: int, width: int, numeric: Sequence[int], delimiter: str, decimal: str
) -> Parsed | None:
    """Return the columns of `rows` whole lines, or None if any cell is out of the ordinary."""
    texts = np.setdiff1d(np.arange(width), numeric)
    places = np.empty(width, np.int64)
    places[list(numeric)], places[texts] = np.arange(len(numeric)), -1 - np.arange(len(texts))
    values, spans = np.empty((len(numeric), rows)), np.empty((len(texts), 2 * rows), np.int32)
    codes = np.frombuffer(data, np.uint8)
    if not data.endswith(b"\n") or not _parse(
        codes, ord(delimiter), ord(decimal), places, values, spans
    ):
        return None
    numbers, every_other = pa.array(values.ravel()), np.arange(0, 2 * rows, 2)

    def text(ends: Ints) -> pa.Array:
        buffers = pa.py_buffer(ends), pa.py_buffer(data)
        return pa.StringArray.from_buffers(len(ends) - 1, *buffers).take(every_other)

    columns = [
        numbers.slice(place * rows, rows) if place >= 0 else text(spans[-1 - place])
        for place in places.tolist()
    ]
    return Parsed(columns, list(numeric), values.T)


@kernel()
def count_line_ends(codes: Ints) -> int:
    count = 0
    for start in range(0, len(codes), 128):
        # Counted in single bytes, of which the processor adds many at once.
        piece, few = codes[start : start + 128], np.uint8(0)
        for at in range(len(piece)):
            few = np.uint8(few + np.uint8(piece[at] == _NEWLINE))
        count += int(few)
    return count


@kernel()
def _parse(
    codes: Ints, delimiter: int, decimal: int, places: Ints, values: Floats, spans: Ints
) -> bool:
    """The last byte is a line end, at which every scan stops. Positions are unsigned, which
    spares a test for negative indices on each byte."""
    at, one = np.uint64(0), np.uint64(1)
    for row in range(values.shape[1]):
        if at >= len(codes):
            return False
        for column in range(len(places)):
            place = places[column]
            if place >= 0:
                value, at = _number(codes, at, decimal)
                if np.isnan(value):
                    return False
                values[place, row] = value
            else:
                quoted = codes[at] == _QUOTE
                at += np.uint64(quoted)
                spans[-1 - place, 2 * row] = at
                while codes[at] not in (_QUOTE, _NEWLINE) and (quoted or codes[at] != delimiter):
                    at += one
                spans[-1 - place, 2 * row + 1] = at
                if quoted != (codes[at] == _QUOTE):
                    return False
                at += np.uint64(quoted)
            if codes[at] != (delimiter if column < len(places) - 1 else _NEWLINE):
                return False
            at += one
    return at == len(codes)


@kernel(forceinline=True)
def _number(codes: Ints, at: np.uint64, decimal: int) -> tuple[float, np.uint64]:
    """Return the number that begins at a position, or NaN, and the position after it."""
    one, negative = np.uint64(1), codes[at] == _MINUS
    first = start = at + np.uint64(negative)
    whole, at = _digits(codes, start, 0)
    count, exponent = np.int64(at - start), 0
    if codes[at] == decimal:
        start = at + one
        whole, at = _digits(codes, start, whole)
        exponent = -int(np.int64(at - start))
        count -= exponent
    if count == 0:
        return np.nan, at
    while count > _MOST_DIGITS:  # Leading zeros do no harm.
        if codes[first] != _ZERO and codes[first] != decimal:
            return np.nan, at
        count -= codes[first] == _ZERO
        first += one
    if codes[at] | 32 == _E:
        sign = -1 if codes[at + one] == _MINUS else 1
        start = at + one + np.uint64(codes[at + one] in (_MINUS, _PLUS))
        power, at = _digits(codes, start, 0)
        if at == start or at > start + np.uint64(3):
            return np.nan, at
        exponent += sign * power
    if whole < 2**53 and -len(_EXACT_POWERS) < exponent <= 0:
        value = whole / _EXACT_POWERS[-exponent]
    else:
        value = _scaled(whole, exponent)
    return -value if negative else value, at


@kernel(forceinline=True)
def _digits(codes: Ints, at: np.uint64, whole: int) -> tuple[int, np.uint64]:
    """Return `whole` with the digits at a position appended. It may overflow."""
    while np.uint8(codes[at] - _ZERO) <= 9:
        whole = 10 * whole + int(np.int64(codes[at]) - _ZERO)
        at += np.uint64(1)
    return whole, at


@kernel()
def _scaled(whole: int, exponent: int) -> float:
    """Return whole · 10**exponent, rounded once, by Dekker's exact product."""
    if abs(exponent) > _MOST_EXPONENT:
        return np.nan
    a, b = float(whole), _POWERS[exponent + _MOST_EXPONENT, 0]
    rests = a * _POWERS[exponent + _MOST_EXPONENT, 1] + (whole - np.int64(a)) * b
    a_high, b_high = _upper_half(a), _upper_half(b)
    a_low, b_low, product = a - a_high, b - b_high, a * b
    lost = ((a_high * b_high - product) + a_high * b_low + a_low * b_high) + a_low * b_low
    return product + (lost + rests)


@kernel(forceinline=True)
def _upper_half(value: float) -> float:
    spread = (2**27 + 1) * value
    return spread - (spread - value)
