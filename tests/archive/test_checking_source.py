"""Checking jobs that bring their own FORTRAN, and decks on which IBM's library reported errors."""

import hashlib
import json
import random
import re

import pytest

from pyboxjen.archive import check
from pyboxjen.archive._checking.settings import Settings
from pyboxjen.archive._diagnosis.source_cards import source_faults
from pyboxjen.testing import assert_deck_matches
from tests.archive.damage import KINDS, damaged
from tests.archive.test_printouts import JOB, PRINTOUTS, ejected
from tests.support import FIXTURES, cards_of

IBM = FIXTURES / "fortran_g"
JOBS = sorted(path for path in (IBM / "jobs").glob("*.jcl") if path.with_suffix(".lst").exists())


def lines_of(path):
    return path.read_text(encoding="utf-8").splitlines()


def compiled(source):
    """The source as FORTRAN IV G lists it: each statement numbered, and a page to each routine."""
    listing, number = [JOB[15]], 0
    for text in (card.text for card in source):
        begins = not re.match(r"C| {5}[^ 0]", text)
        number += begins
        listing.append(f"    {f'{number:04d}' if begins else '':12}{text}")
        if text[:72].strip() == "END":
            listing, number = [*listing, JOB[15], *JOB[646:660], JOB[15]], 0
    return listing


def whole_job(deck):
    [cards] = Settings().decks(deck)
    output = ejected(lines_of(deck.with_suffix(".lst")))
    return [*JOB[:15], *compiled(cards.source), *JOB[660:671], *output, *JOB[920:]]


@pytest.mark.parametrize("deck", JOBS[::8], ids=lambda path: path.stem)
def test_a_job_is_found_among_its_compilers_listing_and_maps(deck, save):
    job = whole_job(deck)
    [outcome] = check(deck, save(job, "job.lst")).decks
    assert outcome.verdict == "same" and "compiler's listing" not in outcome.summary()
    assert not check(deck, save([*job[:-5], "1 STEP  12", *job[-5:]], "job.lst"), scan=True)


def test_the_compilers_listing_shows_which_card_is_damaged(save):
    rng, named = random.Random(0), []
    for deck in JOBS:
        cards, printout = lines_of(deck), "\n".join(whole_job(deck))
        [sound] = Settings().decks(deck)
        assert source_faults(sound.source, printout) == [], deck
        places = [card.number - 1 for card in sound.source[1:-1] if not card.text.startswith("C")]
        for kind in KINDS:
            damage = damaged(rng, cards, kind, places)
            if [card[:72] for card in damage.cards] != [card[:72] for card in cards]:
                [other] = Settings().decks(save(damage.cards))
                found = source_faults(other.source, printout)
                named.append(bool(found) and found[0].cards in damage.named)
    assert sum(named) >= 0.95 * len(named) > 70


PROGRAM = [
    "      X = 2.5",
    "      Y = 4.0",
    "      WRITE (6,1) X",
    "    1 FORMAT (F8.2)",
    "      END",
]


def test_source_files_are_in_the_record(save, tmp_path, command):
    source, deck, _ = save(PROGRAM, "main.f"), save(["1"], "a.deck"), save(["    2.50"], "a.lst")
    done = command(
        "check", tmp_path, "--source", source, "--max-steps", 99, "--json", "--write-manifest"
    )
    record = json.loads(done.out)
    [outcome] = record["decks"]
    assert (done.status, record["other_files"], outcome["options"]["max_steps"]) == (0, [], 99)
    assert outcome["files"][1]["sha256"] == hashlib.sha256(source.read_bytes()).hexdigest()
    assert_deck_matches(deck)
    source.unlink()
    assert check(tmp_path).verdict == "incomplete"


def test_a_changed_statement_is_named_whether_or_not_it_changes_the_results(save):
    printout = save([*compiled(Settings().decks(save(PROGRAM))[0].source), "1   2.50"], "a.lst")
    [outcome] = check(save([card.replace("2.5", "2.6") for card in PROGRAM]), printout).decks
    assert "cause: card 1 is mispunched: line 2 of the printout lists it as" in outcome.summary()
    [outcome] = check(save([card.replace("4.0", "4.1") for card in PROGRAM]), printout).decks
    assert outcome.passed and "card 2 is mispunched" in outcome.warnings[0]


@pytest.mark.parametrize("mode", [{}, {"scan": True}])
def test_a_job_that_prints_nothing_is_never_the_same(mode, save):
    for printout in (JOB[:15], ["    2.50"]):
        assert not check(save([PROGRAM[0], PROGRAM[-1]]), save(printout, "a.lst"), **mode)


def test_a_stand_in_for_the_jobs_own_program_is_never_the_same(save):
    source = ["//A JOB", "// EXEC FORTGCLG", "//FORT.SYSIN DD *", "      CALL ABSENT", "      END"]
    deck = save([*source, "//GO.SYSIN DD *", *cards_of("gnp_estimate")])
    assert check(deck, record=True).verdict == "incomplete"
    [outcome] = check(deck, PRINTOUTS / "job_asa.lst").decks
    assert outcome.status == "incomplete" and "program='main2'" in outcome.summary()
    assert check(deck, PRINTOUTS / "job_asa.lst", program="main2")


@pytest.mark.parametrize(
    ("name", "repairs"),
    [
        ("constant", (209,) * 10),
        ("mispunch", (215,)),
        ("no_decimals", ()),
        ("trailing_minus", ()),
        ("wide", (212,) * 10),
    ],
)
def test_ibms_faulty_decks_pass_with_fix_ups(name, repairs):
    """The repairs are those of each printout's own summary of errors."""
    [outcome] = check(IBM / "listings" / f"error_{name}.deck", fix_ups=True).decks
    assert (outcome.verdict, outcome.repairs) == ("same", repairs)
    assert "are not this run's" not in outcome.summary()


def test_ibms_repairs_of_arithmetic(save):
    results = ["A/Z", "Z/Z", "BIG*BIG", "SMALL*SMALL", "SQRT(-A)", "ALOG(Z)", "ALOG(-A)"]
    statements = ["DATA A, Z, BIG, SMALL /2., 0., 1E70, 1E-70/"]
    statements += [text for result in results for text in (f"R = {result}", "WRITE (6,1) R")]
    cards = [f"      {text}" for text in [*statements, "DO 2 I = 1, 20"]]
    deck = save([*cards, "    2 R = A/Z", "    1 FORMAT (' RESULT',E15.7)", "      END"])
    [outcome] = check(deck, IBM / "listings" / "arithmetic_errors.lst", fix_ups=True).decks
    assert outcome.passed and "are not this run's" not in outcome.summary()


def test_fix_ups_are_advised_and_a_repunched_deck_is_noticed(save):
    deck = IBM / "listings" / "error_mispunch.deck"
    [outcome] = check(deck).decks
    assert (outcome.faults, outcome.advice.splitlines()[-1]) == ((), "It matches with --fix-ups.")
    repunched = save([card.replace("12A", "120") for card in lines_of(deck)])
    [outcome] = check(repunched, deck.with_suffix(".lst")).decks
    assert outcome.warnings == ("the printout's errors (IHC215I) are not this run's (none).",)
