"""UnTangle Maps of probabilistic multi-label data.

The names in `__all__` are the public interface; everything else is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from untangle_dash.api.compare import compare
    from untangle_dash.api.data import load
    from untangle_dash.api.evaluate import evaluate
    from untangle_dash.api.gbc import gbc_figure
    from untangle_dash.api.insights import insights
    from untangle_dash.api.map import correlate, layout, map_figure
    from untangle_dash.api.notebook import show
    from untangle_dash.api.radviz import radviz_figure
    from untangle_dash.core.dataset import Dataset
    from untangle_dash.core.errors import InputError
    from untangle_dash.trimap.layout import Layout

__version__ = "0.2.0"

__all__ = [
    "Dataset",
    "InputError",
    "Layout",
    "compare",
    "correlate",
    "evaluate",
    "gbc_figure",
    "insights",
    "layout",
    "load",
    "map_figure",
    "radviz_figure",
    "show",
]

_HOMES = {
    "Dataset": "core.dataset",
    "InputError": "core.errors",
    "Layout": "trimap.layout",
    "compare": "api.compare",
    "correlate": "api.map",
    "evaluate": "api.evaluate",
    "gbc_figure": "api.gbc",
    "insights": "api.insights",
    "layout": "api.map",
    "load": "api.data",
    "map_figure": "api.map",
    "radviz_figure": "api.radviz",
    "show": "api.notebook",
}


def __getattr__(name: str) -> Any:
    # Imported on first use, so that `untangle-dash --help` loads neither pandas nor numba.
    if name in _HOMES:
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
