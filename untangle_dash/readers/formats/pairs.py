"""Pairs of a label and its weight: in a cell, or on the lines of MALLET, gensim or SVMlight."""

import re
from array import array
from collections.abc import Iterable
from itertools import pairwise

import numpy as np
import pandas as pd

from untangle_dash.readers.limits import Limits
from untangle_dash.readers.matrix import Matrix, broken_line, in_order, only_top_labels, summed
from untangle_dash.readers.report import Report

Pairs = list[tuple[str, float]]

_NUMBER = r"-?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?"
_WEIGHT = rf"(?:np\.\w+\()?({_NUMBER})\)?"
_KEY = r"""(?:np\.\w+\()?(-?\d+|'[^']*'|"[^"]*")\)?"""
_TUPLE = re.compile(rf"[(\[]{_KEY},\s*{_WEIGHT}[)\]]")
_ENTRY = re.compile(rf"{_KEY}:\s*{_WEIGHT}")
_TOKEN = re.compile(rf"\s*([^:;|,]+?):\s?({_NUMBER})(?:[\s;|,]+|$)")
LABEL_FIELD = r"label|name|class|topic|tag|category"
WEIGHT_FIELD = r"score|prob\w*|confidence|weight|value"
_LABEL = re.compile(rf"""['"](?:{LABEL_FIELD})['"]:\s*{_KEY}""", re.IGNORECASE)
_SCORE = re.compile(rf"""['"](?:{WEIGHT_FIELD})['"]:\s*{_WEIGHT}""", re.IGNORECASE)
_LABELS = re.compile(r"""['"]labels['"]:\s*(\[[^]]*\])""")
_SCORES = re.compile(r"""['"]scores['"]:\s*(\[[^]]*\])""")
_CLOCK = re.compile(r"\d:\d\d:\d\d|^(?:[01]\d|2[0-3]):[0-5]\d(?![\d.])")
_SPARSE_LINE = re.compile(rf"((?:\d+:)?{_NUMBER}(?:,\s?\d+)*+|)((?:\s+\d+:{_NUMBER})*+)\s*")
_SIZES = re.compile(r"\d+ \d+ \d+\s*")
"""The first line of some multi-label files: how many items, features and labels there are."""
_LONGEST_TRIED = 1 << 20


def entries_in(text: str) -> list[str]:
    """Return the entries of `['a', 'b']`, `[0.2 0.8]` or `a|b`."""
    inner = re.sub(r"np\.\w+\(([^()]*)\)", r"\1", text).strip("[]() \n")
    if inner.startswith(("'", '"')):
        return [one or two for one, two in re.findall(r"""'([^']*)'|"([^"]*)\"""", inner)]
    mark = next((mark for mark in "|;," if mark in inner), None)
    if mark is None and not re.fullmatch(r"[-+\d\s.e]*", inner):
        return [inner]
    return [entry.strip() for entry in inner.split(mark)]


def pairs_in(text: str) -> Pairs:
    """Return the pairs in `[(0, .2)]`, `{'a': .2}`, `[{'label': 'a', 'score': .2}]` or `a:.2`."""
    if text.startswith("{") and (names := _LABELS.search(text)) and (of := _SCORES.search(text)):
        labels, weights = entries_in(names[1]), entries_in(of[1])
        fits = len(labels) == len(weights) and all(re.fullmatch(_NUMBER, w) for w in weights)
        return list(zip(labels, map(float, weights), strict=True)) if fits else []
    if re.match(r"(?:\[\s*)+\{", text) or (_LABEL.search(text) and _SCORE.search(text)):
        records = re.findall(r"\{[^{}]*\}", text)
        fields = [(_LABEL.search(record), _SCORE.search(record)) for record in records]
        found = [(label[1], score[1] if score else "1") for label, score in fields if label]
    elif text.startswith(("(", "[(", "[[")):
        found = _TUPLE.findall(text)
    elif text.startswith("{"):
        found = _ENTRY.findall(text)
    elif _CLOCK.search(text):
        found = []
    else:
        found, at = [], 0
        while token := _TOKEN.match(text, at):
            found.append((token[1], token[2]))
            at = token.end()
        found = found if at == len(text) else []
    return [(key[1:-1] if key[0] in "'\"" else key, float(weight)) for key, weight in found]


def is_pairs(head: str) -> bool:
    """Return whether a text's lines list pairs, and are no rows of a table."""
    lines = [line for line in head.split("\n", 50)[:50] if not _is_heading(line)]
    if head.startswith("[("):
        return bool(pairs_in(lines[0]))
    if any(len(line) > _LONGEST_TRIED and ":" not in line for line in lines):
        return False
    sparse = lines[1:] if lines and _SIZES.fullmatch(lines[0]) else lines
    if sparse and all(map(_SPARSE_LINE.fullmatch, sparse)):
        return any(line.count(":") > 1 for line in sparse)
    pairs = [row[1] for line in lines if (row := _mallet_row(line))]
    if not pairs or len(pairs) < len(lines):
        return False
    if re.match(r"#doc\s+\w+\s+topic\s+proportion", head):
        return True
    # A dense row can pass for pairs, but hardly with distinct topics and falling weights.
    return any(len(row) > 1 and 0 < row[1][1] < 1 for row in pairs) and all(
        len(dict(row)) == len(row) and all(1 >= a[1] >= b[1] for a, b in pairwise(row))
        for row in pairs
    )


def _is_heading(line: str) -> bool:
    # The second is from the Topic Modeling Tool, which wraps MALLET.
    return not line.strip() or line.startswith(("#", "docId,filename,top topics"))


def _mallet_row(line: str) -> tuple[str, Pairs] | None:
    """Return the name and the pairs that follow a document's number."""
    delimiter = "\t" if "\t" in line else "," if re.match(r"\d+,", line) else None
    fields = [field.strip() for field in line.strip().split(delimiter)]
    if len(fields) < 2 or not fields[0].isdecimal():
        return None
    pairs = []
    while len(fields) > 3 and fields[-2].isdecimal() and re.fullmatch(_NUMBER, fields[-1]):
        pairs.append((fields[-2], float(fields[-1])))
        del fields[-2:]
    # Where spaces delimit, a name may have several words, but they are no numbers.
    spaced = not delimiter and pairs and not re.fullmatch(_NUMBER, fields[-1])
    return (" ".join(fields[1:]), pairs[::-1]) if len(fields) == 2 or spaced else None


def _item_lines(lines: Iterable[str]) -> Iterable[tuple[int, str]]:
    for number, line in enumerate(lines, 1):
        if not (_is_heading(line) or (number == 1 and _SIZES.fullmatch(line))):
            yield number, line


def read_pairs(lines: Iterable[str], limits: Limits, report: Report) -> Matrix:
    lines = list(lines)
    if any(re.match(r"\d+(?:,\s?\d+)+\s+\d+:", line) for line in lines):
        return _read_multi_label(lines, limits, report)
    report.assume("Each line lists pairs of a topic and its weight; topics not listed are 0.")
    ids: list[str] = []
    targets: list[str] = []

    def rows() -> Iterable[Pairs]:
        for number, line in _item_lines(lines):
            if line.startswith("["):
                yield pairs_in(line)
            elif not ids and (sparse := _SPARSE_LINE.fullmatch(line)):
                has_target = ":" not in sparse[1]
                targets.append(sparse[1] if has_target else "")
                yield pairs_in((sparse[2] if has_target else line).strip())
            elif not targets and (row := _mallet_row(line)):
                ids.append(row[0])
                yield row[1]
            else:
                raise broken_line(number, "pairs of a topic and its weight, like the first")

    matrix = from_pairs(rows(), limits)
    metadata = pd.DataFrame({"target": targets}) if len(set(targets)) > 1 else None
    return Matrix(
        matrix.values, matrix.labels, pd.Index(ids) if ids else None, metadata, named=False
    )


def _read_multi_label(lines: list[str], limits: Limits, report: Report) -> Matrix:
    report.warn(
        "The file is in LIBSVM's multi-label format: the list that starts a line gives the item's "
        "labels. The features that follow it were left out."
    )

    def rows() -> Iterable[Pairs]:
        for number, line in _item_lines(lines):
            if not (sparse := _SPARSE_LINE.fullmatch(line)):
                raise broken_line(number, "a list of labels and then features, like the first")
            yield [] if ":" in sparse[1] else [(label, 1) for label in entries_in(sparse[1])]

    return from_pairs(rows(), limits)


def from_pairs(rows: Iterable[Pairs], limits: Limits) -> Matrix:
    """Return the matrix of the labels that occur."""
    counts, codes, weights = array("q"), array("q"), array("d")
    known: dict[str, int] = {}
    for pairs in rows:
        counts.append(len(pairs))
        codes.extend(known.setdefault(label, len(known)) for label, _ in pairs)
        weights.extend(weight for _, weight in pairs)
        limits.check_labels(len(known))
    if len(counts) > 1 and max(counts) == 1:
        raise only_top_labels("each row has one label and its weight")
    labels, names = in_order(np.asarray(codes), list(known))
    items = np.repeat(np.arange(len(counts)), counts)
    values = summed(items, labels, np.asarray(weights), (len(counts), len(names)), limits)
    return Matrix(values, names, named=not all(map(str.isdecimal, names)))
