"""The tokens of one statement, and the constants among them."""

import re
from collections.abc import Callable
from decimal import Decimal
from typing import TypeVar

from pyboxjen._translator.syntax.refusals import left_out
from pyboxjen._translator.syntax.statements import Statement
from pyboxjen._translator.tree import Constant, SourceError, Text
from pyboxjen.runtime import COMPLEX, DOUBLE, DOUBLE_COMPLEX, INTEGER, LOGICAL, REAL

Item = TypeVar("Item")

NAME = r"[A-Z$][A-Z0-9$]*"
MAX_NAME = 31
_NUMBER = r"(?:[0-9]+(?:\.(?![A-Z]+\.)[0-9]*)?|\.[0-9]+)(?:[ED][-+]?[0-9]+)?"
_TOKEN = re.compile(rf"{NAME}|{_NUMBER}|\.[A-Z]+\.|'[0-9]+'|\*\*|.", re.DOTALL)
_is_name, _is_number = re.compile(NAME).match, re.compile(r"\.?[0-9]").match
_CDC_SPELLINGS = {".A.": ".AND.", ".O.": ".OR.", ".N.": ".NOT.", ".T.": ".TRUE.", ".F.": ".FALSE."}
_LARGEST_EXPONENT = 400
_SMALL = {str(number): Constant(INTEGER, number) for number in range(100)}


class Tokens:
    def __init__(self, statement: Statement, text: str, cdc: bool) -> None:
        self.place, self._literals, self._cdc = statement.place, statement.literals, cdc
        found = _TOKEN.findall(text)
        self._tokens: list[str] = [_CDC_SPELLINGS.get(t, t) for t in found] if cdc else found
        self._tokens += "", "", ""
        self.at = 0

    def peek(self, ahead: int = 0) -> str:
        return self._tokens[self.at + ahead]

    def take(self, token: str) -> bool:
        found = self._tokens[self.at] == token
        self.at += found
        return found

    def next(self) -> str:
        self.at += 1
        return self._tokens[self.at - 1]

    def unexpected(self, wanted: str) -> SourceError:
        token = self.peek()
        if self._cdc and token[:1] in ("B", "L", "R") and self.peek(-1).isdigit():
            return left_out("a B, L or R constant", "Write it in decimal, or as nH")
        found = "a literal" if token.startswith("'") else repr(token[:40]) if token else "the end"
        return SourceError(
            f"syntax error: {wanted} should stand where {found} does. Check the statement, and "
            "that it lies within columns 7 to 72."
        )

    def expect(self, token: str) -> None:
        if not self.take(token):
            raise self.unexpected(repr(token))

    def finish(self) -> None:
        if self.peek():
            raise self.unexpected("the statement's end")

    def at_name(self) -> bool:
        return bool(_is_name(self._tokens[self.at]))

    def name(self) -> str:
        if not self.at_name() or len(self.peek()) > MAX_NAME:
            raise self.unexpected(f"a name of up to {MAX_NAME} letters and digits")
        return self.next()

    def whole(self, what: str = "a whole number") -> int:
        token = self.peek()
        if not (token.isascii() and token.isdigit() and len(token) < 20):
            raise self.unexpected(what)
        return int(self.next())

    def label(self) -> int:
        return self.whole("a label")

    def listed(self, item: Callable[[], Item]) -> list[Item]:
        items = [item()]
        while self.take(","):
            items.append(item())
        return items

    def bracketed(self, item: Callable[[], Item]) -> list[Item]:
        self.expect("(")
        items = self.listed(item)
        self.expect(")")
        return items

    def constant(self) -> Constant | Text | None:
        """Take a constant with no sign, if one is next."""
        token = self._tokens[self.at]
        if _is_number(token):
            return self._number()
        if token in (".TRUE.", ".FALSE."):
            return Constant(LOGICAL, self.next() == ".TRUE.")
        if token.startswith("'"):
            return Text(self._literals[int(self.next()[1:-1])])
        return self._complex() if token == "(" else None

    def signed_number(self) -> Constant | None:
        start, is_negative = self.at, self.peek() == "-"
        self.at += self.peek() in ("+", "-")
        if not _is_number(self.peek()):
            self.at = start
            return None
        number = self._number(is_negative)
        if is_negative and number.value:
            value = -number.value if number.kind is INTEGER else number.value.copy_negate()
            return Constant(number.kind, value)
        return number

    def _number(self, is_negative: bool = False) -> Constant:
        token = self.next()
        exponent = token.replace("D", "E").partition("E")[2]
        if len(token) < 100 and token.isdigit():
            if int(token) < 2 ** (59 if self._cdc else 31) + is_negative:
                return _SMALL.get(token) or Constant(INTEGER, int(token))
        elif len(token) < 100 and abs(int(exponent or 0)) < _LARGEST_EXPONENT:
            return Constant(DOUBLE if "D" in token else REAL, Decimal(token.replace("D", "E")))
        raise SourceError(f"the constant {token[:40]} is out of range. Check its digits.")

    def _complex(self) -> Constant | None:
        start = self.at
        self.at += 1
        real = self.signed_number()
        if real and self.take(",") and (imaginary := self.signed_number()) and self.take(")"):
            kind = DOUBLE_COMPLEX if DOUBLE in (real.kind, imaginary.kind) else COMPLEX
            return Constant(kind, (Decimal(real.value), Decimal(imaginary.value)))
        self.at = start
        return None
