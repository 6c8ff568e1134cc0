"""From one series to a combination of models, in one step."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from pyboxjen._habits import AUTOMATIC_KEYWORDS, guided
from pyboxjen._wording import Wording
from pyboxjen.errors import InputError
from pyboxjen.models._basics.text import counted
from pyboxjen.models._data.intake import Data, DataLike, as_data, listed
from pyboxjen.models._data.preparation import Prepared
from pyboxjen.models._data.regressors import with_future
from pyboxjen.models._selection.automatic import fallback as _fallback
from pyboxjen.models._selection.automatic import seasons as _seasons
from pyboxjen.models._selection.automatic.combination import (
    Combination,
    weighted,
    without_unsuitable_logs,
)
from pyboxjen.models._selection.automatic.members import Member, rows_from
from pyboxjen.models._selection.automatic.result import AutoFit
from pyboxjen.models._selection.automatic.shock_search import shocks_of
from pyboxjen.models._selection.automatic.shortlist import FEWEST_FOR_COEFFICIENTS, shortlist
from pyboxjen.models._selection.candidates import MOST_ROWS, Trials
from pyboxjen.models._selection.evidence import filled, regression_effects

_FEWEST_VALUES = 3
# The squares of smaller values vanish.
_SMALLEST = 1e-60
# Later iterations only crawl along ridges, where the forecasts hardly change.
_MOST_ITERATIONS = 25
_ROWS_PER_COEFFICIENT = 4


@guided("auto(y, period).forecast(steps)", AUTOMATIC_KEYWORDS)
def auto(
    y: DataLike,
    period: int | None = None,
    *,
    exog: DataLike | None = None,
    keep_shocks: bool = False,
    allow_negative: bool = False,
    progress: Callable[[str], object] | None = None,
) -> AutoFit:
    """Choose and fit models for one series, ready to forecast.

    It fits a shortlist of ARIMA models, with and without differences, drift, seasonal terms and
    logs, and combines the best few with weights in proportion to exp(−AICc / 25). A long cycle,
    such as the year in daily data, is described by sine waves. A series that is constant, exactly
    regular or very short gets a simple model, and a note that says so. Wild values, closures and
    steps are found first, and are kept from spoiling the models.

    Parameters
    ----------
    y : array_like, Table, or pandas or polars object
        One series of three or more values, oldest first. NaN and absent dates are missing values.
    period : int, optional
        The number of rows in a season, or 1 for no season. By default it follows from the dates,
        or for undated rows from any usual pattern that they show.
    exog : array_like, mapping, Table, or pandas or polars object, optional
        A column for each regressor, at the rows of `y`. A row with a missing regressor counts as
        missing. Rows after the last value of `y` are the regressors' future.
    keep_shocks : bool, default False
        Whether to model the series as it is, with no search for shocks.
    allow_negative : bool, default False
        Whether a series that has never been negative may be forecast below zero. Logs are then
        not tried.
    progress : callable, optional
        Called with the orders of each model, as text, before it is fitted.

    Returns
    -------
    AutoFit
        Its `forecast` method gives the forecasts, and `summary` says what was chosen and why.

    See Also
    --------
    identify : The correlations and tests, for choosing one model by hand.
    forecast_many : The same for many series, on all cores.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> fit = bj.auto(bj.datasets.load("airline"))
    >>> fit.period
    12
    >>> fit.forecast(3).index.labels
    ('1961-01', '1961-02', '1961-03')
    >>> bj.auto([7, 7, 7, 7]).forecast(2).mean
    array([7., 7.])
    """
    for name, value in ("keep_shocks", keep_shocks), ("allow_negative", allow_negative):
        if not isinstance(value, bool | np.bool_):
            raise InputError(f"{name} is {value!r}. Use True or False.")
    regressors, data, future = with_future(_one_series(y), exog)
    _refuse_too_little(data)
    floor = "none" if allow_negative else "never negative"
    parts = Combination(data, regressors, future, 1, bool(keep_shocks), floor)
    parts, seasons, reasons = _with_season_and_shocks(parts, period)
    first = _first_row(parts.modelled, seasons, reasons)
    members = []
    if not _fallback.exact_pattern(rows_from(parts.modelled, first), first, seasons.period):
        members = without_unsuitable_logs(
            _fitted(parts, first, seasons, progress, reasons), reasons
        )
    if not members:
        return AutoFit(_fallback.simple_combination(parts._replace(reasons=tuple(reasons)), first))
    kept, weights = weighted(members)
    kept = tuple(member.with_robust_drift() for member in kept)
    if len(kept[0].fit.data) < len(data.values) - first:
        kept = tuple(member.on(parts.modelled, regressors.values) for member in kept)
    if len(members) > 1:
        reasons.append(
            f"The forecast uses {len(kept)} of the {len(members)} models fitted, weighted "
            "by AICc, which measures how well each predicts the same rows."
        )
    notes = []
    if (known := int((~np.isnan(kept[0].fit.data)).sum())) < FEWEST_FOR_COEFFICIENTS:
        notes.append(
            f"With only {known} values, only the simplest models were fitted. Treat the forecast "
            "as a rough guide."
        )
    return AutoFit(
        parts._replace(members=kept, weights=weights, reasons=tuple(reasons), notes=tuple(notes))
    )


def _one_series(y: DataLike) -> Data:
    if isinstance(y, Prepared):
        raise InputError("auto prepares the series itself. Give it in the data's units.")
    data = as_data(y)
    if len(data.names) > 1:
        shown = listed(data.names[:5]) + (", ..." if len(data.names) > 5 else "")
        raise InputError(
            f"An automatic forecast is of one series, and there are {len(data.names)}: {shown}. "
            + Wording("Choose one, or use forecast_many.", "Choose one with --columns.")
        )
    return data


def _refuse_too_little(data: Data) -> None:
    if (known := int((~np.isnan(data.values)).sum())) < _FEWEST_VALUES:
        raise InputError(
            f"{data.names[0]!r} has only {counted(known, 'value')}. Give at least {_FEWEST_VALUES}."
        )
    if 0 < (largest := np.nanmax(np.abs(data.values))) < _SMALLEST:
        raise InputError(
            f"{data.names[0]!r} is at most {largest:.3g} in size, which is too small to compute "
            "with. Rescale the series."
        )


def _with_season_and_shocks(
    parts: Combination, period: int | None
) -> tuple[Combination, _seasons.Seasons, list[str]]:
    """Shocks are judged by the season, and can hide that of undated rows, so the two take turns."""
    for turn in range(2):
        reasons: list[str] = []
        seasons = _seasons.seasons_of(parts.modelled, period, reasons)
        if turn and seasons.period == parts.period:
            break
        parts = parts._replace(period=seasons.period)
        if not parts.keep_shocks:
            parts = parts._replace(shocks=shocks_of(parts, _first_row(parts.data, seasons, [])))
        if not parts.shocks:
            break
    return parts, seasons, reasons


def _first_row(data: Data, seasons: _seasons.Seasons, reasons: list[str]) -> int:
    """Where the rows that are modelled start: at a value, and no earlier than is useful."""
    known = np.flatnonzero(~np.isnan(data.values[:, 0]))
    wanted = max(MOST_ROWS, int(4 * max(seasons.cycles, default=0)))
    first = int(known[-wanted:][0])
    if len(known) > wanted:
        reasons.append(f"The models were fitted to the last {len(data.values) - first} rows.")
    return first


def _fitted(
    parts: Combination,
    first: int,
    seasons: _seasons.Seasons,
    progress: Callable[[str], object] | None,
    reasons: list[str],
) -> list[Member]:
    """Each model of the shortlist that could be fitted."""
    modelled = parts.modelled
    # Rows after the last value tell the estimates nothing.
    stop = int(np.flatnonzero(~np.isnan(modelled.values))[-1]) + 1
    data, given = rows_from(modelled.head(stop), first), parts.regressors.values[first:stop]
    series, rows = data.values[:, 0], stop - first
    exog = dict(zip(parts.regressors.names, given.T, strict=True))
    effects = regression_effects(series, given, seasons.period)
    frequencies = _seasons.significant_waves(filled(data.values - effects[:, None])[:, 0], seasons)
    if frequencies:
        lengths = " and ".join(f"{cycle:.5g}" for cycle in seasons.cycles)
        reasons.append(
            f"A pattern that repeats every {lengths} rows is described by "
            f"{counted(len(frequencies), 'sine wave')}, chosen by BIC."
        )
    if exog:
        reasons.append(f"Every model includes a regression on {listed(exog)}.")
    trials = Trials(
        data,
        progress,
        max_iterations=_MOST_ITERATIONS,
        rows_per_coefficient=_ROWS_PER_COEFFICIENT,
        one_dimensional=True,
    )
    members = []
    for candidate in shortlist(series, effects, seasons.period, parts.floor == "none", reasons):
        own = frequencies
        if candidate.seasonal and candidate.seasonal[1]:
            own = tuple(one for one in own if not _seasons.repeats_within(one, seasons.period))
        trials.attempt(candidate, _seasons.waves(own, first, rows) | exog)
        if candidate in trials.fits:
            members.append(Member(trials.fits[candidate], first, own, rows))
    if exog and not members:
        why = list(trials.rejected.values())[-1]
        raise InputError(f"No model could be fitted with {listed(exog)}. " + why)
    return members
