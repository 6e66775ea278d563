"""Work out how a text file is encoded."""

import codecs
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any, AnyStr, TextIO

import charset_normalizer
import numpy as np
import pyarrow as pa

from untangle_dash.core.errors import InputError
from untangle_dash.readers.report import Report

LONGEST_ROW = 1 << 26
_BLOCK = 1 << 20
_STRAY = "untangle-cp1252"
# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = [
    *("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257"),
    *("cp932", "gb18030", "big5", "cp949", "koi8_r", "mac_roman", "cp850"),
]


def choose_encoding(path: Path, given: str | None, report: Report) -> str:
    if given:
        try:
            "a".encode(given)
        except (LookupError, ValueError):
            raise InputError(
                f"There is no text encoding '{given}'. Try --encoding utf-8, utf-16 or cp1252."
            ) from None
    if given and codecs.lookup(given).name == "utf-8" and not _passes_for_utf8(path, report):
        raise _wrong(given)
    report.encoding = given or _detect(path, report)
    return report.encoding


@contextmanager
def open_text(path: Path, encoding: str) -> Iterator[TextIO]:
    """Open a file past its byte-order mark, with every kind of line end read as one."""
    try:
        errors = _STRAY if codecs.lookup(encoding).name == "utf-8" else "strict"
        with path.open(encoding=encoding, errors=errors) as file:
            if file.read(1) != "\ufeff":
                file.seek(0)
            yield file
    except UnicodeError:
        raise _wrong(encoding) from None


@contextmanager
def open_as_utf8(path: Path, encoding: str) -> Iterator[Callable[[int], bytes]]:
    """Yield a function like `read_lines` that gives the text of `open_text` as UTF-8."""
    with path.open("rb") as raw:
        head = raw.read(_BLOCK)
        if codecs.lookup(encoding).name != "utf-8" or head.count(b"\r") > head.count(b"\n") + 1:
            with open_text(path, encoding) as file:
                yield lambda size: read_lines(file, size).encode()
            return
        # Most files need no decoding, which would cost a fifth of the time.
        raw.seek(len(codecs.BOM_UTF8) if head.startswith(codecs.BOM_UTF8) else 0)
        yield lambda size: _tidy(read_lines(raw, size))


def _tidy(data: bytes) -> bytes:
    if b"\r" in data:
        codes = np.frombuffer(data, np.uint8)
        # Dropping one byte is many times faster than replacing two.
        if data.endswith(b"\r") or ((codes[:-1] == ord("\r")) & (codes[1:] != ord("\n"))).any():
            data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        data = data.replace(b"\r", b"")
    return data if _is_utf8(data) else data.decode(errors=_STRAY).encode()


def _is_utf8(data: bytes) -> bool:
    """Arrow checks several times faster than Python decodes."""
    ends = pa.py_buffer(np.array([0, len(data)], np.int64))
    try:
        pa.LargeStringArray.from_buffers(1, ends, pa.py_buffer(data)).validate(full=True)
    except pa.ArrowInvalid:
        return False
    return True


def read_lines(file: IO[AnyStr], size: int) -> AnyStr:
    """Return about `size` characters, up to the end of a line."""
    text = file.read(size)
    rest = file.readline(LONGEST_ROW)
    if len(rest) == LONGEST_ROW:
        raise InputError("A line is too long to be a row of a table. Check the file's format.")
    return text + rest


def _wrong(encoding: str) -> InputError:
    return InputError(
        f"The file is not {encoding} text. Name its encoding with --encoding, or save it as UTF-8."
    )


def _as_western(error: Any) -> tuple[str, int]:
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error(_STRAY, _as_western)


def _passes_for_utf8(path: Path, report: Report) -> bool:
    """Return whether a file is UTF-8, but for a few bytes that were pasted in from elsewhere."""
    words = _not_utf8(path)
    if words is None:
        return True
    # Text in a double-byte code page is UTF-8 here and there by chance, but seldom a whole word.
    sound = [
        "\ufffd" not in word
        for word in words.decode(errors="replace").split()
        if not word.isascii()
    ]
    if 2 * sum(sound) < len(sound):
        return False
    report.warn("A few bytes are not UTF-8, and were read as cp1252. Check the accented names.")
    return True


def _detect(path: Path, report: Report) -> str:
    with path.open("rb") as file:
        head = file.read(4096)
    if wide := _wide_encoding(head):
        report.assume(f"The text is {wide.upper()}.")
        return wide
    if len(re.findall(rb"[\x00-\x08\x0e-\x19]", head)) > len(head) / 50:
        raise InputError(
            "The file is neither text nor a format that can be read. Save the table as CSV, "
            "a workbook (xlsx, xls, ods), Parquet, Feather or Arrow, JSON, ARFF, BIOM, .h5ad, "
            "Matrix Market, .npy or .npz."
        )
    if _passes_for_utf8(path, report):
        return "utf-8"
    encoding = _code_page(_not_utf8(path) or b"")
    report.warn(
        f"The text is not UTF-8 and was read as {encoding}. If names look wrong, set --encoding."
    )
    return encoding


def _wide_encoding(head: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if head.startswith(mark):
            return encoding
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) < len(head) / 20:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _not_utf8(path: Path) -> bytes | None:
    """Return words with foreign letters from the first block that is not UTF-8, if one is not."""
    with path.open("rb") as file:
        while block := file.read(_BLOCK):
            block += file.readline(_BLOCK)
            # A very long line is cut, but not within a letter.
            while len(block) < 2 * _BLOCK + 3 and b"\x80" <= file.peek(1)[:1] < b"\xc0":
                block += file.read(1)
            if not _is_utf8(block):
                words = re.split(rb'[\r\n\t,;"]+', block)
                return b" ".join(dict.fromkeys(word for word in words if not word.isascii()))[
                    :50_000
                ]
    return None


def _code_page(words: bytes) -> str:
    # On a few words any detector is unsure, so the commonest code page stands while it reads
    # well: accents scattered among plain letters, and no symbol inside a word.
    western = words.decode("cp1252", "replace")
    odd = re.findall(
        r"[^\x00-\x7f]{3,}|\ufffd|[a-z][^\w\x00-\x7f’–—\xa0][a-z¡-¿]|[a-z][ŠŒŽŸ]", western
    )
    if "\ufffd" not in western and len(odd) <= len(western.split()) / 10:
        return "cp1252"
    best = charset_normalizer.from_bytes(words, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "latin-1"
