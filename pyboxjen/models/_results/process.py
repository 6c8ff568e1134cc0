"""Models made from given parameters."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from pyboxjen.errors import InputError
from pyboxjen.models._analysis.whittle import checked_covariance
from pyboxjen.models._basics import text as _text
from pyboxjen.models._basics.arrays import matrix_stack, real_array, series_vector
from pyboxjen.models._basics.differences import checked_differences
from pyboxjen.models._data.intake import DataLike, column_of, default_names, listed
from pyboxjen.models._data.preparation import prepare
from pyboxjen.models._engine.estimation import Estimate
from pyboxjen.models._engine.methods import checked_method
from pyboxjen.models._engine.model import Model
from pyboxjen.models._engine.parameters import FACTORS, Blocks
from pyboxjen.models._engine.problem import Restrictions
from pyboxjen.models._engine.uncertainty import Uncertainty
from pyboxjen.models._results import summary as _summary
from pyboxjen.models._results.canonical import Canonical, canonical
from pyboxjen.models._results.fit import Fit
from pyboxjen.models._results.known import KnownModel


class Process(KnownModel):
    """A seasonal vector ARIMA model with given parameters, in Box and Jenkins's signs.

        φ(B) Φ(B^s) (1 − B)^d (1 − B^s)^D z = constant + θ(B) Θ(B^s) a,    θ(B) = I − θ₁B − …

    Parameters
    ----------
    sigma : float or array_like, default 1.0
        The shocks' covariance matrix. A plain variance means one series, with 1-D results.
    phi, theta, seasonal_phi, seasonal_theta : array_like, optional
        Each factor's coefficients: one matrix or number, or a list with one for each lag.
    mean, constant : float or array_like, optional
        The mean of the differenced series, or else the constant term. By default both are 0.
    d, seasonal_d : int, default 0
        The numbers of ordinary and of seasonal differences.
    period : int, optional
        The rows in a season, s.
    names : sequence of str, optional
        The series' names: by default z1, z2 and so on.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> bj.Process(phi=0.5, mean=10).apply([11, 9, 14]).forecast(2).mean
    array([12., 11.])
    """

    _terms = ()

    def __init__(
        self,
        *,
        sigma: ArrayLike = 1.0,
        phi: ArrayLike | None = None,
        theta: ArrayLike | None = None,
        seasonal_phi: ArrayLike | None = None,
        seasonal_theta: ArrayLike | None = None,
        mean: ArrayLike | None = None,
        constant: ArrayLike | None = None,
        d: int = 0,
        seasonal_d: int = 0,
        period: int | None = None,
        names: Sequence[str] | None = None,
    ) -> None:
        covariance = real_array(sigma, "sigma")
        k = len(np.atleast_1d(covariance))
        if not k or covariance.shape not in ((), (k, k)):
            raise InputError(
                f"sigma has shape {covariance.shape}. Give a number or a square matrix."
            )
        if mean is not None and constant is not None:
            raise InputError("The mean and the constant determine each other. Give only one.")
        labels = default_names(k) if names is None else tuple(map(str, np.atleast_1d(names)))
        if len(labels) != k:
            raise InputError(f"There are {len(labels)} names. Give one for each of {k} series.")
        given = phi, seasonal_phi, theta, seasonal_theta
        try:
            factors = [matrix_stack(x, name, k) for name, x in zip(FACTORS, given, strict=True)]
        except InputError as error:
            raise InputError(f"{error} The size of sigma sets the number of series.") from error
        level = series_vector(0.0 if constant is None else constant, "constant", k)
        model = Model(
            Blocks._make([*factors, level]),
            series_vector(0.0 if mean is None else mean, "mean", k),
            checked_covariance(covariance.reshape(k, k), "sigma"),
            checked_differences(d, seasonal_d, period, bool(len(factors[1]) + len(factors[3]))),
        )
        self.__setstate__({"_model": model, "names": labels, "_scalar": not covariance.ndim})

    @classmethod
    def _of(cls, model: Model, names: tuple[str, ...], scalar: bool = True) -> Process:
        process = object.__new__(cls)
        process.__setstate__({"_model": model, "names": names, "_scalar": scalar})
        return process

    @property
    def notes(self) -> tuple[str, ...]:
        """Warnings about this model, in sentences."""
        return tuple(_summary.root_notes(self._model))

    def apply(self, data: DataLike, *, method: str | None = None) -> Fit:
        """This model on data, for its likelihood, residuals and forecasts. Nothing is estimated.

        Parameters
        ----------
        data : array_like, mapping, Table, DataFrame or Prepared
            A row for each time, oldest first, and a column for each series. NaN is a missing value.
        method : str, optional
            The likelihood: "exact" by default, or "tiao-box" if the model is not stationary.

        Returns
        -------
        Fit
            With every parameter held.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> process = bj.Process(phi=0.5)
        >>> round(process.apply([1.0, 0.2, -0.5]).loglik, 3)
        -3.501
        """
        model, k = self._model, self._model.k
        default = "exact" if model.stationary else "tiao-box"
        method = checked_method(default if method is None else method)
        prepared = prepare(data)._differenced(model.differences)
        if len(prepared.names) != k:
            raise InputError(f"The data have {len(prepared.names)} columns. Give the model's {k}.")
        if prepared.names == default_names(k):
            prepared = replace(prepared, _data=replace(prepared._data, names=self.names))
        elif self.names not in (default_names(k), prepared.names):
            order = [column_of(name, self.names, "The table") for name in prepared.names]
            raise InputError(
                f"The data's columns are the model's in the order {order}. "
                f"Give them as {listed(self.names)}."
            )
        model = replace(model, differences=prepared._differences)
        if (rows := len(prepared._data.values)) < (fewest := model.fewest_rows(method)):
            raise InputError(f"This model needs {fewest} rows, and there are {rows}. Give more.")
        model.origin_of(method)
        unknown = np.full(k, np.nan)
        nothing = Uncertainty(np.zeros((0, 0)), "constant", unknown, unknown, False)
        held = Restrictions(model.blocks._replace(level=model.constant), "constant")
        return Fit(method, model, prepared, Estimate(held, True, 0, nothing), self._scalar)

    def invertible(self) -> Process:
        """The model with the same autocovariances, and no moving-average root inside the circle.

        Returns
        -------
        Process
            The same as this one, if that is invertible already.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> bj.Process(theta=2.0).invertible().theta
        array([0.5])
        """
        return Process._of(self._model.invertible(), self.names, self._scalar)

    def canonical(self) -> Canonical:
        """Combinations of the series, from the least predictable to the most.

        Returns
        -------
        Canonical
            Box and Tiao's analysis.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> process = bj.Process(phi=0.5)
        >>> process.canonical().eigenvalues
        array([0.25])
        """
        return canonical(self._model.invertible(), self.names, None, self._scalar)

    def summary(self) -> str:
        """The equation with its signs, and the parameters.

        Returns
        -------
        str
            Plain text, for `print`.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> process = bj.Process(phi=0.5)
        >>> process.summary().splitlines()[2]
        '(1 - 0.5000 B) z(t) = a(t)'
        """
        return _text.paragraphs(
            f"{_summary.title(self)} for {', '.join(self.names)}, with given parameters",
            self.equations,
            _summary.coefficients(self.coefficients),
            _summary.shocks(self._model, self.names),
            _summary.noted(self.notes),
        )

    def __repr__(self) -> str:
        return f"<Process: {_summary.title(self)} for {', '.join(self.names)}>"


KnownModel._given_model = Process._of
