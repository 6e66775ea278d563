"""Decide which columns of a wide table are labels: by row sums first, then names and ranges."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from untangle_dash.readers.columns import names, sums
from untangle_dash.readers.columns.groups import named_groups
from untangle_dash.readers.columns.profile import Profile
from untangle_dash.readers.columns.sums import Run

_WIDEST_SEARCH = 5_000


@dataclass(frozen=True)
class Guess:
    labels: list[int]
    reason: str
    """Why these are the labels; empty if they are merely the numbers that are left."""
    runs: Sequence[Run] = ()
    rejected: dict[int, str] = field(default_factory=dict)
    """What each numeric column that is clearly no label seems to be."""
    doubtful: Sequence[int] = ()
    """The numeric columns left out that might be labels after all."""


def guess_labels(profile: Profile, taken: int | None = None, by_names: bool = True) -> Guess:
    """Return the likeliest labels among the columns other than `taken`.

    Without `by_names`, no column is left out only because the others look more alike.
    """
    numeric = [column for column in _candidates(profile) if column != taken]
    suspects = {c: kind for c in numeric if (kind := _suspicion(profile, c, numeric))}
    if runs := find_runs(profile, numeric, suspects):
        guess = _by_runs(profile, runs, numeric, suspects)
    else:
        guess = _by_elimination(profile, numeric, suspects)
        guess = _by_likeness(profile, guess) if by_names else guess
    return guess


def _candidates(profile: Profile) -> list[int]:
    """Return the numeric columns. A blank one counts if it has a name and adjoins another."""
    usable = profile.numeric & ~profile.empty
    if profile.logical.sum() >= 3 > (usable & profile.unit).sum():
        usable = usable | profile.logical
    headed = any(profile.names)
    for order, step in ((range(1, len(usable)), -1), (range(len(usable) - 2, -1, -1), 1)):
        for column in order:
            inside = not headed and usable[:column].any() and usable[column:].any()
            if profile.empty[column] and usable[column + step]:
                usable[column] = bool(profile.names[column]) or inside
    return [int(column) for column in np.flatnonzero(usable)]


def _suspicion(profile: Profile, column: int, numeric: list[int]) -> str | None:
    name = profile.names[column]
    if names.is_statistic(name):
        return "a statistic"
    if profile.whole[column]:
        leading = bool(profile.empty[:column].all())
        if leading and not name and any(profile.names):
            return "an index"
        if names.is_key(name) or (names.is_id(name) and not _blends_in(profile, column, numeric)):
            return "an id"
        if (leading or profile.rows >= 20) and profile.is_counter(column):
            return "a row number" if len(numeric) > 3 or profile.rows >= 20 else None
    if names.is_attribute(name) and not _blends_in(profile, column, numeric):
        return "a fact about the item"
    if profile.whole[column] and _are_years(profile, [column]) and not _are_years(profile, numeric):
        return "a year"
    return None


def _blends_in(profile: Profile, column: int, numeric: list[int]) -> bool:
    """Return whether a column stands among others, with values like theirs."""
    others = [c for c in numeric if c != column and not names.is_id(profile.names[c])][:200]
    if not others or _are_years(profile, [column]) or profile.is_counter(column):
        return False
    if profile.whole[column] and not profile.whole[others].any() and not profile.empty[column]:
        return False
    within = profile.filled[:, column].max() <= max(1, 2 * profile.filled[:, others].max())
    return bool((within or profile.mixes_units(others)) and others[0] < column < others[-1])


def _are_years(profile: Profile, columns: list[int]) -> bool:
    values = profile.values[:, columns[:50]]
    known = values[~np.isnan(values)]
    return len(known) >= 3 and bool(((known >= 1800) & (known <= 2100)).all())


def find_runs(profile: Profile, numeric: Sequence[int], suspects: dict[int, str]) -> list[Run]:
    """Return the runs with a constant row sum, by their positions in the table."""
    if len(numeric) > _WIDEST_SEARCH:
        return []
    trusted = [column for column in numeric if column not in suspects]
    for columns in [list(numeric), trusted] if suspects else [trusted]:
        faulty = np.isnan(profile.values[:, columns]) & ~profile.blank[:, columns]
        sound = ~faulty[:, faulty.mean(axis=0) < 0.5].any(axis=1)
        values = profile.filled[:, columns][sound if sound.sum() >= 2 else slice(None)]
        doubtful = np.array([column in suspects for column in columns], bool)
        for total in (1, 100, sums.constant_total(values) if columns == trusted else None):
            found = sums.find_runs(values, doubtful, total) if total else []
            runs = [replace(run, columns=[columns[c] for c in run.columns]) for run in found]
            if runs := _credible(profile, runs, trusted):
                return runs
    return []


def _credible(profile: Profile, runs: list[Run], trusted: list[int]) -> list[Run]:
    """Return the runs that are not dummy variables, a one-hot truth, or chance."""
    graded = [run for run in runs if run.total != 1 or not profile.whole[run.columns].all()]
    inside = {column for run in graded or runs for column in run.columns}
    outside = [column for column in trusted if column not in inside]
    rivals = sum(profile.unit[column] and not profile.whole[column] for column in outside)
    if not graded:
        return [] if rivals or profile.unit[outside].any() or len(inside) < len(outside) else runs
    if len(inside) < 3 and (rivals or graded[0].total != 1):
        return []
    if (profile.rows < 5 or graded[0].total not in (1, 100)) and len(outside) >= len(inside):
        return []
    return graded


def _by_runs(
    profile: Profile, runs: list[Run], numeric: list[int], suspects: dict[int, str]
) -> Guess:
    inside = {column for run in runs for column in run.columns}
    groups = named_groups([profile.names[c] for c in numeric if c not in suspects])
    grouped = {label for members in groups.values() for label in members if len(groups) > 1}
    inside |= {column for column in numeric if profile.names[column] in grouped}
    labels = sorted(inside)
    while len(labels) > 3 and _is_stray_blank(profile, labels[-1], labels[-2]):
        inside.remove(labels.pop())
    while len(labels) > 3 and _is_stray_blank(profile, labels[0], labels[1]):
        inside.remove(labels.pop(0))
    runs = [replace(run, columns=[c for c in run.columns if c in inside]) for run in runs]
    rejected = {column: kind for column, kind in suspects.items() if column not in inside}
    rest = [column for column in numeric if column not in inside and column not in rejected]
    highest = profile.filled[:, labels].max(axis=1)
    for column in rest:
        if np.allclose(profile.filled[:, column], highest):
            rejected[column] = "the maximum of the labels"
    alike = [
        column
        for column in rest
        if column not in rejected
        and 0 <= profile.filled[:, column].min() <= profile.filled[:, column].max() <= runs[0].total
    ]
    where = f" in each of {len(runs)} runs" if len(runs) > 1 else ""
    return Guess(labels, f"their rows sum to {runs[0].total:g}{where}", runs, rejected, alike)


def _is_stray_blank(profile: Profile, column: int, neighbour: int) -> bool:
    """Return whether a column is blank throughout, and not named like the label beside it."""
    alike = names.stems(profile.names[column]) & names.stems(profile.names[neighbour])
    return bool(profile.empty[column] and profile.table.whole and not alike)


def _by_elimination(profile: Profile, numeric: list[int], suspects: dict[int, str]) -> Guess:
    rejected = dict(suspects)
    left = [column for column in numeric if column not in rejected]
    for position, kind in sums.summaries(profile.filled[:, left]):
        rejected[left[position]] = f"the {kind} of other columns"
    labels = [column for column in left if column not in rejected]
    # With no sum to go by, a name alone may have taken a true label away.
    unsure = [c for c, kind in suspects.items() if kind not in ("an id", "an index")]
    return Guess(labels, "", (), rejected, unsure)


def _by_likeness(profile: Profile, guess: Guess) -> Guess:
    """Narrow a guess to the columns that share a prefix, or else a range."""
    labels, reason = guess.labels, ""
    if len(groups := named_groups([profile.names[column] for column in labels])) > 1:
        grouped = {profile.names[c] for c in labels if ":" in profile.names[c]}
        if 2 * sum(map(len, groups.values())) > len(labels):
            labels = [column for column in labels if profile.names[column] in grouped]
            reason = "their names put them in groups"
    if not reason and (family := _family(profile, labels)):
        labels, reason = family, "their names are of one family"
    shares = [column for column in labels if not _is_foreign(profile, column, labels)]
    together = _is_block(shares, labels) or 2 * len(shares) > len(labels)
    if len(shares) >= 3 and together and profile.unit[shares].mean() > 0.9:
        labels, reason = shares, reason or "their values are within 0..1"
    dropped = sorted(set(guess.labels) - set(labels))
    return replace(guess, labels=labels, reason=reason, doubtful=[*guess.doubtful, *dropped])


def _is_block(members: list[int], labels: list[int]) -> bool:
    return bool(members) and labels.index(members[-1]) - labels.index(members[0]) < len(members)


def _family(profile: Profile, labels: list[int]) -> list[int]:
    families: dict[tuple[str, bool], list[int]] = defaultdict(list)
    for column in labels:
        for stem in sorted(names.stems(profile.names[column])):
            families[stem].append(column)

    def merit(stem: tuple[str, bool]) -> tuple[bool, bool, int]:
        members = families[stem]
        return stem[1], not profile.whole[members].all(), len(members)

    credible = [
        stem
        for stem, members in families.items()
        if len(members) >= 3
        and (stem[1] or _is_block(members, labels))
        and len(members) >= (0 if stem[1] and len(labels) < 50 else 0.6) * len(labels)
    ]
    if not credible:
        return []
    members = set(families[max(credible, key=merit)])
    return [c for c in labels if c in members or names.is_remainder(profile.names[c])]


def _is_foreign(profile: Profile, column: int, labels: list[int]) -> bool:
    """Return whether a column is unlike shares, where most of `labels` hold shares."""
    values = profile.filled[:, column]
    if profile.unit[column] and not (profile.whole[column] and column in (labels[0], labels[-1])):
        return False
    units = np.asarray(labels)[profile.unit[labels]]
    graded = (~profile.whole[units]).sum()
    if graded < 3:  # among zeros and ones, or sparse counts, only what is never small
        return bool(len(units) > len(labels) / 2 and (values > 1).mean() > 0.9)
    if profile.unit[column]:  # a true class of 0 or 1 beside the scores
        dense = (profile.filled[:, units] % 1 > 0).mean() > 0.7
        return bool(profile.rows >= 20 and dense and values.any())
    outside = ((values < 0) | (values > 1)).sum() > np.count_nonzero(values) / 2
    counts = profile.whole[column] and values.max() > 1
    return bool((outside or counts) and (2 * graded >= len(labels) or counts))
