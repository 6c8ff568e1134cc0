"""How results reach plots and notebooks.

Presentation lies above the models, in `pyboxjen.reports`. A result looks its function up there by
name when it is first shown, so the models load, and work, without it.
"""

from collections.abc import Sequence
from importlib import import_module
from typing import TYPE_CHECKING, Any, TypeAlias

if TYPE_CHECKING:
    import matplotlib.axes
    from matplotlib.figure import Figure
    from numpy.typing import NDArray

# One Axes, or as many as a plot has panels; None for a new figure.
Axes: TypeAlias = "matplotlib.axes.Axes | Sequence[matplotlib.axes.Axes] | NDArray[Any] | None"


def draw(name: str, *arguments: Any, **options: Any) -> "Figure":
    """The figure that this function of `pyboxjen.reports` draws."""
    figure: Figure = getattr(import_module("pyboxjen.reports"), name)(*arguments, **options)
    return figure


class Displayed:
    """A result that a notebook shows as tables."""

    def _repr_html_(self) -> str:
        return str(import_module("pyboxjen.reports").notebook_html(self))
