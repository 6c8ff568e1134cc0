"""A file as rows and columns of text cells, and messages that point into it."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from pyboxjen._wording import for_command_line, some
from pyboxjen.tables._advice import Caution, Refusal, Remedy
from pyboxjen.tables._cells.rows import Positions as Positions
from pyboxjen.tables._cells.rows import Rows, encode

CELL_LIMIT = 40_000_000


class StoredNumber(str):
    """A workbook's or a card's number. Its point is a decimal point, whatever text cells use."""


@dataclass
class Grid:
    """The rows that are not empty, and what reading them has assumed so far.

    A workbook has no separator. `comments` are the lines above the table that are not among `rows`.
    """

    source: str
    rows: Rows = field(default_factory=lambda: Rows.of([]))
    separator: str | None = None
    notes: list[str] = field(default_factory=list)
    comments: list[int] = field(default_factory=list)
    from_1904: bool = False  # whether a workbook numbers its days from then, and not from 1900

    def refusal(
        self,
        message: str,
        row: int | None = None,
        name: str | None = None,
        remedies: Iterable[Remedy] = (),
    ) -> Refusal:
        place = self.source
        if row is not None:
            place += f", row {row}"
        if name is not None:
            place += f", column {shown(name)}"
        return Refusal(f"{place}: " + message, remedies)

    def ending_above(self, row: int) -> Remedy:
        below = int((self.rows.numbers >= row).sum())
        return Remedy("If the data end above this row", {"footer": below})

    def caution(self, text: str) -> None:
        self.notes.append(Caution(text, for_command_line(text)))

    def check_size(self, cells: int) -> None:
        if cells > CELL_LIMIT:
            raise self.refusal(
                f"has more than the limit of {CELL_LIMIT:,} cells. Keep the part that you need."
            )


@dataclass(frozen=True, eq=False)
class Column:
    """The cells under one heading, which is "" if there is none. `rows` are their row numbers.

    A long table says the same few things over and over, so most work is done on `distinct`.
    """

    name: str
    heading: str
    cells: list[str]
    rows: list[int]
    place: int = 0  # in the file, from 1

    @classmethod
    def of(cls, name: str, heading: str, body: Rows, rows: list[int], at: int) -> "Column":
        column = cls(name, heading, body.column(at), rows, at + 1)
        vars(column)["_encoded"] = body.encoded(at)
        return column

    @cached_property
    def _encoded(self) -> tuple[list[str], Positions]:
        return encode(self.cells)

    @property
    def distinct(self) -> list[str]:
        """Each cell once, in the order of the file."""
        return self._encoded[0]

    @property
    def codes(self) -> Positions:
        """Where each cell is in `distinct`."""
        return self._encoded[1]

    @cached_property
    def sample(self) -> list[str]:
        """Enough distinct, filled cells, from all along the column, to tell what it holds."""
        filled = list(filter(None, self.distinct))
        return filled[:: len(filled) // 100 + 1]

    def row_of(self, cell: str) -> int:
        return self.rows[self.cells.index(cell)]


def ranked(numbers: Positions) -> tuple[Positions, Positions]:
    """The distinct ones among small numbers from 0, and the place of each among those."""
    seen = np.bincount(numbers) > 0
    return np.flatnonzero(seen), (seen.cumsum() - 1)[numbers]


def taken(columns: list[Column], positions: Positions) -> list[Column]:
    """Columns of one table, with only the cells at these ascending positions."""
    if len(positions) == len(columns[0].cells):
        return columns
    kept = positions.tolist()
    rows = [columns[0].rows[at] for at in kept]
    return [replace(c, cells=[c.cells[at] for at in kept], rows=rows) for c in columns]


def filled_down(column: Column) -> list[str]:
    """Merged cells, and printed tables, give a year or a label only on its first row."""
    if "" not in column.distinct:
        return column.cells
    cells = column.cells[:1]
    for cell in column.cells[1:]:
        cells.append(cell or cells[-1])
    return cells


def shown(text: str) -> str:
    """Users' text, quoted and cut short for a message."""
    return repr(text if len(text) <= 40 else text[:37] + "...")


def named(columns: Iterable[Column]) -> str:
    names = [
        shown(column.name) if column.heading or not column.place else f"column {column.place}"
        for column in columns
    ]
    return some(names, 12)


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"
