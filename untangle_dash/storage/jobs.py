"""Long work beside the requests. A job only fills the cache; its status is kept there too, so
any worker can answer for it."""

import logging
import secrets
import threading
import time
from collections.abc import Callable
from typing import Any, Protocol

import numpy as np

from untangle_dash.core.errors import InputError
from untangle_dash.core.progress import Progress
from untangle_dash.storage.cache import Cache

Work = Callable[[dict[str, Any], Progress], None]
"""Takes a view, as JSON."""

_AT_ONCE = 2
_MOST_WAITING = 32
_BEAT_SECONDS = 0.2
_UNWATCHED_SECONDS = 30
_log = logging.getLogger(__name__)


class Jobs(Protocol):
    def start(self, view: dict[str, Any]) -> str:
        """Begin the work that a view is waiting for, and return the job's name."""

    def poll(self, job: str) -> float | None:
        """Return the share done, or None once the job has ended in any way."""

    def is_lost(self, job: str) -> bool:
        """Whether a job that has ended did so because its worker died or fell silent."""

    def cancel(self, job: str) -> None: ...


class CancelledError(Exception):
    pass


class ThreadJobs:
    """Jobs on threads of this process. One that nobody polls for half a minute is cancelled."""

    def __init__(self, cache: Cache, work: Work) -> None:
        self._cache, self._work = cache, work
        self._running = threading.Semaphore(_AT_ONCE)
        self._admitted = threading.Semaphore(_MOST_WAITING)

    def start(self, view: dict[str, Any]) -> str:
        if not self._admitted.acquire(blocking=False):
            raise InputError("The server is busy with other long work. Try again in a minute.")
        job = secrets.token_hex(16)
        self._note("done", job, 0)
        self._note("wanted", job, 1)
        threading.Thread(target=self._supervise, args=(job, view), daemon=True).start()
        return job

    def poll(self, job: str) -> float | None:
        share = self._noted("done", job)
        if share is not None and self._noted("wanted", job):
            self._note("wanted", job, 1)
        return share

    def is_lost(self, job: str) -> bool:
        # With no note at all the cache is not shared, and another job would fare no better.
        note = self._cache.find(("job", "done", job))
        return note is not None and not np.isnan(note[0])

    def cancel(self, job: str) -> None:
        if self._noted("wanted", job):
            self._note("wanted", job, 0)

    def _supervise(self, job: str, view: dict[str, Any]) -> None:
        """Report for the work, whose kernels may be silent for long."""
        share, stop = [0.0], threading.Event()

        def progress(done: float) -> None:
            if stop.is_set():
                raise CancelledError
            share[0] = done

        worker = threading.Thread(target=self._run, args=(view, progress), daemon=True)
        worker.start()
        while worker.is_alive():
            self._note("done", job, share[0])
            if not self._noted("wanted", job):
                stop.set()
            worker.join(_BEAT_SECONDS)
        self._note("done", job, np.nan)
        self._admitted.release()

    def _run(self, view: dict[str, Any], progress: Progress) -> None:
        try:
            with self._running:
                progress(0)
                self._work(view, progress)
        except (CancelledError, InputError):
            pass  # The user meets an InputError again, with its message, on finishing.
        except Exception:
            _log.exception("A job failed")

    def _note(self, what: str, job: str, value: float) -> None:
        self._cache.keep(("job", what, job), np.array([value, time.time()]))

    def _noted(self, what: str, job: str) -> float | None:
        note = self._cache.find(("job", what, job))
        if note is None or np.isnan(note[0]) or time.time() - note[1] > _UNWATCHED_SECONDS:
            return None
        return float(note[0])
