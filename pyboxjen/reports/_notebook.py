"""Results as a notebook shows them."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Protocol

from pyboxjen.models import (
    Autocorrelations,
    AutoFit,
    Backtest,
    Canonical,
    CrossCorrelations,
    Diagnostics,
    FitComparison,
    Forecast,
    Identification,
    ManyForecasts,
    Outliers,
    Prewhitened,
    StepwiseAR,
)
from pyboxjen.reports._blocks import Block, Fold, Grid, Plot, Verbatim, Warnings
from pyboxjen.reports._content import automatic, checks, correlations, model
from pyboxjen.reports._content.comparison import comparison_blocks
from pyboxjen.reports._content.data import Source
from pyboxjen.reports._content.forecast import forecast_tables
from pyboxjen.reports._content.identification import suggestion_blocks
from pyboxjen.reports._html import as_fragment

# A longer table keeps this many rows, half from each end.
_MOST_ROWS = 60


class HasSummary(Protocol):
    """Any result that can describe itself."""

    def summary(self) -> str: ...


def notebook_html(result: HasSummary) -> str:
    """A result as a small fragment of HTML, with real tables and no plots.

    It is what a notebook shows for the result. It needs no matplotlib, and all text in it is
    escaped. A table of more than 60 rows keeps the first and the last 30.

    Parameters
    ----------
    result : any result with a `summary` method
        Fits, states, processes, forecasts, correlations, checks, canonical analyses, outliers,
        identifications and back-tests get tables. Any other result gets its summary as
        preformatted text.

    Returns
    -------
    str
        One ``<div>`` element.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> from pyboxjen import reports
    >>> fit = bj.ARIMA((1, 1, 0)).fit(bj.datasets.load("dow_jones"))
    >>> "<table>" in reports.notebook_html(fit)
    True
    """
    return as_fragment(_abridged(_blocks(result)))


def _blocks(result: HasSummary) -> Sequence[Block]:
    if isinstance(result, model.AnyModel):
        warnings = Warnings(result.notes)
        return [model.model_sentence(result), warnings, *model.model_blocks(result)]
    if isinstance(result, Forecast):
        return forecast_tables(result, 0.95)
    if isinstance(result, Diagnostics):
        return [*checks.verdict_blocks(result), *checks.check_blocks(result)]
    if isinstance(result, Autocorrelations):
        return correlations.acf_blocks(result)
    if isinstance(result, CrossCorrelations):
        return correlations.cross_correlation_blocks(result)
    if isinstance(result, StepwiseAR):
        return correlations.stepwise_blocks(result)
    if isinstance(result, Prewhitened):
        return correlations.prewhitened_blocks(result)
    if isinstance(result, FitComparison):
        return comparison_blocks(result, "the first model")
    if isinstance(result, Canonical):
        return checks.canonical_blocks(result)
    if isinstance(result, Identification):
        return suggestion_blocks(result, Source(), {})
    if isinstance(result, Outliers):
        return checks.outlier_blocks(result, several=True, first_row=0)
    if isinstance(result, AutoFit):
        warnings = Warnings(result.notes)
        return [automatic.auto_sentence(result), warnings, *automatic.member_blocks(result)]
    if isinstance(result, Backtest):
        sections = automatic.backtest_sections(result, Source())
        return [block for section in sections for block in section.blocks]
    if isinstance(result, ManyForecasts):
        return automatic.many_sections(result, 0.95, Source())[0].blocks
    return [Verbatim(result.summary() if hasattr(result, "summary") else repr(result))]


def _abridged(blocks: Iterable[Block]) -> Iterator[Block]:
    """The blocks with no plots and no folds, and with long tables and lists cut short."""
    half = _MOST_ROWS // 2
    for block in blocks:
        if isinstance(block, Fold):
            yield from _abridged(block.blocks)
        elif isinstance(block, Grid) and not block.symbols and len(block.rows) > _MOST_ROWS:
            dots = ["…"] * len(block.header)
            yield block._replace(rows=[*block.rows[:half], dots, *block.rows[-half:]])
        elif isinstance(block, Warnings) and len(block.items) > half:
            yield Warnings([*block.items[:half], f"There are {len(block.items) - half} more."])
        elif not isinstance(block, Plot):
            yield block
