"""Every block of commands or of Python in the README and the docs runs, in an empty folder."""

import json
import os
import re
import shlex
import socket
import subprocess
import sys
import threading
from contextlib import ExitStack
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from waitress.server import TcpWSGIServer

import untangle_dash as ud
from tests.hosting import services
from tests.hosting.services import ROOT, Process, session
from untangle_dash.api.notebook import Shown
from untangle_dash.cli import main
from untangle_dash.storage.workspace import Workspace
from untangle_dash.web.hosting.server import stop

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
GUIDES = sorted((ROOT / "examples").glob("*.ipynb"))


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE)


def having(language):
    pages = [page for page in PAGES if blocks(page, language)]
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """A user's folder, with the files that the manual speaks of."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    monkeypatch.delenv("JUPYTERHUB_SERVICE_PREFIX", raising=False)
    random, names = np.random.default_rng(0), ["north", "south", "coast"]
    for file in ("my", "a", "b", "doc_topics"):
        shares = pd.DataFrame(random.dirichlet([1] * 3, 60), columns=names)
        shares.rename(index="item-{}".format).to_csv(f"{file}.csv", index_label="id")
    np.save("proba.npy", shares)
    np.save("y.npy", random.integers(3, size=60))
    Path("classes.txt").write_text("\n".join(names))
    terms = pd.DataFrame(random.random((3, 5)), names, ["ice", "sun", "sea", "sand", "pine"])
    terms.to_csv("terms.csv")
    np.savetxt("admixture.3.Q", shares, "%.6f")
    Path("admixture.populations.txt").write_text("upland\nlowland\n" * 30)
    stored = Workspace(tmp_path / "store", [ud.load("a.csv")])
    stored.keep(stored.default_key)
    return tmp_path


class Shell:
    """Runs a page's lines in order. What would serve for good is asked once and stopped."""

    def __init__(self, folder, patch, cleanup):
        self.folder, self.patch, self.cleanup = folder, patch, cleanup

    def run(self, line):
        for command in line.split(" && "):
            words = shlex.split(command, comments=True)
            if words[:2] == ["python", "-m"]:
                words = words[2:]
            if words:
                getattr(self, words[0].replace("-", "_"))(*words[1:])

    def export(self, *settings):
        for name, _, value in (setting.partition("=") for setting in settings):
            if "$(" in value:
                value = self._output("sh", "-c", f"echo {value}").strip()
            if name == "UNTANGLE_REDIS_URL":
                value = self.cleanup.enter_context(services.redis_server(self.folder)).url
            self.patch.setenv(name, value)

    def untangle_dash(self, *words):
        run = TcpWSGIServer.run

        def answer_once(server):
            (thread := threading.Thread(target=run, args=(server,))).start()
            try:
                self._ask(f"http://127.0.0.1:{server.socket.getsockname()[1]}")
            finally:
                stop(server)
                thread.join()

        def on_loopback(_, port):
            return socket.create_server(("127.0.0.1", 0))

        with self.patch.context() as patch, pytest.raises(SystemExit, match=r"^0$"):
            patch.setattr(TcpWSGIServer, "run", answer_once)
            patch.setattr("untangle_dash.cli.serve.listen", on_loopback)
            patch.setattr("webbrowser.open", print)
            main(list(words))

    def gunicorn(self, *words):
        words = [re.sub(r"^[\d.]+:\d+$", "127.0.0.1:0", word) for word in words]
        if "app:server" in words:
            words += ["--pythonpath", ROOT, "--config", ROOT / "gunicorn.conf.py"]
        with self._started("gunicorn", *words) as server:
            self._ask(server.says(r"Listening at: (\S+)")[1])

    def celery(self, *words):
        with self._started("celery", *words, "--loglevel", "info") as worker:
            worker.says("ready")

    def make(self, *words):
        """These install and test, so they are only planned. CI is what runs them."""
        assert self._output("make", "--dry-run", "--always-make", *words, cwd=ROOT)

    def pip(self, *words):
        """Without the network: pip resolves the project against what is installed."""
        offline = ("--dry-run", "--no-index", "--no-build-isolation")
        words = [word.replace("git+URL", f"git+{ROOT.as_uri()}") for word in words]
        said = self._output(sys.executable, "-m", "pip", *words, *offline, cwd=ROOT)
        assert "Would install" in said

    def pytest(self, *words):
        listed = ("--collect-only", "tests/test_architecture.py")
        self._output(sys.executable, "-m", "pytest", *words, *listed, cwd=ROOT)

    def _ask(self, address):
        body = {"view": {}, "events": [{"kind": "start"}]}
        with session() as http:
            http.get(f"{address}/", params={"token": os.environ.get("UNTANGLE_TOKEN")})
            prefix = os.environ.get("UNTANGLE_PREFIX", "/")
            assert http.post(f"{address}{prefix}api/events", json=body).json()["faults"] == []

    def _started(self, *words):
        settings = {k[9:]: v for k, v in os.environ.items() if k.startswith("UNTANGLE_")}
        return Process([sys.executable, "-m", *words], self.folder / "log", settings, self.folder)

    def _output(self, *command, cwd=None):
        done = subprocess.run(command, cwd=cwd, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done.stdout


@having("sh")
def test_the_commands_run(page, folder, monkeypatch):
    with ExitStack() as cleanup:
        shell = Shell(folder, monkeypatch, cleanup)
        for line in "".join(blocks(page, "sh")).splitlines():
            print("$", line)
            shell.run(line)


@having("python")
def test_the_python_runs(page, folder):
    names = {}
    try:
        for block in blocks(page, "python"):
            exec(compile(block, page.name, "exec"), names)
    finally:
        for app in (each for each in names.values() if isinstance(each, Shown)):
            app.close()


def test_no_block_is_of_a_kind_that_goes_unrun():
    kinds = {
        kind
        for page in PAGES
        for kind in re.findall(r"^```(\w*)\n(?s:.*?)^```", page.read_text(), re.M)
    }
    # tests/hosting runs nginx's.
    assert kinds <= {"sh", "python", "nginx", "text", "json"}


def test_each_link_leads_to_a_file_and_a_heading():
    texts = {page: page.read_text() for page in PAGES}
    for guide in GUIDES:
        cells = json.loads(guide.read_text())["cells"]
        texts[guide] = "".join("".join(c["source"]) for c in cells if c["cell_type"] == "markdown")
    for page, text in texts.items():
        for path, heading in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text):
            target = (page.parent / path).resolve() if path else page
            assert target.exists(), f"{page.name} links to {path}"
            if heading:
                titles = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
                slugs = [
                    re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles
                ]
                assert heading in slugs, f"{page.name} links to {path}#{heading}"


def test_nothing_says_to_install_this_project_from_a_registry():
    sources = [*PAGES, *GUIDES, *(ROOT / "untangle_dash").rglob("*.py")]
    assert not [s for s in sources if re.search(r"install ['\"]?untangle.dash", s.read_text())]
