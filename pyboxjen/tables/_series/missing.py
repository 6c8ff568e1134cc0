"""Notes that count the missing values, and a warning of numbers that may stand for more."""

import re
from collections import Counter

import numpy as np
from numpy.typing import NDArray

from pyboxjen._wording import option, some
from pyboxjen.tables._cells.grid import Grid, Positions, counted, shown
from pyboxjen.tables._options import Options
from pyboxjen.tables._series.values import Values
from pyboxjen.tables._table import Table

_USUAL_CODE = re.compile(r"-?(0\.)?(9\.?){2,}|-9|-1|-?[78]{4,}|-3276[78]|-?1e\+\d\d")


def note_missing(grid: Grid, values: Values, kept: Positions) -> None:
    """Count the cells of the rows `kept` that hold no value, by what they hold instead."""
    rows, columns = np.nonzero(np.isnan(values.numbers[kept]))
    if not len(rows):
        return
    cells = zip(kept[rows].tolist(), columns.tolist(), strict=True)
    marks = Counter(values.columns[column].cells[row] for row, column in cells)
    kinds = [f"{count} {shown(mark) if mark else 'empty'}" for mark, count in marks.most_common()]
    first = values.columns[columns[0]]
    grid.notes.append(
        f"{counted(len(rows), 'missing value')} ({some(kinds, 5)}), the first in row "
        f"{first.rows[kept[rows[0]]]}, column {shown(first.name)}."
    )


def note_uneven_cover(grid: Grid, values: NDArray[np.float64], given: NDArray[np.bool_]) -> None:
    """Say if some series lack rows that others have."""
    valued = ~np.isnan(values)
    running = np.logical_or.accumulate(valued) & np.logical_or.accumulate(valued[::-1])[::-1]
    if absent := int((running & ~given)[given.any(axis=1)].sum()):
        grid.notes.append(
            f"{counted(absent, 'missing value')} where a series has no row for a time that "
            "another has."
        )
    if short := int((~running).any(axis=0).sum()):
        grid.notes.append(
            f"Series that start late or end early have missing values there: {short} of "
            f"{values.shape[1]}."
        )


def warn_of_codes(grid: Grid, table: Table, options: Options) -> None:
    """Name the values that lie apart from their series as codes do. They are still read as data."""
    counts: Counter[str] = Counter()
    names: dict[str, None] = {}
    for name, series in zip(table.names, table.values.T, strict=True):
        if codes := _codes(series):
            counts.update(codes)
            names[shown(name)] = None
    if counts:
        found = some([f"{code} ({counted(count, 'time')})" for code, count in counts.items()])
        text = (
            f"{found} in {some(list(names), 5)} may stand for a missing value, lying apart from "
            "the other values, but is read as data. If it is a code, give "
            + option("missing", [*options.missing, *list(counts)[:8]])
            + "."
        )
        grid.caution(text)


def _codes(series: NDArray[np.float64]) -> dict[str, int]:
    """The codes among the least and greatest values, with how often each comes."""
    values, counts = np.unique(series[~np.isnan(series)], return_counts=True)
    texts = {at: f"{values[at]:.12g}" for at in (0, 1, -2, -1) if len(values) > 4}
    # A series may have two codes at one end, or one at each.
    usual = [at for at, text in texts.items() if _USUAL_CODE.fullmatch(text)]
    low = 2 if {0, 1} <= set(usual) else 1 if 0 in usual else 0
    high = len(values) - (2 if {-2, -1} <= set(usual) else 1 if -1 in usual else 0)
    found = {}
    for at, text in texts.items():
        place = at % len(values)
        if low <= place < high and at not in (0, -1):
            continue
        rest = values[max(low, 1) : high] if at >= 0 else values[low : min(high, len(values) - 1)]
        if len(rest) > 2 and _lies_apart(values[at], int(counts[at]), at in usual, rest):
            found[text] = int(counts[at])
    return found


def _lies_apart(value: float, count: int, usual: bool, rest: NDArray[np.float64]) -> bool:
    spread = rest[-1] / 2 - rest[0] / 2
    distance = max(rest[0] / 2 - value / 2, value / 2 - rest[-1] / 2)
    if not usual:
        return count > 1 and len(rest) > 10 and distance / 5 > spread
    if count == 1:
        return abs(value) >= 99 and distance > spread
    # -1 is near enough to a count or an amount, but such data are never negative.
    only_negative = value < 0 <= rest[0] and (len(rest) > 20 or value < -1)
    return bool(only_negative or (abs(value) > 1 and distance > spread / 4))
