"""CSV text that a spreadsheet opens safely and `read_table` reads back exactly."""

import re
from collections.abc import Iterable, Sequence
from numbers import Integral

from pyboxjen._times import Timeline
from pyboxjen._times.text import is_date
from pyboxjen.tables._cells.contents import is_missing, is_number, is_spoilt_number


def csv_text(header: Sequence[str], rows: Iterable[Iterable[str | float]]) -> str:
    """Numbers keep every digit. Text that could pass for a formula gets a leading apostrophe.

    So does a name that could pass for data; `read_table` takes the apostrophe off a name.
    """
    names = [_name(name, alone=len(header) == 1) for name in header]
    lines = [",".join(names), *(",".join(map(_cell, row)) for row in rows)]
    return "\n".join(lines) + "\n"


def index_heading(index: Timeline) -> str:
    """The heading under which `read_table` takes these labels for times, not for a series."""
    if index.unit in ("year", "quarter", "month"):
        return index.unit
    return "time" if index.unit in ("counter", "time", "clock") else "date"


def _name(name: str, alone: bool) -> str:
    # A line break inside quotation marks would be legal, but few readers of one column expect it.
    name = " ".join(name.split())
    like_data = is_number(name) or is_missing(name) or is_date(name)
    marked = re.match(r"\W|\d|sep=", name) or (alone and is_spoilt_number(name))
    return _quoted(f"'{name}" if like_data or marked else name)


def _cell(value: str | float) -> str:
    if not isinstance(value, str):
        return str(int(value)) if isinstance(value, Integral) else repr(float(value))
    formula = re.match(r"\s*[-=+@＝＋－＠]|[\t\r]", value) and not re.fullmatch(r"-[\d.]+", value)
    return _quoted(f"'{value}" if formula else value)


def _quoted(text: str) -> str:
    # Spreadsheets in many countries split at semicolons, and would find a formula after one.
    return '"' + text.replace('"', '""') + '"' if re.search(r'[,;|"\t\r\n]', text) else text
