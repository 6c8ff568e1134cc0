"""What every model with known parameters has: its noise, its equations and its coefficients."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from pyboxjen.models._basics.arrays import Array, Immutable, Values, shaped, whole_number
from pyboxjen.models._basics.display import Displayed
from pyboxjen.models._basics.roots import inverse_roots
from pyboxjen.models._engine.model import Model
from pyboxjen.models._engine.parameters import parameter_names
from pyboxjen.models._engine.terms import Response, term_values
from pyboxjen.models._results import summary as _summary
from pyboxjen.models._results.summary import Coefficient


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
    _terms: tuple[Response, ...]
    # A transfer function gives its level as the mean alone.
    _shows_constant = True

    def _matrices(self, values: Array) -> Values:
        return shaped(values, self._scalar, 2)

    @property
    def phi(self) -> Values:
        """The autoregression, (p, k, k).

        `phi[l - 1, i, j]` is the effect of series j at lag l on series i.
        """
        return self._matrices(self._model.blocks.phi)

    @property
    def theta(self) -> Values:
        """The moving average, (q, k, k).

        `theta[l - 1, i, j]` is subtracted from series i for shock j at lag l.
        """
        return self._matrices(self._model.blocks.theta)

    @property
    def seasonal_phi(self) -> Values:
        """The seasonal autoregression, (P, k, k): as `phi`, at lags of whole seasons."""
        return self._matrices(self._model.blocks.seasonal_phi)

    @property
    def seasonal_theta(self) -> Values:
        """The seasonal moving average, (Q, k, k): as `theta`, at lags of whole seasons."""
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
        """The equation's constant, Tiao and Box's θ₀: φ(1)Φ(1) times the mean."""
        return shaped(self._model.constant, self._scalar, 1)

    @property
    def order(self) -> tuple[int, int, int]:
        """The autoregression's order, the differences and the moving average's: (p, d, q)."""
        blocks = self._model.blocks
        return len(blocks.phi), self._model.differences.d, len(blocks.theta)

    @property
    def seasonal(self) -> tuple[int, int, int, int] | None:
        """The seasonal orders and the period, (P, D, Q, s), or None."""
        blocks, differences = self._model.blocks, self._model.differences
        orders = len(blocks.seasonal_phi), differences.seasonal_d, len(blocks.seasonal_theta)
        return (*orders, differences.period) if any(orders) else None

    @property
    def difference_lags(self) -> tuple[int, ...]:
        """The lag of each difference, shortest first."""
        return tuple(sorted(self._model.differences.lags))

    @property
    def equations(self) -> str:
        """The model's equations with their signs, as plain text."""
        return _summary.equations(self._model, self._terms, "z(t)" if self._terms else "")

    def _term_labels(self) -> list[str]:
        return _summary.term_labels(self._terms)

    def _coefficients(self) -> list[Coefficient]:
        """φ, Φ, θ, Θ, the means, the constants, and then the terms'."""
        model = self._model
        names = parameter_names(model.blocks, self.names, "mean")
        names += parameter_names(model.blocks, self.names, "constant")[-model.k :]
        noise = model.blocks._replace(level=model.mean).flat()
        values = np.concatenate([noise, model.constant, term_values(self._terms)])
        return list(map(Coefficient, [*names, *self._term_labels()], values.tolist()))

    @property
    def coefficients(self) -> tuple[Coefficient, ...]:
        """Every coefficient, held or not, with its name, value, standard error and status."""
        return tuple(
            row
            for row in self._coefficients()
            if not np.isnan(row.value)
            and (self._shows_constant or not row.name.startswith("const"))
        )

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
        return self._matrices(self._model.shock_responses(whole_number(lags, "lags")))

    def pi_weights(self, lags: int, *, lead: int = 1) -> Values:
        """The weights π₀ = −I, π₁, … in zₜ = π₁zₜ₋₁ + π₂zₜ₋₂ + … + aₜ, differences included.

        At any lead, the forecast is π₁ times the last row, plus π₂ times the row before it, and so
        on (Tiao and Box 1979, 3.2).

        Parameters
        ----------
        lags : int
            The last lag.
        lead : int, default 1
            The number of rows ahead that the weights forecast.

        Returns
        -------
        ndarray
            (lags + 1, k, k), or (lags + 1,) for one series.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> bj.Process(phi=0.5).pi_weights(1, lead=3)
        array([-1.   ,  0.125])
        >>> bj.Process(theta=0.5, d=1).pi_weights(3)
        array([-1.   ,  0.5  ,  0.25 ,  0.125])
        """
        lags, lead = whole_number(lags, "lags"), whole_number(lead, "lead", 1)
        first, psi = self._model.pi(lags + lead - 1), self._model.psi(lead - 1)
        weights = first[: lags + 1].copy()
        weights[1:] = sum(psi[lead - 1 - step] @ first[1 + step :][:lags] for step in range(lead))
        return self._matrices(weights * self._model.ratios)
