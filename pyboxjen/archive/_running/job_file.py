"""Reading and checking a job file."""

import os
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Any

from pyboxjen._files import MEGABYTE, PathLike, read_text
from pyboxjen.archive._naming import naming
from pyboxjen.archive._programs import program_named
from pyboxjen.archive._programs.program import Content, Key, Program
from pyboxjen.archive._running import job_schema as schema
from pyboxjen.archive._toml import parse_toml
from pyboxjen.errors import InputError
from pyboxjen.fortran import machine_named

SIZE_LIMIT = MEGABYTE

_WANTED = {
    "integer": "a whole number of up to nine digits",
    "real": "a number",
    "switch": "true or false",
    "text": "one line of text, in quotes",
    "label": "text in quotes, a number or a date",
    "labels": "text in quotes, a number, or a list of them",
    "choices": 'columns with their values, as in { area = "north" }',
    "texts": "a list of lines of text, in quotes",
    "cards": "a list of up to three lines of text",
    "matrix": "a list of rows of numbers",
    "matrices": "a list of matrices, each a list of rows of numbers",
}


@dataclass(frozen=True)
class JobFile:
    """A job file's content. Numbers with a point are exact Decimals."""

    path: Path
    program: Program
    content: Content

    @property
    def data_path(self) -> Path:
        name: str = self.content["data"]["file"]
        return self.path.parent / name

    @property
    def table_options(self) -> dict[str, Any]:
        data = self.content["data"]
        options = {key: _plain(data[key]) for key in data if key not in ("file", "dform")}
        return {"file" if key == "tape_file" else key: value for key, value in options.items()}


@dataclass(frozen=True)
class Stack:
    """All that a job file runs: its own job, or those of the files that it names."""

    path: Path
    jobs: list[JobFile]
    original: Content | None
    """How to read the deck that it was migrated from."""

    @property
    def original_path(self) -> Path | None:
        return self.path.parent / self.original["file"] if self.original else None

    @property
    def files(self) -> list[Path]:
        paths = [self.path, *(path for job in self.jobs for path in (job.path, job.data_path))]
        if self.original_path and os.path.exists(self.original_path):
            paths.append(self.original_path)
        return list(dict.fromkeys(paths))


def _plain(value: Any) -> Any:
    """A table's cells are text, so a code such as -99.99 goes to the reader as it was written."""
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_plain(item) for item in value]
    return str(value) if isinstance(value, Decimal) else value


def _is_list_of(value: object, kind: str) -> bool:
    return isinstance(value, list) and bool(value) and all(_is(item, kind) for item in value)


def _is(value: Any, kind: str) -> bool:
    match kind:
        case "integer":
            return type(value) is int and -(10**9) < value < 2**31
        case "real" if isinstance(value, Decimal):
            return value.is_finite() and abs(value.adjusted()) < 9999
        case "real":
            return type(value) is int and abs(value) < 10**400
        case "switch":
            return isinstance(value, bool)
        case "text":
            return isinstance(value, str) and value.isprintable()
        case "label":
            return isinstance(value, date) or _is(value, "text") or _is(value, "real")
        case "labels":
            return _is(value, "label") or _is_list_of(value, "label")
        case "choices":
            return isinstance(value, dict) and all(_is(item, "labels") for item in value.values())
        case "texts":
            return _is_list_of(value, "text")
        case "cards":
            return _is_list_of(value, "text") and len(value) <= 3
        case "row" | "matrix" | "matrices":
            return _is_list_of(value, {"row": "real", "matrix": "row", "matrices": "matrix"}[kind])
    return True


def _check(table: object, place: str, keys: Sequence[Key], others: Collection[str] = ()) -> None:
    if not isinstance(table, dict):
        raise InputError(
            f"{place}is missing, or is not a table. `pyboxjen migrate` shows the form."
        )
    known = [key.name for key in keys] + list(others)
    if unknown := [name for name in table if name not in known]:
        raise InputError(f"{place}{unknown[0]!r} is not a key here. Use {', '.join(known)}.")
    for key in keys:
        if key.required and key.name not in table:
            raise InputError(f"{place}{key.name} is missing. Add it: {key.note}.")
        if key.name in table and not _is(table[key.name], key.kind):
            raise InputError(f"{place}{key.name} must be {_WANTED[key.kind]}.")


def _check_version(content: dict[str, Any]) -> None:
    if content.get("format") != schema.FORMAT_NAME or "version" not in content:
        raise InputError(
            f'not a job file, which begins with format = "{schema.FORMAT_NAME}" and '
            f"version = {schema.VERSION}. `pyboxjen migrate` writes one."
        )
    if not _is(content["version"], "integer"):
        raise InputError(f"version must be a whole number. Write version = {schema.VERSION}.")
    if not schema.FIRST_VERSION <= content["version"] <= schema.VERSION:
        raise InputError(
            f"version is {content['version']}, and this release reads versions "
            f"{schema.FIRST_VERSION} to {schema.VERSION}. Upgrade pyboxjen."
        )


def _check_sections(content: Content, program: Program) -> None:
    _check(content, "", schema.settings_of(program), ["data", *program.sections, "original"])
    machine_named(content.get("machine", program.machine))
    for name, (keys, repeated) in schema.sections_of(program).items():
        if not repeated:
            _check(content.get(name), f"[{name}] ", keys)
            continue
        if not _is_list_of(content.get(name), "any"):
            raise InputError(f"[[{name}]] is missing. Give one or more, in double brackets.")
        for number, table in enumerate(content[name], 1):
            _check(table, f"[[{name}]] number {number}: ", keys)


def is_job_file(path: PathLike) -> bool:
    return Path(path).suffix.lower() == ".toml"


def _content(path: Path) -> Content:
    text = read_text(path, SIZE_LIMIT)
    with naming(path):
        content = parse_toml(text, "a job file")
        _check_version(content)
        if "original" in content:
            _check(content["original"], "[original] ", schema.ORIGINAL)
    return content


def _job(path: Path, content: Content) -> JobFile:
    with naming(path):
        if "runs" in content:
            raise InputError("is a list of runs, within another. Name its jobs in the outer one.")
        program = program_named(str(content.get("program", ""))[:40])
        _check_sections(content, program)
    return JobFile(path, program, content)


def read_stack(path: PathLike) -> Stack:
    path = Path(path)
    content = _content(path)
    if "runs" not in content:
        return Stack(path, [_job(path, content)], content.get("original"))
    with naming(path):
        _check(content, "", schema.STACK, ["original"])
    paths = [path.parent / name for name in content["runs"]]
    return Stack(path, [_job(each, _content(each)) for each in paths], content.get("original"))
