"""Running a deck or a job file."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from pyboxjen._cards import read_deck
from pyboxjen._files import PathLike
from pyboxjen.archive._deck import bundled_decks, deck_path
from pyboxjen.archive._execute import Run, execute
from pyboxjen.errors import InputError


def is_job_file(path: PathLike) -> bool:
    return Path(path).suffix.lower() == ".toml"


@contextmanager
def naming(path: PathLike) -> Iterator[None]:
    """Put the file's name before any refusal."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def input_files(path: PathLike) -> list[PathLike]:
    """Every file that running `path` would read."""
    if not is_job_file(path):
        return [deck_path(path) if path in bundled_decks() else path]
    from pyboxjen.archive._job_file import read_job

    try:
        return [path, read_job(path).data_path]
    except InputError:
        return [path]


def run_deck(
    path: PathLike,
    program: str | None = None,
    machine: str | None = None,
    *,
    as_published: bool | None = None,
    blanks: str = "zero",
    encoding: str | None = None,
) -> Run:
    """Run a card deck, a NAG data file, a job file (.toml), or a bundled deck given by name.

    program       main1, main2, macorr, forcst, g13dbf or g13bhf; by default, as the deck suggests
    machine       ibm360, ieee32 or ieee64; by default the job file's, or else the program's own
    as_published  whether to reproduce the originals' defects; by default as a job file says
    blanks        "zero" reads blanks in a number as zeros, as in 1979; "null" ignores them
    encoding      the deck's, such as "cp500", if it is not worked out rightly
    """
    if is_job_file(path):
        from pyboxjen.archive._punch import run_job

        return run_job(path, program, machine, as_published)
    deck = read_deck(deck_path(path), encoding)
    with naming(path):
        return execute(deck, program, machine, bool(as_published), blanks)[0]
