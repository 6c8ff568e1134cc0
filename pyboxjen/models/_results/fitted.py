"""A model together with its data: all that is the same with terms and without."""

import warnings
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from pyboxjen import _times
from pyboxjen._times import Index
from pyboxjen._wording import option
from pyboxjen.errors import InputError
from pyboxjen.models._analysis.correlations import checked_lags
from pyboxjen.models._analysis.diagnostics import Diagnostics, diagnose
from pyboxjen.models._basics import text as _text
from pyboxjen.models._basics.arrays import (
    Array,
    Values,
    positive_number,
    read_only,
    shaped,
    to_correlation,
)
from pyboxjen.models._basics.box_cox import box_cox, inverse_box_cox
from pyboxjen.models._data import columns
from pyboxjen.models._data.intake import Data
from pyboxjen.models._data.preparation import Prepared, prepare
from pyboxjen.models._engine.design import Design
from pyboxjen.models._engine.estimation import ConvergenceWarning, Estimate, Estimated, estimate
from pyboxjen.models._engine.evaluation import Evaluation
from pyboxjen.models._engine.methods import given_rows, likelihood_of
from pyboxjen.models._engine.model import Model
from pyboxjen.models._engine.parameters import parameter_names
from pyboxjen.models._engine.problem import Restrictions, Sample, Settings
from pyboxjen.models._engine.terms import Response, instabilities, observed_names, term_values
from pyboxjen.models._engine.uncertainty import Uncertainty
from pyboxjen.models._results import summary as _summary
from pyboxjen.models._results.decomposition import Decomposition, term_inputs
from pyboxjen.models._results.known import NoiseParameters
from pyboxjen.models._results.outlook import Origin, Outlook, coming_inputs
from pyboxjen.models._results.predictions import Interpolated, OneStep
from pyboxjen.models._state.recursions import ArimaState, state_after
from pyboxjen.models._storage.record import Record

_NOT_CONVERGED = (
    "The search did not converge, so these may not be the best estimates. Raise "
    + option("max_iterations")
    + ", lower the orders, or hold some coefficients."
)
_ROUGH_ERRORS = (
    "The likelihood is flat or ends at a boundary here, so the standard errors are rough. The "
    "model may have more parameters than the data can determine."
)
_METHOD_NAMES = {"yule-walker": "Yule-Walker", "least-squares": "least squares"}


@dataclass(frozen=True, eq=False, repr=False)
class Fitted(NoiseParameters):
    """z(t) = sum of terms + noise, with its data. `Fit` and `TransferFit` are its two faces.

    `_given` holds the inputs that are data, as the user gave them.
    """

    method: str
    _model: Model
    _prepared: Prepared
    _estimate: Estimate
    _scalar: bool
    _terms: tuple[Response, ...] = ()
    _given: Array = field(default_factory=lambda: np.zeros((0, 0)))

    def __post_init__(self) -> None:
        given = self._given if self._given.size else np.zeros((len(self._prepared._data.values), 0))
        vars(self).update(names=self._prepared.names, _given=read_only(given))

    @classmethod
    def _of(
        cls, method: str, found: Estimated, prepared: Prepared, scalar: bool, given: Array
    ) -> Self:
        """The fit for these estimates. If they are no maximum, it warns the caller's caller."""
        fit = cls(method, found.model, prepared, found.estimate, scalar, found.terms, given)
        if not fit.converged:
            warnings.warn(ConvergenceWarning(_NOT_CONVERGED), stacklevel=3)
        return fit

    @property
    def converged(self) -> bool:
        """Whether the search ended at a maximum."""
        return self._estimate.converged

    @property
    def iterations(self) -> int:
        """The optimiser's iterations, over all starts."""
        return self._estimate.iterations

    @property
    def data(self) -> Values:
        """The data as they were given, (rows, k), with NaN at each gap."""
        return shaped(self._prepared._data.values, self._scalar, 1)

    @property
    def index(self) -> Index:
        """The labels of the data's rows: a Timeline, a pandas index, or None."""
        return self._prepared._data.index

    @cached_property
    def _parts(self) -> Decomposition:
        method = likelihood_of(self.method)
        # Shocks can be recovered from the data only through an invertible moving average.
        model = self._model if method == "conditional" else self._model.invertible()
        return Decomposition(model, self._terms, self._prepared, self._given, method)

    def _integrated_columns(self) -> Array:
        """The differenced columns that the marginal likelihood integrates out."""
        parts, restrictions = self._parts, self._estimate.restrictions
        free_means = np.isnan(restrictions.held.level)
        free_means &= restrictions.level == "mean" or bool(free_means.all())
        levels, differences = np.zeros_like(parts.noise), self._model.differences
        design = Design(
            restrictions.terms, parts.inputs, levels, differences, free_means, "marginal"
        )
        return np.asarray(design.noise(np.zeros(len(design.kind))).slopes[design.integrated])

    @cached_property
    def _loglik(self) -> float:
        marginal = self.method == "marginal"
        return self._parts.evaluation.loglik(self._integrated_columns() if marginal else None)

    @property
    def loglik(self) -> float:
        """The Gaussian log-likelihood of the observed values, once differenced, with its 2π term.

        After least squares it is the exact likelihood at those estimates.
        """
        return self._loglik

    @property
    def sum_of_squares(self) -> float:
        """u′V⁻¹u, where the noise u has covariance σ²V: Box and Jenkins's S.

        For several series it is the quadratic form of the likelihood, times |Σ|^(1/k).
        """
        model = self._parts.model
        variance = np.exp(np.linalg.slogdet(model.sigma)[1] / model.k)
        return float(self._parts.evaluation.likelihood.squares * variance)

    @property
    def _first_counted(self) -> int:
        """The first row that has a residual."""
        parts = self._parts
        given = given_rows(parts.method, self._model.ar.degree)
        return parts.skipped + self._model.differences.lost + given

    @property
    def nobs(self) -> int:
        """The rows in the likelihood: those with any value, less those that its start uses up."""
        empty = np.isnan(self._prepared._levels[self._parts.skipped :]).all(axis=1)
        return self._parts.rows - self._first_counted - int(empty.sum())

    @property
    def _residuals(self) -> Array:
        shocks, missing = self._parts.evaluation.shocks, self._parts.evaluation.missing
        return np.where(missing[len(missing) - len(shocks) :], np.nan, shocks)

    @property
    def residuals(self) -> Values:
        """The shocks' expectations, for the rows of `residual_index`; NaN at a gap.

        They have seen the whole sample, later rows included. For true errors, see `one_step`.
        """
        return shaped(self._residuals, self._scalar, 1)

    @property
    def residual_index(self) -> Index:
        """The labels of the rows of `residuals` and `fitted`: all but those that the start uses."""
        return _times.rows_of(self.index, self._first_counted)

    @property
    def standardised_residuals(self) -> Values:
        """`residuals` divided by the shocks' standard deviations."""
        return shaped(self._residuals / self._parts.model.scale, self._scalar, 1)

    @property
    def fitted(self) -> Values:
        """The data less their `residuals`, in the data's units.

        They have seen the whole sample, later rows included. For predictions, see `one_step`.
        """
        parts = self._parts
        levels = parts.with_effects(parts.noise[self._first_counted :] - self._residuals)
        return shaped(inverse_box_cox(levels, self._prepared.powers), self._scalar, 1)

    def residual_frame(self) -> Any:
        """`residuals` as a pandas DataFrame."""
        return _times.frame(self._residuals, self.names, self.residual_index)

    def _beside_data(self, noise: Array, variance: Array) -> tuple[Array, Array]:
        parts = self._parts
        return parts.at_every_row(parts.with_effects(noise)), parts.at_every_row(variance)

    @cached_property
    def interpolated(self) -> Interpolated:
        """Each gap's expectation given all that was observed, with its standard error."""
        centre, variance = self._beside_data(*self._parts.evaluation.interpolated())
        data, powers = self._prepared._data.values, self._prepared.powers
        with np.errstate(all="ignore"):
            centre = np.where(np.isnan(data), centre, box_cox(data, powers))
        variance = np.where(np.isnan(data), variance, 0.0)
        return Interpolated(self.names, self.index, centre, variance, powers, self._scalar, data)

    def _rows_after_outliers(self) -> set[int]:
        """The rows that an earlier outlier's replacement has seen, as its later neighbour."""
        data, rows = self._prepared._data.values, set()
        for row, column in self._prepared.outliers:
            # A run of outliers is covered one row at a time, by each of them.
            for later in range(row + 1, len(data)):
                rows.add(later)
                if not np.isnan(data[later, column]):
                    break
        return rows

    @cached_property
    def one_step(self) -> OneStep:
        """Each row's prediction from the earlier rows alone, with its standard error and error."""
        parts, prepared = self._parts, self._prepared
        centre, variance = self._beside_data(*parts.one_step)
        for row in self._rows_after_outliers():
            centre[row] = variance[row] = np.nan
            with suppress(InputError):
                ahead = parts.head(row).evaluation.project(1)
                centre[row] = ahead.centre[0] + parts.explained[row] + prepared._line(row, 1)[0]
                variance[row] = ahead.covariance(parts.model)[0].diagonal()
        data = prepared._data.values
        return OneStep(
            self.names, self.index, centre, variance, prepared.powers, self._scalar, data
        )

    def _line_coefficients(self) -> int:
        """Those of the lines that `detrend` fitted, less any that a mean or difference absorbs."""
        differences = len(self._model.differences.lags)
        free_level = np.isnan(self._estimate.restrictions.held.level)
        counts = np.maximum(2 - differences - free_level, 0)
        return int(counts[self._prepared.trend.any(axis=0)].sum())

    def _criterion(self, weight: float) -> float:
        k, starts = self._model.k, sum(term.start_size for term in self._terms)
        count = int(self._free.sum()) + starts + self._line_coefficients() + k * (k + 1) // 2
        return -2 * self.loglik + weight * count

    @property
    def aic(self) -> float:
        """−2 loglik + 2m, where m counts every coefficient that was fitted, and Σ's."""
        return self._criterion(2.0)

    @property
    def bic(self) -> float:
        """−2 loglik + m ln(nobs)."""
        return self._criterion(float(np.log(self.nobs)))

    @property
    def hq(self) -> float:
        """−2 loglik + 2m ln(ln nobs)."""
        return self._criterion(2 * float(np.log(np.log(max(self.nobs, 2)))))

    @property
    def _free(self) -> Any:
        return self._estimate.restrictions.free

    @cached_property
    def _uncertainty(self) -> Uncertainty:
        return self._estimate.uncertainty()

    def _term_labels(self) -> list[str]:
        return _summary.term_labels(self._terms)

    def _all_values(self, level: str) -> Array:
        noise = self._model.blocks._replace(level=getattr(self._model, level))
        return np.append(noise.flat(), term_values(self._terms))

    @property
    def parameter_names(self) -> tuple[str, ...]:
        """The names of the free parameters, such as "theta1" or "phi1[share,cars]"."""
        names = parameter_names(self._model.blocks, self.names, self._uncertainty.level)
        pairs = zip([*names, *self._term_labels()], self._free, strict=True)
        return tuple(name for name, free in pairs if free)

    @property
    def parameters(self) -> Array:
        """The free parameters' estimates, in the order of `parameter_names`."""
        return np.asarray(read_only(self._all_values(self._uncertainty.level)[self._free]))

    @property
    def parameter_covariance(self) -> Array:
        """The covariance matrix of `parameters`."""
        return self._uncertainty.covariance

    @property
    def parameter_correlation(self) -> Array:
        """The correlation matrix of `parameters`."""
        return to_correlation(self.parameter_covariance, self.parameter_covariance.diagonal())

    def _errors(self) -> Restrictions:
        """The standard errors, laid out like the held values, with the mean's as the level."""
        errors = np.full(len(self._free), np.nan)
        errors[self._free] = np.sqrt(self.parameter_covariance.diagonal())
        found = self._estimate.restrictions.like(errors)
        return replace(found, held=found.held._replace(level=self._uncertainty.mean_stderr))

    def _noise_errors(self) -> list[Values]:
        """The standard errors of φ, Φ, θ, Θ, the mean and the constant, shaped for the user."""
        *factors, mean = self._errors().held
        levels = mean, self._uncertainty.constant_stderr
        return [*map(self._matrices, factors), *(shaped(each, self._scalar, 1) for each in levels)]

    def _notes(self) -> Iterator[str]:
        if not self.converged:
            yield _NOT_CONVERGED
        yield from self._estimate.notes
        yield from instabilities(self._terms)
        yield from _summary.root_notes(self._model)
        for term in self._terms:
            if term.stable and term.decay**self._parts.rows > 0.5:
                yield (
                    f"The denominator of {term.name!r} is nearly unstable: an effect lasts longer "
                    "than the sample, so the gain is in doubt. Check the differencing, or hold "
                    "delta."
                )
        yield from self._prepared._data.notes

    @property
    def notes(self) -> tuple[str, ...]:
        """Warnings about this fit and its data, in sentences."""
        return tuple(dict.fromkeys(self._notes()))

    def drop_insignificant(self, threshold: float = 2.0, *, at_once: bool = False) -> Self:
        """Hold at 0 the coefficient with the least |t| and refit, until none is below `threshold`.

        The mean or constant stays, and so does a coefficient without which the model cannot be
        fitted. An input that loses every ω loses its δ too.

        Parameters
        ----------
        threshold : float, default 2.0
            The least |t| that is kept.
        at_once : bool, default False
            Whether each round drops all that are below the threshold.

        Returns
        -------
        Fit or TransferFit
            A fit of the same kind.
        """
        threshold, fit = positive_number(threshold, "threshold"), self
        while (smaller := fit._without_weakest(threshold, at_once)) is not None:
            fit = smaller
        if fit is not self and not fit.converged:
            warnings.warn(ConvergenceWarning(_NOT_CONVERGED), stacklevel=2)
        return fit

    def _without_weakest(self, threshold: float, at_once: bool) -> Self | None:
        restrictions, noise = self._estimate.restrictions, self._model.blocks.flat().size
        ratios = np.abs(self._all_values("constant") / self._errors().flat())
        ratios[noise - self._model.k : noise] = np.nan
        weak = [int(place) for place in ratios.argsort() if ratios[place] < threshold]
        choices = [[place] for place in weak]
        for places in [weak, *choices] if at_once and len(weak) > 1 else choices:
            held = restrictions.flat()
            held[places] = 0.0
            tighter = restrictions.like(held)
            terms = tuple(
                term if term.omega.any() else replace(term, delta=np.nan_to_num(term.delta))
                for term in tighter.terms
            )
            with suppress(InputError):
                return self._refitted(replace(tighter, terms=terms), starts=2)
        return None

    def _refitted(self, restrictions: Restrictions, starts: int) -> Self:
        """The fit of the same terms under other restrictions, searched for from this one."""
        method = "conditional" if self.method == "yule-walker" else self.method
        start = Estimated(self._model, self._terms, self._estimate)
        sample = Sample(self._prepared, self._parts.inputs)
        model, terms, found = estimate(sample, restrictions, Settings(method, starts), start)
        found = replace(found, notes=tuple(dict.fromkeys(self._estimate.notes + found.notes)))
        return replace(self, method=method, _model=model, _terms=terms, _estimate=found)

    def _checked_shocks(self) -> Array:
        """The residuals; or near gaps, where those are correlated, the scaled one-step errors."""
        parts = self._parts
        if parts.evaluation.gaps is None:
            return self._residuals
        predictions, variances = parts.one_step
        errors = (parts.evaluation.levels - predictions) / np.sqrt(variances) * parts.model.scale
        return np.asarray(errors[self._first_counted - parts.skipped :])

    def _check(self, lags: int | None) -> Diagnostics:
        held = self._estimate.restrictions.held
        estimated = np.isnan(np.concatenate(held[:4])).sum(axis=0).astype(float)
        usual = max(12 + int(estimated.max()), 2 * self._model.differences.period)
        residuals = prepare(Data(self._checked_shocks(), self.names, None))
        residuals._standardised()
        return diagnose(residuals, checked_lags(lags, self.nobs, usual), estimated, self._scalar)

    def _input_states(self, parts: Decomposition) -> tuple[ArimaState | None, ...]:
        return tuple(
            state_after(Evaluation(term.model, x[:, None], parts.method)) if term.model else None
            for term, x in zip(self._terms, parts.inputs, strict=True)
        )

    def _coming_inputs(
        self, head: Decomposition, steps: int, x: object, argument: str
    ) -> dict[str, Array]:
        """The inputs after the origin, transformed: those in `x`, or else the observed ones."""
        found = coming_inputs(x, self._terms, self.names, head.prepared._data.index, argument)
        fitted = {
            term.name: rows for term, rows in zip(self._terms, self._parts.inputs, strict=True)
        }
        # Without dates, the inputs that were fitted could pass for the future.
        repeats = [
            len(series.values) > steps
            and np.array_equal(series.values[: head.rows, 0], fitted[name][: head.rows])
            and columns.is_numbered(series.index)
            for name, series in found.items()
        ]
        if repeats and all(repeats):
            raise InputError(
                f"{argument} begins with the {head.rows} rows that the model has already seen. "
                f"Give only the {steps} rows that follow them."
            )
        forecast = {term.name for term in self._terms if term.model}
        later = {name: fitted[name][head.rows :] for name in fitted if name not in forecast}
        return later | {name: series.values[:, 0] for name, series in found.items()}

    def _outlook(
        self,
        head: Decomposition,
        steps: int,
        given: Mapping[str, Array],
        forecast_by: Mapping[str, Model],
    ) -> Outlook:
        origin = Origin(head.rows, self._terms, head.pasts(), self._input_states(head))
        noise, futures = head.evaluation.project(steps), origin.futures(steps, given, forecast_by)
        return Outlook.after(self._prepared, head.model, noise, origin, futures)

    def _extended(self, rows: object, x: object, argument: str) -> Self:
        """The same parameters with new rows of the series and their inputs after the old."""
        if isinstance(rows, Prepared):
            raise InputError("extend prepares the new rows itself. Give them in the data's units.")
        names, old = observed_names(self._terms), self._prepared._data
        new = columns.new_rows(rows, x, names, self.names, after=old.index, argument=argument)
        inputs, series = columns.split(new, len(names))
        # An input that has no transform is refused now, and not when it is first needed.
        term_inputs(self._terms, inputs)
        prepared = replace(self._prepared, _data=old.followed_by(series))
        return replace(self, _prepared=prepared, _given=np.vstack([self._given, inputs.values]))

    def _record(self) -> Record:
        found = replace(self._estimate, uncertainty=self._uncertainty)
        parts = self._model, self._prepared, found, self._scalar, self._terms, self._given
        return Record(self.method, *parts)

    def _described(
        self, title: str, equations: str, preparation: str, *, with_constant: bool = True
    ) -> str:
        """The summary, under this title."""
        errors = self._errors()
        stderr = [errors.held.flat(), self._uncertainty.constant_stderr, term_values(errors.terms)]
        terms = dict(zip(self._term_labels(), term_values(self._terms).tolist(), strict=True))
        how = f"{_METHOD_NAMES.get(self.method, f'{self.method} likelihood')}, {self.nobs} rows"
        if gaps := int(np.isnan(self._prepared._data.values).sum()):
            how += f", {_text.counted(gaps, 'missing value')}"
        notes = [*self.notes, _ROUGH_ERRORS] if self._uncertainty.approximate else self.notes
        return _text.paragraphs(
            f"{title}: {how}",
            equations,
            preparation,
            _summary.coefficients(
                self._model,
                self.names,
                terms,
                np.concatenate(stderr) if self._free.any() else None,
                with_constant=with_constant,
            ),
            _summary.shocks(self._model, self.names, self._terms),
            f"Log-likelihood {self.loglik:.2f}, AIC {self.aic:.2f}, BIC {self.bic:.2f}",
            _summary.noted(dict.fromkeys(notes)),
        )

    def _named(self, title: str) -> str:
        """The repr, under this title."""
        state = "" if self.converged else ", NOT CONVERGED"
        return f"<{type(self).__name__}: {title}, {self.method}{state}>"
