"""Columns of times. Expected labels are read off the calendar."""

import math
import re
from datetime import date, timedelta

import pytest

from pyboxjen import InputError


def dated(heading, times, separator=","):
    rows = [f"{time}{separator}{at}.5" for at, time in enumerate(times.split("|"))]
    return "\n".join([f"{heading}{separator}y", *rows] if heading else rows)


@pytest.mark.parametrize("newest_first", [False, True])
@pytest.mark.parametrize(
    ("heading", "times", "following"),
    [
        ("Year", "1949|1950|1951", "1952"),
        ("Fiscal year", "2009/10|2010/11|2011/12|2012/13", "2013"),
        ("Jahr", "1949.0|1950.0|1951.0", "1952"),
        ("year", "1950|1960|1970", "1980"),
        ("date", "1949|1950|1951", "1952"),
        ("", "1949|1950|1951", "1952"),
        ("year,month", "1949,11|1949,12|1950,1", "1950-02"),
        ("Month,Year", "Nov,1949|Dec,1949|Jan,1950", "1950-02"),
        ("year,period", "1949,M11|1949,M12|1950,M01", "1950-02"),
        ("year,period", "1949,3|1949,4|1950,1|1950,2", "1950-Q3"),
        ("", "1949,11|1949,12|1950,1", "1950-02"),
        ("", "1952,3|1952,4|1953,1", "1953-Q2"),
        ("year,qtr", "1952,Q3|1952,Q4|1953,Q1", "1953-Q2"),
        ("year,month,day", "2024,2,27|2024,2,28|2024,2,29", "2024-03-01"),
        ("year,week", "2020,52|2020,53|2021,1", "2021-01-11"),
        ("when", "1952Q3|1952 Q4|Q1 1953", "1953-Q2"),
        ("quarter", "1952-3|1952-4|1953-1", "1953-Q2"),
        ("quarter", "1952-1|1952-2|1952-3|1952-4", "1953-Q1"),
        ("quarter", "1952.3|1952.4|1953.1", "1953-Q2"),
        ("time", "1952.5|1952.75|1953", "1953-Q2"),
        ("time", "1949.833|1949.917|1950|1950.083", "1950-03"),
        ("year", "1949.083|1949.167|1949.250", "1949-05"),
        ("date", "1871.09|1871.1|1871.11", "1871-12"),
        ("month", "1949-11|1949-12|1950-01", "1950-02"),
        ("month", "1949-1|1949-2|1949-3", "1949-04"),
        ("month", "194911|194912|195001", "1950-02"),
        ("month", "11.1949|12.1949|01.1950", "1950-02"),
        ("month", "11/1949|12/1949|1/1950", "1950-02"),
        ("month", "1949M11|1949M12|1950M1", "1950-02"),
        ("month", "Nov-49|Dec-49|Jan-50", "1950-02"),
        ("month", "Nov-99|Dec-99|Jan-00", "2000-02"),
        ("Monat", "Februar 2024|März 2024|April 2024", "2024-05"),
        ("month", "Nov|Dec|Jan", "14"),
        ("date", "2023-11-01|2023-12-01|2024-01-01", "2024-02-01"),
        ("date", "2023-11-30|2023-12-31|2024-01-31", "2024-02-29"),
        ("date", "2024-01-31|2024-02-29|2024-03-28|2024-04-30", "2024-05"),
        ("date", "2023-03-31|2023-06-30|2023-09-30", "2023-12-31"),
        ("date", "01/11/2023|01/12/2023|01/01/2024", "2024-02-01"),
        ("date", "11/1/23|12/1/23|1/1/24", "2024-02-01"),
        ("date", "01.01.2024|01.02.2024|01.03.2024", "2024-04-01"),
        ("date", "11/01/2024|12/01/2024|13/01/2024", "2024-01-14"),
        ("date", "1 Jan 2024|8-Jan-24|January 15th 2024", "2024-01-22"),
        ("date", '"Mon, Jan 1, 2024"|"Tue, Jan 2, 2024"', "2024-01-03"),
        ("date", "2024年1月30日|2024年1月31日", "2024-02-01"),
        ("date", "20240130|20240131|20240201", "2024-02-02"),
        ("Order date", "20240130|20240131|20240201", "2024-02-02"),
        ("date", "45292|45323|45352", "2024-04-01"),
        ("timestamp", "1704067200|1704070800|1704074400", "2024-01-01 03:00"),
        ("week", "2020-W52|2020-W53|2021-W01", "2021-01-11"),
        ("date", "2024-03-15|2024-03-22|2024-03-28|2024-04-05|2024-04-12", "2024-04-19"),
        ("date", "2024-01-04|2024-01-05|2024-01-08", "2024-01-09"),
        ("date", "2024-01-11|2024-01-12|2024-01-16|2024-01-17", "2024-01-18"),
        (
            "date",
            "2024-03-09 00:00-05:00|2024-03-10 00:00-05:00|2024-03-11 00:00-04:00",
            "2024-03-12",
        ),
        ("at", "2024-01-01T22:00:00Z|2024-01-01T23:00:00Z", "2024-01-02 00:00+00:00"),
        ("at", "2024-03-31T01:00+01:00|2024-03-31T03:00+02:00", "2024-03-31 04:00+02:00"),
        ("at", "1/13/2024 11:30 AM|1/13/2024 12:00 PM", "2024-01-13 12:30"),
        ("date,time", "2024-01-01,22:00|2024-01-01,23:00|2024-01-02,00:00", "2024-01-02 01:00"),
        ("date,hour", "2024-01-01,23|2024-01-01,24|2024-01-02,1", "2024-01-02 02:00"),
        ("time", "23:00|23:30|00:00", "00:30"),
        ("t", "1|2|3", "4"),
        ("time", "0.1|0.2|0.30000000000000004", "0.4"),
        ("week", "Week 1|Week 2|Week 3", "4"),
        ("obs,year,date", "1,2023,2023-12-31|2,2024,2024-01-01|3,2024,2024-01-02", "2024-01-03"),
    ],
)
def test_times_become_the_index_and_continue(read, heading, times, following, newest_first):
    lines = dated(heading, times).split("\n")
    if newest_first:
        lines[bool(heading) :] = lines[bool(heading) :][::-1]
    table = read("\n".join(lines))
    assert table.values.tolist() == [[at + 0.5] for at in range(times.count("|") + 1)]
    assert table.index.following(1).labels == (following,)


@pytest.mark.parametrize(
    ("heading", "times", "last"),
    [
        ("date", "30 Jan 2024|31 Jan 2024", "2024-01-31"),
        ("", "Jan 2024|Feb 2024", "2024-02"),
        ("year month", "2024 Jan|2024 Feb", "2024-02"),
        ("date time", "2024-01-01 10:00|2024-01-01 11:00", "2024-01-01 11:00"),
        ("stamp", "2024-01-01 10:00|2024-01-01 11:00", "2024-01-01 11:00"),
    ],
)
def test_dates_with_spaces_among_spaces(read, heading, times, last):
    table = read(dated(heading, times, " "))
    assert (table.values.tolist(), table.index[-1]) == ([[0.5], [1.5]], last)


def test_a_year_given_only_on_its_first_row(read):
    assert read(dated("year,quarter", "1952,3|,4|1953,1|,2")).index[-1] == "1953-Q2"


@pytest.mark.parametrize("newest_first", [False, True])
@pytest.mark.parametrize(
    ("heading", "times", "absent"),
    [
        ("year", "1949|1950|1952|1953", ["1951"]),
        ("year", "1948|1949|1952|1953", ["1950", "1951"]),
        ("", "1949|1950|1952|1953", ["1951"]),
        ("t", "1|2|4|5|6", ["3"]),
        ("year,month", "1949,11|1949,12|1950,2", ["1950-01"]),
        ("date", "2024-01-01|2024-02-01|2024-04-01", ["2024-03-01"]),
        ("date", "01/11/2023|01/12/2023|01/01/2024|01/03/2024", ["2024-02-01"]),
        ("date", "2024-01-01|2024-01-02|2024-01-04|2024-01-05", ["2024-01-03"]),
        ("date", "2024-01-05|2024-01-06|2024-01-08|2024-01-09", ["2024-01-07"]),
        ("date", "2024-01-01|2024-01-08|2024-01-22", ["2024-01-15"]),
        ("time", "23:00|23:30|00:30|01:00", ["00:00"]),
    ],
)
def test_an_absent_time_is_a_missing_value(read, heading, times, absent, newest_first):
    lines = dated(heading, times).split("\n")
    if newest_first:
        lines[bool(heading) :] = lines[bool(heading) :][::-1]
    table = read("\n".join(lines))
    values = dict(zip(table.index, table.values[:, 0], strict=True))
    assert [time for time, value in values.items() if math.isnan(value)] == absent
    given = [value for time, value in values.items() if time not in absent]
    assert given == [at + 0.5 for at in range(times.count("|") + 1)]
    assert any(absent[0] in note for note in table.notes)


@pytest.mark.parametrize(
    ("heading", "times", "message"),
    [
        ("year,month", "1949,11|1949,12|1949,13", "row 4.*not a date"),
        ("date", "2024-01-04|2024-01-05|2024-01-22|2024-01-23", "row 4.*gap of 10 rows"),
        ("date", "2024-01-01|2024-01-02|2024-01-02", "row 4.*repeats"),
        ("date", "2024-01-01||2024-01-03", "row 3.*empty"),
        ("date", "2024-02-28|2024-02-29|2024-02-30", "row 4.*'2024-02-30'"),
        ("date", "soon|2024-01-02|2024-01-03", "row 2.*'soon'"),
        ("date", "one|two", "row 2.*known form"),
        ("month", "2024-01|2024-02|2024-03-15|2024-04", "row 4.*not a date like"),
        ("year", "1950|1951|1952|1953|1954|1995", "row 7.*gap of 40 rows"),
    ],
)
def test_a_fault_in_the_times_names_its_row(read, heading, times, message):
    with pytest.raises(InputError, match=message):
        read(dated(heading, times))
    table = read(dated(heading, times), index="none", columns="y")
    assert (len(table), table.index) == (times.count("|") + 1, None)


def test_day_and_month_in_doubt(read, refusal):
    text = dated("date", "01/01/2024|01/02/2024|01/03/2024")
    assert re.search(r"row 3.*'01/02/2024'.*2024-02-01, give --date-order dmy", refusal(text))
    assert read(text, date_order="dmy").index[-1] == "2024-03-01"
    assert read(text, date_order="mdy").index[-1] == "2024-01-03"


def test_a_year_of_trading_days(read):
    closed = {date(2024, 1, 15), date(2024, 3, 29), date(2024, 7, 4), date(2024, 12, 25)}
    days = [date(2024, 1, 2) + timedelta(at) for at in range(361)]
    days = [day for day in days if day.weekday() < 5 and day not in closed]
    table = read(dated("Date", "|".join(f"{day:%m/%d/%Y}" for day in days)))
    assert table.index.labels == tuple(map(str, days))
    assert table.index.following(1).labels == ("2024-12-30",)
    assert "2024-07-04" in table.notes[0]


def test_the_index_can_be_named(read):
    assert read(dated("vintage", "1949|1950"), index="Vintage").index.labels == ("1949", "1950")
    assert read(dated("a,b", "1949,12|1950,1"), index=["a", "b"]).index[-1] == "1950-01"


def test_times_are_never_a_series_unless_asked(read):
    text = dated("year,t", "1949,1|1950,2|1951,3")
    assert read(text).names == read(text, columns=["year", "y"]).names == ("y",)
    assert read(text, columns=["y", "t"]).names == ("y", "t")
    assert read(text, index="none").names == ("year", "t", "y")
