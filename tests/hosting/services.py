"""Real servers for a test, each a process of its own on a free port of loopback."""

import os
import re
import shutil
import signal
import socket
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest
import requests

ROOT = Path(__file__).parents[2]
PATIENCE = int(os.environ.get("UNTANGLE_TEST_PATIENCE", 120))
TOKEN = "a-token-for-the-tests"
_NGINX = """daemon off; master_process off; pid nginx.pid; events {{}}
http {{
    access_log off;
    client_body_temp_path body; proxy_temp_path proxy;
    fastcgi_temp_path unused; scgi_temp_path unused; uwsgi_temp_path unused;
    server {{ listen 127.0.0.1:{port}; {locations} }}
}}"""


def program(name):
    found = shutil.which(name, path=f"{os.environ.get('PATH', '')}{os.pathsep}/usr/sbin")
    if found is None:
        missing = f"{name} is missing: apt-get install {name}"
        (pytest.fail if os.environ.get("CI") else pytest.skip)(missing)
    return found


def until(condition):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline, "The wait is over."
        time.sleep(0.05)
    return result


def session():
    http = requests.Session()
    http.trust_env = False  # No proxy of the machine's.
    return http


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


class Process(subprocess.Popen):
    """It has only the settings given, and on leaving the context it ends with its children."""

    def __init__(self, command, log, settings=None, cwd=ROOT, **options):
        self._log = log
        inherited = {k: v for k, v in os.environ.items() if not k.startswith("UNTANGLE_")}
        own = {f"UNTANGLE_{name.upper()}": str(value) for name, value in (settings or {}).items()}
        with log.open("w") as output:
            super().__init__(
                [*map(str, command)],
                cwd=cwd,
                env=inherited | own,
                stdout=output,
                stderr=output,
                start_new_session=True,
                **options,
            )

    @property
    def output(self):
        return self._log.read_text()

    def says(self, pattern):
        """Wait for the pattern in the output, and return the match."""

        def found():
            ended = self.poll() is not None
            match = re.search(pattern, self.output)
            assert match or not ended, self.output
            return match

        return until(found)

    def end(self):
        if self.returncode is None:
            with suppress(ProcessLookupError):
                os.killpg(self.pid, signal.SIGKILL)
            self.wait()

    def __exit__(self, failure, *_):
        self.end()
        if failure:
            print(self.output[-8000:])


def certificate(folder, name="IP:127.0.0.1"):
    """Return a file with a new key and its certificate, which is its own authority."""
    key, signed = folder / "key.pem", folder / "signed.pem"
    command = [program("openssl"), "req", "-x509", "-nodes", "-days", "2", "-subj", "/CN=tests"]
    command += ["-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:prime256v1"]
    command += ["-addext", f"subjectAltName={name}", "-keyout", key, "-out", signed]
    subprocess.run(command, check=True, capture_output=True)
    signed.write_text(key.read_text() + signed.read_text())
    return signed


@contextmanager
def redis_server(folder, port=None, certificate=None):
    """With a `certificate` it speaks only TLS."""
    port = port or free_port()
    command = [program("redis-server"), "--bind", "127.0.0.1", "--save", ""]
    if certificate:
        command += ["--port", 0, "--tls-port", port, "--tls-auth-clients", "no"]
        command += ["--tls-cert-file", certificate, "--tls-key-file", certificate]
    else:
        command += ["--port", port]
    with Process(command, folder / "redis.log", cwd=folder) as process:
        process.says("Ready to accept")
        scheme = "rediss" if certificate else "redis"
        process.port, process.url = port, f"{scheme}://127.0.0.1:{port}/0"
        yield process


@contextmanager
def gunicorn(folder, **settings):
    """Two workers. The output has a line for each request: the worker, the status and the path."""
    command = [sys.executable, "-m", "gunicorn", "app:server", "--bind", "127.0.0.1:0"]
    command += ["--workers", 2, "--access-logfile", "-", "--access-logformat", "%(p)s %(s)s %(U)s"]
    with Process(command, folder / "gunicorn.log", settings) as process:
        process.url = process.says(r"Listening at: (\S+)")[1]
        process.says(r"(?s)(Booting worker.*){2}")
        yield process


@contextmanager
def embedded(folder, **settings):
    """The command's own server."""
    command = [sys.executable, "app.py", "--port", 0, "--no-browser"]
    with Process(command, folder / "embedded.log", settings) as process:
        process.url = process.says(r"is at (http://[^/]+)/")[1]
        yield process


def recipe():
    """Return the nginx blocks of the manual: the location, and the lines that log users in."""
    return re.findall(r"```nginx\n(.*?)```", (ROOT / "docs" / "hosting.md").read_text(), re.DOTALL)


@contextmanager
def nginx(folder, locations):
    port = free_port()
    (folder / "nginx.conf").write_text(_NGINX.format(port=port, locations=locations))
    command = [program("nginx"), "-p", folder, "-c", "nginx.conf", "-e", "stderr"]
    with Process(command, folder / "nginx.log") as process:
        # It writes this file once it listens.
        until(lambda: (folder / "nginx.pid").exists() or process.poll() is not None)
        assert process.poll() is None, process.output
        yield f"http://127.0.0.1:{port}"
