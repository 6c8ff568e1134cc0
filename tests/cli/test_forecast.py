"""The forecast command. A random walk's forecast is its last row, which shows what was read."""

import json
import shlex

import pytest
from numpy.testing import assert_allclose

import pyboxjen as bj
from pyboxjen.models import Input, TransferFunction
from tests.support import FIXTURES

OLD = [f"2023-{month:02},{month * 37 % 11},{month * month % 7 + 20}" for month in range(1, 13)]
UNDATED = [row[8:] for row in OLD]


@pytest.fixture
def run(command, save, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, rows in (("dated", ["month,a,b", *OLD]), ("undated", ["a,b", *UNDATED])):
        command("fit", save(rows, f"{name}.csv"), "--order", "0,1,0", "--save", f"{name}.json")
    return lambda line: command(*shlex.split(line))


def test_a_saved_model_forecasts_as_the_fit_did(run, tmp_path):
    fit = run("fit airline --order 0,1,1 --transform log --forecast 3 --save m.json --json")
    later = run("forecast m.json --steps 3 --json --csv out.csv --report r.html")
    assert json.loads(later.out) == json.loads(fit.out)["forecast"]
    assert bj.read_table("out.csv").index.labels == ("1961-01", "1961-02", "1961-03")
    assert "ARIMA(0,1,1)" in (tmp_path / "r.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("model", "rows", "options", "time"),
    [
        ("dated", ["month,a,b", "2024-01,8,30"], "", "2024-02"),
        ("dated", ["Month;B;other;A", "Feb 2024;30;;8,0", "Jan 2024;1;x;2,5"], "", "2024-03"),
        ("dated", ["date,a,b", "2024-01-31,1,2", "2024-02-29,8,30"], "", "2024-03"),
        ("dated", ["2024-01,1,2", "2024-02,8,30"], "", "2024-03"),
        ("dated", ["month,a,b", *OLD, "2024-01,8,30"], "", "2024-02"),
        ("dated", ["a,b", "8,30"], "--index none", "2024-02"),
        ("undated", ["b,a", "30,8"], "", None),
        ("undated", ["a,b", *UNDATED, "8,30"], "", None),
    ],
)
def test_new_rows(run, save, model, rows, options, time):
    save(rows, "new.csv")
    result = run(f"forecast {model}.json --steps 1 --update new.csv --json --save m.json {options}")
    found = json.loads(result.out)
    assert (found["names"], found["times"]) == (["a", "b"], time and [time])
    assert_allclose(found["mean"], [[8, 30]])
    assert run("forecast m.json --steps 1 --json").out == result.out


@pytest.mark.parametrize(
    ("model", "rows", "message"),
    [
        ("dated", ["month,a,b", OLD[-1], "2024-01,8,30"], "2023-12 where 2024-01 comes next"),
        ("dated", ["date,a,b", "2024-01-01,8,30", "2024-01-02,9,31"], "2024-02 comes next"),
        ("dated", ["month,a,b", *OLD], "only the rows that the model has already"),
        ("dated", ["month,a,b", "2023-01,99,21", *OLD[1:], "2024-01,8,30"], "fit the model again"),
        ("dated", ["a,b", "8,30"], "has no dates"),
        ("dated", ["month,a", "2024-01,8"], "the model needs 'a', 'b'"),
        ("dated", ["month,a,c", "2024-01,8,30"], "the model needs 'a', 'b'"),
        ("undated", ["a,b", *UNDATED[-4:], "8,30"], "first 4 rows repeat"),
        ("undated", ["a,b", "99,21", *UNDATED[1:], "8,30"], "first 12 rows repeat or revise"),
    ],
)
def test_rows_that_do_not_follow_on(run, save, model, rows, message):
    save(rows, "new.csv")
    result = run(f"forecast {model}.json --steps 1 --update new.csv")
    assert (result.status, result.out) == (2, "")
    assert "new.csv" in result.err
    assert message in result.err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("dated.json --save dated.json", "would replace an input"),
        ("dated.json --update dated.csv --csv dated.csv", "would replace an input"),
        ("broken.json", "not valid JSON"),
        ("missing.json", "cannot be read"),
        ("dated.json --sheet 2", "Name one with --update"),
        ("dated.json --future dated.csv", "this model needs none"),
    ],
)
def test_refusals(run, save, arguments, message):
    save(OLD, "broken.json")
    result = run(f"forecast {arguments} --steps 1")
    assert (result.status, result.out) == (2, "")
    assert message in result.err


@pytest.mark.parametrize("as_state", [False, True])
def test_a_transfer_function_with_new_rows_and_future_inputs(run, save, as_state):
    shop = bj.read_table(FIXTURES / "tables/shop.csv")
    model = TransferFunction(Input(1, fixed={"omega": [2]}), order=(0, 1, 0))
    fit = model.fit(shop["sales"], shop["advertising"])
    (fit.state if as_state else fit).save("m.json")
    save(["date,advertising,sales", "2024-01-01,50,1000"], "new.csv")
    save(["date,sales,advertising", "2024-02-01,,60"], "future.csv")
    line = "forecast m.json --update new.csv --future future.csv --json --steps"
    found = json.loads(run(f"{line} 2").out)
    # The noise stays at 1000 less twice December's 38.1.
    assert_allclose(found["mean"], [[923.8 + 2 * 50], [923.8 + 2 * 60]])
    assert found["times"] == ["2024-02-01", "2024-03-01"]
    assert "needs 2 future values of 'advertising', and there are 1" in run(f"{line} 3").err
    assert "2024-01-01 comes next" in run("forecast m.json --future future.csv --steps 1").err


def test_a_new_row_may_have_a_ragged_end(command, save, tmp_path):
    model = tmp_path / "scc.json"
    fit = bj.VARMA((1, 0, 0)).fit(bj.datasets.load("scc"))
    fit.save(model)
    rows = save("year,quarter,share,cars,commodity\n1968,1,4.5,,17.0\n", "new.csv")
    done = command("forecast", model, "--steps", 1, "--update", rows, "--save", tmp_path / "b.json")
    assert done.status == 0, done.err
    expected = fit.extend([4.5, float("nan"), 17.0]).forecast(1).mean
    assert bj.load_model(tmp_path / "b.json").forecast(1).mean == pytest.approx(expected)
