"""Tiao and Box's modelling cycle: prepare, identify, estimate, check and forecast.

Rows are times and columns are series. Signs are Box and Jenkins's: θ(B) = I − θ₁B − ….
"""

from pyboxjen.models._base import Roots
from pyboxjen.models._canonical import Canonical
from pyboxjen.models._correlations import (
    Autocorrelations,
    CrossCorrelations,
    acf,
    cross_correlations,
)
from pyboxjen.models._diagnostics import ChiSquareTest, Diagnostics, check_residuals
from pyboxjen.models._eigen import Decoupling, Relations, exact_relations
from pyboxjen.models._estimation import ConvergenceWarning, Progress
from pyboxjen.models._fit import Fit, StandardErrors
from pyboxjen.models._forecast import Forecast
from pyboxjen.models._loading import load_model
from pyboxjen.models._preparation import Prepared, find_outliers, prepare
from pyboxjen.models._process import Process
from pyboxjen.models._specification import ARIMA, VARMA, Surface, yule_walker
from pyboxjen.models._stepwise import StepwiseAR, stepwise_ar
from pyboxjen.models._transfer import (
    Input,
    NagArrays,
    Prewhitened,
    Pulse,
    StabilityWarning,
    Step,
    TransferDiagnostics,
    TransferFit,
    TransferForecast,
    TransferFunction,
    TransferStandardErrors,
    TransferState,
    prewhiten,
)
from pyboxjen.models._whittle import Whittle, whittle, whittle_recursion

__all__ = [
    "ARIMA",
    "VARMA",
    "Autocorrelations",
    "Canonical",
    "ChiSquareTest",
    "ConvergenceWarning",
    "CrossCorrelations",
    "Decoupling",
    "Diagnostics",
    "Fit",
    "Forecast",
    "Input",
    "NagArrays",
    "Prepared",
    "Prewhitened",
    "Process",
    "Progress",
    "Pulse",
    "Relations",
    "Roots",
    "StabilityWarning",
    "StandardErrors",
    "Step",
    "StepwiseAR",
    "Surface",
    "TransferDiagnostics",
    "TransferFit",
    "TransferForecast",
    "TransferFunction",
    "TransferStandardErrors",
    "TransferState",
    "Whittle",
    "acf",
    "check_residuals",
    "cross_correlations",
    "exact_relations",
    "find_outliers",
    "load_model",
    "prepare",
    "prewhiten",
    "stepwise_ar",
    "whittle",
    "whittle_recursion",
    "yule_walker",
]
