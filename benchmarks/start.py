"""Start times: `--help`, the first start after installing, and a later one.

A start lasts from the command until the server has answered a new tab's first event with a map.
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

from benchmarks.measure import row, side_by_side

_COMMAND = [sys.executable, "-m", "untangle_dash"]
_LATER_STARTS = 3


def start(store: Path, kernels: Path) -> tuple[float, float, int]:
    """Return the seconds until the first map, the longest silence, and the kernels compiled."""
    plain = {name: text for name, text in os.environ.items() if not name.startswith("UNTANGLE_")}
    times, said = [time.perf_counter()], ""
    with subprocess.Popen(
        [*_COMMAND, "--port", "0", "--no-browser", "--store", str(store)],
        env=plain | {"NUMBA_CACHE_DIR": str(kernels)},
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


def main() -> None:
    helping, importing = side_by_side(
        lambda: _run(*_COMMAND, "--help"),
        lambda: _run(sys.executable, "-c", "import dash, numba, pandas"),
    )
    detail = f"{helping:.2f} s against {importing:.2f} s"
    row("--help, against importing Dash, numba and pandas", helping / importing, detail=detail)

    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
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
