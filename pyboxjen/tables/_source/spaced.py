"""Text whose cells have only spaces between them."""

import re
from collections import Counter
from collections.abc import Callable
from itertools import pairwise

from pyboxjen._times.text import is_date
from pyboxjen.tables._cells.contents import PLAIN, is_missing, is_number
from pyboxjen.tables._cells.rows import Row
from pyboxjen.tables._region.shape import SAMPLE_ROWS

_WORD = re.compile(r'"((?:[^"]|"")*)"(?![^ \t])|([^ \t]+)')


def words(line: str) -> list[str]:
    return [bare or quoted.replace('""', '"').strip() for quoted, bare in _WORD.findall(line)]


def is_value(cell: str) -> bool:
    return is_number(cell) or is_date(cell)


def mend_spaced_rows(rows: list[Row], lines: list[str], is_time: Callable[[str], object]) -> None:
    """Rejoin dates and names that have spaces inside them, and put back cells that are blank."""
    data = [row for row in rows[:SAMPLE_ROWS] if is_value(row.cells[-1])]
    if not data:
        return
    width = Counter(len(row.cells) for row in data).most_common(1)[0][0]
    data = [row for row in data if len(row.cells) == width]
    _cut_at_edges(rows, lines, data)
    span = next(
        (
            span
            for span in range(min(5, width - 1), 1, -1)
            if 2 * sum(bool(is_time(" ".join(row.cells[:span]))) for row in data) > len(data)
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
        if is_time(joined := " ".join(row.cells[:span])):
            row.cells[:span] = [joined]


def _cut_at_edges(rows: list[Row], lines: list[str], full: list[Row]) -> None:
    """In columns of fixed width, a short row has cells that are blank, or that touch."""

    def ends(row: Row) -> tuple[int, ...]:
        return tuple(found.end() for found in _WORD.finditer(lines[row.number - 1]))

    edges, count = Counter(map(ends, full)).most_common(1)[0]
    if count < max(2, len(full) / 2):
        return
    # Cells of one width line up by chance, but are not padded.
    padded = any("  " in lines[row.number - 1].strip() for row in full)
    for at, row in enumerate(rows):
        if len(row.cells) >= len(edges):
            continue
        line = lines[row.number - 1].rstrip()
        cells = [line[first:last].lstrip() for first, last in pairwise((0, *edges))]
        touching = sum(map(bool, cells)) > len(row.cells)
        # Above the data, one or two numbers are a title, such as the first and last years.
        blanks = padded and len(row.cells) > (1 if at else 2)
        if (touching or blanks) and len(line) in edges and _fill_their_fields(cells, row.cells):
            row.cells[:] = cells


def _fill_their_fields(cells: list[str], given: list[str]) -> bool:
    """Whether each cell ends at its edge, and no plain number was cut in two."""
    whole = set(filter(PLAIN.fullmatch, given)) <= set(cells)
    words_kept = all(cell in given or is_number(cell) or is_missing(cell) for cell in cells)
    return whole and words_kept and is_value(cells[0]) and not any(" " in cell for cell in cells)
