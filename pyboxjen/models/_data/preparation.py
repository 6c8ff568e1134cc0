"""What is done to series before modelling, and undone in forecasts."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from typing import Any

import numpy as np

from pyboxjen import _times
from pyboxjen.errors import InputError
from pyboxjen.models._basics.arrays import (
    Array,
    Immutable,
    as_list,
    is_whole,
    read_only,
)
from pyboxjen.models._basics.box_cox import (
    Power,
    box_cox,
    checked_power,
    has_transform,
    inverse_box_cox,
)
from pyboxjen.models._basics.differences import (
    Differences,
    checked_differences,
    checked_lags_of_differences,
)
from pyboxjen.models._basics.text import counted
from pyboxjen.models._data.intake import (
    Data,
    DataLike,
    as_data,
    column_means,
    column_of,
    refuse_collinear,
    refuse_empty_series,
    spreads,
)

Transform = Power | Sequence[Power] | Mapping[Any, Power]
Detrend = bool | Sequence[bool] | Mapping[Any, bool]
# A row's position from 0, or its date. A pandas Period serves too.
When = int | str | date | np.datetime64
Outliers = When | Iterable[When] | Mapping[Any, When | Iterable[When]] | None


def _interpolated(levels: Array, cells: Sequence[tuple[int, int]]) -> Array:
    """`levels`, changed in place: each (row, column) is put on the line between its neighbours."""
    for column in {column for _, column in cells}:
        rows = [row for row, other in cells if other == column]
        levels[rows, column] = np.nan
        if len(kept := np.flatnonzero(~np.isnan(levels[:, column]))):
            levels[rows, column] = np.interp(rows, kept, levels[kept, column])
    return levels


@dataclass(frozen=True, eq=False, repr=False)
class Prepared(Immutable):
    """Series that were transformed, detrended, cleared of outliers and differenced, by `prepare`.

    Any function that takes data takes this, and a model fitted to it forecasts in the original
    units. Its `values`, `names` and `index` are those of the prepared series.

    Attributes
    ----------
    powers : ndarray, shape (k,)
        Each series' Box-Cox λ: 0 for the logarithm, and NaN for no transform.
    trend : ndarray, shape (2, k)
        The intercepts, at row 0, and the slopes of the lines that were removed.
    outliers : tuple of (int, int)
        The row and the column of each value that was interpolated.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> prepared = bj.prepare([10, 12, 99, 16], detrend=True, outliers=[2])
    >>> prepared.trend.ravel().tolist(), prepared.outliers
    ([10.0, 2.0], ((2, 0),))
    """

    _data: Data
    powers: Array
    trend: Array
    outliers: tuple[tuple[int, int], ...]
    _differences: Differences

    def __post_init__(self) -> None:
        super().__post_init__()
        data = self._data
        if len(data.values) < self._differences.lost:
            raise InputError(
                f"Differencing uses {self._differences.lost} rows, and there are only "
                f"{len(data.values)}. Give more rows, or difference less."
            )
        if not np.isnan(self.powers).all():
            self._transformed()

    def _transformed(self) -> Array:
        """The Box-Cox transforms. An outlier that has none is interpolated at once."""
        data = self._data
        if np.isnan(self.powers).all():
            return data.values.copy()
        with np.errstate(all="ignore"):
            levels = box_cox(data.values, self.powers)
        usable = (np.abs(levels) < 1e70) & has_transform(data.values, self.powers)
        usable |= np.isnan(data.values)
        self._refuse_extreme_powers(levels)
        if usable.all():
            return levels
        gaps = [(row, column) for row, column in self.outliers if not usable[row, column]]
        for cell in gaps:
            usable[cell] = True
        if not usable.all():
            row, column = map(int, np.argwhere(~usable)[0])
            raise InputError(
                f"The data hold {data.values[row, column]} at {data.place(row, column)}, which "
                "has no logarithm or Box-Cox transform. Give values above zero, or put NaN there "
                "to treat it as missing. A power above 0, such as 0.5, can take zeros."
            )
        return _interpolated(levels, gaps)

    def _refuse_extreme_powers(self, levels: Array) -> None:
        """Stop if a power makes values too large to hold, or so small that they are all alike."""
        data = self._data
        defined = has_transform(data.values, self.powers) & np.isfinite(data.values)
        for column in np.flatnonzero(np.abs(self.powers) > 0):
            given, found = (each[defined[:, column], column] for each in (data.values, levels))
            too_large = not (np.abs(found) < 1e70).all()
            if too_large or (len(given) and np.ptp(given) > 0 == np.ptp(found)):
                raise InputError(
                    f"To the power {self.powers[column]:g}, the values of {data.names[column]!r} "
                    f"are too {'large to hold' if too_large else 'small to tell apart'}. Give a "
                    "power nearer to 0, such as 0.5, or change the units."
                )

    @property
    def names(self) -> tuple[str, ...]:
        """The series' names."""
        return self._data.names

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed in taking the data in, such as that absent dates are missing values."""
        return self._data.notes

    @property
    def index(self) -> _times.Index:
        """The labels of the rows of `values`, or None."""
        return _times.rows_of(self._data.index, self._differences.lost)

    @property
    def difference_lags(self) -> tuple[int, ...]:
        """The lag of each difference, shortest first. Their sum is the number of rows lost."""
        return tuple(sorted(self._differences.lags))

    @property
    def values(self) -> Array:
        """The prepared series, (rows, k), with NaN at a gap and where a difference meets one."""
        return np.asarray(read_only(self._differences.of(self._levels)))

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return np.array(self.values, dtype=dtype)

    def __len__(self) -> int:
        return len(self._data.values) - self._differences.lost

    def __repr__(self) -> str:
        return f"<Prepared: {len(self)} rows of {', '.join(self.names)}>"

    def restore(self, future: DataLike) -> Array:
        """Undo the preparation of values that follow the data.

        Parameters
        ----------
        future : array_like, shape (steps, k), or (steps,) for one series
            Prepared values for the rows after the last.

        Returns
        -------
        ndarray, shape (steps, k)
            The same rows in the original units.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> bj.prepare([10, 12, 15], d=1).restore([1, 4]).ravel().tolist()
        [16.0, 20.0]
        """
        values, origin = as_data(future).values, len(self._data.values)
        if values.shape[1] != len(self.names):
            raise InputError(f"There are {values.shape[1]} columns. Give {len(self.names)}.")
        latest = self._levels[origin - self._differences.lost :]
        if np.isnan(values).any() or np.isnan(latest).any():
            raise InputError(
                "restore needs values with no gaps, and data with none in the last rows that the "
                "differences reach. Fill them, or fit a model to these data and use its forecast."
            )
        return inverse_box_cox(self._integrate(values, origin), self.powers)

    def _head(self, rows: int) -> Prepared:
        """The first `rows` rows with the same powers and lines. Outliers see no later row."""
        if rows >= len(self._data.values):
            return self
        outliers = tuple(cell for cell in self.outliers if cell[0] < rows)
        return replace(self, _data=self._data.head(rows), outliers=outliers)

    def _line(self, start: int, rows: int) -> Array:
        return np.asarray(self.trend[0] + np.arange(start, start + rows)[:, None] * self.trend[1])

    @cached_property
    def _levels(self) -> Array:
        """The series before differencing."""
        levels = self._transformed()
        if self.trend.any():
            levels -= self._line(0, len(levels))
        return _interpolated(levels, self.outliers)

    def _integrate(self, future: Array, origin: int) -> Array:
        """Undo the differences and the trend of the rows that follow the first `origin`."""
        operator, lost = self._differences.operator(len(self.names)), self._differences.lost
        known = np.concatenate([self._levels[origin - lost : origin], np.zeros_like(future)])
        return operator.solve(future - operator.apply(known)[lost:]) + self._line(
            origin, len(future)
        )

    def _standardised(self, *, independent: bool = True) -> tuple[Array, Array, Array]:
        """`values` with mean 0 and variance 1, the means, and the standard deviations."""
        values, changed = self.values, self._differences.lost or self.trend.any()
        if len(values) < 2:
            raise InputError(
                f"The data have {counted(len(values), 'usable row')}. Give at least 2."
            )
        # The size of the numbers whose rounding errors the prepared values inherit.
        size = np.abs(self._levels[[0, len(self._levels) // 2, -1]]).max(axis=0)
        stage = " once differenced or detrended" if changed else ""
        if np.isnan(size).any() or np.isnan(values[0]).any():
            refuse_empty_series(values, self.names, stage)
            size = np.nanmax(np.abs(self._levels), axis=0)
        size += np.abs(self._line(0, 1)[0]) + np.abs(self.trend[1]) * len(values)
        spread = spreads(values, self.names, size, stage)
        mean = column_means(values)
        standard = (values - mean) / spread
        if independent:
            refuse_collinear(standard, self.names, size / spread)
        return standard, mean, spread

    def _differenced(self, extra: Differences) -> Prepared:
        """These series with a model's own differences added."""
        both = extra.with_lags(self._differences.lags)
        return self if both == self._differences else replace(self, _differences=both)


def by_series(value: Any, names: Sequence[str], argument: str, default: Any) -> list[Any]:
    """One setting for each series, from one for all, a list, or a mapping by name."""
    if isinstance(value, Mapping):
        chosen = {column_of(key, names, argument): item for key, item in value.items()}
        return [chosen.get(column, default) for column in range(len(names))]
    if isinstance(value, str) or not isinstance(value, Iterable):
        return [value] * len(names)
    if len(items := list(value)) != len(names):
        raise InputError(
            f"{argument} has {len(items)} items. Give one for each of {len(names)} series."
        )
    return items


def outlier_cells(outliers: Outliers, data: Data) -> tuple[tuple[int, int], ...]:
    """Checked (row, column) pairs, from rows for every series or a mapping by series."""
    if outliers is None:
        return ()
    n, cells = len(data.values), set()
    if not isinstance(outliers, Mapping):
        outliers = dict.fromkeys(range(len(data.names)), as_list(outliers))
    for column, rows in enumerate(by_series(outliers, data.names, "outliers", ())):
        chosen = set()
        for at in as_list(rows):
            row = _times.row_at(at, data.index, "outlier") if _times.is_time(at) else at
            if not is_whole(row) or not 0 <= row < n:
                raise InputError(
                    f"outliers lists {at!r} for {data.names[column]!r}. Give positions of rows, "
                    f"from 0 to {n - 1}, or their dates; a year goes in quotes."
                )
            chosen.add(int(row))
        if chosen and np.isnan(np.delete(data.values[:, column], list(chosen))).all():
            raise InputError(f"outliers lists every row of {data.names[column]!r}. Keep some.")
        cells |= {(row, column) for row in chosen}
    return tuple(sorted(cells))


def _trend_lines(prepared: Prepared) -> Array:
    """Each series' least-squares intercept and slope, with outliers mended and gaps left out."""
    levels = prepared._levels
    good = ~np.isnan(prepared._data.values)
    for cell in prepared.outliers:
        good[cell] = False
    # An outlier at either end only repeats its neighbour, which would flatten the line.
    inside = np.logical_or.accumulate(good) & np.logical_or.accumulate(good[::-1])[::-1]
    lines = np.zeros((2, levels.shape[1]))
    for column, used in enumerate((inside & ~np.isnan(levels)).T):
        rows, series = np.flatnonzero(used), levels[used, column]
        time, mean = rows - rows.mean(), column_means(series[:, None])[0]
        slope = time @ (series - mean) / (time @ time or 1.0)
        lines[:, column] = mean - rows.mean() * slope, slope
    return lines


def prepare(
    data: DataLike,
    *,
    transform: Transform = None,
    detrend: Detrend = False,
    outliers: Outliers = None,
    d: int = 0,
    seasonal_d: int = 0,
    period: int | None = None,
    difference_lags: int | Iterable[int] = (),
) -> Prepared:
    """Transform, detrend, interpolate outliers and difference, as Booker (1978, 4.1) does.

    The result is w(t) = (1 − B)^d (1 − B^period)^seasonal_d (f(z(t)) − a − bt), where f is the
    transform and B is the backward shift. `transform` and `detrend` each take one setting for all
    the series, a list with one for each, or a mapping by name.

    Parameters
    ----------
    data : array_like, mapping, Table, DataFrame or Prepared
        A row for each time and a column for each of k series. NaN is a missing value.
        Data that are prepared already may only be differenced further.
    transform : "log" or float, default None
        The logarithm, or a Box-Cox power λ for (z^λ − 1)/λ. The values must be above zero, or with
        a λ above zero, at least zero.
    detrend : bool, default False
        Whether to remove a least-squares line. It is fitted after the outliers are interpolated.
    outliers : sequence or mapping, default None
        Rows to replace by the line between their nearest good neighbours, as positions from 0 or
        as dates. A mapping gives them by series.
    d : int, default 0
        The number of ordinary differences.
    seasonal_d : int, default 0
        The number of seasonal differences.
    period : int, default None
        The rows in a season, which seasonal differences need.
    difference_lags : int or sequence of int, default ()
        A further difference at each of these lags, as with Chien's NDIFF1 and NDIFF2.

    Returns
    -------
    Prepared
        Any function takes it as data.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> airline = bj.datasets.load("airline")
    >>> prepared = bj.prepare(airline, transform="log", d=1, seasonal_d=1, period=12)
    >>> len(prepared), prepared.index[0]
    (131, '1950-02')
    """
    lags = checked_lags_of_differences(difference_lags, "difference_lags")
    differences = checked_differences(d, seasonal_d, period, False).with_lags(lags)
    if isinstance(data, Prepared):
        if transform is not None or detrend is not False or outliers is not None:
            raise InputError("These data are prepared already. Give all the steps in one place.")
        return data._differenced(differences)
    table = as_data(data)
    powers = np.array(
        [checked_power(item) for item in by_series(transform, table.names, "transform", None)]
    )
    flags = by_series(detrend, table.names, "detrend", False)
    if not all(isinstance(flag, bool | np.bool_) for flag in flags):
        raise InputError(
            f"detrend is {detrend!r}. Use True or False, or a mapping of names to them."
        )
    trend = np.zeros((2, len(powers)))
    prepared = Prepared(table, powers, trend, outlier_cells(outliers, table), differences)
    if not any(flags):
        return prepared
    return replace(prepared, trend=np.where(flags, _trend_lines(prepared), 0.0))


def series_of(data: Any) -> Data:
    """The values, (rows, k), with their names and a Timeline or None."""
    if isinstance(data, Prepared):
        return Data(data.values, data.names, _times.as_timeline(data.index), data._data.notes)
    series = as_data(data)
    return replace(series, index=_times.as_timeline(series.index))
