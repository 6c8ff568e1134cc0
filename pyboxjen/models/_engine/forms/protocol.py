"""What the search and the standard errors need of a form of the likelihood."""

from typing import Protocol

from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._engine.parameters import Blocks


class Surface(Protocol):
    """−log L in some coordinates: all that the optimiser needs."""

    def __call__(self, point: Array, ceiling: float = ...) -> tuple[float, Array]:
        """−log L, or infinity where that is not defined; and below `ceiling`, its gradient."""

    def information(self, point: Array) -> Array:
        """The Gauss-Newton approximation to the Hessian, made positive definite."""

    def mirror(self, point: Array) -> Array | None:
        """An invertible point with the same likelihood, if `point` is not invertible."""


class Detour(Surface, Protocol):
    """Other coordinates for a form's models, which stay finite along its ridges."""

    def entered(self, point: Array) -> Array:
        """The point here for one of the form's."""

    def left(self, point: Array) -> Array:
        """The form's point for one here."""


class Form(Surface, Protocol):
    """A point holds the free coefficients; then, unless `concentrates`, a root of Σ and each δ."""

    concentrates: bool
    # Whether `detour` gives anything.
    has_detour: bool
    # The white shocks at the latest gradient, if the form keeps them.
    latest_shocks: Array | None

    def start(self, blocks: Blocks) -> Array:
        """The point for these coefficients, with a Σ that suits them."""

    def pack(self, blocks: Blocks, sigma: Array, like: Array | None = None) -> Array:
        """The point for these coefficients and this Σ, with the δ of the point `like`."""

    def sigma(self, point: Array) -> Array:
        """Σ at `point`."""

    def concentrated(self, point: Array) -> tuple[float, Array]:
        """For one series' exact likelihood: the value and the point, once σ is at its best."""

    def detour(self) -> Detour | None:
        """The coordinates in which to cross a ridge."""
