"""The cells of an xlsx workbook."""

import io
import math
import warnings
import zipfile
from datetime import date, datetime, time
from typing import Any

from pyboxjen._extras import import_extra
from pyboxjen._files import MEGABYTE
from pyboxjen.errors import InputError
from pyboxjen.tables._dates import to_the_second
from pyboxjen.tables._grid import Grid, Row, StoredNumber, listed, option, shown
from pyboxjen.tables._numbers import is_number
from pyboxjen.tables._table import name_parts

_UNPACKED_LIMIT = 256 * MEGABYTE
_CELL_LIMIT = 10_000_000
_ROW_LIMIT = 1 << 20  # Excel's own


def read_workbook(data: bytes, source: str, sheet: str | int | None, wanted: list[str]) -> Grid:
    """The sheet asked for, or else the one sheet that has a table with the `wanted` columns."""
    try:
        with warnings.catch_warnings():
            # openpyxl warns of styles and extensions that it drops; none affects a value.
            warnings.simplefilter("ignore")
            return _read(data, source, sheet, wanted)
    except InputError:
        raise
    except Exception as error:  # A damaged workbook makes openpyxl raise almost anything.
        raise InputError(
            f"{source}: not an xlsx workbook, or a damaged one. Save it again as xlsx or CSV."
        ) from error


def _read(data: bytes, source: str, sheet: str | int | None, wanted: list[str]) -> Grid:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > _UNPACKED_LIMIT:
            raise InputError(
                f"{source}: unpacks to more than {_UNPACKED_LIMIT // MEGABYTE} MB. "
                "Save the one sheet that you need as CSV."
            )
        archive.getinfo("[Content_Types].xml")
    load = import_extra("openpyxl", "excel", f"Reading {source}").load_workbook
    sheets = load(io.BytesIO(data), read_only=True, keep_links=False).worksheets
    if sheet is None:
        candidates = [found for found in sheets if found.sheet_state == "visible"] or sheets
    else:
        candidates = [sheets[_find_sheet([found.title for found in sheets], sheet, source)]]
    grids = {}
    for found in candidates:
        grid = Grid(f"{source}, sheet {shown(found.title)}", [])
        _fill(grid, found)
        if any(cell.startswith("=") for row in grid.rows for cell in row.cells):
            results = Grid(grid.source, [])
            saved = load(io.BytesIO(data), read_only=True, keep_links=False, data_only=True)
            _fill(results, saved[found.title], formulas=grid.rows)
            grid = results
        grids[found.title] = grid
    return _only_table(grids, source, wanted)


def _find_sheet(titles: list[str], sheet: str | int, source: str) -> int:
    if isinstance(sheet, str):
        for position, title in enumerate(titles):
            if title.strip().casefold() == sheet.strip().casefold():
                return position
    if str(sheet) in map(str, range(1, len(titles) + 1)):
        return int(sheet) - 1
    raise InputError(
        f"{source}: has no sheet {sheet!r}. Choose from {listed(list(map(shown, titles)))}, "
        "by name or by position from 1."
    )


def _fill(grid: Grid, sheet: Any, formulas: list[Row] | None = None) -> None:
    written = {row.number: row for row in formulas or ()}
    # Some programs declare a smaller range than they write.
    sheet.reset_dimensions()
    count = 0
    for number, stored in enumerate(sheet.iter_rows(), 1):
        count += len(stored)
        if count > _CELL_LIMIT or number > _ROW_LIMIT:
            raise grid.refusal("has too many cells. Save the part that you need as CSV.")
        cells = [_as_text(cell.value) for cell in stored]
        if number in written:
            for column, cell in enumerate(stored):
                # A formula that was never worked out must not pass for an empty cell.
                if cell.value is None and cell.data_type == "n":
                    cells[column] = written[number].cell(column)
        if any(cells):
            grid.rows.append(Row(number, cells))


def _as_text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, int | float) and not isinstance(value, bool):
        return StoredNumber(value) if math.isfinite(value) else str(value)
    if isinstance(value, datetime):
        return to_the_second(value).isoformat(" ").removesuffix(" 00:00:00")
    if isinstance(value, time):
        return to_the_second(datetime.combine(date.min, value)).time().isoformat()
    if hasattr(value, "ref"):  # an array formula
        return getattr(value, "text", None) or "="
    return str(value).strip()


def _only_table(grids: dict[str, Grid], source: str, wanted: list[str]) -> Grid:
    def merit(grid: Grid) -> tuple[bool, int]:
        top = grid.rows[:200]
        names = name_parts(cell for row in top for cell in row.cells)
        # A sheet of notes may hold a version number or two.
        rows_of_numbers = min(sum(any(map(is_number, row.cells)) for row in top), 4)
        return rows_of_numbers > 0 and names >= name_parts(wanted), rows_of_numbers

    merits = {title: merit(grid) for title, grid in grids.items()}
    best = [title for title in grids if merits[title] == max(merits.values())]
    if len(best) > 1 and merits[best[0]][1]:
        raise InputError(
            f"{source}: several sheets hold numbers: {listed(list(map(shown, best)))}. "
            f"Choose one with {option('sheet', 'NAME')}."
        )
    if len(grids) > 1:
        grids[best[0]].notes.append(f"Sheet {shown(best[0])} was read.")
    return grids[best[0]]
