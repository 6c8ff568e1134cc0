"""Worker processes of our own, each with its own pipe and one task at a time.

The standard pool will not do: one lost worker breaks all of it, with no word of whose task was at
fault; it cannot stop a task that is running; and its workers outlive a parent that is killed.
"""

import multiprocessing
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from multiprocessing.connection import wait
from pickle import PicklingError
from typing import Any

from pyboxjen._parallel.launching import Process, launch
from pyboxjen._parallel.serving import SECONDS_TO_STOP, Setting
from pyboxjen._parallel.workers import Done, Dropped, Task, described


@dataclass(eq=False)
class _Worker:
    process: Process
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
        try:
            launch(count, self._work, self._setting, self._enrol)
        except (OSError, PicklingError, TypeError, AttributeError):
            # The system allows no more processes or pipes, or the work cannot be pickled.
            self._count = len(self._workers)
        return self._workers[known:]

    def _enrol(self, process: Process, pipe: Any) -> None:
        self._workers.append(_Worker(process, pipe))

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
        deadline = time.monotonic() + SECONDS_TO_STOP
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
