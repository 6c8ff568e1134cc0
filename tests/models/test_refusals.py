"""Bad data and bad arguments are refused, with the place, the cause and the remedy."""

import re

import numpy as np
import pandas as pd
import pytest

import pyboxjen as bj

SCC = bj.datasets.load("scc")
FRAME = pd.DataFrame(SCC.values, pd.date_range("2019-01-01", periods=62), list(SCC.names))
CARS = FRAME["cars"]
CORRELATING = {"cross_correlations": bj.cross_correlations, "exact_relations": bj.exact_relations}
MODELLING = {
    "exact": bj.VARMA((1, 0, 1)).fit,
    "conditional": lambda data: bj.VARMA((2, 0, 0)).fit(data, "conditional"),
    "stepwise_ar": bj.stepwise_ar,
    "whittle": lambda data: bj.whittle(data, 2),
    "yule_walker": lambda data: bj.yule_walker(data, 2),
    "check_residuals": bj.check_residuals,
}
EVERY = CORRELATING | MODELLING


def refusal(function, *arguments):
    with pytest.raises(bj.InputError) as caught:
        function(*arguments)
    return str(caught.value)


@pytest.mark.parametrize("function", EVERY.values(), ids=EVERY)
def test_bad_cells_and_constant_series_are_named(function):
    data = FRAME.copy()
    data.iloc[7, 1] = np.inf
    place = "inf at row 7 (2019-01-08), column 1 ('cars'), counting from 0"
    assert place in refusal(function, data) and place in refusal(function, data.astype("Float64"))
    assert "'cars'" in refusal(function, FRAME.assign(cars=np.nan))
    assert "Column 3 ('note'), counting from 0" in refusal(function, FRAME.assign(note="1"))
    assert "'rate' is constant" in refusal(function, FRAME.assign(rate=0.1))
    assert "'a', 'b' are constant" in refusal(function, FRAME.assign(a=0, b=1e9))


@pytest.mark.parametrize("function", MODELLING.values(), ids=MODELLING)
@pytest.mark.parametrize("shift", [0, 1e9])
def test_collinear_series_are_named(function, shift):
    data = FRAME.assign(total=1e3 * FRAME["share"] - 500 * CARS) + shift
    assert "collinear: 'share', 'cars', 'total'." in refusal(function, data)


def test_a_lagged_relation_has_a_remedy_that_suits_the_number_of_series():
    alone = refusal(bj.ARIMA((2, 0, 0)).fit, np.sin(np.arange(40)))
    assert "'z1' follows from earlier rows" in alone and "lags=2" in alone and "Leave" not in alone
    several = refusal(bj.stepwise_ar, FRAME.assign(change=CARS.diff())[1:])
    assert "relation: 'cars', 'change'. Leave one of them out" in several


@pytest.mark.filterwarnings("ignore::pyboxjen.ConvergenceWarning")
@pytest.mark.parametrize("k", [1, 3])
@pytest.mark.parametrize(
    ("function", "phrase"),
    [
        (bj.stepwise_ar, "an order"),
        (bj.yule_walker, "an order"),
        (lambda data, p: bj.VARMA((p, 0, 0)).fit(data, "conditional"), "autoregressive order"),
        (lambda data, p: bj.VARMA((p, 0, 0)).fit(data, max_iterations=2), "autoregressive order"),
        (lambda data, q: bj.VARMA((0, 0, q)).fit(data, max_iterations=2), "moving-average order"),
    ],
)
def test_a_short_sample_gets_the_largest_order_that_it_allows(function, phrase, k):
    data = np.random.default_rng(k).normal(size=(21, k))
    largest = int(re.search(rf"{phrase} of at most (\d+)", refusal(function, data, 10**9))[1])
    function(data, largest)
    assert f"at most {largest}" in refusal(function, data, largest + 1)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: bj.acf("sales.csv"), "of type str. Give numbers"),
        (lambda: bj.acf([]), "shape (0,)"),
        (lambda: bj.acf(CARS, 62), "62 rows allow at most 61"),
        (lambda: bj.acf(FRAME), "use cross_correlations"),
        (lambda: bj.prepare([[1, 2], [3]]), "rows differ in length"),
        (lambda: bj.prepare([1j, 2]), "does not hold real numbers"),
        (lambda: bj.prepare(CARS[:5], seasonal_d=1, period=12), "Differencing uses 12 rows"),
        (lambda: bj.prepare(CARS, seasonal_d=1), "period is None"),
        (lambda: bj.prepare([2, 0], transform="log"), "0.0 at row 1, column 0"),
        (lambda: bj.prepare(FRAME, transform={"car": "log"}), "'share', 'cars', 'commodity'"),
        (lambda: bj.prepare(CARS, outliers=[62]), "from 0 to 61"),
        (lambda: bj.prepare(CARS, outliers=CARS > 4), "positions of rows"),
        (lambda: bj.prepare(CARS, outliers="2018-01-05"), "'2018-01-05'"),
        (lambda: bj.ARIMA(CARS), "the data go to fit()"),
        (lambda: bj.ARIMA((1, 1)), "Give (p, d, q)"),
        (lambda: bj.ARIMA((1, -1, 0)), "d in order is -1"),
        (lambda: bj.ARIMA((1, 0, 0)).fit(FRAME), "use VARMA"),
        (lambda: bj.ARIMA((1, 0, 0)).fit(CARS, "css"), "Choose one of 'exact'"),
        (lambda: bj.ARIMA((0, 2, 1)).fit(np.arange(30) / 10), "or difference less"),
        (lambda: bj.ARIMA((2, 0, 0), fixed={"phi": 0}).fit(CARS), "covers 1 lag,"),
        (lambda: bj.ARIMA((1, 0, 0), fixed={"phi": 1}).fit(CARS), "no stationary model"),
        (lambda: bj.VARMA((1, 0, 0)).fit(SCC.values.T), "each series should be a column"),
        (lambda: bj.Process(phi=np.eye(2) / 2), "size of sigma sets the number of series"),
        (lambda: bj.Process(sigma=np.ones((2, 2))), "positive definite"),
        (lambda: bj.Process(phi=1.1).autocovariances(2), "not stationary"),
        (lambda: bj.yule_walker(CARS, 2).forecast(0), "steps is 0"),
        (lambda: bj.yule_walker(CARS, 2).forecast(1, origin=-5), "give 2 to 62"),
        (lambda: bj.yule_walker(CARS, 2).forecast(1, origin="2019-01-01"), "give 2 to 62"),
        (lambda: bj.yule_walker(CARS, 2).forecast(1).interval(95), "such as 0.95"),
        (lambda: bj.yule_walker(SCC, 1).extend({"cars": 1}), "a column for each"),
        (lambda: bj.yule_walker(SCC, 1).impulse_response(4), "feed back into 'share'"),
    ],
    ids=lambda item: item if isinstance(item, str) else "",
)
def test_each_mistake_gets_its_own_message(call, message):
    assert message in refusal(call)
