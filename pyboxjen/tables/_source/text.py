"""Splitting CSV, TSV and whitespace-separated text into cells."""

import csv
import re
import sys
from collections import Counter
from itertools import pairwise
from typing import NamedTuple

from pyboxjen._times.text import is_date, is_year, month_number
from pyboxjen.tables._advice import Remedy
from pyboxjen.tables._cells.contents import is_missing, is_number
from pyboxjen.tables._cells.grid import Grid, Row, shown
from pyboxjen.tables._cells.headings import time_role
from pyboxjen.tables._options import SEPARATORS, Options
from pyboxjen.tables._source.spaced import is_value, mend_spaced_rows, words

_SAMPLE_LINES = 200
_SAMPLE_CELLS = 40
_LONGEST_PREAMBLE = 10_000
_FENCE_OR_RULE = re.compile(r"```\w*|[-=+|: \t]*(?:---|===)[-=+|: \t]*")
_STARTS_AS_NUMBER = re.compile(r"[-+.]?\d")
_COMMENT = re.compile(r"\s*(#+|%+|!+|//+)")


class _Trial(NamedTuple):
    """How well a separator splits the first lines."""

    clean: bool  # most rows that have digits are nothing but numbers and dates
    headed: bool  # the row above the data has as many cells as they have
    digits: int  # in cells that are numbers or dates
    separator: str


def split_text(text: str, source: str, options: Options) -> Grid:
    """The cells of `text`. Unless a separator is given, it is the one that explains the most."""
    grid, separator = Grid(source, []), options.separator
    grid.check_size(text.count("\n") + max(map(text.count, ",;\t|")))
    lines = text.replace("\ufeff", "").replace("\u200b", "").split("\n")
    if declared := re.fullmatch(r'"?sep=(.)"?[,;\t ]*', lines[0], re.IGNORECASE):
        lines[0] = ""
        separator = declared[1] if separator is None and declared[1] != '"' else separator
    comments = _take_comments(lines, options.header)
    _blank_decorations(lines)
    if separator is None:
        # The last comment may be a header, which is evidence.
        last = dict(list(comments.items())[-1:])
        sample = [last.get(at, line) for at, line in enumerate(lines[:_LONGEST_PREAMBLE], 1)]
        separator = _find_separator(grid, sample, options.decimal)
    grid.separator = separator
    grid.rows = _split(grid, lines, separator)
    if options.header is None:
        _restore_header(grid, lines, comments)
    form = options.date_format
    grid.comments = list(comments)
    if len(grid.rows) > 1 and separator == " ":
        mend_spaced_rows(grid.rows, lines, form.moment if form else is_date)
    return grid


def _take_comments(lines: list[str], header: int | None) -> dict[int, str]:
    """Blank the comments at the top, whose commas and numbers would mislead. Gives them by row."""
    comments = {}
    for number, line in enumerate(lines, 1):
        first_cell = re.split(r"[,;\t ]", line)[0]
        spreadsheet_error = is_missing(first_cell) and first_cell.strip("#")
        if _COMMENT.match(line) and not spreadsheet_error:
            comments[number] = line.strip()
        elif line.strip():
            break
    else:
        return {}
    # One line that starts with % is more likely a heading, such as "% change".
    if len(comments) == 1 and not next(iter(comments.values())).startswith("#"):
        return {}
    if header in comments and header:
        lines[header - 1] = _uncommented(comments.pop(header))
    for number in comments:
        lines[number - 1] = ""
    return {number: _uncommented(line) for number, line in comments.items()}


def _uncommented(line: str) -> str:
    """A comment without its mark, unless that is part of a name, as in #days, or all of one."""
    rest = _COMMENT.sub("", line, count=1)
    marked = rest[:1].isspace() or time_role(re.split(r"[,;|\s]", rest)[0]) or line[0] != "#"
    return rest.strip(" ") if marked and not re.match(r" ?[,;|\t]", rest) else line


def _restore_header(grid: Grid, lines: list[str], comments: dict[int, str]) -> None:
    """Put back the last comments if they have a name for each column, and no other row has."""
    if not grid.rows or not any(map(is_value, grid.rows[0].cells)) or grid.separator is None:
        return
    data = grid.rows[0].cells
    # A date may have a space or two inside it.
    spans = [n for n in range(2, 6) if grid.separator == " " and is_date(" ".join(data[:n]))]
    widths = {len(data), *(len(data) - span + 1 for span in spans)}
    for number in list(comments)[:-4:-1]:
        line = comments[number]
        found = _split(grid, [line], grid.separator, strict=False)
        names = found[0].cells if found else []
        aligned = len(re.split(r"\s{2,}|\t", line)) if grid.separator == " " else 0
        sentence = line.endswith(".") or ": " in line
        # Any four words would fit a year, a month and two series.
        sentence |= is_year(data[0]) and not any(map(time_role, names))
        if {len(names), aligned} & widths and not sentence and not any(map(is_number, names)):
            lines[number - 1] = comments.pop(number)
            grid.rows.insert(0, Row(number, names))


def _blank_decorations(lines: list[str]) -> None:
    filled = [at for at, line in enumerate(lines) if line.strip()]
    # Further in, a row of dashes in a file of one column is a missing value.
    filled[4:-1] = []
    for at in filled:
        line = lines[at].strip()
        long_enough = len(line) > 3 or line == "```"
        if long_enough and len(line) < 2000 and _FENCE_OR_RULE.fullmatch(line):
            lines[at] = ""


def _split(grid: Grid, lines: list[str], separator: str, *, strict: bool = True) -> list[Row]:
    if separator in ("", " "):
        split = words if separator else _one_cell
        return [Row(at, split(line)) for at, line in enumerate(lines, 1) if line.strip()]
    ended = (line + "\n" for line in lines)
    reader = csv.reader(ended, delimiter=separator, skipinitialspace=True)
    rows, number = [], 1
    try:
        for cells in reader:
            if strict and reader.line_num > number:
                _check_quotes(grid, lines, number, reader.line_num, separator)
            # A long table repeats its labels and times, so each text is kept only once.
            if any(cells := list(map(sys.intern, map(str.strip, cells)))):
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
        separator in line and is_value(line.partition(separator)[0].strip()) for line in inside
    ):
        message = "a quotation mark opens here and takes in the rows below. Close or remove it."
        raise grid.refusal(message, first)


def _one_cell(line: str) -> list[str]:
    cell = line.strip()
    if re.fullmatch(r'"(?:[^"]|"")*"', cell):
        cell = cell[1:-1].replace('""', '"').strip()
    return [cell]


def _digits_explained(row: Row) -> int:
    cells = row.cells[:_SAMPLE_CELLS]
    return sum(sum(map(str.isdecimal, cell)) for cell in cells if is_value(cell))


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
        all(is_missing(cell) or is_value(cell) or month_number(cell) for cell in cells)
        for cells in with_digits
    )
    return _Trial(2 * clean > len(with_digits), headed, digits, separator)


def _find_separator(grid: Grid, lines: list[str], decimal: str | None) -> str:
    top = next((at for at, line in enumerate(lines) if re.search(r"\d", line)), 0)
    lines = lines[: top + _SAMPLE_LINES]
    trials = [_try(grid, lines, separator) for separator in SEPARATORS.values()]
    fullest = max(trials, key=lambda trial: trial.digits)
    best = max(trials, key=lambda trial: (trial.clean, trial.headed, trial.digits))
    fuller = [trial for trial in trials if trial.digits > max(best.digits, 0.8 * fullest.digits)]
    for trial in (best, fullest, *fuller):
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
        f"{shown(row.cells[0])} could be one number or several.",
        row.number,
        remedies=[
            Remedy("If the file has one column", {"separator": "none"}),
            Remedy("If it has several", {"separator": name}),
        ],
    )
