"""What each response tells the browser to forbid."""

import base64
import hashlib
from collections.abc import Iterable

from flask import Flask, Response


def add_headers(server: Flask, inline_scripts: Iterable[str], framed: bool) -> None:
    """Unless `framed`, no page of another origin may show or load anything from here."""
    hashes = [
        base64.b64encode(hashlib.sha256(s.encode()).digest()).decode() for s in inline_scripts
    ]
    policy = {
        "default-src": "'self'",
        # Plotly's WebGL traces build their drawing code with `Function`.
        "script-src": " ".join(["'self' 'unsafe-eval'", *(f"'sha256-{h}'" for h in hashes)]),
        # Plotly, Dash and the grid each write style elements.
        "style-src": "'self' 'unsafe-inline'",
        "img-src": "'self' data: blob:",
        "font-src": "'self' data:",
        "object-src": "'none'",
        "base-uri": "'none'",
        "form-action": "'self'",
    }
    headers = {
        "X-Content-Type-Options": "nosniff",
        # With no-referrer the login form would be posted from the Origin "null".
        "Referrer-Policy": "same-origin",
        "Permissions-Policy": "camera=(), microphone=(), geolocation=()",
    }
    if not framed:
        policy["frame-ancestors"] = "'self'"
        headers |= {"X-Frame-Options": "SAMEORIGIN", "Cross-Origin-Resource-Policy": "same-origin"}
    headers["Content-Security-Policy"] = "; ".join(map(" ".join, policy.items()))

    @server.after_request
    def add(response: Response) -> Response:
        response.headers.update(headers)
        # Only scripts and styles say how long they keep; no data is left in any cache on the way.
        response.headers.setdefault("Cache-Control", "no-store")
        return response
