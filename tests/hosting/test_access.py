"""Who is served: on this machine alone, with a token, and behind a proxy that logs users in."""

import logging
import re
import time

import pytest

from tests.hosting.services import TOKEN
from tests.web.client import PANELS, Client
from untangle_dash.core.errors import InputError
from untangle_dash.web.app import PARTS, create_app
from untangle_dash.web.hosting import guesses
from untangle_dash.web.hosting.access import Access

START = {"view": {}, "events": [{"kind": "start"}]}
ELSEWHERE = {"REMOTE_ADDR": "192.0.2.7"}
PAGE = {"Accept": "text/html,*/*;q=0.8,application/signed-exchange;v=b3;q=0.7"}
PROXIED = Access(user_header="X-Remote-User", trusted_proxies=("10.1.0.0/16", "::1"))


def start(http, headers=None, **environ):
    return http.post("/api/events", json=START, headers=headers, environ_overrides=environ)


def callback(panel, view):
    return {
        "output": f"..{panel}.children...{panel}-reply.data..",
        "outputs": [
            {"id": panel, "property": "children"},
            {"id": f"{panel}-reply", "property": "data"},
        ],
        "inputs": [{"id": f"{panel}-slice", "property": "data", "value": {"view": view}}],
    }


def every_request(app, workspace):
    """Yield each method of each route, as a request that would get data if it were admitted."""
    view = Client(workspace).view
    for rule in app.server.url_map.iter_rules():
        paths = [re.sub(r"<[^>]+>", "data", rule.rule)]
        bodies = [{"view": view}, START]
        if rule.endpoint == "api.ask":
            paths = [f"/api/ask/{name}" for part in PARTS for name in part.queries]
        if rule.endpoint == "api.paint":
            paths = [f"/api/paint/{name}" for name, panel in PANELS.items() if panel.painter]
        if rule.rule == "/_dash-update-component":
            bodies = [callback(name, view) for name, panel in PANELS.items() if not panel.painter]
        for method in rule.methods:
            yield from ((method, path, body) for path in paths for body in bodies)


@pytest.mark.parametrize(
    ("access", "refusal", "stranger", "friend"),
    [
        (Access(), 403, {"environ_overrides": ELSEWHERE}, {}),
        (Access(), 403, {"headers": {"X-Forwarded-For": "192.0.2.7"}}, {}),
        (Access(TOKEN), 401, {}, {}),
        (
            PROXIED,
            403,
            {"headers": {"X-Remote-User": "u"}},
            {"headers": {"X-Remote-User": "u"}, "environ_overrides": {"REMOTE_ADDR": "::1"}},
        ),
    ],
)
def test_no_route_serves_a_stranger(workspace, access, refusal, stranger, friend):
    app = create_app(workspace, access=access)
    http = app.server.test_client()
    requests = [*every_request(app, workspace), ("GET", "/assets/base/app.js", None)]
    for method, path, body in requests:
        answer = http.open(path, method=method, json=body, **stranger)
        is_open = path == "/health" and access.has_login
        assert answer.status_code == (200 if is_open else refusal), (method, path)
        assert "secret-" not in answer.text and "Set-Cookie" not in answer.headers
    assert not workspace.folder.exists()

    # The same requests, from a friend, do get the data.
    http.get(f"/?token={TOKEN}")
    for telling in ("events", "ask/items.csv", "paint/map", "_dash-update-component"):
        assert any(
            "secret-oak" in http.open(path, method=method, json=body, **friend).text
            for method, path, body in requests
            if path.endswith(telling)
        ), telling


def test_with_no_login_only_direct_local_requests_are_served(client_of):
    http = client_of()
    for host in ("localhost", "LOCALHOST:8050", "127.0.0.1:9", "[::1]:8050"):
        assert start(http, {"Host": host, "Origin": f"http://{host}"}).status_code == 200
    for peer in ("::1", "::ffff:127.0.0.1"):
        assert start(http, REMOTE_ADDR=peer).status_code == 200

    hosts = ("example.test", "127.0.0.1.example.test", "localhost.example.test:80", "0.0.0.0", "")
    forwarding = ("Forwarded", "Via", "X-Real-IP", "X-Forwarded-Host", "X-Forwarded-Proto")
    refused = [
        *(start(http, HTTP_HOST=host) for host in hosts),
        *(start(http, {name: "127.0.0.1"}) for name in forwarding),
        *(start(http, REMOTE_ADDR=peer) for peer in ("192.0.2.7", "::ffff:192.0.2.7", "")),
        start(http, SERVER_PROTOCOL="HTTP/1.0"),
    ]
    for answer in refused:
        assert answer.status_code == 403 and "UNTANGLE_TOKEN" in answer.json["fault"]


@pytest.mark.parametrize("access", [Access(), Access(TOKEN)])
def test_a_foreign_origin_is_refused_also_when_logged_in(client_of, access):
    http = client_of(access=access)
    http.get(f"/?token={TOKEN}")
    assert start(http, {"Origin": "http://localhost"}).status_code == 200
    for origin in ("http://example.test", "http://localhost:8888", "null", "", "http://"):
        answer = start(http, {"Origin": origin, "Sec-Fetch-Site": "same-site"})
        assert answer.status_code == 403 and "another site" in answer.json["fault"]


def test_a_proxy_may_rewrite_the_host(client_of):
    http = client_of(access=Access(TOKEN))
    http.get(f"/?token={TOKEN}")
    origin = {"Origin": "https://example.test"}
    assert start(http, origin | {"X-Forwarded-Host": "example.test"}).status_code == 200
    assert start(http, origin | {"Sec-Fetch-Site": "same-origin"}).status_code == 200
    assert start(http, origin | {"X-Forwarded-Host": "other.test"}).status_code == 403


def test_a_link_is_exchanged_for_a_cookie_that_any_worker_knows(client_of):
    http = client_of(access=Access(TOKEN), prefix="/team/")
    answer = http.get(f"/team/data?view=1&token={TOKEN}", headers={"X-Forwarded-Proto": "https"})
    assert (answer.status_code, answer.location) == (303, "/team/data?view=1")
    cookie = http.get_cookie("untangle", path="/team")
    assert cookie.http_only and cookie.secure and cookie.same_site == "Lax"
    assert TOKEN not in str(answer.headers)

    def status(access, value=cookie.value):
        other = client_of(access=access)
        other.set_cookie("untangle", value)
        return start(other, **ELSEWHERE).status_code

    assert status(Access(TOKEN)) == 200
    assert status(Access(TOKEN + "-changed")) == 401
    assert {status(Access(TOKEN), value) for value in (TOKEN, "in", "ü.ü.ü")} == {401}


def test_the_form_logs_in_and_keeps_the_address(client_of, monkeypatch):
    monkeypatch.setattr(guesses, "FREE", 100)
    http = client_of(access=Access(TOKEN))
    asked = http.get("/?view=1", headers=PAGE)
    assert asked.status_code == 401 and 'name="token"' in asked.text
    for wrong in ("", TOKEN[:-1], TOKEN + "x", "ü" * 20):
        for answer in (http.post("/", data={"token": wrong}), http.get(f"/?token={wrong}")):
            assert answer.status_code == 401 and "not the token" in answer.text
    assert "not logged in" in start(http).json["fault"]
    assert http.post("/?view=1", data={"token": f"{TOKEN} "}).location == "/?view=1"
    assert start(http).status_code == 200
    # An old link does not lock out someone who is in.
    assert http.get("/?token=an-older-one", follow_redirects=True).status_code == 200


def test_wrong_tokens_delay_their_sender_and_no_token_is_logged(client_of, monkeypatch, caplog):
    def offer(token, **environ):
        return http.post("/", data={"token": token}, environ_overrides=environ).status_code

    caplog.set_level(logging.INFO, "untangle_dash.audit")
    http, now = client_of(access=Access(TOKEN)), [0]
    monkeypatch.setattr(time, "monotonic", lambda: now[0])
    assert [offer(f"{TOKEN}{n}", **ELSEWHERE) for n in range(7)] == [401] * 5 + [429] * 2
    # From afar, a header does not make someone another sender.
    assert offer(TOKEN, **ELSEWHERE, HTTP_X_FORWARDED_FOR="192.0.2.8") == 429
    assert offer(TOKEN) == 303 and start(http).status_code == 200
    assert http.post("/logout").status_code == 303 and start(http).status_code == 401
    now[0] = 5
    assert offer(TOKEN, **ELSEWHERE) == 303
    deeds = [record.message for record in caplog.records if record.name.endswith("audit")]
    assert deeds == ['login from="127.0.0.1"', 'logout from="127.0.0.1"', 'login from="192.0.2.7"']
    assert TOKEN not in caplog.text


def test_a_login_lapses(client_of, monkeypatch):
    http = client_of(access=Access(TOKEN))
    http.get(f"/?token={TOKEN}")
    now = time.time()
    for days, status in ((29, 200), (31, 401)):
        monkeypatch.setattr(time, "time", lambda days=days: now + days * 24 * 3600)
        assert start(http).status_code == status


def test_a_login_leads_to_no_other_site(client_of):
    http = client_of(access=Access(TOKEN))
    for path in ("//example.test/", "/\\example.test", "/\t/example.test"):
        answer = http.get("/", query_string={"token": TOKEN}, environ_overrides={"PATH_INFO": path})
        assert re.match(r"/[\w%]", answer.location)


def test_dashboards_on_two_ports_keep_their_own_logins(client_of):
    def cookie(port):
        answer = client_of(access=Access(TOKEN)).get(f"http://localhost:{port}/?token={TOKEN}")
        return answer.headers["Set-Cookie"].partition("=")[0]

    assert cookie(8050) != cookie(8051)


def test_a_user_header_counts_only_from_a_trusted_proxy(client_of):
    http, user = client_of(access=PROXIED), {"X-Remote-User": "u"}
    assert start(http, user, REMOTE_ADDR="10.1.2.3").status_code == 200
    refused = [
        start(http, REMOTE_ADDR="10.1.2.3"),
        start(http, {"X-Remote-User": " "}, REMOTE_ADDR="10.1.2.3"),
        start(http, user | {"X-Forwarded-For": "10.1.2.3"}, REMOTE_ADDR="10.2.0.1"),
        start(http, user, REMOTE_ADDR=""),
    ]
    assert {answer.status_code for answer in refused} == {403}
    on_a_socket = client_of(access=Access(None, "X-Remote-User", ("unix",)))
    assert start(on_a_socket, user, REMOTE_ADDR="").status_code == 200
    assert start(on_a_socket, user).status_code == 403


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"token": "short"}, "can be guessed"),
        ({"token": ""}, "can be guessed"),
        ({"user_header": "X-User"}, "Name both"),
        ({"trusted_proxies": ("10.0.0.1",)}, "Name both"),
        ({"user_header": "X_User", "trusted_proxies": ("10.0.0.1",)}, "hyphens"),
        ({"user_header": "X-User", "trusted_proxies": ("proxy.test",)}, "an address"),
        ({"user_header": "X-User", "trusted_proxies": ("0.0.0.0/0",)}, "anyone"),
    ],
)
def test_an_unsafe_login_is_refused(fields, words):
    with pytest.raises(InputError, match=words):
        Access(**fields)
