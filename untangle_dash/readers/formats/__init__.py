"""Know a file's format by its content, never by its name, and open it."""

import csv
import errno
import lzma
import re
import struct
import tokenize
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import pyarrow as pa
from python_calamine import CalamineError

from untangle_dash.core.errors import InputError, NotStoredError
from untangle_dash.readers.formats import (
    arff,
    arrays,
    feather,
    hdf5,
    market,
    packed,
    pairs,
    structure,
)
from untangle_dash.readers.formats.biom import open_biom2
from untangle_dash.readers.formats.delimited import read_delimited
from untangle_dash.readers.formats.encoding import choose_encoding, open_text, read_lines
from untangle_dash.readers.formats.frames import read_parquet
from untangle_dash.readers.formats.h5ad import open_h5ad
from untangle_dash.readers.formats.json.jsontext import is_json
from untangle_dash.readers.formats.json.records import read_json
from untangle_dash.readers.formats.sheets.workbook import read_workbook
from untangle_dash.readers.matrix import Loader, Matrix
from untangle_dash.readers.options import ReadOptions
from untangle_dash.readers.report import Report
from untangle_dash.readers.table import Table

_HEAD = 1 << 20
# What the libraries below raise on a file that is not what its first bytes say.
_DAMAGE = (
    *(ValueError, TypeError, LookupError, OverflowError, EOFError, SyntaxError, RuntimeError),
    *(OSError, StopIteration, csv.Error, zlib.error, lzma.LZMAError, zipfile.BadZipFile),
    *(tokenize.TokenError, ElementTree.ParseError, pa.ArrowException, CalamineError, struct.error),
)


@contextmanager
def refusing_damage(name: str) -> Iterator[None]:
    """Turn the errors of a damaged file into an InputError. Their text may hold paths."""
    try:
        yield
    except InputError:
        raise
    except MemoryError as error:
        raise InputError(f"There is not enough memory for '{name}'. Use a part of it.") from error
    except BaseException as error:
        # A panic in calamine's Rust arrives as a class that cannot be imported.
        if not isinstance(error, _DAMAGE) and type(error).__name__ != "PanicException":
            raise
        if getattr(error, "errno", None) in (errno.ENOSPC, errno.EDQUOT):
            raise NotStoredError(
                f"The server's disk is full, so '{name}' cannot be unpacked. Free some space in "
                "its folder for temporary files, and try again."
            ) from error
        cause = getattr(error, "strerror", None) or "it is damaged, cut short or protected"
        raise InputError(f"'{name}' cannot be read: {cause}. Save or export it again.") from error


def open_file(
    path: Path,
    options: ReadOptions,
    report: Report,
    cleanup: ExitStack,
    has_header: bool | None = None,
) -> Table | Loader:
    """Return a file's table, or the loader of its matrix where the format leaves no doubt.

    Both can be used until `cleanup` closes.
    """
    if not path.is_file():
        kind = "is a folder, not a file" if path.is_dir() else "does not exist"
        raise InputError(f"There is no file '{options.name or path}': it {kind}. Check the path.")
    options.limits.check_bytes(path.stat().st_size)
    path = packed.decompressed(path, options.limits, cleanup)
    if packed.signature(path).startswith(b"PK\x03\x04"):
        members = packed.members(path, options.limits)
        if any(name.startswith("xl/") or name == "content.xml" for name in members):
            return read_workbook(path, options, report, has_header)
        if members and all(name.endswith(".npy") for name in members):
            return _open_npz(path, options, report, cleanup)
        path, options = _unzipped(path, members, options, report, cleanup)
    opened = _open_plain(path, options, report, cleanup, has_header)
    if options.sheet is not None and not report.sheets:
        report.warn(f"The file has no sheets, so --sheet {options.sheet} was ignored.")
    return opened


def _unzipped(
    path: Path, members: list[str], options: ReadOptions, report: Report, cleanup: ExitStack
) -> tuple[Path, ReadOptions]:
    """Return an archive's file. Where it is the only one, `sheet` may name a part of it."""
    if len(members) == 1 and options.sheet not in (None, *members):
        return packed.extracted(path, members[0], cleanup), options

    def likeliest() -> str:
        # QIIME 2, Hugging Face and Mulan pack notes beside the data.
        return max(members, key=lambda name: name.endswith((".biom", ".arrow", ".arff", ".h5ad")))

    member = packed.choose_part(members, options.sheet, likeliest, "file", report)
    return packed.extracted(path, member, cleanup), replace(options, sheet=None)


def _open_plain(
    path: Path, options: ReadOptions, report: Report, cleanup: ExitStack, has_header: bool | None
) -> Table | Loader:
    start = packed.signature(path)
    if start.startswith(b"\xd0\xcf\x11\xe0"):
        return read_workbook(path, options, report, has_header)
    if start.startswith(b"PAR1") and not start[4:5].isalnum() and start[4:5] not in b",;\t _":
        return read_parquet(path, options.limits, report)
    if start.startswith(feather.SIGNATURES):
        return feather.read_arrow(path, options.limits, report)
    if start.startswith(hdf5.SIGNATURE):
        return _open_hdf5(hdf5.opened(path, options.limits, cleanup), options, report)
    if start.startswith(b"\x93NUMPY"):
        return arrays.read_npy(path, options, report)
    if re.match(rb"\x80[\x02-\x05]", start):
        raise InputError("The file is a pickle, and those are never opened. Save it as Parquet.")
    return _open_text(path, options, report, has_header)


def _open_hdf5(file: Any, options: ReadOptions, report: Report) -> Table | Loader:
    if "observation/matrix" in file and "sample/ids" in file:
        return open_biom2(file, options, report)
    if "obs" in file and "var" in file:
        return open_h5ad(file, options, report)
    raise InputError(
        "The file is HDF5, but neither AnnData (.h5ad) nor BIOM. Save the matrix as one of "
        "those, or as Parquet or .npy."
    )


def _open_npz(path: Path, options: ReadOptions, report: Report, cleanup: ExitStack) -> Loader:
    member, content = arrays.read_npz(path, options, report)
    if member is None:
        return arrays.read_array(content, options, report)
    load = arrays.read_npy(packed.extracted(path, member, cleanup), options, report)
    return lambda: arrays.with_names(load(), content, report)


def _open_text(
    path: Path, options: ReadOptions, report: Report, has_header: bool | None
) -> Table | Loader:
    encoding = choose_encoding(path, options.encoding, report)
    with open_text(path, encoding) as file:
        head = file.read(_HEAD)
    if is_json(head):
        return read_json(path, encoding, head, options, report)
    if arff.is_arff(head):
        with open_text(path, encoding) as file:
            return arff.read_arff(file, options, report)
    with open_text(path, encoding) as file:
        head = read_lines(file, _HEAD)
        # Rows may be very long, and a header is told by the rows below it.
        head += "".join(read_lines(file, 0) for _ in range(10 - head.count("\n")))
    if re.match(r"\s*<(?:!doctype|html|\?xml)", head, re.IGNORECASE):
        raise InputError("The file is a web page or XML, not a table. Download the raw file.")
    if head.startswith(market.BANNER):
        with open_text(path, encoding) as file:
            return arrays.read_array(market.read_market(file, options.limits), options, report)
    ancestry = structure.is_structure(head)
    if not ancestry and not pairs.is_pairs(head):
        return read_delimited(path, encoding, head, report, has_header, options)

    def load() -> Matrix:
        read = structure.read_structure if ancestry else pairs.read_pairs
        with open_text(path, encoding) as file:
            return read(file, options.limits, report)

    return load
