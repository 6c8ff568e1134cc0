"""Rows that stand apart from their neighbours, found without a model."""

from __future__ import annotations

import numpy as np

from pyboxjen.models._basics.arrays import Array, positive_number
from pyboxjen.models._data.intake import DataLike
from pyboxjen.models._data.preparation import prepare

# The median of |x| for a standard normal x.
_NORMAL_MEDIAN = 0.6745
# If this share of the steps is the same, their median deviation understates their spread.
_MANY_TIES = 1 / 3


def _spikes(series: Array, threshold: float) -> list[int]:
    rows = np.flatnonzero(~np.isnan(series))
    if len(rows) < 3:
        return []
    changes, lengths = np.diff(series[rows]), np.diff(rows)
    # A step over a gap is scaled as a random walk's would be.
    steps = (changes - lengths * np.median(changes / lengths)) / np.sqrt(lengths)
    rounding = 16 * np.finfo(float).eps * np.abs(series[rows]).max()
    steps[np.abs(steps) <= rounding] = 0.0
    into, out_of = steps[:-1], steps[1:]
    spread = np.median(np.abs(steps)) / _NORMAL_MEDIAN
    if np.mean(steps == 0) > _MANY_TIES:
        other_squares = np.maximum(steps @ steps - into**2 - out_of**2, 0.0)
        spread = np.maximum(spread, np.sqrt(other_squares / max(len(steps) - 2, 1)))
    is_large = np.minimum(np.abs(into), np.abs(out_of)) > threshold * spread
    return list(map(int, rows[1:-1][is_large & (into * out_of < 0)]))


def find_outliers(data: DataLike, *, threshold: float = 4.0) -> dict[str, list[int]]:
    """Find the rows that stand apart from both their neighbours.

    A row is listed when the steps into it and out of it have opposite signs, and each is more than
    `threshold` standard deviations from the median step. The standard deviation comes from the
    median absolute deviation. Where over a third of the steps are the same, as in small counts,
    it is at least the root mean square of the other steps. Beside a gap, the neighbour is the
    nearest value that was observed. For outliers in the light of a model, see `Fit.outliers`.

    Parameters
    ----------
    data : array_like, mapping, Table, DataFrame or Prepared
        One or more series. Prepared data are searched before their differences.
    threshold : float, default 4.0
        How many standard deviations each step must exceed.

    Returns
    -------
    dict of str to list of int
        The rows, from 0, of each series that has any. This is the form that `outliers=` takes.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> bj.find_outliers({"sales": [12, 14, 13, 15, 95, 16, 14, 17, 18]})
    {'sales': [4]}
    """
    prepared, threshold = prepare(data), positive_number(threshold, "threshold")
    found = zip(prepared.names, prepared._levels.T, strict=True)
    return {name: rows for name, series in found if (rows := _spikes(series, threshold))}
