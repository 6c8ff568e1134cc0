"""Agreement with the port of Chien's and Booker's programs, with which the models share no code."""

from functools import partial

import numpy as np
import pytest
from numpy.testing import assert_allclose

import pyboxjen as bj
from pyboxjen.legacy import forcst

assert_same = partial(assert_allclose, rtol=1e-8, atol=1e-9)
SURROGATE = bj.datasets.load("booker_surrogate")


def steps_of(deck, routine=None):
    results = bj.run_deck(deck, machine="ieee64").results
    return [step for step in results if routine in (None, step["routine"])]


def assert_statistics_agree(series, step):
    ours, lmax = bj.acf(series, step["kmax"]), step["lmax"]
    moments = [step[key] for key in ("fmean", "abdev", "var")]
    assert_same([ours.mean, ours.mean_deviation, ours.variance], moments)
    assert_same(ours.values[1:], step["c"])
    assert_same(ours.partial[1 : lmax + 1], step["pacf"][:lmax])
    assert_same(bj.yule_walker(series, lmax).phi.ravel(), step["phi"])


@pytest.mark.parametrize("name", ["gnp", "dow_jones", "sunspots"])
def test_chiens_identification(name):
    steps = steps_of(f"{name}_identify")
    models = [place for place, step in enumerate(steps) if step["routine"] == "BJDIFF"]
    assert len(models) >= 2
    for first in models:
        differences, statistics, errors, their_statistics = steps[first : first + 4]
        lags = [lag for lag in (differences["ndiff1"], differences["ndiff2"]) if lag]
        series = bj.prepare(bj.datasets.load(name), difference_lags=lags).values
        assert_same(series.mean(), differences["avg"])
        series = series - series.mean() * differences["iavg"]
        assert_statistics_agree(series, statistics)
        # BJRES has no constant term.
        process = bj.Process(phi=bj.yule_walker(series, statistics["lmax"]).phi)
        residuals = process.apply(series, method="conditional").residuals
        assert_same(residuals, errors["res"])
        assert_statistics_agree(residuals, their_statistics)


def test_chiens_search():
    [search] = steps_of("dow_jones_search", "BJMASR")
    data, deviations = bj.datasets.load("dow_jones"), []
    for theta in search["st1"]:
        filtered = bj.Process(theta=theta, d=1).apply(data, method="conditional").residuals
        process = bj.Process(phi=bj.yule_walker(filtered, 1).phi)
        deviations.append(process.apply(filtered, method="conditional").residuals.std())
    assert_same(deviations, np.ravel(search["sig"]))


def test_bookers_correlations():
    ours = bj.cross_correlations(SURROGATE, 5)
    steps = steps_of("booker_macorr", "MACORR")
    assert_same(ours.mean, steps[0]["zbar"])
    assert_same(ours.covariances, [step["c"] for step in steps])
    assert_same(ours.values, [step["ac"] for step in steps])
    assert_allclose(ours.determinants, [step["determinant"] for step in steps], rtol=1e-8)


def test_bookers_recursion():
    ours, steps = bj.whittle(SURROGATE, 5), steps_of("booker_macorr", "MPARTL")
    for phi, step in zip(ours.forward, steps[1:], strict=True):
        assert_same(phi, step["phi"])
    assert_same(ours.sigma[:5], [step["sigma"] for step in steps[:5]])
    assert_same(ours.log_determinants[:5], np.log([step["determinant"] for step in steps[:5]]))
    assert_same(ours.aic[:4], [step["aic"] for step in steps[1:5]])
    spectra = (
        bj.cross_correlations(SURROGATE).eigenvalues,
        1 / bj.yule_walker(SURROGATE, 1).roots.phi,
    )
    for values, step in zip(spectra, steps, strict=False):
        theirs = np.array(step["eigenvalues"]) @ [1, 1j]
        assert_same(np.sort_complex(values.round(10)), np.sort_complex(theirs.round(10)))


def test_bookers_canonical_analysis():
    ours = bj.yule_walker(SURROGATE, 1).canonical()
    [step] = steps_of("booker_macorr", "CANANAL")
    signs = np.sign((ours.matrix * step["m"]).sum(axis=1))[:, None]
    assert_same(ours.eigenvalues, step["eigen"])
    assert_same(ours.predictable_covariance, step["czhat"])
    assert_same(signs * ours.matrix, step["m"])
    assert_same(signs * ours.phi * signs.T, step["phi_star"])
    assert_same(ours.contributions, step["contributions"])
    assert_same(ours.test.statistic[:5], step["chi"])
    # CANANAL leaves the mean in z*.
    assert_same(ours.components * signs.T, step["zstar"] - np.mean(step["zstar"], axis=0))


@pytest.mark.parametrize(("order", "origin"), [(1, 79), (3, 60)])
def test_bookers_forecasts(order, origin):
    fit = bj.yule_walker(SURROGATE, order)
    # FORCST has no constant term, and takes the lag as PHI's last subscript.
    centred, phi = SURROGATE.values - fit.mean, np.moveaxis(fit.phi, 0, -1)
    [step] = forcst(order, origin, 6, 11, 79, centred, None, phi, fit.sigma, None).results
    ours = fit.forecast(6, origin=origin)
    assert_same(ours.mean - fit.mean, step["zhat"])
    assert_same(ours.covariance, step["covariance"])
    assert_same(fit.psi_weights(5), step["psi"])
