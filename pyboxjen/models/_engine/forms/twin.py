"""The likelihood of a moving average whose held values keep it from being invertible."""

import numpy as np

from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._basics.roots import reflected, shrunk
from pyboxjen.models._engine.forms.general import Objective
from pyboxjen.models._engine.likelihood.complete import Equations
from pyboxjen.models._engine.parameters import Blocks

_STEP = 1e-6


class TwinObjective(Objective):
    """Evaluates each point at its invertible twin, which has the same likelihood.

    The point's own recursion would overflow. The map to the twin is differentiated numerically.
    """

    def __init__(self, own: Objective) -> None:
        held = own.held
        super().__init__(held=held, **own.settings())
        self.mirrored, self.confined, self.invertible = [], [], False
        free = self._moving_average_form(held.like(np.zeros(held.flat().size)))
        held = held._replace(theta=free.theta * np.nan, seasonal_theta=free.seasonal_theta * np.nan)
        self._twin = Objective(held=held, **own.settings())

    def _moving_average_form(self, blocks: Blocks) -> Blocks:
        """Matrix factors do not commute, so the twin of their product has no such factors."""
        if self.k == 1 or not len(blocks.theta):
            return blocks
        product = blocks.operators(self.period)[1].expanded
        return blocks._replace(theta=product, seasonal_theta=product[:0])

    def _image(self, point: Array) -> Array:
        blocks = self._moving_average_form(self.blocks(point))
        seasonal, sigma = reflected(blocks.seasonal_theta, self.sigma(point))
        theta, sigma = reflected(blocks.theta, sigma)
        image = np.append(np.zeros(self._twin.noise_size), point[self.noise_size :])
        return self._twin.pack(blocks._replace(theta=theta, seasonal_theta=seasonal), sigma, image)

    def _slopes(self, point: Array) -> Array:
        steps = _STEP * np.eye(len(point))
        changes = [self._image(point + step) - self._image(point - step) for step in steps]
        return np.array(changes) / (2 * _STEP)

    def __call__(self, point: Array, ceiling: float = np.inf) -> tuple[float, Array]:
        try:
            value, gradient = self._twin(self._image(point))
            return value, self._slopes(point) @ gradient
        except np.linalg.LinAlgError:
            return np.inf, point

    def evaluate(self, point: Array) -> tuple[Equations, Array]:
        return self._twin.evaluate(self._image(point))

    def information(self, point: Array) -> Array:
        slopes = self._slopes(point)
        return slopes @ self._twin.information(self._image(point)) @ slopes.T + np.eye(len(point))

    def conditional_shocks(self, blocks: Blocks, series: Array) -> tuple[Array, Array]:
        theta, seasonal = shrunk(blocks.theta, 0.9), shrunk(blocks.seasonal_theta, 0.9)
        nearby = blocks._replace(theta=theta, seasonal_theta=seasonal)
        return super().conditional_shocks(nearby, series)
