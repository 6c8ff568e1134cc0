"""The first step of modelling: the correlations, and the model that they suggest."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from pyboxjen.errors import InputError
from pyboxjen.models._analysis.correlations import (
    Autocorrelations,
    CrossCorrelations,
    acf,
    cross_correlations,
)
from pyboxjen.models._analysis.stepwise import StepwiseAR, stepwise_ar
from pyboxjen.models._basics.arrays import whole_number
from pyboxjen.models._basics.box_cox import box_cox
from pyboxjen.models._basics.differences import Differences
from pyboxjen.models._data.intake import Data
from pyboxjen.models._data.preparation import Prepared, Transform, prepare, series_of
from pyboxjen.models._results.fit import Fit
from pyboxjen.models._selection import suggestion as _suggestion
from pyboxjen.models._selection.leading import Lead, find_lead
from pyboxjen.models._selection.search import Candidate, Search, stepwise_orders
from pyboxjen.models._selection.suggestion import FEWEST_ROWS

_SHOWN_CANDIDATES, _MOST_LAGS = 5, 120
# In robust standard deviations. A normal shock gets this far once in 150,000 rows.
_OUTLYING = 4.5


@dataclass(frozen=True, eq=False, repr=False)
class Correlations:
    """The correlations of the series in one form. A short sample may allow no `stepwise`."""

    series: Prepared
    autocorrelations: tuple[Autocorrelations, ...]
    cross_correlations: CrossCorrelations
    stepwise: StepwiseAR | None


@dataclass(frozen=True, eq=False, repr=False)
class Identification:
    """The correlations of the series as `given`, and as `prepared` if that differs.

    `candidates` are the best few models by BIC, and `reasons` say how they were reached. Where
    several series were differenced, `undifferenced` is the best model without that; its BIC is of
    other rows, and cannot be compared with theirs. `lead` is a transfer function, if one of two
    series drives the other.
    """

    given: Correlations
    prepared: Correlations | None
    candidates: tuple[Candidate, ...]
    undifferenced: Candidate | None
    lead: Lead | None
    reasons: tuple[str, ...]

    @property
    def suggestion(self) -> Candidate:
        """The best of the candidates."""
        return self.candidates[0]

    def __repr__(self) -> str:
        return f"<Identification of {', '.join(self.given.series.names)}: {self.suggestion}>"


def identify(
    data: object,
    *,
    lags: int | None = None,
    max_order: int | None = None,
    transform: Transform = "auto",
    d: int | None = None,
    seasonal_d: int | None = None,
    period: int | None = None,
    progress: Callable[[str], object] | None = None,
) -> Identification:
    """Compute the correlations of one series or several, and suggest a model.

    The logarithms, the season and the differences are chosen from the data unless they are given;
    `period=1` means no season. `max_order` is that of the stepwise autoregression. `progress` is
    told of each model as it is tried.
    """
    if isinstance(data, Prepared):
        raise InputError("identify prepares the series itself. Give them in the data's units.")
    series = series_of(data)
    if len(series.values) < FEWEST_ROWS:
        raise InputError(
            f"{len(series.values)} rows are too few to identify a model. Give at least "
            f"{FEWEST_ROWS}, and 50 or more if you can."
        )
    # Constant series are refused here, before anything divides by their spread.
    cross_correlations(series, 1)
    reasons: list[str] = []
    if period is None:
        period = _suggestion.choose_period(series, reasons)
    elif whole_number(period, "period", 1) == 1:
        period = None
    if isinstance(transform, str) and transform == "auto":
        powers = _suggestion.choose_powers(series, period, reasons)
    else:
        powers = prepare(series, transform=transform).powers
    levels = replace(series, values=box_cox(series.values, powers))
    if seasonal_d is None:
        seasonal_d = _suggestion.choose_seasonal_d(levels, period, reasons)
    elif whole_number(seasonal_d, "seasonal_d") and period is None:
        raise InputError("A seasonal difference needs a period, and the rows show none. Give one.")
    if d is None:
        d = _suggestion.choose_d(levels, Differences(0, seasonal_d, period or 1), reasons)
    settings = [None if np.isnan(power) else power for power in powers]
    prepared = prepare(series, transform=settings, d=d, seasonal_d=seasonal_d, period=period)
    changed = None
    if d or seasonal_d or not np.isnan(powers).all():
        changed = _correlations(prepared, lags, max_order, period)
    given = _correlations(prepare(series), lags, max_order, period)

    def search_with(d: int) -> Search:
        return Search(series, powers, Differences(d, seasonal_d, period or 1), progress)

    search = search_with(d)
    ranked = search.ranked()[:_SHOWN_CANDIDATES]
    if len(search.data.values) < len(series.values):
        reasons.append(f"The orders were compared on the last {len(search.data.values)} rows.")
    if seasonal_d and not search.tries_seasonal_terms:
        reasons.append("No seasonal coefficients were tried. Compare a seasonal moving average.")
    undifferenced = None
    if d and len(series.names) > 1:
        with suppress(InputError):
            undifferenced = search_with(0).ranked()[0][0]
    reasons += _cautions(ranked[0][1], series)
    candidates = tuple(candidate for candidate, _ in ranked)
    lead = find_lead(levels, Differences(d, seasonal_d, period or 1), progress)
    return Identification(given, changed, candidates, undifferenced, lead, tuple(reasons))


def _correlations(
    series: Prepared, lags: int | None, max_order: int | None, period: int | None
) -> Correlations:
    rows, k = series.values.shape
    if lags is None:
        usual = max(20 if k == 1 else 12, (2 if k == 1 else 1) * (period or 0) + 1)
        lags = max(1, min(usual, rows // 2, _MOST_LAGS))
    cross = cross_correlations(series, lags)
    each = tuple(
        acf({name: column}, lags)
        for name, column in zip(series.names, series.values.T, strict=True)
    )
    stepwise = None
    if max_order is not None or rows > 2 * k + 1:
        order = stepwise_orders(rows, k) if max_order is None else max_order
        stepwise = stepwise_ar(series, order)
    return Correlations(series, each, cross, stepwise)


def _cautions(best: Fit, series: Data) -> list[str]:
    """What the best model leaves unexplained."""
    cautions = []
    check = best.check()
    test = check.ljung_box if len(series.names) == 1 else check.portmanteau
    if (p_value := float(np.min(test.p_value))) < 0.01:
        cautions.append(
            f"Even the best of these models leaves correlated residuals (p = {p_value:.2g}). "
            "Look for a season, a break or higher orders."
        )
    first = len(series.values) - best.nobs
    for name, residuals in zip(series.names, best.residuals.T, strict=True):
        sizes = np.abs(residuals - np.median(residuals))
        # 0.6745 is the median of |x| for a standard normal x.
        if sizes.max() > _OUTLYING * np.median(sizes) / 0.6745 > 0:
            row = first + int(sizes.argmax())
            place = f"row {row + 1} of the data" if series.index is None else series.index[row]
            cautions.append(f"{name!r} is far from what the model expects at {place}. Check it.")
    return cautions
