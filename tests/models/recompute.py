"""Tiao and Box's figures, recomputed from their data by plain methods that share no code with ours.

`python -m tests.models.recompute` prints fixtures/recomputed.json, which test_published.py reads.
It takes a minute or two, and needs the outside files.
"""

import json

import numpy as np
from scipy.optimize import minimize

from tests.models import reference
from tests.support import ROOT


def residual_products(z, order, first):
    columns = [
        np.ones((len(z) - first, 1)),
        *(z[first - lag : -lag] for lag in range(1, order + 1)),
    ]
    design = np.hstack(columns)
    residuals = z[first:] - design @ np.linalg.lstsq(design, z[first:], rcond=None)[0]
    return residuals.T @ residuals


def m_statistics(z, most):
    """M(l), with every order fitted to the same rows."""
    logs = [np.linalg.slogdet(residual_products(z, order, most))[1] for order in range(most + 1)]
    return -(len(z) - most - 1.5 - np.arange(1, most + 1) * z.shape[1]) * np.diff(logs)


def varma(z, phi, theta, *, period=1, constant=True, exact=True):
    """The maximum for z(t) − φ z(t − 1) = c + a(t) − θ a(t − period), given the first row.

    NaN marks the free elements of φ and θ.
    """
    k, held = z.shape[1], np.array([phi, theta], dtype=float)
    free, lower, scale = np.isnan(held), np.tril_indices(k), z.std(axis=0)
    z = (z - z.mean(axis=0) * constant) / scale
    shift = np.eye(len(z) - 1, k=-period)

    def unpack(point):
        matrices, root = held.copy(), np.zeros((k, k))
        matrices[free], root[lower] = point[: free.sum()], point[-len(lower[0]) :]
        return *matrices, root @ root.T, point[free.sum() : free.sum() + k] * constant

    def cost(point):
        phi, theta, sigma, level = unpack(point)
        moving = z[1:] - z[:-1] @ phi.T - level
        # With zero shocks before the sample, the first rows lack the moving average's term.
        has_past = np.eye(len(shift)) if exact else shift @ shift.T
        lagged = np.kron(shift, -theta @ sigma)
        covariance = np.kron(np.eye(len(shift)), sigma) + np.kron(has_past, theta @ sigma @ theta.T)
        return -reference.normal_loglik(moving, covariance + lagged + lagged.T)

    guess = np.array([0.7 * np.eye(k), 0.7 * np.eye(k) if period > 1 else np.zeros((k, k))])
    start = np.concatenate([guess[free], np.zeros(k), 0.5 * np.eye(k)[lower]])
    phi, theta, sigma, _ = unpack(minimize(cost, start, method="BFGS", jac="3-point").x)
    ratios = scale[:, None] / scale
    return {"phi": phi * ratios, "theta": theta * ratios, "sigma": sigma * np.outer(scale, scale)}


def figures():
    scc = np.loadtxt(
        ROOT / "pyboxjen/tables/data/scc.csv", delimiter=",", skiprows=1, usecols=(2, 3, 4)
    )
    housing = reference.outside("housing", 2)
    housing = housing[12:] - housing[:-12]
    nan, two, three = np.nan, np.full((2, 2), np.nan), np.full((3, 3), np.nan)
    return {
        "scc M": m_statistics(scc, 5),
        "gas furnace M": m_statistics(reference.outside("gas_furnace"), 11),
        "housing M": m_statistics(housing, 5),
        "scc full": varma(scc, three, three),
        "scc final": varma(scc, np.diag([nan] * 3), [[0, 0, 0], [0, 0, 0], [nan, 0, nan]]),
        "housing conditional": varma(housing, two, two, period=12, constant=False, exact=False),
        "housing exact": varma(housing, two, two, period=12, constant=False),
    }


if __name__ == "__main__":
    lines = (
        f"  {json.dumps(name)}: {json.dumps(value, default=lambda array: array.round(5).tolist())}"
        for name, value in figures().items()
    )
    print("{\n" + ",\n".join(lines) + "\n}")
