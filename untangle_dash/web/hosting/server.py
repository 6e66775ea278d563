"""The embedded server, for the command and for notebooks."""

import logging
import socket
import threading
import time
from typing import Any

from flask import Flask
from waitress.server import TcpWSGIServer

from untangle_dash.web.hosting.connections import make_room
from untangle_dash.web.hosting.limits import MOST_BODY_BYTES

_THREADS = 8
_IDLE_SECONDS = 1


class _Server(TcpWSGIServer):
    """When it is full, it hangs up on the longest idle connection. A browser just opens another."""

    def readable(self) -> bool:
        if len(self._map) >= self.adj.connection_limit:
            idle = [
                channel
                for channel in self.active_channels.values()
                if not (channel.request or channel.requests or channel.total_outbufs_len)
            ]
            oldest = min(idle, key=lambda channel: channel.last_activity, default=None)
            if oldest is not None and time.time() - oldest.last_activity > _IDLE_SECONDS:
                oldest.will_close = True
        return bool(super().readable())


def embedded_server(app: Flask, listener: socket.socket) -> Any:
    """Return a waitress server, to be started with `run()`."""
    # A page asks for its panels all at once; a short queue is normal.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    return _Server(
        app,
        _sock=listener,
        bind_socket=False,
        sockinfo=(listener.family, listener.type, listener.proto, listener.getsockname()),
        sockets=[listener],
        threads=_THREADS,
        connection_limit=make_room(),
        # select() fails on a descriptor above 1,023.
        asyncore_use_poll=True,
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
