"""From a deck to a table, a job file and a Python script."""

import os
import tempfile
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple

from pyboxjen._cards import Deck, read_deck
from pyboxjen._files import PathLike, refuse_overwriting, write_file
from pyboxjen.archive import _job_schema as schema
from pyboxjen.archive._analysis import analysis_text
from pyboxjen.archive._deck import deck_path
from pyboxjen.archive._execute import Run, execute
from pyboxjen.archive._job_cards import deck_text
from pyboxjen.archive._job_text import job_text
from pyboxjen.archive._programs import NAG_PROGRAMS
from pyboxjen.archive._run import is_job_file, naming, run_deck
from pyboxjen.errors import InputError
from pyboxjen.fortran import Field
from pyboxjen.tables._write import csv_text

_DATA, _JOB, _SCRIPT = "data.csv", "job.toml", "analysis.py"


@dataclass(frozen=True)
class Migration:
    """The files that `migrate` wrote, and the deck's warnings."""

    data: Path
    job: Path
    script: Path
    warnings: list[str]


class _Parts(NamedTuple):
    """A deck taken apart."""

    job: dict[str, Any]
    names: Sequence[str]
    rows: Sequence[Sequence[Decimal]]


def _by_variable(fields: Sequence[Field]) -> dict[str, list[Any]]:
    """Each variable's values in the order read, under its name in lower case."""
    values = defaultdict(list)
    for field in fields:
        values[field.name.partition("(")[0].lower()].append(field.value)
    return values


def _section(read: dict[str, list[Any]], keys: schema.Section, index: int = 0) -> dict[str, Any]:
    def converted(key: schema.Key) -> Any:
        value = read[key.name][index]
        if key.kind == "cards":
            return [card.rstrip() for card in _in_groups(value, 72)]
        return int(value) if key.kind == "integer" else value

    return {key.name: converted(key) for key in keys}


def _in_groups(values: Any, size: int) -> list[Any]:
    return [values[start : start + size] for start in range(0, len(values), size)]


def _card_parts(program: str, fields: Sequence[Field]) -> _Parts:
    read = _by_variable(fields)
    count = int(read["nseries"][0]) if "nseries" in read else 1
    for name in ("phi", "sigma"):
        read[name] = _in_groups(_in_groups(read[name], count), count)
    read["phi"] = [read["phi"]]
    job: dict[str, Any] = {"data": {"dform": read["dform"][0].strip()}}
    for name, keys in schema.SECTIONS[program].items():
        if name in schema.REPEATED_SECTIONS:
            job[name] = [_section(read, keys, index) for index in range(len(read[keys[0].name]))]
        else:
            job[name] = _section(read, keys)
    names = ["value"] if read["dat"] else [f"z{number + 1}" for number in range(count)]
    return _Parts(job, names, _in_groups(read["dat"] or read["z"], count))


def _nag_parts(program: str, deck: Deck) -> _Parts:
    from pyboxjen.nag import _examples

    example = _examples.read_example(program, deck.cards)
    job = {"heading": example.heading, "data": {}, "parameters": example.parameters}
    return _Parts(job, example.columns, example.rows)


def _texts(run: Run, parts: _Parts) -> dict[str, str]:
    settings = {"program": run.program, "machine": run.machine, "as_published": run.as_published}
    job: dict[str, Any] = settings | parts.job
    job["data"] |= {"file": _DATA, "columns": list(parts.names)}
    numbers = [[float(value) for value in row] for row in parts.rows]
    try:
        kept = [[Decimal(repr(number)) for number in row] for row in numbers]
        deck_text(job, run.program, parts.names, kept)
    except InputError:
        # Some FORMATs can be read but not punched, such as one that reads a column twice.
        job["data"].pop("dform", None)
    return {
        _DATA: csv_text(parts.names, numbers),
        _JOB: job_text(job),
        _SCRIPT: analysis_text(job),
    }


def _prove(texts: dict[str, str], run: Run) -> None:
    """Refuse files that would not print the deck's listing."""
    with tempfile.TemporaryDirectory() as scratch:
        for name, text in texts.items():
            Path(scratch, name).write_bytes(text.encode())
        if run_deck(Path(scratch, _JOB)).listing != run.listing:
            raise InputError(
                "a table of double-precision numbers would not give the same listing. Round any "
                "value of more than 15 digits, or use --machine ieee64."
            )


def _write(folder: Path, texts: dict[str, str], deck: PathLike, overwrite: bool) -> None:
    for name, text in texts.items():
        path = folder / name
        refuse_overwriting(path, [deck])
        if os.path.isdir(path):
            raise InputError(f"{path}: is a folder. Move it, or choose another output folder.")
        if not overwrite and os.path.isfile(path) and path.read_bytes() != text.encode():
            raise InputError(
                f"{path}: already exists, with other content. Choose another folder, or use "
                "--overwrite."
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
) -> Migration:
    """Write `data.csv`, `job.toml` and `analysis.py` for a deck, in `folder`.

    Nothing is written unless the job prints the deck's listing, byte for byte. The other
    arguments are those of `run_deck`.
    """
    if is_job_file(deck):
        raise InputError(f"{deck}: is a job file already. Give a deck.")
    path = deck_path(deck)
    cards = read_deck(path, encoding)
    with naming(deck):
        run, fields = execute(cards, program, machine, as_published, blanks)
        is_nag = run.program in NAG_PROGRAMS
        texts = _texts(
            run, _nag_parts(run.program, cards) if is_nag else _card_parts(run.program, fields)
        )
        _prove(texts, run)
    _write(Path(folder), texts, path, overwrite)
    return Migration(Path(folder, _DATA), Path(folder, _JOB), Path(folder, _SCRIPT), run.warnings)
