"""`compare_fits`, the Box-Cox power by likelihood, and a fit's own specification."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import pyboxjen as bj
from pyboxjen.models.internal import compare_nearby
from tests.support import published, shared_file

AIRLINE, GNP, LEAD, SCC = map(bj.datasets.load, ("airline", "gnp", "sales_lead", "scc"))
MONTHLY = {"order": (0, 1, 1), "seasonal": (0, 1, 1, 12)}


def study(name):
    return bj.read_table(shared_file(f"outside/studies/{name}.csv"))


@pytest.mark.parametrize("name", ["lutkepohl_e1", "insurance"])
def test_published_studies(name):
    for title, printed, ours in getattr(published("studies"), name)(study(name)):
        for figure, value in zip(printed.split(), ours, strict=True):
            # The tests' statistics are printed to seven digits, and agree to five.
            within = max(
                0.6 * 10.0 ** -len(figure.partition(".")[2]), 2e-5 * ("test" in title) * value
            )
            assert value == pytest.approx(float(figure), abs=within), title


@pytest.mark.parametrize("unit", [1, 1e-3])
def test_one_lag_of_advertising_is_best_in_any_units(unit):
    table = study("insurance")
    models = (bj.TransferFunction(bj.Input(0, lags, 0), order=(3, 0, 0)) for lags in range(4))
    fits = [model.fit(table["Quotes"].values * unit, table["TV.advert"]) for model in models]
    assert bj.compare_fits(fits).best() == 1
    nearby = compare_nearby(fits[2])
    assert nearby.aic[nearby.labels.index("TV.advert=0,1,0")] < nearby.aic[0]


def test_logs_beat_levels_for_the_seat_belt_law():
    table = study("seatbelts")
    models = (bj.ARIMA(**MONTHLY, transform=transform) for transform in ("log", None))
    fits = [model.fit(table["drivers"], exog=table[["law", "PetrolPrice"]]) for model in models]
    assert round(np.diff(bj.compare_fits(fits).aic).item()) == 16


@pytest.mark.parametrize("gaps", [[], [0, 13, 70]])
def test_any_mix_of_models_ranks_the_same_in_any_units(gaps):
    def compared(unit):
        values = AIRLINE.values[:, 0] * unit
        values[gaps] = np.nan
        fits = [
            bj.ARIMA(**MONTHLY, transform="log").fit(values),
            bj.ARIMA(**MONTHLY, transform=0.5).fit(values, "marginal" if gaps else "exact"),
            bj.ARIMA((2, 0, 0)).fit(values),
            bj.ARIMA((1, 1, 0), constant=True).fit(values[5:]),
            bj.TransferFunction({"strike": bj.Pulse(60)}, **MONTHLY).fit(values),
        ]
        return bj.compare_fits(*fits)

    one, other = compared(1.0), compared(1e4)
    assert_allclose(one.loglik - other.loglik, one.nobs * np.log(1e4), atol=1e-3)
    assert one.aic.argsort().tolist() == other.aic.argsort().tolist()


def test_the_likelihood_is_that_of_the_data_themselves():
    """SciPy's normal and lognormal densities, of every row but the first."""
    values = GNP.values[:, 0]
    models = bj.ARIMA((0, 0, 0), transform="log"), bj.ARIMA((0, 1, 0))
    found = bj.compare_fits([model.fit(values) for model in models])
    logs, changes = np.log(values[1:]), np.diff(values)
    expected = (
        stats.lognorm(logs.std(), scale=np.exp(logs.mean())).logpdf(values[1:]).sum(),
        stats.norm(scale=np.sqrt(np.mean(changes**2))).logpdf(changes).sum(),
    )
    assert_allclose(found.loglik, expected)
    assert found.parameters.tolist() == [2, 1]


def test_what_cannot_be_compared_is_refused():
    fit = bj.ARIMA((1, 1, 0)).fit(GNP)
    for others, words in (
        ([bj.ARIMA((1, 1, 0)).fit(np.log(GNP.values))], "different data"),
        ([bj.ARIMA((1, 1, 0), outliers=[20]).fit(GNP)], "different outliers"),
        ([fit.model], "takes fitted models"),
    ):
        with pytest.raises(bj.InputError, match=words):
            bj.compare_fits(fit, *others)


def test_identify_compares_scales_and_differences_on_common_rows():
    found = bj.identify(SCC)
    fits = [one.model.fit(SCC) for one in (found.suggestion, found.undifferenced)]
    assert_allclose(found.comparison.bic[:2], bj.compare_fits(fits).bic, atol=0.01)
    assert found.comparison.labels[2].endswith(", log")


def test_the_power_of_independent_values_is_scipys():
    values = np.random.default_rng(3).gamma(3.0, size=200)
    fit = bj.ARIMA((0, 0, 0), transform="estimate").fit(values)
    assert fit.powers[0] == pytest.approx(stats.boxcox_normmax(values, method="mle"), abs=2e-3)
    held = bj.ARIMA((0, 0, 0), transform=fit.powers[0]).fit(values)
    assert fit.aic == pytest.approx(held.aic + 2) and "estimated" in fit.summary()


def test_a_fits_model_repeats_it_even_after_saving(tmp_path):
    x = {"trend": np.arange(62.0), "wave": np.sin(np.arange(62))}
    held = {"beta": {"wave": [0.0, np.nan, 0.5]}}
    own = bj.ARIMA((0, 1, 1), fixed={"theta": [-0.9]})
    transfer = bj.TransferFunction(bj.Input(3, 0, 1, model=own), order=(0, 1, 1), constant=True)
    regression = bj.VARMA((1, 0, 0), fixed=held).fit(SCC, exog=x)
    assert regression.beta[1, [0, 2]].tolist() == [0, 0.5]
    assert np.isnan(regression.stderr.beta).tolist() == [[False] * 3, [True, False, True]]
    for fit, data, exog in (
        (regression, SCC, x),
        (transfer.fit(LEAD["sales"], LEAD["lead"]), LEAD["sales"], LEAD["lead"]),
        (bj.VARMA((1, 0, 0)).fit(SCC).drop_insignificant(), SCC, None),
        (bj.ARIMA((1, 0, 0)).fit(bj.prepare(GNP, transform="log", d=1)), GNP, None),
    ):
        fit.save(tmp_path / "fit.json")
        for model in (fit.model, bj.load_model(tmp_path / "fit.json").model):
            again = model.fit(data, exog=exog)
            assert again.parameter_names == fit.parameter_names
            assert again.aic == pytest.approx(fit.aic, abs=1e-4)
            ahead = [each.forecast(5, origin=30).mean for each in (again, fit)]
            assert_allclose(*ahead, rtol=1e-4)
