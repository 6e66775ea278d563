"""The findings."""

from collections.abc import Sequence
from typing import Any

from untangle_dash.analysis.findings.insights import Insights, find_insights
from untangle_dash.api.data import as_dataset
from untangle_dash.core.errors import check_choice
from untangle_dash.core.options import MEASURES, Measure


def insights(
    data: Any,
    *,
    measure: Measure = "auto",
    given: str | Sequence[str] = (),
    item: str | None = None,
) -> Insights:
    """Return the findings on a map with each label once, with `.to_frame()` and `.to_dict()`.

    `given` asks what goes with one label or two, and `item` for the strongest label of an id.
    """
    check_choice("measure", measure, MEASURES)
    labels = [given] if isinstance(given, str) else [*map(str, given)]
    return find_insights(as_dataset(data), measure, labels, None if item is None else str(item))
