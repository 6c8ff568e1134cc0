"""Transforms, trends, outliers and differences, and their undoing."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.special import boxcox, inv_boxcox

import pyboxjen as bj

AIRLINE = bj.datasets.load("airline").values[:, 0]
SCC = bj.datasets.load("scc")


@pytest.mark.parametrize(("transform", "power"), [("log", 0), (0, 0), (0.5, 0.5), (-1, -1)])
def test_forecasts_and_limits_are_transformed_back(transform, power):
    forecast = bj.ARIMA((1, 1, 0), transform=transform).fit(AIRLINE).forecast(2)
    plain = bj.ARIMA((1, 1, 0)).fit(boxcox(AIRLINE, power)).forecast(2)
    assert_allclose(forecast.transformed.stderr, plain.stderr)
    assert_allclose(forecast.mean, inv_boxcox(plain.mean, power))
    assert_allclose(forecast.interval(0.5), inv_boxcox(plain.interval(0.5), power))


def test_bookers_preparation_is_undone_in_forecasts():
    time, levels = np.arange(62), SCC.values.copy()
    levels[:, 1] = np.log(levels[:, 1])
    levels[[20, 21], 0] = levels[19, 0] + (levels[22, 0] - levels[19, 0]) * np.array([1, 2]) / 3
    slope, intercept = np.polyfit(time, levels, 1)
    slope[2] = intercept[2] = 0
    levels -= intercept + np.outer(time, slope)
    steps = {"transform": {"cars": "log"}, "detrend": [True, True, False]}
    prepared = bj.prepare(SCC, **steps, outliers={"share": [20, 21]})
    assert_allclose(prepared.values, levels, atol=1e-12)
    future = bj.yule_walker(levels, 1).forecast(3).mean
    expected = future + intercept + np.outer([62, 63, 64], slope)
    expected[:, 1] = np.exp(expected[:, 1])
    assert_allclose(bj.yule_walker(prepared, 1).forecast(3).mean, expected)
    assert_allclose(prepared.restore(future), expected)
    summary = bj.VARMA((1, 0, 0), **steps, outliers=[20]).fit(SCC).summary()
    assert "cars: logarithm; less the line" in summary and "interpolated at 1957-Q3" in summary


def test_an_outlier_at_either_end_takes_its_neighbours_value():
    assert bj.prepare([9, 1, 2, 9], outliers=[0, 3]).values.ravel().tolist() == [1, 1, 2, 2]


@pytest.mark.parametrize("detrend", [False, True])
def test_an_outlier_needs_no_logarithm(detrend):
    closed, mended = AIRLINE.copy(), AIRLINE.copy()
    closed[30], mended[30] = 0, np.sqrt(AIRLINE[29] * AIRLINE[31])
    prepared = bj.prepare(closed, transform="log", detrend=detrend, outliers=[30])
    expected = bj.prepare(mended, transform="log", detrend=detrend)
    assert_allclose(prepared.values, expected.values, atol=1e-12)


def test_spikes_are_found_and_steps_are_not():
    data = np.random.default_rng(0).normal(size=(100, 2))
    data[30, 1] += 20
    data[60:, 0] += 20
    assert bj.find_outliers(data) == {"z2": [30]}


@pytest.mark.parametrize(
    ("arguments", "lags"),
    [
        ({"d": 2}, [1, 1]),
        ({"d": 1, "seasonal_d": 2, "period": 4}, [1, 4, 4]),
        ({"difference_lags": 12}, [12]),
        ({"difference_lags": [3, 12]}, [3, 12]),
        ({"difference_lags": [1, 5, 5], "seasonal_d": 1, "period": 2}, [1, 5, 5, 2]),
    ],
)
def test_differences_at_any_lags_are_taken_and_restored(arguments, lags):
    differenced = AIRLINE
    for lag in lags:
        differenced = differenced[lag:] - differenced[:-lag]
    prepared = bj.prepare(AIRLINE[:100], **arguments)
    assert_allclose(prepared.values.ravel(), differenced[:-44])
    assert_allclose(prepared.restore(differenced[-44:]).ravel(), AIRLINE[100:])


def test_a_models_period_need_not_be_that_of_the_differences(tmp_path):
    prepared = bj.prepare(AIRLINE, d=1, seasonal_d=1, period=12)
    model = bj.ARIMA((0, 0, 1), seasonal=(0, 0, 1, 4), constant=False)
    fit, plain = model.fit(prepared), model.fit(prepared.values)
    assert_allclose(fit.forecast(20).mean, prepared.restore(plain.forecast(20).mean).ravel())
    assert "(1 - B)(1 - B^12) z(t)" in fit.summary() and "B^4) a(t)" in fit.summary()
    fit.save(tmp_path / "model.json")
    assert (bj.load_model(tmp_path / "model.json").forecast(20).mean == fit.forecast(20).mean).all()


@pytest.mark.parametrize("rows", [[90], [0], [99], [0, 1, 50, 98, 99]])
def test_a_trend_line_leans_on_no_outlier_and_no_gap(rows):
    line = 3 + 0.5 * np.arange(100)
    line[rows], line[[10, 11, 89]] = 9999, np.nan
    prepared = bj.prepare(line, detrend=True, outliers=rows)
    assert_allclose(prepared.trend.ravel(), [3, 0.5])
    assert np.flatnonzero(np.isnan(prepared.values)).tolist() == [10, 11, 89]
    assert np.nanmax(abs(prepared.values)) < 1e-12


def test_a_gap_passes_through_the_transform_and_spreads_in_differences():
    prepared = bj.prepare([1, 2, None, 8, 16, 32], transform="log", d=1)
    assert_allclose(prepared.values.ravel(), np.log([2, np.nan, np.nan, 2, 2]))
    assert_allclose(prepared.restore([np.log(2)]), [[64]])
    with pytest.raises(bj.InputError, match="restore needs"):
        bj.prepare([1, 2, None], d=1).restore([1])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: bj.prepare({"a": [1, 2], "b": [None, None]}), "Every value of 'b' is missing"),
        (lambda: bj.acf(bj.prepare([1, None] * 9, d=1)), "missing once differenced"),
        (lambda: bj.acf([None, 7, 7, None, 7]), "'z1' is constant"),
        (lambda: bj.prepare([1, np.inf]), "inf at row 1"),
        (lambda: bj.prepare([1, None, 3], outliers=[0, 2]), "every row"),
        (lambda: bj.prepare([1, 0, 3], transform="log"), "0.0 at row 1"),
        (lambda: bj.prepare([1, 0, 3], transform=-0.5), "0.0 at row 1"),
        (lambda: bj.prepare([1, -1, 3], transform=0.5), "-1.0 at row 1"),
        (lambda: bj.prepare(AIRLINE, outliers=["1955-09"]), "no dates"),
        (lambda: bj.prepare(SCC, outliers=["1970-Q1"]), "outliers lists '1970-Q1'"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(bj.InputError, match=message):
        call()


def test_the_first_rows_alone_interpolate_an_outlier_from_no_later_row():
    prepared = bj.prepare([1, 2, 99, 60], outliers=[2])
    assert prepared.values.ravel().tolist() == [1, 2, 31, 60]
    assert prepared._head(3).values.ravel().tolist() == [1, 2, 2]
    assert prepared._head(2).outliers == ()


@pytest.mark.parametrize("power", [0.25, 0.5, 1, 2])
def test_zero_has_every_positive_power(power):
    counts = np.random.default_rng(0).poisson(2, 60)
    assert_allclose(bj.prepare(counts, transform=power).values.ravel(), boxcox(counts, power))
    forecast = bj.ARIMA((1, 0, 0), transform=power).fit(counts).forecast(3)
    assert np.isfinite(forecast.stderr).all() and (forecast.interval()[0] >= 0).all()


@pytest.mark.parametrize(
    "outliers",
    [
        "1955-09",
        ["1955-09-01"],
        {"z1": pd.Timestamp("1955-09-01")},
        [pd.Period("1955-09"), 80],
        pd.DatetimeIndex(["1955-09-01"]),
        np.array(["1955-09"], "M8[M]"),
    ],
)
def test_outliers_may_be_given_as_dates(outliers):
    months = pd.date_range("1949-01", periods=144, freq="MS")
    expected = bj.ARIMA((1, 1, 0), outliers=[80]).fit(AIRLINE).phi
    for data in (pd.Series(AIRLINE, months), bj.Table(AIRLINE, "z1", months.to_period())):
        assert bj.prepare(data, outliers=outliers).outliers == ((80, 0),)
        assert_array_equal(bj.ARIMA((1, 1, 0), outliers=outliers).fit(data).phi, expected)
