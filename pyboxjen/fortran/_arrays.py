"""FORTRAN arrays: subscripts from 1, stored by columns, and checked on every use."""

from math import prod
from typing import TYPE_CHECKING, Any, Generic, Self, TypeVar

from pyboxjen.errors import InputError

if TYPE_CHECKING:
    from numpy.typing import NDArray

T = TypeVar("T")


class SubscriptError(InputError, IndexError):
    """A subscript outside an array's dimensions."""


class Array(Generic[T]):
    """A shape laid over storage. Arrays that share `storage` are EQUIVALENCEd."""

    __slots__ = ("shape", "storage")

    def __init__(self, storage: list[T], *shape: int) -> None:
        if prod(shape) > len(storage):
            raise SubscriptError(
                f"an array of {len(storage)} elements cannot serve as one of shape {shape}. "
                "Pass a larger array."
            )
        self.storage = storage
        self.shape = shape

    @classmethod
    def filled(cls, value: T, *shape: int) -> Self:
        return cls([value] * prod(shape), *shape)

    def _refusal(self, subscripts: object) -> SubscriptError:
        return SubscriptError(
            f"subscript {subscripts} is outside an array of shape {self.shape}. "
            "FORTRAN subscripts start at 1."
        )

    def __len__(self) -> int:
        return self.shape[0]

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> "NDArray[Any]":
        import numpy as np

        values = np.array(self.storage[: prod(self.shape)], dtype=dtype)
        return values.reshape(self.shape, order="F")

    def __iter__(self) -> Any:
        # Python's fallback would start at subscript 0, and end at once without a word.
        return iter(self.__array__())

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.__array__()})"


class Vector(Array[T]):
    __slots__ = ()

    def __getitem__(self, i: int) -> T:
        if 0 < i <= self.shape[0]:
            return self.storage[i - 1]
        raise self._refusal(i)

    def __setitem__(self, i: int, value: T) -> None:
        if not 0 < i <= self.shape[0]:
            raise self._refusal(i)
        self.storage[i - 1] = value

    def section(self, first: int, last: int) -> list[T]:
        """The implied DO `(A(I), I = FIRST, LAST)`."""
        return [self[i] for i in range(first, last + 1)]


class Matrix(Array[T]):
    __slots__ = ()

    def __getitem__(self, subscripts: tuple[int, int]) -> T:
        i, j = subscripts
        rows, columns = self.shape
        if 0 < i <= rows and 0 < j <= columns:
            return self.storage[i - 1 + (j - 1) * rows]
        raise self._refusal(subscripts)

    def __setitem__(self, subscripts: tuple[int, int], value: T) -> None:
        i, j = subscripts
        rows, columns = self.shape
        if not (0 < i <= rows and 0 < j <= columns):
            raise self._refusal(subscripts)
        self.storage[i - 1 + (j - 1) * rows] = value

    def row(self, i: int, columns: int) -> list[T]:
        """The implied DO `(A(I,J), J = 1, COLUMNS)`."""
        return [self[i, j] for j in range(1, columns + 1)]

    def block(self, rows: int, columns: int) -> list[list[T]]:
        """The leading rows and columns, row by row."""
        return [self.row(i, columns) for i in range(1, rows + 1)]


class Cube(Array[T]):
    __slots__ = ()

    def __getitem__(self, subscripts: tuple[int, int, int]) -> T:
        i, j, k = subscripts
        rows, columns, planes = self.shape
        if 0 < i <= rows and 0 < j <= columns and 0 < k <= planes:
            return self.storage[i - 1 + (j - 1 + (k - 1) * columns) * rows]
        raise self._refusal(subscripts)

    def __setitem__(self, subscripts: tuple[int, int, int], value: T) -> None:
        i, j, k = subscripts
        rows, columns, planes = self.shape
        if not (0 < i <= rows and 0 < j <= columns and 0 < k <= planes):
            raise self._refusal(subscripts)
        self.storage[i - 1 + (j - 1 + (k - 1) * columns) * rows] = value

    def row(self, i: int, columns: int, k: int) -> list[T]:
        """The implied DO `(A(I,J,K), J = 1, COLUMNS)`."""
        return [self[i, j, k] for j in range(1, columns + 1)]

    def block(self, size: int, k: int) -> list[list[T]]:
        """The leading square of plane `k`, row by row."""
        return [self.row(i, size, k) for i in range(1, size + 1)]
