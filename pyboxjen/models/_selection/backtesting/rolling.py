"""The back-test itself: a forecast from each origin in turn."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from datetime import date
from functools import partial
from typing import Any

import numpy as np

from pyboxjen._habits import guided
from pyboxjen._times import is_time, row_at
from pyboxjen._wording import message_of, option
from pyboxjen.errors import InputError
from pyboxjen.models._basics.arrays import as_list, is_whole, probability, whole_number
from pyboxjen.models._basics.text import counted
from pyboxjen.models._data.intake import Data, DataLike, listed
from pyboxjen.models._selection.automatic.auto import auto
from pyboxjen.models._selection.automatic.seasons import period_of
from pyboxjen.models._selection.backtesting.accuracy import Backtest
from pyboxjen.models._selection.backtesting.forecasters import Fitted, Forecaster, Specification
from pyboxjen.models._selection.backtesting.naive import mase_scale, naive_forecast

_USUAL_ORIGINS, _FEWEST_ROWS = 12, 3


@guided("backtest(model, data, steps), where model is ARIMA(order) or pyboxjen.auto")
def backtest(
    model: Specification,
    data: DataLike,
    steps: int = 1,
    origins: int | Iterable[int | str | date] | None = None,
    *,
    spacing: int = 1,
    refit: bool = True,
    exog: DataLike | None = None,
    period: int | None = None,
    level: float = 0.95,
    progress: Callable[[int, int], object] | None = None,
    **fit_options: Any,
) -> Backtest:
    """Forecast from several origins in the past, and compare the forecasts with what happened.

    No value of the series after an origin reaches its forecast: the model is fitted to the earlier
    rows alone, and any outlier, step or pulse that it places later is left out. Regressors are
    taken as known in advance, but for an `Input` with a model of its own, which is forecast.

    Parameters
    ----------
    model : ARIMA, VARMA, TransferFunction, `auto` or callable
        A model that is still to be fitted. A callable is given the rows up to an origin, in a form
        that every `fit` takes, and returns a fit.
    data : array_like, mapping, Table, or pandas or polars object
        All the rows, oldest first. NaN is a missing value.
    steps : int, default 1
        The number of rows to forecast from each origin.
    origins : int, or iterable of int or of dates, optional
        A number of origins, the last of which leaves just `steps` rows to forecast. Or the origins
        themselves, each as a number of known rows or as the date of the last known row. By default
        there are 12, or fewer if the first would know less than half of the rows.
    spacing : int, default 1
        The rows from one origin to the next, when `origins` is a number.
    refit : bool, default True
        Whether to fit the model anew at each origin. If not, it is fitted at the first, and keeps
        those coefficients as it takes in later rows.
    exog : array_like, mapping, Table, or pandas or polars object, optional
        The regressors, or a transfer function's inputs, for all the rows.
    period : int, optional
        The season of the naive forecast, of MASE and of `auto`; 1 for none. By default it is the
        model's own, or is found as `auto` finds it.
    level : float, default 0.95
        The probability of the limits whose coverage is counted.
    progress : callable, optional
        Called with the number of origins that are done, and the number in all.
    **fit_options
        Passed to the model's `fit`, such as ``method="conditional"``. With
        ``drop_insignificant=True``, that method is applied to each fit. `auto` takes
        `keep_shocks` and `allow_negative`.

    Returns
    -------
    Backtest

    Examples
    --------
    >>> import pyboxjen as bj
    >>> test = bj.backtest(bj.ARIMA((0, 1, 0)), [1, 3, 2, 6, 4, 9, 5], steps=2, origins=2)
    >>> test.origins
    (4, 5)
    >>> test.errors.round(6)
    array([[-2.,  3.],
           [ 5.,  1.]])
    >>> test.mae.round(6)
    array([3.5, 2. ])
    """
    steps, level = whole_number(steps, "steps", 1), probability(level, "level")
    subject = model
    if model is auto:
        own = [name for name in ("keep_shocks", "allow_negative") if name in fit_options]
        subject = partial(auto, period=period, **{name: fit_options.pop(name) for name in own})
    forecaster = Forecaster(subject, data, exog, fit_options)
    table = forecaster.data
    starts = _origins(table, steps, origins, whole_number(spacing, "spacing", 1))
    season = _season(model, table.head(starts[0]), period)
    figures = np.full((3, len(starts), steps, len(table.names)), np.nan)
    fit: Fitted | None = None
    unconverged = 0
    for number, origin in enumerate(starts):
        reach = min(steps, len(table.values) - origin)
        try:
            if refit or fit is None:
                fit = forecaster.fit(origin)
                unconverged += not getattr(fit, "converged", True)
            else:
                fit = forecaster.extend(fit, origin)
            forecast = forecaster.forecast(fit, reach)
        except InputError as error:
            place = f"At the origin where {counted(origin, 'row')} are known: "
            raise InputError(place + message_of(error)) from error
        columns = [forecast.mean, *forecast.interval(level)]
        figures[:, number, :reach] = np.reshape(columns, (3, reach, -1))
        if progress is not None:
            progress(number + 1, len(starts))
    assert fit is not None

    notes = list(table.notes)
    if unconverged:
        notes.append(f"The search did not converge at {counted(unconverged, 'origin')}.")
    if given := forecaster.given_inputs(fit):
        notes.append(f"The forecasts were given the actual later values of {listed(given)}.")
    pasts = [table.values[:origin] for origin in starts]
    result = partial(
        Backtest,
        table.names,
        starts,
        table.index,
        season,
        level,
        bool(refit),
        _data=table.values,
        _scales=np.array([mase_scale(past, season) for past in pasts]),
        _scalar=np.ndim(forecast.mean) == 1,
    )
    naive = np.stack([naive_forecast(past, season, steps, level) for past in pasts], axis=1)
    return result(result(None, (), _figures=naive), tuple(notes), _figures=figures)


def _origins(data: Data, steps: int, origins: object, spacing: int) -> tuple[int, ...]:
    """The number of rows that are known at each origin, in order."""
    rows = len(data.values)
    if origins is not None and not is_whole(origins):
        starts = sorted({_known_rows(origin, data) for origin in as_list(origins)})
        if not starts:
            raise InputError("origins is empty. Give at least one, or leave it out.")
        return tuple(starts)
    last = rows - steps
    if last < _FEWEST_ROWS:
        raise InputError(
            f"Forecasts of {steps} rows leave too few of the {rows} to fit a model to. Lower "
            + option("steps")
            + ", or give more rows."
        )
    most = (last - _FEWEST_ROWS) // spacing + 1
    if origins is None:
        count = max(1, min(_USUAL_ORIGINS, most, (last - rows // 2) // spacing + 1))
    elif (count := whole_number(origins, "origins", 1)) > most:
        raise InputError(
            f"{rows} rows have room for {counted(most, 'origin')} at most, and the first would "
            f"then know very few rows. Lower " + option("origins") + ", or give more rows."
        )
    return tuple(range(last - (count - 1) * spacing, last + 1, spacing))


def _known_rows(origin: object, data: Data) -> int:
    known = row_at(origin, data.index, "origin") + 1 if is_time(origin) else origin
    if not is_whole(known) or not 1 <= known < len(data.values):
        raise InputError(
            f"origins holds {origin!r}. Give a number of known rows, from 1 to "
            f"{len(data.values) - 1}, or the date of any row but the last."
        )
    return int(known)


def _season(model: Specification, past: Data, period: int | None) -> int:
    """The period of the naive forecast, judged by the rows before the first origin."""
    _, _, _, own = getattr(model, "seasonal", None) or (0, 0, 0, 0)
    season = own if period is None and own > 1 else period_of(past, period, [])
    return season if season < len(past.values) else 1
