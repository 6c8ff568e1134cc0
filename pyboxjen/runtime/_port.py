"""Calls between a job's FORTRAN and the port, in both directions, on shared storage."""

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from inspect import signature
from math import prod
from typing import Any, cast

from pyboxjen import legacy
from pyboxjen.fortran import Cube, Format, Matrix, Vector
from pyboxjen.legacy.internal import check_call, port
from pyboxjen.runtime._arrays import Array, room_in
from pyboxjen.runtime._calls import temporary
from pyboxjen.runtime._kinds import COMPLEX, REAL
from pyboxjen.runtime._memory import Memory
from pyboxjen.runtime._signatures import COMMONS, ROUTINES, Dummy
from pyboxjen.runtime._storage import Storage

_WORK_SPACE = 1000
_FORMS: dict[int, Any] = {1: Vector, 2: Matrix, 3: Cube}


class _Window:
    """A job's storage as the list that one of the port's arrays stands on."""

    def __init__(self, memory: Memory, array: Array, length: int) -> None:
        self._memory, self.array, self._length = memory, array, length

    def __len__(self) -> int:
        return self._length

    def __getitem__(self, index: int) -> Any:
        value = self.array[index + 1]
        return complex(value) if self.array.kind is COMPLEX else value

    def __setitem__(self, index: int, value: Any) -> None:
        if self.array.kind is COMPLEX:
            value = self._memory.converted(value, COMPLEX)
        self.array[index + 1] = value


def _for_the_port(memory: Memory, array: Array, leading: Sequence[int]) -> Any:
    """The last dimension is as long as the storage allows."""
    leading = [max(length, 1) for length in leading]
    shape = *leading, -(-room_in(array) // prod(leading))
    window = _Window(memory, array.shaped(array.kind, 1), prod(shape))
    return _FORMS[len(shape)](window, *shape)


class LinkedJob(legacy.Job):
    """The port's job, with its COMMON blocks in the storage of a translated one."""

    memory: Memory
    load: Callable[[Storage], Any]
    call: Callable[..., Any]
    format: Callable[[Array], Format]
    own_routines: Mapping[str, Callable[..., Any]] = {}

    def _common(self, name: str) -> Any:
        block = self.load(COMMONS[name])
        for member, array in list(vars(block).items()):
            if isinstance(array, Array):
                setattr(block, member, _for_the_port(self.memory, array, array.shape[:-1]))
        return block

    statcb = cached_property(lambda self: self._common("STATCB"))
    plotcb = cached_property(lambda self: self._common("PLOTCB"))
    masr = cached_property(lambda self: self._common("MASR"))
    partl = cached_property(lambda self: self._common("PARTL"))
    canl = cached_property(lambda self: self._common("CANL"))

    def ported(self, name: str) -> Callable[..., Any]:
        """A routine of the port, with its FORTRAN arguments."""
        known = ROUTINES[name]
        routine = port(known.home, name.lower())
        wanted = signature(routine).parameters

        def call(*values: Any) -> Any:
            given = dict(zip((dummy.name for dummy in known.dummies), values, strict=True))
            check_call(self, known.home, name.lower(), given)
            for dummy in known.dummies:
                if dummy.name == "pform":
                    given["pform"] = self.format(given["pform"])
                elif dummy.shape and dummy.name in wanted:
                    leading = [int(given.get(size, size)) for size in dummy.shape[:-1]]
                    array = given[dummy.name].shaped(dummy.kind)
                    given[dummy.name] = _for_the_port(self.memory, array, leading)
            return routine(self, **{key: given[key] for key in wanted if key in given})

        return call

    def _linked(self, routine: Any) -> Any:
        name = routine.__name__.upper()
        if name not in self.own_routines:
            return routine

        def call(*values: Any, **options: Any) -> Any:
            given = signature(routine).bind(*values, **options).arguments
            return self._call_own(self.own_routines[name], ROUTINES[name].dummies, given)

        return call

    def _call_own(self, own: Any, dummies: Sequence[Dummy], given: dict[str, Any]) -> Any:
        # The port leaves out the leading dimensions, the work space and the results.
        for dummy in dummies:
            shape = getattr(given.get(dummy.name), "shape", ())
            given = dict(zip(dummy.shape or (), shape, strict=False)) | given
        addresses = [self._address(dummy, given.get(dummy.name)) for dummy in dummies]
        self.call(own, *addresses)
        pairs = list(zip(dummies, addresses, strict=True))
        for dummy, address in pairs:
            if dummy.kind is COMPLEX and isinstance(storage := given[dummy.name].storage, list):
                storage[:] = map(complex, address.shaped(COMPLEX, len(storage)))
        results = tuple(address.value for dummy, address in pairs if dummy.role)
        return results[0] if len(results) == 1 else results

    def _address(self, dummy: Dummy, value: Any) -> Array:
        memory = self.memory
        if isinstance(value, Format):
            return temporary(memory, value.text)
        if not dummy.shape:
            return temporary(memory, memory.zero(dummy.kind) if value is None else value)
        cells = [None] * _WORK_SPACE if value is None else value.storage
        if isinstance(cells, _Window):
            return cells.array
        if dummy.kind is COMPLEX:
            numbers = cast(list[complex], cells)
            cells = [self.real(part) for z in numbers for part in (z.real, z.imag)]
        return Array(memory, cells, 0, REAL, (), f"the port's {dummy.name.upper()}")
