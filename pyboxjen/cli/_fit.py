"""The fit command."""

import argparse
import os
from typing import TYPE_CHECKING, Any

from pyboxjen.cli import _input_options, _model_options, _outputs, _table_options
from pyboxjen.cli._arguments import DONE, Commands, add_command, at_least
from pyboxjen.cli._console import StatusLine
from pyboxjen.cli._model_options import orders
from pyboxjen.errors import InputError

if TYPE_CHECKING:
    from pyboxjen.models import Fit, Forecast, TransferFit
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
    _add_estimation(parser)
    _input_options.add_inputs(parser)
    _outputs.add_outputs(parser, save="save the model, for the forecast command")
    _table_options.add_reading(parser)


def _add_estimation(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("preparation (undone in forecasts)")
    _model_options.add_transform(group)
    group.add_argument("--detrend", action="store_true", help="remove a least-squares line")
    group.add_argument(
        "--outlier",
        action="append",
        default=[],
        metavar="[NAME=]TIME",
        help="interpolate the value at this time, or row number if undated; may be repeated",
    )
    group = parser.add_argument_group("estimation")
    group.add_argument(
        "--method",
        choices=("exact", "tiao-box", "conditional", "least-squares", "marginal"),
        default="exact",
        help="the likelihood, or Box and Jenkins's least squares (default: exact)",
    )
    group.add_argument(
        "--constant",
        action=argparse.BooleanOptionalAction,
        help="estimate a mean, or after differencing a drift (default: if nothing is differenced)",
    )
    group.add_argument(
        "--hold",
        type=_model_options.holding,
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="hold a coefficient, named as in the output; * matches anything; may be repeated",
    )
    group.add_argument(
        "--drop-insignificant",
        action="store_true",
        help="hold at 0, one by one, the coefficients within two standard errors of it",
    )
    group.add_argument(
        "--max-iterations", type=at_least(1), metavar="N", help="stop the search after N iterations"
    )
    group.add_argument("--lags", type=at_least(1), metavar="N", help="check residuals to this lag")


@_outputs.plain_failures()
def _fit(arguments: argparse.Namespace) -> int:
    from pyboxjen.models._analysis.correlations import checked_lags
    from pyboxjen.reports._documents import fit_document
    from pyboxjen.reports._sections import fit_sections, forecast_section
    from pyboxjen.reports._series import data_of

    for option in ("csv", "future"):
        if getattr(arguments, option) is not None and arguments.forecast is None:
            raise InputError(f"--{option} is for forecasts. Say how many, with --forecast N.")
    _input_options.wants_transfer(arguments)
    outputs = _outputs.Outputs(arguments, arguments.file, arguments.future)
    table = _table_options.read_source(arguments, _input_options.wanted_columns(arguments))
    if arguments.lags is not None:
        checked_lags(arguments.lags, len(table))
    problem = _input_options.problem_of(arguments, table)
    future = _future(arguments, problem)
    fit = _estimate(arguments, problem)
    # First, so that no later refusal can lose a long fit.
    outputs.save(fit.save)
    sections = fit_sections(fit, arguments.lags, _outputs.remarks_on(table))
    forecast = None
    if arguments.forecast:
        forecast = _forecast(fit, arguments.forecast, future)
        sections.append(forecast_section(forecast, arguments.level, data_of(fit)))
        outputs.forecasts(forecast)
    outputs.results(
        f"Fit: {os.path.basename(arguments.file)}",
        sections,
        lambda: fit_document(fit, arguments.lags, forecast, arguments.level),
    )
    return DONE


def _future(arguments: argparse.Namespace, problem: _input_options.Problem) -> "Table | None":
    """The coming values of the regressors or inputs, refused if they are too few."""
    from pyboxjen.cli._new_rows import future_rows

    names = problem.inputs.names if problem.inputs else ()
    future = future_rows(arguments, names, problem.series.index, alone=False)
    delays = dict.fromkeys(names, 0)
    if terms := getattr(problem.model, "inputs", None):
        delays = {name: terms[name].delay for name in names if terms[name].model is None}
    _input_options.check_future(delays, future, arguments.forecast or 0)
    return future


def _estimate(
    arguments: argparse.Namespace, problem: _input_options.Problem
) -> "Fit | TransferFit":
    from pyboxjen.models import TransferFunction

    model, series, inputs = problem
    with StatusLine() as status:

        def progress(step: Any) -> None:
            status.show(f"Fitting: iteration {step.iteration}, log-likelihood {step.loglik:.3f}")

        options = {"method": arguments.method, "progress": progress}
        if arguments.max_iterations:
            options["max_iterations"] = arguments.max_iterations
        fit: Fit | TransferFit
        if isinstance(model, TransferFunction):
            fit = model.fit(series, inputs, **options)
        else:
            fit = model.fit(series, exog=inputs, **options)
        if arguments.drop_insignificant:
            status.show("Dropping insignificant coefficients")
            fit = fit.drop_insignificant()
        status.show("Finding the standard errors")
        fit.summary()
    return fit


def _forecast(fit: "Fit | TransferFit", steps: int, future: "Table | None") -> "Forecast":
    from pyboxjen.models import Fit

    return fit.forecast(steps, exog=future) if isinstance(fit, Fit) else fit.forecast(steps, future)
