"""Workers that belong to a user's executor, such as a Dask cluster's."""

import os
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Executor, Future
from contextlib import suppress
from queue import Empty, SimpleQueue
from time import monotonic
from typing import Any

from pyboxjen._parallel.workers import Done, Dropped, Task, described, perform
from pyboxjen.errors import InputError

# So many tasks wait at once, at most: enough to keep a cluster busy, and a bound on memory.
_MOST_WAITING = 512
# After so long with no result, the executor is asked whether it is still there.
_SECONDS_OF_SILENCE = 5.0


def _new_name() -> str:
    """Dask answers a call that it has seen before from memory, so each call gets a name."""
    return os.urandom(8).hex()


class Borrowed:
    """`Workers` on an executor, which is left open."""

    def __init__(self, work: Callable[[Any], Any], executor: Executor) -> None:
        self._work, self._executor = work, executor
        self._waiting: dict[Future[Done], Task] = {}
        self._ended: SimpleQueue[Future[Done]] = SimpleQueue()
        self._has_taken_work = self._broken = False
        self._heard_at = monotonic()

    def room(self) -> int:
        return 0 if self._broken else _MOST_WAITING - len(self._waiting)

    def start(self, tasks: list[Task]) -> None:
        for task in tasks:
            future = self._submitted(task)
            self._waiting[future] = task
            # Unlike `wait`, a callback also hears of a future that is cancelled.
            future.add_done_callback(self._ended.put)

    def _submitted(self, task: Task) -> Future[Done]:
        future: Future[Done] = Future()
        try:
            future = self._executor.submit(perform, self._work, task.items, _new_name())
        except BrokenExecutor as error:
            future.set_exception(error)
        except Exception as error:
            if self._takes_work():
                future.set_exception(error)
            elif self._has_taken_work:
                future.set_exception(BrokenExecutor())
            else:
                raise InputError(
                    f"The executor takes no work ({described(error)}). Give one that is open."
                ) from error
        self._has_taken_work = True
        return future

    def _takes_work(self) -> bool:
        """Tells a closed executor from one that refuses a task, as Dask does if it can't pickle."""
        try:
            self._executor.submit(str, _new_name()).cancel()
        except Exception:
            return False
        return True

    def finished(self, seconds: float) -> list[tuple[Task, Done | Dropped]]:
        futures = []
        with suppress(Empty):
            futures.append(self._ended.get(timeout=seconds))
            while True:
                futures.append(self._ended.get_nowait())
        if futures:
            self._heard_at = monotonic()
        elif monotonic() > self._heard_at + _SECONDS_OF_SILENCE:
            self._heard_at = monotonic()
            # A Dask client that is closed never ends its futures.
            if not self._takes_work():
                tasks, self._waiting, self._broken = list(self._waiting.values()), {}, True
                return [(task, Dropped()) for task in tasks]
        return [(self._waiting.pop(future), self._outcome(future)) for future in futures]

    def _outcome(self, future: Future[Done]) -> Done | Dropped:
        if future.cancelled():
            return Dropped("the executor cancelled it")
        if (error := future.exception()) is None:
            return future.result()
        if isinstance(error, BrokenExecutor):
            self._broken = True
            return Dropped()
        return Dropped(described(error))

    def exhausted(self) -> bool:
        return self._broken and not self._waiting

    def close(self) -> None:
        for future in self._waiting:
            future.cancel()
