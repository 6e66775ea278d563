"""What the benchmarks share: timing, peak memory, the printed rows, and data of any size."""

import multiprocessing
import os
import resource
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np

_STATUS = Path("/proc/self/status")
_TOPICS_PER_THEME = 6
_TOPICS_PER_ITEM = 8


def seconds(work: Callable[[], object], repeats: int = 3, warm_up: bool = True) -> float:
    """Return the best time of `repeats` calls, after one that compiles and fills caches."""
    return side_by_side(work, repeats=repeats, warm_up=warm_up)[0]


def side_by_side(
    *works: Callable[[], object], repeats: int = 3, warm_up: bool = True
) -> list[float]:
    """Return the best time of each. They take turns, so that other load slows all alike."""
    if warm_up:
        for work in works:
            work()
    rounds = [[_timed(work) for work in works] for _ in range(repeats)]
    return [min(times) for times in zip(*rounds, strict=True)]


def _timed(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def in_new_process(work: Callable[..., Any], *arguments: Any) -> Any:
    """Return `work(*arguments)` from a fresh interpreter. `work` is a module-level function."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(work, *arguments).result()


def time_and_peak(
    work: Callable[..., object], *arguments: Any, prepare: Callable[[], object] | None = None
) -> tuple[float, int]:
    """Return the seconds and the peak bytes above the idle process of `work(*arguments)`.

    It runs in a process of its own, after `prepare`, which may import and warm up.
    """
    return in_new_process(_time_and_peak, work, arguments, prepare)


def _time_and_peak(
    work: Callable[..., object], arguments: tuple[Any, ...], prepare: Callable[[], object] | None
) -> tuple[float, int]:
    if prepare:
        prepare()
    idle = _resident("VmRSS")
    return _timed(lambda: work(*arguments)), _resident("VmHWM") - idle


def _resident(field: str) -> int:
    # On Linux, getrusage starts from the parent's peak, which would hide the child's own.
    if _STATUS.exists():
        status = dict(line.split(":", 1) for line in _STATUS.read_text().splitlines())
        return int(status[field].split()[0]) * 1024
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak if sys.platform == "darwin" else peak * 1024


def row(
    work: str,
    ratio: float,
    *,
    at_least: float | None = None,
    at_most: float | None = None,
    detail: str = "",
) -> bool:
    """Print a ratio beside its required bound, if it has one. Return whether the bound holds."""
    holds = (at_least is None or ratio >= at_least) and (at_most is None or ratio <= at_most)
    bounds = {"at least": at_least, "at most": at_most}
    required = ", ".join(f"{word} {bound:g}" for word, bound in bounds.items() if bound is not None)
    verdict = ("holds" if holds else "FALLS SHORT") if required else ""
    print(f"{work:62} {ratio:9.3f}  {required:14} {verdict:11} {detail}".rstrip(), flush=True)
    return holds


def real_file(name: str, beside: bool = False) -> Path | None:
    """Return the file of that bare name under UNTANGLE_TEST_DATA, or say that it is missing.

    With `beside`, it may also be in a folder next to that one.
    """
    default = Path(__file__).parents[2] / "shared" / "data"
    folder = Path(os.environ.get("UNTANGLE_TEST_DATA", default))
    found = next(folder.parent.glob(f"*/{name}") if beside else folder.rglob(name), None)
    if found is None:
        print(f"Skipped: UNTANGLE_TEST_DATA names no folder that holds {name}.", flush=True)
    return found


def topic_mixtures(items: int, labels: int, seed: int = 0, dense: bool = False) -> np.ndarray:
    """Return float32 shares, items by labels, like a topic model's.

    Topics belong to themes, and an item draws most of its topics from one theme and the next.
    The rest of its shares are exactly 0, or, if `dense`, small and nearly free of ties.
    """
    random = np.random.default_rng(seed)
    shuffled = random.permutation(labels)
    shares = np.zeros((items, labels), np.float32)
    step = max(1, 1_000_000 // labels)
    for start in range(0, items, step):
        block = shares[start : start + step]
        shape = (len(block), _TOPICS_PER_ITEM)
        theme = random.integers(0, labels, (len(block), 1)) // _TOPICS_PER_THEME
        near = theme * _TOPICS_PER_THEME + random.binomial(2 * _TOPICS_PER_THEME, 0.3, shape)
        topics = np.where(random.random(shape) < 0.8, near, random.integers(0, labels, shape))
        if dense:
            block += random.random(block.shape, np.float32) * (0.2 / labels)
        cells = np.arange(len(block))[:, None], shuffled[topics % labels]
        np.add.at(block, cells, random.gamma(0.5, size=shape).astype(np.float32))
        block /= block.sum(axis=1, keepdims=True)
    return shares
