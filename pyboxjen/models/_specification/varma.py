"""Models to be fitted: their orders, held coefficients and preparation."""

from collections.abc import (
    Callable,
    Iterable,
    Iterator,
    KeysView,
    Mapping,
    Sequence,
    Sized,
    ValuesView,
)
from copy import deepcopy
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from pyboxjen.errors import InputError
from pyboxjen.models._analysis.whittle import whittle
from pyboxjen.models._basics.arrays import (
    Array,
    Immutable,
    matrix_stack,
    real_array,
    series_vector,
    whole_number,
)
from pyboxjen.models._basics.differences import Differences, checked_differences
from pyboxjen.models._basics.habits import guided
from pyboxjen.models._basics.text import counted
from pyboxjen.models._data import columns
from pyboxjen.models._data.intake import DataLike, as_data, listed, refuse_lagged_relation
from pyboxjen.models._data.preparation import Detrend, Outliers, Prepared, Transform, prepare
from pyboxjen.models._engine.estimation import Estimate, estimate
from pyboxjen.models._engine.model import Model
from pyboxjen.models._engine.optimiser import inverse_factor
from pyboxjen.models._engine.parameters import FACTORS, Blocks, parameter_names
from pyboxjen.models._engine.problem import (
    MAX_ITERATIONS,
    Progress,
    Restrictions,
    Sample,
    Settings,
    short_sample,
)
from pyboxjen.models._engine.regression import lagged_gram
from pyboxjen.models._engine.terms import regressors
from pyboxjen.models._engine.uncertainty import LeastSquares, Scaling
from pyboxjen.models._results.fit import Fit

_LEVELS = ("mean", "constant")


def _snapshot(setting: Any) -> Any:
    """A copy that later changes do not reach, and that can be read more than once."""
    if isinstance(setting, Mapping):
        return {key: _snapshot(item) for key, item in setting.items()}
    if isinstance(setting, Iterator | ValuesView | KeysView):
        return list(setting)
    return deepcopy(setting)


def _orders(value: object, name: str, parts: Sequence[str]) -> Any:
    items = list(value) if isinstance(value, Iterable) and not isinstance(value, str) else []
    if len(items) > 2 * len(parts):
        raise InputError(
            f"{name} has {len(items)} items. Give ({', '.join(parts)}); the data go to fit()."
        )
    if len(items) != len(parts):
        raise InputError(f"{name} is {value!r}. Give ({', '.join(parts)}).")
    return tuple(
        whole_number(item, f"{part} in {name}") for item, part in zip(items, parts, strict=True)
    )


@dataclass(frozen=True, eq=False)
class Surface(Immutable):
    """The likelihood over a grid, with one axis for each of `names`, whose values are `axes`.

    `variance` is the shocks' variance, or |Σ|^(1/k). Both tables hold NaN where the likelihood
    cannot be computed. `best` is the fit at the highest point.
    """

    names: tuple[str, ...]
    axes: tuple[Array, ...]
    loglik: Array
    variance: Array
    best: Fit


@dataclass(frozen=True, eq=False)
class VARMA(Immutable):
    """φ(B)Φ(B^s)(1 − B)^d(1 − B^s)^D z = constant + θ(B)Θ(B^s) a, with θ(B) = I − θ₁B − ….

    `order` is (p, d, q) and `seasonal` is (P, D, Q, s). `constant` defaults to true when nothing
    is differenced. `fixed` maps "phi", "theta", "seasonal_phi", "seasonal_theta", and "mean" or
    "constant", to arrays shaped like the estimates, with NaN for each free element. `transform`,
    `detrend` and `outliers` are those of `prepare`.
    """

    order: tuple[int, int, int]
    _: KW_ONLY
    seasonal: tuple[int, int, int, int] | None = None
    constant: bool | None = None
    fixed: Mapping[str, Any] | None = None
    transform: Transform = None
    detrend: Detrend = False
    outliers: Outliers = None

    _scalar: ClassVar[bool] = False

    def __post_init__(self) -> None:
        state = vars(self)
        state["order"] = _orders(self.order, "order", "pdq")
        if self.seasonal is not None:
            state["seasonal"] = _orders(self.seasonal, "seasonal", "PDQs")
        self._differences()
        if self.constant is not None and not isinstance(self.constant, bool | np.bool_):
            raise InputError(
                f"constant is {self.constant!r}. Use True or False; to hold it at a value, use "
                'fixed={"constant": value}.'
            )
        if self.fixed is not None:
            if not isinstance(self.fixed, Mapping) or not set(self.fixed) <= {*FACTORS, *_LEVELS}:
                raise InputError(
                    f"fixed must map some of {listed((*FACTORS, *_LEVELS))} to arrays."
                )
            if sum(name in self.fixed for name in _LEVELS) + (self.constant is False) > 1:
                raise InputError(
                    'fixed["mean"], fixed["constant"] and constant=False each set the level. '
                    "Give only one."
                )
        for name in ("fixed", "transform", "detrend", "outliers"):
            state[name] = _snapshot(state[name])

    def _differences(self) -> Differences:
        p, seasonal_d, q, period = self.seasonal or (0, 0, 0, 0)
        return checked_differences(self.order[1], seasonal_d, period, bool(p or q))

    def _prepare(self, data: DataLike) -> Prepared:
        prepared = prepare(
            data, transform=self.transform, detrend=self.detrend, outliers=self.outliers
        )
        if self._scalar and len(prepared.names) != 1:
            raise InputError(
                f"ARIMA takes one series, and was given {len(prepared.names)} columns. "
                "Choose one, or use VARMA."
            )
        return prepared._differenced(self._differences())

    def _restrictions(self, prepared: Prepared) -> Restrictions:
        k, fixed, seasonal = len(prepared.names), self.fixed or {}, self.seasonal or (0, 0, 0, 0)
        orders = self.order[0], seasonal[0], self.order[2], seasonal[2]
        constant = not prepared._differences.lost if self.constant is None else self.constant
        if max(*orders, k - 1) >= max(len(prepared), 1):
            # Refused before the coefficients' arrays are made, since those could be vast.
            raise short_sample(len(prepared), k, bool(constant))
        factors = []
        for name, lags in zip(FACTORS, orders, strict=True):
            factors.append(np.full((lags, k, k), np.nan))
            if name in fixed:
                held = matrix_stack(fixed[name], f"fixed[{name!r}]", k, allow_nan=True)
                if len(held) != lags:
                    raise InputError(
                        f"fixed[{name!r}] covers {counted(len(held), 'lag')}, and the order is "
                        f"{lags}. Give every lag, with NaN for what is free."
                    )
                factors[-1] = held
        level = "constant" if "constant" in fixed else "mean"
        values = fixed.get(level, np.nan if constant else 0.0)
        vector = series_vector(values, f"fixed[{level!r}]", k, allow_nan=True)
        return Restrictions(Blocks._make([*factors, vector]), level)

    def _problem(self, data: DataLike, exog: DataLike | None) -> tuple[Sample, Restrictions, Array]:
        """The rows to be fitted, the held values, and the regressors."""
        names: tuple[str, ...] = ()
        if exog is None:
            prepared = self._prepare(data)
            given = np.zeros((len(prepared._data.values), 0))
        else:
            series = data._data if isinstance(data, Prepared) else as_data(data)
            names = columns.input_names_in(exog, series.names, argument="exog")
            if len(set(names)) < len(names):
                raise InputError(f"exog has the columns {listed(names)}. Give each its own name.")
            table = columns.with_inputs(series, exog, names, argument="exog")
            inputs, aligned = columns.split(table, len(names))
            if not isinstance(data, Prepared):
                prepared = self._prepare(aligned)
            elif np.array_equal(aligned.values, series.values, equal_nan=True):
                prepared = self._prepare(replace(data, _data=aligned))
            else:
                raise InputError("exog has other rows than the prepared data. Give the same times.")
            given = inputs.values
        k = len(prepared.names)
        restrictions = replace(self._restrictions(prepared), terms=regressors(names, k))
        return Sample(prepared, list(given.T.repeat(k, axis=0))), restrictions, given

    @guided("ARIMA(order).fit(data, exog=regressors)")
    def fit(
        self,
        data: DataLike,
        method: str = "exact",
        *,
        exog: DataLike | None = None,
        starts: int | None = None,
        max_iterations: int = MAX_ITERATIONS,
        progress: Callable[[Progress], object] | None = None,
    ) -> Fit:
        """Maximise the "exact", "tiao-box", "conditional" or "marginal" likelihood.

        "least-squares" minimises Box and Jenkins's sum of squares. NaN in `data` is a missing
        value. `exog` has a column for each regressor, undifferenced, at the same rows.
        `starts` limits the number of starting points, and `max_iterations` the search from each.
        By default more than one is tried only if the first maximum is poorly determined.
        `progress` is called after every iteration; an exception that it raises stops the fit.
        """
        if isinstance(method, Sized) and not isinstance(method, str):
            raise InputError("fit's second argument is the method. Give regressors as exog=.")
        settings = Settings(method, starts, max_iterations, progress).checked()
        sample, restrictions, given = self._problem(data, exog)
        found = estimate(sample, restrictions, settings)
        return Fit._of(method, found, sample.prepared, self._scalar, given)

    def grid(
        self,
        data: DataLike,
        values: Mapping[str, ArrayLike],
        method: str = "exact",
        *,
        exog: DataLike | None = None,
    ) -> Surface:
        """Hold parameters at each point of a grid and fit the rest, as in Chien's search.

        `values` maps names such as "theta1" to the values to try.
        """
        settings = Settings(method, starts=1).checked()
        sample, restrictions, given = self._problem(data, exog)
        prepared = sample.prepared
        names = parameter_names(restrictions.held, prepared.names, restrictions.level)
        if not isinstance(values, Mapping) or not values or not set(values) <= set(names):
            raise InputError(f"values must map some of {listed(names)} to lists of numbers.")
        axes = tuple(real_array(axis, f"values[{name!r}]").ravel() for name, axis in values.items())
        loglik, variance = np.full((2, *map(len, axes)), np.nan)
        highest = -np.inf
        best, refusal = None, InputError("The grid is empty. Give at least one value on each axis.")
        for place in np.ndindex(loglik.shape):
            held = restrictions.held.flat()
            held[[names.index(name) for name in values]] = [
                a[i] for a, i in zip(axes, place, strict=True)
            ]
            point = replace(restrictions, held=restrictions.held.like(held))
            try:
                model, terms, found = estimate(sample, point, settings)
            except InputError as error:
                refusal = error
                continue
            fit = Fit(method, model, prepared, found, self._scalar, terms, given)
            loglik[place] = fit.loglik
            variance[place] = np.exp(np.linalg.slogdet(model.sigma)[1] / model.k)
            # Least squares is best where the variance is least, whatever the determinant.
            height = -variance[place] if method == "least-squares" else fit.loglik
            if best is None or height > highest:
                best, highest = fit, height
        if best is None:
            raise refusal
        return Surface(tuple(values), axes, loglik, variance, best)


# The constructor that the dataclass wrote is the one that other libraries' habits reach first.
VARMA.__init__ = guided(  # type: ignore[method-assign]
    "ARIMA(order=(p, d, q), seasonal=(P, D, Q, s)).fit(data), or the same with VARMA"
)(VARMA.__init__)


class ARIMA(VARMA):
    """`VARMA` for one series, with one-dimensional results."""

    _scalar = True


def yule_walker(data: DataLike, order: int) -> Fit:
    """The autoregression that matches the sample autocovariances up to lag `order`.

    Its residuals and likelihood are conditional on the first `order` rows.
    """
    prepared = prepare(data)
    recursion = whittle(prepared, order)
    refuse_lagged_relation(() if recursion.complete else prepared.names, recursion.order + 1)
    standard, mean, spread = prepared._standardised()
    none = np.zeros((0, len(mean), len(mean)))
    blocks = Blocks(recursion.forward[-1] if order else none, none, none, none, np.zeros_like(mean))
    model = Model(blocks, mean, recursion.sigma[-1], prepared._differences)
    held = blocks.like(np.full(blocks.flat().size, np.nan))
    # Yule-Walker is least squares on the series padded with zeros, whose X′X is block Toeplitz.
    padded = np.pad(np.nan_to_num(standard), ((order, order), (0, 0)))
    gram = lagged_gram(padded, order)[: -len(mean), : -len(mean)]
    gram[0], gram[:, 0] = 0.0, 0.0
    gram[0, 0] = len(standard)
    uncertainty = LeastSquares(
        blocks.rescaled(1 / spread),
        held,
        Scaling(mean, spread, False, "mean"),
        inverse_factor(gram).T,
        model.sigma / np.outer(spread, spread),
    )
    found = Estimate(Restrictions(held, "mean"), True, 0, uncertainty)
    return Fit("yule-walker", model, prepared, found, False)
