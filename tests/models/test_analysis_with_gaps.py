"""The identifying functions and the checks on series with gaps, against plain calculations."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.linalg import toeplitz
from scipy.signal import lfilter

import pyboxjen as bj


def with_gaps(values, share, seed=1):
    return np.where(np.random.default_rng(seed).random(values.shape) < share, np.nan, values)


def autoregression(shape, phi=0.7, seed=0):
    return lfilter([1], [1, -phi], np.random.default_rng(seed).normal(size=shape), axis=0)


ONE = with_gaps(autoregression(300) + 50, 0.15)
THREE = with_gaps(autoregression((300, 3)) @ [[1, 0.5, 0], [0, 1, 0.5], [0, 0, 1]] + 50, 0.05)


def test_the_acf_is_statsmodels_but_for_its_divisor():
    acovf = pytest.importorskip("statsmodels.tsa.stattools").acovf
    sample, observed = bj.acf(ONE, 6), ~np.isnan(ONE)
    pairs = np.array([(observed[lag:] & observed[: 300 - lag]).sum() for lag in range(7)])
    # statsmodels divides by the pairs, and we by the pairs and the lag, which is n with no gaps.
    theirs = acovf(ONE, adjusted=True, fft=False, missing="conservative")[:7]
    assert_allclose(sample.covariances, theirs * pairs / (pairs + np.arange(7)))
    assert sample.nobs == observed.sum()
    assert sample.mean_deviation == pytest.approx(np.nanmean(abs(ONE - np.nanmean(ONE))))
    assert_allclose(sample.partial_stderr[1:], (pairs + np.arange(7))[1:] ** -0.5)
    assert sample.stderr[2] ** 2 == pytest.approx((1 + 2 * sample.values[1] ** 2) / (pairs[2] + 2))
    phi = np.linalg.solve(toeplitz(sample.values[:4]), sample.values[1:5])
    assert sample.partial[4] == pytest.approx(phi[-1])
    assert_allclose(bj.whittle(ONE, 4).forward[3].ravel(), phi)


def test_gaps_do_not_shrink_the_correlations():
    series = with_gaps(autoregression(20_000), 0.3)
    assert bj.acf(series).values[1] == pytest.approx(0.7, abs=0.02)
    assert bj.whittle(series, 1).nobs == np.isfinite(series).sum()


def test_cross_correlations_count_each_elements_pairs():
    sample, centred = bj.cross_correlations(THREE, 3), THREE - np.nanmean(THREE, axis=0)
    for lag, i, j in np.ndindex(4, 3, 3):
        products = centred[: 300 - lag, i] * centred[lag:, j]
        pairs = np.isfinite(products).sum()
        assert sample.pairs[lag, i, j] == pairs
        assert sample.covariances[lag, i, j] == pytest.approx(np.nansum(products) / (pairs + lag))
        assert sample.stderrs[lag, i, j] == pytest.approx((pairs + lag) ** -0.5)
    assert f"{sample.pairs.min()} to {sample.pairs.max()} observed pairs" in sample.summary()


def test_a_lag_with_no_pair_has_no_correlation_and_no_degree_of_freedom():
    series = autoregression(200)
    series[1::2] = np.nan
    sample = bj.acf(series, 6)
    assert np.isnan(sample.values[1::2]).all() and np.isfinite(sample.values[::2]).all()
    assert np.isnan(sample.partial[1:]).all() and "100 rows" in sample.summary()
    checks = bj.check_residuals(series, 6)
    assert (checks.ljung_box.df, checks.portmanteau.df) == (3, 3)
    assert bj.whittle(series, 2).order == 0


def test_series_that_never_overlap():
    data = autoregression((100, 2))
    data[:50, 0] = data[50:, 1] = np.nan
    sample = bj.cross_correlations(data, 2)
    assert np.isnan(sample.values[0, 0, 1]) and np.isnan(sample.eigenvalues).all()
    checks = bj.check_residuals(data, 4)
    assert np.isfinite(checks.ljung_box.p_value).all() and np.isnan(checks.portmanteau.p_value)
    for function in (bj.exact_relations, bj.stepwise_ar, lambda data: bj.whittle(data, 1)):
        with pytest.raises(bj.InputError, match="gaps"):
            function(data)


def test_missing_ends_change_nothing():
    data = autoregression((80, 2))
    padded = np.pad(data, ((3, 5), (0, 0)), constant_values=np.nan)
    for figures in (
        lambda z: bj.cross_correlations(z, 5).values,
        lambda z: bj.cross_correlations(z, 5).stderr,
        lambda z: bj.whittle(z, 3).aic,
        lambda z: bj.stepwise_ar(z).m_statistic,
        lambda z: bj.exact_relations(z, 1).eigenvalues,
        lambda z: bj.check_residuals(z, 5).box_pierce.statistic,
        lambda z: bj.check_residuals(z, 5).ljung_box.statistic,
        lambda z: bj.check_residuals(z, 5).portmanteau.statistic,
    ):
        assert_allclose(figures(padded), figures(data))


def test_the_checks_of_white_noise_with_gaps_have_the_mean_of_chi_square():
    ratios = []
    for seed in range(200):
        noise = autoregression((300, 2), 0, seed) @ [[1, 0.95], [0, 0.3]]
        checks = bj.check_residuals(with_gaps(noise, 0.25, 1000 + seed), 8)
        tests = checks.ljung_box, checks.portmanteau
        ratios.append([np.mean(test.statistic / test.df) for test in tests])
    # The means' standard errors are at most √(2/8/200) = 0.035.
    assert_allclose(np.mean(ratios, axis=0), 1, atol=0.08)


def test_stepwise_ar_is_least_squares_on_the_complete_rows():
    table = bj.stepwise_ar(THREE, 3)
    columns = np.hstack([THREE[3 - lag : 300 - lag] for lag in range(4)])
    used = np.isfinite(columns).all(axis=1)
    design = np.c_[np.ones(used.sum()), columns[used, 3:9]]
    solution = np.linalg.lstsq(design, columns[used, :3], rcond=None)[0]
    residuals = columns[used, :3] - design @ solution
    assert table.nobs == used.sum()
    assert_allclose(np.hstack(list(table.phi[1])), solution[1:].T)
    assert_allclose(table.constant[1], solution[0])
    assert_allclose(table.sigma[1], residuals.T @ residuals / used.sum())
    assert_allclose(table.residuals(2)[used], residuals, atol=1e-9)
    assert np.isnan(table.residuals(2)[~used]).all()
    assert table.residual_correlations(2).nobs == used.sum()


def test_stepwise_ar_keeps_to_the_orders_that_the_gaps_allow():
    series = autoregression(200)
    series[::4] = np.nan
    assert bj.stepwise_ar(series).orders.tolist() == [1, 2]
    with pytest.raises(bj.InputError, match="with their gaps, allow an order of at most 2, not 3"):
        bj.stepwise_ar(series, 3)


@pytest.mark.parametrize("sales", [[12, 30, 41, 38, 52, 47], [12, 30, 41], [12, 30]])
def test_a_late_start_is_not_called_an_exact_relation(sales):
    series = [0] * 30 + sales
    assert np.isfinite(bj.stepwise_ar(series).m_statistic).all()
    with pytest.raises(bj.InputError, match="varies only in its first or last rows"):
        bj.stepwise_ar(series, 8)


def test_exact_relations_are_found_through_gaps():
    data = autoregression((200, 3))
    data[1:, 2] = 2 * data[1:, 0] - data[:-1, 1] + 5
    found = bj.exact_relations(with_gaps(data, 0.1), lags=1)
    assert_allclose(found.coefficients, [[[-2, 0, 1], [0, 1, 0]]], atol=1e-9)
    assert_allclose(found.constants, [5])
    with pytest.raises(bj.InputError, match="'z3' is constant or follows exactly"):
        bj.stepwise_ar(with_gaps(data, 0.1), 1)
    with pytest.raises(bj.InputError, match="collinear"):
        bj.whittle(with_gaps(np.c_[data, data[:, 0] + data[:, 1]], 0.1), 1)


@pytest.mark.parametrize("rate", [0.05, 0.25, 0.5, 1.0])
def test_small_counts_are_not_outliers_and_a_spike_among_them_is(rate):
    counts = np.random.default_rng(0).poisson(rate, 200)
    assert len(bj.find_outliers(counts).get("z1", [])) <= 2
    counts[77] = 30
    assert bj.find_outliers(counts) == {"z1": [77]}


def test_spikes_in_series_with_no_other_variation():
    for series in (np.zeros(20), 0.1 * np.arange(20)):
        assert bj.find_outliers(series) == {}
        series[7] += 3
        assert bj.find_outliers(series) == {"z1": [7]}


def test_a_spike_is_found_beside_a_gap_and_a_gap_is_not_one():
    series = 5 * np.arange(100) + np.random.default_rng(0).normal(size=100)
    series[[0, 29, *range(50, 70)]] = np.nan
    assert bj.find_outliers(series) == {}
    series[30] += 20
    assert bj.find_outliers(series) == {"z1": [30]}
