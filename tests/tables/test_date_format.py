"""`date_format`. The files are written by strftime, so the times are known."""

import pandas as pd
import pytest

DAYS = pd.date_range("1968-12-25", periods=12)
MONTHS = pd.period_range("1998-08", periods=12, freq="M")
HOURS = pd.date_range("2024-02-28 18:00", periods=12, freq="h")
WEEKS = pd.date_range("2020-11-30", periods=12, freq="7D")
VALUES = [3.5 + at * at for at in range(12)]


@pytest.mark.parametrize("separator", [",", "  "])
@pytest.mark.parametrize(
    ("form", "times", "iso"),
    [
        ("%d%m%Y", DAYS, "%Y-%m-%d"),
        ("%Y~%d~%m", DAYS, "%Y-%m-%d"),
        ("day %j of %y", DAYS, "%Y-%m-%d"),
        ("%y%m", MONTHS, "%Y-%m"),
        ("%B of %Y", MONTHS, "%Y-%m"),
        ("%Y/kv%q", pd.period_range("1998Q3", periods=12, freq="Q"), "%Y-Q%q"),
        ("season%Y", pd.period_range("1998", periods=12, freq="Y"), "%Y"),
        ("%d%b%Y:%Hh%M", HOURS, "%Y-%m-%d %H:%M"),
        ("%Hh%M", HOURS, "%H:%M"),
        ("wk%V/%G", WEEKS, "%Y-%m-%d"),
    ],
)
def test_a_described_form(read, form, times, iso, separator):
    rows = [f"{time}{separator}{y}" for time, y in zip(times.strftime(form), VALUES, strict=True)]
    text = "\n".join([f"label{separator}y", *rows[::-1]])
    table = read(text, date_format=form)
    assert table.index.labels == tuple(times.strftime(iso))
    assert (table.names, table.values[:, 0].tolist()) == (("y",), VALUES)
    if form not in ("%Hh%M", "day %j of %y"):
        assert read(text, date_format=form, start=times[2].strftime(form)) == table[2:]


def test_a_lost_zero_and_other_languages(read):
    assert read("d,y\n10224,1\n20224,2\n", date_format="%d%m%y").index[0] == "2024-02-01"
    assert read("d,y\n2024 (März),1\n", date_format="%Y (%B)").index[0] == "2024-03"


@pytest.mark.parametrize(
    ("form", "labels", "first"),
    [
        ("%d.%m.", "30.12. 31.12. 02.01.", 364),
        ("%d.%m.", "28.02. 29.02. 02.03.", 59),
        ("KW%V", "KW51 KW52 KW2", 51),
        ("d%j", "d364 d365 d2", 364),
        ("P%m", "P11 P12 P2", 11),
    ],
)
def test_with_no_year_the_rows_are_counted(read, form, labels, first):
    table = read("when,y\n" + "".join(f"{t},5\n" for t in labels.split()[::-1]), date_format=form)
    assert table.index.labels == tuple(str(first + at) for at in range(4))


def test_it_outranks_the_usual_reading(read):
    text = "date,y\n2024-01-02,1\n2024-02-02,2\n2024-03-02,4\n"
    assert read(text, date_format="%Y-%d-%m").index[-1] == "2024-02-03"
    assert read(text, date_format="%d.%m.%Y").index[-1] == "2024-03-02"


def test_times_across_and_hours_beside(read):
    table = read("shop,m1y2020,m2y2020,m3y2020\na,1,2,3\nb,4,5,6\n", date_format="m%my%Y")
    assert (table.names, table.index[-1]) == (("a", "b"), "2020-03")
    table = read("d,hour,y\n31012024,22,1\n31012024,23,2\n01022024,0,7\n", date_format="%d%m%Y")
    assert table.index[-1] == "2024-02-01 00:00"


def test_a_cell_that_does_not_fit_is_never_read_another_way(refusal):
    text = "date,y\n11/01/2024,1\n12/01/2024,2\n01/13/2024,3\n"
    message = refusal(text, date_format="%d/%m/%Y")
    assert "row 4, column 'date': '01/13/2024' does not fit --date-format %d/%m/%Y" in message
    assert "--footer 1" in message
    assert "row 2, column 'date'" in refusal(text, date_format="%Y.%m")


@pytest.mark.parametrize(
    ("form", "cause"),
    [
        ("dd.mm.yyyy", "no code"),
        ("%d.%m %H", "no year"),
        ("%d.%M.%Y", "no month"),
        ("%Y-%M", "a month is %m"),
        ("%Y %Y", "twice"),
        ("%Y %m %q", "twice"),
        ("%Y %Q", "%Q is not"),
        ("%Y%", "% is not"),
    ],
)
def test_a_form_that_tells_no_time(refusal, form, cause):
    assert cause in refusal("date,y\n2024-01,1\n", date_format=form)
