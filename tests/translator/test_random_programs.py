"""Seeded programs against gfortran, and a seeded fuzz of the parser."""

import random
import subprocess

import pytest

from pyboxjen import InputError
from pyboxjen._cards import read_decks
from tests.translator.support import JOBS, punched, ran, translated
from tests.translator.tangles import program


@pytest.mark.parametrize(("seeds", "size"), [(range(60), 12), (range(100, 130), 40)])
def test_tangled_jumps_go_the_way_that_gfortran_goes(seeds, size, gfortran, save):
    source, modern = program(seeds, size)
    built = gfortran("-std=legacy", "-w", "-ffp-contract=off", save(punched(modern), "tangle.f"))
    expected = subprocess.run([built], capture_output=True, encoding="utf-8", check=True).stdout
    assert ran(source, machine="ieee32").listing.splitlines() == expected.splitlines()
    assert 0 < len(translated(source).dispatched) < len(seeds)


def test_damaged_source_runs_or_is_refused_by_its_card():
    rng, outcomes = random.Random(0), {"ran": 0, "refused": 0}
    decks = [read_decks(path)[0] for path in JOBS]
    pieces = [*"()=,*/'.$+- 019HIXC\"&\t\0é", "**", ".AND.", "1H", "(1)", "CALL ", "END", "REAL*8 "]
    for _ in range(400):
        deck = rng.choice(decks)
        cards = [card.text for card in deck.source]
        for _ in range(rng.randint(1, 3)):
            at, other = rng.randrange(len(cards)), rng.choice(cards)
            text, column = cards[at], rng.randint(0, len(cards[at][:72].rstrip()))
            cards[at : at + 1] = rng.choice(
                [
                    [],
                    [other, text],
                    [text[:column] + other[column:]],
                    [text[:column] + rng.choice(pieces) + text[column + rng.randint(0, 1) :]],
                ]
            )
        try:
            data = [card.text for card in deck.cards]
            ran(cards, data, rng.choice(["ibm360", "ieee32"]), rng.random() < 0.1, max_steps=1500)
            outcomes["ran"] += 1
        except InputError as error:
            assert "card " in str(error) or "no main program" in str(error), error
            outcomes["ran" if "stopped after" in str(error) else "refused"] += 1
    assert min(outcomes.values()) > 50
