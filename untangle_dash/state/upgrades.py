"""From a view that an earlier version saved to one that shows the same picture."""

from copy import deepcopy
from typing import Any

from untangle_dash.state.compare import Models
from untangle_dash.state.evaluate import EvaluateState

# A saved view names every setting of its version, so one that it lacks came later. Each has here
# the value that does what the versions without it did.
_SETTINGS = {"settings": {"repeats": "auto"}}
_BEFORE: dict[str, Any] = {
    "primer": False,
    "columns": {"few_as_categories": False, "kinds": {}, "orders": {}},
    "relabelling": {"merged": [], "excluded": [], "rescaled": False, "names": []},
    "metadata": {"column": None, "labels": [], "page": 0},
    "evaluate": EvaluateState().model_dump(mode="json"),
    "table": {"ticking": False, "shows": "table"},
    "map": _SETTINGS
    | {
        "absent": True,
        "pair": None,
        "relevance": 1,
        "layers": {
            "part": 0,
            "evidence": False,
            "edge_colours": True,
            "corners": True,
            "mistakes": False,
        },
    },
    "radviz": {"counted": False},
    "gbc": {"counted": False},
    "compare": {
        "measures": dict.fromkeys("abc", _SETTINGS),
        "models": Models().model_dump(mode="json"),
    },
}


def upgraded(state: dict[str, Any]) -> dict[str, Any]:
    """Return a copy of a saved view's state, with the settings that it lacks."""
    state = deepcopy(state)
    _fill(state, _BEFORE)
    return state


def _fill(state: Any, before: dict[str, Any]) -> None:
    if isinstance(state, dict):
        for name, value in before.items():
            if name not in state:
                state[name] = deepcopy(value)
            elif isinstance(value, dict):
                _fill(state[name], value)
