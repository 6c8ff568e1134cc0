"""Refusals whose advice has been tried: an option is suggested only if the file reads with it."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

from pyboxjen._wording import Wording, joined, message_of, option
from pyboxjen.errors import InputError

Changes = Mapping[str, Any]


class Remedy(NamedTuple):
    """Options that may get past a refusal, and when they are right, as in "If it is a total"."""

    condition: str
    changes: Changes


class Refusal(InputError):
    """A refusal with remedies that are yet to be tried."""

    def __init__(self, message: str, remedies: Iterable[Remedy] = ()) -> None:
        super().__init__(message)
        self.remedies = list(remedies)


class TableWarning(UserWarning):
    """A table was read, but some of its numbers look like codes for missing values.

    The message is also among the table's `notes`.

    Examples
    --------
    >>> import warnings
    >>> from pyboxjen.tables import TableWarning
    >>> with warnings.catch_warnings():
    ...     warnings.simplefilter("error", TableWarning)  # stop at such a file
    """


class Caution(Wording):
    """A note that is also a warning."""

    def __reduce__(self) -> tuple[type["Caution"], tuple[str, str]]:
        return Caution, (str.__str__(self), self.command_line)


def spelled(changes: Changes) -> Wording:
    options = [option(name, value) for name, value in changes.items()]
    return Wording(", ".join(options), joined(" ", options).command_line)


def advised(refusal: Refusal, attempt: Callable[[Changes], object]) -> InputError:
    """The refusal with those of its remedies that work, alone or with one more option."""
    advice: list[str] = []
    obstacles = []
    for condition, changes in refusal.remedies:
        if (error := _failure(attempt, changes)) is None:
            advice.append(f"{condition}, give " + spelled(changes) + ".")
            continue
        obstacles.append(error)
        further = error.remedies if isinstance(error, Refusal) else []
        for second, more in further:
            if set(more).isdisjoint(changes) and not _failure(attempt, {**changes, **more}):
                cause = f"{condition}, and {second[0].lower()}{second[1:]}, give "
                advice.append(cause + spelled({**changes, **more}) + ".")
    if obstacles and not advice and str(obstacles[0]) != str(refusal):
        advice = ["There is another fault too. " + message_of(obstacles[0])]
    return InputError(joined(" ", [message_of(refusal), *advice]))


def _failure(attempt: Callable[[Changes], object], changes: Changes) -> InputError | None:
    try:
        attempt(changes)
    except InputError as error:
        return error.with_traceback(None)
    return None
