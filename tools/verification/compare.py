"""One deck through all three ways."""

import tempfile
from itertools import zip_longest
from pathlib import Path
from typing import NamedTuple

from pyboxjen import InputError
from pyboxjen.archive.internal import Deck, execute, parse_deck
from verification import reference, translated

MACHINES = ("ieee32", "ieee64")


class Case(NamedTuple):
    family: str
    replay: str
    """The arguments of tools/verify that run this deck alone."""
    program: str | None
    deck: bytes


def first_difference(fortran: str, python: str, name: str = "pyboxjen") -> str:
    pairs = list(zip_longest(fortran.split("\n"), python.split("\n")))
    unlike = [number for number, (left, right) in enumerate(pairs) if left != right]
    if not unlike:
        return ""
    left, right = pairs[unlike[0]]
    return f"line {unlike[0] + 1}, first of {len(unlike)}\n  gfortran {left!r}\n  {name} {right!r}"


def _against_builds(
    deck: Deck, program: str | None, machine: str, as_published: bool, build: Path
) -> str:
    run, _ = execute(deck, program, machine, as_published, "zero")
    for variant in (machine, f"{machine}-checked"):
        if not (built := build / variant / run.program).exists():
            return f"{run.program} has no FORTRAN reference"
        listing, failure = reference.run(built, (c.text for c in deck.cards), as_published)
        if found := failure or first_difference(listing, run.listing):
            return f"build {variant}: {found}"
    translation = translated.reference(run.program, machine, build.parent)
    third = translated.listing(translation, deck, machine, as_published)
    return first_difference(listing, third, "translated")


def _against_own(deck: Deck, machine: str, as_published: bool, build: Path) -> str:
    """A job's source, linked in turn with gfortran's routines, the port's and the translated."""
    with tempfile.TemporaryDirectory() as scratch:
        program = reference.own_program(build, (c.text for c in deck.source), Path(scratch))
        for unit, cards in deck.units.items():
            text = "".join(f"{card.text:80}\n" for card in cards)
            Path(scratch, f"fort.{unit}").write_text(text, encoding="utf-8")
        texts = (card.text for card in deck.cards)
        listing, failure = reference.run(program, texts, as_published, Path(scratch))
    run, _ = execute(deck, None, machine, as_published, "zero")
    translation = translated.with_routines(deck.source, machine, build.parent)
    third = translated.listing(translation, deck, machine, as_published)
    return (
        failure
        or run.stand_in
        or first_difference(listing, run.listing)
        or first_difference(listing, third, "translated")
    )


def _difference(deck: Deck, program: str | None, machine: str, build: Path) -> str:
    """How the listings differ, with or without --as-published; or nothing."""
    for as_published in (False, True):
        try:
            if deck.source:
                found = _against_own(deck, machine, as_published, build)
            else:
                found = _against_builds(deck, program, machine, as_published, build)
        except InputError as error:
            found = f"pyboxjen refused it: {error}"
        except reference.Unavailable as error:
            found = str(error)
        if found:
            return f"{machine}{' --as-published' * as_published}: {found}"
    return ""


def differences(case: Case, build: Path) -> dict[str, str]:
    try:
        deck = parse_deck(case.deck, "deck")
    except InputError as error:
        return {MACHINES[0]: f"pyboxjen refused it: {error}"}
    machines = MACHINES[:1] if deck.source else MACHINES
    return {machine: _difference(deck, case.program, machine, build) for machine in machines}
