"""Parsing a FORTRAN IV FORMAT, and walking through it as an I/O list does."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

from pyboxjen.errors import InputError

MAX_WIDTH = 255
MAX_REPEAT = 9999
MAX_DEPTH = 10
MAX_FIELDS = 20_000
MAX_CONTROLS = 2000

REAL_CODES = frozenset("FEDG")
DATA_CODES = REAL_CODES | frozenset("IALZ")


class FormatError(InputError):
    """A FORMAT that is invalid, or does not suit its list. `offset` counts from 0 in its text."""

    def __init__(self, cause: str, offset: int = 0) -> None:
        super().__init__(cause)
        self.offset = offset


class Descriptor(NamedTuple):
    """One edit descriptor. `width` also holds the number of X, T and P; H is any literal."""

    code: str
    offset: int
    width: int = 0
    decimals: int = 0
    text: str = ""

    def __str__(self) -> str:
        decimals = f".{self.decimals}" if self.code in REAL_CODES else ""
        return f"{self.code}{self.width or ''}{decimals}"


@dataclass(frozen=True)
class Format:
    """A FORMAT with its repeat counts written out."""

    text: str
    descriptors: tuple[Descriptor, ...]
    reversion: int
    """Where a list that outlasts the FORMAT resumes."""
    doubts: tuple[FormatError, ...] = ()
    """Places where IBM's library did not do what the FORMAT seems to say."""

    @cached_property
    def end(self) -> Descriptor:
        """The slash that stands for the last parenthesis, where the list outlasts the FORMAT."""
        return Descriptor("/", len(self.text) - 1)

    def endless(self) -> Iterator[Descriptor]:
        """The descriptors that a list without end meets."""
        yield from self.descriptors
        yield self.end
        descriptors = self.descriptors[self.reversion :]
        if not any(descriptor.code in DATA_CODES for descriptor in descriptors):
            raise FormatError(
                "the FORMAT has no field for the remaining values, so it would repeat for "
                "ever. Add a field such as F10.2 to its last group.",
                descriptors[0].offset if descriptors else 0,
            )
        while True:
            yield from descriptors
            yield self.end

    def walk(self, items: int) -> Iterator[Descriptor]:
        """The descriptors that a list of `items` meets. Reversion shows as a slash."""
        end = self.end
        for descriptor in self.endless():
            if descriptor.code in DATA_CODES:
                if items == 0:
                    return
                items -= 1
            elif descriptor is end and items == 0:
                return
            yield descriptor


class _Parser:
    def __init__(self, text: str, fortran_g: bool) -> None:
        self.text = text
        self.fortran_g = fortran_g
        self.doubts: list[FormatError] = []
        self.at = 0
        self.reversion = 0

    def fail(self, cause: str, offset: int | None = None) -> FormatError:
        offset = min(self.at, len(self.text.rstrip())) if offset is None else offset
        return FormatError(f"invalid FORMAT: {cause}.", offset)

    def doubt(self, cause: str, offset: int) -> None:
        if self.fortran_g:
            self.doubts.append(FormatError(f"IBM's library {cause}.", offset))

    def refused_by_ibm(self, what: str, offset: int) -> None:
        self.doubt(
            f"printed IHC211I for {what}, and abandoned the statement. It is taken as meant here, "
            "so an old printout will differ",
            offset,
        )

    def peek(self) -> str:
        """The next character that counts: outside a literal, blanks do not."""
        while self.text[self.at : self.at + 1] == " ":
            self.at += 1
        return self.text[self.at : self.at + 1].upper()

    def take(self, character: str) -> bool:
        found = self.peek() == character
        self.at += found
        return found

    def number(self) -> int | None:
        digits = ""
        while (character := self.peek()) and character in "0123456789":
            digits += character
            self.at += 1
        return int(digits[:20]) if digits else None

    def within(self, number: int | None, low: int, high: int, what: str, start: int) -> int:
        if number is None:
            raise self.fail(f"{what} is missing. Write fields as in I5 or F10.2", start)
        if not low <= number <= high:
            raise self.fail(f"{what} is {number}. Keep it from {low} to {high}", start)
        return number

    def whole(self) -> Format:
        if not self.take("("):
            raise self.fail(
                "it must begin with '(', as (8F10.2) does. Look for a missing or extra card"
            )
        descriptors = self.group(1)
        return Format(self.text[: self.at], tuple(descriptors), self.reversion, tuple(self.doubts))

    def group(self, depth: int) -> list[Descriptor]:
        if depth > MAX_DEPTH:
            raise self.fail(f"groups are nested more than {MAX_DEPTH} deep. Flatten them")
        descriptors: list[Descriptor] = []
        fields = controls = 0
        while not self.take(")"):
            if self.take(","):
                continue
            start = self.at
            repeat, items, is_group = self.item(depth)
            data = sum(item.code in DATA_CODES for item in items)
            fields += repeat * data
            controls += repeat * (len(items) - data)
            if fields > MAX_FIELDS or controls > MAX_CONTROLS:
                raise self.fail(
                    f"it repeats to more than {MAX_FIELDS} fields or {MAX_CONTROLS} other items. "
                    "Lower the repeat counts",
                    start,
                )
            if is_group and depth == 1:
                self.reversion = len(descriptors)
            descriptors += items * repeat
        return descriptors

    def item(self, depth: int) -> tuple[int, list[Descriptor], bool]:
        """A repeat count, what it repeats, and whether that was in parentheses."""
        start = self.at
        sign = -1 if self.take("-") else int(self.take("+"))
        count = self.number()
        code = self.peek()
        if not code:
            raise self.fail("a ')' is missing. A FORMAT must close by column 72")
        self.at += 1
        if code == "P":
            if sign > 0:
                self.refused_by_ibm("a plus sign", start)
            scale = self.within(count, 0, 99, "the scale factor", start)
            return 1, [Descriptor("P", start, (sign or 1) * scale)], False
        if sign:
            raise self.fail("only a scale factor takes a sign, as in -2P. Remove it", start)
        if self.fortran_g and code not in "HT":
            count = self.count_on_ibm(code, count, start)
        if code in "HXT'\"":
            return 1, [self.control(code, count, start)], False
        repeat = self.within(1 if count is None else count, 1, MAX_REPEAT, "a repeat count", start)
        if code == "(":
            return repeat, self.group(depth + 1), True
        if code == "/":
            return repeat, [Descriptor("/", start)], False
        repeat, field = self.run_on(repeat, self.field(code, start))
        return repeat, [field], False

    def count_on_ibm(self, code: str, count: int | None, start: int) -> int | None:
        """The count that IBM's library acted on."""
        if code == '"':
            self.refused_by_ibm("a double quotation mark", start)
        if count is None:
            return None
        if code in "/'\"":
            self.doubt(f"ignored a count before {code}, as ibm360 does. Write each one out", start)
            return None
        # A group's count was kept in one byte, and everything acted at least once.
        used = max(count % 256 if code == "(" else count, 1)
        if used != count:
            self.doubt(f"took the count {count} for {used}, as ibm360 does", start)
        return used

    def run_on(self, repeat: int, field: Descriptor) -> tuple[int, Descriptor]:
        """The repeat count and the field, if another code follows it with no comma between."""
        if not (self.fortran_g and field.code in REAL_CODES and self.peek() in REAL_CODES):
            return repeat, field
        start, code = self.at, self.peek()
        self.at += 1
        decimals = self.number()
        if decimals is None or self.peek() == ".":
            self.at = start
            self.refused_by_ibm("two fields with no comma between them", start)
            return repeat, field
        # The library knew no Ew.dEe: to it, "dE" began the field afresh, and e was the decimals.
        decimals = self.within(decimals, 0, MAX_WIDTH, f"the number after {code}", start)
        repeat, read = max(field.decimals, 1), field._replace(code=code, decimals=decimals)
        self.doubt(f"took this for {repeat}{read}, as ibm360 does. Write {field} alone", start)
        return repeat, read

    def control(self, code: str, count: int | None, start: int) -> Descriptor:
        if code == "X":
            skip = self.within(1 if count is None else count, 1, MAX_WIDTH, "X's count", start)
            return Descriptor("X", start, skip)
        if code == "H":
            end = self.at + self.within(count, 1, MAX_WIDTH, "H's count", start)
            text, self.at = self.text[self.at : end], end
            return Descriptor("H", start, text=text)
        if count is not None:
            raise self.fail("T and literals take no count. Put them in a group to repeat", start)
        if code == "T":
            column = self.within(self.number(), 1, MAX_WIDTH, "T's column", start)
            return Descriptor("T", start, column)
        return Descriptor("H", start, text=self.literal(self.text[self.at - 1], start))

    def literal(self, quote: str, start: int) -> str:
        pieces = []
        while True:
            end = self.text.find(quote, self.at)
            if end < 0:
                raise self.fail(f"a literal is never closed. Add its {quote} by column 72", start)
            pieces.append(self.text[self.at : end])
            self.at = end + 1
            if self.text[self.at : self.at + 1] != quote:
                return quote.join(pieces)
            self.at += 1

    def field(self, code: str, start: int) -> Descriptor:
        if code == "Z" and not self.fortran_g:
            raise self.fail("a Z field holds System/360 words, so it needs ibm360", start)
        if code not in DATA_CODES:
            raise self.fail(
                f"{self.text[self.at - 1]!r} is not a format code. Use I F E D G A L X T P or H",
                self.at - 1,
            )
        width = self.number()
        if code == "A" and width is None:
            self.doubt("garbled an A with no width, which is taken as A4 here. Give a width", start)
            return Descriptor(code, start)
        width = self.within(width, 1, MAX_WIDTH, f"the width of {code}", start)
        if code not in REAL_CODES:
            return Descriptor(code, start, width)
        decimals = self.number() if self.take(".") else None
        if decimals is None and self.fortran_g:
            decimals = 0
        decimals = self.within(decimals, 0, MAX_WIDTH, f"the decimals of {code}{width}", start)
        return Descriptor(code, start, width, decimals)


@lru_cache(maxsize=1024)
def parse_format(text: str, fortran_g: bool = False) -> Format:
    """Parse `text` up to its closing parenthesis. Commas are optional.

    With `fortran_g` it is read as IBM's library read it: see docs/machines.md.
    """
    return _Parser(text, fortran_g).whole()


_CDC_LITERAL = re.compile(r"""\*([^*]*)\*|"([^"]*)"|'[^']*'|([0-9][0-9 ]*)H""", re.IGNORECASE)


def without_asterisks(text: str) -> str:
    """A CDC FORMAT, whose literals may stand between asterisks, with each of those as nH."""
    pieces, at = [], 0
    while match := _CDC_LITERAL.search(text, at):
        literal, end = match[1] or match[2], match.end()
        if match[3]:
            end += int(match[3].replace(" ", "")[:9])
        is_cdc = match[0][0] in '*"'
        field = f",{len(literal)}H{literal}," if literal else ","
        pieces.append(text[at : match.start()] + field if is_cdc else text[at:end])
        at = end
    return "".join(pieces) + text[at:]
