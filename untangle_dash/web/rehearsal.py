"""Use every page once, on made-up items, so that no user waits for a kernel to compile.

It runs in a process of its own, which leaves the kernels on disk for the server to load. In a
thread, the compiler would hold up every request.
"""

import os
import subprocess
import sys
import threading
from contextlib import suppress
from dataclasses import replace
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import numba
import numpy as np
from filelock import FileLock

from untangle_dash.actions.context import Context
from untangle_dash.actions.events import Set
from untangle_dash.core.dataset import Dataset
from untangle_dash.core.errors import InputError
from untangle_dash.core.kernels import kernel_folder
from untangle_dash.core.polygon import inside
from untangle_dash.state.radviz import RadvizState
from untangle_dash.state.view import View
from untangle_dash.storage.cache import MemoryCache
from untangle_dash.storage.cache.base import CODE_VERSION
from untangle_dash.storage.workspace import Workspace
from untangle_dash.trimap.cell_index import cell_index
from untangle_dash.web.app import DISPATCHER
from untangle_dash.web.pages import PAGES

_ITEMS = 120
_STAMP = f"{CODE_VERSION} {numba.__version__}"


def is_rehearsed() -> bool:
    """Return whether this code's kernels are on disk."""
    with suppress(OSError):
        return _note().read_text() == _STAMP
    return False


@cache
def rehearse_in_background() -> "subprocess.Popen[bytes] | None":
    """Start the process, if it has work and can keep the result. It ends with this one."""
    if is_rehearsed():
        return None
    with suppress(OSError):
        _note()
        return subprocess.Popen(
            [sys.executable, "-P", "-m", __name__],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
            creationflags=getattr(subprocess, "IDLE_PRIORITY_CLASS", 0),
        )
    return None


def rehearse() -> None:
    """Large matrices have 32 bits, and need kernels of their own. Few labels take other ways."""
    with TemporaryDirectory() as store:
        for precision in (np.float64, np.float32):
            for labels, groups in ((20, 1), (9, 3)):
                data = _made_up(labels, groups)
                data = replace(data, raw=data.raw.astype(precision))
                _use(Workspace(Path(store), [data], cache=MemoryCache()))


def _made_up(labels: int, groups: int) -> Dataset:
    random = np.random.default_rng(0)
    shares = random.dirichlet(np.full(labels // groups, 0.3), (_ITEMS, groups))
    names = np.arange(labels).astype(str)
    members = {f"task {at}": part.tolist() for at, part in enumerate(np.split(names, groups))}
    return Dataset.build(
        shares.reshape(_ITEMS, -1), names.tolist(), groups=members if groups > 1 else None
    )


def _use(workspace: Workspace) -> None:
    view = View(radviz=RadvizState(arrange="best"))
    for page in PAGES:
        turn = Set(path="page", value=page.name).message()
        view = DISPATCHER.step(Context(workspace, view), turn)
        context = Context(workspace, DISPATCHER.settle(Context(workspace, view, "job")))
        for panel in (panel for part in page.part.walk() for panel in part.panels):
            with suppress(InputError):
                panel.draw(context)
    # What only a gesture or another setting reaches: a hover, a lasso and Kendall.
    data = context.data
    cell_index(
        data.values, data.active, np.arange(3), context.view.map.layers.relevance(data).limits(data)
    )
    inside(np.zeros((1, 2)), np.eye(3, 2))
    context.engine.correlation("kendall")


def _note() -> Path:
    return kernel_folder() / f"rehearsed.{sys.implementation.cache_tag}"


def _end_with_the_server() -> None:
    os.read(sys.stdin.fileno(), 1)
    os._exit(0)


if __name__ == "__main__":
    threading.Thread(target=_end_with_the_server, daemon=True).start()
    if hasattr(os, "nice"):
        os.nice(19)
    with FileLock(f"{_note()}.lock"):
        if not is_rehearsed():
            rehearse()
            _note().write_text(_STAMP)
