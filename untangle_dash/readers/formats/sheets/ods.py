"""The merged cells of an OpenDocument sheet, which calamine does not give."""

import re
import zipfile
from pathlib import Path
from xml.etree import ElementTree

from untangle_dash.readers.formats.sheets.grid import Span

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_SPANNED = re.compile(rb'-spanned="(?!1")')


def merged_ranges(path: Path, sheet: str) -> list[Span]:
    """Return a sheet's merged ranges; none for other kinds of workbook."""
    if not zipfile.is_zipfile(path):
        return []
    spans: list[Span] = []
    with zipfile.ZipFile(path) as archive:
        if "content.xml" not in archive.namelist():
            return []
        if not _SPANNED.search(archive.read("content.xml")):
            return []
        row = 0
        with archive.open("content.xml") as file:
            for _, element in ElementTree.iterparse(file):
                if element.tag == f"{_TABLE}table-row":
                    spans += _in_row(element, row)
                    row += _count(element, "rows-repeated")
                    element.clear()
                elif element.tag == f"{_TABLE}table":
                    if element.get(f"{_TABLE}name") == sheet:
                        return spans
                    spans, row = [], 0
    return []


def _in_row(cells: ElementTree.Element, row: int) -> list[Span]:
    spans, column = [], 0
    for cell in cells:
        rows, columns = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
        if rows * columns > 1:
            spans.append(((row, column), (row + rows - 1, column + columns - 1)))
        column += _count(cell, "columns-repeated")
    return spans


def _count(element: ElementTree.Element, what: str) -> int:
    return max(int(element.get(f"{_TABLE}number-{what}", 1)), 1)  # pandas writes 0 for 1
