"""Two models."""

from typing import Any

from untangle_dash.analysis.compare.document import Compared, compare_models
from untangle_dash.api.data import as_dataset
from untangle_dash.core.options import Match


def compare(a: Any, b: Any, *, match: Match = "auto") -> Compared:
    """Return how two Datasets or sources differ, with `.to_frame()` and `.to_dict()`.

    Under `auto`, labels with real names match by name, and numbered ones by their values on the
    shared items, or else by their terms.
    """
    return compare_models(as_dataset(a), as_dataset(b), match)
