"""The first card of a unit, and its specification statements."""

import re
from collections.abc import Callable
from string import ascii_uppercase

from pyboxjen._translator.syntax.data import Data
from pyboxjen._translator.syntax.refusals import alternate_return, later
from pyboxjen._translator.syntax.statements import Statement
from pyboxjen._translator.syntax.tokens import NAME, Tokens
from pyboxjen._translator.tree import (
    Constant,
    Expression,
    Line,
    Order,
    SourceError,
    Symbol,
    Unit,
    Variable,
)
from pyboxjen.runtime import (
    COMPLEX,
    DOUBLE,
    DOUBLE_COMPLEX,
    INTEGER,
    INTEGER2,
    LOGICAL,
    LOGICAL1,
    REAL,
    Kind,
)
from pyboxjen.runtime.internal import PRINTER, PUNCH, READER

MAX_DIMENSIONS = 7
_KINDS = {
    "INTEGER": (INTEGER, INTEGER2),
    "REAL": (REAL, DOUBLE),
    "DOUBLEPRECISION": (DOUBLE,),
    "DOUBLECOMPLEX": (DOUBLE_COMPLEX,),
    "DOUBLE": (DOUBLE,),
    "COMPLEX": (COMPLEX, DOUBLE_COMPLEX),
    "LOGICAL": (LOGICAL, LOGICAL1),
}
_TYPE = rf"({'|'.join(_KINDS)})(?:\*([0-9]{{1,4}}))?"
_TYPE_STATEMENT = re.compile(rf"(?:TYPE)?{_TYPE}")
_FUNCTION = re.compile(rf"(?:{_TYPE})?FUNCTION(?={NAME}(\*[0-9]+)?\([A-Z$/)])")
_RANGES = re.compile(rf"{_TYPE}\(((?:[A-Z$](?:-[A-Z$])?,?)+)\),?")
_CDC_FILES = {"INPUT": READER, "OUTPUT": PRINTER, "PUNCH": PUNCH}


def _kind(word: str, length: str | int | None) -> Kind:
    for kind in _KINDS[word]:
        if not length or kind.size == int(length):
            return kind
    lengths = " or ".join(f"*{kind.size}" for kind in _KINDS[word])
    raise SourceError(f"{word}*{length} is no type of FORTRAN IV. Use {lengths}.")


def opened_by(statement: Statement, cdc: bool) -> Unit | None:
    """The unit that this statement heads, unless it is an ordinary one."""
    text, place = statement.text, statement.place
    if text.startswith("BLOCKDATA"):
        return Unit("BLOCK DATA", "", place, cdc)
    if text.startswith("PROGRAM"):
        unit = Unit("PROGRAM", "", place, cdc)
        unit.lines.append(Line(0, place, [], [*_attachments(text)]))
        return unit
    function = _FUNCTION.match(text)
    if not function and not text.startswith("SUBROUTINE"):
        return None
    tokens = Tokens(statement, text[function.end() if function else len("SUBROUTINE") :], cdc)
    unit = Unit("FUNCTION" if function else "SUBROUTINE", tokens.name(), place, cdc)
    if function:
        result = unit.symbol(unit.name, place)
        if function[1]:
            length = tokens.whole() if tokens.take("*") else function[2]
            result.kind, result.is_typed = _kind(function[1], length), True
    if tokens.peek(1) == ")" and tokens.take("("):
        tokens.next()
    elif tokens.peek():
        unit.dummies = tokens.bracketed(lambda: _dummy(unit, tokens))
    if tokens.peek(1) == "RETURNS":
        raise alternate_return()
    tokens.finish()
    return unit


def _dummy(unit: Unit, tokens: Tokens) -> Symbol:
    if tokens.peek() in ("*", "**"):
        raise alternate_return()
    by_address, name = tokens.take("/"), tokens.name()
    if by_address:
        tokens.expect("/")
    if name in unit.symbols:
        raise SourceError(f"{name} stands twice in the heading. Rename one.")
    dummy = unit.symbol(name, tokens.place)
    dummy.is_dummy, dummy.by_address = True, by_address
    return dummy


def _attachments(text: str) -> list[Order]:
    """What TAPE1=INPUT and its like ask for, on CDC's PROGRAM card."""
    pairs = re.findall(r"TAPE([0-9]{1,2})=(?:(INPUT|OUTPUT|PUNCH)|TAPE([0-9]{1,2}))", text)
    units = [(int(unit), _CDC_FILES.get(file) or int(other)) for unit, file, other in pairs]
    return [Order("attach", [Constant(INTEGER, n) for n in p]) for p in units if p[0] != p[1]]


class Declarations:
    """Reads a unit's specification statements. Their values wait until every shape is known."""

    def __init__(self, unit: Unit) -> None:
        self._unit = unit
        self.values: list[tuple[str, Callable[[], None]]] = []
        self._readers: dict[str, Callable[[Tokens], object]] = {
            "DIMENSION": lambda tokens: tokens.listed(lambda: self._array(tokens)),
            "COMMON": self._common,
            "EQUIVALENCE": lambda tokens: tokens.listed(lambda: self._equivalence(tokens)),
            "EXTERNAL": lambda tokens: tokens.listed(lambda: self._external(tokens)),
        }

    def read(self, statement: Statement) -> bool:
        """Whether it is a specification statement."""
        text, cdc = statement.text, self._unit.cdc
        if text.startswith("IMPLICIT") and _RANGES.match(text, len("IMPLICIT")):
            self._implicit(text.removeprefix("IMPLICIT"))
            return True
        if text.startswith("DATA"):
            data = Data(self._unit, Tokens(statement, text.removeprefix("DATA"), cdc))
            self.values.append((statement.place, data.read_statement))
            return True
        if typed := _TYPE_STATEMENT.match(text):
            if "::" in text:
                raise later("::")
            tokens = Tokens(statement, text[typed.end() :].removeprefix(","), cdc)
            tokens.listed(lambda: self._typed(tokens, typed[1], typed[2]))
        elif word := next(filter(text.startswith, self._readers), None):
            tokens = Tokens(statement, text.removeprefix(word), cdc)
            self._readers[word](tokens)
        else:
            return False
        tokens.finish()
        return True

    def _implicit(self, text: str) -> None:
        unit, letters = self._unit, ascii_uppercase + "$"
        if _RANGES.sub("", text):
            raise SourceError("IMPLICIT is not understood. Write it as IMPLICIT REAL*8 (A-H,O-Z).")
        for word, length, ranges in _RANGES.findall(text):
            for first, last in re.findall(r"([A-Z$])(?:-([A-Z$]))?", ranges):
                span = letters[letters.index(first) : letters.index(last or first) + 1]
                unit.implicit |= dict.fromkeys(span, _kind(word, length))
        for symbol in unit.symbols.values():
            if not symbol.is_typed:
                symbol.kind = unit.implicit.get(symbol.name[0], REAL)

    def _typed(self, tokens: Tokens, word: str, length: str | int | None) -> None:
        symbol = self._unit.symbol(tokens.name(), tokens.place)
        if tokens.take("*"):
            length = tokens.whole()
        self._shape(symbol, tokens)
        kind = _kind(word, tokens.whole() if tokens.take("*") else length)
        if symbol.is_typed and symbol.kind is not kind:
            raise SourceError(f"{symbol.name} is already {symbol.kind}. Give it one type.")
        symbol.kind, symbol.is_typed = kind, True
        if tokens.peek() == "/":
            data = Data(self._unit, tokens)
            values = data.values()
            self.values.append((tokens.place, lambda: data.give([data.whole(symbol)], values)))

    def _array(self, tokens: Tokens) -> None:
        symbol = self._unit.symbol(tokens.name(), tokens.place)
        if tokens.peek() != "(":
            raise tokens.unexpected("'('")
        self._shape(symbol, tokens)

    def _shape(self, symbol: Symbol, tokens: Tokens) -> None:
        if tokens.peek() != "(":
            return
        if symbol.shape or symbol is self._unit.result:
            raise SourceError(f"{symbol.name} cannot be given a DIMENSION here. Remove this one.")
        symbol.shape = tuple(tokens.bracketed(lambda: self._length(symbol, tokens)))
        symbol.place = tokens.place
        if len(symbol.shape) > MAX_DIMENSIONS:
            raise SourceError(
                f"{symbol.name} has more than {MAX_DIMENSIONS} dimensions. Use fewer."
            )

    def _length(self, array: Symbol, tokens: Tokens) -> Expression:
        if tokens.peek() in ("*", "-") or tokens.peek(1) in (":", "+", "-", "*", "/"):
            raise later("a dimension that is *, a range or an expression")
        if not tokens.at_name():
            if length := tokens.whole("a dimension"):
                return Constant(INTEGER, length)
            raise SourceError(f"{array.name} has a dimension of 0. Make it 1 or more.")
        if not array.is_dummy:
            raise SourceError(
                f"{array.name} is no argument, so its dimension {tokens.peek()} must be a number."
            )
        return Variable(self._unit.symbol(tokens.name(), tokens.place))

    def _common(self, tokens: Tokens) -> None:
        block = ""
        while True:
            if tokens.take("/"):
                is_numbered = self._unit.cdc and tokens.peek().isdigit()
                if tokens.peek() == "/":
                    block = ""
                else:
                    block = str(tokens.whole()) if is_numbered else tokens.name()
                tokens.expect("/")
            symbol = self._unit.symbol(tokens.name(), tokens.place)
            self._shape(symbol, tokens)
            if symbol.common is not None or symbol.is_dummy or symbol is self._unit.result:
                raise SourceError(
                    f"{symbol.name} is an argument, or is in COMMON already. Rename one of them."
                )
            symbol.common = block
            self._unit.commons.setdefault(block, []).append(symbol)
            if not tokens.take(",") and tokens.peek() != "/":
                return

    def _equivalence(self, tokens: Tokens) -> None:
        def subscript() -> Expression:
            number = tokens.signed_number()
            if not number or number.kind is not INTEGER:
                raise tokens.unexpected("a whole number")
            return number

        def member() -> Variable:
            symbol = self._unit.symbol(tokens.name(), tokens.place)
            if symbol.is_dummy:
                raise SourceError(f"{symbol.name} is an argument, so it cannot be in EQUIVALENCE.")
            return Variable(symbol, (*tokens.bracketed(subscript),) if tokens.peek() == "(" else ())

        self._unit.equivalences.append((tokens.place, tokens.bracketed(member)))

    def _external(self, tokens: Tokens) -> None:
        self._unit.symbol(tokens.name(), tokens.place).is_routine = True
