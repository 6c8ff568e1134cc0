"""The forecast command."""

import argparse
import os
from contextlib import suppress
from typing import TYPE_CHECKING

from pyboxjen.cli import _input_options, _outputs, _table_options
from pyboxjen.cli._arguments import DONE, Commands, add_command, at_least
from pyboxjen.cli._console import StatusLine, note, warn
from pyboxjen.errors import InputError

if TYPE_CHECKING:
    from pyboxjen.models import AutoFit, Fit, TransferFit, TransferState
    from pyboxjen.models._data.intake import Data
    from pyboxjen.tables import Table

_FOR_TABLES, _FOR_MODELS = ("columns", "period", "each", "jobs"), ("update", "future")


def register(commands: Commands) -> None:
    parser = add_command(
        commands,
        "forecast",
        _forecast,
        "forecast a table's series automatically, or forecast from a saved model",
        "Given a table, choose and fit models for each of its series, and forecast them.\n"
        "Given a model that --save wrote, forecast from that. New rows then move the origin\n"
        "forward; the coefficients stay as they were.",
        [
            "pyboxjen forecast airline --steps 12 --save model.json",
            "pyboxjen forecast sales.csv --steps 6 --by shop --csv forecasts.csv",
            "pyboxjen forecast model.json --steps 12 --update new.csv --save updated.json",
        ],
    )
    parser.add_argument(
        "file",
        metavar="FILE",
        help="a CSV, text or xlsx file, a data set such as airline, or a saved model",
    )
    parser.add_argument(
        "--steps", type=_outputs.steps, required=True, metavar="N", help="forecast N rows"
    )
    group = parser.add_argument_group("for a table")
    group.add_argument(
        "--columns", metavar="A,B", help="the series to use (default: every column of numbers)"
    )
    group.add_argument(
        "--period", type=at_least(1), metavar="s", help="the rows in a season, or 1 for no season"
    )
    group.add_argument(
        "--each",
        action="store_true",
        default=None,
        help="give one table, with a row for each series and time (default: for several series)",
    )
    group.add_argument(
        "--jobs", type=at_least(1), metavar="N", help="use N processes (default: one for each core)"
    )
    group = parser.add_argument_group("for a saved model")
    group.add_argument(
        "--update",
        metavar="NEW.csv",
        help="the rows that follow the model's data, or its whole table with those rows added",
    )
    _input_options.add_future(group)
    _outputs.add_outputs(parser, save="save the model, with any new rows, under a new name")
    _table_options.add_reading(parser)


@_outputs.plain_failures()
def _forecast(arguments: argparse.Namespace) -> int:
    is_model = _is_saved_model(arguments)
    for option in _FOR_TABLES if is_model else _FOR_MODELS:
        if getattr(arguments, option) is not None:
            wanted, found = (
                ("a table", "a saved model") if is_model else ("a saved model", "not one")
            )
            raise InputError(f"--{option} is for {wanted}, and {arguments.file} is {found}.")
    if is_model:
        _from_model(arguments)
    else:
        _from_table(arguments)
    return DONE


def _is_saved_model(arguments: argparse.Namespace) -> bool:
    """Whether FILE holds JSON. A pipe can be read only once, so there the options decide."""
    path = arguments.file
    if path.lower().endswith(".json"):
        return True
    if os.path.isfile(path):
        with suppress(OSError), open(path, "rb") as file:
            # Whatever the encoding, only its mark, zero bytes and white space may come first.
            return file.read(4096).lstrip(b"\xef\xbb\xbf\xff\xfe\x00 \t\r\n").startswith(b"{")
    is_pipe = os.path.exists(path) and not os.path.isdir(path)
    return is_pipe and all(getattr(arguments, option) is None for option in _FOR_TABLES)


def _from_table(arguments: argparse.Namespace) -> None:
    from pyboxjen.models import auto

    outputs = _outputs.Outputs(arguments, arguments.file)
    table = _table_options.read_source(arguments, arguments.columns)
    if arguments.each or getattr(arguments, "by", None) or len(table.names) > 1:
        _forecast_each(arguments, outputs, table)
        return
    with StatusLine() as status:
        fit = auto(table, arguments.period, progress=lambda model: status.show(f"Trying {model}"))
    _forecast_one(arguments, outputs, fit)


def _forecast_one(arguments: argparse.Namespace, outputs: _outputs.Outputs, fit: "AutoFit") -> None:
    from pyboxjen.cli._automatic_outputs import auto_document, auto_section
    from pyboxjen.reports._documents import forecast_document
    from pyboxjen.reports._sections import forecast_section

    forecast = fit.forecast(arguments.steps)
    outputs.save(fit.save)
    outputs.forecasts(forecast)
    outputs.results(
        _title(arguments),
        [forecast_section(forecast, arguments.level, _data_of(fit)), auto_section(fit)],
        lambda: forecast_document(forecast, arguments.level) | auto_document(fit),
    )


def _forecast_each(
    arguments: argparse.Namespace, outputs: _outputs.Outputs, table: "Table"
) -> None:
    from pyboxjen.cli import _automatic_outputs
    from pyboxjen.models import forecast_many

    if arguments.save is not None:
        raise InputError(
            "--save keeps the models of one series. Choose it with --columns or --where, or "
            "write all the forecasts with --csv."
        )
    if not (arguments.each or getattr(arguments, "by", None)):
        note(
            f"Each of the {len(table.names)} series is forecast by itself. Choose one with "
            "--columns to see its models."
        )
    with StatusLine() as status:
        found = forecast_many(
            table,
            arguments.steps,
            arguments.period,
            jobs=arguments.jobs,
            progress=lambda done, total: status.show(f"Series done: {done} of {total}"),
        )
    for name, why in found.failures.items():
        warn(f"{name!r} was not forecast. " + why)
    if not found.forecasts:
        raise InputError(f"{arguments.file}: none of its series could be forecast.")
    level = arguments.level
    _automatic_outputs.write_csv(arguments, outputs, *_automatic_outputs.many_table(found, level))
    outputs.results(
        _title(arguments),
        [_automatic_outputs.many_section(found, level)],
        lambda: _automatic_outputs.many_document(found, level),
    )


def _from_model(arguments: argparse.Namespace) -> None:
    from pyboxjen.cli._new_rows import future_rows, new_rows
    from pyboxjen.models import AutoFit, Fit, TransferState, load_model
    from pyboxjen.reports._documents import forecast_document
    from pyboxjen.reports._sections import forecast_section, model_section

    tables = [path for path in (arguments.update, arguments.future) if path is not None]
    if not tables and (given := _table_options.reading_options(arguments)):
        option = next(iter(given)).replace("_", "-")
        raise InputError(f"--{option} says how to read a table. Name one with --update.")
    outputs = _outputs.Outputs(arguments, arguments.file, *tables)
    model = load_model(arguments.file)
    if arguments.update is not None:
        rows = new_rows(arguments.update, arguments, _data_of(model))
        model = model.update(rows) if isinstance(model, TransferState) else model.extend(rows)
    data = _data_of(model)
    inputs = data.names[len(model.names) :]
    future = future_rows(arguments, inputs, data.index, alone=len(tables) == 1)
    if isinstance(model, AutoFit):
        _forecast_one(arguments, outputs, model)
        return
    if isinstance(model, Fit):
        _input_options.check_future(dict.fromkeys(inputs, 0), future, arguments.steps)
        forecast = model.forecast(arguments.steps, exog=future)
    else:
        unmodelled = {name: model.delay[name] for name in inputs if name not in model.input_models}
        _input_options.check_future(unmodelled, future, arguments.steps)
        forecast = model.forecast(arguments.steps, future)
    outputs.save(model.save)
    outputs.forecasts(forecast)
    outputs.results(
        _title(arguments),
        [forecast_section(forecast, arguments.level, data if len(data.values) else None)],
        lambda: forecast_document(forecast, arguments.level),
        page_only=[model_section(model)],
    )


def _data_of(model: "AutoFit | Fit | TransferFit | TransferState") -> "Data":
    """The series that a model explains, and then any inputs."""
    import numpy as np

    from pyboxjen._times import as_timeline
    from pyboxjen.models import AutoFit, Fit
    from pyboxjen.models._data.intake import Data
    from pyboxjen.reports._series import data_of

    if isinstance(model, AutoFit):
        return Data(model.data[:, None], model.names, as_timeline(model.index))
    if isinstance(model, Fit) and model.exog_names:
        names = (*model.names, *model.exog_names)
        return Data(np.column_stack([model.data, model.exog]), names, as_timeline(model.index))
    return data_of(model)


def _title(arguments: argparse.Namespace) -> str:
    return f"Forecast: {os.path.basename(arguments.file)}"
