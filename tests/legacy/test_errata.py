"""One test for each entry of docs/errata.md. Expected values are worked out with NumPy."""

import re

import numpy as np
import pytest

from pyboxjen.legacy import Job, bjarma, bjmasr, bjplot, bjstat, cananal, forcst, macorr
from tests.support import ROOT

SERIES = np.random.default_rng(5).normal(3, 2, 60)
TABLE = np.random.default_rng(6).normal(size=(100, 3))


def job_for(as_published=False):
    return Job("ieee64", as_published=as_published)


def met(call):
    return re.findall(r"erratum (\w+)", " ".join(call.warnings))


def steps(call, routine):
    return [step for step in call.results if step["routine"] == routine]


@pytest.mark.parametrize("kmax", [25, 26, 27, 28, 40])
def test_ch1_kmax_above_25(kmax):
    true = [SERIES.mean(), abs(SERIES - SERIES.mean()).mean(), SERIES.std()]
    wiped = [0 if kmax >= 26 + index else value for index, value in enumerate(true)]
    for as_published, expected in ((False, true), (True, wiped)):
        call = bjstat(SERIES, 1, 60, kmax, 2, job=job_for(as_published))
        assert [call.statcb.fmean, call.statcb.abdev, call.statcb.sigma] == pytest.approx(expected)
        assert met(call) == ["CH1"] * (kmax > 25)


def test_ch2_lags_past_the_end_are_zero():
    call = bjstat(SERIES, 1, 10, 12, 0, job=job_for())
    assert call.results[0]["c"][9:] == [0, 0, 0]
    assert met(call) == ["CH2"]


def test_ch3_e0_is_zero():
    call = bjarma(SERIES, SERIES, None, None, None, 1, 60, 5, 0, 0.5, 0.3, 0, job=job_for())
    assert call.e[:3] == pytest.approx([0, SERIES[1], SERIES[2] + 0.5 * SERIES[1]])
    assert met(call) == ["CH3"]


def test_ch4_a_search_on_huge_numbers_finds_the_same_point():
    def search(scale):
        job = job_for()
        job.masr.nsrt1, job.masr.t1min, job.masr.t1max = 5, -0.8, 0.8
        w = (SERIES - SERIES.mean()) * scale
        return bjmasr(w, w, None, None, None, 3, 60, 5, 0, None, None, 1, job=job)

    assert search(1e8).t1 == search(1).t1 != -0.8
    assert (met(search(1e8)), met(search(1))) == (["CH4"], [])


def test_ch5_a_zero_mark_off_the_plot_is_left_out():
    job = job_for()
    plot = job.plotcb
    plot.minv, plot.maxv, plot.npts, plot.iline, plot.lline = -110, -100, 21, 1, 1
    call = bjplot([-105], [-110], "(I2,2F6.0,21A1)", job=job)
    assert call.listing == " 1 -105. -110.*         X          \n"
    assert met(call) == ["CH5"]


def test_bk1_fewer_than_11_series():
    call = macorr(TABLE[:79], 79, 2, 3, 0)
    assert call.results[0]["determinant"] == pytest.approx(np.linalg.det(np.corrcoef(TABLE[:79].T)))
    assert met(call) == ["BK1"]


def test_bk2_more_than_79_rows():
    call = macorr(TABLE, 100, 2, 3, 1)
    [step] = steps(call, "CANANAL")
    assert np.array(step["zstar"]) == pytest.approx(TABLE @ np.transpose(step["m"]))
    assert "BK2" in met(call)


def test_bk3_psi_weights_of_a_higher_order():
    call = forcst(2, 5, 4, 1, 5, TABLE[:5, :1], None, [[[0.5, 0.2]]], [[1]], None)
    assert np.ravel(call.results[0]["psi"]) == pytest.approx([1, 0.5, 0.45, 0.325])
    assert "BK3" in met(call)


def test_bk4_one_lag():
    repaired, original = (macorr(TABLE, 100, 1, 3, 0, job=job_for(flag)) for flag in (False, True))
    assert "AIC=" in repaired.listing
    assert original.listing.removeprefix(repaired.listing).startswith("0PHI( 2,J)")
    assert "BK4" in met(repaired)


def test_bk5_one_series():
    call = macorr(SERIES[:, None], 60, 2, 1, 1)
    centred = SERIES - SERIES.mean()
    r1 = centred[1:] @ centred[:-1] / (centred @ centred)
    assert steps(call, "CANANAL")[0]["eigen"] == pytest.approx([r1**2])
    assert met(call) == ["BK5", "BK6"]


def test_bk6_the_heading_of_the_contributions():
    repaired, original = (macorr(TABLE, 79, 2, 3, 1, job=job_for(flag)) for flag in (False, True))
    assert "Z* 3(T-1)   A*JT\n" in repaired.listing
    assert "Z* 3(T-1) Z*\n" in original.listing


def test_bk7_standard_errors_have_their_own_line():
    def last_lines(as_published):
        z, job = [[2.0, 4.0]], job_for(as_published)
        call = forcst(1, 1, 1, 2, 1, z, None, np.eye(2) / 2, 9 * np.eye(2), None, job=job)
        assert met(call) == ["BK7"]
        return [line.split() for line in call.listing.splitlines()[-2:]]

    assert last_lines(False) == [["1", "1.0000", "2.0000"], ["3.0000", "3.0000"]]
    assert last_lines(True)[1] == ["1", "1.0000", "2.0000", "3.0000", "3.0000"]


def test_each_identifier_is_in_both_sources_the_docs_and_these_tests():
    def identifiers(pattern):
        text = " ".join(path.read_text(encoding="utf-8") for path in ROOT.glob(pattern))
        return set(re.findall(r"(?<![A-Z])(?:CH|BK)\d", text.upper()))

    documented = identifiers("docs/errata.md")
    assert len(documented) == 12
    for pattern in ("fortran_ref/*/*.f", "pyboxjen/legacy/*/*.py", "tests/legacy/test_errata.py"):
        assert identifiers(pattern) == documented, pattern


@pytest.mark.parametrize(("nl", "ic", "analyses"), [(1, 1, 1), (2, 1, 1), (2, 2, 1), (3, 9, 2)])
def test_a_canonical_analysis_that_is_lost_gets_a_warning(nl, ic, analyses):
    call = macorr(TABLE, 79, nl, 3, ic)
    assert len(steps(call, "CANANAL")) == analyses
    assert any("Raise NL" in warning for warning in call.warnings) == (analyses < min(ic, nl))


@pytest.mark.parametrize(
    ("nl", "ip", "held"), [(1, 1, []), (2, 2, ["SIGA of order 1"]), (2, 1, ["PHI of order 2"])]
)
def test_cananal_warns_if_common_holds_another_order(nl, ip, held):
    call = cananal(ip, 3, TABLE, 79, job=macorr(TABLE, 79, nl, 3, 0).job)
    assert re.findall(r"\w+ of order \d", " ".join(call.warnings)) == held
