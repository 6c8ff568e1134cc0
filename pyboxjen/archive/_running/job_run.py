"""From a job file to a deck, and so to a run."""

import math
import re
from dataclasses import replace
from decimal import Decimal
from typing import TYPE_CHECKING

from pyboxjen._cards import parse_deck
from pyboxjen._wording import Wording, for_command_line, message_of, option
from pyboxjen.archive._naming import naming
from pyboxjen.archive._programs import program_named
from pyboxjen.archive._programs.program import Parts, Progress, Rows
from pyboxjen.archive._running.execute import Run, execute
from pyboxjen.archive._running.job_file import JobFile
from pyboxjen.archive._running.source import NO_EXTRAS, Extras
from pyboxjen.errors import InputError
from pyboxjen.fortran import Field

if TYPE_CHECKING:
    from pyboxjen.tables import Table

_CARD_PLACE = re.compile(r"card \d+, columns? [\d-]+ \((\S+)\):")


def _by_name(message: str) -> str:
    """A job's author never saw the cards, so name the variable alone."""
    python, command_line = (
        _CARD_PLACE.sub(lambda place: f"{place[1].lower()}:", text)
        for text in (message, for_command_line(message))
    )
    return Wording(python, command_line)


def _in_keys(message: str) -> str:
    """A job's keys are spelt as Python's arguments are, whichever way the job is run."""
    return str.__str__(message)


def rows_of(table: "Table") -> Rows:
    """The table's values, each as the shortest decimal that stands for it."""
    rows = table.values.tolist()
    for number, row in enumerate(rows):
        for name, value in zip(table.names, row, strict=True):
            if math.isnan(value):
                time = f"row {number + 1}" if table.index is None else table.index[number]
                raise InputError(
                    f"[data] file: {name} has no value at {time}, and the old programs cannot "
                    "pass over a gap. Fill it in, or use a stretch of the data that has none."
                )
    return [[Decimal(repr(value)) for value in row] for row in rows]


def job_parts(job: JobFile) -> tuple[Parts, list[str]]:
    """The job with its data, and the notes from reading them."""
    from pyboxjen.tables.internal import read_quietly

    try:
        table = read_quietly(job.data_path, **job.table_options)
    except InputError as error:
        raise InputError(_in_keys(message_of(error))) from None
    content = {"machine": job.program.machine, **job.content}
    return Parts(content, table.names, rows_of(table)), list(map(_in_keys, table.notes))


def run_punched(
    job: JobFile,
    text: str,
    machine: str | None,
    as_published: bool | None,
    progress: Progress | None,
    extras: Extras = NO_EXTRAS,
) -> tuple[Run, list[Field]]:
    if as_published is None:
        as_published = job.content.get("as_published", False)
    deck = parse_deck(text.encode(), "its deck", "utf-8")
    machine = machine or job.content.get("machine")
    try:
        run, fields = execute(
            deck, job.program.name, machine, as_published, "zero", progress, extras
        )
    except InputError as error:
        raise InputError(_by_name(message_of(error))) from None
    return replace(run, warnings=[_by_name(warning) for warning in run.warnings]), fields


def run_job(
    job: JobFile,
    program: str | None,
    machine: str | None,
    as_published: bool | None,
    progress: Progress | None,
    extras: Extras,
) -> Run:
    with naming(job.path):
        if extras.sources:
            raise InputError(
                "a job file is for a published program. Punch its deck, and give "
                + option("source")
                + " with that."
            )
        if program is not None and program_named(program) is not job.program:
            raise InputError(
                f"the job is for {job.program.name}, not {program}. Leave out "
                + option("program")
                + "."
            )
        parts, notes = job_parts(job)
        # No deck is kept, so its FORMAT need not limit the data's digits.
        text = job.program.deck_text(parts._replace(job={**parts.job, "data": {}}))
        run, _ = run_punched(job, text, machine, as_published, progress, extras)
    return replace(run, warnings=[*notes, *run.warnings])
