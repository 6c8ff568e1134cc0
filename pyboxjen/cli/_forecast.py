"""The forecast command."""

import argparse
import os

from pyboxjen.cli import _outputs, _table_options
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
    _outputs.add_outputs(parser, save="save the model with the new rows, under a new name")
    _table_options.add_reading(parser)


@_outputs.plain_failures()
def _forecast(arguments: argparse.Namespace) -> int:
    from pyboxjen.cli._new_rows import new_rows
    from pyboxjen.models import load_model
    from pyboxjen.reports._documents import forecast_document
    from pyboxjen.reports._sections import forecast_section, model_section
    from pyboxjen.reports._series import data_of

    if arguments.update is None and (given := _table_options.reading_options(arguments)):
        option = next(iter(given)).replace("_", "-")
        raise InputError(f"--{option} says how to read a table. Name one with --update.")
    outputs = _outputs.Outputs(arguments, arguments.model, arguments.update)
    fit = load_model(arguments.model)
    if arguments.update is not None:
        fit = fit.extend(new_rows(arguments.update, arguments, data_of(fit)))
    forecast = fit.forecast(arguments.steps)
    outputs.save(fit.save)
    outputs.forecasts(forecast)
    outputs.results(
        f"Forecast: {os.path.basename(arguments.model)}",
        [forecast_section(forecast, arguments.level, data_of(fit))],
        lambda: forecast_document(forecast, arguments.level),
        page_only=[model_section(fit)],
    )
    return DONE
