"""Names and dates from pandas."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

import pyboxjen as bj

SCC = bj.datasets.load("scc")
MODEL = bj.VARMA((1, 1, 0))
MONTHS = pd.date_range("2019-01-01", periods=62, freq="MS", name="when")
INDEXES = {
    "month starts": MONTHS,
    "month ends, no frequency": pd.DatetimeIndex(list(MONTHS - pd.Timedelta(days=1))),
    "mid-month": MONTHS + pd.Timedelta(days=14),
    "weeks": pd.date_range("2023-01-01", periods=62, freq="7D"),
    "business days with a holiday": pd.bdate_range("2024-01-01", periods=63).delete(9),
    "hours over a clock change": pd.date_range(
        "2024-03-30", periods=62, freq="60min", tz="Europe/Paris"
    ),
    "quarters": pd.period_range("1952Q3", periods=62, freq="Q"),
    "every third month": pd.period_range("2000-01", periods=186, freq="M")[::3],
    "date objects": pd.Index(MONTHS.date),
    "days as text": MONTHS.strftime("%Y-%m-%d"),
    "months as text": MONTHS.strftime("%Y-%m"),
    "years": pd.Index(list(range(1900, 1962))),
    "row numbers": pd.RangeIndex(62),
}
indexes = pytest.mark.parametrize("index", INDEXES.values(), ids=INDEXES)


def frame(index):
    return pd.DataFrame(SCC.values, index, list(SCC.names))


@indexes
def test_results_keep_the_labels_and_forecasts_continue_them(index):
    fit = MODEL.fit(frame(index)[:58], "conditional")
    assert fit.names == SCC.names
    assert list(fit.residual_frame().index) == list(index[2:58])
    assert list(fit.forecast(8, origin=54).index) == list(index[54:])
    forecast = fit.forecast(4)
    table = forecast.to_frame(0.8)
    assert list(table.index) == list(index[58:]) and table.index.name == index.name
    assert_array_equal(table["cars"], forecast.mean[:, 1])
    assert_array_equal(table["cars_upper"], forecast.interval(0.8)[1][:, 1])


@indexes
def test_new_rows_must_come_next_before_and_after_saving(index, tmp_path):
    data = frame(index)
    fit = MODEL.fit(data[:58], "conditional")
    fit.save(tmp_path / "model.json")
    expected = fit.extend(SCC.values[58:]).forecast(2).mean
    for model in (fit, bj.load_model(tmp_path / "model.json")):
        assert_array_equal(model.extend(data.iloc[58:, ::-1]).forecast(2).mean, expected)
        with pytest.raises(bj.InputError, match="none missing or repeated"):
            model.extend(data[57:])


def test_one_new_row_in_any_form():
    data = frame(MONTHS)
    fit, row = MODEL.fit(data[:-1], "conditional"), data.iloc[-1]
    for form in (row, row[::-1].to_dict(), row.to_numpy(), list(row)):
        assert_array_equal(fit.extend(form).data, SCC.values)
        assert fit.extend(form).index[-1] == MONTHS[-1]


def test_elapsed_times_continue():
    index = pd.timedelta_range(0, periods=62, freq="15min")
    assert list(MODEL.fit(frame(index)[:60]).forecast(2).index) == list(index[60:])


@pytest.mark.parametrize(
    "index",
    [
        pd.Index([f"batch {row}" for row in range(62)]),
        pd.MultiIndex.from_product([["north", "south"], range(31)]),
        pd.RangeIndex(62)[::-1],
    ],
)
def test_labels_that_are_not_times_are_kept_but_not_continued(index):
    fit = MODEL.fit(frame(index))
    assert fit.residual_index.equals(index[1:])
    assert fit.forecast(2).index is None and "+2" in fit.forecast(2).summary()


def test_a_series_keeps_its_name_and_gives_one_dimensional_results():
    series = frame(MONTHS)["cars"].astype("Float64")
    fit = bj.ARIMA((1, 0, 0)).fit(series)
    assert fit.names == ("cars",) and bj.acf(series).name == "cars"
    assert fit.phi.shape == (1,) and fit.forecast(3).mean.shape == (3,)
    assert np.isscalar(fit.sigma) and np.isscalar(fit.mean)
