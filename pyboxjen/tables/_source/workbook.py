"""Choosing the sheet of a workbook that holds the table."""

from pyboxjen._wording import some
from pyboxjen.errors import InputError
from pyboxjen.tables._advice import Refusal, Remedy
from pyboxjen.tables._cells.contents import is_number
from pyboxjen.tables._cells.grid import Grid, shown
from pyboxjen.tables._source.sheets import Tab
from pyboxjen.tables._source.xls import xls_tabs
from pyboxjen.tables._source.xlsx import xlsx_tabs
from pyboxjen.tables._table import name_parts

_READERS = {b"PK\x03\x04": xlsx_tabs, b"\xd0\xcf\x11\xe0": xls_tabs}


def is_workbook(data: bytes) -> bool:
    return data[:4] in _READERS


def read_workbook(data: bytes, source: str, sheet: str | int | None, wanted: list[str]) -> Grid:
    """The sheet asked for, or else the one sheet that has a table with the `wanted` columns."""
    try:
        grids = {}
        for tab in _candidates(_READERS[data[:4]](data, source), sheet, source):
            grids[tab.title] = Grid(f"{source}, sheet {shown(tab.title)}")
            if tab.fill:
                tab.fill(grids[tab.title])
        return _only_table(grids, source, wanted)
    except InputError:
        raise
    except Exception as error:  # A damaged workbook makes the libraries raise almost anything.
        raise InputError(
            f"{source}: not an xlsx or xls workbook, or a damaged one, or one with a password. "
            "Save it again as plain xlsx or CSV."
        ) from error


def _candidates(tabs: list[Tab], sheet: str | int | None, source: str) -> list[Tab]:
    """A position counts the tabs that people see: those of charts too, and no hidden ones."""
    tables = [tab for tab in tabs if tab.fill]
    if sheet is None:
        return [tab for tab in tables if tab.visible] or tables
    known = {str(at): tab for at, tab in enumerate((tab for tab in tabs if tab.visible), 1)}
    if isinstance(sheet, str):
        known |= {tab.title.strip().casefold(): tab for tab in tabs}
    if (tab := known.get(str(sheet).strip().casefold())) and tab.fill:
        return [tab]
    cause = f"has no sheet {sheet!r}" if tab is None else f"tab {shown(tab.title)} is a chart"
    raise InputError(
        f"{source}: {cause}. Choose from {some([shown(tab.title) for tab in tables])}, by name or "
        "by the position of its tab from 1."
    )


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
