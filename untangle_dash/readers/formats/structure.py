"""The table of inferred ancestry within a STRUCTURE report."""

import re
from collections.abc import Iterable

import numpy as np
import pandas as pd

from untangle_dash.core.errors import InputError
from untangle_dash.readers.limits import Limits
from untangle_dash.readers.matrix import Matrix, broken_line, numbered
from untangle_dash.readers.report import Report

_WEIGHT = r"(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?"
_ANCESTRY = "Inferred ancestry of individuals"
_INDIVIDUAL = re.compile(r"\s*(\d+)\s+(.*?)\s*\(\s*(\d+)\)\s*(-?\d+)?\s*:([^(]*)")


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
                raise broken_line(number, f"{len(rows[0])} shares")
        elif line.startswith("Estimated"):
            break
        elif found and line.strip():
            raise broken_line(number, "an individual's ancestry")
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
