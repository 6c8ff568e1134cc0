"""From a deck to a table, a job file and a Python script."""

import os
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from pyboxjen._cards import SIZE_LIMIT, Deck, parse_deck
from pyboxjen._files import PathLike, read_bytes, refuse_overwriting, write_file
from pyboxjen._wording import message_of, option
from pyboxjen.archive._migration.job_text import job_text
from pyboxjen.archive._naming import naming
from pyboxjen.archive._programs import PROGRAMS, program_named
from pyboxjen.archive._programs.program import Content, Parts, Program, Progress
from pyboxjen.archive._running.bundled import deck_path
from pyboxjen.archive._running.execute import Run, execute
from pyboxjen.archive._running.job_file import is_job_file
from pyboxjen.archive._running.job_run import rows_of
from pyboxjen.archive._running.run import run_deck
from pyboxjen.errors import InputError
from pyboxjen.fortran import machine_named

_DATA, _JOB, _SCRIPT = "data.csv", "job.toml", "analysis.py"

Texts = dict[str, str]
"""The content of each file, by name."""


@dataclass(frozen=True)
class Migration:
    """The files that `migrate` wrote.

    Attributes
    ----------
    data : Path
        The CSV table, with one series to a column.
    job : Path
        The job file, which holds the other cards as named parameters.
    script : Path
        The Python script that does the same analysis with the modern API.
    warnings : list of str
        Whatever was doubtful in the deck.

    Examples
    --------
    >>> from pyboxjen.archive import migrate
    >>> migration = migrate("gnp_identify", "identify")
    >>> migration.data.name, migration.job.name, migration.script.name
    ('data.csv', 'job.toml', 'analysis.py')
    """

    data: Path
    job: Path
    script: Path
    warnings: list[str]


def _texts(program: Program, machine: str, as_published: bool, parts: Parts) -> Texts:
    from pyboxjen.tables.internal import csv_text

    job: Content = {
        "program": program.name,
        "machine": machine,
        "as_published": as_published,
    } | parts.job
    job["data"] = {**parts.job["data"], "file": _DATA, "columns": list(parts.names)}
    numbers = [[float(value) for value in row] for row in parts.rows]
    try:
        kept = [[Decimal(repr(number)) for number in row] for row in numbers]
        program.deck_text(Parts(job, parts.names, kept))
    except InputError:
        # Some FORMATs can be read but not punched, such as one that reads a column twice.
        job["data"].pop("dform", None)
    return {
        _DATA: csv_text(parts.names, numbers),
        _JOB: job_text(program, job),
        _SCRIPT: program.script(job),
    }


def _trial_run(texts: Texts, progress: Progress | None) -> Run:
    with tempfile.TemporaryDirectory() as scratch:
        for name, text in texts.items():
            Path(scratch, name).write_bytes(text.encode())
        try:
            return run_deck(Path(scratch, _JOB), progress=progress)
        except InputError as error:
            raise InputError(str(error).replace(scratch + os.sep, "")) from None


def _from_deck(
    deck: Deck,
    program: str | None,
    machine: str | None,
    as_published: bool,
    blanks: str,
    progress: Progress | None,
) -> tuple[Texts, list[str]]:
    run, fields = execute(deck, program, machine, as_published, blanks, progress)
    ran = program_named(run.program)
    texts = _texts(ran, run.machine, as_published, ran.take_apart(deck.cards, fields))
    if _trial_run(texts, progress).listing != run.listing:
        raise InputError(
            "a table of double-precision numbers would not give the same listing. Round any "
            "value of more than 15 digits, or use " + option("machine", "ieee64") + "."
        )
    return texts, run.warnings


def _from_data_cards(
    parts: Parts,
    program: str | None,
    machine: str | None,
    as_published: bool,
    progress: Progress | None,
) -> tuple[Texts, list[str]]:
    chosen = program_named(program or ("main1" if len(parts.names) == 1 else "macorr"))
    if chosen.starter is None:
        others = ", ".join(name for name, other in PROGRAMS.items() if other.starter)
        raise InputError(
            f"{chosen.name} needs parameters that data cards do not hold. Choose from {others}."
        )
    parts = parts._replace(job=parts.job | chosen.starter(parts.rows))
    texts = _texts(chosen, machine_named(machine or chosen.machine).name, as_published, parts)
    warnings = [
        f"there were no control cards, so {_JOB} has a first choice of parameters for "
        f"{chosen.name}. Edit them to suit the data."
    ]
    try:
        _trial_run(texts, progress)
    except InputError as error:
        # The table is whole, and the modern API has none of the old programs' limits.
        warnings.append("the job must be edited before it will run. " + message_of(error))
    return texts, warnings


def _write(folder: Path, texts: Texts, deck: PathLike, overwrite: bool) -> None:
    for name, text in texts.items():
        path = folder / name
        refuse_overwriting(path, [deck])
        if os.path.isdir(path):
            raise InputError(f"{path}: is a folder. Move it, or choose another output folder.")
        if not overwrite and os.path.isfile(path) and path.read_bytes() != text.encode():
            raise InputError(
                f"{path}: already exists, with other content. Choose another folder, or use "
                + option("overwrite", True)
                + "."
            )
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{folder}: cannot be made ({error.strerror}). Choose another.") from error
    for name, text in texts.items():
        write_file(folder / name, text)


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
    progress: Callable[[str], None] | None = None,
) -> Migration:
    """Turn a deck into `data.csv`, `job.toml` and `analysis.py`.

    Nothing is written unless the job prints the deck's listing, byte for byte. Data cards that
    have no control cards need `format`, and get a job with a first choice of parameters.

    Parameters
    ----------
    deck : str or path
        A card deck, a NAG data file, the name of a bundled deck, or a file of data cards.
    folder : str or path
        Where to write the three files. It is made if need be.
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
    progress : callable, optional
        As for `run_deck`.

    Returns
    -------
    Migration
        The paths of the three files, and any warnings.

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
    path = deck_path(deck)
    if format is not None:
        from pyboxjen.tables.internal import read_quietly

        table = read_quietly(path, format=format, series=series, blanks=blanks, encoding=encoding)
        with naming(deck):
            parts = Parts({"data": {}}, table.names, rows_of(table))
            texts, warnings = _from_data_cards(parts, program, machine, as_published, progress)
        warnings = [*table.notes, *warnings]
    elif series is not None:
        raise InputError(
            option("series") + " is for data cards. Give " + option("format") + " too."
        )
    else:
        cards = parse_deck(read_bytes(path, SIZE_LIMIT), path, encoding)
        with naming(deck):
            texts, warnings = _from_deck(cards, program, machine, as_published, blanks, progress)
    _write(Path(folder), texts, path, overwrite)
    return Migration(Path(folder, _DATA), Path(folder, _JOB), Path(folder, _SCRIPT), warnings)
