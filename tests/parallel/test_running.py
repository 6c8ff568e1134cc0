"""Work survives its workers. Every process that is killed here kills itself."""

import errno
import multiprocessing
import os
import signal
import sys
from concurrent.futures import Future, ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import contextmanager, nullcontext

import pytest

from pyboxjen import InputError
from pyboxjen._parallel import Lost, run_all, sharing
from tests.parallel.work import LOCK, can_lock, dying_at_once, square

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
SQUARES = [number**2 for number in range(70)]


def items(folder, deaths):
    """Seventy items. `deaths` says which kill their worker, and how many times."""
    return [(number, folder, deaths.get(number, 0)) for number in range(70)]


@contextmanager
def dask_cluster():
    import dask
    from distributed import Client, LocalCluster

    # Dask must not hide the loss by trying again itself.
    with (
        dask.config.set({"distributed.scheduler.allowed-failures": 0}),
        LocalCluster(
            n_workers=1, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
        ) as cluster,
        Client(cluster) as client,
    ):
        yield client


@pytest.mark.parametrize("executor", [nullcontext, lambda: ProcessPoolExecutor(2)])
def test_lost_work_runs_again_and_only_the_culprit_is_given_up(tmp_path, executor):
    seen = []
    with executor() as pool:
        where = sharing(None, pool) if pool else sharing(2)
        work = items(tmp_path, {0: 1, 5: 99, 40: 2, 69: 1})
        results = run_all(square, work, where, done=lambda *pair: seen.append(pair))
    assert isinstance(results[5], Lost)
    assert f"lost 3 times: its process was ended by signal {signal.SIGKILL:d}" in results[5]
    assert results[:5] + results[6:] == SQUARES[:5] + SQUARES[6:]
    assert seen == list(enumerate(results))
    assert multiprocessing.active_children() == []


def test_a_dask_cluster_may_lose_a_worker(tmp_path):
    with dask_cluster() as client:
        assert run_all(square, items(tmp_path, {7: 1})[:9], sharing(None, client)) == SQUARES[:9]
    assert len(list(tmp_path.iterdir())) == 1


class Unreliable:
    """An executor that cancels its first tasks, and is closed after a few more."""

    calls = 0

    def submit(self, function, *arguments):
        self.calls += 1
        if self.calls > 30:
            raise RuntimeError("closed")
        future = Future()
        future.cancel() if self.calls < 4 else future.set_result(function(*arguments))
        return future


def test_what_an_executor_cancels_or_refuses_is_still_done(tmp_path):
    assert run_all(square, items(tmp_path, {}), sharing(None, Unreliable())) == SQUARES


def test_an_executor_that_was_never_open_is_refused():
    with ThreadPoolExecutor() as pool:
        pass
    with pytest.raises(InputError, match="takes no work"):
        run_all(abs, [1], sharing(None, pool))


def test_an_error_of_the_work_is_raised_and_stops_the_workers():
    with pytest.raises(ValueError, match="invalid literal"):
        run_all(int, ["1", "x", "3"], sharing(2))
    assert multiprocessing.active_children() == []


def test_what_cannot_be_sent_either_way_is_lost_alone():
    there = run_all(abs, [-1, lambda: 0, -3], sharing(2))
    back = run_all(memoryview, [b"a", b"b"], sharing(2))
    assert there[::2] == [1, 3]
    assert all(isinstance(one, Lost) and "pickle" in one for one in [there[1], *back])


def test_this_process_does_the_work_if_no_other_can(monkeypatch):
    assert run_all(abs, [-1, -2, -3], sharing(2), setting=dying_at_once) == [1, 2, 3]

    def refuse(*_):
        raise OSError(errno.EAGAIN, os.strerror(errno.EAGAIN))

    monkeypatch.setattr("pyboxjen._parallel.processes.launch", refuse)
    assert run_all(abs, [-1, -2], sharing(2), here=str) == ["-1", "-2"]


def test_workers_that_are_spawned_as_on_windows(tmp_path, monkeypatch):
    monkeypatch.setattr("pyboxjen._parallel.launching._start_method", lambda: "spawn")
    assert run_all(square, items(tmp_path, {3: 1}), sharing(2)) == SQUARES


def test_workers_do_not_inherit_a_lock_that_another_thread_holds(tmp_path):
    with ThreadPoolExecutor(1) as pool, LOCK:
        assert pool.submit(run_all, can_lock, [0, 1], sharing(2)).result() == [True, True]
        assert run_all(square, items(tmp_path, {3: 1}), sharing(2)) == SQUARES


def test_an_executor_that_is_closed_and_never_answers_is_given_up(monkeypatch):
    class Silent:
        def submit(self, function, *arguments):
            if function is str:
                raise RuntimeError("closed")
            return Future()

    monkeypatch.setattr("pyboxjen._parallel.borrowed._SECONDS_OF_SILENCE", 0)
    assert run_all(abs, [-1, -2], sharing(None, Silent())) == [1, 2]


def test_windows_gets_at_most_61_processes(monkeypatch):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(128), raising=False)
    assert sharing(None).processes == 128
    monkeypatch.setattr(sys, "platform", "win32")
    assert [sharing(jobs).processes for jobs in (None, 62, 8)] == [61, 61, 8]


@pytest.mark.parametrize("jobs", [0, -1, 1.5, True, "2"])
def test_a_bad_number_of_jobs_is_refused(jobs):
    with pytest.raises(InputError, match="Give 1 or more"):
        sharing(jobs)
