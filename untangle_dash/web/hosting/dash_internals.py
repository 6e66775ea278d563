"""All use of what is private to Dash. `tests/hosting/test_dash_internals.py` watches each part."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from importlib import import_module

from dash import Dash

GLOBALS = {
    ("dash._callback", "GLOBAL_CALLBACK_LIST"): lambda _: [],
    ("dash._callback", "GLOBAL_CALLBACK_MAP"): lambda _: {},
    ("dash._callback", "GLOBAL_INLINE_SCRIPTS"): lambda _: [],
    ("dash._get_app", "APP"): lambda _: None,
    ("dash._get_paths", "CONFIG"): lambda present: present,
    ("dash._pages", "CONFIG"): lambda present: present,
}
"""What a new app reads or overwrites, and what stands in for it meanwhile."""


@contextmanager
def apart() -> Iterator[None]:
    """Leave Dash's globals as they were: a notebook may also hold an app of the user's own.

    A new app would take, and serve, all that was declared with `dash.callback`, and would become
    the app that `dash.get_app` and `dash.get_asset_url` refer to.
    """
    with ExitStack() as restoring:
        for (home, name), stand_in in GLOBALS.items():
            present = getattr(module := import_module(home), name)
            restoring.callback(setattr, module, name, present)
            setattr(module, name, stand_in(present))
        yield


def set_up(app: Dash) -> None:
    """Do now what Dash would do at the first request, when the globals are no longer `apart`."""
    app._setup_server()
    # As one script: a hash for each callback would overflow a proxy's room for headers.
    app._inline_scripts[:] = [";\n".join(app._inline_scripts)]
