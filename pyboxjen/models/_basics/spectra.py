"""From autocovariances to the moving average that has them."""

import numpy as np

from pyboxjen.models._basics.arrays import Array

_MOST_STEPS = 200


def moving_average_of(autocovariances: Array) -> tuple[Array, float] | None:
    """The invertible θ and the variance for γ₀, …, γ_q; None if no moving average has them.

    This is Wilson's (1969) use of Newton's method, which also nears a root on the unit circle.
    """
    target = autocovariances / autocovariances[0]
    size, weights = len(target), np.eye(1, len(target)).ravel()
    lags, places = np.indices((size, size))
    best, least = weights, np.inf
    for _ in range(_MOST_STEPS):
        padded = np.append(weights, np.zeros(size))
        errors = padded[places + lags] @ weights - target
        if (miss := np.abs(errors).max()) < least:
            best, least = weights, miss
        if not miss > 1e-15 or (miss > least and least < 1e-10):
            break
        slopes = padded[places + lags] + padded[places - lags]
        weights = weights - np.linalg.lstsq(slopes, errors, rcond=None)[0]
    if not least < 1e-8:
        return None
    return -best[1:] / best[0], float(best[0] ** 2 * autocovariances[0])
