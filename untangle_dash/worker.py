"""For `celery -A untangle_dash.worker worker`, with the servers' UNTANGLE_* variables."""

from typing import Any

from celery.bootsteps import StartStopStep

from untangle_dash.web.deployment import Deployment
from untangle_dash.web.hosting.settings import Settings

_ANNOUNCE_SECONDS = 2


class _Announcing(StartStopStep):
    """Announce the worker for as long as it takes jobs. Celery's heartbeat can be switched off."""

    requires = ("celery.worker.consumer.tasks:Tasks",)
    _timer: Any = None

    def start(self, consumer: Any) -> None:
        _jobs.announce()
        self._timer = consumer.timer.call_repeatedly(_ANNOUNCE_SECONDS, _jobs.announce)

    def stop(self, consumer: Any) -> None:
        if self._timer is not None:
            self._timer.cancel()

    shutdown = stop


_jobs = Deployment(Settings.from_environment()).celery_jobs()
app = _jobs.celery
app.steps["consumer"].add(_Announcing)
