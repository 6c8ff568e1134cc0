"""The options that say how to read a table, and the reading of it."""

import argparse
import os
import shlex
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from pyboxjen._wording import flag as flag
from pyboxjen.cli._arguments import at_least
from pyboxjen.cli._console import note as note
from pyboxjen.cli._console import warn
from pyboxjen.errors import InputError

if TYPE_CHECKING:
    from pyboxjen.tables import Table


class _Where(argparse.Action):
    """Gathers each COLUMN=VALUE in a mapping. A column that is named again gains a value."""

    def __call__(
        self,
        parser: argparse.ArgumentParser,
        namespace: argparse.Namespace,
        values: Any,
        option_string: str | None = None,
    ) -> None:
        name, equals, value = values.partition("=")
        if not equals:
            parser.error(f"--where takes COLUMN=VALUE, such as area=north, and not {values!r}")
        known = getattr(namespace, self.dest) or {}
        value = f"{known[name]},{value}" if name in known else value
        setattr(namespace, self.dest, known | {name: value})


_READING: dict[str, dict[str, Any]] = {
    "index": {"metavar": "NAMES", "help": 'the column or columns of times, or "none"'},
    "by": {"metavar": "COLUMN", "help": "the column or columns that tell series apart"},
    "where": {
        "metavar": "COLUMN=VALUE",
        "action": _Where,
        "help": "keep only these rows; may be given again",
    },
    "start": {"metavar": "TIME", "help": "the first time to read, such as 1990 or 1990-07"},
    "end": {"metavar": "TIME", "help": "the last time to read"},
    "missing": {"metavar": "CODES", "action": "append", "help": "codes for a missing value"},
    "frequency": {"metavar": "NAME", "help": "year, quarter, month, week, day or hour"},
    "aggregate": {"metavar": "HOW", "help": "sum, mean, count or last, of each period's rows"},
    "layout": {"metavar": "NAME", "help": "the file's shape: columns, long, rows or calendar"},
    "sheet": {"metavar": "NAME", "help": "a workbook's sheet, by name or by position from 1"},
    "header": {"metavar": "ROW", "type": at_least(0), "help": "the header's row, or 0 for none"},
    "footer": {"metavar": "N", "type": at_least(0), "help": "rows to leave out at the end"},
    "separator": {"metavar": "NAME", "help": "comma, semicolon, tab, pipe, space or none"},
    "decimal": {"metavar": "MARK", "help": "point or comma"},
    "date_order": {"metavar": "ORDER", "help": "dmy, mdy or ymd"},
    "date_format": {"metavar": "CODES", "help": "strptime's codes, such as %%d.%%m.%%Y"},
    "encoding": {"metavar": "NAME", "help": "such as cp1251 or shift_jis"},
    "format": {"metavar": "FORMAT", "help": "read data cards under a FORMAT, such as (8F10.2)"},
    "series": {"metavar": "K", "type": at_least(1), "help": "how many series the cards hold"},
    "consecutive": {"action": "store_const", "const": True, "help": "cards: each series in turn"},
    "blanks": {"metavar": "MODE", "help": "a blank inside a card's number: zero or null"},
    "file": {
        "metavar": "N",
        "dest": "tape_file",
        "type": at_least(1),
        "help": "which file of a tape image holds the cards",
    },
}


def add_file(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", metavar="FILE", help="a CSV, text or Excel file, or a data set such as airline"
    )
    parser.add_argument(
        "--columns", metavar="A,B", help="the series to use (default: every column of numbers)"
    )


def add_reading(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading the file (worked out unless given)")
    for name, settings in _READING.items():
        group.add_argument(f"--{name.replace('_', '-')}", **settings)


def reading_options(arguments: argparse.Namespace) -> dict[str, Any]:
    """Those that were given, as `read_table` takes them."""
    given = {name: getattr(arguments, how.get("dest", name)) for name, how in _READING.items()}
    return {name: value for name, value in given.items() if value is not None}


def read_file(path: str, options: Mapping[str, Any], columns: str | list[str] | None) -> "Table":
    """The table in a file, whose notes go to standard error."""
    from pyboxjen.tables.internal import Caution, read_quietly

    table = read_quietly(path, columns=columns, **options)
    for remark in table.notes:
        if isinstance(remark, Caution):
            warn(remark)
        else:
            note(remark)
    return table


def read_source(arguments: argparse.Namespace, columns: str | list[str] | None) -> "Table":
    """The table that FILE names: a file, or if there is none, a bundled data set."""
    from pyboxjen.tables import datasets
    from pyboxjen.tables.internal import find_data_set

    path, options = arguments.file, reading_options(arguments)
    bare = path.replace("_", "").replace("-", "").isalnum()
    if not bare or (os.path.exists(path) and not os.path.isdir(path)):
        return read_file(path, options, columns)
    try:
        bundled, source = find_data_set(path)
    except InputError:
        raise InputError(
            f"{path}: no such file or data set. Check the path, or choose from "
            f"{', '.join(datasets.names())}."
        ) from None
    return replace(read_file(str(bundled), options, columns), source=source)


def command_on_file(command: str, arguments: argparse.Namespace, words: Sequence[str]) -> str:
    """A shell command that reads FILE as this one did, followed by `words`."""
    path = f"./{arguments.file}" if arguments.file.startswith("-") else arguments.file
    reading = [word for item in reading_options(arguments).items() for word in flag(*item)]
    return shlex.join(["pyboxjen", command, path, *reading, *words])
