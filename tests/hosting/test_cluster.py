"""Two instances with a real Redis and a Celery worker, and what is left when those die."""

import base64
import json
import signal
import sys
import threading
from contextlib import contextmanager

import numpy as np
import pytest
from redis import Redis

import untangle_dash as ud
from tests.hosting.services import Process, certificate, gunicorn, redis_server, session, until
from tests.web.client import Client
from untangle_dash.analysis import engine
from untangle_dash.core.errors import InputError
from untangle_dash.storage.cache import MemoryCache, shared
from untangle_dash.storage.cache.redis import RedisCache
from untangle_dash.storage.workspace import Workspace
from untangle_dash.trimap.mesh import Mesh
from untangle_dash.web.deployment import Deployment
from untangle_dash.web.hosting.celery_jobs import CeleryJobs
from untangle_dash.web.hosting.settings import Settings

# So many labels that the refined layout is a job.
WIDE = np.random.default_rng(0).dirichlet([0.1] * 160, 250).round(4)
CSV = "\n".join(",".join(map(str, row)) for row in [[f"L{n}" for n in range(160)], *WIDE]).encode()


class Instance:
    def __init__(self, http, url=""):
        self.http, self.url = http, url

    def call(self, path, method="post", **body):
        answer = json.loads(getattr(self.http, method)(f"{self.url}/api/{path}", **body).text)
        assert not answer.get("fault") and not answer.get("faults"), answer
        return answer

    def send(self, view, kind, **fields):
        return self.call("events", json={"view": view, "events": [{"kind": kind, **fields}]})[
            "view"
        ]


def run_job(view, starter, watcher):
    job = starter.call("jobs", json={"view": view})["job"]
    until(lambda: watcher.call(f"jobs/{job}/poll")["done"] is None)


def in_a_row(corr, labels, *_):
    return Mesh.of({(q, 0): label for q, label in enumerate(labels)})


@pytest.fixture
def tls_redis(tmp_path):
    signed = certificate(tmp_path)
    with redis_server(tmp_path, certificate=signed) as server:
        server.url += f"?ssl_ca_certs={signed}"
        yield server


def test_two_instances_serve_each_others_layouts(tls_redis, tmp_path, monkeypatch):
    redis = tls_redis
    settings = {"store": tmp_path / "store", "redis_url": redis.url, "sources": "demo:digits"}
    command = [sys.executable, "-m", "celery", "-A", "untangle_dash.worker", "worker"]
    command += ["--concurrency", 1, "--loglevel", "info", "--without-heartbeat"]
    with (
        Process(command, tmp_path / "celery.log", settings) as worker,
        gunicorn(tmp_path, **settings) as server,
    ):
        (tmp_path / "wide.csv").write_bytes(CSV)
        layout = ud.layout(ud.load(tmp_path / "wide.csv"))
        expected = [[p.label, p.q, p.r] for p in layout.placements]
        there = Instance(session(), server.url)
        here = Instance(Deployment(Settings(**settings)).server().test_client())
        # This instance lays out in a row, as no search would, so the other's copy can be told.
        with monkeypatch.context() as patch:
            patch.setattr(engine, "lay_out", in_a_row)
            row = here.send({}, "open", dataset="demo:cars")["map"]["plan"]["placed"]
        assert there.send({}, "open", dataset="demo:cars")["map"]["plan"]["placed"] == row
        assert {r for _, _, r in row} == {0}

        # From now on it can compute nothing: all that it shows comes from Redis.
        monkeypatch.delattr(engine, "lay_out")
        monkeypatch.delattr(engine, "correlation")
        until(lambda: Redis.from_url(redis.url).keys("*-served"))
        Redis.from_url(redis.url).delete(*Redis.from_url(redis.url).keys("*-served"))
        until(lambda: Redis.from_url(redis.url).keys("*-served"))

        upload = here.call("uploads", json={"name": "wide.csv", "size": len(CSV)})["upload"]
        there.call(f"uploads/{upload}?offset=0", "put", data=CSV)
        view = here.send({}, "data.uploaded", upload=upload)
        run_job(view, here, there)
        view = there.send(here.send(view, "finish", key=view["waiting"]["key"]), "data.adopt")

        view = there.send(view, "set", path="page", value="map")
        assert view["waiting"] and view["map"]["plan"]["placed"] != expected
        run_job(view, there, here)
        for instance in (here, there):
            assert instance.send(view, "start")["map"]["plan"]["placed"] == expected
        worker.says(r"(?s)(succeeded in.*){2}")

        saved = there.send(there.send(view, "start"), "view.save", name="kept")["data"]["saved"]
        assert here.send({}, "view.open", id=saved)["map"]["plan"]["placed"] == expected
        stored = Redis.from_url(redis.url)
        assert {stored.get(key)[:6] for key in stored.keys("untangle:cache:*")} == {b"\x93NUMPY"}

        redis.end()
        view = there.send(view, "start")
        run_job(view, there, there)
        view = there.send(view, "finish", key=view["waiting"]["key"])
        assert view["map"]["plan"]["placed"] == expected
        assert there.send({}, "view.open", id=saved)["map"]["plan"]["placed"] == expected


class Work:
    """Reports that it is half done until it is told to end, or is cancelled."""

    def __init__(self):
        self.may_end, self.ends = threading.Event(), []

    def __call__(self, view, progress):
        try:
            while not self.may_end.wait(0.01):
                progress(0.5)
            self.ends.append(view)
        except Exception:
            self.ends.append("cancelled")
            raise


@pytest.fixture
def work():
    work = Work()
    yield work
    work.may_end.set()


@pytest.fixture
def jobs(redis, work):
    jobs = CeleryJobs(redis.url, "queue", MemoryCache(), work)
    jobs.announce()
    return jobs


def queued(redis):
    return [json.loads(text) for text in Redis.from_url(redis.url).lrange("queue", 0, -1)]


@contextmanager
def worked_on(jobs, message):
    """Run a queued message on a thread, as a worker would."""
    arguments = json.loads(base64.b64decode(message["body"]))[0]
    thread = threading.Thread(target=jobs.celery.tasks[message["headers"]["task"]], args=arguments)
    thread.start()
    yield
    thread.join()


def lapse(redis, pattern):
    """Let time pass for the keys that match, which must be such as do lapse."""
    client = Redis.from_url(redis.url)
    (key,) = client.keys(pattern)
    assert 0 < client.ttl(key) <= 30
    client.delete(key)


def test_a_job_travels_as_json_and_reports_its_progress(jobs, redis, work):
    job = jobs.start({"page": "map"})
    (message,) = queued(redis)
    assert message["content-type"] == "application/json"
    assert jobs.celery.conf.accept_content == ["json"]
    assert jobs.poll(job) == 0
    with worked_on(jobs, message):
        until(lambda: jobs.poll(job) == 0.5)
        work.may_end.set()
    assert jobs.poll(job) is None and work.ends == [{"page": "map"}]
    assert not jobs.is_lost(job)
    assert jobs.poll(job[:-4] + "0000") is jobs.poll("unknown") is None


@pytest.mark.parametrize("how", ["cancelled", "unwatched"])
def test_a_job_that_is_not_wanted_stops(jobs, redis, work, how):
    job = jobs.start({})
    with worked_on(jobs, queued(redis)[0]):
        until(lambda: jobs.poll(job) == 0.5)
        jobs.cancel(job) if how == "cancelled" else lapse(redis, "*-wanted")
    assert work.ends == ["cancelled"] and jobs.poll(job) is None


def test_nobody_waits_for_a_worker_that_is_gone(jobs, redis, work):
    waiting = jobs.start({})
    lapse(redis, "*-state")
    assert jobs.poll(waiting) is None and jobs.is_lost(waiting)

    lapse(redis, "*-served")
    work.may_end.set()
    here = jobs.start({"page": "map"})
    until(lambda: jobs.poll(here) is None)
    assert work.ends == [{"page": "map"}] and len(queued(redis)) == 1
    assert not jobs.is_lost(here)


def test_a_job_keeps_its_place_only_while_the_queue_is_busy(jobs, redis, work):
    first, second = jobs.start({}), jobs.start({})
    client = Redis.from_url(redis.url)

    def is_renewed():
        client.persist(f"{second}-state")
        assert jobs.poll(second) == 0
        return client.ttl(f"{second}-state") > 0

    assert not is_renewed()
    with worked_on(jobs, queued(redis)[-1]):
        until(lambda: jobs.poll(first) == 0.5)
        renewed = is_renewed()
        work.may_end.set()
    assert renewed


def test_a_job_whose_worker_fell_silent_is_lost(jobs, redis, work):
    job = jobs.start({})
    with worked_on(jobs, queued(redis)[0]):
        until(lambda: jobs.poll(job) == 0.5)
        work.may_end.set()
    # As if the worker had died before it could leave a result.
    Redis.from_url(redis.url).delete(job, f"{job}-ended")
    assert jobs.poll(job) is not None
    lapse(redis, "*-state")
    assert jobs.poll(job) is None and jobs.is_lost(job)


def test_the_queue_is_bounded(jobs, redis):
    for _ in range(32):
        jobs.announce()
        jobs.start({})
    with pytest.raises(InputError, match="busy"):
        jobs.start({})


def test_a_read_only_instance_cannot_write_through_a_worker(redis, tmp_path):
    settings = Settings(store=tmp_path, redis_url=redis.url)
    Deployment(settings).celery_jobs().announce()
    for read_only, messages in ((True, 0), (False, 1)):
        jobs = Deployment(settings.but(read_only=read_only)).celery_jobs()
        jobs.start({"page": "data"})
        assert Redis.from_url(redis.url).llen(jobs.celery.conf.task_default_queue) == messages


def test_a_redis_that_dies_during_a_job_ends_it_and_the_next_runs_here(jobs, redis, work):
    job = jobs.start({})
    assert jobs.poll(job) == 0
    redis.end()
    jobs.cancel(job)
    assert jobs.poll(job) is None and jobs.is_lost(job)
    work.may_end.set()
    jobs.start({"page": "map"})
    assert until(lambda: work.ends) == [{"page": "map"}]


def test_a_silent_redis_is_waited_for_once(redis, tmp_path, data, caplog):
    cache = RedisCache(redis.url)
    redis.send_signal(signal.SIGSTOP)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(shared, "_REST_SECONDS", 3600)
        tab = Client(Workspace(tmp_path, [data], cache=cache))
        assert tab.set("map.settings.measure", "kendall").panel("map")
    assert len({label for label, *_ in tab.view["map"]["plan"]["placed"]}) == 4
    assert len(caplog.records) == 1 and "Timeout" in caplog.text


def test_a_redis_that_comes_back_is_shared_again(redis, tmp_path, monkeypatch):
    monkeypatch.setattr(shared, "_REST_SECONDS", 0)
    first, second = RedisCache(redis.url), RedisCache(redis.url)
    first.keep("before", np.ones(2))
    assert second.find("before") is not None
    redis.end()
    first.keep("during", np.ones(2))
    assert first.find("during") is not None and second.find("before") is None
    with redis_server(tmp_path, redis.port):
        first.keep("after", np.ones(2))
        assert second.find("after") is not None
