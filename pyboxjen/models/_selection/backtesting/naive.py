"""The seasonal naive forecast, which every model should beat, and the scale of MASE."""

from statistics import NormalDist

import numpy as np

from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._selection.backtesting.accuracy import mean_of_known


def mase_scale(past: Array, period: int) -> Array:
    """Each series' mean absolute change over a season."""
    return mean_of_known(np.abs(past[period:] - past[:-period]))


def naive_forecast(past: Array, period: int, steps: int, level: float) -> Array:
    """The last value seen at each place in the season, with its limits: (3, steps, k).

    The limits are those of a seasonal random walk, which widen as the root of the seasons passed.
    """
    rows, k = past.shape
    last_seen = np.full((period, k), -1)
    known_rows, columns = np.nonzero(~np.isnan(past))
    np.maximum.at(last_seen, (known_rows % period, columns), known_rows)
    coming = np.arange(rows, rows + steps)
    sources = last_seen[coming % period]
    centre = np.where(sources < 0, np.nan, np.take_along_axis(past, sources, axis=0))
    variance = mean_of_known((past[period:] - past[:-period]) ** 2)
    seasons = (coming[:, None] - sources) // period
    half = NormalDist().inv_cdf((1 + level) / 2) * np.sqrt(variance * seasons)
    return np.array([centre, centre - half, centre + half])
