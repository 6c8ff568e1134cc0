"""The result of a back-test: forecasts from many origins, beside what then happened."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from pyboxjen import _times
from pyboxjen._extras import import_extra
from pyboxjen.models._basics import text as _text
from pyboxjen.models._basics.arrays import Array, Immutable, Values, shaped
from pyboxjen.models._basics.display import Axes, Displayed, draw

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pandas import DataFrame

MEASURES = ("mae", "rmse", "mase", "coverage")
_HEADINGS = ("MAE", "RMSE", "MASE", "coverage", "naive MAE", "naive MASE", "naive coverage")


def mean_of_known(values: Array, axis: int | tuple[int, ...] = 0) -> Array:
    """The mean of the values that are not NaN; NaN where there are none."""
    with np.errstate(invalid="ignore"):
        return np.asarray(np.nansum(values, axis) / (~np.isnan(values)).sum(axis))


@dataclass(frozen=True, eq=False, repr=False)
class Backtest(Immutable, Displayed):
    """Forecasts made from earlier rows, and how near they came. `backtest` makes it.

    Arrays have an axis for the origins, one for the leads, and a last one for the series, which
    is left out for `ARIMA`, `TransferFunction` and `auto`. Each measure has one value for each
    lead: a mean over the origins, without those whose actual value is missing.

    Attributes
    ----------
    names : tuple of str
        The series that were forecast.
    origins : tuple of int
        The number of rows that were known at each origin.
    index : Timeline, pandas index, tuple or None
        The labels of all the data's rows.
    period : int
        The season of the naive forecast and of MASE's scale; 1 for none.
    level : float
        The probability of the limits.
    refit : bool
        Whether the model was fitted anew at each origin.
    naive : Backtest or None
        The same for the seasonal naive forecast, which repeats the last season. Its own `naive`
        is None.
    notes : tuple of str
        What went wrong at some origin, and other cautions.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> model = bj.ARIMA((0, 1, 1), seasonal=(0, 1, 1, 12), transform="log")
    >>> test = bj.backtest(model, bj.datasets.load("airline"), steps=12, origins=6)
    >>> test.errors.shape, test.mase.shape
    ((6, 12), (12,))
    >>> bool(test.mase.mean() < test.naive.mase.mean())
    True
    """

    names: tuple[str, ...]
    origins: tuple[int, ...]
    index: _times.Index
    period: int
    level: float
    refit: bool
    naive: "Backtest | None"
    notes: tuple[str, ...]
    _data: Array
    # The forecasts, the lower limits and the upper limits: (3, origins, steps, k).
    _figures: Array
    # The mean absolute change over a season in the rows before each origin: (origins, k).
    _scales: Array
    _scalar: bool

    def _shaped(self, values: Array) -> Values:
        return shaped(values, self._scalar, 1)

    @property
    def steps(self) -> int:
        """The number of rows that were forecast from each origin."""
        return int(self._figures.shape[2])

    @property
    def data(self) -> Values:
        """All the rows, (rows, k)."""
        return self._shaped(self._data)

    @property
    def _actual(self) -> Array:
        padded = np.vstack([self._data, np.full((self.steps, len(self.names)), np.nan)])
        return np.asarray(padded[np.add.outer(self.origins, np.arange(self.steps))])

    @property
    def actual(self) -> Values:
        """What happened, (origins, steps, k); NaN where it is missing or beyond the data."""
        return self._shaped(self._actual)

    @property
    def forecasts(self) -> Values:
        """The forecasts, (origins, steps, k)."""
        return self._shaped(self._figures[0])

    @property
    def lower(self) -> Values:
        """The lower limits, (origins, steps, k)."""
        return self._shaped(self._figures[1])

    @property
    def upper(self) -> Values:
        """The upper limits, (origins, steps, k)."""
        return self._shaped(self._figures[2])

    @property
    def errors(self) -> Values:
        """The actual values less the forecasts, (origins, steps, k)."""
        return self._shaped(self._actual - self._figures[0])

    def _measures(self, axis: int | tuple[int, ...]) -> dict[str, Array]:
        actual, (forecasts, lower, upper) = self._actual, self._figures
        sizes = np.abs(actual - forecasts)
        scales = np.where(self._scales > 0, self._scales, np.nan)[:, None]
        inside = np.where(np.isnan(sizes + lower), np.nan, (lower <= actual) & (actual <= upper))
        return {
            "mae": mean_of_known(sizes, axis),
            "rmse": np.sqrt(mean_of_known(sizes**2, axis)),
            "mase": mean_of_known(sizes / scales, axis),
            "coverage": mean_of_known(inside, axis),
        }

    @property
    def mae(self) -> Values:
        """The mean absolute error at each lead, (steps, k)."""
        return self._shaped(self._measures(0)["mae"])

    @property
    def rmse(self) -> Values:
        """The root mean square error at each lead, (steps, k)."""
        return self._shaped(self._measures(0)["rmse"])

    @property
    def mase(self) -> Values:
        """The mean absolute scaled error at each lead, (steps, k) (Hyndman and Koehler 2006).

        Each error is divided by the mean of |z(t) − z(t − period)| over the rows before its origin.
        """
        return self._shaped(self._measures(0)["mase"])

    @property
    def coverage(self) -> Values:
        """The share of the actual values that lay within the limits at each lead, (steps, k)."""
        return self._shaped(self._measures(0)["coverage"])

    @property
    def overall(self) -> dict[str, Values]:
        """ "mae", "rmse", "mase" and "coverage" over all origins and leads, for each series."""
        return {name: self._shaped(value) for name, value in self._measures((0, 1)).items()}

    def summary(self) -> str:
        """The errors by lead for each series, beside those of the naive forecast.

        Returns
        -------
        str

        Examples
        --------
        >>> import pyboxjen as bj
        >>> test = bj.backtest(bj.ARIMA((1, 1, 0)), bj.datasets.load("dow_jones"), steps=3)
        >>> print(test.summary())
        Forecasts of 3 rows from 12 origins ...
        """
        parts = [backtest_opening(self)]
        for column in range(len(self.names)):
            rows = error_rows(self, column)
            header = ["lead", *_HEADINGS][: len(rows[0])]
            parts += [backtest_verdict(self, column), _text.table(header, rows)]
        return _text.paragraphs(*parts, "\n".join(f"Note: {note}" for note in self.notes))

    def to_frame(self) -> "DataFrame":
        """The measures by lead, as a pandas DataFrame.

        Returns
        -------
        pandas.DataFrame
            The columns are mae, rmse, mase and coverage, and the same with `naive_` before them.
            The index is the lead, or for several series the name and the lead.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> test = bj.backtest(bj.ARIMA((1, 1, 0)), bj.datasets.load("dow_jones"), steps=3)
        >>> test.to_frame()[["mase", "naive_mase"]].shape
        (3, 2)
        """
        pandas = import_extra("pandas", "dev", "A DataFrame")
        columns = self._measures(0)
        if self.naive is not None:
            columns |= {f"naive_{name}": value for name, value in self.naive._measures(0).items()}
        index = pandas.MultiIndex.from_product(
            [self.names, range(1, self.steps + 1)], names=["series", "lead"]
        )
        frame = pandas.DataFrame({name: value.T.ravel() for name, value in columns.items()}, index)
        return frame if len(self.names) > 1 else frame.droplevel("series")

    def plot(self, *, ax: Axes = None, **options: Any) -> "Figure":
        """Draw the forecasts over the data, and the errors at each lead.

        Parameters
        ----------
        ax : matplotlib.axes.Axes or a sequence of them, optional
            Where to draw: one Axes, or one for each panel. By default, in a new figure.
        **options
            The other arguments of `pyboxjen.reports.plot_backtest`.

        Returns
        -------
        matplotlib.figure.Figure

        Examples
        --------
        >>> import pyboxjen as bj
        >>> test = bj.backtest(bj.ARIMA((1, 1, 0)), bj.datasets.load("dow_jones"), steps=3)
        >>> test.plot().savefig("backtest.png")
        """
        return draw("plot_backtest", self, ax=ax, **options)

    def __repr__(self) -> str:
        return self.summary()


def error_rows(test: Backtest, column: int) -> list[list[str]]:
    """The cells of one series' table: a row for each lead, and one for them all."""

    def figures(one: Backtest, name: str) -> Array:
        by_lead, overall = one._measures(0)[name], one._measures((0, 1))[name]
        return np.append(by_lead[:, column], overall[column])

    pairs = [(test, name) for name in MEASURES]
    if test.naive is not None:
        pairs += [(test.naive, name) for name in ("mae", "mase", "coverage")]
    columns = [_formatted(figures(one, name), name) for one, name in pairs]
    leads = [*map(str, range(1, test.steps + 1)), "all"]
    return [list(row) for row in zip(leads, *columns, strict=True)]


def backtest_opening(test: Backtest) -> str:
    """What was forecast and how, a sentence to a line."""
    first, last = (_last_known(test, origin) for origin in (test.origins[0], test.origins[-1]))
    span = first if len(test.origins) == 1 else f"{first} to {last}"
    fitting = "fitted anew at each origin" if test.refit else "fitted once, at the first origin"
    sentences = [
        f"Forecasts of {_text.counted(test.steps, 'row')} from "
        f"{_text.counted(len(test.origins), 'origin')} ({span}), with "
        f"{100 * test.level:g}% limits."
    ]
    if test.naive is not None:
        repeated = "row" if test.period == 1 else f"{test.period} rows"
        sentences.append(f"The model was {fitting}.")
        sentences.append(f"The naive forecast repeats the last {repeated}.")
    return "\n".join(sentences)


def _last_known(test: Backtest, origin: int) -> str:
    return f"row {origin}" if test.index is None else _times.label(test.index[origin - 1])


def backtest_verdict(test: Backtest, column: int) -> str:
    """One series' error beside the naive forecast's."""
    name = test.names[column]
    if test.naive is None:
        return f"{name}:"
    ours, theirs = (one._measures((0, 1))["mae"][column] for one in (test, test.naive))
    if not theirs > 0:
        return f"{name}: the naive forecast leaves no error to compare with."
    return f"{name}: the mean absolute error is {ours / theirs:.2f} times the naive forecast's."


def _formatted(values: Array, measure: str) -> list[str]:
    """One column of a table. Errors get the decimals that show four digits of the largest."""
    form = {"coverage": ".0%", "mase": ".2f"}.get(measure)
    if form is None:
        largest = float(np.max(values, initial=0.0, where=np.isfinite(values))) or 1.0
        decimals = max(0, 3 - int(np.floor(np.log10(largest))))
        form = f".{decimals}f" if 1e-5 < largest < 1e13 else ".3e"
    return ["-" if np.isnan(value) else format(value, form) for value in values]
