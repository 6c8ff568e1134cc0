"""Run 1970s Box-Jenkins card decks, and fit their models with NumPy.

Names load on first use, so that importing the package and running a deck stay quick.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from pyboxjen.errors import InputError as InputError

if TYPE_CHECKING:
    from pyboxjen.archive import run_deck as run_deck
    from pyboxjen.tables import Table as Table
    from pyboxjen.tables import datasets as datasets
    from pyboxjen.tables import read_table as read_table

__version__ = "0.1.0"

_EXPORTS = {
    "archive": ["run_deck"],
    "tables": ["Table", "datasets", "read_table"],
}
_HOMES = {name: package for package, names in _EXPORTS.items() for name in names}

__all__ = ["InputError", *_HOMES]


def __dir__() -> list[str]:
    return [*__all__, "__version__"]


if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name not in _HOMES:
            raise AttributeError(f"module 'pyboxjen' has no attribute {name!r}")
        value = getattr(import_module(f"pyboxjen.{_HOMES[name]}"), name)
        globals()[name] = value
        return value
