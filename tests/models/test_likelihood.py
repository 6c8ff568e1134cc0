"""The three likelihoods against dense calculations, and their gradients against differences."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import pyboxjen as bj
from benchmarking.models_problems import random_factor, random_process
from pyboxjen.models._basics import operators as _operators
from pyboxjen.models._basics.roots import excess
from pyboxjen.models._engine.forms.general import Objective
from pyboxjen.models._engine.parameters import Blocks
from tests.models import reference

METHODS = ["exact", "tiao-box", "conditional"]


def random_case(seed):
    random = np.random.default_rng(seed)
    k, (p, q) = 1 + seed % 3, random.integers(3, size=2)
    seasonal = (*random.integers(3, size=3) * [1, 0, 1], 2 + seed % 3) if seed % 2 else None
    process = random_process(random, k, (p, 0, q), seasonal)
    return process, process.simulate(int(random.integers(14, 40)), seed=random)


@pytest.mark.parametrize("seed", range(60))
def test_exact_likelihood_is_the_dense_normal_density(seed):
    process, data = random_case(seed)
    covariance = reference.joint_covariance(
        *reference.polynomials(process), process.sigma, len(data)
    )
    expected = reference.normal_loglik(data - process.mean, covariance)
    assert process.apply(data).loglik == pytest.approx(expected, rel=0, abs=1e-8)


@pytest.mark.parametrize("rows", [1, 5, 13, 60])
def test_exact_likelihood_of_a_monthly_model_on_samples_of_any_length(rows):
    process = bj.Process(phi=0.5, theta=-0.3, seasonal_phi=0.6, seasonal_theta=1.0, period=12)
    data = process.simulate(rows, seed=rows)
    covariance = reference.joint_covariance(*reference.polynomials(process), 1.0, rows)
    expected = reference.normal_loglik(data, covariance)
    assert process.apply(data).loglik == pytest.approx(expected, rel=0, abs=1e-8)


@pytest.mark.parametrize("seed", range(20))
def test_tiao_box_likelihood_is_the_density_of_the_filtered_series(seed):
    process, data = random_case(seed)
    ar, ma = reference.polynomials(process)
    moving = reference.filtered(ar, data - process.mean)
    covariance = reference.joint_covariance(ar[:1], ma, process.sigma, len(moving), terms=20)
    fit = process.apply(data, method="tiao-box")
    assert fit.loglik == pytest.approx(reference.normal_loglik(moving, covariance), rel=0, abs=1e-8)
    assert fit.nobs == len(moving)


@pytest.mark.parametrize("seed", range(20))
def test_conditional_likelihood_is_that_of_the_recursion(seed):
    process, data = random_case(seed)
    shocks = reference.conditional_shocks(*reference.polynomials(process), data - process.mean)
    fit = process.apply(data, method="conditional")
    assert_allclose(fit.residuals, shocks, atol=1e-10)
    expected = sum(reference.normal_loglik(row, process.sigma) for row in shocks)
    assert fit.loglik == pytest.approx(expected, rel=0, abs=1e-8)


@pytest.mark.parametrize("seed", range(8))
def test_exact_residuals_are_the_shocks_expectations(seed):
    process, data = random_case(seed)
    (ar, ma), (n, k) = reference.polynomials(process), data.shape
    psi, zero = reference.quotient(ar, ma, n), np.zeros((k, k))
    with_shocks = np.block(
        [[psi[t - u] @ process.sigma if t >= u else zero for u in range(n)] for t in range(n)]
    )
    covariance = reference.joint_covariance(ar, ma, process.sigma, n)
    expected = with_shocks.T @ np.linalg.solve(covariance, (data - process.mean).ravel())
    assert_allclose(process.apply(data).residuals.ravel(), expected, atol=1e-8)


@pytest.mark.parametrize("seed", range(12))
def test_a_moving_average_that_is_not_invertible_has_its_dense_likelihood(seed):
    random, k = np.random.default_rng(seed), 1 + seed % 3
    process = bj.Process(
        theta=random_factor(random, 1 + seed % 2, k, 1.6),
        seasonal_theta=random_factor(random, seed // 6, k, [0.5, 1.4][seed % 2]),
        period=4,
        sigma=np.eye(k) + 0.3,
    )
    data = process.simulate(40, seed=seed)
    covariance = reference.joint_covariance(*reference.polynomials(process), process.sigma, 40, 20)
    assert not process.is_invertible and process.invertible().is_invertible
    expected = reference.normal_loglik(data, covariance)
    assert process.apply(data).loglik == pytest.approx(expected, rel=0, abs=1e-8)


def assert_gradient_matches(function, point):
    steps = 1e-6 * np.eye(len(point))
    slopes = [(function(point + step)[0] - function(point - step)[0]) / 2e-6 for step in steps]
    assert_allclose(function(point)[1], slopes, rtol=1e-6, atol=1e-6)


def objective_at(process, data, method, level_is_mean, random):
    blocks = Blocks(
        process.phi, process.seasonal_phi, process.theta, process.seasonal_theta, process.mean
    )
    held = np.where(random.random(blocks.flat().size) < 0.8, np.nan, blocks.flat())
    period = process.seasonal[3] if process.seasonal else 1
    objective = Objective(data, blocks.like(held), period, method, level_is_mean=level_is_mean)
    return objective, objective.pack(blocks, process.sigma)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("seed", range(24))
def test_gradients_match_finite_differences(seed, method):
    process, data = random_case(seed)
    random = np.random.default_rng(seed)
    assert_gradient_matches(*objective_at(process, data, method, seed % 4 < 2, random))


def test_the_gradient_of_the_penalty_on_roots():
    def penalty(point):
        amount, gradient = excess(point.reshape(2, 2, 2), 1.0)
        return amount, gradient.ravel()

    point = random_factor(np.random.default_rng(0), 2, 2, 1.5).ravel()
    assert penalty(point)[0] > 0
    assert_gradient_matches(penalty, point)


@pytest.mark.parametrize("k", [1, 2])
@pytest.mark.parametrize("period", [3, 40])
def test_the_shortcuts_for_long_series_change_nothing(k, period, monkeypatch):
    """Solving in pieces and cutting off dead weights, against one solve of the whole."""
    random = np.random.default_rng(k)
    process = random_process(random, k, (1, 0, 2), (1, 0, 1, period))
    data = process.simulate(6000, seed=random)
    objective, point = objective_at(process, data, "exact", True, random)
    monkeypatch.setattr(_operators, "_BAND_ELEMENTS", 500)
    value, gradient = objective(point)
    monkeypatch.setattr(_operators, "_BAND_ELEMENTS", 10**9)
    monkeypatch.setattr(_operators, "_NARROW_BAND", 10**9)
    monkeypatch.setattr(
        _operators.Operator,
        "inverse_weights",
        lambda self, n, margin: self.solve(_operators.impulses(n, self.k)),
    )
    assert objective(point)[0] == pytest.approx(value, rel=0, abs=1e-8)
    assert_allclose(objective(point)[1], gradient, rtol=1e-8, atol=1e-8)
