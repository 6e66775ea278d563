"""How long work reports on itself."""

from collections.abc import Callable

Progress = Callable[[float], None]
"""Takes the share done, from 0 to 1. It may raise, to cancel the work."""


def silent(share: float) -> None:
    """Report nothing."""
