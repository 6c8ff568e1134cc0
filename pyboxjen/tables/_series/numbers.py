"""A column's numbers, and the evidence for a decimal point or a decimal comma."""

import math
from collections.abc import Callable
from decimal import Decimal

from pyboxjen._wording import some
from pyboxjen.tables._advice import Refusal, Remedy
from pyboxjen.tables._cells.contents import PLAIN, Number, parse_number, possible_values
from pyboxjen.tables._cells.grid import Column, Grid, shown

_MARK_NAMES = {".": "point", ",": "comma"}
_EVIDENCE = 2000
_POWERS = {"k": 3, "K": 3, "M": 6, "B": 9}


def read_numbers(
    grid: Grid,
    column: Column,
    texts: list[str],
    others: list[Column],
    mark: str | None,
    fault: Callable[[list[str]], Refusal],
) -> dict[str, float]:
    """The value of each of these distinct cells. `fault` words a refusal of those that have none.

    Unless `mark` is given, the cells and then the `others` show the decimal mark.
    """
    plain = set(filter(PLAIN.fullmatch, texts))
    # Plain numbers can be many, and a few thousand show all that they can about the mark.
    stride = len(plain) // _EVIDENCE + 1
    numbers = {
        text: parse_number(text)
        for at, text in enumerate(texts)
        if at % stride == 0 or text not in plain
    }
    if len(scaled := _scaled(numbers)) > 1:  # One alone may be a slip.
        numbers |= scaled
        grid.notes.append(
            f"In column {shown(column.name)}, K, M and B are thousands, millions and billions."
        )
    if unread := [text for text, number in numbers.items() if not number.readings]:
        raise fault(unread)
    _check_units(grid, column, numbers)
    mark = mark or _decimal_mark(grid, column, numbers, others)
    values = {}
    for text in texts:
        if mark == "." and text in plain:
            values[text] = float(text)
        elif mark in (readings := (numbers.get(text) or parse_number(text)).readings):
            values[text] = readings[mark]
        else:
            raise grid.refusal(
                f"{shown(text)} is not a number with a decimal {_MARK_NAMES[mark]}. "
                "Write the whole column one way, and check the decimal option if you gave it.",
                column.row_of(text),
                column.name,
            )
    if infinite := [text for text, value in values.items() if not math.isfinite(value)]:
        raise fault(infinite)
    _note_flags(grid, column, numbers)
    return values


def _scaled(numbers: dict[str, Number]) -> dict[str, Number]:
    """Such as 1.2M. Elsewhere that is no number, since it may name a term of months or a series."""
    scaled: dict[str, Number] = {}
    for text, number in numbers.items():
        if not number.readings and (power := _POWERS.get(text[-1:])):
            bare = parse_number(text[:-1])
            values = {
                mark: float(Decimal(repr(v)).scaleb(power)) for mark, v in bare.readings.items()
            }
            scaled |= {text: bare._replace(readings=values)} if values else {}
    return scaled


def _check_units(grid: Grid, column: Column, numbers: dict[str, Number]) -> None:
    unit = next((number.unit for number in numbers.values() if number.unit), "")
    # Accountants put the currency on the first row alone, but 5 among percentages is unclear.
    allowed = {unit} if unit == "%" else {unit, ""}
    for text, number in numbers.items():
        if number.unit not in allowed and any(number.readings.values()):
            raise grid.refusal(
                f"{shown(text)} is not in {unit}, as other rows are. Use one unit throughout.",
                column.row_of(text),
                column.name,
            )
    if unit == "%":
        grid.notes.append(f"Column {shown(column.name)} is in percent: 5% is read as 0.05.")


def _note_flags(grid: Grid, column: Column, numbers: dict[str, Number]) -> None:
    if flags := dict.fromkeys(shown(number.flag) for number in numbers.values() if number.flag):
        grid.notes.append(
            f"Status flags after numbers in {shown(column.name)} are set aside: {some([*flags])}."
        )


def marks_shown(cells: list[str]) -> set[str]:
    """The decimal marks of the cells that can be read only one way."""
    return {mark for cell in cells if len(marks := possible_values(cell)) == 1 for mark in marks}


def _decimal_mark(
    grid: Grid, column: Column, numbers: dict[str, Number], others: list[Column]
) -> str:
    own = [mark for n in numbers.values() if len(n.readings) == 1 for mark in n.readings]
    if own:
        return max(".,", key=own.count)
    unclear = [text for text, number in numbers.items() if len(set(number.readings.values())) > 1]
    if not unclear:
        return "."
    elsewhere = set().union(*(marks_shown(other.sample) for other in others))
    if len(elsewhere) == 1:
        return elsewhere.pop()
    if _point_is_plain(grid, numbers, unclear):
        return "."
    readings = numbers[unclear[0]].readings
    raise grid.refusal(
        f"{shown(unclear[0])} could be {readings['.']:g} or {readings[',']:g}, and the file does "
        "not show which.",
        column.row_of(unclear[0]),
        column.name,
        [Remedy(f"If it is {readings[m]:g}", {"decimal": name}) for m, name in _MARK_NAMES.items()],
    )


def _point_is_plain(grid: Grid, numbers: dict[str, Number], unclear: list[str]) -> bool:
    """Whether a column of nothing but 1.234, or 1,234, and whole numbers has decimal points."""
    if any(number.unit in ("$", "£") for number in numbers.values()):
        return True
    # 987 beside 1,004 is a series that crosses a thousand, not one that falls to 1.004.
    crosses_a_thousand = all(
        abs(min(numbers[text].readings.values(), key=abs)) < 100 for text in unclear
    ) and any(100 <= abs(n.readings["."]) == abs(n.readings[","]) < 1000 for n in numbers.values())
    if any("," in text for text in unclear):
        return crosses_a_thousand and not any("." in text for text in unclear)
    if grid.separator in (",", ""):
        # A program that writes 987 for 987.000 would not write 1.020 for 1.02.
        padded = any(text.endswith("0") for text in unclear)
        return grid.separator == "," or not (crosses_a_thousand and padded)
    return grid.separator != ";" and not crosses_a_thousand
