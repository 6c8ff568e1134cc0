"""Worker processes of our own, each with its own pipe and one task at a time.

The standard pool will not do: one lost worker breaks all of it, with no word of whose task was at
fault; it cannot stop a task that is running; and its workers outlive a parent that is killed.
"""

import multiprocessing
import os
import signal
import sys
import threading
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from dataclasses import dataclass
from multiprocessing.connection import wait
from multiprocessing.process import BaseProcess
from typing import Any

from pyboxjen._parallel.workers import Done, Dropped, Task, described, perform

Setting = Callable[[], AbstractContextManager[object]]

# A worker that is told to stop has so long to remove any file that it has half written.
_SECONDS_TO_STOP = 1.0
_STOP_SIGNALS = {signal.SIGINT, signal.SIGTERM}
# A worker forked by another thread must not inherit the far end of a pipe, and keep it open.
_STARTING = threading.Lock()


@dataclass(eq=False)
class _Worker:
    process: BaseProcess
    pipe: Any
    task: Task | None = None
    has_answered: bool = False


class Processes:
    """`Workers` on this machine. One that dies is replaced."""

    def __init__(self, work: Callable[[Any], Any], count: int, setting: Setting) -> None:
        self._work, self._setting = work, setting
        # A daemon, such as a worker of another pool, may have no children.
        self._count = 0 if multiprocessing.current_process().daemon else count
        self._workers: list[_Worker] = []
        self._unsent: list[tuple[Task, Done | Dropped]] = []

    def room(self) -> int:
        return self._count - sum(worker.task is not None for worker in self._workers)

    def start(self, tasks: list[Task]) -> None:
        idle = [worker for worker in self._workers if worker.task is None]
        if len(idle) < len(tasks):
            idle += self._hire(len(tasks) - len(idle))
        self._unsent += [(task, Dropped()) for task in tasks[len(idle) :]]
        for worker, task in zip(idle, tasks, strict=False):
            try:
                # If the worker has died, `finished` finds that out.
                with suppress(OSError):
                    worker.pipe.send(task.items)
                worker.task = task
            except Exception as error:
                self._unsent.append((task, Dropped(described(error))))

    def _hire(self, count: int) -> list[_Worker]:
        known = len(self._workers)
        with _STARTING, self._setting(), _signals_held():
            try:
                for _ in range(count):
                    ours, theirs = multiprocessing.Pipe()
                    with theirs:
                        process = multiprocessing.Process(
                            target=_serve, args=(theirs, self._work, self._setting), daemon=True
                        )
                        process.start()
                    self._workers.append(_Worker(process, ours))
            except OSError:
                # The system allows no more processes or pipes.
                self._count = len(self._workers)
        return self._workers[known:]

    def finished(self, seconds: float) -> list[tuple[Task, Done | Dropped]]:
        ended, self._unsent = self._unsent, []
        if ended:
            return ended
        ready = wait([worker.pipe for worker in self._workers], seconds)
        for worker in [worker for worker in self._workers if worker.pipe in ready]:
            outcome = self._heard_from(worker)
            if outcome is not None and worker.task is not None:
                ended.append((worker.task, outcome))
                worker.task = None
        return ended

    def _heard_from(self, worker: _Worker) -> Done | Dropped | None:
        try:
            outcome: Done | Dropped | None = worker.pipe.recv()
        except (EOFError, OSError):
            self._workers.remove(worker)
            _stop([worker])
            if worker.has_answered:
                return Dropped(_cause_of_death(worker.process.exitcode))
            # It could not even start, and nor might another in its place.
            self._count -= 1
            return Dropped()
        except Exception as error:
            return Dropped(described(error))
        worker.has_answered = True
        return outcome

    def exhausted(self) -> bool:
        return self._count == 0 and not self._unsent

    def close(self) -> None:
        workers, self._workers = self._workers, []
        _stop(workers)


def _stop(workers: list[_Worker]) -> None:
    try:
        for worker in workers:
            worker.process.terminate()
        deadline = time.monotonic() + _SECONDS_TO_STOP
        for worker in workers:
            worker.process.join(max(0, deadline - time.monotonic()))
    finally:
        # A second Ctrl-C cuts the wait short, and not this.
        for worker in workers:
            worker.process.kill()
        for worker in workers:
            worker.process.join()
            worker.pipe.close()


def _cause_of_death(status: int | None) -> str:
    if status is not None and status < 0:
        return f"its process was ended by signal {-status}"
    return f"its process ended with status {status}"


@contextmanager
def _signals_held() -> Iterator[None]:
    """A new worker inherits this, so no signal reaches it before it has its own handlers."""
    # A fork server would inherit it too, and pass it on to processes that are not ours.
    if sys.platform == "win32" or multiprocessing.get_start_method() == "forkserver":
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, _STOP_SIGNALS)
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _serve(pipe: Any, work: Callable[[Any], Any], setting: Setting) -> None:
    """A worker's life. Its first message, None, says that it has started."""
    # A terminal sends Ctrl-C to every process, and the parent decides what follows.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, _leave)
    threading.Thread(target=_leave_with_parent, daemon=True).start()
    if sys.platform != "win32":
        signal.signal(signal.SIGHUP, _leave)
        signal.pthread_sigmask(signal.SIG_UNBLOCK, _STOP_SIGNALS)
    with suppress(EOFError, OSError), setting():
        pipe.send(None)
        while True:
            try:
                done = perform(work, pipe.recv())
                if done.error is not None:
                    done.error.add_note("".join(traceback.format_exception(done.error)))
                pipe.send(done)
            except (EOFError, OSError):
                raise
            except Exception as error:
                pipe.send(Dropped(described(error)))


def _leave(number: int, _frame: object) -> None:
    signal.signal(number, lambda *_: None)
    sys.exit(128 + number)


def _leave_with_parent() -> None:
    if (parent := multiprocessing.parent_process()) is not None:
        parent.join()
        os.kill(os.getpid(), signal.SIGTERM)
        time.sleep(_SECONDS_TO_STOP)
        os._exit(1)
