"""Models that are tried on the data, and the record of what became of each."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from pyboxjen._wording import message_of
from pyboxjen.errors import InputError
from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._data.intake import Data
from pyboxjen.models._engine.problem import Settings
from pyboxjen.models._results.fit import Fit
from pyboxjen.models._specification.varma import ARIMA, VARMA

# Orders are compared on this many of the last rows, which keeps a search to a few seconds.
MOST_ROWS = 2000


@dataclass(frozen=True)
class Candidate:
    """Orders that `identify` tried.

    Attributes
    ----------
    order : tuple of int
        (p, d, q).
    seasonal : tuple of int or None
        (P, D, Q, s).
    constant : bool
        Whether the model has a mean, or after differencing a drift.
    transform : tuple
        Each series' Box-Cox power: 0 for logs, and None for no transform.
    bic : float
        The BIC of the fit, or NaN if there was none.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> series = bj.datasets.load("dow_jones")
    >>> best = bj.identify(series).suggestion
    >>> print(best)
    (1,1,0)
    >>> best.model.fit(series).order
    (1, 1, 0)
    """

    order: tuple[int, int, int]
    seasonal: tuple[int, int, int, int] | None
    constant: bool
    transform: tuple[float | None, ...]
    bic: float = np.nan

    @property
    def model(self) -> VARMA:
        """The model, ready to fit."""
        return self._as(VARMA)

    def _as(self, kind: type[VARMA]) -> VARMA:
        return kind(
            self.order, seasonal=self.seasonal, constant=self.constant, transform=self.transform
        )

    def __str__(self) -> str:
        orders = orders_text(self.order, self.seasonal)
        return f"{orders} with a constant" if self.constant else orders


def orders_text(order: tuple[int, int, int], seasonal: tuple[int, int, int, int] | None) -> str:
    """Such as "(0,1,1)(0,1,1)12"."""
    season = "({},{},{}){}".format(*seasonal) if seasonal else ""
    return "({},{},{})".format(*order) + season


def coefficient_count(candidate: Candidate) -> int:
    """p + q + P + Q."""
    p, _, q = candidate.order
    seasonal_p, _, seasonal_q, _ = candidate.seasonal or (0, 0, 0, 0)
    return p + q + seasonal_p + seasonal_q


class Trials:
    """Fits candidates from one start each. Each ends up in `fits`, or in `rejected` with why."""

    def __init__(
        self,
        data: Data,
        progress: Callable[[str], object] | None,
        *,
        max_iterations: int,
        rows_per_coefficient: int,
        one_dimensional: bool = False,
    ) -> None:
        self.data, self._progress, self._max_iterations = data, progress, max_iterations
        self._rows_per_coefficient = rows_per_coefficient
        self._kind = ARIMA if one_dimensional else VARMA
        self._known_rows = int((~np.isnan(data.values)).sum(axis=0).min())
        self.fits: dict[Candidate, Fit] = {}
        self.rejected: dict[Candidate, str] = {}

    def attempt(self, candidate: Candidate, exog: dict[str, Array] | None = None) -> None:
        """Fit a candidate, unless it was tried before."""
        if candidate in self.fits or candidate in self.rejected:
            return
        _, seasonal_d, _, period = candidate.seasonal or (0, 0, 0, 0)
        rows = self._known_rows - candidate.order[1] - seasonal_d * period
        if self._rows_per_coefficient * coefficient_count(candidate) * len(self.data.names) > rows:
            self.reject(candidate, "There are too few rows for so many coefficients.")
            return
        if self._progress:
            self._progress(str(candidate))
        try:
            # A search that was cut short is still near its maximum, and the fit says so.
            settings = Settings("exact", 1, self._max_iterations)
            self.fits[candidate] = candidate._as(self._kind)._fitted(
                self.data, exog or None, settings
            )
        except InputError as error:
            self.reject(candidate, message_of(error))

    def reject(self, candidate: Candidate, why: str) -> None:
        """Leave a candidate out, for the reason in a sentence."""
        self.fits.pop(candidate, None)
        self.rejected[candidate] = why
