"""What any kind of workers must do, and what they are sent."""

import signal
from collections.abc import Callable
from typing import Any, NamedTuple, Protocol

STOP_SIGNALS = [
    getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)
]


class Task(NamedTuple):
    """Some items, their places among all, and how often they have been lost so far."""

    places: tuple[int, ...]
    items: tuple[Any, ...]
    losses: int = 0


class Done(NamedTuple):
    """The results of a task's items; or else what the work raised."""

    results: list[Any]
    error: Exception | None = None


class Dropped(NamedTuple):
    """A task came to nothing. With no `cause`, the workers failed and the task is not to blame."""

    cause: str = ""


class Workers(Protocol):
    """Somewhere that tasks run."""

    def room(self) -> int:
        """How many more tasks can be started now."""

    def start(self, tasks: list[Task]) -> None:
        """Hand over tasks. Each comes back from `finished`, whatever happens to it."""

    def finished(self, seconds: float) -> list[tuple[Task, Done | Dropped]]:
        """The tasks that have ended, after waiting at most so long for the first."""

    def exhausted(self) -> bool:
        """Whether these workers hold no task, and can take no more."""

    def close(self) -> None:
        """Abandon the tasks that are left."""


def perform(work: Callable[[Any], Any], items: tuple[Any, ...], _name: str = "") -> Done:
    """Do a task. The work's own error is returned, to tell it from a fault of the workers."""
    try:
        return Done([work(item) for item in items])
    except Exception as error:
        return Done([], error)


def described(error: BaseException) -> str:
    return f"{type(error).__name__}: {error}".rstrip(": .")
