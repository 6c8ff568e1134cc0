"""BFGS for negative log-likelihoods, started from the information matrix.

Steps and the stopping rule are measured in log-likelihood, so they do not depend on the
parameters' units. The function returns infinity where it is not defined.
"""

from collections import deque
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._engine.search.metric import ImpliedInverse, Metric, WrittenInverse

# From a point and a ceiling to the value and the gradient, which above the ceiling may be anything.
Function = Callable[[Array, float], tuple[float, Array]]
# From a point, its value and twice the gain that the step to it promised, to whether to stop there.
StopRule = Callable[[Array, float, float], bool]

# Twice the gain in log-likelihood that a Newton step still promises.
_TOLERANCE = 1e-9
# The same, when rounding has stopped the line search.
_ROUNDING_TOLERANCE = 1e-4
_MOST_TRIALS = 30
_SCALING_AGE = 20


class Minimum(NamedTuple):
    """Where a search ended. `gradient` is the function's own there, if that is known."""

    point: Array
    value: float
    iterations: int
    converged: bool
    gradient: Array | None = None


class _Step(NamedTuple):
    point: Array
    value: float
    gradient: Array
    met_boundary: bool


def _line_search(function: Function, origin: _Step, direction: Array) -> _Step | None:
    """A point that meets the weak Wolfe conditions, or failing that any lower point."""
    slope = float(origin.gradient.dot(direction))
    low, high, length = 0.0, np.inf, 1.0
    best, met_boundary = None, False
    for trial in range(_MOST_TRIALS):
        point = origin.point + (length * direction if trial else direction)
        ceiling = origin.value + 1e-4 * length * slope
        value, gradient = function(point, ceiling)
        met_boundary |= value == np.inf
        if value < ceiling:
            best, low = _Step(point, value, gradient, met_boundary), length
            if gradient.dot(direction) > 0.9 * slope or (high < np.inf and trial >= 4):
                break
            length = min(4 * length, (low + high) / 2)
        elif best is not None:
            return best._replace(met_boundary=met_boundary)
        else:
            high = length
            parabola = -slope * length / (2 * (value - origin.value - slope * length))
            length *= 0.4 if value == np.inf else min(max(parabola, 0.1), 0.5)
            if -slope * length < 1e-16 * abs(origin.value):
                break
    return best


def minimise(
    function: Function,
    start: Array,
    information: Callable[[Array], Array | Metric],
    *,
    max_iterations: int,
    negligible: float = 0.0,
    escape: Callable[[Array], Array | None] | None = None,
    progress: Callable[[float], object] | None = None,
    stop: StopRule | None = None,
) -> Minimum:
    """Minimise `function`, which gives a value and a gradient.

    `information` approximates the Hessian, with a positive definite matrix or a metric. `escape`
    may offer an equivalent point further from the boundary. `progress` gets the value after each
    iteration, and `stop` may end the search there. A ridge is left once a run of iterations has
    gained less than `negligible`.
    """

    def inverse_information(point: Array) -> WrittenInverse | ImpliedInverse:
        found = information(point)
        return WrittenInverse(found) if isinstance(found, np.ndarray) else ImpliedInverse(found)

    here = _Step(start, *function(start, np.inf), False)
    if here.value == np.inf:
        return Minimum(start, np.inf, 0, False)
    tolerance = max(_TOLERANCE, 1e-14 * abs(here.value))
    inverse, age, lifetime = inverse_information(start), 0, 4
    # At a well-determined minimum, the tolerance is met sooner than these iterations can pass.
    recent: deque[float] = deque(maxlen=(window := len(start) + 7))
    for iteration in range(max_iterations + 1):
        direction = inverse.times(-1.0, here.gradient)
        promise = -float(here.gradient.dot(direction))
        recent.append(here.value)
        flat = len(recent) == window and max(recent[0] - here.value, promise / 10) < negligible
        converged = flat or 0 <= promise < tolerance
        if iteration == max_iterations:
            break
        step = None if converged or not promise > 0 else _line_search(function, here, direction)
        if step is not None:
            moved, change = step.point - here.point, step.gradient - here.gradient
            slope = float(here.gradient.dot(moved))
            here, age = step, age + 1
            if progress is not None:
                progress(here.value)
            if stop is not None and stop(here.point, here.value, promise):
                return Minimum(here.point, here.value, iteration + 1, False, here.gradient)
        if escape and (step is None or step.met_boundary):
            point = escape(here.point)
            if (
                point is not None
                and (mirror := _Step(point, *function(point, np.inf), False)).value < np.inf
            ):
                here, inverse, age = mirror, inverse_information(point), 0
                continue
        if step is None:
            converged = flat or 0 <= promise < _ROUNDING_TOLERANCE
            if converged or not age:
                break
            inverse, age = inverse_information(here.point), 0
            continue
        if age >= lifetime:
            # Curvature learnt far away misleads, but each new matrix is given longer to learn.
            inverse, age, lifetime = inverse_information(here.point), 1, 4 * lifetime
        curvature = float(moved.dot(change))
        if curvature > 0:
            if age > _SCALING_AGE:
                # A long search is on a ridge that flattens, which BFGS alone is slow to learn.
                inverse.enlarge(min(max(slope / promise * slope / curvature, 1.0), 2.0))
            image = inverse.times(1 / curvature, change)
            other = moved * ((1 + float(change.dot(image))) / (2 * curvature)) - image
            inverse.add(moved, other)
    return Minimum(here.point, here.value, iteration, converged, here.gradient)
