"""What every kind of model shares: origins, regressors, criteria, and fits of awkward series."""

import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import pyboxjen as bj

AIRLINE = bj.datasets.load("airline")
AIR = AIRLINE.values[:, 0]
MONTHLY = {"order": (0, 1, 1), "seasonal": (0, 1, 1, 12), "transform": "log"}
SALES, LEAD = bj.datasets.load("sales_lead").values.T[
    [bj.datasets.load("sales_lead").names.index(name) for name in ("sales", "lead")]
]


def test_one_step_predictions_do_not_see_their_own_row():
    fit = bj.ARIMA(**MONTHLY).fit(AIR[:36])
    for value in (171, 271):
        one_step = fit.extend([value]).one_step
        assert one_step.mean[-1] == pytest.approx(fit.forecast(1).mean[0], rel=1e-12)
        assert round(one_step.mean[-1], 1) == 168.4 and np.isnan(one_step.mean[:13]).all()
        assert one_step.errors[-1] == pytest.approx(value - one_step.mean[-1])


def test_a_long_series_has_the_same_one_step_predictions_as_its_forecasts():
    process = bj.Process(phi=0.5, theta=[-0.3, 0.1], mean=1.0, d=1)
    data = np.array(process.simulate(900, seed=1))
    data[[300, 302, 700]] = np.nan
    fit, rows = process.apply(data), [200, 301, 303, 304, 699, 701, 899]
    ahead = [fit.forecast(1, origin=row) for row in rows]
    assert_allclose(fit.one_step.mean[rows], [each.mean[0] for each in ahead], rtol=1e-10)
    assert_allclose(fit.one_step.stderr[rows], [each.stderr[0] for each in ahead], rtol=1e-10)


def test_an_outlier_is_not_replaced_from_beyond_the_origin():
    walk = np.random.default_rng(0).normal(size=80).cumsum()
    fit = bj.ARIMA((1, 0, 0), outliers=[78, 79]).fit(walk)
    later = fit.extend([60.0])
    assert later.forecast(1, origin=80).mean == pytest.approx(fit.forecast(1).mean)
    expected = fit.constant + fit.phi[0] * walk[77]
    assert_allclose(later.one_step.mean[79:], expected)


def test_an_origin_may_be_the_date_of_the_last_known_row():
    fit = bj.ARIMA(**MONTHLY).fit(AIRLINE)
    for origin in ("1959-12", pd.Timestamp("1959-12-01"), pd.Period("1959-12")):
        forecast = fit.forecast(2, origin=origin)
        assert_array_equal(forecast.mean, fit.forecast(2, origin=132).mean)
        assert forecast.index[0] == "1960-01"


@pytest.mark.parametrize("own", [None, bj.ARIMA((0, 1, 1))])
def test_a_transfer_function_forecasts_and_simulates_from_any_origin(own):
    model = bj.TransferFunction(bj.Input(3, 0, 1, model=own), order=(0, 1, 1), constant=True)
    fit = model.fit(SALES[:120], LEAD[:120])
    later, x = fit.extend(SALES[120:], LEAD[120:]), None if own else LEAD[120:126]
    forecast, expected = later.forecast(6, origin=120), fit.state.forecast(6, x)
    assert_allclose([forecast.mean, forecast.stderr], [expected.mean, expected.stderr])
    paths = later.simulate_ahead(6, 20_000, origin=120, seed=1)
    assert (np.abs(paths.mean(axis=0) - forecast.mean) < 0.03 * forecast.stderr).all()
    assert_allclose(paths.std(axis=0), forecast.stderr, rtol=0.02)
    assert_allclose(later.one_step.mean[120], forecast.mean[0])


def test_a_transfer_function_drops_what_is_insignificant():
    x = {"lead": LEAD, "idle": np.random.default_rng(0).normal(size=150)}
    inputs = {"lead": bj.Input(3, 1, 1), "idle": bj.Input()}
    fit = bj.TransferFunction(inputs, order=(0, 1, 1), constant=True).fit(SALES, x)
    fit = fit.drop_insignificant(3.0)
    assert fit.parameter_names == ("theta1", "mean", "omega0[lead]", "delta1[lead]")
    inputs = {"lead": bj.Input(3, 1, 1, fixed={"omega": [np.nan, 0]})}
    direct = bj.TransferFunction(inputs, order=(0, 1, 1), constant=True).fit(SALES, x)
    assert isinstance(fit, bj.TransferFit) and fit.loglik == pytest.approx(direct.loglik, abs=1e-6)


def test_regressors_with_white_noise_are_ordinary_least_squares():
    random = np.random.default_rng(0)
    x = pd.DataFrame(random.normal(size=(50, 2)) * [1, 1e4] + [0, 1e6], columns=["a", "b"])
    z = x.to_numpy() @ random.normal(size=(2, 3)) + random.normal(size=(50, 3))
    fit, design = bj.VARMA((0, 0, 0)).fit(z, exog=x), np.column_stack([np.ones(50), x])
    assert_allclose(np.vstack([fit.mean, fit.beta]), np.linalg.pinv(design) @ z, rtol=1e-6)
    variances = np.outer((np.linalg.pinv(design) ** 2).sum(axis=1), fit.sigma.diagonal())
    assert_allclose(np.vstack([fit.stderr.mean, fit.stderr.beta]), variances**0.5, rtol=1e-4)
    assert fit.parameter_names[4] == "beta[a,z2]" and "beta[b,z3]" in fit.summary()
    assert_array_equal(pickle.loads(pickle.dumps(fit)).beta, fit.beta)


def test_regressors_are_matched_by_name_in_forecasts_and_new_rows():
    x = pd.DataFrame({"a": LEAD, "b": np.sin(np.arange(150.0))})
    fit = bj.ARIMA((0, 1, 1)).fit(SALES[:140], exog=x[:140])
    same = bj.TransferFunction(order=(0, 1, 1)).fit(SALES[:140], x[:140])
    assert_allclose(fit.forecast(4, exog=x[140:][["b", "a"]]).mean, same.forecast(4, x[140:]).mean)
    later = fit.extend(SALES[140:], exog=x[140:][["b", "a"]])
    assert_allclose(later.forecast(4, origin=140).mean, fit.forecast(4, exog=x[140:]).mean)
    for call, message in [
        (lambda: fit.forecast(4), "needs 4 future values of 'a', 'b', and there are 0"),
        (lambda: fit.forecast(4, exog=x[140:143]), "and there are 3"),
        (lambda: fit.forecast(4, exog=x.to_numpy()), "already seen"),
        (lambda: fit.extend([1.0]), "Give them in exog"),
        (lambda: bj.ARIMA((0, 1, 1)).fit(SALES).forecast(1, exog=[1.0]), "no regressors"),
        (lambda: bj.ARIMA((0, 1, 1)).fit(SALES, exog=x.assign(c=2 * x["a"])), "'a', 'c'"),
        (lambda: bj.ARIMA((1, 0, 0)).fit(SALES, exog=x.assign(one=1.0)), "'one' does not vary"),
        (lambda: bj.ARIMA((0, 1, 1)).fit(SALES, exog=x.assign(a=np.nan)), "of 'a' is missing"),
    ]:
        with pytest.raises(bj.InputError, match=message):
            call()


@pytest.mark.parametrize(
    ("order", "constant", "count"),
    [((0, 0, 0), True, 1), ((0, 0, 0), False, 2), ((0, 1, 0), False, 1), ((0, 1, 0), True, 0)],
)
def test_the_criteria_count_the_line_that_detrend_fits(order, constant, count):
    noise = np.random.default_rng(0).normal(size=100)
    fit = bj.ARIMA(order, constant=constant, detrend=True).fit(noise)
    assert fit.aic == pytest.approx(-2 * fit.loglik + 2 * (1 + constant + count))


def test_series_that_hardly_vary_are_fitted_as_r_fits_them():
    assert bj.ARIMA((1, 0, 0)).fit([5] + [0] * 29).forecast(1).mean[0] == pytest.approx(0.17, 0.05)
    squares = bj.ARIMA((0, 2, 0)).fit([1, 4, 9, 16, 25]).forecast(1)
    assert_allclose([squares.mean, squares.stderr], [[34], [2]])
    assert bj.ARIMA((0, 1, 0)).fit(np.arange(1, 37)).forecast(1).mean[0] == 36


def test_a_seasonal_coefficient_beyond_the_sample_is_held_with_a_note(tmp_path):
    fit = bj.ARIMA(**MONTHLY).fit(AIR[:24])
    # The likelihood is flat in Θ. R has the same maximum, and its search stops at Θ = 0.543.
    assert round(fit.loglik, 2) == 20.93 and fit.seasonal_theta[0] == 0.5
    at_rs = bj.ARIMA(**MONTHLY, fixed={"seasonal_theta": 0.5433}).fit(AIR[:24])
    assert round(at_rs.forecast(1).mean[0], 2) == 142.17
    fit.save(tmp_path / "model.json")
    assert "seasonal_theta1 cannot be estimated" in bj.load_model(tmp_path / "model.json").notes[0]


def test_results_that_would_mislead_come_with_a_warning_or_a_refusal():
    fit = bj.ARIMA((0, 1, 0), constant=True, transform=-1).fit(AIR)
    with pytest.warns(RuntimeWarning, match="leaves the range of the Box-Cox power -1") as caught:
        forecast = fit.forecast(60)
    assert np.isinf(forecast.mean[-1]) and caught[0].filename == __file__
    with pytest.warns(UserWarning, match="gives a 5% band. For 95% limits, give 0.95"):
        forecast.interval(0.05)
    with pytest.raises(bj.InputError, match="also differenced at lag 3"):
        bj.ARIMA((1, 0, 0)).fit(bj.prepare(AIR, difference_lags=[3, 12])).to_statsmodels()


def test_an_origin_may_be_a_year():
    gnp = bj.datasets.load("gnp")
    for data in (gnp, pd.Series(gnp.values[:, 0], range(1939, 1978))):
        forecast = bj.ARIMA((0, 2, 0)).fit(data).forecast(1, origin=1970)
        assert forecast.origin == 32 and str(forecast.index[0]) == "1971"


def test_one_event_may_have_two_effects():
    pulses = [bj.Pulse("1955-09"), bj.Pulse("1955-09", 0, 0, 1, fixed={"delta": 0.8})]
    fit = bj.TransferFunction(pulses, **MONTHLY).fit(AIRLINE)
    assert list(fit.omega) == ["pulse 1955-09", "pulse 1955-09 (0,0,1)"]


def test_yule_walker_takes_gaps_in_its_first_rows():
    fit = bj.yule_walker(np.where(np.arange(144) == 1, np.nan, AIR), 2)
    expected = fit.constant + fit.phi.ravel() @ AIR[:-3:-1]
    assert_allclose(fit.forecast(1).mean[0], expected)
