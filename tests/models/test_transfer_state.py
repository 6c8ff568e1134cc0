"""The state: updating, forecasting, standard errors, and NAG's arrays."""

import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import pyboxjen as bj
from pyboxjen import Input, TransferFunction, TransferState
from tests.nag.reference import Model, Noise

TIGHT = {"rtol": 1e-9, "atol": 1e-9}
METHODS = ["exact", "tiao-box", "conditional"]


def history(seed, rows=60):
    model, random = Model.random(seed), np.random.default_rng([seed, 1])
    return model, random.normal(size=(rows, len(model.filters))), random.normal(size=rows)


def state_at(model, x, a, rows):
    sttf = model.sttf(x[:rows], a[:rows])
    return TransferState.from_nag(model.mr, model.mt, model.para, sttf, sigma=1.0)


def held(model, presample, own=None):
    """A specification with every coefficient held at the model's."""
    terms = [
        Input(*f.orders, fixed={"omega": f.omega, "delta": f.delta}, presample=presample, model=own)
        for f in model.filters
    ]
    names = "phi", "theta", "seasonal_phi", "seasonal_theta"
    fixed = {name: getattr(model.noise, name) for name in names} | {"mean": model.noise.c}
    return TransferFunction(terms, order=model.mr[:3], seasonal=model.mr[3:], fixed=fixed)


@pytest.mark.parametrize("seed", range(30))
def test_updating_equals_running_the_whole_series(seed):
    model, x, a = history(seed)
    a[45:] = 0
    y, state = model.output(x, a), state_at(model, x, a, 20)
    for first, end in (20, 21), (21, 23), (23, 45):
        state = state.update(y[first:end], x[first:end])
    assert_allclose(state.to_nag().sttf, model.sttf(x[:45], a[:45]), **TIGHT)
    forecast = state.forecast(15, x[45:])
    assert_allclose(forecast.mean, y[45:], **TIGHT)
    assert_allclose(list(forecast.components.values()), model.components(x)[:, 45:], **TIGHT)
    assert_allclose(forecast.noise, model.noise.series(a)[45:], **TIGHT)


@pytest.mark.parametrize("seed", range(18))
def test_updating_a_fits_state_equals_refiltering(seed):
    model, x, a = history(seed, 80)
    y, method = model.output(x, a), METHODS[seed // 3 % 3]
    own = bj.ARIMA((1, 0, 1), fixed={"phi": [0.5], "theta": [0.95]})
    fit = held(model, "estimate", own).fit(y[5:55], x[5:55], method, starts=1)
    state, whole = fit.state, fit.extend(y[55:70], x[55:70])
    for row in range(55, 70):
        state = state.update(y[row], x[row])
    found, expected = state.forecast(10, x[70:72]), whole.forecast(10, x[70:72])
    assert_allclose(found.mean, expected.mean, **TIGHT)
    assert_allclose(found.stderr, expected.stderr, **TIGHT)
    # The engine forecasts the noise by another route, with no state set.
    rows = whole.nobs + (0 if method == "exact" else model.mr[0] + model.mr[3] * model.mr[6])
    noise = whole.noise[-(rows + model.mr[1] + model.mr[4] * model.mr[6]) :]
    engine = whole.noise_model.apply(noise, method=method).forecast(10)
    assert_allclose(found.noise, engine.mean, **TIGHT)
    assert_allclose(found.noise_variance, engine.stderr**2, **TIGHT)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("phi", "seasonal"), [(0.9, 0.9**4), (0.0, 0.0), (0.5, 1.0), (1e-9, 0.99)])
def test_shared_roots_and_unit_roots_in_the_noise(method, phi, seasonal):
    y = np.random.default_rng(1).normal(size=260)
    fixed = {"phi": [phi], "seasonal_theta": [seasonal]}
    fit = TransferFunction(order=(1, 0, 0), seasonal=(0, 0, 1, 4), fixed=fixed).fit(
        y[:250], None, method
    )
    found = fit.state.update(y[250:]).forecast(9)
    expected = fit.noise_model.apply(y, method=method).forecast(9)
    assert_allclose([found.mean, found.stderr], [expected.mean, expected.stderr], **TIGHT)


@pytest.mark.parametrize("seed", range(6))
def test_standard_errors_match_a_simulation(seed):
    model, x, a = history(seed, 52)
    random, paths = np.random.default_rng(seed), 20_000
    source = Noise.random(random, [1, seed % 2, 1, 0, 1, 1, 3])
    pushes = np.tile(random.normal(size=52), (paths + 1, 1))
    pushes[0, 40:], pushes[1:, 40:] = 0, 1.5 * random.normal(size=(paths, 12))
    xs, shocks = np.tile(x, (paths + 1, 1, 1)), np.tile(a, (paths + 1, 1))
    xs[..., 0], shocks[0, 40:], shocks[1:, 40:] = (
        source.series(pushes),
        0,
        random.normal(size=(paths, 12)),
    )
    futures = model.output(xs, shocks)[:, 40:]
    arguments = {name: value for name, value in vars(source).items() if name != "c"}
    forecast = state_at(model, xs[0], a, 40).forecast(
        12, xs[0, 40:], forecast_by={"x1": bj.Process(sigma=2.25, **arguments)}
    )
    assert_allclose(forecast.mean, futures[0], **TIGHT)
    # A standard deviation from 20,000 paths has a relative standard error of 0.5%.
    assert_allclose(forecast.stderr, (futures[1:] - futures[0]).std(axis=0), rtol=0.02)
    effects = model.filters[0](xs[1:, :, 0])[:, 40:]
    assert_allclose(forecast.component_variances["x1"], effects.var(axis=0), rtol=0.04, atol=1e-12)
    assert not forecast.component_variances["x2"].any()


def test_an_input_with_a_model_is_forecast_from_where_its_values_end():
    table = bj.datasets.load("sales_lead")
    own = bj.ARIMA((0, 1, 1), constant=True)
    model = TransferFunction(Input(3, 0, 1, model=own), order=(0, 1, 1))
    fit, lead = model.fit(table["sales"], table["lead"]), own.fit(table["lead"])
    by_hand = fit.forecast(9, lead.forecast(9).mean, forecast_by={"lead": lead})
    assert_allclose(fit.forecast(9).interval(), by_hand.interval())
    assert fit.input_models["lead"].theta == pytest.approx(lead.theta)
    partly = fit.forecast(9, [13.2, 13.9])
    assert_allclose(partly.inputs["lead"][2:], lead.extend([13.2, 13.9]).forecast(7).mean)
    assert_allclose(partly.component_variances["lead"][2:], by_hand.component_variances["lead"][:7])
    assert not fit.forecast(9, np.ones(6)).component_variances["lead"].any()


def test_a_delay_spares_future_inputs_and_the_rest_are_demanded():
    table = bj.datasets.load("sales_lead")
    fit = TransferFunction(Input(3, 0, 1), order=(0, 1, 1)).fit(table["sales"], table["lead"])
    assert_allclose(fit.forecast(3).mean, fit.forecast(5, [1, 2, 3, 4, 5]).mean[:3])
    assert_array_equal(fit.forecast(5, [1, 2]).inputs["lead"], [1, 2, np.nan, np.nan, np.nan])
    with pytest.raises(bj.InputError, match="needs 2 future values of 'lead', and there are 1"):
        fit.forecast(5, [13.0])
    with pytest.raises(bj.InputError, match="forecast at most 3 steps"):
        fit.forecast(4)


def test_a_state_does_not_grow_with_the_history():
    model, x, a = history(0, 20_000)
    y = model.output(x, a)
    state = held(model, "zero").fit(y[:300], x[:300], starts=1).state
    later = state.update(y[300:], x[300:])
    assert later.origin == 20_000 and len(pickle.dumps(later)) <= len(pickle.dumps(state)) + 16
    assert len(pickle.dumps(state)) < 8000


@pytest.mark.parametrize("seed", range(6))
def test_nags_arrays_both_ways(seed):
    model, x, a = history(seed, 400)
    expected = model.mr, model.mt, model.para, model.sttf(x, a)
    for found, array in zip(state_at(model, x, a, 400).to_nag(), expected, strict=True):
        assert_array_equal(found, array)
    fitted = held(model, "estimate").fit(model.output(x, a), x, starts=1).state.to_nag()
    for found, array in zip(fitted, expected, strict=True):
        assert_allclose(found, array, rtol=1e-3, atol=0.05)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"sttf": [1, 2]}, "NSTTF is 2, but the orders in MR and MT call for 3"),
        ({"para": [0.5, 2, 0.6]}, "NPARA is 3.*c must be included"),
        ({"mt": [[1, 0, 1, 3]]}, r"MT has shape \(1, 4\)"),
        ({"mt": [[1, 0], [0, 0], [1, 0], [4, 0]]}, r"MT\(4,1\) is 4"),
        ({"mt": [[-1, 0], [0, 0], [1, 0], [3, 0]]}, "orders of 0 or more"),
        ({"mr": [1, 0, 0, 1, 0, 0, 1]}, "period s of 2 or more"),
        ({"mr": [1.5, 0, 0, 0, 0, 0, 0]}, "not an INTEGER"),
        ({"mr": [1, 0, 0]}, "MR has shape"),
        ({"sttf": [1, np.nan, 3]}, "not finite"),
        ({"sigma": -1}, "sigma is -1"),
        ({"sigma": [1, 2]}, "Give one variance"),
        ({"names": ["a", "a"]}, "2 different names"),
    ],
)
def test_arrays_that_do_not_fit_the_orders(change, message):
    arguments = {
        "mr": [1, 0, 0, 0, 0, 0, 0],
        "mt": [[1, 0], [0, 0], [1, 0], [3, 0]],
        "para": [0.5, 2, 0.6, 0],
        "sttf": [1, 2, 3],
        "sigma": 1,
    }
    with pytest.raises(bj.InputError, match=message):
        TransferState.from_nag(**arguments | change)


def test_a_state_with_no_input_and_no_variance(tmp_path):
    TransferState.from_nag([1, 0, 0, 0, 0, 0, 0], None, [0.5, 1], [10], sigma=0).save(
        tmp_path / "s"
    )
    forecast = bj.load_model(tmp_path / "s").forecast(2)
    assert_allclose([forecast.mean, forecast.stderr], [[6, 3.5], [0, 0]])


def test_an_unstable_state_warns_and_refuses_to_overflow():
    with pytest.warns(bj.StabilityWarning, match="'price'"):
        state = TransferState.from_nag(
            [0] * 7, [[0, 0], [0, 0], [1, 0], [2, 0]], [1, 3, 0], [1], sigma=1, names=["price", "q"]
        )
    assert state.forecast(2, {"price": [0, 0]}).mean.tolist() == [3, 9]
    with pytest.raises(bj.InputError, match="overflowed"):
        state.update(np.ones(1000), np.ones(1000))
