"""The rows of the item table, a page at a time, and the selection as a file."""

import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import entr

from untangle_dash.actions.context import Context
from untangle_dash.analysis.cards import LONGEST_TEXT, clipped, fact_texts, text_column
from untangle_dash.analysis.engine import Engine
from untangle_dash.analysis.facets.facet import Ranges
from untangle_dash.analysis.metadata import amounts_of
from untangle_dash.core.arrays import Floats, Ints
from untangle_dash.core.columns import as_text, is_numeric
from untangle_dash.core.dataset import Dataset
from untangle_dash.core.errors import InputError
from untangle_dash.core.numbers import number
from untangle_dash.core.selection import Items, Matching, Selection, Step
from untangle_dash.core.spreadsheet import safe_csv
from untangle_dash.state.view import View

_TOP_LABELS = 3
_MOST_METADATA = 40
_CELLS_AT_ONCE = 500_000


@dataclass(frozen=True, eq=False)
class Ranking:
    """A column that a page adds to the table, and sorts it by."""

    title: str
    scores: Floats
    """One for each item; NaN comes last."""
    descending: bool = True


def titles(data: Dataset, ranking: Ranking | None) -> dict[str, str]:
    """Return each column's title by its key. Keys are ours, as users' names may be anything."""
    text = text_column(data)
    found = {"id": "Id"} | ({"text": text} if text else {})
    found |= {"rank": ranking.title} if ranking else {}
    found |= {"labels": "Top labels", "top": "Top value", "entropy": "Entropy (bits)"}
    return found | {key: name for key, name in _facts(data).items() if key != "text"}


def _facts(data: Dataset) -> dict[str, str]:
    names = {f"m{i}": name for i, name in enumerate(data.facts.columns[:_MOST_METADATA])}
    text = text_column(data)
    return {key: name for key, name in names.items() if name != text} | (
        {"text": text} if text else {}
    )


def listed(context: Context, ranking: Ranking | None, by: str | None, descending: bool) -> Ints:
    """Return the rows that the table lists, in its order."""
    view = context.view
    # A search looks among all the items, or it could find none to add.
    narrowed = (
        view.selection and view.table.only_selected and not (view.table.search or is_ticking(view))
    )
    if by is None and ranking:
        by, descending = "rank", ranking.descending
    return context.remember(
        *("listed", view.selection.digest() if narrowed else None, view.table.search),
        *(by, descending, by == "rank" and ranking, view.columns.digest()),
        compute=lambda: _sorted(
            context, _found(context, bool(narrowed)), ranking, by, descending
        ).astype(np.int32),
    )


def _found(context: Context, narrowed: bool) -> Ints:
    rows = context.selected if narrowed else context.shown(np.arange(len(context.data)))
    if text := context.view.table.search:
        search = Step(mode="replace", clause=Matching(text=text))
        rows = rows[context.mask(Selection(steps=(search,)))[rows]]
    return rows


def _sorted(
    context: Context, rows: Ints, ranking: Ranking | None, by: str | None, descending: bool
) -> Ints:
    if by is None:
        return rows
    if by not in titles(context.data, ranking):
        raise InputError(f"The table has no column '{by}'.")
    keys = pd.Series(ranking.scores) if ranking and by == "rank" else _sort_keys(context, by)
    order = keys.iloc[rows].sort_values(ascending=not descending, kind="stable").index
    return np.asarray(order)


def is_ticking(view: View) -> bool:
    """Say whether all rows stay listed because the selection is nothing but ticks so far."""
    steps = view.selection.steps
    return view.table.ticking and bool(steps) and all(isinstance(s.clause, Items) for s in steps)


def records(context: Context, ranking: Ranking | None, rows: Ints) -> list[dict[str, Any]]:
    """Return the cells of `rows` as text, with each one's row and whether it is selected."""
    data = context.data
    values = np.asarray(data.values[rows], np.float64)
    top, entropy, _ = _decided(values)
    table = {
        "row": rows.tolist(),
        "selected": context.mask(context.view.selection)[rows].tolist(),
        "id": data.ids[rows].tolist(),
        "labels": [_top_labels(data, item) for item in values],
        "top": [number(value) for value in top],
        "entropy": [f"{value:.2f}" for value in entropy],
    }
    if ranking:
        table["rank"] = [
            "" if np.isnan(score) else f"{score:.3g}" for score in ranking.scores[rows]
        ]
    for key, name in _facts(data).items():
        table[key] = [clipped(cell, LONGEST_TEXT) for cell in fact_texts(data, name, rows)]
    return [dict(zip(table, cells, strict=True)) for cells in zip(*table.values(), strict=True)]


def frame(data: Dataset, rows: Ints) -> pd.DataFrame:
    """Return the items with their id, metadata and values as written, indexed by row."""
    name = "id"
    while name in data.metadata or name in data.labels:
        name = f"item {name}"
    ids = pd.DataFrame({name: data.ids[rows]}, index=rows)
    values = pd.DataFrame(data.raw[rows], index=rows, columns=list(data.labels))
    return pd.concat([ids, data.metadata.iloc[rows], values], axis=1)


def csv_parts(data: Dataset, rows: Ints) -> Iterator[str]:
    step = max(1, _CELLS_AT_ONCE // len(data.labels))
    for start in range(0, max(len(rows), 1), step):
        yield safe_csv(frame(data, rows[start : start + step]), header=start == 0)


def _decided(values: Floats) -> Floats:
    """Return three rows: each item's top value, the entropy of its shares, and its top label."""
    totals = values.sum(axis=1, keepdims=True)
    entropy = entr(values / np.where(totals > 0, totals, 1)).sum(axis=1) / np.log(2)
    return np.array([values.max(axis=1), entropy + 0.0, values.argmax(axis=1)])


def _top_labels(data: Dataset, item: Floats) -> str:
    strongest = np.argsort(-item, kind="stable")[:_TOP_LABELS]
    return ", ".join(
        f"{_isolated(data.display[j])} ({item[j]:.2g})" for j in strongest if item[j] > 0
    )


def _isolated(name: str) -> str:
    """A name in a right-to-left script would draw the number after it to its other side."""
    is_turned = any(unicodedata.bidirectional(letter) in ("R", "AL") for letter in name)
    return f"\u2068{name}\u2069" if is_turned else name


def _sort_keys(context: Context, by: str) -> pd.Series:
    data = context.data
    if by == "id":
        ids = pd.Series(data.ids)
        numeric = ids.str.fullmatch(r"\d{1,15}").all()
        return ids.astype(np.int64) if numeric else ids
    if by in (facts := _facts(data)):
        column = data.facts[facts[by]]
        if isinstance(facet := context.survey(drawn=False).facets.get(facts[by]), Ranges):
            return pd.Series(amounts_of(column, facet.dates))
        return column if is_numeric(column) else as_text(column).str.lower()
    step = max(1, _CELLS_AT_ONCE // len(data.labels))
    top, entropy, label = Engine(data, context.workspace.cache).cached(
        "decided",
        compute=lambda: np.hstack(
            [_decided(data.values[start : start + step]) for start in range(0, len(data), step)]
        ),
    )
    alphabetical = np.argsort(np.argsort([name.casefold() for name in data.display]))
    keys = {"top": top, "entropy": entropy, "labels": alphabetical[label.astype(int)]}
    return pd.Series(keys[by])
