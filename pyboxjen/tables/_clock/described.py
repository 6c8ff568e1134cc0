"""Times that `date_format` describes, spelt again in ISO's form for the later steps."""

from dataclasses import replace

from pyboxjen._times.text import DateFormat
from pyboxjen._wording import option
from pyboxjen.tables._advice import Remedy
from pyboxjen.tables._cells.choosing import pick
from pyboxjen.tables._cells.contents import is_number
from pyboxjen.tables._cells.grid import Column, Grid, shown
from pyboxjen.tables._cells.headings import time_role
from pyboxjen.tables._options import Options


def with_described_times(grid: Grid, columns: list[Column], options: Options) -> list[Column]:
    """The columns, with the times in one of them, or else in their headings, made plain."""
    if (form := options.date_format) is None:
        return columns
    headings = form.in_iso([column.heading for column in columns])
    named = pick(grid, columns, options.index) if options.index else columns
    likely = sorted(named, key=lambda column: time_role(column.heading) is None)
    times = max(likely, key=lambda column: _fit(form, column))
    if len(headings) > 2 and not options.index:
        return [replace(c, heading=headings.get(c.heading, c.heading)) for c in columns]
    spelt = form.in_iso(times.distinct)
    if odd := {cell for cell in times.distinct if cell and cell not in spelt}:
        _refuse_rows_with_values(grid, columns, times, odd, options)
    cells = [spelt.get(cell, "") for cell in times.cells]
    # Nothing else shows that a few bare numbers are years.
    plain = replace(times, cells=cells, heading="year" if form.unit == "year" else times.heading)
    return [plain if column is times else column for column in columns]


def _fit(form: DateFormat, column: Column) -> tuple[float, bool]:
    """How well the cells fit. A caption or a total among them does not count against them."""
    share = sum(bool(form.moment(cell)) for cell in column.sample) / max(len(column.sample), 1)
    return min(share, 0.75), bool(form.in_iso(column.sample))


def _refuse_rows_with_values(
    grid: Grid, columns: list[Column], times: Column, odd: set[str], options: Options
) -> None:
    """Any other row that is not in the form is a caption."""
    others = [column for column in columns if column is not times]
    for at, cell in enumerate(times.cells):
        if cell in odd and (not others or any(is_number(other.cells[at]) for other in others)):
            row, remedies = times.rows[at], []
            if at and odd.issuperset(times.cells[at:]):
                remedies = [grid.ending_above(row)]
            elif not at and options.header is None:
                remedies = [Remedy("If this row is the header", {"header": row})]
            raise grid.refusal(
                f"{shown(cell)} does not fit "
                + option("date_format", options.given["date_format"])
                + ". Correct the one or the other.",
                row,
                times.name,
                remedies,
            )
