"""The sheets of an xlsx workbook.

openpyxl warns of each style, name and extension that it drops. None affects a value, and a filter
for the warnings would be the whole process's, so it is given a copy that has none of them.
"""

import io
import re
import zipfile
from functools import cached_property, partial
from typing import Any
from xml.etree import ElementTree

from pyboxjen._extras import import_extra
from pyboxjen._files import MEGABYTE
from pyboxjen.errors import InputError
from pyboxjen.tables._cells.grid import Grid
from pyboxjen.tables._cells.rows import Row, Rows
from pyboxjen.tables._source.sheets import Tab, as_text, note_hidden

_UNPACKED_LIMIT = 256 * MEGABYTE
_CELL_LIMIT = 10_000_000
_ROW_LIMIT, _COLUMN_LIMIT = 1 << 20, 1 << 14  # Excel's own
_PLAIN_STYLES = (
    "<styleSheet><fonts><font/></fonts><fills><fill><patternFill/></fill></fills>"
    "<borders><border/></borders><cellStyleXfs><xf/></cellStyleXfs>"
    '<cellStyles><cellStyle name="Normal" xfId="0"/></cellStyles></styleSheet>'
)
_TRUE = rb"""=["'](?:1|true)["']"""
_HIDDEN = re.compile(rb"<(?:\w+:)?(row|col)\s(?=[^>]*hidden" + _TRUE + rb")([^>]*)")


def xlsx_tabs(data: bytes, source: str) -> list[Tab]:
    book = _Book(data, source)
    tables = {sheet.title for sheet in book.written.worksheets}
    return [
        Tab(
            title,
            book.written[title].sheet_state == "visible",
            partial(book.fill, title) if title in tables else None,
        )
        for title in book.written.sheetnames
    ]


class _Book:
    def __init__(self, data: bytes, source: str) -> None:
        with zipfile.ZipFile(io.BytesIO(data)) as given:
            if sum(member.file_size for member in given.infolist()) > _UNPACKED_LIMIT:
                raise InputError(
                    f"{source}: unpacks to more than {_UNPACKED_LIMIT // MEGABYTE} MB. "
                    "Save the one sheet that you need as CSV."
                )
            given.getinfo("[Content_Types].xml")
            with zipfile.ZipFile(plain := io.BytesIO(), "w") as copy:
                for name in dict.fromkeys(given.namelist()):
                    if name.endswith((".xml", ".rels")) and name != "docProps/custom.xml":
                        copy.writestr(name, _values_only(name, given.read(name)))
        self._parts = zipfile.ZipFile(plain)
        load = import_extra("openpyxl", "excel", f"Reading {source}").load_workbook
        self._load = partial(load, plain, read_only=True, keep_links=False)
        self.written = self._load()

    @cached_property
    def saved(self) -> Any:
        """The book with the results of its formulas in their place."""
        return self._load(data_only=True)

    def fill(self, title: str, grid: Grid) -> None:
        rows = _rows(grid, self.written[title], {})
        if formulas := {r.number: r for r in rows if any(c.startswith("=") for c in r.cells)}:
            rows = _rows(grid, self.saved[title], formulas)
            books = (name for name in self._parts.namelist() if name.endswith("workbook.xml"))
            if any(re.search(b"fullCalcOnLoad" + _TRUE, self._parts.read(name)) for name in books):
                _undo_placeholders(rows, formulas)
        grid.rows, grid.from_1904 = Rows.of(rows), self.written.epoch.year == 1904
        # openpyxl tells what is hidden only if it loads every cell at once.
        note_hidden(grid, *_hidden(self._parts.read(self.written[title]._worksheet_path)))


def _values_only(name: str, part: bytes) -> bytes:
    if name == "xl/styles.xml":
        styles, given = ElementTree.fromstring(_PLAIN_STYLES), ElementTree.fromstring(part)
        # Only its format shows that a number is a date.
        styles.extend(given.findall("{*}numFmts"))
        formats = ElementTree.SubElement(styles, "cellXfs")
        for each in given.findall("{*}cellXfs/{*}xf") or [ElementTree.Element("xf")]:
            ElementTree.SubElement(formats, "xf", numFmtId=each.get("numFmtId", "0"))
        return bytes(ElementTree.tostring(styles))
    if "chartsheets/_rels/" in name:
        return b"<Relationships/>"
    if name.endswith("workbook.xml"):
        return re.sub(rb"(?s)<((?:\w+:)?definedNames)>.*</\1>", b"", part)
    end = re.search(rb"</(\w+:)?sheetData>|<(\w+:)?sheetData ?/>", part)
    return part[: end.end()] + b"</%sworksheet>" % (end[1] or end[2] or b"") if end else part


def _rows(grid: Grid, sheet: Any, formulas: dict[int, Row]) -> list[Row]:
    # Some programs declare a smaller range than they write.
    sheet.reset_dimensions()
    rows, count = [], 0
    for number, stored in enumerate(sheet.iter_rows(), 1):
        count += len(stored)
        if count > _CELL_LIMIT or number > _ROW_LIMIT:
            raise grid.refusal("has too many cells. Save the part that you need as CSV.")
        cells = [_text_of(cell.value) for cell in stored]
        for column, cell in enumerate(stored if number in formulas else ()):
            # A formula that was never worked out must not pass for an empty cell.
            if cell.value is None and cell.data_type == "n":
                cells[column] = formulas[number].cell(column)
        if any(cells):
            rows.append(Row(number, cells))
    return rows


def _text_of(value: object) -> str:
    is_array_formula = hasattr(value, "ref")
    return getattr(value, "text", None) or "=" if is_array_formula else as_text(value)


def _undo_placeholders(rows: list[Row], formulas: dict[int, Row]) -> None:
    """Programs that cannot calculate save 0 for each formula, and ask to have them worked out."""
    places = [
        (row, at, cell)
        for row in rows
        for at, cell in enumerate(formulas[row.number].cells if row.number in formulas else ())
        if cell.startswith("=")
    ]
    # Formatted as a date, 0 comes back as midnight.
    worked_out = {at for row, at, cell in places if row.cell(at) not in ("0", "00:00:00", cell)}
    for row, at, cell in places:
        if at not in worked_out:
            row.cells[at] = cell


def _hidden(sheet: bytes) -> tuple[list[int], list[int]]:
    rows, columns = [], set[int]()
    for kind, text in _HIDDEN.findall(sheet):
        found = {key: int(n) for key, n in re.findall(rb"""\b(r|min|max)=["'](\d{1,9})""", text)}
        if kind == b"row":
            rows.append(found.get(b"r", 0))
        else:
            last = min(found.get(b"max", 0), _COLUMN_LIMIT)
            columns.update(range(found.get(b"min", 1), last + 1))
    return rows, sorted(columns)
