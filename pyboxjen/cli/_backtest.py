"""The backtest command."""

import argparse
from typing import TYPE_CHECKING, Any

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
    from pyboxjen.models import Backtest
    from pyboxjen.tables import Table

# Those of fit's options that describe a model, and so mean nothing without --order.
_MODEL_OPTIONS = (
    "seasonal", "transform", "detrend", "outlier", "method", "constant", "hold",
    "drop_insignificant", "max_iterations", "input", "step", "pulse", "input_order", "presample",
)  # fmt: skip


def register(commands: Commands) -> None:
    parser = add_command(
        commands,
        "backtest",
        _backtest,
        "forecast from origins in the past, and measure the errors",
        "Forecast from several origins in the past, each time from the earlier rows alone, and\n"
        "compare the errors with those of the seasonal naive forecast. Without --order, the\n"
        "models are chosen automatically. With it, the options are those of `pyboxjen fit`.",
        [
            "pyboxjen backtest airline --steps 12",
            "pyboxjen backtest airline --steps 12 --order 0,1,1 --seasonal 0,1,1,12 --no-refit",
            "pyboxjen backtest sales_lead --steps 3 --input lead=3,0,1 --order 0,1,1",
        ],
    )
    _table_options.add_file(parser)
    parser.add_argument(
        "--steps", type=_outputs.steps, required=True, metavar="N", help="forecast N rows"
    )
    parser.add_argument(
        "--origins", type=at_least(1), metavar="N", help="from N origins (default: up to 12)"
    )
    parser.add_argument(
        "--spacing", type=at_least(1), default=1, metavar="N", help="N rows apart (default: 1)"
    )
    parser.add_argument(
        "--refit",
        action=argparse.BooleanOptionalAction,
        default=True,
        help="fit the model anew at each origin, or only at the first (default: at each)",
    )
    parser.add_argument(
        "--period", type=at_least(1), metavar="s", help="the rows in a season, or 1 for no season"
    )
    parser.add_argument(
        "--order", type=orders("p,d,q"), metavar="p,d,q", help="test this model, as for fit"
    )
    parser.add_argument(
        "--seasonal", type=orders("P,D,Q,s"), metavar="P,D,Q,s", help="its seasonal orders"
    )
    _automatic_options.add_shock_options(parser)
    _model_options.add_estimation(parser)
    _input_options.add_inputs(parser)
    _outputs.add_outputs(parser)
    parser.add_argument("--csv", metavar="OUT.csv", help="write each forecast and its error as CSV")
    parser.add_argument(
        "--level",
        type=_outputs.level,
        default=0.95,
        metavar="P",
        help="the probability of the limits whose coverage is counted (default: 0.95)",
    )
    _table_options.add_reading(parser)
    parser.set_defaults(default_of=parser.get_default)


@_outputs.plain_failures()
def _backtest(arguments: argparse.Namespace) -> int:
    from pyboxjen.models import backtest
    from pyboxjen.reports.internal import backtest_document, backtest_sections, backtest_table

    _refuse_idle_options(arguments)
    outputs = _outputs.Outputs(arguments, arguments.file)
    table = _table_options.read_source(arguments, _input_options.wanted_columns(arguments))
    table, _ = _automatic_options.without_future(
        table, _automatic_options.input_names(arguments, table)
    )
    with StatusLine() as status:
        test: Backtest = backtest(
            **_subject(arguments, table),
            steps=arguments.steps,
            origins=arguments.origins,
            spacing=arguments.spacing,
            refit=arguments.refit,
            period=arguments.period,
            level=arguments.level,
            progress=lambda done, total: status.show(f"Origins done: {done} of {total}"),
        )
    outputs.csv(backtest_table(test))
    outputs.results(
        "Back-test",
        lambda: backtest_sections(test, outputs.source(table)),
        lambda: backtest_document(test),
    )
    return DONE


def _refuse_idle_options(arguments: argparse.Namespace) -> None:
    if arguments.order is not None and (arguments.keep_shocks or arguments.allow_negative):
        raise InputError(
            "--keep-shocks and --allow-negative are for models that are chosen automatically. "
            "Leave them out, or leave out --order."
        )
    for option in _MODEL_OPTIONS if arguments.order is None else ():
        if getattr(arguments, option) != arguments.default_of(option):
            raise InputError(
                f"--{option.replace('_', '-')} describes a model. Give its --order too, or leave "
                "both out to have the models chosen automatically."
            )


def _subject(arguments: argparse.Namespace, table: "Table") -> dict[str, Any]:
    """The model, its data and its options, as `backtest` takes them."""
    from pyboxjen.models import auto

    if arguments.order is None:
        series, exog = _automatic_options.series_and_regressors(arguments, table)
        options = {"keep_shocks": arguments.keep_shocks, "allow_negative": arguments.allow_negative}
        return {"model": auto, "data": series, "exog": exog, **options}
    model, series, inputs = _input_options.problem_of(arguments, table)
    options = _model_options.fit_options(arguments)
    if arguments.drop_insignificant:
        options["drop_insignificant"] = True
    return {"model": model, "data": series, "exog": inputs, **options}
