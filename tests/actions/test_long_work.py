"""First maps, samples and jobs."""

import threading

import numpy as np
import pytest

import untangle_dash as ud
from tests.web.client import Client
from untangle_dash.actions.map.results import MapResults
from untangle_dash.analysis import effort
from untangle_dash.storage.cache import MemoryCache
from untangle_dash.storage.jobs import ThreadJobs
from untangle_dash.storage.workspace import Workspace
from untangle_dash.trimap import heatmap

WIDE = ud.load(np.random.default_rng(0).dirichlet([0.1] * 160, 250))


def placements(layout):
    return [[p.label, p.q, p.r] for p in layout.placements]


def wait_for(condition):
    while not condition():
        threading.Event().wait(0.02)


def run_job(client):
    job = client.http.post("/api/jobs", json={"view": client.view}).json["job"]
    wait_for(lambda: client.http.post(f"/api/jobs/{job}/poll").json["done"] is None)


@pytest.fixture
def client(tmp_path):
    return Client(Workspace(tmp_path, [WIDE], cache=MemoryCache()))


def test_a_first_map_comes_at_once_and_a_job_refines_it(client):
    assert client.view["map"]["plan"]["placed"] == placements(ud.layout(WIDE, method="single"))
    assert "first layout" in client.view["waiting"]["title"]
    run_job(client)
    # Any event now finds the result in the cache.
    assert client.send("start").view["waiting"] is None
    assert client.view["map"]["plan"]["placed"] == placements(ud.layout(WIDE))


def test_an_edit_keeps_the_first_map(client):
    key = client.view["waiting"]["key"]
    edited = client.send("map.drop", label=WIDE.labels[0], target=(99, 0)).view["map"]["plan"]
    assert client.view["waiting"] is None
    assert client.send("finish", key=key).view["map"]["plan"] == edited


def test_optimising_a_large_map_is_a_job_that_an_edit_calls_off(client):
    label, *slot = client.view["map"]["plan"]["placed"][0]
    before = MapResults(client.send("map.pin", slot=slot).context).tally.edge_mean
    assert client.send("map.optimise").view["waiting"]
    assert client.send("map.pin", slot=slot).send("map.undo").view["waiting"] is None
    results = MapResults(client.send("map.optimise").finish().context)
    assert results.tally.edge_mean > before
    assert (label, *slot) in results.state.plan.placed


def test_a_slow_correlation_is_sampled_said_and_offered_in_full(tmp_path, monkeypatch):
    monkeypatch.setattr(effort, "_SECONDS", effort._SECONDS | {"first": 1e-4, "normal": 4e-4})
    data = ud.load(np.random.default_rng(0).dirichlet([1] * 5, 3000))
    client = Client(Workspace(tmp_path, [data], cache=MemoryCache()))
    client.set("map.settings.measure", "kendall").finish()
    assert "Kendall on a sample of 800 of 3,000 items" in str(client.panel("map-remarks"))
    assert not np.allclose(MapResults(client.context).corr, ud.correlate(data, "kendall"))

    waiting = client.set("map.exact", True).view["waiting"]
    # No request does this work itself, and another α does not start it again.
    assert client.finish().set("map.settings.alpha", 1).view["waiting"] == waiting is not None
    forged = {"view": client.view | {"compare": {"effort": "exact"}}}
    forged["view"]["compare"]["measures"] = {"a": {"settings": {"measure": "kendall"}}}
    assert "left the cache" in client.http.post("/api/paint/compare-a", json=forged).json["fault"]
    run_job(client)
    assert "sample" not in str(client.finish().panel("map-remarks"))
    assert np.allclose(MapResults(client.context).corr, ud.correlate(data, "kendall"))


def test_an_edit_bins_only_the_triangles_that_are_new(client, monkeypatch):
    before = set(map(tuple, MapResults(client.context).scene.mesh.triples.tolist()))
    binned, bin_items = [], heatmap.bin_items
    monkeypatch.setattr(heatmap, "bin_items", lambda *a: binned.extend(a[2]) or bin_items(*a))
    (label, *source), (_, *target) = client.view["map"]["plan"]["placed"][10:12]
    client.send("map.drop", label=label, source=source, target=target)
    after = set(map(tuple, MapResults(client.context).scene.mesh.triples.tolist()))
    assert set(map(tuple, binned)) == after - before != set()


def test_any_worker_sees_a_jobs_progress_and_can_cancel_it():
    ended = threading.Event()

    def endless(view, progress):
        try:
            while True:
                progress(view["share"])
                ended.wait(0.01)
        finally:
            ended.set()

    cache = MemoryCache()
    job = ThreadJobs(cache, endless).start({"share": 0.25})
    other = ThreadJobs(cache, endless)
    wait_for(lambda: other.poll(job) == 0.25)
    other.cancel(job)
    wait_for(lambda: other.poll(job) is None)
    assert ended.is_set()
