"""Automatic forecasts, against the rules that made the data and against hand calculations."""

import json
import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

import pyboxjen as bj
from pyboxjen.models._data.intake import as_data
from pyboxjen.models._selection import evidence
from pyboxjen.models._selection.automatic.members import Member
from pyboxjen.models._selection.automatic.seasons import period_of
from pyboxjen.models._storage.documents import checksum
from tests.support import FIXTURES

AIRLINE = bj.datasets.load("airline")
AIR = AIRLINE.values[:, 0]


@pytest.fixture(scope="module")
def airline():
    return bj.auto(AIRLINE[:132])


@pytest.fixture(scope="module")
def daily():
    """Three years of a yearly wave with noise and a gap, and the wave's fourth year."""
    wave = 10 * np.sin(2 * np.pi * np.arange(4 * 365) / 365.2425)
    values = wave[: 3 * 365] + np.random.default_rng(0).normal(size=3 * 365)
    values[400:410] = np.nan
    series = pd.Series(values, pd.date_range("2020-01-01", periods=len(values)), name="heat")
    return bj.auto(series), wave[len(values) :]


def test_the_airline_series_gets_logs_and_a_season_and_foretells_its_last_year(airline):
    assert "ARIMA(0,1,1)(0,1,1)12, in logs" in airline.labels  # Box and Jenkins's model
    assert airline.to_frame().query("logs")["weight"].sum() > 0.75
    forecast = airline.forecast(12)
    lower, upper = forecast.interval()
    assert (forecast.index[0], airline.period) == ("1960-01", 12)
    assert ((lower < AIR[132:]) & (AIR[132:] < upper)).mean() > 0.9
    assert np.abs(forecast.mean / AIR[132:] - 1).mean() < 0.04
    assert "F test" in airline.summary()


def test_the_forecast_is_the_weighted_mean_of_the_members():
    fit = bj.auto(bj.datasets.load("gnp"))
    assert {"logs" in label for label in fit.labels} == {False, True}
    means = [member.forecast(8).mean for member in fit.members]
    assert_allclose(fit.forecast(8).mean, fit.weights @ means)
    assert_allclose(fit.forecast(3).interval(), np.array(fit.forecast(8).interval())[:, :3])


def test_a_random_walk_with_drift_has_the_textbook_prediction_interval():
    """The sum of h new steps is predicted from n old ones with variance s²(h + h²/n)."""
    series = np.random.default_rng(1).normal(1, 1, 12).cumsum()
    fit = bj.ARIMA((0, 1, 0), constant=True).fit(series)
    _, errors, _ = Member(fit, 0, (), 12).forecast(np.zeros((4, 0)))
    leads = np.arange(1, 5)
    half = stats.t.ppf(0.975, 10) * np.diff(series).std(ddof=1) * np.sqrt(leads + leads**2 / 11)
    assert_allclose(stats.norm.ppf(0.975) * errors, half, rtol=1e-5)


def test_the_criterion_is_of_the_later_values_in_their_own_units():
    """Given any earlier rows, each value of a random walk in logs is log-normal about the last."""
    fit = bj.ARIMA((0, 1, 0), transform="log").fit(AIR)
    loglik = stats.lognorm.logpdf(AIR[13:], fit.sigma**0.5, scale=AIR[12:-1]).sum()
    assert Member(fit, 0, (), 144).aicc(13) == pytest.approx(-2 * loglik + 2 * 131 / 129)


def test_the_seasonal_test_is_an_analysis_of_variance():
    walk = np.random.default_rng(2).normal(size=41).cumsum() + np.resize([0, 1, 0, -1], 41)
    expected = stats.f_oneway(*np.diff(walk).reshape(-1, 4).T).pvalue
    assert evidence.seasonal_p_value(walk, 4) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("values", "period", "expected", "words"),
    [
        ([7] * 36, None, [7, 7, 7], "constant"),
        ([0, 0, 0], None, [0, 0, 0], "constant"),
        ([np.nan, 7, np.nan, 7, 7, np.nan], None, [7, 7, 7], "constant"),
        (range(1, 37), None, [37, 38, 39], "same amount"),
        ([0.3, np.nan, 0.1, np.nan, -0.1], None, [-0.2, -0.3, -0.4], "same amount"),
        ([1, 4, 9, 16, 25, 36], None, [49, 64, 81], "parabola"),
        ([1, 2, 4, 8], None, [16, 32, 64], "same factor"),
        ([3, 9, 4, 1] * 3, 4, [3, 9, 4], "every 4 rows"),
        ([3, 9, 4, 1] * 8, None, [3, 9, 4], "every 4 rows"),
    ],
)
def test_exact_patterns_are_continued_with_a_note(values, period, expected, words):
    fit = bj.auto(list(values), period)
    assert_allclose(fit.forecast(3).interval(), [expected, expected], atol=1e-9)
    assert words in fit.notes[0]


def test_any_series_of_three_or_more_values_gets_a_forecast_within_finite_limits():
    random = np.random.default_rng(3)
    for case in range(24):
        rows = int(random.choice([3, 4, 5, 7, 10, 14, 19, 26, 40]))
        kinds = (
            random.normal(size=rows).cumsum(),
            random.poisson(0.4, rows),
            random.lognormal(0, 2, rows),
        )
        values = kinds[case % 3] * 10.0 ** random.integers(-8, 9)
        values[random.permutation(rows)[3:][: random.integers(0, rows // 2) * (case % 2)]] = np.nan
        forecast = bj.auto(values, [None, 4, 12, 7][case % 4]).forecast(6)
        lower, upper = forecast.interval()
        assert np.isfinite([lower, upper]).all(), case
        assert ((lower <= forecast.mean) & (forecast.mean <= upper)).all(), case


def test_a_short_series_says_that_it_is():
    fit = bj.auto([5, 9, 6])
    assert "only 3 values" in fit.notes[0]
    assert 5 < fit.forecast(1).mean[0] < 9


def test_a_launch_after_zeros_carries_on_from_its_level():
    forecast = bj.auto([0] * 30 + [12, 30, 41, 38, 52, 47]).forecast(24)
    assert 40 < forecast.mean[0] < 60  # R forecasts 51
    assert forecast.interval()[0].min() >= 0


def test_two_years_are_enough_to_show_a_strong_season():
    assert np.corrcoef(bj.auto(AIRLINE[:24]).forecast(12).mean, AIR[24:36])[0, 1] > 0.6


def test_units_do_not_change_the_forecast():
    gaps = np.where(np.isin(np.arange(48), [3, 20, 21]), np.nan, AIR[:48])
    small, large = (
        np.array(bj.auto(gaps * unit, 12).forecast(6).interval()) for unit in (1e-6, 1e6)
    )
    assert_allclose(small * 1e12, large, rtol=2e-3)


def test_a_clear_autoregression_is_followed():
    process = bj.Process(phi=[1.4, -0.8])
    series = process.simulate(400, seed=4)
    found, true = bj.auto(series, 1).forecast(10), process.apply(series).forecast(10)
    assert (np.abs(found.mean - true.mean) < 0.3 * true.stderr).all()
    assert_allclose(found.stderr, true.stderr, rtol=0.15)


@pytest.mark.parametrize("period", [3, 10, 12])
def test_the_period_of_undated_rows_is_found(period):
    random = np.random.default_rng(period)
    series = np.resize(random.normal(0, 5, period), 90) + random.normal(size=90)
    assert bj.auto(series).period % period == 0


def test_a_smooth_season_is_not_taken_for_a_slightly_shorter_one():
    wave = 5 * np.sin(2 * np.pi * np.arange(150) / 24) + np.random.default_rng(6).normal(size=150)
    assert period_of(as_data(wave), None, []) == 24


def test_the_sunspot_cycle_is_no_season():
    assert bj.auto(bj.datasets.load("sunspots").values).period is None


def test_a_smooth_series_keeps_its_latest_slope():
    series = 1e4 + bj.Process(phi=[0.6], d=2).simulate(30, seed=7)
    fit = bj.auto(series)
    assert fit.members[0].order[1] == 2
    assert fit.forecast(1).mean[0] == pytest.approx(2 * series[-1] - series[-2], abs=1.5)


def test_one_jump_does_not_pass_for_a_trend():
    changes = np.random.default_rng(5).normal(1, 0.3, 20)
    changes[8] = 20
    drifts = [fit.mean for fit in bj.auto(changes.cumsum() - 9).members if fit.order == (0, 1, 0)]
    assert max(drifts) == pytest.approx(1, abs=0.15)


def test_daily_data_follow_their_yearly_cycle(daily):
    fit, wave = daily
    assert np.abs(fit.forecast(365).mean - wave).max() < 0.7
    assert "365.24" in " ".join(fit.reasons)


def test_new_rows_keep_the_coefficients_and_the_phase(daily):
    fit, wave = daily
    later = fit.extend(wave[:100])
    assert_array_equal(later.weights, fit.weights)
    assert_array_equal(later.members[0].beta, fit.members[0].beta)
    assert np.abs(later.forecast(200).mean - wave[100:300]).max() < 0.7
    assert str(later.forecast(1).index[0])[:10] == "2023-04-10"


def test_new_rows_that_break_a_pattern_end_its_certainty():
    forecast = bj.auto([7] * 10).extend([9]).forecast(1)
    assert forecast.mean[0] == pytest.approx(9)
    assert forecast.stderr[0] > 0.5


def test_a_new_zero_drops_the_models_in_logs():
    later = bj.auto(bj.datasets.load("gnp"), keep_shocks=True).extend([0])
    assert not any("logs" in label for label in later.labels)
    assert (later.weights.sum(), "dropped" in later.notes[-1]) == (pytest.approx(1), True)


def test_saving_and_pickling_keep_the_forecast(airline, daily, tmp_path):
    for fit in (airline.extend([400, np.nan]), daily[0], bj.auto([7, 7, 7]), bj.auto([5, 9, 6])):
        fit.save(tmp_path / "auto.json")
        for copy in (bj.load_model(tmp_path / "auto.json"), pickle.loads(pickle.dumps(fit))):
            assert copy.summary() == fit.summary()
            assert_allclose(copy.forecast(5).interval(), fit.forecast(5).interval(), rtol=1e-9)


@pytest.mark.parametrize(
    ("name", "recorded"),
    [
        ("auto-v1", [[2042.0786, 2184.899], [1931.7763, 1939.8902], [2155.4431, 2444.4741]]),
        ("auto-v2", [[110.09387, 108.02146], [105.981, 103.46089], [114.20674, 112.58202]]),
        ("auto-v1-waves", [[6.040887, 5.998509], [3.7894, 3.799982], [8.292373, 8.197037]]),
    ],
)
def test_the_frozen_samples_forecast_as_they_did(name, recorded):
    """The figures are those that the fit gave before it was saved."""
    forecast = bj.load_model(FIXTURES / f"formats/{name}.json").forecast(2)
    assert_allclose([forecast.mean, *forecast.interval()], recorded, rtol=1e-6)


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda stored: stored.update(version=3), "Upgrade"),
        (lambda stored: stored.update(members=[]), "not a list of models"),
        (lambda stored: stored["members"][0].update(weight=5), "do not sum to 1"),
        (lambda stored: stored["members"][0].update(frequencies=[0.25]), "series and its waves"),
        (lambda stored: stored["members"][0].update(estimated_rows=0), "estimated_rows"),
        (lambda stored: stored["data"].pop(), "labels for 15 rows"),
    ],
)
def test_a_damaged_file_is_refused(damage, message, save):
    stored = json.loads((FIXTURES / "formats/auto-v1.json").read_text(encoding="utf-8"))
    damage(stored)
    with pytest.raises(bj.InputError, match=message):
        bj.load_model(save(json.dumps(stored | {"checksum": checksum(stored)}), "auto.json"))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"row": 32}, "outside the 32 rows"),
        ({"kind": "storm"}, "not one of"),
        ({"factor": 0}, "factor"),
    ],
)
def test_a_damaged_shock_is_refused(change, message, save):
    stored = json.loads((FIXTURES / "formats/auto-v2.json").read_text(encoding="utf-8"))
    stored["shocks"][1].update(change)
    with pytest.raises(bj.InputError, match=message):
        bj.load_model(save(json.dumps(stored | {"checksum": checksum(stored)}), "auto.json"))


def test_a_file_of_the_first_version_keeps_its_rules_when_it_is_saved_again(tmp_path):
    """That version had no floor but for counts, and took every new value as it came."""
    old = bj.load_model(FIXTURES / "formats/auto-v1.json")
    old.extend([10 * old.data[-1]]).save(tmp_path / "auto.json")
    later = bj.load_model(tmp_path / "auto.json")
    assert (later.shocks, later.forecast(1).mean[0] > 5 * old.data[-1]) == ((), True)


def test_the_total_allows_for_errors_that_go_together(airline):
    forecast = airline.forecast(12)
    spread = forecast.stderr
    assert 1.5 * np.sqrt(spread @ spread) < forecast.total().stderr < spread.sum()


def test_frames_plots_and_notebooks():
    fit = bj.auto(pd.Series([5, 9, 6, 8], name="<b>"))
    assert fit.to_frame()["weight"].tolist() == fit.weights.tolist()
    assert_allclose(fit.plot(3).axes[0].lines[-1].get_ydata()[-3:], fit.forecast(3).mean)
    assert fit.labels[0] in fit._repr_html_()
    assert "<b>" not in fit._repr_html_()


@pytest.mark.parametrize(
    ("data", "period", "message"),
    [
        ([1, np.nan, 2], None, "only 2 values"),
        (np.ones((9, 2)), None, "forecast_many"),
        (AIR, 0, "period is 0"),
        (bj.prepare(AIR, d=1), None, "prepares the series itself"),
    ],
)
def test_refusals(data, period, message):
    with pytest.raises(bj.InputError, match=message):
        bj.auto(data, period)
