"""The lean forms of the likelihood, for plain series, are held to the general one."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from benchmarking.models_problems import random_factor
from pyboxjen.models._basics.differences import Differences
from pyboxjen.models._engine.forms import scalar, vector
from pyboxjen.models._engine.forms.general import Objective
from pyboxjen.models._engine.likelihood.gaps import Gaps
from pyboxjen.models._engine.parameters import Blocks


def both_forms(seed, gaps=0):
    """A random model with some values held, as each objective, and a point of the scalar one."""
    random = np.random.default_rng(seed)
    orders = random.integers(0, [4, 3, 4, 3])
    orders[2] += not orders.any()
    period = int(random.choice([2, 3, 4, 12]))
    factors = [random_factor(random, lags, 1, random.uniform(0.3, 0.98)) for lags in orders]
    blocks = Blocks(*factors, random.normal(size=1))
    held = blocks.like(np.full(blocks.flat().size, np.nan))
    if seed % 3 == 0:
        held.level[:] = blocks.level
    if seed % 4 == 0 and orders[0] > 1:
        held.phi[0] = blocks.phi[0]
    rows = orders[0] + period * orders[1] + random.integers(2, 80)
    series, missing = random.normal(size=(rows + gaps, 1)), None
    if gaps:
        differences, cells = Differences(seed % 2, 0, period), np.zeros(series.shape, dtype=bool)
        cells[random.choice(len(cells), gaps, replace=False)] = True
        degrees = (operator.degree for operator in held.operators(period))
        series, missing = differences.of(series), Gaps(cells, differences, *degrees, 0)
    general = Objective(series, held, period, "exact", level_is_mean=True, gaps=missing)
    assert scalar.suits_scalar(general)
    lean = scalar.ScalarForm(general)
    return general, lean, lean.start(blocks)


@pytest.mark.parametrize("few_elements", [0, 10**6], ids=["many lags", "few lags"])
@pytest.mark.parametrize("seed", range(60))
@pytest.mark.parametrize("gaps", [0, 3])
def test_the_value_and_gradient_are_the_general_ones(seed, gaps, few_elements, monkeypatch):
    monkeypatch.setattr(scalar, "_FEW_ELEMENTS", few_elements)
    general, lean, point = both_forms(seed, gaps)
    value, gradient = lean(point)
    expected, slopes = general(general.pack(general.blocks(point), lean.sigma(point)))
    assert value == pytest.approx(expected, rel=0, abs=1e-7)
    # The last slope is that for σ, which is at its best value.
    assert_allclose(np.append(gradient, 0.0), slopes, rtol=1e-6, atol=1e-6)


@pytest.mark.parametrize("seed", range(20))
def test_the_information_is_the_general_one(seed):
    general, lean, point = both_forms(seed)
    blocks = general.blocks(point)
    variance = np.mean(general.conditional_shocks(blocks, general.series)[1] ** 2, keepdims=True)
    expected = general.information(general.pack(blocks, variance))[:-1, :-1]
    assert_allclose(lean.information(point), expected, rtol=1e-8, atol=1e-8)


@pytest.mark.parametrize("seed", range(40))
def test_the_vector_form_is_the_general_one(seed):
    random = np.random.default_rng(seed)
    k, p, q = random.integers([2, 0, 0], [5, 4, 3])
    phi, theta = (random_factor(random, lags, k, 0.9) for lags in (p, q or int(not p)))
    blocks = Blocks(phi, phi[:0], theta, phi[:0], random.normal(size=k))
    held = blocks.like(np.full(blocks.flat().size, np.nan))
    if seed % 2:
        held.level[0], held.phi[:, 0] = blocks.level[0], phi[:, 0]
    series = random.normal(size=(random.integers(5, 60), k))
    general = Objective(series, held, 1, "exact", level_is_mean=True)
    assert vector.suits_vector(general)
    point = general.pack(blocks, np.eye(k) + 0.5)
    (value, gradient), expected = vector.VectorForm(general)(point), general(point)
    assert value == pytest.approx(expected[0], rel=1e-10)
    assert_allclose(gradient, expected[1], rtol=1e-7, atol=1e-7)
    information = vector.VectorForm(general).information(point)
    assert_allclose(information, general.information(point), rtol=1e-8, atol=1e-8)


def test_a_double_root_near_the_unit_circle_keeps_its_digits():
    root, none = 1 - 1e-5, np.zeros((0, 1, 1))
    blocks = Blocks(np.reshape([2 * root, -(root**2)], (2, 1, 1)), none, none, none, np.zeros(1))
    series = np.random.default_rng(0).normal(size=(200, 1)).cumsum(axis=0).cumsum(axis=0)
    held = blocks._replace(phi=blocks.phi * np.nan)
    general = Objective(series / series.std(), held, 1, "exact", level_is_mean=True)
    lean, point = scalar.ScalarForm(general), blocks.phi.ravel()
    expected = general(general.pack(blocks, lean.sigma(point)))[0]
    assert lean(point)[0] == pytest.approx(expected, rel=0, abs=1e-7)
