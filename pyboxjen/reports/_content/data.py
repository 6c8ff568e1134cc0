"""The data, where they came from, and what a model makes of each row."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from pyboxjen.models.internal import Data, counted
from pyboxjen.reports._blocks import Block, Bullets, Fold, Grid, Plot, Section, Verbatim
from pyboxjen.reports._content import digits
from pyboxjen.reports._content.names import row_labels, span, table_by_time
from pyboxjen.reports._data_plots import plot_series
from pyboxjen.reports._series import AnyFit, by_column, gaps_of

# The rows of a long table that a terminal shows, and that a page does.
_FEW_ROWS, _MANY_ROWS = 6, 500


class Source(NamedTuple):
    """The data's credit, the reader's notes and warnings, and the command that was given."""

    credit: str = ""
    notes: Sequence[str] = ()
    warnings: Sequence[str] = ()
    command: str = ""


def source_section(source: Source) -> Section:
    """What is needed to make the report again."""
    blocks: list[Block] = [source.credit] if source.credit else []
    if source.notes:
        blocks += ["Notes from reading the data:", Bullets(source.notes)]
    if source.command:
        blocks += ["This report was made by:", Verbatim(f"  {source.command}", wrap=True)]
    return Section("Source", blocks)


def data_section(data: Data, *, plot: bool = True) -> Section:
    """The span of the rows and each series' range, by which to see that they were read rightly."""
    header, rows = ["series", "first", "last", "least", "greatest", "mean"], []
    has_gaps = bool(np.isnan(data.values).any())
    for name, values in zip(data.names, data.values.T, strict=True):
        known = values[~np.isnan(values)]
        figures = map(digits.as_given(known), (known[0], known[-1], known.min(), known.max()))
        mean = digits.to_error(known.std() / len(known) ** 0.5, known.mean())(known.mean())
        rows.append([name, *figures, mean, *([len(values) - len(known)] if has_gaps else [])])
    blocks: list[Block] = [
        f"{counted(len(data.values), 'row')}, {span(data.index)}.",
        Grid([*header, "missing"] if has_gaps else header, rows),
    ]
    if plot:
        blocks.append(Plot(partial(plot_series, data), "The data.", narrow=True))
    return Section("Data", blocks)


def one_step_blocks(fit: AnyFit) -> list[Block]:
    """The last rows of each series, beside their predictions from the rows before."""
    one_step, rows = fit.one_step, min(len(fit.data), _MANY_ROWS)
    labels = row_labels(fit.index, len(fit.data))[-rows:]
    parts = [
        by_column(x)[-rows:] for x in (fit.data, one_step.mean, one_step.errors, one_step.stderr)
    ]
    blocks: list[Block] = [
        "Each row is predicted from the rows before it, with the coefficients of the whole fit."
    ]
    for name, (data, mean, error, stderr) in zip(
        fit.names, np.stack(parts).transpose(2, 0, 1), strict=True
    ):
        given, form = digits.as_given(data), digits.to_error(stderr, mean)
        columns = labels, map(given, data), *(map(form, x) for x in (mean, error, stderr))
        header = ["data", "prediction", "error", "std err"]
        cells = list(zip(*columns, strict=True))
        blocks.append(table_by_time(name, header, cells[-_FEW_ROWS:]))
        if rows > _FEW_ROWS:
            label = f"The last {rows} rows" if rows < len(fit.data) else "Every row"
            blocks.append(Fold(label, [Grid(["time", *header], cells)], brief=[]))
    return blocks


def gap_blocks(fit: AnyFit, level: float) -> list[Block]:
    """Each missing value's estimate, with its limits."""
    if not (gaps := gaps_of(fit, level)):
        return []
    labels, percent = row_labels(fit.index, len(fit.data)), f"{100 * level:g}%"
    forms = {}
    for name in {gap.series for gap in gaps}:
        own = [gap for gap in gaps if gap.series == name]
        forms[name] = digits.to_error([gap.stderr for gap in own], [gap.upper for gap in own])
    header = ["time", "estimate", "std err", f"lower {percent}", f"upper {percent}"]
    rows = []
    for gap in gaps[-_MANY_ROWS:]:
        figures = map(forms[gap.series], (gap.mean, gap.stderr, gap.lower, gap.upper))
        rows.append([gap.series, labels[gap.row], *figures])
    several = len(fit.names) > 1

    def last(count: int) -> Grid:
        caption = f"The last {count} of {len(gaps)}." if count < len(gaps) else ""
        if several:
            return Grid(["series", *header], rows[-count:], caption, labels=2)
        return Grid(header, [row[1:] for row in rows[-count:]], caption)

    opening = "Each missing value is estimated from all that was observed, before it and after."
    if len(gaps) <= 2 * _FEW_ROWS:
        return [opening, last(len(gaps))]
    label = counted(len(gaps), "missing value")
    return [opening, Fold(label, [last(_MANY_ROWS)], [last(2 * _FEW_ROWS)])]
