"""Work out from a table's sample how it holds its matrix."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from untangle_dash.core.errors import InputError, counted, listing
from untangle_dash.readers.columns import names
from untangle_dash.readers.columns.ids import guess_id
from untangle_dash.readers.columns.labels import Guess, find_runs, guess_labels
from untangle_dash.readers.columns.profile import Profile
from untangle_dash.readers.formats.pictures import without_images
from untangle_dash.readers.matrix import Loader, Matrix, no_items, numbered
from untangle_dash.readers.options import NO_ID, ReadOptions
from untangle_dash.readers.report import Report
from untangle_dash.readers.shapes.explain import explain, no_matrix, warn_of_twins
from untangle_dash.readers.shapes.lists import Lists, find_lists, load_lists
from untangle_dash.readers.shapes.long import Triple, find_triple
from untangle_dash.readers.shapes.picking import picked
from untangle_dash.readers.shapes.pivot import load_long
from untangle_dash.readers.shapes.ranked import find_ranked
from untangle_dash.readers.shapes.recoded import with_ticks, with_vectors
from untangle_dash.readers.shapes.turned import names_column, turn, why_turned
from untangle_dash.readers.shapes.wide import load_wide
from untangle_dash.readers.table import Table


def plan(table: Table, options: ReadOptions, report: Report) -> Loader:
    """Return the loader of a table's matrix. All choices are made, and reported, before it runs."""
    return _Planner.of(without_images(table), options, report).recoded().choose()


@dataclass(frozen=True)
class _Planner:
    profile: Profile
    """Its names are those of the source; its table's are filled in where they were empty."""
    guess: Guess
    key: int | None
    """The column of ids, if the user named one."""
    options: ReadOptions
    report: Report
    positional: bool = False
    """Whether the source names no column, so that its labels were numbered from 1."""

    @classmethod
    def of(
        cls, table: Table, options: ReadOptions, report: Report, turned: bool = False
    ) -> "_Planner":
        if not turned:
            report.columns = tuple(n or names.made_up(c) for c, n in enumerate(table.names))
        if not len(table.sample[0]):
            raise no_items()
        profile = Profile.of(table)
        guess = guess_labels(profile, by_names=not turned)
        profile = replace(profile, table=replace(table, names=_filled_names(profile, guess)))
        if not turned:
            report.columns = tuple(profile.table.names)
        key = names.find(options.id, profile.table.names, "--id") if options.id else None
        if key in guess.labels:
            guess = guess_labels(profile, key)
        positional = not any(profile.names) and "0" not in profile.table.names
        return cls(profile, guess, key, options, report, positional)

    @property
    def table(self) -> Table:
        return self.profile.table

    def recoded(self) -> "_Planner":
        """Return the planner with vectors or ticks as numbers, if there are no better labels."""
        profile, options, report = self.profile, self.options, self.report
        given, enough = self._given_columns() or [], len(self.guess.labels) >= 3
        table = None
        if len(given) == 1:
            table = with_vectors(profile, options.limits, report, only=given[0])
            options = replace(options, labels=None)
        elif given:
            table = None if profile.numeric[given].all() else with_ticks(profile, report)
        elif not (enough and self.guess.reason):
            table = with_vectors(profile, options.limits, report)
            table = table if table or enough else with_ticks(profile, report)
        return _Planner.of(table, options, report) if table else self

    def choose(self) -> Loader:
        options, guess = self.options, self.guess
        given = self._given_columns()
        if given is not None and len(given) >= 3 and not options.transpose:
            return self.wide()
        label = given[0] if given and len(given) == 1 else None
        if label is None and (ranked := find_ranked(self.profile)):
            return self._picking(self._lists(ranked), None)
        if (label is not None or self._may_hold_lists()) and (
            lists := find_lists(self.profile, label)
        ):
            return self._picking(self._lists(lists), label)
        if triple := find_triple(self.profile, guess, self.key, label):
            return self._picking(self._long(triple), label)
        if options.transpose is None and given is None and (why := self._why_turned(self.report)):
            self.report.assume(f"The items are in columns: {why}. --no-transpose undoes this.")
            return self._turned()
        return self._turned() if options.transpose else self.wide()

    def wide(self) -> Loader:
        table, options, guess = self.table, self.options, self.guess
        given = self._given_columns()
        renaming = given is None and options.labels is not None and self._is_numbered()
        if options.labels is not None and not renaming:
            labels = [c for c in names.select(options.labels, table.names) if c != self.key]
            self._check_numeric(labels)
            runs = find_runs(self.profile, labels, {})
            whole = sum(len(run.columns) for run in runs) == len(labels)
            guess = Guess(labels, "", runs if whole else ())
        key = self._id(guess.labels)
        if len(guess.labels) < 3:
            raise no_matrix(self.profile, guess, chosen=options.labels is not None)
        options.limits.check_matrix(table.rows, len(guess.labels))
        if options.labels is None or renaming:
            explain(self.profile, guess, key, options.scale, self.report)

        def load() -> Matrix:
            matrix = load_wide(table, guess.labels, key, guess.runs, options.limits, self.report)
            matrix = replace(
                matrix, positional=self.positional and all(map(str.isdecimal, matrix.labels))
            )
            return picked(replace(matrix, named=False), options.labels) if renaming else matrix

        return load

    def _long(self, triple: Triple) -> Loader:
        if self.options.transpose:
            triple = Triple(triple.label, triple.item, triple.value)
        item, label = self.table.names[triple.item], self.table.names[triple.label]
        value = "1" if triple.value is None else f"'{self.table.names[triple.value]}'"
        self.report.shape, self.report.id = "long", item
        self.report.transposed = bool(self.options.transpose)
        self.report.assume(
            f"The table is long: '{item}' is the item, '{label}' the label and {value} the "
            "value. Pairs that are absent count as 0."
        )
        if not triple.sure:
            self.report.warn(
                f"'{item}' was taken for the items and '{label}' for the labels. If it is the "
                "other way round, use --transpose."
            )
        return lambda: load_long(self.table, triple, self.options.limits, self.report)

    def _lists(self, lists: Lists) -> Loader:
        self.report.shape = "lists"
        column = self.table.names[lists.columns[0]]
        self.report.assume(lists.about)
        if len(set(self.guess.labels) - set(lists.columns)) >= 3 and self.options.labels is None:
            self.report.warn(
                f"The labels were taken from the lists in '{column}'. To use the numeric "
                "columns instead, name them with --labels."
            )
        if self.key in lists.columns:
            raise InputError(f"'{column}' cannot hold both the ids and the labels. Change --id.")
        key = self._id(lists.columns)
        return lambda: load_lists(self.table, lists, key, self.options.limits)

    def _turned(self) -> Loader:
        key = names_column(self.profile, self.guess) if self.options.id is None else self.key
        self.report.transposed = True
        self.report.id = None if key is None else self.table.names[key]
        headed = any(self.profile.names)

        def load() -> Matrix:
            table = turn(self.profile, key, headed, self.options.limits, self.report)
            options = replace(self.options, id=None if headed else NO_ID)
            return _Planner.of(table, options, self.report, turned=True).wide()()

        return load

    def _picking(self, load: Loader, label: int | None) -> Loader:
        """Apply `labels` to the loaded matrix, unless it named the column that holds them."""

        def checked() -> Matrix:
            matrix = load() if label is not None else picked(load(), self.options.labels)
            warn_of_twins(matrix.labels, self.report)
            return matrix

        return checked

    def _id(self, labels: Sequence[int]) -> int | None:
        key = guess_id(self.profile, labels) if self.options.id is None else self.key
        if not self.report.transposed:
            self.report.id = None if key is None else self.table.names[key]
            if self.options.id is None:
                self.report.assume(
                    "No column holds ids, so the items are numbered from 1."
                    if key is None
                    else f"The ids are in '{self.report.id}'."
                )
        return key

    def _why_turned(self, report: Report) -> str | None:
        return why_turned(self.profile, self.guess, self.options.limits, report)

    def _given_columns(self) -> list[int] | None:
        """Return the columns that `labels` names; None if it names anything else."""
        try:
            given = self.options.labels
            return None if given is None else names.select(given, self.table.names)
        except InputError:
            return None

    def _is_numbered(self) -> bool:
        own = [self.table.names[column] for column in self.guess.labels]
        return own in (numbered(len(own), 0), numbered(len(own), 1))

    def _may_hold_lists(self) -> bool:
        """Return whether the numeric columns are too few, or too unlike a matrix, to be labels."""
        labels = self.guess.labels
        if len(labels) < 3:
            return True
        counts = (self.profile.filled[:, labels] == 0).any(axis=0).mean() > 0.8
        return not (self.guess.reason or counts or self._why_turned(Report()))

    def _check_numeric(self, labels: list[int]) -> None:
        wordy = ~self.profile.has_numbers & ~self.profile.numeric
        if texts := [self.table.names[column] for column in labels if wordy[column]]:
            raise InputError(
                f"--labels names {counted(len(texts), 'column')} with no numbers: "
                f"{listing(texts)}. Name only the columns that hold the values."
            )


def _filled_names(profile: Profile, guess: Guess) -> list[str]:
    """Return a name for every column. With no header, the labels alone are numbered."""
    filled = [name or names.made_up(column) for column, name in enumerate(profile.names)]
    if not any(profile.names):
        # A tool that counts its rows from 0 counts its topics from 0.
        first = 0 if profile.is_counter(0) and profile.values[0, 0] == 0 else 1
        for column, name in zip(guess.labels, numbered(len(guess.labels), first), strict=True):
            filled[column] = name
    return filled
