"""Finding outliers by turns with a model's parameters."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from pyboxjen.errors import InputError
from pyboxjen.models._basics.arrays import Array, as_list, positive_number, probability
from pyboxjen.models._data.intake import listed
from pyboxjen.models._engine.estimation import Estimated, estimate
from pyboxjen.models._engine.problem import Restrictions, Sample, Settings
from pyboxjen.models._engine.terms import Event, Response
from pyboxjen.models._results.decomposition import Decomposition
from pyboxjen.models._results.outlier_scores import Candidate, Scores
from pyboxjen.models._results.outliers import Outlier, Outliers

KINDS = ("pulse", "step", "decay")
# The chance that the default threshold finds anything in a series that has no outlier.
_FALSE_ALARM = 0.05
# Candidates enter at this share of the threshold, since each looks smaller until all are fitted.
_ENTRY = 0.92
_MOST_HIDDEN_STEPS = 4
# The most refits, and the largest share of the values that may be called outliers.
_MOST_ROUNDS, _LARGEST_SHARE = 6, 0.15
# With no more values than this, each outlier moves the model, and each drop is followed by a refit.
_SHORT = 400
# A refit is taken to move a t² by at most this times the share added to the sum of squares.
_DRIFT = 0.25


def _usual_threshold(cells: int) -> float:
    """Bonferroni's bound. The three shapes at a row are alike, and count as two tests."""
    from scipy.special import stdtrit

    return float(-stdtrit(max(cells - 3, 1), _FALSE_ALARM / (4 * cells)))


def _survivors(sizes: Array, covariance: Array, threshold: float, cells: int) -> list[int]:
    """The places that are left once the weakest outliers have been dropped, one at a time.

    Holding one size at 0 moves the others as their covariance says, and adds its t² to the sum of
    squares. That stands in for a refit until the next t² is so near the threshold that one might
    save it.
    """
    kept, spent = list(range(len(sizes))), 0.0
    while kept:
        squares = sizes[kept] ** 2 / covariance.diagonal()[kept]
        weakest, least = kept[squares.argmin()], squares.min()
        shortfall = 1 - least / threshold**2
        if not shortfall > 0 or _DRIFT * spent > shortfall * max(cells - _SHORT, 0):
            break
        shares = covariance[weakest] / covariance[weakest, weakest]
        sizes = sizes - shares * sizes[weakest]
        covariance = (covariance - np.outer(shares, covariance[weakest])) * (1 + least / cells)
        kept.remove(weakest)
        spent += least
    return kept


class _Found(NamedTuple):
    """Outliers, and −2 log L with a penalty for each."""

    score: float
    candidates: list[Candidate]
    sizes: Array
    ratios: Array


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

    def _estimates(self) -> tuple[Array, Array]:
        """The outliers' sizes, and their covariance."""
        sizes = np.array([term.omega[0] for term in self.fitted.terms[len(self._own.terms) :]])
        covariance = self.fitted.estimate.uncertainty().covariance
        first = len(covariance) - len(sizes)
        return sizes, covariance[first:, first:]

    def begin_with_steps(self, threshold: float) -> bool:
        """Refit with the steps that show against white noise, and say whether any of them holds.

        A step makes an autoregression look like a random walk, which then hides the step.
        """
        parts, model = self._parts, self._parts.model
        if 1.0 not in self._rates or not model.ar.degree or not model.stationary:
            return False
        blocks = model.blocks.like(np.zeros(model.blocks.flat().size))
        white = replace(parts, model=replace(model, blocks=blocks, centre=model.mean))
        scores, found = Scores(white.evaluation, [1.0], parts.linear_columns(self._own)[0]), []
        for _ in range(_MOST_HIDDEN_STEPS):
            if step := scores.next_outlier(threshold):
                found.append(step._replace(shape=self._rates.index(1.0)))
        if found:
            self._keep_significant(found, threshold)
        return bool(self.found)

    def _keep_significant(self, found: list[Candidate], threshold: float) -> None:
        self._refit_as_many_as_possible(found)
        cells = int(np.isfinite(self._parts.evaluation.levels).sum())
        while self.found:
            kept = _survivors(*self._estimates(), threshold, cells)
            if len(kept) == len(self.found):
                return
            self._refit([self.found[place] for place in kept])

    def run(self, threshold: float) -> _Found:
        """The outliers that remain when the parameters and they have settled.

        Each round starts afresh, since outliers distort the parameters that first placed them.
        """
        tried = [set(self.found)]
        for _ in range(_MOST_ROUNDS):
            found, exact = self._strongest(_ENTRY * threshold)
            if exact is not None:
                return _Found(-np.inf, found, exact, exact * np.inf)
            if set(found) in tried:
                break
            tried.append(set(found))
            self._keep_significant(found, threshold)
        loglik = self._with(self.fitted.terms).evaluation.loglik()
        sizes, covariance = self._estimates()
        ratios = sizes / np.sqrt(covariance.diagonal())
        return _Found(threshold**2 * len(self.found) - 2 * loglik, self.found, sizes, ratios)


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
    rates = [rate[kind] for kind in chosen]
    best, second = _Search(parts, fitted, rates).run(limit), _Search(parts, fitted, rates)
    if best.score > -np.inf and second.begin_with_steps(limit):
        best = min(best, second.run(limit), key=lambda found: found.score)
    index, outliers = parts.prepared._data.index, []
    for (shape, row, series), size, t in zip(*best[1:], strict=True):
        row, kind = row + parts.skipped, chosen[shape]
        time, name = None if index is None else index[row], parts.prepared.names[series]
        outliers.append(Outlier(row, time, kind, float(size), float(t), name, rate[kind]))
    return Outliers(sorted(outliers, key=lambda outlier: outlier.row))
