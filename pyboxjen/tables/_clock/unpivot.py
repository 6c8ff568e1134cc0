"""Tables whose headings are times, made long: one row for each cell of values."""

import math
import re
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

from pyboxjen._times.text import date_readings, month_number, quarter_number, time_in, whole_number
from pyboxjen._wording import option
from pyboxjen.tables._cells.choosing import asked_for
from pyboxjen.tables._cells.contents import is_withheld, possible_values
from pyboxjen.tables._cells.grid import Column, Grid, named
from pyboxjen.tables._cells.headings import Role, are_times, time_role
from pyboxjen.tables._cells.kinds import is_numeric, is_text
from pyboxjen.tables._clock.columns import Body, guess_time_columns
from pyboxjen.tables._options import Options

_DAY = re.compile(r"(?:d|day)?[ _]?[0-3]?[0-9]", re.IGNORECASE)


class _Across(NamedTuple):
    """Columns that each hold one time, or one part of a year or of a day."""

    role: Role
    columns: list[Column]
    labels: list[str]
    within_rows: bool = False  # A row is a year or a day of one series, not a whole series.


def unpivot(grid: Grid, columns: list[Column], options: Options) -> Body:
    """The columns as they are, unless the times run across them."""
    layout = options.layout
    if layout in ("columns", "long") or (layout is None and options.undated):
        return Body(columns)
    years = [column for column in columns if time_role(column.heading) is Role.YEAR][:1]
    ordered = years + [column for column in columns if column not in years]
    across = _find_across(ordered, layout)
    if across is None and layout == "calendar":
        raise grid.refusal(
            "has no column of years with 12 months or 4 quarters after it, as "
            + option("layout", layout)
            + " needs."
        )
    if across is None or (layout is None and asked_for(across.columns, options.columns)):
        return Body(columns)
    after = ordered[ordered.index(across.columns[0]) :]
    summaries = [c for c in after if c not in across.columns and not is_text(c)]
    labels = [c for c in columns if c not in across.columns and c not in summaries]
    first, last = named(across.columns[:1]), named(across.columns[-1:])
    kind = "one series through time" if across.within_rows else "times, with a series in each row"
    grid.notes.append(
        f"The columns from {first} to {last} are read as {kind}. If each column is a series, give "
        + option("layout", "columns")
        + "."
    )
    if summaries:
        grid.notes.append(f"Columns left out for not being one of those times: {named(summaries)}.")
    if not labels:
        names = [f"z{at + 1}" for at in range(len(columns[0].cells))]
        labels = [Column("series", "series", names, columns[0].rows)]
    return _melted(labels, across)


def _melted(labels: list[Column], across: _Across) -> Body:
    height, width = len(labels[0].cells), len(across.columns)
    cells = [column.cells for column in across.columns]
    if across.within_rows:
        values = list(chain.from_iterable(zip(*cells, strict=True)))
        times = across.labels * height
        rows = [row for row in labels[0].rows for _ in range(width)]
        repeated = [[cell for cell in label.cells for _ in range(width)] for label in labels]
    else:
        values = list(chain.from_iterable(cells))
        times = [label for label in across.labels for _ in range(height)]
        rows = labels[0].rows * width
        repeated = [label.cells * width for label in labels]
    labels = [replace(c, cells=new, rows=rows) for c, new in zip(labels, repeated, strict=True)]
    value = Column("value", "value", values, rows)
    time = Column("the header", across.role, times, rows)
    return Body([*labels, value], (across.role, time), value, not across.within_rows)


def _dated(columns: list[Column]) -> tuple[list[Column], list[str]]:
    """The columns whose headings are times, and those times."""
    times = {column: time for column in columns if (time := time_in(column.heading))}
    return list(times), list(times.values())


def _find_across(columns: list[Column], layout: str | None) -> _Across | None:
    dated, labels = _dated(columns)
    if layout != "calendar" and are_times(labels):
        years = all(len(label) == 4 for label in labels)
        before = columns[: columns.index(dated[0])]
        roles = {role for role, column in guess_time_columns(before) if len(column.distinct) > 1}
        # Beside a column of dates, as in a table of vintages, the headings name series.
        if layout or not roles & {Role.DATE, Role.YEAR, Role.TIME}:
            return _Across(Role.YEAR if years else Role.DATE, dated, labels)
        return None
    parts = _parts_across(columns, layout == "calendar")
    if parts is not None:
        before = columns[: columns.index(parts.columns[0])]
        roles = {role for role, _ in guess_time_columns(before, years_expected=True)}
        if parts.role is Role.DAY:
            if {Role.YEAR, Role.MONTH} <= roles and _has_short_months(parts.columns):
                return parts._replace(within_rows=True)
            return _counted_across(columns) if layout == "rows" else None
        whole = Role.DATE if parts.role is Role.CLOCK else Role.YEAR
        dated_rows = whole in roles or _yearly(before)
        if dated_rows and not roles & {Role.MONTH, Role.QUARTER, Role.PART}:
            return parts._replace(within_rows=True)
        if not roles - {Role.ROW} and any(map(is_text, before)):
            return parts
    if layout == "rows":
        return _counted_across(columns)
    return None


def _has_short_months(days: list[Column]) -> bool:
    """Whether the 31st is often blank where the 28th is not, unlike a thirty-first series."""
    pairs = zip(days[27].cells, days[30].cells, strict=True)
    short = sum(is_withheld(last) and not is_withheld(usual) for usual, last in pairs)
    return 4 * short >= len(days[30].cells)


def _yearly(columns: list[Column]) -> bool:
    """Whether some column holds years such as 2019/20."""
    return any(
        all({"fiscal", "year"} & set(date_readings(cell)) for cell in column.sample)
        for column in columns
        if column.sample
    )


def _parts_across(columns: list[Column], forced: bool) -> _Across | None:
    """Columns for the months or quarters of a year, the days of a month or the times of a day."""
    for role, number, size in ((Role.MONTH, month_number, 12), (Role.QUARTER, quarter_number, 4)):
        found = [column for column in columns if number(column.heading)]
        numbers = {number(column.heading) for column in found}
        complete = len(numbers) == size or (forced and len(numbers) > 1)
        # Questions Q1 to Q9 of a survey are not quarters.
        overrun = any(column.heading.lower() in ("q5", "t5", "k5", "v") for column in columns)
        if complete and len(found) == len(numbers) and (size == 12 or not overrun):
            return _Across(role, found, [column.heading for column in found])
    clocks = [column for column in columns if "clock" in date_readings(column.heading)]
    if len(clocks) > 3:
        return _Across(Role.CLOCK, clocks, [column.heading for column in clocks])
    days = [column for column in columns if _DAY.fullmatch(column.heading)]
    labels = [re.sub(r"\D", "", column.heading) for column in days]
    if list(map(int, labels)) == [*range(1, 32)]:
        return _Across(Role.DAY, days, labels)
    return _numbered_parts(columns, forced)


def _numbered_parts(columns: list[Column], forced: bool) -> _Across | None:
    """Twelve columns after the years that are headed 1 to 12, or not at all."""
    years = [
        c for role, c in guess_time_columns(columns, years_expected=forced) if role is Role.YEAR
    ]
    rest = columns[columns.index(years[0]) + 1 :] if years else []
    if forced:
        size = 12 if len(rest) >= 12 else 4
        fits = len(rest) >= size
    else:
        size = 12
        headings = [whole_number(column.heading) for column in rest[:13]]
        unheaded = not any(column.heading for column in columns)
        summed = len(rest) == 12 or (len(rest) == 13 and _is_yearly_figure(rest))
        fits = headings in ([*range(1, 13)], [*range(1, 13), None]) or (unheaded and summed)
        fits = fits and len(years[0].distinct) > len(years[0].cells) / 2
    labels = [str(part + 1) for part in range(size)]
    return (
        _Across(Role.MONTH if size == 12 else Role.QUARTER, rest[:size], labels) if fits else None
    )


def _is_yearly_figure(columns: list[Column]) -> bool:
    """Whether, in the middle row, the thirteenth column is the sum or the mean of the twelve."""
    cells = [column.cells[len(column.cells) // 2] for column in columns]
    *months, figure = [next(iter(possible_values(cell).values()), math.nan) for cell in cells]
    tolerance = 0.02 * max(map(abs, months))
    return any(abs(sum(months) / count - figure) <= tolerance for count in (1, 12))


def _counted_across(columns: list[Column]) -> _Across | None:
    """Every column of numbers after the labels, as the times in the headings, or as 1, 2, ..."""
    dated, labels = _dated(columns)
    if len(dated) > 1:
        return _Across(Role.DATE, dated, labels)
    first = next((at for at, column in enumerate(columns) if is_numeric(column)), len(columns))
    found = [column for column in columns[first:] if is_numeric(column) or not column.sample]
    return _Across(Role.ROW, found, [str(at + 1) for at in range(len(found))]) if found else None
