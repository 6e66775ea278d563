"""Put the choice of a table's labels, and any doubt about it, into words."""

import unicodedata
from collections.abc import Mapping, Sequence

import numpy as np

from untangle_dash.core.errors import InputError, listing
from untangle_dash.core.options import Scale
from untangle_dash.readers.columns.labels import Guess
from untangle_dash.readers.columns.names import LABEL, says
from untangle_dash.readers.columns.profile import Profile
from untangle_dash.readers.columns.suspects import RANK
from untangle_dash.readers.matrix import only_top_labels
from untangle_dash.readers.report import Report

_PREDICTED = rf"(?:{LABEL}|(?:.* )?(?:pred|predicted|prediction))(?: \d+)?"
_SCORE = r"(?:.* )?(?:score|prob|proba|probability|confidence|conf|perc contrib)(?: \d+)?"
_WIDEST = 100


def explain(profile: Profile, guess: Guess, key: int | None, scale: Scale, report: Report) -> None:
    names = profile.table.names
    span = f"{len(guess.labels):,} columns from '{names[guess.labels[0]]}' to"
    reason = guess.reason or "they hold the numbers"
    report.assume(f"The labels are {span} '{names[guess.labels[-1]]}': {reason}.")
    kinds: dict[str, list[str]] = {}
    for column, kind in guess.rejected.items():
        if column != key and column not in guess.doubtful:
            kinds.setdefault(kind, []).append(names[column])
    for kind, columns in kinds.items():
        report.assume(f"Kept as metadata, being {kind}: {listing(columns)}.")
    if doubtful := [column for column in sorted(guess.doubtful) if column != key]:
        seem = {guess.rejected.get(column) for column in doubtful}
        being = f", being {seem.pop()}" if len(seem) == 1 and None not in seem else ""
        report.warn(
            f"Numeric, but kept as metadata{being}: {listing(names[c] for c in doubtful)}. To "
            "count any as a label, name all the labels with --labels."
        )
    if not guess.runs and (patchy := _patchy(profile, guess, key)):
        report.warn(
            f"Kept as metadata because many cells are no numbers: {listing(patchy)}. To count "
            "any as a label, name all the labels with --labels."
        )
    lying = len(guess.labels) > 3 * profile.table.rows >= 9 and not profile.numeric[0]
    if lying and not guess.runs and not report.transposed:
        report.warn(
            "There are far more labels than items. If the items are in columns, use --transpose."
        )
    if not guess.reason and scale == "auto" and profile.mixes_units(guess.labels):
        report.warn(
            "The labels' values differ widely in size. If they are in different units, use "
            "--scale columns; if some are no labels, use --labels."
        )
    if _fall_in_every_row(profile, guess.labels):
        report.warn(
            "In every row the values fall from left to right, so the columns may be ranks rather "
            "than labels. If so, export the label of each rank as well."
        )


def _fall_in_every_row(profile: Profile, labels: list[int]) -> bool:
    if profile.rows < 20 or not all(profile.table.names[c][-1].isdecimal() for c in labels):
        return False
    steps = np.diff(profile.filled[:, labels])
    return bool((steps <= 0).all() and (steps < 0).any())


def described(
    labels: Sequence[str], columns: Mapping[str, Sequence[str]], report: Report
) -> dict[str, str]:
    """Return a description of each label from columns that have a cell for each."""
    if not columns:
        return {}
    report.assume(f"Kept as the labels' descriptions: {listing(columns)}.")
    leads = [f"{name}: " if len(columns) > 1 else "" for name in columns]
    return {
        label: "; ".join(lead + cell for lead, cell in zip(leads, row, strict=True) if cell)
        for label, *row in zip(labels, *columns.values(), strict=True)
    }


def _patchy(profile: Profile, guess: Guess, key: int | None) -> list[str]:
    """Return the text columns among or beside the labels that also hold fractions."""
    near = range(max(guess.labels[0] - 1, 0), min(guess.labels[-1] + 2, len(profile.names)))
    return [
        profile.table.names[column]
        for column in near
        if column != key and not profile.numeric[column] and (profile.filled[:, column] % 1).any()
    ]


def warn_of_twins(labels: Sequence[str], report: Report) -> None:
    """Where labels are typed into cells, one slip makes a label of its own."""
    spellings: dict[str, list[str]] = {}
    for label in labels:
        plain = unicodedata.normalize("NFKC", label).casefold().rstrip(".")
        spellings.setdefault(" ".join(plain.split()), []).append(label)
    if twins := [label for alike in spellings.values() if len(alike) > 1 for label in alike]:
        report.warn(
            f"Kept as separate labels, though spelled nearly alike: {listing(twins)}. Spell them "
            "the same to merge them."
        )


def scored_labels(profile: Profile) -> list[int]:
    """Return the columns of labels that a score of their own follows."""
    found, label = [], None
    for column, name in enumerate(profile.names[:_WIDEST]):
        keyed = profile.whole[column] or not profile.numeric[column]
        if keyed and says(name, _PREDICTED) and profile.distinct(column) >= 3:
            label = column
        elif label is not None and not keyed and profile.unit[column] and says(name, _SCORE):
            found.append(label)
            label = None
    return found


def only_top(profile: Profile, scored: list[int]) -> InputError:
    return only_top_labels(f"each row has one {listing(profile.names[c] for c in scored)}")


def no_matrix(profile: Profile, guess: Guess, chosen: bool) -> InputError:
    """Return the error for a table with fewer than three labels."""
    names = profile.table.names
    found = f"only {listing(names[c] for c in guess.labels)}" if guess.labels else "none"
    if chosen:
        return InputError(f"At least three labels are needed, but --labels gives {found}.")
    if ranks := [names[column] for column, kind in guess.rejected.items() if kind == RANK]:
        return InputError(
            f"There is no item-by-label matrix here: {listing(ranks)} hold ranks, and a rank is "
            "no weight. Give scores, or name these columns with --labels to use them all the same."
        )
    if scored := scored_labels(profile):
        return only_top(profile, scored)
    return InputError(
        f"There is no item-by-label matrix here: at least three labels are needed, and of the "
        f"columns {listing(names)}, {found} can hold a label's values. If there are more labels, "
        "export each item's value for every label, not just its top one; or name the columns "
        "with --labels, or use --transpose if the items are in columns."
    )
