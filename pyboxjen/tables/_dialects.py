"""Habits of particular programs and publishers, each under its name."""

from dataclasses import replace

from pyboxjen._times.text import with_years
from pyboxjen.tables._cells.contents import is_number
from pyboxjen.tables._cells.grid import Column
from pyboxjen.tables._cells.headings import time_role
from pyboxjen.tables._cells.rows import Row, Rows


def years_carried_down(columns: list[Column]) -> list[Column]:
    """A pivot table gives each year once, above its months or beside the first of them."""
    return [
        column
        if (cells := with_years(column.cells)) is column.cells
        else replace(column, cells=cells)
        for column in columns
    ]


def eurostat_labels(columns: list[Column]) -> list[Column]:
    r"""Eurostat packs several labels in each cell of a first column such as `unit,area\time`."""
    first = columns[0]
    names = first.heading.partition("\\")[0].split(",")
    if names == [first.heading] or " " in ",".join(names):
        return columns
    parts = {cell: cell.split(",") for cell in first.distinct}
    lettered = any(character.isalpha() for cell in first.sample for character in cell)
    if not lettered or any(len(labels) != len(names) for labels in parts.values()):
        return columns
    labels = [
        replace(first, name=name, heading=name, cells=[parts[cell][at] for cell in first.cells])
        for at, name in enumerate(names)
    ]
    return labels + columns[1:]


def is_pandas_header(rows: list[Row]) -> bool:
    """pandas heads unnamed columns 0, 1, 2, and leaves the heading of its index blank."""
    cells = rows[0].cells
    names = cells if cells[0] else cells[1:]
    if len(rows) < 2 or names != [str(at) for at in range(len(names))]:
        return False
    fractional = all(not cell.lstrip("-").isdecimal() for row in rows[1:] for cell in row.cells)
    return bool(rows[1].cells[0]) if not cells[0] else len(names) > 1 and fractional


def has_row_names(names: list[str], body: Rows, spaced: bool) -> bool:
    """R writes no heading over its row names, so each row has a cell more than the header."""
    if ((body[:-1] or body).widths != len(names) + 1).any():
        return False
    firsts = body.column(0)
    numbered = firsts in ([str(at + first) for at in range(len(body))] for first in (0, 1))
    labelled = spaced or numbered or not is_number(firsts[-1])
    return labelled and bool(body[0].cells[-1]) and not time_role(names[0])


def is_temperature(column: Column, beside_times: bool) -> bool:
    """Weather stations head the temperature T, which by itself would be the time."""
    return column.heading == "T" and beside_times
