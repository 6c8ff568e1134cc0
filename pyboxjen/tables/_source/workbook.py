"""The cells of an xlsx workbook."""

import io
import math
import warnings
import zipfile
from typing import Any

from pyboxjen._extras import import_extra
from pyboxjen._files import MEGABYTE
from pyboxjen._times.text import stamp_text
from pyboxjen._wording import some
from pyboxjen.errors import InputError
from pyboxjen.tables._advice import Refusal, Remedy
from pyboxjen.tables._cells.contents import is_number
from pyboxjen.tables._cells.grid import Grid, Row, StoredNumber, shown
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
    book = load(io.BytesIO(data), read_only=True, keep_links=False)
    sheets = book.worksheets
    if sheet is None:
        candidates = [found for found in sheets if found.sheet_state == "visible"] or sheets
    else:
        candidates = [_find_sheet(book, sheet, source)]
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


def _find_sheet(book: Any, sheet: str | int, source: str) -> Any:
    """A position counts the tabs that people see: those of charts too, and no hidden ones."""
    tabs = [title for title in book.sheetnames if book[title].sheet_state == "visible"]
    known = {str(position): title for position, title in enumerate(tabs, 1)}
    if isinstance(sheet, str):
        known |= {title.strip().casefold(): title for title in book.sheetnames}
    title = known.get(str(sheet).strip().casefold())
    tables = [found.title for found in book.worksheets]
    if title in tables:
        return book[title]
    cause = f"has no sheet {sheet!r}" if title is None else f"tab {shown(title)} is a chart"
    raise InputError(
        f"{source}: {cause}. Choose from {some(list(map(shown, tables)))}, by name or by the "
        "position of its tab from 1."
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
    if hasattr(value, "ref"):  # an array formula
        return getattr(value, "text", None) or "="
    return stamp_text(value) or str(value).strip()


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
        raise Refusal(
            f"{source}: several sheets hold numbers: {some(list(map(shown, best)))}.",
            [Remedy(f"To read {shown(title)}", {"sheet": title}) for title in best[:3]],
        )
    if len(grids) > 1:
        grids[best[0]].notes.append(f"Sheet {shown(best[0])} was read.")
    return grids[best[0]]
