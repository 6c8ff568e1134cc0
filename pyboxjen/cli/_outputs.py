"""The results of identify, fit and forecast: where they go, and the warnings on the way."""

import argparse
import os
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING

from pyboxjen._files import refuse_overwriting, write_file
from pyboxjen._wording import message_of
from pyboxjen.cli._console import StatusLine, emit, tell, warn
from pyboxjen.errors import InputError

if TYPE_CHECKING:
    from pyboxjen.models import Forecast
    from pyboxjen.reports._blocks import Block, Section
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
            type=_level,
            default=0.95,
            metavar="P",
            help="the probability of the forecasts' limits (default: 0.95)",
        )


def _level(text: str) -> float:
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
            from pyboxjen.reports._canvas import require_matplotlib

            require_matplotlib()

    def save(self, save: Callable[..., None]) -> None:
        """Carry out --save with a model's own method."""
        if (path := self._arguments.save) is not None:
            save(path, inputs=self.inputs)
            tell(f"Wrote {path}")

    def forecasts(self, forecast: "Forecast") -> None:
        """Carry out --csv."""
        if self._arguments.csv is not None:
            self._write(self._arguments.csv, _forecast_csv(forecast, self._arguments.level))

    def results(
        self,
        title: str,
        sections: Sequence["Section"],
        document: Callable[[], object],
        *,
        page_only: Sequence["Section"] = (),
    ) -> None:
        """Carry out --report, and then print the tables or the JSON."""
        from pyboxjen._json import json_text
        from pyboxjen.reports._blocks import as_text
        from pyboxjen.reports._html import as_html

        if self._arguments.report is not None:
            with StatusLine() as status:
                status.show("Drawing the plots")
                page = as_html(title, [*sections, *page_only])
            self._write(self._arguments.report, page)
        emit(json_text(document()) if self._arguments.json else as_text(sections))

    def _write(self, path: str, text: str) -> None:
        write_file(path, text, self.inputs)
        tell(f"Wrote {path}")


def _check_writable(path: str, option: str) -> None:
    folder = os.path.dirname(os.path.realpath(path))
    if os.path.isdir(path) or not os.path.basename(path):
        raise InputError(f"--{option} {path!r} names a folder or nothing. Give a file's name.")
    if os.path.exists(path) and not os.path.isfile(path):
        return
    if not os.path.isdir(folder):
        raise InputError(f"{path}: its folder does not exist. Make it, or choose another.")
    if not os.access(folder, os.W_OK | os.X_OK):
        raise InputError(f"{path}: its folder cannot be written to. Choose another.")
    if path.lower().endswith((".xlsx", ".xls")):
        raise InputError(f"{path}: --{option} does not write a workbook. Choose another ending.")


def _forecast_csv(forecast: "Forecast", level: float) -> str:
    from pyboxjen.reports._series import forecast_columns, times_of
    from pyboxjen.tables._write import csv_text, index_heading

    columns = forecast_columns(forecast, level)
    times = times_of(forecast.index, columns.shape[1], forecast.origin)
    names = [name + end for name in forecast.names for end in ("", "_stderr", "_lower", "_upper")]
    rows = ([time, *row.ravel()] for time, row in zip(times, columns.swapaxes(0, 1), strict=True))
    text = csv_text([index_heading(times), *names], rows)
    # Without the mark, Excel reads UTF-8 as a code page.
    return text if text.isascii() else "\ufeff" + text


def remarks_on(table: "Table") -> list["Block"]:
    """What a report should say of where its data came from."""
    return [table.source] if table.source else []


@contextmanager
def plain_failures() -> Iterator[None]:
    """Give the library's warnings as single lines, and a lack of memory as a refusal."""
    seen: set[str] = set()

    def show(message: Warning | str, category: type[Warning], *_: object, **__: object) -> None:
        # Other packages' plans are nothing that a user of the command can act on.
        for_developers = DeprecationWarning, PendingDeprecationWarning, ResourceWarning
        if str(message) not in seen and not issubclass(category, for_developers):
            seen.add(str(message))
            StatusLine().clear()
            warn(message_of(message))

    with warnings.catch_warnings():
        warnings.simplefilter("always")
        warnings.showwarning = show
        try:
            yield
        except MemoryError:
            raise InputError(
                "There is not enough memory. Use fewer series, lags or steps, or lower orders."
            ) from None
