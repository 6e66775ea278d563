"""Views of format 1 searched shorter excerpts of the speeches demo. They keep their items."""

import json
import textwrap
from dataclasses import replace
from typing import Any

import numpy as np

from untangle_dash.analysis.selector import clause_mask
from untangle_dash.core.dataset import Dataset
from untangle_dash.core.selection import Items, Matching, Selection, Value

DEMO = "demo:speeches"

_COLUMN, _LENGTH = "excerpt", 160


def with_old_matches(state: dict[str, Any], demo: Dataset) -> dict[str, Any]:
    """Return a saved view's state with the rows that its searches found, in place of those."""

    def rows_of(clause: Matching | Value) -> dict[str, Any]:
        short = [
            textwrap.shorten(text, _LENGTH, placeholder="…") for text in demo.metadata[_COLUMN]
        ]
        then = replace(demo, metadata=demo.metadata.assign(**{_COLUMN: short}))
        return Items(rows=tuple(np.flatnonzero(clause_mask(then, clause)).tolist())).model_dump(
            mode="json"
        )

    def converted(part: dict[str, Any]) -> dict[str, Any]:
        if part.get("kind") == "matching":
            return rows_of(Matching.checked(**part))
        is_excerpt = (part.get("kind"), part.get("column")) == ("value", _COLUMN)
        return rows_of(Value.checked(**part)) if is_excerpt else part

    found = json.loads(json.dumps(state), object_hook=converted)
    # Layouts name the items that they are for by a digest.
    before, after = (Selection.checked(**each.get("only", {})).digest() for each in (state, found))
    return dict(json.loads(json.dumps(found).replace(before, after)))
