"""A transfer-function model together with its data."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from pyboxjen._files import PathLike
from pyboxjen.errors import InputError
from pyboxjen.models._analysis.correlations import checked_lags
from pyboxjen.models._analysis.diagnostics import diagnose
from pyboxjen.models._basics.arrays import Array, Immutable, read_only, to_correlation
from pyboxjen.models._basics.filters import joined, last, restored
from pyboxjen.models._data import columns as _columns
from pyboxjen.models._data import dates as _dates
from pyboxjen.models._data.intake import Data
from pyboxjen.models._data.preparation import prepare
from pyboxjen.models._engine.effects import Effect, skipped_rows
from pyboxjen.models._engine.parameters import FACTORS
from pyboxjen.models._engine.terms import KnownTransfer, Response, System
from pyboxjen.models._engine.transfer_estimation import Estimate
from pyboxjen.models._results import transfer_summary as _summary
from pyboxjen.models._results.known import KnownModel
from pyboxjen.models._results.state import TransferState, recent, series_of
from pyboxjen.models._results.transfer_forecast import TransferForecast
from pyboxjen.models._selection import prewhitening as _correlations
from pyboxjen.models._selection.prewhitening import Prewhitened, TransferDiagnostics
from pyboxjen.models._state.recursions import state_after


@dataclass(frozen=True, eq=False, repr=False)
class TransferStandardErrors(Immutable):
    """Shaped like the estimates of the same names, with NaN for what was held."""

    phi: Array
    seasonal_phi: Array
    theta: Array
    seasonal_theta: Array
    mean: float
    constant: float
    _names: tuple[str, ...]
    _omega: tuple[Array, ...]
    _delta: tuple[Array, ...]
    _gain: tuple[float, ...]

    @property
    def omega(self) -> dict[str, Array]:
        """By input."""
        return dict(zip(self._names, self._omega, strict=True))

    @property
    def delta(self) -> dict[str, Array]:
        """By input."""
        return dict(zip(self._names, self._delta, strict=True))

    @property
    def gain(self) -> dict[str, float]:
        """By input, to first order."""
        return dict(zip(self._names, self._gain, strict=True))

    def __repr__(self) -> str:
        names = *FACTORS, "mean", "constant", "omega", "delta", "gain"
        return f"TransferStandardErrors({', '.join(f'{n}={getattr(self, n)!r}' for n in names)})"


@dataclass(frozen=True, eq=False, repr=False)
class TransferFit(KnownTransfer):
    """A model and its data, as made by `TransferFunction.fit` or `load_model`."""

    method: str
    _system: System
    _data: Data
    _estimate: Estimate

    @property
    def converged(self) -> bool:
        """Whether the search ended at a maximum."""
        return self._estimate.converged

    @property
    def iterations(self) -> int:
        """The joint search's iterations, over all starts."""
        return self._estimate.iterations

    @property
    def data(self) -> Array:
        """The output as it was given."""
        return self._data.values[:, -1]

    @property
    def input_data(self) -> dict[str, Array]:
        """The input series as they were given."""
        return dict(zip(self.input_names, self._data.values.T, strict=False))

    @property
    def index(self) -> _dates.Index:
        """The labels of the data's rows: a Timeline, a pandas index, or None."""
        return self._data.index

    @cached_property
    def _series(self) -> tuple[list[Array], Array]:
        return series_of(self._system, self._data, 0)

    @cached_property
    def _effects(self) -> Array:
        responses, (inputs, output) = self._system.responses, self._series
        parts = zip(responses, inputs, self._estimate.starts, strict=True)
        with np.errstate(all="ignore"):
            effects = [Effect(*part, self._skipped).values for part in parts]
        return np.reshape(effects, (-1, len(output)))

    @property
    def _skipped(self) -> int:
        return skipped_rows(self._system.responses, self.method)

    @property
    def components(self) -> dict[str, Array]:
        """Each input's effect z at every row, on the output's transformed scale.

        In the rows before the likelihood's, it supposes that the input stood at its first value.
        """
        return self._by_input(self._effects)

    @property
    def noise(self) -> Array:
        """The transformed output less the `components`."""
        return np.asarray(read_only(self._series[1] - self._effects.sum(axis=0)))

    @cached_property
    def _evaluation(self) -> tuple[float, Array]:
        model = self._system.noise.model
        differenced = model.differences.of(self.noise[self._skipped :, None])
        likelihood, scale = model.likelihood(differenced, self.method), float(model.scale[0])
        shocks = likelihood.shocks[:, 0] * scale
        return -likelihood.value - len(shocks) * float(np.log(scale)), shocks

    @property
    def loglik(self) -> float:
        """The Gaussian log-likelihood of `nobs` rows of differenced noise, given the inputs."""
        return self._evaluation[0]

    @property
    def nobs(self) -> int:
        """The rows in the likelihood: the last ones, after those that its start uses up."""
        return len(self._evaluation[1])

    @property
    def residuals(self) -> Array:
        """The shocks' expectations given all the data, for the last `nobs` rows."""
        return np.asarray(read_only(self._evaluation[1]))

    @property
    def residual_index(self) -> _dates.Index:
        """The labels of the rows of `residuals` and `fitted`."""
        return _dates.rows_of(self.index, len(self.data) - self.nobs)

    @property
    def standardised_residuals(self) -> Array:
        """`residuals` divided by the shocks' standard deviation."""
        return np.asarray(read_only(self.residuals / np.sqrt(self.sigma)))

    @property
    def fitted(self) -> Array:
        """The last `nobs` rows of the output less their residuals, in the data's units."""
        levels = last(self._series[1], self.nobs) - self.residuals
        return np.asarray(read_only(restored(levels, self._system.power)))

    def residual_frame(self) -> Any:
        """`residuals` as a pandas DataFrame."""
        return _dates.frame(self.residuals[:, None], self.names, self.residual_index)

    @property
    def _count(self) -> int:
        return len(self.parameters) + sum(map(len, self._estimate.starts)) + 1

    @property
    def aic(self) -> float:
        """−2 loglik + 2m, where m counts the free parameters, the start's terms and σ²."""
        return -2 * self.loglik + 2 * self._count

    @property
    def bic(self) -> float:
        """−2 loglik + m ln(nobs)."""
        return -2 * self.loglik + self._count * float(np.log(self.nobs))

    @property
    def hq(self) -> float:
        """−2 loglik + 2m ln(ln nobs)."""
        return -2 * self.loglik + 2 * self._count * float(np.log(np.log(max(self.nobs, 2))))

    @property
    def parameter_names(self) -> tuple[str, ...]:
        """The names of the free parameters, such as "theta1" or "omega0[lead]"."""
        names = _summary.all_names(self._system)
        return tuple(name for name, free in zip(names, self._estimate.free, strict=True) if free)

    @property
    def parameters(self) -> Array:
        """The free parameters' estimates, in the order of `parameter_names`."""
        return np.asarray(read_only(_summary.all_values(self._system)[self._estimate.free]))

    @property
    def parameter_covariance(self) -> Array:
        """The covariance matrix of `parameters`."""
        return self._estimate.covariance

    @property
    def parameter_correlation(self) -> Array:
        """The correlation matrix of `parameters`."""
        return to_correlation(self.parameter_covariance, self.parameter_covariance.diagonal())

    def _blocks(self, values: Any) -> list[Any]:
        """Something laid out like `all_values`: φ, Φ, θ, Θ, the mean, and each ω and δ."""
        sizes = [*map(len, self._system.noise.coefficients), 1]
        sizes += [len(part) for r in self._system.responses for part in (r.omega, r.delta)]
        return np.split(values, np.cumsum(sizes[:-1]))

    def _errors(self) -> Array:
        errors = np.full(len(self._estimate.free), np.nan)
        errors[self._estimate.free] = np.sqrt(self.parameter_covariance.diagonal())
        return errors

    def _derived_error(self, slopes: Mapping[int, Any]) -> float:
        """The standard error of a function with these derivatives by the numbered blocks."""
        gradient = np.zeros(len(self._estimate.free))
        for block, slope in slopes.items():
            self._blocks(gradient)[block][:] = slope
        gradient = gradient[self._estimate.free]
        variance = float(gradient @ self.parameter_covariance @ gradient)
        return variance**0.5 if variance > 0 else np.nan

    @property
    def stderr(self) -> TransferStandardErrors:
        """The standard errors, from the curvature of the likelihood."""
        phi, seasonal_phi, theta, seasonal_theta, mean, *inputs = self._blocks(self._errors())
        regular, seasonal = 1 - self.phi.sum(), 1 - self.seasonal_phi.sum()
        slopes = {0: -seasonal * self.mean, 1: -regular * self.mean, 4: regular * seasonal}
        constant = np.nan if np.isnan(mean[0]) else self._derived_error(slopes)
        gains = dict.fromkeys(self.gain, np.nan)
        for position, response in enumerate(self._system.responses):
            if response.stable:
                block, at_one = 5 + 2 * position, 1 - response.delta.sum()
                slopes = {block: response.signs / at_one, block + 1: response.gain / at_one}
                gains[response.name] = self._derived_error(slopes)
        by_input = tuple(gains), tuple(inputs[::2]), tuple(inputs[1::2]), tuple(gains.values())
        return TransferStandardErrors(
            phi, seasonal_phi, theta, seasonal_theta, float(mean[0]), constant, *by_input
        )

    @property
    def notes(self) -> tuple[str, ...]:
        """Warnings about this fit, in sentences."""
        notes = list(super().notes)
        if not self.converged:
            notes.insert(
                0,
                "The search did not converge, so better estimates may exist. Raise max_iterations, "
                "check the delays, lower the orders, or hold some coefficients.",
            )
        notes += [
            f"The denominator of {response.name!r} is nearly unstable: an effect lasts longer than "
            "the sample, so the gain is in doubt. Check the differencing, or hold delta."
            for response in self._system.responses
            if response.stable and response.decay ** len(self.data) > 0.5
        ]
        if self._estimate.approximate:
            notes.append(
                "The standard errors are rough: the likelihood is flat here, or ends at a "
                "boundary. An input may have no effect, or more coefficients than it needs."
            )
        return tuple(notes)

    def _with_input(self, response: Response, x: Array, lags: int) -> Prewhitened | None:
        model: KnownModel
        try:
            if response.model:
                model = response.model.process(response.name)
            else:
                series = prepare(Data(x[:, None], (response.name,), None))
                differences = self._system.noise.differences
                model = _correlations.autoregression(series._differenced(differences))
            shocks = _correlations.whiten(model._model, model._model.differences.of(x))
            lags = min(lags, len(shocks) - 1)
            names = response.name, "residuals"
            return _correlations.correlate(shocks, self.residuals, names, lags, model)
        except InputError:
            # An input that its own past determines, such as a trend, has no shocks to test.
            return None

    def check(self, lags: int | None = None) -> TransferDiagnostics:
        """The residuals' autocorrelations, and their correlations with each prewhitened input.

        An input without a model of its own is differenced like the noise, and prewhitened by the
        autoregression with the best AIC. Steps, pulses and exact trends are left out.
        """
        free = [int(block.sum()) for block in self._blocks(self._estimate.free)]
        usual = max(12 + sum(free[:4]), 2 * self._system.noise.differences.period)
        lags, tests = checked_lags(lags, self.nobs, usual), []
        for response, x, omegas, deltas in zip(
            self._system.responses, self._series[0], free[5::2], free[6::2], strict=True
        ):
            if not response.event and (sample := self._with_input(response, x, lags)):
                tests.append((sample, _correlations.cross_test(sample, omegas + deltas)))
        residuals = prepare(Data(self.residuals[:, None], self.names, None))
        noise = diagnose(residuals, lags, np.array([[float(sum(free[:4]))]]), True)
        return TransferDiagnostics(**vars(noise), _inputs=tuple(tests))

    @cached_property
    def _state(self) -> TransferState:
        system, inputs = self._system, self._series[0]
        parts = list(zip(system.responses, inputs, self._effects, strict=True))
        return TransferState(
            len(self.data),
            system,
            tuple(joined(last(x, r.memory), last(z, len(r.delta))) for r, x, z in parts),
            state_after(system.noise, self.noise[self._skipped :], self.method),
            tuple(state_after(r.model, x, self.method) if r.model else None for r, x, _ in parts),
            recent(self.index),
        )

    @property
    def state(self) -> TransferState:
        """All that forecasting from the last row needs, without the data."""
        return self._state

    def forecast(
        self, steps: int, x: object = None, *, forecast_by: Mapping[str, KnownModel] | None = None
    ) -> TransferForecast:
        """Forecast `steps` rows from the end of the data: see `TransferState.forecast`."""
        forecast = self.state.forecast(steps, x, forecast_by=forecast_by)
        self._refuse_the_past(x, steps)
        return forecast

    def _refuse_the_past(self, x: object, steps: int) -> None:
        """Without dates, the inputs that were fitted could pass for the future."""
        found, rows = _columns.future_inputs(x, self.input_names, self.names[0]), len(self.data)
        repeats = (
            _columns.is_numbered(series.index)
            and len(series.values) > steps
            and np.array_equal(series.values[:rows, 0], self.input_data[name])
            for name, series in found.items()
        )
        if found and all(repeats):
            raise InputError(
                f"x begins with the {rows} rows that the model has already seen. Give only the "
                f"{steps} rows that follow them."
            )

    def extend(self, y: object, x: object = None) -> "TransferFit":
        """The same parameters with new rows after the old, given as for `TransferState.update`."""
        rows = _columns.new_rows(y, x, self.input_names, self._system.output)
        series_of(self._system, rows, len(self.data))
        return replace(self, _data=self._data.followed_by(rows))

    def save(self, path: PathLike, *, inputs: Iterable[PathLike] = ()) -> None:
        """Write the model and its data as JSON, whole or not at all, and never over `inputs`."""
        from pyboxjen.models._storage.transfer import save_fit

        save_fit(path, self, inputs)

    def summary(self) -> str:
        """The equations with their signs, the estimates, the likelihood and any notes."""
        how = f"{self.method} likelihood, {self.nobs} rows"
        fit = f"Log-likelihood {self.loglik:.2f}, AIC {self.aic:.2f}, BIC {self.bic:.2f}"
        return _summary.describe(self, how, self._errors(), fit, self.notes)

    def __repr__(self) -> str:
        state = "" if self.converged else ", NOT CONVERGED"
        return f"<TransferFit: {_summary.title(self)}, {self.method}{state}>"
