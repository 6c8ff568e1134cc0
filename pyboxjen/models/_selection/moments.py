"""First estimates of an ARMA model from its autocorrelations (Chien 1979, Table 2)."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from pyboxjen.errors import InputError
from pyboxjen.models._analysis.correlations import Autocorrelations
from pyboxjen.models._basics.arrays import real_array, whole_number
from pyboxjen.models._basics.roots import radius
from pyboxjen.models._basics.spectra import moving_average_of
from pyboxjen.models._results.process import Process


def initial_estimates(
    correlations: Autocorrelations | ArrayLike, p: int = 0, q: int = 0
) -> Process:
    """The ARMA(p, q) model whose first p + q autocorrelations are the given ones.

    These are the rough values of Chien's Table 2, for any orders. Correlations outside the
    admissible region, which no stationary and invertible model has, are refused.

    Parameters
    ----------
    correlations : Autocorrelations or array_like
        The result of `acf`, for the series after any differences; or ρ₁, ρ₂, …, from lag 1.
    p, q : int, default 0
        The autoregressive and the moving-average order.

    Returns
    -------
    Process
        With the series' mean and variance if `acf` gave them, and otherwise 0 and 1.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> bj.initial_estimates([-0.4], q=1).theta.round(6)
    array([0.5])
    >>> bj.initial_estimates(bj.acf(bj.datasets.load("sunspots")), p=2).phi.round(2)
    array([ 1.32, -0.63])
    """
    p, q, mean, variance = whole_number(p, "p"), whole_number(q, "q"), 0.0, 1.0
    if isinstance(correlations, Autocorrelations):
        mean, variance = correlations.mean, correlations.variance
        correlations = correlations.values[1 : p + q + 1]
    given = np.atleast_1d(real_array(correlations, "correlations"))
    if given.ndim > 1 or len(given) < p + q or (np.abs(given) >= 1).any():
        raise InputError(
            f"These orders need {p + q} autocorrelations, from lag 1 and each between -1 and 1. "
            "Give them in one list, without the 1 of lag 0."
        )
    rho = np.append(1.0, given)
    equations = rho[np.abs(q + np.subtract.outer(np.arange(p), np.arange(p)))]
    if not p or np.linalg.cond(equations) < 1e12:
        phi = np.linalg.solve(equations, rho[q + 1 : q + p + 1])
        ar, lags = np.append(1.0, -phi), np.subtract.outer(np.arange(p + 1), np.arange(p + 1))
        filtered = np.array([ar @ rho[np.abs(lag + lags)] @ ar for lag in range(q + 1)])
        is_stationary = radius(phi.reshape(-1, 1, 1)) < 1 and filtered[0] > 0
        if is_stationary and (found := moving_average_of(filtered)):
            return Process(phi=phi, theta=found[0], sigma=found[1] * variance, mean=mean)
    raise InputError(
        f"No stationary and invertible ARMA({p},{q}) has the autocorrelations "
        f"{', '.join(f'{value:.3g}' for value in given[: p + q])}. Try other orders or differences."
    )
