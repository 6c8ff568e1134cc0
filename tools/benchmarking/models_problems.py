"""Seeded problems, and statsmodels' answers to them, for the benchmark and the tests."""

import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np

import pyboxjen as bj

# (series, (p, d, q), (P, D, Q, s))
_KINDS: tuple[tuple[int, tuple[int, int, int], tuple[int, int, int, int] | None], ...] = (
    (1, (1, 0, 1), None),
    (1, (2, 0, 1), None),
    (1, (0, 1, 2), None),
    (1, (2, 0, 2), None),
    (1, (1, 1, 1), None),
    (1, (0, 1, 1), (0, 1, 1, 12)),
    (1, (1, 0, 1), (1, 0, 1, 4)),
    (2, (1, 0, 1), None),
    (2, (0, 0, 1), None),
    (3, (2, 0, 0), None),
)


@dataclass(frozen=True)
class Problem:
    """Data, and the model to fit to them."""

    data: Any
    order: tuple[int, int, int]
    seasonal: tuple[int, int, int, int] | None = None
    constant: bool = False

    def fit(self, starts: int | None = None) -> bj.Fit:
        """Our exact fit."""
        model = bj.VARMA(self.order, seasonal=self.seasonal, constant=self.constant)
        return model.fit(self.data, starts=starts)

    def peer(self) -> Any:
        """The same likelihood as a statsmodels model."""
        from statsmodels.tsa.statespace.sarimax import SARIMAX
        from statsmodels.tsa.statespace.varmax import VARMAX

        (p, _, q), trend = self.order, "c" if self.constant else "n"
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            if self.data.shape[1] > 1:
                return VARMAX(self.data, order=(p, q), trend=trend)
            # Differencing first gives our likelihood, and is also statsmodels' faster way.
            return SARIMAX(
                self.data,
                order=self.order,
                seasonal_order=self.seasonal or (0, 0, 0, 0),
                trend=trend,
                simple_differencing=True,
            )

    def peer_loglik(self, **options: Any) -> float:
        """statsmodels' maximum, with these options to its `fit`."""
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return float(self.peer().fit(disp=False, **options).llf)


def random_factor(random: np.random.Generator, lags: int, k: int, radius: float) -> Any:
    """Coefficients (lags, k, k) whose largest inverse root has this modulus."""
    factor = random.normal(size=(lags, k, k))
    if not lags:
        return factor
    nearest = np.abs(bj.Process(phi=factor, sigma=np.eye(k)).roots.phi).min()
    return factor * (radius * nearest) ** np.arange(1, lags + 1)[:, None, None]


def random_process(
    random: np.random.Generator,
    k: int,
    order: tuple[int, int, int],
    seasonal: tuple[int, int, int, int] | None = None,
) -> bj.Process:
    """A stationary, invertible model with correlated shocks."""
    (p, d, q), (seasonal_p, seasonal_d, seasonal_q, period) = order, seasonal or (0, 0, 0, 0)
    phi, theta, seasonal_phi, seasonal_theta = (
        random_factor(random, lags, k, random.uniform(0.3, 0.95))
        for lags in (p, q, seasonal_p, seasonal_q)
    )
    root = random.normal(size=(k, k))
    return bj.Process(
        phi=phi,
        theta=theta,
        seasonal_phi=seasonal_phi,
        seasonal_theta=seasonal_theta,
        sigma=root @ root.T / k + np.eye(k) / 2,
        mean=np.zeros(k) if d or seasonal_d else random.normal(size=k),
        d=d,
        seasonal_d=seasonal_d,
        period=period,
    )


def seeded_problem(seed: int) -> Problem:
    """One of ten kinds of model, with random parameters, on 60 to 250 simulated rows."""
    random = np.random.default_rng(seed)
    k, order, seasonal = _KINDS[seed % len(_KINDS)]
    process = random_process(random, k, order, seasonal)
    data = process.simulate(int(random.integers(60, 251)), seed=random)
    return Problem(data, order, seasonal, constant=not order[1])


def varma_problem(rows: int, k: int) -> Problem:
    """A VARMA(1,1) with full matrices, no common factor and, like drvarma's default, no mean."""
    random = np.random.default_rng(k)
    phi, theta = (
        centre * np.eye(k) + random_factor(random, 1, k, 0.25) for centre in (0.55, -0.35)
    )
    process = bj.Process(phi=phi, theta=theta, sigma=0.7 * np.eye(k) + 0.3)
    return Problem(process.simulate(rows, seed=random), (1, 0, 1))


def random_varma_problem(rows: int, k: int, seed: int) -> Problem:
    """A VARMA(1,1) with wholly random matrices, which the data often determine poorly."""
    random = np.random.default_rng(seed)
    process = random_process(random, k, (1, 0, 1))
    return Problem(process.simulate(rows, seed=random) - process.mean, (1, 0, 1))


def seasonal_problem(rows: int, period: int, *, mixed: bool) -> Problem:
    """The airline model, or if `mixed` (1,1,1)(1,1,1)."""
    p = int(mixed)
    process = bj.Process(
        phi=[-0.3] * p,
        seasonal_phi=[0.2] * p,
        theta=0.4,
        seasonal_theta=0.6,
        sigma=[[1.0]],
        d=1,
        seasonal_d=1,
        period=period,
    )
    return Problem(process.simulate(rows, seed=period), (p, 1, 1), (p, 1, 1, period))
