"""From a deck, data cards or a printout to a table, a job file and a Python script."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path
from typing import Any

from pyboxjen._files import PathLike
from pyboxjen._wording import message_of, option
from pyboxjen.archive._listings.compare import compare_text
from pyboxjen.archive._listings.comparison import Comparison
from pyboxjen.archive._listings.echo import Echo, read_echoes
from pyboxjen.archive._listings.reading import Listing, read_listing
from pyboxjen.archive._migration.deck import from_deck
from pyboxjen.archive._migration.folder import (
    DATA,
    JOB,
    PROGRAM,
    SCRIPT,
    as_job,
    job_files,
    trial_run,
    write_folder,
)
from pyboxjen.archive._migration.printout import Rebuilt, rebuild
from pyboxjen.archive._migration.request import Outcome, Request, given
from pyboxjen.archive._naming import naming
from pyboxjen.archive._programs import PROGRAMS, program_named
from pyboxjen.archive._programs.program import Content, Parts
from pyboxjen.archive._running.bundled import deck_path
from pyboxjen.archive._running.job_file import is_job_file
from pyboxjen.archive._running.source import Sources, extras_of, source_paths
from pyboxjen.errors import InputError
from pyboxjen.fortran import machine_named

_MUST_BE_EDITED = "the job must be edited before it will run. "
_BAD_CHARACTER = re.compile(r"(?:IHC|ILF|IHN|IHO|IFY|AFB)215I\b")


@dataclass(frozen=True)
class Migration:
    """The files that `migrate` wrote.

    `data`, `job` and `script` are None if the job's own FORTRAN prints what no published program
    does.

    Attributes
    ----------
    data : Path
        The CSV table, with one series to a column.
    job : Path
        The job file, which holds the other cards as named parameters.
    script : Path
        The Python script that does the same analysis with the modern API.
    warnings : list of str
        Whatever was doubtful in the deck, and whatever a printout does not hold.
    files : tuple of Path
        Every file. Of several runs, `data` and `script` are the first's, and `job` runs them all.
    comparison : Comparison or None
        For a printout, how the rebuilt job's listing compares with it.
    program : Path or None
        The job's own FORTRAN as Python, which prints the listing when it is run.

    Examples
    --------
    >>> from pyboxjen.archive import migrate
    >>> migration = migrate("gnp_identify", "identify")
    >>> migration.data.name, migration.job.name, migration.script.name
    ('data.csv', 'job.toml', 'analysis.py')
    """

    data: Path | None
    job: Path | None
    script: Path | None
    warnings: list[str]
    files: tuple[Path, ...] = field(default=(), repr=False)
    comparison: Comparison | None = field(default=None, repr=False)
    program: Path | None = None


def _from_data_cards(request: Request, options: dict[str, Any]) -> Outcome:
    from pyboxjen.tables.internal import read_quietly

    reading = given(blanks=request.blanks, encoding=request.encoding, file=request.file)
    table = read_quietly(request.path, **reading, **options)
    rows = [[Decimal(repr(value)) for value in row] for row in table.values.tolist()]
    with naming(request.name):
        program = program_named(request.program or ("macorr" if table.names[1:] else "main1"))
        if program.starter is None:
            others = ", ".join(name for name, other in PROGRAMS.items() if other.starter)
            raise InputError(
                f"{program.name} needs parameters that data cards do not hold. "
                f"Choose from {others}."
            )
        machine = machine_named(request.machine or program.machine).name
    whole = [row for row in rows if not any(value.is_nan() for value in row)]
    content: Content = {"data": {}} | program.starter(whole or [[Decimal(0)] * len(table.names)])
    parts = Parts(content, table.names, rows)
    files = job_files([as_job(parts, program.name, machine, request.as_published)])
    warnings = [
        *table.notes,
        f"there were no control cards, so {JOB} has a first choice of parameters for "
        f"{program.name}. Edit them to suit the data.",
    ]
    try:
        trial_run(files, request.progress)
    except InputError as error:
        # The table is whole, and the modern API has none of the old programs' limits.
        warnings.append(_MUST_BE_EDITED + message_of(error))
    return Outcome(files, warnings)


def _as_printout(request: Request) -> tuple[Listing, list[Echo]] | None:
    try:
        listing = read_listing(request.path, request.encoding, file=request.file)
    except InputError:
        # Reading it as a deck will say what is wrong.
        return None
    echoes = read_echoes(listing.text)
    return (listing, echoes) if echoes else None


def _rebuilt(request: Request, echoes: list[Echo]) -> tuple[list[Rebuilt], list[str]]:
    """The runs that can be rebuilt, and why each of the others cannot."""
    machine = machine_named(request.machine).name if request.machine else None
    rebuilt, refusals = [], []
    for echo in echoes:
        try:
            rebuilt.append(rebuild(echo, machine, request.as_published, request.progress))
        except InputError as error:
            refusals.append(message_of(error))
    if not rebuilt:
        raise InputError(refusals[0])
    return rebuilt, ["a run is left out, at " + refusal for refusal in refusals]


def _from_printout(request: Request, listing: Listing, echoes: list[Echo]) -> Outcome:
    with naming(request.name):
        rebuilt, left_out = _rebuilt(request, echoes)
    files = job_files([each.job for each in rebuilt])
    warnings = [
        *listing.doubts,
        "a printout rounds the data and the search's limits to two decimals, and holds none of "
        "the deck's FORMATs or the plot's scale. The job has the figures as printed, and a plot "
        "worked out from the printout's lines.",
        *left_out,
    ]
    if report := _BAD_CHARACTER.search(listing.text):
        warnings.append(
            f"the old run reported a mispunched card ({report[0]}). The job has the number that "
            "IBM's library made of it, which may not be the one that was meant."
        )
    for number, each in enumerate(rebuilt, 1):
        warnings += [f"run {number}: " * (len(rebuilt) > 1) + text for text in each.lost]
    try:
        run = trial_run(files, request.progress)
    except InputError as error:
        return Outcome(files, [*warnings, _MUST_BE_EDITED + message_of(error)], _unrun(listing))
    comparison = compare_text(listing.text, run.listing)
    if not comparison:
        warnings.append(
            f"the job does not print the whole printout again ({comparison.verdict}). The cards "
            "may have held more digits, or the program may not have been the published one."
        )
    return Outcome(files, warnings, comparison)


def _unrun(listing: Listing) -> Comparison:
    lines = listing.text.count("\n")
    return Comparison("exact", False, 0, 0, 0, lines, (), "The job could not be run.")


def migrate(
    deck: PathLike,
    folder: PathLike,
    *,
    program: str | None = None,
    machine: str | None = None,
    as_published: bool = False,
    blanks: str = "zero",
    encoding: str | None = None,
    overwrite: bool = False,
    format: str | None = None,
    series: int | None = None,
    consecutive: bool = False,
    missing: str | float | Iterable[str | float] | None = None,
    header: int | None = None,
    footer: int | None = None,
    file: int | None = None,
    source: Sources = None,
    max_steps: int | None = None,
    fix_ups: bool = False,
    progress: Callable[[str], None] | None = None,
) -> Migration:
    """Turn a deck into `data.csv`, `job.toml` and `analysis.py`, or its FORTRAN into `program.py`.

    Nothing is written unless the job prints the deck's listing, byte for byte, and `punch` gives
    the deck's bytes back. Each of several runs gets a folder of its own. Data cards that have no
    control cards need `format`, and get a job with a first choice of parameters. A printout of
    BOXJEN gives the job as far as it can be recovered.

    Parameters
    ----------
    deck : str or path
        A card deck, a NAG data file, a bundled deck's name, a file of data cards or a printout.
    folder : str or path
        Where to write the files. It is made if need be.
    program : str, optional
        As for `run_deck`. For data cards it is "main1" by default, or "macorr" for several series.
    machine : str, optional
        As for `run_deck`. The job records it.
    as_published : bool, default False
        As for `run_deck`. The job records it.
    blanks : str, default "zero"
        As for `run_deck`.
    encoding : str, optional
        As for `run_deck`.
    overwrite : bool, default False
        Whether to replace files in `folder` that have other content.
    format : str, optional
        The FORTRAN FORMAT of the cards, such as "(20X,12F5.0)", if they hold nothing but data.
    series : int, optional
        With `format`, how many values belong to each time. By default there is one.
    consecutive : bool, default False
        With `format`, whether each series comes whole, from a new card, as for `read_table`.
    missing : str, float or list of them, optional
        With `format`, what stands for a missing value, such as "******" or "blank".
    header, footer : int, optional
        With `format`, how many cards to pass over at the start and at the end.
    file : int, optional
        As for `run_deck`.
    source, max_steps, fix_ups
        As for `run_deck`. `program.py` records the last two.
    progress : callable, optional
        As for `run_deck`.

    Returns
    -------
    Migration
        The paths of the files, and any warnings.

    Examples
    --------
    >>> from pyboxjen import run_deck
    >>> from pyboxjen.archive import migrate
    >>> migration = migrate("gnp_estimate", "estimate")
    >>> run_deck(migration.job).listing == run_deck("gnp_estimate").listing
    True
    """
    if is_job_file(deck):
        raise InputError(f"{deck}: is a job file already. Give a deck.")
    sources = source_paths(source)
    extras = extras_of(sources, max_steps, fix_ups, encoding)
    settings = program, machine, as_published, blanks, encoding, file, progress, extras
    request = Request(deck, deck_path(deck), *settings)
    options = {"series": series, "missing": missing, "header": header, "footer": footer}
    options = {name: value for name, value in options.items() if value is not None}
    options |= given(consecutive=consecutive)
    if format is not None and sources:
        raise InputError("the source reads the cards itself. Leave out " + option("format") + ".")
    if format is not None:
        outcome = _from_data_cards(request, options | {"format": format})
    elif options:
        raise InputError(
            option(next(iter(options))) + " is for data cards. Give " + option("format") + " too."
        )
    elif not sources and (printout := _as_printout(request)):
        outcome = _from_printout(request, *printout)
    else:
        outcome = from_deck(request)
    write_folder(Path(folder), outcome.files, [request.path, *sources], overwrite)
    paths = tuple(Path(folder, name) for name in outcome.files)
    data, script = (next((p for p in paths if p.name == name), None) for name in (DATA, SCRIPT))
    job, own = (Path(folder, name) if name in outcome.files else None for name in (JOB, PROGRAM))
    return Migration(data, job, script, outcome.warnings, paths, outcome.comparison, own)
