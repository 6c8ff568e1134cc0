"""Reading the rows that come after a model's data. Only handlers import this."""

import argparse
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from pyboxjen._times import Timeline
from pyboxjen._wording import message_of
from pyboxjen.cli._console import note
from pyboxjen.cli._table_options import read_file, reading_options
from pyboxjen.errors import InputError
from pyboxjen.models.internal import Data, continuing, default_names, listed
from pyboxjen.tables import Table
from pyboxjen.tables.internal import MissingColumnError, name_key

# The reading options that hold for all of one person's files, and not for the layout of one.
_HABITS = ("decimal", "date_order", "date_format", "encoding")


def new_rows(path: str, arguments: argparse.Namespace, known: Data, *, has_inputs: bool) -> Table:
    """The rows of a file that follow `known`, with its columns in its order and under its names.

    They may pass over a date unless the model `has_inputs`, which can have no gaps.
    """
    table = _read_columns(path, reading_options(arguments), known.names, known.index)
    rows = len(known.values)
    # Spreadsheets keep 15 digits, so a table that was saved again may differ in the last.
    if 0 < rows <= len(table) and np.allclose(
        table.values[:rows], known.values, rtol=1e-13, atol=0, equal_nan=True
    ):
        if len(table) == rows:
            raise InputError(f"{path}: has only the rows that the model has already. Add new ones.")
        note(f"The first {rows} rows of {path} are the model's own, and the rest are new.")
        table = table[rows:]
    elif known.index is None or table.index is None or table.index[0] == known.index[0]:
        _refuse_repeats(path, known, table)
    if known.index and table.index is None and (arguments.index or "").lower() != "none":
        raise InputError(
            f"{path}: has no dates, so nothing shows that its rows follow {known.index[-1]}. "
            "Add the dates, or give --index none if they do."
        )
    return _following(path, known.index, table, gaps=not has_inputs)


def future_rows(
    arguments: argparse.Namespace, inputs: Sequence[str], times: Timeline | None, *, alone: bool
) -> Table | None:
    """--future: some or all of the inputs, after `times`. `alone` is for no other table."""
    if (path := arguments.future) is None:
        return None
    if not inputs:
        raise InputError("--future gives the values of inputs, and this model needs none.")
    options = {k: v for k, v in reading_options(arguments).items() if alone or k in _HABITS}
    return _following(
        path, times, _read_columns(path, options, inputs, times, some=True), gaps=False
    )


def _read_columns(
    path: str,
    options: Mapping[str, Any],
    names: Sequence[str],
    earlier: Timeline | None,
    *,
    some: bool = False,
) -> Table:
    """These columns of a file, or `some` of them; by position, if either side has no names."""
    # A blank row is a row: trimming it would move the later values up.
    options = {
        **options,
        "keep_blanks": True,
        "like": earlier if earlier and earlier.slots else None,
    }
    try:
        table = read_file(path, options, list(names))
        if len(table.names) == len(names):
            return replace(table, names=tuple(names))
    except MissingColumnError:
        table = read_file(path, options, None)
    spelt = {name_key(name): name for name in names}
    if some and set(map(name_key, table.names)) <= set(spelt):
        names = [spelt[name_key(name)] for name in table.names]
    elif len(table.names) == len(names) and default_names(len(names)) in (table.names, (*names,)):
        note(f"The columns of {path} are taken to be {listed(names)}, in that order.")
    else:
        raise InputError(
            f"{path}: has the series {listed(table.names)}, and the model needs {listed(names)}. "
            "Give a column for each, under the same name."
        )
    return replace(table, names=tuple(names))


def _following(path: str, earlier: Timeline | None, table: Table, *, gaps: bool) -> Table:
    """The table, refused if its times do not come next. With `gaps`, it may pass over some."""
    if earlier is None or table.index is None:
        if not gaps and np.isnan(table.values[0]).all():
            raise InputError(
                f"{path}: its first row has no values, and there are no dates to place the others "
                "by. Give the values from the very next row on."
            )
        note(f"With no dates to compare, the rows of {path} are taken to come next.")
        return replace(table, index=None)
    try:
        if gaps:
            for remark in continuing(Data(table.values, table.names, table.index), earlier).notes:
                note(remark)
        else:
            earlier.followed_by(table.index)
    except InputError as error:
        place = f"{path}: the model's data end at {earlier[-1]}. "
        raise InputError(place + message_of(error)) from None
    return table


def _refuse_repeats(path: str, known: Data, table: Table) -> None:
    """A run of the model's own values shows that the rows overlap, even with no dates to go by."""
    rows = len(known.values)
    whole = [rows] if 0 < rows <= len(table) else []
    for run in [*whole, *range(min(len(table), rows, 1000), 2, -1)]:
        head, tail = table.values[:run], known.values[-run:]
        equal = head == tail
        agreement = equal.sum() / max(np.count_nonzero(~np.isnan(head + tail)), 1)
        repeats = agreement == 1 or (run == rows and agreement > 0.8)
        # A few values may recur by chance, as counts do.
        shared = np.where(equal, head, np.inf)
        if repeats and len(np.unique(shared, axis=0)) > 2 and np.unique(head[equal]).size > 3:
            raise InputError(
                f"{path}: its first {run} rows repeat or revise the model's last. Give only the "
                "rows that come next; or if old values have changed, fit the model again."
            )
