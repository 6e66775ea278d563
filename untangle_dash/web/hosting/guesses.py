"""A short delay for an address that keeps giving wrong tokens. No thread sleeps for it."""

import math
import threading
import time

FREE = 5
DELAY_SECONDS = 5
_REMEMBERED_SECONDS = 600
_MOST_ADDRESSES = 10_000


class Guesses:
    """Counted in each process by itself."""

    def __init__(self) -> None:
        self._made: dict[str, tuple[int, float]] = {}
        self._lock = threading.Lock()

    def wait(self, address: str) -> int:
        """Return the seconds that an address must still wait. If none, count one more guess."""
        now = time.monotonic()
        with self._lock:
            count, last = self._made.get(address, (0, now))
            if count >= FREE and now < last + DELAY_SECONDS:
                return math.ceil(last + DELAY_SECONDS - now)
            self._made.pop(address, None)
            self._made[address] = (count if now < last + _REMEMBERED_SECONDS else 0) + 1, now
            if len(self._made) > _MOST_ADDRESSES:
                del self._made[next(iter(self._made))]
        return 0

    def forget(self, address: str) -> None:
        with self._lock:
            self._made.pop(address, None)
