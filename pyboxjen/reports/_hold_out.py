"""How well a model forecasts the last rows when it is fitted without them."""

from functools import partial
from typing import Any

from pyboxjen._wording import message_of, option
from pyboxjen.errors import InputError
from pyboxjen.models import VARMA, AutoFit, Backtest, Fit, auto, backtest, prepare, yule_walker
from pyboxjen.models.internal import Data, counted, whole_number
from pyboxjen.reports._series import AnyFit, data_of

# The test; or why it could not be made; or None if it was not wanted.
HoldOut = Backtest | str | None
_USUAL_ROWS, _FEWEST_ROWS = 12, 4


def rows_to_hold_out(asked: int | None, steps: int | None, rows: int) -> int:
    """Those `asked` for; or as many as are forecast, but no more than a quarter of the data."""
    if asked is None:
        return min(max(steps or _USUAL_ROWS, _FEWEST_ROWS), rows // 4)
    if whole_number(asked, "holdout") >= rows:
        raise InputError(
            f"{asked} of {counted(rows, 'row')} cannot be held out. Lower "
            + option("holdout")
            + "."
        )
    return asked


def hold_out(fit: AnyFit | AutoFit, rows: int, level: float, **options: Any) -> HoldOut:
    """Fit the same model afresh to all but the last `rows`, and forecast those.

    No estimate of `fit` is used, even as a starting point. `options` go to `backtest`.
    """
    if not rows:
        return None
    table, k = data_of(fit), len(fit.names)
    series = Data(table.values[:, :k], fit.names, fit.index)
    if len(table.names) > k:
        options["exog"] = dict(zip(table.names[k:], table.values.T[k:], strict=True))
    model, settings = _recipe(fit)
    try:
        origins = [len(table.values) - rows]
        return backtest(model, series, rows, origins, level=level, **settings, **options)
    except InputError as error:
        return "There is no hold-out error. " + message_of(error)


def _recipe(fit: AnyFit | AutoFit) -> tuple[Any, dict[str, Any]]:
    """The model that was fitted, and how, as `backtest` takes them."""
    if isinstance(fit, AutoFit):
        return auto, fit.options
    if fit.method == "yule-walker":
        return partial(_by_yule_walker, fit.model, fit.difference_lags), {}
    return fit.model, {"method": fit.method}


def _by_yule_walker(model: VARMA, lags: tuple[int, ...], past: Data) -> Fit:
    steps = {name: getattr(model, name) for name in ("transform", "detrend", "outliers")}
    return yule_walker(prepare(past, difference_lags=lags, **steps), model.order[0])
