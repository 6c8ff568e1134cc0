"""Further layouts, and ordinary tables that resemble them. The values are those written in."""

import gc

import numpy as np
import pandas as pd
import pytest

from pyboxjen.tables.internal import read_quietly

MONTHS = pd.period_range("2018-01", periods=24, freq="M")
QUARTERS = pd.period_range("2014Q1", periods=24, freq="Q")
HOURS = pd.date_range("2020-01-13", periods=24, freq="h")
VALUES = np.random.default_rng(0).normal(50, 5, 365).round(1).tolist()

SPELLINGS = {
    "year beside January": (MONTHS, lambda t: t.strftime("%Y %b" if t.month == 1 else "%b")),
    "pivot": (MONTHS, lambda t: t.strftime("%Y,600\n%b" if t.month == 1 else "%b")),
    "year above": (QUARTERS, lambda t: t.strftime("%Y,\nQ%q" if t.quarter == 1 else "Q%q")),
    "month 13": (MONTHS, lambda t: t.strftime("%Y13,600\n%Y%m" if t.month == 12 else "%Y%m")),
    "star": (MONTHS, lambda t: t.strftime("%b %Y*" if t == MONTHS[-1] else "%b %Y")),
    "bracket": (MONTHS, lambda t: t.strftime("%Y %b [p]" if t == MONTHS[-1] else "%Y %b")),
    "MM": (MONTHS, lambda t: t.strftime("%YMM%m")),
    "months after a colon": (MONTHS, lambda t: t.strftime("%Y:%m")),
    "quarters after a colon": (QUARTERS, lambda t: t.strftime("%Y:0%q")),
    "three months": (QUARTERS, lambda t: f"{t.start_time:%b}-{t.end_time:%b %Y}"),
    "spans": (HOURS, lambda t: f"{t:%d.%m.%Y %H:%M} - {t + pd.Timedelta('1h'):%d.%m.%Y %H:%M}"),
}


def lines(*rows):
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


@pytest.mark.parametrize(("times", "spell"), SPELLINGS.values(), ids=SPELLINGS)
def test_spellings_of_time(times, spell, read):
    table = read(lines(("period", "v"), *zip(map(spell, times), VALUES, strict=False)))
    assert table.values[:, 0].tolist() == VALUES[:24]
    assert list(table.index.labels) == [str(t).replace("Q", "-Q")[:16] for t in times]


def test_days_across(read):
    days = pd.Series(VALUES, pd.date_range("2021", periods=365))
    rows = [(2021, m, *v, *[""] * (31 - len(v))) for m, v in days.groupby(days.index.month)]
    table = read(lines(("year", "month", *range(1, 32)), *rows))
    assert table.values[:, 0].tolist() == VALUES
    assert (table.index[0], table.index[-1]) == ("2021-01-01", "2021-12-31")


def test_31_numbered_series_are_not_days(read):
    rows = [(t.year, t.month, *VALUES[at : at + 31]) for at, t in enumerate(MONTHS)]
    assert read(lines(("year", "month", *range(1, 32)), *rows)).values.shape == (24, 31)


def test_months_and_days_with_no_year(read):
    days = pd.date_range("2021-05-01", periods=70)
    table = read(lines(("v", "Month", "Day"), *zip(VALUES, days.month, days.day, strict=False)))
    assert table.values[:, 0].tolist() == VALUES[:70]
    assert table.index[0] == "121"


def test_t_beside_the_times_is_a_series(read):
    rows = zip(HOURS, range(24), VALUES, strict=False)
    assert read(lines(("date", "T", "v"), *rows)).names == ("T", "v")


def test_a_switch_is_not_a_time(read):
    rows = zip(VALUES, [0] * 10 + [1] * 10, strict=False)
    assert read(lines(("v", "T"), *rows)).values.shape == (20, 2)


def test_a_level_near_2000_beside_small_counts_is_not_a_year(read):
    rng = np.random.default_rng(1)
    rows = np.column_stack([rng.integers(1997, 2003, 40), *rng.integers(1, 13, (2, 40))])
    assert read(lines(("stock", "sold", "bought"), *rows)).values.tolist() == rows.tolist()


def test_row_numbers_before_dates_are_not_a_series(read):
    table = read(lines(*zip(range(24), MONTHS, VALUES, strict=False)))
    assert table["z1"].values.ravel().tolist() == VALUES[:24]


def test_a_bound_may_be_called_missing(read, refusal):
    text = lines(("month", "v"), *zip(MONTHS, [3, 4, "<1", *VALUES], strict=False))
    assert "--missing" in refusal(text)
    assert np.isnan(read(text, missing="<1").values[2, 0])


def test_blanks_can_be_kept(tmp_path):
    path = tmp_path / "new.csv"
    path.write_text("month,a,b\n2024-01,,NA\n2024-02,,51\n", encoding="utf-8")
    table = read_quietly(path, columns=["a", "b"], keep_blanks=True)
    np.testing.assert_array_equal(table.values, [[np.nan, np.nan], [np.nan, 51]])


def test_the_collector_runs_again_after_a_refusal(refusal):
    refusal("words\nonly\n")
    assert gc.isenabled()
