"""Calls as IBM's compiler made them: every scalar argument is copied in, and copied back."""

from collections.abc import Callable, Sequence
from typing import Any, Literal, NamedTuple, TypeVar

from pyboxjen.errors import InputError
from pyboxjen.runtime._arrays import Array
from pyboxjen.runtime._kinds import WORD, Kind
from pyboxjen.runtime._memory import Memory

Function = TypeVar("Function", bound=Callable[..., Any])
Takes = Kind | Literal["array", "routine"]


class Signature(NamedTuple):
    takes: Sequence[Takes]
    changes: Sequence[int]
    gives: Kind | None
    takes_job: bool = True


def routine(
    *takes: Takes, changes: Sequence[int] = (), gives: Kind | None = None
) -> Callable[[Function], Function]:
    """Declare a routine's arguments, so that `Job.call` can call it.

    Parameters
    ----------
    *takes : Kind, "array" or "routine"
        One for each argument after the job.
    changes : sequence of int, default ()
        The scalar arguments, counted from 1, whose new values the routine returns.
    gives : Kind, optional
        A FUNCTION's type. Its value is returned before the changed arguments.

    Returns
    -------
    callable
        The decorator.

    Examples
    --------
    >>> from pyboxjen.runtime import INTEGER, Job, Storage, routine
    >>> @routine(INTEGER, changes=[1])
    ... def bump(job, i):
    ...     return i + 1
    >>> job = Job()
    >>> own = job.storage(Storage(n=INTEGER(data=4)))
    >>> job.call(bump, own.at("n"))
    >>> own.n
    5
    """
    return lambda function: signed(function, Signature(takes, changes, gives))


def signed(function: Function, signature: Signature) -> Function:
    vars(function)["signature"] = signature
    return function


def temporary(memory: Memory, value: Any) -> Array:
    """The address of a value that has no variable."""
    if isinstance(value, str):
        cells = memory.cells_of(value)
        return Array(memory, cells, 0, memory.kind_of(0), (), "a Hollerith constant")
    kind = memory.kind_of(value)
    address = Array(memory, [0] * -(-kind.size // WORD), 0, kind, (), "a constant or expression")
    address.value = value
    return address


def call(job: object, memory: Memory, function: Any, actuals: Sequence[Any]) -> Any:
    takes, changes, gives, takes_job = function.signature
    if len(actuals) != len(takes):
        raise InputError(
            f"{function.__name__.rstrip('_').upper()} takes {len(takes)} arguments, and is called "
            f"with {len(actuals)}. Make them agree."
        )
    values, addresses = [], {}
    for position, (wanted, actual) in enumerate(zip(takes, actuals, strict=True)):
        if (wanted == "routine") != callable(actual):
            raise InputError(
                f"argument {position + 1} of {function.__name__.rstrip('_').upper()} is a routine "
                "on one side of the call alone. Check the order, and the EXTERNAL statement."
            )
        if wanted == "routine" or (wanted != "array" and type(actual) is memory.types.get(wanted)):
            values.append(actual)
            continue
        address = actual if isinstance(actual, Array) else temporary(memory, actual)
        if wanted == "array":
            values.append(address)
            continue
        address = addresses[position] = address.shaped(wanted)
        values.append(address.held if position + 1 in changes else address.value)
    returned = function(job, *values) if takes_job else function(*values)
    results = list(returned) if len(changes) + bool(gives) > 1 else [returned]
    value = results.pop(0) if gives else None
    for position, result in zip(changes, results, strict=False):
        values[position - 1] = result
    for position, address in addresses.items():
        address.value = values[position]
    return value
