"""What the reports say: the hold-out error, the digits, the tables and the notebook's HTML."""

import json
import sys

import numpy as np
import pytest
from numpy.testing import assert_allclose

import pyboxjen as bj
from pyboxjen import reports
from pyboxjen.reports._content import digits
from tests.reports.test_reports import Page

AIRLINE, SCC, LEAD = map(bj.datasets.load, ("airline", "scc", "sales_lead"))
SEASONAL = {"order": (0, 1, 1), "seasonal": (0, 1, 1, 12), "transform": "log"}


def words(text):
    return " ".join(text.split())


def transfer(rows, **events):
    lead = bj.Input(3, 1, 1, fixed={"omega": [np.nan, 0]}, model=bj.ARIMA((0, 1, 1)), transform=1)
    model = bj.TransferFunction({"lead": lead, **events}, order=(0, 1, 1), constant=True)
    return model.fit(LEAD["sales"][:rows], LEAD["lead"][:rows], "conditional")


FITS = {
    "seasonal": (AIRLINE, lambda rows: bj.ARIMA(**SEASONAL).fit(AIRLINE[:rows], "least-squares")),
    "prepared": (
        AIRLINE,
        lambda rows: bj.ARIMA((1, 0, 0)).fit(
            bj.prepare(AIRLINE[:rows], transform=0.5, detrend=True, outliers=[30])
        ),
    ),
    "held": (
        SCC,
        lambda rows: bj.VARMA((1, 0, 0), fixed={"phi": np.diag([np.nan, 0.9, np.nan])}).fit(
            SCC[:rows]
        ),
    ),
    "yule-walker": (SCC, lambda rows: bj.yule_walker(bj.prepare(SCC[:rows], d=1), 1)),
    "transfer": (LEAD["sales"], lambda rows: transfer(rows, step=bj.Step(70))),
    "auto": (SCC["cars"], lambda rows: bj.auto(SCC["cars"][:rows])),
}


@pytest.mark.parametrize("name", FITS)
def test_the_hold_out_error_is_that_of_a_fit_to_the_earlier_rows(name):
    table, fit_to = FITS[name]
    whole, early = fit_to(len(table)), fit_to(len(table) - 5)
    errors = table.values[-5:] - np.reshape(early.forecast(5).mean, (5, -1))
    found = json.loads(reports.json_report(whole, forecast=whole.forecast(1), holdout=5))[
        "hold_out"
    ]
    assert found["rows"] == 5
    assert_allclose(found["mae"], np.abs(errors).mean(axis=0), rtol=1e-6)


def test_a_hold_out_by_hand():
    # From the 6, a random walk misses 9 and 5 by 3 and 1.
    fit = bj.ARIMA((0, 1, 0)).fit([1, 3, 2, 4, 3, 6, 9, 5])
    text = words(reports.text_report(fit, holdout=2))
    assert "last 2 rows, the model forecast them with a mean absolute error of 2.00 (28.6%" in text
    assert "Hold-out" not in reports.text_report(fit, holdout=0)
    assert "There is no hold-out error." in reports.text_report(fit, holdout=7)


def test_gaps_are_given_with_their_limits():
    # Between 3 and 7, a random walk is expected at 5, with half the variance of a step.
    fit = bj.Process(sigma=2.0, d=1).apply([1, 3, np.nan, 7, 6, 8, 5, 9])
    assert "row 3 5.00 1.00 3.04 6.96" in words(reports.text_report(fit))
    document = json.loads(reports.json_report(fit))
    [gap] = document["interpolated"]
    assert (gap["row"], gap["mean"], gap["stderr"]) == (2, pytest.approx(5), pytest.approx(1))
    assert document["residuals"][1] == document["one_step"]["mean"][0] == [None]


@pytest.mark.parametrize(
    ("error", "value", "text"),
    [
        (0.0896, 0.40182, "0.402"),
        (16.5, 450.422, "450.4"),
        (45_000, 1_234_567.89, "1,235,000"),
        (0.3, -0.001, "0.00"),
        (3e-12, 1.23456e-10, "1.235e-10"),
        (3e17, 1.23456e19, "1.235e+19"),
        (0.0, 7.25, "7.25"),
        (1e-15, 7.0, "7"),
        (np.nan, np.nan, "-"),
        (np.inf, np.inf, "inf"),
    ],
)
def test_a_figure_has_the_digits_that_its_error_allows(error, value, text):
    assert digits.to_error(error, value)(value) == text


def test_symbols_stand_under_their_lags_and_long_names_are_keyed():
    noise = np.random.default_rng(0).normal(size=330)
    names = "a series with a long name, which leads", "another, which follows it"
    found = bj.identify(
        dict(zip(names, (noise[30:], -noise[:-30]), strict=True)), lags=40, period=1
    )
    text = reports.text_report(found)
    assert max(map(len, text.splitlines())) <= 88
    assert f"[1] is {names[0]}" in text
    lines = text.splitlines()
    at = next(row for row, line in enumerate(lines) if line.startswith("earlier") and " 30" in line)
    pair = lines[at + 2]
    assert (pair.split()[:2], pair[lines[at].index(" 30") + 2]) == (["[1]", "[2]"], "-")


def test_the_verdict_names_its_test():
    for data, name in ((SCC["share"], "The Ljung-Box test"), (SCC, "Hosking's portmanteau test")):
        text = words(reports.text_report(bj.VARMA((0, 0, 0)).fit(data), lags=4, holdout=0))
        assert f"still correlated, at the 5% level. {name} to lag 4 gives p < 0.001." in text


def test_residuals_that_cannot_be_tested_do_not_cost_the_forecast():
    fit = bj.ARIMA((0, 2, 0)).fit([1, 4, 9, 16, 25])
    text = words(reports.text_report(fit, forecast=fit.forecast(1)))
    assert all(part in text for part in ("row 6 is 34.0,", "The residuals cannot be tested"))
    assert json.loads(reports.json_report(fit))["checks"] is None


def test_a_notebook_gets_escaped_tables_without_matplotlib(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib.figure", None)
    name, values = "<i>x</i>", LEAD.values.copy()
    values[40, 0] += 20
    table = bj.Table(values, (name, "lead"))
    several = bj.VARMA((1, 1, 0)).fit(table)
    model = bj.TransferFunction(bj.Input(3, 0, 1), order=(0, 1, 1))
    one = model.fit(table[name], table["lead"])
    results = [
        several, several.forecast(100), several.check(), several.canonical(), several.outliers(),
        one, one.state, one.check(), bj.Process(phi=[0.5], names=[name]), bj.acf(table[name]),
        bj.cross_correlations(table), bj.stepwise_ar(table), bj.identify(table[name]),
        bj.prewhiten(table[name], table["lead"]), bj.auto(table[name][:20]),
        bj.backtest(bj.ARIMA((0, 1, 0)), table[name]), bj.forecast_many(table[:9], 2, jobs=1),
    ]  # fmt: skip
    for result in results:
        page = Page(reports.notebook_html(result))
        assert "table" in page.tags, result
        assert not page.tags & {"i", "img", "html"}, result
    assert several._repr_html_() == reports.notebook_html(several)
    assert reports.notebook_html(several.forecast(100)).count("<tr>") == 2 * (1 + 30 + 1 + 30)


def test_a_notebook_gets_the_summary_of_any_other_result():
    class Other:
        def summary(self):
            return "<i>a</i>  b"

    assert "<pre>\n&lt;i&gt;a&lt;/i&gt;  b</pre>" in reports.notebook_html(Other())


def test_the_hold_out_keeps_what_an_inputs_model_holds_and_the_regressors_names():
    lead = bj.Input(3, 0, 1, model=bj.ARIMA((0, 1, 1), fixed={"theta": [-0.9]}))
    model = bj.TransferFunction(lead, order=(0, 1, 1), constant=True)
    found = json.loads(reports.json_report(model.fit(LEAD["sales"], LEAD["lead"]), holdout=12))
    expected = bj.backtest(model, LEAD["sales"], 12, 1, exog=LEAD["lead"]).overall["mae"]
    assert found["hold_out"]["mae"] == [pytest.approx(expected)]
    regression = bj.ARIMA((0, 1, 0)).fit(SCC["share"], exog=SCC[["cars", "commodity"]])
    assert "later values of 'cars', 'commodity'" in words(reports.text_report(regression))


def test_the_report_of_several_series_tests_feedback():
    data = bj.Process(phi=[[0.5, 0], [0.6, 0.3]], sigma=np.eye(2)).simulate(200, seed=1)
    fit = bj.VARMA((1, 0, 0)).fit(data)
    text, document = words(reports.text_report(fit)), json.loads(reports.json_report(fit))
    assert "there is a link from z1 to z2. No link runs both ways." in text
    assert f"z2 4 {fit.variance_shares(4)[3, 1, 0]:.0%}" in text
    assert document["causality"][1]["p_value"] == fit.causality("z2", "z1").p_value
    assert_allclose(document["responses"]["stderr"], fit.responses(20).stderr)


def test_the_report_compares_nearby_models_unless_no_refit_is_wanted():
    fit = bj.ARIMA((0, 1, 1), seasonal=(0, 1, 1, 12)).fit(AIRLINE)
    found = bj.compare_fits(fit, bj.ARIMA(**SEASONAL).fit(AIRLINE))
    gain = -np.diff(found.aic).item()
    assert f'"logs" beats this model, by {gain:.1f} in AIC' in words(reports.text_report(fit))
    assert "Nearby" not in reports.text_report(fit, holdout=0)


def test_an_intervention_is_stated_in_percent_and_drawn():
    values, name = [5, 6, 4, 5, 10, 8, 12, 10], "$<b>\x01$"
    fit = bj.TransferFunction({name: bj.Step(4)}, transform="log").fit(values)
    assert "changes y by +100" in words(reports.text_report(fit, holdout=0))
    without, data = reports.plot_effects(fit).axes[0].lines
    assert_allclose(without.get_ydata(), [5, 6, 4, 5, 5, 4, 6, 5])
    assert_allclose(data.get_ydata(), values)
    page = Page(reports.html_report(fit, holdout=0))
    assert "b" not in page.tags and any("without $<b> $" in plot for plot in page.plots)
    with pytest.raises(bj.InputError, match="no effect to draw"):
        reports.plot_effects(bj.ARIMA((0, 1, 0)).fit(values))


def test_a_fits_responses_are_drawn_with_their_bands():
    fit = bj.ARIMA((1, 0, 0)).fit(bj.datasets.load("sunspots"))
    band, _ = reports.plot_impulse_response(fit, 3).axes[0].collections
    heights = band.get_paths()[0].vertices[:, 1]
    assert heights.min() == pytest.approx(fit.responses(3).interval()[0][3])
    assert len(reports.plot_impulse_response(fit, 3, level=None).axes[0].collections) == 1
