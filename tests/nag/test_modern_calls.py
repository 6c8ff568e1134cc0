"""The table in docs/routines.md: each G13 routine's modern call, against NAG's printed figures."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import pyboxjen as bj
from pyboxjen.nag import g13bhf, g13bjf
from tests.nag.reference import csv, example

ARIMA, VARMA, UPDATES = map(example, ["g13aff_g13ajf_g13asf", "g13ddf", "g13djf_g13dkf"])
ESTIMATES = [*ARIMA["g13aef"]["par"], ARIMA["g13aef"]["c"]]
SERIES = csv("g13dmf_data").T


def within(actual, expected, tolerance):
    assert_allclose(actual, expected, atol=tolerance, rtol=0)


def held(printed):
    fixed = {"phi": printed["par"][:1], "theta": printed["par"][1:], "mean": printed["c"]}
    return bj.ARIMA((1, 1, 2), fixed=fixed).fit(ARIMA["x"])


@pytest.fixture(scope="module")
def least_squares():
    return bj.ARIMA((1, 1, 2), constant=True).fit(ARIMA["x"], "least-squares")


@pytest.fixture(scope="module")
def autoregression():
    return bj.VARMA((1, 0, 0), fixed={"phi": [[np.nan, np.nan], [0, np.nan]]}).fit(SERIES)


@pytest.mark.parametrize("routine", ["g13aef", "g13aff"])
def test_g13aef_and_g13aff(routine, least_squares):
    printed, fit = ARIMA[routine], least_squares
    assert 9397 < fit.sum_of_squares <= printed["s"]
    # NAG's two searches stop short of the minimum, and 0.01 apart from each other.
    within([*fit.phi, *fit.theta, fit.mean], [*printed["par"], printed["c"]], 0.01)
    assert fit.sigma == pytest.approx(fit.sum_of_squares / 29) and printed["ndf"] == 29 - 4


def test_g13affs_residuals_at_its_own_estimates():
    within(held(ARIMA["g13aff"]).residuals, ARIMA["g13aff"]["res"], 0.07)


def test_g13agf():
    (before, after), (x, residuals) = csv("g13agf_state"), csv("g13agf_data_results")
    state = bj.TransferState.from_nag(
        [0, 1, 1, 0, 1, 1, 12], None, [0.327, 0.627, 0], before, sigma=1
    )
    within(state.update(x).to_nag().sttf, after, 5e-5)
    within(x[0] - state.forecast(1).mean, residuals[0], 5e-5)


def test_g13ahf_from_the_state_that_g13ajf_prints():
    printed = ARIMA["g13ajf"]
    state = bj.TransferState.from_nag(
        ARIMA["mr"], None, ESTIMATES, printed["st"], sigma=printed["rms"]
    )
    forecast = state.forecast(5)
    within([forecast.mean, forecast.stderr], [printed["fva"], printed["fsd"]], 0.005)
    found = g13bhf(printed["st"], mr=ARIMA["mr"], para=ESTIMATES, nfv=5, rmsxy=[printed["rms"]])
    within([found.fva, found.fsd], [printed["fva"], printed["fsd"]], 0.005)


def test_g13ajf():
    printed, fit = ARIMA["g13ajf"], held(ARIMA["g13aef"])
    forecast = fit.forecast(5)
    stderr = forecast.stderr * np.sqrt(29 / 25)
    within([forecast.mean, stderr], [printed["fva"], printed["fsd"]], 0.005)
    within(fit.sum_of_squares / 25, printed["rms"], 0.005)
    found = g13bjf(ARIMA["mr"], para=ESTIMATES, nfv=5, xxy=np.c_[ARIMA["x"]])
    within([found.fva, found.fsd], [printed["fva"], printed["fsd"]], 0.005)
    within(found.sttf, printed["st"], 5e-5)


def test_g13asf(least_squares):
    printed = ARIMA["g13asf"]
    checks = bj.check_residuals(ARIMA["g13aff"]["res"], 10, order=3)
    within(checks.correlations.values.ravel()[1:], printed["r"], 5e-4)
    test = checks.ljung_box
    within([test.statistic, test.p_value], [printed["chi"], printed["siglev"]], 5e-4)
    own = least_squares.check(10).ljung_box
    assert test.df == own.df == printed["idf"]
    within(own.p_value, printed["siglev"], 5e-4)
    # NAG's standard errors allow for the fit, and approach ours at long lags.
    assert 0.98 < printed["stderr"][-1] / checks.correlations.stderr < 1


@pytest.mark.parametrize(("pair", "i", "j"), [("xy", 0, 1), ("yx", 1, 0)])
def test_g13bcf(pair, i, j):
    given = example("g13bcf")
    sample, printed = bj.cross_correlations(np.c_[given["x"], given["y"]], given["nl"]), given[pair]
    r, variances = sample.values[:, i, j], sample.covariances[0].diagonal()
    within(r, printed["r"], 5e-5)
    within(np.sqrt(variances[j] / variances[i]), printed["s"], 5e-5)
    within(sample.nobs * (r[1:] ** 2).sum(), printed["stat"], 5e-5)


def test_g13bdf():
    given, printed = example("g13bdf").values()
    weights = given["s"] * np.array([given["r0"], *given["r"]])
    first = bj.PreliminaryTransfer.from_weights(weights, *given["nna"])
    within([*first.omega, *first.delta], printed["wds"], 5e-5)


def test_g13ddf(autoregression):
    printed, fit = VARMA["result"], autoregression
    within(fit.loglik, printed["rlogl"], 0.005)
    within([*fit.phi.ravel(), *fit.mean], printed["par"], 5e-4)
    within(fit.sigma, printed["qq"], 5e-4)
    within(np.nan_to_num([*fit.stderr.phi.ravel(), *fit.stderr.mean]), printed["stderr"], 2e-3)
    within(fit.residuals[1:, 0], printed["v1"][1:], 0.005)
    within(fit.residuals[1:47, 1], printed["v2"][1:], 0.005)
    # NAG's first residual is the one-step error, scaled to have the shocks' covariance.
    phi, sigma = fit.phi[0], fit.sigma
    gamma = np.linalg.solve(np.eye(4) - np.kron(phi, phi), sigma.ravel()).reshape(2, 2)
    unit = np.linalg.solve(np.linalg.cholesky(gamma), fit.one_step.errors[0])
    within(np.linalg.cholesky(sigma) @ unit, [printed["v1"][0], printed["v2"][0]], 0.005)


@pytest.mark.parametrize("new", [0, 1, 2])
def test_g13djf_and_g13dkf(new, autoregression):
    rows, printed = UPDATES["input"]["new_rows"][:new], UPDATES[f"origin{48 + new}"]
    forecast = (autoregression.extend(rows) if new else autoregression).forecast(5 - new)
    within(forecast.mean, np.transpose(printed["predz"])[new:], 0.005)
    within(forecast.stderr, np.transpose(printed["sefz"])[new:], 0.005)
