"""Finding the columns and rows that the options name."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from pyboxjen._times.text import plain_decimal
from pyboxjen._wording import some
from pyboxjen.errors import InputError
from pyboxjen.tables._cells.grid import Column, Grid, filled_down, shown, taken
from pyboxjen.tables._table import find_columns, name_key


def pick(grid: Grid, columns: list[Column], names: list[str]) -> list[Column]:
    return [columns[at] for at in positions_of(grid, [column.name for column in columns], names)]


def positions_of(grid: Grid, known: Sequence[str], names: list[str]) -> list[int]:
    try:
        return find_columns(known, split_names(names, known))
    except InputError as error:
        raise type(error)(f"{grid.source}: {error}") from None


def asked_for(columns: list[Column], names: list[str] | None) -> list[Column]:
    """The columns that these names point to. Other names may be those of a long table's series."""
    keys = set(map(name_key, split_names(names or [], [column.name for column in columns])))
    return [column for column in columns if name_key(column.name) in keys]


def split_names(texts: list[str], known: Sequence[str]) -> list[str]:
    """Names with commas between them. A known name may have commas of its own."""
    keys, names = set(map(name_key, known)), []
    for text in texts:
        parts = text.split(",")
        while parts:
            ends = range(len(parts), 1, -1)
            end = next((end for end in ends if name_key(",".join(parts[:end])) in keys), 1)
            names.append(",".join(parts[:end]))
            del parts[:end]
    return names


def rows_where(grid: Grid, columns: list[Column], where: dict[str, list[str]]) -> list[Column]:
    """The columns, with only the rows that meet every condition."""
    for name, wanted in where.items():
        column, *others = pick(grid, columns, [name])
        if others:
            raise grid.refusal(f"{shown(name)} is several columns. Give each its own condition.")
        blanks = column.cells.count("")
        if column.cells[0] and blanks > len(column.cells) - blanks == len(column.distinct) - 1:
            column = replace(column, cells=filled_down(column))
        keys = list(map(_key, column.distinct))
        values = split_names(wanted, column.distinct)
        for value in values or [""]:
            if _key(value) not in keys:
                # The nearest come first, since a column may hold hundreds.
                near = sorted(column.distinct, key=lambda c: name_key(value) not in name_key(c))
                choices = some(list(map(shown, near[:1000])), 20)
                among = " among the rows chosen" if name != next(iter(where)) else ""
                message = f"no cell is {shown(value)}{among}. Choose from {choices}."
                raise grid.refusal(message, name=column.name)
        matches = np.isin(np.array(keys), list(map(_key, values)))
        columns = taken(columns, np.flatnonzero(matches[column.codes]))
    return columns


def _key(cell: str) -> str:
    """North is north, and 7.0 is 7. Codes such as 14.20 and 007 are compared as written."""
    whole = cell.removesuffix(".0")
    return whole if plain_decimal(whole) is not None else name_key(cell)
