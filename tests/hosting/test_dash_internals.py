"""If one of these fails after an upgrade of Dash, web/hosting/dash_internals.py needs a change."""

import re
from importlib import import_module

import dash
import pytest

from tests.hosting.services import ROOT
from untangle_dash.web.hosting import dash_internals

CHANGED = f"Dash {dash.__version__} has changed what web/hosting/dash_internals.py relies on: "


@pytest.mark.parametrize(("home", "name"), dash_internals.GLOBALS)
def test_dash_still_has_the_global(home, name):
    assert hasattr(import_module(home), name), f"{CHANGED}{home}.{name} is gone"


def test_dash_has_no_further_global_callbacks():
    found = {name for name in vars(import_module("dash._callback")) if name.startswith("GLOBAL_")}
    known = {name for _, name in dash_internals.GLOBALS} | {"GLOBAL_API_PATHS"}
    assert found <= known, f"{CHANGED}there is also {found - known}"


def test_an_app_can_be_set_up_early_with_one_inline_script():
    with dash_internals.apart():
        app = dash.Dash(__name__)
        app.layout = dash.html.Div()
        for name in ("_setup_server", "_inline_scripts"):
            assert hasattr(app, name), f"{CHANGED}Dash.{name} is gone"
        for source in "ab":
            app.clientside_callback(f"{source} => 1", dash.Input(source, "id"))
        assert len(app.csp_hashes()) == 3
        with app.server.test_request_context():
            dash_internals.set_up(app)
        assert len(app.csp_hashes()) == 2, f"{CHANGED}the scripts are no longer joined"


def test_no_other_file_uses_private_parts_of_dash():
    private = re.compile(r"\bdash\._|from dash[\w.]* import .*\b_\w|\b(?:app|super\(\))\._[a-z]")
    sources = (ROOT / "untangle_dash").rglob("*.py")
    using = [path.name for path in sources if private.search(path.read_text())]
    assert using == ["dash_internals.py"]
