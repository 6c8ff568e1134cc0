"""Models to be fitted: their orders, held coefficients and preparation."""

from __future__ import annotations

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
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from pyboxjen._habits import guided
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
from pyboxjen.models._basics.differences import (
    Differences,
    checked_differences,
    checked_lags_of_differences,
)
from pyboxjen.models._basics.text import counted
from pyboxjen.models._data.intake import DataLike, as_data, listed, refuse_lagged_relation
from pyboxjen.models._data.preparation import Detrend, Outliers, Prepared, Transform, prepare
from pyboxjen.models._data.regressors import paired, without_gaps
from pyboxjen.models._engine.estimation import Estimate, estimate
from pyboxjen.models._engine.model import Model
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
from pyboxjen.models._engine.search.metric import inverse_factor
from pyboxjen.models._engine.terms import Response, regressors, with_values
from pyboxjen.models._engine.uncertainty import LeastSquares, Scaling
from pyboxjen.models._results.fit import Fit
from pyboxjen.models._specification.power import with_powers_estimated

_LEVELS = ("mean", "constant")
_HELD = (*FACTORS, *_LEVELS, "beta")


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
    """The likelihood over a grid, from `VARMA.grid`.

    Attributes
    ----------
    names : tuple of str
        The parameters that were held, one for each axis.
    axes : tuple of ndarray
        The values along each axis.
    loglik : ndarray
        The log-likelihood at each point; NaN where it cannot be computed.
    variance : ndarray
        The shocks' variance at each point, or |Σ|^(1/k).
    best : Fit
        The fit at the best point.
    """

    names: tuple[str, ...]
    axes: tuple[Array, ...]
    loglik: Array
    variance: Array
    best: Fit


@dataclass(frozen=True, eq=False)
class VARMA(Immutable):
    """A seasonal vector ARIMA model of k series, to be fitted.

        φ(B) Φ(B^s) (1 − B)^d (1 − B^s)^D (z − β′x) = constant + θ(B) Θ(B^s) a

    B is the backshift, x holds any regressors, and the shocks a are normal. The signs are Box and
    Jenkins's: φ(B) = 1 − φ₁B − … and θ(B) = 1 − θ₁B − …, so θ is the negative of R's and
    statsmodels'. Each coefficient is a k × k matrix. `transform`, `detrend` and `outliers` are
    those of `prepare`: one setting for all series, or a mapping by name.

    Parameters
    ----------
    order : (int, int, int)
        (p, d, q): the autoregressive order, the number of differences, the moving-average order.
    seasonal : (int, int, int, int), optional
        (P, D, Q, s): the same for the seasonal factors, and the rows in a season.
    constant : bool, optional
        Whether to fit a mean, or after differences a drift. By default, only with no differences.
    fixed : mapping, optional
        Held values of "phi", "theta", "seasonal_phi", "seasonal_theta", "beta", and "mean" or
        "constant". Each is shaped like its estimate, with NaN for what is free.
    transform : "log", "estimate" or float, optional
        The logarithm, or a Box-Cox power, which "estimate" chooses by the likelihood.
    detrend : bool, default False
        Whether to remove a least-squares line first.
    outliers : rows or dates, optional
        Rows to replace by the line between their neighbours. For a missing value, use NaN.
    difference_lags : sequence of int, default ()
        A further difference at each of these lags, as for a second season.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> fit = bj.VARMA(order=(1, 0, 0)).fit(bj.datasets.load("scc"))
    >>> fit.phi.shape, fit.forecast(4).mean.shape
    ((1, 3, 3), (4, 3))
    """

    order: tuple[int, int, int]
    _: KW_ONLY
    seasonal: tuple[int, int, int, int] | None = None
    constant: bool | None = None
    fixed: Mapping[str, Any] | None = None
    transform: Transform = None
    detrend: Detrend = False
    outliers: Outliers = None
    difference_lags: Sequence[int] = field(default=(), repr=False)

    _scalar: ClassVar[bool] = False
    # True of a fit's recovered `model`, which must not repeat the steps of data prepared for it.
    _includes_preparation: ClassVar[bool] = False

    def __post_init__(self) -> None:
        state = vars(self)
        state["order"] = _orders(self.order, "order", "pdq")
        if self.seasonal is not None:
            state["seasonal"] = _orders(self.seasonal, "seasonal", "PDQs")
        lags = checked_lags_of_differences(self.difference_lags, "difference_lags")
        state["difference_lags"] = tuple(lags)
        self._differences()
        if self.constant is not None and not isinstance(self.constant, bool | np.bool_):
            raise InputError(
                f"constant is {self.constant!r}. Use True or False; to hold it at a value, use "
                'fixed={"constant": value}.'
            )
        if self.fixed is not None:
            if not isinstance(self.fixed, Mapping) or not set(self.fixed) <= set(_HELD):
                raise InputError(f"fixed must map some of {listed(_HELD)} to arrays.")
            if sum(name in self.fixed for name in _LEVELS) + (self.constant is False) > 1:
                raise InputError(
                    'fixed["mean"], fixed["constant"] and constant=False each set the level. '
                    "Give only one."
                )
        for name in ("fixed", "transform", "detrend", "outliers"):
            state[name] = _snapshot(state[name])

    def _differences(self) -> Differences:
        p, seasonal_d, q, period = self.seasonal or (0, 0, 0, 0)
        own = checked_differences(self.order[1], seasonal_d, period, bool(p or q))
        return own.with_lags(self.difference_lags)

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

    def _regressors(self, names: tuple[str, ...], k: int) -> tuple[Response, ...]:
        """A term for each regressor and series, with what `fixed` holds of it."""
        terms, given = regressors(names, k), (self.fixed or {}).get("beta")
        if given is None:
            return terms
        if not names:
            raise InputError("fixed['beta'] holds regressors' coefficients. Give them in exog.")
        if isinstance(given, Mapping):
            if unknown := set(map(str, given)) - set(names):
                raise InputError(
                    f"fixed['beta'] names {listed(sorted(unknown))}. Choose from {listed(names)}."
                )
            by_name = {str(name): values for name, values in given.items()}
            given = [
                series_vector(by_name.get(name, np.nan), f"beta[{name!r}]", k, allow_nan=True)
                for name in names
            ]
        held = real_array(given, "fixed['beta']", allow_nan=True)
        is_flat = held.ndim < 2 and 1 in (k, len(names)) and held.size == len(terms)
        if not is_flat and held.shape != (len(names), k):
            raise InputError(
                f"fixed['beta'] has shape {held.shape}. Give a row for each of {listed(names)} and "
                "a column for each series, with NaN for what is free; or a mapping by regressor."
            )
        return with_values(terms, held.ravel())

    def _problem(self, data: DataLike, exog: DataLike | None) -> tuple[Sample, Restrictions, Array]:
        """The rows to be fitted, the held values, and the regressors."""
        names: tuple[str, ...] = ()
        if exog is None:
            prepared = self._prepare(data)
            given = np.zeros((len(prepared._data.values), 0))
        else:
            series = data._data if isinstance(data, Prepared) else as_data(data)
            inputs, aligned = paired(series, exog)
            is_aligned = np.array_equal(aligned.values, series.values, equal_nan=True)
            inputs, aligned = without_gaps(inputs, aligned)
            names = inputs.names
            if not isinstance(data, Prepared):
                prepared = self._prepare(aligned)
            elif is_aligned:
                prepared = self._prepare(replace(data, _data=aligned))
            else:
                raise InputError("exog has other rows than the prepared data. Give the same times.")
            given = inputs.values
        k = len(prepared.names)
        restrictions = replace(self._restrictions(prepared), terms=self._regressors(names, k))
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
        """Estimate the parameters.

        Parameters
        ----------
        data : array_like, mapping, Table, DataFrame or Prepared
            A row for each time, oldest first, and a column for each series. NaN is a missing value.
        method : str, default "exact"
            The "exact", "tiao-box", "conditional" or "marginal" likelihood, or "least-squares".
        exog : array_like, mapping, Table or DataFrame, optional
            A column for each regressor, undifferenced, at the rows of `data`. A row in which one is
            missing counts as missing.
        starts : int, optional
            The most starting points. By default, others are tried if the first maximum is in doubt.
        max_iterations : int, default 1000
            The most iterations from each start.
        progress : callable, optional
            Called with a `Progress` after each iteration. An exception from it stops the fit.

        Returns
        -------
        Fit
            The estimates with their data. A search that stops short gives a `ConvergenceWarning`.

        Raises
        ------
        InputError
            If the data cannot be modelled. The message gives the place, the cause and the remedy.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> sales = [20, 22, 21, float("nan"), 31, 25, 24, 33, 27, 28]
        >>> offer = [0, 0, 0, 0, 1, 0, 0, 1, 0, 0]
        >>> fit = bj.ARIMA((0, 1, 0)).fit(sales, exog={"offer": offer})
        >>> fit.beta.round(1), fit.interpolated.mean[3].round(1).item()
        (array([7.4]), 22.3)
        """
        if isinstance(method, Sized) and not isinstance(method, str):
            raise InputError("fit's second argument is the method. Give regressors as exog=.")
        settings = Settings(method, starts, max_iterations, progress).checked()
        fit = self._fitted(data, exog, settings)
        fit._warn_if_unfinished(3)
        return fit

    def _fitted(self, data: DataLike, exog: DataLike | None, settings: Settings) -> Fit:
        """`fit`, with no warning."""
        if isinstance(data, Prepared) and self._includes_preparation:
            data = data._data

        def under(transform: Transform, settings: Settings) -> Fit:
            model = self if transform is self.transform else replace(self, transform=transform)
            sample, restrictions, given = model._problem(data, exog)
            noise, terms, found = estimate(sample, restrictions, settings)
            return Fit(
                settings.method, noise, sample.prepared, found, self._scalar, terms, given, own
            )

        # Prepared data have steps of their own, which the fit's `model` must include.
        own = None if isinstance(data, Prepared) else self
        return with_powers_estimated(under, self.transform, settings)

    def grid(
        self,
        data: DataLike,
        values: Mapping[str, ArrayLike],
        method: str = "exact",
        *,
        exog: DataLike | None = None,
    ) -> Surface:
        """Hold parameters at each point of a grid and fit the rest, as in Chien's search.

        Parameters
        ----------
        data : array_like, mapping, Table, DataFrame or Prepared
            A row for each time, oldest first, and a column for each series. NaN is a missing value.
        values : mapping of str to array_like
            The values to try for each parameter, by names such as "theta1".
        method : str, default "exact"
            The "exact", "tiao-box", "conditional" or "marginal" likelihood, or "least-squares".
        exog : array_like, mapping, Table or DataFrame, optional
            A column for each regressor, undifferenced, at the rows of `data`. A row in which one is
            missing counts as missing.

        Returns
        -------
        Surface
            The likelihood at each point, and the best fit.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> dow_jones = bj.datasets.load("dow_jones")
        >>> bj.ARIMA((1, 1, 1)).grid(dow_jones, {"theta1": [0.1, 0.5, 0.9]}).best.theta
        array([0.5])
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
    """A seasonal ARIMA model of one series, to be fitted.

        φ(B) Φ(B^s) (1 − B)^d (1 − B^s)^D (z − β′x) = constant + θ(B) Θ(B^s) a

    B is the backshift, x holds any regressors, and the shocks a are normal. The signs are Box and
    Jenkins's: φ(B) = 1 − φ₁B − … and θ(B) = 1 − θ₁B − …, so θ is the negative of R's and
    statsmodels'. This is `VARMA` with one-dimensional results.

    Parameters
    ----------
    order : (int, int, int)
        (p, d, q): the autoregressive order, the number of differences, the moving-average order.
    seasonal : (int, int, int, int), optional
        (P, D, Q, s): the same for the seasonal factors, and the rows in a season.
    constant : bool, optional
        Whether to fit a mean, or after differences a drift. By default, only with no differences.
    fixed : mapping, optional
        Held values of "phi", "theta", "seasonal_phi", "seasonal_theta", "beta", and "mean" or
        "constant". Each is shaped like its estimate, with NaN for what is free.
    transform : "log", "estimate" or float, optional
        The logarithm, or a Box-Cox power, which "estimate" chooses by the likelihood.
    detrend : bool, default False
        Whether to remove a least-squares line first.
    outliers : rows or dates, optional
        Rows to replace by the line between their neighbours. For a missing value, use NaN.
    difference_lags : sequence of int, default ()
        A further difference at each of these lags, as for a second season.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> airline = bj.datasets.load("airline")
    >>> fit = bj.ARIMA((0, 1, 1), seasonal=(0, 1, 1, 12), transform="log").fit(airline)
    >>> fit.theta.round(3), fit.seasonal_theta.round(3)
    (array([0.402]), array([0.557]))
    """

    _scalar = True


def yule_walker(data: DataLike, order: int) -> Fit:
    """The autoregression that matches the sample autocovariances up to lag `order`.

    It solves Γ(l) = Γ(l − 1) φ₁′ + … + Γ(l − p) φₚ′ for l = 1, …, p.

    Parameters
    ----------
    data : array_like, mapping, Table, DataFrame or Prepared
        A row for each time, oldest first, and a column for each series. NaN is a missing value.
    order : int
        The order, p.

    Returns
    -------
    Fit
        Shaped like `VARMA`'s. Its likelihood is conditional, or with gaps exact.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> bj.yule_walker(bj.datasets.load("sunspots"), 2).phi.ravel().round(2)
    array([ 1.32, -0.63])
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
