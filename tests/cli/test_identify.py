"""The identify command."""

import json
import shlex
import shutil
import subprocess
import sys

import numpy as np
import pytest

import pyboxjen as bj
from tests.support import FIXTURES


@pytest.fixture(autouse=True)
def _scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_it_ends_with_the_airline_model(command):
    result = command("identify", "airline")
    assert (result.status, result.err) == (0, "")
    assert result.out.splitlines()[-1].strip() == (
        "pyboxjen fit airline --order 0,1,1 --seasonal 0,1,1,12 --transform log --forecast 12"
    )


@pytest.mark.parametrize("name", bj.datasets.names())
def test_every_suggested_command_fits_the_model_that_was_found(command, name):
    found = json.loads(command("identify", name, "--json").out)
    for key, line in found["commands"].items():
        fit = json.loads(command(*shlex.split(line)[1:], "--json").out)
        assert len(fit["forecast"]["mean"]) == 12
        if key == "lead":
            assert fit["inputs"][0]["delay"] == found["lead"]["delay"]
        else:
            assert fit["bic"] == pytest.approx(found[key]["bic"], abs=0.01)


@pytest.mark.skipif(not shutil.which("sh"), reason="needs a POSIX shell")
def test_the_command_survives_a_shell(command, save):
    table = bj.datasets.load("airline").values[:, 0]
    rows = [f"{value};{n * 37 % 11},5;1" for n, value in enumerate(table.astype(int))]
    path = "-Joe's $HOME `x` (1).csv"
    save(["-net, $a=b;it's *;flat", *rows], path)
    result = command("identify", "--period", 12, "--decimal", "comma", "--", path)
    assert "never changing: 'flat'" in result.err
    line = result.out.splitlines()[-1].strip().removeprefix("pyboxjen")
    script = f"{shlex.quote(sys.executable)} -m pyboxjen {line} --json"
    fit = json.loads(subprocess.run(["sh", "-c", script], capture_output=True, check=True).stdout)
    assert (fit["names"], fit["box_cox"]) == (["-net, $a=b", "it's *"], [0.0, None])


def test_tiao_and_box_statistics(command):
    found = json.loads(command("identify", "scc", "--max-order", 5, "--lags", 4, "--json").out)
    # Their table for these series.
    expected = [301.2, 18.6, 9.6, 3.6, 11.9]
    assert found["given"]["stepwise"]["m_statistic"] == pytest.approx(expected, abs=0.06)
    assert len(found["given"]["cross_correlations"]) == len(found["prepared"]["acf"]) == 5


def test_notes_go_to_standard_error_and_the_page_to_its_file(command, tmp_path):
    path = FIXTURES / "tables/shop_export.csv"
    options = "--columns umsatz --period 1 --differences 0 --transform none --json --report r.html"
    result = command("identify", path, *options.split())
    found = json.loads(result.out)
    assert (found["names"], found["last_time"], found["prepared"]) == (
        ["Umsatz"],
        "2023-12-01",
        None,
    )
    assert "note: The newest row came first" in result.err
    assert (tmp_path / "r.html").read_text("utf-8").count("<img") == 2


def test_a_file_comes_before_a_data_set_but_a_folder_does_not(command, save, tmp_path):
    save(["mine", *(str(n * 37 % 11) for n in range(15))], "gnp")
    (tmp_path / "sunspots").mkdir()
    for name, series in (("gnp", "mine"), ("sunspots", "sunspots")):
        assert json.loads(command("identify", name, "--json").out)["names"] == [series]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("airlines", "no such file or data set"),
        ("airline.csv", "cannot be read"),
        ("scc --columns shares", "Choose from"),
        ("gnp --lags 60", "--lags is 60"),
        ("scc --max-order 30", "Lower --max-order"),
        ("gnp --transform exp", "not log, sqrt, none"),
        ("gnp --report nowhere/r.html", "folder does not exist"),
    ],
)
def test_refusals(command, arguments, message):
    result = command("identify", *arguments.split())
    assert (result.status, result.out) == (2, "")
    assert message in result.err


def test_the_help_loads_no_numpy():
    script = (
        "import sys; from pyboxjen.cli import _parser; _parser().format_help(); "
        "print('numpy' in sys.modules)"
    )
    assert (
        subprocess.check_output([sys.executable, "-c", script], text=True, encoding="utf-8")
        == "False\n"
    )


def test_the_command_for_an_indicator_among_many_series_runs(command, tmp_path):
    lead, path = bj.datasets.load("sales_lead"), tmp_path / "three.csv"
    values = np.column_stack([np.random.default_rng(2).normal(size=150).cumsum(), lead.values])
    np.savetxt(path, values, delimiter=",", header=",".join(["other", *lead.names]), comments="")
    line = json.loads(command("identify", path, "--json").out)["commands"]["lead"]
    fit = json.loads(command(*shlex.split(line)[1:], "--json").out)
    assert (fit["names"], fit["inputs"][0]["name"]) == (["sales"], "lead")
