"""Work out from a table's sample how it holds its matrix."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import partial

from untangle_dash.core.errors import InputError, counted, listing
from untangle_dash.readers.account import accounted
from untangle_dash.readers.columns import names
from untangle_dash.readers.columns.ids import guess_id
from untangle_dash.readers.columns.labels import Guess, find_runs, guess_labels
from untangle_dash.readers.columns.profile import Profile
from untangle_dash.readers.columns.series import find_series
from untangle_dash.readers.formats.pictures import without_images
from untangle_dash.readers.matrix import Loader, Matrix, no_items, numbered
from untangle_dash.readers.options import NO_ID, ReadOptions
from untangle_dash.readers.report import Report
from untangle_dash.readers.shapes.explain import (
    explain,
    no_matrix,
    only_top,
    scored_labels,
    warn_of_twins,
)
from untangle_dash.readers.shapes.keys import filled_down, named_once
from untangle_dash.readers.shapes.lists import Lists, find_lists, load_lists
from untangle_dash.readers.shapes.long import Triple, find_triple
from untangle_dash.readers.shapes.parallel import find_parallel
from untangle_dash.readers.shapes.picking import picked
from untangle_dash.readers.shapes.pivot import load_long
from untangle_dash.readers.shapes.ranked import find_ranked
from untangle_dash.readers.shapes.recoded import (
    renamed_columns,
    with_choices,
    with_ticks,
    with_vectors,
)
from untangle_dash.readers.shapes.turned import names_column, turn, why_turned
from untangle_dash.readers.shapes.wide import load_wide
from untangle_dash.readers.table import Table

_CHOICES = "they are the options of a question with several answers"


def plan(table: Table, options: ReadOptions, report: Report) -> Loader:
    """Return the loader of a table's matrix. All choices are made, and reported, before it runs."""
    planner = _Planner.of(without_images(table), options, report)
    return planner.too_wide() if table.across else planner.choose()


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
    spare: Collection[int] = ()
    """The columns that measure the same things again, as counts do beside shares."""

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
            guess = guess_labels(profile, {key})
        positional = not any(profile.names) and "0" not in profile.table.names
        return cls(profile, guess, key, options, report, positional)

    @property
    def table(self) -> Table:
        return self.profile.table

    def choose(self) -> Loader:
        """Try the shapes in turn, from the one with the plainest signs to the default."""
        options = self.options
        given = self._given_columns()
        if options.value is not None:
            return self._told_long(options.value, given)
        if not given and not self.guess.runs and (parallel := find_parallel(self.profile)):
            return self._picking(self._lists(parallel), None)
        planner = self.recoded()
        return planner.wide() if planner.guess.reason == _CHOICES else planner._shaped()

    def recoded(self) -> "_Planner":
        """Return the planner with vectors or ticks as numbers, if there are no better labels."""
        profile, options, report, guess = self.profile, self.options, self.report, self.guess
        given, enough = self._given_columns() or [], len(guess.labels) >= 3
        weighty = guess.runs or (~profile.whole[guess.labels]).sum() >= 3
        table = None
        if len(given) == 1:
            table = with_vectors(profile, options.limits, report, only=given[0])
            options = replace(options, labels=None)
        elif given and profile.numeric[given].all():
            return self
        elif (given or not weighty) and (choices := with_choices(profile, report, given, enough)):
            planner, ticks = _Planner.of(choices[0], options, report), choices[1]
            doubtful = [column for column in guess.labels if column not in ticks]
            return replace(planner, guess=Guess(ticks, _CHOICES, (), guess.rejected, doubtful))
        elif given:
            table = with_ticks(profile, report)
        elif not (enough and guess.reason):
            table = with_vectors(profile, options.limits, report)
            table = table if table or enough else with_ticks(profile, report)
        return _Planner.of(table, options, report) if table else self

    def _shaped(self) -> Loader:
        options = self.options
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
        long = self._find_long(label, None)
        scored = [] if given or self.guess.runs else scored_labels(self.profile)
        mistaken = long and long[1].thin and long[1].label not in scored
        if (len(scored) > 1 or (scored and mistaken)) and not (long and long[1].sums_up):
            raise only_top(self.profile, scored)
        if long:
            return self._picking(self._long(*long), label)
        return self._in_one_series()._oriented()

    def _oriented(self) -> Loader:
        free = self.options.transpose is None and self._given_columns() is None
        if free and (why := self._why_turned(self.report)):
            self.report.assume(f"The items are in columns: {why}. --no-transpose undoes this.")
            return self._turned()
        return self._turned() if self.options.transpose else self._under_groups().wide()

    def too_wide(self) -> Loader:
        """Plan a table that has far more columns than there may be labels."""
        if not (self.options.transpose or self._why_turned(Report())):
            self.options.limits.check_labels(self.options.limits.labels + 1)
        return self._oriented()

    def _in_one_series(self) -> "_Planner":
        """Return the planner with one column for each name, where there are several."""
        guess, series = self.guess, find_series(self.profile)
        if not series or self._given_columns():
            return self
        chosen = series.columns[series.chosen]
        spare = {column for of in series.columns for column in of}.difference(chosen)
        if guess.runs and spare & set(guess.labels):
            return self
        # Names that the file gives a column in one cell stay, unless they are to be ids.
        joined = all(":" in self.profile.names[c] or not self.profile.names[c] for c in chosen)
        if guess.runs and not joined:
            return replace(self, spare=spare)
        titles = dict(zip(chosen, series.stems, strict=True))
        titles |= {
            column: f"{stem} ({kind or place + 1})"
            for place, (kind, of) in enumerate(zip(series.kinds, series.columns, strict=True))
            for stem, column in zip(series.stems, of, strict=True)
            if column in spare and self.profile.names[column] in ("", stem)
        }
        planner = _Planner.of(renamed_columns(self.profile, titles), self.options, self.report)
        others = set(range(len(self.table.names))).difference(chosen)
        taken = (
            f"The header has {len(series.kinds)} columns for each name. The values are those like "
            f"'{self.table.names[chosen[-1]]}'."
        )
        if series.proven:
            self.report.assume(taken)
        else:
            self.report.warn(f"{taken} To use others, name them with --labels.")
        return replace(planner, guess=guess_labels(planner.profile, others), spare=spare)

    def _under_groups(self) -> "_Planner":
        """Return the planner with leading headings, such as regions, filled in below their row."""
        once = named_once(self.profile)
        leading = [column for place, column in enumerate(once) if place == column]
        below = len(leading)
        if not leading or below == len(self.table.names) or self.profile.numeric[below]:
            return self
        if self.profile.blank[:, below].any() or set(leading) & {self.key, *self.guess.labels}:
            return self
        self._tell_filled(leading)
        table = filled_down(self.table, leading)
        return replace(self, profile=replace(Profile.of(table), names=self.profile.names))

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
            limits, report = options.limits, self.report
            matrix = accounted(
                table,
                lambda of: load_wide(of, guess.labels, key, guess.runs, limits, report),
                report,
            )
            matrix = replace(
                matrix, positional=self.positional and all(map(str.isdecimal, matrix.labels))
            )
            return picked(replace(matrix, named=False), options.labels) if renaming else matrix

        return load

    def _told_long(self, name: str, given: list[int] | None) -> Loader:
        value = names.find(name, self.table.names, "--value")
        if not self.profile.numeric[value] or self.profile.empty[value]:
            raise InputError(
                f"--value names '{name}', which holds no numbers. Name another column."
            )
        label = given[0] if given and len(given) == 1 else None
        if not (long := self._find_long(label, value)):
            raise InputError(
                "--value is for long tables, but no two columns repeat as items and labels do. "
                "Name those with --id and --labels, or leave --value out."
            )
        return self._picking(self._long(*long), label)

    def _find_long(self, label: int | None, value: int | None) -> tuple[list[int], Triple] | None:
        """Return the columns that are named on a first row only, and those of a long table."""
        ruled_out = (label, value) == (None, None) and self.guess.runs
        if not ruled_out and (once := named_once(self.profile)):
            filled = replace(Profile.of(filled_down(self.table, once)), names=self.profile.names)
            triple = find_triple(filled, guess_labels(filled), self.key, label, value)
            # A name that holds for the rows below stands to the left of what tells them apart.
            keys = [column for column in once if triple and column <= triple.item < triple.label]
            if triple and keys:
                return keys, triple
        triple = find_triple(self.profile, self.guess, self.key, label, value)
        return ([], triple) if triple else None

    def _long(self, once: list[int], triple: Triple) -> Loader:
        table, report = self.table, self.report
        if once:
            self._tell_filled(once)
            table = filled_down(table, once)
        if self.options.transpose:
            triple = Triple(triple.label, triple.item, triple.value)
        item, label = table.names[triple.item], table.names[triple.label]
        report.shape, report.id = "long", item
        report.value = None if triple.value is None else table.names[triple.value]
        report.transposed = bool(self.options.transpose)
        value = "1" if report.value is None else f"'{report.value}'"
        report.assume(
            f"The table is long: '{item}' is the item, '{label}' the label and {value} the "
            "value. Pairs that are absent count as 0."
        )
        if not triple.sure:
            report.warn(
                f"'{item}' was taken for the items and '{label}' for the labels. If it is the "
                "other way round, use --transpose."
            )
        limits = self.options.limits
        return lambda: accounted(table, lambda of: load_long(of, triple, limits, report), report)

    def _tell_filled(self, columns: list[int]) -> None:
        filled = listing(self.table.names[column] for column in columns)
        self.report.assume(f"A blank cell in {filled} takes the value above it.")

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
        load = partial(load_lists, lists=lists, key=key, limits=self.options.limits)
        return lambda: accounted(self.table, load, self.report)

    def _turned(self) -> Loader:
        key = names_column(self.profile, self.guess) if self.options.id is None else self.key
        self.report.transposed = True
        self.report.id = None if key is None else self.table.names[key]
        headed = any(self.profile.names)

        def load() -> Matrix:
            table, about = turn(self.profile, key, self.spare, self.options.limits, self.report)
            options = replace(self.options, id=None if headed else NO_ID)
            matrix = _Planner.of(table, options, self.report, turned=True).wide()()
            return replace(matrix, descriptions=about)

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
