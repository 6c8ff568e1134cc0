"""The values of the chosen series, with NaN for those that are missing."""

import math
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pyboxjen._times.text import are_out_of_order
from pyboxjen.tables._advice import Refusal, Remedy
from pyboxjen.tables._cells.contents import PLAIN, is_number, is_withheld, possible_values
from pyboxjen.tables._cells.grid import Column, Grid, Positions, StoredNumber, shown, taken
from pyboxjen.tables._cells.kinds import truth_values
from pyboxjen.tables._clock.row_times import describe_dates
from pyboxjen.tables._options import Options
from pyboxjen.tables._series.choice import Chosen
from pyboxjen.tables._series.numbers import marks_shown, read_numbers


class Values(NamedTuple):
    numbers: NDArray[np.float64]  # a row for each row of the file, and a column for each column
    columns: list[Column]  # the cells that they came from


def read_values(grid: Grid, chosen: Chosen, rows: Positions, options: Options) -> Values:
    columns = taken(chosen.columns, rows)
    numbers = np.empty((len(rows), len(columns)))
    for at, column in enumerate(columns):
        numbers[:, at] = _read_column(grid, column, chosen, options)
    return Values(numbers, columns)


def _read_column(
    grid: Grid, column: Column, chosen: Chosen, options: Options
) -> NDArray[np.float64]:
    mark = options.decimal or ("," if marks_shown(column.sample) == {","} else ".")
    marks, codes = _missing_codes(options.missing, mark)
    # In a workbook a stored 1.234 and the text 1.234 may differ, so no cell stands for another.
    cells, places = column.cells, np.arange(len(column.cells))
    if grid.separator is not None:
        cells, places = column.distinct, column.codes
    texts = dict.fromkeys(cell for cell in cells if type(cell) is not StoredNumber)
    known = truth_values(column, asked=True)
    if known:
        meanings = " and ".join(f"{shown(text)} as {value:g}" for text, value in known.items())
        grid.notes.append(f"Column {shown(column.name)} is read with {meanings}.")
    for text in texts:
        absent = text.casefold() in marks or is_withheld(text)
        if absent and text not in known:
            known[text] = math.nan
    rest = [text for text in texts if text not in known]
    fault = partial(_not_numbers, grid, column, chosen, options)
    known |= read_numbers(grid, column, rest, chosen.numeric, options.decimal, fault)
    values = np.array(
        [float(cell) if type(cell) is StoredNumber else known[cell] for cell in cells]
    )
    values[np.isin(values, codes)] = math.nan
    return values[places]


def _missing_codes(given: list[str], mark: str) -> tuple[set[str], list[float]]:
    """The texts and the numbers that the user calls missing. Commas may part several of them."""
    texts = []
    for text in given:
        one_number = mark == "," and "," in possible_values(text)
        texts += [text] if one_number else [text, *map(str.strip, text.split(","))]
    codes = [float(text) for text in texts if PLAIN.fullmatch(text)]
    if mark == ",":
        codes += [possible_values(text).get(",", math.nan) for text in texts if "," in text]
    return {text.casefold() for text in texts}, codes


def _may_be_a_mark(cell: str) -> bool:
    """A word may stand for a missing value, and so may a bound such as <1. A typing slip cannot."""
    return cell.startswith(("<", ">")) or not any(map(str.isdigit, cell))


def _not_numbers(
    grid: Grid, column: Column, chosen: Chosen, options: Options, faults: list[str]
) -> Refusal:
    cell, position = faults[0], column.cells.index(faults[0])
    row, remedies = column.rows[position], []
    if cell.startswith("=") and grid.separator is None:
        cause = f"the formula {shown(cell)} has no saved result. Save the file from a spreadsheet."
    else:
        cause = f"{shown(cell)} is not a finite number. Correct it."
    if len(faults) == len(column.distinct) and are_out_of_order(faults) is not None:
        cause += " Or is it a time? " + describe_dates()
    if position == 0 and not column.heading and options.header is None:
        remedies.append(Remedy("If this row is the header", {"header": row}))
    elif len(faults) <= 3 and all(map(_may_be_a_mark, faults)):
        marks = {"missing": options.missing + faults}
        remedies.append(Remedy("If it stands for a missing value", marks))
    if position and column.place and not any(map(is_number, column.cells[position:])):
        remedies.append(grid.ending_above(row))
    others = [other.name for other in chosen.columns if other.name != column.name]
    if others and not options.columns:
        some_others = {"columns": others if len(others) <= 6 else others[:1]}
        remedies.append(Remedy("To read other series only", some_others))
    return grid.refusal(cause, row, column.name, remedies)
