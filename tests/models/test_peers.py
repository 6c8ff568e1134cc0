"""Agreement with statsmodels."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from statsmodels.stats.diagnostic import acorr_ljungbox
from statsmodels.tsa import stattools
from statsmodels.tsa.api import SARIMAX, VAR, VARMAX

import pyboxjen as bj
from benchmarking.models_problems import Problem, seeded_problem, varma_problem

pytestmark = pytest.mark.filterwarnings(
    "ignore:::statsmodels", "ignore:Estimation of VARMA", "ignore:acf currently"
)


@pytest.mark.parametrize("seed", range(100))
def test_our_maximum_is_no_lower(seed):
    problem = seeded_problem(seed)
    fit = problem.fit()
    assert fit.converged
    assert fit.loglik >= problem.peer_loglik(maxiter=1000, cov_type="none") - 0.001


@pytest.mark.parametrize("seed", range(10))
def test_converted_parameters_give_statsmodels_our_likelihood(seed):
    problem = seeded_problem(seed)
    fit = problem.fit()
    converted = fit.to_statsmodels()
    peer = problem.peer()
    theirs = peer.filter(converted["params"])
    if fit.order[2]:
        is_vector = isinstance(peer, VARMAX)
        moving_average = theirs.coefficient_matrices_vma if is_vector else theirs.maparams
        assert_allclose(np.ravel(converted["ma"]), np.ravel(moving_average))
    peer.ssm.tolerance = 0
    assert peer.loglike(converted["params"]) == pytest.approx(fit.loglik, rel=0, abs=1e-6)


def test_a_seasonal_vector_model_converts_with_its_factors_multiplied_out():
    process = bj.Process(
        phi=[[0.5, 2], [0, 0.3]],
        theta=[[0.2, 0], [0.01, 0.4]],
        seasonal_theta=[[0.5, 1], [0, -0.3]],
        period=3,
        sigma=[[100, 2], [2, 1]],
        mean=[5, 1],
    )
    data, converted = process.simulate(50, seed=0), process.to_statsmodels()
    peer = VARMAX(data, order=converted["order"], trend=converted["trend"])
    assert peer.loglike(converted["params"]) == pytest.approx(process.apply(data).loglik, abs=1e-6)


def test_forecasts_and_standard_errors_of_an_integrated_model_with_drift():
    data = np.log(bj.datasets.load("airline").values[:, 0])
    fit = bj.ARIMA((1, 1, 1), seasonal=(0, 1, 1, 12), constant=True).fit(data)
    converted = fit.to_statsmodels()
    orders = {key: converted[key] for key in ("order", "seasonal_order", "trend")}
    peer = SARIMAX(data, **orders, use_exact_diffuse=True).filter(converted["params"])
    ours, theirs = fit.forecast(30), peer.get_forecast(30)
    assert_allclose(ours.mean, theirs.predicted_mean, atol=1e-7)
    assert_allclose(ours.stderr, theirs.se_mean, rtol=1e-5)


def test_standard_errors_are_those_of_the_observed_information():
    problem = varma_problem(200, 2)
    fit = Problem(problem.data, problem.order).fit()
    peer = problem.peer().smooth(fit.to_statsmodels()["params"], cov_type="approx")
    covariance = peer.cov_params()[:8, :8] * np.outer(*[np.repeat([1, -1], 4)] * 2)
    assert_allclose(fit.parameter_covariance, covariance, atol=1e-5)
    assert_allclose(np.append(fit.stderr.phi, fit.stderr.theta), peer.bse[:8], rtol=1e-3)


def test_acf_pacf_and_their_standard_errors():
    data = bj.datasets.load("sunspots").values[:, 0]
    ours = bj.acf(data, 20)
    values, limits = stattools.acf(data, nlags=20, alpha=0.05)[:2]
    assert_allclose(ours.values, values, atol=1e-12)
    assert_allclose(ours.stderr * 1.959963985, limits[:, 1] - values, atol=1e-9)
    assert_allclose(ours.partial, stattools.pacf(data, 20, method="ywm"), atol=1e-12)
    assert_allclose(ours.partial_stderr[1:], 0.1)


def test_stepwise_table():
    data = bj.datasets.load("scc").values
    table = bj.stepwise_ar(data, 4)
    for order in range(1, 5):
        peer = VAR(data[4 - order :]).fit(order)
        assert_allclose(table.phi[order - 1], peer.coefs, atol=1e-9)
        assert_allclose(table.constant[order - 1], peer.intercept, atol=1e-8)
        assert_allclose(table.sigma[order - 1], peer.sigma_u_mle, atol=1e-11)
        assert_allclose(table.standardised[order - 1], peer.tvalues[-3:].T, atol=1e-8)
        assert_allclose(table.residuals(order), peer.resid, atol=1e-9)
    criteria = VAR(data).select_order(4).ics
    for ours, theirs in ((table.aic, "aic"), (table.bic, "bic"), (table.hq, "hqic")):
        assert_allclose(np.diff(ours), table.nobs * np.diff(criteria[theirs][1:]), atol=1e-8)


def test_portmanteau_tests():
    data = bj.datasets.load("scc").values
    fit = bj.VARMA((2, 0, 0)).fit(data, method="conditional")
    ours, joint = fit.check(10), VAR(data).fit(2).test_whiteness(10, adjusted=True)
    assert ours.portmanteau.statistic == pytest.approx(joint.test_statistic)
    assert ours.portmanteau.df == joint.df
    assert ours.portmanteau.p_value == pytest.approx(joint.pvalue)
    for column in range(3):
        peer = acorr_ljungbox(fit.residuals[:, column], [10], boxpierce=True, model_df=2).iloc[0]
        for test, name in ((ours.ljung_box, "lb"), (ours.box_pierce, "bp")):
            assert test.statistic[column] == pytest.approx(peer[f"{name}_stat"])
            assert test.p_value[column] == pytest.approx(peer[f"{name}_pvalue"])
    alone = bj.check_residuals(fit.residuals, 10, order=2)
    assert alone.portmanteau.p_value == pytest.approx(joint.pvalue)
