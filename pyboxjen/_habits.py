"""Calls in other libraries' habits, answered with our spelling."""

import inspect
from collections.abc import Callable, Mapping
from functools import wraps
from typing import TYPE_CHECKING, ClassVar, ParamSpec, TypeVar

from pyboxjen.errors import InputError

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

_EXOG = "exog= for ARIMA and VARMA, or x for a transfer function"
_LEVEL = "forecast(steps).interval(level), where level is the coverage, such as 0.95"
_REGRESSORS = ["exog", "exogenous", "X", "x", "X_df", "xreg", "newxreg"]
_HORIZONS = ["h", "horizon", "n_periods", "n_ahead"]
# The keywords of statsmodels, statsforecast, pmdarima and R, and what to write here.
_KEYWORDS = {
    **dict.fromkeys(["endog", "y", "data"], "ARIMA(order).fit(data)"),
    **dict.fromkeys(_REGRESSORS, _EXOG),
    **dict.fromkeys(["seasonal_order", "season_length", "m", "period"], "seasonal=(P, D, Q, s)"),
    **dict.fromkeys(
        ["trend", "include_mean", "include_drift", "include_constant", "with_intercept"],
        "constant=True or False; after a difference, the constant is a drift",
    ),
    **dict.fromkeys([*_HORIZONS, "nsimulations"], "steps"),
    **dict.fromkeys(["alpha", "level", "return_conf_int"], _LEVEL),
    **dict.fromkeys(["blambda", "lmbda"], 'transform="log", or a Box-Cox power'),
    "disp": "nothing: a fit prints nothing, and progress= takes a function",
    "maxiter": "max_iterations",
    "random_state": "seed",
    "repetitions": "paths",
    "missing": "nothing: NaN is always a missing value",
    "enforce_stationarity": 'fit(data, method="tiao-box"), which allows any autoregression',
    "enforce_invertibility": "nothing: the moving average that is reported is invertible",
}
# For the functions that choose the model themselves.
AUTOMATIC_KEYWORDS = {
    **dict.fromkeys(["season_length", "seasonal_periods", "m", "sp"], "period"),
    **dict.fromkeys(_HORIZONS, "steps, where the forecast is made"),
    **dict.fromkeys(_REGRESSORS, "exog"),
    "n_jobs": "jobs, in forecast_many",
}


class CallError(InputError, TypeError):
    """A call that does not match the function's arguments."""


def guided(
    usage: str, keywords_here: Mapping[str, str] = _KEYWORDS
) -> Callable[[Callable[Arguments, Result]], Callable[Arguments, Result]]:
    """Answer a call with the wrong arguments by showing `usage`, and our word for any keyword."""

    def decorate(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
        @wraps(function)
        def call(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Result:
            try:
                return function(*arguments, **keywords)
            except TypeError as error:
                # A call that did not bind fails before the function has a frame.
                if error.__traceback__ is None or error.__traceback__.tb_next is not None:
                    raise
                foreign = set(keywords) - set(inspect.signature(function).parameters)
                hints = [
                    f" For {word}=, write {keywords_here[word]}."
                    for word in sorted(foreign & set(keywords_here))
                ]
                # Python names the class that defines the method, which the user may never have met.
                cause = str(error).removeprefix(f"{function.__qualname__}() ")
                cause = cause[:1].upper() + cause[1:]
                raise CallError(f"{cause}. Call it as {usage}.{''.join(hints)}") from None

        return call

    return decorate


class Guided:
    """An object that answers another library's attribute with the one to use here."""

    _spellings: ClassVar[dict[str, str]] = {}

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> None:
            if name in self._spellings and not hasattr(type(self), name):
                kind = type(self).__name__
                raise AttributeError(f"{kind} has no {name!r}. Use {self._spellings[name]}.")
            return object.__getattribute__(self, name)
