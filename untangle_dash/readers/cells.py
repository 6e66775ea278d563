"""Cells as numbers and as text. Numbers come out as Python's float() would give them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from untangle_dash.core.arrays import Floats, Mask
from untangle_dash.core.text import to_pandas
from untangle_dash.core.threads import parallel_map

FAULT = (
    r"#[^ #]+[!?]|#n[/.]?[a-z]\.?|#+|\?+|[-–—.*]+|n[./]?a\.?|n\.?d\.?|-?nan|null|none|missing"
    r"|err(?:or|:\d+)?|<na>|\\N|[<>] ?(?:[\d.,]+ ?%?|lo[dq])"
)
"""What tools and people write where a number is missing, in any case."""

_PLAIN = r"[+-]?(?:(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|inf|infinity)"
_SPACES = " '’\u00a0\u202f\u2009"
_UNITS = "%％$€£¥*"
"""Signs that may stand beside a number. The star marks a footnote, or Weka's predicted class."""
_THOUSANDS = {".": f"[,{_SPACES}]", ",": f"[.{_SPACES}]"}
_ANY_NUMBER = re.compile(
    rf"(?:[$€£¥]\s*|\*)?"
    rf"[+\-−]?(?:(?:\d{{1,3}}(?:[.,{_SPACES}]\d{{3}})+|\d+)(?:[.,．]\d*)?|[.,]\d+|inf(?:inity)?)"
    rf"(?:e[+-]?\d+)?\s?[{_UNITS}]?",
    re.IGNORECASE,
)
_TEXT_TYPES = (pa.string().id, pa.large_string().id)
_PLAIN_TYPES = (pa.float64().id, pa.float32().id, pa.int64().id, *_TEXT_TYPES)
_ANY_FAULT = re.compile(FAULT, re.IGNORECASE)


def is_number(cell: str) -> bool:
    """Return whether a trimmed cell is a number under either decimal mark."""
    return _ANY_NUMBER.fullmatch(cell) is not None


def is_word(cell: str) -> bool:
    """Return whether a trimmed cell is text: not blank, a number or a stand-in for one."""
    return bool(cell) and not is_number(cell) and not _ANY_FAULT.fullmatch(cell)


def is_text(column: pa.Array) -> bool:
    return column.type.id in _TEXT_TYPES


def is_numeric(column: pa.Array) -> bool:
    kind = column.type
    return bool(pa.types.is_floating(kind) or pa.types.is_integer(kind) or kind == pa.bool_())


def text(column: pa.Array) -> pa.Array:
    """Return the cells as trimmed text; a missing one is empty."""
    return pc.utf8_trim_whitespace(column.cast(pa.string()).fill_null(""))


def exact_text(column: pa.Array) -> pa.Array:
    """Return the cells as text from which the same numbers can be read."""
    wide = column.cast(pa.float64()) if pa.types.is_floating(column.type) else column
    return wide.cast(pa.string())


def matches(cells: pa.Array, pattern: str) -> Mask:
    """Return which text cells match `pattern` whole, in any case."""
    found = pc.match_substring_regex(cells, f"^(?:{pattern})$", ignore_case=True)
    return np.asarray(found.to_numpy(zero_copy_only=False), bool)


@dataclass(frozen=True)
class Numbers:
    """Rows by columns."""

    values: Floats
    """NaN where a cell is blank or no number."""
    blank: Mask

    @property
    def faulty(self) -> Mask:
        return np.isnan(self.values) & ~self.blank


def numbers(columns: Sequence[pa.Array], decimal: str) -> Numbers:
    """Return the numbers in columns of equal length. 45% is 45, and TRUE is 1."""
    # Like columns go through Arrow as one array, as there may be thousands of short ones. Those
    # that start with a word go apart, or they would send all others down the slow path.
    kinds: dict[tuple[object, bool], list[int]] = {}
    for position, column in enumerate(columns):
        wordy = is_text(column) and len(column) > 0 and is_word(column[0].as_py() or "")
        kind = column.type.id if column.type.id in _PLAIN_TYPES else column.type  # slow to hash
        kinds.setdefault((kind, wordy), []).append(position)
    values, blank = [], []
    for positions in kinds.values():
        cells = pa.concat_arrays([columns[position] for position in positions])
        if is_numeric(cells):
            parsed, empty = cells.cast(pa.float64(), safe=False), cells.is_null()
        else:
            cells = text(cells)
            parsed, empty = _parse(cells, decimal), pc.equal(cells, "")
        shape = (len(positions), len(columns[0]))
        values.append(parsed.to_numpy(zero_copy_only=False).reshape(shape))
        blank.append(empty.to_numpy(zero_copy_only=False).reshape(shape))
    if len(kinds) == 1:
        return Numbers(values[0].T, blank[0].T)
    order = np.argsort(np.concatenate(list(kinds.values())))
    return Numbers(np.vstack(values)[order].T, np.vstack(blank)[order].T)


def _parse(cells: pa.Array, decimal: str) -> pa.Array:
    if decimal == ".":
        try:
            return pc.if_else(pc.equal(cells, ""), None, cells).cast(pa.float64())
        except pa.ArrowInvalid:
            pass
    cells = _bare(cells)
    if not pc.all(pc.string_is_ascii(cells)).as_py():
        for sign, plain in zip("−．０１２３４５６７８９", "-.0123456789", strict=True):
            cells = pc.replace_substring(cells, sign, plain)
    grouped = matches(cells, _grouped(decimal) + rf"(?:[{decimal}]\d*)?")
    if grouped.any():
        bare = pc.replace_substring_regex(cells.filter(grouped), _THOUSANDS[decimal], "")
        cells = pc.replace_with_mask(cells, grouped, bare)
    # What is not a thousands mark is a decimal mark, also in a column pasted in from elsewhere.
    cells = pc.replace_substring(cells, ",", ".")
    valid = matches(cells, _PLAIN)
    values = pc.if_else(valid, cells, None).cast(pa.float64())
    if valid.all():
        return values
    truth = pc.index_in(pc.ascii_lower(cells), pa.array(["false", "true"]))
    return pc.coalesce(values, truth.cast(pa.float64()))


def _bare(cells: pa.Array) -> pa.Array:
    return pc.utf8_trim(cells, f"{_UNITS} \u00a0\u202f")


def _grouped(decimal: str) -> str:
    return rf"[+-]?[1-9]\d{{0,2}}(?:{_THOUSANDS[decimal]}\d{{3}})+"


def decimal_mark(columns: Sequence[pa.Array], usual: str) -> tuple[str, str | None]:
    """Return the decimal mark, and a cell such as 1,234 if only such cells could tell."""
    cells = _bare(text(pa.concat_arrays([c.cast(pa.string()) for c in columns])))
    fractions = pc.any(pc.starts_with(cells, "0.")).as_py()
    if fractions and not pc.any(pc.match_substring(cells, ",")).as_py():
        return ".", None
    either = matches(cells, r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
    points, commas = (int((matches(cells, _proof(mark)) & ~either).sum()) for mark in ".,")
    if points != commas or not either.any():
        return ("," if commas > points else "."), None
    example = cells[int(either.argmax())].as_py()
    mark, other = (",", ".") if "," in example else (".", ",")
    # What writes three decimals writes them always, so 659 beside 2.565 marks thousands.
    marked = either.reshape(len(columns), -1)
    small = matches(cells, r"\d{1,3}").reshape(marked.shape)[marked.any(axis=1)]
    mixed = small.sum() >= 0.1 * marked.sum()
    if mark == "." and usual == "." and not (mixed and marked.sum() >= 8):
        return ".", None
    return (other if mixed else "." if mark == "." else usual), example


def _proof(decimal: str) -> str:
    """Return the pattern of the numbers that show `decimal` to be the decimal mark."""
    other = "," if decimal == "." else r"\."
    fraction = rf"(?:[+-]?\d*|{_grouped(decimal)})[{decimal}]\d+(?:e[+-]?\d+)?"
    return rf"(?:{fraction}|[+-]?[1-9]\d{{0,2}}(?:{other}\d{{3}})+)"


def typed(column: pa.ChunkedArray, decimal: str) -> pd.Series:
    """Return a metadata column: numbers if it holds nothing else, otherwise text as typed."""
    if not is_text(column):
        return column.to_pandas()
    if (counts := _as_counts(column)) is not None:
        return counts.to_pandas()
    cells = pa.chunked_array(parallel_map(text, column.chunks), pa.string())
    if _holds_numbers(cells.slice(0, 100), decimal) and _holds_numbers(cells, decimal):
        values = numbers([cells.combine_chunks()], decimal).values[:, 0]
        whole = bool(np.all((np.abs(values) < 2**53) & (values == np.rint(values))))
        if not np.isnan(values).all():
            return pd.Series(values.astype(np.int64) if whole else values)
    whole = joined(cells)
    filled = pc.not_equal(whole, "").buffers()[1]
    return to_pandas(pa.LargeStringArray.from_buffers(len(whole), *whole.buffers()[1:], filled))


def joined(cells: pa.Array | pa.ChunkedArray) -> pa.Array:
    """Return text in one piece, or Arrow would join it anew each time that rows are taken."""
    wide = cells.cast(pa.large_string())
    return wide.combine_chunks() if isinstance(wide, pa.ChunkedArray) else wide


def is_digits(column: pa.ChunkedArray) -> bool:
    """Return whether every text cell is digits alone."""
    parts = column[:1], column
    return all(pc.all(pc.ascii_is_decimal(part), skip_nulls=False).as_py() for part in parts)


def _as_counts(column: pa.ChunkedArray) -> pa.ChunkedArray | None:
    """Return the cells as integers, if each is written just as an integer would be."""
    if not is_digits(column):
        return None
    lengths = pc.binary_length(column)
    padded = pc.and_(pc.starts_with(column, "0"), pc.greater(lengths, 1))
    is_plain = pc.max(lengths).as_py() < 16 and not pc.any(padded).as_py()
    return column.cast(pa.int64()) if is_plain else None


def _holds_numbers(cells: pa.ChunkedArray, decimal: str) -> bool:
    flat = cells.combine_chunks()
    # As numbers, 007 and a 20-digit code would no longer be what was typed.
    if matches(flat, r"0\d+|\d{16,}|true|false").any():
        return False
    return bool(matches(flat.filter(numbers([flat], decimal).faulty[:, 0]), FAULT).all())
