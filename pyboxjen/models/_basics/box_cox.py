"""The logarithm, and Box and Cox's other powers."""

from numbers import Real

import numpy as np
from numpy.typing import NDArray

from pyboxjen.errors import InputError
from pyboxjen.models._basics.arrays import Array

Power = str | float | None


def checked_power(setting: object) -> float:
    """The λ that a user's `transform` stands for; NaN for none."""
    if setting is None:
        return np.nan
    if isinstance(setting, str) and setting == "log":
        return 0.0
    if isinstance(setting, Real) and not isinstance(setting, bool) and abs(float(setting)) < np.inf:
        return float(setting)
    if isinstance(setting, str) and setting == "estimate":
        raise InputError(
            "A Box-Cox power is estimated only in fitting a model, and only for the series that it "
            "explains. Give a number here, such as the power that such a fit found."
        )
    raise InputError(
        f'transform holds {setting!r}. Use None, "log" or a Box-Cox power, such as 0.5.'
    )


def has_transform(values: Array, powers: Array) -> NDArray[np.bool_]:
    """Which cells `box_cox` is defined for. Zero has every positive power, and no logarithm."""
    return np.asarray(np.isnan(powers) | (values > 0) | ((values == 0) & (powers > 0)))


def box_cox(values: Array, powers: Array) -> Array:
    """(x^λ − 1)/λ by column; the logarithm for λ = 0, and no change for NaN."""
    result = values.copy()
    for column in np.flatnonzero(~np.isnan(powers)):
        with np.errstate(divide="ignore"):
            power, logs = powers[column], np.log(values[:, column])
        result[:, column] = np.expm1(power * logs) / power if power else logs
    return result


def inverse_box_cox(values: Array, powers: Array) -> Array:
    """The inverse of `box_cox`. Values beyond its range give 0 or infinity."""
    result = values.copy()
    with np.errstate(divide="ignore", over="ignore"):
        for column in np.flatnonzero(~np.isnan(powers)):
            power, cells = powers[column], values[..., column]
            logs = np.log1p(np.maximum(power * cells, -1.0)) / power if power else cells
            result[..., column] = np.exp(logs)
    return result
