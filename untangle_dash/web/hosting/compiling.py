"""Progress for the first start after installing, on which numba compiles the kernels."""

import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from numba.core import event

from untangle_dash.core.errors import counted


@contextmanager
def showing_compilation() -> Iterator[None]:
    """Show a clock and the kernel in hand on standard error. Merely loading kernels is silent."""
    reporter, done = _Reporter(), threading.Event()

    def tick() -> None:
        # One kernel can take many seconds. A terminal's line is rewritten; a log's is not.
        while not done.wait(0.5 if sys.stderr.isatty() else 2):
            if in_hand := reporter.in_hand[-1:]:
                reporter.say(f"{reporter.compiled} done, now {in_hand[0]}", passing=True)

    clock = threading.Thread(target=tick, daemon=True)
    clock.start()
    try:
        with event.install_listener("numba:compile", reporter):
            yield
    finally:
        done.set()
        clock.join()
    if reporter.compiled:
        reporter.say(f"compiled {counted(reporter.compiled, 'kernel')}")


class _Reporter(event.Listener):
    def __init__(self) -> None:
        self.compiled = 0
        self.in_hand: list[str] = []
        """A kernel, and those that it calls, which are compiled within it."""
        self._began = time.monotonic()

    def on_start(self, started: event.Event) -> None:
        if name := _kernel(started):
            if not (self.compiled or self.in_hand):
                self.say("Compiling for this machine. Later starts skip this.")
            self.in_hand.append(name)

    def on_end(self, ended: event.Event) -> None:
        if name := _kernel(ended):
            self.compiled += 1
            self.in_hand.remove(name)

    def say(self, text: str, passing: bool = False) -> None:
        line, end = f"{time.monotonic() - self._began:3.0f} s  {text}", "\n"
        if sys.stderr.isatty():
            line, end = line.ljust(60), "\r" if passing else end
        print(line, end=end, file=sys.stderr, flush=True)


def _kernel(compiling: event.Event) -> str | None:
    """Return its name, unless it is one of numba's own helpers."""
    function = compiling.data["dispatcher"].py_func
    package, _, module = function.__module__.rpartition(".")
    return f"{module}.{function.__name__}" if package.startswith("untangle_dash") else None
