"""From a job file to a deck, and so to a run."""

import re
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

from pyboxjen._cards import parse_deck
from pyboxjen._files import PathLike, write_file
from pyboxjen.archive._execute import Run, execute
from pyboxjen.archive._job_cards import deck_text
from pyboxjen.archive._job_file import JobFile, read_job
from pyboxjen.archive._programs import DEFAULT_MACHINES, program_named
from pyboxjen.archive._run import naming
from pyboxjen.errors import InputError
from pyboxjen.tables import Table, read_table

_CARD_PLACE = re.compile(r"card \d+, columns? [\d-]+ \((\S+)\):")


@dataclass(frozen=True)
class PunchedDeck:
    """A deck's cards, one to a line, and what its user should know."""

    text: str
    warnings: list[str]


def _by_name(message: str) -> str:
    """A job's author never saw the cards, so name the variable alone."""
    return _CARD_PLACE.sub(lambda place: f"{place[1].lower()}:", message)


def _table(job: JobFile) -> Table:
    return read_table(job.data_path, **job.table_options)


def _punched(job: JobFile, table: Table, content: dict[str, Any]) -> str:
    rows = [[Decimal(repr(value)) for value in row] for row in table.values.tolist()]
    return deck_text(content, job.program, table.names, rows)


def _run(job: JobFile, text: str, machine: str | None, as_published: bool | None) -> Run:
    if as_published is None:
        as_published = job.content.get("as_published", False)
    deck = parse_deck(text.encode(), "its deck", "utf-8")
    try:
        machine = machine or job.content.get("machine")
        run, _ = execute(deck, job.program, machine, as_published, "zero")
    except InputError as error:
        raise InputError(_by_name(str(error))) from None
    return replace(run, warnings=[_by_name(warning) for warning in run.warnings])


def run_job(
    path: PathLike, program: str | None, machine: str | None, as_published: bool | None
) -> Run:
    job = read_job(path)
    with naming(path):
        if program is not None and program_named(program) != job.program:
            raise InputError(f"the job is for {job.program}, not {program}. Leave out --program.")
        # No deck is kept, so its FORMAT need not limit the data's digits.
        content = {**job.content, "data": {}}
        table = _table(job)
        run = _run(job, _punched(job, table, content), machine, as_published)
    return replace(run, warnings=[*table.notes, *run.warnings])


def punch(job: PathLike, output: PathLike | None = None) -> PunchedDeck:
    """The deck for a job file, written to `output` if that is given.

    The deck is run first, so one that its program would refuse is never punched. A number that
    would lose digits under the job's `dform` raises InputError.
    """
    job_file = read_job(job)
    with naming(job):
        table = _table(job_file)
        text = _punched(job_file, table, job_file.content)
        run = _run(job_file, text, None, None)
    if output is not None:
        write_file(output, text, [job, job_file.data_path])
    options = f" --machine {run.machine}" * (run.machine != DEFAULT_MACHINES[run.program])
    options += " --as-published" * run.as_published
    reminders = [f"a deck does not record its settings, so run it with{options}."] * bool(options)
    return PunchedDeck(text, [*table.notes, *reminders])
