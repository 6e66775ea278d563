"""Groups of labels, and the names to draw."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np

from untangle_dash.core.errors import InputError, listing
from untangle_dash.readers.columns import names, sums
from untangle_dash.readers.matrix import Matrix
from untangle_dash.readers.report import Report

Groups = Mapping[str, Sequence[str]]


def named_groups(labels: Sequence[str]) -> dict[str, list[str]]:
    """Return the groups that `group:label` names make. One label alone makes none."""
    groups: dict[str, list[str]] = {}
    for label in labels:
        group, _, rest = (part.strip() for part in label.partition(":"))
        # A time of day, a ratio or a web address is no group.
        if group and rest and not rest.startswith("//") and not (group + rest[0]).isdecimal():
            groups.setdefault(group, []).append(label)
    return {group: members for group, members in groups.items() if len(members) > 1}


def choose_groups(matrix: Matrix, given: Groups | None, report: Report) -> Groups:
    if given is not None:
        return _checked(given, matrix.labels)
    if groups := named_groups(matrix.labels):
        report.assume(f"Names of the form group:label make the groups {listing(groups)}.")
        return groups
    runs = matrix.runs or _runs(matrix)
    if len(runs) < 2:
        return {}
    titles = [_shared(run).strip(" _.-:/") or f"group {n}" for n, run in enumerate(runs, 1)]
    report.assume(f"{len(runs)} runs of labels each have a constant sum, and make a group each.")
    return dict(zip(names.unique(titles), runs, strict=True))


def _runs(matrix: Matrix) -> list[list[str]]:
    """Return the runs that each sum to 1, if together they take in every label."""
    values = sums.spread_rows(matrix.values)
    if len(values) < 3 or not np.isfinite(values).all() or values.sum(axis=1).mean() < 1.5:
        return []
    runs = sums.find_runs(values, np.zeros(values.shape[1], bool), 1)
    if sum(len(run.columns) for run in runs) < len(matrix.labels):
        return []
    return [[matrix.labels[column] for column in run.columns] for run in runs]


def _checked(given: Groups, labels: Sequence[str]) -> Groups:
    groups = {str(group): names.listed(members, labels) for group, members in given.items()}
    counts = Counter(label for members in groups.values() for label in members)
    if unknown := sorted(counts.keys() - set(labels)):
        raise InputError(
            f"The groups name {listing(unknown)}, but the labels are {listing(labels)}. "
            "Correct the groups, or choose those columns as labels too."
        )
    if repeated := [label for label, count in counts.items() if count > 1]:
        raise InputError(f"A label can be in one group only, but {listing(repeated)} is in more.")
    return {group: members for group, members in groups.items() if members}


def _shared(labels: Sequence[str]) -> str:
    """Return the prefix that the labels share, up to the end of a word."""
    first, last = min(labels, default=""), max(labels, default="")
    ends = [mark.end() for mark in re.finditer(r"[ _.:/;|=-]", first)]
    return first[: max((end for end in ends if last.startswith(first[:end])), default=0)]


def positions_from_0(labels: Sequence[str], report: Report) -> list[str]:
    """Return unnamed labels as arrays count them, in brackets so that none reads as a key."""
    drawn = [re.sub(r"\d+$", lambda key: f"[{int(key[0]) - 1}]", label) for label in labels]
    report.assume(
        f"The columns have no names, so they are drawn by their position from 0, as {drawn[0]}. "
        f"In options and in JSON and CSV output their keys count from 1: {drawn[0]} is "
        f"'{labels[0]}'. --labels names them."
    )
    return drawn


def display_names(labels: Sequence[str], report: Report) -> list[str]:
    """Return the labels without a shared prefix, where what is left still reads as a name."""
    titles = [report.titles.get(label, "") for label in labels]
    if all(titles) and len(set(titles)) == len(titles):
        labels = titles
    prefix = _shared(labels)
    short = [label.removeprefix(prefix).strip() for label in labels]
    numbers = not any(re.search(r"[^\W\d_]", name) for name in short)
    if len(labels) < 2 or not prefix or not all(short) or numbers or len(set(short)) < len(short):
        return list(labels)
    report.assume(f"Labels are drawn without their shared prefix '{prefix}'.")
    return short
