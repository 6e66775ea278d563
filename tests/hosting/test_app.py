"""What every response and request is held to, and what Dash is kept from doing."""

import contextvars
import gzip
import io
import json
import re

import dash
import pytest
from dash import Input, Output, html
from hypothesis import given
from hypothesis import strategies as st

from tests.hosting.services import TOKEN
from untangle_dash.core.errors import InputError
from untangle_dash.storage.workspace import Workspace
from untangle_dash.web.hosting.access import Access
from untangle_dash.web.hosting.limits import MOST_BODY_BYTES, nesting
from untangle_dash.web.hosting.prefix import checked_prefix
from untangle_dash.web.pages.data.uploads import PIECE_BYTES

JSON = {"Content-Type": "application/json"}
JSON_ROUTES = ("/api/events", "/api/paint/map", "/api/uploads", "/_dash-update-component")
TEXT = st.text('[]{}"\\é x', max_size=6)
VALUES = st.recursive(
    st.none() | TEXT,
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(TEXT, inner, max_size=3),
)


def depth(value):
    if not isinstance(value, list | dict):
        return 0
    return 1 + max(map(depth, value.values() if isinstance(value, dict) else value), default=0)


@given(VALUES, st.booleans())
def test_nesting_is_counted_as_a_parser_would(value, as_ascii):
    assert nesting(json.dumps(value, ensure_ascii=as_ascii).encode()) == depth(value)


def test_a_body_is_bounded_in_size_and_depth(client_of, caplog):
    http = client_of()
    deep = '{"view": {}, "events": [' + "[" * 100_000 + "]" * 100_000 + "]}"
    large = json.dumps({"view": {}, "events": []}) + " " * MOST_BODY_BYTES
    for path in JSON_ROUTES:
        answers = {
            "32 deep": http.post(path, data=deep, headers=JSON),
            "UTF-8": http.post(path, data=deep.encode("utf-16"), headers=JSON),
            "10 MB": http.post(path, data=large, headers=JSON),
            "compressed": http.post(
                path, data=gzip.compress(b"{}"), headers=JSON | {"Content-Encoding": "gzip"}
            ),
        }
        for words, answer in answers.items():
            assert answer.status_code in (400, 413, 415) and words in answer.json["fault"]
        for broken in (b"", b"{", b"[]", b"\xff", b'{"output": "x", "inputs": []}'):
            assert http.post(path, data=broken, headers=JSON).status_code == 400
    assert not caplog.records
    assert PIECE_BYTES <= MOST_BODY_BYTES


def test_a_body_of_no_stated_length_is_not_read_to_its_end(client_of):
    stream = io.BytesIO(b"[" + b" " * 2 * MOST_BODY_BYTES)
    environ = {"wsgi.input": stream, "wsgi.input_terminated": True, "CONTENT_LENGTH": ""}
    headers = JSON | {"Transfer-Encoding": "chunked"}
    answer = client_of().post("/api/events", headers=headers, environ_overrides=environ)
    assert answer.status_code in (400, 413)
    assert stream.tell() == MOST_BODY_BYTES


def test_no_request_names_a_file(client_of, workspace, tmp_path):
    file = tmp_path / "private.csv"
    file.write_text("hidden-a,hidden-b,hidden-c\n1,2,3\n3,2,1\n")
    http = client_of()
    for name in (str(file), "../private.csv", "../../private.csv", "demo:../data/cars"):
        pending = {"id": "0" * 16, "reading": {"source": name}}
        reading = {"page": "data", "data": {"pending": pending}}
        messages = [
            ({"dataset": name}, {"kind": "start"}),
            ({}, {"kind": "open", "dataset": name}),
            ({}, {"kind": "view.open", "id": name}),
            ({}, {"kind": "data.uploaded", "upload": name}),
            (reading, {"kind": "finish", "key": "0" * 16}),
        ]
        for view, event in messages:
            events = [{"kind": "start"}, event, {"kind": "data.adopt"}]
            answer = http.post("/api/events", json={"view": view, "events": events})
            assert answer.json["view"]["dataset"] == workspace.default_key, (name, event)
    for path in ("/assets/../pyproject.toml", "/_dash-component-suites/untangle_dash/wsgi.py"):
        assert http.get(path).status_code == 404


def test_every_response_has_the_security_headers(client_of):
    http = client_of(access=Access(TOKEN))
    paths = ("/", f"/?token={TOKEN}", "/", "/nowhere", "/assets/base/app.js", "/health")
    answers = [*map(http.get, paths), http.post("/api/events", json={"view": {}, "events": []})]
    assert [answer.status_code for answer in answers] == [401, 303, 200, 404, 200, 200, 200]
    for answer in answers:
        policy = answer.headers["Content-Security-Policy"]
        assert "default-src 'self';" in policy and "frame-ancestors 'self'" in policy
        assert re.search(r"script-src 'self' 'unsafe-eval'( 'sha256-\S{44}'){2};", policy)
        assert answer.headers["X-Content-Type-Options"] == "nosniff"
        # nginx has room for 4 kB of headers.
        assert len(str(answer.headers)) < 2000
    assert answers[2].cache_control.no_store and answers[-1].cache_control.no_store


def test_only_a_notebooks_dashboard_may_be_framed(client_of):
    assert client_of().get("/").headers["X-Frame-Options"] == "SAMEORIGIN"
    assert "frame-" not in str(client_of(framed=True).get("/").headers).lower()


def test_an_error_is_logged_with_its_cause_and_told_plainly(client_of, monkeypatch, caplog):
    def fail(*_):
        raise RuntimeError("a private cause")

    monkeypatch.setenv("FLASK_DEBUG", "1")
    http = client_of()
    monkeypatch.setattr(dash.Dash, "get_layout", fail)
    monkeypatch.setattr(Workspace, "dataset", fail)
    for answer in (http.get("/_dash-layout"), http.post("/api/ask/items.csv", json={"view": {}})):
        assert answer.status_code == 500
        assert "its log has the cause" in answer.text and "private" not in answer.text
    assert caplog.text.count("RuntimeError: a private cause") == 2


def test_dash_variables_switch_nothing_on(client_of, monkeypatch):
    for name in ("DEBUG", "UI", "HOT_RELOAD", "PROPS_CHECK", "MCP_ENABLED", "COMPRESS"):
        monkeypatch.setenv(f"DASH_{name}", "true")
    monkeypatch.setenv("DASH_SHARED_STORAGE", "local")
    monkeypatch.setenv("DASH_ASSETS_EXTERNAL_PATH", "https://example.test/")
    http = client_of()
    page = http.get("/").text
    config = json.loads(re.search(r'id="_dash-config"[^>]*>(.*?)</script>', page)[1])
    assert not config["ui"] and not config["stream"]["enabled"]
    assert not {"hot_reload", "websocket"} & set(config)
    assert "example.test" not in page
    assert {http.get(path).status_code for path in ("/_mcp", "/_reload-hash")} == {404}


def test_a_users_own_dash_app_is_left_alone(client_of):
    # In a context of its own, as Dash notes there which app answered the last request.
    contextvars.Context().run(check_two_dashboards_beside_an_app, client_of)


def check_two_dashboards_beside_an_app(client_of):
    own = dash.Dash("own", requests_pathname_prefix="/own/")
    own.layout = html.Div([html.Div(id="own-in"), html.Div(id="own-out")])
    dash.callback(Output("own-out", "children"), Input("own-in", "children"))(lambda text: text)
    dash.clientside_callback("x => 'own-js'", Output("own-out", "title"), Input("own-in", "title"))

    first, second = client_of(), client_of(prefix="/second/")
    assert dash.get_app() is own and dash.get_relative_path("/x") == "/own/x"
    for path in ("/", "/_dash-dependencies"):
        assert "own-" not in first.get(path).text + second.get(path).text
    assert first.get("/_dash-dependencies").json == second.get("/_dash-dependencies").json != []
    assert "own-js" in own.server.test_client().get("/").text
    assert len(own.server.test_client().get("/_dash-dependencies").json) == 2


@pytest.mark.parametrize("prefix", ["/team/untangle/", "/user/a%40b.test/proxy/8050/", "/data/"])
def test_a_prefix_may_be_passed_on_or_taken_off(client_of, prefix):
    http = client_of(prefix=prefix)
    page = http.get(prefix).text
    assert page == http.get("/").text == http.get(prefix[:-1]).text == http.get("/data").text
    addresses = re.findall(r'(?:src|href)="([^"]+)"', page)
    assert len(addresses) > 20
    for address in [*addresses, f"{prefix}radviz", f"{prefix}health"]:
        assert address.startswith(prefix)
        for path in (address, address[len(prefix) - 1 :]):
            assert http.head(path).status_code == 200, path
    assert http.get(f"{prefix[:-1]}x/health").status_code == 404


def test_a_prefix_is_tidied_or_refused():
    tidied = {"": "/", "team": "/team/", "//a//b": "/a/b/", "/müller/": "/m%C3%BCller/"}
    assert {given: checked_prefix(given) for given in tidied} == tidied
    for bad in ("https://example.test/a", "/a b/", '/a"/', "/a/../b", "/a?b", "/api/", "/assets"):
        with pytest.raises(InputError, match="prefix"):
            checked_prefix(bad)
