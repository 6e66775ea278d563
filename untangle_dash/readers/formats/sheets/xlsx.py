"""What calamine does not tell about an xlsx sheet, taken from its XML before it is loaded."""

import io
import posixpath
import re
import shutil
import zipfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from operator import itemgetter
from pathlib import Path
from xml.etree import ElementTree

from untangle_dash.readers.formats.sheets.grid import Cell, Extent, column_at, letters_of

_CELL = rb"<(?:\w+:)?c\s"
_END = rb"</(?:\w+:)?c>"
_FILLED = re.compile(_CELL + rb'[^>]*?\br="([A-Z]+)(\d+)"[^>]*(?<!/)>(?!' + _END + b")")
_ERROR = re.compile(_CELL + rb'([^>]*\bt="e"[^>]*)(?<!/)>.*?<(?:\w+:)?v>([^<]*)', re.DOTALL)
_ANY_FORMULA = re.compile(rb"[<:]f[\s>]")
_FORMULA = re.compile(
    _CELL
    + rb"([^>]*)>\s*<(?:\w+:)?f\b(?:[^>]*/>|[^>]*>[^<]*<[^>]*>)\s*(?:<(?:\w+:)?v\b[^>]*>([^<]*))?"
)
_PLACE = re.compile(rb'\br="([A-Z]+)(\d+)"')


@dataclass
class Survey:
    member: str
    """The sheet's file in the archive."""
    rows: Counter[int] = field(default_factory=Counter)
    columns: Counter[int] = field(default_factory=Counter)
    """How many cells are filled in each row and in each column."""
    errors: dict[Cell, str] = field(default_factory=dict)
    """Cells such as #DIV/0!, which calamine gives as blanks."""
    uncomputed: list[Cell] = field(default_factory=list)
    """Formulas with no saved value."""


def is_xlsx(path: Path) -> bool:
    if not zipfile.is_zipfile(path):
        return False
    with zipfile.ZipFile(path) as archive:
        return "xl/workbook.xml" in archive.namelist()


def survey(path: Path, sheet: str) -> Survey:
    with zipfile.ZipFile(path) as archive:
        book = archive.read("xl/workbook.xml")
        found = Survey(_member(archive, book, sheet))
        zeros: list[Cell] | None = [] if re.search(rb'fullCalcOnLoad="(?:1|true)"', book) else None
        for block in _blocks(archive, found.member):
            filled = _FILLED.findall(block)
            for row, count in Counter(map(itemgetter(1), filled)).items():
                found.rows[int(row) - 1] += count
            for letters, count in Counter(map(itemgetter(0), filled)).items():
                found.columns[column_at(letters.decode())] += count
            for attributes, error in _ERROR.findall(block) if b't="e"' in block else ():
                if at := _place(attributes):
                    found.errors[at] = error.decode(errors="replace")
            for attributes, value in _FORMULA.findall(block) if _ANY_FORMULA.search(block) else ():
                # A formula may well give empty text.
                if not value.strip() and b't="str"' not in attributes:
                    found.uncomputed += filter(None, [_place(attributes)])
                elif zeros is not None and value == b"0":
                    zeros += filter(None, [_place(attributes)])
                else:
                    zeros = None
    # XlsxWriter saves 0 for every formula, and asks for them to be computed on opening.
    found.uncomputed += zeros or []
    return found


def trimmed(path: Path, found: Survey, extent: Extent) -> tuple[io.BytesIO, list[Cell]]:
    """Return a copy without the cells beyond `extent`, and those: calamine allocates up to them."""
    rows = "|".join(str(row + 1) for row in found.rows if row >= extent.height) or "-"
    columns = "|".join(letters_of(c) for c in found.columns if c >= extent.width) or "-"
    place = rf'[^>]*?\br="(?:[A-Z]+(?:{rows})|(?:{columns})\d+)"[^>]*(?<!/)>'.encode()
    stray = re.compile(_CELL + place + b".*?" + _END, re.DOTALL)
    copy, strays = io.BytesIO(), list[Cell]()
    with (
        zipfile.ZipFile(path) as archive,
        zipfile.ZipFile(copy, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as target,
    ):
        for name in dict.fromkeys(archive.namelist()):
            with archive.open(name) as source, target.open(name, "w") as file:
                if name != found.member:
                    shutil.copyfileobj(source, file)
                    continue
                for block in _blocks(archive, name):
                    strays += filter(None, map(_place, stray.findall(block)))
                    file.write(stray.sub(b"", block))
    copy.seek(0)
    return copy, strays


def _place(attributes: bytes) -> Cell | None:
    at = _PLACE.search(attributes)
    return (int(at[2]) - 1, column_at(at[1].decode())) if at else None


def _member(archive: zipfile.ZipFile, book: bytes, sheet: str) -> str:
    entries = ElementTree.fromstring(book).findall(".//{*}sheet")
    entry = next(entry for entry in entries if entry.get("name") == sheet)
    key = next(value for name, value in entry.items() if name.endswith("}id"))
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    target = next(link.attrib["Target"] for link in links if link.get("Id") == key)
    return posixpath.join("/xl", target).lstrip("/")


def _blocks(archive: zipfile.ZipFile, member: str) -> Iterator[bytes]:
    """Yield a sheet's XML in blocks of whole rows."""
    with archive.open(member) as file:
        rest = b""
        while block := file.read(1 << 22):
            whole, end, rest = (rest + block).rpartition(b"row>")
            yield whole + end
        yield rest
