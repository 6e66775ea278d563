"""Browsers keep their connections open, and that must not keep the next user out."""

import resource
import socket
import sys
import threading
from contextlib import ExitStack, closing, contextmanager
from http.client import HTTPConnection

import pytest
from flask import Flask

from tests.hosting.services import Process
from untangle_dash.web.hosting import connections, server

PATIENCE = 30
GREETER = """
def app(environ, start):
    start("200 OK", [("Content-Length", "2")])
    return [b"hi"]
"""


@pytest.fixture(autouse=True)
def open_files():
    """Begin with the limit that macOS gives a shell."""
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (256, hard))
    yield
    resource.setrlimit(resource.RLIMIT_NOFILE, (soft, hard))


@contextmanager
def serving(view=lambda: "hi"):
    app, listener = Flask(__name__), socket.create_server(("127.0.0.1", 0))
    app.add_url_rule("/", "view", view)
    running = server.embedded_server(app, listener)
    thread = threading.Thread(target=running.run, daemon=True)
    thread.start()
    try:
        yield listener.getsockname()[1]
    finally:
        server.stop(running)
        thread.join(PATIENCE)


@pytest.fixture
def connect():
    with ExitStack() as held:

        def connected(port):
            connection = held.enter_context(closing(HTTPConnection("127.0.0.1", port, PATIENCE)))
            connection.connect()
            connection.auto_open = False
            return connection

        yield connected


def greets(connection):
    connection.request("GET", "/")
    return connection.getresponse().read() == b"hi"


def assert_holds_600(connect, port):
    held = [connect(port) for _ in range(600)]
    assert greets(connect(port))
    assert all(map(greets, held + held[::50]))


def test_the_embedded_server_holds_100_browsers(connect):
    # Both ends are in this process, so descriptors go beyond what select() takes.
    with serving() as port:
        assert_holds_600(connect, port)


def test_one_gunicorn_worker_holds_100_browsers(connect, tmp_path):
    (tmp_path / "greeter.py").write_text(GREETER)
    command = [sys.executable, "-m", "gunicorn", "greeter:app", "--pythonpath", tmp_path]
    with Process([*command, "--bind", "127.0.0.1:0", "--workers", 1], tmp_path / "log") as process:
        connections.make_room()
        assert_holds_600(connect, int(process.says(r"Listening at: \S+:(\d+)")[1]))


def test_a_full_server_hangs_up_on_the_idle_and_not_on_the_busy(connect, monkeypatch):
    calls, begun, may_end = iter([True]), threading.Event(), threading.Event()

    def slow_at_first():
        if next(calls, False):
            begun.set()
            may_end.wait(PATIENCE)
        return "hi"

    monkeypatch.setattr(server, "make_room", lambda: 6)
    with serving(slow_at_first) as port:
        busy = connect(port)
        busy.request("GET", "/")
        assert begun.wait(PATIENCE)
        idle = connect(port)
        assert greets(idle) and all(greets(connect(port)) for _ in range(4))
        assert idle.sock.recv(1) == b""
        may_end.set()
        assert busy.getresponse().read() == b"hi"


@pytest.mark.parametrize(("files", "fitting"), [(256, 128), (1024, 768), (10**6, 1000)])
def test_connections_leave_room_for_files(monkeypatch, files, fitting):
    with monkeypatch.context() as patch:
        patch.setattr(resource, "getrlimit", lambda _: (files, files))
        assert connections.make_room() == fitting


def test_windows_gets_no_more_than_its_select_takes(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "win32")
        assert connections.make_room() < 512
