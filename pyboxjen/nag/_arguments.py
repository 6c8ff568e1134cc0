"""Sizes that may be left out, and arrays that may be larger than the part in use."""

import numpy as np

from pyboxjen.errors import InputError
from pyboxjen.models.internal import Array, is_whole
from pyboxjen.nag._failure import NagError


def integer(value: object, name: str, default: int = 0) -> int:
    """An INTEGER argument, or `default` if it was left out."""
    if value is None:
        return default
    if not is_whole(value):
        raise InputError(
            f"{name} is {value!r}. Give a whole number; if you leave the sizes out, pass the "
            "arguments after them by name."
        )
    return int(value)


def array(value: object, name: str, declared: str) -> Array:
    """A copy of an array with the `declared` dimensions. Its unused part may hold NaN or inf."""
    if value is None:
        raise InputError(f"{name} is missing. Give {name}({declared}).")
    try:
        if np.iscomplexobj(np.asarray(value)):
            raise TypeError
        values = np.array(value, dtype=float)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{name} is not a regular array of real numbers. Check it.") from error
    if values.ndim != declared.count(",") + 1:
        raise InputError(f"{name} has shape {values.shape}. Give {name}({declared}).")
    return values


def used(values: Array, name: str, *sizes: int) -> Array:
    """The leading part of an array, which must be there and hold numbers."""
    part = values[tuple(map(slice, sizes))]
    if part.shape != sizes:
        raise InputError(f"{name} has shape {values.shape}, and the sizes call for {sizes}.")
    if not np.isfinite(part).all():
        first = tuple(np.argwhere(~np.isfinite(part))[0])
        place = ",".join(str(index + 1) for index in first)
        fault = "missing or NaN" if np.isnan(part[first]) else "not finite"
        raise InputError(f"{name}({place}) is {fault}. Give a number.")
    # BLAS sums in an order that depends on the layout, and the last bit should not.
    return part.copy()


def leading_dimension(
    given: object, name: str, values: Array, least: int, least_name: str, ifail: int
) -> int:
    """The first dimension of `values`: at least `least`, and what the caller says that it is."""
    size = integer(given, name, len(values))
    if size < least:
        raise NagError(f"{name} is {size}, and must be at least {least_name}, {least}.", ifail)
    if size != len(values):
        raise InputError(
            f"{name} is {size}, but its array's first dimension is {len(values)}. Make them agree, "
            f"or leave {name} out."
        )
    return size


def check_workspace(wa: object, iwa: object, least: int, ifail: int) -> None:
    """WA is never used, but a size that NAG would refuse is refused."""
    sizes = [] if iwa is None else [("IWA", integer(iwa, "IWA"))]
    if wa is not None:
        if not hasattr(wa, "__len__") or getattr(wa, "ndim", 1) != 1:
            raise InputError(f"WA is {wa!r}. Give a one-dimensional array, or leave it out.")
        sizes.append(("the length of WA", len(wa)))
    for name, size in sizes:
        if size < least:
            raise NagError(f"{name} is {size}. Give at least {least}, or leave it out.", ifail)
        least = size


def padded(values: Array, *shape: int) -> Array:
    """`values` in the leading corner of an array of zeros."""
    result = np.zeros(shape)
    result[tuple(map(slice, values.shape))] = values
    return result
