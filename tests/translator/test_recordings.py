"""Whole jobs and the language's rules, against what IBM's compiler and gfortran printed."""

import re

import pytest

import pyboxjen as bj
from tests.support import FIXTURES
from tests.translator.support import JOBS, lines

RULES = FIXTURES / "fortran_g" / "rules"
LISTINGS = [
    (job, machine, listing)
    for job in JOBS
    for machine, suffix in (("ibm360", ".lst"), ("ieee32", ".ieee32.lst"))
    if (listing := job.with_suffix(suffix)).exists()
]
# What the compiler, the library and the operator's console said.
NOT_THE_PROGRAM = re.compile(r"0|1SUMMARY|CONSOLE|\(the | +(0003|\$)| \*{11}")


def test_every_recording_is_there():
    assert (len(JOBS), len(LISTINGS)) == (24, 47)


@pytest.mark.parametrize(
    ("job", "machine", "listing"), LISTINGS, ids=lambda p: getattr(p, "stem", p)
)
def test_a_job_prints_the_recorded_listing(job, machine, listing):
    run = bj.run_deck(job, machine=machine)
    assert lines(run.listing) == lines(listing.read_text(encoding="utf-8"))
    assert run.program == "source"
    assert all("has no recording" in warning for warning in run.warnings)


def rule(name, **options):
    recorded = lines((RULES / f"{name}.out").read_text(encoding="utf-8"))
    run = bj.run_deck(RULES / f"{name}.f", **options)
    return run, [line for line in recorded if not NOT_THE_PROGRAM.match(line)]


@pytest.mark.parametrize("name", ["arith", "calls", "eof", "index", "loops", "nostop", "stop"])
def test_a_rule_is_ibms(name):
    run, recorded = rule(name)
    assert lines(run.listing) == recorded


def test_integers_wrap_and_the_fix_ups_are_ibms():
    run, recorded = rule("integer", fix_ups=True)
    assert (lines(run.listing), run.repairs) == (recorded, (209, 209, 241))
    with pytest.raises(bj.InputError, match=r"card 27: an INTEGER was divided.*fix_ups=True"):
        rule("integer")


@pytest.mark.parametrize(
    ("name", "warning"),
    [
        ("calls", "card 37: U is read where it was never set"),
        ("calls", "card 22: SET may change its argument, the constant 2.5"),
        ("eof", "card 4: a READ with no END= met the end of unit 5"),
        ("index", "card 5: the loop may change its index I"),
        ("stop", "card 4: the job told the operator PAUSE MOUNT TAPE"),
        ("stop", "card 7: the job told the operator STOP 123"),
    ],
)
def test_what_cannot_be_seen_in_the_listing_is_a_warning(name, warning):
    assert any(text.startswith(warning) for text in rule(name)[0].warnings)
