"""From one series to a combination of models, in one step."""

from collections.abc import Callable

import numpy as np

from pyboxjen._habits import AUTOMATIC_KEYWORDS, guided
from pyboxjen._wording import Wording
from pyboxjen.errors import InputError
from pyboxjen.models._basics.text import counted
from pyboxjen.models._data.intake import Data, DataLike, as_data, listed
from pyboxjen.models._data.preparation import Prepared
from pyboxjen.models._selection.automatic import fallback as _fallback
from pyboxjen.models._selection.automatic import seasons as _seasons
from pyboxjen.models._selection.automatic.combination import Combination, weighted
from pyboxjen.models._selection.automatic.members import Member, rows_from
from pyboxjen.models._selection.automatic.result import AutoFit
from pyboxjen.models._selection.automatic.shortlist import FEWEST_FOR_COEFFICIENTS, shortlist
from pyboxjen.models._selection.candidates import MOST_ROWS, Trials
from pyboxjen.models._selection.evidence import filled

_FEWEST_VALUES = 3
# Later iterations only crawl along ridges, where the forecasts hardly change.
_MOST_ITERATIONS = 25
_ROWS_PER_COEFFICIENT = 4


@guided("auto(y, period).forecast(steps)", AUTOMATIC_KEYWORDS)
def auto(
    y: DataLike, period: int | None = None, *, progress: Callable[[str], object] | None = None
) -> AutoFit:
    """Choose and fit models for one series, ready to forecast.

    It fits a shortlist of ARIMA models, with and without differences, drift, seasonal terms and
    logs, and combines the best few with weights in proportion to exp(−AICc / 25). A long cycle,
    such as the year in daily data, is described by sine waves. A series that is constant, exactly
    regular or very short gets a simple model, and a note that says so.

    Parameters
    ----------
    y : array_like, Table, or pandas or polars object
        One series of three or more values, oldest first. NaN and absent dates are missing values.
    period : int, optional
        The number of rows in a season, or 1 for no season. By default it follows from the dates,
        or for undated rows from any usual pattern that they show.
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
    data = _one_series(y)
    reasons: list[str] = []
    seasons = _seasons.seasons_of(data, period, reasons)
    first = _first_row(data, seasons, reasons)
    recent = rows_from(data, first)
    members = []
    if not _fallback.exact_pattern(recent, first, seasons.period):
        members = _fitted(recent, first, seasons, progress, reasons)
    if not members:
        return AutoFit(_fallback.simple_combination(data, first, seasons.period, tuple(reasons)))
    kept, weights = weighted(members)
    kept = tuple(member.with_robust_drift(recent) for member in kept)
    if len(members) > 1:
        reasons.append(
            f"The forecast uses {len(kept)} of the {len(members)} models fitted, weighted "
            "by AICc, which measures how well each predicts the same rows."
        )
    notes = []
    if (known := int((~np.isnan(recent.values)).sum())) < FEWEST_FOR_COEFFICIENTS:
        notes.append(
            f"With only {known} values, only the simplest models were fitted. Treat the forecast "
            "as a rough guide."
        )
    return AutoFit(Combination(data, seasons.period, kept, weights, tuple(reasons), tuple(notes)))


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
    if (known := int((~np.isnan(data.values)).sum())) < _FEWEST_VALUES:
        raise InputError(
            f"{data.names[0]!r} has only {counted(known, 'value')}. Give at least {_FEWEST_VALUES}."
        )
    return data


def _first_row(data: Data, seasons: _seasons.Seasons, reasons: list[str]) -> int:
    """Where the rows that are modelled start: at a value, and no earlier than is useful."""
    known = np.flatnonzero(~np.isnan(data.values[:, 0]))
    wanted = max(MOST_ROWS, int(4 * max(seasons.cycles, default=0)))
    first = int(known[-wanted:][0])
    if len(known) > wanted:
        reasons.append(f"The models were fitted to the last {len(data.values) - first} rows.")
    return first


def _fitted(
    data: Data,
    first: int,
    seasons: _seasons.Seasons,
    progress: Callable[[str], object] | None,
    reasons: list[str],
) -> list[Member]:
    """Each model of the shortlist that could be fitted."""
    rows = len(data.values)
    frequencies = _seasons.significant_waves(filled(data.values)[:, 0], seasons)
    if frequencies:
        lengths = " and ".join(f"{cycle:.5g}" for cycle in seasons.cycles)
        reasons.append(
            f"A pattern that repeats every {lengths} rows is described by "
            f"{counted(len(frequencies), 'sine wave')}, chosen by BIC."
        )
    trials = Trials(
        data,
        progress,
        max_iterations=_MOST_ITERATIONS,
        rows_per_coefficient=_ROWS_PER_COEFFICIENT,
        one_dimensional=True,
    )
    members = []
    for candidate in shortlist(data.values[:, 0], seasons.period, reasons):
        own = frequencies
        if candidate.seasonal and candidate.seasonal[1]:
            own = tuple(one for one in own if not _seasons.repeats_within(one, seasons.period))
        trials.attempt(candidate, _seasons.waves(own, first, rows))
        if candidate in trials.fits:
            members.append(Member(trials.fits[candidate], first, own, rows))
    return members
