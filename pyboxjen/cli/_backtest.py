"""The backtest command."""

import argparse
import os
from typing import TYPE_CHECKING, Any

from pyboxjen.cli import _fit, _input_options, _model_options, _outputs, _table_options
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
    _fit._add_estimation(parser)
    _input_options.add_inputs(parser)
    _outputs.add_outputs(parser)
    parser.add_argument("--csv", metavar="OUT.csv", help="write each forecast and its error as CSV")
    parser.add_argument(
        "--level",
        type=_outputs._level,
        default=0.95,
        metavar="P",
        help="the probability of the limits whose coverage is counted (default: 0.95)",
    )
    _table_options.add_reading(parser)
    parser.set_defaults(default_of=parser.get_default)


@_outputs.plain_failures()
def _backtest(arguments: argparse.Namespace) -> int:
    from pyboxjen.cli import _automatic_outputs
    from pyboxjen.models import backtest

    _refuse_idle_options(arguments)
    outputs = _outputs.Outputs(arguments, arguments.file)
    table = _table_options.read_source(arguments, _input_options.wanted_columns(arguments))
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
    _automatic_outputs.write_csv(arguments, outputs, *_automatic_outputs.backtest_table(test))
    outputs.results(
        f"Back-test: {os.path.basename(arguments.file)}",
        [_automatic_outputs.backtest_section(test)],
        lambda: _automatic_outputs.backtest_document(test),
    )
    return DONE


def _refuse_idle_options(arguments: argparse.Namespace) -> None:
    for option in ("future", "lags"):
        if getattr(arguments, option, None) is not None:
            raise InputError(f"--{option} has no use in a back-test. Leave it out.")
    for option in _MODEL_OPTIONS if arguments.order is None else ():
        if getattr(arguments, option) != arguments.default_of(option):
            raise InputError(
                f"--{option.replace('_', '-')} describes a model. Give its --order too, or leave "
                "both out to have the models chosen automatically."
            )


def _subject(arguments: argparse.Namespace, table: "Table") -> dict[str, Any]:
    """The model, its data and its options, as `backtest` takes them."""
    from pyboxjen.models import ARIMA, VARMA, Fit, Input, auto
    from pyboxjen.models._data.intake import Data, as_data
    from pyboxjen.models._selection.backtesting.forecasters import without_later_outliers

    if arguments.order is None:
        return {"model": auto, "data": table}
    options = {"method": arguments.method}
    if arguments.max_iterations:
        options["max_iterations"] = arguments.max_iterations
    if _input_options.wants_transfer(arguments):
        transfer, output = _input_options.transfer_model(arguments, table)
        terms = transfer.inputs if isinstance(transfer.inputs, dict) else {}
        inputs = [name for name, term in terms.items() if isinstance(term, Input)]
        exog = table[inputs] if inputs else None
        return {"model": transfer, "data": table[output], "exog": exog, **options}
    model = (ARIMA if len(table.names) == 1 else VARMA)(
        arguments.order,
        seasonal=arguments.seasonal,
        constant=arguments.constant,
        fixed=_model_options.fixed_of(arguments, arguments.hold, table.names),
        transform=_model_options.powers_of(arguments.transform, table.names),
        detrend=arguments.detrend,
        outliers=_model_options.outlier_rows(arguments.outlier, table),
    )
    if not arguments.drop_insignificant:
        return {"model": model, "data": table, **options}

    def pruned(past: Data) -> Fit:
        known = without_later_outliers(model, as_data(table), len(past.values))
        return known.fit(past, **options).drop_insignificant()

    # A back-test reads the season from a model, and a function has none to read.
    arguments.period = arguments.period or (arguments.seasonal or (None,))[-1]
    return {"model": pruned, "data": table}
