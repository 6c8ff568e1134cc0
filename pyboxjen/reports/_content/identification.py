"""The report of an identification: the suggestion, its reasons, and the correlations."""

from collections.abc import Mapping, Sequence
from functools import partial

import numpy as np

from pyboxjen.models import Correlations, Identification, Prepared
from pyboxjen.models.internal import series_of
from pyboxjen.reports._blocks import Block, Bullets, Fold, Grid, Plot, Section, Verbatim, Warnings
from pyboxjen.reports._content import digits
from pyboxjen.reports._content.comparison import comparison_blocks
from pyboxjen.reports._content.correlations import (
    acf_blocks,
    cross_correlation_blocks,
    relation_blocks,
    stepwise_blocks,
)
from pyboxjen.reports._content.data import Source, data_section, source_section
from pyboxjen.reports._content.fit import BANDS
from pyboxjen.reports._content.names import in_words
from pyboxjen.reports._data_plots import plot_acf, plot_cross_correlations, plot_series

_INVITATION = "To fit the suggested model and forecast:"
_MOST_INDICATORS = 20


def identification_sections(
    found: Identification, source: Source, commands: Mapping[str, str] | None = None
) -> list[Section]:
    """The suggestion, the data and the correlations. `commands` go by the attribute they fit."""
    sections = [
        Section("Suggestion", suggestion_blocks(found, source, commands or {})),
        data_section(series_of(found.given.series)),
        Section("Correlations of the data", _correlations(found.given)),
    ]
    if found.prepared:
        series = found.prepared.series
        steps = _steps(series, found.exog_names)
        plot = Plot(partial(plot_series, series), f"After {steps}.", narrow=True)
        title = f"Correlations after {steps}"
        sections.append(Section(title, [plot, *_correlations(found.prepared)]))
    sections.append(source_section(source))
    if commands:
        # By now the opening has scrolled off a terminal.
        command = Verbatim(f"  {commands['suggestion']}")
        sections.append(Section("Next step", [_INVITATION, command], only="text"))
    return sections


def suggestion_blocks(
    found: Identification, source: Source, commands: Mapping[str, str]
) -> list[Block]:
    """The model to try, why, and the others that are worth trying."""

    def command(key: str) -> list[Block]:
        return [Verbatim(f"  {commands[key]}", wrap=True)] if commands else []

    names, best = found.given.series.names, found.suggestion
    kind = "ARIMA" if len(names) == 1 else "VARMA"
    opening = f"The evidence suggests {kind}{best}, which has the least BIC."
    if logs := [name for name, power in zip(names, best.transform, strict=True) if power == 0]:
        opening += f" It is for the logarithm of {in_words(logs)}."
    rows = [
        [str(one), digits.statistic(one.bic), digits.statistic(one.bic - best.bic)]
        for one in found.candidates
    ]
    caption = (
        "The best models. In (p,d,q)(P,D,Q)s, p counts the autoregressive lags, d the differences "
        "and q the moving-average lags; P, D and Q are the same for a season of s rows. BIC weighs "
        "the fit against the number of coefficients, and a model within 2 of the best is about as "
        "good."
    )
    blocks: list[Block] = [
        f"{opening} {_INVITATION}" if commands else opening,
        *command("suggestion"),
        Warnings(source.warnings),
        Bullets(found.reasons),
        Grid(["model", "BIC", "above the best"], rows, caption),
    ]
    if found.undifferenced:
        blocks.append(
            "Series that wander together lose that relation when they are differenced. Without an "
            f"ordinary difference, the best is {kind}{found.undifferenced}."
        )
        blocks += command("undifferenced")
    if found.comparison:
        blocks += comparison_blocks(
            found.comparison, "the suggestion", "The suggestion comes first."
        )
    if found.indicators and not (found.lead and len(names) == 2):
        blocks.append(_indicator_grid(found))
    if lead := found.lead:
        blocks.append(
            f"{lead.input!r} leads {lead.output!r} with a delay of {lead.delay}, and shows no "
            "feedback from it. A transfer function may need fewer coefficients; its noise looks "
            f"like ARIMA{lead.noise}."
        )
        blocks += command("lead")
    if commands and kind == "VARMA":
        blocks.append("To model one series by itself, run identify again with --columns NAME.")
    return blocks


def _indicator_grid(found: Identification) -> Grid:
    rows = [
        [one.input, one.output, one.delay, digits.p_value(one.p_value)] for one in found.indicators
    ]
    caption = (
        "Leading indicators. The past of each helps to forecast the series beside it, beyond the "
        "past of all the others, and shows no feedback from it."
    )
    return Grid(["indicator", "leads", "delay", "p"], rows[:_MOST_INDICATORS], caption, labels=2)


def _steps(series: Prepared, regressors: Sequence[str]) -> str:
    powers = series.powers[~np.isnan(series.powers)]
    steps = ["Box-Cox" if powers.any() else "logs"] if len(powers) else []
    if regressors:
        steps.append(f"regression on {in_words(regressors)}")
    if lags := series.difference_lags:
        noun = "lags" if len(lags) > 1 else "lag"
        steps.append(f"differencing at {noun} {', '.join(map(str, lags))}")
    return " and ".join(steps)


def _correlations(found: Correlations) -> list[Block]:
    series, lags = found.series, len(found.cross_correlations.values) - 1
    caption = (
        "An ACF that stops after lag q suggests a moving average of order q, and a PACF that stops "
        f"after lag p an autoregression of order p. {BANDS}"
    )
    blocks: list[Block] = [Plot(partial(plot_acf, series, lags), caption)]
    if len(series.names) == 1:
        return [*blocks, Fold("The figures", acf_blocks(found.autocorrelations[0]))]
    caption = f"In each panel the row's series leads the column's. {BANDS}"
    blocks += [
        Plot(partial(plot_cross_correlations, found.cross_correlations), caption),
        *cross_correlation_blocks(found.cross_correlations),
        *(relation_blocks(found.relations) if found.relations else []),
    ]
    return blocks + (stepwise_blocks(found.stepwise, with_key=False) if found.stepwise else [])
