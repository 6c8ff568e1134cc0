"""Regressors with gaps, and with a future of their own, in fits, `identify` and `auto`."""

import json

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import pyboxjen as bj
from tests.support import FIXTURES, shared_file

CASES = FIXTURES / "automatic"


@pytest.fixture(scope="module")
def shop():
    """Sixty months of 200 + 80 offer − 5 price + noise, in which the last six sales are to come."""
    random = np.random.default_rng(0)
    offer, price = 1.0 * (np.arange(60) % 19 == 18), random.normal(10, 1, 60)
    frame = pd.DataFrame(
        {"sales": 200 + 80 * offer - 5 * price, "offer": offer, "price": price},
        pd.period_range("2018-01", periods=60, freq="M"),
    )
    truth = frame["sales"].to_numpy()[54:].copy()
    frame["sales"] += np.r_[random.normal(size=54), [np.nan] * 6]
    return frame, frame[["offer", "price"]], truth


@pytest.fixture(scope="module")
def fit(shop):
    frame, x, _ = shop
    return bj.auto(frame["sales"], exog=x)


@pytest.mark.parametrize(
    ("name", "options", "expected"),
    [
        ("closed_month", "--exog ads", {"beta[ads]": 1.7790, "phi1": 0.2581}),
        ("closed_month", "--input ads", {"omega0[ads]": 1.7790, "phi1": 0.2581}),
        ("lagged_regressor", "--exog ads,ads1", {"beta[ads]": 2.0136, "beta[ads1]": 0.9922}),
    ],
)
def test_a_missing_regressor_costs_its_row_as_in_r(command, name, options, expected):
    """The figures are those of R's arima."""
    result = command("fit", CASES / f"{name}.csv", "--order", "1,0,0", "--json", *options.split())
    found = {one["name"]: one["estimate"] for one in json.loads(result.out)["parameters"]}
    assert {key: found[key] for key in expected} == pytest.approx(expected, abs=2e-4)


def test_the_row_is_as_missing_as_a_blank_value_in_fits_and_in_new_rows(shop):
    y, x = shop[0]["sales"][:54], shop[1][:54]
    holed, blank = x.copy(), y.copy()
    holed.iloc[[7, 50], 1] = blank.iloc[[7, 50]] = np.nan
    model = bj.ARIMA((0, 1, 1))
    found, expected = (
        model.fit(y[:48], exog=x[:48]).extend(y[48:], exog=x[48:])
        for y, x in ((y, holed), (blank, x))
    )
    assert found.loglik == pytest.approx(expected.loglik)
    assert "1 row counts as missing, for want of a value of 'price': 2018-08." in found.notes


def test_auto_forecasts_from_the_regressors_and_takes_no_offer_for_a_shock(shop, fit):
    assert (fit.shocks, fit.exog_names, len(fit.data)) == ((), ("offer", "price"), 54)
    assert_allclose(fit.forecast(6).mean, shop[2], atol=2)
    assert str(fit.forecast(6).index[0]) == "2022-07"


def test_the_future_may_come_with_the_data_or_with_the_forecast(shop, fit):
    frame, x, _ = shop
    y, expected = frame["sales"][:54], fit.forecast(6).mean
    assert_allclose(bj.auto(y, exog=x).forecast(6).mean, expected)
    bare = bj.auto(y.to_numpy(), 12, exog=x.to_numpy()[:54])
    assert_allclose(bare.forecast(6, exog=x.to_numpy()[54:]).mean, expected)
    cheaper = fit.forecast(6, exog=x[54:] - [0, 1]).mean
    # In the month with an offer, the members in logs make the effect larger.
    assert_allclose((cheaper - expected)[x["offer"][54:] == 0], 5, atol=0.6)
    for call, message in [
        (lambda: fit.forecast(7), "needs 7 future values of 'offer', and there are 6"),
        (lambda: bare.forecast(6, exog=x.to_numpy()), "already seen"),
        (lambda: bare.extend([150.0]), "Give them in exog"),
        (lambda: bj.auto(y, exog=x.assign(one=1.0)), "No model could be fitted with"),
        (lambda: bj.auto([5, 9, 6]).forecast(1, exog=[1.0]), "no regressors"),
    ]:
        with pytest.raises(bj.InputError, match=message):
            call()


def test_new_rows_and_saving_keep_the_regressors_in_step(shop, fit, tmp_path):
    _, x, truth = shop
    fit.save(tmp_path / "auto.json")
    later = bj.load_model(tmp_path / "auto.json").extend(truth[:2])
    assert_array_equal(later.exog, x[:56])
    assert_allclose(later.forecast(4).mean, fit.extend(truth[:2], exog=x[54:56]).forecast(4).mean)
    assert_allclose(later.forecast(4).mean, truth[2:], atol=2)


def test_a_back_test_of_auto_is_told_the_regressors(shop):
    frame, x, _ = shop
    y = frame["sales"][:40].copy()
    y.iloc[35] = np.nan  # at the origin, where it must not pass for the future
    test = bj.backtest(bj.auto, y, 4, [36], exog=x[:40], keep_shocks=True)
    assert np.abs(test.errors).max() < 5  # one of these months has an offer of 80


def test_identify_finds_the_noise_that_a_wandering_regressor_hides():
    random = np.random.default_rng(1)
    x = random.normal(size=200).cumsum()
    y = 3 * x + bj.Process(phi=[0.6]).simulate(200, seed=2)
    x[5] = np.nan
    found = bj.identify(y, exog={"x": x}, period=1)
    assert (found.suggestion.order, found.exog_names) == ((1, 0, 0), ("x",))
    assert found.suggestion.bic == pytest.approx(found.suggestion.model.fit(y, exog=x).bic)
    assert found.prepared.autocorrelations[0].values[1] == pytest.approx(0.6, abs=0.15)


def test_the_commands_take_the_last_rows_of_inputs_for_the_future(command, tmp_path):
    path = shared_file("outside/studies/ozone.csv")
    table, words = bj.read_table(path), ["--exog", "summer,winter", "--json"]
    x = table[["summer", "winter"]]
    model = bj.ARIMA((0, 0, 1), seasonal=(0, 1, 1, 12)).fit(table["ozone"][:216], exog=x[:216])
    orders = ["--order", "0,0,1", "--seasonal", "0,1,1,12", "--forecast", "12", "--holdout", "0"]
    found = json.loads(command("fit", path, *words, *orders).out)["forecast"]
    assert_allclose(np.ravel(found["mean"]), model.forecast(12, exog=x[216:]).mean)
    assert found["times"][0] == "1973-01"


def test_the_forecast_and_identify_commands_take_regressors(command, shop, fit, tmp_path):
    frame, x, truth = shop
    whole, past, plan, kept = (tmp_path / name for name in ("a.csv", "b.csv", "c.csv", "m.json"))
    for path, rows in (whole, frame), (past, frame[:54]), (plan, x[54:]):
        rows.to_csv(path, index_label="month")
    exog, words = ["--exog", "offer,price"], ["--steps", 6, "--json", "--holdout", 0]
    for source in [whole, *exog, "--save", kept], [past, *exog, "--future", plan], [kept]:
        found = json.loads(command("forecast", *source, *words).out)
        assert_allclose(np.ravel(found["mean"]), fit.forecast(6).mean)
    each = json.loads(command("forecast", whole, *exog, *words, "--each", "--jobs", 1).out)
    assert_allclose(np.ravel(each["forecasts"]["sales"]["mean"]), fit.forecast(6).mean)
    suggested = json.loads(command("identify", whole, *exog, "--json").out)["commands"]
    found = json.loads(command(*suggested["suggestion"].split()[1:], "--json").out)
    assert_allclose(np.ravel(found["forecast"]["mean"]), truth, atol=2)


def test_the_future_of_many_series_follows_the_last_row_of_all(shop):
    frame, x, truth = shop
    early = np.r_[frame["sales"][:51], [np.nan] * 3]
    x = x.to_numpy()
    found = bj.forecast_many({"early": early}, 6, 1, exog=x[:54], future=x[54:], jobs=1)
    assert_allclose(found.forecasts["early"].mean, truth, atol=2)
