"""FORTRAN arrays: subscripts from 1, stored by columns, and checked on every use."""

from math import prod
from typing import TYPE_CHECKING, Any, Generic, Self, TypeVar

from pyboxjen.errors import InputError

if TYPE_CHECKING:
    from numpy.typing import NDArray

T = TypeVar("T")


class SubscriptError(InputError, IndexError):
    """A subscript outside an array's dimensions, or one that is not a whole number."""


class Array(Generic[T]):
    """An array of a COMMON block: subscripts count from 1, and storage runs by columns.

    Take one element at a time, as FORTRAN does: `PHI(2,1)` is `phi[2, 1]`. For slices and
    arithmetic, `numpy.asarray` makes a copy that counts from 0.

    Parameters
    ----------
    storage : list
        The elements, by columns. Arrays that share one list are EQUIVALENCEd.
    *shape : int
        The DIMENSION.

    Attributes
    ----------
    storage : list
    shape : tuple of int

    Examples
    --------
    >>> import numpy as np
    >>> from pyboxjen.legacy import Job
    >>> phi = Job("ibm360").statcb.phi
    >>> phi[2, 1] = 0.5
    >>> phi.shape, np.asarray(phi)[:2, 0].tolist()
    ((25, 25), [0.0, 0.5])
    """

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
        """A new array with one value throughout.

        Parameters
        ----------
        value : float
            What every element holds.
        *shape : int
            The DIMENSION.

        Returns
        -------
        Array

        Examples
        --------
        >>> from pyboxjen.legacy import Array
        >>> Array.filled(0.5, 3)
        Array([0.5 0.5 0.5])
        """
        return cls([value] * prod(shape), *shape)

    def _refusal(self, subscripts: object) -> SubscriptError:
        given = subscripts if isinstance(subscripts, tuple) else (subscripts,)
        if len(given) == len(self.shape) and all(hasattr(i, "__index__") for i in given):
            return SubscriptError(
                f"subscript {subscripts} is outside an array of shape {self.shape}. "
                "FORTRAN subscripts start at 1."
            )
        return SubscriptError(
            f"a FORTRAN array of shape {self.shape} takes one whole number for each dimension, "
            f"not {subscripts!r}. For a slice, use numpy.asarray(array), which counts from 0."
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


# The port's inner loops run through the methods below, so each works out its own offset.


class Vector(Array[T]):
    __slots__ = ()

    def __getitem__(self, i: int) -> T:
        try:
            if 0 < i <= self.shape[0]:
                return self.storage[i - 1]
        except (TypeError, ValueError):
            pass
        raise self._refusal(i)

    def __setitem__(self, i: int, value: T) -> None:
        try:
            if 0 < i <= self.shape[0]:
                self.storage[i - 1] = value
                return
        except (TypeError, ValueError):
            pass
        raise self._refusal(i)

    def section(self, first: int, last: int) -> list[T]:
        """The implied DO `(A(I), I = FIRST, LAST)`."""
        return [self[i] for i in range(first, last + 1)]


class Matrix(Array[T]):
    __slots__ = ()

    def __getitem__(self, subscripts: tuple[int, int]) -> T:
        rows, columns = self.shape
        try:
            i, j = subscripts
            if 0 < i <= rows and 0 < j <= columns:
                return self.storage[i - 1 + (j - 1) * rows]
        except (TypeError, ValueError):
            pass
        raise self._refusal(subscripts)

    def __setitem__(self, subscripts: tuple[int, int], value: T) -> None:
        rows, columns = self.shape
        try:
            i, j = subscripts
            if 0 < i <= rows and 0 < j <= columns:
                self.storage[i - 1 + (j - 1) * rows] = value
                return
        except (TypeError, ValueError):
            pass
        raise self._refusal(subscripts)

    def row(self, i: int, columns: int) -> list[T]:
        """The implied DO `(A(I,J), J = 1, COLUMNS)`."""
        return [self[i, j] for j in range(1, columns + 1)]

    def block(self, rows: int, columns: int) -> list[list[T]]:
        """The leading rows and columns, row by row."""
        return [self.row(i, columns) for i in range(1, rows + 1)]


class Cube(Array[T]):
    __slots__ = ()

    def __getitem__(self, subscripts: tuple[int, int, int]) -> T:
        rows, columns, planes = self.shape
        try:
            i, j, k = subscripts
            if 0 < i <= rows and 0 < j <= columns and 0 < k <= planes:
                return self.storage[i - 1 + (j - 1 + (k - 1) * columns) * rows]
        except (TypeError, ValueError):
            pass
        raise self._refusal(subscripts)

    def __setitem__(self, subscripts: tuple[int, int, int], value: T) -> None:
        rows, columns, planes = self.shape
        try:
            i, j, k = subscripts
            if 0 < i <= rows and 0 < j <= columns and 0 < k <= planes:
                self.storage[i - 1 + (j - 1 + (k - 1) * columns) * rows] = value
                return
        except (TypeError, ValueError):
            pass
        raise self._refusal(subscripts)

    def row(self, i: int, columns: int, k: int) -> list[T]:
        """The implied DO `(A(I,J,K), J = 1, COLUMNS)`."""
        return [self[i, j, k] for j in range(1, columns + 1)]

    def block(self, size: int, k: int) -> list[list[T]]:
        """The leading square of plane `k`, row by row."""
        return [self.row(i, size, k) for i in range(1, size + 1)]
