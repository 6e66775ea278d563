"""Bounds on a request's body, which hold before anything parses it."""

from typing import Any

import numpy as np
from flask import Flask, Request, request
from werkzeug.exceptions import BadRequest, RequestEntityTooLarge, UnsupportedMediaType

MOST_BODY_BYTES = 10 * 2**20
"""Room for a piece of an upload, or for two views with their undo histories."""
MOST_NESTING = 32

_ALL_BUT_STRUCTURE = bytes(set(range(256)) - set(b'"[]{}'))
_STEPS = bytes.maketrans(b"[{]}", b"\x01\x01\xff\xff")


class _ShallowRequest(Request):
    def get_json(self, *arguments: Any, **options: Any) -> Any:
        text = self.get_data()
        # Python would also read UTF-16, in which the brackets cannot be counted by the byte.
        if b"\0" in text or nesting(text) > MOST_NESTING:
            raise BadRequest(f"The request must be JSON in UTF-8, at most {MOST_NESTING} deep.")
        return super().get_json(*arguments, **options)


def bound(server: Flask) -> None:
    server.request_class = _ShallowRequest
    # This also stops a body that does not state its length.
    server.config["MAX_CONTENT_LENGTH"] = MOST_BODY_BYTES

    @server.before_request
    def check_body() -> None:
        if (request.content_length or 0) > MOST_BODY_BYTES:
            raise RequestEntityTooLarge(f"A request may hold {MOST_BODY_BYTES >> 20} MB at most.")
        # Dash would unpack it, to a size and a depth beyond these bounds.
        if request.content_encoding:
            raise UnsupportedMediaType("A request may not be compressed.")


def nesting(text: bytes) -> int:
    """Return how deep the arrays and objects of a JSON text go."""
    unescaped = text.replace(b"\\\\", b"").replace(b'\\"', b"")
    marks = np.frombuffer(unescaped.translate(_STEPS, _ALL_BUT_STRUCTURE), np.int8)
    is_quote = marks == ord('"')
    steps = marks[~(is_quote | np.logical_xor.accumulate(is_quote))]
    return int(steps.cumsum(dtype=np.int32).max(initial=0))
