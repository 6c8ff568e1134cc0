"""The outliers that a fit finds, and the terms that account for them."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from pyboxjen import _times
from pyboxjen.models._basics import text as _text
from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._basics.display import Displayed
from pyboxjen.models._interventions import Pulse, Step


@dataclass(frozen=True)
class Outlier:
    """An effect that a model does not explain, from `fit.outliers()`.

    Attributes
    ----------
    row : int
        Where it begins, counting from 0.
    time : object
        That row's label, or None if the rows have none.
    kind : {"pulse", "step", "decay"}
        It lasts for one row, or for ever, or it shrinks by the factor `rate` each row.
    size : float
        Its effect at `row`, on the transformed scale.
    t : float
        `size` over its standard error, in the model that has all the outliers.
    series : str
        The name of the series that it is in.
    rate : float
        The share of the effect that is left after each row: 0, 1 or the rate of decay.
    """

    row: int
    time: Any
    kind: str
    size: float
    t: float
    series: str
    rate: float

    @property
    def name(self) -> str:
        """Such as "pulse 1960-03"."""
        return f"{self.kind} {self.row if self.time is None else _times.label(self.time)}"

    @property
    def term(self) -> Step | Pulse:
        """The input of a `TransferFunction` that accounts for it."""
        # Whole numbers as labels could be taken for rows, so those are given as text.
        at = self.row if self.time is None else _times.label(self.time)
        if self.kind == "decay":
            return Pulse(at, denominator=1, fixed={"delta": [self.rate]})
        return Step(at) if self.kind == "step" else Pulse(at)


class Outliers(list[Outlier], Displayed):
    """The list that `fit.outliers()` gives, in order of time, with the terms to add to a model.

    Examples
    --------
    >>> import numpy as np
    >>> import pyboxjen as bj
    >>> y = np.random.default_rng(0).normal(size=100) + 6.0 * (np.arange(100) >= 40)
    >>> found = bj.ARIMA((1, 0, 0)).fit(y).outliers()
    >>> list(found.terms)
    ['step 40']
    >>> better = bj.TransferFunction(found.terms, order=(1, 0, 0)).fit(y)
    >>> round(better.gain["step 40"])
    6
    """

    @property
    def terms(self) -> dict[str, Step | Pulse]:
        """The inputs for a `TransferFunction`, by name."""
        return {outlier.name: outlier.term for outlier in self}

    def exog(self, stop: int, start: int = 0) -> dict[str, Array]:
        """The same effects as regressors, for `exog=` of an ARIMA or VARMA model.

        Parameters
        ----------
        stop : int
            The row after the last that is wanted: for fitting, the number of rows.
        start : int, default 0
            The first row that is wanted: for forecasting, the number of rows that were fitted.

        Returns
        -------
        dict of str to ndarray
            A column for each outlier, by name.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> y = [5, 6, 4, 5, 6, 25, 24, 26, 25, 24]
        >>> found = bj.ARIMA((0, 0, 0)).fit(y).outliers()
        >>> fit = bj.ARIMA((0, 0, 0)).fit(y, exog=found.exog(10))
        >>> fit.forecast(2, exog=found.exog(12, start=10)).mean
        array([24.8, 24.8])
        """
        rows = np.arange(start, stop)
        return {
            each.name: np.where(rows < each.row, 0.0, each.rate ** np.abs(rows - each.row))
            for each in self
        }

    def summary(self) -> str:
        """A table of the outliers.

        Returns
        -------
        str
            Plain text, for `print`.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> airline = bj.datasets.load("airline")
        >>> fit = bj.ARIMA((0, 1, 1), seasonal=(0, 1, 1, 12), transform="log").fit(airline)
        >>> fit.outliers(6.0).summary()
        'No outliers were found.'
        """
        if not self:
            return "No outliers were found."
        rows = ((each.name, each.series, each.size, f"{each.t:.2f}") for each in self)
        return _text.table(["outlier", "series", "size", "t"], rows)

    def __repr__(self) -> str:
        return self.summary()
