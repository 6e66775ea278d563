"""The text of JSON and JSON Lines, parsed a record at a time where its layout allows."""

import json
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain
from typing import Any, TextIO

from untangle_dash.core.errors import InputError, listing
from untangle_dash.readers.report import Report

_START = re.compile(
    r'(?:(?:```|//).*\n)?\s*(?:\{\s*["}]|\[\s*(?:[\[{"\]]|(?:[-\d.][-+\d.eE]*|null)\s*,))'
)
_ROWS = re.compile(r"\s*\[\s*(?=[\[{])")
_SPACE = re.compile(r"\s*")
_NEXT = re.compile(r"\s*(?:(,)|\]\s*\[(?=\s*[\[{])|(\]))\s*")


def is_json(head: str) -> bool:
    return _START.match(head) is not None


def parse(file: TextIO, head: str, report: Report) -> dict[str, Any] | Iterator[Any]:
    """Return the one object that a file holds, or else its records."""
    if _is_lines(head):
        report.assume("The file is JSON Lines: a record on each line.")
        return chain.from_iterable(_values(line, n) for n, line in enumerate(file, 1))
    text = file.read()
    if start := _ROWS.match(text):
        return _entries(text, start.end())
    values = _values(text, 1)
    first = next(values)
    for second in values:
        return chain([first, second], values)
    return iter(first) if isinstance(first, list) else first


def unique_fields(pairs: Iterable[tuple[str, Any]]) -> dict[str, Any]:
    pairs = list(pairs)
    fields = {key.strip(): value for key, value in pairs}
    if len(fields) < len(pairs):
        repeated = [key for key, n in Counter(key.strip() for key, _ in pairs).items() if n > 1]
        raise InputError(f"A JSON object repeats the name {listing(repeated)}. Rename one.")
    return fields


_DECODER = json.JSONDecoder(parse_constant=str, object_pairs_hook=unique_fields)


def _is_lines(head: str) -> bool:
    first, _, rest = head.lstrip().partition("\n")
    with suppress(json.JSONDecodeError):
        return bool(rest.strip() and _DECODER.raw_decode(first))
    return False


def _values(text: str, line: int) -> Iterator[Any]:
    """Yield values that follow each other, as jq prints them."""
    at = 0
    while (at := _after_space(text, at)) < len(text):
        value, at = _value(text, at, line)
        yield value


def _entries(text: str, at: int) -> Iterator[Any]:
    """Yield the entries of a list, and of any such lists after it."""
    while True:
        value, at = _value(text, at, 1)
        yield value
        if not (mark := _NEXT.match(text, at)):
            raise _broken(json.JSONDecodeError("Expecting ',' or ']'", text, at), 1)
        at = mark.end()
        if mark[2] and at < len(text):
            raise _broken(json.JSONDecodeError("Extra data", text, at), 1)
        if mark[2]:
            return


def _after_space(text: str, at: int) -> int:
    return space.end() if (space := _SPACE.match(text, at)) else at


def _value(text: str, at: int, line: int) -> tuple[Any, int]:
    try:
        return _DECODER.raw_decode(text, at)
    except json.JSONDecodeError as error:
        raise _broken(error, line) from None


def _broken(error: json.JSONDecodeError, line: int) -> InputError:
    return InputError(
        f"The JSON is broken at line {line + error.lineno - 1:,}, column {error.colno:,}: "
        f"{error.msg}. Correct it or export it again."
    )
