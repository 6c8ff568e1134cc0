"""The READ statements of the two example programs."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from pyboxjen._wording import Wording
from pyboxjen.errors import InputError
from pyboxjen.fortran import Card, Field
from pyboxjen.nag._examples.example import Example, arima_size, para_size
from pyboxjen.nag._examples.list_directed import MOST_VALUES, ListReader, count_numbers

# NAG's program for G13DBF has room for no more.
_ROOM = {"NS": 6, "NL": 5, "NK": 5}
# Limits that keep a run to seconds.
_MOST_LAGS = 500
_MOST_SERIES = 200
_MOST_ORDER = 100
_MOST_STEPS = 10_000

_Content = tuple[dict[str, Any], tuple[str, ...], list[list[Decimal]]]


def _require(reader: ListReader, name: str, value: int, low: int, high: int) -> None:
    if not low <= value <= high:
        raise reader.refusal(name, f"{value} is out of range. Give {low} to {high:,}.")


def _in_rows(values: list[Decimal], width: int) -> list[list[Decimal]]:
    return [values[start : start + width] for start in range(0, len(values), width)]


def _covariances(reader: ListReader, ns: int, nl: int, nk: int) -> _Content:
    _require(reader, "NS", ns, 1, _MOST_SERIES)
    _require(reader, "NL", nl, 1, _MOST_LAGS)
    _require(reader, "NK", nk, 1, _MOST_LAGS)
    values = reader.reals("C0", ns * ns) + reader.reals("C", ns * ns * nl)
    return {"nk": nk}, tuple(f"z{j + 1}" for j in range(ns)), _in_rows(values, ns)


def _g13dbf(reader: ListReader) -> tuple[_Content, bool]:
    """The content, and whether the program stops at its heading."""
    # The published file has a fourth number here, which the program does not read.
    sizes = dict(zip(_ROOM, reader.integers("NS, NL, NK", 3, spare=1), strict=True))
    beyond = next((name for name, size in sizes.items() if not 1 <= size <= _ROOM[name]), None)
    if beyond is None:
        return _covariances(reader, *sizes.values()), False
    warning = (
        f"line {reader.fields[-1].card} ({beyond}): NAG's example program prints only its heading "
        f"unless {beyond} is from 1 to {_ROOM[beyond]}, and here it is {sizes[beyond]}."
    )
    try:
        content = _covariances(reader, *sizes.values())
    except InputError:
        reader.warnings[:] = [warning]
        return ({"nk": sizes["NK"]}, (), []), True
    advice = " The routine has no such limit, and " + Wording("`results` has", "--json gives")
    reader.warnings.insert(0, warning + advice + " its figures.")
    return content, True


def _orders(reader: ListReader, name: str) -> list[int]:
    orders = reader.integers(name, 7)
    for order in orders[:6]:
        _require(reader, name, order, 0, _MOST_ORDER)
    _require(reader, f"s in {name}", orders[6], 2 if any(orders[3:]) else 0, MOST_VALUES)
    return orders


def _input_orders(reader: ListReader, name: str) -> list[int]:
    orders = reader.integers(name, 4)
    for order, most in zip(orders, (MOST_VALUES, _MOST_ORDER, _MOST_ORDER), strict=False):
        _require(reader, name, order, 0, most)
    return orders


def _g13bhf(reader: ListReader) -> _Content:
    nsttf, nser, nfv, kzef = reader.integers("NSTTF, NSER, NFV, KZEF", 4)
    _require(reader, "NSTTF", nsttf, 0, MOST_VALUES)
    _require(reader, "NSER", nser, 1, _MOST_SERIES)
    _require(reader, "NFV", nfv, 1, _MOST_STEPS)
    mr, inputs = _orders(reader, "MR"), range(1, nser)
    mt = [_input_orders(reader, f"MT(:,{i})") for i in inputs]
    sttf, para = reader.reals("STTF", nsttf), reader.reals("PARA", para_size(mr, mt))
    future, mrx, parx = reader.reals("XXYN", nfv * len(inputs)), [], []
    for i in inputs:
        mrx.append(_orders(reader, f"MRX(:,{i})"))
        parx.append(reader.reals(f"PARX(:,{i})", arima_size(mrx[-1])))
    rmsxy = reader.reals("RMSXY", nser)
    if min(rmsxy) < 0:
        raise reader.refusal("RMSXY", f"{min(rmsxy)} is not a variance. Give 0 or more.")
    parameters = {"kzef": kzef, "mr": mr, "mt": mt, "sttf": sttf, "para": para}
    parameters |= {"mrx": mrx, "parx": parx, "rmsxy": rmsxy}
    if not inputs:
        return parameters, ("step",), [[Decimal(step + 1)] for step in range(nfv)]
    return parameters, tuple(f"x{i}" for i in inputs), _in_rows(future, len(inputs))


def read_example(program: str, cards: Sequence[Card]) -> Example:
    """Read a data file as the example program for `program` would."""
    reader = ListReader(cards)
    heading = reader.line("the heading")
    if count_numbers(heading) >= 3:
        reader.warnings.append(
            f"line {cards[0].number} is passed over as the heading, but holds numbers. If they are "
            "the sizes, put a heading above them."
        )
    content, stops = _g13dbf(reader) if program == "g13dbf" else (_g13bhf(reader), False)
    parameters, columns, rows = content
    if rows:
        reader.finish()
    heading = "".join(c if c.isprintable() else " " for c in heading).rstrip()
    fields = (Field("the heading", cards[0].number, 1, len(heading), heading), *reader.fields)
    warnings = tuple(reader.warnings)
    return Example(program, heading, parameters, columns, rows, warnings, fields, stops)
