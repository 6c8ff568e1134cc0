"""Forecasts, weights, theoretical correlations and simulation, against dense calculations."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import pyboxjen as bj
from benchmarking.models_problems import random_process
from tests.models import reference

AIRLINE = bj.datasets.load("airline").values[:, 0]


def some_process(seed, d=0, seasonal_d=0):
    random = np.random.default_rng(seed)
    p, q, seasonal_p, seasonal_q = random.integers([3, 3, 2, 2])
    return random_process(random, 1 + seed % 3, (p, d, q), (seasonal_p, seasonal_d, seasonal_q, 3))


def conditioned(covariance, known):
    """The mean and covariance of the rest of a normal vector that begins with `known`."""
    size = known.size
    slopes = np.linalg.solve(covariance[:size, :size], covariance[:size, size:]).T
    return slopes @ known.ravel(), covariance[size:, size:] - slopes @ covariance[:size, size:]


def diagonal_blocks(matrix, k):
    return np.einsum("titj->tij", matrix.reshape(len(matrix) // k, k, -1, k))


@pytest.mark.parametrize("seed", range(12))
def test_exact_forecasts_from_any_origin_are_the_conditional_normal(seed):
    process = some_process(seed)
    data, k = process.simulate(20, seed=seed), len(process.names)
    whole = reference.joint_covariance(*reference.polynomials(process), process.sigma, 27)
    for origin in (1, 4, 20):
        size = (origin + 7) * k
        mean, covariance = conditioned(whole[:size, :size], data[:origin] - process.mean)
        forecast = process.apply(data).forecast(7, origin=origin)
        assert_allclose(forecast.mean, mean.reshape(7, k) + process.mean, atol=1e-8)
        assert_allclose(forecast.covariance, diagonal_blocks(covariance, k), atol=1e-8)


@pytest.mark.parametrize("seed", range(6))
def test_differences_are_undone_in_the_forecasts_and_their_covariances(seed):
    process = some_process(seed, d=1, seasonal_d=1)
    data, k = process.simulate(24, seed=seed), len(process.names)
    whole = reference.joint_covariance(*reference.polynomials(process), process.sigma, 27)
    mean, covariance = conditioned(whole, np.diff(data[3:] - data[:-3], axis=0))
    levels = list(data)
    for change in mean.reshape(7, k):
        levels.append(change + levels[-1] + levels[-3] - levels[-4])
    lags = np.subtract.outer(np.arange(7), np.arange(7))
    sums = np.kron(np.where(lags >= 0, lags // 3 + 1, 0), np.eye(k))
    forecast = process.apply(data).forecast(7)
    assert_allclose(forecast.mean, levels[24:], atol=1e-8)
    assert_allclose(forecast.covariance, diagonal_blocks(sums @ covariance @ sums.T, k), atol=1e-8)


@pytest.mark.parametrize("method", ["conditional", "tiao-box"])
@pytest.mark.parametrize("seed", range(6))
def test_the_other_methods_forecast_the_filtered_series(seed, method):
    process = some_process(seed)
    data, k = process.simulate(15, seed=seed), len(process.names)
    (ar, ma), centred = reference.polynomials(process), data - process.mean
    if method == "conditional":
        shocks = reference.conditional_shocks(ar, ma, centred)
        padded = np.vstack([np.zeros((len(ma), k)), shocks, np.zeros((4, k))])
        moving = reference.filtered(ma, padded)[-4:]
    else:
        known = reference.filtered(ar, centred)
        whole = reference.joint_covariance(ar[:1], ma, process.sigma, len(known) + 4, terms=20)
        moving = conditioned(whole, known)[0].reshape(4, k)
    rows = list(centred)
    for term in moving:
        rows.append(term - sum(ar[lag] @ rows[-lag] for lag in range(1, len(ar))))
    forecast = process.apply(data, method=method).forecast(4)
    assert_allclose(forecast.mean, rows[15:] + process.mean, atol=1e-9)


def test_an_explosive_model_with_a_constant():
    forecast = bj.Process(phi=2, constant=1).apply([0, 1, 3]).forecast(3)
    assert_allclose(forecast.mean, [7, 15, 31])
    assert_allclose(forecast.covariance, [1, 5, 21])
    assert_allclose(forecast.interval(0.95)[1] - forecast.mean, 1.959963985 * np.sqrt([1, 5, 21]))


@pytest.mark.parametrize("seed", range(6))
def test_psi_and_pi_weights(seed):
    process = some_process(seed, d=1)
    ar, ma = reference.polynomials(process)
    ar = np.diff(ar, axis=0, prepend=0, append=0)
    assert_allclose(process.psi_weights(15), reference.quotient(ar, ma, 16), atol=1e-10)
    assert_allclose(process.pi_weights(15), -reference.quotient(ma, ar, 16), atol=1e-10)


@pytest.mark.parametrize("seed", range(6))
def test_theoretical_covariances_and_partial_matrices(seed):
    process = some_process(seed)
    k = len(process.names)
    whole = reference.joint_covariance(*reference.polynomials(process), process.sigma, 9)
    assert_allclose(np.hstack(list(process.autocovariances(8))), whole[:k], atol=1e-9)
    slopes = np.linalg.solve(whole[:-k, :-k], whole[:-k, -k:]).T
    assert_allclose(process.partial_correlations(8)[-1], slopes[:, :k], atol=1e-9)


def test_roots():
    process = bj.Process(phi=[0, -0.25], theta=0.5, seasonal_theta=-0.8, period=12)
    assert_allclose(process.roots.phi, [-2j, 2j])
    assert_allclose([*process.roots.theta, *process.roots.seasonal_theta], [2, -1.25])
    assert process.is_stationary and process.is_invertible


def test_simulation_is_seeded_and_stationary_from_its_first_row():
    process = bj.Process(
        phi=[[0.9, 0], [5, 0.5]], theta=[[-0.5, 0.1], [0, 0]], sigma=[[1, 5], [5, 100]], mean=[3, 4]
    )
    assert (process.simulate(9, seed=1) == process.simulate(9, seed=1)).all()
    assert (process.simulate(9, seed=1) != process.simulate(9, seed=2)).all()
    random = np.random.default_rng(0)
    starts = np.array([process.simulate(2, seed=random) - process.mean for _ in range(2000)])
    starts = starts.reshape(2000, 4)
    expected = reference.joint_covariance(*reference.polynomials(process), process.sigma, 2)
    assert_allclose(starts.T @ starts / 2000, expected, rtol=0.1)


def test_simulated_futures_fill_the_limits():
    fit = bj.ARIMA((0, 1, 1), seasonal=(0, 1, 1, 12), transform="log").fit(AIRLINE[:40])
    paths, forecast = fit.simulate_ahead(14, 20_000, seed=0), fit.forecast(14)
    lower, upper = forecast.interval(0.8)
    for limit, share in ((lower, 0.1), (forecast.mean, 0.5), (upper, 0.9)):
        assert_allclose((paths < limit).mean(axis=0), share, atol=0.012)
    assert_allclose(paths.std(axis=0), forecast.stderr, rtol=0.03)


def test_extending_a_fit_keeps_its_parameters_and_moves_its_origin():
    fit = bj.ARIMA((1, 1, 1), seasonal=(0, 1, 1, 12), transform="log").fit(AIRLINE[:120])
    longer = fit.extend(AIRLINE[120:-1]).extend(AIRLINE[-1])
    same = bj.Process(
        phi=fit.phi, theta=fit.theta, seasonal_theta=fit.seasonal_theta, sigma=fit.sigma, period=12
    ).apply(bj.prepare(AIRLINE, transform="log", d=1, seasonal_d=1, period=12))
    assert_allclose(longer.forecast(6).mean, same.forecast(6).mean)
    assert_allclose(longer.forecast(6, origin=120).mean, fit.forecast(6).mean)
    assert longer.loglik == pytest.approx(same.loglik) and len(fit.data) == 120


def test_fitted_values_of_the_conditional_method_are_one_step_forecasts():
    fit = bj.ARIMA((1, 1, 1), transform=0.5, detrend=True).fit(AIRLINE, "conditional")
    forecasts = [fit.forecast(1, origin=origin).mean[0] for origin in range(140, 144)]
    assert_allclose(fit.fitted[-4:], forecasts)
