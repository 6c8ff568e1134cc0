"""Damaged decks, job files and listings give a result or an InputError, and nothing else."""

import random
import re
from collections import Counter

import pytest

import pyboxjen as bj
from pyboxjen._cards import parse_deck
from pyboxjen.archive import compare, migrate, punch, render
from tests.archive.test_jobs_and_images import WITH_SOURCE, WITHOUT_SOURCE
from tests.support import FIXTURES, cards_of, control_card, listing_of
from verification.decks import booker_deck

ROUNDS = 250
PIECES = [
    *(bytes([byte]) for byte in b"0123456789 .-+,()'/%<@&EHXTPFI\t\n\r\0\x1a\x85\xff\"[]=#"),
    *(b"9999999999", b"1E70", b"1E-70", b"1E300", b"//GO.SYSIN DD *\n", b"nan", b"9999("),
]
VALUES = [
    *("-1", "0", "2147483647", "1e400", "1e-400", "1e99999999999999999999", "inf", "9" * 5000),
    *('""', '"x"', '"\\u0000"', '"("', '"."', "[]", "[[1]]", '["a"]', "{}", "true", "1979-05-01"),
]
GNP = cards_of("gnp_estimate")
TWO_DATA_CARDS = [GNP[0], control_card(1, 16), *GNP[2:4]]
FEW_LAGS = control_card(1, 0, 0, 3, 2)
SMALL_DECKS = {
    "main1": "\n".join([*TWO_DATA_CARDS, control_card(1), FEW_LAGS, *GNP[-5:]]),
    "main2": "\n".join([*TWO_DATA_CARDS, FEW_LAGS, *GNP[-6:]]),
    "macorr": booker_deck(1)[1],
    "forcst": booker_deck(12)[1],
    **{
        path.stem: path.read_text(encoding="utf-8")
        for path in FIXTURES.glob("nag/g13[db][bh]f.dat")
    },
}


def damaged(rng, data):
    for _ in range(rng.choice([1, 1, 2, 5])):
        # The control cards are near the ends.
        at = rng.choice([rng.randrange(len(data)), rng.randrange(60), -rng.randrange(1, 400)])
        piece = rng.choice(PIECES)
        data = data[:at] + piece + data[at:][rng.choice([len(piece)] * 4 + [0, 40]) :]
    return data


def outcome(function, *arguments, **options):
    try:
        function(*arguments, **options)
    except bj.InputError:
        return "refused"
    return "result"


@pytest.mark.parametrize("program", SMALL_DECKS)
def test_decks(program, save):
    rng, outcomes = random.Random(program), Counter()
    for _ in range(ROUNDS):
        data = damaged(rng, SMALL_DECKS[program].encode(rng.choice(["ascii"] * 9 + ["cp037"])))
        machine = rng.choice([None, "ibm360", "ieee32", "ieee64"])
        outcomes[outcome(bj.run_deck, save(data), machine=machine)] += 1
    assert outcomes.keys() == {"result", "refused"}


@pytest.mark.usefixtures("runs_once")
@pytest.mark.parametrize("program", SMALL_DECKS)
def test_job_files(program, save, tmp_path):
    rng, outcomes = random.Random(program), Counter()
    job = migrate(save(SMALL_DECKS[program]), tmp_path, machine="ieee64").job
    text = job.read_text(encoding="utf-8")
    values = list(re.finditer(r'(?<== )("[^\n]*"|\[[^\n]*\]|\w\S*)', text))
    for _ in range(ROUNDS):
        value = rng.choice(values)
        data = (text[: value.start()] + rng.choice(VALUES) + text[value.end() :]).encode()
        job.write_bytes(data if rng.random() < 0.6 else damaged(rng, text.encode()))
        outcomes[outcome(rng.choice([punch, bj.run_deck]), job)] += 1
    assert outcomes.keys() == {"result", "refused"}


def test_jobs_and_images():
    rng, outcomes = random.Random(11), Counter()
    for content in [*WITH_SOURCE.values(), *WITHOUT_SOURCE.values()]:
        data = content if isinstance(content, bytes) else "\n".join(content).encode()
        for _ in range(10):
            for bad in (damaged(rng, data), data[: rng.randrange(len(data))]):
                outcomes[outcome(parse_deck, bad, "deck")] += 1
    assert outcomes.keys() == {"result", "refused"}


@pytest.mark.filterwarnings("ignore::UnicodeWarning")
def test_listings(save):
    rng, outcomes = random.Random(10), Counter()
    listing = listing_of("gnp_estimate").encode()[-4000:]
    good = save(listing, "good.lst")
    for _ in range(ROUNDS):
        bad = save(damaged(rng, listing), "bad.lst")
        mode = rng.choice([{}, {"numeric": True}, {"scan": True}])
        outcomes[outcome(compare, *rng.sample([good, bad], 2), **mode)] += 1
        outcomes[outcome(render, bad, html=True)] += 1
    assert outcomes.keys() == {"result", "refused"}
