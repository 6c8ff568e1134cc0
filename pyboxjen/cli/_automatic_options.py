"""The options of the commands that choose a model, and the future that a table holds itself."""

import argparse
from collections.abc import Sequence
from typing import TYPE_CHECKING

from pyboxjen.cli import _input_options, _table_options
from pyboxjen.cli._console import note
from pyboxjen.errors import InputError

if TYPE_CHECKING:
    from pyboxjen.tables import Table


def add_exog(parser: argparse.ArgumentParser, group: argparse._ActionsContainer) -> None:
    group.add_argument(
        "--exog", action="append", metavar="A,B", help="columns to use as regressors"
    )
    # The code that finds the columns is that of fit, which has inputs too.
    parser.set_defaults(input=[], exog=[], transform=parser.get_default("transform") or [])


def add_shock_options(group: argparse._ActionsContainer) -> None:
    group.add_argument(
        "--keep-shocks",
        action="store_true",
        help="model the series as it is, with no search for wild values, closures and steps",
    )
    group.add_argument(
        "--allow-negative",
        action="store_true",
        help="let a series that has never been negative be forecast below zero",
    )


def read_with_regressors(arguments: argparse.Namespace) -> "Table":
    """FILE's series, and any regressors."""
    if not arguments.exog:
        return _table_options.read_source(arguments, arguments.columns)
    return _table_options.read_source(arguments, _input_options.wanted_columns(arguments))


def series_and_regressors(
    arguments: argparse.Namespace, table: "Table"
) -> tuple["Table", "Table | None"]:
    """The columns to be modelled, and those that --exog names."""
    if not (names := _input_options.regressor_names(arguments, table)):
        return table, None
    if not (series := [name for name in table.names if name not in names]):
        raise InputError("--exog names every column. Leave at least one series to be modelled.")
    return table[series], table[names]


def input_names(arguments: argparse.Namespace, table: "Table") -> list[str]:
    """The columns that --input and --exog name, as the table spells them."""
    from pyboxjen.tables.internal import find_columns

    wanted = [name for name, _ in arguments.input]
    inputs = [table.names[column] for column in find_columns(table.names, wanted)] if wanted else []
    return list(dict.fromkeys([*inputs, *_input_options.regressor_names(arguments, table)]))


def without_future(table: "Table", inputs: Sequence[str]) -> tuple["Table", "Table | None"]:
    """The rows up to the series' last value, and the inputs in any rows after it."""
    from pyboxjen.models.internal import counted, rows_before_future

    series = [name for name in table.names if name not in inputs]
    if not (inputs and series):
        return table, None
    given = table[list(inputs)]
    if (rows := rows_before_future(table[series].values, given.values)) == len(table):
        return table, None
    last = counted(len(table) - rows, "row")
    note(f"The table ends in {last} with only the inputs, which are taken as their future.")
    return table[:rows], given[rows:]
