"""Sharing items among workers, and running again what they lose."""

import os
import sys
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, closing, nullcontext
from numbers import Integral
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from pyboxjen._parallel.workers import Done, Dropped, Task, Workers
from pyboxjen.errors import InputError

if TYPE_CHECKING:
    from concurrent.futures import Executor

Item = TypeVar("Item")
Result = TypeVar("Result")

_ATTEMPTS = 3
# Windows can wait on only so many processes at once.
_MOST_ON_WINDOWS = 61
# An executor gets so many items in a task, at most: enough to hide the cost of sending them.
_LARGEST_TASK = 8
_SECONDS_BETWEEN_REPORTS = 0.25


class Lost(str):
    """Stands for the result of work that was lost every time that it ran, and says why."""


class Sharing(NamedTuple):
    """Where work runs: on the executor if there is one, or else on so many processes."""

    processes: int
    executor: "Executor | None" = None


def sharing(jobs: int | None, executor: Any = None) -> Sharing:
    """A user's `jobs` and `executor`, checked. With no `jobs`, there is a process for each core."""
    if executor is not None and jobs is not None:
        raise InputError("An executor has its own workers. Give executor or jobs, not both.")
    if jobs is not None and (isinstance(jobs, bool) or not isinstance(jobs, Integral) or jobs < 1):
        raise InputError(f"jobs is {jobs!r}. Give 1 or more, or None for every core.")
    # A Dask client has futures of its own kind, but offers an executor.
    executor = getattr(executor, "get_executor", lambda: executor)()
    if executor is not None and not hasattr(executor, "submit"):
        raise InputError(f"executor is {executor!r}. Give a concurrent.futures executor.")
    count = _cores() if jobs is None else int(jobs)
    return Sharing(min(count, _MOST_ON_WINDOWS) if sys.platform == "win32" else count, executor)


def _cores() -> int:
    """The cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def run_all(
    work: Callable[[Item], Result],
    items: Sequence[Item],
    where: Sharing,
    *,
    done: Callable[[int, Result | Lost], object] | None = None,
    waiting: Callable[[int, int], object] | None = None,
    here: Callable[[Item], Result] | None = None,
    setting: Callable[[], AbstractContextManager[object]] = nullcontext,
) -> list[Result | Lost]:
    """`work(item)` for each item, in order. An error that it raises is raised here.

    An item whose worker is lost runs again, by itself, and gives `Lost` the third time. If an
    executor breaks, our own processes finish the work; if none can be started, this one does.
    However the call ends, none of our processes outlives it.

    `done` is called in order, with each item's place and result. `waiting` is called now and then,
    with the place of the item that is awaited and the number that are finished. `here` replaces
    `work` in this process, and need not be picklable. `setting` is a context that each of our
    processes lives in, and is forked in.
    """
    results: list[Result | Lost] = []
    early: dict[int, Result | Lost] = {}
    size = 1 + len(items) // (32 * where.processes) if where.executor else 1
    queue = deque(_tasks(items, min(size, _LARGEST_TASK)))

    def record(found: dict[int, Result | Lost]) -> None:
        early.update(found)
        while len(results) in early:
            results.append(early.pop(len(results)))
            if done is not None:
                done(len(results) - 1, results[-1])

    for workers in _kinds_of_workers(work, where, len(items), setting):
        with closing(workers):
            while len(results) < len(items) and not workers.exhausted():
                workers.start([queue.popleft() for _ in range(min(workers.room(), len(queue)))])
                for task, outcome in workers.finished(_SECONDS_BETWEEN_REPORTS):
                    record(_settled(task, outcome, queue))
                if waiting is not None and len(results) < len(items):
                    waiting(len(results), len(results) + len(early))
    for place in sorted(place for task in queue for place in task.places):
        record({place: (here or work)(items[place])})
    return results


def _tasks(items: Sequence[Any], size: int) -> Iterator[Task]:
    for first in range(0, len(items), size):
        some = tuple(items[first : first + size])
        yield Task(tuple(range(first, first + len(some))), some)


def _kinds_of_workers(
    work: Callable[[Any], Any],
    where: Sharing,
    count: int,
    setting: Callable[[], AbstractContextManager[object]],
) -> Iterator[Workers]:
    """Each takes over what the one before could not finish."""
    if where.executor is not None:
        from pyboxjen._parallel.borrowed import Borrowed

        yield Borrowed(work, where.executor)
    # What broke an executor might end this process too, so even one item gets its own.
    if where.executor is not None or min(where.processes, count) > 1:
        from pyboxjen._parallel.processes import Processes

        yield Processes(work, where.processes, setting)


def _settled(task: Task, outcome: Done | Dropped, queue: deque[Task]) -> dict[int, Any]:
    """The results of a task that has ended, by place. What is worth another try is queued."""
    if isinstance(outcome, Done):
        if outcome.error is not None:
            raise outcome.error
        return dict(zip(task.places, outcome.results, strict=True))
    # Of several items, any one may be at fault.
    losses = task.losses + (bool(outcome.cause) and len(task.items) == 1)
    if losses < _ATTEMPTS:
        pairs = list(zip(task.places, task.items, strict=True))
        queue.extendleft(Task((place,), (item,), losses) for place, item in reversed(pairs))
        return {}
    return {
        task.places[0]: Lost(
            f"The work was lost {_ATTEMPTS} times: {outcome.cause}. If memory ran short, use "
            "fewer processes; or else run it in this process, with one job."
        )
    }
