"""Tests of feedback, responses, shares, totals, effects, and the models that a model implies."""

import numpy as np
import pytest
from numpy import nan
from numpy.random import default_rng as rng
from numpy.testing import assert_allclose
from scipy.signal import lfilter

import pyboxjen as bj
from tests.models.reference import outside
from tests.support import published

AIRLINE, LEAD, SCC = map(bj.datasets.load, ("airline", "sales_lead", "scc"))
MIXED = bj.Process(
    phi=[[0.7, 0.2], [-0.3, 0.5]], theta=[[-0.4, 0.1], [0.2, -0.5]], sigma=[[1, 0.4], [0.4, 2]]
)


def test_tests_responses_and_shares_are_those_of_statsmodels():
    peer = pytest.importorskip("statsmodels.tsa.api").VAR(SCC.values).fit(2)
    fit = bj.VARMA((2, 0, 0)).fit(SCC, "conditional")
    # statsmodels divides the residuals' squares by their degrees of freedom.
    ratio = peer.nobs / peer.df_resid
    for cause, effect in (([0], [2]), ([1, 2], [0]), ([2], [0, 1])):
        theirs, ours = peer.test_causality(effect, cause, kind="wald"), fit.causality(cause, effect)
        assert (ours.statistic / ratio, ours.df) == pytest.approx(
            (theirs.test_statistic, theirs.df)
        )
    responses, plain, orthogonal = peer.irf(8), fit.responses(8), fit.responses(8, orthogonal=True)
    assert_allclose(plain.values, responses.irfs, atol=1e-10)
    assert_allclose(plain.stderr * ratio**0.5, responses.stderr(), rtol=1e-4)
    assert_allclose(orthogonal.values * ratio**0.5, responses.orth_irfs, atol=1e-10)
    assert_allclose(orthogonal.stderr[0] * ratio**0.5, responses.stderr(orth=True)[0], rtol=1e-4)
    assert_allclose(fit.variance_shares(8), peer.fevd(8).decomp.swapaxes(0, 1), atol=1e-10)


def test_with_a_moving_average_the_responses_errors_are_those_of_a_simulation():
    fits = [
        bj.VARMA((1, 0, 1)).fit(MIXED.simulate(400, seed=seed), starts=1) for seed in range(200)
    ]
    psi = np.array([fit.psi_weights(5) for fit in fits])
    roots = np.linalg.cholesky([fit.sigma for fit in fits])
    for orthogonal, values in ((False, psi), (True, psi @ roots[:, None])):
        stated = np.mean([fit.responses(5, orthogonal).stderr for fit in fits[:10]], axis=0)
        # The deviation of 200 values is itself in error by 5%.
        assert_allclose(stated, values.std(axis=0), rtol=0.2, atol=1e-12)


def test_with_a_moving_average_the_test_is_the_likelihood_ratio():
    data, none = MIXED.simulate(200, seed=1), [[[nan, 0], [nan, nan]]]
    fit = bj.VARMA((1, 0, 1)).fit(data)
    null = bj.VARMA((1, 0, 1), fixed={"phi": none, "theta": none}).fit(data)
    test = fit.causality("z2", "z1")
    assert (test.statistic, test.df) == pytest.approx((2 * (fit.loglik - null.loglik), 2), abs=1e-4)
    assert np.isnan(null.causality(1, 0).p_value)
    for call in (lambda: fit.causality(0, 0), lambda: fit.test("phi9"), lambda: fit.test([])):
        with pytest.raises(bj.InputError):
            call()


def test_the_gas_furnace_has_feedback_only_at_too_low_an_order():
    data = outside("gas_furnace")[:, -2:]
    fits = [bj.VARMA((p, 0, 0)).fit(data, "conditional") for p in range(1, 7)]
    assert [fit.causality(1, 0).p_value < 0.05 for fit in fits] == [True] * 2 + [False] * 4
    found = (
        published("tiao_box")
        .furnace_without_feedback(data)
        .transfer_function(0, contemporaneous=False)
    )
    # (5.9) and (5.10), which are printed to two places.
    assert_allclose(found.noise.phi, [1.53, -0.58, -0.14, 0.12], atol=0.015)
    assert_allclose(found.delta["z1"], found.noise.phi)
    assert (found.delay["z1"], round(found.omega["z1"][0], 2)) == (3, -0.53)
    assert round(found.noise.sigma, 4) == 0.0561


def test_the_bias_of_the_conditional_likelihood_is_that_of_4_16():
    ours = map(published("tiao_box").expected_maximum, (10, 50, 100, 1000))
    assert [round(theta, 2) for theta in ours] == [0.72, 0.87, 0.90, 0.97]


def test_the_implied_transfer_function_leaves_just_its_noise():
    """Filter a simulation by hand: what is left is white, and unrelated to the input."""
    phi, theta = [[0.6, 0], [0.8, 0.4]], [[0.3, 0], [-0.2, 0.5]]
    process = bj.Process(phi=phi, theta=theta, sigma=[[1, 0.5], [0.5, 1]])
    (x, y), found = process.simulate(40_000, seed=1).T, process.transfer_function("z1")
    omega, delta = found.omega["z1"], found.delta["z1"]
    noise = y - lfilter([omega[0], *-omega[1:]], [1, *-delta], x)
    shocks = lfilter([1, *-found.noise.phi], [1, *-found.noise.theta], noise)
    assert shocks.var() == pytest.approx(found.noise.sigma, rel=0.02)
    correlations = bj.cross_correlations(np.column_stack([x, shocks]), 4).values
    assert np.abs([*correlations[:, 0, 1], *correlations[1:, 1, 1]]).max() < 0.02
    with pytest.raises(bj.InputError, match="feed back"):
        MIXED.transfer_function(0)


@pytest.mark.parametrize("column", [0, 1])
def test_a_series_own_model_has_its_autocovariances(column):
    own = MIXED.univariate(column)
    assert own.order == (2, 0, 2) and own.is_invertible
    assert_allclose(own.autocovariances(8), MIXED.autocovariances(8)[:, column, column], atol=1e-9)


def test_the_weights_at_each_lead_give_the_forecasts():
    data = MIXED.simulate(120, seed=2)
    for lead, expected in enumerate(MIXED.apply(data).forecast(3).mean, 1):
        weights = MIXED.pi_weights(120, lead=lead)[1:]
        assert_allclose(np.einsum("lij,lj->i", weights, data[::-1]), expected, atol=1e-8)


def test_the_decoupled_series_depend_on_their_own_past():
    fit = bj.VARMA((1, 0, 0)).fit(SCC, "conditional")
    found = fit.decouple()
    shocks = found.series[1:] - found.series[:-1] @ found.blocks.T
    assert_allclose(shocks, fit.residuals @ found.matrix.T, atol=1e-8)


def test_a_total_is_that_of_simulated_futures():
    monthly = bj.ARIMA((0, 1, 1), seasonal=(0, 1, 1, 12), transform="log").fit(AIRLINE)
    lead = bj.Input(3, 0, 1, model=bj.ARIMA((0, 1, 1)))
    transfer = bj.TransferFunction(lead, order=(0, 1, 1)).fit(LEAD["sales"], LEAD["lead"])
    for fit in (monthly, transfer, MIXED.apply(MIXED.simulate(8, seed=1))):
        total, sums = fit.forecast(9).total(), fit.simulate_ahead(9, 20_000, seed=1).sum(axis=1)
        assert_allclose(total.stderr, sums.std(axis=0), rtol=0.02)
        misses = np.array(total.interval(0.9)) - np.quantile(sums, [0.05, 0.95], axis=0)
        assert (np.abs(misses) < 0.06 * total.stderr).all()
    walk = bj.Process(d=1).apply([0.0, 1.0]).forecast(3)
    assert_allclose(walk.lead_covariance, [[1, 1, 1], [1, 2, 2], [1, 2, 3]])


def test_initial_estimates_are_chiens_table_2():
    first, second = 0.6, 0.2
    phi = np.array([first * (1 - second), second - first**2]) / (1 - first**2)
    assert_allclose(bj.initial_estimates([first, second], p=2).phi, phi)
    assert_allclose(bj.initial_estimates([-0.4], q=1).theta, [0.5])
    found = bj.initial_estimates([first, second], 1, 1)
    assert_allclose([found.phi[0], *found.correlations(2)[1:]], [second / first, first, second])
    for outside_region in (([0.6], 0, 1), ([0.9, 0.1], 2, 0), ([0.8, 0.1], 1, 1)):
        with pytest.raises(bj.InputError, match="No stationary and invertible"):
            bj.initial_estimates(*outside_region)


def test_a_rounded_relation_is_named_by_identify_and_by_a_fit():
    """Tiao and Box's (6.4)."""
    shipments, unfilled = 500 + (4 * rng(1).normal(size=(2, 151))).cumsum(axis=1)
    orders = shipments[1:] + np.diff(unfilled)
    data = bj.Table(np.round([orders, shipments[1:], unfilled[1:]], 1).T, ("new", "ship", "left"))
    found, fit = bj.identify(data, d=0, transform=None), bj.VARMA((1, 0, 0)).fit(data)
    for notes in (found.reasons, fit.notes, found.given.stepwise.relations(1).notes):
        assert any("approximate relation" in note and "left(t-1)" in note for note in notes)
    vector = bj.stepwise_ar(data, 1).relations(1).covariance_eigenvectors[0]
    assert_allclose(vector / vector[1], [-1, 1, 1], atol=0.02)
    assert_allclose(
        found.given.relations.covariance_eigenvalues,
        np.linalg.eigvalsh(np.cov(data.values.T, bias=True)),
    )
    assert not bj.exact_relations(SCC, 1).approximate


def test_a_leading_indicator_is_found_among_other_series():
    idle = 10 + rng(2).normal(size=(150, 2)).cumsum(axis=0)
    table = bj.Table(np.column_stack([idle, LEAD.values]), ("a", "b", *LEAD.names))
    found = bj.identify(table, transform=None, d=1)
    assert [(one.input, one.output, one.delay) for one in found.indicators] == [
        ("lead", "sales", 3)
    ]
    assert (found.lead.input, found.lead.output, found.lead.delay) == ("lead", "sales", 3)


def test_effects_are_in_the_datas_terms():
    noise, x = 0.01 * rng(1).normal(size=120), np.exp(rng(2).normal(size=120))
    step = lfilter([-0.1], [1, -0.5], np.arange(120) >= 60)
    y = 100 * np.exp(step + noise) * x**0.7
    terms = {"law": bj.Step(60, 0, 0, 1), "x": bj.Input(transform="log")}
    fit = bj.TransferFunction(terms, transform="log").fit(y, {"x": x})
    effects = fit.effect_sizes(0.999)
    for effect, truth in zip(
        effects, 100 * np.expm1([-0.1, -0.2, 0.7 * np.log(1.01)]), strict=True
    ):
        assert effect.lower < truth < effect.upper < effect.lower + 6 and effect.unit == "%"
    assert [effect.when for effect in effects] == ["at first", "in the end", "at once"]
    assert_allclose(fit.without("law"), y / np.exp(step), rtol=0.01)
    plain = bj.ARIMA((0, 0, 0)).fit(x + noise, exog={"spend": 1000 * x})
    [effect] = plain.effect_sizes()
    assert (effect.change, effect.size) == ("a rise of 1000", pytest.approx(1, abs=0.01))
    # Box and Cox's first power changes nothing but the origin.
    [same] = bj.ARIMA((0, 0, 0), transform=1).fit(5 + x + noise, exog=1000 * x).effect_sizes()
    assert (same.size, same.upper) == pytest.approx((effect.size, effect.upper), rel=1e-5)
