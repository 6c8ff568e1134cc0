"""An ARIMA or VARMA model together with its data."""

from collections.abc import Iterable
from dataclasses import dataclass

from pyboxjen._files import PathLike
from pyboxjen.errors import InputError
from pyboxjen.models._analysis.diagnostics import Diagnostics
from pyboxjen.models._basics.arrays import Array, Immutable, Values, shaped, whole_number
from pyboxjen.models._basics.habits import guided
from pyboxjen.models._data.intake import DataLike, listed
from pyboxjen.models._data.preparation import Prepared
from pyboxjen.models._engine.terms import observed_names, term_values
from pyboxjen.models._results import summary as _summary
from pyboxjen.models._results.canonical import Canonical, canonical
from pyboxjen.models._results.decomposition import OriginLike
from pyboxjen.models._results.fitted import Fitted
from pyboxjen.models._results.forecast import Forecast
from pyboxjen.models._results.known import KnownModel, Seed, generator
from pyboxjen.models._results.outlook import Outlook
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
    beta: Values = None


class Fit(Fitted, KnownModel):
    """A model and its data, as made by `fit`, `yule_walker`, `Process.apply` or `load_model`.

    `method` is the criterion that gave the estimates, or "yule-walker".
    """

    @property
    def prepared(self) -> Prepared:
        """The series that are modelled, after every transformation and difference."""
        return self._prepared

    @property
    def exog_names(self) -> tuple[str, ...]:
        """The regressors' names."""
        return observed_names(self._terms)

    @property
    def exog(self) -> Array:
        """The regressors as they were given, (rows, regressors)."""
        return self._given

    def _by_regressor(self, values: Array) -> Values:
        return shaped(values.reshape(-1, self._model.k), self._scalar, 1)

    @property
    def beta(self) -> Values:
        """The regressors' coefficients, (regressors, k), on the transformed scale."""
        return self._by_regressor(term_values(self._terms))

    def _term_labels(self) -> list[str]:
        if self._model.k == 1:
            return [f"beta[{term.name}]" for term in self._terms]
        return [f"beta[{term.name},{self.names[term.series]}]" for term in self._terms]

    @property
    def stderr(self) -> StandardErrors:
        """The standard errors, from the curvature of the likelihood."""
        beta = self._by_regressor(term_values(self._errors().terms))
        return StandardErrors(*[*self._noise_errors(), beta])

    def check(self, lags: int | None = None) -> Diagnostics:
        """The residuals' cross-correlations and portmanteau tests.

        If the data have gaps, the standardised one-step errors are tested in their place.
        """
        return self._check(lags)

    def _ahead(self, steps: int, exog: DataLike | None, origin: OriginLike) -> Outlook:
        steps, head = whole_number(steps, "steps", 1), self._parts.head(origin)
        if exog is not None and not self._terms:
            raise InputError("This model has no regressors. Leave exog out, or fit with it.")
        given = self._coming_inputs(head, steps, exog, "exog")
        if short := [name for name, values in given.items() if len(values) < steps]:
            raise InputError(
                f"Forecasting {steps} steps needs {steps} future values of {listed(short)}, and "
                f"there are {len(given[short[0]])}. Give them in exog, or forecast fewer steps."
            )
        return self._outlook(head, steps, given, {})

    @guided("fit.forecast(steps, exog=future_rows)")
    def forecast(
        self, steps: int, *, origin: OriginLike = None, exog: DataLike | None = None
    ) -> Forecast:
        """Forecast `steps` rows from the end of the data, or from its first `origin` rows."""
        return self._ahead(steps, exog, origin).forecast(self._scalar)

    @guided("fit.simulate_ahead(steps, paths, seed=1)")
    def simulate_ahead(
        self,
        steps: int,
        paths: int,
        *,
        seed: Seed = None,
        origin: OriginLike = None,
        exog: DataLike | None = None,
    ) -> Values:
        """Possible futures in the data's units, (paths, steps, k)."""
        random, paths = generator(seed), whole_number(paths, "paths", 1)
        return shaped(self._ahead(steps, exog, origin).paths(paths, random), self._scalar, 1)

    @guided("fit.extend(rows, exog=their_regressors)")
    def extend(self, rows: DataLike, *, exog: DataLike | None = None) -> "Fit":
        """The same parameters with new rows after the old. Dates, if any, must continue."""
        return self._extended(rows, exog, "exog")

    def canonical(self) -> Canonical:
        """Combinations of the series, from the least predictable to the most."""
        return canonical(self._parts.model, self.names, self._parts, self._scalar)

    def save(self, path: PathLike, *, inputs: Iterable[PathLike] = ()) -> None:
        """Write the model and its data as JSON, whole or not at all, and never over `inputs`."""
        _storage.save(path, self._record(), inputs)

    def _title(self) -> str:
        title = f"{_summary.title(self)} for {', '.join(self.names)}"
        return f"{title}, with regressors {', '.join(self.exog_names)}" if self._terms else title

    def summary(self) -> str:
        """The equation with its signs, the estimates, the likelihood and any notes."""
        equations = _summary.equations(self._model, self._terms, "z(t)" if self._terms else "")
        return self._described(self._title(), equations, _summary.preparation(self._prepared))

    def __repr__(self) -> str:
        return self._named(self._title())
