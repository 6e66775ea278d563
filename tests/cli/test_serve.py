"""The command that serves, and the variables that it shares with gunicorn."""

import re
import signal
import socket
import subprocess
import sys
from unittest.mock import MagicMock

import pytest

from tests.hosting.services import ROOT, TOKEN, Process, session
from untangle_dash.cli import main, serve
from untangle_dash.web.hosting import server
from untangle_dash.web.hosting.settings import Settings

START = {"view": {}, "events": [{"kind": "start"}]}


@pytest.fixture(autouse=True)
def no_settings(monkeypatch, tmp_path):
    for name in Settings.model_fields:
        monkeypatch.delenv(f"UNTANGLE_{name.upper()}", raising=False)
    monkeypatch.setenv("UNTANGLE_STORE", str(tmp_path / "store"))
    monkeypatch.setenv("UNTANGLE_SOURCES", "demo:cars")


@pytest.fixture
def command(monkeypatch, capsys):
    """Run the command up to where it would serve. Return its status, its output and a client."""

    def run(*arguments):
        started = MagicMock()
        monkeypatch.setattr(server, "embedded_server", started)
        with pytest.raises(SystemExit) as stop:
            main(["--no-browser", "--port", "0", *arguments])
        client = started.call_args and started.call_args.args[0].test_client()
        return stop.value.code, "".join(capsys.readouterr()), client

    return run


def test_app_py_serves_this_machine_and_stops_cleanly(tmp_path):
    command = [sys.executable, "app.py", "--port", 0, "--no-browser", "--read-only"]
    settings = {"store": tmp_path / "store", "prefix": "lab", "sources": "demo:cars"}

    def interruptible():
        signal.signal(signal.SIGINT, signal.default_int_handler)  # A shell's `&` turns it off.

    with (
        Process(command, tmp_path / "log", settings, preexec_fn=interruptible) as process,
        session() as http,
    ):
        api = process.says(r"is at (http://127\.0\.0\.1:\d+/lab/) ")[1] + "api"
        assert http.post(f"{api}/events", json=START).json()["view"]["map"]["plan"]["placed"]
        assert "read-only" in http.post(f"{api}/uploads", json={}).json()["fault"]
        for header in ("X-Forwarded-For", "Forwarded", "Host", "Origin"):
            answer = http.post(f"{api}/events", json=START, headers={header: "example.test"})
            assert answer.status_code == 403
        process.send_signal(signal.SIGINT)
        assert process.wait() == 0 and "Traceback" not in process.output


def test_help_loads_neither_dash_nor_numba():
    for arguments in (["--help"], ["serve", "--help"]):
        command = [sys.executable, "-X", "importtime", "app.py", *arguments]
        done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True)
        loaded = set(re.findall(r"\| +(\w+)$", done.stderr, re.MULTILINE))
        assert "typer" in loaded and not loaded & {"dash", "numba", "pandas", "flask"}


def test_each_setting_is_in_the_help_and_the_manual(command):
    variables = {f"UNTANGLE_{name.upper()}" for name in Settings.model_fields}
    manual = (ROOT / "docs" / "hosting.md").read_text()
    assert set(re.findall(r"\| `(UNTANGLE_\w+)`", manual)) == variables
    assert set(re.findall(r"UNTANGLE_\w+", command("--help")[1])) == variables


def test_beyond_loopback_a_token_is_made(command, monkeypatch):
    # No real socket: a test opens none to the network.
    listener = MagicMock()
    listener.__enter__().getsockname.return_value = ("0.0.0.0", 8050)
    monkeypatch.setattr(serve, "listen", lambda *_: listener)
    tokens = set()
    for _ in range(2):
        _, printed, http = command("--host", "0.0.0.0")
        link = re.search(rf"http://{re.escape(socket.gethostname())}:8050(/\?token=\S+)", printed)
        assert "plain HTTP" in printed and http.get("/").status_code == 401
        assert http.get(link[1], follow_redirects=True).status_code == 200
        tokens.add(link[1])
    assert len(tokens) == 2

    _, printed, http = command("--host", "0.0.0.0", "--token", TOKEN)
    assert "token=" not in printed and http.get(f"/?token={TOKEN}").status_code == 303


def test_an_option_comes_before_its_variable(command, monkeypatch, tmp_path):
    (tmp_path / "two words.csv").write_text("a,b,c\n1,2,3\n3,1,2\n2,3,1\n")
    variables = {"SOURCES": f"'{tmp_path}/two words.csv' demo:cars", "READ_ONLY": "true"}
    for name, text in (variables | {"PREFIX": "/a/", "TOKEN": ""}).items():
        monkeypatch.setenv(f"UNTANGLE_{name}", text)
    _, printed, http = command("--prefix", "/b/")
    assert "/b/ (Ctrl+C" in printed
    view = http.post("/b/api/events", json=START).json["view"]
    assert sorted(label for label, _, _ in view["map"]["plan"]["placed"]) == ["a", "b", "c"]
    announced = {"name": "a.csv", "size": 9}
    assert "read-only" in http.post("/api/uploads", json=announced).json["fault"]
    assert "upload" in command("--no-read-only")[2].post("/api/uploads", json=announced).json


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("READ_ONLY", "perhaps", "UNTANGLE_READ_ONLY: Input should be a valid boolean"),
        ("READONLY", "1", "Did you mean UNTANGLE_READ_ONLY?"),
        ("TOKEN", "a-secret", "can be guessed"),
        ("PREFIX", "/a b/", "plain path"),
        ("USER_HEADER", "X-User", "Name both"),
        ("REDIS_URL", "http://:a-secret@127.0.0.1", "UNTANGLE_REDIS_URL"),
        ("REDIS_URL", "redis://:a-secret@127.0.0.1:port", "redis://HOST"),
        ("SOURCES", "'unclosed", "UNTANGLE_SOURCES"),
        ("SOURCES", "demo:none", "no demo"),
        ("STORE", __file__, "--store"),
    ],
)
def test_a_bad_setting_stops_the_start_and_shows_no_secret(command, monkeypatch, name, text, words):
    monkeypatch.setenv(f"UNTANGLE_{name}", text)
    status, printed, client = command()
    assert (status, client) == (2, None)
    assert words in printed and "a-secret" not in printed


def test_a_taken_port_is_passed_over_unless_it_was_asked_for(command, monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        status, printed, _ = command("--port", str(port))
        assert status == 2 and f"Port {port} is in use" in printed
        monkeypatch.setattr(serve, "DEFAULT_PORT", port)
        with serve.listen("127.0.0.1", None) as listener:
            assert listener.getsockname()[1] > port
