"""`show`, from a script and from a real kernel. The browser's part is in tests/browser."""

import json
import signal
import socket
import subprocess
import sys
import types
from contextlib import ExitStack, closing
from http.client import HTTPConnection
from urllib.parse import urlsplit

import numpy as np
import pandas as pd
import pytest

import untangle_dash as ud
from untangle_dash.api import notebook

VALUES = np.random.default_rng(0).dirichlet([1] * 4, 30)


@pytest.fixture
def show(tmp_path, monkeypatch):
    monkeypatch.delenv("JUPYTERHUB_SERVICE_PREFIX", raising=False)
    with ExitStack() as shown:
        yield lambda data, **more: shown.enter_context(ud.show(data, store=tmp_path, **more))


def request(port, path, body=None, **headers):
    """Return the response, with its `text`."""
    with closing(HTTPConnection("127.0.0.1", port)) as connection:
        headers["Content-Type"] = "application/json"
        connection.request("POST" if body else "GET", path, body and json.dumps(body), headers)
        response = connection.getresponse()
        response.text = response.read().decode()
        return response


def send(url, *events):
    """Do what a new tab would."""
    body = {"view": {}, "events": [{"kind": "start"}, *events]}
    assert json.loads(request(urlsplit(url).port, "/api/events", body).text)["faults"] == []


def select(*rows):
    return {"kind": "select", "clause": {"kind": "items", "rows": rows}}


def test_two_dashboards_keep_their_own_selections(show, capsys):
    first = show(VALUES, labels=list("abcd"), metadata=pd.DataFrame({"n": range(100, 130)}))
    second = show(ud.load(VALUES[:9, :3]))
    assert first.url in capsys.readouterr().out
    assert (first.selected().shape, list(first.selected())) == ((0, 6), ["id", "n", *"abcd"])
    send(first.url, select(20, 3))
    send(second.url, select(1))
    chosen = first.selected()
    assert (list(chosen.index), list(chosen["n"])) == ([3, 20], [103, 120])
    np.testing.assert_allclose(chosen[list("abcd")], VALUES[[3, 20]], rtol=1e-6)
    assert list(second.selected().index) == [1]


def test_after_a_switch_the_rows_are_of_the_other_dataset_and_a_warning_says_so(show):
    app = show(VALUES)
    send(app.url, select(1), {"kind": "open", "dataset": "demo:cars"}, select(300))
    with pytest.warns(UserWarning, match="not of the one given to show"):
        chosen = app.selected()
    assert list(chosen.index) == [300]
    assert "mpg" in chosen


def test_closing_frees_the_port_and_keeps_the_selection(show):
    app = show(VALUES)
    port = urlsplit(app.url).port
    with pytest.raises(ud.InputError, match=f"Cannot listen on port {port}"):
        show(VALUES, port=port)
    with socket.create_connection(("127.0.0.1", port)) as idle:
        send(app.url, select(4))
        app.close()
        assert idle.recv(1) == b""
    assert list(app.selected().index) == [4]
    assert show(VALUES, port=port).url == app.url


def test_reading_options_do_not_go_with_a_dataset(show):
    with pytest.raises(ud.InputError, match="Give 'labels' to load"):
        show(ud.load(VALUES), labels="a,b,c")


def test_without_a_proxy_forwarded_requests_and_foreign_frames_are_refused(show):
    port = urlsplit(show(VALUES).url).port
    assert request(port, "/").headers["X-Frame-Options"] == "SAMEORIGIN"
    assert request(port, "/", **{"X-Forwarded-Proto": "https"}).status == 403


def test_on_jupyterhub_the_page_is_below_the_proxy_and_needs_its_token(show, monkeypatch):
    monkeypatch.setenv("JUPYTERHUB_SERVICE_PREFIX", "/user/someone/")
    url, hub = show(VALUES).url, {"Host": "hub.example", "X-Forwarded-Proto": "https"}
    prefix = urlsplit(url).path
    port = int(prefix.removeprefix("/user/someone/proxy/absolute/").strip("/"))
    assert request(port, prefix, **hub).status == 401
    login = request(port, url, **hub)
    assert login.headers["Location"] == prefix
    page = request(port, prefix, **hub, Cookie=login.headers["Set-Cookie"].split(";")[0])
    assert f'src="{prefix}assets/' in page.text
    assert show(VALUES, base_url="").url.startswith("http://127.0.0.1:")


@pytest.mark.skipif(sys.platform == "win32", reason="sends Ctrl+C as a signal")
def test_a_script_prints_the_url_and_serves_until_ctrl_c(tmp_path):
    script = f"""
import signal, untangle_dash as ud
signal.signal(signal.SIGINT, signal.default_int_handler)
app = ud.show("demo:cars", store={str(tmp_path)!r}, base_url="")
app.wait()
print(list(app.selected().index))
ud.show("demo:cars", store={str(tmp_path)!r})  # An open one does not keep a script from ending.
"""
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, text=True) as run:
        try:
            send(run.stdout.readline().split()[3], select(7))
            run.send_signal(signal.SIGINT)
            assert run.communicate(timeout=120)[0].startswith("[7]\n")
            assert run.returncode == 0
        finally:
            run.kill()


def test_on_colab_its_own_relay_carries_the_page_from_loopback(show, monkeypatch):
    framed, output = [], types.ModuleType("google.colab.output")
    output.serve_kernel_port_as_iframe = lambda port, height: framed.append((port, height))
    monkeypatch.setitem(sys.modules, "google.colab", types.ModuleType("google.colab"))
    monkeypatch.setitem(sys.modules, "google.colab.output", output)
    app = show(VALUES, height=500)
    port, relay = urlsplit(app.url).port, {"Host": "relay.example", "X-Forwarded-Proto": "https"}
    assert framed == [(port, 500)] and app._server.socket.getsockname()[0] == "127.0.0.1"
    assert "X-Frame-Options" not in request(port, "/", **relay).headers
    body = {"view": {}, "events": [{"kind": "start"}, select(2)]}
    assert request(port, "/api/events", body, **relay, Origin="https://other.example").status == 403
    assert request(port, "/api/events", body, **relay, Origin="https://relay.example").status == 200
    assert list(app.selected().index) == [2]
    outside = app._server.application.test_client()
    assert outside.get("/", environ_base={"REMOTE_ADDR": "192.0.2.1"}).status_code == 403


def test_a_frame_on_loopback_says_what_to_do_if_it_stays_blank(show):
    app = show(VALUES)
    assert f"forward port {urlsplit(app.url).port}" in notebook._inline(app, 500)
    assert "frame blank" not in notebook._inline(show(VALUES, base_url="/"), 500)
