"""How many connections a process can hold. A browser keeps six open, also while it is idle."""

import sys
from contextlib import suppress

_MOST = 1000
_MOST_ON_WINDOWS = 500  # It has only select(), which there takes 512 sockets.
_OPEN_FILES = 4096
_OTHER_FILES = 256


def make_room() -> int:
    """Raise the limit on open files, if that is allowed. Return how many connections fit."""
    if sys.platform == "win32":
        return _MOST_ON_WINDOWS
    import resource

    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    files = _OPEN_FILES if hard == resource.RLIM_INFINITY else min(_OPEN_FILES, hard)
    if soft == resource.RLIM_INFINITY or soft >= files:
        soft = files
    else:
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (files, hard))
            soft = files
    return min(_MOST, max(soft - _OTHER_FILES, soft // 2))
