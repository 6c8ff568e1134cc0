"""Transfer-function models: one output, any number of inputs, and seasonal ARIMA noise.

    y = z₁ + … + zₘ + n,   δ(B) z = ω(B) x(t − delay),   ω(B) = ω₀ − ω₁B − …,   δ(B) = 1 − δ₁B − ….

The loader is `_storage.load(path, stored=None)`. It opens the formats in `_storage.FORMATS`,
"pyboxjen-transfer-model" as a TransferFit and "pyboxjen-transfer-state" as a TransferState.
`stored` is the result of `read_document(path)`, if that was called already.
"""

from pyboxjen.models._transfer._correlations import Prewhitened, TransferDiagnostics, prewhiten
from pyboxjen.models._transfer._fit import TransferFit, TransferStandardErrors
from pyboxjen.models._transfer._forecast import TransferForecast
from pyboxjen.models._transfer._nag_arrays import NagArrays
from pyboxjen.models._transfer._specification import TransferFunction
from pyboxjen.models._transfer._state import TransferState
from pyboxjen.models._transfer._system import StabilityWarning
from pyboxjen.models._transfer._terms import Input, Pulse, Step

__all__ = [
    "Input",
    "NagArrays",
    "Prewhitened",
    "Pulse",
    "StabilityWarning",
    "Step",
    "TransferDiagnostics",
    "TransferFit",
    "TransferForecast",
    "TransferFunction",
    "TransferStandardErrors",
    "TransferState",
    "prewhiten",
]
