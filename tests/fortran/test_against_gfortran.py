"""Reading and writing under seeded FORMATs and values. Expected values come from gfortran."""

import math
import random
import subprocess
from pathlib import Path

import pytest

from pyboxjen.fortran import MACHINES, Card, CardReader, Printer, parse_format

CASES = 3000


@pytest.fixture(scope="module", params=["ieee32", "ieee64"])
def side(request, gfortran):
    """A machine, and a function that puts cases through gfortran."""
    double = ["-fdefault-real-8", "-fdefault-double-8"] if request.param == "ieee64" else []
    program = gfortran("-std=legacy", *double, Path(__file__).with_name("format_driver.f90"))

    def run(cases):
        text = "".join(cases)
        done = subprocess.run([program], input=text, encoding="ascii", capture_output=True)
        assert done.returncode == 0, done.stderr
        return done.stdout.split("=====\n")[:-1]

    return MACHINES[request.param], run


def real_field(rng):
    code, decimals = rng.choice("FFFEDG"), rng.randint(0, 9)
    if code == "F":
        return (
            f"{rng.choice(['0P'] * 4 + ['2P', '-1P'])},F{decimals + rng.randint(1, 12)}.{decimals}"
        )
    decimals += 2
    scale = rng.choice(["0P", "0P", "1P", "2P", "-1P"])
    return f"{scale},{code}{decimals + rng.randint(4, 10)}.{decimals}"


def control(rng, writing):
    choices = ["", "", "", f"{rng.randint(1, 5)}X,", "/,", "2/,", "3X/", f"T{rng.randint(1, 30)},"]
    return rng.choice(choices + ["'IT''S',", "4HA,B),", "1H0"] * writing)


def format_for(rng, mixed, writing):
    if mixed:
        fields = [f"I{rng.randint(1, 9)}", real_field(rng), f"A{rng.randint(1, 6)}", "L3"]
        return f"({''.join(control(rng, writing) + field + ',' for field in fields)[:-1]})"
    fields = [control(rng, writing) + real_field(rng) for _ in range(rng.randint(1, 3))]
    if rng.random() < 0.5:
        fields[-1] = f"{rng.randint(1, 2)}({fields[-1]})"
    return f"({','.join(fields)})"


def value_to_write(rng, mixed):
    tie = rng.randint(-4000, 4000) / 2 ** rng.randint(1, 6)
    near_power = rng.choice([1, -1]) * 10.0 ** rng.randint(-3, 6) * (1 - 10.0 ** -rng.randint(2, 7))
    ordinary = [tie, tie, rng.gauss(0, 1) * 10 ** rng.randint(-6, 6), 0.0, -0.0, -1e-9]
    extreme = [math.inf, -math.inf, math.nan, rng.gauss(0, 1) * 10.0 ** rng.randint(-120, 120)]
    return rng.choice(ordinary * 3 + [near_power] + extreme * (not mixed))


def test_writing(side):
    machine, run = side
    rng, cases, ours = random.Random(2), [], []
    for _ in range(CASES):
        mixed = rng.random() < 0.25
        form = format_for(rng, mixed, writing=True)
        values = [value_to_write(rng, mixed) for _ in range(rng.randint(1, 5))]
        cases.append(f"{'Ww'[mixed]} {len(values)} 0\n{form}\n{' '.join(map(repr, values))}\n")
        items = [machine.real(value) for value in values]
        if mixed:
            items = [item for x in items for item in (int(x), x, "WXYZ", x > 0)]
        printer = Printer(machine)
        printer.write(parse_format(form), items)
        ours.append(printer.listing)
    unlike = [trio for trio in zip(cases, run(cases), ours, strict=True) if trio[1] != trio[2]]
    assert not unlike, "\n".join(map(repr, unlike[:12]))


def field_to_read(rng, field):
    sign, digits = rng.choice(["", "", "-", "-", "+"]), str(rng.randint(0, 999))
    texts = {
        "A": ["AB,CDE"],
        "L": ["T", "F", ".T"],
        "I": [sign + digits, ""],
    }.get(field.code) or [
        *("", sign + digits, f"{sign}{digits}.", f"{sign}.{digits}", f"{sign}{digits}.125"),
        *(f"{sign}1 {digits}", f"{sign} {digits}", f"{sign}2.5{rng.choice(['E', 'D', 'e', ''])}-3"),
        f"{sign}{digits}E+2",
    ]
    text = rng.choice([text for text in texts if len(text) <= field.width] or ["7"])
    has_exponent = text[-2:] in ("-3", "+2") and len(text) > 2
    padding = 0 if has_exponent else rng.randint(0, field.width - len(text))
    return (text + " " * padding).rjust(field.width)


def cards_for(rng, form, count):
    """Cards with a number in each field; None if two fields overlap or one is off the card."""
    cards, column = [""], 0
    for field in parse_format(form).walk(count):
        if field.code == "/":
            cards, column = [*cards, ""], 0
        elif field.code in "XT":
            column = column + field.width if field.code == "X" else field.width - 1
        elif field.code != "P":
            if column < len(cards[-1]) or column + field.width > 80:
                return None
            cards[-1] = cards[-1].ljust(column) + field_to_read(rng, field)
            column += field.width
    return cards


def shown(item):
    if isinstance(item, str):
        return item[-4:].ljust(4)
    return "FT"[item] if isinstance(item, bool) else float(item).hex()


@pytest.mark.parametrize("blanks", ["zero", "null"])
def test_reading(side, blanks):
    machine, run = side
    rng, cases, ours = random.Random(3), [], []
    while len(cases) < CASES:
        mixed, count = rng.random() < 0.25, rng.randint(1, 5)
        form = format_for(rng, mixed, writing=False)
        items = 4 * count if mixed else count
        if not (cards := cards_for(rng, form, items)):
            continue
        heading = f"{'Rr'[mixed]} {count} {len(cards)}\n{form:399}{blanks[0].upper()}\n"
        cases.append(heading + "".join(f"{card}\n" for card in cards))
        reader = CardReader(machine, blanks, lambda *_: None)
        reader.load([Card(number, card) for number, card in enumerate(cards, 1)])
        ours.append([shown(item) for item in reader.items(parse_format(form), items)])
    for case, output, expected in zip(cases, run(cases), ours, strict=True):
        theirs = [float(x).hex() if len(x) > 4 else x for x in output.splitlines()]
        assert theirs == expected, case
