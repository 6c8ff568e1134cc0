"""The search for a maximum from one or more starts."""

from collections import deque
from collections.abc import Callable, Iterable
from itertools import islice

import numpy as np

from pyboxjen.errors import InputError
from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._basics.roots import radius, shrunk
from pyboxjen.models._engine.objective import Objective
from pyboxjen.models._engine.optimiser import Minimum, minimise
from pyboxjen.models._engine.parameters import Blocks
from pyboxjen.models._engine.starting import completed, first_guess, rival_guesses

# Other starts are tried if some combination of the scaled coefficients has a standard error above
# this, for one series and for several. In 720 simulated fits none found a better maximum below it.
_WIDE_ERROR = 0.175, 0.2
# A rival search ends within this many standard errors of the best maximum; or when, at the pace of
# its last _WINDOW iterations, it would not catch up in _PATIENCE more such windows.
_SAME_PEAK, _WINDOW, _PATIENCE = 0.5, 20, 10


def _better(found: Minimum, best: Minimum) -> bool:
    """Whether `found` is higher, or as high and converged where `best` is not."""
    return found.value < best.value - (1e-6 if best.converged else -1e-6 * found.converged)


class _Pursuit:
    """Says when a search from a rival start has no prospect of beating the best minimum."""

    def __init__(self, best: Minimum, information: Array) -> None:
        self._best, self._information = best, information
        self._values: deque[float] = deque(maxlen=_WINDOW + 1)
        self.abandoned = False

    def __call__(self, point: Array, value: float) -> bool:
        self._values.append(value)
        gap, offset = value - self._best.value, point - self._best.point
        if gap > 0:
            slow = len(self._values) > _WINDOW and _PATIENCE * (self._values[0] - value) < gap
            self.abandoned = slow or bool(offset @ self._information @ offset < _SAME_PEAK**2)
        return self.abandoned


class Search:
    """Runs the optimiser from each start that is worth trying, and keeps the best maximum."""

    def __init__(
        self,
        objective: Objective,
        max_iterations: int,
        progress: Callable[[int, float], object] | None = None,
    ) -> None:
        self.objective, self._max_iterations, self._progress = objective, max_iterations, progress
        self.iterations, self._least = 0, np.inf

    def _count(self, value: float) -> None:
        self.iterations, self._least = self.iterations + 1, min(self._least, value)
        if self._progress is not None:
            self._progress(self.iterations, self._least)

    def descend(self, point: Array, pursuit: _Pursuit | None = None) -> Minimum:
        """One local search. A root held back by the penalty is pressed onto the unit circle."""
        objective, allowed = self.objective, self._max_iterations
        for weight in (1e1, 1e3, 1e5):
            objective.penalty = weight * objective.series.size
            found = minimise(
                objective,
                point,
                objective.information,
                max_iterations=allowed,
                escape=objective.mirror,
                progress=self._count,
                futile=pursuit,
            )
            if pursuit is not None and pursuit.abandoned:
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
        return found

    def _doubtful(self, found: Minimum) -> bool:
        """Whether the likelihood is of a shape that often has other maxima."""
        objective = self.objective
        blocks = objective.blocks(found.point)
        if not (objective.mirrored or objective.confined):
            return False
        if not found.converged:
            return True
        count = int(np.isnan(objective.held.flat()[: -objective.k]).sum())
        information = objective.information(found.point)[:count, :count]
        widest = np.linalg.eigvalsh(information)[0] ** -0.5
        cycles = len(objective.series) / (objective.period if len(blocks.seasonal_theta) else 1)
        nearest = max(radius(blocks.theta), radius(blocks.seasonal_theta))
        return bool(widest > _WIDE_ERROR[objective.k > 1] or 1 - nearest < 4 / cycles)

    def first(self, guess: Blocks | None = None) -> Minimum:
        """The search from `guess`, or from the best cheap estimate."""
        return self.descend(completed(self.objective, guess or first_guess(self.objective)))

    def from_denominators(self, best: Minimum, rivals: Iterable[Array]) -> Minimum:
        """The best of `best` and the searches from its noise with each of these δ."""
        noise = best.point[: self.objective.noise_size]
        for denominators in rivals:
            if _better(found := self.descend(np.append(noise, denominators)), best):
                best = found
        return best

    def from_rivals(self, best: Minimum, starts: int | None) -> Minimum:
        """The best of `starts` searches. By default, rivals are tried if `best` is doubtful."""
        objective = self.objective
        if starts is None:
            exhausted = best.iterations >= self._max_iterations
            retry = best.value == np.inf or (not exhausted and self._doubtful(best))
            starts = (20 if objective.k == 1 else 6) if retry else 1
        if starts > 1 and best.value < np.inf:
            objective.restart(best.point)
        information = None
        for rival in islice(rival_guesses(objective), starts - 1):
            try:
                point = completed(objective, rival)
            except InputError:
                # The held values suited the first start, so the fault is this one's.
                continue
            if information is None and best.converged:
                information = objective.information(best.point)
            found = self.descend(
                point, None if information is None else _Pursuit(best, information)
            )
            if _better(found, best):
                best, information = found, None
        if best.value == np.inf:
            raise InputError(
                "The likelihood cannot be computed at any starting value. Check the held values, "
                "or difference the data."
            )
        return best
