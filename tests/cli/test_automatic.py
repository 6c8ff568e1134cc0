"""The forecast command on tables, and the backtest command, against the library's results."""

import csv
import json
import shlex

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import pyboxjen as bj
from tests.support import shared_file

SHOPS = [
    "shop,month,sales",
    *(f"north,2020-{month:02},{10 * month}" for month in range(1, 7)),
    *(f"=south,2020-{month:02},4.5" for month in range(1, 7)),
    "new,2020-06,3",
]


@pytest.fixture
def run(command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda line: command(*shlex.split(line))


def rows_of(path):
    with open(path, encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def test_a_table_is_forecast_saved_and_updated(run, save):
    fit = bj.auto(bj.datasets.load("gnp"))
    found = json.loads(run("forecast gnp --steps 3 --json --save kept").out)
    assert_allclose(found["mean"], fit.forecast(3).mean[:, None])
    assert [member["label"] for member in found["members"]] == list(fit.labels)
    assert json.loads(run("forecast kept --steps 3 --json").out) == found
    save([f"year,{fit.names[0]}", f"{found['times'][0]},1700"], "new.csv")
    later = json.loads(run("forecast kept --steps 2 --update new.csv --json").out)
    assert later["times"] == found["times"][1:]
    assert_allclose(later["mean"], fit.extend([1700]).forecast(2).mean[:, None])


def test_the_text_gives_the_forecast_and_then_the_reasons(run, save, tmp_path):
    save(["year,level", "2001,7", "2002,7", "2004,7"], "flat.csv")
    text = run("forecast flat.csv --steps 1 --csv out.csv --report out.html").out
    assert text.index("2005") < text.index("The series is constant")
    assert float(rows_of("out.csv")[0]["level"]) == 7
    assert "The series is constant" in (tmp_path / "out.html").read_text(encoding="utf-8")


def test_a_long_table_gives_one_table_and_names_its_failures(run, save):
    save(SHOPS, "shops.csv")
    result = run("forecast shops.csv --steps 1 --by shop --jobs 1 --csv out.csv --json")
    assert (result.status, list(json.loads(result.out)["failures"])) == (0, ["new"])
    assert "'new' was not forecast" in result.err
    north, south = rows_of("out.csv")
    assert (north["time"], float(north["forecast"]), float(south["forecast"])) == (
        "2020-07",
        70,
        4.5,
    )
    assert not south["series"].startswith("=")


def test_published_daily_temperatures_with_gaps_get_their_seasons(command):
    path = shared_file("outside/published/melbourne_temperatures.csv")
    found = json.loads(command("forecast", path, "--steps", 365, "--json").out)
    months = np.array([time[5:7] for time in found["times"]])
    past = pd.read_csv(path, parse_dates=["Date"])
    usual = past["Temp"].groupby(past["Date"].dt.month).mean()
    assert found["times"][0] == "1991-01-01"
    assert_allclose(pd.Series(np.ravel(found["mean"])).groupby(months).mean(), usual, atol=1)


def test_several_columns_are_each_forecast(run, save):
    save(["a,b", "1,5", "2,5", "3,5"], "wide.csv")
    assert "by itself" in run("forecast wide.csv --steps 1 --jobs 1").err
    found = json.loads(run("forecast wide.csv --steps 1 --each --columns a --json").out)
    assert found["forecasts"]["a"]["mean"] == [[4]]


@pytest.mark.parametrize(
    ("options", "model", "settings"),
    [
        ("", bj.auto, {}),
        (
            "--order 0,1,1 --transform log --no-refit",
            bj.ARIMA((0, 1, 1), transform="log"),
            {"refit": False},
        ),
        ("--order 1,1,0 --method conditional", bj.ARIMA((1, 1, 0)), {"method": "conditional"}),
        (
            "--order 3,1,0 --drop-insignificant",
            lambda z: bj.ARIMA((3, 1, 0)).fit(z).drop_insignificant(),
            {},
        ),
    ],
)
def test_a_backtest_is_the_librarys(run, options, model, settings):
    found = json.loads(
        run(f"backtest gnp --steps 2 --origins 2 --json --csv out.csv {options}").out
    )
    expected = bj.backtest(model, bj.datasets.load("gnp"), 2, 2, **settings)
    assert_allclose(np.ravel(found["mase"]), expected.mase)
    assert_allclose(np.ravel(found["naive"]["mae"]), expected.naive.mae)
    assert_allclose([float(row["error"]) for row in rows_of("out.csv")], expected.errors.ravel())


def test_a_backtest_with_a_leading_input_beats_the_naive_forecast(run, tmp_path):
    line = "backtest sales_lead --steps 3 --input lead=3,0,1 --order 0,1,1 --no-refit"
    found = json.loads(run(f"{line} --json --report out.html").out)
    assert found["overall"]["mae"][0] < found["naive"]["overall"]["mae"][0] / 2
    assert "<img" in (tmp_path / "out.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("forecast scc --save m.json", "one series"),
        ("forecast gnp --update new.csv", "--update is for a saved model"),
        ("forecast m.json --period 4", "--period is for a table"),
        ("forecast tiny.csv --each", "none of its series"),
        ("forecast tiny.csv --csv tiny.csv", "would replace an input"),
        ("backtest scc", "--columns"),
        ("backtest gnp --transform log", "Give its --order"),
        ("backtest gnp --origins 99", "Lower --origins"),
    ],
)
def test_refusals(run, save, line, message):
    save(["a", "1", "2"], "tiny.csv")
    result = run(f"{line} --steps 1")
    assert (result.status, result.out) == (2, "")
    assert message in result.err
