"""Columns of times written as an outline, in which a year stands once above its parts."""

import re
from dataclasses import replace

from pyboxjen.tables._dates import month_number, quarter_number
from pyboxjen.tables._grid import Column

_YEAR_AND_PART = re.compile(r"((?:1[5-9]|2[01])\d\d)(?:[-:. ]+(.+))?")


def years_carried_down(columns: list[Column]) -> list[Column]:
    """Spell out "2019 Jan", "Feb", ... and "2019", "Jan", "Feb", ... with a year in every cell."""
    return [_with_years(column) or column for column in columns]


def _with_years(column: Column) -> Column | None:
    if not column.cells or not _YEAR_AND_PART.fullmatch(column.cells[0]):
        return None
    if not any(map(_is_part, column.cells[1:3])):
        return None
    year, cells = "", []
    for cell in column.cells:
        if found := _YEAR_AND_PART.fullmatch(cell):
            year, part = found.groups()
        else:
            part = cell
        cells.append(f"{year} {part}" if part and _is_part(part) else cell)
    return replace(column, cells=cells)


def _is_part(cell: str) -> bool:
    return bool(month_number(cell) or quarter_number(cell))
