"""What each response tells the browser: what it is, and what to forbid."""

from collections.abc import Iterable

from flask import Flask, Response, request

# Python takes its guesses from the Windows registry, where .js may be text/plain.
_TYPES = {"js": "text/javascript", "css": "text/css"}


def add_headers(server: Flask, script_hashes: Iterable[str], framed: bool) -> None:
    """Unless `framed`, no page of another origin may show or load anything from here."""
    policy = {
        "default-src": "'self'",
        # Plotly's WebGL traces build their drawing code with `Function`.
        "script-src": " ".join(["'self' 'unsafe-eval'", *script_hashes]),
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
        if response.status_code == 200 and (kind := _TYPES.get(request.path.rpartition(".")[2])):
            response.mimetype = kind
        # Only scripts and styles say how long they keep; no data is left in any cache on the way.
        response.headers.setdefault("Cache-Control", "no-store")
        return response
