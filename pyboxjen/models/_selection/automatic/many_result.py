"""What `forecast_many` returns."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from pyboxjen._extras import import_extra
from pyboxjen._parallel import Lost
from pyboxjen._times import label
from pyboxjen.errors import InputError
from pyboxjen.models._basics import text as _text
from pyboxjen.models._basics.display import Axes, Displayed, draw
from pyboxjen.models._results.forecast import Forecast
from pyboxjen.models._selection.bullets import bullets

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pandas import DataFrame

COLUMNS = ("series", "time", "forecast", "stderr", "lower", "upper")


@dataclass(frozen=True, eq=False, repr=False)
class ManyForecasts(Displayed):
    """The forecasts of many series, by name and in the order that they were given.

    Attributes
    ----------
    forecasts : dict of Forecast
        The forecast of each series that has one.
    failures : dict of str
        Why each other series has none.
    notes : dict of tuple of str
        The cautions about each forecast that has any, such as that its series is constant.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> found = bj.forecast_many({"a": [1, 2, 3], "b": [5, 5, 5]}, 2, jobs=1)
    >>> found
    <ManyForecasts: 2 series forecast, 0 failed>
    >>> found.to_frame()[["series", "time", "forecast"]].values.tolist()
    [['a', 4, 4.0], ['a', 5, 5.0], ['b', 4, 5.0], ['b', 5, 5.0]]
    """

    forecasts: dict[Any, Forecast]
    failures: dict[Any, str]
    notes: dict[Any, tuple[str, ...]]

    @property
    def lost(self) -> tuple[Any, ...]:
        """The failures, by name, that are the fault of a worker or of memory, not of a series."""
        return tuple(name for name, why in self.failures.items() if isinstance(why, Lost))

    def rows(self, level: float = 0.95) -> Iterator[tuple[Any, Any, float, float, float, float]]:
        """One table for all the series, a row at a time.

        Parameters
        ----------
        level : float, default 0.95
            The probability of the limits.

        Returns
        -------
        iterator of tuple
            The series' name, the time, the forecast, its standard error, and its lower and upper
            limits. The time of an undated row is its number, from 1.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> found = bj.forecast_many({"a": [1, 2, 3], "b": [5, 5]}, 1, jobs=1)
        >>> [row[:3] for row in found.rows()]
        [('a', 4, 4.0)]
        """
        for name, forecast in self.forecasts.items():
            figures = [
                one.tolist() for one in (forecast.mean, forecast.stderr, *forecast.interval(level))
            ]
            times = forecast.index
            if times is None:
                times = range(forecast.origin + 1, forecast.origin + 1 + len(forecast.mean))
            for time, mean, stderr, lower, upper in zip(times, *figures, strict=True):
                yield name, time, mean, stderr, lower, upper

    def to_frame(self, level: float = 0.95) -> "DataFrame":
        """One table for all the series, as a pandas DataFrame.

        Parameters
        ----------
        level : float, default 0.95
            The probability of the limits.

        Returns
        -------
        pandas.DataFrame
            The columns are series, time, forecast, stderr, lower and upper, as in `rows`.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> found = bj.forecast_many({"a": [1, 2, 3], "b": [5, 5]}, 1, jobs=1)
        >>> found.to_frame().shape
        (1, 6)
        """
        pandas = import_extra("pandas", "dev", "A DataFrame")
        return pandas.DataFrame(self.rows(level), columns=list(COLUMNS))

    def _cells(self, level: float) -> Iterator[list[Any]]:
        return ([str(name), label(time), *figures] for name, time, *figures in self.rows(level))

    def _remarks(self) -> list[str]:
        remarks = [f"{name} was not forecast. {why}" for name, why in self.failures.items()]
        return remarks + [f"{name}: {' '.join(notes)}" for name, notes in self.notes.items()]

    def summary(self, level: float = 0.95) -> str:
        """The table as text, and then the failures and the notes.

        Parameters
        ----------
        level : float, default 0.95
            The probability of the limits.

        Returns
        -------
        str

        Examples
        --------
        >>> import pyboxjen as bj
        >>> found = bj.forecast_many({"a": [1, 2, 3], "b": [5, 5]}, 1, jobs=1)
        >>> print(found.summary())
        series  time  forecast ...
        - b was not forecast. 'b' has only 2 values. Give at least 3.
        - a: The series changes by the same amount in every row. ...
        """
        return _text.paragraphs(_text.table(COLUMNS, self._cells(level)), bullets(self._remarks()))

    def plot(self, series: Hashable = None, *, ax: Axes = None, **options: Any) -> "Figure":
        """Draw the forecasts of one series, and their limits.

        Parameters
        ----------
        series : hashable, optional
            The series' name; by default, the first.
        ax : matplotlib.axes.Axes or a sequence of them, optional
            Where to draw: one Axes, or one for each panel. By default, in a new figure.
        **options
            The other arguments of `pyboxjen.reports.plot_forecast`.

        Returns
        -------
        matplotlib.figure.Figure

        Examples
        --------
        >>> import pyboxjen as bj
        >>> found = bj.forecast_many({"a": [1, 2, 3], "b": [5, 5]}, 1, jobs=1)
        >>> found.plot("a").savefig("a.png")
        """
        name = next(iter(self.forecasts), None) if series is None else series
        if name not in self.forecasts:
            raise InputError(
                f"There is no forecast of {name!r}. Give one of the keys of forecasts."
            )
        return draw("plot_forecast", self.forecasts[name], ax=ax, **options)

    def _tally(self) -> str:
        return f"{len(self.forecasts)} series forecast, {len(self.failures)} failed"

    def __repr__(self) -> str:
        return f"<ManyForecasts: {self._tally()}>"
