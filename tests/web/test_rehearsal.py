"""After the rehearsal, no page waits for the compiler."""

import subprocess
import sys

from untangle_dash.web import rehearsal

VISITS = """
import sys, tempfile
from pathlib import Path
from numba.core.dispatcher import Dispatcher
from untangle_dash.web.rehearsal import PAGES, InputError, Workspace, rehearse
print(*(name for name in ("scipy.stats", "scipy.optimize") if name in sys.modules))
from tests.web.client import Client

def loaded():
    modules = [module for name, module in list(sys.modules.items()) if "untangle_dash" in name]
    kernels = [k for module in modules for k in vars(module).values() if isinstance(k, Dispatcher)]
    return {f"{k.py_func.__name__}{types}" for k in kernels for types in k.signatures}

rehearse()
before = loaded()
with tempfile.TemporaryDirectory() as store:
    client = Client(Workspace(Path(store)))
    for demo in ("speeches", "digits"):
        client.send("open", dataset=f"demo:{demo}")
        for page in PAGES:
            client.set("page", page.name).finish()
            for panel in (panel for part in page.part.walk() for panel in part.panels):
                try:
                    client.panel(panel.name)
                except InputError:
                    pass
print(len(before) > 20, *loaded() - before)
"""


def test_the_start_leaves_slow_imports_and_no_page_needs_a_kernel_that_was_not_rehearsed():
    done = subprocess.run([sys.executable, "-c", VISITS], capture_output=True, text=True)
    assert done.stdout.splitlines() == ["", "True"], done.stderr


def test_the_process_ends_with_its_server_and_starts_only_if_it_has_work(tmp_path, monkeypatch):
    monkeypatch.setattr(rehearsal, "kernel_folder", lambda: tmp_path)
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    with rehearsal.rehearse_in_background.__wrapped__() as process:
        assert process.poll() is None
    assert process.returncode == 0 and not list(tmp_path.rglob("rehearsed*[0-9]"))

    rehearsal._note().write_text("of other code")
    assert not rehearsal.is_rehearsed()
    rehearsal._note().write_text(rehearsal._STAMP)
    assert rehearsal.rehearse_in_background.__wrapped__() is None
