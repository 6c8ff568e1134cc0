"""Outliers in the light of a model, found by turns with its parameters."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from pyboxjen import _times
from pyboxjen.errors import InputError
from pyboxjen.models._basics import text as _text
from pyboxjen.models._basics.arrays import Array, as_list, positive_number, probability
from pyboxjen.models._basics.display import Displayed
from pyboxjen.models._data.intake import listed
from pyboxjen.models._engine.estimation import Estimated, estimate
from pyboxjen.models._engine.problem import Restrictions, Sample, Settings
from pyboxjen.models._engine.terms import Event, Response
from pyboxjen.models._interventions import Pulse, Step
from pyboxjen.models._results.decomposition import Decomposition
from pyboxjen.models._results.outlier_scores import Candidate, Scores

KINDS = ("pulse", "step", "decay")
# The chance that the default threshold finds anything in a series that has no outlier.
_FALSE_ALARM = 0.05
# Candidates enter at this share of the threshold, since each looks smaller until all are fitted.
_ENTRY = 0.92
# The most refits, and the largest share of the values that may be called outliers.
_MOST_ROUNDS, _LARGEST_SHARE = 6, 0.15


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


def _usual_threshold(cells: int) -> float:
    """Bonferroni's bound. The three shapes at a row are alike, and count as two tests."""
    from scipy.special import stdtrit

    return float(-stdtrit(max(cells - 3, 1), _FALSE_ALARM / (4 * cells)))


class _Search:
    """The model, refitted with the outliers that have been found so far."""

    def __init__(self, parts: Decomposition, fitted: Estimated, rates: list[float]) -> None:
        self._parts, self._rates, self._own = parts, rates, fitted.estimate.restrictions
        self.fitted = fitted
        self.found: list[Candidate] = []

    def _term(self, candidate: Candidate) -> Response:
        rate, row = self._rates[candidate.shape], candidate.row + self._parts.skipped
        event, delta = Event("step" if rate == 1 else "pulse", row), [rate] if 0 < rate < 1 else []
        omega = np.full(1, np.nan)
        return Response(
            str(candidate), 0, omega, np.array(delta), event=event, series=candidate.series
        )

    def _with(self, terms: tuple[Response, ...]) -> Decomposition:
        model = self.fitted.model
        model = model if self._parts.method == "conditional" else model.invertible()
        return replace(self._parts, model=model, terms=terms)

    def _refit(self, found: list[Candidate]) -> None:
        """Estimate the model and these outliers together."""
        added = tuple(map(self._term, found))
        restrictions: Restrictions = replace(self._own, terms=self._own.terms + added)
        start = self.fitted._replace(terms=self.fitted.terms[: len(self._own.terms)] + added)
        sample = Sample(self._parts.prepared, self._with(restrictions.terms).inputs)
        self.fitted = estimate(sample, restrictions, Settings(self._parts.method, 1), start)
        self.found = found

    def _refit_as_many_as_possible(self, found: list[Candidate]) -> None:
        """A short sample may have too few rows for them all, and keeps the strongest."""
        for count in range(len(found), -1, -1):
            with suppress(InputError):
                return self._refit(found[:count])
        return None

    def _strongest(self, threshold: float) -> tuple[list[Candidate], Array | None]:
        """The outliers for the noise's parameters as they stand; and their sizes, if exact."""
        parts, found = self._with(self.fitted.terms[: len(self._own.terms)]), list[Candidate]()
        scores = Scores(parts.evaluation, self._rates, parts.linear_columns(self._own)[0])
        most = _LARGEST_SHARE * np.isfinite(parts.evaluation.levels).sum()
        while len(found) < most and (best := scores.next_outlier(threshold)):
            found.append(best)
        return found, scores.exact_sizes(found)

    def _sizes(self) -> tuple[Array, Array]:
        sizes = np.array([term.omega[0] for term in self.fitted.terms[len(self._own.terms) :]])
        variances = self.fitted.estimate.uncertainty().covariance.diagonal()
        return sizes, sizes / np.sqrt(variances[len(variances) - len(sizes) :])

    def run(self, threshold: float) -> tuple[list[Candidate], Array, Array]:
        """The outliers, their sizes, and their t.

        Each round starts afresh, since outliers distort the parameters that first placed them.
        """
        tried: list[set[Candidate]] = [set()]
        for _ in range(_MOST_ROUNDS):
            found, exact = self._strongest(_ENTRY * threshold)
            if exact is not None:
                return found, exact, exact * np.inf
            if set(found) in tried:
                break
            tried.append(set(found))
            self._refit_as_many_as_possible(found)
            while self.found and (ratios := np.abs(self._sizes()[1])).min() < threshold:
                self._refit([each for i, each in enumerate(self.found) if i != ratios.argmin()])
        return self.found, *self._sizes()


def find(
    parts: Decomposition,
    fitted: Estimated,
    threshold: float | None,
    kinds: str | Iterable[str],
    decay: float,
) -> Outliers:
    """The outliers of a fit, for a user's arguments."""
    chosen = as_list(kinds)
    if not chosen or any(kind not in KINDS for kind in chosen):
        raise InputError(f"kinds is {kinds!r}. Choose one or more of {listed(KINDS)}.")
    rate = {"pulse": 0.0, "step": 1.0, "decay": probability(decay, "decay")}
    chosen = [kind for kind in KINDS if kind in chosen]
    cells = int(np.isfinite(parts.evaluation.levels).sum())
    limit = (
        _usual_threshold(cells) if threshold is None else positive_number(threshold, "threshold")
    )
    search = _Search(parts, fitted, [rate[kind] for kind in chosen])
    index, outliers = parts.prepared._data.index, []
    for (shape, row, series), size, t in zip(*search.run(limit), strict=True):
        row, kind = row + parts.skipped, chosen[shape]
        time, name = None if index is None else index[row], parts.prepared.names[series]
        outliers.append(Outlier(row, time, kind, float(size), float(t), name, rate[kind]))
    return Outliers(sorted(outliers, key=lambda outlier: outlier.row))
