"""Calls from four threads give what they give alone, and leave the process as they found it."""

import gc
import signal
import warnings
from concurrent.futures import ThreadPoolExecutor

import matplotlib
import numpy as np
import openpyxl
import pytest
from threadpoolctl import threadpool_info

import pyboxjen as bj
from pyboxjen.cli import main
from pyboxjen.reports._blocks import Plot, Section
from pyboxjen.reports._canvas import panels, title
from pyboxjen.reports._html import as_html

SERIES = np.random.default_rng(3).normal(size=24).cumsum()


def settings():
    return (
        list(warnings.filters),
        warnings.showwarning,
        dict.copy(matplotlib.rcParams),
        (gc.isenabled(), gc.get_threshold()),
        [signal.getsignal(number) for number in (signal.SIGINT, signal.SIGTERM)],
        [library["num_threads"] for library in threadpool_info()],
    )


def page():
    def draw():
        figure, grid = panels(None, 1, 1, 2)
        grid[0, 0].plot(SERIES)
        title(grid[0, 0], "销售 बिक्री")
        return figure

    return as_html("", [Section("", [Plot(draw, "")])])


def test_four_threads(tmp_path):
    book = openpyxl.Workbook()
    for row in [["sales"], *SERIES[:, None].tolist()]:
        book.active.append(row)
    book.save(path := tmp_path / "book.xlsx")
    calls = [
        lambda: bj.auto(SERIES).forecast(2).mean.tolist(),
        lambda: bj.backtest(bj.ARIMA((1, 1, 1)), SERIES).summary(),
        lambda: bj.read_table(path).values.tolist(),
        lambda: bj.forecast_many({"a": SERIES[:9], "b": SERIES[9:18]}, 1, jobs=1).summary(),
        lambda: main(["fit", str(path), "--order", "1,1,0", "--json"]),
        page,
    ]
    # Libraries add filters of their own as they load, so everything runs once first.
    alone, before = [call() for call in calls], settings()
    with ThreadPoolExecutor(4) as pool:
        for call, expected in zip(calls, alone, strict=True):
            assert [one.result() for one in [pool.submit(call) for _ in range(4)]] == [expected] * 4
            assert settings() == before


@pytest.mark.filterwarnings("error:Glyph", "error:Matplotlib")
def test_a_report_needs_neither_the_users_settings_nor_the_fonts_letters():
    usual = page()
    with matplotlib.rc_context({"svg.fonttype": "path", "svg.hashsalt": "other"}):
        assert page() == usual
    with matplotlib.rc_context({"text.usetex": True}):
        assert "data:image/svg" in page()
