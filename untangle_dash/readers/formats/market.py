"""Matrix Market files, as gensim's MmCorpus, SciPy's mmwrite and R's writeMM save them."""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy import sparse

from untangle_dash.core.errors import InputError
from untangle_dash.readers.limits import Limits
from untangle_dash.readers.matrix import no_items

BANNER = "%%MatrixMarket"
_KIND = r"(coordinate|array)\s+(real|double|(?:unsigned-)?integer|pattern)\s+general"


def read_market(lines: Iterator[str], limits: Limits) -> Any:
    """Return the dense or sparse matrix. SciPy's own reader kills the process on some files."""
    kind = re.search(_KIND, next(lines).lower())
    if not kind:
        raise InputError("The matrix must be real and general. Save it with symmetry='general'.")
    body = (line for line in lines if line.strip() and not line.startswith("%"))
    rows, columns, *stored = map(int, next(body).split())
    limits.check_cells(rows, columns)
    count = stored[0] if kind[1] == "coordinate" else rows * columns
    if not count:
        raise no_items()
    fields = 1 if kind[1] == "array" else 2 if kind[2] == "pattern" else 3

    def entry(line: str) -> list[float]:
        if len(found := line.split()) != fields:
            raise InputError(f"'{line.strip()[:60]}' is no entry of the matrix. Save it again.")
        return list(map(float, found))

    entries = np.fromiter(map(entry, body), (float, (fields,)))
    if len(entries) != count:
        raise InputError(
            f"The matrix has {len(entries):,} entries, but its header claims {count:,}. "
            "Save it again."
        )
    if kind[1] == "array":
        return entries.reshape(columns, rows).T
    values = entries[:, 2] if fields == 3 else np.ones(count)
    return sparse.coo_array((values, tuple(entries[:, :2].T.astype(int) - 1)), (rows, columns))
