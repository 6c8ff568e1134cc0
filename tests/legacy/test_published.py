"""The port against the figures that Chien and Booker printed."""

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
    lines = shared_file("documents/chien-1979.txt").read_text().split("\n")
    assert [row for row in figures if row["scanned"] not in lines[int(row["scan_line"]) - 1]] == []


@pytest.mark.parametrize("name", DECK_NAMES)
def test_a_fixture_and_its_bundled_copy_print_the_recorded_listing(name):
    bundled = FIXTURES.parent / "pyboxjen" / "archive" / "decks" / f"{name}.deck"
    assert bundled.read_bytes() == (DECKS / f"{name}.deck").read_bytes()
    run = bj.run_deck(name)
    assert run.listing == listing_of(name)
    assert run.warnings == []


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
