"""Punching numbers into a FORMAT's columns, digit for digit.

fortranformat writes each field as a WRITE would. That may round a number, so its text is kept only
if it reads back exactly. Otherwise the number is spelt in one of the other ways that a READ takes.
"""

import re
from collections.abc import Iterator, Sequence
from decimal import Context, Decimal
from functools import lru_cache
from typing import Any

from pyboxjen.errors import InputError
from pyboxjen.fortran import Descriptor, Format

_EXACT = Context(prec=1000)
_PLAIN_RANGE = 300
_WRITTEN = re.compile(r" *(-?[0-9]*\.[0-9]*)(?:[ED]([-+][0-9]+))? *")


class DoesNotFit(InputError):
    """A number that would lose digits. `index` is its place among the values."""

    def __init__(self, cause: str, index: int) -> None:
        super().__init__(cause)
        self.index = index


@lru_cache(maxsize=64)
def _writer(descriptor: str) -> Any:
    from fortranformat import FortranRecordWriter

    return FortranRecordWriter(f"({descriptor})")


def _as_written(value: Decimal, field: Descriptor, scale: int) -> str | None:
    """The field as a WRITE gives it, if no digit is lost."""
    if field.code == "I" and field.width and value == value.to_integral_value():
        text: str = _writer(f"I{field.width}").write([int(value)])
        return None if "*" in text else text
    leaves_digits = field.code == "F" or -field.decimals < scale <= field.decimals
    if field.code not in "FED" or not leaves_digits or abs(value.adjusted()) >= _PLAIN_RANGE:
        return None
    text = _writer(f"{scale}P,{field.code}{field.width}.{field.decimals}").write([float(value)])
    if not (match := _WRITTEN.fullmatch(text)) or not match[1].strip("-."):
        return None
    # An exponent overrides the scale factor.
    read_back = Decimal(f"{match[1]}E{match[2] or -scale}")
    return text if (read_back, read_back.is_signed()) == (value, value.is_signed()) else None


def _spellings(value: Decimal, field: Descriptor, scale: int) -> Iterator[str]:
    """Texts that read as `value` under the field, the most natural first."""
    if field.code == "I":
        yield str(value)
        return
    value = value.normalize(_EXACT)
    if abs(value.adjusted()) < _PLAIN_RANGE:
        punched = value.scaleb(scale, _EXACT).normalize(_EXACT)
        whole, _, fraction = f"{punched:f}".partition(".")
        yield f"{whole}.{fraction.ljust(field.decimals, '0')}"
        yield f"{whole}.{fraction}"
        if whole in ("0", "-0") and fraction:
            yield f"{whole[:-1]}.{fraction}"
        if len(fraction) <= field.decimals:
            yield f"{punched.scaleb(field.decimals, _EXACT).normalize(_EXACT):f}"
    # An exponent overrides the scale factor.
    sign = "-" if value.is_signed() else ""
    figures = "".join(map(str, value.as_tuple().digits))
    mantissas = [
        (f"{figures[:point]}.{figures[point:]}", value.adjusted() + 1 - point)
        for point in (1, 0, *range(2, len(figures) + 1))
    ]
    mantissas.append((figures, value.adjusted() + 1 - len(figures) + field.decimals))
    for mantissa, exponent in mantissas:
        yield f"{sign}{mantissa}E{exponent}"
    for mantissa, exponent in mantissas:
        yield f"{sign}{mantissa}{exponent:+d}"


def narrowest(value: Decimal) -> int:
    """The fewest columns that hold the value with its decimal point."""
    texts = _spellings(value, Descriptor("F", 0), 0)
    plain = next(texts)
    return len(plain) if len(plain) <= 20 else len(next(text for text in texts if "E" in text))


def punch_values(form: Format, values: Sequence[Decimal]) -> list[str]:
    """The cards from which one READ under `form` gets exactly `values`."""
    cards, column, scale, index = [""], 0, 0, 0
    for field in form.walk(len(values)):
        if field.code == "/":
            cards.append("")
            column = 0
        elif field.code in "XH":
            column += field.width + len(field.text)
        elif field.code == "T":
            column = field.width - 1
        elif field.code == "P":
            scale = field.width
        elif field.code == "Z":
            raise DoesNotFit(f"the field {field} takes a machine's bits, and not digits", index)
        else:
            spellings = _spellings(values[index], field, scale)
            fitting = (text for text in spellings if len(text) <= field.width)
            text = _as_written(values[index], field, scale) or next(fitting, None)
            card, end = cards[-1], column + field.width
            if text is None:
                raise DoesNotFit(f"{values[index]} would lose digits in the field {field}", index)
            if card[column:end].strip():
                raise DoesNotFit(f"the field {field} overlaps another", index)
            cards[-1] = card[:column].ljust(column) + text.rjust(field.width) + card[end:]
            column, index = end, index + 1
    return cards
