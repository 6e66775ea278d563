"""For `celery -A untangle_dash.worker worker`, with the servers' UNTANGLE_* variables."""

from celery.signals import heartbeat_sent

from untangle_dash.web.deployment import Deployment
from untangle_dash.web.hosting.settings import Settings

_jobs = Deployment(Settings.from_environment()).celery_jobs()
heartbeat_sent.connect(_jobs.announce)
app = _jobs.celery
