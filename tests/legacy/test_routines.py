"""Calling the routines from Python. Expected values come from NumPy and from pyboxjen.models."""

import numpy as np
import pytest

import pyboxjen as bj
from pyboxjen import legacy
from pyboxjen.legacy import Job
from tests.support import DECKS, cards_of, listing_of, shared_file

RNG = np.random.default_rng(7)


def steps(call, routine):
    return [step for step in call.results if step["routine"] == routine]


def test_chiens_routines_chain_through_one_job():
    gnp = bj.datasets.load("gnp").values[:, 0]
    w = np.zeros(39)
    job = legacy.bjdiff(gnp, w, 1, 39, 0, 0, 1).job
    legacy.bjstat(w, 1, 39, 12, 12, job=job)
    residuals = legacy.bjres(gnp, w, None, None, 1, 39, 12, job=job).res
    legacy.bjstat(residuals, 13, 39, 12, 12, job=job)
    assert job.listing in listing_of("gnp_identify")
    assert f"{job.statcb.sigma:.2f}" == "99.84"  # Chien's printout


def test_the_main_programs_take_cards():
    assert legacy.main1(cards_of("gnp_identify")).listing == listing_of("gnp_identify")
    assert legacy.main2("\n".join(cards_of("gnp_estimate"))).listing == listing_of("gnp_estimate")


def test_a_series_may_have_9999_terms_and_no_more():
    w = RNG.normal(size=10_000)
    call = legacy.bjstat(w, 1, 9999, 1, 0, job=Job("ieee64"))
    assert call.statcb.sigma == pytest.approx(w[:9999].std())
    with pytest.raises(bj.InputError, match=r"LTERM is 10000.*9999"):
        legacy.bjstat(w, 1, 10_000, 1, 0)


@pytest.mark.parametrize("name", ["gnp", "dow_jones", "sunspots"])
def test_bjstat_agrees_with_models(name):
    y = bj.datasets.load(name).values[:, 0]
    [step] = legacy.bjstat(y, 1, len(y), 12, 12, job=Job("ieee64")).results
    acf = bj.acf(y, 12)
    assert step["c"] == pytest.approx(acf.values[1:], abs=1e-10)
    assert step["pacf"] == pytest.approx(acf.partial[1:], abs=1e-10)
    assert step["phi"] == pytest.approx(bj.yule_walker(y, 12).phi.ravel(), abs=1e-10)


def test_bookers_routines_agree_with_models():
    z = bj.datasets.load("booker_surrogate").values
    call = legacy.macorr(z, 79, 4, 11, 2)
    correlations = np.array([step["ac"] for step in steps(call, "MACORR")])
    assert correlations == pytest.approx(bj.cross_correlations(z, lags=4).values, abs=1e-12)
    orders = steps(call, "MPARTL")[1:]
    assert [step["aic"] for step in orders[:3]] == pytest.approx(bj.whittle(z, 3).aic)
    for order, canonical in enumerate(steps(call, "CANANAL"), 1):
        fit = bj.yule_walker(z, order)
        assert np.array(orders[order - 1]["phi"]) == pytest.approx(fit.phi, abs=1e-9)
        assert canonical["eigen"] == pytest.approx(fit.canonical().eigenvalues, abs=1e-9)
    centred = z - z.mean(axis=0)
    phi = np.moveaxis(fit.phi, 0, -1)
    port = legacy.forcst(2, 79, 10, 11, 79, centred, None, phi, fit.sigma, None)
    assert port.zhat + z.mean(axis=0) == pytest.approx(fit.forecast(10).mean, abs=1e-9)
    assert np.sqrt(port.v) == pytest.approx(fit.forecast(10).stderr, abs=1e-9)


@pytest.mark.parametrize("count", range(1, 12))
def test_the_recursion_solves_the_block_yule_walker_equations(count):
    order, rows = min(10, 30 // count), 90
    z = np.random.default_rng(count).normal(size=(rows, count)).cumsum(axis=0)
    c = z - z.mean(axis=0)
    later = [c[lag:].T @ c[: rows - lag] / rows for lag in range(order + 1)]
    lags = range(order)
    toeplitz = np.block([[later[j - i] if j >= i else later[i - j].T for j in lags] for i in lags])
    direct = np.linalg.solve(toeplitz, np.hstack(later[1:]).T).T
    phi = steps(legacy.macorr(z, rows, order, count, 0), "MPARTL")[-1]["phi"]
    assert np.hstack(phi) == pytest.approx(direct, abs=1e-9)


def test_the_hog_data_give_box_and_tiaos_eigenvalues():
    z = bj.read_table(shared_file("outside/hogs.csv")).values
    [step] = steps(legacy.macorr(z, len(z), 2, 5, 1), "CANANAL")
    assert np.round(step["eigen"], 4).tolist() == [0.0232, 0.1421, 0.5061, 0.6901, 0.8868]


def test_the_matrix_helpers():
    a, b = RNG.normal(size=(2, 3, 3, 2))
    first, second = a[..., 0], b[..., 1]
    assert legacy.mprod3(a, 1, b, 2, None, 1, 3).c[..., 0] == pytest.approx(first @ second)
    assert legacy.madd3(a, 1, b, 2, None, 2, 3).c[..., 1] == pytest.approx(first + second)
    assert legacy.msub3(a, 1, b, 2, None, 1, 3).c[..., 0] == pytest.approx(first - second)
    assert (legacy.mtra3(a, 1, None, 3).at[..., 0] == first.T).all()
    assert legacy.mmult(first, second, None, 1, 3).c == pytest.approx(first @ second.T)
    assert legacy.mprod31(a, 1, second, 3, 2, None, 3).c == pytest.approx(first @ second[1])


def test_mpartl_and_cananal_take_common_blocks_from_the_job():
    z = RNG.normal(size=(40, 2))
    whole = legacy.macorr(z, 40, 2, 2, 1)
    job = Job("ieee64")
    job.partl.c.storage[:] = whole.partl.c.storage
    assert whole.listing.endswith(legacy.mpartl(1, z, 40, 2, 2, job=job).listing)
    job = legacy.macorr(z, 40, 1, 2, 0).job
    assert steps(legacy.cananal(1, 2, z, 40, job=job), "CANANAL") == steps(whole, "CANANAL")


Z = RNG.normal(size=(40, 3))


@pytest.mark.parametrize("machine", ["ibm360", "ieee32", "ieee64"])
@pytest.mark.parametrize(
    ("z", "message"),
    [
        (np.c_[Z, Z[:, 0] - 2 * Z[:, 2]], "series 4 has no variance apart from series 1, 3"),
        (np.c_[Z[:, 0], np.full(40, 2.5), Z[:, 1]], "series 2 is constant"),
        (Z[:5], "too few rows.*series 1 to 3"),
        (np.where(Z[6, 1] == Z, np.nan, Z), r"Z\(7,2\) is nan"),
    ],
)
def test_bad_series_are_named(z, message, machine):
    with pytest.raises(bj.InputError, match=message):
        legacy.macorr(z, len(z), 2, z.shape[1], 1, job=Job(machine))


@pytest.mark.parametrize(
    ("call", "limit"),
    [
        (lambda: legacy.macorr(np.eye(99, 12), 99, 1, 12, 0), "11 series"),
        (lambda: legacy.macorr(Z, 40, 11, 1, 0), "10 lags"),
        (lambda: legacy.forcst(1, 40, 11, 3, 40, Z, None, np.eye(3), np.eye(3), None), "10 forec"),
    ],
)
def test_limits_point_to_the_modern_api(call, limit):
    with pytest.raises(bj.InputError, match=f"limit is {limit}.*pyboxjen.VARMA"):
        call()


def test_arrays_that_cannot_serve_are_refused():
    with pytest.raises(bj.InputError, match=r"W has shape \(5,\)"):
        legacy.bjstat(np.arange(5.0), 1, 6, 1, 0)
    with pytest.raises(bj.InputError, match="W is written to"):
        legacy.bjdiff(np.arange(5.0), [0] * 5, 1, 5, 0, 0, 0)
    with pytest.raises(bj.InputError, match="Call bjstat first"):
        legacy.bjres(Z[:, 0], Z[:, 0], None, None, 1, 40, 2)


@pytest.mark.parametrize("form", [np.asarray, list], ids=["array", "list"])
@pytest.mark.parametrize("machine", ["ibm360", "ieee64"])
def test_float32_data_are_read_as_the_decimals_that_were_meant(form, machine):
    y = bj.datasets.load("dow_jones").values[:, 0]
    calls = [
        legacy.bjstat(data, 1, 78, 12, 12, job=Job(machine))
        for data in (y, form(y.astype(np.float32)))
    ]
    assert calls[0].results == calls[1].results
    assert Job(machine).real.from_caller("T1", np.float32(0.7)) == Job(machine).real(0.7)


def test_a_routines_output_passes_through_float32_unchanged():
    y, w = bj.datasets.load("dow_jones").values[:, 0], np.zeros(78, np.float32)
    exact = legacy.bjdiff(y, None, 1, 78, 1, 0, 1).w
    legacy.bjdiff(y, w, 1, 78, 1, 0, 1)
    assert legacy.bjstat(w, 2, 78, 12, 2).results == legacy.bjstat(exact, 2, 78, 12, 2).results


def test_a_format_may_come_in_a4_words():
    def plot(pform):
        job = Job("ibm360")
        job.plotcb.maxv, job.plotcb.npts, job.plotcb.iline, job.plotcb.lline = 4, 5, 1, 1
        return legacy.bjplot([1], [4], pform, job=job).listing

    words = ["(2HA", "  ,I", "2,2F", "3.0,", "5A1)", "    "]
    for pform in (words, np.array(words, "S4"), "".join(words).encode()):
        assert plot(pform) == plot("".join(words)) == "A  1 1. 4..X  *\n"
    for pform in (None, 5, [1, 2]):
        with pytest.raises(bj.InputError, match="PFORM must be"):
            plot(pform)


@pytest.mark.parametrize("subscripts", [slice(1, 3), 1.0, "1", (1, 1, 1, 1), (1, slice(None)), [1]])
def test_common_arrays_refuse_what_is_no_fortran_subscript(subscripts):
    job = Job("ibm360")
    for array in (job.statcb.c, job.statcb.phi, job.partl.c):
        with pytest.raises(bj.InputError, match=r"numpy\.asarray"):
            array[subscripts]
        with pytest.raises(bj.InputError, match=r"numpy\.asarray"):
            array[subscripts] = 0.0


def test_numbers_stored_in_common_take_the_machines_arithmetic():
    job = Job("ibm360")
    job.statcb.phi[1, 1] = 0.1
    legacy.bjres(Z[:, 0], Z[:, 0], None, None, 1, 40, 1, job=job)
    assert job.statcb.phi[1, 1] == 0x199999 / 16**6
    with pytest.raises(bj.InputError, match="T1MIN is a REAL"):
        job.masr.t1min = "small"


@pytest.mark.parametrize("cards", ["a.deck", "gnp_identify", DECKS / "gnp_identify.deck", b"(", 3])
def test_a_path_is_not_taken_for_a_card(cards):
    for program in (legacy.main1, legacy.main2):
        with pytest.raises(bj.InputError, match=r"use pyboxjen\.run_deck"):
            program(cards)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: legacy.bjplot([1], [1], "(I2)"), "/PLOTCB/, so it needs job="),
        (lambda: legacy.bjmasr(Z, Z, *[None] * 3, 1, 40, 1, 1, 0, 0, 0), "/MASR/, so it needs"),
        (lambda: legacy.mpartl(0, Z, 40, 1, 3), "/PARTL/, so it needs job="),
        (lambda: legacy.cananal(1, 3, Z, 40), "/CANL/, so it needs job="),
        (lambda: legacy.mpartl(0, Z, 40, 1, 3, job=Job("ieee64")), "Call macorr first"),
    ],
)
def test_routines_that_read_common_say_how_to_fill_it(call, message):
    with pytest.raises(bj.InputError, match=message):
        call()
