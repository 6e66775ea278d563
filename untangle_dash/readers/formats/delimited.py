"""Delimited text. Arrow parses the regular chunks; a chunk with an odd row goes row by row."""

import math
from collections import deque
from collections.abc import Collection, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from functools import cached_property
from importlib import import_module
from itertools import islice
from pathlib import Path
from types import ModuleType

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from untangle_dash.core.threads import cores
from untangle_dash.readers import cells
from untangle_dash.readers.formats import dialect, lying
from untangle_dash.readers.formats.dialect import Chunk
from untangle_dash.readers.formats.encoding import LONGEST_ROW, open_as_utf8
from untangle_dash.readers.formats.header import HEAD_ROWS, Header, find_header
from untangle_dash.readers.formats.quotes import Quotes
from untangle_dash.readers.formats.rows import Sieve, lines_from
from untangle_dash.readers.options import ReadOptions
from untangle_dash.readers.report import Report
from untangle_dash.readers.table import STRETCHES, Batch, Table, from_rows, sample_share

CHUNK = 1 << 20
LARGE_FILE = 64 << 20
"""From this size on, the compiled parser is worth the time that numba takes to load."""
_SHORTEST_STRETCH = 1 << 13
_MOST_THREADS = 4
_MOST_KEPT = 256 << 20


def read_delimited(
    path: Path,
    encoding: str,
    head: str,
    report: Report,
    has_header: bool | None,
    options: ReadOptions,
) -> Table:
    """Return the table in a text file that begins with `head`."""
    delimiter = dialect.find_delimiter(head)
    if delimiter in dialect.DELIMITERS:
        report.assume(f"Cells are separated by {dialect.DELIMITERS[delimiter]}.")
    if lying.is_too_wide(lying.width_of(head, delimiter), options):
        table = lying.read_text(path, encoding, delimiter, options, report)
        return replace(table, decimal=find_decimal(table.sample, _usual(delimiter), report))
    top = list(islice(dialect.split(head, delimiter), HEAD_ROWS))
    header = find_header(top, report, has_header)
    text = _Text(path, encoding, delimiter, header)
    share = sample_share(path.stat().st_size / len(head) * head.count("\n"), len(header.names))
    rows, sample = text.survey(share)
    decimal = find_decimal(sample, _usual(delimiter), report)

    def stream(numeric: Collection[int]) -> Iterator[Batch]:
        return text.batches(numeric, decimal, report)

    return Table(header.names, rows, sample, share == 1, stream, decimal)


def _usual(delimiter: str) -> str:
    return "," if delimiter == ";" else "."


def find_decimal(sample: Batch, usual: str, report: Report) -> str:
    decimal, doubtful = cells.decimal_mark(sample, usual)
    if doubtful:
        role = "the decimal mark" if decimal in doubtful else "a thousands mark"
        report.warn(
            f"In numbers such as {doubtful} the mark was taken for {role}. If that is wrong, "
            "save the file with decimal points and no thousands marks."
        )
    elif decimal == ",":
        report.assume("Numbers have decimal commas.")
    return decimal


@dataclass(frozen=True)
class _Text:
    path: Path
    encoding: str
    delimiter: str
    header: Header
    _surveyed: deque[Chunk] = field(default_factory=deque)
    """Kept for the next pass: to find rows among quoted line breaks is half the work."""

    def survey(self, share: float) -> tuple[int, Batch]:
        """Return a bound on the number of rows, and that share from the top of each chunk."""
        sieve = Sieve(self.header, strict=False)
        rows = 0
        kept: list[list[str]] = []
        size = self.path.stat().st_size
        for chunk in self._chunks(max(size // STRETCHES, _SHORTEST_STRETCH)):
            if self._surveyed or (not rows and chunk.folded and size <= _MOST_KEPT):
                self._surveyed.append(chunk)
            rows += chunk.rows
            wanted = math.ceil(share * rows) - len(kept)
            lines = sieve.keep(chunk.split(self.delimiter))
            kept += islice(lines, max(wanted, 1))
        sample = from_rows(kept, len(self.header.names))
        return max(rows - bool(self.header.cells), len(kept)), sample

    def batches(self, numeric: Collection[int], decimal: str, report: Report) -> Iterator[Batch]:
        sieve = Sieve(self.header)
        # Arrow works on the next few chunks while this one is used; no more, to bound the memory.
        threads = min(cores(), _MOST_THREADS)
        pending: deque[tuple[Chunk, Future[Batch | None]]] = deque()
        width = len(self.header.names)
        joined: list[int] = []

        def parse(chunk: Chunk) -> Batch | None:
            joined.extend(dialect.swallowed(chunk, self.delimiter, width))
            return self._by_arrow(chunk, numeric, decimal)

        def oldest() -> Batch:
            chunk, parsed = pending.popleft()
            rows = sieve.keep(chunk.split(self.delimiter))
            return parsed.result() or from_rows(list(rows), width)

        with ThreadPoolExecutor(threads) as pool:
            for chunk in map(self._below_header, self._handed_over() or self._chunks()):
                pending.append((chunk, pool.submit(parse, chunk)))
                if len(pending) > threads + 1:
                    yield oldest()
            while pending:
                yield oldest()
        sieve.tell(report)
        if joined:
            report.warn(
                f"A quote joins whole rows into one cell, so their values are lost: "
                f"{lines_from(sorted(joined))}. If it is a stray one, remove it."
            )

    def _handed_over(self) -> Iterator[Chunk] | None:
        """Return the survey's chunks, once. Each is let go as it is taken."""
        chunks = self._surveyed.copy()
        self._surveyed.clear()
        return (chunks.popleft() for _ in range(len(chunks))) if chunks else None

    def _below_header(self, chunk: Chunk) -> Chunk:
        skipped = self.header.body - chunk.line
        if skipped <= 0:
            return chunk
        *above, rest = chunk.data.split(b"\n", skipped)
        # Where a heading spans lines, only the row-by-row way knows where it ends.
        if len(above) < skipped or any(line.count(b'"') % 2 for line in above):
            return chunk
        quotes = chunk.quotes and Quotes.of(rest, self.delimiter)
        return replace(chunk, data=rest, line=self.header.body, quotes=quotes)

    def _chunks(self, most: int = LONGEST_ROW) -> Iterator[Chunk]:
        # Work is done for each column of each chunk, so a wide table gets larger ones.
        size = CHUNK * min(max(len(self.header.names) // 400, 1), 8)
        line_ends = (self._kernels or dialect).count_line_ends
        with open_as_utf8(self.path, self.encoding) as read:
            yield from dialect.chunks(read, self.delimiter, min(size, most), line_ends)

    def _by_arrow(self, chunk: Chunk, numeric: Collection[int], decimal: str) -> Batch | None:
        """Return the chunk's columns, or None if the Sieve might treat any row specially."""
        if chunk.line < self.header.body or not self._is_plain(chunk):
            return None
        if numeric and self.delimiter != decimal and not chunk.folded and self._kernels:
            shape = chunk.rows, len(self.header.names)
            marks = self.delimiter, decimal
            if parsed := self._kernels.parse_plain(chunk.data, *shape, list(numeric), *marks):
                return None if self._has_odd_row(parsed) else parsed
        data = pa.py_buffer(chunk.data)
        for floats in (set(numeric), set()) if numeric else (set(),):
            try:
                batch = self._parse(data, floats, decimal)
            except pa.ArrowInvalid:
                continue
            return None if self._has_odd_row(batch) else batch
        return None

    @cached_property
    def _kernels(self) -> ModuleType | None:
        is_large = self.path.stat().st_size >= LARGE_FILE
        return import_module("untangle_dash.readers.formats.plain") if is_large else None

    def _is_plain(self, chunk: Chunk) -> bool:
        # One byte is found many times faster than two, so each sign waits for its rarest.
        data, quotes = chunk.data, chunk.quotes
        signs = ["\ufeff"] * (b"\xef" in data)
        if b"#" in data and quotes and quotes.are_regular:
            if ord("#") in np.frombuffer(data, np.uint8)[quotes.row_starts]:
                return False
        elif b"#" in data:
            signs += ["\n#"]
        if self.delimiter == " ":
            signs += ["  ", "\t", "\n ", " \n"]
        elif quotes and not quotes.are_regular and b" " in data:
            signs += [f'{self.delimiter} "', '\n "', '  "']
        return not data.startswith((b"#", b" ")) and not any(s.encode() in data for s in signs)

    def _parse(self, data: pa.Buffer, floats: set[int], decimal: str) -> Batch:
        types = {
            str(column): pa.float64() if column in floats else pa.string()
            for column in range(len(self.header.names))
        }
        table = pyarrow.csv.read_csv(
            data,
            pyarrow.csv.ReadOptions(
                column_names=list(types), use_threads=False, block_size=data.size + 1
            ),
            pyarrow.csv.ParseOptions(delimiter=self.delimiter, newlines_in_values=True),
            pyarrow.csv.ConvertOptions(
                column_types=types, null_values=[""], decimal_point=decimal, check_utf8=False
            ),
        )
        return [c.chunk(0) if c.num_chunks == 1 else c.combine_chunks() for c in table.columns]

    def _has_odd_row(self, batch: Batch) -> bool:
        """Return whether a row has one cell at most, or may be the header again."""
        for name, column in list(zip(self.header.cells, batch, strict=False))[-2:]:
            if name and cells.is_text(column) and pc.index(cells.text(column), name).as_py() >= 0:
                return True
        if sum(not (cells.is_text(column) or column.null_count) for column in batch[-3:]) > 1:
            return False
        filled = np.zeros(len(batch[0]), int)
        for column in batch:
            present = pc.not_equal(cells.text(column), "") if cells.is_text(column) else None
            present = column.is_valid() if present is None else present
            filled += present.to_numpy(zero_copy_only=False)
            if (filled > 1).all():
                return False
        return True
