"""Maximising a likelihood: scaling, the search from one or more starts, and the result."""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

import numpy as np

from pyboxjen.errors import InputError
from pyboxjen.models._basics.arrays import Array, Immutable, to_correlation
from pyboxjen.models._basics.roots import radius, shrunk
from pyboxjen.models._basics.text import counted
from pyboxjen.models._data.intake import SINGULAR, dependent_series, listed
from pyboxjen.models._data.preparation import Prepared
from pyboxjen.models._engine.model import Model
from pyboxjen.models._engine.objective import Objective
from pyboxjen.models._engine.optimiser import Minimum, minimise
from pyboxjen.models._engine.parameters import Blocks
from pyboxjen.models._engine.regression import Autoregressions
from pyboxjen.models._engine.starting import (
    NotInvertibleError,
    completed,
    first_guess,
    rival_guesses,
)
from pyboxjen.models._engine.twin import TwinObjective
from pyboxjen.models._engine.uncertainty import Curvature, LeastSquares, Scaling, Uncertainty

MAX_ITERATIONS = 1000
# Other starts are tried if some combination of the scaled coefficients has a standard error above
# this, for one series and for several. In 720 simulated fits none found a better maximum below it.
_WIDE_ERROR = 0.175, 0.2
# A rival search ends within this many standard errors of the best maximum; or when, at the pace of
# its last _WINDOW iterations, it would not catch up in _PATIENCE more such windows.
_SAME_PEAK, _WINDOW, _PATIENCE = 0.5, 20, 10


class ConvergenceWarning(RuntimeWarning):
    """A fit stopped before it reached a maximum."""


class Progress(NamedTuple):
    """What `fit` tells its callback: the iterations so far, and the best log-likelihood yet."""

    iteration: int
    loglik: float


@dataclass(frozen=True, eq=False)
class Restrictions(Immutable):
    """Held values in the data's units, with NaN where free. `level` is "mean" or "constant"."""

    held: Blocks
    level: str


@dataclass(frozen=True, eq=False)
class Estimate(Immutable):
    """How a model's parameters were found."""

    restrictions: Restrictions
    converged: bool
    iterations: int
    # Standard errors cost more than the fit, so they wait until they are asked for.
    uncertainty: Callable[[], Uncertainty]


def short_sample(n: int, k: int, level: bool, need: str = "") -> InputError:
    """The refusal that gives the largest orders for `n` differenced rows."""
    spare = n - level - k
    if spare < 0 or n < 2:
        return InputError(
            f"{need}No order, even 0, can be fitted to {counted(n, 'row')} of {k} series. "
            f"Give more rows{'; each series should be a column' * (k > 1)}."
        )
    return InputError(
        f"{need}{n} rows of {k} series allow an autoregressive order of at most "
        f"{spare // (k + 1)}, or a moving-average order of at most {spare // k}, and no seasonal "
        f"lag beyond {n - 1}. Lower the orders, or give more rows."
    )


def _refuse_short_sample(n: int, held: Blocks, period: int, method: str) -> None:
    k = len(held.level)
    ar, ma = held.operators(period)
    # Even the exact likelihood has no maximum if the rows after the first p can be fitted exactly.
    conditioned = len(held.phi) * bool(np.isnan(held.phi).any()) if method == "exact" else ar.degree
    level = bool(np.isnan(held.level).any())
    per_equation = sum(np.isnan(factor).sum(axis=(0, 2)) for factor in held[:4])
    needed = max(
        conditioned + int(np.max(per_equation)) + level + k, ar.degree + 1, ma.degree + 1, 2
    )
    if n < needed:
        raise short_sample(n, k, level, f"This model needs {needed} rows after differencing. ")


def _refuse_singular(sigma: Array, names: tuple[str, ...]) -> None:
    """Stop if the search left no shocks in some combination of the scaled series."""
    involved = dependent_series(sigma, names, SINGULAR**2) or dependent_series(
        to_correlation(sigma, sigma.diagonal()), names, SINGULAR
    )
    if involved:
        raise InputError(
            f"The model fits {listed(involved)} exactly, alone or in combination, so the "
            "likelihood has no maximum. Lower the orders, give more rows, or see exact_relations."
        )


class _Pursuit:
    """Says when a search from a rival start has no prospect of beating the best minimum."""

    def __init__(self, best: Minimum, information: Array) -> None:
        self._best, self._information = best, information
        self._values: deque[float] = deque(maxlen=_WINDOW + 1)
        self.abandoned = False

    def __call__(self, point: Array, value: float) -> bool:
        self._values.append(value)
        gap, offset = value - self._best.value, point - self._best.point
        if gap > 0:
            slow = len(self._values) > _WINDOW and _PATIENCE * (self._values[0] - value) < gap
            self.abandoned = slow or bool(offset @ self._information @ offset < _SAME_PEAK**2)
        return self.abandoned


class Search:
    """Runs the optimiser from each start that is worth trying, and keeps the best maximum."""

    def __init__(
        self,
        objective: Objective,
        max_iterations: int = MAX_ITERATIONS,
        progress: Callable[[int, float], object] | None = None,
    ) -> None:
        self._objective, self._max_iterations, self._progress = objective, max_iterations, progress
        self.iterations, self._least = 0, np.inf

    def _count(self, value: float) -> None:
        self.iterations, self._least = self.iterations + 1, min(self._least, value)
        if self._progress is not None:
            self._progress(self.iterations, self._least)

    def _descend(self, point: Array, pursuit: _Pursuit | None = None) -> Minimum:
        """One local search. A root held back by the penalty is pressed onto the unit circle."""
        objective, allowed = self._objective, self._max_iterations
        for weight in (1e1, 1e3, 1e5):
            objective.penalty = weight * objective.series.size
            found = minimise(
                objective,
                point,
                objective.information,
                max_iterations=allowed,
                escape=objective.mirror,
                progress=self._count,
                futile=pursuit,
            )
            if pursuit is not None and pursuit.abandoned:
                break
            point, allowed = found.point, allowed - found.iterations
            blocks = objective.blocks(point)
            if all(radius(getattr(blocks, name)) <= 1 for name in objective.confined):
                break
        else:
            for name in objective.confined:
                factor, held = getattr(blocks, name), getattr(objective.held, name)
                factor[...] = np.where(np.isnan(held), shrunk(factor, 1.0), held)
            point = objective.pack(blocks, objective.sigma(point))
            objective.penalty = 0.0
            found = found._replace(point=point, value=objective(point)[0])
        objective.penalty = 0.0
        return found

    def _doubtful(self, found: Minimum) -> bool:
        """Whether the likelihood is of a shape that often has other maxima."""
        objective = self._objective
        blocks = objective.blocks(found.point)
        if not (objective.mirrored or objective.confined):
            return False
        if not found.converged:
            return True
        count = int(np.isnan(objective.held.flat()[: -objective.k]).sum())
        information = objective.information(found.point)[:count, :count]
        widest = np.linalg.eigvalsh(information)[0] ** -0.5
        cycles = len(objective.series) / (objective.period if len(blocks.seasonal_theta) else 1)
        nearest = max(radius(blocks.theta), radius(blocks.seasonal_theta))
        return bool(widest > _WIDE_ERROR[objective.k > 1] or 1 - nearest < 4 / cycles)

    def run(self, guess: Blocks | None = None, starts: int | None = None) -> Minimum:
        """The best of `starts` searches. By default, rivals are tried if the first is doubtful."""
        objective = self._objective
        with np.errstate(all="ignore"):
            best = self._descend(completed(objective, guess or first_guess(objective)))
            if starts is None:
                exhausted = best.iterations >= self._max_iterations
                retry = best.value == np.inf or (not exhausted and self._doubtful(best))
                starts = (20 if objective.k == 1 else 6) if retry else 1
            information = None
            for rival in islice(rival_guesses(objective), starts - 1):
                try:
                    point = completed(objective, rival)
                except InputError:
                    # The held values suited the first start, so the fault is this one's.
                    continue
                if information is None and best.converged:
                    information = objective.information(best.point)
                pursuit = None if information is None else _Pursuit(best, information)
                found = self._descend(point, pursuit)
                if found.value < best.value - (1e-6 if best.converged else -1e-6 * found.converged):
                    best, information = found, None
        if best.value == np.inf:
            raise InputError(
                "The likelihood cannot be computed at any starting value. Check the held values, "
                "or difference the data."
            )
        return best


def estimate(
    prepared: Prepared,
    restrictions: Restrictions,
    method: str,
    *,
    start: Blocks | None = None,
    starts: int | None = None,
    max_iterations: int = MAX_ITERATIONS,
    progress: Callable[[Progress], object] | None = None,
) -> tuple[Model, Estimate]:
    """The maximum-likelihood model for prepared data, from `start` if that is given."""
    if progress is not None and not callable(progress):
        raise InputError(f"progress is {progress!r}. Give a function of one argument, as print is.")
    held, differences = restrictions.held, prepared._differences
    n, period = len(prepared), differences.period
    _refuse_short_sample(n, held, period, method)
    series, centre, scale = prepared._standardised()
    free_level = np.isnan(held.level)
    level_is_mean = method == "exact" if free_level.all() else restrictions.level == "mean"
    if not free_level.all():
        # A held level fixes the origin: the series are measured from it, not from their means.
        origin = (
            np.where(free_level, centre, held.level) if level_is_mean else np.zeros_like(centre)
        )
        size = (
            np.hypot(scale, centre - origin) if not level_is_mean or not free_level.any() else scale
        )
        series, centre, scale = (prepared.values - origin) / size, origin, size
    scaled = held._replace(level=held.level - centre).rescaled(1 / scale)
    scaling = Scaling(centre, scale, level_is_mean, restrictions.level)

    order, free_phi = len(held.phi), np.isnan(held.phi).all()
    regression = None
    if free_phi and n > (order + 1) * (len(scale) + 1):
        # This also refuses an exact lagged relation, for which the likelihood has no maximum.
        regression = Autoregressions(series, order, prepared.names, bool(free_level.any()))
    plain = not any(map(len, held[1:4])) and (free_level.all() or (scaled.level == 0).all())
    source: Callable[[], Uncertainty]
    if regression and plain and (method != "exact" or not order):
        phi, level = regression.split(regression.solution(order))
        blocks, sigma = (
            scaled._replace(phi=phi, level=level),
            regression.squares(order) / regression.rows,
        )
        source = LeastSquares(blocks, scaled, scaling, regression.inverse_root(order), sigma)
        converged, iterations = True, 0
    else:
        objective = Objective(series, scaled, period, method, level_is_mean=level_is_mean)
        rows = n - (0 if method == "exact" else held.operators(period)[0].degree)
        jacobian = rows * float(np.log(scale).sum())

        def report(iterations: int, value: float) -> None:
            if progress is not None:
                progress(Progress(iterations, -value - jacobian))

        guess, search = (
            start and start.rescaled(1 / scale),
            Search(objective, max_iterations, report),
        )
        try:
            found = search.run(guess, starts)
        except NotInvertibleError:
            if method == "conditional":
                raise
            objective = TwinObjective(objective)
            search = Search(objective, max_iterations, report)
            found = search.run(guess, starts)
        blocks, sigma = objective.blocks(found.point), objective.sigma(found.point)
        source = Curvature(objective, found.point, scaling)
        converged, iterations = found.converged, search.iterations
        _refuse_singular(sigma, prepared.names)

    blocks = blocks.rescaled(scale)
    # Held values come back exactly as they were given.
    blocks = Blocks._make(
        [
            *(np.where(np.isnan(h), b, h) for h, b in zip(held[:4], blocks, strict=False)),
            blocks.level,
        ]
    )
    if level_is_mean:
        centre, blocks = centre + blocks.level, blocks._replace(level=np.zeros_like(centre))
    model = Model(blocks, centre, sigma * np.outer(scale, scale), differences)
    return model, Estimate(restrictions, converged, iterations, source)
