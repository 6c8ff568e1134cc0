"""The eigen-analyses of Tiao and Box's section 6, and implied transfer functions."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.linalg import eigh
from scipy.signal import lfilter

import pyboxjen as bj
from benchmarking.models_problems import random_process

SCC = bj.datasets.load("scc")
NOISE = np.random.default_rng(0).normal(size=(120, 3))


def test_an_exact_contemporaneous_relation():
    a, b, other = (NOISE * [1, 1000, 1]).T
    found = bj.exact_relations({"a": a, "b": b, "total": 2 * a + b + 7, "other": other})
    [relation], [constant] = found.coefficients, found.constants
    assert_allclose(np.append(relation, constant) / relation[0, 1], [2, 1, -1, 0, -7], atol=1e-8)
    assert "total(t)" in found.equations()[0] and "other" not in found.equations()[0]
    assert "no exact relation" in bj.exact_relations(NOISE, 2).summary()


def test_the_lagged_relation_of_equation_6_4():
    shipments, inventory, unfilled = NOISE.cumsum(axis=0).T
    orders = shipments[1:] + np.diff(unfilled)
    data = np.column_stack([orders, shipments[1:], inventory[1:], unfilled[1:]])
    assert not len(bj.exact_relations(data).coefficients)
    for lags in (1, 3):
        [relation] = bj.exact_relations(data, lags).coefficients
        present = relation[0] / relation[0, 0]
        assert_allclose(present, [1, -1, 0, -1], atol=1e-7)
        assert_allclose(relation[1:] / relation[0, 0], np.eye(lags, 4, 3), atol=1e-7)


@pytest.mark.parametrize("order", [(1, 0, 0), (2, 0, 1), (0, 0, 1)])
def test_the_canonical_analysis_of_any_model(order):
    process = random_process(np.random.default_rng(1), 3, order)
    analysis, gamma = process.canonical(), process.autocovariances(0)[0]
    matrix = analysis.matrix
    assert_allclose(analysis.eigenvalues, eigh(gamma - process.sigma, gamma)[0], atol=1e-12)
    assert_allclose(analysis.covariance, gamma)
    assert_allclose(matrix @ gamma @ matrix.T, np.eye(3), atol=1e-12)
    predictable = matrix @ analysis.predictable_covariance @ matrix.T
    assert_allclose(predictable, np.diag(analysis.eigenvalues), atol=1e-12)
    assert_allclose(analysis.phi @ matrix, matrix @ process.phi, atol=1e-12)
    assert_allclose(analysis.theta @ matrix, matrix @ process.theta, atol=1e-12)
    assert (analysis.contributions is None) == (order != (1, 0, 0))


def test_components_and_contributions_of_a_yule_walker_fit():
    analysis = bj.yule_walker(SCC, 1).canonical()
    assert_allclose(analysis.components.mean(axis=0), 0, atol=1e-12)
    assert_allclose(np.cov(analysis.components.T, bias=True), np.eye(3), atol=1e-12)
    assert_allclose(analysis.contributions.sum(axis=1), 1)
    assert "commodity" in analysis.summary()


@pytest.mark.parametrize("order", [1, 2])
def test_bartletts_test_has_its_nominal_size(order):
    process = bj.Process(phi=np.diag([0.8, 0.6, 0.0]), sigma=np.eye(3))
    tests = [
        bj.yule_walker(process.simulate(300, seed=seed), order).canonical().test
        for seed in range(300)
    ]
    assert tests[0].df.tolist() == [i * (i + 3 * (order - 1)) for i in (1, 2, 3)]
    assert np.mean([test.p_value[0] < 0.2 for test in tests]) == pytest.approx(0.2, abs=0.06)


def test_a_fit_that_is_not_stationary_is_analysed_from_its_predictions():
    data = NOISE[:, :2] + np.outer(1.05 ** np.arange(120), [1, 1])
    fit = bj.VARMA((1, 0, 0)).fit(data, "conditional")
    total = np.cov(data[1:].T, bias=True)
    assert not fit.is_stationary
    assert_allclose(fit.canonical().eigenvalues, eigh(total - fit.sigma, total)[0], atol=1e-10)


def test_forecasts_from_the_most_predictable_components():
    data = bj.datasets.load("booker_surrogate")
    fit = bj.yule_walker(data, 1)
    analysis = fit.canonical()
    kept, expected = analysis.components[-1, 4:], []
    for _ in range(4):
        kept = analysis.phi[0, 4:, 4:] @ kept
        expected.append(fit.mean + np.linalg.solve(analysis.matrix, np.append(np.zeros(4), kept)))
    part, whole = analysis.forecast(4, components=7), fit.forecast(4)
    assert_allclose(part.mean, expected, atol=1e-10)
    assert_allclose(part.stderr**2, whole.stderr**2 + (part.mean - whole.mean) ** 2)


def test_forecasts_from_all_the_components_or_none():
    fit = bj.VARMA((1, 0, 1), transform="log").fit(SCC, starts=1)
    assert_allclose(fit.canonical().forecast(3, components=3).mean, fit.forecast(3).mean)
    assert_allclose(fit.canonical().forecast(3, components=0).mean, [np.exp(fit.mean)] * 3)


@pytest.mark.parametrize("name", ["phi", "theta"])
def test_decoupling_gives_real_blocks(name):
    blocks = np.array([[0.9, 0, 0], [0, 0.5, 0.4], [0, -0.4, 0.5]])
    mixing = NOISE[:3] * [[1], [100], [0.01]]
    matrix = mixing @ blocks @ np.linalg.inv(mixing)
    found = bj.Process(**{name: matrix}, sigma=mixing @ mixing.T).decouple()
    assert found.sizes == (1, 2)
    assert_allclose(found.eigenvalues, [0.9, 0.5 + 0.4j, 0.5 - 0.4j])
    assert_allclose(found.matrix @ matrix @ np.linalg.inv(found.matrix), found.blocks, atol=1e-9)
    assert_allclose(found.sigma, found.matrix @ mixing @ mixing.T @ found.matrix.T, atol=1e-9)


def test_decoupling_a_higher_order_acts_on_the_stacked_lags():
    found = bj.Process(phi=[1.3, -0.4]).decouple()
    assert_allclose(found.matrix @ [[1.3, -0.4], [1, 0]], np.diag([0.8, 0.5]) @ found.matrix)


def test_the_transfer_function_of_equation_3_16a():
    process = bj.Process(theta=[[0.5, 0], [0.3, -0.2]], sigma=[[4, 1], [1, 1]])
    beta = 1 / 4
    expected = lfilter([beta, -(beta * -0.2 + 0.3)], [1, -0.5], np.eye(1, 9)[0])
    assert_allclose(process.impulse_response(8).ravel(), expected)


def test_the_transfer_function_from_inputs_that_feed_each_other():
    phi = np.array([[0.5, 2.0, -1.0], [0, 0.3, 0.2], [0, -0.4, 0.6]])
    process = bj.Process(phi=phi, sigma=np.diag([1, 4, 9]), names=["y", "u", "v"])
    weights = process.impulse_response(4, inputs=["v", "u"])
    assert_allclose(weights[:, 0], np.outer([0, 1, 0.5, 0.25, 0.125], [-1, 2]), atol=1e-12)
