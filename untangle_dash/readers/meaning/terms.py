"""`--terms`: a labels-by-terms matrix of weights."""

import re
from collections.abc import Mapping
from contextlib import ExitStack
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from untangle_dash.core.arrays import Floats, sample
from untangle_dash.core.dataset import Dataset
from untangle_dash.core.errors import InputError, counted
from untangle_dash.core.numbered import number_in
from untangle_dash.core.terms import Terms
from untangle_dash.readers import cells
from untangle_dash.readers.columns import names
from untangle_dash.readers.formats import refusing_damage
from untangle_dash.readers.formats.frames import read_frame
from untangle_dash.readers.limits import Limits
from untangle_dash.readers.meaning import companion
from untangle_dash.readers.report import Report
from untangle_dash.readers.table import Table

MATRIX_KEYS = ("topic_term_dists", "phi", "components", "components_", "topic_word")
WORD_KEYS = ("vocab", "vocabulary", "terms", "words")

_SUBJECT = "the terms"
_WORD = r"terms?|words?|tokens?|features?|genes?|vocab|vocabulary"
_TERMS_IN_A_NAME = 3
_ROWS_SUMMED = 50_000


@dataclass(frozen=True)
class _Matrix:
    weights: Floats
    words: list[str]
    keys: list[str] | None = None
    lengths: Any = None
    """The number of words in each item."""
    faults: int = 0
    """The cells that hold no number."""


def with_terms(data: Dataset, source: Any, limits: Limits, report: Report) -> Dataset:
    """Return the dataset with its terms. Labels that are only numbered are drawn with them."""
    with refusing_damage(_SUBJECT), ExitStack() as cleanup:
        matrix = _opened(source, data, limits, cleanup)
    weights = _checked(matrix.weights[_rows(matrix, data, report)], matrix.faults, report)
    rows = sample(np.arange(len(data)), _ROWS_SUMMED)
    lengths = (
        np.asarray(matrix.lengths, float) if np.shape(matrix.lengths) == (len(data),) else None
    )
    sizes = np.array(
        [c[rows].sum() if lengths is None else c[rows] @ lengths[rows] for c in data.values.T]
    )
    terms = Terms.of(matrix.words, weights, sizes)
    display = tuple(_drawn(data, terms, label) for label in range(len(data.labels)))
    if display != data.display:
        report.assume("Labels that have only a number are drawn with their top terms.")
    return replace(data, terms=terms, display=display)


def _drawn(data: Dataset, terms: Terms, label: int) -> str:
    def top(terms: Terms) -> str:
        return " ".join(terms.words[at][:40] for at in terms.ranked([label], 1, _TERMS_IN_A_NAME))

    name = data.display[label].removesuffix(f" {top(data.terms)}" if data.terms else "")
    number = number_in(name)
    return f"{number} {top(terms)}".strip() if number else data.display[label]


def _opened(source: Any, data: Dataset, limits: Limits, cleanup: ExitStack) -> _Matrix:
    if isinstance(source, str | PathLike):
        path = Path(source).expanduser()
        source = companion.content_of(path, _SUBJECT, limits, cleanup)
        if source is None or isinstance(source, str):
            return _of_table(companion.table_of(path, _SUBJECT, limits, cleanup), data, limits)
    if isinstance(source, Mapping) and any(key in source for key in MATRIX_KEYS):
        return _of_archive(source)
    if isinstance(source, np.ndarray):
        raise _no_words()
    frame = pd.DataFrame(source)
    if isinstance(frame.columns, pd.RangeIndex) and isinstance(frame.index, pd.RangeIndex):
        raise _no_words()
    # The usual frame, of very many columns of weights, is spared the general reader.
    is_wide = len(data.labels) == len(frame) < frame.shape[1]
    if is_wide and {kind.kind for kind in frame.dtypes} == {"f"}:
        keys, words = (list(map(names.name_of, each)) for each in (frame.index, frame.columns))
        return _Matrix(frame.to_numpy(), words, keys)
    return _of_table(read_frame(frame), data, limits)


def _no_words() -> InputError:
    return InputError(
        "The terms have weights but no words. Give pd.DataFrame(weights, columns=vocabulary), or "
        "an .npz with topic_term_dists and with vocab as an array of str."
    )


def _of_archive(archive: Mapping[str, Any]) -> _Matrix:
    weights = np.asarray(companion.first_of(archive, *MATRIX_KEYS), float)
    if (words := companion.first_of(archive, *WORD_KEYS)) is None:
        raise _no_words()
    if weights.ndim != 2 or weights.shape[1] != len(words):
        raise InputError(
            f"The terms have {counted(len(words), 'word')} for weights of shape {weights.shape}. "
            "Give a row for each label and a column for each word."
        )
    lengths = companion.first_of(archive, "doc_lengths", "doc.length")
    return _Matrix(weights, list(map(names.name_of, words)), lengths=lengths)


def _of_table(table: Table, data: Dataset, limits: Limits) -> _Matrix:
    columns = companion.columns_of(table)
    if not columns:
        raise companion.misfit(_SUBJECT, 0, data)
    titles = [title for title, _ in columns]
    found = cells.numbers([column for _, column in columns], table.decimal)
    values, wordy = found.values, found.faulty.mean(axis=0) > 0.5

    def texts(at: int) -> list[str]:
        return list(cells.text(columns[at][1]).to_pylist())

    def counts_rows(at: int) -> bool:
        is_counter = bool((np.diff(np.sort(values[:, at])) == 1).all())
        return is_counter and names.says(titles[at], rf"{names.LABEL}|id|index|unnamed \d+")

    word = next((at for at, title in enumerate(titles[:5]) if names.says(title, _WORD)), None)
    if word is not None and wordy[word] and len(set(texts(word))) < len(values) and len(titles) < 6:
        return _of_long(titles, values, word, texts, limits)
    filled = [at for at in range(len(titles)) if titles[at] or not found.blank[:, at].all()]
    beside = [at for at in filled if wordy[at] or not titles[at] or counts_rows(at)]
    own = sorted(set(filled).difference(beside))
    weights, heads, faults = (
        values[:, own],
        [titles[at] for at in own],
        int(found.faulty[:, own].sum()),
    )
    columns_of_keys = sorted(map(texts, beside), key=lambda each: all(map(str.isdecimal, each)))
    keys = next((each for each in columns_of_keys if companion.rows_by_key(each, data)), None)
    is_numbered = all(map(number_in, heads))
    is_turned = (
        is_numbered
        or companion.rows_by_key(heads, data)
        or len(own) == len(data.labels) != len(values)
    )
    if is_turned and keys is None and wordy.any():
        return _Matrix(weights.T, texts(int(wordy.argmax())), heads, faults=faults)
    if is_numbered:
        raise _no_words()
    return _Matrix(weights, heads, keys or next(iter(columns_of_keys), None), faults=faults)


def _of_long(titles: list[str], values: Floats, word: int, texts: Any, limits: Limits) -> _Matrix:
    """A row for each label and term, as tidytext writes it."""
    rest = [at for at, title in enumerate(titles) if at != word and title]
    label = next((at for at in rest if names.says(titles[at], names.LABEL)), None)
    amounts = [at for at in rest if at != label and not re.search("(?i)rank", titles[at])]
    if label is None or not amounts:
        raise InputError("A long table of terms needs the columns topic, term and weight.")
    (rows, keys), (at, words) = (pd.factorize(pd.Series(texts(c))) for c in (label, word))
    limits.check_cells(len(keys), len(words))
    weights = np.zeros((len(keys), len(words)))
    np.add.at(weights, (rows, at), np.nan_to_num(values[:, amounts[-1]]))
    return _Matrix(weights, list(words), list(keys))


def _rows(matrix: _Matrix, data: Dataset, report: Report) -> list[int]:
    keys = matrix.keys or [""] * len(matrix.weights)
    rows = companion.rows_by_key(keys, data)
    companion.check_fit(_SUBJECT, keys, data, matched=rows is not None)
    if rows is None:
        companion.check_strangers(_SUBJECT, keys, data)
    how = "order" if rows is None else "name or number"
    report.assume(f"{counted(len(matrix.words), 'term')} were matched to the labels by {how}.")
    return list(range(len(keys))) if rows is None else rows


def _checked(weights: Floats, faults: int, report: Report) -> Floats:
    if (weights < 0).any() and not (weights > 0).any():
        report.assume("The terms' weights are all negative, and were taken for logarithms.")
        weights = np.exp(weights)
    if faults := faults + int(((weights < 0) | np.isinf(weights)).sum()):
        report.warn(f"The terms have {counted(faults, 'negative or faulty cell')}, counted as 0.")
    weights = np.where(np.isfinite(weights) & (weights > 0), weights, 0)
    if not weights.any():
        raise InputError("No term has a weight above 0. Give weights, with a row for each label.")
    return weights
