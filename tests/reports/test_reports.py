"""The text, the JSON and the page."""

import base64
import json
import sys
from html.parser import HTMLParser
from types import SimpleNamespace
from xml.etree import ElementTree

import pytest

import pyboxjen as bj
from pyboxjen import reports
from pyboxjen.reports._deck import deck_report

SCC = bj.datasets.load("scc")


class Page(HTMLParser):
    """A page's tags, its text, and the text in each of its plots."""

    def __init__(self, html):
        super().__init__()
        self.tags, self.links, self.plots, self.text = set(), [], [], ""
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        for key, value in attributes:
            if key == "src" and value.startswith("data:image/svg+xml;base64,"):
                svg = ElementTree.fromstring(base64.b64decode(value.partition(",")[2]))
                self.plots.append(" ".join(svg.itertext()))
            elif key in ("src", "href"):
                self.links.append(value)

    def handle_data(self, data):
        self.text += data


def test_a_page_holds_every_plot_and_users_text_stays_text():
    names = "<script>x</script>", "売上 $a$ &\x07"
    fit = bj.yule_walker(bj.Table(SCC.values[:, :2], names, SCC.index), 1)
    forecast = fit.forecast(2)
    page = Page(reports.html_report(fit, forecast=forecast, title="<b>mine</b>"))
    assert not page.tags & {"script", "b", "link"}
    assert all(link.startswith("#") for link in page.links)
    assert all(text in page.text for text in (*names, "<b>mine</b>", f"{forecast.mean[1, 0]:.2f}"))
    marks = "95% limits", "unit shock", "Ljung-Box", "Cross-correlations", "売上 $a$", "Canonical"
    assert all(mark in plot for mark, plot in zip(marks, page.plots, strict=True))


def test_the_same_report_gives_the_same_bytes():
    forecast = bj.ARIMA((0, 1, 0)).fit(SCC["cars"]).forecast(2)
    assert reports.html_report(forecast) == reports.html_report(forecast)


def test_text_and_json_need_no_matplotlib(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib.figure", None)
    fit = bj.ARIMA((0, 1, 0)).fit(SCC["share"])
    assert "for 1968-Q1 is 4.86," in reports.text_report(fit, forecast=fit.forecast(1))
    assert json.loads(reports.json_report(fit.forecast(1)))["mean"] == [[4.864]]
    assert "The evidence suggests ARIMA" in reports.text_report(reports.identify(SCC["share"]))


def test_version_1_keeps_its_keys():
    fit, span = bj.ARIMA((1, 0, 0)).fit(SCC["cars"]), "names rows first_time last_time"
    for kind, result, keys in (
        ("forecast", fit.forecast(1), "names origin times level mean stderr lower upper"),
        (
            "fit",
            fit,
            f"{span} order seasonal method converged notes nobs loglik aic bic hq box_cox phi "
            "theta seasonal_phi seasonal_theta mean constant sigma parameters inputs residuals "
            "checks canonical forecast",
        ),
        (
            "identification",
            reports.identify(SCC["cars"]),
            f"{span} given prepared reasons suggestion candidates undifferenced lead",
        ),
    ):
        document = json.loads(reports.json_report(result))
        assert (document["format"], document["version"]) == (f"pyboxjen-{kind}", 1)
        assert set(keys.split()) <= set(document)


def test_there_is_no_report_of_a_table():
    with pytest.raises(bj.InputError, match="no report of a Table"):
        reports.text_report(SCC)


def test_the_report_of_an_estimation_deck():
    run = bj.run_deck("dow_jones_search")
    page = Page(deck_report(run, "Dow Jones"))
    marks = "DAT", "Best point: T1 = 0.45", "ACF of RES", "RES", "FCST"
    assert all(mark in plot for mark, plot in zip(marks, page.plots, strict=True))
    assert run.listing in page.text


def test_the_report_of_an_identification_deck_has_each_model():
    run = bj.run_deck("gnp_identify")
    page = Page(deck_report(run, "GNP"))
    models = sum(step["routine"] == "BJDIFF" for step in run.results)
    assert sum("PACF of W" in plot for plot in page.plots) == models
    # Chien's printout gives 211828.69 for the first model's variance.
    assert "211828.6875" in page.text


def test_other_programs_get_the_listing_alone(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib.figure", None)
    run = SimpleNamespace(
        program="macorr", machine="ieee64", listing="1<i>A\n", results=[], warnings=["<u>odd"]
    )
    run.runs = [run]
    page = Page(deck_report(run, "caf\udce9"))
    assert not page.plots
    assert all(text in page.text for text in ("1<i>A\n", "<u>odd", "caf?"))
