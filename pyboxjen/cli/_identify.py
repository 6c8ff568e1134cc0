"""The identify command."""

import argparse
import os
from typing import TYPE_CHECKING

from pyboxjen.cli import _model_options, _outputs, _table_options
from pyboxjen.cli._arguments import DONE, Commands, add_command, at_least
from pyboxjen.cli._console import StatusLine
from pyboxjen.cli._table_options import command_on_file, flag, split_names

if TYPE_CHECKING:
    from pyboxjen.reports._blocks import Block
    from pyboxjen.reports._search import Candidate


def register(commands: Commands) -> None:
    parser = add_command(
        commands,
        "identify",
        _identify,
        "show the correlations of a table's series, and suggest a model",
        "Show the correlations of one series or several. It ends with the logs, differences\n"
        "and orders that the evidence suggests, and the fit command to try.",
        [
            "pyboxjen identify airline",
            "pyboxjen identify scc --differences 0 --lags 10 --max-order 5",
            "pyboxjen identify shop.xlsx --columns sales --report sales.html",
        ],
    )
    _table_options.add_file(parser)
    parser.add_argument("--lags", type=at_least(1), metavar="N", help="correlations to this lag")
    parser.add_argument(
        "--max-order", type=at_least(1), metavar="P", help="stepwise autoregressions to this order"
    )
    group = parser.add_argument_group("preparation (chosen from the data unless given)")
    _model_options.add_transform(group)
    group.add_argument("--differences", type=at_least(0), metavar="d", help="ordinary differences")
    group.add_argument(
        "--seasonal-differences", type=at_least(0), metavar="D", help="seasonal differences"
    )
    group.add_argument(
        "--period", type=at_least(1), metavar="s", help="the rows in a season, or 1 for no season"
    )
    _outputs.add_outputs(parser)
    _table_options.add_reading(parser)


@_outputs.plain_failures()
def _identify(arguments: argparse.Namespace) -> int:
    from pyboxjen.reports import identify
    from pyboxjen.reports._blocks import Verbatim
    from pyboxjen.reports._documents import identification_document
    from pyboxjen.reports._sections import identification_sections

    outputs = _outputs.Outputs(arguments, arguments.file)
    table = _table_options.read_source(arguments, split_names(arguments.columns))
    given = arguments.transform
    with StatusLine() as status:
        found = identify(
            table,
            lags=arguments.lags,
            max_order=arguments.max_order,
            transform=_model_options.powers_of(given, table.names) if given else "auto",
            d=arguments.differences,
            seasonal_d=arguments.seasonal_differences,
            period=arguments.period,
            progress=lambda orders: status.show(f"Trying {orders}"),
        )
    command = _fit_command(arguments, table.names, found.suggestion)
    advice: list[Block] = []
    if found.undifferenced:
        advice.append(Verbatim("  " + _fit_command(arguments, table.names, found.undifferenced)))
    if len(table.names) > 1:
        advice.append("To model one series by itself, run identify again with --columns NAME.")
    advice += ["To fit the suggested model and forecast:", Verbatim(f"  {command}")]
    outputs.results(
        f"Identification: {os.path.basename(arguments.file)}",
        identification_sections(found, advice, _outputs.remarks_on(table)),
        lambda: identification_document(found) | {"command": command},
    )
    return DONE


def _fit_command(arguments: argparse.Namespace, names: tuple[str, ...], model: "Candidate") -> str:
    words = [] if arguments.columns is None else flag("columns", arguments.columns)
    words += flag("order", ",".join(map(str, model.order)))
    _, seasonal_d, _, period = model.seasonal or (0, 0, 0, 0)
    if model.seasonal:
        words += flag("seasonal", ",".join(map(str, model.seasonal)))
    if model.constant and (model.order[1] or seasonal_d):
        words.append("--constant")
    for name, power in zip(names, model.transform, strict=True):
        if power is not None:
            setting = repr(power) if power else "log"
            if len(set(model.transform)) == 1:
                words += flag("transform", setting)
                break
            words += flag("transform", f"{name}={setting}")
    return command_on_file("fit", arguments, [*words, *flag("forecast", max(period, 12))])
