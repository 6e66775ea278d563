"""Which label a cell such as `Cat`, `3` or `cat|dog` names."""

import re
from collections.abc import Sequence

import numpy as np

from untangle_dash.core.arrays import Ints

UNKNOWN = -1

_QUOTED = r'"((?:[^"\\]|\\.)*)"' + r"|'([^']*)'"


def named(keys: Sequence[str], drawn: Sequence[str], values: Sequence[str]) -> tuple[Ints, str]:
    """Return the position of the label that each value names, and a remark if one is due.

    Whole numbers that do not all name labels count the labels from 0, unless they plainly count
    from 1.
    """
    label_of: dict[str, int] = {}
    # Weakest first: `cat` names `prob_cat` unless a label is called `cat` itself.
    for names in ([re.split(r"[:_ ]", key)[-1] for key in keys], drawn):
        label_of |= {folded(name.rpartition(":")[2]): at for at, name in enumerate(names)}
    for names in (drawn, keys):
        label_of |= {folded(name): at for at, name in enumerate(names)}
    found = np.array([label_of.get(folded(value), UNKNOWN) for value in values], np.int64)
    numbers = np.array([int(v) if re.fullmatch(r"\d{1,9}", v) else -1 for v in map(folded, values)])
    is_number = numbers >= 0
    if not is_number.any() or (found[~is_number] >= 0).any():
        return found, ""
    first = int(numbers[is_number].min() > 0 and numbers.max() == len(keys))
    by_place = np.where(is_number & (numbers - first < len(keys)), numbers - first, UNKNOWN)
    # The keys of an array's columns count from 1, but are no names.
    is_unnamed = any(re.match(r"(?:.*:)?\[\d+\]", name) for name in drawn)
    if not is_unnamed and (found >= 0).sum() >= (by_place >= 0).sum():
        return found, ""
    return by_place, f"Its class numbers count the labels from {first}."


def listed_in(cell: str) -> list[str] | None:
    """Return the entries of a cell that is a list, as Python, JSON or people write one."""
    if re.fullmatch(r"[\[({].*[\])}]", cell, re.DOTALL):
        if quoted := re.findall(_QUOTED, cell):
            return [re.sub(r"\\(.)", r"\1", double) or single for double, single in quoted]
        return [part.strip() for part in re.split("," if "," in cell else " ", cell[1:-1]) if part]
    mark = next((mark for mark in "|;," if mark in cell), None)
    if mark or re.fullmatch(r"\d+(?: \d+)+", cell):
        return [part.strip() for part in cell.split(mark) if part.strip()]
    return None


def folded(name: str) -> str:
    return re.sub(r"(?<=\w)[\s_-]+", " ", name.strip().casefold().removesuffix(".0"))
