"""Back-tests, against forecasts made by hand from the earlier rows."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import pyboxjen as bj

AIRLINE = bj.datasets.load("airline")
AIR = AIRLINE.values[:, 0]
MODEL = bj.ARIMA((0, 1, 1), seasonal=(0, 1, 1, 12), transform="log")

_random = np.random.default_rng(0)
X = _random.normal(size=60)
Y = 50 + 2 * X + _random.normal(size=60).cumsum()
LED = bj.Input(1, model=bj.ARIMA((1, 0, 0)))


@pytest.mark.parametrize("refit", [True, False])
def test_the_measures_are_those_of_forecasts_made_by_hand(refit):
    test = bj.backtest(MODEL, AIRLINE, steps=4, origins=3, spacing=5, refit=refit, level=0.5)
    assert test.origins == (130, 135, 140)
    first, errors, scaled, inside = MODEL.fit(AIR[:130]), [], [], []
    for origin in test.origins:
        fit = MODEL.fit(AIR[:origin]) if refit or origin == 130 else first.extend(AIR[130:origin])
        forecast, actual = fit.forecast(4), AIR[origin : origin + 4]
        errors.append(actual - forecast.mean)
        scaled.append(errors[-1] / np.abs(AIR[12:origin] - AIR[: origin - 12]).mean())
        inside.append((forecast.interval(0.5)[0] <= actual) & (actual <= forecast.interval(0.5)[1]))
    assert_allclose(test.errors, errors)
    assert_allclose(test.mae, np.abs(errors).mean(axis=0))
    assert_allclose(test.rmse**2, np.square(errors).mean(axis=0))
    assert_allclose(test.mase, np.abs(scaled).mean(axis=0))
    assert_allclose(test.coverage, np.mean(inside, axis=0))
    assert test.overall["mase"] == pytest.approx(np.abs(scaled).mean())


def test_the_naive_forecast_is_a_seasonal_random_walk():
    test = bj.backtest(MODEL, AIRLINE, steps=26, origins=["1957-12"])
    expected = bj.ARIMA((0, 0, 0), seasonal=(0, 1, 0, 12)).fit(AIR[:108]).forecast(26)
    assert_allclose([test.naive.lower[0], test.naive.upper[0]], expected.interval())


@pytest.mark.parametrize("refit", [True, False])
@pytest.mark.parametrize(
    ("model", "width", "has_input"),
    [
        (bj.auto, 1, False),
        (bj.ARIMA((1, 0, 0), detrend=True, transform="log", outliers=[44, 49, 55]), 1, False),
        (bj.ARIMA((0, 1, 1)), 1, True),
        (bj.VARMA((1, 1, 0)), 2, False),
        (bj.TransferFunction([LED, bj.Step(47), bj.Pulse(52)], order=(0, 1, 0)), 1, True),
    ],
)
def test_nothing_after_an_origin_reaches_its_forecast(model, width, has_input, refit):
    def figures(later_y, later_x):
        y = np.column_stack([np.append(Y[:50], later_y), np.append(X[:50], later_y)])[:, :width]
        x = np.append(X[:50], later_x) if has_input else None
        test = bj.backtest(model, y, steps=3, origins=[45, 50, 55], refit=refit, exog=x)
        return np.array([test.forecasts, test.lower, test.upper, test.naive.lower])

    # A plain regressor is known for the rows that are forecast; an input with a model is not.
    known = 3 if isinstance(model, bj.ARIMA) else 0
    real = figures(Y[50:], X[50:])
    changed = figures(
        Y[50:] * np.resize([9, 0.1], 10), np.append(X[50:][:known], X[50:][known:] + 9)
    )
    assert_array_equal(real[:, :2], changed[:, :2])
    assert not np.allclose(real[0, 2], changed[0, 2])


def test_insignificant_coefficients_can_be_dropped_at_each_origin():
    model = bj.ARIMA((3, 1, 0))
    test = bj.backtest(model, Y, origins=1, drop_insignificant=True)
    assert_allclose(test.forecasts[0], model.fit(Y[:59]).drop_insignificant().forecast(1).mean)


def test_regressors_are_given_their_later_values():
    model = bj.ARIMA((0, 1, 0))
    test = bj.backtest(model, Y, steps=2, origins=1, exog={"price": X})
    assert_allclose(test.forecasts[0], model.fit(Y[:58], exog=X[:58]).forecast(2, exog=X[58:]).mean)
    assert "actual later values of 'price'" in test.summary()


def test_missing_values_and_rows_beyond_the_data_are_left_out_of_the_means():
    series = [1, 3, 2, 6, np.nan, 9, 5]
    test = bj.backtest(bj.ARIMA((0, 1, 0)), series, steps=2, origins=[4, 5, 6])
    for one in (test, test.naive):
        assert_allclose(one.errors, [[np.nan, 3], [3, -1], [-4, np.nan]])
        assert_allclose(one.mae, [3.5, 2])


def test_frames_plots_and_notebooks():
    test = bj.backtest(bj.VARMA((1, 1, 0)), {"<a>": Y, "b": X}, steps=3, refit=False)
    assert_array_equal(test.to_frame().loc["b", "naive_mae"], test.naive.mae[:, 1])
    assert_array_equal(test.plot().axes[3].lines[0].get_ydata(), test.mae[:, 1])
    assert "&lt;a&gt;" in test._repr_html_()


@pytest.mark.parametrize(
    ("model", "data", "options", "message"),
    [
        (bj.ARIMA((0, 1, 0)).fit(AIR), AIR, {}, "already seen"),
        (MODEL, bj.prepare(AIR, detrend=True), {}, "later rows into earlier"),
        (MODEL, AIR, {"steps": 143}, "too few"),
        (MODEL, AIR, {"origins": 200}, "room for 141 origins"),
        (MODEL, AIR, {"origins": [144]}, "from 1 to 143"),
        (MODEL, AIR, {"origins": [5]}, "where 5 rows are known"),
        (lambda past: bj.auto(past), Y, {"exog": X}, "exog is for"),
    ],
)
def test_refusals(model, data, options, message):
    with pytest.raises(bj.InputError, match=message):
        bj.backtest(model, data, **options)
