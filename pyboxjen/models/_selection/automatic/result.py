"""What `auto` returns."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np

from pyboxjen._extras import import_extra
from pyboxjen._files import PathLike
from pyboxjen._habits import Guided, guided
from pyboxjen._times import Index
from pyboxjen.models._basics import text as _text
from pyboxjen.models._basics.arrays import Array, Immutable, read_only, whole_number
from pyboxjen.models._basics.display import Axes, Displayed, draw
from pyboxjen.models._data.intake import DataLike
from pyboxjen.models._results.fit import Fit
from pyboxjen.models._selection.automatic import storage as _storage
from pyboxjen.models._selection.automatic.combination import Combination
from pyboxjen.models._selection.automatic.forecast import AutoForecast, combined
from pyboxjen.models._selection.automatic.shocks import Shock, shock_notes
from pyboxjen.models._selection.automatic.updating import coming_regressors, extended
from pyboxjen.models._selection.bullets import bullets

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pandas import DataFrame

_HEADER = ("model", "weight")


@dataclass(frozen=True, eq=False, repr=False)
class AutoFit(Immutable, Displayed, Guided):
    """A weighted combination of ARIMA models for one series, as made by `auto` or `load_model`.

    The forecast is Σ wᵢ fᵢ, for weights wᵢ and the members' forecasts fᵢ. The variance of its error
    is Σ wᵢ (vᵢ + (fᵢ − f)²), where vᵢ allows for the errors in a member's estimates, and the
    second term for the choice among the members.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> fit = bj.auto(bj.datasets.load("airline"))
    >>> fit.members[0].seasonal
    (0, 1, 1, 12)
    >>> round(float(fit.weights.sum()), 6)
    1.0
    >>> fit.extend([450, 420]).forecast(1).index.labels
    ('1961-03',)
    """

    _combination: Combination

    _spellings: ClassVar[dict[str, str]] = {
        **dict.fromkeys(["predict", "get_forecast"], "forecast(steps)"),
        **dict.fromkeys(["append", "update"], "extend(rows)"),
        **{
            name: f"members[0].{name}, which is that of the best of its models"
            for name in ["order", "params", "aic", "bic", "residuals"]
        },
    }

    @property
    def members(self) -> tuple[Fit, ...]:
        """The fitted models, best first. They hold the later rows, with any shocks taken out."""
        return tuple(member.fit for member in self._combination.members)

    @property
    def weights(self) -> Array:
        """The members' weights, which sum to 1."""
        return np.asarray(read_only(self._combination.weights))

    @property
    def labels(self) -> tuple[str, ...]:
        """Each member in words, such as "ARIMA(0,1,1) with a drift, in logs"."""
        return tuple(map(str, self._combination.members))

    @property
    def period(self) -> int | None:
        """The number of rows in the season that was considered, or None."""
        return self._combination.period if self._combination.period > 1 else None

    @property
    def names(self) -> tuple[str, ...]:
        """The series' name, as a tuple of one."""
        return self._combination.data.names

    @property
    def data(self) -> Array:
        """The series, with NaN for each missing value."""
        return self._combination.data.values[:, 0]

    @property
    def index(self) -> Index:
        """The labels of the series' rows: a Timeline, a pandas index, or None."""
        return self._combination.data.index

    @property
    def exog_names(self) -> tuple[str, ...]:
        """The regressors' names."""
        return self._combination.regressors.names

    @property
    def exog(self) -> Array:
        """The regressors, (rows, regressors), with each gap on the line between its neighbours."""
        return self._combination.regressors.values

    @property
    def shocks(self) -> tuple[Shock, ...]:
        """The wild values, closures and steps that were found, oldest first."""
        return self._combination.shocks

    @property
    def options(self) -> dict[str, Any]:
        """The arguments with which `auto` treats other data in the same way."""
        parts = self._combination
        return {
            "period": parts.period,
            "keep_shocks": parts.keep_shocks,
            "allow_negative": parts.floor == "none",
        }

    @property
    def reasons(self) -> tuple[str, ...]:
        """What was chosen and why, in sentences."""
        return self._combination.reasons

    @property
    def notes(self) -> tuple[str, ...]:
        """Cautions about the data and the forecast, in sentences."""
        parts = self._combination
        notes = [*parts.data.notes, *shock_notes(parts.data, parts.shocks), *parts.notes]
        if trailing := int(np.isnan(self.data[::-1]).argmin()):
            notes.append(
                f"The series ends with {_text.counted(trailing, 'missing value')}. The forecasts "
                "start after the last row, not after the last value."
            )
        return tuple(notes)

    @guided("fit.forecast(steps, exog=None)")
    def forecast(self, steps: int, *, exog: DataLike | None = None) -> AutoForecast:
        """Forecast the rows that follow the data.

        If the series has never been negative, the forecasts and their limits stop at zero.

        Parameters
        ----------
        steps : int
            The number of rows.
        exog : array_like, mapping, Table, or pandas or polars object, optional
            The regressors at those rows. By default, those that `auto` was given beyond the series.

        Returns
        -------
        AutoForecast

        Examples
        --------
        >>> import pyboxjen as bj
        >>> forecast = bj.auto(bj.datasets.load("gnp")).forecast(2)
        >>> forecast.index.labels
        ('1978', '1979')
        >>> lower, upper = forecast.interval(0.8)
        """
        future = coming_regressors(self._combination, whole_number(steps, "steps", 1), exog)
        return combined(self._combination, future, self.notes)

    def extend(self, rows: DataLike, *, exog: DataLike | None = None) -> AutoFit:
        """The same models, coefficients and weights, with new rows after the old.

        A wild value or a closure among them is taken as missing, unless shocks were to be kept.

        Parameters
        ----------
        rows : float, array_like, Table, or pandas or polars object
            The new values. Their dates, if they have any, must come after the old.
        exog : array_like, mapping, Table, or pandas or polars object, optional
            The regressors at the new rows, unless `rows` holds them by name or `auto` had them.

        Returns
        -------
        AutoFit

        Examples
        --------
        >>> import pyboxjen as bj
        >>> bj.auto(bj.datasets.load("gnp")).extend([2100]).forecast(1).index.labels
        ('1979',)
        """
        return AutoFit(extended(self._combination, rows, exog))

    def save(self, path: PathLike, *, inputs: Iterable[PathLike] = ()) -> None:
        """Write the models and the data as JSON, for `load_model` and `pyboxjen forecast`.

        Parameters
        ----------
        path : str or path
            The file, which is written whole or not at all.
        inputs : iterable of str or path, default ()
            Files that must not be replaced.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> fit = bj.auto([5, 9, 6, 8, 7])
        >>> fit.save("auto.json")
        >>> bj.load_model("auto.json").labels == fit.labels
        True
        """
        _storage.save(path, self._combination, inputs)

    def _opening(self) -> str:
        missing = int(np.isnan(self.data).sum())
        gaps = f", of which {missing} missing" if missing else ""
        return f"Automatic forecast for {self.names[0]}: {len(self.data)} rows{gaps}"

    def _rows(self) -> list[list[str]]:
        return [[label, f"{w:.2f}"] for label, w in zip(self.labels, self.weights, strict=True)]

    def summary(self) -> str:
        """The models and their weights, why they were chosen, and any cautions.

        Returns
        -------
        str

        Examples
        --------
        >>> import pyboxjen as bj
        >>> print(bj.auto([7] * 36).summary())
        Automatic forecast for z1: 36 rows
        ...
        Note: The series is constant. ...
        """
        return _text.paragraphs(
            self._opening(),
            _text.table(_HEADER, self._rows()),
            bullets(self.reasons),
            bullets(self.notes, "Note:"),
        )

    def to_frame(self) -> DataFrame:
        """The members, as a pandas DataFrame.

        Returns
        -------
        pandas.DataFrame
            A row for each member, with its weight, its orders, and whether it is in logs.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> fit = bj.auto([5, 9, 6, 8, 7])
        >>> list(fit.to_frame().columns)
        ['weight', 'order', 'seasonal', 'logs']
        """
        columns = {
            "weight": self.weights,
            "order": [fit.order for fit in self.members],
            "seasonal": [fit.seasonal for fit in self.members],
            "logs": [member.in_logs for member in self._combination.members],
        }
        return import_extra("pandas", "dev", "A DataFrame").DataFrame(columns, list(self.labels))

    def plot(self, steps: int | None = None, *, ax: Axes = None, **options: Any) -> Figure:
        """Draw the forecasts and their limits, after the last of the data.

        Parameters
        ----------
        steps : int, optional
            The number of rows to forecast; by default 12, or one season if that is more, or with
            regressors as many as are known.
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
        >>> fit = bj.auto([5, 9, 6, 8, 7])
        >>> fit.plot(3).savefig("forecast.png")
        """
        usual = len(self._combination.future) or max(12, self._combination.period)
        forecast = self.forecast(usual if steps is None else steps)
        return draw("plot_forecast", forecast, self._combination.data, ax=ax, **options)

    def __repr__(self) -> str:
        models = _text.counted(len(self.members), "model")
        return f"<AutoFit for {self.names[0]}: {models}, led by {self.labels[0]}>"
