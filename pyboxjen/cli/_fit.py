"""The fit command."""

import argparse
from typing import TYPE_CHECKING

from pyboxjen.cli import (
    _automatic_options,
    _input_options,
    _model_options,
    _outputs,
    _table_options,
)
from pyboxjen.cli._arguments import DONE, Commands, add_command, at_least
from pyboxjen.cli._console import StatusLine
from pyboxjen.cli._model_options import orders
from pyboxjen.errors import InputError

if TYPE_CHECKING:
    from pyboxjen.models import Fit, Forecast, Progress, TransferFit
    from pyboxjen.tables import Table


def register(commands: Commands) -> None:
    parser = add_command(
        commands,
        "fit",
        _fit,
        "fit an ARIMA, VARMA or transfer-function model, check it and forecast",
        "Fit an ARIMA model to one series, or a VARMA model to several, and check its\n"
        "residuals. --exog adds regressors. With --input, --step or --pulse, fit a transfer\n"
        "function to one series. A blank cell in a series is a missing value.\n"
        "`pyboxjen identify FILE` suggests the orders. Signs are Box and Jenkins's.",
        [
            "pyboxjen fit airline --order 0,1,1 --seasonal 0,1,1,12 --transform log --forecast 12",
            "pyboxjen fit scc --order 1,0,1 --method tiao-box --drop-insignificant",
            "pyboxjen fit sunspots --order 3,0,0 --hold phi2=0 --save sunspots.json",
            "pyboxjen fit sales_lead --input lead=3,0,1 --order 0,1,1 --constant --forecast 3",
        ],
    )
    _table_options.add_file(parser)
    parser.add_argument(
        "--order",
        type=orders("p,d,q"),
        required=True,
        metavar="p,d,q",
        help="autoregressive lags, differences and moving-average lags",
    )
    parser.add_argument(
        "--seasonal",
        type=orders("P,D,Q,s"),
        metavar="P,D,Q,s",
        help="the same for a season of s rows",
    )
    parser.add_argument("--forecast", type=_outputs.steps, metavar="N", help="forecast N rows")
    _model_options.add_estimation(parser)
    _input_options.add_future(_input_options.add_inputs(parser))
    group = parser.add_argument_group("checks")
    group.add_argument("--lags", type=at_least(1), metavar="N", help="check residuals to this lag")
    group.add_argument(
        "--find-outliers",
        action="store_true",
        help="look for pulses, steps and decays, and end with the options that add them",
    )
    _outputs.add_outputs(parser, save="save the model, for the forecast command")
    _table_options.add_reading(parser)


@_outputs.plain_failures()
def _fit(arguments: argparse.Namespace) -> int:
    from pyboxjen.cli._found_outliers import find_outliers
    from pyboxjen.models.internal import checked_lags
    from pyboxjen.reports.internal import fit_document, fit_sections, hold_out

    _refuse_idle_options(arguments)
    outputs = _outputs.Outputs(arguments, arguments.file, arguments.future)
    table = _table_options.read_source(arguments, _input_options.wanted_columns(arguments))
    inputs = _automatic_options.input_names(arguments, table)
    table, own_future = _automatic_options.without_future(table, inputs)
    steps, level, lags = arguments.forecast, arguments.level, arguments.lags
    if lags is not None:
        checked_lags(lags, len(table))
    held_rows = outputs.rows_to_hold_out(steps, len(table))
    problem = _input_options.problem_of(arguments, table)
    future = _future(arguments, problem, own_future)
    with StatusLine() as status:
        fit = whole = _estimate(arguments, problem, status)
        if arguments.drop_insignificant:
            status.show("Dropping insignificant coefficients")
            fit = whole.drop_insignificant()
        status.show("Finding the standard errors")
        fit.summary()
    # First, so that no later refusal can lose a long fit.
    outputs.save(fit.save)
    forecast = _forecast(fit, steps, future) if steps else None
    if forecast:
        outputs.forecasts(forecast)
    with StatusLine() as status:
        status.show(f"Fitting again without the last {held_rows} rows")
        # The rows that are held out must have no say in which coefficients are dropped.
        options = {"drop_insignificant": True} if arguments.drop_insignificant else {}
        if arguments.max_iterations:
            options["max_iterations"] = arguments.max_iterations
        test = hold_out(whole, held_rows, level, **options)
        status.show("Looking for outliers" if arguments.find_outliers else "")
        outliers = find_outliers(fit, arguments) if arguments.find_outliers else None
    source = outputs.source(table, future)
    outputs.results(
        "Fit",
        lambda: [
            *fit_sections(fit, forecast, level, lags, test, source),
            *([outliers.section()] if outliers else []),
        ],
        lambda: (
            fit_document(fit, lags, forecast, level, test)
            | (outliers.document() if outliers else {})
        ),
    )
    return DONE


def _refuse_idle_options(arguments: argparse.Namespace) -> None:
    for option in ("csv", "future"):
        if getattr(arguments, option) is not None and arguments.forecast is None:
            raise InputError(f"--{option} is for forecasts. Say how many, with --forecast N.")
    if arguments.future is not None and not (arguments.input or arguments.exog):
        raise InputError("--future gives the values of inputs. Name them with --input or --exog.")
    _input_options.wants_transfer(arguments)


def _future(
    arguments: argparse.Namespace, problem: _input_options.Problem, own: "Table | None"
) -> "Table | None":
    """The coming values of the regressors or inputs, refused if they are too few."""
    from pyboxjen.cli._new_rows import future_rows

    names = problem.inputs.names if problem.inputs else ()
    future = future_rows(arguments, names, problem.series.index, alone=False) or own
    delays = dict.fromkeys(names, 0)
    if terms := getattr(problem.model, "inputs", None):
        delays = {name: terms[name].delay for name in names if terms[name].model is None}
    _input_options.check_future(delays, future, arguments.forecast or 0)
    return future


def _estimate(
    arguments: argparse.Namespace, problem: _input_options.Problem, status: StatusLine
) -> "Fit | TransferFit":
    from pyboxjen.models import TransferFunction

    def progress(step: "Progress") -> None:
        status.show(f"Fitting: iteration {step.iteration}, log-likelihood {step.loglik:.3f}")

    model, series, inputs = problem
    options = _model_options.fit_options(arguments)
    if isinstance(model, TransferFunction):
        return model.fit(series, inputs, progress=progress, **options)
    return model.fit(series, exog=inputs, progress=progress, **options)


def _forecast(fit: "Fit | TransferFit", steps: int, future: "Table | None") -> "Forecast":
    from pyboxjen.models import Fit

    return fit.forecast(steps, exog=future) if isinstance(fit, Fit) else fit.forecast(steps, future)
