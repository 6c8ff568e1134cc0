"""Tiao and Box's modelling cycle: prepare, identify, estimate, check and forecast.

Rows are times and columns are series. Signs are Box and Jenkins's: θ(B) = I − θ₁B − ….
"""

from pyboxjen._help import hide_private_constructors as _hide_private_constructors
from pyboxjen.models._analysis.correlations import (
    Autocorrelations,
    CrossCorrelations,
    acf,
    cross_correlations,
)
from pyboxjen.models._analysis.decoupling import Decoupling
from pyboxjen.models._analysis.diagnostics import ChiSquareTest, Diagnostics, check_residuals
from pyboxjen.models._analysis.eigen import Relations, exact_relations
from pyboxjen.models._analysis.spikes import find_outliers
from pyboxjen.models._analysis.stepwise import StepwiseAR, stepwise_ar
from pyboxjen.models._analysis.whittle import Whittle, whittle, whittle_recursion
from pyboxjen.models._data.preparation import Prepared, prepare
from pyboxjen.models._engine.estimation import ConvergenceWarning
from pyboxjen.models._engine.problem import Progress
from pyboxjen.models._engine.terms import StabilityWarning
from pyboxjen.models._interventions import Pulse, Step
from pyboxjen.models._loading import load_model
from pyboxjen.models._results.canonical import Canonical
from pyboxjen.models._results.comparison import FitComparison, compare_fits
from pyboxjen.models._results.effect_sizes import EffectSize
from pyboxjen.models._results.fit import Fit, StandardErrors
from pyboxjen.models._results.forecast import Forecast, TransferForecast
from pyboxjen.models._results.implied_transfer import ImpliedTransfer
from pyboxjen.models._results.noise import Roots
from pyboxjen.models._results.outliers import Outlier, Outliers
from pyboxjen.models._results.predictions import Interpolated, OneStep
from pyboxjen.models._results.prewhitened import Prewhitened, TransferDiagnostics
from pyboxjen.models._results.process import Process
from pyboxjen.models._results.responses import Responses
from pyboxjen.models._results.state import TransferState
from pyboxjen.models._results.summary import Coefficient
from pyboxjen.models._results.totals import Total
from pyboxjen.models._results.transfer_fit import TransferFit, TransferStandardErrors
from pyboxjen.models._selection.automatic.auto import auto
from pyboxjen.models._selection.automatic.forecast import AutoForecast
from pyboxjen.models._selection.automatic.many import forecast_many
from pyboxjen.models._selection.automatic.many_result import ManyForecasts
from pyboxjen.models._selection.automatic.result import AutoFit
from pyboxjen.models._selection.automatic.shocks import Shock
from pyboxjen.models._selection.backtesting.accuracy import Backtest
from pyboxjen.models._selection.backtesting.rolling import backtest
from pyboxjen.models._selection.candidates import Candidate
from pyboxjen.models._selection.identification import Correlations, Identification, identify
from pyboxjen.models._selection.indicators import Indicator
from pyboxjen.models._selection.leading import Lead
from pyboxjen.models._selection.moments import initial_estimates
from pyboxjen.models._selection.preliminary import PreliminaryTransfer
from pyboxjen.models._selection.prewhitening import TransferIdentification, prewhiten
from pyboxjen.models._specification.terms import Input
from pyboxjen.models._specification.transfer import TransferFunction
from pyboxjen.models._specification.varma import ARIMA, VARMA, Surface, yule_walker
from pyboxjen.models._state.nag_arrays import NagArrays

__all__ = [
    "ARIMA",
    "VARMA",
    "AutoFit",
    "AutoForecast",
    "Autocorrelations",
    "Backtest",
    "Candidate",
    "Canonical",
    "ChiSquareTest",
    "Coefficient",
    "ConvergenceWarning",
    "Correlations",
    "CrossCorrelations",
    "Decoupling",
    "Diagnostics",
    "EffectSize",
    "Fit",
    "FitComparison",
    "Forecast",
    "Identification",
    "ImpliedTransfer",
    "Indicator",
    "Input",
    "Interpolated",
    "Lead",
    "ManyForecasts",
    "NagArrays",
    "OneStep",
    "Outlier",
    "Outliers",
    "PreliminaryTransfer",
    "Prepared",
    "Prewhitened",
    "Process",
    "Progress",
    "Pulse",
    "Relations",
    "Responses",
    "Roots",
    "Shock",
    "StabilityWarning",
    "StandardErrors",
    "Step",
    "StepwiseAR",
    "Surface",
    "Total",
    "TransferDiagnostics",
    "TransferFit",
    "TransferForecast",
    "TransferFunction",
    "TransferIdentification",
    "TransferStandardErrors",
    "TransferState",
    "Whittle",
    "acf",
    "auto",
    "backtest",
    "check_residuals",
    "compare_fits",
    "cross_correlations",
    "exact_relations",
    "find_outliers",
    "forecast_many",
    "identify",
    "initial_estimates",
    "load_model",
    "prepare",
    "prewhiten",
    "stepwise_ar",
    "whittle",
    "whittle_recursion",
    "yule_walker",
]

_hide_private_constructors(globals())
