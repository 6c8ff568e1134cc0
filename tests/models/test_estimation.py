"""Fitting: held values, standard errors, the unit circle, convergence and progress."""

import numpy as np
import pytest
from numpy import nan
from numpy.testing import assert_allclose
from scipy.optimize import minimize

import pyboxjen as bj
from benchmarking.models_problems import random_varma_problem
from pyboxjen.models._engine.search import starts as search

METHODS = ["exact", "tiao-box", "conditional"]
ONE = bj.Process(phi=0.7, theta=-0.4, mean=10.0, sigma=4.0).simulate(200, seed=1)
TWO = bj.Process(
    phi=[[0.7, 0.0], [3.0, 0.5]], theta=[[-0.4, 0], [0, 0]], sigma=[[1, 3], [3, 100]], mean=[5, 50]
).simulate(300, seed=2)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("data", [ONE[:, None], TWO], ids=["one", "two"])
def test_order_zero_gives_the_sample_mean_and_covariance(data, method):
    fit = bj.VARMA((0, 0, 0)).fit(data, method)
    sigma = np.atleast_2d(np.cov(data.T, bias=True))
    assert_allclose(fit.mean, data.mean(axis=0))
    assert_allclose(fit.sigma, sigma)
    assert_allclose(fit.stderr.mean, np.sqrt(sigma.diagonal() / len(data)))
    assert_allclose(fit.forecast(3).mean, [data.mean(axis=0)] * 3)
    expected = -len(data) / 2 * np.linalg.slogdet(2 * np.pi * np.e * sigma)[1]
    assert fit.loglik == pytest.approx(expected)
    assert fit.phi.shape == (0, *sigma.shape) and "mean" in fit.summary()


@pytest.mark.parametrize("method", METHODS)
def test_two_differences_continue_the_line_through_the_last_two_points(method):
    fit, steps = bj.ARIMA((0, 2, 0)).fit(ONE, method), np.arange(1, 6)
    assert_allclose(fit.forecast(5).mean, ONE[-1] + steps * (ONE[-1] - ONE[-2]))
    assert_allclose(
        fit.forecast(5).stderr ** 2, np.mean(np.diff(ONE, 2) ** 2) * (steps**2).cumsum()
    )


def test_the_constant_is_on_only_when_nothing_is_differenced():
    assert "mean" in bj.ARIMA((1, 0, 0)).fit(ONE).parameter_names
    assert bj.ARIMA((1, 1, 0)).fit(ONE).parameter_names == ("phi1",)
    assert bj.ARIMA((1, 0, 0)).fit(bj.prepare(ONE, d=1)).parameter_names == ("phi1",)
    assert bj.ARIMA((0, 1, 0), constant=True).fit(ONE).mean == pytest.approx(np.diff(ONE).mean())


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    "fixed", [{}, {"phi": 0.3}, {"theta": -0.2}, {"mean": 9.5}, {"constant": 2.0}], ids=str
)
def test_the_maximum_with_a_value_held_is_a_derivative_free_searchs(fixed, method):
    fit = bj.ARIMA((1, 0, 1), fixed=fixed).fit(ONE[:60], method)
    level = "constant" if "constant" in fixed else "mean"
    free = [name for name in ("phi", "theta", level, "sigma") if name not in fixed]

    def cost(values):
        process = bj.Process(**fixed, **dict(zip(free, values, strict=True)))
        return -process.apply(ONE[:60], method=method).loglik

    ours = np.concatenate([getattr(fit, name) for name in free], axis=None)
    assert cost(ours) == pytest.approx(-fit.loglik, abs=1e-9)
    found = minimize(cost, ours, method="Nelder-Mead", options={"maxfev": 60})
    assert -found.fun < fit.loglik + 1e-7
    for name, value in fixed.items():
        assert getattr(fit, name) == pytest.approx(value, rel=1e-12)
        assert np.isnan(getattr(fit.stderr, name))


@pytest.mark.parametrize("level", ["mean", "constant"])
@pytest.mark.parametrize("method", METHODS)
def test_holding_estimates_at_their_own_values_changes_nothing(method, level):
    fit = bj.VARMA((1, 0, 1)).fit(TWO, method, starts=1)
    mask = np.array([[nan, 1], [1, nan]])
    fixed = {"phi": fit.phi * mask, "theta": fit.theta, level: getattr(fit, level) * mask[0]}
    held = bj.VARMA((1, 0, 1), fixed=fixed).fit(TWO, method, starts=1)
    assert held.loglik == pytest.approx(fit.loglik, abs=1e-6)
    assert (held.theta == fit.theta).all() and held.phi[0, 1, 0] == fit.phi[0, 1, 0]
    assert held.parameter_names == ("phi1[z1,z1]", "phi1[z2,z2]", f"{level}[z1]")
    assert held.aic == pytest.approx(-2 * held.loglik + 2 * (3 + 3))


@pytest.mark.parametrize("method", ["exact", "tiao-box"])
def test_a_moving_average_can_be_held_outside_the_invertible_region(method):
    inside, outside = (
        bj.ARIMA((1, 0, 1), fixed={"theta": theta}).fit(ONE, method) for theta in (-0.5, -2)
    )
    assert outside.converged and outside.theta[0] == -2 and "not invertible" in outside.notes[0]
    assert outside.loglik == pytest.approx(inside.loglik, abs=1e-7)
    assert outside.sigma == pytest.approx(inside.sigma / 4, rel=1e-5)
    assert_allclose(outside.stderr.phi, inside.stderr.phi, rtol=1e-3)
    assert_allclose(outside.forecast(3).mean, inside.forecast(3).mean, rtol=1e-5)


def test_a_seasonal_vector_moving_average_partly_held_outside_the_invertible_region():
    theta, seasonal = [[2, 0], [0.3, 0.4]], np.eye(2) / 2
    truth = bj.Process(theta=theta, seasonal_theta=seasonal, period=2, sigma=np.eye(2))
    data, fixed = truth.simulate(300, seed=1), {"theta": [[2, 0], [nan, nan]]}
    fit = bj.VARMA((0, 0, 1), seasonal=(0, 0, 1, 2), constant=False, fixed=fixed).fit(data)
    assert fit.converged and fit.loglik > truth.apply(data).loglik
    assert (np.abs(fit.seasonal_theta - seasonal) < 3 * fit.stderr.seasonal_theta).all()


def test_a_unit_root_can_be_held_when_the_first_rows_are_conditioned_on():
    held = bj.ARIMA((1, 0, 1), constant=False, fixed={"phi": 1}).fit(ONE, "tiao-box")
    assert held.loglik == pytest.approx(bj.ARIMA((0, 1, 1)).fit(ONE).loglik, abs=1e-7)
    assert not held.is_stationary and "not stationary" in held.notes[0]


def test_standard_errors_approach_their_large_sample_formulae():
    n, phi, theta = 20_000, 0.7, -0.4
    fit = bj.ARIMA((1, 0, 1)).fit(bj.Process(phi=phi, theta=theta, mean=3.0).simulate(n, seed=0))
    # Box and Jenkins (1976), section 7.2.
    common = (1 - phi * theta) / (phi - theta) / np.sqrt(n)
    expected = [*common * np.sqrt([1 - phi**2, 1 - theta**2]), (1 - theta) / (1 - phi) / np.sqrt(n)]
    assert_allclose([*fit.stderr.phi, *fit.stderr.theta, fit.stderr.mean], expected, rtol=0.05)
    correlation = np.sqrt((1 - phi**2) * (1 - theta**2)) / (1 - phi * theta)
    assert fit.parameter_correlation[0, 1] == pytest.approx(correlation, abs=0.02)
    assert fit.parameter_names == ("phi1", "theta1", "mean")


def test_the_constants_standard_error_follows_by_the_delta_method():
    fit = bj.ARIMA((1, 0, 0), seasonal=(1, 0, 0, 4)).fit(ONE)
    phi, seasonal, mean = fit.parameters
    slopes = np.array([-(1 - seasonal) * mean, -(1 - phi) * mean, (1 - phi) * (1 - seasonal)])
    assert fit.constant == pytest.approx(slopes[2] * mean)
    assert fit.stderr.constant**2 == pytest.approx(slopes @ fit.parameter_covariance @ slopes)


def test_least_squares_and_the_search_give_one_answer():
    direct = bj.VARMA((1, 0, 0)).fit(TWO, "conditional")
    searched = bj.VARMA((1, 0, 1), fixed={"theta": np.zeros((2, 2))}).fit(TWO, "conditional")
    assert direct.iterations == 0 < searched.iterations
    assert_allclose(searched.parameters, direct.parameters, rtol=1e-4)
    assert_allclose(searched.parameter_correlation, direct.parameter_correlation, atol=1e-4)
    assert_allclose(searched.stderr.constant, direct.stderr.constant, rtol=1e-4)


@pytest.mark.parametrize("at_once", [False, True])
def test_dropping_insignificant_coefficients_leaves_the_true_ones(at_once):
    fit = bj.VARMA((1, 0, 1)).fit(TWO).drop_insignificant(2.5, at_once=at_once)
    kept = "phi1[z1,z1] phi1[z2,z1] phi1[z2,z2] theta1[z1,z1] mean[z1] mean[z2]"
    assert fit.parameter_names == tuple(kept.split())
    assert fit.phi[0, 0, 1] == 0 and fit.drop_insignificant(2.5) is fit


def test_a_weak_coefficient_stays_if_stationarity_needs_it():
    fit = bj.ARIMA((2, 0, 0), fixed={"phi": [1.2, nan]}).fit(ONE)
    assert fit.drop_insignificant(1e6).parameter_names == ("phi2", "mean")


def test_a_difference_too_many_gives_a_root_on_the_circle_and_a_note():
    fit = bj.ARIMA((0, 1, 1)).fit(np.random.default_rng(0).normal(size=100))
    assert fit.converged and fit.theta[0] == pytest.approx(1, abs=1e-4)
    assert "on the unit circle" in fit.notes[0] and np.isfinite(fit.stderr.theta).all()


def test_a_fit_that_did_not_converge_says_so():
    with pytest.warns(bj.ConvergenceWarning, match="max_iterations"):
        fit = bj.VARMA((1, 0, 1)).fit(TWO, max_iterations=1)
    assert not fit.converged and fit.iterations == 1
    assert "did not converge" in fit.summary() and "NOT CONVERGED" in repr(fit)


def test_progress_is_reported_and_can_stop_the_fit():
    seen = []
    fit = bj.VARMA((1, 0, 1)).fit(TWO, progress=seen.append)
    assert [step.iteration for step in seen] == list(range(1, fit.iterations + 1))
    assert (np.diff([step.loglik for step in seen]) >= 0).all()
    assert seen[-1].loglik == pytest.approx(fit.loglik)

    def stop(_):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        bj.VARMA((1, 0, 1)).fit(TWO, progress=stop)


def test_a_grid_holds_each_point_and_fits_the_rest():
    values = {"theta1": [-0.8, -0.4, 0.0], "theta2": [0.0, 0.9]}
    surface = bj.ARIMA((1, 0, 2)).grid(ONE, values, "conditional")
    point = bj.ARIMA((1, 0, 2), fixed={"theta": [-0.8, 0]}).fit(ONE, "conditional")
    assert surface.loglik[0, 0] == pytest.approx(point.loglik)
    assert surface.variance[0, 0] == pytest.approx(point.sigma)
    assert np.isnan(surface.loglik).tolist() == [[False, True], [False, True], [False, False]]
    assert surface.best.theta.tolist() == [-0.4, 0]


def test_a_long_period():
    truth = bj.Process(theta=0.4, seasonal_theta=0.6, d=1, seasonal_d=1, period=52)
    fit = bj.ARIMA((0, 1, 1), seasonal=(0, 1, 1, 52)).fit(truth.simulate(800, seed=0))
    assert (
        np.abs(fit.parameters - [0.4, 0.6]) < 3 * fit.parameter_covariance.diagonal() ** 0.5
    ).all()


@pytest.mark.parametrize(("seed", "gain"), [(0, 0), (3, 4)])
def test_abandoning_futile_starts_saves_work_and_loses_no_maximum(seed, gain, monkeypatch):
    """With seed 0 two starts run off along a ridge; with seed 3 one finds a higher maximum."""
    problem = random_varma_problem(300, 2, seed)
    fit = problem.fit()
    monkeypatch.setattr(search.EarlyStop, "__call__", lambda *_: False)
    thorough = problem.fit()
    assert fit.converged and fit.loglik == pytest.approx(thorough.loglik, rel=0, abs=1e-6)
    assert fit.loglik >= problem.fit(starts=1).loglik + gain
    assert fit.iterations < thorough.iterations


def test_a_ridge_is_not_followed_for_nothing(monkeypatch):
    """φ and θ both run to 1 on this trend, and the likelihood has no maximum short of that."""
    data = np.arange(30) + np.random.default_rng(0).normal(size=30)
    fit = bj.ARIMA((1, 1, 1)).fit(data, starts=1)
    monkeypatch.setattr(search, "_NEGLIGIBLE", (0.0, 0.0))
    crawled = bj.ARIMA((1, 1, 1)).fit(data, starts=1)
    assert fit.converged and fit.loglik > crawled.loglik - 0.001
    assert fit.iterations < crawled.iterations


@pytest.mark.parametrize(
    ("order", "seasonal"),
    [((0, 1, 1), None), ((0, 1, 1), (0, 1, 1, 4)), ((1, 1, 1), None), ((1, 0, 1), (0, 1, 1, 4))],
)
def test_the_default_starts_find_what_all_of_them_find(order, seasonal):
    for seed in range(10):
        data = bj.Process(theta=0.6, d=1).simulate(24, seed=seed)
        model = bj.ARIMA(order, seasonal=seasonal)
        assert model.fit(data).loglik > model.fit(data, starts=20).loglik - 0.001


@pytest.mark.parametrize("method", ["least-squares", "marginal"])
def test_a_criterion_that_rises_to_a_unit_root_ends_just_inside(method):
    growth = 1.1 ** np.arange(20) + np.random.default_rng(0).normal(size=20) / 100
    fit = bj.ARIMA((1, 0, 0)).fit(growth, method)
    assert fit.converged and 1e-9 < 1 - fit.phi[0] < 1e-3
    assert "unit circle" in fit.notes[0] and np.isfinite(fit.forecast(3).stderr).all()


def test_a_cycle_with_almost_no_noise():
    data = np.sin(0.3 * np.arange(200)) + 1e-4 * np.random.default_rng(2).normal(size=200)
    fit = bj.ARIMA((2, 0, 0)).fit(data)
    # A sinusoid satisfies z(t) = 2 cos(ω) z(t − 1) − z(t − 2).
    assert fit.converged
    assert_allclose(fit.phi, [2 * np.cos(0.3), -1], atol=1e-5)


@pytest.mark.parametrize("seed", range(10))
def test_the_default_starts_suffice_with_gaps_and_regressors(seed):
    random = np.random.default_rng(seed)
    data, exog = bj.Process(theta=0.6, d=1).simulate(24, seed=random), random.normal(size=(24, 1))
    data = np.where(np.isin(np.arange(24), [7, 15]), nan, data)
    model = bj.ARIMA((0, 1, 1), constant=bool(seed % 2))
    default, thorough = (model.fit(data, exog=exog, starts=starts) for starts in (None, 20))
    assert default.loglik > thorough.loglik - 0.001
