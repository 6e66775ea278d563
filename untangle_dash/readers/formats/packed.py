"""Compressed files and zip archives, unpacked within the limit on size."""

import bz2
import gzip
import lzma
import shutil
import zipfile
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory
from typing import Any

from untangle_dash.core.errors import InputError, listing
from untangle_dash.readers.limits import Limits
from untangle_dash.readers.report import Report

_UNPACKED = "Unpacked, the file"
_OPENERS: dict[tuple[bytes, ...], Callable[[Path], Any]] = {
    (b"\x1f\x8b",): gzip.open,
    tuple(b"BZh%d1AY&SY" % level for level in range(1, 10)): bz2.open,
    (b"\xfd7zXZ\x00",): lzma.open,
}


def signature(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(16)


def decompressed(path: Path, limits: Limits, cleanup: ExitStack) -> Path:
    """Return `path`, or a temporary file of its content if it is compressed."""
    for marks, opener in _OPENERS.items():
        if signature(path).startswith(marks):
            # Counted first, so that nothing is written for a file that will be refused.
            with opener(path) as file:
                limits.check_bytes(file.seek(limits.file_bytes + 1), _UNPACKED)
            with opener(path) as file:
                return _copy(file, cleanup)
    return path


def members(path: Path, limits: Limits) -> list[str]:
    """Return the names of the files in a zip archive whose unpacked size is within the limit."""
    with zipfile.ZipFile(path) as archive:
        entries = [entry for entry in archive.infolist() if not entry.is_dir()]
    limits.check_bytes(sum(entry.file_size for entry in entries), _UNPACKED)
    # Hidden files are what a desktop adds to an archive.
    return [e.filename for e in entries if not PurePosixPath(e.filename).name.startswith(".")]


def extracted(path: Path, member: str, cleanup: ExitStack) -> Path:
    with zipfile.ZipFile(path) as archive, archive.open(member) as file:
        return _copy(file, cleanup)


def _copy(file: Any, cleanup: ExitStack) -> Path:
    # On Windows a refusal may still hold the file mapped, and that must not hide the refusal.
    folder = TemporaryDirectory(prefix="untangle-", ignore_cleanup_errors=True)
    target = Path(cleanup.enter_context(folder)) / "unpacked"
    with target.open("wb") as copy:
        shutil.copyfileobj(file, copy)
    return target


def choose_part(
    parts: Sequence[str], given: str | None, best: Callable[[], str], noun: str, report: Report
) -> str:
    """Return the sheet, array or file that the user named, or else the `best` one."""
    report.sheets = tuple(parts)
    if not parts:
        raise InputError(f"There is no item-by-label matrix: the file holds no {noun}.")
    if given is not None and given not in parts:
        raise InputError(f"There is no {noun} '{given}'. Give --sheet one of {listing(parts)}.")
    report.sheet = best() if given is None else given
    if given is None and len(parts) > 1:
        others = listing(part for part in parts if part != report.sheet)
        report.warn(f"Read the {noun} '{report.sheet}', not {others}. Choose with --sheet.")
    return report.sheet
