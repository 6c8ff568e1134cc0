"""Automatic forecasts of many series, shared among processes or machines."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping
from concurrent.futures import Executor
from contextlib import AbstractContextManager, nullcontext
from functools import partial
from importlib import import_module
from typing import Any, NamedTuple

from pyboxjen._habits import AUTOMATIC_KEYWORDS, guided
from pyboxjen._parallel import Lost, run_all, sharing
from pyboxjen._wording import message_of
from pyboxjen.errors import InputError
from pyboxjen.models._basics.arrays import whole_number
from pyboxjen.models._data.containers import date_columns
from pyboxjen.models._data.intake import Data, DataLike, as_data, as_rows
from pyboxjen.models._results.forecast import Forecast
from pyboxjen.models._selection.automatic.auto import auto
from pyboxjen.models._selection.automatic.many_result import ManyForecasts


class _Outcome(NamedTuple):
    """One series' forecast and notes; or if there is no forecast, the reason."""

    forecast: Forecast | None
    remarks: tuple[str, ...]


@guided("forecast_many(series, steps, period)", AUTOMATIC_KEYWORDS)
def forecast_many(
    series: Mapping[Any, DataLike] | DataLike,
    steps: int,
    period: int | None = None,
    executor: Executor | None = None,
    *,
    exog: DataLike | None = None,
    future: DataLike | None = None,
    keep_shocks: bool = False,
    allow_negative: bool = False,
    jobs: int | None = None,
    progress: Callable[[int, int], object] | None = None,
) -> ManyForecasts:
    """Forecast each of many series by itself with `auto`, on all cores.

    A series that cannot be forecast is reported in `failures`, and does not stop the rest. One
    whose worker is lost is forecast again, up to three times in all. On Windows and macOS, and
    from Python 3.14, a script must make this call under
    ``if __name__ == "__main__":``, as for any use of several processes.

    Parameters
    ----------
    series : mapping, Table, array_like, pandas or polars frame, or pandas GroupBy
        A mapping from names to series, which may differ in length and in dates; a table with a
        column for each series; or the groups of a long frame.
    steps : int
        The number of rows to forecast.
    period : int, optional
        The number of rows in a season, or 1 for no season. By default `auto` finds each series'.
    executor : concurrent.futures.Executor, optional
        Where the work runs, such as a Dask client's ``get_executor()``. It is left open. By
        default, or if it breaks, a pool of processes is started and then closed.
    exog, future : array_like, mapping, Table, or pandas or polars object, optional
        Regressors that all the series share, as for `auto`, and their values after the last row.
    keep_shocks, allow_negative : bool, default False
        As for `auto`.
    jobs : int, optional
        The number of processes in that pool; by default, one for each core. With 1, the work runs
        in this process.
    progress : callable, optional
        Called with the number of series that are done, and the number in all.

    Returns
    -------
    ManyForecasts

    Examples
    --------
    >>> import pyboxjen as bj
    >>> shops = {"north": [5, 7, 9, 11], "south": [4, 4, 4], "new": [3]}
    >>> found = bj.forecast_many(shops, 2, jobs=1)
    >>> found.forecasts["north"].mean
    array([13., 15.])
    >>> found.failures
    {'new': "'new' has only 1 value. Give at least 3."}
    """
    steps = whole_number(steps, "steps", 1)
    period = None if period is None else whole_number(period, "period", 1)
    where = sharing(None if jobs is None else whole_number(jobs, "jobs", 1), executor)
    named = _by_name(series)
    options: dict[str, Any] = {
        "exog": exog,
        "keep_shocks": keep_shocks,
        "allow_negative": allow_negative,
    }
    outcomes = run_all(
        partial(_forecast, steps=steps, future=future, period=period, **options),
        [(str(name), values) for name, values in named.items()],
        where,
        done=None if progress is None else lambda place, _: progress(place + 1, len(named)),
        setting=_one_thread,
    )
    ordered = [
        (name, *(_Outcome(None, (outcome,)) if isinstance(outcome, Lost) else outcome))
        for name, outcome in zip(named, outcomes, strict=True)
    ]
    return ManyForecasts(
        {name: forecast for name, forecast, _ in ordered if forecast is not None},
        {name: remarks[0] for name, forecast, remarks in ordered if forecast is None},
        {name: remarks for name, forecast, remarks in ordered if forecast is not None and remarks},
    )


def _by_name(series: Any) -> Mapping[Hashable, Any]:
    """Each series apart, still unchecked where it can be, so that a bad one fails alone."""
    is_pandas_frame = hasattr(series, "iloc") and series.ndim == 2
    if (is_pandas_frame or isinstance(series, Mapping)) and not date_columns(series):
        named = list(series.items())
    elif hasattr(series, "ngroups"):
        named = list(series)
    else:
        try:
            table = as_rows(series)
        except InputError as error:
            raise InputError(
                f"{error} For series of different lengths, give a mapping from names to series. "
                'For a long frame, give frame.set_index("date").groupby("name")["value"].'
            ) from error
        named = [
            (name, Data(table.values[:, column : column + 1], (name,), table.index))
            for column, name in enumerate(table.names)
        ]
    if not named:
        raise InputError("There are no series to forecast. Give at least one.")
    if len(unique := dict(named)) < len(named):
        raise InputError("Some series have the same name. Give each its own.")
    return unique


def _one_thread() -> AbstractContextManager[object]:
    """Limit linear algebra to one thread, since each core has a process already."""
    # Only libraries that are loaded can be limited.
    import_module("scipy.linalg")
    threads = import_module("threadpoolctl")
    # Setting a limit in a forked process wakes the threads, so one that it inherited is left.
    if all(library["num_threads"] == 1 for library in threads.threadpool_info()):
        return nullcontext()
    limit: AbstractContextManager[object] = threads.threadpool_limits(1)
    return limit


def _forecast(
    named: tuple[str, Any], steps: int, future: DataLike | None, **options: Any
) -> _Outcome:
    name, values = named
    try:
        data = as_data(values)
        if len(data.names) == 1:
            data = Data(data.values, (name,), data.index, data.notes)
        fit = auto(data, **options)
        if future is not None and len(rest := data.values[len(fit.data) :]):
            # The future follows the table's last row, even for a series that stops earlier.
            fit = fit.extend(rest)
        forecast = fit.forecast(steps, exog=future)
        return _Outcome(forecast, forecast.notes)
    except InputError as error:
        return _Outcome(None, (message_of(error),))
    except MemoryError:
        return _Outcome(None, (Lost("There was not enough memory. Use fewer processes."),))
    except Exception as error:
        return _Outcome(None, (f"{type(error).__name__}: {error}",))
