"""A model together with its data."""

import warnings
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from pyboxjen._files import PathLike
from pyboxjen.errors import InputError
from pyboxjen.models._analysis.correlations import checked_lags
from pyboxjen.models._analysis.diagnostics import Diagnostics, diagnose
from pyboxjen.models._basics import text as _text
from pyboxjen.models._basics.arrays import (
    Array,
    Immutable,
    Values,
    positive_number,
    read_only,
    shaped,
    to_correlation,
    whole_number,
)
from pyboxjen.models._basics.box_cox import inverse_box_cox
from pyboxjen.models._data import dates as _dates
from pyboxjen.models._data.intake import Data, as_data
from pyboxjen.models._data.preparation import Prepared, prepare
from pyboxjen.models._engine.estimation import ConvergenceWarning, Estimate, estimate
from pyboxjen.models._engine.model import Model
from pyboxjen.models._engine.parameters import Blocks, parameter_names
from pyboxjen.models._engine.uncertainty import Uncertainty
from pyboxjen.models._results import summary as _summary
from pyboxjen.models._results.canonical import Canonical, canonical
from pyboxjen.models._results.forecast import Forecast, forecast_from, project
from pyboxjen.models._results.known import KnownModel, Seed, generator
from pyboxjen.models._storage import model as _storage


@dataclass(frozen=True, eq=False)
class StandardErrors(Immutable):
    """Shaped like the estimates of the same names, with NaN for what was held."""

    phi: Values
    seasonal_phi: Values
    theta: Values
    seasonal_theta: Values
    mean: Values
    constant: Values


@dataclass(frozen=True, eq=False, repr=False)
class Fit(KnownModel):
    """A model and its data, as made by `fit`, `yule_walker`, `Process.apply` or `load_model`.

    `method` is the likelihood that gave the estimates, or "yule-walker".
    """

    method: str
    _model: Model
    _prepared: Prepared
    _estimate: Estimate
    _scalar: bool

    def __post_init__(self) -> None:
        vars(self)["names"] = self._prepared.names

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
        """The data as they were given, (rows, k)."""
        return shaped(self._prepared._data.values, self._scalar, 1)

    @property
    def index(self) -> _dates.Index:
        """The labels of the data's rows: a Timeline, a pandas index, or None."""
        return self._prepared._data.index

    @property
    def prepared(self) -> Prepared:
        """The series that are modelled, after every transformation and difference."""
        return self._prepared

    @property
    def _likelihood_method(self) -> str:
        return "conditional" if self.method == "yule-walker" else self.method

    @cached_property
    def _filter(self) -> Model:
        """The model whose shocks can be recovered from the data."""
        return self._model if self._likelihood_method == "conditional" else self._model.invertible()

    @cached_property
    def _evaluation(self) -> tuple[float, Array]:
        likelihood = self._filter.likelihood(self._prepared.values, self._likelihood_method)
        scale, shocks = self._filter.scale, likelihood.shocks
        return -likelihood.value - len(shocks) * float(np.log(scale).sum()), shocks * scale

    @property
    def loglik(self) -> float:
        """The Gaussian log-likelihood of the `nobs` differenced rows, with its 2π term."""
        return self._evaluation[0]

    @property
    def nobs(self) -> int:
        """The rows in the likelihood. Only "exact" includes the first p + Ps differenced rows."""
        return len(self._prepared) - (0 if self.method == "exact" else self._model.ar.degree)

    @property
    def residuals(self) -> Values:
        """The shocks' expectations given all the data, for the last `nobs` rows."""
        return shaped(self._evaluation[1], self._scalar, 1)

    @property
    def residual_index(self) -> _dates.Index:
        """The labels of the rows of `residuals` and `fitted`."""
        return _dates.rows_of(self.index, len(self._prepared._data.values) - self.nobs)

    @property
    def standardised_residuals(self) -> Values:
        """`residuals` divided by the shocks' standard deviations."""
        return shaped(self._evaluation[1] / self._filter.scale, self._scalar, 1)

    @property
    def fitted(self) -> Values:
        """The last `nobs` rows less their residuals, in the data's units."""
        prepared = self._prepared
        first = len(prepared._levels) - self.nobs
        levels = prepared._levels[first:] + prepared._line(first, self.nobs) - self._evaluation[1]
        return shaped(inverse_box_cox(levels, prepared.powers), self._scalar, 1)

    def residual_frame(self) -> Any:
        """`residuals` as a pandas DataFrame."""
        return _dates.frame(self._evaluation[1], self.names, self.residual_index)

    def _criterion(self, weight: float) -> float:
        k = self._model.k
        return -2 * self.loglik + weight * (int(self._free.sum()) + k * (k + 1) // 2)

    @property
    def aic(self) -> float:
        """−2 loglik + 2m, where m counts the free parameters and Σ's."""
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
        return np.isnan(self._estimate.restrictions.held.flat())

    @cached_property
    def _uncertainty(self) -> Uncertainty:
        return self._estimate.uncertainty()

    @property
    def parameter_names(self) -> tuple[str, ...]:
        """The names of the free parameters, such as "theta1" or "phi1[share,cars]"."""
        names = parameter_names(self._model.blocks, self.names, self._uncertainty.level)
        return tuple(name for name, free in zip(names, self._free, strict=True) if free)

    @property
    def parameters(self) -> Array:
        """The free parameters' estimates, in the order of `parameter_names`."""
        level = getattr(self._model, self._uncertainty.level)
        return np.asarray(read_only(self._model.blocks._replace(level=level).flat()[self._free]))

    @property
    def parameter_covariance(self) -> Array:
        """The covariance matrix of `parameters`."""
        return self._uncertainty.covariance

    @property
    def parameter_correlation(self) -> Array:
        """The correlation matrix of `parameters`."""
        return to_correlation(self.parameter_covariance, self.parameter_covariance.diagonal())

    def _stderr(self) -> Blocks:
        errors = np.full(len(self._free), np.nan)
        errors[self._free] = np.sqrt(self.parameter_covariance.diagonal())
        return self._model.blocks.like(errors)._replace(level=self._uncertainty.mean_stderr)

    @property
    def stderr(self) -> StandardErrors:
        """The standard errors, from the curvature of the likelihood."""
        errors = self._stderr()
        levels = errors.level, self._uncertainty.constant_stderr
        return StandardErrors(
            *map(self._matrices, errors[:4]), *(shaped(level, self._scalar, 1) for level in levels)
        )

    @property
    def notes(self) -> tuple[str, ...]:
        """Warnings about this fit, in sentences."""
        failure = (
            "The search did not converge, so these may not be the best estimates. Raise "
            "max_iterations, lower the orders, or hold some coefficients."
        )
        uneven = (
            "The dates are not evenly spaced. The rows were modelled as if they were; check for "
            "missing rows."
        )
        return (
            *[failure] * (not self.converged),
            *_summary.root_notes(self._model),
            *[uneven] * _dates.is_uneven(self.index),
        )

    def drop_insignificant(self, threshold: float = 2.0, *, at_once: bool = False) -> "Fit":
        """Hold at 0 the coefficient with the least |t| and refit, until none is below `threshold`.

        With `at_once`, each round drops all that are below it. The mean or constant stays, and so
        does a coefficient without which the model cannot be fitted.
        """
        threshold, fit = positive_number(threshold, "threshold"), self
        while (smaller := fit._without_weakest(threshold, at_once)) is not None:
            fit = smaller
        if fit is not self and not fit.converged:
            warnings.warn(fit.notes[0], ConvergenceWarning, stacklevel=2)
        return fit

    def _without_weakest(self, threshold: float, at_once: bool) -> "Fit | None":
        blocks, restrictions = self._model.blocks, self._estimate.restrictions
        ratios = np.abs(blocks.flat() / self._stderr().flat())[: -self._model.k]
        weak = [int(place) for place in ratios.argsort() if ratios[place] < threshold]
        for places in [weak] * (at_once and len(weak) > 1) + [[place] for place in weak]:
            held, method = restrictions.held.flat(), self._likelihood_method
            held[places] = 0.0
            tighter = replace(restrictions, held=restrictions.held.like(held))
            with suppress(InputError):
                model, found = estimate(self._prepared, tighter, method, start=blocks, starts=2)
                return replace(self, method=method, _model=model, _estimate=found)
        return None

    def check(self, lags: int | None = None) -> Diagnostics:
        """The residuals' cross-correlations and portmanteau tests."""
        held = self._estimate.restrictions.held
        estimated = np.isnan(np.concatenate(held[:4])).sum(axis=0).astype(float)
        usual = max(12 + int(estimated.max()), 2 * self._model.differences.period)
        residuals = prepare(Data(self._evaluation[1], self.names, None))
        residuals._standardised()
        return diagnose(residuals, checked_lags(lags, self.nobs, usual), estimated, self._scalar)

    def forecast(self, steps: int, *, origin: int | None = None) -> Forecast:
        """Forecast `steps` rows from the end of the data, or from its first `origin` rows."""
        projection = project(self._filter, self._prepared, self._likelihood_method, steps, origin)
        return forecast_from(self._filter, self._prepared, projection, self._scalar)

    def simulate_ahead(self, steps: int, paths: int, *, seed: Seed = None) -> Values:
        """Possible futures in the data's units, (paths, steps, k)."""
        model, random, paths = self._filter, generator(seed), whole_number(paths, "paths", 1)
        _, centre, doubt = project(model, self._prepared, self._likelihood_method, steps, None)
        shocks = random.standard_normal((paths, *centre.shape))
        errors = model.integrated(shocks @ np.linalg.cholesky(model.correlation).T)
        errors = errors + np.tensordot(random.standard_normal((paths, len(doubt))), doubt, axes=1)
        futures = inverse_box_cox(centre + errors * model.scale, self._prepared.powers)
        return shaped(futures, self._scalar, 1)

    def extend(self, rows: object) -> "Fit":
        """The same parameters with new rows after the old. Dates, if any, must continue."""
        if isinstance(rows, Prepared):
            raise InputError("extend prepares the new rows itself. Give them in the data's units.")
        k = self._model.k
        if np.isscalar(rows):
            rows = [rows]
        elif isinstance(rows, Mapping):
            rows = {name: [x] if np.isscalar(x) else x for name, x in rows.items()}
        elif k > 1 and getattr(rows, "shape", None) == (k,) and hasattr(rows, "to_frame"):
            rows = rows.to_frame().T
        new = as_data(rows)
        if k > 1 and new.values.shape == (k, 1) and np.ndim(np.asarray(rows)) == 1:
            new = as_data(new.values.T)
        prepared = replace(self._prepared, _data=self._prepared._data.followed_by(new))
        return replace(self, _prepared=prepared)

    def canonical(self) -> Canonical:
        """Combinations of the series, from the least predictable to the most."""
        method = self._likelihood_method
        return canonical(self._filter, self.names, self._prepared, method, self._scalar)

    def save(self, path: PathLike, *, inputs: Iterable[PathLike] = ()) -> None:
        """Write the model and its data as JSON, whole or not at all, and never over `inputs`."""
        found = replace(self._estimate, uncertainty=self._uncertainty)
        record = _storage.Record(self.method, self._model, self._prepared, found, self._scalar)
        _storage.save(path, record, inputs)

    def summary(self) -> str:
        """The equation with its signs, the estimates, the likelihood and any notes."""
        notes, estimated = list(self.notes), bool(self._free.any())
        if self._uncertainty.approximate:
            notes.append(
                "The likelihood is flat or ends at a boundary here, so the standard errors are "
                "rough. The model may have more parameters than the data can determine."
            )
        errors = np.append(self._stderr().flat(), self._uncertainty.constant_stderr)
        how = "Yule-Walker" if self.method == "yule-walker" else f"{self.method} likelihood"
        return _text.paragraphs(
            f"{_summary.title(self)} for {', '.join(self.names)}: {how}, {self.nobs} rows",
            _summary.equation(self._model),
            _summary.preparation(self._prepared),
            _summary.coefficients(self._model, self.names, errors if estimated else None),
            _summary.shocks(self._model, self.names),
            f"Log-likelihood {self.loglik:.2f}, AIC {self.aic:.2f}, BIC {self.bic:.2f}",
            "\n".join(f"Note: {note}" for note in notes),
        )

    def __repr__(self) -> str:
        state = "" if self.converged else ", NOT CONVERGED"
        return f"<Fit: {_summary.title(self)} for {', '.join(self.names)}, {self.method}{state}>"
