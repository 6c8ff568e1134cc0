"""An array of a translated job: storage, an offset into it, and a shape."""

from collections.abc import Iterator
from contextlib import suppress
from math import prod
from typing import Any

from pyboxjen.errors import InputError
from pyboxjen.runtime._kinds import WORD, Kind
from pyboxjen.runtime._memory import Cells, Memory

_LONGEST_TEXT = 500  # words


class Array:
    """An array of a translated job. `Job.storage` makes them.

    `A(I,J)` is `a[i, j]`: from 1, and by columns. A subscript is checked against the storage and
    not against the DIMENSION, since a dummy `A(1)` stands for an array of any length. To iterate
    over an array gives its elements by columns.

    Attributes
    ----------
    kind : Kind
    shape : tuple of int
        It is empty for the address of one value.

    Examples
    --------
    >>> from pyboxjen.runtime import INTEGER, Job, Storage
    >>> k = Job().storage(Storage(k=INTEGER(2, 2, data=[1, 2, 3, 4]))).k
    >>> k[1, 2], list(k)
    (3, [1, 2, 3, 4])
    """

    __slots__ = ("_base", "_cells", "_memory", "_name", "_start", "_type", "kind", "shape")

    def __init__(
        self,
        _memory: Memory,
        _cells: Cells,
        _start: int,
        _kind: Kind,
        _shape: tuple[int, ...],
        _name: str,
    ) -> None:
        self._memory, self._cells, self._start, self._name = _memory, _cells, _start, _name
        self.kind, self.shape = _kind, _shape
        self._type = _memory.types.get(_kind)
        # The cell that subscripts of all zeros would have, for the quick forms below.
        self._base, stride = _start // WORD, 1
        for length in _shape:
            self._base -= stride
            stride *= length

    def _byte(self, subscripts: Any) -> int:
        given = subscripts if type(subscripts) is tuple else (subscripts,)
        byte, stride = self._start, self.kind.size
        for subscript, length in zip(given, self.shape, strict=False):
            byte += (subscript - 1) * stride
            stride *= length
        if not 0 <= byte <= WORD * len(self._cells) - self.kind.size:
            what = f"the subscript ({','.join(map(str, given))})" if given else "an argument"
            raise InputError(
                f"{what} lies outside the storage of {self._name}, which has room for "
                f"{WORD * len(self._cells) // self.kind.size:,} of its type. The original would "
                "have used whatever lay there. Check the data's counts, or enlarge the DIMENSION."
            )
        return byte

    def __getitem__(self, subscripts: Any) -> Any:
        value = self._memory.load(self._cells, self._byte(subscripts), self.kind)
        if value is not None:
            return value
        self._memory.warn(
            "unset storage",
            f"{self._name} is read where it was never set. It is taken as 0, but the original "
            "found whatever was in storage, so its figures may not be reproduced.",
        )
        return self._memory.zero(self.kind)

    def __setitem__(self, subscripts: Any, value: Any) -> None:
        self._memory.store(self._cells, self._byte(subscripts), self.kind, value)

    def __iter__(self) -> Iterator[Any]:
        return map(self.shaped(self.kind, 1).__getitem__, range(1, prod(self.shape) + 1))

    @property
    def value(self) -> Any:
        """The first element, or the one value at an address. It can be assigned."""
        return Array.__getitem__(self, ())

    @value.setter
    def value(self, value: Any) -> None:
        Array.__setitem__(self, (), value)

    @property
    def held(self) -> Any:
        """The `value`, but 0 with no warning if it was never set: for an argument to be set."""
        value = self._memory.load(self._cells, self._byte(()), self.kind)
        return self._memory.zero(self.kind) if value is None else value

    def at(self, *subscripts: int) -> "Array":
        """Give an element's address, as `CALL S(A(5))` passes it.

        Parameters
        ----------
        *subscripts : int
            The element's.

        Returns
        -------
        Array

        Examples
        --------
        >>> from pyboxjen.runtime import INTEGER, Job, Storage
        >>> Job().storage(Storage(k=INTEGER(3, data=[7, 8, 9]))).k.at(2).value
        8
        """
        byte, stride = self._start, self.kind.size
        for subscript, length in zip(subscripts, self.shape, strict=True):
            byte += (subscript - 1) * stride
            stride *= length
        return Array(self._memory, self._cells, byte, self.kind, (), self._name)

    def shaped(self, kind: Kind, *shape: int) -> "Array":
        """See the same storage as a dummy argument's declaration does.

        Parameters
        ----------
        kind : Kind
            The dummy's type.
        *shape : int
            The dummy's DIMENSION.

        Returns
        -------
        Array

        Examples
        --------
        >>> from pyboxjen.runtime import INTEGER, Job, Storage
        >>> k = Job().storage(Storage(k=INTEGER(3, data=[7, 8, 9]))).k
        >>> k.at(2).shaped(INTEGER, 1)[2]
        9
        """
        if kind is self.kind and shape == self.shape:
            return self
        if self._start % min(kind.size, WORD):
            raise InputError(
                f"{self._name} is passed as {kind} from the middle of a word. That storage trick "
                "cannot be honoured. Pass an element that begins a word."
            )
        return new_array(self._memory, self._cells, self._start, kind, shape, self._name)


def new_array(
    memory: Memory, cells: Cells, start: int, kind: Kind, shape: tuple[int, ...], name: str
) -> Array:
    form = _QUICK.get(len(shape), Array) if kind.size == WORD else Array
    return form(memory, cells, start, kind, shape, name)


# A job's inner loops run through these, so each works out its own cell. Whatever is unusual, they
# leave to the general form.


class _Vector(Array):
    __slots__ = ()

    def __getitem__(self, i: int) -> Any:
        cell = self._base + i
        try:
            if cell >= 0 and type(value := self._cells[cell]) is self._type:
                return value
        except IndexError:
            pass
        return Array.__getitem__(self, i)

    def __setitem__(self, i: int, value: Any) -> None:
        cell = self._base + i
        if not 0 <= cell < len(self._cells):
            self._byte(i)
        self._cells[cell] = value


class _Matrix(Array):
    __slots__ = ()

    def __getitem__(self, subscripts: tuple[int, int]) -> Any:
        i, j = subscripts
        cell = self._base + i + j * self.shape[0]
        try:
            if cell >= 0 and type(value := self._cells[cell]) is self._type:
                return value
        except IndexError:
            pass
        return Array.__getitem__(self, subscripts)

    def __setitem__(self, subscripts: tuple[int, int], value: Any) -> None:
        i, j = subscripts
        cell = self._base + i + j * self.shape[0]
        if not 0 <= cell < len(self._cells):
            self._byte(subscripts)
        self._cells[cell] = value


class _Cube(Array):
    __slots__ = ()

    def __getitem__(self, subscripts: tuple[int, int, int]) -> Any:
        (i, j, k), (rows, columns, _) = subscripts, self.shape
        cell = self._base + i + (j + k * columns) * rows
        try:
            if cell >= 0 and type(value := self._cells[cell]) is self._type:
                return value
        except IndexError:
            pass
        return Array.__getitem__(self, subscripts)

    def __setitem__(self, subscripts: tuple[int, int, int], value: Any) -> None:
        (i, j, k), (rows, columns, _) = subscripts, self.shape
        cell = self._base + i + (j + k * columns) * rows
        if not 0 <= cell < len(self._cells):
            self._byte(subscripts)
        self._cells[cell] = value


_QUICK: dict[int, type[Array]] = {1: _Vector, 2: _Matrix, 3: _Cube}


def room_in(array: Array) -> int:
    """How many elements fit between the array's start and the end of its storage."""
    return max(WORD * len(array._cells) - array._start, 0) // array.kind.size


def text_in(array: Array) -> str:
    """The characters from the array's start, as far as its storage has been set."""
    first, text = array._start // WORD, []
    # Whatever follows the text may have no word.
    with suppress(InputError):
        for cell in array._cells[first : first + _LONGEST_TEXT]:
            if cell is None:
                break
            text.append(array._memory.text_of([cell]))
    return "".join(text)[array._start % WORD :]


def put_text(array: Array, text: str) -> None:
    """Replace the first characters of the array's storage, which begins a word."""
    cells, first = array._memory.cells_of(text), array._start // WORD
    array._cells[first : first + len(cells)] = cells
