"""The first step of modelling: the correlations, and the model that they suggest."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from pyboxjen._extras import import_extra
from pyboxjen._habits import AUTOMATIC_KEYWORDS, guided
from pyboxjen._wording import Wording, option
from pyboxjen.errors import InputError
from pyboxjen.models._analysis.correlations import (
    Autocorrelations,
    CrossCorrelations,
    acf,
    cross_correlations,
)
from pyboxjen.models._analysis.eigen import Relations, exact_relations, relation_notes
from pyboxjen.models._analysis.stepwise import StepwiseAR, stepwise_ar
from pyboxjen.models._basics import text as _text
from pyboxjen.models._basics.arrays import whole_number
from pyboxjen.models._basics.box_cox import box_cox, inverse_box_cox
from pyboxjen.models._basics.differences import Differences
from pyboxjen.models._basics.display import Axes, Displayed, draw
from pyboxjen.models._data.intake import Data, DataLike, as_data, listed
from pyboxjen.models._data.preparation import Prepared, Transform, prepare, series_of
from pyboxjen.models._data.regressors import with_future
from pyboxjen.models._results.comparison import FitComparison, compare_fits
from pyboxjen.models._results.fit import Fit
from pyboxjen.models._selection import suggestion as _suggestion
from pyboxjen.models._selection.bullets import bullets
from pyboxjen.models._selection.candidates import Candidate
from pyboxjen.models._selection.evidence import FEWEST_ROWS, filled, unexplained
from pyboxjen.models._selection.indicators import Indicator, find_indicators
from pyboxjen.models._selection.leading import Lead, find_lead
from pyboxjen.models._selection.search import Search, stepwise_orders

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pandas import DataFrame

_SHOWN_CANDIDATES, _MOST_LAGS = 5, 120
_HEADER = ("(p,d,q)(P,D,Q)s", "BIC")
# In robust standard deviations. A normal shock gets this far once in 150,000 rows.
_OUTLYING = 4.5
# A series that was computed from the others seldom reaches further back than this.
_RELATION_LAGS = 2


@dataclass(frozen=True, eq=False, repr=False)
class Correlations:
    """The correlations of the series in one form, as `identify` gives them.

    Attributes
    ----------
    series : Prepared
        The series, after any transforms and differences.
    autocorrelations : tuple of Autocorrelations
        Each series' own autocorrelations and partial autocorrelations.
    cross_correlations : CrossCorrelations
        The correlations of each pair of series.
    stepwise : StepwiseAR or None
        Autoregressions of rising order; None if there are too few complete rows.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> given = bj.identify(bj.datasets.load("sunspots")).given
    >>> round(float(given.autocorrelations[0].values[1]), 2)
    0.81
    """

    series: Prepared
    autocorrelations: tuple[Autocorrelations, ...]
    cross_correlations: CrossCorrelations
    stepwise: StepwiseAR | None

    @cached_property
    def relations(self) -> Relations | None:
        """The eigenvalues and vectors of several series' covariances and correlations.

        It is None for one series, or too few complete rows. `stepwise` has those of each order.
        """
        with suppress(InputError):
            return exact_relations(self.series) if len(self.series.names) > 1 else None
        return None


@dataclass(frozen=True, eq=False, repr=False)
class Identification(Displayed):
    """The correlations of one series or several, and the models that they suggest.

    Attributes
    ----------
    given : Correlations
        The correlations of the series as they were given.
    prepared : Correlations or None
        The same after the logs, regressors and differences, if there are any.
    candidates : tuple of Candidate
        The five models with the least BIC, best first.
    undifferenced : Candidate or None
        Where several series were differenced, the best model without an ordinary difference. Its
        BIC is of other rows: see `comparison`.
    lead : Lead or None
        A transfer function, if one series leads another. Of several such pairs, the clearest.
    reasons : tuple of str
        Each choice with the test that decided it, each model that was left out, and cautions.
    tried : tuple of Candidate
        Every model that was compared, best first.
    rejected : tuple of (Candidate, str)
        Every other model that was considered, with why it was left out.
    comparison : FitComparison or None
        `compare_fits` of the suggestion, of `undifferenced`, and of the suggested orders with or
        without logs, where those apply.
    indicators : tuple of Indicator
        Each series that leads another with no feedback from it, strongest first.
    exog_names : tuple of str
        The regressors that every candidate was fitted with.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> found = bj.identify(bj.datasets.load("airline"))
    >>> print(found.suggestion)
    (0,1,1)(0,1,1)12
    """

    given: Correlations
    prepared: Correlations | None
    candidates: tuple[Candidate, ...]
    undifferenced: Candidate | None
    lead: Lead | None
    reasons: tuple[str, ...]
    tried: tuple[Candidate, ...] = ()
    rejected: tuple[tuple[Candidate, str], ...] = ()
    comparison: FitComparison | None = None
    indicators: tuple[Indicator, ...] = ()
    exog_names: tuple[str, ...] = ()

    @property
    def suggestion(self) -> Candidate:
        """The best of the candidates."""
        return self.candidates[0]

    def _rows(self) -> list[list[str]]:
        return [[str(one), f"{one.bic:.2f}"] for one in self.candidates]

    def summary(self) -> str:
        """The reasons and the best models. `reports.text_report` adds the correlations.

        Returns
        -------
        str

        Examples
        --------
        >>> import pyboxjen as bj
        >>> found = bj.identify(bj.datasets.load("dow_jones"))
        >>> print(found.summary())
        - Difference once: the KPSS test rejects stationarity ...
        """
        comparison = self.comparison.summary() if self.comparison else ""
        return _text.paragraphs(
            bullets(self.reasons), _text.table(_HEADER, self._rows()), comparison
        )

    def to_frame(self) -> DataFrame:
        """Every model that was considered, as a pandas DataFrame.

        Returns
        -------
        pandas.DataFrame
            The columns are order, seasonal, constant, bic, and why the model was rejected, if it
            was.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> found = bj.identify(bj.datasets.load("dow_jones"))
        >>> found.to_frame().index[0]
        '(1,1,0)'
        """
        models = [*((one, "") for one in self.tried), *self.rejected]
        return import_extra("pandas", "dev", "A DataFrame").DataFrame(
            [(one.order, one.seasonal, one.constant, one.bic, why) for one, why in models],
            index=[str(one) for one, _ in models],
            columns=["order", "seasonal", "constant", "bic", "rejected"],
        )

    def plot(self, *, ax: Axes = None, **options: Any) -> Figure:
        """Draw the autocorrelations and partial ones, after the chosen logs and differences.

        Parameters
        ----------
        ax : matplotlib.axes.Axes or a sequence of them, optional
            Where to draw: one Axes, or one for each panel. By default, in a new figure.
        **options
            The other arguments of `pyboxjen.reports.plot_acf`.

        Returns
        -------
        matplotlib.figure.Figure

        Examples
        --------
        >>> import pyboxjen as bj
        >>> found = bj.identify(bj.datasets.load("dow_jones"))
        >>> found.plot().savefig("correlations.png")
        """
        shown = self.prepared or self.given
        options.setdefault("lags", len(shown.cross_correlations.values) - 1)
        return draw("plot_acf", shown.series, ax=ax, **options)

    def __repr__(self) -> str:
        return f"<Identification of {', '.join(self.given.series.names)}: {self.suggestion}>"


@guided("identify(data, period=12)", AUTOMATIC_KEYWORDS)
def identify(
    data: DataLike,
    *,
    exog: DataLike | None = None,
    lags: int | None = None,
    max_order: int | None = None,
    transform: Transform = "auto",
    d: int | None = None,
    seasonal_d: int | None = None,
    period: int | None = None,
    progress: Callable[[str], object] | None = None,
) -> Identification:
    """Compute the correlations of one series or several, and suggest one model.

    The logarithms, the season and the differences are chosen from the data unless they are given.
    Low orders are then fitted, and ranked by BIC.

    Parameters
    ----------
    data : array_like, mapping, Table, or pandas or polars object
        At least 12 rows, with a column for each series. NaN is a missing value.
    exog : array_like, mapping, Table, or pandas or polars object, optional
        A column for each regressor. The orders are then those of what the regressors leave
        unexplained. A row with a missing regressor counts as missing, and rows after the last
        value of `data` are left out.
    lags : int, optional
        The last lag of the correlations. By default it is 20, or 12 for several series, or enough
        to show the season.
    max_order : int, optional
        The highest order of the stepwise autoregression; by default, up to 8.
    transform : "auto", "log", float, None, or a list or mapping of those, default "auto"
        As for `prepare`. "auto" takes logs of each series whose swings grow with its level.
    d, seasonal_d : int, optional
        The numbers of ordinary and of seasonal differences. By default, tests decide.
    period : int, optional
        The number of rows in a season, or 1 for no season. By default it follows from the dates,
        or for undated rows from any usual pattern that they show.
    progress : callable, optional
        Called with the orders of each model, as text, before it is fitted.

    Returns
    -------
    Identification

    See Also
    --------
    auto : A forecast in one step, from a combination of models.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> airline = bj.datasets.load("airline")
    >>> best = bj.identify(airline).suggestion
    >>> best.order, best.seasonal, best.transform
    ((0, 1, 1), (0, 1, 1, 12), (0.0,))
    >>> best.model.fit(airline).converged
    True
    """
    if isinstance(data, Prepared):
        raise InputError("identify prepares the series itself. Give them in the data's units.")
    regressors, series, _ = with_future(as_data(data), exog)
    series = series_of(series)
    if (known := int((~np.isnan(series.values)).sum(axis=0).min())) < FEWEST_ROWS:
        raise InputError(
            f"{known} rows are too few to identify a model. Give at least {FEWEST_ROWS}, and 50 "
            "or more if you can. " + Wording("auto", "`pyboxjen forecast`") + " takes fewer."
        )
    # Constant series are refused here, before anything divides by their spread.
    cross_correlations(series, 1)
    reasons = list(series.notes)
    if regressors.names:
        reasons.append(
            f"Every model includes a regression on {listed(regressors.names)}. The tests are of "
            "what a first, robust regression leaves."
        )
    if missing := int(np.isnan(series.values).sum()):
        reasons.append(
            f"The data lack {_text.counted(missing, 'value')}. The tests fill each gap with a "
            "straight line, and the models are fitted to what was observed."
        )
    if period is None:
        period = _suggestion.choose_period(
            replace(series, values=filled(unexplained(series.values, regressors.values, 1))),
            reasons,
        )
    elif whole_number(period, "period", 1) == 1:
        period = None
    if chooses_logs := isinstance(transform, str) and transform == "auto":
        # Only a series that is above zero itself has logs.
        is_positive = np.nanmin(series.values, axis=0) > 0
        rest = np.where(
            is_positive, unexplained(series.values, regressors.values, period), series.values
        )
        powers = _suggestion.choose_powers(replace(series, values=filled(rest)), period, reasons)
    else:
        powers = prepare(series, transform=transform).powers
    noise = unexplained(box_cox(series.values, powers), regressors.values, period)
    levels = replace(series, values=filled(noise))
    if seasonal_d is None:
        seasonal_d = _suggestion.choose_seasonal_d(levels, period, reasons)
    elif whole_number(seasonal_d, "seasonal_d") and period is None:
        raise InputError(
            "A seasonal difference needs a period, and the rows show none. Give "
            + option("period", 12)
            + " or the like."
        )
    if d is None:
        d = _suggestion.choose_d(levels, Differences(0, seasonal_d, period or 1), reasons)
    settings = [None if np.isnan(power) else power for power in powers]
    shown = replace(series, values=inverse_box_cox(noise, powers)) if regressors.names else series
    prepared = prepare(shown, transform=settings, d=d, seasonal_d=seasonal_d, period=period)
    changed = None
    if d or seasonal_d or regressors.names or not np.isnan(powers).all():
        changed = _correlations(prepared, lags, max_order, period)
    given = _correlations(prepare(series), lags, max_order, period)

    def search_with(d: int) -> Search:
        differences = Differences(d, seasonal_d, period or 1)
        return Search(series, powers, differences, progress, regressors)

    search = search_with(d)
    ranked = search.ranked()
    if len(search.data.values) < len(series.values):
        reasons.append(f"The orders were compared on the last {len(search.data.values)} rows.")
    if seasonal_d and not search.tries_seasonal_terms:
        reasons.append("No seasonal coefficients were tried. Compare a seasonal moving average.")
    undifferenced, rivals = None, []
    if d and len(series.names) > 1:
        with suppress(InputError):
            undifferenced, rival = search_with(0).ranked()[0]
            rivals.append(rival)
    if chooses_logs:
        rivals += search.on_other_scale(ranked[0][0])
    if len(series.names) > 1:
        reasons += relation_notes(prepare(series), _RELATION_LAGS)
    reasons += [*_omissions(search), *_cautions(ranked[0][1], series)]
    tried = tuple(candidate for candidate, _ in ranked)
    differences = Differences(d, seasonal_d, period or 1)
    indicators = find_indicators(differences.of(levels.values), series.names)
    lead = find_lead(levels, differences, indicators, progress)
    best, rejected = tried[:_SHOWN_CANDIDATES], tuple(search.rejected.items())
    return Identification(
        given,
        changed,
        best,
        undifferenced,
        lead,
        tuple(reasons),
        tried,
        rejected,
        _compared(ranked[0][1], rivals),
        indicators,
        regressors.names,
    )


def _compared(best: Fit, rivals: list[Fit]) -> FitComparison | None:
    with suppress(InputError):
        return compare_fits(best, *rivals) if rivals else None
    return None


def _omissions(search: Search) -> list[str]:
    """The candidates that were left out, by their reason, and those whose search was cut short."""
    by_reason: dict[str, list[str]] = {}
    for candidate, why in search.rejected.items():
        by_reason.setdefault(why, []).append(str(candidate))
    sentences = [f"Left out: {'; '.join(names)}. " + why for why, names in by_reason.items()]
    if unfinished := [str(one) for one, fit in search.fits.items() if not fit.converged]:
        sentences.append(
            f"Stopped before the maximum, so that a full fit may have a lower BIC: "
            f"{'; '.join(unfinished)}."
        )
    return sentences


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
    if max_order is not None:
        stepwise = stepwise_ar(series, max_order)
    else:
        # The table is an extra, which short, gappy or exactly related series go without.
        with suppress(InputError):
            stepwise = stepwise_ar(series, stepwise_orders(rows, k))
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
    first = len(series.values) - len(best.residuals)
    for name, residuals in zip(series.names, best.residuals.T, strict=True):
        sizes = np.abs(residuals - np.nanmedian(residuals))
        # 0.6745 is the median of |x| for a standard normal x.
        if np.nanmax(sizes) > _OUTLYING * np.nanmedian(sizes) / 0.6745 > 0:
            row = first + int(np.nanargmax(sizes))
            place = f"row {row + 1} of the data" if series.index is None else series.index[row]
            cautions.append(f"{name!r} is far from what the model expects at {place}. Check it.")
    return cautions
