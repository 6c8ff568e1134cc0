"""Missing values and regressors, against a dense Gaussian calculation, statsmodels and R."""

import json
import warnings

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import pyboxjen as bj
from benchmarking.models_problems import random_factor
from pyboxjen.models._engine.forms.general import Objective
from pyboxjen.models._engine.likelihood.gaps import Gaps, bridged
from pyboxjen.models._engine.parameters import FACTORS, Blocks
from tests.models import reference
from tests.models.test_likelihood import assert_gradient_matches

AIRLINE = bj.datasets.load("airline").values[:, 0]
MONTHLY = {"order": (0, 1, 1), "seasonal": (0, 1, 1, 12), "transform": "log"}
ROWS, STEPS = 34, 5


def random_process(seed):
    random, k = np.random.default_rng(seed), 1 + seed % 3
    orders = random.integers(3, size=4) * [1, seed % 2, 1, seed % 2]
    factors = {
        name: random_factor(random, lags, k, random.uniform(0.3, 0.8))
        for name, lags in zip(FACTORS, orders, strict=True)
    }
    differences = {"d": int(random.integers(3)), "seasonal_d": int(seed % 4 == 1), "period": 3}
    root = np.eye(k) + 0.3 * random.normal(size=(k, k))
    return bj.Process(**factors, **differences, mean=random.normal(size=k), sigma=root @ root.T)


def with_gaps(data, seed):
    """Scattered cells, a run, and by turns the first rows and a ragged end."""
    random, data = np.random.default_rng(seed), np.array(data)
    data[random.random(data.shape) < 0.12] = np.nan
    data[14:17] = np.nan
    data[: seed % 5 // 2, 0] = np.nan
    data[len(data) - seed % 4 :, -1] = np.nan
    return data


def random_fit(seed):
    """A fit whose only free coefficients are the regressors', and the dense law at its values."""
    process, random = random_process(seed), np.random.default_rng(seed)
    k, x = len(process.names), random.normal(size=(ROWS + STEPS, seed % 5 % 3))
    data = process.simulate(ROWS, seed=seed) + x[:ROWS] @ random.normal(size=(x.shape[1], k))
    data = with_gaps(data, seed) if seed % 7 else data
    fixed = {name: getattr(process, name) for name in (*FACTORS, "mean")}
    model = bj.VARMA(process.order, seasonal=process.seasonal, fixed=fixed)
    fit = model.fit(data, exog=x[:ROWS] if x.size else None)
    return fit, x[ROWS:] if x.size else None, reference.Dense(fit, ROWS + STEPS, x @ fit.beta)


@pytest.fixture(params=["columns", "blocks"])
def either_way(request, monkeypatch):
    """Each way of allowing for gaps, however many there are."""
    monkeypatch.setattr(Gaps, "are_few", request.param == "columns")


@pytest.mark.usefixtures("either_way")
@pytest.mark.parametrize("seed", range(48))
def test_likelihood_interpolations_and_predictions_are_the_dense_ones(seed):
    fit, future, dense = random_fit(seed)
    data, close = fit.data, {"rtol": 1e-7, "atol": 1e-7}
    assert fit.loglik == pytest.approx(dense.criteria(data)[0], rel=0, abs=1e-7)
    (mean, stderr), gaps = dense.moments(data), np.isnan(data)
    assert_allclose(fit.interpolated.mean, mean[:ROWS], **close)
    assert_allclose(fit.interpolated.stderr[gaps], stderr[:ROWS][gaps], **close)
    assert_array_equal(fit.interpolated.mean[~gaps], data[~gaps])
    assert not fit.interpolated.stderr[~gaps].any()
    forecast = fit.forecast(STEPS, exog=future)
    assert_allclose([forecast.mean, forecast.stderr], [mean[ROWS:], stderr[ROWS:]], **close)
    expected = np.array([np.array(dense.moments(data[:row]))[:, row] for row in range(ROWS)])
    assert_allclose(fit.one_step.mean, expected[:, 0], **close)
    assert_allclose(fit.one_step.stderr, expected[:, 1], **close)
    assert_allclose(fit.one_step.errors, data - expected[:, 0], **close)
    for origin in (12, 16):
        earlier = fit.forecast(STEPS, origin=origin)
        expected = np.array(dense.moments(data[:origin]))[:, origin : origin + STEPS]
        assert_allclose([earlier.mean, earlier.stderr], expected, **close)


@pytest.mark.usefixtures("either_way")
@pytest.mark.parametrize("rows", [2, 5, 13])
def test_a_sample_shorter_than_the_season_forecasts_across_its_gaps(rows):
    process = bj.Process(phi=0.5, theta=-0.3, seasonal_phi=0.6, seasonal_theta=0.2, period=12)
    data = np.array(process.simulate(rows, seed=rows))
    data[-1] = np.nan
    mean, stderr = reference.Dense(process, rows + 14).moments(data[:, None])
    forecast = process.apply(data).forecast(14)
    assert_allclose([forecast.mean, forecast.stderr], [mean[rows:, 0], stderr[rows:, 0]], atol=1e-9)


@pytest.mark.usefixtures("either_way")
@pytest.mark.parametrize("method", ["exact", "tiao-box", "conditional", "least-squares"])
@pytest.mark.parametrize("seed", range(12))
def test_gradients_with_gaps_match_finite_differences(seed, method):
    process = random_process(seed - seed % 3 if method == "least-squares" else seed)
    data, model = with_gaps(process.simulate(ROWS, seed=seed), seed), process._model
    given = 0 if method in ("exact", "least-squares") else model.ar.degree
    if given:
        data[:14] = process.simulate(ROWS, seed=seed)[:14]
    gaps = Gaps(np.isnan(data), model.differences, model.ar.degree, model.ma.degree, given)
    blocks = Blocks(*model.blocks[:4], model.mean)
    held, series = blocks.like(blocks.flat() * np.nan), model.differences.of(bridged(data))
    objective = Objective(series, held, 3, method, level_is_mean=seed % 4 < 2, gaps=gaps)
    point = objective.pack(blocks, 25 * model.sigma)
    assert_gradient_matches(objective, point)


@pytest.mark.parametrize("method", ["tiao-box", "conditional"])
def test_the_conditioned_likelihoods_with_gaps_are_the_product_of_their_predictions(method):
    data = np.log(AIRLINE)
    data[[40, 41, 77, 143]] = np.nan
    fit = bj.ARIMA((1, 1, 1), seasonal=(0, 1, 1, 12)).fit(data, method)
    errors, stderr = fit.one_step.errors, fit.one_step.stderr
    terms = np.log(2 * np.pi * stderr**2) + (errors / stderr) ** 2
    assert np.isfinite(terms).sum() == fit.nobs == 144 - 14 - 4
    assert fit.loglik == pytest.approx(-np.nansum(terms) / 2, abs=1e-8)
    assert fit.one_step.mean[100] == pytest.approx(fit.forecast(1, origin=100).mean[0], abs=1e-10)


def test_a_year_missing_from_the_airline_series_gives_what_r_gives():
    data = AIRLINE.copy()
    data[100:112] = np.nan
    fit = bj.ARIMA(**MONTHLY).fit(data)
    assert round(fit.theta[0], 3) == 0.439 and round(fit.forecast(12).mean[6], 1) == 672.6
    assert fit.nobs == 119 and "119 rows, 12 missing values" in fit.summary()
    assert_array_equal(np.isnan(fit.residuals), np.isnan(data[13:]))
    assert fit.check().ljung_box.p_value > 0.05


@pytest.mark.parametrize("order", [(1, 0, 1), (2, 0, 0), (1, 1, 0), (0, 1, 2)])
def test_estimates_with_gaps_and_regressors_are_statsmodels(order):
    from statsmodels.tsa.statespace.sarimax import SARIMAX

    random, (p, d, q) = np.random.default_rng(sum(order)), order
    x = random.normal(size=(200, 2))
    y = bj.Process(phi=[0.6, -0.3][:p], theta=[-0.4, 0.2][:q], d=d).simulate(200, seed=1)
    y = with_gaps((y + x @ [2.0, -1.0])[:, None], 3)[:, 0]
    fit = bj.ARIMA(order, constant=False).fit(y, exog=x)
    with warnings.catch_warnings(action="ignore"):
        peer = SARIMAX(y, x, order=order, use_exact_diffuse=True)
        peer = peer.fit(disp=False, cov_type="approx", pgtol=1e-9, factr=1e3)
    assert_allclose([*fit.beta, *fit.phi, *-fit.theta, fit.sigma], peer.params, atol=2e-4)
    assert_allclose(
        [*fit.stderr.beta, *fit.stderr.phi, *fit.stderr.theta], peer.bse[:-1], rtol=2e-3
    )
    assert fit.parameter_names[-2:] == ("beta[x1]", "beta[x2]")


def test_a_vector_autoregression_with_gaps_is_statsmodels():
    from statsmodels.tsa.statespace.varmax import VARMAX

    process = bj.Process(phi=[[0.6, 0.2], [-0.3, 0.5]], sigma=[[1, 0.4], [0.4, 2]])
    data = with_gaps(process.simulate(120, seed=1), 3)
    fit = bj.VARMA((1, 0, 0), constant=False).fit(data)
    with warnings.catch_warnings(action="ignore"):
        peer = VARMAX(data, order=(1, 0), trend="n").fit(disp=False, maxiter=200)
    assert_allclose(fit.to_statsmodels()["params"], peer.params, atol=1e-3)
    assert fit.loglik == pytest.approx(peer.llf, abs=1e-4)


@pytest.mark.parametrize("method", ["marginal", "least-squares"])
@pytest.mark.parametrize("seed", range(8))
def test_each_criterion_is_the_dense_one_and_is_at_its_optimum(seed, method):
    random, d, rows = np.random.default_rng(seed), seed % 2, 60
    k = 2 if method == "marginal" and seed > 5 else 1
    process = bj.Process(phi=0.5 * np.eye(k), theta=-0.4 * np.eye(k), sigma=np.eye(k), d=d)
    x = random.normal(size=(rows, 2))
    data = process.simulate(rows, seed=seed) + x @ random.normal(size=(2, k))
    data = with_gaps(data, seed) if seed % 4 > 1 else data
    order = (1, d, 1 if k == 1 else 0)
    fit = bj.VARMA(order, constant=True).fit(data, method, exog=x)
    # The column of the differences' mean is 1, or after a difference the time.
    columns = np.kron(np.column_stack([x, np.arange(rows) ** d]), np.eye(k))

    def dense(phi, theta):
        law = reference.Dense(bj.Process(phi=phi, theta=theta, sigma=fit.sigma, d=d), rows)
        loglik, squares = law.criteria(data, columns)
        return -loglik if method == "marginal" else squares * fit.sigma.item()

    ours = -fit.loglik if method == "marginal" else fit.sum_of_squares
    assert fit.converged and ours == pytest.approx(dense(fit.phi, fit.theta), abs=1e-7)
    for step in (0.003, -0.003):
        assert dense(fit.phi + step, fit.theta) > ours
        assert k > 1 or abs(fit.theta.item()) > 0.99 or dense(fit.phi, fit.theta + step) > ours
    if k == 1:
        used = 3 if method == "marginal" else 0
        assert fit.sigma.item() == pytest.approx(fit.sum_of_squares / (fit.nobs - used), rel=1e-4)


def test_least_squares_gives_box_and_jenkins_airline_estimates():
    """They print 0.396 and 0.614; the further digits are those of a dense calculation."""
    fit = bj.ARIMA(**MONTHLY).fit(AIRLINE, "least-squares")
    assert_allclose([*fit.theta, *fit.seasonal_theta], [0.39585, 0.61349], atol=5e-6)
    assert round(fit.sum_of_squares, 6) == 0.175844
    with pytest.raises(bj.InputError, match="Least squares is for one series"):
        bj.VARMA((1, 0, 0)).fit(bj.datasets.load("scc"), "least-squares")


def sales_with_gaps():
    table = bj.datasets.load("sales_lead")
    sales = np.array(table["sales"])
    sales[[20, 21, 22, 90, 131, 138, 139]] = np.nan
    return sales, np.array(table["lead"])


def test_a_transfer_function_takes_gaps_in_its_output_and_in_new_rows():
    sales, lead = sales_with_gaps()
    model = bj.TransferFunction(bj.Input(3, 0, 1), order=(0, 1, 1), constant=True)
    fit = model.fit(sales[:132], lead[:132])
    dense = reference.Dense(fit.noise_model, 130)
    assert fit.loglik == pytest.approx(dense.criteria(fit.noise[2:])[0], abs=1e-7)
    assert fit.omega["x1"][0] == pytest.approx(4.7, abs=0.1) and fit.check().input_tests["x1"].df
    extended = fit.extend(sales[132:140], lead[132:140])
    state = fit.state.update(sales[132:139], lead[132:139]).update(np.nan, lead[139])
    for ours in (state.forecast(3), extended.state.forecast(3)):
        assert_allclose(ours.mean, extended.forecast(3).mean, rtol=1e-11)
        assert_allclose(ours.stderr, extended.forecast(3).stderr, rtol=1e-9)


@pytest.mark.parametrize("seed", range(0, 36, 3))
def test_a_state_crosses_any_gaps_as_the_whole_series_does(seed):
    process = random_process(seed)
    data = with_gaps(process.simulate(330, seed=seed), seed + 1)[:, 0]
    fixed = {name: getattr(process, name) for name in (*FACTORS, "mean")}
    model = bj.TransferFunction(order=process.order, seasonal=process.seasonal, fixed=fixed)
    fit = model.fit(data[:30])
    state, whole = fit.state.update(data[30:]).forecast(9), fit.extend(data[30:]).forecast(9)
    assert_allclose([state.mean, state.stderr], [whole.mean, whole.stderr], rtol=1e-7)


def test_absent_dates_are_gaps_with_a_note_that_is_saved(tmp_path):
    series = pd.Series(AIRLINE, pd.period_range("1949-01", periods=144, freq="M"))
    fit = bj.ARIMA(**MONTHLY).fit(series.drop(series.index[50]))
    assert (
        fit.loglik == bj.ARIMA(**MONTHLY).fit(series.mask(series.index == series.index[50])).loglik
    )
    fit.save(tmp_path / "model.json")
    assert len(fit.notes) == 1 and bj.load_model(tmp_path / "model.json").notes == fit.notes
    later = fit.extend(pd.Series([450.0], [series.index[-1] + 2]))
    assert_array_equal(later.data[-2:], [np.nan, 450.0])


def test_gaps_that_leave_a_value_undetermined_are_refused():
    data = AIRLINE.copy()
    data[4::12] = np.nan
    with pytest.raises(bj.InputError, match="no value in one of the seasons"):
        bj.ARIMA(**MONTHLY).fit(data)
    with pytest.raises(bj.InputError, match="takes the first 6 rows as given"):
        bj.ARIMA((5, 1, 0)).fit(data, "conditional")
    with pytest.raises(bj.InputError, match="'pulse 16' does not vary over the observed rows"):
        bj.TransferFunction(bj.Pulse(16), order=(0, 1, 1)).fit(data)


def test_every_other_value_missing_still_shows_the_autoregression():
    data = np.array(bj.Process(phi=0.8, d=1).simulate(2000, seed=1))
    data[1::2] = np.nan
    assert bj.ARIMA((1, 1, 0)).fit(data).phi[0] == pytest.approx(0.8, abs=0.04)


@pytest.mark.parametrize("seed", [1, 2, 4, 7])
def test_gaps_and_regressors_are_saved_in_version_2(seed, tmp_path):
    fit, future, _ = random_fit(seed)
    fit.save(path := tmp_path / "model.json")
    again = bj.load_model(path)
    assert json.loads(path.read_text(encoding="utf-8"))["version"] == 2
    assert again.summary() == fit.summary() and again.exog_names == fit.exog_names
    assert_array_equal(again.forecast(3, exog=future).mean, fit.forecast(3, exog=future).mean)


@pytest.mark.parametrize("method", ["exact", "marginal", "conditional"])
def test_columns_and_blocks_give_the_same_errors_and_outliers(method, monkeypatch):
    data, x = np.log(AIRLINE), np.random.default_rng(0).normal(size=144)
    data[[40, 41, 77, 143]], data[90] = np.nan, data[90] + 0.3
    found = []
    for few in (True, False):
        monkeypatch.setattr(Gaps, "are_few", few)
        fit = bj.ARIMA((0, 1, 1), seasonal=(0, 1, 1, 12)).fit(data, method, exog=x)
        outliers = [figure for each in fit.outliers() for figure in (each.row, each.t)]
        found.append([fit.loglik, *fit.parameter_covariance.diagonal(), *outliers])
    assert 90 in found[0]
    assert_allclose(*found, rtol=1e-3)
