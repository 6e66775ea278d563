"""Values that are not yet columns of numbers under their own names: ticks, and vectors."""

import re
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import replace
from functools import partial

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from untangle_dash.core.errors import InputError, listing
from untangle_dash.readers import cells
from untangle_dash.readers.columns.profile import Profile
from untangle_dash.readers.limits import Limits
from untangle_dash.readers.matrix import numbered, quoted
from untangle_dash.readers.report import Report
from untangle_dash.readers.table import Batch, Table

_YES, _NO = "x|y|yes|t|✓|✔|checked", "n|no|f|unchecked"
_VECTOR = r"\[[-+\d\s.,e]*\d[-+\d\s.,e]*\]"

Recoding = tuple[list[str], Callable[[pa.Array], Batch]]
"""The names of the columns that take a column's place, and how to make them."""


def with_vectors(
    profile: Profile, limits: Limits, report: Report, only: int | None = None
) -> Table | None:
    """Return the table with a column for each number in cells such as `[0.2, 0.3, 0.5]`."""
    texts = [int(column) for column in np.flatnonzero(~profile.numeric & ~profile.empty)]
    texts = texts if only is None else [only]
    lengths = {c: length for c in texts if (length := _vector_length(profile.text(c)))}
    if sum(lengths.values()) < 3:
        return None
    limits.check_cells(profile.table.rows, sum(lengths.values()))
    recodings: dict[int, Recoding] = {}
    for column, length in lengths.items():
        name = profile.table.names[column]
        titles = [f"{name}:{n}" if len(lengths) > 1 else n for n in numbered(length, 0)]
        recodings[column] = titles, partial(_spread, length, profile.table.decimal)
    titles = [profile.table.names[column] for column in lengths]
    report.assume(f"Each number in the lists of {listing(titles)} is a column, counted from 0.")
    return _recoded(profile, recodings)


def _vector_length(column: pa.Array) -> int:
    """Return how many numbers every cell lists; 0 if they differ, or are numbers of labels."""
    filled = column.filter(pc.not_equal(column, ""))[:200]
    if not len(filled) or not cells.matches(filled, _VECTOR).all():
        return 0
    rows = _split(filled).to_pylist()
    if len(set(map(len, rows))) != 1:
        return 0
    sets = all(len(set(row)) == len(row) and all(map(str.isdecimal, row)) for row in rows)
    return 0 if sets and all(row == sorted(row, key=int) for row in rows) else len(rows[0])


def _split(column: pa.Array) -> pa.Array:
    return pc.ascii_split_whitespace(pc.utf8_trim(pc.replace_substring(column, ",", " "), "[] \n"))


def _spread(length: int, decimal: str, column: pa.Array) -> Batch:
    column = cells.text(column)
    lists = _split(pc.if_else(pc.equal(column, ""), None, column))
    odd = pc.index(pc.not_equal(pc.list_value_length(lists), length), True).as_py()
    if odd >= 0:
        raise InputError(
            f"{quoted(column, odd)} should list {length:,} numbers like the cells above it. "
            "Correct or empty that cell."
        )
    parts = [pc.list_element(lists, position) for position in range(length)]
    return [pc.replace_substring(part, ".", decimal) for part in parts] if decimal != "." else parts


def with_ticks(profile: Profile, report: Report) -> Table | None:
    """Return the table with 1 and 0 for yes and no, or for a cross and a blank."""
    ticked = [
        int(column)
        for column in np.flatnonzero(~profile.numeric & ~profile.empty)
        if cells.matches(profile.text(int(column)), f"|{_YES}|{_NO}|{cells.FAULT}").all()
    ]
    if len(ticked) < 3:
        return None
    report.assume("Yes and ticks count as 1, and no as 0.")
    return _recoded(profile, {column: ([profile.names[column]], _as_digit) for column in ticked})


def with_choices(
    profile: Profile, report: Report, given: Collection[int], rivalled: bool
) -> tuple[Table, list[int]] | None:
    """Return the table with 1 for each chosen option of a survey, and the options' columns.

    An option's column holds one text, which is the option or in its name, and else blanks. Where
    numeric columns could be the labels, the choices are `rivalled` and need telling names. Columns
    that the user has `given` keep their names.
    """
    options = {
        int(column): option
        for column in np.flatnonzero(~profile.has_numbers & ~profile.empty)
        if (option := _option(profile, int(column))) and (column in given or not given)
        if not rivalled
        or option in profile.names[int(column)]
        or _question(profile.names[int(column)])
    }
    questions: dict[str, list[int]] = {}
    for column in options:
        questions.setdefault(_question(profile.names[column]), []).append(column)
    # One answer at most to a question is a fact about the item, and no mixture.
    several = {
        question: columns
        for question, columns in questions.items()
        if given or (~profile.blank[:, columns]).sum(axis=1).max() > 1
    }
    ticked = [column for columns in several.values() for column in columns]
    if len(ticked) < 3:
        return None
    unchosen = [
        int(column)
        for column in np.flatnonzero(profile.empty)
        if _question(profile.names[int(column)]) in several.keys() - {""}
    ]
    recodings: dict[int, Recoding] = {}
    for column in (*ticked, *unchosen):
        name = profile.names[column]
        question = "" if given or len(several) > 1 else _question(name)
        if question and (mark := re.match(":| - ", name[len(question) :])):
            name = name[len(question) + mark.end() :]
        name = name or options[column]
        recodings[column] = [name], partial(_as_chosen, options.get(column, ""))
        report.titles[name] = (
            options.get(column) or re.split(":| - ", report.titles.get(name, name))[-1]
        )
    report.assume("A cell that holds its column's option counts as 1.")
    return _recoded(profile, recodings), sorted(recodings)


def _option(profile: Profile, column: int) -> str | None:
    texts = pc.unique(profile.text(column).filter(~profile.blank[:, column])[:2_000]).to_pylist()
    if len(texts) != 1 or re.fullmatch(_YES, texts[0], re.IGNORECASE):
        return None
    sparse = profile.blank[:, column].any() and cells.is_word(texts[0])
    return texts[0] if sparse or texts[0] in profile.names[column] else None


def _question(name: str) -> str:
    """Return the part of a name that the options of one question share; empty if it has none."""
    found = re.fullmatch(r"(.+?)(?::[^:]+|[_.](?:part_?)?\d+| - (?:(?! - ).)+)", name, re.I | re.S)
    return found[1] if found else ""


def _as_chosen(option: str, column: pa.Array) -> Batch:
    column = cells.text(column)
    return [
        pc.if_else(pc.equal(column, ""), "0", pc.if_else(pc.equal(column, option), "1", column))
    ]


def renamed_columns(profile: Profile, names: Mapping[int, str]) -> Table:
    return replace(profile.table, names=[names.get(c, old) for c, old in enumerate(profile.names)])


def _as_digit(column: pa.Array) -> Batch:
    column = cells.text(column)
    column = pc.if_else(cells.matches(column, _NO), "0", column)
    return [pc.if_else(cells.matches(column, _YES), "1", column)]


def _recoded(profile: Profile, recodings: dict[int, Recoding]) -> Table:
    table = profile.table

    def recode(batch: Batch) -> Batch:
        parts = (recodings[c][1](old) if c in recodings else [old] for c, old in enumerate(batch))
        return [column for part in parts for column in part]

    def stream(_: Collection[int]) -> Iterator[Batch]:
        return map(recode, table.batches())

    names = [recodings[c][0] if c in recodings else [name] for c, name in enumerate(profile.names)]
    flat = [name for part in names for name in part]
    return replace(table, names=flat, sample=recode(table.sample), stream=stream)
