"""Long work on Celery workers, through Dash's manager. Without one, it runs in this process."""

import logging
import re
import secrets
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

from celery import Celery
from celery.exceptions import BackendError
from dash import CeleryManager
from kombu.exceptions import KombuError
from redis import RedisError

from untangle_dash.core.errors import InputError
from untangle_dash.storage.cache import Cache, MemoryCache
from untangle_dash.storage.cache.redis import PATIENCE_SECONDS, checked_url, connect
from untangle_dash.storage.jobs import ThreadJobs, Work

_MOST_QUEUED = 32
_BEAT_SECONDS = 0.2
_UNWATCHED_SECONDS = 30
_SILENT_SECONDS = 15
_RESULT_SECONDS = 600
_FAULTS = (RedisError, KombuError, BackendError, OSError)
_QUEUED_JOB = re.compile(r"untangle-[0-9a-f]{32}")
_log = logging.getLogger(__name__)


class CeleryJobs:
    """All that is known of a job is in Redis, under keys that lapse unless they are renewed:

    - `JOB-wanted`, by each poll. A job that nobody watches is cancelled.
    - `JOB-state`, by its worker, or before that while the queue is busy. Without it, the job has
      ended, so nobody waits for a worker that has died or hung.
    - `JOB-ended`, set once by its worker. A job that has ended without it is lost.
    - `QUEUE-busy`, by each worker that is at work, and `QUEUE-served`, by each that is there.
    """

    def __init__(self, url: str, queue: str, cache: Cache, work: Work) -> None:
        self.celery = _celery(checked_url(url), queue)
        self._redis, self._queue, self._work = connect(url), queue, work
        self._here = ThreadJobs(cache, work)
        self._manager = CeleryManager(self.celery)
        self._task = self._manager.make_job_fn(self._run, progress=True, key="untangle")

    def start(self, view: dict[str, Any]) -> str:
        try:
            if self._redis.exists(f"{self._queue}-served"):
                return self._send(view)
            _log.warning("No Celery worker has this server's settings; the job runs here.")
        except _FAULTS as fault:
            _log.warning("Could not queue a job; it runs here: %s", fault)
        return self._here.start(view)

    def poll(self, job: str) -> float | None:
        if not _QUEUED_JOB.fullmatch(job):
            return self._here.poll(job)
        try:
            self._redis.expire(f"{job}-wanted", _UNWATCHED_SECONDS)
            state = self._redis.get(f"{job}-state")
            if state is None or self._manager.result_ready(job):
                return None
            if state == b"queued" and self._redis.exists(f"{self._queue}-busy"):
                self._redis.expire(f"{job}-state", _SILENT_SECONDS)
            # The manager gives each report once, so a quick second poll hears nothing new.
            return float((self._manager.get_progress(job) or [0])[0])
        except _FAULTS as fault:
            _log.warning("Lost sight of a job: %s", fault)
            return None

    def is_lost(self, job: str) -> bool:
        if not _QUEUED_JOB.fullmatch(job):
            return self._here.is_lost(job)
        with suppress(*_FAULTS):
            return not self._redis.exists(f"{job}-ended")
        return True

    def cancel(self, job: str) -> None:
        if not _QUEUED_JOB.fullmatch(job):
            return self._here.cancel(job)
        # The worker stops itself. The manager could only kill a process, and jobs are threads.
        with suppress(*_FAULTS):
            self._redis.delete(f"{job}-wanted")
        return None

    def announce(self, **_: Any) -> None:
        """Say that a worker serves this queue. It holds for a few seconds."""
        with suppress(*_FAULTS):
            self._redis.set(f"{self._queue}-served", 1, ex=_SILENT_SECONDS)

    def _send(self, view: dict[str, Any]) -> str:
        queued: Any = self._redis.llen(self._queue)
        if queued >= _MOST_QUEUED:
            raise InputError("The server is busy with other long work. Try again in a minute.")
        job = f"untangle-{secrets.token_hex(16)}"
        self._redis.set(f"{job}-wanted", 1, ex=_UNWATCHED_SECONDS)
        self._redis.set(f"{job}-state", "queued", ex=_SILENT_SECONDS)
        self._manager.call_job_fn(job, self._task, [job, view], {})
        return job

    def _run(self, report: Callable[[float], None], job: str, view: dict[str, Any]) -> None:
        """On the worker: do the work on a thread, and be its watcher."""
        if not self._redis.exists(f"{job}-wanted"):
            return
        threads = ThreadJobs(MemoryCache(), self._work)
        own = threads.start(view)
        try:
            while (share := threads.poll(own)) is not None:
                self._redis.set(f"{job}-state", "running", ex=_SILENT_SECONDS)
                self._redis.set(f"{self._queue}-busy", 1, ex=_SILENT_SECONDS)
                report(share)
                if not self._redis.exists(f"{job}-wanted"):
                    threads.cancel(own)
                time.sleep(_BEAT_SECONDS)
            self._redis.set(f"{job}-ended", 1, ex=_RESULT_SECONDS)
        finally:
            threads.cancel(own)


def _celery(url: str, queue: str) -> Celery:
    celery = Celery("untangle", broker=url, backend=url, set_as_current=False)
    # By default Celery would give the manager's task to every later app of this process too.
    celery.task = partial(celery.task, shared=False)
    timeouts = {"socket_timeout": PATIENCE_SECONDS, "socket_connect_timeout": PATIENCE_SECONDS}
    celery.conf.update(
        task_serializer="json",
        result_serializer="json",
        accept_content=["json"],
        result_accept_content=["json"],
        task_default_queue=queue,
        task_ignore_result=True,
        task_publish_retry=False,
        result_expires=_RESULT_SECONDS,
        # The kernels release the GIL, and threads share the loaded datasets.
        worker_pool="threads",
        # A long job must not hold back others that an idle worker could take.
        worker_disable_prefetch=True,
        # A request gives up on Redis at once; a worker waits for it to come back.
        broker_connection_max_retries=None,
        broker_transport_options=timeouts | {"max_retries": 0},
        result_backend_transport_options={"retry_policy": {"max_retries": 0}},
        redis_socket_timeout=PATIENCE_SECONDS,
        redis_socket_connect_timeout=PATIENCE_SECONDS,
    )
    return celery
