"""Spreadsheets, read by calamine and then treated as a grid of text."""

import datetime
import posixpath
import re
import zipfile
from collections.abc import Iterator
from dataclasses import replace
from functools import cache, reduce
from itertools import islice
from pathlib import Path
from xml.etree import ElementTree

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from untangle_dash.readers.cells import is_number
from untangle_dash.readers.formats.delimited import find_decimal
from untangle_dash.readers.formats.dialect import Row
from untangle_dash.readers.formats.header import HEAD_ROWS, find_header
from untangle_dash.readers.formats.packed import choose_part
from untangle_dash.readers.formats.rows import Sieve
from untangle_dash.readers.limits import Limits
from untangle_dash.readers.options import ReadOptions
from untangle_dash.readers.report import Report
from untangle_dash.readers.table import Batch, Table, batched, sampled

# calamine takes 32 bytes for a cell where the matrix takes 4, so fewer fit in the same memory.
_CELL_COST = 8
_FILLED = re.compile(rb'<(?:\w+:)?c\s[^>]*?\br="([A-Z]+)(\d+)"[^>]*(?<!/)>')
_ERROR = re.compile(rb'<(?:\w+:)?c\s([^>]*\bt="e"[^>]*)(?<!/)>.*?<(?:\w+:)?v>([^<]*)', re.DOTALL)


def read_workbook(
    path: Path, options: ReadOptions, report: Report, has_header: bool | None = None
) -> Table:
    # From a file object: given a path, calamine goes by its extension.
    with path.open("rb") as file:
        book = CalamineWorkbook.from_filelike(file)
    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    names = [sheet.name for sheet in sheets]
    shown = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]

    @cache
    def grid(name: str) -> list[list[object]]:
        errors = _error_cells(path, name, options.limits)
        rows: list[list[object]] = book.get_sheet_by_name(name).to_python(skip_empty_area=False)  # type: ignore[assignment]
        for (row, column), error in errors.items():
            if row < len(rows) and column < len(rows[row]):
                rows[row][column] = error
        return rows

    def rows(name: str) -> Iterator[Row]:
        return ((line, [_text(cell) for cell in row]) for line, row in enumerate(grid(name), 1))

    def likeliest() -> str:
        for name in shown:
            if sum(sum(map(is_number, row)) >= 3 for _, row in islice(rows(name), 50)) >= 2:
                return name
        return max(shown or names, key=lambda name: len(grid(name)))

    sheet = choose_part(names, options.sheet, likeliest, "sheet", report)
    header = find_header(list(islice(rows(sheet), HEAD_ROWS)), report, has_header)

    def stream() -> Iterator[Batch]:
        sieve = Sieve(header)
        yield from batched(sieve.keep(rows(sheet)), len(header.names))
        sieve.tell(report)

    table = sampled(header.names, len(grid(sheet)), stream)
    return replace(table, decimal=find_decimal(table.sample, ".", report))


def _text(cell: object) -> str:
    if isinstance(cell, float):
        return repr(cell).removesuffix(".0")
    if isinstance(cell, datetime.datetime) and cell.time() == datetime.time():
        return str(cell.date())
    return str(cell).strip()


def _error_cells(path: Path, sheet: str, limits: Limits) -> dict[tuple[int, int], str]:
    """Return the cells such as #DIV/0! of an xlsx sheet, which calamine gives as blanks.

    Also checks the sheet's extent: calamine allocates all of it, even for two far-off cells.
    """
    errors = {}
    height = width = 0
    for block in _sheet_xml(path, sheet):
        if filled := _FILLED.findall(block):
            height = max(height, *(int(row) for _, row in filled))
            width = max(width, *map(_column, {letters for letters, _ in filled}))
        for attributes, error in _ERROR.findall(block) if b't="e"' in block else ():
            if at := re.search(rb'\br="([A-Z]+)(\d+)"', attributes):
                errors[int(at[2]) - 1, _column(at[1]) - 1] = error.decode(errors="replace")
    replace(limits, cells=max(limits.cells // _CELL_COST, min(limits.cells, 10**6))).check_cells(
        height, width
    )
    return errors


def _column(letters: bytes) -> int:
    return reduce(lambda number, letter: 26 * number + letter - ord("A") + 1, letters, 0)


def _sheet_xml(path: Path, sheet: str) -> Iterator[bytes]:
    """Yield an xlsx sheet's XML in blocks of whole rows; nothing for other kinds of workbook."""
    if not zipfile.is_zipfile(path):
        return
    with zipfile.ZipFile(path) as archive:
        if "xl/workbook.xml" not in archive.namelist():
            return
        entries = ElementTree.fromstring(archive.read("xl/workbook.xml")).findall(".//{*}sheet")
        entry = next(entry for entry in entries if entry.get("name") == sheet)
        key = next(value for name, value in entry.items() if name.endswith("}id"))
        links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        target = next(link.attrib["Target"] for link in links if link.get("Id") == key)
        with archive.open(posixpath.join("/xl", target).lstrip("/")) as file:
            rest = b""
            while block := file.read(1 << 22):
                whole, end, rest = (rest + block).rpartition(b"row>")
                yield whole + end
