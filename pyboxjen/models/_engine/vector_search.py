"""One search of a `VectorObjective`, which changes its coordinates if it meets a ridge."""

from collections.abc import Callable

from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._engine.objective import Objective
from pyboxjen.models._engine.optimiser import Futile, Minimum
from pyboxjen.models._engine.pursuit import Pursuit
from pyboxjen.models._engine.state_space import StateSpace, has_state_space
from pyboxjen.models._engine.vector import VectorObjective

# Runs the optimiser on a function, from a point, for at most so many iterations.
Run = Callable[[Objective | StateSpace, Array, int, Futile | None], Minimum]

# A θ of the scaled series above this marks a ridge. Until then, φ and θ are the better coordinates.
_LARGE = 4.0
# How much rounding may move the log-likelihood, once a model is written in φ and θ again.
_ROUNDING = 0.005


class VectorSearch:
    """Each leg goes on from `_found`, with the iterations that are left."""

    def __init__(
        self, run: Run, objective: VectorObjective, allowed: int, pursuit: Pursuit | None
    ) -> None:
        self._run, self._objective, self._allowed, self._pursuit = run, objective, allowed, pursuit
        phi, theta = objective.held.phi, objective.held.theta
        self._theta, self._on_ridge = slice(phi.size, phi.size + theta.size), False
        self._path: list[tuple[Array, float]] = []

    def minimum(self, point: Array) -> Minimum:
        """Where the search from `point` ends."""
        objective = self._objective
        futile = self._until_ridge if has_state_space(objective) else self._pursuit
        self._found = self._run(objective, point, self._allowed, futile)
        if self._on_ridge and not self._ended() and not self._crossed():
            if self._pursuit is not None:
                self._pursuit.restart()
            self._go_on(objective, self._found.point, self._pursuit)
        if not self._ended():
            # Rounding stopped it, far out on a ridge. The general form keeps another digit there.
            self._go_on(objective.general, self._found.point, self._pursuit)
        return self._found

    def _abandoned(self) -> bool:
        return self._pursuit is not None and self._pursuit.abandoned

    def _ended(self) -> bool:
        return self._found.converged or self._found.iterations >= self._allowed or self._abandoned()

    def _go_on(self, function: Objective | StateSpace, point: Array, futile: Futile | None) -> None:
        used = self._found.iterations
        found = self._run(function, point, self._allowed - used, futile)
        self._found = found._replace(iterations=used + found.iterations, gradient=None)

    def _until_ridge(self, point: Array, value: float, promise: float) -> bool:
        self._on_ridge = max(map(abs, point[self._theta].tolist())) > _LARGE
        return bool(self._pursuit and self._pursuit(point, value, promise)) or self._on_ridge

    def _recording(self, point: Array, value: float, promise: float) -> bool:
        self._path.append((point, value))
        return bool(self._pursuit and self._pursuit(point, value, promise))

    def _crossed(self) -> bool:
        """Search in state space, and say whether φ and θ can hold the model that this ends at.

        If they are too large for that, go back along the path to a model that they can hold.
        """
        space, entrance = StateSpace(self._objective), self._found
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
        forms = self._objective, self._objective.general
        return all(abs(form(point, -float("inf"))[0] - value) < _ROUNDING for form in forms)
