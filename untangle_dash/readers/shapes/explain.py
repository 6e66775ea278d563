"""Put the choice of a table's labels, and any doubt about it, into words."""

import unicodedata
from collections.abc import Sequence

from untangle_dash.core.errors import InputError, listing
from untangle_dash.core.options import Scale
from untangle_dash.readers.columns.labels import Guess
from untangle_dash.readers.columns.profile import Profile
from untangle_dash.readers.report import Report


def explain(profile: Profile, guess: Guess, key: int | None, scale: Scale, report: Report) -> None:
    names = profile.table.names
    span = f"{len(guess.labels):,} columns from '{names[guess.labels[0]]}' to"
    reason = guess.reason or "they hold the numbers"
    report.assume(f"The labels are {span} '{names[guess.labels[-1]]}': {reason}.")
    kinds: dict[str, list[str]] = {}
    for column, kind in guess.rejected.items():
        if column != key:
            kinds.setdefault(kind, []).append(names[column])
    for kind, columns in kinds.items():
        report.assume(f"Kept as metadata, being {kind}: {listing(columns)}.")
    if doubtful := [names[column] for column in sorted(guess.doubtful) if column != key]:
        report.warn(
            f"Numeric, but kept as metadata: {listing(doubtful)}. To count any as a label, "
            "name all the labels with --labels."
        )
    if patchy := _patchy(profile, guess, key):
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
            "Every numeric column was taken for a label, but their sizes differ widely. If they "
            "are in different units, use --scale columns; if some are no labels, use --labels."
        )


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


def no_matrix(profile: Profile, guess: Guess, chosen: bool) -> InputError:
    """Return the error for a table with fewer than three labels."""
    names = profile.table.names
    found = f"only {listing(names[c] for c in guess.labels)}" if guess.labels else "none"
    if chosen:
        return InputError(f"At least three labels are needed, but --labels gives {found}.")
    return InputError(
        f"There is no item-by-label matrix here: at least three labels are needed, and of the "
        f"columns {listing(names)}, {found} can hold a label's values. If there are more labels, "
        "export each item's value for every label, not just its top one; or name the columns "
        "with --labels, or use --transpose if the items are in columns."
    )
