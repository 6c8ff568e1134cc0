"""The fit command."""

import json
import shlex
import sys

import numpy as np
import pytest
from numpy.testing import assert_allclose

import pyboxjen as bj
from tests.support import FIXTURES

AIRLINE = "airline --order 0,1,1 --seasonal 0,1,1,12 --transform log"
LEAD = "sales_lead --input lead=3,0,1 --order 0,1,1 --constant"


@pytest.fixture
def fit(command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "shop.csv").write_bytes((FIXTURES / "tables/shop.csv").read_bytes())
    return lambda line: command("fit", *shlex.split(line))


@pytest.fixture
def figures(fit):
    return lambda line: json.loads(fit(f"{line} --json").out)


def estimates(document):
    return {item["name"]: item["estimate"] for item in document["parameters"]}


def test_the_airline_model(fit, figures):
    # The well-known exact estimates for Box and Jenkins's series G.
    found = figures(AIRLINE)
    assert estimates(found) == pytest.approx(
        {"theta1": 0.4018, "seasonal_theta1": 0.5569}, abs=1e-4
    )
    assert found["loglik"] == pytest.approx(244.70, abs=0.005)
    result = fit(f"{AIRLINE} --forecast 1 --level 80")
    assert (result.status, result.err) == (0, "")
    assert all(text in result.out for text in ("(1 - 0.4018 B)", "Ljung-Box", "1961-01", "80%"))


def test_tiao_and_box_final_model_by_holding_coefficients(figures):
    zeros = ["phi1[share,c*]", "phi1[cars,share]", "phi1[cars,commodity]", "phi1[commodity,*r*]"]
    zeros += ["theta1[share,*]", "THETA1[cars, *]", "theta1[commodity,cars]"]
    holds = " ".join(f"--hold '{name}=0'" for name in zeros)
    found = figures(f"scc --order 1,0,1 --method tiao-box {holds}")
    # Their Table 5.4, recomputed.
    assert_allclose(found["phi"], [np.diag([0.977, 0.930, 0.847])], atol=0.002)
    assert_allclose(found["theta"], [[[0, 0, 0], [0, 0, 0], [-0.404, 0, -0.392]]], atol=0.002)


def test_options_reach_the_library(figures):
    found = figures(
        "shop.csv --columns temperature,sales --order 1,0,0 --method conditional --detrend "
        "--no-constant --transform SALES=sqrt --outlier sales=2019-03 --forecast 2 --lags 5"
    )
    table = bj.read_table("shop.csv")[["temperature", "sales"]]
    options = {"transform": [None, 0.5], "detrend": True, "outliers": {"sales": [2]}}
    expected = bj.VARMA((1, 0, 0), constant=False, **options).fit(table, "conditional")
    assert_allclose(found["forecast"]["mean"], expected.forecast(2).mean)
    assert found["checks"]["lags"] == 5


def test_a_held_drift_and_dropped_coefficients(figures):
    found = figures("gnp --order 0,1,0 --hold constant=10 --forecast 2")
    assert_allclose(found["forecast"]["mean"], [[1900.4], [1910.4]])
    assert list(estimates(figures("dow_jones --order 3,1,0 --drop-insignificant"))) == ["phi1"]


@pytest.mark.parametrize(
    ("name", "times"),
    [
        ("airline", ("1961-01", "1961-02")),
        ("scc", ("1968-Q1", "1968-Q2")),
        ("gnp", ("1978", "1979")),
        ("shop.csv", ("2024-01-01", "2024-02-01")),
        ("dow_jones", ("79", "80")),
    ],
)
def test_the_csv_continues_the_times_and_reads_back(figures, name, times):
    forecast = figures(f"{name} --order 1,1,0 --forecast 2 --csv out.csv")["forecast"]
    table = bj.read_table("out.csv")
    assert table.index.labels == times
    for end, key in (("", "mean"), ("_stderr", "stderr"), ("_lower", "lower"), ("_upper", "upper")):
        assert table[[name + end for name in forecast["names"]]].values.tolist() == forecast[key]


def test_a_name_in_the_csv_is_no_formula_and_keeps_its_letters(fit, save, tmp_path):
    save(["year,=Größe()", *(f"{2000 + n},{n * 37 % 11}" for n in range(15))], "odd.csv")
    fit("odd.csv --order 0,0,0 --forecast 1 --csv out.csv")
    assert (tmp_path / "out.csv").read_text("utf-8").startswith("\ufeffyear,'=Größe(),")


def test_a_warning_is_one_line(fit):
    result = fit("airline --order 2,1,2 --max-iterations 1 --json")
    assert (result.status, json.loads(result.out)["converged"]) == (0, False)
    [line] = result.err.splitlines()
    assert line.startswith("pyboxjen: warning: The search did not converge")
    assert "--max-iterations" in line


def test_a_terminal_sees_progress(fit, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    errors = fit(AIRLINE).err
    assert "\rFitting: iteration 1," in errors
    assert errors.endswith("\r\x1b[K")


def test_the_transfer_function_of_box_and_jenkins(figures, tmp_path):
    found = figures(f"{LEAD} --method conditional --forecast 3 --report r.html")
    [lead] = found["inputs"]
    assert (found["names"], lead["name"], lead["delay"]) == (["sales"], "lead", 3)
    assert_allclose([*lead["omega"], *lead["delta"]], [4.7, 0.73], rtol=0.01)
    assert (tmp_path / "r.html").read_text("utf-8").count("<img") == 6


def test_a_steady_start_gives_box_and_jenkinss_series_m(figures, fit):
    found = figures(f"{LEAD} --method conditional --presample steady")
    assert_allclose(np.ravel(found["theta"]), [0.57], atol=0.005)
    assert "Name them with --input" in fit("airline --order 0,1,1 --presample zero").err


def test_an_input_that_is_forecast_widens_the_limits(figures, save):
    save(["Lead", "13.5", "13.6"], "future.csv")
    known, unknown = (
        np.ravel(figures(f"{LEAD} --forecast 5 {option}")["forecast"]["stderr"])
        for option in ("--future future.csv", "--input-order lead=0,1,1")
    )
    assert_allclose(unknown[:3], known[:3])
    assert (unknown[3:] > 3 * known[3:]).all()


def test_plain_inputs_steps_and_pulses_are_least_squares(figures):
    found = figures(
        "shop.csv --columns sales --order 0,0,0 --input Advertising --input temperature "
        "--hold 'omega0[temperature]=2' --step 2021-01 --pulse 2019-02-01"
    )
    (sales, advertising, temperature), rows = bj.read_table("shop.csv").values.T, np.arange(60)
    design = np.column_stack([np.ones(60), advertising, rows >= 24, rows == 1])
    expected = np.linalg.lstsq(design, sales - 2 * temperature, rcond=None)[0]
    assert_allclose(list(estimates(found).values()), expected, rtol=1e-5)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--save shop.csv", "would replace an input"),
        ("--report link.csv", "would replace an input"),
        ("--forecast 1 --csv ./shop.csv", "would replace an input"),
        ("--save a --report ./a", "both name it"),
        ("--save m.json --report .", "names a folder"),
        ("--save ''", "names a folder or nothing"),
        ("--save m.json --report no/r.html", "folder does not exist"),
        ("--forecast 1 --csv out.xlsx", "does not write a workbook"),
        ("--csv out.csv", "--forecast N"),
        ("--lags 60", "--lags is 60"),
        ("--hold theta1=0", "Choose from phi1[sales,sales]"),
        ("--hold phi1", "NAME=NUMBER"),
        ("--hold phi1=nan", "NAME=NUMBER"),
        ("--seasonal 0,1,1", "not 4 whole numbers"),
        ("--level 1", "not a probability"),
        ("--forecast 0", "from 1 to"),
        ("--transform profit=log", "No column is named 'profit'"),
        ("--outlier 2019", "does not pick out one row"),
        ("--input advertising", "Name it with --columns"),
        ("--input-order advertising=0,1,1", "Name them with --input"),
        ("--columns sales --input advertising --input-order sales=0,1,1", "needs an input's name"),
        ("--columns sales --input advertising=1,0,0 --forecast 3", "needs 2 future values"),
        ("--columns sales --input advertising --forecast 1 --future shop.csv", "2024-01-01 comes"),
        ("--columns sales --step 2030-01", "does not pick out one row"),
        ("--columns sales --step 2020-01 --detrend", "does not apply"),
        ("--columns sales --pulse 2020-01 --pulse 2020-01-01", "given twice"),
        ("--holdout 60", "Lower --holdout"),
        ("--outlier 2024-01", "does not pick out one row"),
        ("--exog advertising --forecast 2", "needs 2 future values of 'advertising'"),
        ("--exog sales,advertising,temperature", "names every column"),
        ("--exog advertising --hold beta[price]=0", "beta[advertising"),
        ("--exog profit", "No column is named 'profit'"),
        ("--exog advertising --transform advertising=log", "name it with --input"),
        ("--columns sales --exog advertising --input advertising", "chosen twice"),
    ],
)
def test_refusals_come_before_the_fit_and_write_nothing(
    fit, tmp_path, monkeypatch, options, message
):
    for model in ("VARMA", "TransferFunction"):
        monkeypatch.setattr(f"pyboxjen.models.{model}.fit", lambda *_, **__: pytest.fail("fitted"))
    (tmp_path / "link.csv").symlink_to("shop.csv")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    result = fit(f"shop.csv --order 1,0,0 {options}")
    assert (result.status, result.out) == (2, "")
    assert message in result.err
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


@pytest.mark.parametrize(
    "options",
    ["--exog Advertising,temperature", "--columns sales --exog advertising --exog temperature"],
)
def test_regressors_are_least_squares_and_are_not_transformed(figures, save, options):
    save(["date,temperature,advertising", "2024-01-01,3,40"], "future.csv")
    line = "--order 0,0,0 --transform log --future future.csv --forecast 1"
    found = figures(f"shop.csv {options} {line}")
    sales, *regressors = bj.read_table("shop.csv").values.T
    expected = np.linalg.lstsq(np.column_stack([np.ones(60), *regressors]), np.log(sales))[0]
    assert (found["names"], found["exog_names"]) == (["sales"], ["advertising", "temperature"])
    assert_allclose(np.ravel(found["beta"]), expected[1:], rtol=1e-5)
    assert_allclose(found["forecast"]["mean"], [[np.exp(expected @ [1, 40, 3])]], rtol=1e-6)


def test_a_saved_model_takes_regressors_and_passes_over_a_month(figures, command, save):
    [[beta]] = figures("shop.csv --columns sales --exog advertising --order 0,1,0 --save m.json")[
        "beta"
    ]
    save(["date,advertising,sales", "2024-01-01,50,1000"], "new.csv")
    save(["date,advertising", "2024-02-01,60"], "future.csv")
    line = "forecast m.json --steps 1 --json --update new.csv"
    found = json.loads(command(*line.split(), "--future", "future.csv").out)
    assert_allclose(found["mean"], [[1000 + 10 * beta]])
    save(["date,advertising,sales", "2024-02-01,50,1000"], "new.csv")
    save(["date,advertising", "2024-03-01,60"], "future.csv")
    result = command(*line.split(), "--future", "future.csv")
    assert "pass over 2024-01-01, taken as missing" in result.err
    assert_allclose(json.loads(result.out)["mean"], [[1000 + 10 * beta]])
    figures("shop.csv --columns sales --order 0,1,0 --save m.json")
    save(["date,sales", "2024-02-01,1000"], "new.csv")
    result = command(*line.split())
    assert "pass over 2024-01-01, taken as missing" in result.err
    assert json.loads(result.out)["times"] == ["2024-03-01"]


def test_a_blank_first_row_does_not_move_an_undated_future_up(fit, save):
    save(["lead,remark", ",a", "13.5,b", "13.6,c"], "future.csv")
    result = fit(f"{LEAD} --forecast 5 --future future.csv")
    assert (result.status, "future.csv: its first row has no values" in result.err) == (2, True)


def test_box_and_jenkinss_least_squares(figures):
    # They print 0.396 and 0.614.
    found = figures(f"{AIRLINE} --method least-squares")
    assert_allclose(list(estimates(found).values()), [0.396, 0.614], atol=0.001)


def test_the_marginal_likelihood_gives_the_unbiased_variance(figures):
    found = figures("gnp --order 0,0,0 --method marginal")
    assert_allclose(found["sigma"], [[bj.datasets.load("gnp").values.var(ddof=1)]])


def test_two_pulses_at_one_time_and_a_day_among_months(figures):
    found = figures(f"{AIRLINE} --pulse 1955-09 --pulse 1955-09=0,0,1 --pulse 1960-03-01")
    names = [term["name"] for term in found["inputs"]]
    assert names == ["pulse 1955-09", "pulse 1955-09 #2", "pulse 1960-03"]


def test_a_transfer_function_drops_what_is_insignificant(figures):
    found = figures(f"{LEAD} --pulse 70 --drop-insignificant")
    assert [term["omega"] == [0] for term in found["inputs"]] == [False, True]


def test_the_report_opens_with_the_answer_and_ends_with_its_source(fit, save):
    rows = [f"{2000 + n},{'' if n == 5 else n * 37 % 11}" for n in range(30)]
    save(["year,level", *rows], "my gaps.csv")
    line = "'my gaps.csv' --order 2,1,2 --forecast 1 --max-iterations 1 --report r.html"
    text = " ".join(fit(line).out.split())
    parts = (
        "The forecast of level for 2030", "The model is ARIMA(2,1,2)", "Hold-out:",
        "Warning: The search did not converge", "Raise --max-iterations", "theta1", "Box-Pierce",
        "level data prediction", "Missing values", "1 missing value (", f"pyboxjen fit {line}",
    )  # fmt: skip
    places = [text.index(part) for part in parts]
    assert places == sorted(places)


def test_the_rows_held_out_have_no_say_in_what_is_dropped(figures):
    # phi1 is significant only with the later rows.
    found = figures("dow_jones --order 3,1,0 --drop-insignificant --holdout 66")
    series = bj.datasets.load("dow_jones").values[:, 0]
    early = bj.ARIMA((3, 1, 0)).fit(series[:12]).drop_insignificant()
    assert "phi1" in estimates(found)
    assert "phi1" not in early.parameter_names
    errors = series[12:] - early.forecast(66).mean
    assert_allclose(found["hold_out"]["mae"], [np.abs(errors).mean()])
    assert figures("dow_jones --order 1,1,0")["hold_out"] is None


@pytest.mark.parametrize(
    ("options", "first"),
    [("--columns a", "--pulse 21"), ("--columns a,b", "--outlier a=21")],
)
def test_the_options_for_outliers_can_be_added(fit, figures, save, options, first):
    values = np.random.default_rng(3).normal(size=(120, 2))
    values[20, 0] += 12
    if options == "--columns a":
        values[50:, 0] += 15 * 0.7 ** np.arange(70) + 6 * (np.arange(50, 120) >= 90)
    save(["a,b", *(f"{a},{b}" for a, b in values)], "odd.csv")
    line = f"odd.csv {options} --order 0,0,0 --holdout 0 --find-outliers"
    added = fit(line).out.splitlines()[-1].strip()
    assert added.startswith(first)
    if options == "--columns a":
        assert added.endswith("--pulse 51=0,0,1 --hold 'delta1[pulse 51]=0.7' --step 91")
    assert figures(f"{line} {added}")["outliers"] == []


def test_a_missing_extra_is_found_before_anything_is_written(fit, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib.figure", None)
    assert ".[plot]" in fit(f"{AIRLINE} --save m.json --report r.html").err
    assert not (tmp_path / "m.json").exists()


def test_the_examples_in_the_help_run(fit):
    examples = fit("--help").out.partition("examples:")[2].strip().splitlines()
    assert [fit(line.strip().removeprefix("pyboxjen fit")).status for line in examples] == [0] * 4


def test_a_regressor_can_be_held_and_a_power_estimated(figures):
    found = figures("scc --exog cars --order 0,1,0 --hold 'beta[cars,share]=0.25'")
    assert found["beta"][0][0] == 0.25
    assert [row["name"] for row in found["parameters"]] == ["beta[cars,commodity]"]
    found = figures("airline --order 0,1,1 --seasonal 0,1,1,12 --transform estimate")
    # statsmodels' likelihood with the Jacobian is equal at 0.1 and 0.2, and higher between them.
    assert round(found["box_cox"][0], 2) == 0.15 and found["estimated_powers"] == ["passengers"]
    found = figures("sales_lead --input lead=3,0,0 --order 0,1,0 --transform estimate")
    assert found["estimated_powers"] == ["sales"] and found["inputs"][0]["box_cox"] is None
