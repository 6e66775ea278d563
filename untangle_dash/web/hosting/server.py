"""The embedded server, for the command and for notebooks."""

import logging
import socket
from typing import Any

import waitress
from flask import Flask

from untangle_dash.web.hosting.limits import MOST_BODY_BYTES

_THREADS = 8


def embedded_server(app: Flask, listener: socket.socket) -> Any:
    """Return a waitress server, to be started with `run()`."""
    # A page asks for its panels all at once; a short queue is normal.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    return waitress.create_server(
        app,
        sockets=[listener],
        threads=_THREADS,
        # Waitress would hide these headers, and a forwarded request would pass for a local one.
        clear_untrusted_proxy_headers=False,
        # It stores a body before the app sees it. The app words the refusal of a near miss.
        max_request_body_size=2 * MOST_BODY_BYTES,
    )
