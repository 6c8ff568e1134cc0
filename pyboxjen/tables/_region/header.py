"""Finding the header among titles, comments, units and other facts about the series."""

import re

from pyboxjen._times.text import time_in
from pyboxjen.tables._cells.contents import is_missing, is_number, is_spoilt_number
from pyboxjen.tables._cells.grid import Grid
from pyboxjen.tables._cells.headings import are_times, time_role
from pyboxjen.tables._cells.rows import Row, Rows
from pyboxjen.tables._dialects import is_pandas_header
from pyboxjen.tables._region.shape import SAMPLE_ROWS, Shape, adjoins, kind_of

_UNIT = re.compile(
    r"[(\[].*[)\]]|in .*|.*[%$€£°].*|.*= ?100|units?|usd|eur|gbp|chf|[kmc]?[gmlts]|[kmg]wh?|pcs"
    r"|count|number|index|percent|(thousand|million|billion|tonne|ton)s?( .*)?|\w+/\w+|'?000s?|-",
    re.IGNORECASE,
)
_NAMING = re.compile(r"title|name|(series )?description|series( name)?", re.IGNORECASE)


def is_units(row: Row, shape: Shape) -> bool:
    cells = [row.cell(at) for at, kind in shape.kinds.items() if kind == "number" and row.cell(at)]
    units = sum(bool(_UNIT.fullmatch(cell)) for cell in cells)
    return shape.is_labels(row) and not shape.is_spoilt(row) and 2 * units > len(cells)


def find_header(grid: Grid, rows: Rows, shape: Shape) -> tuple[Row | None, int]:
    """The header, if there is one, and the position of the first row of data."""
    top = list(rows[:SAMPLE_ROWS])
    start = _first_data(top, shape)
    for at, row in enumerate(top[: min(start + 1, len(top) - 1)]):
        if _has_times_across(row, at, shape):
            return row, _after_subheadings(top, at + 1, start, shape)
    labels = [
        at
        for at, row in enumerate(top[:start])
        if (shape.is_labels(row) and not _is_spoilt_data(row, at, shape))
        or (_is_numbered_header(row, shape) and not any(map(shape.is_labels, top[at + 1 : start])))
        if grid.separator != " " or _fits(row, top[start:], shape)
    ]
    if labels:
        chosen = _best_header(top, labels, shape)
        return top[chosen], _after_subheadings(top, chosen + 1, start, shape)
    if is_pandas_header(top[start:]):
        return top[start], start + 1
    while start and adjoins(top[start - 1], top[start]) and _is_faulty(top[start - 1], shape):
        start -= 1
    return None, start


def _first_data(top: list[Row], shape: Shape) -> int:
    data = (at for at, row in enumerate(top) if shape.is_data(row) and not shape.is_stub(row))
    start = next(data, len(top) - 1)
    # A date or a number alone on a line above the header belongs to the title.
    for at in range(start, min(start + 20, len(top) - 1)):
        if shape.tally(top[at])[0] > len(shape.kinds) / 2:
            break
        if shape.is_labels(top[at]) and not shape.is_spoilt(top[at]) and shape.is_data(top[at + 1]):
            return at + 1
    return start


def _has_times_across(row: Row, position: int, shape: Shape) -> bool:
    """Whether the row is a header whose cells are mostly times, and are not just data."""
    numbers = [at for at, kind in shape.kinds.items() if kind == "number"]
    times = [at for at in numbers if time_in(row.cell(at))]
    labelled = kind_of(row.cells[0]) != "number"
    if shape.kinds.get(0) == "date" and kind_of(row.cells[0]) == "date":
        return False
    return 2 * len(times) > len(numbers) and (labelled or not position) and are_times(row.cells)


def _fits(row: Row, data: list[Row], shape: Shape) -> bool:
    """Whether words between spaces are one for each column, and so not a sentence."""
    if len(row.cells) == shape.width - 1:
        # R and pandas write no heading over their row names, which are all different.
        return len({other.cells[0] for other in data}) == len(data)
    return shape.width <= len(row.cells) <= shape.widest


def _after_subheadings(top: list[Row], start: int, data: int, shape: Shape) -> int:
    """The position after the units and other facts below the header, which may hold numbers."""
    facts = [at for at in range(start, data) if _is_subheading(top[at], shape)]
    if facts and shape.is_timed:
        start = facts[-1] + 1
    while start < len(top) - 1 and _is_subheading(top[start], shape):
        start += 1
    return start


def _is_spoilt_data(row: Row, position: int, shape: Shape) -> bool:
    # On the first line, "10y" is a name, and so are "dose 0.5" and "dose 1.5" side by side.
    lettered = any(re.search(r"\d ?[^\W\d]+$", cell) for cell in row.cells)
    named = lettered or (len(shape.kinds) > 1 and not any(map(is_missing, row.cells)))
    return shape.is_spoilt(row) and not (position == 0 and named)


def _is_faulty(row: Row, shape: Shape) -> bool:
    values = shape.tally(row)[0]
    captioned = kind_of(row.cells[0]) == "word" and (
        row.cells[0].endswith(":") or len(row.cells) <= max(shape.kinds)
    )
    return not shape.is_stub(row) and (shape.is_spoilt(row) or (values > 0 and not captioned))


def _is_numbered_header(row: Row, shape: Shape) -> bool:
    """A header such as "date,101,102", whose series are named by numbers."""
    first = row.cell(min(shape.kinds))
    filled = all(row.cell(at) for at in shape.kinds)
    numbered = any(map(is_number, row.cells))
    return filled and numbered and time_role(first) is not None and not first.endswith(":")


def _best_header(top: list[Row], labels: list[int], shape: Shape) -> int:
    """The best of the rows of labels that no empty line parts from the last of them."""
    first = labels[-1]
    while first and adjoins(top[first - 1], top[first]):
        first -= 1
    block = [at for at in labels if at >= first]

    def merit(at: int) -> tuple[bool, ...]:
        row = top[at]
        filled = [row.cell(column) for column in shape.kinds if row.cell(column)]
        dated = any(kind_of(cell) == "date" for cell in filled)
        over_dates = [row.cell(at) for at, kind in shape.kinds.items() if kind == "date"]
        titled = len(block) > 2 and _NAMING.fullmatch(row.cells[0]) is not None
        return (
            titled or not is_units(row, shape),
            not dated and any(map(time_role, over_dates or row.cells)),
            titled or (len(block) > 2 and not row.cells[0] and shape.kinds.get(0) == "date"),
            len(set(filled)) == len(shape.kinds),
            not dated,
        )

    return max(block[::-1], key=merit)


def _is_subheading(row: Row, shape: Shape) -> bool:
    values, words = shape.tally(row)
    cells = [row.cell(at) for at in shape.kinds]
    if shape.is_timed:
        # With no time, a row of dashes means "no unit", not "no value".
        return not values and (words > 0 or set(cells) <= {"", "-"})
    return words > 0 and not values and not any(map(is_spoilt_number, cells))
