"""Automatic forecasts of many series, shared among processes or machines."""

import os
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, wait
from contextlib import AbstractContextManager, ExitStack, nullcontext
from importlib import import_module
from itertools import islice
from typing import Any, NamedTuple

from pyboxjen._habits import AUTOMATIC_KEYWORDS, guided
from pyboxjen._wording import message_of
from pyboxjen.errors import InputError
from pyboxjen.models._basics.arrays import whole_number
from pyboxjen.models._data.containers import date_columns
from pyboxjen.models._data.intake import Data, DataLike, as_data, as_rows
from pyboxjen.models._results.forecast import Forecast
from pyboxjen.models._selection.automatic.auto import auto
from pyboxjen.models._selection.automatic.many_result import ManyForecasts

# So many series go to a worker at once, at most: enough to hide the cost of sending them.
_LARGEST_BATCH = 8
# So many batches wait at once, at most: enough to keep a cluster busy, and a bound on memory.
_MOST_WAITING = 512


class _Outcome(NamedTuple):
    """One series' forecast and notes; or if there is no forecast, the reason."""

    forecast: Forecast | None
    remarks: tuple[str, ...]


Batch = list[tuple[Hashable, Any]]


@guided("forecast_many(series, steps, period)", AUTOMATIC_KEYWORDS)
def forecast_many(
    series: Mapping[Any, DataLike] | DataLike,
    steps: int,
    period: int | None = None,
    executor: Executor | None = None,
    *,
    jobs: int | None = None,
    progress: Callable[[int, int], object] | None = None,
) -> ManyForecasts:
    """Forecast each of many series by itself with `auto`, on all cores.

    A series that cannot be forecast is reported in `failures`, and does not stop the rest. On
    Windows and macOS, and from Python 3.14, a script must make this call under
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
        default, a pool of processes is started and then closed.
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
    if executor is not None and jobs is not None:
        raise InputError("An executor has its own workers. Give executor or jobs, not both.")
    # A Dask client has futures of its own kind, but offers an executor.
    executor = getattr(executor, "get_executor", lambda: executor)()
    if executor is not None and not hasattr(executor, "submit"):
        raise InputError(f"executor is {executor!r}. Give a concurrent.futures executor.")
    named = _by_name(series)
    workers = min(_cores() if jobs is None else whole_number(jobs, "jobs", 1), len(named))
    outcomes: dict[Hashable, _Outcome] = {}
    with ExitStack() as stack:
        if executor is None and workers > 1:
            executor = _pool(workers, stack)
        size = 1 if executor is None else min(_LARGEST_BATCH, 1 + len(named) // (32 * workers))
        for done in _run(_batches(named, size), steps, period, executor):
            outcomes.update(done)
            if progress is not None:
                progress(len(outcomes), len(named))
    ordered = [(name, *outcomes[name]) for name in named]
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


def _cores() -> int:
    """The cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _pool(workers: int, stack: ExitStack) -> Executor:
    from concurrent.futures import ProcessPoolExecutor

    stack.enter_context(_use_one_thread())
    pool = ProcessPoolExecutor(workers, initializer=_use_one_thread)
    # After an interrupt, the batches that are still waiting are not worth running.
    stack.callback(pool.shutdown, cancel_futures=True)
    return pool


def _use_one_thread() -> AbstractContextManager[object]:
    """Limit linear algebra to one thread, since each core has a process already.

    The limit holds from now on, or until the end of a `with` block.
    """
    # Only libraries that are loaded can be limited.
    import_module("scipy.linalg")
    threads = import_module("threadpoolctl")
    # Setting a limit in a forked process wakes the threads, so one that it inherited is left.
    if all(library["num_threads"] == 1 for library in threads.threadpool_info()):
        return nullcontext()
    limit: AbstractContextManager[object] = threads.threadpool_limits(1)
    return limit


def _batches(named: Mapping[Hashable, Any], size: int) -> Iterator[Batch]:
    items = iter(named.items())
    while batch := list(islice(items, size)):
        yield batch


def _run(
    batches: Iterable[Batch], steps: int, period: int | None, executor: Executor | None
) -> Iterator[dict[Hashable, _Outcome]]:
    """The outcomes of each batch, as it finishes."""
    if executor is None:
        yield from (_forecast_batch(batch, steps, period) for batch in batches)
        return
    waiting: dict[Future[dict[Hashable, _Outcome]], Batch] = {}

    def finished() -> Iterator[dict[Hashable, _Outcome]]:
        for future in wait(waiting, return_when=FIRST_COMPLETED).done:
            batch, error = waiting.pop(future), future.exception()
            if error is None:
                yield future.result()
            elif len(batch) > 1:
                # Perhaps one series could not be sent, so each gets a chance alone.
                yield from _run(([item] for item in batch), steps, period, executor)
            else:
                yield {batch[0][0]: _failure(error)}

    try:
        for batch in batches:
            try:
                waiting[executor.submit(_forecast_batch, batch, steps, period)] = batch
            except BrokenExecutor as error:
                yield {name: _failure(error) for name, _ in batch}
            if len(waiting) >= _MOST_WAITING:
                yield from finished()
        while waiting:
            yield from finished()
    finally:
        for future in waiting:
            future.cancel()


def _forecast_batch(batch: Batch, steps: int, period: int | None) -> dict[Hashable, _Outcome]:
    outcomes = {}
    for name, values in batch:
        try:
            data = as_data(values)
            if len(data.names) == 1:
                data = Data(data.values, (str(name),), data.index, data.notes)
            fit = auto(data, period)
            outcomes[name] = _Outcome(fit.forecast(steps), fit.notes)
        except Exception as error:
            outcomes[name] = _failure(error)
    return outcomes


def _failure(error: BaseException) -> _Outcome:
    expected = isinstance(error, InputError)
    return _Outcome(None, (message_of(error) if expected else f"{type(error).__name__}: {error}",))
