"""XML in which users' text is always text."""

import html
import re
from typing import Any

# What XML 1.0 cannot hold, even escaped.
_FORBIDDEN = re.compile("[^\t\n\r\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


def escaped(text: str) -> str:
    return html.escape(_FORBIDDEN.sub("\ufffd", text))


def tag(name: str, /, *children: str, **attributes: Any) -> str:
    """Return an element. Children are markup already. `font_size` is written `font-size`, and
    attributes that are None are left out."""
    written = "".join(
        f' {key.replace("_", "-")}="{escaped(value) if isinstance(value, str) else short(value)}"'
        for key, value in attributes.items()
        if value is not None
    )
    return f"<{name}{written}>{''.join(children)}</{name}>" if children else f"<{name}{written}/>"


def short(number: float) -> str:
    """Return a number to a hundredth."""
    return f"{round(float(number), 2) + 0:.10g}"


def words(text: str, x: float, y: float, **attributes: Any) -> str:
    """Return one line of text whose baseline starts at a point."""
    return tag("text", escaped(text), x=x, y=y, **attributes)
