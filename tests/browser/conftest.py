import os
from contextlib import ExitStack

import pytest

from tests.browser.harness import Tab, find_chromium, serving, start_chromium
from untangle_dash.storage.workspace import Workspace


@pytest.fixture(scope="session")
def chromium():
    if not find_chromium():
        missing = "Chromium or its driver is missing: apt-get install chromium chromium-driver"
        (pytest.fail if os.environ.get("CI") else pytest.skip)(missing)
    driver = start_chromium()
    yield driver
    driver.quit()


@pytest.fixture
def serve(tmp_path):
    """Serve these datasets, or else the demos, and return the URL."""
    with ExitStack() as servers:

        def start(*datasets, store=tmp_path / "store"):
            return servers.enter_context(serving(Workspace(store, datasets)))

        yield start


@pytest.fixture
def tab(chromium, serve):
    """A new tab. Each test also shows that the console is clean and nothing left loopback."""
    home = chromium.current_window_handle
    chromium.switch_to.new_window("tab")
    opened = Tab(chromium)
    opened.complaints()
    yield opened
    complaints = opened.complaints()
    for handle in set(chromium.window_handles) - {home}:
        chromium.switch_to.window(handle)
        chromium.close()
    chromium.switch_to.window(home)
    assert not complaints
