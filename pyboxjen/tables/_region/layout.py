"""Where the table is: its header and its data, among titles, units, totals and footnotes."""

import math
import re
from collections import Counter

import numpy as np

from pyboxjen._wording import some
from pyboxjen.tables._advice import Remedy
from pyboxjen.tables._cells.contents import is_missing, is_number, is_spoilt_number, possible_values
from pyboxjen.tables._cells.grid import Column, Grid, counted, filled_down, shown
from pyboxjen.tables._cells.headings import are_times
from pyboxjen.tables._cells.rows import Row, Rows
from pyboxjen.tables._dialects import has_row_names
from pyboxjen.tables._options import SEPARATORS
from pyboxjen.tables._region.header import find_header, is_units
from pyboxjen.tables._region.shape import SAMPLE_ROWS, Shape, adjoins, kind_of

_TOTAL = re.compile(
    r"((grand )?totals?|totale|totaal|sum|summe|somme|suma|(ins)?gesamt|average|mean)\b:?",
    re.IGNORECASE,
)
_SUMMARY = re.compile(
    rf"{_TOTAL.pattern}|(avg|mittel|mittelwert|moyenne|promedio|median|min|minimum|max|maximum|count|std|stdev)\b",
    re.IGNORECASE,
)
_FOOTNOTE = re.compile(
    r"(sources?|notes?|quelle|fuente|copyright|end|exported|generated)\b|[*©#†]|\(\d+ rows\)",
    re.IGNORECASE,
)


def find_columns_of(grid: Grid, header: int | None, footer: int | None) -> list[Column]:
    """The table's columns. `header` is the header's row number, or 0; `footer` counts rows."""
    rows = grid.rows[: max(len(grid.rows) - (footer or 0), 0)]
    shape = Shape(rows[rows.numbers > (header or 0)])
    if not shape.kinds:
        raise grid.refusal(
            "has no rows of numbers. Check that it is the right file, with one row for each time."
        )
    if header is None:
        heading, start = find_header(grid, rows, shape)
    else:
        heading = next(iter(rows[rows.numbers == header]), None)
        if header and not heading:
            raise grid.refusal("is empty, so it is not the header. Count rows from 1.", header)
        start = int((rows.numbers <= header).sum())
        while heading and start < len(rows) - 1 and is_units(rows[start], shape):
            start += 1
    # Printed tables, and files that were joined, repeat the header.
    again = heading.cells if heading and not shape.is_data(heading) else None
    body = _without_asides(grid, rows[start:], again)
    if not body:
        raise grid.refusal("has no rows of numbers below its header. Check the file.")
    if footer is None:
        body = body[: _find_end(grid, body, shape, heading)]
    _note_omissions(grid, heading, body)
    headings = _headings(grid, heading, body) if heading else []
    _check_widths(grid, headings, body, shape)
    numbers, width = body.numbers.tolist(), max(len(headings), int(body.widths.max()))
    grid.check_size(width * len(body))
    columns: list[Column] = []
    for at in range(width):
        text = headings[at] if at < len(headings) else ""
        column = Column.of(text or f"z{len(columns) + 1}", text, body, numbers, at)
        if text or any(column.distinct):
            columns.append(column)
    return columns


def _without_asides(grid: Grid, rows: Rows, header: list[str] | None) -> Rows:
    """The rows that are neither comments nor the header again."""
    firsts, codes = rows.encoded(0)
    kept = np.array([not _opens_comment(first, grid) for first in firsts], bool)[codes]
    if header and header[0] in firsts:
        for at in np.flatnonzero(codes == firsts.index(header[0])).tolist():
            kept[at] &= rows[at].cells != header
    return rows[kept]


def _opens_comment(cell: str, grid: Grid) -> bool:
    if grid.separator == " " and cell == "#":
        return True
    return grid.separator is not None and cell.startswith("# ")


def _label(row: Row) -> str:
    return next((cell for cell in row.cells if cell), "")


def _find_end(grid: Grid, body: Rows, shape: Shape, heading: Row | None) -> int:
    """The position after the last row of data."""
    # Where each row is a series, their total is one more.
    across = heading is not None and 0 not in shape.kinds and are_times(heading.cells)

    def is_summary(row: Row) -> bool:
        at = next((at for at, cell in enumerate(row.cells) if _SUMMARY.match(cell)), None)
        # After the numbers, "total" is a remark.
        if at is None or (any(row.cells[:at]) and shape.kinds.get(at) != "date"):
            return False
        if at in shape.kinds or not body[0].cell(at):
            return True
        # Among labels, Max may be a person, and Total in several rows is a category.
        if across or not _TOTAL.fullmatch(row.cells[at]):
            return False
        return body.column(at).count(row.cells[at]) < 2

    def is_lone(row: Row) -> bool:
        return shape.is_stub(row) and len(row.cells) == 1

    def is_data(row: Row) -> bool:
        return shape.is_data(row) and not is_summary(row) and not is_lone(row)

    end = len(body)
    while end > 1 and not is_data(body[end - 1]):
        end -= 1
    while end < len(body):
        row = body[end]
        label, (values, words) = _label(row), shape.tally(row)
        prose = not values and not any(is_spoilt_number(cell) for cell in row.cells)
        apart = not adjoins(body[end - 1], row) and kind_of(label) == "word"
        alone = sum(map(bool, row.cells)) == 1 < len(shape.kinds) or len(label.split()) > 2
        noted = _FOOTNOTE.match(label) and not is_missing(label)
        sentence = 0 in shape.kinds and words > 2 * values + 2
        remark = (sentence or (prose and (apart or alone))) and kind_of(label) == "word"
        if is_summary(row) or is_lone(row) or noted or remark:
            break
        end += 1
    if not across and _is_sum(body[:end], shape):
        last = body[end - 1]
        if not last.cell(min(shape.kinds)):
            return end - 1
        below = len(body) - end
        raise grid.refusal(
            f"{shown(_label(last))} is the sum of the rows above.",
            last.number,
            remedies=[
                Remedy("If it is a total", {"footer": below + 1}),
                Remedy("If it is data", {"footer": below}),
            ],
        )
    return end


def _is_sum(body: Rows, shape: Shape) -> bool:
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
            values = [possible_values(cell).get(mark, math.nan) for cell in body[:-1].column(at)]
            if math.isclose(sum(values), total, rel_tol=1e-9):
                telling |= min(values) >= 0 and max(values) < total / 2 and len(set(values)) > 4
                break
        else:
            return False
    return telling


def _note_omissions(grid: Grid, heading: Row | None, body: Rows) -> None:
    if grid.comments:
        grid.notes.append(f"{counted(len(grid.comments), 'line')} of comments left out at the top.")
    numbers = grid.rows.numbers
    unused = grid.rows[~np.isin(numbers, np.append(body.numbers, heading.number if heading else 0))]
    if left := [f"{row.number} ({shown(_label(row))})" for row in unused]:
        grid.notes.append(f"Rows left out as titles, units, totals or notes: {some(left)}.")
    among = np.arange(body.numbers[0], body.numbers[-1])
    empty = among[~np.isin(among, numbers)].tolist()
    if empty:
        grid.notes.append(f"Empty rows among the data were passed over: {some(empty)}.")


def _headings(grid: Grid, heading: Row, body: Rows) -> list[str]:
    # A leading apostrophe is how spreadsheets, and our own files, mark a cell as text.
    names = [cell[1:] if cell.startswith("'") else " ".join(cell.split()) for cell in heading.cells]
    if grid.separator is not None and heading.cells[0].startswith("# "):
        names[0] = names[0][2:]
    if grid.separator is not None and has_row_names(names, body, grid.separator == " "):
        names.insert(0, "")
    if grid.separator != " ":
        names = _with_groups(names, heading, list(grid.rows[:SAMPLE_ROWS]))
    # An anomaly or a flag may follow each series, under the same name every time.
    filled = [name for name in names if name]
    for at, name in enumerate(names):
        if at and filled.count(name) > 1 and filled.count(names[at - 1]) == 1:
            names[at] = f"{names[at - 1]} {name}"
    return names


def _with_groups(names: list[str], heading: Row, top: list[Row]) -> list[str]:
    """Names that repeat, each after what stands above it, for as many rows as that takes."""
    for row in reversed([row for row in top if row.number < heading.number]):
        if not adjoins(row, heading):
            break
        counts, heading = Counter(filter(None, names)), row
        # A merged cell holds its text in its first column alone.
        groups = filled_down(Column("", "", [row.cell(at) for at in range(len(names))], []))
        pairs = zip(groups, names, strict=True)
        longer = [f"{group} {name}".strip() if counts[name] > 1 else name for group, name in pairs]
        names = longer if len(set(longer)) > len(set(names)) else names
    return names


def _check_widths(grid: Grid, headings: list[str], body: Rows, shape: Shape) -> None:
    """Refuse a row whose cells may have slipped into their neighbours' columns."""
    if not grid.separator:
        return
    width = len(headings) or Counter(body.widths.tolist()).most_common(1)[0][0]
    last = max(shape.kinds)
    for row in body[(body.widths > width) | ((body.widths <= last) & (grid.separator == " "))]:
        if len(row.cells) > width:
            kinds = list(map(kind_of, row.cells))
            if "word" not in kinds[:width] and set(kinds[width:]) == {"word"}:
                continue  # A word such as "provisional" may follow a whole row of values.
            # Separators in a closing remark do no harm, nor do empty cells at the end.
            beyond = [cell for cell in row.cells[min(width, last + 1) :] if cell]
            slipped = is_number(beyond[0]) if beyond else False
            harmless = not slipped and (last < width or not any(row.cells[width:]))
            inner_text = any(row.cell(at) and at not in shape.kinds for at in range(last))
            if harmless and not (inner_text and beyond and last >= width - 1):
                continue
        elif row == body[-1] and width > 12:
            continue  # The months of the last year may not all have come.
        expected = last + 1 if len(row.cells) == width else width
        raise grid.refusal(
            f"has {len(row.cells)} cells where {'the header has' if headings else 'others have'} "
            f"{expected}. Give every row one cell for each column, and put quotation marks round a "
            "cell that holds the separator.",
            row.number,
            remedies=[
                Remedy(f"If a {name} parts the cells", {"separator": name})
                for name, mark in SEPARATORS.items()
                if mark not in ("", " ", grid.separator) and mark in "".join(row.cells)
            ],
        )
