"""The suggestions, against published models, the models that made the data, and statsmodels."""

import pickle
import warnings

import numpy as np
import pandas as pd
import pytest

import pyboxjen as bj
from pyboxjen.models._selection import evidence as _evidence
from pyboxjen.reports import identify
from tests.support import FIXTURES, shared_file

load = bj.datasets.load


@pytest.mark.parametrize(
    ("table", "orders", "power"),
    [
        # Box and Jenkins's models for their series G and M.
        (load("airline"), "(0,1,1)(0,1,1)12", 0.0),
        (load("airline").values, "(0,1,1)(0,1,1)12", 0.0),
        (load("sales_lead")["lead"], "(0,1,1)", None),
        # One of Chien's two models for this series.
        (load("dow_jones"), "(1,1,0)", None),
    ],
)
def test_published_models(table, orders, power):
    suggestion = identify(table).suggestion
    assert (str(suggestion), suggestion.transform) == (orders, (power,))


def test_exponential_growth_gets_logs_a_difference_and_a_drift():
    suggestion = identify(load("gnp")).suggestion
    assert (suggestion.transform, suggestion.order[1], suggestion.constant) == ((0.0,), 1, True)


@pytest.mark.parametrize("dated", [True, False])
def test_the_sunspot_cycle_is_an_autoregression_and_no_season(dated):
    table = load("sunspots")
    suggestion = identify(table if dated else table.values).suggestion
    assert (suggestion.order[:2], suggestion.seasonal) == ((2, 0), None)


@pytest.mark.parametrize(
    ("name", "orders"),
    [
        # Box and Jenkins's models for these series, and Tiao and Box (1979), Table 5.10.
        ("series_a", "(0,1,1)"),
        ("series_d", "(1,0,0) with a constant"),
        ("housing", "(1,0,0)(0,1,1)12"),
    ],
)
def test_published_models_of_outside_series(name, orders):
    assert str(identify(bj.read_table(shared_file(f"outside/{name}.csv"))).suggestion) == orders


@pytest.mark.parametrize("order", [[0, 1], [1, 0]])
def test_a_leading_indicator_gets_box_and_jenkins_transfer_function(order):
    table = load("sales_lead")
    lead = identify(table[[table.names[column] for column in order]]).lead
    assert (lead.input, lead.output, lead.delay) == ("lead", "sales", 3)
    assert (str(lead.noise), str(lead.input_model)) == ("(0,1,1) with a constant", "(0,1,1)")


def test_unrelated_series_have_no_lead():
    assert identify(np.random.default_rng(1).normal(size=(120, 2))).lead is None


def test_several_differenced_series_get_an_undifferenced_model_too():
    found = identify(load("scc"))
    assert (found.suggestion.order[1], found.undifferenced.order) == (1, (1, 0, 0))


@pytest.mark.parametrize(
    "process", [bj.Process(), bj.Process(phi=[0.7]), bj.Process(d=1), bj.Process(d=1, theta=[0.6])]
)
def test_most_simulated_series_get_their_own_orders(process):
    found = [identify(process.simulate(200, seed=seed)).suggestion for seed in range(5)]
    assert sum((one.order, one.seasonal) == (process.order, None) for one in found) >= 3


def test_units_do_not_change_the_suggestion():
    values = load("dow_jones").values
    found = {str(identify(one).suggestion) for one in (values * 1e-6, values * 1e6, values + 1e9)}
    assert found == {"(1,1,0)"}


@pytest.mark.parametrize("name", ["sunspots", "dow_jones", "airline"])
def test_the_test_statistics_are_those_of_statsmodels(name):
    from statsmodels.tsa.stattools import adfuller, kpss

    series = load(name).values[:, 0]
    standard = (series - series.mean()) / series.std()
    with warnings.catch_warnings(action="ignore"):
        assert _evidence._kpss(standard, 3) == pytest.approx(kpss(series, nlags=3)[0])
    # Ours keeps the rows on which it chose the lags, so the peer is given just those.
    most = int(12 * (len(series) / 100) ** 0.25)
    with warnings.catch_warnings(action="ignore"):
        lags = adfuller(series, most)[2]
        expected = adfuller(series[most - lags :], lags, autolag=None)[0]
    assert _evidence.unit_root_tests(series).dickey_fuller == pytest.approx(expected)


def test_the_critical_values_are_those_of_statsmodels():
    from statsmodels.tsa.adfvalues import mackinnoncrit
    from statsmodels.tsa.stattools import kpss

    ours = _evidence._DICKEY_FULLER_STRICT, _evidence._DICKEY_FULLER_USUAL
    assert ours == pytest.approx(mackinnoncrit()[:2], abs=0.005)
    with warnings.catch_warnings(action="ignore"):
        assert kpss(load("gnp").values[:, 0])[3]["5%"] == _evidence._KPSS_LIMIT


def test_what_is_given_is_not_chosen():
    found = identify(load("airline"), transform=0.5, d=2, period=1, lags=7)
    suggestion = found.suggestion
    assert (suggestion.transform, suggestion.order[1], suggestion.seasonal) == ((0.5,), 2, None)
    assert len(found.prepared.autocorrelations[0].values) == 8


def test_the_candidates_can_be_fitted_to_their_bic():
    found = pickle.loads(pickle.dumps(identify(load("gnp"))))
    scores = [candidate.model.fit(load("gnp")).bic for candidate in found.candidates[:2]]
    assert scores == pytest.approx([candidate.bic for candidate in found.candidates[:2]], abs=1e-4)
    assert scores[0] < scores[1]


def test_a_mistyped_value_is_pointed_out_by_its_date():
    values = np.random.default_rng(0).normal(size=48)
    values[30] = 25
    series = pd.Series(values, pd.period_range("2020-01", periods=48, freq="M"), name="y")
    assert (
        "'y' is far from what the model expects at 2022-07. Check it." in identify(series).reasons
    )


def test_random_walks_beside_a_noise_get_a_model_that_follows_their_levels():
    table = bj.read_table(FIXTURES / "tables/walks.csv")
    forecast = identify(table).suggestion.model.fit(table).forecast(1)
    steps = np.diff(table.values, axis=0).std(axis=0)
    assert (np.abs(forecast.mean[0] - table.values[-1]) < 3 * steps)[:4].all()


def test_a_launch_after_zeros_gets_a_model_that_carries_on():
    series = [0] * 30 + [12, 30, 41, 38, 52, 47]
    # R forecasts 51.
    assert 40 < identify(series).suggestion.model.fit(series).forecast(1).mean[0, 0] < 60


def test_gaps_leave_the_airline_model_in_place():
    values = load("airline").values.copy()
    values[[0, 30, 31, 77, 143]] = np.nan
    found = identify(values, period=12)
    assert (str(found.suggestion), found.suggestion.transform) == ("(0,1,1)(0,1,1)12", (0.0,))
    assert "lack 5 values" in found.reasons[0]


def test_every_candidate_is_accounted_for():
    started = []
    found = bj.identify(load("gnp")[:14], progress=started.append)
    rejected = [str(candidate) for candidate, _ in found.rejected]
    assert set(started) <= {*map(str, found.tried), *rejected} == set(found.to_frame().index)
    assert "(2,1,2)" in rejected
    assert all(name in " ".join(found.reasons) for name in rejected)


def test_the_reasons_name_the_test_that_decided():
    walk, cycle = (identify(load(name)) for name in ("dow_jones", "sunspots"))
    assert "Difference once: the KPSS test rejects stationarity" in walk._repr_html_()
    assert cycle.reasons[0].startswith("No ordinary difference: the KPSS test allows stationarity")
    assert len(walk.plot().axes) == 2


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (np.arange(5.0), {}, "5 rows are too few"),
        (np.ones(30), {}, "constant"),
        (load("sunspots"), {"seasonal_d": 1}, "needs a period"),
        (load("sunspots"), {"transform": "log"}, "1810"),
        (load("gnp"), {"lags": 39}, "at most"),
        (load("gnp"), {"d": -1}, "whole number"),
        (bj.prepare(load("gnp"), d=1), {}, "prepares the series itself"),
    ],
)
def test_refusals(data, options, message):
    with pytest.raises(bj.InputError, match=message):
        identify(data, **options)
