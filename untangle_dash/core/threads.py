"""Run compiled kernels, which release the GIL, on all cores."""

import os
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from untangle_dash.core.progress import Progress, silent

Task = TypeVar("Task")
Result = TypeVar("Result")


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def parallel_map(
    work: Callable[[Task], Result], tasks: Iterable[Task], progress: Progress = silent
) -> list[Result]:
    """Return `work` of each task, in the order of the tasks."""
    tasks = list(tasks)
    if len(tasks) == 1:
        only = work(tasks[0])
        progress(1.0)
        return [only]
    # A pool for each call: one that outlived it would hang a server that forks its workers.
    pool = ThreadPoolExecutor(cores())
    try:
        futures = [pool.submit(work, task) for task in tasks]
        results = []
        for future in futures:
            results.append(future.result())
            progress(len(results) / len(futures))
        return results
    finally:
        pool.shutdown(cancel_futures=True)
