"""The one place that chooses among the forms of the likelihood."""

from pyboxjen.models._engine.forms.general import Objective
from pyboxjen.models._engine.forms.protocol import Form
from pyboxjen.models._engine.forms.scalar import ScalarForm, suits_scalar
from pyboxjen.models._engine.forms.vector import VectorForm, suits_vector


def fastest_form(objective: Objective) -> Form:
    """A new form of `objective`, or itself. A lean form has work arrays, so threads share none."""
    if suits_scalar(objective):
        return ScalarForm(objective)
    return VectorForm(objective) if suits_vector(objective) else objective
