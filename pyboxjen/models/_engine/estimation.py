"""The one estimator, for the terms and the noise together: scaling, the search, and the result."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from pyboxjen._wording import option
from pyboxjen.errors import InputError
from pyboxjen.models._basics.arrays import Array, Immutable, to_correlation
from pyboxjen.models._data.intake import SINGULAR, Data, column_means, dependent_series, listed
from pyboxjen.models._data.preparation import Prepared, prepare
from pyboxjen.models._engine.forms.general import Objective
from pyboxjen.models._engine.forms.twin import TwinObjective
from pyboxjen.models._engine.likelihood.gaps import Gaps
from pyboxjen.models._engine.likelihood.with_gaps import gap_remover, smoothly_filled
from pyboxjen.models._engine.methods import counts_every_row, given_rows
from pyboxjen.models._engine.model import Model
from pyboxjen.models._engine.parameters import Blocks
from pyboxjen.models._engine.problem import (
    Progress,
    Restrictions,
    Sample,
    Settings,
    refuse_short_sample,
    within_reach,
)
from pyboxjen.models._engine.regression import Autoregressions, FlatRowsError
from pyboxjen.models._engine.search.guesses import NotInvertibleError
from pyboxjen.models._engine.search.optimiser import Minimum
from pyboxjen.models._engine.search.starts import Search
from pyboxjen.models._engine.terms import Response, denominators
from pyboxjen.models._engine.terms.design import MEAN, Design, ScaledDesign
from pyboxjen.models._engine.terms.effects import skipped_rows
from pyboxjen.models._engine.uncertainty import Curvature, LeastSquares, Scaling, Uncertainty

# The points of the grid over the denominators that are searched from, unless `starts` says.
_USUAL_DENOMINATORS = 3
# A gain in log-likelihood that marks another maximum, and not rounding.
_GAIN = 1e-4


class ConvergenceWarning(RuntimeWarning):
    """A fit stopped before it reached a maximum."""


class Doubts(NamedTuple):
    """The free parameters that the data do not determine, by position; and any note on why."""

    undetermined: tuple[int, ...] = ()
    notes: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Estimate(Immutable):
    """How a model's parameters were found."""

    restrictions: Restrictions
    converged: bool
    iterations: int
    # Standard errors cost more than the fit, so they wait until they are asked for.
    uncertainty: Callable[[], Uncertainty]
    notes: tuple[str, ...] = ()
    # The rows of data that were fitted, if that is known: more may have been added since.
    rows: int | None = None
    # The series whose Box-Cox powers were estimated too.
    free_powers: tuple[int, ...] = ()
    # The maximum, if a search found it; and the doubts, if they were saved with it.
    curvature: Curvature | None = None
    doubts: Doubts | None = None


class Estimated(NamedTuple):
    """The noise's model, the terms, and how they were found."""

    model: Model
    terms: tuple[Response, ...]
    estimate: Estimate


def _refuse_singular(sigma: Array, names: tuple[str, ...]) -> None:
    """Stop if the search left no shocks in some combination of the scaled series."""
    involved = dependent_series(sigma, names, SINGULAR**2)
    if not involved and len(names) > 1:
        involved = dependent_series(to_correlation(sigma, sigma.diagonal()), names, SINGULAR)
    if involved:
        raise InputError(
            f"The model fits {listed(involved)} exactly, alone or in combination, so the "
            "likelihood has no maximum. Lower the orders, give more rows, or see exact_relations."
        )


def _moments(prepared: Prepared, held_level: Array) -> tuple[Array, Array]:
    """The differenced series' means and standard deviations, refused if they leave no shocks."""
    try:
        return prepared._standardised()[1:]
    except InputError:
        # One constant series still has shocks, if its level is held elsewhere.
        mean, rounding = column_means(prepared.values), 1e-13 * np.abs(prepared._levels).max()
        if len(mean) > 1 or not np.abs(mean - held_level)[0] > rounding:
            raise
        return mean, np.zeros(1)


class _Estimator:
    """One estimation. The search sees the differenced noise less a centre, over a scale."""

    def __init__(self, sample: Sample, restrictions: Restrictions, settings: Settings) -> None:
        self._sample, self._restrictions, self._settings = sample, restrictions, settings
        prepared, held, method = sample.prepared, restrictions.held, settings.method
        self._differences, self._names = prepared._differences, prepared.names
        ar, ma = held.operators(self._differences.period)
        self._given = given_rows(method, ar.degree)
        self._levels, self._gaps = prepared._levels, None
        if (missing := np.isnan(self._levels)).any():
            if (counted := missing[skipped_rows(restrictions.terms, method) :]).any():
                self._gaps = Gaps(counted, self._differences, ar.degree, ma.degree, self._given)
            self._levels = smoothly_filled(self._levels, self._differences)
        self._free_level = np.isnan(held.level)
        self._level_is_mean = restrictions.level == "mean"
        if self._free_level.all():
            self._level_is_mean = counts_every_row(method) or bool(restrictions.terms)

    def _scaling(self, mean: Array, spread: Array) -> Scaling:
        """A held level fixes the origin: the series are measured from it, not from their means."""
        free, centre, scale = self._free_level, mean, spread
        if not free.all():
            held = self._restrictions.held.level
            centre = np.where(free, mean, held) if self._level_is_mean else np.zeros_like(mean)
            if not self._level_is_mean or not free.any():
                scale = np.hypot(spread, mean - centre)
        return Scaling(centre, scale, self._level_is_mean, self._restrictions.level)

    def _scaled_restrictions(self, scaling: Scaling) -> Blocks:
        held = self._restrictions.held
        return held._replace(level=held.level - scaling.centre).rescaled(1 / scaling.scale)

    def _first_search(
        self,
        series: Array,
        scaling: Scaling,
        guess: Blocks | None,
        design: ScaledDesign | None = None,
        delta: Sequence[float] | Array = (),
    ) -> tuple[Search, Minimum]:
        """A search of the scaled `series`, and its first maximum."""
        held = self._scaled_restrictions(scaling)
        method, _, max_iterations, progress, goal = self._settings
        if design is not None:
            held = held._replace(level=np.where(design.design.free_means, 0.0, held.level))
        objective = Objective(
            series,
            held,
            self._differences.period,
            method,
            level_is_mean=self._level_is_mean,
            gaps=self._gaps,
            design=design,
            denominators=np.array(delta, dtype=float),
        )
        cells = np.full(len(self._names), len(series) - self._given)
        if self._gaps is not None:
            cells -= self._gaps.missing.sum(axis=0)
        jacobian = float(cells @ np.log(scaling.scale))
        if design is not None:
            jacobian -= float(np.log(design.units[design.design.integrated]).sum())

        def report(iterations: int, value: float) -> None:
            if progress is not None:
                progress(Progress(iterations, -value - jacobian))

        guess = guess and guess.rescaled(1 / scaling.scale)
        goal = None if goal is None else -goal - jacobian
        search = Search(objective, max_iterations, report, goal)
        try:
            return search, search.first(guess)
        except NotInvertibleError:
            if method in ("conditional", "least-squares"):
                raise
            search = Search(TwinObjective(objective), max_iterations, report, goal)
            return search, search.first(guess)

    def _autoregressions(self, series: Array) -> Autoregressions | None:
        """The regression on the past, which refuses an exact lagged relation."""
        phi, (n, k) = self._restrictions.held.phi, series.shape
        if self._gaps or not np.isnan(phi).all() or n <= (len(phi) + 1) * (k + 1):
            return None
        if k == 1 and not len(phi) and len(self._restrictions.held.theta):
            # There is no relation to refuse, and a regression cannot give the estimates.
            return None
        try:
            return Autoregressions(series, len(phi), self._names, bool(self._free_level.any()))
        except FlatRowsError:
            # The first rows count in the exact likelihood, and give it a maximum.
            if counts_every_row(self._settings.method):
                return None
            raise

    def without_columns(self, start: Estimated | None) -> Estimated:
        """The estimates of a model that is noise alone."""
        prepared = self._sample.prepared
        if self._gaps is not None:
            prepared = prepare(Data(self._levels, self._names, None))._differenced(
                self._differences
            )
        scaling = self._scaling(*_moments(prepared, self._restrictions.held.level))
        series = (prepared.values - scaling.centre) / scaling.scale
        held, regression = self._scaled_restrictions(scaling), self._autoregressions(series)
        order = len(held.phi)
        plain = not any(map(len, held[1:4])) and (self._free_level.all() or not held.level.any())
        if not regression or not plain or self._given < order:
            search, best = self._first_search(series, scaling, start and start.model.blocks)
            return self._found(search, search.from_rivals(best, self._settings.starts), scaling)
        phi, level = regression.split(regression.solution(order))
        blocks = held._replace(phi=phi, level=level)
        sigma = regression.squares(order) / regression.rows
        source = LeastSquares(blocks, held, scaling, regression.inverse_root(order), sigma)
        found = Estimate(self._restrictions, True, 0, source)
        return Estimated(self._model(blocks, sigma, scaling), (), found)

    def _design_scaling(self, design: Design, coefficients: Array) -> Scaling:
        """The scaling that suits the noise which these coefficients leave."""
        noise = design.noise(coefficients).values
        scaling = self._scaling(np.where(design.free_means, 0.0, noise.mean(0)), noise.std(0))
        rounding = 1e-13 * np.abs(design.target).max(axis=0)
        if not ((rounding < scaling.scale) & (scaling.scale < 1e70)).all():
            raise InputError(
                "The inputs and the differences leave no noise in the output, or more than can be "
                "computed. Check that the output is not constant, or one of the inputs."
            )
        return scaling

    def with_columns(self, start: Estimated | None) -> Estimated:
        """The estimates of a model with terms, or with a mean that is integrated out."""
        held, (method, starts, *_) = self._restrictions.held, self._settings
        free_means = self._free_level & self._level_is_mean
        design = Design(
            self._restrictions.terms,
            self._sample.inputs,
            self._levels,
            self._differences,
            free_means,
            method,
        )
        observed = gap_remover(self._gaps)
        units = denominators.units_of(design, observed)
        level = np.nan_to_num(held.level) if self._level_is_mean else design.target.mean(axis=0)

        def guesses(origin: Array, noise: Blocks) -> list[Array]:
            # The first rows are kept under every method: they alone fix the start's terms if φ ≈ δ.
            def whiten(series: Array) -> Array:
                return noise.whitened(observed(series), self._differences.period, "exact")

            return denominators.guesses(design, origin, whiten, level)

        grid = guesses(denominators.neutral(design), held.like(np.zeros(held.flat().size)))
        scaling = self._design_scaling(design, grid[0])
        noise = start and start.model.blocks
        if start is not None and design.is_delta.any():
            grid[0][design.is_delta] = design.denominators(start.terms)
        elif design.is_delta.any():
            # The first regression ignored the noise's memory, and the second allows for it.
            quiet = _Estimator(self._sample, self._restrictions, Settings(method))
            series = (design.noise(grid[0]).values - scaling.centre) / scaling.scale
            search, alone = quiet._first_search(series, scaling, None)
            noise = search.objective.blocks(alone.point)
            grid = guesses(grid[0], noise)
            scaling = self._design_scaling(design, grid[0])
        # The prior on the start's terms is centred on 0, and the denominators are not departures.
        origin = np.where(design.is_delta | (design.prior > 0), 0.0, grid[0])
        scaled = ScaledDesign(design, origin, units, scaling.centre, scaling.scale)
        series = (design.noise(grid[0]).values - scaling.centre) / scaling.scale
        search, best = self._first_search(series, scaling, noise, scaled, grid[0][design.is_delta])
        count, objective = starts or _USUAL_DENOMINATORS, search.objective
        best = search.from_denominators(best, (each[design.is_delta] for each in grid[1:count]))
        # One denominator's grid was judged with the others still wrong, so it gets another turn.
        for _ in range(3 if count > 1 and design.is_delta.sum() > 1 else 0):
            origin = scaled.coefficients(best.point[objective.noise_size :])
            rivals = guesses(origin, objective.blocks(best.point))[:count]
            earlier = best
            best = search.from_denominators(best, (each[design.is_delta] for each in rivals))
            if best.value > earlier.value - _GAIN:
                break
        return self._found(search, search.from_rivals(best, starts), scaling)

    def _found(self, search: Search, best: Minimum, scaling: Scaling) -> Estimated:
        objective, point = search.objective, best.point
        blocks, sigma = objective.blocks(point), search.form.sigma(point)
        _refuse_singular(sigma, self._names)
        terms: tuple[Response, ...] = ()
        if (scaled := objective.design) is not None:
            design, coefficients = scaled.design, objective.coefficients(point)
            terms, means = design.terms(coefficients), -design.noise(coefficients).baseline
            means[design.free_means] += coefficients[design.kind == MEAN]
            blocks = blocks._replace(level=blocks.level + means / scaling.scale)
        held = self._scaled_restrictions(scaling)
        source = Curvature(objective, search.form is not objective, best, blocks, held, scaling)
        found = Estimate(
            self._restrictions, best.converged, search.iterations, source, curvature=source
        )
        return Estimated(self._model(blocks, sigma, scaling), terms, found)

    def _model(self, blocks: Blocks, sigma: Array, scaling: Scaling) -> Model:
        """The model in the data's units. Held values come back exactly as they were given."""
        blocks, centre = blocks.rescaled(scaling.scale), scaling.centre
        pairs = zip(self._restrictions.held[:4], blocks, strict=False)
        factors, level = (
            [np.where(np.isnan(held), found, held) for held, found in pairs],
            blocks.level,
        )
        if self._level_is_mean:
            centre, level = centre + level, np.zeros_like(centre)
        sigma = sigma * np.outer(scaling.scale, scaling.scale)
        return Model(Blocks._make([*factors, level]), centre, sigma, self._differences)


def estimate(
    sample: Sample, restrictions: Restrictions, settings: Settings, start: Estimated | None = None
) -> Estimated:
    """The model that maximises the criterion, searched for from `start` if that is given."""
    method = settings.method
    if method == "least-squares":
        if len(sample.prepared.names) > 1:
            raise InputError(
                "Least squares is for one series: several have no single sum of squares. Use "
                + option("method", "exact")
                + " or "
                + option("method", "conditional")
                + "."
            )
        # The sum of squares often falls again towards a unit root of the moving average. The
        # published estimates are its minimum near the likelihood's maximum, so it starts there.
        exact = settings._replace(method="exact", progress=None)
        start = start or estimate(sample, restrictions, exact)
        settings = settings._replace(starts=1)
    restrictions, notes = within_reach(restrictions, sample.prepared, method)
    refuse_short_sample(restrictions, sample.prepared, method)
    with np.errstate(all="ignore"):
        estimator = _Estimator(sample, restrictions, settings)
        if restrictions.terms or method == "marginal":
            found = estimator.with_columns(start)
        else:
            found = estimator.without_columns(start)
    rows = len(sample.prepared._levels)
    return found._replace(estimate=replace(found.estimate, notes=notes, rows=rows))
