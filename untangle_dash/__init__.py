"""UnTangle Maps of probabilistic multi-label data.

The names in `__all__` are the public interface; everything else is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from untangle_dash.api import (
        Dataset,
        InputError,
        Layout,
        correlate,
        layout,
        load,
        map_figure,
    )

__all__ = ["Dataset", "InputError", "Layout", "correlate", "layout", "load", "map_figure"]


def __getattr__(name: str) -> Any:
    # Imported on first use, so that `untangle-dash --help` loads neither pandas nor numba.
    if name in __all__:
        return getattr(import_module("untangle_dash.api"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
