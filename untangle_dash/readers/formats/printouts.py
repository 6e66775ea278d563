"""Text that is no table: STRUCTURE's reports, and topic and weight pairs from MALLET or gensim."""

import re
from array import array
from collections.abc import Iterable
from itertools import pairwise

import numpy as np
import pandas as pd

from untangle_dash.core.errors import InputError
from untangle_dash.readers.limits import Limits
from untangle_dash.readers.matrix import Matrix, numbered, summed
from untangle_dash.readers.report import Report

_WEIGHT = r"(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?"
_ANCESTRY = "Inferred ancestry of individuals"
_INDIVIDUAL = re.compile(r"\s*(\d+)\s+(.*?)\s*\(\s*(\d+)\)\s*(-?\d+)?\s*:([^(]*)")
_TUPLE = re.compile(rf"\((\d+),\s*(?:np\.float\d+\()?({_WEIGHT})\)")

Pairs = list[tuple[int, float]]


def is_structure(head: str) -> bool:
    return bool(re.search(rf"^\s*(?:STRUCTURE by Pritchard|{_ANCESTRY})", head[:100_000], re.M))


def read_structure(lines: Iterable[str], limits: Limits, report: Report) -> Matrix:
    report.assume("The file is a STRUCTURE report; its table of inferred ancestry was read.")
    found, rows = [], []
    rest = enumerate(lines, 1)
    any(_ANCESTRY in line for _, line in rest)
    for number, line in rest:
        if match := _INDIVIDUAL.match(line):
            if "|" in line:
                raise InputError(
                    "There is no item-by-label matrix: with USEPOPINFO, STRUCTURE reports "
                    "migrant ancestry, not shares of clusters. Use a run without it."
                )
            found.append(match)
            rows.append(re.findall(_WEIGHT, match[5]))
            if len(rows[-1]) != len(rows[0]):
                raise _broken(number, f"{len(rows[0])} shares")
        elif line.startswith("Estimated"):
            break
        elif found and line.strip():
            raise _broken(number, "an individual's ancestry")
    if not found:
        raise InputError(
            f"There is no item-by-label matrix: the report has no table '{_ANCESTRY}'. Check "
            "that the run finished."
        )
    limits.check_matrix(len(rows), len(rows[0]))
    metadata = pd.DataFrame({"% missing": [int(match[3]) for match in found]})
    if any(match[4] for match in found):
        metadata["population"] = [match[4] for match in found]
    ids = pd.Index([match[2] or match[1] for match in found])
    return Matrix(np.array(rows, float), numbered(len(rows[0])), ids, metadata, named=False)


def tuples(text: str) -> Pairs:
    """Return the pairs in text such as `[(0, 0.25), (7, 0.75)]`, which gensim prints."""
    return [(int(topic), float(weight)) for topic, weight in _TUPLE.findall(text)]


def is_pairs(head: str) -> bool:
    lines = head.split("\n", 50)[:50]
    if head.startswith("[("):
        return bool(tuples(lines[0]))
    rows = [_mallet_row(line) for line in lines if line.strip() and not line.startswith("#")]
    pairs = [row[1] for row in rows if row]
    if not pairs or len(pairs) < len(rows):
        return False
    if re.match(r"#doc\s+\w+\s+topic\s+proportion", head):
        return True
    # A dense row can pass for pairs, but hardly with distinct topics and falling weights.
    return any(len(row) > 1 and 0 < row[1][1] < 1 for row in pairs) and all(
        len(dict(row)) == len(row) and all(1 >= a[1] >= b[1] for a, b in pairwise(row))
        for row in pairs
    )


def _mallet_row(line: str) -> tuple[str, Pairs] | None:
    fields = [field.strip() for field in line.strip().split("\t" if "\t" in line else None)]
    topics, weights = fields[2::2], fields[3::2]
    if len(fields) % 2 or not fields or not all(map(str.isdecimal, [fields[0], *topics])):
        return None
    try:
        return fields[1], list(zip(map(int, topics), map(float, weights), strict=True))
    except ValueError:
        return None


def read_pairs(lines: Iterable[str], limits: Limits, report: Report) -> Matrix:
    report.assume("Each line lists pairs of a topic and its weight; topics not listed are 0.")
    ids: list[str] = []

    def rows() -> Iterable[Pairs]:
        for number, line in enumerate(lines, 1):
            if line.startswith("["):
                yield tuples(line)
            elif line.strip() and not line.startswith("#"):
                if (row := _mallet_row(line)) is None:
                    raise _broken(number, "a number, a name, and pairs of topic and weight")
                ids.append(row[0])
                yield row[1]

    matrix = from_pairs(rows(), limits)
    return Matrix(matrix.values, matrix.labels, pd.Index(ids) if ids else None, named=False)


def from_pairs(rows: Iterable[Pairs], limits: Limits) -> Matrix:
    """Return the matrix of the topics that occur, in the order of their numbers."""
    counts, topics, weights = array("q"), array("q"), array("d")
    for pairs in rows:
        counts.append(len(pairs))
        topics.extend(topic for topic, _ in pairs)
        weights.extend(weight for _, weight in pairs)
    names, labels = np.unique(topics, return_inverse=True)
    items = np.repeat(np.arange(len(counts)), counts)
    values = summed(items, labels, np.asarray(weights), (len(counts), len(names)), limits)
    return Matrix(values, list(map(str, names)), named=False)


def _broken(line: int, expected: str) -> InputError:
    return InputError(f"Line {line:,} should hold {expected}. Correct or remove it.")
