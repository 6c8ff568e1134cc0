"""The results of the modelling commands: where they go, and the warnings on the way."""

import argparse
import os
import shlex
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from typing import TYPE_CHECKING

from pyboxjen._files import refuse_overwriting, refuse_read_only, write_file
from pyboxjen._wording import for_command_line
from pyboxjen.cli._arguments import at_least
from pyboxjen.cli._console import StatusLine, emit, tell
from pyboxjen.errors import InputError

if TYPE_CHECKING:
    from pyboxjen.models import Forecast
    from pyboxjen.reports.internal import CsvTable, Section, Source
    from pyboxjen.tables import Table

_FILE_OPTIONS = ("save", "csv", "report")
MOST_STEPS = 100_000


def add_outputs(parser: argparse.ArgumentParser, *, save: str | None = None) -> None:
    """--json and --report; and for a command that can `save`, the options of a forecast."""
    group = parser.add_argument_group("output")
    group.add_argument("--json", action="store_true", help="print JSON in place of tables")
    group.add_argument("--report", metavar="OUT.html", help="write the plots and tables as a page")
    if save:
        group.add_argument("--csv", metavar="OUT.csv", help="write the forecasts as CSV")
        group.add_argument("--save", metavar="MODEL.json", help=save)
        group.add_argument(
            "--level",
            type=level,
            default=0.95,
            metavar="P",
            help="the probability of the forecasts' limits (default: 0.95)",
        )
        group.add_argument(
            "--holdout",
            type=at_least(0),
            metavar="N",
            help="fit again without the last N rows, and score the forecasts of them; 0 for none "
            "(default: as many as are forecast; with --json or a saved model, none)",
        )


def level(text: str) -> float:
    try:
        value = float(text.removesuffix("%"))
    except ValueError:
        value = 0.0
    # 95 can only mean 95%.
    value /= 100 if text.endswith("%") or value >= 50 else 1
    if not 0 < value < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a probability such as 0.95 or 95%")
    return value


def steps(text: str) -> int:
    """An argument type: how far to forecast."""
    if text.isdecimal() and len(text) < 10 and 1 <= int(text) <= MOST_STEPS:
        return int(text)
    raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from 1 to {MOST_STEPS}")


class Outputs:
    """The files that were asked for. Making this checks them all, before any long work."""

    def __init__(self, arguments: argparse.Namespace, *inputs: str | None) -> None:
        self._arguments, self.inputs = arguments, [path for path in inputs if path]
        taken: dict[str, str] = {}
        for option in _FILE_OPTIONS:
            if (path := getattr(arguments, option, None)) is None:
                continue
            refuse_overwriting(path, self.inputs)
            _check_writable(path, option)
            if (other := taken.setdefault(os.path.realpath(path), option)) != option:
                raise InputError(
                    f"{path}: --{other} and --{option} both name it. Give each its own."
                )
        if arguments.report is not None:
            from pyboxjen.reports.internal import require_matplotlib

            require_matplotlib()

    def save(self, save: Callable[..., None]) -> None:
        """Carry out --save with a model's own method."""
        if (path := self._arguments.save) is not None:
            save(path, inputs=self.inputs)
            tell(f"Wrote {path}")

    def csv(self, table: "CsvTable") -> None:
        """Carry out --csv."""
        from pyboxjen.tables.internal import csv_text

        if self._arguments.csv is not None:
            text = csv_text(*table)
            # Without the mark, Excel reads UTF-8 as a code page.
            self._write(self._arguments.csv, text if text.isascii() else "\ufeff" + text)

    def forecasts(self, forecast: "Forecast") -> None:
        """Carry out --csv for one forecast."""
        from pyboxjen.reports.internal import forecast_table

        self.csv(forecast_table(forecast, self._arguments.level))

    def rows_to_hold_out(self, steps: int | None, rows: int) -> int:
        """--holdout. A script that wants only JSON is spared a second fit unless it asks."""
        from pyboxjen.reports.internal import rows_to_hold_out

        asked, for_script = (
            self._arguments.holdout,
            self._arguments.json and not self._arguments.report,
        )
        return 0 if asked is None and for_script else rows_to_hold_out(asked, steps, rows)

    def source(self, *tables: "Table | None") -> "Source":
        """What the report says of these tables, and of the command that read them."""
        from pyboxjen.reports.internal import Source
        from pyboxjen.tables.internal import Caution

        notes = [note for table in tables if table for note in table.notes]
        return Source(
            credit=" ".join(table.source for table in tables if table and table.source),
            notes=[note for note in notes if not isinstance(note, Caution)],
            warnings=[note for note in notes if isinstance(note, Caution)],
            command=shlex.join(["pyboxjen", *self._arguments.argv]),
        )

    def results(
        self,
        title: str,
        sections: Callable[[], Sequence["Section"]],
        document: Callable[[], object],
    ) -> None:
        """Carry out --report, and then print the tables or the JSON."""
        from pyboxjen._json import json_text
        from pyboxjen.reports.internal import as_html, as_text

        sections = cache(sections)
        if self._arguments.report is not None:
            with StatusLine() as status:
                status.show("Drawing the plots")
                heading = f"{title}: {os.path.basename(self._arguments.file)}"
                page = as_html(heading, sections(), for_command_line)
            self._write(self._arguments.report, page)
        if self._arguments.json:
            emit(json_text(_in_command_words(document())))
        else:
            emit(as_text(sections(), for_command_line))

    def _write(self, path: str, text: str) -> None:
        write_file(path, text, self.inputs)
        tell(f"Wrote {path}")


def _check_writable(path: str, option: str) -> None:
    folder = os.path.dirname(os.path.realpath(path))
    if os.path.isdir(path) or not os.path.basename(path):
        raise InputError(f"--{option} {path!r} names a folder or nothing. Give a file's name.")
    if os.path.exists(path) and not os.path.isfile(path):
        return
    refuse_read_only(path)
    if not os.path.isdir(folder):
        raise InputError(f"{path}: its folder does not exist. Make it, or choose another.")
    if not os.access(folder, os.W_OK | os.X_OK):
        raise InputError(f"{path}: its folder cannot be written to. Choose another.")
    if path.lower().endswith((".xlsx", ".xls")):
        raise InputError(f"{path}: --{option} does not write a workbook. Choose another ending.")


def _in_command_words(value: object) -> object:
    """A document whose messages are spelled for the command line."""
    if isinstance(value, dict):
        return {key: _in_command_words(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_in_command_words(item) for item in value]
    return for_command_line(value) if isinstance(value, str) else value


@contextmanager
def plain_failures() -> Iterator[None]:
    """Give a lack of memory as a refusal, with the remedies that suit a model."""
    try:
        yield
    except MemoryError:
        raise InputError(
            "There is not enough memory. Use fewer series, lags or steps, or lower orders."
        ) from None
