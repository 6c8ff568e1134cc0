"""What follows from a model's parameters alone, whether they were given or estimated."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pyboxjen._wording import Wording
from pyboxjen.errors import InputError
from pyboxjen.models._analysis.eigen import Decoupling, decouple
from pyboxjen.models._analysis.whittle import whittle_recursion
from pyboxjen.models._basics.arrays import (
    Array,
    Immutable,
    Values,
    as_list,
    covariance_root,
    shaped,
    to_correlation,
    whole_number,
)
from pyboxjen.models._basics.display import Displayed
from pyboxjen.models._basics.operators import Operator
from pyboxjen.models._basics.roots import inverse_roots
from pyboxjen.models._data.intake import column_of, listed
from pyboxjen.models._engine.model import Model

Seed = int | np.random.Generator | None


def generator(seed: Seed) -> np.random.Generator:
    """NumPy's generator for a seed."""
    if seed is None or isinstance(seed, np.random.Generator):
        return np.random.default_rng(seed)
    return np.random.default_rng(whole_number(seed, "seed"))


@dataclass(frozen=True, eq=False)
class Roots(Immutable):
    """The zeros of each factor's determinant, nearest the origin first, from a model's `roots`.

    Attributes
    ----------
    phi, theta : ndarray of complex
        Those of φ(B) and θ(B): outside the unit circle for a stationary, invertible model.
    seasonal_phi, seasonal_theta : ndarray of complex
        Those of the seasonal factors, as polynomials in B^s.
    """

    phi: NDArray[np.complex128]
    seasonal_phi: NDArray[np.complex128]
    theta: NDArray[np.complex128]
    seasonal_theta: NDArray[np.complex128]


class NoiseParameters(Immutable, Displayed):
    """The parameters of a seasonal vector ARIMA model, which is the noise if there are terms."""

    names: tuple[str, ...]
    _model: Model
    _scalar: bool

    def _matrices(self, values: Array) -> Values:
        return shaped(values, self._scalar, 2)

    @property
    def phi(self) -> Values:
        """(p, k, k): `phi[l - 1, i, j]` is the effect of series j at lag l on series i."""
        return self._matrices(self._model.blocks.phi)

    @property
    def theta(self) -> Values:
        """(q, k, k)."""
        return self._matrices(self._model.blocks.theta)

    @property
    def seasonal_phi(self) -> Values:
        """(P, k, k)."""
        return self._matrices(self._model.blocks.seasonal_phi)

    @property
    def seasonal_theta(self) -> Values:
        """(Q, k, k)."""
        return self._matrices(self._model.blocks.seasonal_theta)

    @property
    def sigma(self) -> Values:
        """The shocks' covariance matrix; for one series, their variance."""
        return self._matrices(self._model.sigma)

    @property
    def mean(self) -> Values:
        """The mean of the differenced series; NaN where a unit root leaves it undefined."""
        return shaped(self._model.mean, self._scalar, 1)

    @property
    def constant(self) -> Values:
        """φ(1)Φ(1) times the mean: Tiao and Box's θ₀."""
        return shaped(self._model.constant, self._scalar, 1)

    @property
    def order(self) -> tuple[int, int, int]:
        """(p, d, q)."""
        blocks = self._model.blocks
        return len(blocks.phi), self._model.differences.d, len(blocks.theta)

    @property
    def seasonal(self) -> tuple[int, int, int, int] | None:
        """(P, D, Q, s), or None."""
        blocks, differences = self._model.blocks, self._model.differences
        orders = len(blocks.seasonal_phi), differences.seasonal_d, len(blocks.seasonal_theta)
        return (*orders, differences.period) if any(orders) else None


class KnownModel(NoiseParameters):
    """φ(B)Φ(B^s) w = constant + θ(B)Θ(B^s) a, for w = (1 − B)^d (1 − B^s)^D z and a ~ N(0, Σ).

    Every polynomial has Box and Jenkins's signs: θ(B) = I − θ₁B − ….
    """

    @property
    def roots(self) -> Roots:
        """The roots, which lie outside the unit circle for a stationary and invertible model."""

        def zeros(factor: Array) -> NDArray[np.complex128]:
            values = inverse_roots(factor)
            values = 1 / values[np.abs(values) > 1e-12]
            return values[np.lexsort((values.imag, np.abs(values).round(12)))]

        return Roots(*map(zeros, self._model.scaled[:4]))

    @property
    def is_stationary(self) -> bool:
        """Whether every autoregressive root is outside the unit circle."""
        return self._model.stationary

    @property
    def is_invertible(self) -> bool:
        """Whether every moving-average root is outside the unit circle."""
        return self._model.ma_radius < 1 - 1e-12

    def psi_weights(self, lags: int) -> Values:
        """The weights ψ₀ = I, ψ₁, … in z = ψ(B) a, with the differences included.

        Parameters
        ----------
        lags : int
            The last lag.

        Returns
        -------
        ndarray
            (lags + 1, k, k), or (lags + 1,) for one series.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> process = bj.Process(phi=0.5)
        >>> process.psi_weights(3)
        array([1.   , 0.5  , 0.25 , 0.125])
        """
        return self._matrices(self._model.psi(whole_number(lags, "lags")) * self._model.ratios)

    def pi_weights(self, lags: int) -> Values:
        """The weights π₀ = −I, π₁, … in zₜ = π₁zₜ₋₁ + π₂zₜ₋₂ + … + aₜ, differences included.

        Parameters
        ----------
        lags : int
            The last lag.

        Returns
        -------
        ndarray
            (lags + 1, k, k), or (lags + 1,) for one series.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> bj.Process(theta=0.5, d=1).pi_weights(3)
        array([-1.   ,  0.5  ,  0.25 ,  0.125])
        """
        return self._matrices(self._model.pi(whole_number(lags, "lags")) * self._model.ratios)

    def autocovariances(self, lags: int) -> Values:
        """Γ(0), Γ(1), … of the differenced series w: `[l, i, j]` pairs wᵢ(t − l) with wⱼ(t).

        Parameters
        ----------
        lags : int
            The last lag.

        Returns
        -------
        ndarray
            (lags + 1, k, k), or (lags + 1,) for one series.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> process = bj.Process(phi=0.5)
        >>> process.autocovariances(2).round(3)
        array([1.333, 0.667, 0.333])
        """
        scaled = self._model.autocovariances(whole_number(lags, "lags"))
        return self._matrices(scaled * np.outer(self._model.scale, self._model.scale))

    def correlations(self, lags: int) -> Values:
        """`autocovariances`, as correlations.

        Parameters
        ----------
        lags : int
            The last lag.

        Returns
        -------
        ndarray
            (lags + 1, k, k), or (lags + 1,) for one series.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> process = bj.Process(phi=0.5)
        >>> process.correlations(2).round(3)
        array([1.  , 0.5 , 0.25])
        """
        scaled = self._model.autocovariances(whole_number(lags, "lags"))
        return self._matrices(to_correlation(scaled, scaled[0].diagonal()))

    def partial_correlations(self, lags: int) -> Values:
        """The partial autoregression matrices, from lag 1 (Tiao and Box 1979, 3.29).

        Parameters
        ----------
        lags : int
            The last lag.

        Returns
        -------
        ndarray
            (lags, k, k), or (lags,) for one series.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> bj.Process(theta=0.5).partial_correlations(2).round(3)
        array([-0.4 , -0.19])
        """
        scaled = self._model.autocovariances(whole_number(lags, "lags"))
        return self._matrices(whittle_recursion(scaled).partial * self._model.ratios)

    def simulate(self, rows: int, *, seed: Seed = None) -> Values:
        """A new series from the model, on the transformed scale and without any regressors.

        A stationary autoregression starts in its stationary distribution. Any other, and the sums
        that undo differences, start from zero.

        Parameters
        ----------
        rows : int
            The length of the series.
        seed : int or numpy.random.Generator, optional
            The source of random numbers. By default each call differs.

        Returns
        -------
        ndarray
            (rows, k), or (rows,) for one series.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> process = bj.Process(phi=0.5)
        >>> process.simulate(100, seed=1).shape
        (100,)
        """
        model, random = self._model, generator(seed)
        rows, k = whole_number(rows, "rows", 1), model.k
        shocks = random.standard_normal((rows, k)) @ np.linalg.cholesky(model.correlation).T
        forcing = model.ma.apply(shocks)
        if not model.stationary:
            differenced = model.ar.solve(forcing + model.constant / model.scale) * model.scale
        else:
            if model.ar.degree or model.ma.degree:
                root = covariance_root(model.presample().covariance)
                start = (random.standard_normal(len(root)) @ root).reshape(-1, k)[:rows]
                forcing[: len(start)] += start
            differenced = model.ar.solve(forcing) * model.scale + model.mean
        return shaped(model.differences.operator(k).solve(differenced), self._scalar, 1)

    def decouple(self) -> Decoupling:
        """Combinations that depend on their own past alone (Tiao and Box 1979, 6.4).

        Returns
        -------
        Decoupling
            For an autoregression or an MA(1), the matrix that makes it block diagonal.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> fit = bj.VARMA((1, 0, 0)).fit(bj.datasets.load("scc"))
        >>> fit.decouple().matrix.shape
        (3, 3)
        """
        return decouple(self._model)

    def impulse_response(
        self,
        lags: int,
        *,
        inputs: int | str | Sequence[int | str] = (0,),
        contemporaneous: bool = True,
    ) -> Array:
        """The weights v₀, v₁, … of the transfer function from some series to the others.

        The model must have no feedback to the inputs.

        Parameters
        ----------
        lags : int
            The last lag.
        inputs : int, str or sequence of them, default (0,)
            The inputs, by position or by name.
        contemporaneous : bool, default True
            Whether the shocks' correlation counts as an effect of the inputs, as in Tiao and Box's
            (3.16a). Their Table 5.7 leaves it out.

        Returns
        -------
        ndarray
            (lags + 1, outputs, inputs).

        Examples
        --------
        >>> import pyboxjen as bj
        >>> process = bj.Process(phi=[[0, 0], [2, 0.5]], sigma=[[1, 0], [0, 1]])
        >>> process.impulse_response(3).ravel()
        array([0. , 2. , 1. , 0.5])
        """
        model = self._model
        keys = as_list(inputs)
        causes = [column_of(key, self.names, "inputs") for key in keys]
        effects = [column for column in range(model.k) if column not in causes]
        if not causes or not effects or len(set(causes)) < len(causes):
            raise InputError("inputs must name some of the series, each once, and leave an output.")
        if any(factor[:, causes][:, :, effects].any() for factor in model.blocks[:4]):
            raise InputError(
                f"The other series feed back into {listed(self.names[c] for c in causes)}, so "
                "there is no transfer function. Hold those coefficients at 0 with "
                + Wording("fixed=.", "--hold.")
            )
        psi = model.psi(whole_number(lags, "lags"))
        response = psi[:, effects][:, :, causes]
        if contemporaneous:
            within = model.correlation[np.ix_(causes, causes)]
            slope = np.linalg.solve(within, model.correlation[np.ix_(causes, effects)]).T
            response = response + psi[:, effects][:, :, effects] @ slope
        # v(B) ψ₁₁(B) = response(B), solved for each output's row of v.
        own = Operator(-psi[1:, causes][:, :, causes].swapaxes(1, 2))
        weights = own.solve(response.swapaxes(0, 1)).swapaxes(0, 1)
        return np.asarray(weights * model.ratios[np.ix_(effects, causes)])

    def to_statsmodels(self) -> dict[str, Any]:
        """The parameters with statsmodels' signs, in which the moving average is I + θ₁B + ….

        Returns
        -------
        dict
            "params" is the vector for SARIMAX under the given "order", "seasonal_order" and
            "trend". With several series it is for VARMAX on the differenced data, with the seasonal
            factors multiplied out. The coefficients are also there one by one.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> bj.Process(theta=0.4).to_statsmodels()["params"]
        array([-0.4,  1. ])
        """
        model, blocks = self._model, self._model.blocks
        if model.k == 1 and (lags := model.differences.other_lags):
            raise InputError(
                f"SARIMAX has one seasonal period, and this model is also differenced at lag "
                f"{lags[0]}. Fit the differenced values, `prepared.values`, and convert that."
            )
        constant = model.constant if model.constant.any() else np.zeros(0)
        terms: list[Any]
        if model.k == 1:
            terms = [
                blocks.phi,
                -blocks.theta,
                blocks.seasonal_phi,
                -blocks.seasonal_theta,
                model.sigma,
            ]
            orders: dict[str, Any] = {
                "order": self.order,
                "seasonal_order": self.seasonal or (0, 0, 0, 0),
            }
        else:
            terms = [
                (model.ar.expanded * model.ratios).swapaxes(0, 1),
                (-model.ma.expanded * model.ratios).swapaxes(0, 1),
                np.linalg.cholesky(model.sigma)[np.tril_indices(model.k)],
            ]
            orders = {"order": (model.ar.degree, model.ma.degree)}
        return {
            **orders,
            "trend": "c" if len(constant) else "n",
            "params": np.concatenate([constant, *terms], axis=None),
            "intercept": self.constant,
            "ar": self.phi,
            "ma": -self.theta,
            "seasonal_ar": self.seasonal_phi,
            "seasonal_ma": -self.seasonal_theta,
            "sigma": self.sigma,
        }
