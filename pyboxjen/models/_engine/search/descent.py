"""One local search, which changes its coordinates if it meets a ridge and the form has others."""

from collections.abc import Callable

from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._engine.forms.general import Objective
from pyboxjen.models._engine.forms.protocol import Form, Surface
from pyboxjen.models._engine.search.early_stop import EarlyStop
from pyboxjen.models._engine.search.optimiser import Minimum, StopRule

# Runs the optimiser on a function, from a point, for at most so many iterations.
Run = Callable[[Surface, Array, int, StopRule | None], Minimum]

# A θ of the scaled series above this marks a ridge. Until then, φ and θ are the better coordinates.
_LARGE = 4.0
# How much rounding may move the log-likelihood, once a model is written in φ and θ again.
_ROUNDING = 0.005


class Descent:
    """Each leg goes on from `_found`, with the iterations that are left."""

    def __init__(
        self, run: Run, objective: Objective, form: Form, allowed: int, early_stop: EarlyStop | None
    ) -> None:
        self._run, self._objective, self._allowed, self._early_stop = (
            run,
            objective,
            allowed,
            early_stop,
        )
        self._form = form
        phi, theta = objective.held.phi, objective.held.theta
        self._theta, self._on_ridge = slice(phi.size, phi.size + theta.size), False
        self._path: list[tuple[Array, float]] = []

    def minimum(self, point: Array) -> Minimum:
        """Where the search from `point` ends."""
        form = self._form
        stop = self._until_ridge if form.has_detour else self._early_stop
        self._found = self._run(form, point, self._allowed, stop)
        if self._on_ridge and not self._ended() and not self._crossed():
            if self._early_stop is not None:
                self._early_stop.restart()
            self._go_on(form, self._found.point, self._early_stop)
        if not self._ended() and form is not self._objective and not form.concentrates:
            # Rounding stopped it, far out on a ridge. The general form keeps another digit there.
            self._go_on(self._objective, self._found.point, self._early_stop)
        return self._found

    def _abandoned(self) -> bool:
        return self._early_stop is not None and self._early_stop.abandoned

    def _ended(self) -> bool:
        stopped = self._abandoned() or (self._early_stop is not None and self._early_stop.reached)
        return self._found.converged or self._found.iterations >= self._allowed or stopped

    def _go_on(self, function: Surface, point: Array, stop: StopRule | None) -> None:
        used = self._found.iterations
        found = self._run(function, point, self._allowed - used, stop)
        self._found = found._replace(iterations=used + found.iterations, gradient=None)

    def _until_ridge(self, point: Array, value: float, promise: float) -> bool:
        self._on_ridge = max(map(abs, point[self._theta].tolist())) > _LARGE
        return bool(self._early_stop and self._early_stop(point, value, promise)) or self._on_ridge

    def _recording(self, point: Array, value: float, promise: float) -> bool:
        self._path.append((point, value))
        return bool(self._early_stop and self._early_stop(point, value, promise))

    def _crossed(self) -> bool:
        """Search in state space, and say whether φ and θ can hold the model that this ends at.

        If they are too large for that, go back along the path to a model that they can hold.
        """
        space, entrance = self._form.detour(), self._found
        assert space is not None
        self._go_on(space, space.entered(entrance.point), self._recording)
        end = self._found = self._found._replace(point=space.left(self._found.point))
        if self._abandoned() or self._holds(end.point, end.value):
            return True
        self._found, back = entrance._replace(iterations=end.iterations), 2
        while back <= len(self._path):
            inside, value = self._path[-back]
            if self._holds(point := space.left(inside), value):
                self._found = self._found._replace(point=point, value=value)
                break
            back += 1 + back // 4
        return False

    def _holds(self, point: Array, value: float) -> bool:
        forms = self._form, self._objective
        return all(abs(form(point, -float("inf"))[0] - value) < _ROUNDING for form in forms)
