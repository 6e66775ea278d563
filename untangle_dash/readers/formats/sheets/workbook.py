"""Spreadsheets, read by calamine and then treated as a grid of text."""

import datetime
from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import islice
from pathlib import Path
from typing import Any

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from untangle_dash.core.errors import counted, listing
from untangle_dash.readers.cells import is_number
from untangle_dash.readers.formats.delimited import find_decimal
from untangle_dash.readers.formats.dialect import Row
from untangle_dash.readers.formats.header import HEAD_ROWS, find_header
from untangle_dash.readers.formats.packed import choose_part
from untangle_dash.readers.formats.rows import Sieve
from untangle_dash.readers.formats.sheets import ods, xlsx
from untangle_dash.readers.formats.sheets.grid import (
    Cell,
    Extent,
    Merges,
    Span,
    address,
    letters_of,
)
from untangle_dash.readers.limits import Limits
from untangle_dash.readers.options import ReadOptions
from untangle_dash.readers.report import Report
from untangle_dash.readers.table import Batch, Table, batched, sampled

# calamine takes 32 bytes for a cell where the matrix takes 4, so fewer fit in the same memory.
_CELL_COST = 8


@dataclass(frozen=True)
class _Sheet:
    cells: dict[int, list[Any]]
    """The rows that are not empty, by their line."""
    spans: list[Span]
    strays: list[Cell]
    uncomputed: list[Cell] = field(default_factory=list)

    def rows(self, merges: Merges | None = None) -> Iterator[Row]:
        merges, last = merges or Merges(), 0
        for line, cells in self.cells.items():
            if line > last + 1:  # A gap sets notes apart.
                yield line - 1, [""] * len(cells)
            row, last = list(map(_text, cells)), line
            for column, value in merges.fills.get(line, {}).items():
                row[column] = value
            if line not in merges.banners:
                yield line, row

    def merges(self, body: int) -> Merges:
        merges = Merges()
        for span in self.spans:
            row, column = span[0]
            cells = self.cells.get(row + 1, [])
            if column < len(cells) and (value := _text(cells[column])):
                merges.add(span, value, self.cells, body)
        return merges


def read_workbook(
    path: Path, options: ReadOptions, report: Report, has_header: bool | None = None
) -> Table:
    sheet = _chosen(path, options, report)
    _warn_of_cells(sheet, report)
    header = find_header(list(islice(sheet.rows(), HEAD_ROWS)), report, has_header)
    merges = sheet.merges(header.body)
    if any(header.names):
        names = [name or merges.headings.get(at, "") for at, name in enumerate(header.names)]
        header = replace(header, names=names)
    if merges.fills:
        report.assume("The value of a merged cell holds for all the rows that it spans.")
    if merges.banners:
        report.warn(
            f"Left out as headings, being merged across a row: {listing(merges.banners.values())}. "
            "To keep them, put them in a column of their own."
        )

    def stream(numeric: Collection[int] = ()) -> Iterator[Batch]:
        sieve = Sieve(header)
        yield from batched(sieve.keep(sheet.rows(merges)), len(header.names))
        sieve.tell(report)
        used = (column for column in merges.numbers if report.transposed or column in numeric)
        if cells := sorted(cell for column in used for cell in merges.numbers[column]):
            report.warn(
                f"A number in a merged cell counts for each row that it spans: "
                f"{listing(map(address, cells))}. If the rows share it, unmerge and divide it."
            )

    table = replace(sampled(header.names, len(sheet.cells), stream), stream=stream)
    return replace(table, decimal=find_decimal(table.sample, ".", report))


def _chosen(path: Path, options: ReadOptions, report: Report) -> _Sheet:
    # From a file object: given a path, calamine goes by its extension.
    with path.open("rb") as file:
        book = CalamineWorkbook.from_filelike(file)
    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    names = [sheet.name for sheet in sheets]
    shown = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]

    @cache
    def load(name: str) -> _Sheet:
        if xlsx.is_xlsx(path):
            return _load_xlsx(path, book, name, options.limits)
        sheet = _without_strays(_load(book, name))
        return replace(sheet, spans=sheet.spans or ods.merged_ranges(path, name))

    def likeliest() -> str:
        for name in shown:
            if sum(sum(map(is_number, row)) >= 3 for _, row in islice(load(name).rows(), 50)) >= 2:
                return name
        return max(shown or names, key=lambda name: len(load(name).cells))

    return load(choose_part(names, options.sheet, likeliest, "sheet", report))


def _load(book: CalamineWorkbook, name: str, kept: Collection[int] = ()) -> _Sheet:
    """Return a sheet's filled rows, and those at the lines `kept`."""
    sheet = book.get_sheet_by_name(name)
    # The rows come from the top of the sheet, but from the first column that is used.
    margin = [""] * (sheet.start or (0, 0))[1]
    rows = enumerate(sheet.iter_rows() if sheet.start else (), 1)
    cells = {
        line: [*margin, *row] for line, row in rows if row.count("") < len(row) or line in kept
    }
    return _Sheet(cells, sheet.merged_cell_ranges or [], [])


def _load_xlsx(path: Path, book: CalamineWorkbook, name: str, limits: Limits) -> _Sheet:
    found = xlsx.survey(path, name)
    extent, strays = Extent.of(found.rows, found.columns), list[Cell]()
    most = max(limits.cells // _CELL_COST, min(limits.cells, 10**6))
    replace(limits, cells=most).check_cells(extent.height, extent.width)
    if extent.has_strays:
        copy, strays = xlsx.trimmed(path, found, extent)
        book = CalamineWorkbook.from_filelike(copy)
    sheet = _load(book, name, {row + 1 for row, _ in found.errors})
    for (row, column), error in found.errors.items():
        if column < len(cells := sheet.cells.get(row + 1, [])):
            cells[column] = error
    return replace(sheet, strays=strays, uncomputed=found.uncomputed)


def _without_strays(sheet: _Sheet) -> _Sheet:
    def filled() -> Iterator[Cell]:
        rows = sheet.cells.items()
        return ((line - 1, at) for line, row in rows for at, cell in enumerate(row) if cell != "")

    rows = {line - 1: len(row) - row.count("") for line, row in sheet.cells.items()}
    extent = Extent.of(rows, Counter(column for _, column in filled()))
    if not extent.has_strays:
        return sheet
    strays = [cell for cell in filled() if cell[0] >= extent.height or cell[1] >= extent.width]
    cells = {n: row[: extent.width] for n, row in sheet.cells.items() if n <= extent.height}
    return replace(sheet, cells=cells, strays=strays)


def _warn_of_cells(sheet: _Sheet, report: Report) -> None:
    if sheet.strays:
        report.warn(
            f"Left out {counted(len(sheet.strays), 'stray cell')} far from the table: "
            f"{listing(map(address, sheet.strays))}. Move any that belongs to it."
        )
    if sheet.uncomputed:
        columns = sorted({column for _, column in sheet.uncomputed})
        report.warn(
            f"No value is saved for {counted(len(sheet.uncomputed), 'formula')} in "
            f"{'column' if len(columns) == 1 else 'columns'} {listing(map(letters_of, columns))}: "
            f"{listing(map(address, sorted(sheet.uncomputed)), 3)}. Such cells count as blank or "
            "0. Open the workbook in Excel or LibreOffice, recalculate it and save it."
        )


def _text(cell: object) -> str:
    if isinstance(cell, float):
        return repr(cell).removesuffix(".0")
    if isinstance(cell, datetime.datetime) and cell.time() == datetime.time():
        return str(cell.date())
    return str(cell).strip()
