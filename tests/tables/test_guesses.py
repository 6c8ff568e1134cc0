"""What is guessed, noted and advised. Expected values are those that each file spells."""

import re
import shlex
import warnings
from datetime import date, datetime, timedelta

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

from pyboxjen.tables import TableWarning

NAN = np.nan
YEARS = range(2001, 2013)
MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split()  # noqa: SIM905
COUNT = list(range(24))


def lines(*parts):
    return "\n".join(line for part in parts for line in ([part] if isinstance(part, str) else part))


def monthly(form):
    """Two years from 2001, in which `n` counts the months from 0."""
    return [
        form.format(y=2001 + n // 12, m=n % 12 + 1, name=MONTHS[n % 12], n=n, x=2001.04 + n / 12)
        for n in COUNT
    ]


def year_rows(form, cell):
    return [
        form.format(2001 + y, "".join(cell.format(12 * y + m) for m in range(12))) for y in (0, 1)
    ]


@pytest.mark.parametrize(
    "text",
    [
        lines("id\tyear\tperiod\ty", monthly("A1 \t{y}\tM{m:02}\t{n}"), "A1\t2001\tM13\t5"),
        lines("Year,y", monthly("{y}{m:02},{n}")),
        lines("when,y", monthly("{x:.2f},{n}")),
        lines("YR MO y", monthly("{y} {m} {n}")),
        lines("a,b,y", monthly("{y},{m},{n}")),
        lines("year,month,decimal date,y", monthly("{y},{m},{x:.3f},{n}")),
        lines("Station ID,MESS_DATUM,y", monthly("044,{y}{m:02},{n}")),
        lines("site,month,lat,y", monthly("Oslo,{y}-{m:02},59.9,{n}")),
        lines("updated,year,month,y", monthly("2020-01-31,{y},{name},{n}")),
        lines("Notes", "", ",y", monthly("{y}{m:02},{n}"), "", "Annual:", ",y", "2001,1", "2002,2"),
        lines(
            ",y",
            "Unit,000",
            "Start,Jan-2001",
            "No. Obs,24",
            "Series ID,A1",
            monthly("{name}-{y},{n}"),
        ),
        lines(
            ['# a comment, with 1 "quote'] * 250, "month\ty", "20d\t14n", monthly("{y}-{m}\t{n}")
        ),
        lines("# year month y", monthly("{y} {m} {n}")),
        lines("% of nothing", "% year, month, y", monthly("{y},{m},{n}")),
        lines("Lat 51.7, 63 metres", "yyyy  mm  y", "mm", monthly("{y}  {m}  {n}#"))
        + "  Provisional",
        lines("month,y", monthly("{y}-{m:02},{n}")[:12], "month,y", monthly("{y}-{m:02},{n}")[10:]),
    ],
)
def test_one_monthly_series_published_many_ways(read, text):
    table = read(text)
    assert (table.names, table.values[:, 0].tolist()) == (("y",), COUNT)
    assert (table.index[0], table.index[-1]) == ("2001-01", "2002-12")


@pytest.mark.parametrize(
    "text",
    [
        lines("Year," + ",".join(map(str, range(1, 13))), year_rows("{}{}", ",{}")),
        lines(",".join(MONTHS) + ",Year", year_rows("{1}{0}", "{},")),
        lines("     " + " ".join(MONTHS), year_rows("{}{}", "{:4}")),
        lines("year " + " ".join(MONTHS) + " year", year_rows("{0}{1} {0}", "{:4}")),
    ],
)
def test_calendars(read, text):
    table = read(text)
    assert (table.values[:, 0].tolist(), table.index[-1]) == (COUNT, "2002-12")


def test_a_calendar_with_no_header_between_a_range_and_a_code(read):
    rows = [f"{y}" + "".join(f"{y % 100 + m / 100:7.2f}" for m in range(12)) for y in YEARS]
    table = read(lines("2001   2012", rows, "-99.99", "An index of made-up figures"))
    assert (len(table), table.values[13, 0], table.index[13]) == (144, 2.01, "2002-02")


def test_blanks_in_fixed_columns_keep_the_cells_in_place(read):
    rows = [f"{y}" + "".join(f"{m:5}" for m in range(13)) for y in YEARS]
    table = read(lines("year " + "  ".join(MONTHS) + "  win", rows, f"2013    7{'':55}   99"))
    assert (table.index[-1], table.values[-1, 0]) == ("2013-01", 7)


def test_years_that_start_in_april(read):
    rows = year_rows("{}{}", ",{}")[::-1]
    table = read(lines("Year," + ",".join(MONTHS[3:] + MONTHS[:3]), rows))
    assert (table.values[:, 0].tolist(), table.index[0]) == (COUNT, "2001-04")


def test_hours_across_each_day(read):
    rows = [f"2024-01-0{d + 1}," + ",".join(str(4 * d + h) for h in range(4)) for d in range(6)]
    table = read(lines("date,00:00,06:00,12:00,18:00", rows))
    assert (table.values[:, 0].tolist(), table.index[-1]) == (COUNT, "2024-01-06 18:00")


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("unit,geo\\time\t2001 \t2002 \t2003 \nA,AT\t1 \t2 p\t3 \nA,BE\t4 \t5 \t6 ", ("AT", "BE")),
        ("id,name,Y2001,Y2002,Y2003,lat\n7,a,1,2,3,9\n8,b,4,5,6,9", ("a", "b")),
        ("a,2001 [YR2001],2002 [YR2002],2003 [YR2003]\nx,1,2,3\ny,4,5,6", ("x", "y")),
        ("2001,2002,2003\n1,2,3\n4,5,6", ("z1", "z2")),
        ("area,1/30/20,1/31/20,2/1/20\nx,1,2,3\ny,4,5,6", ("x", "y")),
        ("a,2001,2002,2003\nx,1,2,3\nx,4,5,6", ("row2", "row3")),
        ("shop,Jan,Feb,Mar\nx,1,2,3\ny,4,5,6", None),
        ("t,store,y\n1,7,1\n1,9,4\n2,7,2\n2,9,5\n3,7,3\n3,9,6", ("7", "9")),
        ("shop,month,y\nx,Jan,1\n,Feb,2\n,Mar,3\ny,Jan,4\n,Feb,5\n,Mar,6", ("x", "y")),
        (
            "x,2001-01,1\nx,2001-02,2\nx,2001-03,3\ny,2001-01,4\ny,2001-02,5\ny,2001-03,6",
            ("x", "y"),
        ),
    ],
)
def test_two_series_of_three_times(read, text, names):
    table = read(text, layout=None if names else "rows")
    assert (table.names, table.values.T.tolist()) == (names or ("x", "y"), [[1, 2, 3], [4, 5, 6]])


def test_several_keys_and_several_values(read):
    rows = [f"{a},{b},{y},{y % 7}.5,{-y}" for a in "xy" for b in "pq" for y in YEARS]
    text = lines("area,item,year,sold,price", rows)
    assert read(text).names[:3] == ("x/p/sold", "x/p/price", "x/q/sold")
    assert read(text, columns="price").names == ("x/p", "x/q", "y/p", "y/q")
    assert read(text, columns="y/q").names == ("y/q/sold", "y/q/price")
    assert read(text, where={"area": "y"}, columns="sold").names == ("p", "q")
    assert read(text, where={"area": ["x", "y"], "item": "q"}, by="area").names[0] == "x/sold"


def test_series_with_no_times_are_told_apart_when_asked(read):
    table = read("shop,y\na,1\nb,4\na,2\nb,5\na,3", by="shop")
    assert_array_equal(table.values.T, [[1, 2, 3], [4, 5, NAN]])


def test_a_remark_on_one_repeated_row_makes_no_series(refusal):
    text = lines("year,y,note", (f"{y},{y}.5," for y in YEARS), "2005,7,revised")
    assert re.search("row 14.*repeats the time of row 6, with another value", refusal(text))


@pytest.mark.parametrize("zone", ["America/New_York", "Europe/Berlin", "Australia/Sydney"])
def test_local_times_over_both_changes_of_the_clocks(read, zone):
    hours = pd.date_range("2021-03-10", "2021-11-10", freq="h", tz=zone).tz_localize(None)
    series = pd.Series(np.arange(len(hours)), hours.rename("time"), name="load")
    table = read(series.to_csv())
    assert_array_equal(table.values[:, 0], series.resample("h").mean())
    assert "daylight saving" in table.notes[0]


def test_a_repeated_hour_in_summer_is_a_fault(refusal):
    hours = [datetime(2021, 7, 4) + timedelta(hours=at) for at in (0, 1, 1, 2, 3)]
    assert "repeats" in refusal(lines("time,y", (f"{h},{at}" for at, h in enumerate(hours))))


def test_rows_that_are_empty_by_rule_are_left_out(read):
    days = [date(2024, 1, 1) + timedelta(at) for at in range(28)]
    table = read(lines("date,y", (f"{d},{d.day if d.weekday() < 5 else '.'}" for d in days)))
    assert table.values[:, 0].tolist() == [day.day for day in days if day.weekday() < 5]
    assert table.index.period == 5


def test_empty_ends_are_trimmed_for_the_series_chosen(read):
    text = "year,a,b\n2001,,\n2002,1,\n2003,2,5\n2004,,6\n2005,,"
    assert read(text).index.labels == ("2002", "2003", "2004")
    assert read(text, columns="b").index.labels == ("2003", "2004")


@pytest.mark.parametrize(
    ("span", "expected"),
    [
        ({"start": 2024}, ("2024-01-01", "2024-04-29")),
        ({"end": "2024-Q1"}, ("2023-12-01", "2024-03-31")),
        ({"start": "Feb 2024", "end": "2024-02"}, ("2024-02-01", "2024-02-29")),
        ({"start": date(2024, 1, 5), "end": "20240106"}, ("2024-01-05", "2024-01-06")),
        (
            {"start": pd.Timestamp("2024-04-01"), "end": pd.Period("2030")},
            ("2024-04-01", "2024-04-29"),
        ),
    ],
)
def test_a_span(read, span, expected):
    days = [date(2023, 12, 1) + timedelta(at) for at in range(151)]
    index = read(lines("date,y", (f"{day},{day.day}" for day in days)), **span).index
    assert (index[0], index[-1]) == expected


def test_a_span_of_undated_rows_passes_over_faults_outside_it(read):
    assert read("y\n1\n2\n3\n4\n5x", start=2, end=4).values[:, 0].tolist() == [2, 3, 4]


def test_no_column_vanishes_or_is_dropped_when_asked_for(read):
    rows = [f"{y}-01-01,{y},{y % 7},{y % 5},ok," for y in YEARS]
    text = lines("date,year,Shop ID,y,note,blank", rows)
    table = read(text)
    assert table.names == ("y",)
    assert all(
        f"'{name}'" in " ".join(table.notes) for name in ("year", "Shop ID", "note", "blank")
    )
    assert read(text, columns=["year", "shop id"]).names == ("year", "Shop ID")


@pytest.mark.parametrize(
    ("others", "code", "count", "warned"),
    [
        (np.arange(300, 340), 9999, 3, True),
        (np.arange(300, 340), -999.9, 1, True),
        (np.arange(0, 400, 10), -1, 3, True),
        (np.arange(300, 340), 0, 2, True),
        (np.arange(-20, 20) + 0.5, -99.9, 2, True),
        (np.arange(300, 340), 1234, 1, False),
        (np.arange(60, 99), 99, 2, False),
        (np.arange(0, 6), -1, 4, False),
        (np.arange(-8.5, 20), -9, 2, False),
    ],
)
def test_codes_are_warned_of_and_extremes_are_not(read, others, code, count, warned):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", TableWarning)
        read(lines("y", map(str, others), [str(code)] * count))
    assert [f"missing=['{code}']" in str(found.message) for found in caught] == [True] * warned


def test_a_code_with_a_decimal_comma(read):
    text = "t;y\n1;99\n2;-99,99\n3;1,5"
    for missing in ("-99,99", -99.99):
        assert_array_equal(read(text, missing=missing).values[:, 0], [99, NAN, 1.5])


HANDOVER = lines(
    "shop,year,y", (f"{s},{y + n},{y}.5" for s, n in (("a", 0), ("b", 11)) for y in YEARS)
)
SPARSE_START = lines("year,y", "1700,1", "1820,2", (f"{y},{y}.5" for y in YEARS))
EVENTS = lines("date,y", (f"{date(2020, 1, 1) + timedelta(n * n + n // 2)},{n}" for n in range(9)))


def gathered(frequency):
    return [f"--frequency {frequency} --aggregate {how}" for how in ("sum", "mean", "last")]


@pytest.mark.parametrize(
    ("text", "cause", "advice"),
    [
        (HANDOVER, "the dates start again for each 'shop'", ["--by shop"]),
        (SPARSE_START, "no calendar", ["--start 2001", "--index none --columns y"]),
        (EVENTS, "no calendar", ["--index none", *gathered("week")]),
        (lines("date,y", EVENTS.split("\n")[:0:-1]), "no calendar", gathered("week")),
        (
            lines("date,y", (f"{y // 3}-01-01,{y}" for y in range(6000, 6012))),
            "No column",
            gathered("year"),
        ),
        ("t,y\n1,5\n2,Ice\n" + lines(f"{t},{t}" for t in range(3, 9)), "'Ice'", ["--missing Ice"]),
        (
            "a;b\n1.234;5\n2.345;6x\n3.456;7",
            "could be",
            ["--decimal point --columns a", "--decimal comma --columns a"],
        ),
    ],
)
def test_advice_names_the_cause_and_only_options_that_work(read, refusal, text, cause, advice):
    message = refusal(text)
    assert cause in message
    found = re.findall(r"give (--.*?)\.(?: |$)", message)
    assert found == advice
    for words in map(shlex.split, found):
        options = {flag[2:]: value for flag, value in zip(words[::2], words[1::2], strict=True)}
        assert len(read(text, **options)) > 1


def test_a_frequency_is_chosen_and_never_converted(refusal):
    message = refusal(lines("month,y", monthly("{y}-{m:02},{n}")), frequency="year")
    assert "does not convert" in message
    assert "--frequency month" in message


@pytest.mark.parametrize("index", [None, "none"])
def test_series_that_may_have_been_joined_end_to_end_are_noted(read, index):
    text = lines("shop,year,y", (f"{'ab'[y > 2006]},{y},{y % 7}" for y in YEARS))
    assert "give by='shop'" in read(text, index=index, columns="y").notes[0]
    assert read(text, index=index, columns="y", by="shop").names == ("a", "b")


def test_two_columns_that_could_tell_the_series_apart(read, refusal):
    rows = (f"{'pq'[(y < 2006) == (s == 'n')]},{s},{y},{y % 7}" for s in "ns" for y in YEARS)
    text = lines("manager,shop,year,y", rows)
    assert re.search("give --by manager.*give --by shop", refusal(text))
    assert read(text, by="shop").names == ("n", "s")


def test_labels_in_another_letter_case_are_one_series_unless_they_share_a_time(read):
    text = lines("shop,year,y", (f"{s},{y},{y % 7}" for s in "ns" for y in YEARS))
    assert read(text.replace("n,2005", "N,2005")) == read(text)
    assert read(text.replace("\ns,", "\nN,")).names == ("n", "N")


def test_where_follows_a_label_that_is_given_only_once(read):
    text = "shop,year,y\nx,2001,1\n,2002,2\n,2003,3\ny,2001,4\n,2002,5\n,2003,6"
    assert read(text, where={"shop": "y"}).values[:, 0].tolist() == [4, 5, 6]


def test_small_counts_are_not_parts_of_the_date(read):
    rows = (f"2024-01-{d:02},{d * d % 11 + 1},{d * d % 23},{d}" for d in range(1, 20))
    assert read(lines("date,mm,hour,day", rows)).names == ("mm", "hour")


def test_numbered_half_hours(read):
    rows = (f"2024-01-0{d},{n},{n}" for d in (1, 2) for n in range(1, 49))
    assert read(lines("date,period,y", rows)).index[-1] == "2024-01-02 23:30"


def test_a_sentence_with_a_word_for_each_column_is_no_header(read):
    table = read(lines("# Monthly sea level", monthly("{y} {m} {n}")))
    assert (table.names, table.index[-1]) == (("z1",), "2002-12")
