"""An example's data file, from values that a user may have edited."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from textwrap import wrap
from typing import Any

from pyboxjen.errors import InputError
from pyboxjen.fortran import Card
from pyboxjen.nag._examples.example import NOTES, Example, arima_size, para_size
from pyboxjen.nag._examples.list_directed import LONGEST_NUMBER, is_usable
from pyboxjen.nag._examples.reading import read_example

# Lines stop short of column 73, where a card's sequence number would begin.
_WIDTH = 56

# Each READ's values, and its comment.
_Reads = Iterator[tuple[Sequence[object], str]]


def _list(value: Any, name: str, length: int | None) -> list[Any]:
    if not isinstance(value, list | tuple):
        raise InputError(f"{name} is not a list. Write its values in square brackets.")
    if length not in (None, len(value)):
        raise InputError(f"{name} has {len(value)} items, and the orders call for {length}.")
    return list(value)


def _integer(value: Any, name: str) -> int:
    if type(value) is not int or abs(value) >= 2**31:
        raise InputError(f"{name} holds something other than an INTEGER. Give whole numbers.")
    return value


def _integers(value: Any, name: str, length: int) -> list[int]:
    orders = [_integer(item, name) for item in _list(value, name, length)]
    if min(orders) < 0:
        raise InputError(f"{name} holds {min(orders)}. Give orders of 0 or more.")
    return orders


def _reals(value: Any, name: str, length: int | None = None) -> list[Decimal]:
    numbers = []
    for item in _list(value, name, length):
        if isinstance(item, bool) or not isinstance(item, int | float | Decimal):
            raise InputError(f"{name} holds something other than a number. Give numbers only.")
        number = Decimal(repr(float(item)) if isinstance(item, float) else item)
        if not is_usable(number):
            raise InputError(f"{name} holds a number that is out of range. Rescale the data.")
        # Digits that would not fit on the line are beyond double precision.
        numbers.append(
            number if len(str(number)) <= LONGEST_NUMBER else Decimal(repr(float(number)))
        )
    return numbers


def _g13dbf(parameters: dict[str, Any], rows: list[list[Decimal]]) -> _Reads:
    ns = len(rows[0])
    if len(rows) % ns or len(rows) < 2 * ns:
        raise InputError(
            f"The table has {len(rows)} rows of {ns} columns. Give square matrices one below "
            "another, for lag 0 and at least lag 1."
        )
    yield (ns, len(rows) // ns - 1, _integer(parameters["nk"], "nk")), "NS, NL, NK"
    for row in rows:
        yield row, ""


def _g13bhf(parameters: dict[str, Any], rows: list[list[Decimal]]) -> _Reads:
    mr, sttf = _integers(parameters["mr"], "mr", 7), _reals(parameters["sttf"], "sttf")
    mt = [_integers(column, "an input in mt", 4) for column in _list(parameters["mt"], "mt", None)]
    if mt and len(rows[0]) != len(mt):
        raise InputError(
            f"The table has {len(rows[0])} columns, and mt has {len(mt)} inputs. Give a column of "
            "future values for each."
        )
    yield (len(sttf), len(mt) + 1, len(rows), _integer(parameters["kzef"], "kzef")), "sizes, KZEF"
    yield mr, "MR"
    for column in mt:
        yield column, "MT"
    yield sttf, "STTF"
    yield _reals(parameters["para"], "para", para_size(mr, mt)), "PARA"
    for number, row in enumerate(rows if mt else [[]], 1):
        yield row, "XXYN" if number == len(rows) or not mt else ""
    mrx, parx = (_list(parameters[name], name, len(mt)) for name in ("mrx", "parx"))
    for orders, values in zip(mrx, parx, strict=True):
        yield _integers(orders, "an input in mrx", 7), "MRX"
        yield _reals(values, "an input in parx", arima_size(orders)), "PARX"
    yield _reals(parameters["rmsxy"], "rmsxy", len(mt) + 1), "RMSXY"


def write_example(example: Example) -> str:
    """The text of a data file that `read_example` reads as `example`."""
    heading, parameters, names = example.heading, example.parameters, NOTES[example.program]
    if not isinstance(heading, str) or not heading.isprintable() or not heading.strip():
        raise InputError("heading must be one line of text, and not empty.")
    if not isinstance(parameters, dict) or set(parameters) != set(names):
        raise InputError(f"The parameters must be exactly these: {', '.join(names)}.")
    rows = [_reals(row, "A row of the table", len(example.columns)) for row in example.rows]
    if not rows or not rows[0]:
        raise InputError("The table is empty. Give at least one row.")
    lines = [heading.rstrip()]
    for values, comment in (_g13dbf if example.program == "g13dbf" else _g13bhf)(parameters, rows):
        text = " ".join(map(str, values))
        lines += [f" {line}" for line in wrap(text, _WIDTH, break_on_hyphens=False) or [""]]
        if comment:
            lines[-1] = f"{lines[-1]:<{_WIDTH + 1}} :: {comment}"
    try:
        read = read_example(example.program, [Card(n, line) for n, line in enumerate(lines, 1)])
        if not read.rows:
            raise InputError(read.warnings[0])
    except InputError as error:
        raise InputError(f"The data file would be refused at {error}") from None
    return "".join(f"{line}\n" for line in lines)
