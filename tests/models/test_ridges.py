"""Vector fits of real series whose searches meet a ridge, held to the dense joint normal law."""

import copy
import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose

import pyboxjen as bj
from pyboxjen.models._engine.forms import vector
from pyboxjen.models._engine.search import descent
from tests.models.reference import Dense

SALES = np.diff(bj.datasets.load("sales_lead").values, axis=0)
MODEL = bj.VARMA((2, 0, 1), constant=True)


def assert_dense_law(fit, data, leads=4):
    assert fit.loglik == pytest.approx(Dense(fit, len(data)).criteria(data)[0], abs=1e-3)
    mean, deviation = Dense(fit, len(data) + leads).moments(data)[:, -leads:]
    forecast = fit.forecast(leads)
    assert_allclose((forecast.mean - mean) / deviation, 0, atol=1e-3)
    assert_allclose(forecast.stderr, deviation, rtol=1e-3)


@pytest.fixture(scope="module")
def crossed():
    return MODEL.fit(SALES)


def test_crossing_reaches_the_maximum_of_a_plain_search_in_fewer_steps(crossed, monkeypatch):
    monkeypatch.setattr(vector, "has_state_space", lambda objective: False)
    plain = MODEL.fit(SALES)
    assert crossed.converged and crossed.loglik > plain.loglik - 1e-3
    assert crossed.iterations < plain.iterations
    assert_dense_law(crossed, SALES)


def test_a_model_with_no_mean_crosses_too():
    centred = SALES - SALES.mean(axis=0)
    fit = bj.VARMA((2, 0, 1), constant=False).fit(centred)
    assert fit.converged and not fit.mean.any()
    assert_dense_law(fit, centred)


def test_coefficients_in_the_hundreds_still_forecast_and_save(tmp_path):
    datasets = pytest.importorskip("statsmodels.datasets")
    rates = datasets.interest_inflation.load_pandas().data[["Dp", "R"]].to_numpy()
    fit = MODEL.fit(rates)
    assert fit.converged and np.abs(fit.theta).max() > 100
    assert_dense_law(fit, rates)
    fit.save(tmp_path / "rates.json")
    assert_allclose(bj.load_model(tmp_path / "rates.json").forecast(4).mean, fit.forecast(4).mean)


@pytest.mark.parametrize("rounding", [0.0, 1e-12])
def test_an_end_that_phi_and_theta_cannot_hold_is_searched_again(crossed, monkeypatch, rounding):
    monkeypatch.setattr(descent, "_ROUNDING", rounding)
    fit = MODEL.fit(SALES)
    assert fit.loglik == pytest.approx(crossed.loglik, abs=0.01)
    assert_dense_law(fit, SALES)


@pytest.mark.parametrize("allowed", [1, 5, 12, 20])
def test_the_legs_of_a_search_share_its_iterations(allowed):
    with pytest.warns(bj.ConvergenceWarning):
        fit = MODEL.fit(SALES, starts=1, max_iterations=allowed)
    assert (fit.iterations, fit.converged) == (allowed, False)
    assert_dense_law(fit, SALES)


@pytest.mark.parametrize("copied", [copy.deepcopy, lambda fit: pickle.loads(pickle.dumps(fit))])
def test_a_copy_made_before_the_standard_errors_has_the_same_ones(copied):
    fit = MODEL.fit(SALES, starts=1)
    assert_allclose(copied(fit).stderr.theta, fit.stderr.theta, rtol=1e-6, equal_nan=False)
