"""Starting values for the terms: a grid over each denominator, with the rest by regression."""

from collections.abc import Callable, Iterator

import numpy as np

from pyboxjen.errors import InputError
from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._basics.filters import impulse
from pyboxjen.models._data.intake import SINGULAR, dependent_series, listed
from pyboxjen.models._engine.likelihood.linear import least_squares
from pyboxjen.models._engine.terms import Response
from pyboxjen.models._engine.terms.design import OMEGA, START, Design

_DECAYS = (0.6, 0.9, 0.0, -0.6, 0.98)
_CYCLES = ((1.3, -0.42), (1.4, -0.7), (0.7, -0.6), (0.0, -0.6), (-0.8, -0.5), (0.0, 0.6))
# A search cannot cross δ(1) = 0, so effects that change by these powers of e over the sample are
# tried too. They can mimic a trend in the noise, and count only if their squares are clearly less.
_GROWTHS = (-0.5, 0.5, 2.0, 5.0)
_CLEARLY_LESS = 0.7


def neutral(design: Design) -> Array:
    """Coefficients with no effect. No two denominators are alike, so none hides another."""
    coefficients = np.zeros(len(design.owner))
    for owner in np.unique(design.owner[design.is_delta]):
        first = np.flatnonzero(design.is_delta & (design.owner == owner))[0]
        coefficients[first] = 0.2 + 0.5 * (0.618 * owner % 1)
    return coefficients


def units_of(design: Design, observed: Callable[[Array], Array]) -> Array:
    """The change in each coefficient that moves the noise by 1; refused if none or several do.

    `observed` takes from differenced columns whatever the gaps could explain as well.
    """
    omegas = design.kind == OMEGA
    units = np.ones(len(omegas))
    if not omegas.any():
        return units
    whole, owners = design.noise(neutral(design)).slopes[omegas], design.owner[omegas]
    columns, mean = observed(whole), observed(np.ones((1, *design.target.shape)))[0]
    mean = mean * design.free_means / np.maximum(np.sqrt((mean**2).sum(axis=0)), 1e-300)
    columns = (columns - (columns * mean).sum(axis=1, keepdims=True) * mean).reshape(
        len(owners), -1
    )
    rows = len(design.target)
    sizes, names = np.sqrt((columns**2).sum(axis=1) / rows), [design.held[i].name for i in owners]
    rounding = 1e-14 * np.array([np.abs(design.inputs[owner]).max() for owner in owners])
    rounding += 1e-10 * np.abs(whole).max(axis=(1, 2))
    if flat := [name for name, idle in zip(names, sizes <= rounding, strict=True) if idle]:
        raise InputError(
            f"The input {flat[0]!r} does not vary over the observed rows that count, once it is "
            "delayed and differenced, so its effect cannot be estimated. Leave it out, or "
            "difference less."
        )
    standard = columns / sizes[:, None]
    if involved := dependent_series(standard @ standard.T / rows, names, SINGULAR):
        raise InputError(
            f"The effects of these inputs are collinear: {listed(dict.fromkeys(involved))}. Leave "
            "one of them out, or lower the orders."
        )
    units[omegas] = 1 / sizes
    return units


def _candidates(free: int) -> Iterator[Array]:
    for guess in (*((decay,) for decay in _DECAYS), *(_CYCLES if free > 1 else ())):
        yield np.append(guess, np.zeros(free - len(guess)))


def guesses(
    design: Design, origin: Array, whiten: Callable[[Array], Array], level: Array
) -> list[Array]:
    """Coefficients for the search to start from, best first.

    From `origin`, each denominator in turn tries the grid. Given δ, the rest is a regression of
    the noise less its held `level`, after `whiten`.
    """
    linear = ~design.is_delta

    def regress(coefficients: Array) -> tuple[float, Array]:
        coefficients = np.where(linear, 0.0, coefficients)
        noise = design.noise(coefficients)
        rows = np.concatenate([noise.slopes[linear], [noise.values - level]])
        rows = whiten(rows).reshape(len(rows), -1)
        if not np.isfinite(squares := (rows**2).sum(axis=1)).all():
            return np.inf, coefficients
        sizes = np.sqrt(np.where(squares[:-1] > 0, squares[:-1], 1.0))
        columns, target = rows[:-1].T / sizes, rows[-1]
        solution = least_squares(columns, target)
        if (design.kind == START).any():
            # The start's terms are shrunk as their prior will shrink them.
            prior = np.sqrt(design.prior[linear] * ((target - columns @ solution) ** 2).mean())
            columns = np.vstack([columns, np.diag(prior / sizes)])
            target = np.append(target, np.zeros(len(prior)))
            solution = least_squares(columns, target)
        coefficients[linear] = solution / sizes
        return float(((target - columns @ solution) ** 2).sum()), coefficients

    tried = [regress(origin)]
    for owner in np.unique(design.owner[design.is_delta]):
        places, best = design.is_delta & (design.owner == owner), min(tried, key=lambda t: t[0])[1]
        for candidate in _candidates(int(places.sum())):
            coefficients = best.copy()
            coefficients[places] = candidate * (1 - 0.01 * (owner % 7))
            tried.append(regress(coefficients))
        for growth in _GROWTHS:
            coefficients, least = best.copy(), min(squares for squares, _ in tried)
            coefficients[places] = impulse(int(places.sum())) * np.exp(growth / len(design.target))
            if (lasting := regress(coefficients))[0] < _CLEARLY_LESS * least:
                tried.append(lasting)
    tried.sort(key=lambda t: t[0])
    if tried[0][0] == np.inf:
        raise InputError("An input's effect overflows. Hold its denominator at stable values.")
    return [guess for squares, guess in tried if squares < np.inf]


def log_resultant_slopes(term: Response) -> Array:
    """The derivatives by each ω and δ of log |resultant|; infinite where the resultant is 0.

    It is 0 just when the numerator and the denominator have a common factor, or one to spare.
    """
    s, r = len(term.omega) - 1, len(term.delta)
    sylvester = np.zeros((r + s, r + s))
    for row in range(r):
        sylvester[row, row : row + s + 1] = term.signs * term.omega
    for row in range(s):
        sylvester[r + row, row : row + r + 1] = np.append(1.0, -term.delta)
    try:
        slopes = np.linalg.inv(sylvester).T
    except np.linalg.LinAlgError:
        return np.full(r + s + 1, np.inf)
    by_omega = term.signs * [slopes[:r].trace(lag) for lag in range(s + 1)]
    return np.array([*by_omega, *(-slopes[r:].trace(lag) for lag in range(1, r + 1))])
