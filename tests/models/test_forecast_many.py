"""Many series at once: every way of running gives what `auto` gives for each."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import pyboxjen as bj

_random = np.random.default_rng(0)
GOOD = {name: _random.normal(size=rows).cumsum() for name, rows in (("a", 20), (7, 9), ("c", 14))}
BAD = {"short": [1.0], "text": ["x", "y", "z"], "infinite": [1, 2, np.inf, 4]}
MIXED = {"short": [], **GOOD, **BAD}


def check(found):
    assert (list(found.forecasts), list(found.failures)) == (list(GOOD), list(BAD))
    for name, values in GOOD.items():
        assert_allclose(found.forecasts[name].interval(), bj.auto(values).forecast(3).interval())
    assert "only 1 value" in found.failures["short"]


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_bad_series_is_reported_and_the_rest_are_forecast(jobs):
    seen = []
    check(bj.forecast_many(MIXED, 3, jobs=jobs, progress=lambda *counts: seen.append(counts)))
    assert seen == [(done, 6) for done in range(1, 7)]


def test_an_executor_is_used_and_left_open():
    with ThreadPoolExecutor(1) as pool:
        check(bj.forecast_many(MIXED, 3, executor=pool))
        assert pool.submit(int, "1").result() == 1


def test_a_local_dask_cluster():
    from distributed import Client, LocalCluster

    # Dask's default for threads asks which address reaches the internet; this stays on loopback.
    settings = {"protocol": "tcp", "host": "127.0.0.1", "dashboard_address": None}
    with (
        LocalCluster(n_workers=1, threads_per_worker=1, processes=False, **settings) as cluster,
        Client(cluster) as client,
    ):
        check(bj.forecast_many(MIXED, 3, executor=client.get_executor()))
        check(bj.forecast_many(MIXED, 3, executor=client))


def test_a_series_that_cannot_be_sent_to_a_process_fails_alone():
    series = {"generator": (n for n in range(9)), **{n: [n, n, n] for n in range(70)}}
    found = bj.forecast_many(series, 1, jobs=2)
    assert (list(found.failures), len(found.forecasts)) == (["generator"], 70)


def test_a_frame_gives_one_dated_table():
    columns = {"<up>": [1, 2, 3, 4], "late": [np.nan, 5, 5, 5], "empty": np.nan, "word": "x"}
    frame = pd.DataFrame(columns, pd.period_range("2020-01", periods=4, freq="M"))
    found = bj.forecast_many(frame, 2, jobs=1)
    table = found.to_frame()
    assert list(found.failures) == ["empty", "word"]
    assert table["series"].tolist() == ["<up>", "<up>", "late", "late"]
    assert table["time"].astype(str).tolist() == ["2020-05", "2020-06"] * 2
    assert_allclose(table["forecast"], [5, 6, 5, 5])
    assert "constant" in found.summary()
    assert "&lt;up&gt;" in found._repr_html_()


def test_the_groups_of_a_long_frame_are_its_series():
    frame = pd.DataFrame({"shop": list("ababab"), "sales": [1, 5, 2, 5, 3, 5]})
    frame.index = pd.PeriodIndex(np.repeat(["2020Q1", "2020Q2", "2020Q3"], 2), freq="Q")
    found = bj.forecast_many(frame.groupby("shop")["sales"], 1, jobs=1)
    rows = [(name, str(time), mean) for name, time, mean, *_ in found.rows()]
    assert rows == [("a", "2020Q4", 4), ("b", "2020Q4", 5)]


@pytest.mark.parametrize(
    ("series", "options", "message"),
    [
        ({}, {}, "no series"),
        ([[1, 2, 3], [4, 5, 6, 7]], {}, "mapping from names"),
        (GOOD, {"period": 0}, "period is 0"),
        (GOOD, {"executor": 4}, "concurrent.futures"),
        (pd.DataFrame(np.ones((5, 2)), columns=["a", "a"]), {}, "same name"),
    ],
)
def test_refusals(series, options, message):
    with pytest.raises(bj.InputError, match=message):
        bj.forecast_many(series, 2, **options)
