"""Access through a real nginx, which is what decides how a forwarded request looks."""

from tests.hosting.services import gunicorn, nginx, recipe, session

START = {"view": {}, "events": [{"kind": "start"}]}
UPSTREAM = "http://127.0.0.1:8000"


def test_nginx_logs_users_in_and_may_take_the_prefix_off(tmp_path):
    (tmp_path / "users").write_text("analyst:{PLAIN}a-password\n")
    location, login = recipe()
    login = login.replace("/etc/nginx/untangle.users", str(tmp_path / "users"))
    settings = {"store": tmp_path / "store", "sources": "demo:cars", "prefix": "/untangle/"}
    settings |= {"user_header": "X-Remote-User", "trusted_proxies": "127.0.0.1", "read_only": 1}
    with (
        gunicorn(tmp_path, **settings) as server,
        nginx(tmp_path, location.replace(f"{UPSTREAM};", f"{server.url}/;\n{login}")) as url,
        session() as http,
    ):
        api, user = f"{url}/untangle/api", ("analyst", "a-password")
        answer = http.post(f"{api}/events", json=START, auth=user, headers={"Origin": url})
        assert answer.json()["view"]["map"]["plan"]["placed"]
        assert server.says(r"200 (\S*)/api/events")[1] == ""
        assert '"/untangle/assets/' in http.get(f"{url}/untangle/", auth=user).text

        claimed = {"X-Remote-User": "analyst"}
        assert http.post(f"{api}/events", json=START, headers=claimed).status_code == 401
        assert http.post(f"{server.url}/api/events", json=START).status_code == 403
        assert http.get(f"{server.url}/health").json() == {"status": "ok"}
        refused = http.post(f"{api}/uploads", json={"name": "a.csv", "size": 9}, auth=user)
        assert "read-only" in refused.json()["fault"]


def test_with_no_login_gunicorn_serves_nothing_through_a_proxy(tmp_path):
    settings = {"store": tmp_path / "store", "sources": "demo:cars"}
    with gunicorn(tmp_path, **settings) as server, session() as http:
        locations = recipe()[0].replace(f"{UPSTREAM};", f"{server.url}/; proxy_http_version 1.1;")
        locations += f"location /bare/ {{ proxy_pass {server.url}/; proxy_http_version 1.0; }}"
        with nginx(tmp_path, locations) as url:
            assert http.post(f"{server.url}/api/events", json=START).json()["view"]["dataset"]
            for prefix in ("untangle", "bare"):
                answer = http.post(f"{url}/{prefix}/api/events", json=START)
                assert answer.status_code == 403 and "no login" in answer.json()["fault"]
