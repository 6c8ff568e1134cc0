"""A large autoregression's information is never written out, and its answers are the dense ones."""

import tracemalloc

import numpy as np
import pytest
from numpy.testing import assert_allclose

import pyboxjen as bj
from benchmarking.models_problems import random_factor
from pyboxjen.models._engine.forms import separable


def simulated(rows, k):
    phi = random_factor(np.random.default_rng(k), 1, k, 0.7)
    return bj.Process(phi=phi, sigma=0.7 * np.eye(k) + 0.3).simulate(rows, seed=1) + 5


DATA = simulated(300, 5)
WITH_GAPS = np.where(np.arange(DATA.size).reshape(DATA.shape) % 400 == 77, np.nan, DATA)
HELD = np.where(np.tri(5), np.nan, 0.0)[None]
CASES = {
    "plain": (bj.VARMA((1, 0, 0)), DATA, {}),
    "short": (bj.VARMA((2, 0, 0)), DATA[:40], {}),
    "near a unit root": (bj.VARMA((1, 0, 0)), (DATA - 5).cumsum(axis=0)[:100], {}),
    "no mean": (bj.VARMA((1, 1, 0)), DATA, {}),
    "seasonal": (bj.VARMA((1, 0, 0), seasonal=(1, 0, 0, 4)), DATA, {}),
    "held": (bj.VARMA((1, 0, 0), fixed={"phi": HELD}), DATA, {"method": "conditional"}),
    "gaps": (bj.VARMA((1, 0, 0)), WITH_GAPS, {}),
    "regressor": (bj.VARMA((1, 0, 0)), DATA, {"exog": np.sin(np.arange(300))}),
}


@pytest.mark.parametrize(("model", "data", "options"), CASES.values(), ids=CASES)
def test_the_maximum_and_the_errors_are_the_dense_ones(model, data, options, monkeypatch):
    monkeypatch.setattr("pyboxjen.models._engine.forms.vector._MOST_ELEMENTS", 0)
    found = []
    for fewest in (1, np.inf):
        monkeypatch.setattr(separable, "_FEWEST_COEFFICIENTS", fewest)
        fit = model.fit(data, **options)
        found.append((fit.loglik, fit.parameters, fit._uncertainty.covariance.diagonal() ** 0.5))
    (loglik, values, errors), dense = found
    assert loglik == pytest.approx(dense[0], rel=0, abs=1e-6)
    assert_allclose((values - dense[1]) / errors, 0, atol=1e-3)
    assert_allclose(errors, dense[2], rtol=2e-4)


def test_the_metric_whitens_the_information():
    curvature = bj.VARMA((2, 0, 0)).fit(DATA)._estimate.curvature
    objective, point = curvature.objective, curvature.best.point
    metric, identity = separable.Separable(objective, point), np.eye(len(point))
    factor = metric.steps(identity)
    assert_allclose(metric.slopes(identity), factor.T, atol=1e-12)
    # Only the first rows join the mean to the lags.
    assert_allclose(factor @ objective.information(point) @ factor.T, identity, atol=0.05)


def test_a_fit_of_forty_series_needs_no_matrix_of_its_parameters():
    data = simulated(400, 40)
    tracemalloc.start()
    try:
        assert bj.VARMA((2, 0, 0)).fit(data).converged
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    # One such matrix would take 132 MB.
    assert peak < 20e6
