"""Names, dates and refusals."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import pyboxjen as bj
from pyboxjen import Input, Pulse, Step, TransferFunction
from pyboxjen.tables import Timeline

X = np.random.default_rng(0).normal(size=(110, 2))
Y = 20 + 2 * X[:, 0] - np.roll(X[:, 1], 1) + np.random.default_rng(1).normal(size=110)
MODEL = TransferFunction({"price": Input(), "ads": Input(1)}, order=(1, 0, 0))
PLAIN = MODEL.fit(Y[:100], X[:100])
EXPECTED = PLAIN.state.update(Y[100:104], X[100:104]).forecast(6, X[104:]).mean


def frame(index=None):
    return pd.DataFrame({"ads": X[:, 1], "note": "-", "sales": Y, "price": X[:, 0]}, index=index)


@pytest.mark.parametrize(
    "index",
    [
        pd.RangeIndex(110),
        pd.Index(range(1900, 2010)),
        pd.period_range("2001-01", periods=110, freq="M"),
        pd.date_range("2001-01-01", periods=110, freq="MS"),
        pd.DatetimeIndex(list(pd.bdate_range("2024-01-03", periods=110))),
        pd.date_range("2024-01-01", periods=110, freq="h"),
    ],
)
def test_pandas_columns_go_by_name_and_dates_continue(index, tmp_path):
    data = frame(index)
    fit = MODEL.fit(data["sales"].iloc[:100], data.iloc[:100])
    state = fit.state.update(data.iloc[100:102]).update(data.iloc[102])
    state = state.update(data["sales"].iloc[103:104], data.iloc[103:104])
    forecast = state.forecast(6, data.assign(sales=np.nan).iloc[104:])
    assert_allclose(forecast.mean, EXPECTED)
    assert list(forecast.to_frame().index) == list(index[104:]) and forecast.names == ("sales",)
    assert fit.extend(data.iloc[100:]).residual_frame().index[-1] == index[-1]
    state.save(tmp_path / "state.json")
    for model in (state, bj.load_model(tmp_path / "state.json")):
        assert_allclose(model.forecast(6, data.iloc[104:]).mean, EXPECTED)
        assert_allclose(model.forecast(6, data.iloc[103:]).mean, EXPECTED)
        with pytest.raises(bj.InputError, match="comes next"):
            model.update(data.iloc[103:])


def test_a_row_of_a_frame_brings_its_date():
    data = frame(pd.date_range("2001-01-01", periods=110, freq="MS"))
    state = MODEL.fit(data["sales"].iloc[:100], data.iloc[:100]).state
    with pytest.raises(bj.InputError, match="comes next"):
        state.update(data.iloc[99])


def test_tables_and_mappings():
    table = bj.Table(
        np.c_[X[:, 1], Y, X[:, 0]], ("ads", "sales", "price"), Timeline("quarter", "1990-Q1", 110)
    )
    fit = MODEL.fit(table["sales"][:100], table[:100])
    state = fit.state.update(table[100:104])
    forecast = state.forecast(6, {"ads": X[104:109, 1], "price": X[104:, 0]})
    assert_allclose(forecast.mean, EXPECTED)
    assert state.last_label == "2015-Q4" and forecast.index[0] == "2016-Q1"
    assert TransferFunction().fit(table["sales"], table).input_names == ("ads", "price")
    with pytest.raises(bj.InputError, match="comes next"):
        fit.extend(table[99:])
    with pytest.raises(bj.InputError, match="labels that do not all agree"):
        MODEL.fit(table["sales"][1:], table[:-1])


@pytest.mark.parametrize(
    ("index", "at"),
    [
        (pd.date_range("2001-01-01", periods=110, freq="MS"), "2002-03"),
        (pd.date_range("2001-01-01", periods=110, freq="MS"), pd.Timestamp("2002-03-01")),
        (pd.period_range("2001-01", periods=110, freq="M"), pd.Period("2002-03")),
        (pd.period_range("2001Q1", periods=110, freq="Q"), "2004-Q3"),
        (pd.Index(range(1900, 2010)), "1914"),
        (pd.date_range("2001-01-01", periods=110, freq="MS"), np.datetime64("2002-03")),
        (pd.date_range("2001-01-01", periods=110, freq="MS"), np.datetime64("2002-03-01", "ns")),
        (pd.date_range("2001-01-01", periods=110, freq="MS", tz="UTC"), "2002-03-01"),
        (pd.date_range("2001-01-31", periods=110, freq="ME"), "2002-3"),
        (pd.date_range("2001-01-01", periods=110, freq="QS"), "2004Q3"),
        (pd.date_range("2001-01-01", periods=110, freq="h"), "2001-01-01T14:00"),
        (pd.period_range("2001-01", periods=110, freq="M"), "2002-03-17"),
    ],
)
def test_an_intervention_is_placed_by_its_date(index, at):
    fit = TransferFunction({"event": Pulse(at)}).fit(pd.Series(Y, index))
    assert np.flatnonzero(fit.components["event"]).tolist() == [14]


def test_a_year_written_as_a_number_is_not_taken_for_a_row():
    y = pd.Series(Y, pd.RangeIndex(1, 111))
    assert np.argmax(abs(TransferFunction({"e": Pulse("50")}).fit(y).components["e"])) == 49
    with pytest.raises(bj.InputError, match="Give a date as text"):
        TransferFunction(Step(1950)).fit(pd.Series(Y, range(1900, 2010)))


def test_a_number_that_is_both_a_label_and_a_position_is_refused():
    with pytest.raises(bj.InputError, match="'50' for the row with that label, or '51'"):
        TransferFunction(Step(50)).fit(pd.Series(Y).diff().dropna())


def test_a_held_intervention_may_have_a_future_date():
    fit = TransferFunction({"sale": Pulse("2010-05", fixed={"omega": 7})}).fit(MONTHLY)
    assert fit.forecast(4).components["sale"].tolist() == [0, 0, 7, 0]


def test_future_inputs_may_end_early():
    future = frame().iloc[100:104].copy()
    expected = PLAIN.forecast(4, future).mean
    future.loc[103, "ads"] = np.nan  # The delay spares this one.
    for x in (future, future[["price", "ads"]].to_numpy(), future.convert_dtypes()):
        assert_allclose(PLAIN.forecast(4, x).mean, expected)
    assert_allclose(PLAIN.forecast(1, {"price": X[100, 0], "ads": []}).mean, expected[:1])
    future.loc[103, "price"] = np.nan
    with pytest.raises(bj.InputError, match="4 future values of 'price', and there are 3"):
        PLAIN.forecast(4, future)


GAP = np.where(np.arange(110) == 7, np.nan, Y)
MONTHLY = pd.Series(Y, pd.period_range("2001-01", periods=110, freq="M"))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Input(-1), "delay is -1"),
        (lambda: Input(0, 1.5), "numerator is 1.5"),
        (lambda: Input(0, 1, fixed={"omega": [1]}), "has 1 values, and the orders call for 2"),
        (lambda: Input(fixed={"phi": [1]}), "'omega', 'delta'"),
        (lambda: Input(presample="mean"), "presample is"),
        (lambda: Input(transform="sqrt"), "transform holds"),
        (lambda: Input(model=(0, 1, 1)), "such as ARIMA"),
        (lambda: Input(model=bj.ARIMA((1, 0, 0), transform="log")), "its own transform"),
        (lambda: Step(2.5), "at, a row"),
        (lambda: TransferFunction((1, 0, 1)), "the noise's orders go in order="),
        (lambda: TransferFunction(order=(1, 0)), "order is"),
        (lambda: MODEL.fit(Y), "no values for the input 'price', 'ads'"),
        (lambda: MODEL.fit(Y, X[:100]), "110 rows, and 'price' has 100"),
        (lambda: MODEL.fit(Y, X.T), "110 columns"),
        (lambda: MODEL.fit(X, X), "y has 2 columns"),
        (lambda: MODEL.fit(np.nan_to_num(GAP, nan=np.inf), X), "y: The data hold inf at row 7"),
        (lambda: MODEL.fit(Y, {"price": Y, "ads": GAP}), "input 'ads' has no value at row 7"),
        (lambda: MODEL.fit(Y, {"cost": Y, "ads": Y}), "Rename the columns"),
        (lambda: MODEL.fit(Y, X, "css"), "method is"),
        (lambda: MODEL.fit(Y, "exact"), "x: "),
        (lambda: MODEL.fit(Y, X, progress=True), "progress is"),
        (lambda: MODEL.fit(Y[:5], X[:5]), "needs 7 rows, and there are 5"),
        (lambda: MODEL.fit(bj.prepare(Y, d=1), X[1:]), "prepared data"),
        (lambda: MODEL.fit(Y, np.c_[X[:, 0], np.ones(110)]), "'ads' does not vary"),
        (lambda: MODEL.fit(np.ones(110), X), "no noise"),
        (lambda: MODEL.fit(3 * X[:, 0] + 1, X), "no noise"),
        (lambda: TransferFunction().fit(Y, np.c_[X, X @ [1, 2]]), "collinear: 'x1', 'x2', 'x3'"),
        (lambda: TransferFunction(Input(10**9)).fit(Y, Y), "reach beyond"),
        (lambda: TransferFunction(seasonal=(1, 0, 0, 10**9)).fit(Y), "rows"),
        (lambda: TransferFunction(Input(transform="log")).fit(Y, X[:, 0]), "no logarithm"),
        (lambda: TransferFunction(Input()).fit(Y, frame()), "choose them by name"),
        (lambda: TransferFunction(Step(5)).fit(Y, X), "steps and pulses need none"),
        (lambda: TransferFunction(Step(0)).fit(Y), "'step 0' does not vary"),
        (lambda: TransferFunction([Step(5), Step(5)]).fit(Y), "its own name"),
        (lambda: TransferFunction(Step("2001-05")).fit(Y), "no dates"),
        (lambda: TransferFunction(Step("2001")).fit(MONTHLY), "from '2001-01' to '2010-02'"),
        (
            lambda: TransferFunction(Input(0, 0, 1, fixed={"delta": 1e9})).fit(Y, X[:, 0]),
            "overflows",
        ),
        (
            lambda: TransferFunction(Input(model=bj.ARIMA((200, 0, 0)))).fit(Y, X[:, 0]),
            "input 'x1'",
        ),
        (lambda: TransferFunction("price"), "inputs holds 'price'"),
        (lambda: TransferFunction(fixed={"delta": [0.5]}), "in the input that has them"),
        (lambda: TransferFunction().fit(Y, list(X.T)), "a column for each input"),
        (lambda: TransferFunction(Input()).fit(Y, {"y": X[:, 0]}), "the output's name"),
        (lambda: TransferFunction(Step("2010-05")).fit(MONTHLY), "Check the date"),
        (lambda: TransferFunction(Step("2050-05")).fit(MONTHLY), "does not pick out one row"),
        (lambda: PLAIN.forecast(2, X), "rows that the model has already seen"),
        (lambda: PLAIN.forecast(2, [[np.nan, 1], [1, 1]]), "'price' has no value at row 0"),
        (lambda: PLAIN.forecast(2, PLAIN), "x: "),
        (lambda: PLAIN.forecast(2, {"ads": PLAIN.forecast(2, X[:2])}), "is a Forecast"),
        (lambda: PLAIN.forecast(2, PLAIN.forecast(2, X[:2])), "is a Forecast"),
        (lambda: PLAIN.forecast(2, forecast_by={"price": bj.Process()}), "only widens"),
        (lambda: PLAIN.forecast(0, X), "steps is 0"),
        (lambda: PLAIN.forecast(2), "future values of 'price'"),
        (lambda: PLAIN.forecast(2, {"price": [1, 2], "adds": [1]}), "Rename the columns"),
        (lambda: PLAIN.forecast(2, X, forecast_by={"cost": bj.Process()}), "forecast_by must"),
        (lambda: PLAIN.forecast(2, X, forecast_by={"ads": 1.0}), "Process of one series"),
        (
            lambda: PLAIN.forecast(
                2, X, forecast_by={"ads": bj.ARIMA((1, 0, 0), transform="log").fit(Y)}
            ),
            "another transform",
        ),
        (lambda: PLAIN.state.update(1.0), "no values for the input"),
        (lambda: PLAIN.state.update(1.0, [np.nan, 2]), "'price' has no value"),
        (lambda: PLAIN.state.update({"price": 1, "ads": 2}), "the model's output is 'y'"),
        (lambda: PLAIN.state.update({"price": 1}, [1, 2]), "the model's output is 'y'"),
        (lambda: bj.prewhiten(Y, X[:50, 0]), "110 rows"),
        (lambda: bj.prewhiten(Y, X[:, 0], (1, 0, 0)), "model is"),
        (lambda: bj.prewhiten(Y, X[:, 0], lags=500), "lags is 500"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(bj.InputError, match=message):
        call()
