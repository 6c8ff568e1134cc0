"""All that the archive tools know about one program."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from pyboxjen.fortran import BaseJob, Card, Field

Rows = Sequence[Sequence[Decimal]]
Content = dict[str, Any]
"""A job file's keys and sections. Numbers with a point are exact Decimals."""
Progress = Callable[[str], None]


class Key(NamedTuple):
    """A key of a job file, and the comment that explains it there."""

    name: str
    kind: str
    """A kind of value that the job file's reader knows; or any, if the key's user checks it."""
    note: str
    required: bool = True
    since: int = 1
    """The first version of the job file to have it."""


class Section(NamedTuple):
    keys: tuple[Key, ...]
    repeated: bool = False


class Setup(NamedTuple):
    """How a deck is to be run."""

    machine: str
    as_published: bool
    blanks: str
    progress: Progress | None
    guessed: bool
    """Whether the program was recognised from the cards, and not named."""
    warnings: Sequence[str]
    """Those from reading the file."""
    fix_ups: bool = False


class Parts(NamedTuple):
    """A deck taken apart."""

    job: Content
    names: Sequence[str]
    rows: Rows


class Program(NamedTuple):
    name: str
    machine: str
    """The default."""
    opening: str
    """The first line that it prints, which marks its output in a whole job's printout."""
    fits: Callable[[Sequence[Card], str, str | None], bool]
    """Whether cards follow its layout, under a rule for blanks and any machine named."""
    run: Callable[[Sequence[Card], Setup], BaseJob]
    sections: dict[str, Section]
    take_apart: Callable[[Sequence[Card], Sequence[Field]], Parts]
    """From the cards, and the fields that a run read from them."""
    deck_text: Callable[[Parts], str]
    script: Callable[[Content], str]
    """The same analysis with the modern API."""
    starter: Callable[[Rows], Content] | None = None
    """Sections that suit a table, for data cards that came with no control cards."""
    list_directed: bool = False
    """Whether its input is a heading and free-form numbers, with no FORMAT."""
