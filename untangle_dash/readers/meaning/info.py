"""`--label-info`: names, descriptions and groups."""

import re
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from untangle_dash.core.arrays import sample
from untangle_dash.core.dataset import Dataset
from untangle_dash.core.errors import InputError, counted, listing
from untangle_dash.readers import cells
from untangle_dash.readers.columns import names
from untangle_dash.readers.formats import refusing_damage
from untangle_dash.readers.formats.frames import read_frame
from untangle_dash.readers.limits import Limits
from untangle_dash.readers.meaning import companion
from untangle_dash.readers.report import Report
from untangle_dash.readers.table import Table

Texts = dict[str, list[str]]

_SUBJECT = "the label info"
_NAME = r"(?:.* )?(?:names?|title)|display"
_KEY = r"(?:label|class|topic|signature|cluster|column)(?:e?s| id| no| number)?|id|key|index|code"
_DESCRIPTION = r"(?:.* )?(?:description|desc|definition|a?etiology|meaning|summary|about|notes?)"
_GROUP = r"(?:.* )?(?:group|family|category|super ?(?:class|category)|parent|theme|task)"
_LONGEST_NAME = 200
_ROWS_SUMMED = 2000


def with_info(data: Dataset, source: Any, unnamed: bool, limits: Limits, report: Report) -> Dataset:
    """Return the dataset with what `source` says of its labels. `unnamed` ones get new keys."""
    with refusing_damage(_SUBJECT), ExitStack() as cleanup:
        table = _opened(source, len(data.labels), limits, cleanup)
    key, rows = _matched(table, data, report)
    roles = _roles(table, key, report)
    said = {role: [table[column][row] for row in rows] for role, column in roles.items()}
    if "name" in said:
        data = _named(data, said["name"], unnamed, report)
    if "description" in said:
        data = replace(data, descriptions=tuple(said["description"]))
    return _grouped(data, said["group"], report) if "group" in said else data


def _opened(source: Any, count: int, limits: Limits, cleanup: ExitStack) -> Texts:
    if isinstance(source, str | PathLike):
        path = Path(source).expanduser()
        source = companion.content_of(path, _SUBJECT, limits, cleanup)
        if isinstance(source, str) and (plain := _plain_list(source, count)) is not None:
            return plain
        if source is None or isinstance(source, str):
            return _texts(companion.table_of(path, _SUBJECT, limits, cleanup))
    if isinstance(source, Mapping):
        source = source.get("id2label", source)
        values = list(source.values())
        if all(isinstance(value, Mapping) for value in values):
            source = pd.DataFrame.from_dict(dict(source), orient="index").reset_index(names="key")
        elif all(isinstance(value, int) for value in values):
            source = {"key": values, "name": list(source)}
        elif not any(map(np.ndim, values)):
            source = {"key": list(source), "name": values}
    frame = pd.DataFrame(source)
    return _texts(read_frame(frame.rename(columns={0: "name"}) if frame.shape[1] == 1 else frame))


def _plain_list(text: str, count: int) -> Texts | None:
    """Return lines of names, which may hold commas, or None if the text has a header."""
    lines = [line.strip() for line in text.splitlines() if line.strip(" \t,;")]
    known = f"{_NAME}|{_KEY}|{_DESCRIPTION}|{_GROUP}"
    for line in lines[:3]:  # A title may stand above the header.
        titles = re.split(r"[,;\t|]", line)
        said = sum(names.says(title, known) for title in titles)
        alone = line is lines[0] and (len(lines) != count or names.says(line, f"names?|{_KEY}"))
        if said > 1 or (said and (alone or (len(titles) > 1 and len(lines) > count))):
            return None
    if len(lines) == 1 and count > 1:
        lines = names.listed(lines[0])
    numbered = [re.fullmatch(r"(\d+)\s*[,;:\t. ]\s*(.+)", line) for line in lines]
    pairs = [each.groups() for each in numbered if each]
    keys = sorted(int(key) for key, _ in pairs)
    if lines and keys in ([*range(len(lines))], [*range(1, len(lines) + 1)]):
        return {"key": [key for key, _ in pairs], "name": [name.strip('"') for _, name in pairs]}
    if lines and all(line.count("\t") == 1 for line in lines):
        first, second = zip(*(line.split("\t") for line in lines), strict=True)
        return {"key": list(first), "name": list(second)}
    return {"name": [line.strip('"') for line in lines]}


def _texts(table: Table) -> Texts:
    titles = names.unique([name or names.made_up(at) for at, name in enumerate(table.names)])
    columns = (cells.text(column).to_pylist() for _, column in companion.columns_of(table))
    return dict(zip(titles, columns, strict=False))


def _matched(table: Texts, data: Dataset, report: Report) -> tuple[str | None, Sequence[int]]:
    """Return the column that names the labels, if one does, and each label's row."""
    likely = [c for at, c in enumerate(table) if at == 0 or names.says(c, f"{_KEY}|{_NAME}")]
    # A column that only counts the rows says less than one that names the labels.
    for column in sorted(likely, key=lambda c: all(map(str.isdecimal, table[c]))):
        if (rows := companion.rows_by_key(table[column], data)) is not None:
            companion.check_fit(_SUBJECT, table[column], data, matched=True)
            report.assume(f"The label info was matched to the labels by its column '{column}'.")
            if spare := len(table[column]) - len(rows):
                report.warn(
                    f"The label info has {len(table[column]):,} rows for {len(rows):,} labels; "
                    f"the {counted(spare, 'other row')} were left out."
                )
            return column, rows
    first = next(iter(table.values()), [])
    companion.check_fit(_SUBJECT, first, data, matched=False)
    for column in likely:
        companion.check_strangers(_SUBJECT, table[column], data)
    report.assume("The label info was matched to the labels by row order.")
    return None, range(len(first))


def _roles(table: Texts, key: str | None, report: Report) -> dict[str, str]:
    rest, roles = [column for column in table if column != key], {}
    for role, pattern in (("description", _DESCRIPTION), ("group", _GROUP), ("name", _NAME)):
        if found := [c for c in rest if names.says(c, pattern) or names.says(c, f"{pattern} name")]:
            roles[role] = found[0]
            rest.remove(found[0])
    wordy = [column for column in rest if any(map(cells.is_word, table[column]))]
    titled = [column for column in wordy if names.says(column, _KEY)] or wordy * (not roles)
    if "name" not in roles and titled:
        roles["name"] = titled[0]
        rest.remove(titled[0])
    if not roles and key is None:
        raise InputError(
            f"The label info has the columns {listing(table)}. Call them name, description and "
            "group, or give a plain list of names."
        )
    if unused := [column for column in rest if not names.is_made_up(column)]:
        report.assume(f"Of the label info, {listing(unused)} was not used.")
    return roles


def _named(data: Dataset, given: list[str], unnamed: bool, report: Report) -> Dataset:
    wanted = [name[:_LONGEST_NAME] or old for name, old in zip(given, data.display, strict=True)]
    display = tuple(names.unique(wanted))
    if repeated := [name for name, drawn in zip(wanted, display, strict=True) if name != drawn]:
        report.warn(f"The label info repeats the name {listing(repeated)}; a number was added.")
    if not (unnamed and all(given) and len(set(display)) == len(display)):
        return replace(data, display=display)
    report.assumptions = [each for each in report.assumptions if "position from 0" not in each]
    key_of = dict(zip(data.labels, display, strict=True))
    groups = {group: tuple(key_of[label] for label in of) for group, of in data.groups.items()}
    return replace(data, labels=display, display=display, groups=groups)


def _grouped(data: Dataset, families: list[str], report: Report) -> Dataset:
    """Groups that each have a whole of their own are tasks. Others must not change any value."""
    data = replace(data, families=tuple(families))
    raw, groups = data.raw[sample(np.arange(len(data)), _ROWS_SUMMED)], data.members
    sums = np.array([raw[:, list(map(data.column, of))].sum(axis=1) for of in groups.values()])
    are_wholes = any(
        (np.abs(sums / whole - 1) < 0.02).mean() > 0.95 for whole in (1, 100) if groups
    )
    if len(groups) > 1 and are_wholes and not data.groups:
        report.assume("Each group of the label info sums to a whole, and so is a task of its own.")
        return replace(data, groups=groups, families=())
    report.assume("The groups of the label info sort the labels, and change no value.")
    return data
