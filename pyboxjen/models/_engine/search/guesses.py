"""Starting values: Hannan and Rissanen's two regressions, and rivals for mixed models."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from pyboxjen._wording import Wording, option
from pyboxjen.errors import InputError
from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._basics.roots import ROUNDING, excess, radius, shrunk
from pyboxjen.models._engine.forms.general import Objective
from pyboxjen.models._engine.forms.protocol import Form
from pyboxjen.models._engine.methods import counts_every_row
from pyboxjen.models._engine.parameters import FACTORS, Blocks
from pyboxjen.models._engine.search.optimiser import minimise

_MOST_ROWS = 20_000
_RADIUS = 0.98
_PAIRS = ("phi", "theta"), ("seasonal_phi", "seasonal_theta")
_COMMON_ROOTS = [
    (sign * root, place)
    for root, place in ((0.9, "end"), (0.5, "between"), (0.99, "beyond"))
    for sign in (1, -1)
]
# Complex roots that nearly cancel: their angle in degrees, and the moving average's modulus.
_CYCLES = (
    *((angle, 0.95) for angle in (90, 30, 150, 60, 120)),
    *((angle, 0.99) for angle in (22.5, 7.5, 172.5)),
)


class NotInvertibleError(InputError):
    """The held values allow no invertible moving average."""


def _regress(target: Array, sources: Sequence[tuple[Array, int]]) -> tuple[Array, Array]:
    """Coefficients (len(sources), k, k) and residuals of `target` on lagged series."""
    n, k = target.shape
    design = np.zeros((len(sources), k, n))
    for position, (series, lag) in enumerate(sources):
        design[position, :, lag:] = series[:-lag].T
    regressors = design.reshape(-1, n).T
    first = min(max((lag for _, lag in sources), default=0), n // 4)
    gram = regressors[first:].T @ regressors[first:]
    gram += np.diag(1e-9 * gram.diagonal() + 1e-12)
    solution: Array = np.asarray(np.linalg.solve(gram, regressors[first:].T @ target[first:]))
    residuals = target - regressors @ solution
    residuals[:first] = 0.0
    return solution.reshape(-1, k, k).swapaxes(1, 2), residuals


def _by_regression(objective: Objective, with_shocks: bool) -> Blocks:
    """Regress on the past and, if asked, on the residuals of a long autoregression."""
    held, series = objective.held, objective.series[:_MOST_ROWS]
    n, k = series.shape
    blocks = held.like(np.zeros(held.flat().size))
    series = series - np.where(np.isnan(held.level), series.mean(axis=0), 0.0)
    signals = [series, series]
    if with_shocks:
        order = max(int(np.log(n) * 1.5), 2 * (len(held.phi) + len(held.theta)))
        lags = range(1, max(1, min(order, n // (4 * k))) + 1)
        signals += [-_regress(series, [(series, lag) for lag in lags])[1]] * 2
    steps = (1, objective.period) * 2
    places = [
        (matrix, (signal, lag * step))
        for factor, signal, step in zip(blocks, signals, steps, strict=False)
        for lag, matrix in enumerate(factor, 1)
    ]
    solution, _ = _regress(series, [source for _, source in places])
    for (matrix, _), estimate in zip(places, solution, strict=True):
        matrix[...] = estimate
    return blocks


def _admissible(guess: Array, held: Array) -> Array:
    """`guess` with the held values, and its free ones moved until the roots are acceptable."""
    free = np.isnan(held)
    if free.all():
        return shrunk(guess, _RADIUS)
    factor = np.where(free, shrunk(guess, _RADIUS), held)
    if not free.any() or radius(factor) < 1:
        return factor

    def distance(values: Array, _: float) -> tuple[float, Array]:
        factor[free] = values
        amount, gradient = excess(factor, 0.95)
        return amount, gradient[free]

    size = int(free.sum())
    factor[free] = minimise(
        distance, factor[free], lambda _: np.eye(size), max_iterations=200
    ).point
    return factor


def completed(objective: Objective, guess: Blocks) -> Blocks:
    """`guess` with the held values in place, the roots acceptable, and a level to match."""
    held, series = objective.held, objective.series
    factors = []
    for name, factor, fixed in zip(FACTORS, guess, held, strict=False):
        is_ar = name.endswith("phi")
        if not len(fixed):
            factors.append(fixed)
            continue
        if is_ar and not counts_every_row(objective.method):
            factors.append(np.where(np.isnan(fixed), factor, fixed))
            continue
        factors.append(_admissible(factor, fixed))
        if np.isnan(fixed).all():
            continue
        given = Wording(f"fixed[{name!r}]", "--hold")
        if is_ar and radius(factors[-1]) >= 1 - ROUNDING:
            raise InputError(
                given + " leaves no stationary model, which the exact likelihood needs. "
                "Difference the data instead, or use " + option("method", "tiao-box") + "."
            )
        if not is_ar and objective.invertible and radius(factors[-1]) > 1 + 1e-4:
            raise NotInvertibleError(
                given + f" leaves no invertible model, so the {objective.method} residuals "
                "grow without limit. Use " + option("method", "exact") + "."
            )
    blocks = Blocks._make([*factors, np.ones(len(series)) @ series / len(series)])
    if not objective.level_is_mean:
        blocks.level[...] = blocks.operators(objective.period)[0].at_one() @ blocks.level
    blocks.level[...] = np.where(np.isnan(held.level), blocks.level, held.level)
    return blocks


def first_guess(objective: Objective) -> Blocks:
    """The best cheap estimate of the four factors."""
    held = objective.held
    return _by_regression(objective, with_shocks=bool(held.theta.size + held.seasonal_theta.size))


def probes(objective: Objective, form: Form, point: Array) -> list[Array]:
    """`point` with θ or Θ moved to each end and to 0, if one look there can show a rival maximum.

    That is so for one series whose moving averages are single coefficients, with no autoregression
    to cancel them and no searched mean or δ to move with them. For any other there are none.
    """
    held, points = objective.held, []
    moving = np.isnan(held.level).any() or len(point) > objective.noise_size
    if objective.k > 1 or objective.method != "exact" or not objective.invertible or moving:
        return []
    sigma = form.sigma(point)
    for ar_name, ma_name in _PAIRS:
        if not len(ma := getattr(held, ma_name)):
            continue
        if len(ma) > 1 or len(getattr(held, ar_name)):
            return []
        for root in (0.9, -0.9, 0.0) if np.isnan(ma).all() else ():
            guess = objective.blocks(point)
            getattr(guess, ma_name)[0] = root
            points.append(form.pack(guess, sigma))
    return points


class Rival(NamedTuple):
    """A start, and its place on the ridge: at an "end", "between" the ends, or "beyond" them."""

    guess: Blocks
    place: str


def rival_guesses(objective: Objective) -> Iterator[Rival]:
    """Starts that may lead to other maxima, most promising first.

    Those of a mixed model lie along its ridge of common factors, often near the ends; those of a
    moving average lie on the unit circle.
    """
    plain = _by_regression(objective, with_shocks=False)
    yield Rival(plain, "between")
    identity = np.eye(objective.k)
    for root, place in _COMMON_ROOTS:
        for ar_name, ma_name in _PAIRS:
            guess = plain.like(plain.flat())
            ar, ma = getattr(guess, ar_name), getattr(guess, ma_name)
            if not len(ma) or (not len(ar) and place != "end"):
                continue
            ma[0] = root * identity
            if len(ar):
                # Multiply by the common factor, and drop the term that exceeds the order.
                ar[1:] -= root * ar[:-1].copy()
                ar[0] += root * identity
            yield Rival(guess, place)
    for angle, notch in _CYCLES:
        if min(len(plain.phi), len(plain.theta)) >= 2:
            guess = plain.like(plain.flat())
            for factor, modulus in ((guess.phi, 0.9), (guess.theta, notch)):
                factor[...] = 0.0
                factor[0], factor[1] = (
                    2 * modulus * np.cos(np.radians(angle)) * identity,
                    -(modulus**2) * identity,
                )
            yield Rival(guess, "beyond")
