"""A server that is killed while it writes loses nothing that it has acknowledged."""

import http.client
import itertools
import json
import multiprocessing
import queue
import random
import socket
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress

import numpy as np
import pytest
import waitress

from untangle_dash.core.dataset import Dataset
from untangle_dash.storage.workspace import Workspace
from untangle_dash.web.app import create_app

KILLS = 20
PATIENCE = 120
LABELS = ["a", "b", "c", "d"]


def values(number):
    return np.random.default_rng(number).multinomial(50, [0.25] * 4, 300)


def as_csv(number):
    rows = (",".join(map(str, row)) for row in (LABELS, *values(number)))
    return "\n".join(rows).encode()


def serve(listener, folder, number):
    workspace = Workspace(folder, [Dataset.build(values(number), LABELS)])
    waitress.serve(create_app(workspace).server, sockets=[listener], _quiet=True)


class Writer:
    """Writes until the server is gone, and notes what it has acknowledged."""

    def __init__(self, port, answers):
        self.port, self.answers = port, answers

    def call(self, method, path, body):
        with closing(http.client.HTTPConnection("127.0.0.1", self.port, PATIENCE)) as connection:
            content = body if isinstance(body, bytes) else json.dumps(body)
            connection.request(
                method, f"/api/{path}", content, {"Content-Type": "application/json"}
            )
            answer = json.loads(connection.getresponse().read())
        assert not answer.get("fault") and not answer.get("faults"), answer
        return answer

    def send(self, view, *events):
        return self.call("POST", "events", {"view": view, "events": events})["view"]

    def upload(self, numbers, datasets):
        for number in numbers:
            content = as_csv(number)
            id = self.call("POST", "uploads", {"name": "t.csv", "size": len(content)})["upload"]
            for at in range(0, len(content), 2000):
                self.call("PUT", f"uploads/{id}?offset={at}", content[at : at + 2000])
                self.answers.put(None)
            view = self.send({"page": "data"}, {"kind": "data.uploaded", "upload": id})
            finish = {"kind": "finish", "key": view["waiting"]["key"]}
            datasets[self.send(view, finish, {"kind": "data.adopt"})["dataset"]] = number
            self.answers.put(None)

    def save(self, numbers, views, shown):
        for number in numbers:
            view = {"page": "data", "table": {"search": str(number)}}
            view = self.send(view, {"kind": "view.save", "name": f"View {number}"})
            views[view["data"]["saved"]] = number, shown


def until_killed(write, *arguments):
    with suppress(OSError, http.client.HTTPException, json.JSONDecodeError):
        write(*arguments)


@pytest.mark.skipif(
    "forkserver" not in multiprocessing.get_all_start_methods(), reason="needs fork"
)
def test_twenty_kills_leave_all_that_was_acknowledged_whole(tmp_path):
    # Forked from a process that has done the imports, a server starts in a moment.
    processes = multiprocessing.get_context("forkserver")
    processes.set_forkserver_preload(["untangle_dash.web.app", __name__])
    chance, numbers, datasets, views = random.Random(0), itertools.count(KILLS), {}, {}
    for kill in range(KILLS):
        with socket.create_server(("127.0.0.1", 0)) as listener:
            server = processes.Process(target=serve, args=(listener, tmp_path, kill), daemon=True)
            server.start()
            writer = Writer(listener.getsockname()[1], answers := queue.Queue())
        with ThreadPoolExecutor() as pool:
            try:
                writing = [
                    pool.submit(until_killed, writer.upload, numbers, datasets),
                    pool.submit(until_killed, writer.save, numbers, views, kill),
                ]
                # Counted in answers, so that a slow machine gets as far as a quick one.
                for _ in range(chance.randint(1, 5)):
                    answers.get(timeout=PATIENCE)
                time.sleep(chance.uniform(0, 0.06))
            finally:
                server.kill()
                server.join()
                for each in writing:
                    each.result()

    workspace = Workspace(tmp_path)
    assert len(datasets) >= 5 and len(views) >= 5
    assert workspace.store.faults() == []
    for key, number in datasets.items():
        np.testing.assert_array_equal(workspace.dataset(key).raw, values(number))
        source = workspace.store.record(key).reading.source
        assert workspace.store.uploads.path(source).read_bytes() == as_csv(number)
    for id, (number, shown) in views.items():
        view = workspace.store.view(id)
        assert (view.name, view.state["table"]["search"]) == (f"View {number}", str(number))
        np.testing.assert_array_equal(workspace.dataset(view.datasets[0]).raw, values(shown))
    # What was never acknowledged is absent or whole too.
    assert all(workspace.dataset(key).total == 300 * 50 for key in workspace.store.records())
    assert all(workspace.entry(view.datasets[0]) for view in workspace.store.views())
