"""What a page says beside its picture, and a file must say within it."""

from collections.abc import Iterable

from untangle_dash.analysis.engine import Engine
from untangle_dash.core.options import Measure


def sampling_notes(engine: Engine, measures: Iterable[Measure]) -> list[str]:
    return [
        f"{measure.capitalize()} on a sample of {count:,} of {len(engine.rows):,} items."
        for measure in dict.fromkeys(measures)
        if (count := engine.correlated(measure)) < len(engine.rows)
    ]
