"""The machines' arithmetic, against the Hercules System/370 emulator and NumPy."""

import csv
import math
import operator
import random
from decimal import Decimal

import numpy as np
import pytest

from pyboxjen import InputError
from pyboxjen.fortran import MACHINES, Cube, Matrix, SubscriptError, Vector, idiv
from tests.support import FIXTURES

Hexadecimal, Single = MACHINES["ibm360"].real, MACHINES["ieee32"].real
OPERATIONS = {
    "sum": operator.add,
    "difference": operator.sub,
    "product": operator.mul,
    "quotient": operator.truediv,
}


def from_word(word):
    bits = int(word, 16)
    return (-1) ** (bits >> 31) * (bits & 0xFFFFFF) * 16.0 ** ((bits >> 24 & 0x7F) - 70)


def to_word(value):
    size, exponent = abs(float(value)), 64
    while size >= 1:
        size, exponent = size / 16, exponent + 1
    while 0 < size < 1 / 16:
        size, exponent = size * 16, exponent - 1
    assert (size * 2**24).is_integer()
    sign = 128 * (math.copysign(1, value) < 0)
    return f"{sign + exponent * (size > 0):02X}{int(size * 2**24):06X}"


def test_all_12000_emulator_results_match_bit_for_bit():
    with open(FIXTURES / "ibm360_arithmetic.csv", encoding="ascii") as file:
        rows = list(csv.DictReader(file))
    assert len(rows) * len(OPERATIONS) == 12_000
    for row in rows:
        a, b = Hexadecimal(from_word(row["a"])), Hexadecimal(from_word(row["b"]))
        ours = {name: to_word(operation(a, b)) for name, operation in OPERATIONS.items()}
        assert row | ours == row


def test_ieee32_matches_numpy():
    rng = random.Random(1)
    for _ in range(2000):
        a, b = (rng.gauss(0, 1) * 10 ** rng.randint(-12, 12) for _ in range(2))
        for operation in OPERATIONS.values():
            assert operation(Single(a), Single(b)) == float(operation(np.float32(a), np.float32(b)))


def test_ibm360_truncates_card_input():
    # 0.1 is hexadecimal .1999999..., which rounding would end in A.
    assert to_word(Hexadecimal.from_decimal(Decimal("0.1"))) == "40199999"
    assert to_word(Hexadecimal.from_decimal(Decimal("0.49999999999999999999"))) == "407FFFFF"


def test_ibm360_stops_on_overflow_and_division_by_zero():
    with pytest.raises(InputError, match="overflowed"):
        Hexadecimal(1e70) * Hexadecimal(1e10)
    with pytest.raises(InputError, match="divided by zero"):
        Hexadecimal(1) / Hexadecimal(0)
    assert Hexadecimal(1e-70) * Hexadecimal(1e-70) == 0


def test_ieee_goes_on_after_division_by_zero():
    assert Single(-1) / Single(0) == -math.inf
    assert math.isnan(Single(0) / Single(0))


def test_integer_division_truncates_towards_zero():
    assert [idiv(7, 2), idiv(-7, 2), idiv(7, -2), idiv(-7, -2)] == [3, -3, -3, 3]


def test_arrays_are_stored_by_columns_from_1():
    storage = list(range(24))
    assert Vector(storage, 24)[1] == 0
    assert Matrix(storage, 4, 6)[1, 2] == 4
    assert Cube(storage, 2, 3, 4)[2, 3, 2] == 11


@pytest.mark.parametrize("subscripts", [0, -1, 5, (0, 1), (3, 1), (1, 3), (1, 1, 2), (1, 0, 1)])
def test_a_bad_subscript_is_refused(subscripts):
    shapes = {1: (Vector, 4), 2: (Matrix, 2, 2), 3: (Cube, 2, 2, 1)}
    kind, *shape = shapes[np.size(subscripts)]
    array = kind.filled(0, *shape)
    with pytest.raises(SubscriptError):
        array[subscripts]
    with pytest.raises(SubscriptError):
        array[subscripts] = 1
