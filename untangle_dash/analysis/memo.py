"""The last few results, in memory. A page's panels ask for the same ones at the same moment."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

Result = TypeVar("Result")

_MOST_RESULTS = 96
_lock = threading.Lock()
_slots: OrderedDict[Hashable, tuple[threading.Lock, list[Any]]] = OrderedDict()


def remembered(key: Hashable, compute: Callable[[], Result]) -> Result:
    """Return `compute()`, which depends on nothing but `key`. Callers of one key take turns."""
    with _lock:
        turn, held = _slots.setdefault(key, (threading.Lock(), []))
        _slots.move_to_end(key)
        if len(_slots) > _MOST_RESULTS:
            _slots.popitem(last=False)
    with turn:
        if not held:
            held.append(compute())
        result: Result = held[0]
        return result
