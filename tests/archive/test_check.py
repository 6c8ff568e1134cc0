"""Checking a folder, from Python and from users' tests."""

import pytest

import pyboxjen as bj
from pyboxjen.archive import check
from pyboxjen.testing import assert_deck_matches, find_decks
from tests.support import cards_of, control_card, listing_of

CARDS, LISTING = cards_of("gnp_estimate"), listing_of("gnp_estimate")


@pytest.fixture
def folder(save, tmp_path):
    save(CARDS, "good.deck")
    save(LISTING, "good.lst")
    save("".join(f"{card:80}" for card in CARDS).encode("cp037"), "tape/FILE01")
    save(LISTING, "tape/FILE01.OUT")
    save(["damaged", *CARDS], "bad.txt")
    save(LISTING, "bad.lst")
    save(CARDS, "new.dat")
    save(LISTING, "orphan.lst")
    save("Notes on these decks.", "README.txt")
    save(bj.run_deck(save(CARDS, "pc.deck"), machine="ieee32").listing, "pc.lst")
    overrun = save([*CARDS[:7], control_card(1, 1, 0, 28, 2), *CARDS[8:]], "overrun.deck")
    save(bj.run_deck(overrun, as_published=True).listing, "overrun.lst")
    return tmp_path


@pytest.mark.parametrize("jobs", [1, 2])
def test_each_deck_gets_an_outcome(folder, jobs):
    seen = []
    result = check(folder, jobs=jobs, progress=lambda _, done, total: seen.append((done, total)))
    outcomes = {outcome.deck.name: outcome for outcome in result.decks}
    assert {name: outcome.status for name, outcome in outcomes.items()} == {
        "bad.txt": "error",
        "good.deck": "same",
        "new.dat": "no listing",
        "overrun.deck": "different",
        "pc.deck": "different",
        "FILE01": "same",
    }
    assert outcomes["pc.deck"].advice == "It matches with --machine ieee32."
    assert outcomes["overrun.deck"].advice == "It matches with --machine ibm360 --as-published."
    assert [path.name for path in result.unused_listings] == ["orphan.lst"]
    assert seen == [(done, 6) for done in range(1, 7)]
    assert not result


def test_record_writes_only_what_is_missing(folder):
    before = (folder / "pc.lst").read_text(encoding="utf-8")
    check(folder, record=True)
    assert (folder / "new.lst").read_text(encoding="utf-8") == LISTING
    assert (folder / "pc.lst").read_text(encoding="utf-8") == before


def test_decks_that_share_a_stem_get_their_own_listings(save, tmp_path):
    save(CARDS, "DECK.001")
    save(cards_of("gnp_identify"), "DECK.002")
    assert check(tmp_path, record=True, jobs=2)
    assert [outcome.status for outcome in check(tmp_path).decks] == ["same", "same"]


def test_a_folder_without_decks_is_refused(tmp_path):
    with pytest.raises(bj.InputError, match="holds no decks"):
        check(tmp_path)
    with pytest.raises(bj.InputError, match="cannot be listed"):
        check(tmp_path / "absent")


def test_the_pytest_helper(folder):
    with pytest.warns(UserWarning, match="orphan.lst will not be checked"):
        assert len(find_decks(folder)) == 6
    assert_deck_matches(folder / "good.deck")
    assert_deck_matches(folder / "new.dat", folder / "pc.lst", machine="ieee32")
    with pytest.raises(AssertionError, match=r"(?s)BJ[A-Z]+.*--machine ieee32"):
        assert_deck_matches(folder / "pc.deck")
    with pytest.raises(AssertionError, match="NO LISTING"):
        assert_deck_matches(folder / "new.dat")
