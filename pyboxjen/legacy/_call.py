"""Calling a FORTRAN routine from Python: NumPy arrays in, and every argument back by name."""

import operator
import os
from collections.abc import Iterable
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from pyboxjen.errors import InputError
from pyboxjen.fortran import Array, Card, Common, MachineError, Real, convert_elements
from pyboxjen.legacy._job import Job

A = TypeVar("A", bound=Array[Any])
Output = NDArray[Any] | None

_SINGLE_DIGITS = 7
_FROM_JOB = ("listing", "warnings", "results", "statcb", "plotcb", "masr", "partl", "canl")


class Call:
    """What a routine left behind.

    Parameters
    ----------
    job : Job
        The run that the call belonged to.
    **outputs
        The routine's output arguments. Each becomes an attribute, under its FORTRAN name in
        lower case.

    Attributes
    ----------
    job : Job
        Pass it as `job=` to the next routine.
    listing, warnings, results
        Those of the job, so they include what earlier calls left.
    statcb, plotcb, masr, partl, canl
        The job's COMMON blocks.

    Examples
    --------
    >>> from pyboxjen.legacy import bjdiff
    >>> call = bjdiff([1, 4, 9, 16], None, 1, 4, 1, 0, 0)
    >>> call
    Call(job, w)
    >>> call.w.tolist(), call.results[0]["avg"]
    ([0.0, 3.0, 5.0, 7.0], 5.0)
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
        for block in vars(self.job).values():
            if isinstance(block, Common):
                convert_elements(block, self.job.real)
        self._outputs: dict[str, tuple[NDArray[Any], Array[Any], list[Any]]] = {}
        self._storage: dict[int, tuple[Any, list[Any]]] = {}

    def loaded(self, cards: str | Iterable[str]) -> Job:
        """The job, with `cards` in its reader."""
        if isinstance(cards, os.PathLike) or (isinstance(cards, str) and _is_one_line(cards)):
            raise InputError(
                f"cards is {os.fspath(cards)!r}, which is not the text of a deck. To run a file "
                f"or a bundled deck, use pyboxjen.run_deck({os.fspath(cards)!r})."
            )
        given = cards.splitlines() if isinstance(cards, str) else cards
        lines = list(given) if isinstance(given, Iterable) else [given]
        if not all(isinstance(line, str) for line in lines):
            raise InputError(
                "cards must be a deck's text, or one string for each card. "
                "For a file in any encoding, use pyboxjen.run_deck."
            )
        self.job.reader.load([Card(n, line.rstrip()) for n, line in enumerate(lines, 1)])
        return self.job

    def real(self, name: str, value: Any) -> Real:
        return self.job.real.from_caller(name, value)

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
        return self._array(kind, value, self._as_meant(value, values, part[first - 1 :]))

    def _as_meant(self, given: Any, values: NDArray[Any], used: NDArray[Any]) -> NDArray[Any]:
        """Short floats as the decimals that they print as: float32's 110.94 is 110.940002..."""
        dtype = np.asarray(given).dtype
        if dtype.kind != "f" or dtype.itemsize >= 8:
            return values
        if self.job.machine.fortran_g and self._came_from_a_routine(used.astype(dtype).ravel()):
            return values
        return values.astype(dtype).astype(str).astype(float)

    def _came_from_a_routine(self, values: NDArray[Any]) -> bool:
        """Whether these are REALs already, with more digits than data have, and so must stay."""
        return all(self.job.real(float(value)) == float(value) for value in values) and any(
            float(f"{value:.{_SINGLE_DIGITS}g}") != float(str(value)) for value in values
        )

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


def _is_one_line(text: str) -> bool:
    return len(text.splitlines()) == 1 and not text.lstrip().startswith("(")


def job_holding(job: Job | None, routine: str, needs: str, remedy: str) -> Job:
    """The job of a routine that cannot start from empty COMMON blocks."""
    if job is None:
        raise InputError(f"{routine} takes {needs}, so it needs job=. {remedy}")
    return job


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
