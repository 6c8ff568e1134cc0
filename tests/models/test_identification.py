"""Correlations, Whittle's recursion and stepwise autoregression, against their definitions."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.stats import chi2

import pyboxjen as bj

SCC = bj.datasets.load("scc")


def test_cross_correlations_pair_the_rows_past_with_the_columns_present():
    noise = np.random.default_rng(0).normal(size=403)
    sample = bj.cross_correlations({"early": noise[3:], "late": -noise[:-3]}, 4)
    early, late = noise[3:] - noise[3:].mean(), noise[:-3].mean() - noise[:-3]
    assert sample.covariances[3, 0, 1] == pytest.approx(early[:-3] @ late[3:] / 400)
    assert sample.values[3, 0, 1] < -0.98 and sample.stderr == 0.05
    assert sample.symbols[3].tolist() == [[".", "-"], [".", "."]]
    assert sample.by_element().splitlines()[1].split() == ["early", "....", "..-."]
    assert sample.by_lag().splitlines()[1].split() == ["early", *".....-.."]


def test_what_chiens_and_bookers_programs_print_of_a_sample():
    data = bj.datasets.load("sunspots").values[:, 0]
    one = bj.acf(data)
    assert_allclose([one.mean, one.variance], [data.mean(), data.var()])
    assert one.mean_deviation == pytest.approx(np.abs(data - data.mean()).mean())
    assert "PACF" in one.summary() and len(one.values) == 25
    several = bj.cross_correlations(SCC)
    assert_allclose(several.eigenvalues, np.linalg.eigvalsh(np.cov(SCC.values.T, bias=True)))
    assert several.determinants[0] == pytest.approx(np.linalg.det(np.corrcoef(SCC.values.T)))


@pytest.mark.parametrize("order", [1, 2, 5])
def test_whittles_recursion_solves_the_yule_walker_equations_both_ways(order):
    recursion, gamma = bj.whittle(SCC, 5), bj.cross_correlations(SCC, 5).covariances
    for coefficients, sigma, covariances in (
        (recursion.forward, recursion.sigma, gamma),
        (recursion.backward, recursion.backward_sigma, gamma.swapaxes(1, 2)),
    ):
        system = np.block(
            [
                [covariances[i - j] if i >= j else covariances[j - i].T for j in range(order)]
                for i in range(order)
            ]
        )
        right = np.vstack(list(covariances[1 : order + 1]))
        solution = np.linalg.solve(system, right).T
        assert_allclose(np.hstack(list(coefficients[order - 1])), solution, atol=1e-10)
        assert_allclose(sigma[order], gamma[0] - solution @ right, atol=1e-10)
    assert_allclose(recursion.partial[order - 1], recursion.forward[order - 1][-1])
    aic = 62 * np.linalg.slogdet(recursion.sigma[order])[1] + 18 * order
    assert recursion.aic[order - 1] == pytest.approx(aic)
    assert_allclose(bj.yule_walker(SCC, order).autocovariances(order), gamma[: order + 1])


def test_the_recursion_keeps_what_it_had_when_a_covariance_fails():
    recursion = bj.whittle_recursion([1.0, 0.9, -0.9, 0.0])
    assert (recursion.order, recursion.complete) == (1, False)
    assert recursion.partial.item() == 0.9 and "Order 2" in recursion.summary()


def test_yule_walker_standard_errors_are_the_large_sample_ones():
    fit = bj.yule_walker(bj.datasets.load("sunspots"), 2)
    assert_allclose(fit.stderr.phi.ravel(), np.sqrt((1 - fit.phi[1].item() ** 2) / 100))


def test_stepwise_tests_and_residual_correlations():
    table = bj.stepwise_ar(SCC, 3)
    assert_allclose(table.p_value, chi2.sf(table.m_statistic, 9))
    residuals = bj.VARMA((2, 0, 0)).fit(SCC[1:], "conditional").residuals
    expected = bj.cross_correlations(residuals, 6).values
    assert_allclose(table.residual_correlations(2, 6).values, expected, atol=1e-9)
    assert (table.coefficient_symbols(3)[-1] == table.symbols[2]).all()
    assert "commodity" in table.summary()


def test_stepwise_ar_stays_accurate_on_nearly_dependent_lags():
    data = np.random.default_rng(0).normal(size=(400, 2)).cumsum(axis=0).cumsum(axis=0).cumsum(0)
    design = np.hstack([np.ones((396, 1)), *(data[4 - lag : -lag] for lag in range(1, 5))])
    basis = np.linalg.qr(design)[0]
    residuals = data[4:] - basis @ (basis.T @ data[4:])
    assert_allclose(bj.stepwise_ar(data, 4).sigma[-1], residuals.T @ residuals / 396, atol=1e-7)
