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
    """A table was read, but may mislead: a number looks like a code for a missing value, say.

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
    """The refusal with those of its remedies that work, or failing that work with one more."""
    failures = [_failure(attempt, remedy.changes) for remedy in refusal.remedies]
    tried = list(zip(refusal.remedies, failures, strict=True))
    working = [remedy for remedy, failure in tried if failure is None]
    if not working:
        pairs = (
            Remedy(
                f"{first.condition}, and {_lower(second.condition)}",
                {**first.changes, **second.changes},
            )
            for first, failure in tried
            for second in (failure.remedies if isinstance(failure, Refusal) else ())
        )
        working = [remedy for remedy in pairs if _failure(attempt, remedy.changes) is None]
    advice: list[str] = [f"{why}, give " + spelled(changes) + "." for why, changes in working]
    if failures and failures[0] and not working and str(failures[0]) != str(refusal):
        advice = ["There is another fault too. " + message_of(failures[0])]
    return InputError(joined(" ", [message_of(refusal), *advice]))


def _lower(sentence: str) -> str:
    return sentence[0].lower() + sentence[1:]


def _failure(attempt: Callable[[Changes], object], changes: Changes) -> InputError | None:
    try:
        attempt(changes)
    except InputError as error:
        return error.with_traceback(None)
    return None
