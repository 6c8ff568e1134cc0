"""Banded solves, against NumPy's dense ones and at the edge of their arrays."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from pyboxjen.models._basics.operators import band_of, solve_band

ROWS, WEIGHT = 6, 0.5


@pytest.mark.parametrize("overwrite", [False, True])
@pytest.mark.parametrize("transpose", ["N", "T"])
@pytest.mark.parametrize("count", [0, 1, 2])
def test_a_solve_changes_no_memory_but_the_columns_that_it_may(count, transpose, overwrite):
    memory, dense = np.ones((3, ROWS)), np.eye(ROWS) - WEIGHT * np.eye(ROWS, k=-1)
    expected = np.linalg.inv(dense.T if transpose == "T" else dense) @ memory[:count].T
    band = band_of(np.full((1, 1, 1), WEIGHT), ROWS)
    assert_allclose(solve_band(band, memory[:count].T, transpose, overwrite), expected)
    assert_allclose(memory[:count].T, expected if overwrite else 1.0)
    assert_array_equal(memory[count:], 1.0)
