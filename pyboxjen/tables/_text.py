"""Splitting CSV, TSV and whitespace-separated text into cells."""

import csv
import io
import re
from collections import Counter
from itertools import pairwise
from typing import NamedTuple

from pyboxjen.tables._dates import is_date, month_number
from pyboxjen.tables._grid import Grid, Row, option, shown
from pyboxjen.tables._numbers import is_missing, is_number

# In order of preference. "" is a file of one column.
SEPARATORS = {"tab": "\t", "semicolon": ";", "pipe": "|", "comma": ",", "space": " ", "none": ""}

_SAMPLE_LINES = 200
_SAMPLE_CELLS = 40
_WORD = re.compile(r'"((?:[^"]|"")*)"(?![^ \t])|([^ \t]+)')
_FENCE_OR_RULE = re.compile(r"```\w*|[-=+|: \t]*(?:---|===)[-=+|: \t]*")
_STARTS_AS_NUMBER = re.compile(r"[-+.]?\d")
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b"))


class _Trial(NamedTuple):
    """How well a separator splits the first lines."""

    clean: bool  # most rows that have digits are nothing but numbers and dates
    headed: bool  # the row above the data has as many cells as they have
    digits: int  # in cells that are numbers or dates
    separator: str


def split_text(text: str, source: str, separator: str | None, decimal: str | None) -> Grid:
    """The cells of `text`. Unless `separator` is given, it is the one that explains the most."""
    lines = text.translate(_INVISIBLE).split("\n")
    if declared := re.fullmatch(r'"?sep=(.)"?[,;\t ]*', lines[0], re.IGNORECASE):
        lines[0] = ""
        separator = declared[1] if separator is None and declared[1] != '"' else separator
    _blank_decorations(lines)
    grid = Grid(source, [])
    if separator is None:
        separator = _find_separator(grid, lines, decimal)
    grid.separator = separator
    grid.rows = _split(grid, lines, separator)
    if len(grid.rows) > 1 and separator == " ":
        _mend_spaced_rows(grid.rows, lines)
    return grid


def _blank_decorations(lines: list[str]) -> None:
    filled = [at for at, line in enumerate(lines) if line.strip()]
    for rank, at in enumerate(filled):
        line = lines[at].strip()
        # Further down, a row of dashes in a file of one column is a missing value.
        at_an_edge = rank < 4 or rank == len(filled) - 1
        long_enough = len(line) > 3 or line == "```"
        if at_an_edge and long_enough and len(line) < 2000 and _FENCE_OR_RULE.fullmatch(line):
            lines[at] = ""


def _split(grid: Grid, lines: list[str], separator: str, *, strict: bool = True) -> list[Row]:
    if separator in ("", " "):
        split = _words if separator else _one_cell
        return [Row(at, split(line)) for at, line in enumerate(lines, 1) if line.strip()]
    reader = csv.reader(io.StringIO("\n".join(lines)), delimiter=separator, skipinitialspace=True)
    rows, number = [], 1
    try:
        for cells in reader:
            if strict and reader.line_num > number:
                _check_quotes(grid, lines, number, reader.line_num, separator)
            if any(cells := [cell.strip() for cell in cells]):
                rows.append(Row(number, cells))
            number = reader.line_num + 1
    except csv.Error as error:
        if strict:
            message = f"cannot be split into cells ({error}). Check its quotation marks."
            raise grid.refusal(message, number) from error
    return rows


def _check_quotes(grid: Grid, lines: list[str], first: int, last: int, separator: str) -> None:
    """A stray quotation mark would swallow the rows below it without a word."""
    inside = lines[first:last]
    unclosed = "".join(lines[first - 1 : last]).count('"') % 2
    if unclosed or any(
        separator in line and _is_value(line.partition(separator)[0].strip()) for line in inside
    ):
        message = "a quotation mark opens here and takes in the rows below. Close or remove it."
        raise grid.refusal(message, first)


def _words(line: str) -> list[str]:
    return [bare or quoted.replace('""', '"').strip() for quoted, bare in _WORD.findall(line)]


def _one_cell(line: str) -> list[str]:
    cell = line.strip()
    if re.fullmatch(r'"(?:[^"]|"")*"', cell):
        cell = cell[1:-1].replace('""', '"').strip()
    return [cell]


def _is_value(cell: str) -> bool:
    return is_number(cell) or is_date(cell)


def _digits_explained(row: Row) -> int:
    cells = row.cells[:_SAMPLE_CELLS]
    return sum(sum(map(str.isdecimal, cell)) for cell in cells if _is_value(cell))


def _try(grid: Grid, lines: list[str], separator: str) -> _Trial:
    rows = _split(grid, lines, separator, strict=False)
    scores = [_digits_explained(row) for row in rows]
    by_width: Counter[int] = Counter()
    for row, score in zip(rows, scores, strict=True):
        by_width[len(row.cells)] += score
    width = max(by_width, key=by_width.__getitem__, default=1)
    if separator and (width < 2 or not by_width[width]):
        return _Trial(False, False, -1, separator)
    headed = separator not in ("", " ") and any(
        len(above.cells) >= width == len(row.cells) and not before and score
        for (above, before), (row, score) in pairwise(zip(rows, scores, strict=True))
    )
    digits = sum(score for size, score in by_width.items() if size > 1 or not separator)
    with_digits = [
        row.cells[:_SAMPLE_CELLS] for row in rows if re.search(r"\d", "".join(row.cells))
    ]
    clean = sum(
        all(not cell or _is_value(cell) or month_number(cell) for cell in cells)
        for cells in with_digits
    )
    return _Trial(2 * clean > len(with_digits), headed, digits, separator)


def _find_separator(grid: Grid, lines: list[str], decimal: str | None) -> str:
    top = next((at for at, line in enumerate(lines) if re.search(r"\d", line)), 0)
    lines = lines[: top + _SAMPLE_LINES]
    trials = [_try(grid, lines, separator) for separator in SEPARATORS.values()]
    fullest = max(trials, key=lambda trial: trial.digits)
    best = max(trials, key=lambda trial: (trial.clean, trial.headed, trial.digits))
    for trial in (best, fullest):
        # Unlike commas and spaces, these are never part of a number.
        if trial.separator in ("\t", ";", "|") and trial.clean >= best.clean:
            return trial.separator
    # 1,5 and 1 234 are each one number or two.
    rows = _split(grid, lines, "")
    numbers = [row for row in rows if is_number(row.cells[0])]
    others = sum(bool(_STARTS_AS_NUMBER.match(row.cells[0])) for row in rows) - len(numbers)
    if len(numbers) > 4 * others or not best.separator:
        bare = "\n".join(lines[row.number - 1] for row in numbers)
        for separator in ", ":
            if re.search(rf'^[^"\n]*\d{separator}\d', bare, re.MULTILINE):
                return _one_column_or_more(grid, rows, numbers, lines, separator, decimal)
    return best.separator


def _one_column_or_more(
    grid: Grid,
    rows: list[Row],
    numbers: list[Row],
    lines: list[str],
    separator: str,
    decimal: str | None,
) -> str:
    above = [row for row in rows if row < numbers[0] and not is_missing(row.cells[0])]
    above = [row for row in above if not re.match(r"[-+.]?\d[\d.,]*([, ]|$)", row.cells[0])]
    heading = lines[above[-1].number - 1].strip() if above else ""
    parts = [row.cells[0].split(separator) for row in numbers]
    widths = set(map(len, parts))
    padded = any(re.match(r"0\d", part) for cells in parts for part in cells[1:])
    firsts = [int(cells[0]) for cells in parts if cells[0].isdecimal() and len(cells[0]) < 20]
    counts = len(firsts) == len(parts) > 2 and {b - a for a, b in pairwise(firsts)} in ({1}, {-1})
    names = _split(grid, [heading], separator, strict=False)
    fits_heading = bool(names) and len(names[0].cells) == max(widths)
    if separator == decimal and not (fits_heading and ", " not in heading):
        return ""
    if names and len(names[0].cells) > 1:
        # "Sales, net" over 1,05 could be one name.
        one_name = padded and not counts and (separator == " " or ", " in heading)
        if len(names[0].cells) >= max(widths) and not one_name:
            return separator
    elif counts and len(widths) == 1:
        if not heading:
            return separator
    elif padded or (heading and max(widths) == 2):
        return ""
    elif separator == " " and len(widths) == 1:
        return separator
    row = next(row for row in numbers if separator in row.cells[0])
    name = "comma" if separator == "," else "space"
    raise grid.refusal(
        f"{shown(row.cells[0])} could be one number or several. Give {option('separator', 'none')} "
        f"if the file has one column, or else {option('separator', name)}.",
        row.number,
    )


def _mend_spaced_rows(rows: list[Row], lines: list[str]) -> None:
    """Rejoin the dates, such as 31 Jan 2024, and the names that have spaces inside them."""
    data = [row for row in rows[:_SAMPLE_LINES] if row.cells and _is_value(row.cells[-1])]
    if not data:
        return
    width = Counter(len(row.cells) for row in data).most_common(1)[0][0]
    data = [row for row in data if len(row.cells) == width]
    span = next(
        (
            span
            for span in range(min(5, width - 1), 1, -1)
            if 2 * sum(is_date(" ".join(row.cells[:span])) for row in data) > len(data)
        ),
        1,
    )
    for row in reversed([row for row in rows[:_SAMPLE_LINES] if row < data[0]][-3:]):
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
