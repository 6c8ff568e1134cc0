"""Slow, plain calculations that share no code with the models, and the data that tests share."""

import numpy as np

from tests.support import shared_file


def outside(name, first_column=0):
    return np.loadtxt(shared_file(f"outside/{name}.csv"), delimiter=",", skiprows=1)[
        :, first_column:
    ]


def polynomial(regular, seasonal, period, k):
    """(I − c₁B − …)(I − C₁B^s − …) as the matrices of B⁰, B¹, …."""
    left, right = ([np.eye(k), *-np.reshape(c, (-1, k, k))] for c in (regular, seasonal))
    product = np.zeros((len(left) + period * (len(right) - 1), k, k))
    for lag, one in enumerate(left):
        for cycle, other in enumerate(right):
            product[lag + cycle * period] += one @ other
    return product


def polynomials(model):
    k, period = len(model.names), model.seasonal[3] if model.seasonal else 1
    return (
        polynomial(model.phi, model.seasonal_phi, period, k),
        polynomial(model.theta, model.seasonal_theta, period, k),
    )


def quotient(denominator, numerator, terms):
    """The first terms of denominator(B)⁻¹ numerator(B)."""
    weights = np.zeros((terms, *numerator.shape[1:]))
    weights[: len(numerator)] = numerator[:terms]
    for lag in range(1, terms):
        reach = min(lag, len(denominator) - 1)
        weights[lag] -= (denominator[1 : reach + 1] @ weights[lag - reach : lag][::-1]).sum(axis=0)
    return weights


def joint_covariance(ar, ma, sigma, rows, terms=2500):
    """The covariance of `rows` stacked rows, from a long sum of ψ weights."""
    psi = quotient(ar, ma, terms + rows)
    scaled = psi[:terms] @ np.atleast_2d(sigma)
    later = [np.einsum("tij,tkj->ik", psi[lag : lag + terms], scaled) for lag in range(rows)]
    return np.block(
        [[later[t - u] if t >= u else later[u - t].T for u in range(rows)] for t in range(rows)]
    )


def normal_loglik(values, covariance):
    values = np.ravel(values)
    squares = values @ np.linalg.solve(covariance, values)
    return -(len(values) * np.log(2 * np.pi) + np.linalg.slogdet(covariance)[1] + squares) / 2


def filtered(ar, values):
    """ar(B) values, for the rows that have all their lags."""
    p = len(ar) - 1
    return sum(values[p - lag : len(values) - lag] @ matrix.T for lag, matrix in enumerate(ar))


def conditional_shocks(ar, ma, values):
    """Tiao and Box's (4.13), from zero shocks."""
    shocks = filtered(ar, values)
    for t in range(len(shocks)):
        for lag in range(1, min(t, len(ma) - 1) + 1):
            shocks[t] -= ma[lag] @ shocks[t - lag]
    return shocks


class Dense:
    """The joint normal law of `rows` undifferenced rows, whose start has a flat prior.

    `whitener` turns the cells, row by row and less `offset`, into independent unit normals.
    """

    def __init__(self, model, rows, offset=0.0):
        k, (_, seasonal_d, _, period) = len(model.names), model.seasonal or (0, 0, 0, 1)
        differences = np.eye(rows)
        for lag in [1] * model.order[1] + [period] * seasonal_d:
            differences = differences[lag:] - differences[:-lag]
        covariance = joint_covariance(*polynomials(model), model.sigma, len(differences), terms=900)
        inverse_root = np.linalg.inv(np.linalg.cholesky(covariance))
        self.log_determinant = np.linalg.slogdet(covariance)[1]
        self.whitener = inverse_root @ np.kron(differences, np.eye(k))
        self.centre = inverse_root @ np.tile(model.mean, len(differences))
        self.centre += self.whitener @ np.broadcast_to(offset, (rows, k)).ravel()

    def _split(self, data):
        cells = np.full(self.whitener.shape[1], np.nan)
        cells[: np.size(data)] = np.ravel(data)
        return cells, np.isnan(cells), self.centre - self.whitener @ np.nan_to_num(cells)

    def criteria(self, data, flat=None):
        """The log-likelihood and its quadratic form, with the columns `flat` integrated out too."""
        _, unseen, target = self._split(data)
        columns = self.whitener[:, unseen]
        columns = columns if flat is None else np.hstack([columns, self.whitener @ flat])
        basis, triangle = np.linalg.qr(columns)
        squares = ((target - basis @ (target @ basis)) ** 2).sum()
        determinants = self.log_determinant + 2 * np.linalg.slogdet(triangle)[1]
        count = len(target) - len(triangle)
        return -(count * np.log(2 * np.pi) + determinants + squares) / 2, squares

    def given(self, data):
        """Each cell's mean and standard deviation, given the first rows; NaN if undetermined."""
        mean, unseen, target = self._split(data)
        columns, deviation = self.whitener[:, unseen], np.zeros(len(mean))
        inverse = np.linalg.pinv(columns, rcond=1e-11)
        determined = np.where(np.abs((inverse @ columns).diagonal() - 1) < 1e-9, 1.0, np.nan)
        mean[unseen] = inverse @ target * determined
        deviation[unseen] = np.sqrt((inverse**2).sum(axis=1)) * determined
        return mean, deviation

    def moments(self, data):
        """`given`, as two tables with a column for each series."""
        return np.reshape(self.given(data), (2, -1, data.shape[1]))
