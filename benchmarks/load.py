"""100 simulated users for a minute, on the embedded server and then on two gunicorn workers.

This starts both, on loopback. Each user holds six connections open, as a browser does. Users share
the demos. Each keeps a plain account of their own selection and map, and checks every answer
against it, so that another user's state would show.
"""

import argparse
import itertools
import random
import re
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

import untangle_dash as ud
from tests.hosting.services import TOKEN, embedded, gunicorn, session
from untangle_dash.readers.demos import demos

_MOST_USERS, _MOST_SECONDS = 150, 600
_SERVERS = {"embedded": embedded, "gunicorn": gunicorn}
_CONNECTIONS = 6
_PAUSE_SECONDS = (0.5, 1.5)
_POINTER_MOVES = 3
_MEASURES = ("spearman", "pearson", "kendall")

Map = dict[tuple[int, int], str]


class CrossedError(Exception):
    """An answer does not fit what this user did."""


@cache
def automatic(dataset: str, measure: str) -> Map:
    """The layout as the Python interface gives it, with no server and no cache."""
    data = ud.load(dataset)
    options = {"objective": "mixing", "repeats": "auto"} if len(data.labels) <= 30 else {}
    return {(p.q, p.r): p.label for p in ud.layout(data, measure=measure, **options).placements}


@cache
def drawn_names(dataset: str) -> dict[str, str]:
    data = ud.load(dataset)
    return dict(zip(data.labels, data.display, strict=True))


class User:
    def __init__(self, url: str, number: int) -> None:
        self._url, self._name, self._random = url, f"user {number}", random.Random(number)
        self._sessions = [session() for _ in range(_CONNECTIONS)]
        for http in self._sessions:
            http.cookies = self._sessions[0].cookies
        self._turns = itertools.cycle(self._sessions)
        self._dataset = f"demo:{list(demos())[number % len(demos())]}"
        self._view: dict[str, Any] = {}
        self._rows: list[int] = []
        self._map = automatic(self._dataset, "auto")
        self.times: dict[str, list[float]] = defaultdict(list)
        self.actions = [self.hover, self.select, self.edit, self.lay_out, self.save_and_reopen]

    def arrive(self) -> None:
        for http in self._sessions:
            began = time.perf_counter()
            http.get(self._url, params={"token": TOKEN}, timeout=60).raise_for_status()
            self.times["connect and log in"].append(time.perf_counter() - began)
        self._send("open a dataset", {"kind": "open", "dataset": self._dataset})
        self._look()

    def leave(self) -> int:
        """Close the connections, and return how many of them the server had kept open."""
        held = 0
        for http in self._sessions:
            pools = http.get_adapter(self._url).poolmanager.pools
            for key in pools.keys():  # noqa: SIM118  # It cannot be iterated.
                held += sum(bool(each and each.is_connected) for each in pools[key].pool.queue)
            http.close()
        return held

    def hover(self) -> None:
        for slot in self._random.sample(list(self._map), _POINTER_MOVES):
            pointer = {"x": 0, "y": 0, "scale": 100, "depth": 2, "slot": slot}
            tip = self._ask("hover", "map.probe", pointer)["tip"]
            name = drawn_names(self._dataset)[self._map[slot]]
            self._check("tooltip", tip["title"].removesuffix(" (a copy)"), name)

    def select(self) -> None:
        self._rows = sorted(self._random.sample(range(300), self._random.randint(1, 50)))
        self._send("select", {"kind": "select", "clause": {"kind": "items", "rows": self._rows}})
        self._paint("draw the selection", "map-selected")
        counts = re.findall(
            r"(\d+) of [\d,]+ selected", self._call_back("count the selection", "selection")
        )
        self._check("count", counts, [str(len(self._rows))])
        self._look_at_the_table()

    def edit(self) -> None:
        source, target = self._random.sample(list(self._map), 2)
        label, other = self._map[source], self._map[target]
        self._send("edit", {"kind": "map.drop", "label": label, "source": source, "target": target})
        self._map = self._map | {source: other, target: label}
        self._look()

    def lay_out(self) -> None:
        measure = self._random.choice(_MEASURES)
        choice = {"kind": "set", "path": "map.settings.measure", "value": measure}
        self._send("change the measure", choice, {"kind": "map.reset"})
        self._map = automatic(self._dataset, measure)
        self._look()

    def save_and_reopen(self) -> None:
        self._send("save a view", {"kind": "view.save", "name": self._name})
        saved, self._view = self._view["data"]["saved"], {}
        self._send("open a saved view", {"kind": "view.open", "id": saved})
        self._look()
        if self._rows:
            self._look_at_the_table()

    def _look(self) -> None:
        placed = self._paint("draw the map", "map")["data"]["placed"]
        self._check("map", {(q, r): label for label, q, r in placed}, self._map)

    def _look_at_the_table(self) -> None:
        listed = self._ask("list the items", "items.rows", {"start": 0, "count": 100})["rows"]
        self._check("selection", [item["row"] for item in listed], self._rows)

    def _check(self, what: str, found: object, own: object) -> None:
        if found != own:
            raise CrossedError(f"{self._name} got the {what} {found}, and not {own}")

    def _send(self, what: str, *events: dict[str, Any]) -> None:
        answer = self._post(what, "api/events", {"view": self._view, "events": events})
        if answer["faults"] or answer["notices"]:
            raise RuntimeError(answer["faults"] + answer["notices"])
        self._view = answer["view"]

    def _ask(self, what: str, name: str, question: dict[str, Any]) -> Any:
        return self._post(what, f"api/ask/{name}", {"view": self._view, "question": question})

    def _paint(self, what: str, name: str) -> Any:
        answer = self._post(what, f"api/paint/{name}", {"view": self._view})
        if "fault" in answer:
            raise RuntimeError(answer["fault"])
        return answer["content"]

    def _call_back(self, what: str, name: str) -> str:
        """Call a panel's Dash callback as the renderer does, and return its components as text."""
        outputs = [(name, "children"), (f"{name}-reply", "data")]
        body = {
            "output": f"..{'...'.join(map('.'.join, outputs))}..",
            "outputs": [{"id": id, "property": property} for id, property in outputs],
            "inputs": [{"id": f"{name}-slice", "property": "data", "value": {"view": self._view}}],
        }
        return str(self._post(what, "_dash-update-component", body)["response"][name])

    def _post(self, what: str, path: str, body: dict[str, Any]) -> Any:
        began = time.perf_counter()
        answer = next(self._turns).post(self._url + path, json=body, timeout=60)
        self.times[what].append(time.perf_counter() - began)
        answer.raise_for_status()
        return answer.json()

    def work(self, until: float) -> None:
        """Hovering is as common as all the rest together, and saving is rare."""
        action: Callable[[], None] = self.arrive
        while time.monotonic() < until:
            time.sleep(self._random.uniform(*_PAUSE_SECONDS))
            action()
            (action,) = self._random.choices(self.actions, weights=(10, 4, 3, 2, 1))


def main() -> int:
    """Return 1 if any user met an error or another's state."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--users", type=int, default=100, help=f"at most {_MOST_USERS}")
    parser.add_argument("--seconds", type=int, default=60, help=f"at most {_MOST_SECONDS}")
    parser.add_argument("--server", choices=_SERVERS, help="only this one")
    given = parser.parse_args()
    if not (0 < given.users <= _MOST_USERS and 0 < given.seconds <= _MOST_SECONDS):
        parser.error(f"Give 1 to {_MOST_USERS} users, and 1 to {_MOST_SECONDS} seconds.")
    for name in demos():
        drawn_names(f"demo:{name}")
        for measure in _MEASURES:
            automatic(f"demo:{name}", measure)
    servers = [given.server] if given.server else _SERVERS
    return max(_run(name, given.users, given.seconds) for name in servers)


def _run(name: str, count: int, seconds: int) -> int:
    with (
        tempfile.TemporaryDirectory() as folder,
        _SERVERS[name](Path(folder), store=Path(folder, "store"), token=TOKEN) as server,
        ThreadPoolExecutor(count) as threads,
    ):
        users = [User(f"{server.url}/", number) for number in range(count)]
        runs = [threads.submit(user.work, time.monotonic() + seconds) for user in users]
        faults = [fault for run in runs if (fault := run.exception())]
        held = sum(user.leave() for user in users)
        logged = [line for line in server.output.splitlines() if " ERROR " in line]

    _print_times(users)
    crossed = sum(isinstance(fault, CrossedError) for fault in faults)
    errors = len(faults) - crossed + len(logged)
    print(
        f"{name}, {count} users for {seconds} s: {errors} errors, {crossed} crossed states, "
        f"{held} of {count * _CONNECTIONS} connections still open"
    )
    for fault in (*map(repr, faults), *logged):
        print(f"  {fault:.200}")
    return int(bool(faults or logged))


def _print_times(users: list[User]) -> None:
    kinds = sorted({what for user in users for what in user.times})
    times = {what: [each for user in users for each in user.times[what]] for what in kinds}
    times["all"] = [each for kind in times.values() for each in kind]
    print(f"{'Request':22} {'Count':>6} {'Median':>9} {'95th percentile':>16}")
    for what, seconds in times.items():
        median, high = np.percentile(seconds, [50, 95]) * 1000
        print(f"{what:22} {len(seconds):6,} {median:6.0f} ms {high:13.0f} ms")


if __name__ == "__main__":
    sys.exit(main())
