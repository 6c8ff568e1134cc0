"""No standard error is shown for what the data do not determine. The witness is a refit."""

import json
import warnings

import numpy as np
import pytest
from numpy.random import default_rng as rng
from numpy.testing import assert_allclose

import pyboxjen as bj
from pyboxjen import reports
from pyboxjen.models._engine.terms import Response
from pyboxjen.models._engine.terms.denominators import log_resultant_slopes
from pyboxjen.models._storage.documents import checksum
from tests.support import FIXTURES

AIRLINE, SCC, SUNSPOTS = map(bj.datasets.load, ("airline", "scc", "sunspots"))


def says(fit, words):
    return any(words in note for note in fit.notes)


def autoregression(seed, rows, k):
    return bj.Process(phi=0.6 * np.eye(k), sigma=np.eye(k)).simulate(rows, seed=seed)


def test_a_ridge_has_no_standard_errors_anywhere(tmp_path):
    fit = bj.VARMA((1, 1, 1)).fit(rng(145).normal(size=(70, 2)).cumsum(0))
    assert fit.undetermined == fit.parameter_names
    assert np.isnan([fit.stderr.phi, fit.stderr.theta]).all() and fit.tvalues.isna().all()
    assert np.isnan(fit.responses(2).stderr[1:]).all()
    assert says(fit, "do not determine phi1[z1,z1]") and says(fit, "VARMA(0,1,0) fits as well")
    for text in (fit.summary(), reports.text_report(fit, holdout=0)):
        assert text.count("undetermined") >= 8 and "do not determine" in text
    document = json.loads(reports.json_report(fit))
    assert [row["stderr"] for row in document["parameters"]] == [None] * 8
    assert document["undetermined"] == list(fit.undetermined)
    fit.save(tmp_path / "ridge.json")
    assert bj.load_model(tmp_path / "ridge.json").summary() == fit.summary()
    assert fit.extend([[0.0, 0.0]]).undetermined == fit.undetermined


def test_a_ridge_in_real_series():
    macro = pytest.importorskip("statsmodels.datasets.macrodata").load_pandas().data
    fit = bj.VARMA((2, 0, 1)).fit(100 * np.log(macro[["realgdp", "m1", "cpi"]]).diff().dropna())
    assert "phi1[realgdp,m1]" in fit.undetermined and says(fit, "do not determine")
    # The curvature gave t = 72.
    assert fit.test("phi1[realgdp,m1]").statistic < 3.84


def test_white_noise_seldom_looks_significant_and_is_not_blamed_on_differences():
    fits = [bj.ARIMA((1, 0, 1)).fit(row) for row in rng(0).normal(size=(60, 100))]
    fooled = [(abs(fit.tvalues[:2]) > 2).all() and not says(fit, "cancel") for fit in fits]
    assert sum(fooled) <= 6
    assert sum(says(fit, "ARIMA(0,0,0) fits as well") for fit in fits) > 50
    assert not any(says(fit, "difference") or says(fit, "differencing") for fit in fits)


def test_a_difference_too_many_is_still_named():
    assert says(bj.ARIMA((0, 1, 1)).fit(rng(1).normal(size=100)), "a difference too many")


@pytest.mark.parametrize(
    ("order", "data"),
    [
        ((2, 0, 2), rng(1016).normal(size=100)),
        ((3, 0, 2), autoregression(1038, 150, 1)),
        ((2, 0, 2), bj.Process(phi=0.9).simulate(300, seed=7006) + 20),
        ((2, 1, 2), rng(1010).normal(size=120).cumsum()),
        ((2, 0, 1), autoregression(1008, 120, 2)),
        ((2, 0, 1), autoregression(1015, 120, 2)),
        ((2, 0, 1), autoregression(77028, 120, 2) + 3),
        *(((2, 0, 1), autoregression(seed, 150, 1) + 5) for seed in range(5)),
    ],
)
def test_no_large_t_is_shown_for_what_can_be_halved(order, data):
    fit = bj.VARMA(order).fit(data)
    for name in ("phi", "theta", "mean"):
        values = getattr(fit, name)
        for place in np.argwhere(np.abs(values / getattr(fit.stderr, name)) > 8):
            held = np.full(values.shape, np.nan)
            held[tuple(place)] = values[tuple(place)] / 2
            assert fit.loglik - bj.VARMA(order, fixed={name: held}).fit(data).loglik > 2
    assert fit.undetermined or not says(fit, "do not determine")


@pytest.mark.filterwarnings("ignore:The denominator")
@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(("orders", "effect"), [((0, 1, 1), 2.0), ((0, 0, 1), 0.0)])
def test_a_mean_is_undetermined_if_a_spare_denominator_can_imitate_it(seed, orders, effect):
    x, noise = rng(seed).normal(size=(2, 120))
    y, term = 10 + effect * x + noise, bj.Input(*orders)
    fit = bj.TransferFunction(term).fit(y, x)
    halved = bj.TransferFunction(term, fixed={"mean": fit.mean / 2}).fit(y, x)
    assert ("mean" in fit.undetermined) == (fit.loglik - halved.loglik < 2)
    assert "omega0[x1]" not in fit.undetermined


def test_the_resultant_has_the_slopes_of_the_product_over_roots():
    def log_resultant(values):
        roots = np.roots([1, *-values[3:]])
        return np.log(np.abs(np.polyval([values[0], *-values[1:3]], roots))).sum()

    values = np.array([2.0, 0.7, -0.4, 0.9, -0.5])
    steps = 1e-6 * np.eye(5)
    slopes = [(log_resultant(values + h) - log_resultant(values - h)) / 2e-6 for h in steps]
    assert_allclose(log_resultant_slopes(Response("x", 0, values[:3], values[3:])), slopes, 1e-6)
    assert np.isinf(log_resultant_slopes(Response("x", 0, np.array([2.0, 1]), np.r_[0.5]))).all()


@pytest.mark.parametrize("method", ["exact", "tiao-box", "conditional"])
@pytest.mark.parametrize("k", [1, 2])
def test_a_search_with_a_goal_reaches_it_or_is_refused(method, k):
    data = 30 * bj.Process(phi=0.7 * np.eye(k), theta=-0.5 * np.eye(k), sigma=np.eye(k)).simulate(
        150, seed=k
    )
    data[40] = np.nan
    fit = bj.VARMA((1, 0, 1)).fit(data, method)
    restrictions = fit._estimate.restrictions
    enough = fit._refitted(restrictions, None, warm=False, goal=fit.loglik - 0.01)
    assert enough.loglik > fit.loglik - 0.01 and enough.iterations <= fit.iterations
    with pytest.raises(bj.InputError, match="No search reaches"):
        fit._refitted(restrictions, None, warm=False, goal=fit.loglik + 0.01)


def test_well_determined_fits_have_no_doubts():
    table = bj.datasets.load("sales_lead")
    transfer = bj.TransferFunction(bj.Input(3, 0, 1), order=(0, 1, 1), constant=True)
    mixed = bj.Process(phi=[1.2, -0.6], theta=-0.5).simulate(300, seed=2)
    for fit in (
        bj.ARIMA((0, 1, 1), seasonal=(0, 1, 1, 12), transform="log").fit(AIRLINE),
        bj.ARIMA((2, 0, 1)).fit(mixed),
        bj.VARMA((1, 0, 1)).fit(SCC),
        transfer.fit(table["sales"], table["lead"]),
    ):
        assert fit.notes == fit.undetermined == () and fit.tvalues.notna().all()


def test_a_mean_that_is_a_ratio_near_a_unit_root_has_no_t():
    fit = bj.VARMA((2, 0, 0)).fit(SCC, "conditional")
    halved = bj.VARMA((2, 0, 0), fixed={"mean": [np.nan, np.nan, fit.mean[2] / 2]})
    assert fit.loglik - halved.fit(SCC, "conditional").loglik < 2
    assert np.isnan(fit.tvalues["mean[commodity]"]) and "it has no t" in fit.summary()
    assert bj.ARIMA((2, 0, 0)).fit(SUNSPOTS, "conditional").tvalues["mean"] > 8


def test_a_failed_search_is_a_value_and_no_call_touches_the_warning_filters(monkeypatch):
    model, fit = bj.ARIMA((2, 0, 1)), bj.ARIMA((1, 0, 0)).fit(SUNSPOTS)
    with pytest.warns(bj.models.ConvergenceWarning):
        assert not model.fit(SUNSPOTS, max_iterations=1).converged
    reports.text_report(fit)
    with monkeypatch.context() as patch:
        for name in ("catch_warnings", "simplefilter", "filterwarnings", "warn"):
            patch.setattr(warnings, name, None)
        test = bj.backtest(model, SUNSPOTS, origins=2, max_iterations=1)
        bj.identify(SUNSPOTS), reports.text_report(fit)
    assert "did not converge at 2 origins" in test.notes[0]


def test_the_frozen_samples_of_version_3():
    """The figures are those of the release that wrote the files."""
    fit = bj.load_model(FIXTURES / "formats" / "model-v3.json")
    assert fit.undetermined == ("phi1", "theta1") and says(fit, "nearly cancel")
    assert fit.estimated_powers == ("z1",) and fit.model.transform == "estimate"
    assert_allclose(fit.forecast(2).mean, [2.88962683, 2.85883672])
    fit = bj.load_model(FIXTURES / "formats" / "transfer-model-v3.json")
    assert fit.model.inputs["lead"].model.fixed["theta"].tolist() == [0.4]
    assert_allclose(fit.forecast(4).mean[2:], [216.76625827, 217.13036847])


@pytest.mark.parametrize("key", ["undetermined", "doubts", "estimated_powers"])
def test_damage_to_those_keys_is_refused(key, tmp_path):
    stored = json.loads((FIXTURES / "formats" / "model-v3.json").read_text(encoding="utf-8"))
    for value in (None, "0", [-1], [99], [0, 0], [True], [[0]], [0.5], {}):
        damaged, path = stored | {key: value}, tmp_path / "model.json"
        path.write_text(json.dumps(damaged | {"checksum": checksum(damaged)}), encoding="utf-8")
        with pytest.raises(bj.InputError, match=key):
            bj.load_model(path)
