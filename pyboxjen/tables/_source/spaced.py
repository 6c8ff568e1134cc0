"""Text whose cells have only spaces between them."""

import re
from collections import Counter

from pyboxjen._times.text import is_date
from pyboxjen.tables._cells.contents import is_number
from pyboxjen.tables._cells.grid import Row
from pyboxjen.tables._region.shape import SAMPLE_ROWS

_WORD = re.compile(r'"((?:[^"]|"")*)"(?![^ \t])|([^ \t]+)')


def words(line: str) -> list[str]:
    return [bare or quoted.replace('""', '"').strip() for quoted, bare in _WORD.findall(line)]


def is_value(cell: str) -> bool:
    return is_number(cell) or is_date(cell)


def mend_spaced_rows(rows: list[Row], lines: list[str]) -> None:
    """Rejoin dates and names that have spaces inside them, and put back cells that are blank."""
    data = [row for row in rows[:SAMPLE_ROWS] if row.cells and is_value(row.cells[-1])]
    if not data:
        return
    width = Counter(len(row.cells) for row in data).most_common(1)[0][0]
    data = [row for row in data if len(row.cells) == width]
    if len(data) > 2 and all("  " in lines[row.number - 1].strip() for row in data):
        _align_short_rows(rows, lines, data[len(data) // 2])
    span = next(
        (
            span
            for span in range(min(5, width - 1), 1, -1)
            if 2 * sum(is_date(" ".join(row.cells[:span])) for row in data) > len(data)
        ),
        1,
    )
    for row in reversed([row for row in rows[:SAMPLE_ROWS] if row < data[0]][-3:]):
        if row.cells[0] == "#" and len(row.cells) > 1:
            del row.cells[0]
        aligned = re.split(r"\s{2,}|\t", lines[row.number - 1].strip().removeprefix("#").strip())
        if len(row.cells) > len(aligned) > 1 and len(aligned) in (width, width - span + 1):
            row.cells[:] = aligned
        if len(row.cells) == width:
            return
    for row in rows if span > 1 else ():
        if is_date(joined := " ".join(row.cells[:span])):
            row.cells[:span] = [joined]


def _align_short_rows(rows: list[Row], lines: list[str], model: Row) -> None:
    """In columns of fixed width, a number's last character shows which column it is in."""

    def ends(row: Row) -> list[int]:
        return [found.end() for found in _WORD.finditer(lines[row.number - 1])]

    columns = ends(model)
    for at, row in enumerate(rows):
        short = (2 if at == 0 else 1) < len(row.cells) < len(columns)
        if short and is_value(row.cells[0]) and set(own := ends(row)) <= set(columns):
            cells = dict(zip(own, row.cells, strict=True))
            row.cells[:] = [cells.get(end, "") for end in columns]
