"""G13DMF and G13DBF."""

import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import pyboxjen as bj
from pyboxjen.nag import NagError, NagWarning, g13dbf, g13dmf
from tests.nag.reference import NAG, csv

W = csv("g13dmf_data")
MATRICES = np.moveaxis(np.loadtxt(NAG / "g13dbf.dat", skiprows=2).reshape(6, 4, 4), 0, -1)
C0, C = MATRICES[:, :, 0], MATRICES[:, :, 1:]


def test_g13dmf_gives_nags_example():
    found = g13dmf("R", 2, 48, 10, W, 2)
    ours = np.dstack([found.r0, found.r]).reshape(4, 11)
    assert_allclose(ours, csv("g13dmf_results"), atol=0.0005, rtol=0)
    assert_allclose(found.wmean, W.mean(axis=1))


def test_g13dmf_covariances_in_a_larger_array():
    found = g13dmf("v", k=2, n=48, m=3, w=np.pad(W, ((0, 1), (0, 2)), constant_values=np.nan))
    centred = W - W.mean(axis=1, keepdims=True)
    assert found.r0.shape == (3, 2) and found.r.shape == (3, 3, 3)
    assert_allclose(found.r0[:2], np.cov(W, bias=True))
    assert_allclose(found.r[:2, :2, 1], centred[:, :-2] @ centred[:, 2:].T / 48)


@pytest.mark.parametrize(
    ("change", "code"),
    [
        ({"matrix": "X"}, 1),
        ({"k": 0}, 1),
        ({"m": 0}, 1),
        ({"m": 48}, 1),
        ({"w": W.T}, 1),
        ({"kmax": 1}, 1),
    ],
)
def test_g13dmf_failures(change, code):
    assert g13dmf(**{"matrix": "R", "m": 5, "w": W, "ifail": 1} | change) == (
        None,
        None,
        None,
        code,
    )


def test_g13dmf_with_a_constant_series():
    found = g13dmf("R", m=2, w=[W[0], np.full(48, 0.1)], ifail=1)
    assert found.ifail == 2 and not found.r[1].any() and not found.r[:, 1].any()
    assert found.r[0, 0, 0] == pytest.approx(0.736, abs=0.0005)


@pytest.mark.parametrize("matrix", "RV")
@pytest.mark.parametrize("scale", [1e-20, 1, 1e20])
def test_g13dmf_with_a_series_that_only_rounding_moves(matrix, scale):
    w = np.array([[1, 2, 4, 3], [0.3, 0.1 + 0.2, 0.3, 0.3]]) * scale
    found = g13dmf(matrix, m=1, w=w, ifail=1)
    assert found.ifail == 2 and not found.r[1].any() and not found.r0[1].any()
    assert g13dmf(matrix, m=1, w=[(1e12 + w[0] / scale) * scale]).ifail == 0


def test_g13dbf_takes_the_later_name_of_nsm_and_ignores_the_lower_triangle():
    c0 = np.where(np.tri(4, k=-1), np.inf, C0)
    assert_array_equal(g13dbf(c0, C, ldc0=4, nk=3).p, g13dbf(C0, C, nsm=4, nk=3).p)
    assert g13dbf(C0, C, ldc0=3, ifail=1).ifail == 1
    with pytest.raises(bj.InputError, match="one argument"):
        g13dbf(C0, C, nsm=4, ldc0=5)


def test_g13dbf_solves_the_yule_walker_equations():
    found = g13dbf(C0, C, nk=3)

    def gamma(lag):
        return MATRICES[:, :, lag] if lag >= 0 else MATRICES[:, :, -lag].T

    for sign, coefficients, error in (1, found.w, found.d[:, :, 2]), (-1, found.wb, found.db):
        gram = np.block([[gamma(sign * (j - i)) for j in range(3)] for i in range(3)])
        target = np.hstack([gamma(sign * lag) for lag in (1, 2, 3)])
        solution = target @ np.linalg.inv(gram)
        assert_allclose(np.hstack(list(np.moveaxis(coefficients, -1, 0))), solution, atol=1e-10)
        assert_allclose(error, C0 - solution @ target.T, atol=1e-12)
    assert found.v0 == pytest.approx(np.linalg.det(C0))
    assert_allclose(found.p, [0.64498, 0.92669, 0.84300], atol=5e-6)


def test_g13dmf_feeds_g13dbf():
    moments = g13dmf("V", m=3, w=W)
    found = g13dbf(moments.r0, moments.r.swapaxes(0, 1))
    assert_allclose(np.moveaxis(found.w, -1, 0), bj.yule_walker(W.T, 3).phi)


def test_g13dbf_as_the_example_program_calls_it():
    c0, c = np.full((6, 6), np.nan), np.full((6, 6, 5), np.nan)
    c0[np.triu_indices(4)], c[:4, :4] = C0[np.triu_indices(4)], C
    found, compact = g13dbf(c0, c, 6, 4, 5, 3, np.empty(78), 78, 1), g13dbf(C0, C, nk=3)
    assert found.d.shape == found.w.shape == (6, 6, 3) and found.db.shape == (6, 4)
    assert_array_equal(found.wb[:4, :4], compact.wb)
    assert (found.nvp, found.ifail) == (3, 0)


@pytest.mark.parametrize(
    "change",
    [
        {"nsm": 0},
        {"ns": 0},
        {"ns": 5},
        {"nsm": 3},
        {"nl": 0},
        {"nk": 0},
        {"nk": 6},
        {"iwa": 35},
        {"wa": [0] * 35},
        {"wa": [0] * 36, "iwa": 37},
    ],
)
def test_g13dbf_ifail_1(change):
    assert g13dbf(C0, C, **{"nk": 3, "iwa": None, "ifail": 1} | change).ifail == 1
    assert g13dbf(C0, C, nk=3, iwa=36).ifail == 0


@pytest.mark.parametrize("c0", [-C0, np.ones((4, 4)), 0 * C0])
def test_g13dbf_ifail_2_gives_zeros(c0):
    found = g13dbf(c0, C, nk=3, ifail=1)
    assert found.ifail == 2 and found.w.shape == (4, 4, 3)
    assert not any(np.any(output) for output in found[:-1])


def test_g13dbf_ifail_3_keeps_the_results_so_far():
    c = C.copy()
    c[:, :, 2] *= 10
    found, short = g13dbf(C0, c, nk=4, ifail=1), g13dbf(C0, c, nk=2)
    assert (found.ifail, found.nvp, found.v0) == (3, 2, short.v0)
    assert_array_equal(found.db, short.db)
    for name in ("p", "v", "d", "w", "wb"):
        assert_array_equal(getattr(found, name)[..., :2], getattr(short, name))
        assert not getattr(found, name)[..., 2:].any()
    first = g13dbf([[1]], [[[1.5]]], ifail=1)
    assert (first.ifail, first.nvp, first.v0, first.db) == (3, 0, 1, 1)


@pytest.mark.filterwarnings("error")
def test_hard_noisy_and_silent_failure():
    arguments = [[1.0]], [[[0.5, 5.0]]]
    with pytest.raises(bj.InputError, match="G13DBF fails with IFAIL = 3") as caught:
        g13dbf(*arguments)
    error = pickle.loads(pickle.dumps(caught.value))
    assert isinstance(error, NagError) and (error.ifail, error.result.p[0]) == (
        3,
        pytest.approx(0.25),
    )
    with pytest.warns(NagWarning, match="IFAIL = 3") as warned:
        assert g13dbf(*arguments, ifail=-1).ifail == 3
    assert warned[0].filename == __file__
    assert g13dbf(*arguments, ifail=1).ifail == 3


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"ifail": 2}, "IFAIL is 2 on entry"),
        ({"nsm": 6}, "first dimension is 4"),
        ({"c": np.moveaxis(C, -1, 0)}, "lag last"),
        ({"c": C[:, :, 0]}, r"Give C\(NSM,NSM,NL\)"),
        ({"nl": 9}, "C has shape"),
        ({"nk": 2.0}, "NK is 2.0"),
        ({"c0": C0 * np.nan}, r"C0\(1,1\) is missing"),
        ({"wa": 36}, "WA is 36"),
    ],
)
def test_faults_that_fortran_could_not_have_are_never_soft(change, message):
    with pytest.raises(bj.InputError, match=message):
        g13dbf(**{"c0": C0, "c": C, "ifail": 1} | change)
