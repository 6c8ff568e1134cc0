"""Estimates against published figures, a peer and independent calculations."""

import pickle
import warnings
from dataclasses import FrozenInstanceError

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.linalg import toeplitz
from scipy.optimize import least_squares, minimize
from scipy.signal import lfilter

import pyboxjen as bj
from pyboxjen import Input, Pulse, Step, TransferFunction
from tests.nag.reference import Filter, csv
from tests.support import shared_file

nan = np.nan
LEAD, SALES = bj.datasets.load("sales_lead").values.T


def sample(seed, rows=150, level=0.0, noise=((1, -0.4), (1, -0.7))):
    """An output and its input, cut from a longer run so that the past is not zero."""
    random = np.random.default_rng(seed)
    x = level + lfilter([1], [1, -0.6], random.normal(size=rows + 80))
    y = Filter(2, np.array([2.0, -1.0]), np.array([0.6]))(x)
    return (y + 5 + lfilter(*noise, random.normal(size=len(x))))[80:], x[80:]


MODEL = TransferFunction(Input(2, 1, 1), order=(1, 0, 1))


@pytest.mark.parametrize("method", ["exact", "tiao-box", "conditional"])
def test_gas_furnace(method):
    table = bj.read_table(shared_file("outside/gas_furnace.csv"))
    model = TransferFunction({"gas_rate": Input(3, 2, 1)}, order=(2, 0, 0))
    fit = model.fit(table["co2"], table, method)
    # Tiao and Box's (5.4), refitted by least squares.
    assert_allclose(fit.omega["gas_rate"], [-0.53, 0.38, 0.52], atol=0.005)
    assert_allclose(fit.delta["gas_rate"], [0.55], atol=0.005)
    assert_allclose(fit.phi, [1.53, -0.63], atol=0.005)
    assert fit.converged and not fit.notes
    assert fit.check().input_tests["gas_rate"].p_value > 0.2


@pytest.mark.parametrize("by_hand", [False, True])
def test_sales_by_box_and_jenkinss_conditional_least_squares(by_hand):
    dx, dy = np.diff(LEAD), np.diff(SALES)
    if by_hand:
        model = TransferFunction(Input(3, 0, 1, presample="zero"), order=(0, 0, 1))
        fit = model.fit(dy, dx, "conditional")
    else:
        model = TransferFunction(Input(3, 0, 1, presample="steady"), order=(0, 1, 1), constant=True)
        fit = model.fit(SALES, LEAD, "conditional")

    def shocks(p):
        return lfilter([1], [1, -p[0]], (dy - p[1] - lfilter([0, 0, 0, p[2]], [1, -p[3]], dx))[3:])

    direct = least_squares(shocks, [0.3, 0, 4, 0.5], xtol=1e-12, ftol=1e-12)
    assert_allclose(fit.parameters, direct.x, atol=1e-5)
    assert_allclose(fit.residuals, direct.fun, atol=1e-4)
    assert_allclose(fit.parameters[[2, 3, 0]], [4.7, 0.73, 0.57], atol=0.01)


def test_sales_with_the_start_estimated():
    dx, dy = np.diff(LEAD), np.diff(SALES)

    def shocks(p):
        effect = lfilter([0, 0, 0, p[2]], [1, -p[3]], dx)[2:] + p[4] * p[3] ** np.arange(147)
        return lfilter([1], [1, -p[0]], dy[2:] - p[1] - effect)

    direct = least_squares(shocks, [0.3, 0, 4, 0.5, 0], xtol=1e-12, ftol=1e-12).x[:4]
    levels = TransferFunction(Input(3, 0, 1), order=(0, 1, 1), constant=True)
    changes = TransferFunction(Input(3, 0, 1), order=(0, 0, 1))
    assert_allclose(levels.fit(SALES, LEAD, "conditional").parameters, direct, atol=1e-4)
    assert_allclose(changes.fit(dy, dx, "conditional").parameters, direct, atol=1e-4)


def test_nags_marginal_likelihood_estimates_are_close_to_the_exact_ones():
    (x, y), (_, estimate, sd, *_) = csv("g13bef_data"), csv("g13bef_results_params")
    fit = TransferFunction(Input(1, 0, 1), order=(1, 0, 0), seasonal=(0, 0, 1, 4)).fit(y, x)
    assert (abs(fit.state.to_nag().para - estimate) < 0.3 * sd).all()


def test_exact_maximum_and_standard_errors_against_a_dense_likelihood():
    y, x = sample(1, 60, level=3.0)

    def deviance(p):
        phi, theta, mean, omega0, omega1, delta, first, log_variance = p
        z = [first]
        for t in range(3, 60):
            z.append(delta * z[-1] + omega0 * x[t - 2] - omega1 * x[t - 3])
        psi = lfilter([1, -theta], [1, -phi], np.eye(1, 400)[0])
        gamma = np.exp(log_variance) * toeplitz(np.correlate(psi, psi, "full")[399:457])
        noise = y[2:] - z - mean
        return (noise @ np.linalg.solve(gamma, noise) + np.linalg.slogdet(2 * np.pi * gamma)[1]) / 2

    fit = MODEL.fit(y, x)
    point = np.append(fit.parameters, [fit.components["x1"][2], np.log(fit.sigma)])
    assert fit.loglik == pytest.approx(-deviance(point), abs=1e-8)
    assert minimize(deviance, point).fun > -fit.loglik - 1e-6
    steps = np.eye(8) * 1e-4
    hessian = [
        [
            sum(i * j * deviance(point + i * a + j * b) for i in (1, -1) for j in (1, -1))
            for a in steps
        ]
        for b in steps
    ]
    covariance = np.linalg.inv(np.array(hessian) / 4e-8)[:6, :6]
    assert_allclose(fit.parameter_covariance, covariance, rtol=0.01, atol=1e-5)
    (omega0, omega1), (delta,) = fit.omega["x1"], fit.delta["x1"]
    slopes = np.array([0, 0, 0, 1, -1, (omega0 - omega1) / (1 - delta)]) / (1 - delta)
    assert fit.stderr.gain["x1"] == pytest.approx((slopes @ covariance @ slopes) ** 0.5, rel=0.01)
    slopes = np.array([-fit.mean, 0, 1 - fit.phi[0], 0, 0, 0])
    assert fit.stderr.constant == pytest.approx((slopes @ covariance @ slopes) ** 0.5, rel=0.01)
    assert fit.aic == pytest.approx(-2 * fit.loglik + 16)


def test_simple_inputs_agree_with_statsmodels():
    from statsmodels.tsa.statespace.sarimax import SARIMAX

    random = np.random.default_rng(2)
    x, shocks = random.normal(size=(2, 126)).T, random.normal(size=120)
    y = x[:120] @ [2, -1] + lfilter([1, 0, 0, 0, -0.5], [1, -0.6], shocks)
    fit = TransferFunction(order=(1, 0, 0), seasonal=(0, 0, 1, 4), constant=False).fit(y, x[:120])
    peer = SARIMAX(y, x[:120], order=(1, 0, 0), seasonal_order=(0, 0, 1, 4))
    ours = [*fit.parameters[2:], fit.phi[0], -fit.seasonal_theta[0], fit.sigma]
    assert peer.loglike(ours) == pytest.approx(fit.loglik, abs=1e-7)
    assert peer.fit(disp=False).llf <= fit.loglik + 1e-6
    expected, found = peer.filter(ours).get_forecast(6, exog=x[120:]), fit.forecast(6, x[120:])
    assert_allclose(found.mean, expected.predicted_mean, atol=1e-7)
    assert_allclose(found.stderr, expected.se_mean, atol=1e-7)


@pytest.mark.parametrize("method", ["exact", "tiao-box", "conditional"])
def test_with_no_input_it_is_the_engines_arima(method):
    y = bj.datasets.load("airline")[:60]
    orders = {"order": (1, 1, 1), "seasonal": (0, 1, 1, 12), "transform": "log"}
    ours, engine = (
        TransferFunction(**orders).fit(y, None, method),
        bj.ARIMA(**orders).fit(y, method),
    )
    assert ours.loglik == pytest.approx(engine.loglik, abs=1e-6)
    assert_allclose(ours.stderr.theta, engine.stderr.theta, rtol=0.01)
    assert_allclose(ours.fitted, engine.fitted, rtol=1e-4)
    found, expected = ours.forecast(15), engine.forecast(15)
    assert_allclose(found.interval(0.9), expected.interval(0.9), rtol=1e-4)
    assert found.index == expected.index and ours.residual_index == engine.residual_index


def test_intervals_cover_the_truth():
    fits = [MODEL.fit(*sample(seed, 200), starts=1) for seed in range(50)]
    errors = np.array([fit.parameters - [0.7, 0.4, 5, 2, -1, 0.6] for fit in fits])
    ratios = errors / [np.sqrt(fit.parameter_covariance.diagonal()) for fit in fits]
    assert 0.9 < np.mean(abs(ratios) < 1.96) < 0.99
    assert_allclose(ratios[:, 3:].std(axis=0), 1, atol=0.25)


def test_units_and_origins_do_not_matter():
    y, x = sample(3)
    plain, moved = MODEL.fit(y, x), MODEL.fit(1e-6 * (y + 1e5), 1e7 * (x - 1e4))
    assert_allclose(moved.omega["x1"], 1e-13 * plain.omega["x1"], rtol=1e-4)
    assert_allclose(moved.stderr.delta["x1"], plain.stderr.delta["x1"], rtol=1e-3)
    found = moved.forecast(4, 1e7 * (x[:4] - 1e4)).mean
    assert_allclose(found * 1e6 - 1e5, plain.forecast(4, x[:4]).mean, atol=1e-3)


@pytest.mark.parametrize("method", ["exact", "conditional"])
@pytest.mark.parametrize("level", ["mean", "constant"])
def test_holding_at_the_estimates_changes_nothing(method, level):
    y, x = sample(4, level=10.0)
    free = MODEL.fit(y, x, method)
    term = Input(2, 1, 1, fixed={"omega": [nan, free.omega["x1"][1]]})
    fixed = {"theta": free.theta, level: getattr(free, level)}
    held = TransferFunction(term, order=(1, 0, 1), fixed=fixed).fit(y, x, method)
    assert held.parameter_names == ("phi1", "omega0[x1]", "delta1[x1]")
    assert held.omega["x1"][1] == free.omega["x1"][1] and held.theta == free.theta
    assert held.loglik == pytest.approx(free.loglik, abs=1e-5)
    assert held.mean == pytest.approx(free.mean, abs=1e-3)
    assert np.isnan([held.stderr.omega["x1"][1], held.stderr.theta[0], held.stderr.mean]).all()
    assert held.summary().count("held") == 3


def test_everything_held_estimates_only_the_variance():
    random = np.random.default_rng(5)
    x, shocks = random.normal(size=(2, 50))
    term = Input(1, 0, 1, fixed={"omega": 2, "delta": 0.5}, presample="zero")
    fit = TransferFunction(term, constant=False).fit(lfilter([0, 2], [1, -0.5], x) + shocks, x)
    assert fit.parameter_names == ()
    assert_allclose(fit.residuals, shocks, atol=1e-12)
    assert fit.sigma == pytest.approx(np.mean(shocks**2))
    assert_allclose(fit.impulse_response(3)["x1"], [0, 2, 1, 0.5])
    assert_allclose(fit.step_response(3)["x1"], [0, 2, 3, 3.5])
    assert fit.gain == {"x1": 4}


def test_two_inputs_with_the_same_denominator():
    random = np.random.default_rng(6)
    x = random.normal(size=(400, 2))
    y = lfilter([1], [1, -0.7], x @ [3, -2]) + random.normal(size=400)
    fit = TransferFunction([Input(0, 0, 1)] * 2).fit(y[100:], x[100:])
    assert fit.converged and not fit.notes
    errors = np.sqrt(fit.parameter_covariance.diagonal())
    assert (abs(fit.parameters - [0, 3, 0.7, -2, 0.7]) < 3 * errors).all() and errors.max() < 0.3


def test_transforms_are_those_of_the_data():
    y, x = sample(7)
    logged = TransferFunction(Input(2, 1, 1, transform="log"), order=(1, 0, 1), transform="log")
    fit, plain = logged.fit(np.exp(y), np.exp(x)), MODEL.fit(y, x)
    assert_allclose(fit.parameters, plain.parameters, atol=1e-5)
    found, expected = fit.forecast(4, np.exp(x[:4])), plain.forecast(4, x[:4])
    assert_allclose(found.interval(), np.exp(expected.interval()), rtol=1e-4)
    assert_allclose(found.inputs["x1"], np.exp(x[:4]))
    assert "log(y(t)) =" in fit.summary() and "log(x1(t-2))" in fit.summary()


def test_an_interventions_effect_goes_on_past_the_origin():
    random, time = np.random.default_rng(8), np.arange(130)
    pulse, step = (
        20 * 0.8 ** (time - 112.0) * (time >= 112),
        -10 * (1 - 0.7 ** (time - 109.0)) * (time >= 110),
    )
    y = (pulse + step)[:120] + 0.1 * random.normal(size=120).cumsum()
    terms = {"strike": Pulse(112, denominator=1), "law": Step(109, delay=1, denominator=1)}
    fit = TransferFunction(terms, order=(0, 1, 0)).fit(y)
    assert (
        abs(fit.parameters - [20, 0.8, -3, 0.7]) < 3 * np.diag(fit.parameter_covariance) ** 0.5
    ).all()
    (omega,), (delta,), forecast = fit.omega["strike"], fit.delta["strike"], fit.forecast(10)
    assert_allclose(forecast.components["strike"], omega * delta ** np.arange(8, 18))
    (omega,), (delta,) = fit.omega["law"], fit.delta["law"]
    assert_allclose(
        forecast.components["law"], omega * (1 - delta ** np.arange(11, 21)) / (1 - delta)
    )
    assert_allclose(forecast.mean, (pulse + step)[120:] + y[-1] - (pulse + step)[119], atol=0.5)
    later = fit.state.update(forecast.mean[:4]).forecast(6)
    assert_allclose(later.components["strike"], forecast.components["strike"][4:])


def test_an_intervention_is_its_indicator_column():
    y = bj.datasets.load("airline")
    orders = {"order": (0, 1, 1), "seasonal": (0, 1, 1, 12), "transform": "log"}
    dated = TransferFunction(Step("1954-02", denominator=1), **orders).fit(y)
    column = TransferFunction(Input(0, 0, 1, presample="zero"), **orders).fit(
        y, np.arange(144) >= 61
    )
    assert dated.parameter_names[2:] == ("omega0[step 1954-02]", "delta1[step 1954-02]")
    assert_allclose(dated.parameters, column.parameters)
    assert_allclose(dated.forecast(5).mean, column.forecast(5, np.ones(5)).mean)


def test_a_held_intervention_may_lie_in_the_future():
    fit = TransferFunction({"sale": Pulse(152, fixed={"omega": 7})}).fit(sample(9)[0])
    assert fit.forecast(4).components["sale"].tolist() == [0, 0, 7, 0]


def test_an_unstable_denominator_is_warned_of():
    random = np.random.default_rng(10)
    x = random.normal(size=80)
    y = lfilter([1], [1, -1.04], x) + 0.3 * random.normal(size=80)
    with pytest.warns(bj.StabilityWarning, match="'x1' is unstable") as caught:
        fit = TransferFunction(Input(0, 0, 1)).fit(y, x)
    assert caught[0].filename == __file__
    assert fit.delta["x1"][0] == pytest.approx(1.04, abs=0.005)
    assert not fit.is_stable and np.isnan(fit.gain["x1"]) and "unstable" in fit.summary()


@pytest.mark.filterwarnings("ignore::pyboxjen.StabilityWarning")
@pytest.mark.parametrize("delta", [0.995, 1.0, 1.01])
def test_denominators_on_either_side_of_one_are_found(delta):
    random = np.random.default_rng(3)
    x = 5 + random.normal(size=100)
    y = lfilter([1], [1, -delta], x) + 0.3 * random.normal(size=100)
    fit = TransferFunction(Input(0, 0, 1)).fit(y, x)
    assert fit.delta["x1"][0] == pytest.approx(delta, abs=0.001) and fit.sigma < 0.11


def test_a_nearly_unstable_denominator_gets_a_note():
    y, x = sample(16)
    fit = TransferFunction(Input(0, 0, 1, fixed={"delta": 0.999})).fit(y, x)
    assert fit.is_stable and "nearly unstable" in fit.notes[0]


def test_a_denominator_held_at_one_accumulates_the_input():
    random = np.random.default_rng(11)
    x = 5 + random.normal(size=100)
    y = 40 + 2 * x.cumsum() + random.normal(size=100)
    with pytest.warns(bj.StabilityWarning):
        fit = TransferFunction(Input(0, 0, 1, fixed={"delta": 1})).fit(y, x)
    slope, intercept = np.polyfit(x.cumsum(), y, 1)
    expected = intercept + slope * (x.sum() + np.array([5, 10]))
    assert_allclose(fit.forecast(2, [5, 5]).mean, expected, atol=1e-4)


def test_progress_and_failure_to_converge():
    y, x = sample(12)
    seen = []
    fit = MODEL.fit(y, x, progress=seen.append)
    assert [step.iteration for step in seen] == list(range(1, fit.iterations + 1))
    assert seen[-1].loglik == pytest.approx(fit.loglik, abs=1e-3)
    with pytest.warns(bj.ConvergenceWarning, match="did not converge"):
        stopped = MODEL.fit(y, x, max_iterations=1, starts=1)
    assert not stopped.converged and "NOT CONVERGED" in repr(stopped)


def test_results_are_immutable_and_pickle():
    y, x = sample(13)
    original = TransferFunction(Input(2, 1, 1, model=bj.ARIMA((1, 0, 0))), order=(1, 0, 1)).fit(
        y, x
    )
    results = (
        original,
        original.state,
        original.forecast(3),
        original.check(),
        original.stderr,
        MODEL,
    )
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        fit, state, forecast, check, errors, _ = copies = pickle.loads(pickle.dumps(results))
    assert [repr(copy) for copy in copies] == [repr(result) for result in results]
    for copy in copies:
        with pytest.raises(FrozenInstanceError):
            copy.names = ()
    arrays = [fit.omega["x1"], fit.phi, fit.residuals, fit.noise, fit.components["x1"], fit.data]
    arrays += [state.delta["x1"], forecast.noise, forecast.components["x1"], errors.omega["x1"]]
    arrays += [check.input_correlations["x1"].values]
    assert not any(array.flags.writeable for array in arrays)
    y[:] = 0
    assert_allclose(original.data, fit.data)


class TestIdentification:
    def test_prewhitening_by_hand(self):
        model = bj.Process(theta=0.45, d=1)
        found = bj.prewhiten(SALES, LEAD, model, lags=6)
        alpha, beta = (
            lfilter([1], [1, -0.45], np.diff(z) - np.diff(z).mean()) for z in (LEAD, SALES)
        )
        alpha, beta = alpha - alpha.mean(), beta - beta.mean()
        products = np.correlate(beta, alpha, "full") / 149
        assert_allclose(found.impulse_weights, products[148:155] / alpha.var())
        assert_allclose(found.feedback, products[148:141:-1] / alpha.std() / beta.std())
        assert found.delay == 3 and "".join(found.symbols) == "...++++"

    def test_gas_furnace_weights_are_near_table_5_7(self):
        table = bj.read_table(shared_file("outside/gas_furnace.csv"))
        for model in (bj.ARIMA((3, 0, 0)), None):
            found = bj.prewhiten(table["co2"], table["gas_rate"], model)
            assert found.delay == 3 and found.names == ("gas_rate", "co2")
            # These are rough estimates of the fitted model's weights.
            errors = found.impulse_weights[3:8] - [-0.53, -0.67, -0.89, -0.51, -0.29]
            assert (abs(errors) < found.impulse_stderr[3:8]).all()

    def test_every_way_to_give_the_model_agrees(self):
        specification = bj.ARIMA((0, 1, 1), transform="log")
        expected = bj.prewhiten(SALES, LEAD, specification).values
        assert_allclose(bj.prewhiten(SALES, LEAD, specification.fit(LEAD)).values, expected)
        prepared = bj.prepare(LEAD, transform="log", d=1)
        assert_allclose(
            bj.prewhiten(SALES, prepared, bj.ARIMA((0, 0, 1), constant=False)).values, expected
        )
        with pytest.raises(bj.InputError, match="differenced otherwise"):
            bj.prewhiten(bj.prepare(SALES, d=2), LEAD, specification)

    def test_the_check_finds_a_wrong_delay_and_has_the_right_size(self):
        y, x = sample(14)
        wrong = TransferFunction(Input(3, 0, 1), order=(1, 0, 1)).fit(y, x).check(10)
        assert wrong.input_tests["x1"].p_value < 1e-4 and wrong.input_tests["x1"].df == 9
        assert wrong.input_correlations["x1"].symbols[2] == "+" and wrong.ljung_box.df == 8
        tests = [
            MODEL.fit(*sample(seed), starts=1).check(10).input_tests["x1"] for seed in range(30)
        ]
        assert np.mean([test.statistic for test in tests]) == pytest.approx(8, abs=2)

    def test_the_check_leaves_out_what_has_no_shocks(self):
        y, x = sample(15)
        model = TransferFunction({"x": Input(), "trend": Input(), "law": Step(70)})
        assert list(model.fit(y, {"x": x, "trend": np.arange(150)}).check().input_tests) == ["x"]
