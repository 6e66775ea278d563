"""With no sum to go by, labels are the columns that are alike in name, or else in range."""

from collections import defaultdict

import numpy as np

from untangle_dash.core.arrays import Ints
from untangle_dash.readers.columns import names
from untangle_dash.readers.columns.groups import named_groups
from untangle_dash.readers.columns.profile import Profile


def most_alike(profile: Profile, labels: list[int]) -> tuple[list[int], str]:
    """Return those of `labels` that belong together, and why; no reason if nothing tells."""
    reason = ""
    if len(groups := named_groups([profile.names[column] for column in labels])) > 1:
        grouped = {profile.names[c] for c in labels if ":" in profile.names[c]}
        if 2 * sum(map(len, groups.values())) > len(labels):
            labels = [column for column in labels if profile.names[column] in grouped]
            reason = "their names put them in groups"
    if not reason and (family := _family(profile, labels)):
        labels, reason = family, "their names are of one family"
    units = np.flatnonzero(profile.unit & np.isin(np.arange(len(profile.unit)), labels))
    shares = [column for column in labels if not _is_foreign(profile, column, labels, units)]
    # Flags and a few ratios scattered among measurements make no matrix of their own.
    graded = int((~profile.whole[shares]).sum())
    together = _is_block(shares, labels) or 2 * (graded or len(shares)) > len(labels)
    if len(shares) >= 3 and together and profile.unit[shares].mean() > 0.9:
        labels, reason = shares, reason or "their values are within 0..1"
    return _without_whole_ends(profile, labels), reason


def _without_whole_ends(profile: Profile, labels: list[int]) -> list[int]:
    """Leave out a count of pages or a class beside a block of weights that are all of one size."""
    graded = [column for column in labels if (profile.filled[:, column] % 1 > 0).mean() > 0.1]
    if len(graded) < max(4, 0.7 * len(labels)) or not _is_block(graded, labels):
        return labels
    highest = profile.filled[:, graded].max(axis=0)
    if profile.rows < 20 or highest.max() > 10 * highest.min():
        return labels
    # A rare label may have only zeros and a few round values.
    kept = set(graded)
    return [c for c in labels if c in kept or (profile.filled[:, c] != 0).mean() < 0.5]


def _is_block(members: list[int], labels: list[int]) -> bool:
    return bool(members) and labels.index(members[-1]) - labels.index(members[0]) < len(members)


def _family(profile: Profile, labels: list[int]) -> list[int]:
    families: dict[tuple[str, bool], list[int]] = defaultdict(list)
    for column in labels:
        for stem in sorted(names.stems(profile.names[column])):
            families[stem].append(column)
    # 0, 1, 2 is how pandas names the columns of a model's output.
    if {"1", "2"} <= {profile.names[column] for column in labels}:
        families["#", True] = families.pop(("#", False))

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


def _is_foreign(profile: Profile, column: int, labels: list[int], units: Ints) -> bool:
    """Return whether a column is unlike shares. `units` are the labels within 0..1."""
    values = profile.filled[:, column]
    if profile.unit[column] and not (profile.whole[column] and column in (labels[0], labels[-1])):
        return False
    graded = (~profile.whole[units]).sum()
    if graded < 3:  # among zeros and ones, or sparse counts, only what is never small
        return bool(
            profile.rows >= 8 and 2 * len(units) > len(labels) and (values > 1).mean() > 0.9
        )
    if profile.unit[column]:  # a true class of 0 or 1 beside the scores
        dense = (profile.filled[:, units] % 1 > 0).mean() > 0.7
        return bool(profile.rows >= 20 and dense and values.any())
    outside = ((values < 0) | (values > 1)).sum() > np.count_nonzero(values) / 2
    counts = profile.whole[column] and values.max() > 1
    return bool((outside or counts) and (2 * graded >= len(labels) or counts))
