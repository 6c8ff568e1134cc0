"""Where the table is: its header and its data, among titles, units, totals and footnotes."""

import math
import re
from collections import Counter
from itertools import pairwise

from pyboxjen.tables._dates import date_readings, is_date
from pyboxjen.tables._grid import Column, Grid, Row, listed, option, shown
from pyboxjen.tables._headings import time_role
from pyboxjen.tables._numbers import is_missing, is_number, is_spoilt_number, possible_values

_SAMPLE_ROWS = 200
_TOTAL = re.compile(
    r"((grand )?totals?|totale|totaal|sum|summe|somme|suma|(ins)?gesamt|average|mean)\b:?",
    re.IGNORECASE,
)
_SUMMARY = re.compile(
    rf"{_TOTAL.pattern}|(avg|median|min|minimum|max|maximum|count|std|stdev)\b", re.IGNORECASE
)
_FOOTNOTE = re.compile(
    r"(sources?|notes?|quelle|fuente|copyright|end|exported|generated)\b|[*©#†]|\(\d+ rows\)",
    re.IGNORECASE,
)
_UNIT = re.compile(
    r"[(\[].*[)\]]|in .*|.*[%$€£°].*|units?|usd|eur|gbp|chf|[kmc]?[gmlts]|[kmg]wh?|pcs|count"
    r"|number|index|percent|(thousand|million|billion|tonne|ton)s?( .*)?|\w+/\w+|'?000s?|-",
    re.IGNORECASE,
)


def _kind(cell: str) -> str:
    if is_number(cell):
        return "number"
    if is_missing(cell):
        return "missing"
    return "date" if is_date(cell) else "word"


class _Shape:
    """What the rows of data look like: the columns that hold numbers or dates."""

    def __init__(self, rows: list[Row]) -> None:
        kinds = [list(map(_kind, row.cells)) for row in rows[:_SAMPLE_ROWS]]
        valued = [row for row in kinds if "number" in row or "date" in row]
        # The lower rows are the least likely to be a preamble.
        valued = valued[len(valued) // 3 :]
        counts = Counter((at, kind) for row in valued for at, kind in enumerate(row))
        self.kinds = {
            at: kind
            for (at, kind), count in sorted(counts.items())
            if kind in ("number", "date") and 2 * count >= len(valued)
        } or {at: kind for at, kind in sorted(counts) if kind in ("number", "date")}

    def tally(self, row: Row) -> tuple[int, int]:
        """How many of those columns hold a value in this row, and how many hold something else."""
        values = words = 0
        for at, usual in self.kinds.items():
            kind = _kind(row.cell(at))
            values += kind == usual
            words += kind not in (usual, "missing")
        return values, words

    def is_data(self, row: Row) -> bool:
        values, words = self.tally(row)
        return values > 0 and not words

    def is_labels(self, row: Row) -> bool:
        """Whether the row has words over most of the columns, and no values."""
        values, words = self.tally(row)
        filled = sum(bool(row.cell(at)) for at in self.kinds)
        first_is_blank = not row.cell(min(self.kinds))
        enough = filled + first_is_blank >= len(self.kinds) or filled > max(1, len(self.kinds) / 2)
        return not values and words > 0 and enough

    def is_spoilt(self, row: Row) -> bool:
        """Whether the row is data with a fault, and so must not be passed over."""
        cells = [row.cell(at) for at in self.kinds]
        return all(is_missing(cell) or is_spoilt_number(cell) for cell in cells) and any(cells)


def find_columns_of(grid: Grid, header: int | None, footer: int | None) -> list[Column]:
    """The table's columns. `header` is the header's row number, or 0; `footer` counts rows."""
    rows = grid.rows[: max(len(grid.rows) - (footer or 0), 0)]
    shape = _Shape([row for row in rows if row.number > (header or 0)])
    if not shape.kinds:
        raise grid.refusal(
            "has no rows of numbers. Check that it is the right file, with one row for each time."
        )
    if header is None:
        heading, start = _find_header(grid, rows, shape)
    else:
        heading = next((row for row in rows if row.number == header), None)
        if header and not heading:
            raise grid.refusal("is empty, so it is not the header. Count rows from 1.", header)
        start = sum(row.number <= header for row in rows)
        while heading and start < len(rows) - 1 and _is_units(rows[start], shape):
            start += 1
    body = [row for row in rows[start:] if not _is_comment(row, grid)]
    if not body:
        raise grid.refusal("has no rows of numbers below its header. Check the file.")
    if footer is None:
        body = body[: _find_end(grid, body, shape)]
    _note_omissions(grid, heading, body)
    headings = _headings(grid, heading, body, shape) if heading else []
    _check_widths(grid, headings, body, shape)
    numbers = [row.number for row in body]
    width = max(len(headings), *(len(row.cells) for row in body))
    if width * len(body) > 20_000_000:
        raise grid.refusal("has too many cells. Keep the part that you need.")
    columns: list[Column] = []
    for at in range(width):
        cells = [row.cell(at) for row in body]
        text = headings[at] if at < len(headings) else ""
        if text or any(cells):
            columns.append(Column(text or f"z{len(columns) + 1}", text, cells, numbers))
    return columns


def _is_comment(row: Row, grid: Grid) -> bool:
    first = row.cells[0]
    if not first.startswith("#") or grid.separator is None:
        return False
    return bool(re.match(r"# ", first)) or (first == "#" and grid.separator == " ")


def _is_units(row: Row, shape: _Shape) -> bool:
    cells = [row.cell(at) for at, kind in shape.kinds.items() if kind == "number" and row.cell(at)]
    units = sum(bool(_UNIT.fullmatch(cell)) for cell in cells)
    return shape.is_labels(row) and not shape.is_spoilt(row) and 2 * units > len(cells)


def _names_time(row: Row) -> bool:
    return any(map(time_role, row.cells))


def _find_header(grid: Grid, rows: list[Row], shape: _Shape) -> tuple[Row | None, int]:
    """The header, if there is one, and the position of the first row of data."""
    top = rows[:_SAMPLE_ROWS]
    start = next((at for at, row in enumerate(top) if shape.is_data(row)), len(top) - 1)
    # A date or a number alone on a line above the header belongs to the title.
    for at in range(start, min(start + 20, len(top) - 1)):
        if shape.tally(top[at])[0] > len(shape.kinds) / 2:
            break
        if shape.is_labels(top[at]) and not shape.is_spoilt(top[at]) and shape.is_data(top[at + 1]):
            start = at + 1
            break
    labels = [
        at
        for at, row in enumerate(top[:start])
        if (shape.is_labels(row) and not _is_spoilt_data(row, at, shape))
        or _is_numbered_header(row, shape)
    ]
    if labels:
        chosen = _best_header(top, labels, shape)
        start = chosen + 1
        while start < len(top) - 1 and _is_subheading(top[start], shape):
            start += 1
        _refuse_times_across(grid, top[chosen], shape)
        return top[chosen], start
    if _is_pandas_header(top[start:], shape):
        return top[start], start + 1
    _refuse_times_across(grid, top[start], shape)
    while start and _adjoins(top[start - 1], top[start]) and _is_faulty(top[start - 1], shape):
        start -= 1
    return None, start


def _is_spoilt_data(row: Row, position: int, shape: _Shape) -> bool:
    # On the first line, "10y" is a name, and so are "dose 0.5" and "dose 1.5" side by side.
    lettered = any(re.search(r"\d ?[^\W\d]+$", cell) for cell in row.cells)
    named = lettered or (len(shape.kinds) > 1 and not any(map(is_missing, row.cells)))
    return shape.is_spoilt(row) and not (position == 0 and named)


def _adjoins(above: Row, below: Row) -> bool:
    return below.number - above.number == 1


def _is_faulty(row: Row, shape: _Shape) -> bool:
    values = shape.tally(row)[0]
    captioned = _kind(row.cells[0]) == "word" and (
        row.cells[0].endswith(":") or len(row.cells) <= max(shape.kinds)
    )
    return shape.is_spoilt(row) or (values > 0 and not captioned)


def _is_numbered_header(row: Row, shape: _Shape) -> bool:
    """A header such as "date,101,102", whose series are named by numbers."""
    first = row.cell(min(shape.kinds))
    filled = all(row.cell(at) for at in shape.kinds)
    numbered = any(map(is_number, row.cells))
    return filled and numbered and time_role(first) is not None and not first.endswith(":")


def _is_pandas_header(rows: list[Row], shape: _Shape) -> bool:
    """pandas heads unnamed columns 0, 1, 2, and leaves the heading of its index blank."""
    cells = rows[0].cells
    indexed = not cells[0] and 0 in shape.kinds
    names = cells[1:] if indexed else cells
    if len(rows) < 2 or names != [str(at) for at in range(len(names))]:
        return False
    fractional = all(not cell.lstrip("-").isdecimal() for row in rows[1:] for cell in row.cells)
    return indexed or (len(names) > 1 and fractional)


def _best_header(top: list[Row], labels: list[int], shape: _Shape) -> int:
    block = labels[-1:]
    while block[0] - 1 in labels and _adjoins(top[block[0] - 1], top[block[0]]):
        block.insert(0, block[0] - 1)

    def merit(at: int) -> tuple[bool, bool, bool, int]:
        row = top[at]
        filled = [row.cell(column) for column in shape.kinds if row.cell(column)]
        return not _is_units(row, shape), _names_time(row), len(set(filled)) == len(shape.kinds), at

    return max(block, key=merit)


def _is_subheading(row: Row, shape: _Shape) -> bool:
    values, words = shape.tally(row)
    cells = [row.cell(at) for at in shape.kinds]
    # With no date, a row of dashes means "no unit", not "no value".
    unitless = "date" in shape.kinds.values() and set(cells) <= {"", "-"}
    return (words > 0 or unitless) and not values and not any(map(is_spoilt_number, cells))


def _refuse_times_across(grid: Grid, row: Row, shape: _Shape) -> None:
    cells = [row.cell(at) for at, kind in shape.kinds.items() if kind == "number"]
    years = [int(cell) for cell in cells if re.fullmatch(r"(1[5-9]|20)\d\d", cell)]
    steps = {after - before for before, after in pairwise(years)}
    labelled = 0 not in shape.kinds or len(grid.rows) < 3
    by_year = labelled and len(years) == len(cells) and steps in ({1}, {-1})
    by_date = all(set(date_readings(cell)) - {"counter"} and not is_number(cell) for cell in cells)
    if len(cells) > 3 and (by_year or by_date):
        raise grid.refusal(
            f"the times run across the row, from {shown(cells[0])}. Transpose the table so that "
            f"each row is one time, or give {option('header', row.number)} if these name series.",
            row.number,
        )


def _label(row: Row) -> str:
    return next((cell for cell in row.cells if cell), "")


def _find_end(grid: Grid, body: list[Row], shape: _Shape) -> int:
    """The position after the last row of data."""

    def is_summary(row: Row) -> bool:
        at = next((at for at, cell in enumerate(row.cells) if _SUMMARY.match(cell)), None)
        # After the numbers, "total" is a remark.
        if at is None or (any(row.cells[:at]) and shape.kinds.get(at) != "date"):
            return False
        if at in shape.kinds or not body[0].cell(at):
            return True
        # Among labels, Max may be a person, and Total in every row is a category.
        return bool(_TOTAL.fullmatch(row.cells[at])) and not _TOTAL.match(body[0].cell(at))

    end = len(body)
    while end > 1 and (not shape.is_data(body[end - 1]) or is_summary(body[end - 1])):
        end -= 1
    while end < len(body):
        row = body[end]
        label, values = _label(row), shape.tally(row)[0]
        prose = not values and not any(is_spoilt_number(cell) for cell in row.cells)
        apart = not _adjoins(body[end - 1], row) and _kind(label) == "word"
        alone = sum(map(bool, row.cells)) == 1 < len(shape.kinds) or len(label.split()) > 2
        noted = _FOOTNOTE.match(label) and not is_missing(label)
        if is_summary(row) or noted or (prose and (apart or alone) and _kind(label) == "word"):
            break
        end += 1
    if _is_sum(body[:end], shape):
        last = body[end - 1]
        if not last.cell(min(shape.kinds)):
            return end - 1
        below = len(body) - end
        raise grid.refusal(
            f"{shown(_label(last))} is the sum of the rows above. Give "
            f"{option('footer', below + 1)} if it is a total, or else {option('footer', below)}.",
            last.number,
        )
    return end


def _is_sum(body: list[Row], shape: _Shape) -> bool:
    """Whether the last row totals the others, beyond what chance or doubling would explain."""
    columns = [at for at in shape.kinds if body[-1].cell(at)]
    telling = any(kind == "date" and at not in columns for at, kind in shape.kinds.items())
    if len(body) < (3 if telling else 7) or not columns:
        return False
    for at in columns:
        for mark in ".,":
            total = possible_values(body[-1].cell(at)).get(mark, math.nan)
            # Most last rows are ruled out at a glance, without reading the whole column.
            firsts = [possible_values(row.cell(at)).get(mark, math.nan) for row in body[:-1][:50]]
            if not (telling or at != columns[0] or total >= 0.99 * sum(firsts)):
                continue
            values = [possible_values(row.cell(at)).get(mark, math.nan) for row in body[:-1]]
            if math.isclose(sum(values), total, rel_tol=1e-9):
                telling |= min(values) >= 0 and max(values) < total / 2 and len(set(values)) > 4
                break
        else:
            return False
    return telling


def _note_omissions(grid: Grid, heading: Row | None, body: list[Row]) -> None:
    used = {row.number for row in body} | {heading.number if heading else 0}
    left = [row for row in grid.rows if row.number not in used]
    if left:
        rows = listed([f"{row.number} ({shown(_label(row))})" for row in left])
        grid.notes.append(f"Rows left out as titles, units, totals or notes: {rows}.")
    present = {row.number for row in grid.rows}
    empty = [number for number in range(body[0].number, body[-1].number) if number not in present]
    if empty:
        grid.notes.append(f"Empty rows among the data were passed over: {listed(empty)}.")


def _headings(grid: Grid, heading: Row, body: list[Row], shape: _Shape) -> list[str]:
    # A leading apostrophe is how spreadsheets, and our own files, mark a cell as text.
    names = [cell[1:] if cell.startswith("'") else " ".join(cell.split()) for cell in heading.cells]
    if len(names[0]) > 1 and grid.separator is not None and heading.cells[0].startswith("# "):
        names[0] = names[0][2:]
    if grid.separator is not None and {len(row.cells) for row in body} == {len(names) + 1}:
        # R and pandas write no heading over their row names.
        counted = [row.cells[0] for row in body] in (
            [str(at + first) for at in range(len(body))] for first in (0, 1)
        )
        labelled = shape.kinds.get(0) != "number" or counted or grid.separator == " "
        if labelled and body[0].cells[-1] and not time_role(names[0]):
            names.insert(0, "")
    filled = [name for name in names if name]
    above = [row for row in grid.rows[:_SAMPLE_ROWS] if _adjoins(row, heading)]
    if len(set(filled)) < len(filled) and above:
        group = ""
        for at, name in enumerate(names):
            group = above[0].cell(at) or group
            if filled.count(name) > 1:
                names[at] = f"{group} {name}".strip()
    return names


def _check_widths(grid: Grid, headings: list[str], body: list[Row], shape: _Shape) -> None:
    """Refuse a row whose cells may have slipped into their neighbours' columns."""
    if not grid.separator:
        return
    usual = Counter(len(row.cells) for row in body).most_common(1)[0][0]
    width = len(headings) or usual
    last = max(shape.kinds)
    for row in body:
        if len(row.cells) > width:
            # Separators in a closing remark do no harm, nor do empty cells at the end.
            beyond = [cell for cell in row.cells[min(width, last + 1) :] if cell]
            slipped = is_number(beyond[0]) if beyond else False
            harmless = not slipped and (last < width or not any(row.cells[width:]))
            inner_text = any(row.cell(at) and at not in shape.kinds for at in range(last))
            if harmless and not (inner_text and beyond and last >= width - 1):
                continue
        elif grid.separator != " " or len(row.cells) > last:
            continue
        raise grid.refusal(
            f"has {len(row.cells)} cells where {'the header has' if headings else 'others have'} "
            f"{width}. Give every row one cell for each column, and put quotation marks round a "
            f"cell that holds the separator; or name another with {option('separator', 'NAME')}.",
            row.number,
        )
