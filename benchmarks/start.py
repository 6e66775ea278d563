"""Start times: `--help`, the first start after installing, and a later one.

A start lasts from the command until the server has answered a new tab's first event with a map.
Against a minimal Dash app, it lasts until Chromium, which is open already, shows the picture.
"""

import json
import os
import re
import subprocess
import sys
import tempfile
import time
from contextlib import closing
from http.client import HTTPConnection
from itertools import pairwise
from pathlib import Path
from statistics import median

from benchmarks.measure import row, side_by_side
from tests.browser.harness import Tab, start_chromium
from untangle_dash.web.rehearsal import rehearse_in_background

_COMMAND = [sys.executable, "-m", "untangle_dash"]
_LATER_STARTS = 3
_PICTURES = 5
_MINIMAL = """
import dash, plotly.graph_objects as go
from werkzeug.serving import make_server
app = dash.Dash("minimal")
app.layout = dash.dcc.Graph(figure=go.Figure(go.Scatter(x=[1, 2, 3], y=[3, 1, 2])))
server = make_server("127.0.0.1", 0, app.server, threaded=True)
print(f"It is at http://127.0.0.1:{server.port}/ ", flush=True)
server.serve_forever()
"""
_SHOWN = """
const [selector, done] = arguments;
const look = () => requestAnimationFrame(document.querySelector(selector) ? () => done() : look);
look();
"""


def start(store: Path, kernels: Path) -> tuple[float, float, int]:
    """Return the seconds until the first map, the longest silence, and the kernels compiled."""
    times, said = [time.perf_counter()], ""
    with subprocess.Popen(
        [*_COMMAND, "--port", "0", "--no-browser", "--store", str(store)],
        env=_plain() | {"NUMBA_CACHE_DIR": str(kernels)},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    ) as server:
        try:
            for line in server.stdout:
                times.append(time.perf_counter())
                said += line
                if ready := re.search(r"is at http://(\S+)/ ", line):
                    _first_map(ready[1])
                    silence = max(b - a for a, b in pairwise(times))
                    kernels = sum(map(int, re.findall(r"compiled (\d+) kernel", said)))
                    return time.perf_counter() - times[0], silence, kernels
        finally:
            server.terminate()
    raise RuntimeError(f"The server did not start:\n{said}")


def _first_map(address: str) -> None:
    with closing(HTTPConnection(address)) as connection:
        body = json.dumps({"view": {}, "events": [{"kind": "start"}]})
        connection.request("POST", "/api/events", body, {"Content-Type": "application/json"})
        if not json.load(connection.getresponse())["view"]["map"]["plan"]["placed"]:
            raise RuntimeError("The server gave no map.")


def first_picture(tab: Tab, selector: str, *command: str) -> float:
    """Return the seconds from a command until its page has drawn what `selector` finds."""
    tab.driver.execute_cdp_cmd("Network.clearBrowserCache", {})
    began, pipes = time.perf_counter(), {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with subprocess.Popen(command, env=_plain(), text=True, **pipes) as server:
        try:
            tab.driver.get(re.search(r"is at (\S+) ", server.stdout.readline())[1])
            tab.driver.execute_async_script(_SHOWN, selector)
            return time.perf_counter() - began
        finally:
            tab.driver.get("about:blank")
            server.terminate()


def against_dash(folder: Path) -> None:
    if compiling := rehearse_in_background():
        compiling.wait()
    tab = Tab(start_chromium())

    def ours(store: str) -> float:
        options = "--port", "0", "--no-browser", "--store", str(folder / store)
        return first_picture(tab, "#map [data-layer=Heatmap]", *_COMMAND, *options)

    try:
        rounds = [
            (
                ours(f"new{n}"),
                ours("used"),
                first_picture(tab, ".point", sys.executable, "-c", _MINIMAL),
            )
            for n in range(_PICTURES + 1)
        ]
    finally:
        tab.driver.quit()
    new, used, minimal = map(median, zip(*rounds[1:], strict=True))
    for store, seconds in (("a new store", new), ("a used store", used)):
        work = f"To the first picture, {store}: over a minimal Dash app"
        row(work, seconds / minimal, at_most=1.5, detail=f"{seconds:.2f} s against {minimal:.2f} s")


def _plain() -> dict[str, str]:
    """Return the environment without our settings. Python keeps its bytecode, as for a user."""
    unwanted = "UNTANGLE_", "PYTHONDONTWRITEBYTECODE"
    return {name: text for name, text in os.environ.items() if not name.startswith(unwanted)}


def main() -> None:
    helping, importing = side_by_side(
        lambda: _run(*_COMMAND, "--help"),
        lambda: _run(sys.executable, "-c", "import dash, numba, pandas"),
    )
    detail = f"{helping:.2f} s against {importing:.2f} s"
    row("--help, against importing Dash, numba and pandas", helping / importing, detail=detail)

    with tempfile.TemporaryDirectory() as name:
        against_dash(folder := Path(name))
        first, silence, kernels = start(folder / "store", folder / "kernels")
        # A new store each time, so that the map is laid out again and only the kernels are kept.
        later, _, again = min(
            start(folder / f"store{n}", folder / "kernels") for n in range(_LATER_STARTS)
        )
    detail = f"{first:.1f} s ({kernels} kernels compiled) against {later:.1f} s ({again})"
    row("The first start, against a later one", first / later, detail=detail)
    row(
        "Its longest wait with no new progress, as a share",
        silence / first,
        detail=f"{silence:.1f} s",
    )


def _run(*command: str) -> None:
    subprocess.run(command, check=True, capture_output=True)


if __name__ == "__main__":
    main()
