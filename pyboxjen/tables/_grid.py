"""A file as rows of text cells, and messages that point into it."""

from dataclasses import dataclass, field
from typing import NamedTuple

from pyboxjen.errors import InputError


class StoredNumber(str):
    """A workbook's numeric cell. Its point is a decimal point, whatever the text cells use."""


class Row(NamedTuple):
    number: int  # as an editor or a spreadsheet shows it
    cells: list[str]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


@dataclass
class Grid:
    """The rows that are not empty. A workbook has no separator."""

    source: str
    rows: list[Row]
    separator: str | None = None
    notes: list[str] = field(default_factory=list)

    def refusal(self, message: str, row: int | None = None, name: str | None = None) -> InputError:
        place = self.source
        if row is not None:
            place += f", row {row}"
        if name is not None:
            place += f", column {shown(name)}"
        return InputError(f"{place}: " + message)


@dataclass(frozen=True, eq=False)
class Column:
    """The cells under one heading, which is "" if there is none. `rows` are their row numbers."""

    name: str
    heading: str
    cells: list[str]
    rows: list[int]

    def sample(self) -> list[str]:
        """Enough filled cells, from all along the column, to tell what it holds."""
        filled = [cell for cell in self.cells if cell]
        return filled[:: len(filled) // 100 + 1]


def shown(text: str) -> str:
    """Users' text, quoted and cut short for a message."""
    return repr(text if len(text) <= 40 else text[:37] + "...")


def option(name: str, value: str | int) -> str:
    """An option as both Python and the command line spell it."""
    literal = f'"{value}"' if isinstance(value, str) and not value.isupper() else value
    return f"{name}={literal} (--{name.replace('_', '-')} {value})"


def listed(items: list[str] | list[int]) -> str:
    more = f" and {len(items) - 8} more" if len(items) > 8 else ""
    return ", ".join(map(str, items[:8])) + more
