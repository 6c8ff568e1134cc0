"""The IMSL stand-ins, against NumPy, closed forms and their FORTRAN twins."""

import math
import subprocess
from pathlib import Path

import numpy as np
import pytest
import scipy.linalg

from pyboxjen import InputError
from pyboxjen.legacy import Job, eigrf, linv2f, linv3f, mdch, mdcm
from tests.support import ROOT

A = np.array([[1.0, -2, 0.5], [3, 1, 1], [0.25, 1, 4]])
SINGULAR = np.array([[1.0, 2], [2, 4]])


def test_linv2f_respects_the_leading_dimension():
    a, inverse = np.full((5, 3), np.nan), np.full((5, 3), 9.0)
    a[:3] = A
    call = linv2f(a, 3, 5, inverse, 3, None, None)
    assert inverse[:3] == pytest.approx(np.linalg.inv(A))
    assert (inverse[3:] == 9).all()
    assert (a[:3] == A).all()
    assert (call.ier, call.idgt >= 14) == (0, True)
    assert linv2f(a.ravel(order="F"), 3, 5).ainv[:3] == pytest.approx(inverse[:3])
    with pytest.raises(InputError, match="IA is 3"):
        linv2f(a, 3, 3)


def test_linv2f_codes():
    hilbert = 1 / (np.arange(6)[:, None] + np.arange(6) + 1)
    assert linv2f(SINGULAR, 2, 2).ier == 129
    assert linv2f(hilbert, 6, 6, None, 12).ier == 34
    assert linv2f(hilbert, 6, 6, job=Job("ieee32")).ier == 131


def test_results_are_rounded_to_the_machine():
    assert linv2f([[3.0]], 1, 1, job=Job("ieee32")).ainv[0, 0] == float(np.float32(1 / 3))
    assert linv2f([[1.5]], 1, 1, job=Job("ibm360")).ainv[0, 0] == 0xAAAAAB / 16**6


@pytest.mark.parametrize("ijob", [1, 2, 3, 4, 7])
def test_linv3f_modes(ijob):
    a, b = A.copy(), np.array([1.0, 2, 3])
    call = linv3f(a, b, ijob, 3, 3, 1.0, 0.0, None, None)
    assert call.ier == (65 if ijob == 7 else 0)
    assert call.d1 * 2**call.d2 == pytest.approx(np.linalg.det(A))
    assert np.allclose(a, np.linalg.inv(A)) == (ijob in (1, 3))
    assert b == pytest.approx(np.linalg.solve(A, [1, 2, 3]) if ijob in (2, 3) else [1, 2, 3])
    assert linv3f(SINGULAR.copy(), np.ones(2), ijob, 2, 2).ier == 130


def test_eigrf_order_scale_and_sign():
    call = eigrf(A, 3, 3, 2)
    expected = sorted(np.linalg.eigvals(A), key=lambda value: (-value.real, -value.imag))
    assert call.w == pytest.approx(expected)
    assert A @ call.z == pytest.approx(call.z * call.w)
    assert np.linalg.norm(call.z, axis=0) == pytest.approx(1)
    assert call.z[abs(call.z).argmax(axis=0), range(3)] == pytest.approx(abs(call.z).max(axis=0))
    assert call.wk[0] < 1
    assert eigrf(A, 3, 3, 3, call.w + 0.1, call.z).wk[0] > 100


def test_eigrf_codes():
    assert [eigrf(A, 3, 3, ijob).ier for ijob in (0, 1, 5)] == [0, 0, 66]
    assert eigrf(A, 3, 3, 1, iz=2).ier == 67


def test_mdch():
    assert mdch(3.0, 2).p == pytest.approx(1 - math.exp(-1.5))
    assert mdcm(2.0, 1).p == pytest.approx(math.erf(1))
    assert [mdch(*bad).ier for bad in ((-1, 2), (1, 0.4), (1, 200_001))] == [129] * 3


def test_the_fortran_twins_agree_in_modes_that_booker_never_uses(gfortran):
    sources = [Path(__file__).with_name("imsl_driver.f90"), *ROOT.glob("fortran_ref/imsl/*.f")]
    program = gfortran("-fdefault-real-8", "-fdefault-double-8", *sources, "-llapack", "-lblas")
    theirs = subprocess.run(
        [program], capture_output=True, encoding="utf-8", check=True
    ).stdout.split()
    ours = []
    for ijob in range(1, 6):
        b = np.array([1.0, 2, 3])
        call = linv3f(A.copy(), b, ijob, 3, 3, 1.0)
        ours += [*call.a.ravel(order="F"), *b, call.d1, call.d2, call.ier]
    call = eigrf(A, 3, 3, 1)
    ours += [*call.w.view(float), *call.z.ravel(order="F").view(float)]
    ours += [mdch(cs, df).p for cs, df in ((0.1, 0.5), (30, 7), (199_500, 200_000))]
    assert np.array(theirs, float) == pytest.approx(ours, abs=1e-9)


def test_an_ill_conditioned_matrix_is_not_called_singular():
    # Cauchy's formula gives 1.44e-92 for this determinant. Rounding the elements moves it.
    call = linv3f(scipy.linalg.hilbert(13), None, 4, 13, 13)
    assert call.ier == 0
    assert 1e-93 < abs(call.d1) * 2**call.d2 < 1e-90
    assert "condition number" in call.warnings[0]
    inverse = linv2f(scipy.linalg.hilbert(13), 13, 13)
    assert (inverse.ier, inverse.idgt) == (131, 0)
