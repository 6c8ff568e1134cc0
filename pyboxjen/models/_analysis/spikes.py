"""Rows that stand apart from their neighbours, found without a model."""

import numpy as np

from pyboxjen.models._basics.arrays import positive_number
from pyboxjen.models._data.preparation import prepare


def find_outliers(data: object, *, threshold: float = 4.0) -> dict[str, list[int]]:
    """Rows that stand apart from both neighbours, by series, in the form that `outliers` takes.

    A row is listed when the steps into it and out of it have opposite signs, and each is more than
    `threshold` robust standard deviations from the median step.
    """
    prepared, limit = prepare(data), positive_number(threshold, "threshold")
    if len(prepared._levels) < 3:
        return {}
    steps = np.diff(prepared._levels, axis=0)
    steps -= np.median(steps, axis=0)
    # 0.6745 is the median of |x| for a standard normal x.
    large = np.sign(steps) * (np.abs(steps) > limit * np.median(np.abs(steps), axis=0) / 0.6745)
    spikes = large[:-1] * large[1:] < 0
    return {
        name: (np.flatnonzero(column) + 1).tolist()
        for name, column in zip(prepared.names, spikes.T, strict=True)
        if column.any()
    }
