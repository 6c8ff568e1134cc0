"""Files as their publishers ship them. Expected values come from a reading with pandas."""

import json

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import pyboxjen as bj
from pyboxjen._wording import flag
from tests.support import FIXTURES, shared_file


def co2(path):
    frame = pd.read_csv(path, sep=r"\s+", comment="#", header=None, na_values=[-99.99])
    return frame[3].set_axis([f"{y}-{m:02}" for y, m in zip(frame[0], frame[1], strict=True)])


def sunspots(path):
    frame = pd.read_csv(path, sep=";", header=None)
    return frame[3].set_axis([f"{y}-{m:02}" for y, m in zip(frame[0], frame[1], strict=True)])


def giss(path):
    frame = pd.read_csv(path, skiprows=1, index_col=0, na_values="***").iloc[:, :12]
    labels = [f"{year}-{month:02}" for year in frame.index for month in range(1, 13)]
    return pd.Series(frame.to_numpy().ravel(), labels).dropna()


def ons(path):
    series = pd.read_csv(path, skiprows=8, header=None, index_col=0)[1].filter(like="Q")
    return series.rename(lambda label: label.replace(" ", "-"))


def statcan(path):
    frame = pd.read_csv(path, index_col="REF_DATE")
    return frame[frame["Products and product groups"] == "All-items"]["VALUE"]


def eurostat(path):
    row = pd.read_csv(path, sep="\t", index_col=0).loc["CLV10_EUR_HAB,B1GQ,AL"]
    return row.str.extract(r"(\d+)")[0].astype(float).dropna().rename(str.strip)


def world_bank(path):
    return pd.read_csv(path, skiprows=4, index_col=0).loc["Aruba", "1960":"2016"].astype(float)


def fred(path):
    return pd.read_csv(path, index_col=0, na_values=".")["DGS10"]


def melbourne(path):
    return (
        pd.read_csv(path, index_col=0, parse_dates=True)["Temp"]
        .asfreq("D")
        .rename(lambda day: f"{day:%Y-%m-%d}")
    )


FILES = [
    ("noaa_co2_2018.txt", co2, {"columns": "z1", "missing": "-99.99"}, "2018-02"),
    ("noaa_co2_2020.txt", co2, {"columns": "z1"}, "2020-11"),
    ("silso_sunspots.csv", sunspots, {"columns": "z1"}, "2019-03"),
    ("giss_temperature.csv", giss, {}, "2022-02"),
    ("ons_gdp.csv", ons, {}, "2024-Q4"),
    ("statcan_cpi.csv", statcan, {"columns": "All-items"}, "2023-07"),
    ("eurostat_gdp.tsv", eurostat, {"columns": "CLV10_EUR_HAB/AL"}, "2021"),
    ("worldbank_population.csv", world_bank, {"columns": "Aruba"}, "2017"),
    ("fred_dgs10.csv", fred, {}, "2020-02-07"),
    ("melbourne_temperatures.csv", melbourne, {}, "1991-01-01"),
]


@pytest.mark.parametrize(("name", "reference", "options", "following"), FILES)
def test_a_published_file_goes_to_a_dated_forecast(command, name, reference, options, following):
    path = shared_file(f"outside/published/{name}")
    expected, table = reference(path), bj.read_table(path, **options)
    assert table.index.labels == tuple(expected.index)
    assert_allclose(table.values[:, 0], expected, rtol=1e-15)

    words = []
    for option, value in options.items():
        # Each option is named by a message of a run that lacks it. --lags stops that run early.
        printed = command("fit", path, *words, "--order", "0,0,0", "--lags", 99999).err
        assert " ".join(flag(option, value)) in printed
        words += flag(option, value)
    forecast = json.loads(command("forecast", path, *words, "--steps", 1, "--json").out)
    assert forecast["times"] == [following]
    usual_change = expected.diff().abs().mean()
    assert abs(np.ravel(forecast["mean"])[0] - expected.iloc[-1]) < 3 * usual_change


def test_each_option_is_a_flag(command, save):
    rows = (FIXTURES / "tables/long.csv").read_text(encoding="utf-8").replace("101.9", "-5")
    flags = "--by shop --where shop=north --start 2020-02 --end 2021-06 --missing -5 "
    flags += "--frequency month --layout long --order 0,0,0 --forecast 1"
    result = command("fit", save(rows.splitlines(), "long.csv"), *flags.split())
    assert (result.status, "2021-07" in result.out) == (0, True)
    assert "1 missing value (1 '-5')" in result.err


def test_a_suggested_command_reads_the_file_in_the_same_way(command):
    where = ["--where", "shop=south", "--missing=-1,-2", "--start", "2020-03"]
    printed = command("identify", FIXTURES / "tables/long.csv", *where).out
    assert "--where shop=south --start 2020-03 --missing=-1,-2" in " ".join(printed.split())


def test_a_code_is_a_warning_in_the_words_of_the_shell(command):
    result = command("fit", FIXTURES / "tables/sentinel.csv", "--order", "0,0,0")
    assert "warning: -99.99 (4 times)" in result.err
    assert "--missing=-99.99" in result.err
