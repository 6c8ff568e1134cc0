"""Whole decks against the listings that IBM's FORTRAN IV G printed for them."""

import pytest

import pyboxjen as bj
from pyboxjen.legacy import main2
from tests.support import FIXTURES, control_card

LISTINGS = FIXTURES / "fortran_g" / "listings"
CHIEN = [path.stem for path in sorted(LISTINGS.glob("*.lst")) if "error" not in path.name]


def lines_of(name):
    return (LISTINGS / name).read_text(encoding="ascii").splitlines()


def trimmed(listing):
    return [line.rstrip() for line in listing.splitlines()]


def without_messages(lines):
    """The library's lines start with a 0, but for its summary's heading. None of Chien's does."""
    return [line for line in lines if not line.startswith(("0", "1SUMMARY OF ERRORS"))]


def test_chiens_seven_decks_print_ibms_listings():
    assert len(CHIEN) == 7
    for name in CHIEN:
        assert trimmed(bj.run_deck(name).listing) == lines_of(f"{name}.lst"), name


def test_a_format_with_no_decimals_runs():
    call = main2(lines_of("error_no_decimals.deck"))
    assert trimmed(call.listing) == lines_of("error_no_decimals.lst")
    assert call.warnings == []


@pytest.mark.parametrize(
    ("name", "fault", "did", "punch"),
    [
        ("error_mispunch", "12A.90", "printed IHC215I, .* went on with 120.90", "120.90"),
        ("error_trailing_minus", "124.90-", "read this as 124.90, with no message", "124.90"),
    ],
)
def test_a_bad_number_stops_and_the_advice_gives_ibms_listing(name, fault, did, punch):
    cards = lines_of(f"{name}.deck")
    with pytest.raises(bj.InputError, match=f"columns 21-30 .*{did}.* punch {punch} "):
        main2(cards)
    mended = main2([card.replace(fault, punch.rjust(len(fault))) for card in cards])
    assert trimmed(mended.listing) == without_messages(lines_of(f"{name}.lst"))


def test_a_line_too_wide_is_printed_whole_with_a_warning():
    call, theirs = main2(lines_of("error_wide.deck")), lines_of("error_wide.lst")
    first = next(number for number, line in enumerate(theirs, 1) if "IHC212I" in line) - 1
    assert trimmed(call.listing)[:first] == theirs[:first]
    [warning] = call.warnings
    assert f"pass 133 characters, the first on line {first}." in warning


def test_a_constant_series_stops_where_ibm_divided_by_zero():
    assert lines_of("error_constant.lst")[-1].split() == ["0", "209", "10"]
    with pytest.raises(bj.InputError, match=r"series is constant.*IHC209I.*at the tenth"):
        main2(lines_of("error_constant.deck"))


def test_a_constant_series_runs_if_no_autocorrelation_is_asked_for():
    cards = lines_of("error_constant.deck")
    cards[7] = control_card(1, 1, 0, 0, 0)
    call = main2(cards)
    assert {step["var"] for step in call.results if step["routine"] == "BJSTAT"} == {0}
    [warning] = call.warnings
    assert "the series is constant" in warning
