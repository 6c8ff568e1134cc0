"""Six routines of NAG's chapter G13, with NAG's argument names, order and array layouts.

Outputs come back named and no argument is changed. Sizes and work arrays may be left out.
Names load on first use, so that recognising a data file does not import SciPy.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from pyboxjen.nag._failure import NagError, NagWarning

if TYPE_CHECKING:
    from pyboxjen.nag._correlations import G13dbfResult, G13dmfResult, g13dbf, g13dmf
    from pyboxjen.nag._estimation import G13befResult, G13bjfResult, g13bef, g13bjf
    from pyboxjen.nag._state_set import G13bgfResult, G13bhfResult, g13bgf, g13bhf

__all__ = [
    "G13befResult",
    "G13bgfResult",
    "G13bhfResult",
    "G13bjfResult",
    "G13dbfResult",
    "G13dmfResult",
    "NagError",
    "NagWarning",
    "g13bef",
    "g13bgf",
    "g13bhf",
    "g13bjf",
    "g13dbf",
    "g13dmf",
]

_MODULES = {
    "g13bef": "_estimation",
    "g13bjf": "_estimation",
    "g13bgf": "_state_set",
    "g13bhf": "_state_set",
    "g13dbf": "_correlations",
    "g13dmf": "_correlations",
}


def __dir__() -> list[str]:
    return list(__all__)


if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name not in __all__:
            raise AttributeError(f"module 'pyboxjen.nag' has no attribute {name!r}")
        module = _MODULES[name.removesuffix("Result").lower()]
        return getattr(import_module(f"pyboxjen.nag.{module}"), name)
