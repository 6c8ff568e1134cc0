"""The options of a transfer-function model, turned into the library's arguments."""

import argparse
import re
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from pyboxjen.cli._model_options import fixed_of, held_values, orders, powers_of, row_at
from pyboxjen.errors import InputError

if TYPE_CHECKING:
    from pyboxjen.models import TransferFunction
    from pyboxjen.tables import Table

_SHAPE = "DELAY,NUM,DEN"


def add_inputs(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group(
        "transfer function (--order then describes the noise; the first four may be repeated)"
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
    add_future(group)


def add_future(group: argparse._ActionsContainer) -> None:
    group.add_argument("--future", metavar="FUTURE.csv", help="the inputs' coming values")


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
    about_inputs = arguments.input_order or arguments.presample or arguments.future is not None
    if about_inputs and not arguments.input:
        raise InputError(
            "--presample, --input-order and --future are about inputs. Name them with --input."
        )
    if not (arguments.input or arguments.step or arguments.pulse):
        return False
    for option, remedy in (
        ("detrend", "Use a difference and --constant."),
        ("outlier", "Use --pulse TIME."),
        ("drop_insignificant", "Use --hold NAME=0."),
    ):
        if getattr(arguments, option):
            name = option.replace("_", "-")
            raise InputError(f"--{name} does not apply to a transfer function. {remedy}")
    return True


def wanted_columns(arguments: argparse.Namespace) -> list[str] | None:
    """The columns to read. --columns may name the output alone, or the inputs too."""
    from pyboxjen.tables._table import name_parts

    if arguments.columns is None:
        return None
    named = name_parts([arguments.columns])
    return [arguments.columns, *(n for n, _ in arguments.input if not name_parts([n]) <= named)]


def transfer_model(arguments: argparse.Namespace, table: "Table") -> tuple["TransferFunction", str]:
    """The model, and the name of its output."""
    from pyboxjen.models import Input, Pulse, Step, TransferFunction
    from pyboxjen.tables._table import find_columns

    chosen = find_columns(table.names, [n for n, _ in arguments.input]) if arguments.input else []
    inputs = [table.names[column] for column in chosen]
    outputs = [name for name in table.names if name not in inputs]
    if len(outputs) != 1:
        raise InputError(
            "A transfer function has one output, and the columns that are not inputs are "
            f"{', '.join(map(repr, outputs)) or 'none'}. Name it with --columns NAME."
        )
    powers = dict(zip(table.names, powers_of(arguments.transform, table.names), strict=True))
    models = _input_models(arguments, inputs)
    start = {"presample": arguments.presample} if arguments.presample else {}
    terms: dict[str, tuple[Any, tuple[int, ...], dict[str, Any]]] = {
        name: (Input, shape, {"transform": powers[name], "model": models.get(name), **start})
        for name, (_, shape) in zip(inputs, arguments.input, strict=True)
    }
    for option, kind in (("step", Step), ("pulse", Pulse)):
        for time, shape in getattr(arguments, option):
            row, label = row_at(time, table, option)
            if (name := f"{option} {label}") in terms:
                raise InputError(f"--{option} {label} is given twice. Give it once.")
            terms[name] = kind, shape, {"at": row}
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


def _input_models(arguments: argparse.Namespace, inputs: list[str]) -> dict[str, Any]:
    from pyboxjen.models import ARIMA
    from pyboxjen.tables._table import find_columns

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


def check_future(delays: Mapping[str, int], future: "Table | None", steps: int) -> None:
    """Refuse to forecast further than these inputs, which have no models, are known."""
    for name, delay in delays.items():
        known = len(future) if future and name in future.names else 0
        if known + delay < steps:
            fewer = f"forecast no more than {known + delay}, " * (known + delay > 0)
            raise InputError(
                f"Forecasting {steps} rows needs {steps - delay} future values of {name!r}, and "
                f"there are {known}. Give them with --future FILE, {fewer}or fit with "
                "--input-order NAME=p,d,q to forecast the input too."
            )
