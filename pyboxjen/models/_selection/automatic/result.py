"""What `auto` returns."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np

from pyboxjen._extras import import_extra
from pyboxjen._files import PathLike
from pyboxjen._habits import Guided, guided
from pyboxjen._times import Index
from pyboxjen.errors import InputError
from pyboxjen.models._basics import text as _text
from pyboxjen.models._basics.arrays import Array, Immutable, read_only, whole_number
from pyboxjen.models._basics.display import Axes, Displayed, draw
from pyboxjen.models._data.intake import Data, DataLike, as_rows
from pyboxjen.models._results.fit import Fit
from pyboxjen.models._results.forecast import Forecast
from pyboxjen.models._selection.automatic import storage as _storage
from pyboxjen.models._selection.automatic.combination import Combination, combined
from pyboxjen.models._selection.automatic.fallback import simple_combination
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
        """The fitted models, best first. Of a long series they hold only the later rows."""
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
    def reasons(self) -> tuple[str, ...]:
        """What was chosen and why, in sentences."""
        return self._combination.reasons

    @property
    def notes(self) -> tuple[str, ...]:
        """Cautions about the data and the forecast, in sentences."""
        notes = [*self._combination.data.notes, *self._combination.notes]
        if trailing := int(np.isnan(self.data[::-1]).argmin()):
            notes.append(
                f"The series ends with {_text.counted(trailing, 'missing value')}. The forecasts "
                "start after the last row, not after the last value."
            )
        return tuple(notes)

    @guided("fit.forecast(steps)")
    def forecast(self, steps: int) -> Forecast:
        """Forecast the rows that follow the data.

        The forecasts and limits do not fall below zero if some member is in logs, or if the series
        reaches zero more than once and never crosses it.

        Parameters
        ----------
        steps : int
            The number of rows.

        Returns
        -------
        Forecast

        Examples
        --------
        >>> import pyboxjen as bj
        >>> forecast = bj.auto(bj.datasets.load("gnp")).forecast(2)
        >>> forecast.index.labels
        ('1978', '1979')
        >>> lower, upper = forecast.interval(0.8)
        """
        return combined(self._combination, whole_number(steps, "steps", 1))

    def extend(self, rows: DataLike) -> "AutoFit":
        """The same models, coefficients and weights, with new rows after the old.

        Parameters
        ----------
        rows : float, array_like, Table, or pandas or polars object
            The new values. Their dates, if they have any, must come after the old.

        Returns
        -------
        AutoFit

        Examples
        --------
        >>> import pyboxjen as bj
        >>> bj.auto(bj.datasets.load("gnp")).extend([2100]).forecast(1).index.labels
        ('1979',)
        """
        old = self._combination
        data = old.data.followed_by(as_rows(rows, self.names))
        if old.fallback:
            return AutoFit(simple_combination(data, old.members[0].first, old.period, old.reasons))
        new = Data(data.values[len(self.data) :], data.names, None)
        usable = np.array([not (one.in_logs and (new.values <= 0).any()) for one in old.members])
        if not usable.any():
            raise InputError(
                "The new rows hold a value of zero or below, and every model is in logs. Check "
                "the value, or start again from the whole series."
            )
        members = tuple(
            replace(
                one,
                fit=one.fit.extend(new, exog=one.regressors(len(one.fit.data), len(new.values))),
            )
            for one, kept in zip(old.members, usable, strict=True)
            if kept
        )
        notes, weights = old.notes, old.weights
        if not usable.all():
            notes += ("The models in logs were dropped, since a new value is zero or below.",)
            weights = weights[usable] / weights[usable].sum()
        return AutoFit(old._replace(data=data, members=members, weights=weights, notes=notes))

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

    def to_frame(self) -> "DataFrame":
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

    def plot(self, steps: int | None = None, *, ax: Axes = None, **options: Any) -> "Figure":
        """Draw the forecasts and their limits, after the last of the data.

        Parameters
        ----------
        steps : int, optional
            The number of rows to forecast; by default 12, or one season if that is more.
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
        forecast = self.forecast(max(12, self._combination.period) if steps is None else steps)
        return draw("plot_forecast", forecast, self._combination.data, ax=ax, **options)

    def __repr__(self) -> str:
        models = _text.counted(len(self.members), "model")
        return f"<AutoFit for {self.names[0]}: {models}, led by {self.labels[0]}>"
