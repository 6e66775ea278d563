"""A table of items by labels, with what is known about both."""

import hashlib
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from untangle_dash.core import scales
from untangle_dash.core.arrays import Floats, Ints, Mask, as_matrix, sample
from untangle_dash.core.errors import InputError, check_choice, counted, listing
from untangle_dash.core.floor import find_floors
from untangle_dash.core.images import holds_images, holds_paths
from untangle_dash.core.options import SCALES, Scale
from untangle_dash.core.plain_truth import plain_truth
from untangle_dash.core.terms import Terms
from untangle_dash.core.text import TEXT
from untangle_dash.core.truth import Truth, truths_of

_ROWS_SUMMED = 2000


@dataclass(frozen=True, eq=False, repr=False)
class Dataset:
    """Items by labels. Row i of `ids`, `raw`, `values` and `metadata` is the same item."""

    name: str
    ids: pd.Index
    """The items' ids as typed. They may repeat, so items are addressed by row."""
    labels: tuple[str, ...]
    display: tuple[str, ...]
    """The name to draw for each label."""
    groups: Mapping[str, tuple[str, ...]]
    raw: Floats
    """The values as written."""
    scale: Scale
    """The scale that gives `values`; never `auto`."""
    metadata: pd.DataFrame
    flawed: Mask
    """The rows that had a cell that was no number; it counts as 0."""
    assumptions: tuple[str, ...] = ()
    """How the source was read, in sentences."""
    source_warnings: tuple[str, ...] = ()
    descriptions: tuple[str, ...] = ()
    """One for each label, or none."""
    families: tuple[str, ...] = ()
    """For each label the name of its family, or none. Unlike groups, families share one whole."""
    terms: Terms | None = None
    truth: tuple[str, ...] | None = None
    """The columns of metadata that hold the true labels. None is those that plainly do."""
    media: Path | None = None
    """The folder from which the items' images may be read. It is never stored."""

    @classmethod
    def build(
        cls,
        raw: NDArray[Any],
        labels: Sequence[str],
        *,
        name: str = "data",
        ids: Sequence[str] | pd.Index | None = None,
        display: Sequence[str] | None = None,
        groups: Mapping[str, Sequence[str]] | None = None,
        scale: Scale = "auto",
        metadata: pd.DataFrame | None = None,
        flawed: Mask | None = None,
        assumptions: Sequence[str] = (),
        warnings: Sequence[str] = (),
    ) -> Self:
        """Return a checked Dataset, or raise InputError. Ids default to row numbers from 1."""
        check_choice("scale", scale, SCALES)
        _check_shape(raw, labels)
        items = len(raw)
        data = cls(
            name=name,
            ids=pd.Index(pd.RangeIndex(1, items + 1) if ids is None else ids).astype(TEXT),
            labels=tuple(labels),
            display=tuple(labels if display is None else display),
            groups={group: tuple(members) for group, members in (groups or {}).items()},
            raw=as_matrix(raw),
            scale=scale,
            metadata=(
                pd.DataFrame(index=pd.RangeIndex(items))
                if metadata is None
                else metadata.reset_index(drop=True)
            ),
            flawed=np.zeros(items, bool) if flawed is None else flawed,
            assumptions=tuple(assumptions),
            source_warnings=tuple(warnings),
        )
        if not items == len(data.ids) == len(data.metadata) == len(data.flawed):
            raise InputError(
                f"There are {items:,} rows of values, {len(data.ids):,} ids and "
                f"{len(data.metadata):,} rows of metadata. Give one of each for every item."
            )
        return data.rescaled(scale)

    def rescaled(self, scale: Scale) -> Self:
        """Return these items under another scale.

        Under `columns` the flawed rows are left out: a made-up 0 would become a label's minimum.
        """
        data = self
        if scale == "columns" and self.flawed.any():
            data = self.take(np.flatnonzero(~self.flawed))
            _check_shape(data.raw, data.labels)
        data._check_values(scale)
        return replace(data, scale=scales.resolve(data.raw, scale))

    def take(self, rows: Ints) -> Self:
        """Return the items of `rows` alone. Under `columns` they are scaled among themselves."""
        return replace(
            self,
            ids=self.ids[rows],
            raw=np.asfortranarray(self.raw[rows]),
            metadata=self.metadata.iloc[rows].reset_index(drop=True),
            flawed=self.flawed[rows],
        )

    def called(self, name: str, display: Sequence[str]) -> Self:
        """Return the dataset under other names, with all that was computed of its values."""
        _ = self.truths  # They may go by the old names.
        return self.sharing(name=name, display=tuple(display))

    def sharing(self, **changes: Any) -> Self:
        """Return a copy with changes that have no effect on anything computed so far."""
        copy = replace(self, **changes)
        vars(copy).update(vars(self) | vars(copy))
        return copy

    def __len__(self) -> int:
        return len(self.raw)

    def __repr__(self) -> str:
        size = f"{counted(len(self), 'item')} x {len(self.labels)} labels"
        return f"<Dataset {self.name!r}: {size}, scale {self.scale}>"

    def column(self, label: str) -> int:
        """Return the position of a label, or raise InputError."""
        if label not in self._columns:
            raise InputError(f"There is no label '{label}'. The labels are {listing(self.labels)}.")
        return self._columns[label]

    def metadata_column(self, name: str) -> pd.Series:
        """Return a column of the metadata, or raise InputError."""
        if name not in self.metadata:
            known = listing(self.metadata) or "none"
            raise InputError(f"There is no metadata column '{name}'. The columns are {known}.")
        return self.metadata[name]

    @cached_property
    def facts(self) -> pd.DataFrame:
        """The metadata without its images."""
        pictured = [name for name, column in self.metadata.items() if holds_images(column)]
        return self.metadata.drop(columns=pictured)

    @property
    def images(self) -> pd.Series | None:
        """Each item's image, as a data URI or as a path within `media`."""
        embedded = (self.metadata[name] for name in self.metadata if name not in self.facts)
        return next(embedded, self.image_paths if self.media else None)

    @cached_property
    def image_paths(self) -> pd.Series | None:
        columns = [*(column for _, column in self.facts.items()), pd.Series(self.ids, name="id")]
        return next(filter(holds_paths, columns), None)

    @property
    def members(self) -> dict[str, tuple[str, ...]]:
        """The labels of each family."""
        found: dict[str, tuple[str, ...]] = {}
        for label, family in zip(self.labels, self.families, strict=False):
            found[family] = (*found.get(family, ()), label)
        return {family: labels for family, labels in found.items() if family}

    @cached_property
    def values(self) -> Floats:
        """The scaled, non-negative values that every view works from."""
        return scales.scaled(self.raw, self.scale, self.blocks)

    @cached_property
    def blocks(self) -> tuple[tuple[int, ...], ...]:
        """The columns of each group, then those in no group as one more block."""
        blocks = [tuple(map(self.column, members)) for members in self.groups.values()]
        rest = set(range(len(self.labels))).difference(*blocks)
        return (*blocks, tuple(sorted(rest))) if rest else tuple(blocks)

    @property
    def tasks(self) -> dict[str, tuple[int, ...]]:
        """The blocks by the name of their group; that of the labels in no group is empty."""
        return dict(zip([*self.groups, ""], self.blocks, strict=False))

    @cached_property
    def truths(self) -> tuple[Truth, ...]:
        columns = self.truth
        if columns is None and self.facts.shape[1]:
            rows = sample(np.arange(len(self)), _ROWS_SUMMED)
            columns = plain_truth(self, self.facts.iloc[rows], self.raw[rows])
        return truths_of(self, self.metadata[list(columns)]) if columns else ()

    @cached_property
    def active(self) -> Ints:
        """The rows with a positive value. The others are counted but not drawn or correlated."""
        return np.flatnonzero(self.tops > 0)

    @cached_property
    def tops(self) -> Floats:
        """Each item's greatest value."""
        return self.values.max(axis=1)

    @cached_property
    def floors(self) -> Floats:
        """Each item's smoothing floor, or 0."""
        return find_floors(self.values, self.tops, self.raw)

    @cached_property
    def evened(self) -> Floats:
        """The values with one floor under each label. In `values`, a merged label has several."""
        return self.values

    @cached_property
    def are_shares(self) -> bool:
        """Whether each item's values sum to 1 within each block, but for rounding and cut tails."""
        values = self.values[sample(self.active, _ROWS_SUMMED)]
        sums = np.concatenate([values[:, block].sum(axis=1) for block in self.blocks])
        sums = sums[sums > 0]
        return bool(len(sums) and np.median(sums) > 0.9 and (sums > 1.05).mean() <= 0.01)

    @cached_property
    def sums_to_1(self) -> bool:
        """As `are_shares`, but not once some of the labels are excluded and the rest left as is."""
        return self.are_shares

    @cached_property
    def constant(self) -> Mask:
        """The labels that have one value on all active items."""
        held = (column[self.active] for column in self.values.T)
        return np.array([(column == column[:1]).all() for column in held])

    @cached_property
    def total(self) -> float:
        """The sum of the finite values as written."""
        return float(sum(c.sum(where=np.isfinite(c), dtype=np.float64) for c in self.raw.T))

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """What was doubtful in the source, and what in the values the views must pass over."""
        found = list(self.source_warnings)
        if empty := len(self) - len(self.active):
            found.append(
                f"{counted(empty, 'item')} with no positive value: "
                "counted, but neither drawn nor correlated."
            )
        if len(self.active) and self.constant.any():
            names = listing(self.display[i] for i in np.flatnonzero(self.constant))
            found.append(f"Constant labels correlate 0 with all others: {names}.")
        return tuple(found)

    @cached_property
    def fingerprint(self) -> str:
        """A digest of all that computed results depend on: values, scale and groups."""
        digest = hashlib.sha256(repr((self.raw.shape, self.scale, self.blocks)).encode())
        digest.update(self.raw.T.data)
        return digest.hexdigest()[:32]

    @cached_property
    def _columns(self) -> dict[str, int]:
        return {label: column for column, label in enumerate(self.labels)}

    def _check_values(self, scale: Scale) -> None:
        low, high = self.raw.min(), self.raw.max()
        # The logarithm of a probability of 0 is a fair input to softmax.
        if not np.isfinite(high) or (np.isinf(low) and scale not in ("softmax", "sigmoid")):
            faults = np.isnan(self.raw) | (self.raw == np.inf)
            cell = self._first(faults if faults.any() else np.isinf(self.raw))
            raise InputError(f"Values must be finite, but {cell}. Correct or empty that cell.")
        if low < 0 and scale not in scales.SIGNED:
            ways = (
                "Use --scale softmax for logits and log-probabilities, --scale sigmoid for "
                "multi-label logits, or --scale columns for measurements."
                if scales.look_like_logits(self.raw)
                else "Correct such cells, or use --scale columns for measurements."
            )
            cell = self._first(self.raw < 0)
            raise InputError(f"Values must not be negative, but {cell}. {ways}")
        if scale == "columns" and all(column.min() == column.max() for column in self.raw.T):
            raise InputError(
                "No label varies between the items, so --scale columns leaves nothing to draw. "
                "Choose another scale, or give items that differ."
            )
        if high == 0 and scale not in scales.SIGNED:
            raise InputError(
                "Every value is 0, so there are no items to draw. "
                "Check that --labels names the columns that hold the values."
            )

    def _first(self, cells: Mask) -> str:
        row = int(cells.any(axis=1).argmax())
        column = int(cells[row].argmax())
        return (
            f"item '{self.ids[row]}' (row {row + 1}) has {self.raw[row, column]:g} "
            f"for '{self.labels[column]}'"
        )


def _check_shape(raw: NDArray[Any], labels: Sequence[str]) -> None:
    if raw.ndim != 2 or raw.shape[1] != len(labels):
        raise InputError(
            f"There are {len(labels)} label names for values of shape {raw.shape}. "
            "Give one row for each item and one name for each column."
        )
    if len(raw) == 0:
        raise InputError("There are no items. Give at least one row of values below the header.")
    if len(labels) < 3:
        found = f"found only {listing(labels)}" if labels else "found none"
        raise InputError(
            f"At least three labels are needed; {found}. Name the columns of values with "
            "--labels, or use --transpose if the items are in columns."
        )
    if repeated := [label for label, count in Counter(labels).items() if count > 1]:
        raise InputError(
            f"Label names must differ, but {listing(repeated)} repeats. Rename or remove one."
        )
