"""The options for regressors and transfer functions, turned into the library's arguments."""

import argparse
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from pyboxjen.cli._model_options import (
    fixed_of,
    held_values,
    orders,
    outlier_rows,
    powers_of,
    row_at,
)
from pyboxjen.errors import InputError

if TYPE_CHECKING:
    from pyboxjen.models import VARMA, TransferFunction
    from pyboxjen.tables import Table

_SHAPE = "DELAY,NUM,DEN"


def add_inputs(parser: argparse.ArgumentParser) -> argparse._ArgumentGroup:
    group = parser.add_argument_group(
        "regressors and inputs (--order then describes the noise; the first five may be repeated)"
    )
    group.add_argument(
        "--exog",
        action="append",
        default=[],
        metavar="A,B",
        help="columns to use as regressors, just as they are, for one series or several",
    )
    for option, subject, meaning in (
        ("--input", "NAME", "a column that drives the output, with its delay and the degrees of "
         "its numerator and denominator (default: 0,0,0, a plain regressor)"),
        ("--step", "TIME", "an input that is 1 from this time, or row number if undated"),
        ("--pulse", "TIME", "an input that is 1 at this time alone"),
    ):  # fmt: skip
        metavar = f"{subject}[={_SHAPE}]"
        group.add_argument(
            option, type=_term, action="append", default=[], metavar=metavar, help=meaning
        )
    group.add_argument(
        "--input-order",
        type=_input_order,
        action="append",
        default=[],
        metavar="NAME=p,d,q[,P,D,Q,s]",
        help="an ARIMA model to forecast an input by, where its future is not given",
    )
    group.add_argument(
        "--presample",
        choices=("estimate", "steady", "zero"),
        help="the inputs before the data: unknown, at their first values, or 0 (default: estimate)",
    )
    return group


def add_future(group: argparse._ActionsContainer) -> None:
    group.add_argument(
        "--future", metavar="FUTURE.csv", help="the coming values of the regressors and inputs"
    )


def _term(text: str) -> tuple[str, tuple[int, ...]]:
    subject, shaped, shape = text.rpartition("=")
    return (subject, orders(_SHAPE)(shape)) if shaped else (text, (0, 0, 0))


def _input_order(text: str) -> tuple[str, tuple[int, ...]]:
    name, _, numbers = text.rpartition("=")
    if not name:
        raise argparse.ArgumentTypeError(f"{text!r} is not NAME=p,d,q, such as lead=0,1,1")
    return name, orders("p,d,q" if numbers.count(",") < 4 else "p,d,q,P,D,Q,s")(numbers)


def wants_transfer(arguments: argparse.Namespace) -> bool:
    """Whether there are inputs; refused if other options do not suit the answer."""
    if (arguments.input_order or arguments.presample) and not arguments.input:
        raise InputError("--presample and --input-order are about inputs. Name them with --input.")
    if not (arguments.input or arguments.step or arguments.pulse):
        return False
    for option, remedy in (
        ("detrend", "Use a difference and --constant."),
        ("outlier", "Use --pulse TIME."),
    ):
        if getattr(arguments, option):
            raise InputError(f"--{option} does not apply to a transfer function. {remedy}")
    return True


def wanted_columns(arguments: argparse.Namespace) -> list[str] | None:
    """The columns to read. --columns may name the output alone, or the inputs too."""
    from pyboxjen.tables.internal import name_parts

    if arguments.columns is None:
        return None
    named = name_parts([arguments.columns])
    inputs = [name for name, _ in arguments.input]
    for text in arguments.exog:
        # A name with a comma in it must stay whole, and a list may repeat part of --columns.
        inputs += text.split(",") if name_parts([text]) & named else [text]
    return [arguments.columns, *(name for name in inputs if not name_parts([name]) <= named)]


def regressor_names(arguments: argparse.Namespace, table: "Table") -> list[str]:
    """The columns that --exog names, as the table spells them."""
    from pyboxjen.tables.internal import find_columns, name_key

    wanted: list[str] = []
    keys = set(map(name_key, table.names))
    for text in arguments.exog:
        wanted += [text] if name_key(text) in keys else text.split(",")
    names = [table.names[column] for column in find_columns(table.names, wanted)] if wanted else []
    for name, power in arguments.transform:
        if power is not None and name and name_key(name) in map(name_key, names):
            raise InputError(
                f"--exog takes {name!r} just as it is. To transform it, name it with --input."
            )
    return names


def transfer_model(arguments: argparse.Namespace, table: "Table") -> tuple["TransferFunction", str]:
    """The model, and the name of its output."""
    from pyboxjen.models import Input, Pulse, Step, TransferFunction
    from pyboxjen.tables.internal import find_columns

    regressors = regressor_names(arguments, table)
    wanted = [*(name for name, _ in arguments.input), *regressors]
    given = [table.names[column] for column in find_columns(table.names, wanted)] if wanted else []
    inputs = given[: len(arguments.input)]
    outputs = [name for name in table.names if name not in given]
    if len(outputs) != 1:
        raise InputError(
            "A transfer function has one output, and the columns that are not inputs are "
            f"{', '.join(map(repr, outputs)) or 'none'}. Name it with --columns NAME."
        )
    powers = dict(zip(table.names, powers_of(arguments.transform, table.names), strict=True))
    models = _input_models(arguments, inputs)
    start = {"presample": arguments.presample} if arguments.presample else {}
    if (None, "estimate") in arguments.transform:
        # Only the output has a likelihood to judge a power by.
        powers |= {name: None for name in inputs if powers[name] == "estimate"}
    terms: dict[str, tuple[Any, tuple[int, ...], dict[str, Any]]] = {
        name: (Input, shape, {"transform": powers[name], "model": models.get(name), **start})
        for name, (_, shape) in zip(inputs, arguments.input, strict=True)
    }
    terms |= {name: (Input, (0, 0, 0), {}) for name in regressors}
    for option, kind in (("step", Step), ("pulse", Pulse)):
        for name, at, shape in _events(option, getattr(arguments, option), table):
            terms[name] = kind, shape, {"at": at}
    noise, held = _held(arguments, {name: shape for name, (_, shape, _) in terms.items()})
    model = TransferFunction(
        {
            name: kind(delay=delay, numerator=num, denominator=den, fixed=held[name], **others)
            for name, (kind, (delay, num, den), others) in terms.items()
        },
        order=arguments.order,
        seasonal=arguments.seasonal,
        constant=arguments.constant,
        fixed=noise,
        transform=powers[outputs[0]],
    )
    return model, outputs[0]


def _events(
    option: str, settings: Sequence[tuple[str, tuple[int, ...]]], table: "Table"
) -> Iterator[tuple[str, int | str, tuple[int, ...]]]:
    """The name, time and shape of each step or pulse. Several at one time are numbered."""
    shapes: dict[int, list[tuple[int, ...]]] = {}
    for time, shape in settings:
        row, label = row_at(time, table, option, beyond=True)
        if shape in shapes.setdefault(row, []):
            raise InputError(f"--{option} {label} is given twice. Give it once.")
        shapes[row].append(shape)
        count = len(shapes[row])
        name = f"{option} {label}" if count == 1 else f"{option} {label} #{count}"
        yield name, label if table.index else row, shape


def _input_models(arguments: argparse.Namespace, inputs: list[str]) -> dict[str, Any]:
    from pyboxjen.models import ARIMA
    from pyboxjen.tables.internal import find_columns

    models = {}
    for name, numbers in arguments.input_order:
        try:
            [place] = find_columns(inputs, [name])
        except InputError as error:
            raise InputError(f"--input-order needs an input's name. {error}") from None
        models[inputs[place]] = ARIMA(numbers[:3], seasonal=numbers[3:] or None)
    return models


def _held(
    arguments: argparse.Namespace, shapes: Mapping[str, tuple[int, ...]]
) -> tuple[dict[str, Any] | None, dict[str, dict[str, list[float]]]]:
    """--hold as the noise's `fixed`, and each input's."""
    own = [hold for hold in arguments.hold if re.match("(?i)omega|delta", hold[0])]
    noise = fixed_of(arguments, [hold for hold in arguments.hold if hold not in own], ("noise",))
    lags = {
        (name, part): range(first, last + 1)
        for name, (_, num, den) in shapes.items()
        for part, first, last in (("omega", 0, num), ("delta", 1, den))
    }
    known = [f"{part}{lag}[{name}]" for (name, part), each in lags.items() for lag in each]
    values = iter(held_values(own, known))
    held: dict[str, dict[str, list[float]]] = {name: {} for name in shapes}
    for (name, part), each in lags.items():
        held[name][part] = [next(values) for _ in each]
    return noise, held


def _held_with_regressors(
    arguments: argparse.Namespace, names: tuple[str, ...], regressors: Sequence[str]
) -> dict[str, Any] | None:
    """--hold as VARMA's `fixed`, with any of the regressors' coefficients."""
    own = [hold for hold in arguments.hold if regressors and re.match("(?i)beta", hold[0])]
    fixed = fixed_of(arguments, [hold for hold in arguments.hold if hold not in own], names)
    if not own:
        return fixed
    ends = [f",{name}" for name in names] if len(names) > 1 else [""]
    values = iter(held_values(own, [f"beta[{name}{end}]" for name in regressors for end in ends]))
    return (fixed or {}) | {"beta": [[next(values) for _ in ends] for _ in regressors]}


def check_future(delays: Mapping[str, int], future: "Table | None", steps: int) -> None:
    """Refuse to forecast further than these inputs, which have no models, are known."""
    import numpy as np

    for name, delay in delays.items():
        column = future[name].values[:, 0] if future and name in future.names else np.zeros(0)
        known = int(np.isnan([*column, np.nan]).argmax())
        if known + delay < steps:
            fewer = f"forecast no more than {known + delay}, " if known + delay else ""
            raise InputError(
                f"Forecasting {steps} rows needs {steps - delay} future values of {name!r}, and "
                f"there are {known}. Give them with --future FILE, {fewer}or fit with "
                "--input NAME --input-order NAME=p,d,q to forecast the input too."
            )


class Problem(NamedTuple):
    """A model to be fitted, the series that it explains, and its regressors or inputs."""

    model: "VARMA | TransferFunction"
    series: "Table"
    inputs: "Table | None"


def problem_of(arguments: argparse.Namespace, table: "Table") -> Problem:
    """What the options of fit describe."""
    from pyboxjen.models import VARMA

    if wants_transfer(arguments):
        transfer, output = transfer_model(arguments, table)
        terms = transfer.inputs if isinstance(transfer.inputs, dict) else {}
        inputs = [name for name in terms if name in table.names]
        return Problem(transfer, table[output], table[inputs] if inputs else None)
    regressors = regressor_names(arguments, table)
    if len(regressors) == len(table.names):
        raise InputError("--exog names every column. Leave at least one series to be modelled.")
    series = (
        table[[name for name in table.names if name not in regressors]] if regressors else table
    )
    powers = dict(zip(table.names, powers_of(arguments.transform, table.names), strict=True))
    model = VARMA(
        arguments.order,
        seasonal=arguments.seasonal,
        constant=arguments.constant,
        fixed=_held_with_regressors(arguments, series.names, regressors),
        transform=[powers[name] for name in series.names],
        detrend=arguments.detrend,
        outliers=outlier_rows(arguments.outlier, series),
    )
    return Problem(model, series, table[regressors] if regressors else None)
