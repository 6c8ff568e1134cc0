"""Box and Cox's λ by maximum likelihood (Tiao and Box 1979, 2.1)."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from pyboxjen.errors import InputError
from pyboxjen.models._data.preparation import by_series
from pyboxjen.models._engine.methods import likelihood_of
from pyboxjen.models._engine.problem import Settings
from pyboxjen.models._results.refitting import Refittable

AnyFit = TypeVar("AnyFit", bound=Refittable)

_LOWEST, _HIGHEST = -1.0, 2.0
_TOLERANCE, _MOST_SWEEPS = 1e-3, 8


def is_estimated(setting: object) -> bool:
    """Whether one series' `transform` asks for its power to be estimated."""
    return isinstance(setting, str) and setting == "estimate"


def _with_logs(transform: Any) -> Any:
    """The same settings with "log" for each "estimate"; or None if there is no such."""
    if isinstance(transform, Mapping):
        settings = _with_logs(list(transform.values()))
        return settings and dict(zip(transform, settings, strict=True))
    if isinstance(transform, str) or not isinstance(transform, Iterable):
        return "log" if is_estimated(transform) else None
    if not any(map(is_estimated, transform)):
        return None
    return ["log" if is_estimated(setting) else setting for setting in transform]


def with_powers_estimated(
    under: Callable[[Any, Settings], AnyFit], transform: Any, settings: Settings
) -> AnyFit:
    """The fit `under` this transform, with the best power wherever it says "estimate".

    The best power has the greatest likelihood of the data in their own units.
    """
    if (logs := _with_logs(transform)) is None:
        return under(transform, settings)
    from scipy.optimize import minimize_scalar

    quiet = settings._replace(method=likelihood_of(settings.method), progress=None)
    names = under(logs, quiet._replace(starts=1)).names
    asked = by_series(transform, names, "transform", None)
    free = tuple(column for column, setting in enumerate(asked) if is_estimated(setting))
    powers = [0.0 if is_estimated(setting) else setting for setting in asked]

    def cost(power: float, column: int) -> float:
        with suppress(InputError):
            tried = [*powers[:column], power, *powers[column + 1 :]]
            return -under(tried, quiet)._loglik_in_units
        return 1e100

    for _ in range(_MOST_SWEEPS if len(free) > 1 else 1):
        before = np.array([powers[column] for column in free])
        for column in free:
            bounds, options = (_LOWEST, _HIGHEST), {"xatol": _TOLERANCE / 2}
            found = minimize_scalar(cost, bounds=bounds, args=(column,), options=options)
            powers[column] = round(float(found.x), 3) + 0.0
        if np.abs(before - [powers[column] for column in free]).max() < 5 * _TOLERANCE:
            break
    fit = under(powers, settings)
    notes = tuple(
        f"The Box-Cox power of {names[column]!r} is at the end of the range that is searched, "
        f"{_LOWEST:g} to {_HIGHEST:g}. The series may vary too little to show a power."
        for column in free
        if not _LOWEST + 2 * _TOLERANCE < powers[column] < _HIGHEST - 2 * _TOLERANCE
    )
    found = replace(fit._estimate, free_powers=free, notes=fit._estimate.notes + notes)
    return replace(fit, _estimate=found)
