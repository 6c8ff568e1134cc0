"""The one place that chooses among the forms of the likelihood."""

from collections.abc import Callable
from functools import partial

from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._engine.forms.general import Objective
from pyboxjen.models._engine.forms.protocol import Form, Surface
from pyboxjen.models._engine.forms.scalar import ScalarForm, suits_scalar
from pyboxjen.models._engine.forms.separable import Separable, suits_separable
from pyboxjen.models._engine.forms.vector import VectorForm, suits_vector


def fastest_form(objective: Objective) -> Form:
    """A new form of `objective`, or itself. A lean form has work arrays, so threads share none."""
    if suits_scalar(objective):
        return ScalarForm(objective)
    return VectorForm(objective) if suits_vector(objective) else objective


def cheapest_information(surface: Surface) -> Callable[[Array], Array | Separable]:
    """The function that gives the information at a point: as a metric, if that is the faster."""
    if isinstance(surface, Objective) and suits_separable(surface):
        return partial(Separable, surface)
    return surface.information
