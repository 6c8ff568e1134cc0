"""How results reach plots and notebooks.

Presentation lies above the models, in `pyboxjen.reports`. A result looks its function up there by
name when it is first shown, so the models load, and work, without it.
"""

from importlib import import_module
from typing import Any


def draw(name: str, *arguments: Any, **options: Any) -> Any:
    """The result of this function of `pyboxjen.reports`."""
    return getattr(import_module("pyboxjen.reports"), name)(*arguments, **options)


class Displayed:
    """A result that a notebook shows as tables."""

    def _repr_html_(self) -> str:
        return str(draw("notebook_html", self))
