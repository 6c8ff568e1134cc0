"""The exact likelihood of a few short series with no season, gaps or terms, in few steps.

The algebra is that of `likelihood.py`. Here the columns of H and the series go through ma⁻¹
together, and whatever does not change between evaluations is made once.
"""

from math import log, pi

import numpy as np
from scipy.linalg.lapack import dgesv, dtbtrs

from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._basics.operators import band_of
from pyboxjen.models._engine.likelihood import FLOOR, LARGEST_WEIGHT
from pyboxjen.models._engine.linear import whitener_of
from pyboxjen.models._engine.methods import InadmissibleError
from pyboxjen.models._engine.objective import Objective
from pyboxjen.models._engine.presample import SmallPresample

# With more elements in H than this, the general form gains by cutting its columns short.
_MOST_ELEMENTS = 7000


def suits_vector(objective: Objective) -> bool:
    """Whether `VectorObjective` can stand in for this objective, and is the faster."""
    held, (n, k) = objective.held, objective.series.shape
    lags = max(len(held.phi), len(held.theta))
    seasonal = len(held.seasonal_phi) or len(held.seasonal_theta)
    small = 0 < lags < n and n * lags * k * k <= _MOST_ELEMENTS
    return objective.is_plain and k > 1 and small and not seasonal


class VectorObjective(Objective):
    """`general`, with the same points and values."""

    def __init__(self, general: Objective) -> None:
        vars(self).update(vars(general))
        self.general = general
        (n, k), p, q = self.series.shape, len(self.held.phi), len(self.held.theta)
        lags = max(p, q)
        # An impulse in each series, and then ar(B) w. Each begins with zeros for the lags to reach.
        self._sources = np.zeros((k + 1, (lags + n) * k))
        self._sources[:-1, lags * k :] = FLOOR + np.eye(k, n * k)
        self._padded = np.vstack([self.series, np.zeros(k)])
        # The row that each lag reaches, which is that of the zeros if it lies before the sample.
        self._lagged_rows = np.maximum(np.arange(n)[:, None] - np.arange(1, p + 1), -1)
        self._later = 1.0 - np.tri(p + 1, n, -1)
        self._identity = np.eye(lags * k + 1)

    def _differentiate(self, point: Array, ceiling: float) -> tuple[float, Array]:
        (n, k), p, q = self.series.shape, len(self.held.phi), len(self.held.theta)
        vector, root = self._template.copy(), self._root(point)
        vector[self.free] = point[: len(self.free)]
        factors, sigma = vector[:-k].reshape(-1, k, k), root.dot(root)
        phi, theta = factors[:p], factors[p:]
        whitener, log_variance = whitener_of(sigma, "Σ")
        precision, presample = whitener.T.dot(whitener), SmallPresample(phi, theta, sigma)
        start, size = presample.lags * k, n * k

        centred, sources = self._padded - vector[-k:], self._sources.copy()
        centred[-1] = 0.0
        lagged = centred.take(self._lagged_rows, axis=0).reshape(n, -1)
        filtered = centred[:-1] - lagged.dot(phi.swapaxes(1, 2).reshape(-1, k))
        sources[-1, start:] = filtered.ravel()
        band = band_of(theta, presample.lags + n)
        responses = dtbtrs(band, sources.T, "L", "N", "U", 1)[0].T
        if not np.vdot(responses[:k], responses[:k]) < LARGEST_WEIGHT**2:
            raise InadmissibleError("the moving average is not invertible")
        delays = [responses[:-1, first : first + size] for first in range(start, 0, -k)]
        shocks = np.concatenate([*delays, responses[-1:, start:]])
        weighted_rows = shocks.reshape(-1, k).dot(precision)
        weighted = weighted_rows.reshape(shocks.shape)
        gram, omega = weighted.dot(shocks.T), np.zeros(self._identity.shape)
        omega[:-1, :-1] = presample.covariance
        triangles, _, inverse, singular = dgesv(self._identity + gram.dot(omega), self._identity)
        if singular:
            raise InadmissibleError("the moving average is not invertible")
        # The last row mixes the series and H's columns into E[a | w].
        mix, products = inverse[-1:], inverse.dot(gram)
        total = n * (k * log(2 * pi) + log_variance) + products.item(-1)
        total += sum(map(log, map(abs, triangles.diagonal().tolist())))
        if not abs(total) < np.inf:
            raise InadmissibleError("the moving average is not invertible")
        if total / 2 > ceiling:
            return total / 2, point

        # The same steps backwards.
        for_shocks, score = (omega.dot(inverse) + mix.T.dot(mix)).dot(weighted), products[:-1, -1:]
        for_omega = (products[:-1, :-1] - score.dot(score.T)) / 2
        for_phi, for_theta, for_sigma = presample.pull_back(for_omega)
        for_sigma += (n * precision - for_shocks.reshape(-1, k).T.dot(weighted_rows)) / 2
        adjoint = np.zeros(responses.shape)
        adjoint[:-1, start:], adjoint[-1, start:] = for_shocks[:k], for_shocks[-1]
        for delay in range(k, start, k):
            adjoint[:-1, start:-delay] += for_shocks[delay : delay + k, delay:]
        adjoint = dtbtrs(band, adjoint.T, "L", "T", "U", 1)[0].T
        adjoint[:, :start] = 0.0
        for_rows, for_filtered = adjoint.reshape(-1, k), adjoint[-1, start:].reshape(n, k)
        for lag in range(1, q + 1):
            for_theta[lag - 1] += for_rows[lag:].T.dot(responses.reshape(-1, k)[:-lag])
        for_phi = for_phi[:p] - lagged.T.dot(for_filtered).reshape(p, k, k).swapaxes(1, 2)
        sums = self._later.dot(for_filtered)
        for_mean = sums[1:].ravel().dot(phi.reshape(-1, k)) - sums[0]
        for_root = self._basis.dot((for_sigma + for_sigma.T).dot(root).ravel())
        for_free = np.concatenate([for_phi.ravel(), for_theta[:q].ravel(), for_mean])[self.free]
        return total / 2, np.concatenate([for_free, for_root])
