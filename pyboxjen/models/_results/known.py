"""What follows from a model's parameters alone, whether they were given or estimated."""

from collections.abc import Callable, Sequence
from typing import Any, ClassVar

import numpy as np

from pyboxjen.errors import InputError
from pyboxjen.models._analysis.decoupling import Decoupling, decouple
from pyboxjen.models._analysis.whittle import whittle_recursion
from pyboxjen.models._basics.arrays import (
    Array,
    Values,
    covariance_root,
    shaped,
    to_correlation,
    whole_number,
)
from pyboxjen.models._data.intake import column_of
from pyboxjen.models._results import implied
from pyboxjen.models._results.implied_transfer import ImpliedTransfer
from pyboxjen.models._results.noise import NoiseParameters

# One series or several, by position or by name.
Keys = int | str | Sequence[int | str]
Seed = int | np.random.Generator | None


def generator(seed: Seed) -> np.random.Generator:
    """NumPy's generator for a seed."""
    if seed is None or isinstance(seed, np.random.Generator):
        return np.random.default_rng(seed)
    return np.random.default_rng(whole_number(seed, "seed"))


class KnownModel(NoiseParameters):
    """φ(B)Φ(B^s) w = constant + θ(B)Θ(B^s) a, for w = (1 − B)^d (1 − B^s)^D z and a ~ N(0, Σ).

    Every polynomial has Box and Jenkins's signs: θ(B) = I − θ₁B − ….
    """

    # Makes a Process, which is a kind of KnownModel and so supplies this itself.
    _given_model: ClassVar[Callable[..., Any]]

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
        inputs: Keys = (0,),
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
        parts = implied.split(self._model, self.names, inputs)
        return implied.transfer_weights(
            self._model, parts, whole_number(lags, "lags"), contemporaneous
        )

    def transfer_function(
        self, inputs: Keys = (0,), *, contemporaneous: bool = True
    ) -> "ImpliedTransfer":
        """The rational transfer function and the noise that a model without feedback implies.

        Parameters
        ----------
        inputs : int, str or sequence of them, default (0,)
            The inputs, by position or by name. No other series may feed back to them.
        contemporaneous : bool, default True
            Whether the shocks' correlation counts as an effect of the inputs, which leaves noise
            that is independent of them. Tiao and Box's (5.9) and (5.10) leave it out.

        Returns
        -------
        ImpliedTransfer
            Printing it gives the equations.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> process = bj.Process(phi=[[0, 0], [2, 0.5]], sigma=[[1, 0], [0, 1]])
        >>> found = process.transfer_function("z1")
        >>> found.delay["z1"], found.omega["z1"], found.delta["z1"], found.noise.phi
        (1, array([2.]), array([0.5]), array([0.5]))
        """
        parts = implied.split(self._model, self.names, inputs)
        outputs = tuple(self.names[column] for column in parts.effects)
        noise = implied.transfer_noise(self._model, parts, contemporaneous)
        terms = implied.transfer_terms(self._model, self.names, parts, contemporaneous)
        return ImpliedTransfer(outputs, self._given_model(noise, outputs, noise.k == 1), terms)

    def univariate(self, name: int | str) -> Any:
        """The ARIMA model that one of the series follows by itself (Tiao and Box 1979, 3.11).

        Its shocks' variance, beside this model's, shows what the other series add to a forecast.

        Parameters
        ----------
        name : int or str
            The series, by position or by name.

        Returns
        -------
        Process
            For the series as it is modelled, with any seasonal moving average multiplied out.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> process = bj.Process(phi=[[0.2, 0.3], [-0.6, 1.1]], sigma=[[4, 1], [1, 1]])
        >>> own = process.univariate("z1")
        >>> own.order, own.phi.round(2)
        ((2, 0, 1), array([ 1.3, -0.4]))
        """
        column = column_of(name, self.names, "name")
        return self._given_model(
            implied.own_model(self._model, column), (self.names[column],), True
        )

    def variance_shares(self, steps: int) -> Values:
        """The share of each series' forecast variance that is due to each shock.

        The shocks are made uncorrelated in the order of the series: what two have in common goes
        to the earlier. So if they are correlated, the shares depend on that order.

        Parameters
        ----------
        steps : int
            The longest lead.

        Returns
        -------
        ndarray
            (steps, series, shock), which sums to 1 over the shocks; (steps,) for one series.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> process = bj.Process(phi=[[0, 0], [1, 0]], sigma=[[1, 0], [0, 1]])
        >>> process.variance_shares(2)[:, 1]
        array([[0. , 1. ],
               [0.5, 0.5]])
        """
        psi = self._model.psi(whole_number(steps, "steps", 1) - 1)
        parts = np.cumsum((psi @ np.linalg.cholesky(self._model.correlation)) ** 2, axis=0)
        return self._matrices(parts / parts.sum(axis=2, keepdims=True))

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
