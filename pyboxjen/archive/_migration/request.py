"""What a migration is asked for, and what comes of it."""

from typing import Any, NamedTuple

from pyboxjen._files import PathLike
from pyboxjen.archive._listings.comparison import Comparison
from pyboxjen.archive._migration.folder import Files
from pyboxjen.archive._programs.program import Progress
from pyboxjen.archive._running.source import Extras


class Request(NamedTuple):
    """What to migrate, and how to read and run it."""

    name: PathLike
    path: PathLike
    program: str | None
    machine: str | None
    as_published: bool
    blanks: str
    encoding: str | None
    file: int | None
    progress: Progress | None
    extras: Extras


class Outcome(NamedTuple):
    files: Files
    warnings: list[str]
    comparison: Comparison | None = None


def given(**options: Any) -> dict[str, Any]:
    return {name: value for name, value in options.items() if value}
