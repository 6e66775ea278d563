"""What `gunicorn app:server` uses unless its options say otherwise."""

from gunicorn.workers import gthread

from untangle_dash.web.hosting.connections import make_room

# The kernels compile once, before the workers' clocks run, and the workers share what is loaded.
preload_app = True
workers = 2
# A page asks for its panels all at once, and a long request does not count as a hung worker.
threads = 8
# For each worker. gunicorn itself neither raises nor heeds the limit on open files.
worker_connections = make_room()
# Browsers open connections ahead of need. Each would hold a thread for 5 s; this has no setting.
gthread.DEFAULT_WORKER_DATA_TIMEOUT = 0.01
# Longer than clients and load balancers keep a connection, so that none is closed as they reuse it.
keepalive = 75
# Nothing here uses it, and two servers of one user would contend for its one path.
control_socket_disable = True
