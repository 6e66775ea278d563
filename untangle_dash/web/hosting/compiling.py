"""Progress for the first start after installing, on which numba compiles the kernels."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

from numba.core import event

from untangle_dash.core.errors import counted


@contextmanager
def showing_compilation() -> Iterator[None]:
    """Name each kernel on standard error as it is compiled. One that is only loaded is silent."""
    reporter = _Reporter()
    with event.install_listener("numba:compile", reporter):
        yield
    if reporter.kernels:
        reporter.say(f"compiled {counted(reporter.kernels, 'kernel')}", end="\n")


class _Reporter(event.Listener):
    def __init__(self) -> None:
        self.kernels = 0
        self._began = time.monotonic()

    def on_start(self, started: event.Event) -> None:
        function = started.data["dispatcher"].py_func
        if not function.__module__.startswith("untangle_dash."):
            return
        if not self.kernels:
            print("Compiling for this machine. Later starts skip this.", file=sys.stderr)
        self.kernels += 1
        name = f"{function.__module__.rpartition('.')[2]}.{function.__name__}"
        self.say(f"kernel {self.kernels}: {name}", end="\r" if sys.stderr.isatty() else "\n")

    def on_end(self, ended: event.Event) -> None:
        pass

    def say(self, text: str, end: str) -> None:
        line = f"{time.monotonic() - self._began:4.0f} s  {text}"
        print(line.ljust(60) if sys.stderr.isatty() else line, end=end, file=sys.stderr, flush=True)
