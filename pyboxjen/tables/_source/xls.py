"""The sheets of an xls workbook, as Excel wrote them until 2007."""

import io
from contextlib import suppress
from functools import partial
from typing import Any

from pyboxjen._extras import import_extra
from pyboxjen.tables._cells.grid import Grid
from pyboxjen.tables._cells.rows import Row, Rows
from pyboxjen.tables._source.sheets import Tab, as_text, note_hidden


def xls_tabs(data: bytes, source: str) -> list[Tab]:
    xlrd = import_extra("xlrd", "excel", f"Reading {source}")
    book = xlrd.open_workbook(
        file_contents=data, logfile=io.StringIO(), formatting_info=True, ragged_rows=True
    )
    return [Tab(s.name, not s.visibility, partial(_fill, xlrd, s)) for s in book.sheets()]


def _fill(xlrd: Any, sheet: Any, grid: Grid) -> None:
    def value_of(cell: Any) -> object:
        if cell.ctype == xlrd.XL_CELL_DATE and cell.value >= 0:
            with suppress(OverflowError):
                time = xlrd.xldate_as_datetime(cell.value, sheet.book.datemode)
                return time if cell.value >= 1 else time.time()
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[cell.value]
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return bool(cell.value)
        # The format has no whole numbers, and 2019.0 would not be a year.
        whole = isinstance(cell.value, float) and cell.value.is_integer() and abs(cell.value) < 1e15
        return int(cell.value) if whole else cell.value

    rows = enumerate(sheet.get_rows(), 1)
    texts = [Row(at, [as_text(value_of(cell)) for cell in cells]) for at, cells in rows]
    grid.rows = Rows.of(texts).filled()
    grid.from_1904 = bool(sheet.book.datemode)
    hidden_rows, hidden_columns = (
        [at + 1 for at, facts in sorted(known.items()) if facts.hidden]
        for known in (sheet.rowinfo_map, sheet.colinfo_map)
    )
    note_hidden(grid, hidden_rows, hidden_columns)
