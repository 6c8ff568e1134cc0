"""Every form of time means the same in a file, in pandas, in a Table, and as an argument.

The labels are written from pandas' ranges, so the rows that they stand for are known.
"""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import pyboxjen as bj
from tests.times.test_calendars import CALENDARS

ROWS = 44
YEARS, QUARTERS, MONTHS = (pd.period_range("1981-07", periods=ROWS + 1, freq=f) for f in "YQM")
DAYS, WEEKS = (pd.date_range("2020-12-07", periods=ROWS + 1, freq=f) for f in ("D", "7D"))
HOURS = pd.date_range("2021-01-31 05:00", periods=ROWS + 1, freq="h")
GERMAN = "Januar Februar März April Mai Juni Juli August September Oktober November Dezember"
FORMS = {
    **dict.fromkeys(("%Y", "FY%Y", "%Y年"), YEARS),
    **dict.fromkeys(("%Y-Q%q", "%YQ%q", "Q%q %Y", "%Y Q%q", "%qQ%y"), QUARTERS),
    **dict.fromkeys(("%Y-%m", "%Y %b", "%YM%m", "%b-%y", "%B %Y", "%m/%Y", "%Y%m"), MONTHS),
    **dict.fromkeys(("%Y-%m-%d", "%d/%m/%Y", "%m/%d/%y", "%d.%m.%Y", "%d %b %Y"), DAYS),
    **dict.fromkeys(("%Y%m%d", "%B %d, %Y", "%Y年%m月%d日", "%a %d %b %Y"), DAYS),
    "%G-W%V": WEEKS,
    "%Y/%m/%d": pd.date_range("2018-01-31", periods=ROWS + 1, freq="ME"),
    **dict.fromkeys(("%Y-%m-%d %H:%M", "%Y-%m-%dT%H:%M:%SZ", "%m/%d/%Y %I:%M %p"), HOURS),
    "%d.%m.%Y %H:%M": CALENDARS["three uneven readings"][0][: ROWS + 1],
    "%d-%b-%Y": CALENDARS["1st and 15th"][0][: ROWS + 1],
    "%b %d %Y": CALENDARS["first quarter long"][0][: ROWS + 1],
}
CASES = {form: (list(times.strftime(form)), times) for form, times in FORMS.items()} | {
    "German": ([f"{GERMAN.split()[m.month - 1]} {m.year}" for m in MONTHS], MONTHS),
    "decimal years": ([f"{m.year + (m.month - 1) / 12:.3f}" for m in MONTHS], MONTHS),
    "fiscal years": ([f"{y.year}/{(y.year + 1) % 100:02}" for y in YEARS], YEARS),
    "halves": (
        [f"{1990 + at // 2}-S{at % 2 + 1}" for at in range(ROWS + 1)],
        pd.date_range("1990", periods=ROWS + 1, freq="6MS"),
    ),
    "Unix times": ([str(int(hour.timestamp())) for hour in HOURS], HOURS),
}
MODEL = bj.ARIMA((1, 0, 0))


def beginning(time):
    time = time if isinstance(time, pd.Period | pd.Timestamp) else pd.Period(time[:16])
    return getattr(time, "start_time", time)


@pytest.fixture(params=CASES)
def case(request, tmp_path):
    """The labels, their times, the values in order, and the rows as a Series and as a file."""
    labels, times = CASES[request.param]
    rng = np.random.default_rng(list(CASES).index(request.param))
    values = rng.normal(100, 10, ROWS).round(2)
    values[rng.choice([*range(2, 18), *range(34, ROWS - 1)], 2, replace=False)] = np.nan
    given = pd.Series(values, pd.Index(labels[:ROWS], name="date"), name="y").dropna()
    given = given.iloc[rng.permutation(len(given))]
    given.to_csv(path := tmp_path / "data.csv")
    return labels, times, values, given, path


def test_the_same_rows_and_forecast_from_every_container(case):
    _, times, values, given, path = case
    table, expected = bj.read_table(path), MODEL.fit(values).forecast(1).mean
    assert list(map(beginning, table.index)) == list(map(beginning, times[:ROWS]))
    assert bj.Table(given.to_numpy(), "y", list(given.index)) == table
    assert_array_equal(table.values[:, 0], values)
    for data in (table, given, given.reset_index()):
        forecast = MODEL.fit(data).forecast(1)
        assert_allclose(np.ravel(forecast.mean), expected)
        assert bj.Table([0], "y", forecast.index).index[0][:7] == table.index.following(1)[0][:7]


def test_a_label_names_its_row_in_every_argument(case, command):
    labels, _, values, given, path = case
    table, at = bj.read_table(path), labels[27]
    assert bj.read_table(path, start=at, end=labels[32]) == table[27:33]
    fit = MODEL.fit(values)
    stepped = bj.TransferFunction({"event": bj.Step(27)}, order=(1, 0, 0)).fit(values)
    for data in (table, given):
        own = MODEL.fit(data)
        assert_allclose(own.forecast(2, origin=at).mean.ravel(), fit.forecast(2, origin=28).mean)
        named = bj.TransferFunction({"event": bj.Step(at)}, order=(1, 0, 0)).fit(data)
        assert named.loglik == pytest.approx(stepped.loglik)
    done = command("fit", path, "--order", "1,0,0", "--pulse", at)
    pulsed = bj.TransferFunction({"event": bj.Pulse(27)}, order=(1, 0, 0)).fit(values)
    assert f"{pulsed.loglik:.2f}" in done.out, done.err
