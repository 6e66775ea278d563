"""Answers that the browser saves as files."""

import re
from collections.abc import Iterable
from itertools import chain
from urllib.parse import quote

from flask import Response


def attachment(content: str | bytes | Iterable[str], name: str, suffix: str, kind: str) -> Response:
    """Return a download. `name` may be a user's text: only its letters and digits are kept."""
    stem = "-".join(re.findall(r"\w+", name))[:80] or "untangle"
    disposition = f"attachment; filename*=UTF-8''{quote(f'{stem}.{suffix}')}"
    if suffix == "csv" and not isinstance(content, bytes):
        # Without the mark, Excel reads UTF-8 as the machine's own code page.
        content = chain(["\ufeff"], [content] if isinstance(content, str) else content)
    return Response(content, mimetype=kind, headers={"Content-Disposition": disposition})
