"""ibm360's REAL*8, functions and constants. Expected words come from IBM's FORTRAN IV G."""

import csv
from decimal import Decimal

import pytest

from pyboxjen import InputError
from pyboxjen.fortran import MACHINES, BaseJob, Card, parse_format
from pyboxjen.runtime import Job
from tests.fortran.test_against_ibm import printed, recorded
from tests.support import FIXTURES

IBM = MACHINES["ibm360"]


def number(word, machine=IBM):
    return (machine.real if len(word) == 8 else machine.double).from_word(int(word, 16))


def bits(value):
    """The sign of a zero is not compared."""
    return f"{value.word if value else 0:0{value.BITS // 4}X}"


def signed(word):
    return (int(word, 16) + 2**31) % 2**32 - 2**31


def test_long_arithmetic_matches_hercules_bit_for_bit():
    with open(FIXTURES / "ibm360_long_arithmetic.csv", encoding="ascii") as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == 3000
    for row in rows:
        a, b = number(row["a"]), number(row["b"])
        ours = [bits(value) for value in (a + b, a - b, a * b, a / b)]
        assert ours == [row[name] for name in ("sum", "difference", "product", "quotient")], row
        assert (a < b, a == b, a >= b) == (
            a.exactly < b.exactly,
            a.exactly == b.exactly,
            a.exactly >= b.exactly,
        )


def test_long_numbers_that_are_one_double_still_differ():
    one, next_up = number("40FFFFFFFFFFFFF8"), number("40FFFFFFFFFFFFF9")
    assert float(one) == float(next_up)
    assert one < next_up and one != next_up and max(one, next_up) is next_up


FUNCTIONS = {"alog": "log", "alog10": "log10", "dlog": "log", "dlog10": "log10"}
FUNCTIONS |= {"dexp": "exp", "dsqrt": "sqrt"}
FUNCTIONS |= {name: name for name in ("exp", "sin", "cos", "atan", "tanh")}
POWERS = ["power_real", "power_integer", "dpower_real", "dpower_integer"]


@pytest.mark.parametrize("name", [*FUNCTIONS, *POWERS])
def test_a_function_gives_ibms_bits_and_messages(name):
    messages = []
    machine = IBM.with_fix_ups(lambda message, *_: messages.append(f"IHC{message}I"))
    rows = recorded(f"functions/{name}")
    assert len(rows) >= 499
    unlike = []
    for row in rows:
        messages.clear()
        x = number(row["x"], machine)
        if name in FUNCTIONS:
            value = x.function(FUNCTIONS[name])
        else:
            value = x ** (signed(row["n"]) if "n" in row else number(row["y"], machine))
        if (bits(value), messages) != (bits(number(row["result"])), row["message"].split()):
            unlike.append((row, bits(value), list(messages)))
    assert unlike == []


def test_constant_powers():
    for row in recorded("functions/power_constant"):
        x, n = number(row["x"]), int(row["n"])
        assert bits(x.sixth_power() if n == 6 else x**n) == row["result"], row


def test_conversions_of_integers():
    for row in recorded("functions/float"):
        whole = signed(row["i"])
        assert (bits(IBM.real(whole)), bits(IBM.double(whole))) == (row["float"], row["dfloat"])
    ifix = Job("ibm360").lib.ifix
    for row in recorded("functions/ifix"):
        assert ifix(number(row["x"])) == signed(row["ifix"]), row


def test_constants_but_for_one_below_1d_75():
    unlike = []
    for row in recorded("functions/constants"):
        kind = IBM.double if "D" in row["constant"] else IBM.real
        value = kind.constant(Decimal(row["constant"].replace("D", "E")))
        ours = bits(IBM.real(value)), bits(IBM.double(value))
        if ours != (row["assigned_to_real4"], row["assigned_to_real8"]):
            unlike.append(row["constant"])
    assert len(unlike) <= 1, unlike


def test_long_fields_read():
    unlike = []
    for row in recorded("functions/read_long"):
        job = BaseJob("ibm360", fix_ups=True)
        job.reader.load([Card(1, row["field"])])
        slot = job.reader.reading(parse_format(f"({row['format']})", True), "X").slot("X")
        if bits(job.reader.item(slot, job.machine.double)) != bits(number(row["bits"])):
            unlike.append(row)
    assert unlike == []


def test_long_fields_written():
    rows = recorded("functions/write_long")
    assert len(rows) == 1570
    assert [r for r in rows if printed(f"({r['format']})", number(r["bits"])) != r["printed"]] == []


def test_a_function_with_no_value_stops():
    with pytest.raises(InputError, match="ASIN has no value at 2"):
        IBM.real(2).function("asin")
