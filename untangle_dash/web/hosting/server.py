"""The embedded server, for the command and for notebooks."""

import logging
import socket
import threading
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


def stop(server: Any) -> None:
    """From another thread, make `run()` return. Its loop ends once it has no socket left."""
    woken = threading.Event()

    def hang_up() -> None:
        # A busy loop gets here before it is woken, and must not close the pipe that wakes it.
        woken.wait()
        for channel in list(server.active_channels.values()):
            channel.handle_close()
        server.close()

    server.task_dispatcher.shutdown()
    try:
        server.trigger.pull_trigger(hang_up)
    finally:
        woken.set()
