"""Running cards through a program."""

from dataclasses import dataclass, field
from typing import Any

from pyboxjen._cards import Deck
from pyboxjen._json import json_text
from pyboxjen._wording import for_command_line
from pyboxjen.archive._programs import program_named, recognise
from pyboxjen.archive._programs.program import Progress, Setup
from pyboxjen.fortran import Field, machine_named


@dataclass(frozen=True)
class Run:
    """What a deck printed, and the numbers behind it. `run_deck` returns one.

    Attributes
    ----------
    program : str
        The program that ran, such as "main2".
    machine : str
        The arithmetic that it ran on: "ibm360", "ieee32" or "ieee64".
    as_published : bool
        Whether the original's defects were reproduced.
    listing : str
        The printout. Column 1 of each line is the printer's carriage control.
    results : list of dict
        One entry for each step, in the order printed, with its "routine" and its numbers at
        full precision, mostly under their FORTRAN names.
    warnings : list of str
        Whatever was doubtful in the deck, but did not stop it.

    Examples
    --------
    >>> from pyboxjen import run_deck
    >>> run = run_deck("gnp_identify")
    >>> run.program, run.machine
    ('main1', 'ibm360')
    >>> [step["routine"] for step in run.results][:3]
    ['MAIN1', 'BJDIFF', 'BJSTAT']
    """

    program: str
    machine: str
    as_published: bool
    listing: str = field(repr=False)
    results: list[dict[str, Any]] = field(repr=False)
    warnings: list[str]

    def to_json(self) -> str:
        """Give everything but the listing as a JSON document.

        Returns
        -------
        str
            The document that `pyboxjen run --json` prints. NaN and infinity become null.

        Examples
        --------
        >>> import json
        >>> from pyboxjen import run_deck
        >>> json.loads(run_deck("gnp_identify").to_json())["format"]
        'pyboxjen-run'
        """
        return json_text(run_document(self))


def run_document(run: Run) -> dict[str, Any]:
    facts = {name: value for name, value in vars(run).items() if name != "listing"}
    facts["warnings"] = [for_command_line(warning) for warning in run.warnings]
    return {"format": "pyboxjen-run", "version": 1, **facts}


def execute(
    deck: Deck,
    program: str | None,
    machine: str | None,
    as_published: bool,
    blanks: str,
    progress: Progress | None = None,
) -> tuple[Run, list[Field]]:
    """The run, and every field that a card program read."""
    machine = machine_named(machine).name if machine else None
    chosen = recognise(deck.cards, blanks, machine) if program is None else program_named(program)
    machine = machine or chosen.machine
    setup = Setup(machine, as_published, blanks, progress, program is None, deck.warnings)
    job = chosen.run(deck.cards, setup)
    warnings = deck.warnings + job.warnings
    run = Run(chosen.name, machine, as_published, job.listing, job.results, warnings)
    return run, job.reader.fields
