"""The identify command."""

import argparse
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from pyboxjen.cli import _automatic_options, _model_options, _outputs, _table_options
from pyboxjen.cli._arguments import DONE, Commands, add_command, at_least
from pyboxjen.cli._console import StatusLine
from pyboxjen.cli._table_options import command_on_file, flag, note

if TYPE_CHECKING:
    from pyboxjen.models import Candidate, Identification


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
    _automatic_options.add_exog(parser, parser)
    _outputs.add_outputs(parser)
    _table_options.add_reading(parser)


@_outputs.plain_failures()
def _identify(arguments: argparse.Namespace) -> int:
    import numpy as np

    from pyboxjen.models import identify
    from pyboxjen.reports.internal import identification_document, identification_sections

    outputs = _outputs.Outputs(arguments, arguments.file)
    table = _automatic_options.read_with_regressors(arguments)
    table, future = _automatic_options.without_future(
        table, _automatic_options.input_names(arguments, table)
    )
    table, exog = _automatic_options.series_and_regressors(arguments, table)
    ranges = np.fmax.reduce(table.values) - np.fmin.reduce(table.values)
    moving = [name for name, size in zip(table.names, ranges, strict=True) if size > 0]
    if arguments.columns is None and 0 < len(moving) < len(table.names):
        constant = ", ".join(repr(name) for name in table.names if name not in moving)
        note(f"Columns left out for never changing: {constant}.")
        table, arguments.columns = table[moving], ",".join(moving)
    given = arguments.transform
    with StatusLine() as status:
        found = identify(
            table,
            exog=exog,
            lags=arguments.lags,
            max_order=arguments.max_order,
            transform=_model_options.powers_of(given, table.names) if given else "auto",
            d=arguments.differences,
            seasonal_d=arguments.seasonal_differences,
            period=arguments.period,
            progress=lambda orders: status.show(f"Trying {orders}"),
        )
    commands = _fit_commands(arguments, found, len(future) if future else 0)
    outputs.results(
        "Identification",
        lambda: identification_sections(found, outputs.source(table), commands),
        lambda: identification_document(found) | {"commands": commands},
    )
    return DONE


def _fit_commands(
    arguments: argparse.Namespace, found: "Identification", future_rows: int
) -> dict[str, str]:
    """The command for each model that was found, by the name of its attribute."""
    names = found.given.series.names
    powers = dict(zip(names, found.suggestion.transform, strict=True))

    def command(model: "Candidate", *inputs: str, used: Sequence[str] = names) -> str:
        wanted = arguments.columns if len(used) == len(names) else used[-1]
        columns = [] if wanted is None else flag("columns", wanted)
        transforms = _transform_words(used, [powers[name] for name in used])
        _, seasonal_d, _, period = model.seasonal or (0, 0, 0, 0)
        words = [*columns, *flag("order", _commas(model.order))]
        words += flag("seasonal", _commas(model.seasonal)) if model.seasonal else []
        if model.constant and (model.order[1] or seasonal_d):
            words.append("--constant")
        words += [*transforms, *inputs]
        words += [word for name in found.exog_names for word in flag("exog", name)]
        # A forecast needs the regressors' future.
        if steps := future_rows if found.exog_names else max(period, 12):
            words += flag("forecast", steps)
        return command_on_file("fit", arguments, words)

    commands = {"suggestion": command(found.suggestion)}
    if found.undifferenced:
        commands["undifferenced"] = command(found.undifferenced)
    if lead := found.lead:
        own = _commas([*lead.input_model.order, *(lead.input_model.seasonal or ())])
        commands["lead"] = command(
            lead.noise,
            *flag("input", f"{lead.input}={lead.delay},0,1"),
            *flag("input-order", f"{lead.input}={own}"),
            used=(lead.input, lead.output),
        )
    return commands


def _commas(numbers: Iterable[int]) -> str:
    return ",".join(map(str, numbers))


def _transform_words(names: Sequence[str], powers: Sequence[float | None]) -> list[str]:
    prefixes = [""] if len(set(powers)) == 1 else [f"{name}=" for name in names]
    return [
        word
        for prefix, power in zip(prefixes, powers, strict=False)
        if power is not None
        for word in flag("transform", prefix + (repr(power) if power else "log"))
    ]
