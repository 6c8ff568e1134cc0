"""Reading a user's file into a Table."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Mapping
from datetime import date
from typing import Any, TypeAlias

from pyboxjen._files import PathLike
from pyboxjen.tables._advice import Caution, Changes, Refusal, TableWarning, advised
from pyboxjen.tables._cells.choosing import rows_where
from pyboxjen.tables._clock.columns import find_time_columns, numbered
from pyboxjen.tables._clock.described import with_described_times
from pyboxjen.tables._clock.row_times import read_times
from pyboxjen.tables._clock.unpivot import unpivot
from pyboxjen.tables._clock.unread import check_unread_times
from pyboxjen.tables._dialects import eurostat_labels, years_carried_down
from pyboxjen.tables._options import Options
from pyboxjen.tables._series.aggregation import with_something_to_count
from pyboxjen.tables._series.choice import choose_series, note_choices
from pyboxjen.tables._series.keys import find_groups
from pyboxjen.tables._series.missing import warn_of_codes
from pyboxjen.tables._series.placing import place
from pyboxjen.tables._series.span import rows_in_span
from pyboxjen.tables._series.values import read_values
from pyboxjen.tables._source.file import Source
from pyboxjen.tables._table import Table

# Short names, so that help() shows a signature that can be read.
Where: TypeAlias = Mapping[str, str | float | Iterable[str | float]] | None
Marks: TypeAlias = str | float | Iterable[str | float] | None
Names: TypeAlias = str | Iterable[str] | None
Time: TypeAlias = str | int | date | None
Sheet: TypeAlias = str | int | None
Text: TypeAlias = str | None
Count: TypeAlias = int | None
Flag: TypeAlias = bool | None


def read_table(
    path: PathLike,
    *,
    columns: Names = None,
    index: Names = None,
    by: Names = None,
    where: Where = None,
    start: Time = None,
    end: Time = None,
    missing: Marks = None,
    frequency: Text = None,
    aggregate: Text = None,
    layout: Text = None,
    sheet: Sheet = None,
    header: Count = None,
    footer: Count = None,
    separator: Text = None,
    decimal: Text = None,
    date_order: Text = None,
    date_format: Text = None,
    encoding: Text = None,
    format: Text = None,
    series: Count = None,
    consecutive: Flag = None,
    blanks: Text = None,
    file: Count = None,
) -> Table:
    """Read time series from a CSV, TSV, whitespace-separated, xlsx or xls file, or from data cards.

    Every option defaults to None, which means that it is worked out from the file. The result's
    `notes` say what was left out or assumed.

    Parameters
    ----------
    path : str or path
        The file.
    columns : str or list of str, optional
        The series to read, in any letter case and in the order wanted. In a long table these may
        be columns of values or the names of series. Faults in other series do not matter.
    index : str or list of str, optional
        The column or columns of times, or "none" to take the rows in file order, undated.
    by : str or list of str, optional
        The column or columns that tell the series of a long table apart.
    where : mapping, optional
        Keep only the rows that have these values, as in ``{"area": "north"}``. A list of values
        keeps the rows that have any of them.
    start, end : str, int or date, optional
        The first and last times to keep, such as 1990, "1990-Q3" or "1990-07-01". In a table with
        no times they are row numbers, from 1.
    missing : str, number or list of them, optional
        Codes that stand for a missing value, such as -99.99, beyond the usual marks such as NA.
        For data cards, "blank" makes blank fields missing instead of zero.
    frequency : {"year", "half", "quarter", "month", "week", "day", "hour"}, optional
        Which to read, if the file holds several; the default is the finest. With `aggregate`,
        the periods to make.
    aggregate : {"sum", "mean", "count", "last"}, optional
        How to make one value of the rows in each period, or with no `frequency`, of those that
        share a time. A period with no rows has a sum and a count of 0, no mean, and the last
        value of the period before.
    layout : {"columns", "long", "rows", "calendar"}, optional
        The file's shape: a column for each series; a row for each series and time; a row for
        each series, with the times across; or a row for each year, with its months or quarters
        across.
    sheet : str or int, optional
        A workbook's sheet, by name or by the position of its tab, from 1.
    header : int, optional
        The header's row number, from 1, or 0 if there is none. For data cards, the number of
        the last card to pass over.
    footer : int, optional
        How many rows to leave out at the end, not counting empty ones.
    separator : str, optional
        "comma", "semicolon", "tab", "pipe", "space", "none" (one column), or a character.
    decimal : {"point", "comma"}, optional
        The decimal mark.
    date_order : {"dmy", "mdy", "ymd"}, optional
        The order of day, month and year in dates such as 01/02/03.
    date_format : str, optional
        The form of the times in strptime's codes, such as "%d.%m.%Y". %q is a quarter.
    encoding : str, optional
        Such as "cp1251" or "shift_jis".
    format : str, optional
        A FORTRAN FORMAT, such as "(20X,12F5.0)". The file is then read as data cards.
    series : int, optional
        How many series the cards hold. The default is 1.
    consecutive : bool, optional
        Whether each whole series is punched in turn, from a new card. By default the cards hold
        all the values of one time, and then those of the next.
    blanks : {"zero", "null"}, optional
        Whether a blank inside a card's number is a zero, as by default, or is ignored.
    file : int, optional
        Which file of a tape image holds the cards, from 1.

    Returns
    -------
    Table
        One row for each time, oldest first, and one column for each series. A missing value is
        NaN. So are the rows before a series starts and after it ends, if others run longer.

    Raises
    ------
    InputError
        If the file has a fault or leaves a real doubt. The message gives the row, the cause and
        the options with which the file can be read.

    Warns
    -----
    TableWarning
        If a number such as -99.99 looks like a code for a missing value, if labels look like
        times but cannot be read, or if a sum covers only a part of its period.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> bj.read_table("fixtures/tables/shop.csv", columns="sales", start=2022)
    <Table of sales: 24 rows, 2022-01-01 to 2023-12-01>
    >>> bj.read_table("fixtures/tables/long.csv")
    <Table of north, south: 24 rows, 2020-01 to 2021-12>
    """
    options = {name: value for name, value in locals().items() if name != "path"}
    table = read_quietly(path, **options)
    for note in table.notes:
        if isinstance(note, Caution):
            warnings.warn(note, TableWarning, stacklevel=2)
    return table


def read_quietly(path: PathLike, **given: Any) -> Table:
    """`read_table`, for a caller who shows the notes and so wants no Python warning."""
    options, source = Options(given), Source(path)

    def attempt(changes: Changes) -> Table:
        return _read(source, Options({**options.given, **changes}))

    try:
        return _read(source, options)
    except Refusal as refusal:
        raise advised(refusal, attempt) from None


def _read(source: Source, options: Options) -> Table:
    """Every shape is first made long: a row holds one time, the labels of a series, and values."""
    grid, columns = source.columns(options)
    columns = with_described_times(grid, columns, options)
    columns = eurostat_labels(numbered(years_carried_down(columns), options))
    columns = rows_where(grid, columns, options.where)
    body = unpivot(grid, columns, options)
    clock = find_time_columns(grid, body, options)
    body = with_something_to_count(body, clock, options)
    times = read_times(grid, body, clock, options)
    check_unread_times(grid, body, times, options)
    groups = find_groups(grid, body, clock, times, options)
    chosen = choose_series(grid, body, clock, times, groups, options)
    rows = rows_in_span(grid, times, chosen, options)
    values = read_values(grid, chosen, rows, options)
    table = place(grid, times, chosen, rows, values, options)
    note_choices(grid, body, chosen, table, options)
    warn_of_codes(grid, table, options)
    return Table(table.values, table.names, table.index, notes=grid.notes)
