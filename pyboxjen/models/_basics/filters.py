"""The engine's operators on single series, whose time is the last axis."""

import numpy as np

from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._basics.box_cox import box_cox, inverse_box_cox
from pyboxjen.models._basics.operators import Operator


def polynomial(coefficients: Array, step: int = 1) -> Operator:
    """1 − c₁B^step − c₂B^(2 step) − …."""
    matrices = coefficients.reshape(-1, 1, 1)
    return Operator(matrices) if step == 1 else Operator(matrices[:0], matrices, step)


def filtered_by(operator: Operator, series: Array) -> Array:
    """The operator times `series`, with zeros before it."""
    return operator.apply(series[..., None])[..., 0]


def inverse_filtered_by(operator: Operator, series: Array) -> Array:
    """The operator's inverse times `series`, with zeros before it."""
    return operator.solve(series[..., None])[..., 0]


def concatenated(*parts: Array) -> Array:
    """Series end to end."""
    return np.concatenate(parts, axis=-1)


def last(series: Array, count: int) -> Array:
    """The last `count` values, of which there must be that many."""
    return series[..., series.shape[-1] - count :]


def lagged(series: Array, lag: int) -> Array:
    """B^lag times `series`, with zeros before it."""
    result = np.zeros_like(series)
    result[..., lag:] = series[..., : max(series.shape[-1] - lag, 0)]
    return result


def impulse(rows: int) -> Array:
    """One and then zeros."""
    return np.eye(1, rows).ravel()


def filter_after(operator: Operator, past: Array, series: Array) -> Array:
    """The operator times `series`, which continues `past`."""
    return filtered_by(operator, concatenated(past, series))[..., past.shape[-1] :]


def inverse_filter_after(operator: Operator, past: Array, forcing: Array) -> Array:
    """The series that continues `past`, and that the operator turns into `forcing`."""
    return inverse_filtered_by(
        operator, forcing - filter_after(operator, past, np.zeros_like(forcing))
    )


def transformed(series: Array, power: float) -> Array:
    """The Box-Cox transform of one series; none if `power` is NaN."""
    return box_cox(series[:, None], np.array([power]))[:, 0]


def restored(series: Array, power: float) -> Array:
    """The inverse of `transformed`."""
    return inverse_box_cox(series[:, None], np.array([power]))[:, 0]
