"""Options that describe a model, turned into the library's arguments."""

import argparse
import math
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from pyboxjen.cli._arguments import at_least
from pyboxjen.errors import InputError

if TYPE_CHECKING:
    from pyboxjen.tables import Table

Power = float | str | None
_POWERS: dict[str, Power] = {"none": None, "log": 0.0, "sqrt": 0.5, "estimate": "estimate"}


def orders(form: str) -> Callable[[str], tuple[int, ...]]:
    """An argument type: whole numbers with commas between, as many as `form` has."""

    def convert(text: str) -> tuple[int, ...]:
        parts = [part.strip() for part in text.strip("()[] ").split(",")]
        if len(parts) == len(form.split(",")) and all(re.fullmatch(r"\d{1,6}", p) for p in parts):
            return tuple(map(int, parts))
        count = len(form.split(","))
        raise argparse.ArgumentTypeError(f"{text!r} is not {count} whole numbers, as in {form}")

    return convert


def _number(text: str) -> float | None:
    try:
        return float(text) if math.isfinite(float(text)) else None
    except ValueError:
        return None


def add_estimation(parser: argparse.ArgumentParser) -> None:
    """The options that say how a model is prepared and estimated."""
    group = parser.add_argument_group("preparation (undone in forecasts)")
    add_transform(group)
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
        type=holding,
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


def fit_options(arguments: argparse.Namespace) -> dict[str, Any]:
    """What a model's `fit` takes of those options."""
    limit = {"max_iterations": arguments.max_iterations} if arguments.max_iterations else {}
    return {"method": arguments.method, **limit}


def add_transform(group: argparse._ArgumentGroup) -> None:
    group.add_argument(
        "--transform",
        type=_transform,
        action="append",
        default=[],
        metavar="[NAME=]HOW",
        help="log, sqrt, none, a Box-Cox power, or (in fit) estimate, for all series or for one; "
        "may be repeated",
    )


def _transform(text: str) -> tuple[str | None, Power]:
    """An argument type: a series' name, or None for all, and its Box-Cox power."""
    name, named, word = text.rpartition("=")
    word = word.strip().lower()
    if word not in _POWERS and _number(word) is None:
        raise argparse.ArgumentTypeError(
            f"{word!r} is not log, sqrt, none, estimate or a Box-Cox power"
        )
    return name if named else None, _POWERS.get(word, _number(word))


def holding(text: str) -> tuple[str, float]:
    """An argument type: a coefficient's name and its value."""
    name, _, word = text.rpartition("=")
    if not name or (value := _number(word)) is None:
        raise argparse.ArgumentTypeError(f"{text!r} is not NAME=NUMBER, such as theta1=0.4")
    return name, value


def powers_of(settings: Sequence[tuple[str | None, Power]], names: Sequence[str]) -> list[Power]:
    """Each series' power. A setting that names a series comes before one for all."""
    from pyboxjen.tables.internal import find_columns

    powers: list[Power] = [None] * len(names)
    for name, power in sorted(settings, key=lambda setting: setting[0] is not None):
        for column in range(len(names)) if name is None else find_columns(names, [name]):
            powers[column] = power
    return powers


def held_values(holds: Sequence[tuple[str, float]], known: Sequence[str]) -> list[float]:
    """The value of each known coefficient, or NaN if it is free. In a name, * matches anything."""

    def key(name: str) -> str:
        return "".join(name.split()).casefold()

    values = [math.nan] * len(known)
    for name, value in holds:
        pattern = re.compile(".*".join(map(re.escape, re.split(r"\*+", key(name)))))
        places = [at for at, other in enumerate(known) if other == name] or [
            at for at, other in enumerate(known) if pattern.fullmatch(key(other))
        ]
        if not places:
            choices = ", ".join([*known[:12], "..."] if len(known) > 12 else known)
            raise InputError(f"--hold: the model has no {name!r}. Choose from {choices}.")
        for place in places:
            values[place] = value
    return values


def fixed_of(
    arguments: argparse.Namespace, holds: Sequence[tuple[str, float]], names: tuple[str, ...]
) -> dict[str, Any] | None:
    """--hold as VARMA's `fixed`."""
    import numpy as np

    from pyboxjen.models.internal import FACTORS, Blocks, parameter_names

    if not holds:
        return None
    k, seasonal = len(names), arguments.seasonal or (0, 0, 0, 0)
    lags = arguments.order[0], seasonal[0], arguments.order[2], seasonal[2]
    blocks = Blocks._make([*(np.empty((count, k, k)) for count in lags), np.empty(k)])
    level = "constant" if any(re.match("(?i)const", name) for name, _ in holds) else "mean"
    held = blocks.like(np.array(held_values(holds, parameter_names(blocks, names, level))))
    pairs = zip((*FACTORS, level), held, strict=True)
    return {name: block for name, block in pairs if not np.isnan(block).all()}


def row_at(time: str, table: "Table", option: str, *, beyond: bool = False) -> tuple[int, str]:
    """The row, from 0, and the label of a time; or if undated, of a row number from 1.

    With `beyond`, the time may come after the last row.
    """
    from pyboxjen import _times
    from pyboxjen.reports.internal import times_of

    times = times_of(table.index, len(table))
    with suppress(InputError):
        row = _times.row_at(time, times, option)
        if row < len(times):
            return row, times[row]
        if beyond:
            return row, times.following(row - len(times) + 1)[-1]
    raise InputError(
        f"--{option}: {time!r} does not pick out one row. They run from {times[0]} to "
        f"{times[-1]}; give one in that form."
    )


def outlier_rows(settings: Sequence[str], table: "Table") -> dict[int, list[int]] | None:
    """--outlier as rows from 0 for each column."""
    from pyboxjen.tables.internal import find_columns

    rows: dict[int, list[int]] = {}
    for setting in settings:
        name, named, time = setting.rpartition("=")
        for column in find_columns(table.names, [name]) if named else range(len(table.names)):
            rows.setdefault(column, []).append(row_at(time, table, "outlier")[0])
    return rows or None
