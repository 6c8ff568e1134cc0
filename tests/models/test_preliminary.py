"""The transfer function that `prewhiten` suggests."""

import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.signal import lfilter

import pyboxjen as bj
from tests.nag.reference import Filter, stable
from tests.support import shared_file

TABLE = bj.datasets.load("sales_lead")
SALES, LEAD = TABLE["sales"], TABLE["lead"]


def orders(first):
    return first and (first.delay, first.numerator, first.denominator)


def simulated(effect, seed, gaps=0.0):
    random = np.random.default_rng(seed)
    x, noise = (lfilter([1], [1, -phi], random.normal(size=250)) for phi in (0.6, 0.5))
    return np.where(random.random(250) < gaps, np.nan, effect(x) + noise), x


@pytest.mark.parametrize("seed", range(12))
def test_exact_weights_give_back_the_coefficients(seed):
    random = np.random.default_rng(seed)
    effect = Filter(seed % 5, random.normal(size=1 + seed % 4), stable(random, seed % 3))
    first = bj.PreliminaryTransfer.from_weights(effect(np.eye(12)[0]), *effect.orders)
    assert_allclose([*first.omega, *first.delta], [*effect.omega, *effect.delta])
    assert orders(first) == orders(first.input) == effect.orders and first.is_stable


def test_series_m_gets_box_and_jenkinss_orders_and_a_model_that_forecasts():
    found = bj.prewhiten(SALES, LEAD, bj.ARIMA((0, 1, 1)))
    first, v = found.suggestion, found.impulse_weights
    assert orders(first) == (3, 0, 1)
    assert_allclose([*first.omega, *first.delta], [v[3], v[4] / v[3]])
    assert "Try Input(delay=3, numerator=0, denominator=1)" in repr(found)
    fit = pickle.loads(pickle.dumps(found)).suggested_model.fit(SALES, LEAD)
    assert fit.check().input_tests["lead"].p_value > 0.05 and len(fit.forecast(8).mean) == 8


@pytest.mark.parametrize("model", [None, bj.ARIMA((3, 0, 0))])
def test_the_gas_furnace_gets_a_delay_of_3_and_two_lags_of_the_input(model):
    table = bj.read_table(shared_file("outside/gas_furnace.csv"))
    first = bj.prewhiten(table["co2"], table["gas_rate"], model).suggestion
    # Box and Jenkins's fitted model, within the errors of the weights.
    assert orders(first) == (3, 2, 1)
    assert_allclose([*first.omega, *first.delta], [-0.53, 0.37, 0.51, 0.57], atol=0.1)


@pytest.mark.parametrize("gaps", [0, 0.15])
@pytest.mark.parametrize(
    "effect",
    [
        Filter(0, np.array([1.0]), []),
        Filter(2, np.array([2, -1.5]), []),
        Filter(1, np.array([-2.0]), [-0.6]),
        Filter(1, np.array([1.5, -2]), [0.6]),
        Filter(2, np.array([2.0]), [1.2, -0.6]),
    ],
)
def test_the_true_orders_are_usually_found(effect, gaps):
    found = [orders(bj.prewhiten(*simulated(effect, seed, gaps)).suggestion) for seed in range(10)]
    assert found.count(effect.orders) >= 8


def test_unrelated_series_get_no_suggestion_and_gaps_widen_the_errors():
    samples = [bj.prewhiten(*simulated(np.zeros_like, seed, 0.5)) for seed in range(40)]
    assert sum(found.suggestion is not None for found in samples) <= 2
    assert np.std([found.values / found.stderr for found in samples]) == pytest.approx(1, abs=0.1)
    assert samples[0].suggested_model is None and "No transfer function" in samples[0].summary()
    assert 100 < samples[0].nobs < 150


def test_the_model_keeps_the_transforms_and_the_differences():
    y, x = simulated(Filter(1, np.array([2.0]), [0.5]), 0)
    y, x = (lfilter([1], [1, 0, 0, 0, -1], z) / 100 for z in (y, x))
    y, x = np.exp(y), (x + 10) ** 2
    own = bj.ARIMA((1, 0, 0), seasonal=(0, 1, 0, 4), transform=0.5)
    model = bj.prewhiten(bj.prepare(y, transform="log"), x, own).suggested_model
    assert (model.order, model.seasonal, model.transform) == ((1, 0, 1), (0, 1, 1, 4), "log")
    # The Box-Cox transform of x is twice the simulated input.
    assert model.fit(y, x).gain["x1"] == pytest.approx(2, rel=0.1)
    twice = (bj.prepare(z, difference_lags=[2, 4]) for z in (y, x))
    assert bj.prewhiten(*twice).suggested_model is None


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([1, 2, 3], 1, 1, 1), "every lag from 1 to 3"),
        (([1, np.nan, 3], 0, 0, 1), "every lag from 0 to 1"),
        (([0, 0, 3], 0, 0, 1), "do not determine"),
        (([[1, 2]],), "one for each lag"),
        (([1, 2], -1), "delay is -1"),
    ],
)
def test_refusals(arguments, message):
    with pytest.raises(bj.InputError, match=message):
        bj.PreliminaryTransfer.from_weights(*arguments)
