"""The three ways of comparing listings."""

import random
import re

import pytest

import pyboxjen as bj
from pyboxjen.archive import compare, compare_text
from tests.support import cards_of, control_card, listing_of, published, shared_file

LISTING = listing_of("dow_jones_search")
MODES = [{}, {"numeric": True}, {"scan": True}]


def retyped(listing, lose=0.2):
    """The listing without its spacing, its carriage control, and some of its lines."""
    rng = random.Random(8)
    lines = [" ".join(line[1:].split()) for line in listing.splitlines()]
    return "\n".join(line for line in lines if line and rng.random() >= lose)


@pytest.mark.parametrize("mode", MODES)
def test_a_listing_equals_itself_however_it_was_saved(mode, save):
    tape = "".join(f"{line:133}" for line in LISTING.splitlines()).encode("cp037")
    for old in (
        tape,
        LISTING.replace("\n", "\r\n").encode("utf-16"),
        re.sub(" +\n", "\n", LISTING),
    ):
        assert compare(save(old, "old"), save(LISTING, "new"), **mode)


def test_a_difference_is_placed_by_routine_heading_and_line():
    lines = LISTING.split("\n")
    for text, place in {
        "110.94": ("MAIN2", "INPUT DATA"),
        "STD. DEV. =           0.57": ("BJSTAT", "CALCULATED RESULTS"),
        "-0.45             0.0": ("BJSTAT", "LAG AUTOCORRELATION"),
        "   1  -0.66": ("BJSTAT", "PARAMETERS OF AN AUTOREGRESSIVE MODEL"),
        "BRMS =       0.38": ("BJMASR", "BEST PARAMETERS"),
        "121.89": ("BJPLOT", ""),
    }.items():
        number = next(n for n, line in enumerate(lines, 1) if text in line)
        [found] = compare_text(LISTING.replace(text, text + "1", 1), LISTING).differences
        assert (found.routine, found.heading, found.actual_line) == (*place, number)


def test_a_lost_line_is_one_difference():
    lines = LISTING.split("\n")
    comparison = compare_text("\n".join(lines[:300] + lines[301:]), LISTING)
    assert (comparison.passed, comparison.differed, comparison.missing) == (False, 0, 1)


@pytest.mark.parametrize(
    ("old", "new", "units"),
    [
        ("12.34", "12.35", 1),
        ("12.34", "12.31", 3),
        (" 0.0 ", "-0.02", 2),
        ("0.999999E 00", "0.100000E+01", 1),
    ],
)
def test_numeric_allows_the_stated_units_and_no_more(old, new, units):
    texts = f" VAR. = {old}\n", f" VAR. = {new}\n"
    assert compare_text(*texts, numeric=True, tolerance=units)
    assert not compare_text(*texts, numeric=True, tolerance=units - 1)
    assert not compare_text(*texts)


def test_numeric_holds_whole_numbers_and_words_exactly():
    assert not compare_text(" KMAX = 12\n", " KMAX = 13\n", numeric=True, tolerance=9)
    assert not compare_text(" T1 = 1.5\n", " T2 = 1.5\n", numeric=True)


def test_numeric_reconciles_two_machines():
    other = bj.run_deck("dow_jones_search", machine="ieee64").listing
    assert not compare_text(LISTING, other)
    assert compare_text(LISTING, other, numeric=True)


@pytest.mark.parametrize("name", ["dow_jones_search", "booker_macorr", "booker_forcst"])
def test_a_retyped_listing_passes_in_either_order(name):
    listing = listing_of(name)
    comparison = compare_text(retyped(listing), listing, scan=True)
    assert comparison, comparison.summary()
    assert 0.7 < comparison.matched / (comparison.matched + comparison.missing) < 0.9
    assert compare_text(listing, retyped(listing), scan=True).matched == comparison.matched


def test_a_long_scan_is_aligned_in_pieces(save):
    cards = cards_of("gnp_estimate")
    cards[8] = control_card(10, -0.9, 0.9, 6, -0.5, 0.5, 1)
    listing = bj.run_deck(save(cards)).listing
    scan = retyped(listing).replace("1864.42", "1864.47")
    assert len(compare_text(scan, listing, scan=True).differences) == ("1864.47" in scan)


def test_misreads_are_told_from_other_differences():
    scan = retyped(LISTING, 0).replace("-1.313", "-1.813").replace("110.94", "11C.94")
    comparison = compare_text(scan.replace("121.89", "127.50"), LISTING, scan=True)
    assert [(d.expected, d.actual, d.misread) for d in comparison.differences] == [
        ("11C.94", "110.94", True),
        ("-1.813", "-1.313", True),
        ("127.50", "121.89", False),
    ]
    assert not comparison


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("changed", ["110.49", "118.43", "110.48"])
def test_one_changed_value_fails_in_every_mode(mode, changed, save):
    deck = save([card.replace("110.43", changed) for card in cards_of("dow_jones_search")])
    old = retyped(LISTING) if mode.get("scan") else LISTING
    assert not compare_text(old, bj.run_deck(deck).listing, **mode)


@pytest.mark.parametrize("mode", MODES)
def test_empty_and_unrelated_listings_never_pass(mode, save):
    unrelated = [listing_of("gnp_estimate"), listing_of("booker_forcst"), "No figures here."]
    for text in [*unrelated, "BJSTAT\n1 0.0\n2 0.0\n3 0.0", "-1 -0.8 -0.6 -0.4 0 1"]:
        assert not compare_text(text, LISTING, **mode)
        assert not compare_text(LISTING, text, **mode)
    with pytest.raises(bj.InputError, match="empty"):
        compare(save(" \n", "old"), save("", "new"), **mode)


@pytest.mark.parametrize(
    ("name", "first", "last"),
    [("dow_jones_estimate", 1936, 2192), ("dow_jones_search", 2216, 3010)],
)
def test_the_scanned_dow_jones_pages_are_aligned(name, first, last):
    lines = shared_file("documents/chien-1979.txt").read_text(encoding="utf-8").split("\n")
    comparison = compare_text("\n".join(lines[first - 1 : last]), listing_of(name), scan=True)
    found = {(d.expected_line + first - 1, d.expected, d.actual) for d in comparison.differences}
    # The transcription was made apart from the alignment, by each figure's label.
    rows = [row for row in published("chien").figures_beside_ours() if row["deck"] == name]
    misread = {(int(r["scan_line"]), r["scanned"], r["computed"]) for r in rows if r["computed"]}
    assert misread <= found
    assert comparison.matched > len(rows)
    assert comparison.differed < 0.1 * comparison.matched


def test_no_break_spaces_are_blanks(save):
    assert compare(save(LISTING.replace(" ", "\u00a0"), "mailed"), save(LISTING, "plain"))


def test_a_guessed_encoding_is_reported_and_can_be_named(save, command):
    old, new = save(" ВВП\n".encode("cp1251"), "old"), save(" ВВП\n", "new")
    guessed = command("compare", old, new)
    assert (guessed.status, "read as cp1252" in guessed.err) == (1, True)
    named = command("compare", old, new, "--encoding", "cp1251")
    assert (named.status, named.err) == (0, "")
