"""A job on a thread is lost when its process is killed, and in no other way."""

import sys
import time

from tests.hosting.services import Process, until
from untangle_dash.storage.cache import DiskCache, MemoryCache
from untangle_dash.storage.jobs import ThreadJobs

WORKER = """
import pathlib, sys, time
from untangle_dash.storage.cache import DiskCache
from untangle_dash.storage.jobs import ThreadJobs
jobs = ThreadJobs(DiskCache(pathlib.Path(sys.argv[1])), lambda *_: time.sleep(600))
print("job", jobs.start({}), flush=True)
time.sleep(600)
"""


def test_the_job_of_a_killed_process_is_lost(tmp_path, monkeypatch):
    with Process([sys.executable, "-c", WORKER, tmp_path / "cache"], tmp_path / "log") as worker:
        job = worker.says(r"job (\w{32})")[1]
    other, later = ThreadJobs(DiskCache(tmp_path / "cache"), print), time.time() + 60
    monkeypatch.setattr(time, "time", lambda: later)
    assert other.poll(job) is None and other.is_lost(job)


def test_a_job_that_failed_or_is_unknown_is_not_lost():
    jobs = ThreadJobs(MemoryCache(), lambda *_: 1 / 0)
    job = jobs.start({})
    until(lambda: jobs.poll(job) is None)
    assert not jobs.is_lost(job) and not jobs.is_lost("unknown")
