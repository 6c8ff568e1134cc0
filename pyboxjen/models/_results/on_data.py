"""A model on its data: the likelihood, the residuals, and every kind of prediction."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from pyboxjen import _times
from pyboxjen._times import Index
from pyboxjen.errors import InputError
from pyboxjen.models._analysis.correlations import checked_lags
from pyboxjen.models._analysis.diagnostics import Diagnostics, diagnose
from pyboxjen.models._basics.arrays import (
    Array,
    Values,
    as_list,
    read_only,
    shaped,
)
from pyboxjen.models._basics.box_cox import box_cox, inverse_box_cox
from pyboxjen.models._basics.display import Axes, draw
from pyboxjen.models._data import columns
from pyboxjen.models._data.intake import Data, listed
from pyboxjen.models._data.preparation import Prepared, prepare
from pyboxjen.models._data.regressors import without_gaps
from pyboxjen.models._engine.estimation import Estimate
from pyboxjen.models._engine.evaluation import Evaluation
from pyboxjen.models._engine.methods import given_rows, likelihood_of
from pyboxjen.models._engine.model import Model
from pyboxjen.models._engine.terms import Response, observed_names
from pyboxjen.models._engine.terms.effects import effects_of
from pyboxjen.models._results.decomposition import Decomposition, term_inputs
from pyboxjen.models._results.forecast_parts import ForecastParts, Origin, coming_inputs
from pyboxjen.models._results.noise import NoiseParameters
from pyboxjen.models._results.predictions import Interpolated, OneStep
from pyboxjen.models._state.recursions import ArimaState, state_after

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, eq=False, repr=False)
class ModelOnData(NoiseParameters):
    """z(t) = sum of terms + noise, with its data.

    `_given` holds the inputs that are data, as the user gave them.
    """

    method: str
    _model: Model
    _prepared: Prepared
    _estimate: Estimate
    _scalar: bool
    _terms: tuple[Response, ...] = ()
    _given: Array = field(default_factory=lambda: np.zeros((0, 0)))
    # The model as the user wrote it, unless these estimates are no longer just its fit.
    _specification: Any = None

    def __post_init__(self) -> None:
        given = self._given if self._given.size else np.zeros((len(self._prepared._data.values), 0))
        vars(self).update(names=self._prepared.names, _given=read_only(given))

    @property
    def data(self) -> Values:
        """The data as they were given, (rows, k), with NaN at each gap."""
        return shaped(self._prepared._data.values, self._scalar, 1)

    @property
    def index(self) -> Index:
        """The labels of the data's rows: a Timeline, a pandas index, or None."""
        return self._prepared._data.index

    @property
    def prepared(self) -> Prepared:
        """The series that are modelled, after every transformation and difference."""
        return self._prepared

    @property
    def powers(self) -> Array:
        """Each series' Box-Cox λ: 0 for the logarithm, and NaN for no transform."""
        return self._prepared.powers

    @property
    def exog_names(self) -> tuple[str, ...]:
        """The regressors or inputs whose future a forecast is given: those that have no model."""
        return observed_names(term for term in self._terms if not term.model)

    @property
    def exog(self) -> Array:
        """The regressors or inputs as they were given, with a column for each of `exog_names`."""
        columns = list(map(observed_names(self._terms).index, self.exog_names))
        return np.asarray(read_only(self._given[:, columns]))

    @cached_property
    def _parts(self) -> Decomposition:
        method = likelihood_of(self.method)
        if self.method == "yule-walker" and np.isnan(self._prepared._levels).any():
            # The first rows cannot be taken as given if they may be missing.
            method = "exact"
        # Shocks can be recovered from the data only through an invertible moving average.
        model = self._model if method == "conditional" else self._model.invertible()
        return Decomposition(model, self._terms, self._prepared, self._given, method)

    @cached_property
    def _loglik(self) -> float:
        if self.method != "marginal":
            return self._parts.evaluation.loglik()
        columns, simple = self._parts.linear_columns(self._estimate.restrictions)
        return self._parts.evaluation.loglik(columns[simple])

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

    def without(self, names: str | Iterable[str] | None = None) -> Values:
        """The data as they would have been without some regressors, inputs or interventions.

        One that is 0 at any row is taken to be 0 throughout. Any other, such as a price, is taken
        to have stayed at its first value.

        Parameters
        ----------
        names : str or iterable of str, optional
            Those to take away; by default all.

        Returns
        -------
        ndarray
            Shaped like `data`, and in its units.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> fit = bj.TransferFunction({"rise": bj.Step(4)}).fit([5, 6, 4, 5, 9, 8, 10, 9])
        >>> fit.without("rise").round(6)
        array([5., 6., 4., 5., 5., 4., 6., 5.])
        """
        known = dict.fromkeys(term.name for term in self._terms)
        chosen = list(known) if names is None else as_list(names)
        if unknown := [name for name in chosen if not isinstance(name, str) or name not in known]:
            choices = f"Choose from {listed(known)}." if known else "Fit it with some."
            raise InputError(f"The model has no regressor or input {unknown[0]!r}. {choices}")
        parts = self._parts
        given = dict(zip(observed_names(self._terms), self._given.T, strict=True))
        with np.errstate(all="ignore"):
            levels = box_cox(self._prepared._data.values, self.powers)
            for term, x, effect in zip(self._terms, parts.inputs, parts.effects, strict=True):
                if term.name in chosen:
                    rest = 0.0 if term.event else x[np.argmax(given[term.name] == 0)]
                    quiet = replace(term, start=np.zeros_like(term.start))
                    baseline = effects_of([quiet], [np.full(len(x), rest)], parts.skipped)[0]
                    levels[:, term.series] -= effect - baseline
        return shaped(inverse_box_cox(levels, self.powers), self._scalar, 1)

    def residual_frame(self) -> Any:
        """`residuals`, with their labels. This needs pandas.

        Returns
        -------
        DataFrame
            A column for each series.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> airline = bj.datasets.load("airline")
        >>> fit = bj.ARIMA((0, 1, 1), seasonal=(0, 1, 1, 12), transform="log").fit(airline)
        >>> fit.residual_frame().index[0]
        '1950-02'
        """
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

    def to_frame(self) -> Any:
        """The data, the predictions and the residuals, side by side. This needs pandas.

        Returns
        -------
        DataFrame
            For each series, its own column and those that end in `_one_step`, `_one_step_stderr`,
            `_one_step_error`, `_fitted`, `_residual`, `_interpolated` and `_interpolated_stderr`;
            and then the inputs.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> airline = bj.datasets.load("airline")
        >>> fit = bj.ARIMA((0, 1, 1), seasonal=(0, 1, 1, 12), transform="log").fit(airline)
        >>> fit.to_frame()[["passengers", "passengers_one_step"]].tail(2).round()
                 passengers  passengers_one_step
        1960-11       390.0                401.0
        1960-12       432.0                439.0
        """
        parts = {
            "": self._prepared._data.values,
            "_one_step": self.one_step.mean,
            "_one_step_stderr": self.one_step.stderr,
            "_one_step_error": self.one_step.errors,
            "_fitted": self._parts.at_every_row(np.reshape(self.fitted, self._residuals.shape)),
            "_residual": self._parts.at_every_row(self._residuals),
            "_interpolated": self.interpolated.mean,
            "_interpolated_stderr": self.interpolated.stderr,
        }
        values = np.stack([np.reshape(part, (len(self._given), -1)) for part in parts.values()], 2)
        names = (
            *(name + end for name in self.names for end in parts),
            *observed_names(self._terms),
        )
        values = np.hstack([values.reshape(len(values), -1), self._given])
        return _times.frame(values, names, self.index)

    def plot(self, *, ax: Axes = None, **options: Any) -> "Figure":
        """Draw the data, their one-step predictions, and any gaps with their interpolations.

        Parameters
        ----------
        ax : Axes or sequence of Axes, optional
            Where to draw: one Axes, or one for each panel. By default, in a new figure.
        **options
            The other arguments of `pyboxjen.reports.plot_fit`.

        Returns
        -------
        Figure
            This needs matplotlib, which the `plot` extra installs.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> airline = bj.datasets.load("airline")
        >>> fit = bj.ARIMA((0, 1, 1), seasonal=(0, 1, 1, 12), transform="log").fit(airline)
        >>> figure = fit.plot()
        """
        return draw("plot_fit", self, ax=ax, **options)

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

    def _forecast_parts(
        self,
        head: Decomposition,
        steps: int,
        given: Mapping[str, Array],
        forecast_by: Mapping[str, Model],
    ) -> ForecastParts:
        origin = Origin(head.rows, self._terms, head.pasts(), self._input_states(head))
        noise, futures = head.evaluation.project(steps), origin.futures(steps, given, forecast_by)
        return ForecastParts.after(self._prepared, head.model, noise, origin, futures)

    def _extended(self, rows: object, x: object, argument: str) -> Self:
        """The same parameters with new rows of the series and their inputs after the old."""
        if isinstance(rows, Prepared):
            raise InputError("extend prepares the new rows itself. Give them in the data's units.")
        names, old = observed_names(self._terms), self._prepared._data
        plain = [term.name for term in self._terms if not (term.past_size or term.model)]
        new = columns.new_rows(
            rows, x, names, self.names, after=old.index, argument=argument, gaps=plain
        )
        inputs, series = without_gaps(*columns.split(new, len(names)), self._given[-1:])
        # An input that has no transform is refused now, and not when it is first needed.
        term_inputs(self._terms, inputs)
        prepared = replace(self._prepared, _data=old.followed_by(series))
        return replace(self, _prepared=prepared, _given=np.vstack([self._given, inputs.values]))
