"""Decide which columns of a wide table are labels: by row sums first, then names and ranges."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from untangle_dash.core.arrays import Ints, Mask
from untangle_dash.core.errors import listing
from untangle_dash.readers.columns import names, sums
from untangle_dash.readers.columns.groups import named_groups
from untangle_dash.readers.columns.likeness import most_alike
from untangle_dash.readers.columns.profile import Profile
from untangle_dash.readers.columns.sums import Run
from untangle_dash.readers.columns.suspects import ANCESTOR, ID, INDEX, RANK, find_suspects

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
    totals: Collection[int] = ()
    """The columns that the labels add up to."""


def guess_labels(profile: Profile, taken: Collection[int] = (), by_names: bool = True) -> Guess:
    """Return the likeliest labels among the columns other than those `taken`.

    Without `by_names`, no column is left out only because the others look more alike.
    """
    numeric = [column for column in _candidates(profile) if column not in taken]
    suspects = find_suspects(profile, numeric)
    # Ranks have a constant sum, and so has each level of a lineage, but they make no labels.
    summable = [column for column in numeric if suspects.get(column) not in (ANCESTOR, RANK)]
    runs = find_runs(profile, summable, suspects)
    if not runs and (foreign := _in_other_units(profile, numeric)):
        suspects |= dict.fromkeys(foreign, "in another unit")
        numeric = [column for column in numeric if column not in foreign]
        summable = [column for column in summable if column not in foreign]
        runs = find_runs(profile, summable, suspects)
    if runs:
        return _by_runs(profile, runs, numeric, suspects)
    guess = _by_elimination(profile, numeric, suspects, by_names)
    trusted = [column for column in summable if column not in suspects][:_WIDEST_SEARCH]
    if not guess.totals and (run := sums.run_near_100(profile.filled[:, trusted])):
        run = replace(run, columns=[trusted[column] for column in run.columns])
        return _by_runs(profile, [run], numeric, suspects)
    return guess


def _in_other_units(profile: Profile, numeric: list[int]) -> set[int]:
    """Return the columns that are no percentages, if the names say so of those and of the rest."""
    units = {column: names.unit_of(profile.names[column]) for column in numeric[:_WIDEST_SEARCH]}
    percent = sum(unit == "%" for unit in units.values())
    if percent < 3 or (set(units.values()) <= {"%", None} and percent < 0.6 * len(numeric)):
        return set()
    bare = set(units.values()) <= {"%", None}
    # Among percentages, a column with no unit in its name may be one more.
    return {
        column
        for column, unit in units.items()
        if unit != "%" and (unit or not bare or profile.filled[:, column].max() > 100)
    }


def _candidates(profile: Profile) -> list[int]:
    """Return the numeric columns, and the blank ones that may be labels which no item has."""
    usable = profile.numeric & ~profile.empty
    if profile.logical.sum() >= 3 > (usable & profile.unit).sum():
        usable = usable | profile.logical
    filled = np.flatnonzero(~profile.empty)
    # Beyond the ends, a blank column needs a likeness: in its name, or in that 0 is left blank.
    sparse = usable.any() and profile.blank[:, usable].any(axis=0).mean() > 0.5
    for order, step in ((range(1, len(usable)), -1), (range(len(usable) - 2, -1, -1), 1)):
        for column in order:
            if profile.empty[column] and usable[column + step]:
                name, beside = profile.names[column], profile.names[column + step]
                inside = _is_between(column, filled, usable)
                alike = inside or sparse or names.stems(name) & names.stems(beside)
                usable[column] = bool(alike if name else inside and not any(profile.names))
    return [int(column) for column in np.flatnonzero(usable)]


def _is_between(blank: int, filled: Ints, usable: Mask) -> bool:
    """Return whether the nearest filled columns on both sides are usable."""
    after = int(np.searchsorted(filled, blank))
    return 0 < after < len(filled) and bool(usable[filled[after - 1 : after + 1]].all())


def find_runs(profile: Profile, numeric: Sequence[int], suspects: dict[int, str]) -> list[Run]:
    """Return the runs with a constant row sum, by their positions in the table."""
    if len(numeric) > _WIDEST_SEARCH:
        return []
    trusted = [column for column in numeric if column not in suspects]
    # Counts and their percentages often take turns.
    turns = [trusted[::2], trusted[1::2]] if _take_turns(profile, trusted) else []
    for columns in ([list(numeric)] if suspects else []) + [trusted, *turns]:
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


def _take_turns(profile: Profile, columns: list[int]) -> bool:
    """Return whether every second column is whole, or named after the one before it."""
    if len(columns) < 6:
        return False
    pairs = list(zip(columns[::2], columns[1::2], strict=False))
    kinds = {(bool(profile.whole[first]), bool(profile.whole[second])) for first, second in pairs}
    named = all(profile.names[a] and profile.names[a] in profile.names[b] for a, b in pairs)
    return named or kinds in ({(True, False)}, {(False, True)})


def _credible(profile: Profile, runs: list[Run], trusted: list[int]) -> list[Run]:
    """Return the runs that are not dummy variables, a one-hot truth, or chance."""
    graded = [run for run in runs if run.total != 1 or not profile.whole[run.columns].all()]
    inside = {column for run in graded or runs for column in run.columns}
    outside = [column for column in trusted if column not in inside]
    rivals = sum(profile.unit[column] and not profile.whole[column] for column in outside)
    if not graded:
        outnumbered = len(inside) < len(outside) or (bool(outside) and profile.rows < 8)
        return [] if outnumbered or profile.unit[outside].any() else runs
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
    for members in map(set, groups.values()) if len(groups) > 1 else ():
        columns = [column for column in numeric if profile.names[column] in members]
        values = profile.filled[:, columns]
        if 0 <= values.min() <= values.max() <= runs[0].total:
            inside.update(columns)
    labels = sorted(inside)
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
    # The sum settles what a column or two beside it are, but not what a second set of scores is.
    doubtful = alike if len(alike) >= 3 or not runs[0].exact else []
    rejected |= {
        column: "outside the sum" for column in rest if column not in {*rejected, *doubtful}
    }
    total = f"{'' if runs[0].exact else 'about '}{runs[0].total:g}"
    where = f" in each of {len(runs)} runs" if len(runs) > 1 else ""
    return Guess(labels, f"their rows sum to {total}{where}", runs, rejected, doubtful)


def _by_elimination(
    profile: Profile, numeric: list[int], suspects: dict[int, str], by_names: bool
) -> Guess:
    rejected = dict(suspects)
    left = [column for column in numeric if column not in rejected]
    for position, kind in sums.summaries(profile.filled[:, left]):
        rejected[left[position]] = f"the {kind} of other columns"
    labels, reason = [column for column in left if column not in rejected], ""
    others = set(labels)
    # With no constant sum to go by, a name alone may have taken a true label away.
    unsure = {c for c in numeric if suspects.get(c, ID) not in (ANCESTOR, ID, INDEX, RANK)}
    if totals := _totals(profile, numeric, labels):
        labels = sorted({column for block in totals.values() for column in block} - set(totals))
        reason = f"they add up to {listing(profile.names[c] or names.made_up(c) for c in totals)}"
        rejected = {c: kind for c, kind in rejected.items() if c not in labels}
        rejected |= dict.fromkeys(totals, "the sum of other columns")
        unsure = set()
    elif by_names:
        labels, reason = most_alike(profile, labels)
    doubtful = sorted((unsure | others) - {*labels, *totals})
    return Guess(labels, reason, (), rejected, doubtful, totals)


def _totals(profile: Profile, numeric: list[int], likely: list[int]) -> dict[int, list[int]]:
    """Return the columns that are the sum of a block of others, if those are most of `likely`."""
    found = sums.block_totals(profile.filled[:, numeric])
    totals = {numeric[total]: [numeric[c] for c in block] for total, block in found.items()}
    inside = {column for block in totals.values() for column in block}
    outside = [column for column in likely if column not in inside and column not in totals]
    if len(outside) >= len(inside):
        return {}
    # What is left beside a subtotal is like its parts; an electorate or a turnout is not.
    sizes = profile.filled[:, sorted(inside)].mean(axis=0)
    alike = [c for c in outside if sizes.min() / 2 <= profile.filled[:, c].mean() <= sizes.max()]
    beside = all(block[0] - 1 <= total <= block[-1] + 1 for total, block in totals.items())
    return {} if beside and alike == outside and len(outside) > 1 else totals
