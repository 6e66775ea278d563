"""What `gunicorn app:server` uses unless its options say otherwise."""

# The kernels compile once, before the workers' clocks run, and the workers share what is loaded.
preload_app = True
workers = 2
# A page asks for its panels all at once, and a long request does not count as a hung worker.
threads = 8
# Longer than clients and load balancers keep a connection, so that none is closed as they reuse it.
keepalive = 75
# Nothing here uses it, and two servers of one user would contend for its one path.
control_socket_disable = True
