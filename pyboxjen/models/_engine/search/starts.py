"""The search for a maximum from one or more starts."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import islice

import numpy as np

from pyboxjen.errors import InputError
from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._basics.roots import radius, shrunk
from pyboxjen.models._engine.forms.choice import cheapest_information, fastest_form
from pyboxjen.models._engine.forms.general import Objective
from pyboxjen.models._engine.forms.protocol import Surface
from pyboxjen.models._engine.methods import InadmissibleError
from pyboxjen.models._engine.parameters import Blocks
from pyboxjen.models._engine.problem import MAX_ITERATIONS
from pyboxjen.models._engine.search.descent import Descent
from pyboxjen.models._engine.search.early_stop import EarlyStop, Peaks, peaks_of
from pyboxjen.models._engine.search.guesses import (
    Rival,
    completed,
    first_guess,
    probes,
    rival_guesses,
)
from pyboxjen.models._engine.search.optimiser import Minimum, StopRule, minimise

# Other starts are tried if some combination of the scaled coefficients has a standard error above
# this, for one series and for several. In 720 simulated fits none found a better maximum below it.
_WIDE_ERROR = 0.175, 0.2
# The default number of starts in that case, for one series and for several.
_USUAL_STARTS = 20, 6
# A gain in log-likelihood that is not worth following a ridge for, with one series and with
# several, whose ridges more often rise again. Maxima within _SAME_HEIGHT count as one.
_NEGLIGIBLE, _SAME_HEIGHT = (1e-4, 1e-5), 1e-4
# The share of a series' variance below which it has almost no shocks.
_LEAST_VARIANCE = 1e-6
# A probe is searched from only if its log-likelihood is within this of the best.
_PROBE_MARGIN = 2.0
# A search that could come this near to a goal is followed to its end, since ridges rise again.
_NEAR_GOAL = 15.0


def _better(found: Minimum, best: Minimum) -> bool:
    """Whether `found` is higher, or as high and converged where `best` is not."""
    return found.value < best.value - (1e-6 if best.converged else -1e-6 * found.converged)


class Search:
    """Runs the optimiser from each start that is worth trying, and keeps the best maximum.

    Given a `goal`, it looks only for some point whose value is below that.
    """

    def __init__(
        self,
        objective: Objective,
        max_iterations: int,
        progress: Callable[[int, float], object] | None = None,
        goal: float | None = None,
    ) -> None:
        self.objective, self._max_iterations, self._progress = objective, max_iterations, progress
        self.form, self._goal = fastest_form(objective), goal
        self.iterations, self._least = 0, np.inf
        # Whether every rival so far has led back to the first maximum.
        self._one_peak = False

    def _count(self, value: float) -> None:
        self.iterations, self._least = self.iterations + 1, min(self._least, value)
        if self._progress is not None:
            self._progress(self.iterations, self._least)

    def _early_stop(self, least: float, peaks: Peaks | None = None) -> EarlyStop:
        if self._goal is None:
            return EarlyStop(least, peaks, -np.inf)
        return EarlyStop(min(least, self._goal + _NEAR_GOAL), peaks, self._goal)

    def _is_enough(self, found: Minimum) -> bool:
        return self._goal is not None and found.value < self._goal

    def _run(self, function: Surface, point: Array, allowed: int, stop: StopRule | None) -> Minimum:
        return minimise(
            function,
            point,
            cheapest_information(function),
            max_iterations=allowed,
            negligible=_NEGLIGIBLE[self.objective.k > 1],
            escape=function.mirror,
            progress=self._count,
            stop=stop,
        )

    def descend(self, point: Array, early_stop: EarlyStop | None = None) -> Minimum:
        """One local search. A root held back by the penalty is pressed onto the unit circle."""
        objective, allowed = self.objective, self._max_iterations
        if not (objective.confined or objective.barred):
            return Descent(self._run, objective, self.form, allowed, early_stop).minimum(point)
        for weight in (1e1, 1e3, 1e5):
            objective.penalty = weight * objective.series.size
            found = self._run(objective, point, allowed, early_stop)
            if not objective.confined or (early_stop is not None and early_stop.abandoned):
                break
            point, allowed = found.point, allowed - found.iterations
            blocks = objective.blocks(point)
            if all(radius(getattr(blocks, name)) <= 1 for name in objective.confined):
                break
        else:
            for name in objective.confined:
                factor, held = getattr(blocks, name), getattr(objective.held, name)
                factor[...] = np.where(np.isnan(held), shrunk(factor, 1.0), held)
            point = objective.pack(blocks, objective.sigma(point), point)
            objective.penalty = 0.0
            found = found._replace(point=point, value=objective(point)[0])
        objective.penalty = 0.0
        return found._replace(gradient=None)

    def _doubtful(self, found: Minimum) -> bool:
        """Whether the likelihood is of a shape that often has other maxima."""
        objective = self.objective
        blocks = objective.blocks(found.point)
        if not (objective.mirrored or objective.confined):
            return False
        if not found.converged:
            return True
        cycles = len(objective.series) / (objective.period if len(blocks.seasonal_theta) else 1)
        nearest = max(radius(blocks.theta), radius(blocks.seasonal_theta))
        if 1 - nearest < 4 / cycles:
            return True
        count = int(np.isnan(objective.held.flat()[: -objective.k]).sum())
        information = self.form.information(found.point)[:count, :count]
        return bool(np.linalg.eigvalsh(information)[0] ** -0.5 > _WIDE_ERROR[objective.k > 1])

    def first(self, guess: Blocks | None = None) -> Minimum:
        """The search from `guess`, or from the best cheap estimate."""
        form, guess = self.form, completed(self.objective, guess or first_guess(self.objective))
        # With σ² concentrated out a search is quick, and where it ends chooses the next starts.
        is_judged = self._goal is not None and not form.concentrates
        found = self.descend(form.start(guess), self._early_stop(np.inf) if is_judged else None)
        if not form.concentrates or found.iterations >= self._max_iterations:
            return found
        if found.converged and form.sigma(found.point).item() > _LEAST_VARIANCE:
            return found
        # With σ² concentrated out, a series with almost no shocks draws the search against the edge
        # of the stationary region. The general form approaches that more slowly.
        self.form = self.objective
        if (again := self.descend(self.form.start(guess))).value <= found.value:
            return again
        self.form = form
        return found

    def from_denominators(self, best: Minimum, rivals: Iterable[Array]) -> Minimum:
        """The best of `best` and the searches from its noise with each of these δ."""
        noise = best.point[: self.objective.noise_size]
        return self._best_of(best, (np.append(noise, denominators) for denominators in rivals))

    def _points(self, rivals: Iterable[Rival]) -> Iterator[Array]:
        for rival in rivals:
            try:
                point = self.form.start(completed(self.objective, rival.guess))
            except InputError:
                # The held values suited the first start, so the fault is this one's.
                continue
            yield point

    def _in_stages(self, rivals: list[Rival]) -> Iterator[Array]:
        """If the ends of the ridge all lead back to the first peak, none lies between them."""
        ends, between, beyond = (
            [rival for rival in rivals if rival.place == place]
            for place in ("end", "between", "beyond")
        )
        yield from self._points(ends)
        yield from self._points(beyond if ends and self._one_peak else between + beyond)

    def _rivals(self, best: Minimum, starts: int | None) -> Iterable[Array]:
        """The points to search from after `best`: by default, none unless that is doubtful."""
        objective = self.objective
        if starts is None and best.value < np.inf:
            # A limit that was lowered, and then reached, asks for no more work.
            cut_short = self._max_iterations <= best.iterations < MAX_ITERATIONS
            if cut_short or not self._doubtful(best):
                return ()
            if best.converged and (nearby := probes(objective, self.form, best.point)):
                # If a probe cannot be evaluated, the usual rivals take over.
                with suppress(InadmissibleError):
                    looks = map(self.form.concentrated, nearby)
                    return [point for value, point in looks if value < best.value + _PROBE_MARGIN]
        count = (starts or _USUAL_STARTS[objective.k > 1]) - 1
        if count and best.value < np.inf:
            objective.restart(best.point)
        rivals = list(islice(rival_guesses(objective), count))
        return self._points(rivals) if starts else self._in_stages(rivals)

    def _best_of(self, best: Minimum, points: Iterable[Array]) -> Minimum:
        peaks, found, known = peaks_of(self.form), best, False
        abandoned, self._one_peak = self._goal is not None, best.converged
        for point in points:
            if self._is_enough(best):
                break
            if not known and (found.converged or abandoned):
                peaks.add(found)
            early_stop = self._early_stop(best.value, peaks)
            found = self.descend(point, early_stop)
            known = early_stop.familiar or abs(found.value - best.value) < _SAME_HEIGHT
            abandoned, self._one_peak = early_stop.abandoned, self._one_peak and known
            if _better(found, best):
                best = found
        return best

    def from_rivals(self, best: Minimum, starts: int | None) -> Minimum:
        """The best of `best` and the searches from `starts` − 1 other points."""
        if not self._is_enough(best):
            best = self._best_of(best, self._rivals(best, starts))
        if best.value == np.inf:
            raise InputError(
                "The likelihood cannot be computed at any starting value. Check the held values, "
                "or difference the data."
            )
        if self._goal is None:
            return best
        if not self._is_enough(best):
            raise InputError("No search reaches the log-likelihood that was asked for.")
        # A search that is cut short has not yet gone over to the invertible twin.
        twin = self.form.mirror(best.point)
        return best if twin is None else best._replace(point=twin, gradient=None)
