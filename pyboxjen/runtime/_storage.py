"""Declarations of COMMON blocks and of a routine's own storage, and their loading into a job."""

from collections.abc import Mapping
from typing import Any

from pyboxjen._wording import message_of
from pyboxjen.errors import InputError
from pyboxjen.runtime._arrays import Array, new_array
from pyboxjen.runtime._kinds import WORD, Variable
from pyboxjen.runtime._memory import Cells, Memory

MAX_BYTES = 64 * 2**20
"""Four times all that a System/370 could address."""


class Storage:
    """The variables of a COMMON block, or those that a routine keeps between calls.

    `Job.storage` gives them as attributes, and `at("name")` there gives a scalar's address.

    Parameters
    ----------
    common : str, optional
        The name of the COMMON block, which is "" for blank COMMON. Its variables lie one after
        another, and every declaration of that name shares them. Otherwise each has its own storage.
    **variables
        Each variable's declaration, such as `REAL(10)`: see `Kind`.

    Examples
    --------
    >>> from pyboxjen.runtime import INTEGER, Job, Storage
    >>> job = Job()
    >>> job.storage(Storage("SIZES", m=INTEGER(), n=INTEGER())).n = 5
    >>> job.storage(Storage("SIZES", both=INTEGER(2))).both[2]
    5
    """

    def __init__(self, common: str | None = None, /, **variables: Variable) -> None:
        self._common, self._variables = common, variables


class _Loaded:
    """A storage in one job. Its class is made for it, with a property for each scalar."""

    def __init__(self, addresses: Mapping[str, Array]) -> None:
        self._addresses = addresses
        vars(self).update({name: array for name, array in addresses.items() if array.shape})

    def at(self, name: str) -> Array:
        return self._addresses[name]


def _scalar(address: Array, cells: Cells, index: int, usual: type | None) -> property:
    if address.kind.size != WORD:
        return property(lambda _: address.value, lambda _, value: address.__setitem__((), value))

    def get(_: object) -> Any:
        value = cells[index]
        return value if type(value) is usual else address.value

    def put(_: object, value: Any) -> None:
        cells[index] = value

    return property(get, put)


class Loader:
    """Gives each declaration its cells, once for a job."""

    def __init__(self, memory: Memory) -> None:
        self._memory = memory
        self._commons: dict[str, Cells] = {}
        self._bytes = 0
        self.loaded: dict[Storage, Any] = {}

    def load(self, storage: Storage) -> Any:
        common, memory = storage._common, self._memory
        places: dict[str, tuple[Cells, int]] = {}
        addresses, scalars, end = {}, {}, 0
        for name, variable in storage._variables.items():
            if variable.at:
                cells, start = places[variable.at[0]]
                start += variable.at[1]
            elif common is None:
                cells, start = [], 0
            else:
                cells, start, end = self._commons.setdefault(common, []), end, end + variable.size
            places[name] = cells, start
            shown = name.rstrip("_").upper()
            self._extend(cells, start + variable.size, shown)
            address = new_array(memory, cells, start, variable.kind, variable.shape, shown)
            addresses[name] = address
            try:
                self._initialise(address, variable)
            except InputError as error:
                raise InputError(f"the DATA for {shown}: " + message_of(error)) from None
            if not variable.shape:
                usual = memory.types.get(variable.kind)
                scalars[name] = _scalar(address, cells, start // WORD, usual)
        self.loaded[storage] = type("Loaded", (_Loaded,), scalars)(addresses)
        return self.loaded[storage]

    def _extend(self, cells: Cells, size: int, name: str) -> None:
        words = max(-(-size // WORD) - len(cells), 0)
        self._bytes += WORD * words
        if self._bytes > MAX_BYTES:
            raise InputError(
                f"with {name}, the job's storage passes the limit of {MAX_BYTES:,} bytes. "
                "Lower its DIMENSION."
            )
        cells += [None] * words

    def _initialise(self, array: Array, variable: Variable) -> None:
        if (data := variable.data) is None:
            return
        if not variable.shape:
            data = [data]
        elements = array.shaped(array.kind, 1)
        last = value = None
        for position, given in data.items() if isinstance(data, Mapping) else enumerate(data, 1):
            if given is not last:
                last, value = given, self._memory.converted(given, array.kind)
            elements[position] = value
