"""A matrix whose file names its rows and columns, and keeps facts about both beside it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from untangle_dash.core.arrays import Floats, empty_matrix
from untangle_dash.core.errors import InputError
from untangle_dash.readers.cells import Numbers, typed
from untangle_dash.readers.columns import names
from untangle_dash.readers.formats.frames import read_frame
from untangle_dash.readers.matrix import Gaps, Loader, Matrix, no_items, numbered, summed
from untangle_dash.readers.options import ReadOptions
from untangle_dash.readers.report import Report


@dataclass(frozen=True)
class Axis:
    noun: str
    size: int
    names: Sequence[str] | None = None
    facts: pd.DataFrame | None = None
    """A row for each name."""


def read_annotated(
    values: Callable[[], Any],
    items: Axis,
    labels: Axis,
    remedy: str,
    options: ReadOptions,
    report: Report,
) -> Loader:
    """Return the loader of a dense or sparse matrix of items by labels.

    `remedy` says how this kind of file comes to have fewer labels.
    """
    titles = numbered(labels.size) if labels.names is None else labels.names
    report.columns = (*titles, *(() if items.facts is None else map(names.name_of, items.facts)))
    chosen = list(range(labels.size))
    if options.labels is not None and labels.names is not None:
        try:
            chosen = names.select(options.labels, titles)
        except InputError:
            if not _are_numbers(titles):
                raise
    if len(chosen) > options.limits.labels:
        raise InputError(
            f"There are {len(chosen):,} {labels.noun}, and the limit is "
            f"{options.limits.labels:,} labels. {remedy}, choose some with --labels, or raise "
            "UNTANGLE_MAX_LABELS."
        )
    options.limits.check_cells(items.size, len(chosen))
    if not items.size:
        raise no_items()
    kept = [titles[column] for column in chosen]

    def load() -> Matrix:
        stored = values()
        if stored.shape != (items.size, labels.size) or stored.dtype.kind not in "biuf":
            raise InputError(
                f"The matrix should hold numbers for {items.size:,} {items.noun} and "
                f"{labels.size:,} {labels.noun}. Save it again."
            )
        matrix = _dense(stored, chosen, options)
        ids = None if items.names is None else pd.Index(items.names)
        return Matrix(
            matrix,
            kept,
            ids,
            _metadata(items.facts),
            _filled(matrix, kept, ids, report),
            named=not _are_numbers(titles),
            positional=labels.names is None,
            descriptions=dict(zip(kept, _descriptions(labels.facts, chosen), strict=False)),
        )

    return load


def _are_numbers(titles: Sequence[str]) -> bool:
    return list(titles) in (numbered(len(titles), 0), numbered(len(titles)))


def _dense(stored: Any, chosen: list[int], options: ReadOptions) -> Floats:
    if sparse.issparse(stored):
        entries = sparse.csc_array(stored)[:, chosen].tocoo()
        return summed(entries.row, entries.col, entries.data, entries.shape, options.limits)
    matrix = empty_matrix(len(stored), len(chosen))
    for label, column in enumerate(chosen):
        matrix[:, label] = stored[:, column]
    return matrix


def _filled(values: Floats, labels: list[str], ids: pd.Index | None, report: Report) -> Any:
    """Put 0 in place of NaN, and return the rows that had any."""
    gaps, flawed = Gaps(), np.zeros(len(values), bool)
    for at, label in enumerate(labels):
        column = values[:, at : at + 1]

        def name(row: int, _: int, label: str = label) -> str:
            return f"NaN in '{label}' of " + (
                f"row {row + 1:,}" if ids is None else f"'{ids[row]}'"
            )

        column[:], rows = gaps.fill(Numbers(column, np.zeros(column.shape, bool)), name)
        flawed |= rows
    gaps.tell(report)
    return flawed


def _metadata(facts: pd.DataFrame | None) -> pd.DataFrame | None:
    """Return the facts with the types that the metadata of a DataFrame gets."""
    if facts is None or not facts.shape[1]:
        return None
    table = read_frame(facts.reset_index(drop=True))
    columns = (typed(column, ".") for column in table.columns(range(len(table.names))))
    return pd.DataFrame(dict(zip(names.unique(table.names), columns, strict=True)))


def _descriptions(facts: pd.DataFrame | None, rows: list[int]) -> list[str]:
    if facts is None:
        return []
    return [
        "; ".join(
            str(fact) if str(field).lower() in ("taxonomy", "description") else f"{field}: {fact}"
            for field, fact in record.items()
            if not (pd.isna(fact) is True or str(fact) == "")
        )
        for record in facts.iloc[rows].to_dict("records")
    ]
