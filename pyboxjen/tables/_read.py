"""Reading a user's file into a Table."""

import re
from collections.abc import Iterable

import numpy as np

from pyboxjen._files import MEGABYTE, PathLike, decode_text, read_bytes
from pyboxjen.errors import InputError
from pyboxjen.tables._dates import DATE_ORDERS
from pyboxjen.tables._grid import Column, Grid, listed, option, shown
from pyboxjen.tables._index import holds_dates, read_index
from pyboxjen.tables._layout import find_columns_of
from pyboxjen.tables._numbers import is_missing, is_number, read_numbers
from pyboxjen.tables._table import Table, find_columns, name_key
from pyboxjen.tables._text import SEPARATORS, split_text
from pyboxjen.tables._time_columns import named_time_columns, time_columns
from pyboxjen.tables._workbook import read_workbook

SIZE_LIMIT = 32 * MEGABYTE

_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an xls workbook, or one with a password",
    b"\x1f\x8b": "compressed with gzip",
    b"%PDF": "a PDF",
    b"PAR1\x15": "a Parquet file",
}


def read_table(
    path: PathLike,
    *,
    columns: str | Iterable[str] | None = None,
    index: str | Iterable[str] | None = None,
    sheet: str | int | None = None,
    header: int | None = None,
    footer: int | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    encoding: str | None = None,
    format: str | None = None,
    series: int | None = None,
    blanks: str | None = None,
) -> Table:
    """Read series from a CSV, TSV, whitespace-separated or xlsx file, oldest row first.

    Every option is worked out from the file unless it is given. Where the file leaves a real
    doubt, InputError names the row and the option that settles it. The result's `notes` say what
    was left out or assumed.

    columns     the series to read, in any letter case; faults in other columns do not matter
    index       the column or columns of times, or "none" to take the rows in file order, undated
    sheet       a workbook's sheet, by name or by position from 1
    header      the header's row number, from 1, or 0 if there is none
    footer      how many rows to leave out at the end, not counting empty ones
    separator   "comma", "semicolon", "tab", "pipe", "space", "none" (one column) or a character
    decimal     "point" or "comma"
    date_order  "dmy", "mdy" or "ymd"
    encoding    such as "cp1251" or "shift_jis"
    format      a FORTRAN FORMAT, such as "(20X,12F5.0)", if the file is data cards
    series      how many values the cards have for each time; 1 by default
    blanks      "zero" or "null": what a blank inside a card's number counts as
    """
    wanted, index_names = _names("columns", columns), _names("index", index)
    mark = _choice("decimal", decimal, {"point": ".", "comma": ","})
    order = _choice("date_order", date_order, {order: order for order in DATE_ORDERS})
    if not (isinstance(separator, str) and re.fullmatch(r'[^\w"\r\n]', separator)):
        separator = _choice("separator", "tab" if separator == r"\t" else separator, SEPARATORS)
    for name, count in (("header", header), ("footer", footer)):
        if count is not None and (type(count) is not int or count < 0):
            raise InputError(f"{name} cannot be {count!r}. Give a whole number, 0 or more.")

    data = read_bytes(path, SIZE_LIMIT)
    if series is not None and (type(series) is not int or series < 1):
        raise InputError(f"series cannot be {series!r}. Give a whole number, 1 or more.")
    if format is not None:
        from pyboxjen.tables._data_cards import read_cards

        grid, found = read_cards(
            data,
            str(path),
            str(format),
            series,
            blanks=blanks,
            encoding=encoding,
            header=header,
            footer=footer,
        )
        return _assemble(grid, found, wanted, index_names or [], ".", order)
    if series is not None or blanks is not None:
        raise InputError("series and blanks are for data cards. Give their format too.")
    if data.startswith(b"PK\x03\x04"):
        grid = read_workbook(data, str(path), sheet, wanted or [])
    elif sheet is not None:
        raise InputError(
            f"{path}: not a workbook, so it has no sheets. Leave out the sheet option."
        )
    else:
        grid = split_text(_decode(data, path, encoding), str(path), separator, mark)
        if encoding is None and _is_code_page(data):
            hint = f"If names look wrong, give {option('encoding', 'NAME')}."
            grid.notes.append(f"The file is not UTF-8, and was read as Windows-1252. {hint}")
    return _assemble(grid, find_columns_of(grid, header, footer), wanted, index_names, mark, order)


def _names(name: str, given: str | Iterable[str] | None) -> list[str] | None:
    if given is None:
        return None
    names = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    if not all(isinstance(item, str) for item in names):
        raise InputError(f"{name} cannot be {given!r}. Give a column's name, or a list of names.")
    return names


def _choice(name: str, given: object, choices: dict[str, str]) -> str | None:
    if given is None:
        return None
    for word, value in choices.items():
        if str(given).lower() in (word, value):
            return value
    raise InputError(f"{name} cannot be {given!r}. Choose from {', '.join(choices)}.")


def _decode(data: bytes, path: PathLike, encoding: str | None) -> str:
    for signature, kind in _OTHER_FORMATS.items():
        if data.startswith(signature):
            raise InputError(f"{path}: this is {kind}. Save the table as plain xlsx or CSV.")
    try:
        text = decode_text(data, path, encoding).rstrip("\0")
    except InputError as error:
        raise InputError(f"{error} Or name its encoding: {option('encoding', 'NAME')}.") from error
    if "\0" in text or re.match(r"\s*(<[!?a-zA-Z][^>]*>\s*<|\{\\rtf|[\[{]\s*[\[{\"])", text):
        raise InputError(f"{path}: not a table in plain text. Save the table as xlsx or CSV.")
    return text


def _is_code_page(data: bytes) -> bool:
    return b"\0" not in data and data.decode(errors="ignore").encode() != data


def _pick(grid: Grid, columns: list[Column], names: list[str]) -> list[Column]:
    known = [column.name for column in columns]
    names = [name for text in names for name in _split_names(text, known)]
    try:
        return [columns[at] for at in find_columns(known, names)]
    except InputError as error:
        raise type(error)(str(grid.refusal(str(error)))) from error


def _split_names(text: str, known: list[str]) -> list[str]:
    """Names with commas between them. A known name may have commas of its own."""
    keys, parts, names = set(map(name_key, known)), text.split(","), []
    while parts:
        ends = range(len(parts), 1, -1)
        end = next((end for end in ends if name_key(",".join(parts[:end])) in keys), 1)
        names.append(",".join(parts[:end]))
        del parts[:end]
    return names


def _is_text(column: Column) -> bool:
    """Whether a column is remarks or labels, as opposed to numbers with faults."""
    if holds_dates(column):
        return True
    sample = [cell for cell in column.sample() if not is_missing(cell)]
    numeric = sum(bool(re.match(r"=|\W{0,3}\d", cell)) for cell in sample)
    return 2 * numeric <= len(sample) and not any(map(is_number, set(column.cells)))


def _assemble(
    grid: Grid,
    columns: list[Column],
    wanted: list[str] | None,
    index_names: list[str] | None,
    mark: str | None,
    order: str | None,
) -> Table:
    if not any(column.heading for column in columns):
        columns = _numbered(columns, index_names)
    asked = [] if wanted is None else _pick(grid, columns, wanted)
    if index_names is None:
        times = time_columns([column for column in columns if any(column.cells)], asked)
    elif _is_none(index_names):
        times = []
    else:
        times = named_time_columns(_pick(grid, columns, index_names))
    rest = [column for column in columns if all(column is not used for _, used in times)]
    numeric = [column for column in rest if not _is_text(column)]
    if wanted is None:
        series = numeric
        if left := [shown(column.name) for column in rest if column not in numeric]:
            grid.notes.append(f"Columns left out for holding no numbers: {listed(left)}.")
    else:
        series = [column for column in asked if column in rest]
    if not series:
        raise grid.refusal(
            "has no series, only times or text. Check the file and the columns chosen; "
            f"to read times as numbers, give {option('index', 'none')}."
        )
    names = [column.name for column in series]
    if len(set(names)) < len(names):
        _pick(grid, series, names)
    values = np.array([read_numbers(grid, column, numeric, mark) for column in series]).T
    timeline = None
    if times:
        timeline, newest_first, notes = read_index(grid, times, order)
        values = values[::-1] if newest_first else values
        grid.notes.extend(notes)
    return Table(values, tuple(names), timeline, notes=tuple(grid.notes))


def _is_none(index_names: list[str]) -> bool:
    return [name.lower() for name in index_names] in ([], ["none"])


def _numbered(columns: list[Column], index_names: list[str] | None) -> list[Column]:
    """With no header, the series are z1, z2, ... and the columns of times t1, t2, ..."""
    times = [column for _, column in time_columns(columns, [])] if index_names is None else []
    counts = {"t": 0, "z": 0}
    renamed = []
    for column in columns:
        letter = "t" if column in times else "z"
        counts[letter] += 1
        renamed.append(Column(f"{letter}{counts[letter]}", "", column.cells, column.rows))
    return renamed
