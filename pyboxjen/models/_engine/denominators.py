"""Starting values: a grid over each denominator, with the rest by regression."""

from collections.abc import Callable, Iterator

import numpy as np

from pyboxjen.errors import InputError
from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._basics.filters import impulse
from pyboxjen.models._data.intake import SINGULAR, dependent_series, listed
from pyboxjen.models._engine.transfer_objective import Inputs

_DECAYS = (0.6, 0.9, 0.0, -0.6, 0.98)
_CYCLES = ((1.3, -0.42), (1.4, -0.7), (0.7, -0.6), (0.0, -0.6), (-0.8, -0.5), (0.0, 0.6))
# A search cannot cross δ(1) = 0, so effects that change by these powers of e over the sample are
# tried too. They can mimic a trend in the noise, and count only if their squares are clearly less.
_GROWTHS = (-0.5, 0.5, 2.0, 5.0)
_CLEARLY_LESS = 0.7


def neutral(inputs: Inputs) -> Array:
    """Coefficients with no effect. No two denominators are alike, so none hides another."""
    coefficients = np.zeros(len(inputs.owner))
    for owner in np.unique(inputs.owner[inputs.is_delta]):
        first = np.flatnonzero(inputs.is_delta & (inputs.owner == owner))[0]
        coefficients[first] = 0.2 + 0.5 * (0.618 * owner % 1)
    return coefficients


def units_of(inputs: Inputs, free_mean: bool) -> Array:
    """The change in each coefficient that moves the noise by 1; refused if none or several do."""
    slopes = inputs.evaluate(neutral(inputs))[1]
    omegas = ~(inputs.is_start | inputs.is_delta)
    columns, owners = slopes[omegas], inputs.owner[omegas]
    if free_mean:
        columns = columns - columns.mean(axis=1, keepdims=True)
    sizes, names = np.sqrt((columns**2).mean(axis=1)), [inputs.held[i].name for i in owners]
    rounding = 1e-14 * np.array([np.abs(inputs.inputs[owner]).max() for owner in owners])
    if flat := [name for name, idle in zip(names, sizes <= rounding, strict=True) if idle]:
        raise InputError(
            f"The input {flat[0]!r} does not vary over the rows that count, once it is delayed and "
            "differenced, so its effect cannot be estimated. Leave it out, or difference less."
        )
    standard = columns / sizes[:, None]
    if involved := dependent_series(standard @ standard.T / len(inputs.target), names, SINGULAR):
        raise InputError(
            f"The effects of these inputs are collinear: {listed(dict.fromkeys(involved))}. Leave "
            "one of them out, or lower the orders."
        )
    units = np.ones(len(omegas))
    units[omegas] = 1 / sizes
    return units


def _candidates(free: int) -> Iterator[Array]:
    for guess in (*((decay,) for decay in _DECAYS), *(_CYCLES if free > 1 else ())):
        yield np.append(guess, np.zeros(free - len(guess)))


def guesses(
    inputs: Inputs, origin: Array, whiten: Callable[[Array], Array], free_mean: bool, level: float
) -> list[Array]:
    """Coefficients for the search to start from, best first.

    From `origin`, each denominator in turn tries the grid. Given δ, the rest is a regression.
    """
    linear = ~inputs.is_delta

    def regress(coefficients: Array) -> tuple[float, Array]:
        coefficients = np.where(linear, 0.0, coefficients)
        noise, slopes, _, _ = inputs.evaluate(coefficients)
        rows = whiten(
            np.vstack([slopes[linear], np.ones((int(free_mean), len(noise))), noise - level])
        )
        if not np.isfinite(squares := (rows**2).sum(axis=1)).all():
            return np.inf, coefficients
        sizes = np.sqrt(np.where(squares[:-1] > 0, squares[:-1], 1.0))
        design = rows[:-1].T / sizes
        solution = np.linalg.lstsq(design, -rows[-1], rcond=1e-9)[0]
        # The start's terms are shrunk as their prior will shrink them.
        variance = ((rows[-1] + design @ solution) ** 2).mean()
        prior = np.sqrt(np.append(inputs.prior[linear], np.zeros(int(free_mean))) * variance)
        design = np.vstack([design, np.diag(prior / sizes)])
        target = np.append(-rows[-1], np.zeros(len(prior)))
        solution = np.linalg.lstsq(design, target, rcond=1e-9)[0]
        coefficients[linear] = (solution / sizes)[: linear.sum()]
        return float(((target - design @ solution) ** 2).sum()), coefficients

    tried = [regress(origin)]
    for owner in np.unique(inputs.owner[inputs.is_delta]):
        places, best = inputs.is_delta & (inputs.owner == owner), min(tried, key=lambda t: t[0])[1]
        for candidate in _candidates(int(places.sum())):
            coefficients = best.copy()
            coefficients[places] = candidate * (1 - 0.01 * (owner % 7))
            tried.append(regress(coefficients))
        for growth in _GROWTHS:
            coefficients, least = best.copy(), min(squares for squares, _ in tried)
            coefficients[places] = impulse(int(places.sum())) * np.exp(growth / len(inputs.target))
            if (lasting := regress(coefficients))[0] < _CLEARLY_LESS * least:
                tried.append(lasting)
    return [guess for squares, guess in sorted(tried, key=lambda t: t[0]) if squares < np.inf]
