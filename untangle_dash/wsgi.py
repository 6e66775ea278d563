"""For `gunicorn untangle_dash.wsgi:server`, set up by UNTANGLE_* variables."""

from untangle_dash.web.deployment import Deployment
from untangle_dash.web.hosting.settings import Settings

server = Deployment(Settings.from_environment()).server()
