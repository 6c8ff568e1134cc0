"""The printout shows which card is lost, doubled, swapped or mispunched."""

import random

import pytest

import pyboxjen as bj
from pyboxjen.archive import check
from tests.archive.damage import KINDS, damaged
from tests.archive.test_printouts import JOB, PRINTOUTS
from tests.support import DECKS, FIXTURES, cards_of
from verification.decks import booker_deck, boxjen_deck

pytestmark = pytest.mark.usefixtures("no_other_options")
CARDS = cards_of("gnp_estimate")


def test_the_cause_comes_before_its_consequences(save, command):
    deck = save([*CARDS[:3], CARDS[4], CARDS[3], *CARDS[5:]])
    done = command("check", deck, save(JOB, "job.lst"))
    lines = done.out.splitlines()
    assert (done.status, len(lines) < 15) == (1, True)
    assert lines[1].startswith("    cause: cards 4 and 5 are swapped: card 4 holds terms 17 to 24")


def test_a_lost_card_is_given_back_from_the_printout():
    [outcome] = check(FIXTURES / "jobs" / "lost_card.deck", PRINTOUTS / "job_asa.lst").decks
    [fault] = outcome.faults
    assert (fault.kind, fault.cards, outcome.passed) == ("lost", (5,), False)
    assert f"terms 17 to 24, which the printout gives as {' '.join(CARDS[4].split())}" in fault.text


@pytest.mark.parametrize(
    ("at", "said"),
    [(-30, "row 8 of PHI(1)"), (-1, "row 11 of SIGMA"), (5, "cannot show where")],
)
def test_forcst_shows_a_lost_card_only_if_its_figures_depend_on_it(at, said, save):
    cards = cards_of("booker_forcst")
    at %= len(cards)
    [fault] = check(save(cards[:at] + cards[at + 1 :]), DECKS / "booker_forcst.lst").decks[0].faults
    assert (fault.kind, at + 1 in fault.cards, said in fault.text) == ("lost", True, True)


def test_cards_are_numbered_as_in_their_job(save):
    cards = [*CARDS[:4], *CARDS[3:]]
    deck = save(["//A JOB", "// EXEC PGM=BJ", "//SYSIN DD *", *cards, "/*"])
    assert check(deck, PRINTOUTS / "job_asa.lst").decks[0].faults[0].cards == (7, 8)


def test_another_decks_printout_blames_no_card():
    [outcome] = check("sunspots_estimate", PRINTOUTS / "job_asa.lst", machine="ieee64").decks
    assert (outcome.status, outcome.faults) == ("different", ())


@pytest.mark.parametrize(
    "decks",
    [
        [boxjen_deck(seed) for seed in range(2, 18)],
        [booker_deck(seed) for seed in (1, 11, 22, 23, 34, 44)],
    ],
    ids=["boxjen", "macorr"],
)
def test_the_damaged_card_is_named(decks, save):
    rng, named = random.Random(0), []
    for _, text in decks:
        cards, listing = (
            text.splitlines(),
            save(bj.run_deck(save(text), machine="ieee64").listing, "a"),
        )
        for kind in KINDS:
            damage = damaged(rng, cards, kind, range(len(cards)))
            [outcome] = check(save(damage.cards), listing, machine="ieee64").decks
            if not outcome.passed:
                named.append(bool(outcome.faults) and outcome.faults[0].cards in damage.named)
    assert len(named) > 3 * len(decks)
    assert sum(named) >= 0.95 * len(named)
