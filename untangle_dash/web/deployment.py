"""From the settings to a running app. The command, gunicorn and Celery all start here."""

import hashlib
import logging
import threading
from collections.abc import Sequence
from importlib.util import find_spec
from typing import TYPE_CHECKING

from flask import Flask, request

from untangle_dash.core.dataset import Dataset
from untangle_dash.core.errors import InputError
from untangle_dash.readers import ReadOptions, read
from untangle_dash.storage.cache import Cache
from untangle_dash.storage.opened import Origin
from untangle_dash.storage.store.actor import audit
from untangle_dash.storage.workspace import Workspace
from untangle_dash.web.app import create_app, long_work, warm_up
from untangle_dash.web.hosting.compiling import showing_compilation
from untangle_dash.web.hosting.settings import Settings
from untangle_dash.web.rehearsal import is_rehearsed, rehearse_in_background

if TYPE_CHECKING:
    from untangle_dash.web.hosting.celery_jobs import CeleryJobs


class Deployment:
    def __init__(
        self,
        settings: Settings,
        datasets: Sequence[Dataset] | None = None,
        options: ReadOptions | None = None,
    ) -> None:
        """`datasets` are the settings' sources, if they have been read already with `options`."""
        self._settings = settings
        cache = _redis_cache(settings.redis_url) if settings.redis_url else None
        options = options or ReadOptions(media=settings.media)
        if datasets is None:
            datasets = [read(each, options) for each in settings.sources]
        self._workspace = Workspace(
            settings.store,
            datasets,
            read_only=settings.read_only,
            cache=cache,
            origins=[Origin.of(each, options) for each in settings.sources],
            quota=settings.quota,
        )
        # A worker may serve only those who have its datasets and its leave to write.
        alike = repr((settings.read_only, sorted(data.fingerprint for data in datasets)))
        self._queue = f"untangle-jobs-{hashlib.sha256(alike.encode()).hexdigest()[:12]}"

    def server(self, early: bool = False) -> Flask:
        """Return the WSGI app, with its first map laid out.

        If `early`, the map is laid out while a browser loads the page, unless kernels must be
        compiled. A server that forks cannot do that.
        """
        logging.basicConfig(format="%(asctime)s %(levelname)s [%(process)d] %(message)s")
        audit.setLevel(logging.INFO)
        settings = self._settings
        jobs = self.celery_jobs() if settings.redis_url else None
        workspace, laid_out = self._workspace, threading.Event()
        if early and is_rehearsed():
            threading.Thread(target=warm_up, args=(workspace, laid_out), daemon=True).start()
        else:
            with showing_compilation():
                warm_up(workspace, laid_out)
            rehearse_in_background()
        app = create_app(workspace, prefix=settings.prefix, access=settings.access, jobs=jobs)

        @app.server.before_request
        def wait_for_the_layout() -> None:
            if request.blueprint == "api":
                laid_out.wait()

        return app.server

    def celery_jobs(self) -> "CeleryJobs":
        url, workspace = self._settings.redis_url, self._workspace
        if url is None:
            raise InputError("A Celery worker needs UNTANGLE_REDIS_URL, as the servers have it.")
        from untangle_dash.web.hosting.celery_jobs import CeleryJobs

        return CeleryJobs(url, self._queue, workspace.cache, long_work(workspace))


def _redis_cache(url: str) -> Cache:
    if not (find_spec("redis") and find_spec("celery")):
        raise InputError(
            "A Redis URL needs Celery and its Redis client. Run: pip install 'celery[redis]'"
        )
    from untangle_dash.storage.cache.redis import RedisCache

    return RedisCache(url)
