"""Calling a FORTRAN routine from Python: NumPy arrays in, and every argument back by name."""

import operator
from collections.abc import Iterable
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from pyboxjen.errors import InputError
from pyboxjen.fortran import Array, Card, MachineError, Real
from pyboxjen.legacy._job import Job

A = TypeVar("A", bound=Array[Any])

_FROM_JOB = ("listing", "warnings", "results", "statcb", "plotcb", "masr", "partl", "canl")


class Call:
    """What a routine left behind.

    Its attributes are the routine's output arguments, under their FORTRAN names in lower case;
    `job`; and the job's `listing`, `warnings`, `results` and COMMON blocks.
    """

    def __init__(self, job: Job, **outputs: Any) -> None:
        self.job = job
        vars(self).update(outputs)

    def __getattr__(self, name: str) -> Any:
        if name in _FROM_JOB:
            return getattr(self.job, name)
        raise AttributeError(f"this call left {', '.join(vars(self))}, and no {name}")

    def __repr__(self) -> str:
        return f"Call({', '.join(vars(self))})"


def integers(**values: Any) -> list[int]:
    """The arguments as plain integers, in order."""
    for name, value in values.items():
        if not hasattr(value, "__index__"):
            raise InputError(f"{name.upper()} is an INTEGER, and cannot be {value!r}.")
    return [operator.index(value) for value in values.values()]


class Arguments:
    """One call's arrays, on their way into FORTRAN storage and back.

    An array may be smaller than the original's DIMENSION, if it holds the part in use.
    """

    def __init__(self, job: Job | None, default_machine: str) -> None:
        if not isinstance(job, Job | None):
            raise InputError(f"job is {job!r}. Pass a pyboxjen.legacy.Job, such as Job('ieee64').")
        self.job = job or Job(default_machine)
        self._outputs: dict[str, tuple[NDArray[Any], Array[Any], list[Any]]] = {}
        self._storage: dict[int, tuple[Any, list[Any]]] = {}

    def loaded(self, cards: str | Iterable[str]) -> Job:
        """The job, with `cards` in its reader."""
        lines = cards.splitlines() if isinstance(cards, str) else cards
        self.job.reader.load([Card(n, line.rstrip()) for n, line in enumerate(lines, 1)])
        return self.job

    def real(self, name: str, value: Any) -> Real:
        try:
            return self.job.real(float(value))
        except (TypeError, ValueError) as error:
            raise InputError(f"{name} is a REAL, and cannot be {value!r}.") from error

    def input(self, kind: type[A], name: str, value: Any, *used: int, first: int = 1) -> A:
        """An array that the routine reads as far as `used`, from row `first`."""
        values = _numbers(name, value, used, float)
        part = values[tuple(slice(size) for size in used)]
        if len(bad := np.argwhere(~(abs(part[first - 1 :]) <= self.job.real.LARGEST))):
            bad[0, 0] += first - 1
            place = ",".join(str(index + 1) for index in bad[0])
            raise InputError(
                f"{name}({place}) is {part[tuple(bad[0])]}, which is no REAL on "
                f"{self.job.machine.name}. Fill it in, or rescale the data."
            )
        return self._array(kind, value, values)

    def output(self, kind: type[A], name: str, value: Any, *used: int, dtype: type = float) -> A:
        """An array that the routine writes to. None makes a new one."""
        if value is None:
            value = np.zeros(used, dtype)
        wanted = np.dtype(dtype)
        if not (
            isinstance(value, np.ndarray)
            and value.dtype.kind == wanted.kind
            and value.flags.writeable
        ):
            raise InputError(
                f"{name} is written to. Pass a writeable NumPy array of {wanted.name}, or None."
            )
        array = self._array(kind, value, _numbers(name, value, used, dtype))
        self._outputs[name.lower()] = value, array, list(array.storage)
        return array

    def _array(self, kind: type[A], given: Any, values: NDArray[Any]) -> A:
        # FORTRAN passes by reference, so one array under two names is one storage.
        if id(given) not in self._storage:
            flat = values.ravel(order="F").tolist()
            is_real = values.dtype.kind == "f"
            self._storage[id(given)] = given, [self._converted(v) if is_real else v for v in flat]
        return kind(self._storage[id(given)][1], *values.shape)

    def _converted(self, value: float) -> float:
        try:
            return self.job.real(value)
        except MachineError:
            # Outside the part in use an element may hold anything, as numpy.empty leaves it.
            return value

    def done(self, **scalars: Any) -> Call:
        """Copy what the routine stored back to the caller's arrays, and gather the results."""
        for value, array, before in self._outputs.values():
            stored = [new is not old for new, old in zip(array.storage, before, strict=True)]
            where = np.reshape(stored, value.shape, order="F")
            value[where] = np.reshape(array.storage, value.shape, order="F")[where]
        plain = {name: v.real if isinstance(v, Real) else v for name, v in scalars.items()}
        arrays = {name: value for name, (value, _, _) in self._outputs.items()}
        return Call(self.job, **arrays, **plain)


def _numbers(name: str, value: Any, used: tuple[int, ...], dtype: type) -> NDArray[Any]:
    """`value` with one axis for each of `used`, and at least that long on each."""
    try:
        if dtype is float and np.iscomplexobj(value):
            raise TypeError
        values = np.ma.filled(value.astype(dtype), np.nan) if np.ma.isMA(value) else value
        values = np.asarray(values, dtype=dtype)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} must be an array of real numbers.") from error
    shape = values.shape + (1,) * (len(used) - values.ndim)
    if len(shape) > len(used) and set(shape[len(used) :]) == {1}:
        shape = shape[: len(used)]
    if len(shape) != len(used) or any(have < need for have, need in zip(shape, used, strict=True)):
        raise InputError(f"{name} has shape {values.shape}, and must be at least {used}.")
    result: NDArray[Any] = values.reshape(shape)
    return result
