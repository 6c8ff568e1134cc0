"""The forecast command."""

import argparse
import os

from pyboxjen.cli import _input_options, _outputs, _table_options
from pyboxjen.cli._arguments import DONE, Commands, add_command
from pyboxjen.errors import InputError


def register(commands: Commands) -> None:
    parser = add_command(
        commands,
        "forecast",
        _forecast,
        "forecast from a saved model, perhaps with new rows",
        "Forecast from a model that `pyboxjen fit --save` wrote. New rows move the origin\n"
        "forward; the coefficients stay as they were.",
        [
            "pyboxjen forecast model.json --steps 12 --csv forecasts.csv",
            "pyboxjen forecast model.json --steps 12 --update new.csv --save updated.json",
        ],
    )
    parser.add_argument("model", metavar="MODEL.json", help="a saved model")
    parser.add_argument(
        "--steps", type=_outputs.steps, required=True, metavar="N", help="forecast N rows"
    )
    parser.add_argument(
        "--update",
        metavar="NEW.csv",
        help="the rows that follow the model's data, or its whole table with those rows added",
    )
    _input_options.add_future(parser)
    _outputs.add_outputs(parser, save="save the model with the new rows, under a new name")
    _table_options.add_reading(parser)


@_outputs.plain_failures()
def _forecast(arguments: argparse.Namespace) -> int:
    from pyboxjen.cli._new_rows import future_rows, new_rows
    from pyboxjen.models import Fit, TransferState, load_model
    from pyboxjen.reports._documents import forecast_document
    from pyboxjen.reports._sections import forecast_section, model_section
    from pyboxjen.reports._series import data_of

    tables = [path for path in (arguments.update, arguments.future) if path is not None]
    if not tables and (given := _table_options.reading_options(arguments)):
        option = next(iter(given)).replace("_", "-")
        raise InputError(f"--{option} says how to read a table. Name one with --update.")
    outputs = _outputs.Outputs(arguments, arguments.model, *tables)
    model = load_model(arguments.model)
    if arguments.update is not None:
        rows = new_rows(arguments.update, arguments, data_of(model))
        model = model.update(rows) if isinstance(model, TransferState) else model.extend(rows)
    data = data_of(model)
    inputs = data.names[len(model.names) :]
    future = future_rows(arguments, inputs, data.index, alone=len(tables) == 1)
    if isinstance(model, Fit):
        forecast = model.forecast(arguments.steps)
    else:
        unmodelled = {name: model.delay[name] for name in inputs if name not in model.input_models}
        _input_options.check_future(unmodelled, future, arguments.steps)
        forecast = model.forecast(arguments.steps, future)
    outputs.save(model.save)
    outputs.forecasts(forecast)
    outputs.results(
        f"Forecast: {os.path.basename(arguments.model)}",
        [forecast_section(forecast, arguments.level, data if len(data.values) else None)],
        lambda: forecast_document(forecast, arguments.level),
        page_only=[model_section(model)],
    )
    return DONE
