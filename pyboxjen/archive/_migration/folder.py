"""The files that a migration writes: making them, trying them, and saving them."""

import os
import tempfile
from collections.abc import Sequence
from decimal import Decimal
from pathlib import Path

from pyboxjen._files import PathLike, refuse_overwriting, write_file
from pyboxjen._wording import option
from pyboxjen.archive._migration.job_text import job_text, stack_text
from pyboxjen.archive._programs import program_named
from pyboxjen.archive._programs.program import Content, Parts, Progress
from pyboxjen.archive._running.execute import Run
from pyboxjen.archive._running.run import run_deck
from pyboxjen.errors import InputError

DATA, JOB, SCRIPT, ORIGINAL = "data.csv", "job.toml", "analysis.py", "deck.original"
PROGRAM, CARDS = "program.py", "cards.txt"

Files = dict[str, bytes]
"""The content of each file, by its path within the folder."""


def as_job(parts: Parts, program: str, machine: str, as_published: bool) -> Parts:
    """The parts as a job file and its table will hold them."""
    job: Content = {"program": program, "machine": machine, "as_published": as_published}
    job |= parts.job
    job["data"] = {**parts.job["data"], "file": DATA, "columns": list(parts.names)}
    rows = [[Decimal(repr(float(value))) for value in row] for row in parts.rows]
    kept = Parts(job, parts.names, rows)
    try:
        if "dform" in job["data"]:
            plain_deck(kept)
    except InputError:
        # Some FORMATs can be read but not punched, such as one that reads a column twice.
        del job["data"]["dform"]
    return kept


def plain_deck(job: Parts) -> str:
    return program_named(job.job["program"]).deck_text(job)


def _files_of(job: Parts, original: Content | None) -> dict[str, str]:
    from pyboxjen.tables.internal import csv_text

    program = program_named(job.job["program"])
    return {
        DATA: csv_text(job.names, [[float(value) for value in row] for row in job.rows]),
        JOB: job_text(program, job.job, original),
        SCRIPT: program.script(job.job),
    }


def job_files(jobs: Sequence[Parts], original: Content | None = None) -> Files:
    """One run's three files; or a folder of them for each run, and a job file that names those."""
    if len(jobs) == 1:
        texts = _files_of(jobs[0], original)
    else:
        texts = {
            f"run{number}/{name}": text
            for number, job in enumerate(jobs, 1)
            for name, text in _files_of(job, None).items()
        }
        texts[JOB] = stack_text([name for name in texts if name.endswith(JOB)], original)
    return {name: text.encode() for name, text in texts.items()}


def trial_run(files: Files, progress: Progress | None) -> Run:
    with tempfile.TemporaryDirectory() as scratch:
        for name, content in files.items():
            Path(scratch, name).parent.mkdir(exist_ok=True)
            Path(scratch, name).write_bytes(content)
        try:
            return run_deck(Path(scratch, JOB), progress=progress)
        except InputError as error:
            raise InputError(str(error).replace(scratch + os.sep, "")) from None


def write_folder(folder: Path, files: Files, inputs: Sequence[PathLike], overwrite: bool) -> None:
    for name, content in files.items():
        path = folder / name
        refuse_overwriting(path, inputs)
        if os.path.isdir(path):
            raise InputError(f"{path}: is a folder. Move it, or choose another output folder.")
        if not overwrite and os.path.isfile(path) and path.read_bytes() != content:
            raise InputError(
                f"{path}: already exists, with other content. Choose another folder, or use "
                + option("overwrite", True)
                + "."
            )
    for parent in sorted({(folder / name).parent for name in files}):
        try:
            parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            message = f"{parent}: cannot be made ({error.strerror}). Choose another."
            raise InputError(message) from error
    for name, content in files.items():
        write_file(folder / name, content)
