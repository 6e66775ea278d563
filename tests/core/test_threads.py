import threading

import pytest

from untangle_dash.core import threads


@pytest.fixture(autouse=True)
def two_cores(monkeypatch):
    monkeypatch.setattr(threads, "cores", lambda: 2)


def test_results_keep_the_order_of_the_tasks_whichever_ends_first():
    second_ended, shares = threading.Event(), []

    def work(task):
        return second_ended.wait(60) if task == 0 else second_ended.set()

    assert threads.parallel_map(work, range(2), shares.append) == [True, None]
    assert shares == [0.5, 1]


def test_a_single_task_starts_no_thread():
    shares = []
    ran_in = threads.parallel_map(lambda _: threading.current_thread(), iter([0]), shares.append)
    assert ran_in == [threading.current_thread()]
    assert shares == [1]


def test_no_tasks_give_no_results():
    assert threads.parallel_map(str, []) == []


def test_a_fault_reaches_the_caller_and_leaves_no_thread():
    workers = set()

    def work(task):
        workers.add(threading.current_thread())
        return 1 / task

    with pytest.raises(ZeroDivisionError):
        threads.parallel_map(work, [1, 0, 2, 3])
    assert not any(worker.is_alive() for worker in workers)
