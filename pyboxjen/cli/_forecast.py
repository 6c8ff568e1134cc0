"""The forecast command."""

import argparse
import os
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from pyboxjen.cli import _automatic_options, _input_options, _outputs, _table_options
from pyboxjen.cli._arguments import DONE, Commands, add_command, at_least
from pyboxjen.cli._console import StatusLine, note, warn
from pyboxjen.errors import InputError

if TYPE_CHECKING:
    from pyboxjen.models import AutoFit, Fit, TransferFit
    from pyboxjen.reports.internal import HoldOut
    from pyboxjen.tables import Table

_FOR_TABLES = ("columns", "period", "each", "jobs", "exog", "keep_shocks", "allow_negative")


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
            "pyboxjen forecast sales.csv --steps 6 --exog price,offer --future plans.csv",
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
    _automatic_options.add_exog(parser, group)
    _automatic_options.add_shock_options(group)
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
    _input_options.add_future(parser)
    _outputs.add_outputs(parser, save="save the model, with any new rows, under a new name")
    _table_options.add_reading(parser)


@_outputs.plain_failures()
def _forecast(arguments: argparse.Namespace) -> int:
    is_model = _is_saved_model(arguments)
    for option in _FOR_TABLES if is_model else ("update",):
        if _is_given(arguments, option):
            wanted, found = (
                ("a table", "a saved model") if is_model else ("a saved model", "not one")
            )
            flag = option.replace("_", "-")
            raise InputError(f"--{flag} is for {wanted}, and {arguments.file} is {found}.")
    if is_model:
        _from_model(arguments)
    else:
        _from_table(arguments)
    return DONE


def _is_given(arguments: argparse.Namespace, option: str) -> bool:
    return getattr(arguments, option) not in (None, False, [])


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
    return is_pipe and not any(_is_given(arguments, option) for option in _FOR_TABLES)


def _from_table(arguments: argparse.Namespace) -> None:
    from pyboxjen.cli._new_rows import future_rows
    from pyboxjen.models import auto

    by = getattr(arguments, "by", None)
    if arguments.future is not None and not arguments.exog:
        raise InputError(
            f"--future is for a saved model or for regressors, and {arguments.file} is a table. "
            "Name its regressors with --exog."
        )
    if by and arguments.exog:
        raise InputError(
            "--exog names regressors that all the series share, so it cannot go with --by. "
            "Choose one series with --where."
        )
    outputs = _outputs.Outputs(arguments, arguments.file, arguments.future)
    table = _automatic_options.read_with_regressors(arguments)
    names = _automatic_options.input_names(arguments, table)
    past, own_future = _automatic_options.without_future(table, names)
    future = future_rows(arguments, names, past.index, alone=False)
    options = {
        name: getattr(arguments, name) for name in ("period", "keep_shocks", "allow_negative")
    }
    series, exog = _automatic_options.series_and_regressors(arguments, past)
    if arguments.each or by or len(series.names) > 1:
        _forecast_each(
            arguments, outputs, series, exog=exog, future=future or own_future, **options
        )
        return
    # The fit keeps the table's own future, so that a saved model has it too.
    series, exog = _automatic_options.series_and_regressors(arguments, table)
    with StatusLine() as status:
        fit = auto(series, exog=exog, **options, progress=lambda one: status.show(f"Trying {one}"))
    _forecast_one(arguments, outputs, fit, table, future)


def _forecast_one(
    arguments: argparse.Namespace,
    outputs: _outputs.Outputs,
    fit: "AutoFit",
    table: "Table | None",
    future: "Table | None",
) -> None:
    from pyboxjen.reports.internal import auto_document, auto_sections

    forecast, level = fit.forecast(arguments.steps, exog=future), arguments.level
    outputs.save(fit.save)
    outputs.forecasts(forecast)
    test = _hold_out(arguments, outputs, fit)
    outputs.results(
        "Forecast",
        lambda: auto_sections(fit, forecast, level, test, outputs.source(table, future)),
        lambda: auto_document(fit, forecast, level, test),
    )


def _hold_out(
    arguments: argparse.Namespace, outputs: _outputs.Outputs, fit: "AutoFit | Fit | TransferFit"
) -> "HoldOut":
    from pyboxjen.reports.internal import hold_out

    rows = outputs.rows_to_hold_out(arguments.steps, len(fit.data))
    with StatusLine() as status:
        status.show(f"Fitting again without the last {rows} rows")
        return hold_out(fit, rows, arguments.level)


def _forecast_each(
    arguments: argparse.Namespace, outputs: _outputs.Outputs, table: "Table", **options: Any
) -> None:
    from pyboxjen.models import forecast_many
    from pyboxjen.reports.internal import many_document, many_sections, many_table

    if arguments.save is not None:
        raise InputError(
            "--save keeps the models of one series. Choose it with --columns or --where, or "
            "write all the forecasts with --csv."
        )
    if arguments.holdout:
        raise InputError(
            "--holdout is for one series. Choose it with --columns or --where, and see also "
            "`pyboxjen backtest`."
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
            **options,
            jobs=arguments.jobs,
            progress=lambda done, total: status.show(f"Series done: {done} of {total}"),
        )
    for name, why in found.failures.items():
        warn(f"{name!r} was not forecast. " + why)
    if not found.forecasts:
        raise InputError(f"{arguments.file}: none of its series could be forecast.")
    level = arguments.level
    outputs.csv(many_table(found, level))
    outputs.results(
        "Forecast",
        lambda: many_sections(found, level, outputs.source(table)),
        lambda: many_document(found, level),
    )
    if found.lost:
        raise InputError(
            f"{len(found.lost)} of the {len(table.names)} series were lost with their workers, "
            "and are missing from the results. Run again with fewer --jobs."
        )


def _from_model(arguments: argparse.Namespace) -> None:
    from pyboxjen.cli._new_rows import future_rows, new_rows
    from pyboxjen.models import AutoFit, Fit, TransferState, load_model
    from pyboxjen.reports.internal import (
        data_of,
        forecast_document,
        forecast_sections,
        hold_out_figures,
    )

    tables = [path for path in (arguments.update, arguments.future) if path is not None]
    if not tables and (given := _table_options.reading_options(arguments)):
        option = next(iter(given)).replace("_", "-")
        raise InputError(f"--{option} says how to read a table. Name one with --update.")
    outputs = _outputs.Outputs(arguments, arguments.file, *tables)
    model = load_model(arguments.file)
    if arguments.holdout and isinstance(model, TransferState):
        raise InputError("--holdout needs the model's data, and a saved state has none.")
    # A saved model is there to be used without being fitted again.
    arguments.holdout, rows, own_future = arguments.holdout or 0, None, None
    if arguments.update is not None:
        known = data_of(model)
        is_transfer = not isinstance(model, Fit | AutoFit) and known.names != model.names
        rows = new_rows(arguments.update, arguments, known, has_inputs=is_transfer)
        rows, own_future = _automatic_options.without_future(rows, known.names[len(model.names) :])
        model = model.update(rows) if isinstance(model, TransferState) else model.extend(rows)
    data = data_of(model)
    inputs = data.names[len(model.names) :]
    future = future_rows(arguments, inputs, data.index, alone=len(tables) == 1) or own_future
    if isinstance(model, AutoFit):
        _forecast_one(arguments, outputs, model, rows, future)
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
    level, source = arguments.level, outputs.source(rows, future)
    test = None if isinstance(model, TransferState) else _hold_out(arguments, outputs, model)
    scores = {"hold_out": hold_out_figures(test)} if arguments.holdout else {}
    outputs.results(
        "Forecast",
        lambda: forecast_sections(model, forecast, level, test, source),
        lambda: forecast_document(forecast, level) | scores,
    )
