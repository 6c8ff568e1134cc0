"""Running cards through a program."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from importlib import import_module
from typing import Any

from pyboxjen._cards import Deck, is_jcl
from pyboxjen._json import json_text
from pyboxjen.archive._programs import (
    DEFAULT_MACHINES,
    NAG_PROGRAMS,
    opens_format,
    program_named,
    recognise,
)
from pyboxjen.errors import InputError
from pyboxjen.fortran import Card, Field, machine_named

_MAIN_PROGRAMS = {
    "main1": "boxjen.main1",
    "main2": "boxjen.main2",
    "macorr": "booker.macorr_main",
    "forcst": "booker.forcst_main",
}


@dataclass(frozen=True)
class Run:
    """What a deck printed, and the numbers behind it."""

    program: str
    machine: str
    as_published: bool
    listing: str = field(repr=False)
    """The printout, with carriage control in column 1."""
    results: list[dict[str, Any]] = field(repr=False)
    """One entry for each step, in the order printed, with its `routine` and its numbers."""
    warnings: list[str]

    def to_json(self) -> str:
        """Everything but the listing. NaN and infinity become null."""
        return json_text(run_document(self))


def run_document(run: Run) -> dict[str, Any]:
    facts = {name: value for name, value in vars(run).items() if name != "listing"}
    return {"format": "pyboxjen-run", "version": 1, **facts}


def execute(
    deck: Deck, program: str | None, machine: str | None, as_published: bool, blanks: str
) -> tuple[Run, list[Field]]:
    """The run, and every field that a card program read."""
    guessed = program is None
    program = recognise(deck.cards, blanks) if program is None else program_named(program)
    machine = machine_named(machine or DEFAULT_MACHINES[program]).name
    if program in NAG_PROGRAMS:
        from pyboxjen.nag import _examples

        example = _examples.read_example(program, deck.cards)
        done = _examples.run_example(example, machine_named(machine))
        warnings = deck.warnings + done.warnings
        return Run(program, machine, as_published, done.listing, done.results, warnings), []

    from pyboxjen.legacy import Job

    job = Job(machine, as_published=as_published, blanks=blanks)
    job.reader.load(deck.cards)
    module = _MAIN_PROGRAMS[program]
    try:
        getattr(import_module(f"pyboxjen.legacy.{module}"), module.partition(".")[2])(job)
    except InputError as error:
        # The card that is really at fault may have passed with only a warning.
        clues = [text for text in deck.warnings + job.warnings if text.startswith("card ")]
        notes = [f"\n  Earlier, {clue}" for clue in clues[:1]]
        if guessed and opens_format(deck.cards[0]) and len(job.reader.fields) > 1:
            notes += _guess_note(program, job.reader.fields)
        raise InputError(f"{error}{''.join(notes)}") from None
    warnings = deck.warnings + job.warnings + _leftovers(job.reader.unread)
    return Run(
        program, machine, as_published, job.listing, job.results, warnings
    ), job.reader.fields


def _guess_note(program: str, fields: Sequence[Field]) -> list[str]:
    # Until their data end, main1 and main2 read alike.
    if program == "main1" and not any(field.name == "NMODS" for field in fields):
        return []
    return [f"\n  The deck was read as one for {program}; --program overrides that."]


def _leftovers(unread: Sequence[Card]) -> list[str]:
    punched = [card for card in unread if card.text[:72].strip() and not is_jcl(card)]
    if not punched:
        return []
    return [
        f"card {punched[0].number}: the program ended without reading this card"
        + (f" or {len(punched) - 1} more" if len(punched) > 1 else "")
        + ". Check the counts on card 2, and that the file holds one deck."
    ]
