"""Reading the rows that come after a model's data. Only handlers import this."""

import argparse
from collections.abc import Sequence

import numpy as np

from pyboxjen._timeline import Timeline
from pyboxjen.cli._table_options import note, read_file
from pyboxjen.errors import InputError
from pyboxjen.models._data import Data, default_names
from pyboxjen.tables import Table


def new_rows(path: str, arguments: argparse.Namespace, known: Data) -> Table:
    """The rows of a file that follow `known`, with its columns in its order and under its names."""
    table = read_columns(path, arguments, known.names)
    rows = len(known.values)
    # Spreadsheets keep 15 digits, so a table that was saved again may differ in the last.
    if len(table) >= rows and np.allclose(table.values[:rows], known.values, rtol=1e-13, atol=0):
        if len(table) == rows:
            raise InputError(f"{path}: has only the rows that the model has already. Add new ones.")
        note(f"The first {rows} rows of {path} are the model's own; {len(table) - rows} are new.")
        table = table[rows:]
    check_follows(path, arguments, known.index, table)
    if known.index is None or table.index is None:
        _refuse_repeats(path, known, table)
    return Table(table.values, known.names, table.index if known.index else None)


def read_columns(path: str, arguments: argparse.Namespace, names: Sequence[str]) -> Table:
    """These columns of a file, by name; or by position, if either side has no names."""
    try:
        return read_file(path, arguments, list(names))
    except InputError as error:
        if "No column is named" not in str(error):
            raise
        table = read_file(path, arguments, None)
        unnamed = default_names(len(names)) in (table.names, tuple(names))
        if not unnamed or len(table.names) != len(names):
            raise InputError(
                f"{path}: has the series {', '.join(map(repr, table.names))}, and the model needs "
                f"{', '.join(map(repr, names))}. Give a column for each, under the same name."
            ) from None
    note(f"The columns of {path} are taken to be {', '.join(map(repr, names))}, in that order.")
    return table


def check_follows(
    path: str, arguments: argparse.Namespace, earlier: Timeline | None, table: Table
) -> None:
    """Refuse rows whose times do not come next, or cannot be checked when they should be."""
    if earlier is None:
        note(f"The model has no dates, so the rows of {path} are taken to come next.")
    elif table.index is not None:
        try:
            earlier.followed_by(table.index)
        except InputError as error:
            raise InputError(f"{path}: the model's data end at {earlier[-1]}. {error}") from None
    elif str(arguments.index).lower() != "none":
        raise InputError(
            f"{path}: has no dates, so nothing shows that its rows follow {earlier[-1]}. "
            "Add the dates, or give --index none if they do."
        )


def _refuse_repeats(path: str, known: Data, table: Table) -> None:
    """With no dates to go by, a run of the model's own values shows that the rows overlap."""
    for run in range(min(len(table), len(known.values), 1000), 2, -1):
        head = table.values[:run]
        repeated = np.array_equal(head, known.values[-run:])
        revised = run == len(known.values) and (head == known.values).mean() > 0.8
        # A few values may recur by chance, as counts do.
        if (repeated or revised) and len(np.unique(head, axis=0)) > 2 and np.unique(head).size > 3:
            raise InputError(
                f"{path}: its first {run} rows repeat or revise the model's last. Give only the "
                "rows that come next; or if old values have changed, fit the model again."
            )
