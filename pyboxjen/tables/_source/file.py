"""From a file of any kind to columns of text cells."""

import os
import re
from dataclasses import replace
from typing import Any

from pyboxjen._files import MEGABYTE, PathLike, decode_text, read_bytes
from pyboxjen._wording import message_of, option
from pyboxjen.errors import InputError
from pyboxjen.tables._cells.grid import Column, Grid
from pyboxjen.tables._options import Options
from pyboxjen.tables._region.layout import find_columns_of
from pyboxjen.tables._source.text import split_text
from pyboxjen.tables._source.workbook import is_workbook, read_workbook

SIZE_LIMIT = 256 * MEGABYTE

_OTHER_FORMATS = {
    b"\x1f\x8b": "compressed with gzip",
    b"%PDF": "a PDF",
    b"PAR1\x15": "a Parquet file",
}


class Source:
    """A file, read once and split once, however many remedies are tried on it."""

    def __init__(self, path: PathLike) -> None:
        size = os.path.getsize(path) if os.path.isfile(path) else 0
        if size > SIZE_LIMIT:
            raise InputError(
                f"{path}: larger than the limit of {SIZE_LIMIT // MEGABYTE} MB for a table. "
                "Keep the rows and columns that you need, or split it."
            )
        # Reading reserves room for the whole limit, which only a pipe's unknown size calls for.
        self.name, self.data = str(path), read_bytes(path, size + 65536 if size else SIZE_LIMIT)
        self._last: tuple[Any, Grid] | None = None

    def columns(self, options: Options) -> tuple[Grid, list[Column]]:
        if options.sheet is not None and not is_workbook(self.data):
            raise InputError(
                f"{self.name}: not a workbook, so it has no sheets. Leave out the sheet option."
            )
        if options.format is not None:
            from pyboxjen.tables._source.data_cards import read_cards

            return read_cards(self.data, self.name, options)
        settings: Any = (
            options.separator,
            options.decimal,
            options.header,
            options.encoding,
            options.given.get("date_format"),
        )
        if is_workbook(self.data):
            settings = (options.sheet, options.columns)
        if self._last is None or self._last[0] != settings:
            self._last = settings, self._split(options)
        grid = replace(self._last[1], notes=list(self._last[1].notes))
        return grid, find_columns_of(grid, options.header, options.footer)

    def _split(self, options: Options) -> Grid:
        if is_workbook(self.data):
            return read_workbook(self.data, self.name, options.sheet, options.columns or [])
        grid = split_text(self._decoded(options.encoding), self.name, options)
        if options.encoding is None and _is_code_page(self.data):
            grid.notes.append(
                "The file is not UTF-8, and was read as Windows-1252. If names look wrong, name "
                + "its encoding with "
                + option("encoding")
                + "."
            )
        return grid

    def _decoded(self, encoding: str | None) -> str:
        for signature, kind in _OTHER_FORMATS.items():
            if self.data.startswith(signature):
                raise InputError(
                    f"{self.name}: this is {kind}. Save the table as plain xlsx or CSV."
                )
        try:
            text = decode_text(self.data, self.name, encoding).rstrip("\0")
        except InputError as error:
            remedy = " Or name its encoding with " + option("encoding") + "."
            raise InputError(message_of(error) + remedy) from error
        if "\0" in text or re.match(r"\s*(<[!?a-zA-Z][^>]*>\s*<|\{\\rtf|[\[{]\s*[\[{\"])", text):
            raise InputError(
                f"{self.name}: not a table in plain text; JSON, HTML and XML tables are not read. "
                "Save the table as xlsx or CSV."
            )
        return text


def _is_code_page(data: bytes) -> bool:
    if data.isascii() or b"\0" in data:
        return False
    return data.decode(errors="ignore").encode() != data
