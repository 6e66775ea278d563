"""The one error that users are meant to read."""

from collections.abc import Collection, Iterable
from itertools import islice


class InputError(ValueError):
    """The data or an option cannot be used. The message names the cause and the way out."""


class NotStoredError(InputError):
    """The data and the options are sound, but the server cannot keep the result."""


def listing(names: Iterable[object], most: int = 8) -> str:
    """Return the first few names, quoted, and how many more there are."""
    rest = iter(names)
    shown = ", ".join(f"'{name}'" for name in islice(rest, most))
    more = sum(1 for _ in rest)
    return f"{shown} and {more:,} more" if more else shown


def counted(count: int, noun: str) -> str:
    """Return "1 item" or "1,200 items"."""
    return f"{count:,} {noun}" + ("" if count == 1 else "s")


def check_choice(parameter: str, value: object, allowed: Collection[str]) -> None:
    if value not in allowed:
        raise InputError(f"{parameter} must be one of {', '.join(allowed)}; got {value!r}.")
