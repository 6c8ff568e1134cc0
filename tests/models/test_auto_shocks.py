"""Automatic forecasts after a shock, against those of the same series without it."""

import json
import warnings

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import pyboxjen as bj
from pyboxjen.models._selection.automatic.shock_search import find_shocks
from tests.support import FIXTURES, shared_file

AIR = bj.datasets.load("airline").values[:, 0]


def changed(values, first, stop, factor, shift=0):
    result = np.array(values, float)
    result[first:stop] = result[first:stop] * factor + shift
    return result


def found(values, period=12):
    shocks = find_shocks(values, period, np.zeros((len(values), 0)))
    return [(shock.kind, shock.row, shock.rows) for shock in shocks]


def case(name, **options):
    return bj.auto(bj.read_table(FIXTURES / f"automatic/{name}.csv"), **options).forecast(12)


@pytest.fixture(scope="module")
def clean():
    return bj.auto(AIR[:132], 12)


@pytest.mark.parametrize("rows", [30, 36, 60, 144])
@pytest.mark.parametrize(("length", "factor"), [(1, 10), (1, 0.1), (1, -9), (2, 0), (4, 0.02)])
def test_a_slip_or_a_closure_is_found_wherever_it_lies(rows, length, factor):
    for first in [0] * (length < 3) + list(range(rows - length, rows - 20, -3)):
        values = changed(AIR[-rows:], first, first + length, factor)
        assert found(values) == [("wild" if length == 1 else "run", first, length)], first


def test_shocks_are_found_side_by_side_and_beside_gaps():
    values = changed(changed(changed(AIR, 111, 114, 0), 123, 126, 0), 50, 51, 10)
    values[[49, 112]] = np.nan
    assert found(values) == [("wild", 50, 1), ("run", 111, 3), ("run", 123, 3)]
    assert found(changed(values, 143, 144, 10))[3:] == [("wild", 143, 1)]
    noisy = np.random.default_rng(3).gamma(5, size=50)
    assert found(changed(noisy, 40, 41, 0, 4 * noisy.max())) == [("wild", 40, 1)]
    reopened = changed(changed(AIR, 139, 143, 0.02), 143, 144, 0.6)
    assert found(reopened)[0] == ("run", 139, 4)
    slow = changed(AIR, 118, 123, np.array([0.6, 0.05, 0.1, 0.3, 0.6]))
    assert found(slow) == [("run", 118, 5)]
    assert found(changed(np.random.default_rng(0).normal(size=60), 59, 60, 0, 40)) == [
        ("wild", 59, 1)
    ]


def test_what_is_in_a_series_nature_is_no_shock():
    random, month = np.random.default_rng(0), np.arange(96) % 12
    noise = random.normal(size=96)
    ordinary = {
        "walk": noise.cumsum(),
        "growth": np.exp((0.08 + 0.05 * noise).cumsum()),
        "counts": random.poisson(3, 96),
        "seldom": random.poisson(0.2, 96),
        "rain": random.gamma(1.5, size=96),
        "stairs": 10 + (noise > 1.3).cumsum(),
        "Christmas": (100 + noise) * np.where(month == 11, 4, 1),
        "closed in August": (100 + noise) * (month != 7),
        "offers": 100 + noise + 60 * (np.arange(96) % 7 == 3),
        "airline": AIR,
    }
    assert [name for name, values in ordinary.items() if found(1.0 * values)] == []


@pytest.mark.parametrize(
    ("first", "stop", "factor", "later"),
    [(125, 126, 10, 1), (128, 132, 0.02, 1), (115, 132, 0.5, 0.5), (100, 132, 1000, 1000)],
)
def test_the_forecast_is_that_of_the_clean_series_or_follows_its_step(
    clean, first, stop, factor, later
):
    """The period is not given, since a shock must not hide that either."""
    forecast = bj.auto(changed(AIR[:132], first, stop, factor)).forecast(12)
    expected = clean.forecast(12)
    assert_allclose(forecast.mean / later, expected.mean, rtol=0.06)
    # Eight rows on, a closure of the last four is still within a season of what was seen.
    assert_allclose(forecast.stderr[7] / later, expected.stderr[7], rtol=0.4)
    assert f"row {first + 1} of the data" in forecast.notes[0]


def test_a_step_that_leaves_the_noise_alone_is_added():
    fit = bj.auto(changed(np.random.default_rng(1).normal(100, 1, 80), 60, 80, 1, -30), 1)
    [step] = fit.shocks
    assert (step.kind, step.row, step.factor, round(step.shift / 3)) == ("step", 60, 1, -10)
    assert_allclose(fit.forecast(1).interval(), [[68], [72]], atol=1)


def test_a_change_that_is_too_recent_to_judge_is_followed_with_a_word():
    fit = bj.auto(changed(AIR[:60], 58, 60, 1.8), 12)
    assert [(shock.kind, shock.row) for shock in fit.shocks] == [("kept", 58)]
    assert fit.forecast(1).mean[0] > 1.3 * AIR[60]
    assert "leaves its course at row 59" in fit.notes[0]


def test_a_weekend_in_hours_is_no_closure():
    hours = pd.date_range("2020-01-06", periods=400, freq="h")
    values = np.random.default_rng(2).normal(50, 1, 400) * np.where(hours.day_of_week > 4, 0.1, 1)
    assert bj.auto(pd.Series(values, hours)).shocks == ()


def test_new_rows_are_searched_too_and_a_closure_that_lasts_is_believed(clean):
    slipped = clean.extend([10 * AIR[132], AIR[133]])
    assert_allclose(slipped.forecast(6).mean, clean.extend([np.nan, AIR[133]]).forecast(6).mean)
    closed = clean.extend([0]).extend([0])
    assert [(shock.row, shock.rows) for shock in closed.shocks] == [(132, 2)]
    assert "assumes that it comes back" in closed.notes[0]
    assert [shock.kind for shock in closed.extend([0, 0, 0]).shocks] == ["kept"]


def test_the_command_says_what_it_did_and_can_be_told_not_to(command):
    """Before the closure, each April was about 50 above the last: 1,514 in 2019."""
    words = ["forecast", FIXTURES / "automatic/closure.csv", "--steps", 4, "--holdout", 0]
    document = json.loads(command(*words, "--json").out)
    assert document["mean"][3][0] == pytest.approx(1600, abs=40)
    assert [(shock["row"], shock["rows"]) for shock in document["shocks"]] == [(99, 3)]
    assert "2020-04 to 2020-06" in document["notes"][0]
    kept = json.loads(command(*words, "--json", "--keep-shocks").out)
    assert (kept["shocks"], kept["mean"][3][0] < 1200) == ([], True)


def test_air_travel_is_forecast_through_the_pandemic():
    """The last year's months lay between 65 and 88 million."""
    table = bj.read_table(shared_file("outside/studies/us_air_passengers.csv"))
    forecast = bj.auto(table).forecast(12)
    lower, upper = forecast.interval()
    assert 58 < lower.min() < upper.max() < 105
    assert "2020-03" in forecast.notes[0]


def test_values_near_zero_do_not_rule_the_logs():
    """No value is above 9."""
    assert 9 < case("near_zero").interval()[1].max() < 13


def test_a_falling_series_stops_at_zero_unless_it_may_not(command):
    forecast = case("falling")
    assert (forecast.mean[-1], forecast.interval()[0].min()) == (0, 0)
    assert forecast.total().interval()[0] >= 0
    assert "its forecasts stop at zero" in forecast.notes[0]
    words = ["forecast", FIXTURES / "automatic/falling.csv", "--steps", 12, "--holdout", 0]
    assert "--allow-negative" in command(*words).out
    lifted = json.loads(command(*words, "--allow-negative", "--json").out)
    # It has lost 2.3 a month, and ends at 1.
    assert (lifted["mean"][-1][0], lifted["notes"]) == (pytest.approx(-23, abs=5), [])


def test_many_series_take_the_options_and_give_the_notes():
    series = {"falling": [9, 7, 5, 3]}
    assert "stop at zero" in bj.forecast_many(series, 3, jobs=1).notes["falling"][-1]
    lifted = bj.forecast_many(series, 3, jobs=1, allow_negative=True)
    assert_allclose(lifted.forecasts["falling"].mean, [1, -1, -3])


def test_a_week_that_only_scatters_gets_its_mean_and_the_textbook_limit():
    forecast = case("one_week")
    assert_allclose(forecast.mean, 34.25)
    # 2.3646 is Student's t for 7 degrees of freedom, and 14.038 the standard deviation.
    assert_allclose(forecast.interval()[1], 34.25 + 2.3646 * 14.038 * np.sqrt(9 / 8), rtol=1e-3)


def test_a_vast_gap_gets_a_forecast_and_a_vanishing_scale_a_refusal():
    walk = (50 + np.random.default_rng(0).normal(0, 0.3, 100).cumsum()).round(2)
    assert np.isfinite(bj.auto(np.r_[walk, [np.nan] * 3700]).forecast(2).interval()).all()
    with pytest.raises(bj.InputError, match="Rescale"):
        bj.auto(walk * 1e-300)
    assert bj.auto(AIR[:11] * 1e-40).forecast(1).mean[0] == pytest.approx(115e-40, rel=0.2, abs=0)


def test_no_warning_is_given_and_no_filter_changed(monkeypatch):
    monkeypatch.setattr(warnings, "catch_warnings", None)
    monkeypatch.setattr(warnings, "warn", None)
    assert bj.auto(changed(AIR[:20], 9, 10, 10), 1).extend([0]).forecast(2).mean.min() > 100
