"""Array types, immutable results, and checks of simple arguments."""

from collections.abc import Iterable, Mapping
from dataclasses import FrozenInstanceError
from numbers import Integral, Real
from typing import Any, TypeGuard

import numpy as np
from numpy.typing import NDArray

from pyboxjen.errors import InputError

Array = NDArray[np.float64]
# An array with one axis for each series, or without those axes when the data were one-dimensional.
Values = Any


def read_only(values: Any) -> Any:
    """A view of an array that cannot be written to. Anything else is returned as it is."""
    if isinstance(values, tuple) and type(values) is tuple:
        return tuple(read_only(item) for item in values)
    if not isinstance(values, np.ndarray):
        return values
    view = values.view()
    view.flags.writeable = False
    return view


def shaped(values: NDArray[Any], scalar: bool, series_axes: int) -> Values:
    """`values` for the user: read-only, and for one-dimensional data without its last axes."""
    if not scalar:
        return read_only(values)
    squeezed = values.reshape(values.shape[: values.ndim - series_axes])
    return read_only(squeezed) if squeezed.ndim else squeezed.item()


class Immutable:
    """An object whose attributes and arrays cannot be changed, before or after pickling."""

    def __post_init__(self) -> None:
        self.__setstate__(vars(self))

    def __setstate__(self, state: Mapping[str, Any]) -> None:
        vars(self).update({name: read_only(value) for name, value in state.items()})

    def __setattr__(self, name: str, value: object) -> None:
        raise FrozenInstanceError(f"cannot assign to {name!r}: results are immutable")

    def __delattr__(self, name: str) -> None:
        raise FrozenInstanceError(f"cannot delete {name!r}: results are immutable")


def as_list(value: object) -> list[Any]:
    """The items of `value`, or `value` alone if it is text or has none."""
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]


def is_whole(value: object) -> TypeGuard[int]:
    """Whether `value` is an integer, Python's or NumPy's, and not a bool."""
    return isinstance(value, Integral) and not isinstance(value, bool)


# The arguments that set the length of a result. Beyond these, the system might end the process.
_LONGEST = {"steps": 10**7, "lags": 10**7, "lead": 10**7, "rows": 10**9, "paths": 10**9}


def whole_number(value: object, name: str, minimum: int = 0) -> int:
    """`value` as an int, or a refusal that names the argument."""
    if not is_whole(value) or value < minimum:
        raise InputError(f"{name} is {value!r}. Give a whole number, {minimum} or more.")
    if value > (most := _LONGEST.get(name, value)):
        raise InputError(f"{name} is {value:,}, too many to hold in memory. Give at most {most:,}.")
    return int(value)


def positive_number(value: object, name: str) -> float:
    """`value` as a float above zero, or a refusal that names the argument."""
    if isinstance(value, bool) or not isinstance(value, Real) or not 0 < float(value) < np.inf:
        raise InputError(f"{name} is {value!r}. Give a number above zero.")
    return float(value)


def probability(value: object, name: str) -> float:
    """`value` as a float strictly between 0 and 1, or a refusal that names the argument."""
    if not isinstance(value, Real) or not 0 < float(value) < 1:
        raise InputError(f"{name} is {value!r}. Give a number between 0 and 1, such as 0.95.")
    return float(value)


def real_array(value: object, name: str, *, allow_nan: bool = False) -> Array:
    """A copy of `value` as finite floats, or a refusal that names the argument."""
    try:
        if np.iscomplexobj(np.asarray(value)):
            raise TypeError
        array = np.array(value, dtype=float)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{name} is not a regular array of real numbers. Check it.") from error
    if np.isinf(array).any() or (not allow_nan and np.isnan(array).any()):
        raise InputError(f"{name} holds a value that is not finite. Give finite numbers.")
    return array


def matrix_stack(value: object, name: str, k: int, *, allow_nan: bool = False) -> Array:
    """Coefficients as (lags, k, k), from that shape, one matrix, or for one series a list."""
    array = real_array(() if value is None else value, name, allow_nan=allow_nan)
    if array.size == 0 or (k == 1 and array.ndim < 2) or array.shape == (k, k):
        return array.reshape(-1, k, k)
    if array.shape[1:] != (k, k):
        raise InputError(
            f"{name} has shape {array.shape}. For {k} series give one {k} × {k} matrix a lag."
        )
    return array


def series_vector(value: object, name: str, k: int, *, allow_nan: bool = False) -> Array:
    """One number for each series, from that many or from one for all."""
    array = real_array(value, name, allow_nan=allow_nan)
    if array.shape not in ((), (k,)):
        raise InputError(f"{name} has shape {array.shape}. Give one number for each of {k} series.")
    return np.full(k, array)


def to_correlation(covariance: Array, variances: Array) -> Array:
    """Covariance matrices divided by the products of the standard deviations."""
    deviations = np.sqrt(variances)
    return np.asarray(covariance / np.outer(deviations, deviations))


def chi_square_tail(statistic: Array, degrees_of_freedom: Any) -> Array:
    """P(χ² > statistic); NaN where there are no degrees of freedom."""
    from scipy.special import chdtrc

    degrees = np.asarray(degrees_of_freedom)
    tail = chdtrc(np.where(degrees > 0, degrees, 1), np.maximum(statistic, 0.0))
    return np.where(degrees > 0, tail, np.nan)


def covariance_root(covariance: Array) -> Array:
    """The symmetric root of a covariance, perhaps singular. It is the same on every platform."""
    values, vectors = np.linalg.eigh((covariance + covariance.T) / 2)
    return np.asarray((vectors * np.sqrt(np.maximum(values, 0.0))) @ vectors.T)
