"""Running cards through a program."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from pyboxjen._cards import Deck, published_decks, span
from pyboxjen._json import json_text
from pyboxjen._wording import for_command_line, message_of, option
from pyboxjen.archive._diagnosis.unaided import layout_fault
from pyboxjen.archive._programs import program_named, recognise
from pyboxjen.archive._programs.program import Progress, Setup
from pyboxjen.archive._running.source import NO_EXTRAS, SOURCE, Extras, run_source, translated
from pyboxjen.errors import InputError
from pyboxjen.fortran import Field, machine_named


@dataclass(frozen=True)
class Run:
    """What a deck printed, and the numbers behind it. `run_deck` returns one.

    A job of several steps, or a stack of decks, gives one Run with all their listings, results and
    warnings in order. Its `program` and `machine` are the first run's.

    Attributes
    ----------
    program : str
        The program that ran, such as "main2". It is "source" for a job's own FORTRAN.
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
    repairs : tuple of int
        The number of each message that IBM's library would have printed, such as 215, in order.
        Only the end of the data, 217, comes without `fix_ups`.
    stand_in : str
        Why the job's own FORTRAN could not be translated, if a published program ran in its
        place. Otherwise it is empty.
    runs : tuple of Run
        Each single run, in order. A lone run holds just itself.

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
    repairs: tuple[int, ...] = field(default=(), repr=False, kw_only=True)
    stand_in: str = field(default="", repr=False, kw_only=True)
    _parts: tuple["Run", ...] = field(default=(), repr=False, kw_only=True)

    @property
    def runs(self) -> tuple["Run", ...]:
        """Each single run, in order."""
        return self._parts or (self,)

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


def joined_runs(runs: Sequence[Run]) -> Run:
    if len(runs) == 1:
        return runs[0]
    return replace(
        runs[0],
        listing="".join(run.listing for run in runs),
        results=[step for run in runs for step in run.results],
        warnings=list(dict.fromkeys(warning for run in runs for warning in run.warnings)),
        repairs=tuple(number for run in runs for number in run.repairs),
        stand_in=next((run.stand_in for run in runs if run.stand_in), ""),
        _parts=tuple(part for run in runs for part in run.runs),
    )


def run_document(run: Run) -> dict[str, Any]:
    facts = {name: value for name, value in vars(run).items() if name not in ("listing", "_parts")}
    facts["warnings"] = [for_command_line(warning) for warning in run.warnings]
    facts["stand_in"] = for_command_line(run.stand_in)
    facts["runs"] = [
        {
            "program": part.program,
            "machine": part.machine,
            "line_count": part.listing.count("\n"),
            "result_count": len(part.results),
        }
        for part in run.runs
    ]
    return {"format": "pyboxjen-run", "version": 1, **facts}


def without_source(deck: Deck) -> list[Deck]:
    """The decks for the published programs, when the job's own source is set aside."""
    if not deck.source:
        return [deck]
    warning = (
        f"{span(deck.source)} are the job's own FORTRAN source, which was not run. The data cards "
        "went to pyboxjen's program, so any change that the source makes to the published one is "
        "not reproduced."
    )
    decks = published_decks(deck._replace(source=(), warnings=[*deck.warnings, warning]))
    if not decks:
        raise InputError(
            f"{span(deck.source)}: this job has FORTRAN source with no data cards after it. Give "
            "the cards that the program read."
        )
    return decks


def _run_published(
    deck: Deck,
    program: str | None,
    machine: str | None,
    as_published: bool,
    blanks: str,
    progress: Progress | None,
    fix_ups: bool,
) -> tuple[Run, list[Field]]:
    chosen = recognise(deck.cards, blanks, machine) if program is None else program_named(program)
    machine = machine or chosen.machine
    setup = Setup(machine, as_published, blanks, progress, program is None, deck.warnings, fix_ups)
    try:
        job = chosen.run(deck.cards, setup)
    except InputError as error:
        if chosen.list_directed or not (fault := layout_fault(deck.cards, blanks, machine)):
            raise
        # The run's own remedy would be for a card that was never meant for that place.
        place = re.match(r"card \d+, columns? [\d-]+ \(\S+\)", str(error))
        raise InputError(fault + (f" The run stopped at {place[0]}." if place else "")) from None
    warnings = deck.warnings + job.warnings
    if job.warnings and not chosen.list_directed:
        warnings[:0] = filter(None, [layout_fault(deck.cards, blanks, machine)])
    run = Run(chosen.name, machine, as_published, job.listing, job.results, warnings)
    return replace(run, repairs=tuple(job.repairs)), job.reader.fields


def execute(
    deck: Deck,
    program: str | None,
    machine: str | None,
    as_published: bool,
    blanks: str,
    progress: Progress | None = None,
    extras: Extras = NO_EXTRAS,
) -> tuple[Run, list[Field]]:
    """The run of one deck, and every field that a published card program read."""
    machine = machine_named(machine).name if machine else None

    def published() -> tuple[Run, list[Field]]:
        settings = program, machine, as_published, blanks, progress, extras.fix_ups
        done = [_run_published(part, *settings) for part in without_source(deck)]
        return joined_runs([run for run, _ in done]), [field for _, read in done for field in read]

    if program is not None and extras.sources:
        raise InputError(
            option("program") + " sets all source aside. Leave out it or " + option("source") + "."
        )
    if program is not None or not (deck.source or extras.sources):
        return published()
    from pyboxjen._translator import SourceError

    try:
        own = translated(deck, machine, extras)
        job = run_source(deck, own, as_published, blanks, progress, extras)
    except SourceError as refusal:
        if extras.sources:
            raise
        try:
            run, fields = published()
        except InputError:
            raise refusal from None
        return _standing_in(run, message_of(refusal)), fields
    warnings = [*deck.warnings, *extras.warnings, *own.translation.warnings, *job.warnings]
    run = Run(SOURCE, own.machine, as_published, job.listing, job.results, warnings)
    return replace(run, repairs=tuple(job.repairs)), []


def _standing_in(run: Run, reason: str) -> Run:
    marked = [replace(part, stand_in=reason) for part in run.runs]
    marked[0] = replace(
        marked[0], warnings=[*marked[0].warnings, "the source cannot be translated: " + reason]
    )
    return joined_runs(marked)
