"""The coordinates that carry a vector search across a ridge are held to the general likelihood."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from benchmarking.models_problems import random_factor
from pyboxjen.models._engine.forms.general import Objective
from pyboxjen.models._engine.forms.vector import VectorForm
from pyboxjen.models._engine.parameters import Blocks


def both_forms(seed, ma_radius=0.9):
    """A random model's general objective and its point there, and the same in state space."""
    random = np.random.default_rng(seed)
    k, q, more = random.integers([2, 1, 0], [5, 3, 3])
    phi, theta = random_factor(random, q + more, k, 0.9), random_factor(random, q, k, ma_radius)
    blocks = Blocks(phi, phi[:0], theta, phi[:0], random.normal(size=k))
    held = blocks.like(np.full(blocks.flat().size, np.nan))
    means_held = (0, 1, k)[seed % 3]
    held.level[:means_held] = blocks.level[:means_held]
    series = random.normal(size=(random.integers(8, 60), k))
    general = Objective(series, held, 1, "exact", level_is_mean=True)
    lean, point = VectorForm(general), general.pack(blocks, np.eye(k) + 0.5)
    space = lean.detour()
    return general, point, space, space.entered(point)


def differences(function, point, step=1e-6):
    steps = step * np.eye(len(point))
    return np.array([function(point + each) - function(point - each) for each in steps]) / 2 / step


@pytest.mark.parametrize("seed", range(24))
def test_the_value_and_gradient_are_the_general_ones(seed):
    general, point, space, inside = both_forms(seed)
    assert_allclose(space.left(inside), point, atol=1e-10)
    (value, gradient), (expected, slopes) = space(inside), general(point)
    assert value == pytest.approx(expected, rel=1e-10)
    assert_allclose(gradient, differences(space.left, inside) @ slopes, rtol=1e-5, atol=1e-4)


@pytest.mark.parametrize("seed", range(12))
def test_the_information_is_the_general_one_by_the_chain_rule(seed):
    general, point, space, inside = both_forms(seed)

    def from_data(information):
        coefficients = np.arange(len(information)) < len(information) - len(general.basis)
        return information - np.diag(coefficients)

    slopes = differences(space.left, inside)
    expected = slopes @ from_data(general.information(point)) @ slopes.T
    assert_allclose(from_data(space.information(inside)), expected, atol=1e-7 * expected.max())


@pytest.mark.parametrize("seed", range(6))
def test_a_mirror_image_keeps_the_likelihood_and_is_invertible(seed):
    general, point, space, inside = both_forms(seed, ma_radius=1.05)
    image = space.mirror(inside)
    assert space(image)[0] == pytest.approx(general(point)[0], rel=1e-8)
    assert space.mirror(image) is None
