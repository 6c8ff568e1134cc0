"""Run 1970s Box-Jenkins card decks, and fit their models with NumPy.

>>> import pyboxjen as bj
>>> print(bj.run_deck("gnp_identify").listing.splitlines()[0])
 BOXJEN PRELIMINARY IDENTIFICATION
>>> airline = bj.datasets.load("airline")
>>> fit = bj.ARIMA((0, 1, 1), seasonal=(0, 1, 1, 12), transform="log").fit(airline)
>>> fit.forecast(3).mean.round()
array([450., 426., 479.])

To test against an old printout, or to migrate a deck, see `pyboxjen.archive`. The old routines are
in `pyboxjen.legacy` and `pyboxjen.nag`. For new work, start from `read_table`, and then `auto`, or
`identify` and `ARIMA`, `VARMA` or `TransferFunction`.
"""

# Names load on first use, so that importing the package and running a deck stay quick.

from importlib import import_module
from typing import TYPE_CHECKING, Any

from pyboxjen.errors import InputError as InputError

if TYPE_CHECKING:
    from pyboxjen.archive import run_deck as run_deck
    from pyboxjen.models import ARIMA as ARIMA
    from pyboxjen.models import VARMA as VARMA
    from pyboxjen.models import AutoFit as AutoFit
    from pyboxjen.models import Backtest as Backtest
    from pyboxjen.models import ConvergenceWarning as ConvergenceWarning
    from pyboxjen.models import Fit as Fit
    from pyboxjen.models import Forecast as Forecast
    from pyboxjen.models import Identification as Identification
    from pyboxjen.models import Input as Input
    from pyboxjen.models import ManyForecasts as ManyForecasts
    from pyboxjen.models import NagArrays as NagArrays
    from pyboxjen.models import PreliminaryTransfer as PreliminaryTransfer
    from pyboxjen.models import Prewhitened as Prewhitened
    from pyboxjen.models import Process as Process
    from pyboxjen.models import Pulse as Pulse
    from pyboxjen.models import StabilityWarning as StabilityWarning
    from pyboxjen.models import Step as Step
    from pyboxjen.models import TransferDiagnostics as TransferDiagnostics
    from pyboxjen.models import TransferFit as TransferFit
    from pyboxjen.models import TransferForecast as TransferForecast
    from pyboxjen.models import TransferFunction as TransferFunction
    from pyboxjen.models import TransferIdentification as TransferIdentification
    from pyboxjen.models import TransferStandardErrors as TransferStandardErrors
    from pyboxjen.models import TransferState as TransferState
    from pyboxjen.models import acf as acf
    from pyboxjen.models import auto as auto
    from pyboxjen.models import backtest as backtest
    from pyboxjen.models import check_residuals as check_residuals
    from pyboxjen.models import compare_fits as compare_fits
    from pyboxjen.models import cross_correlations as cross_correlations
    from pyboxjen.models import exact_relations as exact_relations
    from pyboxjen.models import find_outliers as find_outliers
    from pyboxjen.models import forecast_many as forecast_many
    from pyboxjen.models import identify as identify
    from pyboxjen.models import initial_estimates as initial_estimates
    from pyboxjen.models import load_model as load_model
    from pyboxjen.models import prepare as prepare
    from pyboxjen.models import prewhiten as prewhiten
    from pyboxjen.models import stepwise_ar as stepwise_ar
    from pyboxjen.models import whittle as whittle
    from pyboxjen.models import whittle_recursion as whittle_recursion
    from pyboxjen.models import yule_walker as yule_walker
    from pyboxjen.tables import Table as Table
    from pyboxjen.tables import Timeline as Timeline
    from pyboxjen.tables import datasets as datasets
    from pyboxjen.tables import read_table as read_table

__version__ = "0.1.0"

_EXPORTS = {
    "archive": ["run_deck"],
    "models": [
        "ARIMA",
        "VARMA",
        "AutoFit",
        "Backtest",
        "ConvergenceWarning",
        "Fit",
        "Forecast",
        "Identification",
        "Input",
        "ManyForecasts",
        "NagArrays",
        "PreliminaryTransfer",
        "Prewhitened",
        "Process",
        "Pulse",
        "StabilityWarning",
        "Step",
        "TransferDiagnostics",
        "TransferFit",
        "TransferForecast",
        "TransferFunction",
        "TransferIdentification",
        "TransferStandardErrors",
        "TransferState",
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
    ],
    "tables": ["Table", "Timeline", "datasets", "read_table"],
}
_PACKAGES = ("archive", "legacy", "models", "nag", "reports", "tables")
_HOMES = {name: package for package, names in _EXPORTS.items() for name in names}

__all__ = ["InputError", *_HOMES]


def __dir__() -> list[str]:
    return [*__all__, "__version__"]


if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name in _PACKAGES:
            return import_module(f"pyboxjen.{name}")
        if name not in _HOMES:
            raise AttributeError(f"module 'pyboxjen' has no attribute {name!r}")
        value = getattr(import_module(f"pyboxjen.{_HOMES[name]}"), name)
        globals()[name] = value
        return value
