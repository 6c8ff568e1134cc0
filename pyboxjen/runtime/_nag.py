"""Calls from a job's FORTRAN to `pyboxjen.nag`, which works on NumPy arrays."""

from collections.abc import Callable
from inspect import signature
from math import prod
from typing import Any

from pyboxjen import nag
from pyboxjen._wording import message_of
from pyboxjen.errors import InputError
from pyboxjen.fortran import BaseJob, Real
from pyboxjen.runtime._arrays import Array, room_in, text_in
from pyboxjen.runtime._kinds import INTEGER, Kind
from pyboxjen.runtime._memory import Memory
from pyboxjen.runtime._signatures import ROUTINES

# The work space is never touched, and the search's log is not NAG's.
_NOT_PASSED = ("wa", "mwa", "zsp", "kpriv", "ifail")


def _numbers(name: str, array: Array) -> Any:
    """The array as NumPy's. An element that was never set may be one that is not in use."""
    import numpy as np

    size, elements = prod(array.shape), array.shaped(array.kind, 1)
    # The last column may stop at the rows in use.
    if min(array.shape) < 0 or size > room_in(array) + prod(array.shape[:-1]):
        raise InputError(f"{name} is too small for the shape {array.shape}. Check its sizes.")
    held = [elements.at(position + 1).held for position in range(min(size, room_in(array)))]
    values = np.array(held + [0] * (size - len(held)), int if array.kind is INTEGER else float)
    return values.reshape(array.shape, order="F")


def _store(memory: Memory, array: Array, values: Any, before: Any) -> None:
    import numpy as np

    for index, value in np.ndenumerate(values):
        is_within = all(i < length for i, length in zip(index, array.shape, strict=True))
        if is_within and (before is None or before[index] != value):
            address = array.at(*(i + 1 for i in index))
            if room_in(address):
                address.value = _rounded(memory, value, array.kind)


def _rounded(memory: Memory, value: Any, kind: Kind) -> Any:
    machine_type = memory.types[kind]
    return machine_type.nearest(float(value)) if issubclass(machine_type, Real) else int(value)


def nag_routine(job: BaseJob, memory: Memory, name: str) -> Callable[..., Any]:
    """The routine with its FORTRAN arguments, in the precision of the first REAL array."""
    dummies, routine = ROUTINES[name].dummies, getattr(nag, name.lower())
    wanted = [key for key in signature(routine).parameters if key not in _NOT_PASSED]

    def call(*values: Any) -> Any:
        given = dict(zip((dummy.name for dummy in dummies), values, strict=True))
        precision = next(given[d.name].kind for d in dummies if d.shape and d.kind is not INTEGER)
        kinds = {d.name: INTEGER if d.kind is INTEGER else precision for d in dummies}
        arrays = {
            d.name: given[d.name].shaped(kinds[d.name], *(int(given.get(n, n)) for n in d.shape))
            for d in dummies
            if d.shape
        }
        inputs = {key: given[key] for key in wanted if key in given}
        inputs |= {key: _numbers(key.upper(), arrays[key]) for key in inputs if key in arrays}
        if "matrix" in inputs:
            inputs["matrix"] = text_in(arrays["matrix"])[:1]
        try:
            result = routine(**inputs)
        except nag.NagError as error:
            if given["ifail"] % 10 == 0:
                raise
            memory.warn("IFAIL", message_of(error))
            result = error.result
        outputs = {key: value for key, value in result._asdict().items() if value is not None}
        for key, value in outputs.items():
            if key in arrays:
                _store(memory, arrays[key], value, inputs.get(key))
            else:
                given[key] = _rounded(memory, value, kinds[key])
        plain = {key: v.tolist() if hasattr(v, "tolist") else v for key, v in outputs.items()}
        job.record(name, **plain)
        changed = tuple(given[dummy.name] for dummy in dummies if dummy.role)
        return changed[0] if len(changed) == 1 else changed

    return call
