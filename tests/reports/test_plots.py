"""Each plot draws the figures that the library gives, at the right times."""

import io
import sys
from functools import partial

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_allclose

import pyboxjen as bj
from pyboxjen import reports
from pyboxjen.models import Input, TransferFunction
from pyboxjen.tables import Timeline

AIRLINE, SCC = bj.datasets.load("airline"), bj.datasets.load("scc")
MODEL = bj.ARIMA((0, 1, 1), seasonal=(0, 1, 1, 12), transform="log")


@pytest.fixture(scope="module")
def fit():
    return MODEL.fit(AIRLINE)


def bars(axes):
    return np.array([segment[1] for segment in axes.collections[-1].get_segments()])


def ticks(axes):
    return {text.get_text(): text.get_position()[0] for text in axes.get_xticklabels()}


def test_series():
    figure = reports.plot_series(SCC, series=["commodity", 0])
    assert [axes.get_title("left") for axes in figure.axes] == ["commodity", "share"]
    assert_allclose(figure.axes[0].lines[0].get_ydata(), SCC.values[:, 2])
    # The data start in 1952-Q3.
    assert ticks(figure.axes[1])["1954"] == 6


@pytest.mark.parametrize(
    "times",
    [
        Timeline("month_end", "2023-01-31", 14),
        Timeline("business_day", "2024-01-04", 14),
        Timeline("time", "2024-01-31 22:00", 14, 3_600_000_000),
        Timeline("clock", "09:00", 14, 60_000_000),
        Timeline("counter", "0.25", 14, 25),
        Timeline("year", "1801", 14, 10),
    ],
)
def test_every_tick_names_its_row(times):
    found = ticks(reports.plot_series(bj.Table(np.arange(14), "y", times)).axes[0])
    assert len(found) > 1
    assert all(times[int(row)] == text for text, row in found.items())


def test_a_figure_says_how_many_series_it_leaves_out():
    figure = reports.plot_series(np.random.default_rng(0).normal(size=(5, 14)))
    assert (len(figure.axes), figure.get_suptitle()) == (12, "12 of the 14 series")


def test_acf():
    left, right = reports.plot_acf(AIRLINE, 5).axes
    expected = bj.acf(AIRLINE, 5)
    assert_allclose(bars(left), np.column_stack([range(1, 6), expected.values[1:]]))
    assert_allclose(bars(right)[:, 1], expected.partial[1:])


def test_in_the_grid_the_row_leads_the_column():
    noise = np.random.default_rng(0).normal(size=103)
    figure = reports.plot_cross_correlations({"early": noise[3:], "late": noise[:-3]}, 5)
    assert figure.axes[0].get_ylabel() == "early at t − lag"
    assert figure.axes[1].get_title("left") == "late at t"
    assert bars(figure.axes[1])[3, 1] > 0.9 > 0.3 > bars(figure.axes[2])[3, 1]


def test_residuals(fit):
    trace, correlogram, quantiles = reports.plot_residuals(fit, 12).axes
    assert_allclose(trace.lines[0].get_ydata(), fit.standardised_residuals)
    # Differencing uses the rows up to 1950-01.
    assert ticks(trace)["1952"] == 23
    assert_allclose(bars(correlogram)[:, 1], bj.acf(fit.residuals, 12).values[1:])
    assert_allclose(quantiles.lines[-1].get_ydata(), np.sort(fit.standardised_residuals))


def test_a_forecast_from_an_earlier_origin_lies_over_what_happened(fit):
    forecast = fit.forecast(12, origin=120)
    [axes] = reports.plot_forecast(forecast, AIRLINE, level=0.8, history=48).axes
    data, line = axes.lines
    assert_allclose(data.get_ydata(), AIRLINE.values[72:132, 0])
    assert_allclose(line.get_ydata()[1:], forecast.mean)
    assert line.get_xdata()[1] == ticks(axes)["1959"]
    assert (
        axes.collections[0].get_paths()[0].vertices[:, 1].max() == forecast.interval(0.8)[1].max()
    )


def test_a_forecast_alone_and_with_the_wrong_data(fit):
    assert "1961-01" in ticks(reports.plot_forecast(fit.forecast(1), history=0).axes[0])
    with pytest.raises(bj.InputError, match="data that the model was fitted to"):
        reports.plot_forecast(fit.forecast(1), AIRLINE[:100])


def test_canonical():
    model = bj.yule_walker(SCC, 1)
    last = reports.plot_canonical(model).axes[-1]
    assert_allclose(last.lines[-1].get_ydata(), model.canonical().components[:, 2])
    assert f"{model.canonical().eigenvalues[2]:.1%}" in last.get_title("left")


def test_impulse_responses():
    process = bj.Process(sigma=np.eye(2), phi=[[0, 0], [2, 0.5]], names=["x", "y"])
    assert_allclose(bars(reports.plot_impulse_response(process, 3).axes[2])[:, 1], [0, 2, 1, 0.5])
    [axes] = reports.plot_impulse_response(process, 3, inputs=["x"]).axes
    assert_allclose(bars(axes)[:, 1], [0, 2, 1, 0.5])


def test_the_impulse_response_of_a_transfer_function():
    table, held = bj.datasets.load("sales_lead"), {"omega": [4], "delta": [0.5]}
    model = TransferFunction(Input(2, 0, 1, fixed=held), order=(0, 1, 0))
    [axes] = reports.plot_impulse_response(model.fit(table["sales"], table["lead"]), 4).axes
    assert_allclose(bars(axes)[:, 1], [0, 0, 4, 2, 1])


def test_the_search_of_a_deck():
    run = bj.run_deck("dow_jones_search")
    [search] = [step for step in run.results if step["routine"] == "BJMASR"]
    curve, best = reports.plot_search_surface(run).axes[0].lines
    assert_allclose(curve.get_ydata(), np.ravel(search["sig"]))
    assert_allclose(best.get_xydata(), [[search["t1"], search["brms"]]])
    with pytest.raises(bj.InputError, match="no BJMASR search"):
        reports.plot_search_surface(bj.run_deck("gnp_identify"))


def test_a_search_in_two_directions():
    sigma = [[5, 4, 6], [7, 3, 1e30]]
    step = {
        "routine": "BJMASR",
        "st1": [0, 0.5],
        "st2": [-1, 0, 1],
        "sig": sigma,
        "t1": 0.5,
        "t2": 0,
    }
    axes = reports.plot_search_surface(step).axes[0]
    assert (axes.get_ylabel(), axes.get_xlabel()) == ("T1", "T2")
    assert {text.get_text(): text.get_position() for text in axes.texts}["3"] == (1.5, 1.5)
    assert axes.patches[0].get_xy().min(axis=0).tolist() == [1, 1]


def test_the_surface_of_a_model():
    surface = MODEL.grid(AIRLINE, {"theta1": [0, 0.4, 0.8], "seasonal_theta1": [0.2, 0.6]})
    title = reports.plot_search_surface(surface).axes[0].get_title("left")
    assert "theta1 = 0.4, seasonal_theta1 = 0.6" in title


def test_a_name_is_not_taken_for_mathematics():
    given = Figure()
    assert reports.plot_series({r"$\nonsense{$": [1, 2, 4]}, figure=given) is given
    given.savefig(io.BytesIO())
    assert given.axes[0].get_title("left") == r"$\nonsense{$"


def test_without_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib.figure", None)
    with pytest.raises(bj.InputError, match=r'pip install "\.\[plot\]"'):
        reports.plot_series(AIRLINE)


def with_gaps(table, rows):
    values = table.values.copy()
    values[rows, 0] = np.nan
    return bj.Table(values, table.names, table.index)


def test_the_fit_of_a_random_walk_with_gaps():
    gappy = bj.Table([1, 3, np.nan, 7, np.nan, 5, 6, 8], "y")
    [axes] = reports.plot_fit(bj.ARIMA((0, 1, 0)).fit(gappy)).axes
    data, predictions, estimates = axes.lines
    # The 7 stands between two gaps, where a line alone would not show it.
    assert np.flatnonzero(data.get_markevery()).tolist() == [3]
    assert_allclose(predictions.get_ydata(), [np.nan, 1, 3, 3, 7, 7, 5, 6])
    assert_allclose(estimates.get_xydata(), [[2, 5], [4, 6]])


def test_residuals_and_a_forecast_with_gaps():
    gappy = with_gaps(AIRLINE, [50, 51, 143])
    fit = MODEL.fit(gappy)
    quantiles = reports.plot_residuals(fit).axes[2].lines[-1].get_ydata()
    assert (len(quantiles), np.isfinite(quantiles).all()) == (131 - 3, True)
    line = reports.plot_forecast(fit.forecast(3), gappy).axes[0].lines[1]
    assert_allclose(line.get_ydata(), fit.forecast(3).mean)


# pandas says this whenever it draws on dates that matplotlib has drawn.
@pytest.mark.filterwarnings("ignore:This axis already has a converter")
@pytest.mark.parametrize("kind", ["period", "date", "year", "fiscal", "week", "undated"])
@pytest.mark.parametrize("pandas_first", [True, False])
def test_a_forecast_and_pandas_share_an_axes(kind, pandas_first):
    series = AIRLINE.to_frame()["passengers"]
    forms = {"date": series.to_timestamp(), "undated": series.reset_index(drop=True)}
    forms["year"] = series.set_axis(pd.period_range("1850", periods=144, freq="Y"))
    forms["fiscal"] = series.set_axis(pd.period_range("1950", periods=144, freq="Q-MAR"))
    forms["week"] = series.set_axis(pd.date_range("2020-01-05", periods=144, freq="W"))
    series, axes = forms.get(kind, series), Figure().subplots()
    forecast = bj.ARIMA((0, 1, 0)).fit(series).forecast(4, origin=140)
    drawings = [series.iloc[:141].plot, partial(reports.plot_forecast, forecast, history=2)]
    for draw in drawings if pandas_first else drawings[::-1]:
        draw(ax=axes)
    places = {line.get_label(): line.get_xydata()[:, 0] for line in axes.lines}
    # The line opens from the last known row, and pandas has drawn one row more.
    assert_allclose(places["forecast"][:2], places["passengers"][-2:])
    assert places["forecast"][-1] <= axes.get_xlim()[1]


def test_every_plot_takes_one_axes_or_one_for_each_panel(fit):
    several = bj.yule_walker(SCC[["share", "cars"]], 1)
    for draw, subject, count in (
        (reports.plot_series, SCC, 3),
        (reports.plot_acf, bj.acf(AIRLINE), 2),
        (reports.plot_cross_correlations, several.check().correlations, 4),
        (reports.plot_fit, several, 2),
        (reports.plot_forecast, several.forecast(2), 2),
        (reports.plot_residuals, fit, 3),
        (reports.plot_canonical, several, 2),
        (reports.plot_impulse_response, several, 4),
        (reports.plot_search_surface, MODEL.grid(AIRLINE, {"theta1": [0, 0.4]}), 1),
    ):
        figure = Figure()
        *given, single = figure.subplots(count + 1)
        assert draw(subject, ax=given) is draw(subject, ax=single) is figure
        assert [axes.has_data() for axes in figure.axes] == [True] * 2 * count
        assert figure.get_suptitle() == ""
    with pytest.raises(bj.InputError, match="3 by 1 panels, and ax holds 2"):
        reports.plot_series(SCC, ax=Figure().subplots(2))


def test_a_notebook_can_show_a_figure_without_pyplot():
    assert reports.plot_series([1, 2, 4])._repr_png_().startswith(b"\x89PNG")
