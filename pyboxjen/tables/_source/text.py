"""Splitting CSV, TSV and whitespace-separated text into cells."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice, pairwise
from typing import NamedTuple

from pyboxjen._times.text import is_date, is_year, month_number
from pyboxjen.tables._advice import Remedy
from pyboxjen.tables._cells.contents import is_missing, is_number
from pyboxjen.tables._cells.grid import CELL_LIMIT, Grid, shown
from pyboxjen.tables._cells.headings import time_role
from pyboxjen.tables._cells.rows import Row, Rows
from pyboxjen.tables._options import SEPARATORS, Options
from pyboxjen.tables._source.delimited import split_at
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
    grid, separator = Grid(source), options.separator
    if len(text) > CELL_LIMIT:
        grid.check_size(text.count("\n") + max(map(text.count, ",;\t|")))
    lines = _ends_in_lines(text.replace("\ufeff", "").replace("\u200b", ""))
    if declared := re.fullmatch(r'"?sep=(.)"?[,;\t ]*', lines[0], re.IGNORECASE):
        lines[0] = ""
        separator = declared[1] if separator is None and declared[1] != '"' else separator
    comments = _take_comments(lines, options.header or 0)
    _blank_decorations(lines)
    if separator is None:
        # The last comment may be a header, which is evidence.
        last = dict(list(comments.items())[-1:])
        sample = [last.get(at, line) for at, line in enumerate(lines[:_LONGEST_PREAMBLE], 1)]
        separator = _find_separator(grid, sample, options.decimal)
    grid.separator = separator
    if separator in ("", " "):
        lines = "\n".join(lines).split("\n")
    rows = _split(grid, lines, separator)
    if options.header is None and rows:
        rows = rows.below(_commented_header(grid, separator, rows[0].cells, lines, comments))
    if separator == " ":
        mended, form = list(rows), options.date_format
        mend_spaced_rows(mended, lines, form.moment if form else is_date)
        rows = Rows.of(mended)
    grid.rows, grid.comments = rows, list(comments)
    return grid


def _ends_in_lines(text: str) -> list[str]:
    """The lines, but with the middle of a long file as one, since no guess looks at it."""
    lines = text.split("\n", _LONGEST_PREAMBLE)
    in_preamble = _COMMENT.match(lines[-1])
    return lines[:-1] + lines[-1].rsplit("\n", -1 if in_preamble else _SAMPLE_LINES)


def _take_comments(lines: list[str], header: int) -> dict[int, str]:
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
    if header in comments:
        lines[header - 1] = _uncommented(comments.pop(header))
    for number in comments:
        lines[number - 1] = ""
    return {number: _uncommented(line) for number, line in comments.items()}


def _uncommented(line: str) -> str:
    """A comment without its mark, unless that is part of a name, as in #days, or all of one."""
    rest = _COMMENT.sub("", line, count=1)
    marked = rest[:1].isspace() or time_role(re.split(r"[,;|\s]", rest)[0]) or line[0] != "#"
    return rest.strip(" ") if marked and not re.match(r" ?[,;|\t]", rest) else line


def _commented_header(
    grid: Grid, separator: str, data: list[str], lines: list[str], comments: dict[int, str]
) -> list[Row]:
    """Take back the last comments if they have a name for each column, and no other row has."""
    restored: list[Row] = []
    if not any(map(is_value, data)):
        return restored
    # A date may have a space or two inside it.
    spans = [n for n in range(2, 6) if separator == " " and is_date(" ".join(data[:n]))]
    widths = {len(data), *(len(data) - span + 1 for span in spans)}
    for number in list(comments)[:-4:-1]:
        line = comments[number]
        found = _split(grid, [line], separator, strict=False)
        names = found[0].cells if found else []
        aligned = len(re.split(r"\s{2,}|\t", line)) if separator == " " else 0
        sentence = line.endswith(".") or ": " in line
        # Any four words would fit a year, a month and two series.
        sentence |= is_year(data[0]) and not any(map(time_role, names))
        if {len(names), aligned} & widths and not sentence and not any(map(is_number, names)):
            lines[number - 1] = comments.pop(number)
            restored.insert(0, Row(number, names))
    return restored


def _blank_decorations(lines: list[str]) -> None:
    def filled(places: range, count: int) -> Iterator[int]:
        return islice((at for at in places if lines[at].strip()), count)

    # Further in, a row of dashes in a file of one column is a missing value.
    for at in [*filled(range(len(lines)), 4), *filled(range(len(lines))[::-1], 1)]:
        line = lines[at].strip()
        long_enough = len(line) > 3 or line == "```"
        if long_enough and len(line) < 2000 and _FENCE_OR_RULE.fullmatch(line):
            lines[at] = ""


def _split(grid: Grid, lines: list[str], separator: str, *, strict: bool = True) -> Rows:
    if separator in ("", " "):
        split = words if separator else _one_cell
        filled = [Row(at, split(line)) for at, line in enumerate(lines, 1) if line.strip()]
        return Rows.of(filled)
    return split_at(separator, "\n".join(lines), grid if strict else None)


def _one_cell(line: str) -> list[str]:
    cell = line.strip()
    if re.fullmatch(r'"(?:[^"]|"")*"', cell):
        cell = cell[1:-1].replace('""', '"').strip()
    return [cell]


def _digits_explained(row: Row) -> int:
    cells = row.cells[:_SAMPLE_CELLS]
    return sum(sum(map(str.isdecimal, cell)) for cell in cells if is_value(cell))


def _try(grid: Grid, lines: list[str], separator: str) -> _Trial:
    rows = list(_split(grid, lines, separator, strict=False))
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
    rows = list(_split(grid, lines, ""))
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
