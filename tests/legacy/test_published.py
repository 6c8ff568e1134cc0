"""The port against the figures that Chien and Booker printed."""

import re

import numpy as np
import pytest

import pyboxjen as bj
from tests.support import DECK_NAMES, DECKS, FIXTURES, listing_of, published, shared_file


@pytest.fixture(scope="module")
def figures():
    return published("chien").figures_beside_ours()


def test_every_legible_figure_of_1979_is_exact(figures):
    legible = [row for row in figures if not row["computed"]]
    assert len({row["deck"] for row in legible}) == 7
    assert [row for row in legible if row["ours"] != row["scanned"]] == []
    assert (len(legible), len(figures) - len(legible)) == (1912, 45)


def test_misread_figures_are_listed_with_what_we_compute(figures):
    for row in (row for row in figures if row["computed"]):
        assert row["scanned"] != row["computed"] == row["ours"]


@pytest.mark.parametrize("machine", ["ieee32", "ieee64"])
def test_other_arithmetic_explains_no_misread_and_loses_legible_figures(machine):
    rows = published("chien").figures_beside_ours(machine)
    assert not [row for row in rows if row["computed"] and row["ours"] == row["scanned"]]
    gnp = next(row for row in rows if row["scanned"] == "211828.69")
    # Worked out apart from the port, with NumPy's float32 and float64.
    assert gnp["ours"] == {"ieee32": "211829.22", "ieee64": "211829.19"}[machine]


def test_each_transcribed_figure_is_on_its_line_of_the_scan(figures):
    lines = shared_file("documents/chien-1979.txt").read_text(encoding="utf-8").split("\n")
    assert [row for row in figures if row["scanned"] not in lines[int(row["scan_line"]) - 1]] == []


@pytest.mark.parametrize("name", DECK_NAMES)
def test_a_fixture_and_its_bundled_copy_print_the_recorded_listing(name):
    bundled = FIXTURES.parent / "pyboxjen" / "archive" / "decks" / f"{name}.deck"
    assert bundled.read_bytes() == (DECKS / f"{name}.deck").read_bytes()
    run = bj.run_deck(name)
    assert run.listing == listing_of(name)
    assert run.warnings == []


def test_the_figures_of_chiens_text_come_out_but_for_the_slips_in_the_errata():
    text = published("chien_text")
    tables = text.beside_report()
    assert {name: text.differences(*table) for name, table in tables.items()} == {
        "Table 4, coefficients": [(0.27, -0.27)],
        "Table 4, the sunspots' constant": [(14.47, 14.60)],
        "Table 4, Q": [(7.38, 7.15), (15.51, 15.76)],
        "Section 3.5, psi weights": [],
        "Section 3.5, 50% and 95% limits": [],
        "Table B.1": [
            (sign * theirs, sign * round(theta / (1 + theta**2), 3))
            for sign in (-1, 1)
            for theta, theirs in ((0.35, 0.315), (0.4, 0.349), (0.7, 0.468))
        ],
        "Dow Jones, partial autocorrelations": [(-0.06, -0.02), (-0.08, 0.01)],
    }


def test_tiao_and_boxs_theoretical_table_comes_out_whole():
    report = published("tiao_box")
    for phi, printed in report.TABLE_4_6.items():
        thetas = [theta for theta in report.TABLE_4_6 if theta != phi]
        ours = np.ravel([report.residual_correlations(phi, theta) for theta in thetas])
        figures = np.array(printed.split(), float)
        legible = abs(figures) != 0.431  # see docs/errata.md
        assert ours[legible] == pytest.approx(figures[legible], abs=0.0005)


def test_the_gas_furnace_gives_the_covariances_of_table_5_8(capsys):
    published("tiao_box").gas_furnace(bj.read_table(shared_file("outside/gas_furnace.csv")))
    rows = re.findall(r"Table 5\.8.*\n  1979(.*)\n  ours(.*)", capsys.readouterr().out)
    printed, ours = np.array([[row.split() for row in pair] for pair in rows], float).swapaxes(0, 1)
    assert printed.shape == (3, 6)
    assert (printed == ours).sum() == 17


# The surrogate was built from figures of four decimals, which limits how well the rest can follow.
BOOKER_TOLERANCES = {
    "4.1 AIC": [0.15, 0.005, 0.005, 0.005],
    "4.2 phi": 0.00005,
    "4.3 eigenvalues": 0.0002,
    "4.3 eigenvectors": 0.002,
    "4.4 chi-squared": 0.01,
    "4.4 p-values": 0.001,
    "4.5 contributions": 0.0002,
    "4.6 phi*": 0.001,
    "4.7 half-widths": 0.01,
}


@pytest.mark.parametrize("machine", ["ieee64", "ieee32", "ibm360"])
def test_the_booker_decks_reproduce_her_tables(machine):
    booker = published("booker")
    results = bj.run_deck(DECKS / "booker_macorr.deck", machine=machine).results
    [forecasts] = bj.run_deck(DECKS / "booker_forcst.deck", machine=machine).results
    tables = booker.beside_thesis(results, forecasts["stderr"])
    assert tables.keys() == BOOKER_TOLERANCES.keys()
    # Single precision has too few digits for the rest.
    for name in tables if machine == "ieee64" else ["4.3 eigenvalues", "4.7 half-widths"]:
        thesis, ours = tables[name]
        assert thesis.shape == np.shape(ours)
        assert (abs(thesis - ours) <= BOOKER_TOLERANCES[name]).all(), name
