"""One deck through both sides."""

from itertools import zip_longest
from pathlib import Path
from typing import NamedTuple

from pyboxjen import InputError
from pyboxjen.archive.internal import execute, parse_deck
from verification import reference

MACHINES = ("ieee32", "ieee64")


class Case(NamedTuple):
    family: str
    replay: str
    """The arguments of tools/verify that run this deck alone."""
    program: str | None
    deck: bytes


def first_difference(fortran: str, python: str) -> str:
    pairs = list(zip_longest(fortran.split("\n"), python.split("\n")))
    unlike = [number for number, (left, right) in enumerate(pairs) if left != right]
    if not unlike:
        return ""
    left, right = pairs[unlike[0]]
    return (
        f"line {unlike[0] + 1}, first of {len(unlike)}\n  gfortran {left!r}\n  pyboxjen {right!r}"
    )


def difference(case: Case, machine: str, build: Path) -> str:
    """How the listings differ, with or without --as-published, in either build; or nothing."""
    for as_published in (False, True):
        where = machine + " --as-published" * as_published
        try:
            deck = parse_deck(case.deck, "deck")
            run, _ = execute(deck, case.program, machine, as_published, "zero")
        except InputError as error:
            return f"{where}: pyboxjen refused it: {error}"
        for variant in (machine, f"{machine}-checked"):
            program = build / variant / run.program
            if not program.exists():
                return f"{run.program} has no FORTRAN reference"
            listing, failure = reference.run(program, (c.text for c in deck.cards), as_published)
            if found := failure or first_difference(listing, run.listing):
                return f"{where}, build {variant}: {found}"
    return ""


def differences(case: Case, build: Path) -> dict[str, str]:
    return {machine: difference(case, machine, build) for machine in MACHINES}
