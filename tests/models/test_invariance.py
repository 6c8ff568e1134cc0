"""Units, origins and the order of the columns change nothing else."""

import numpy as np
import pytest
from numpy import nan
from numpy.testing import assert_allclose

import pyboxjen as bj

SCC = bj.datasets.load("scc").values
# Each is (units, shift, order).
CHANGES = {
    "small": (np.full(3, 1e-6), 0.0, [0, 1, 2]),
    "mixed units": (np.array([1e6, 1.0, 1e-6]), 0.0, [0, 1, 2]),
    "shifted": (np.ones(3), 1e9, [0, 1, 2]),
    "reordered": (np.ones(3), 0.0, [2, 0, 1]),
}
change = pytest.mark.parametrize(("units", "shift", "order"), CHANGES.values(), ids=CHANGES)


def assert_same(changed, original, shift):
    # Adding 1e9 rounds the data themselves at 1e-7.
    assert_allclose(changed, original, rtol=2e-5, atol=2e-5 if shift else 1e-6)


@change
@pytest.mark.parametrize(
    ("method", "orders"),
    [
        ("exact", (1, 0, 1)),
        ("tiao-box", (1, 0, 1)),
        ("conditional", (1, 0, 1)),
        ("conditional", (2, 0, 0)),
        ("exact", (0, 1, 1)),
    ],
)
def test_fits(units, shift, order, method, orders):
    fit = bj.VARMA(orders).fit(SCC, method, starts=1)
    other = bj.VARMA(orders).fit((SCC * units + shift)[:, order], method, starts=1)
    back, ratios = np.argsort(order), units[:, None] / units

    def matrices(values):
        return values[..., back, :][..., back]

    assert other.converged
    assert_same(other.loglik + fit.nobs * np.log(units).sum(), fit.loglik, shift)
    for name in ("phi", "theta"):
        assert_same(matrices(getattr(other, name)) / ratios, getattr(fit, name), shift)
        errors = matrices(getattr(other.stderr, name)) / ratios
        assert_allclose(errors, getattr(fit.stderr, name), rtol=1e-4)
    assert_same(matrices(other.sigma) / np.outer(units, units), fit.sigma, shift)
    assert_same((other.mean[back] - shift * (not orders[1])) / units, fit.mean, shift)
    assert_allclose(other.stderr.mean[back] / units, fit.stderr.mean, rtol=1e-3)
    assert_same((other.forecast(8).mean[:, back] - shift) / units, fit.forecast(8).mean, shift)
    assert_same(other.forecast(8).stderr[:, back] / units, fit.forecast(8).stderr, shift)
    assert_same(other.check().portmanteau.statistic, fit.check().portmanteau.statistic, shift)
    assert_same(other.canonical().eigenvalues, fit.canonical().eigenvalues, shift)
    assert_same(other.canonical().components, fit.canonical().components, shift)


@change
def test_a_search_from_several_starts_with_held_values(units, shift, order):
    phi = np.array([[nan, 0.1, 0], [0, nan, 0], [0, 0, nan]])
    fit = bj.VARMA((1, 0, 1), fixed={"phi": phi}).fit(SCC, starts=3)
    held = (phi * units[:, None] / units)[order][:, order]
    other = bj.VARMA((1, 0, 1), fixed={"phi": held}).fit((SCC * units + shift)[:, order], starts=3)
    assert_same(other.loglik + fit.nobs * np.log(units).sum(), fit.loglik, shift)
    assert_same((other.forecast(3).mean - shift) / units[order], fit.forecast(3).mean[:, order], 1)


@change
def test_identification(units, shift, order):
    data = (SCC * units + shift)[:, order]
    correlations = bj.cross_correlations(SCC).values[:, order][:, :, order]
    assert_same(bj.cross_correlations(data).values, correlations, shift)
    table, other = bj.stepwise_ar(SCC, 5), bj.stepwise_ar(data, 5)
    assert_same(other.m_statistic, table.m_statistic, shift)
    assert_same(other.standardised, table.standardised[:, order][:, :, order], shift)
    assert_same(np.diff(bj.whittle(data, 3).aic), np.diff(bj.whittle(SCC, 3).aic), shift)
    for analyse in (bj.exact_relations, lambda z: bj.yule_walker(z, 2).canonical()):
        assert_same(analyse(data).eigenvalues, analyse(SCC).eigenvalues, shift)


@pytest.mark.parametrize(("units", "shift"), [(1e-6, 0), (1e6, 0), (1, 1e9)])
def test_one_seasonal_series(units, shift):
    data, model = bj.datasets.load("airline").values, bj.ARIMA((1, 1, 1), seasonal=(0, 1, 1, 12))
    fit, other = model.fit(data), model.fit(data * units + shift)
    assert_same(other.parameters, fit.parameters, shift)
    assert_same((other.forecast(24).mean - shift) / units, fit.forecast(24).mean, shift)
