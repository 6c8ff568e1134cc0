"""DATA statements, and the values in type statements."""

import re
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from math import prod
from typing import NamedTuple

from pyboxjen._translator.syntax.expressions import Expressions
from pyboxjen._translator.syntax.tokens import Tokens
from pyboxjen._translator.tree import (
    LOGICALS,
    Binary,
    Constant,
    Expression,
    SourceError,
    Symbol,
    Text,
    Unit,
    Values,
    Variable,
)
from pyboxjen.runtime import INTEGER
from pyboxjen.runtime.internal import PART_OF, characters_in

MAX_IMPLIED = 100_000
_HEXADECIMAL = re.compile(r"Z([0-9A-F]{1,32})")
_OPERATIONS = {"+": int.__add__, "-": int.__sub__, "*": int.__mul__}

_Repeated = tuple[int, Constant | Text | bytes]


class _Elements(NamedTuple):
    symbol: Symbol
    first: int
    length: int


class _Loop(NamedTuple):
    items: "list[Variable | _Loop]"
    variable: Symbol
    bounds: list[Expression]


def position(symbol: Symbol, subscripts: Sequence[int]) -> int:
    """An element's place by columns, from 1. One subscript may stand for several."""
    lengths = symbol.lengths
    if len(subscripts) > len(lengths):
        raise SourceError(f"{symbol.name} has more subscripts than dimensions. Make them agree.")
    return 1 + sum((given - 1) * prod(lengths[:axis]) for axis, given in enumerate(subscripts))


def _evaluated(expression: Expression, indices: dict[Symbol, int]) -> int:
    match expression:
        case Constant(value=value) if expression.kind is INTEGER:
            return int(value)
        case Variable(symbol) if symbol in indices:
            return indices[symbol]
        case Binary(operator, left, right) if operator in _OPERATIONS:
            return _OPERATIONS[operator](_evaluated(left, indices), _evaluated(right, indices))
    raise SourceError("a subscript or a limit in DATA is no constant. Write it as a number.")


class Data:
    def __init__(self, unit: Unit, tokens: Tokens) -> None:
        self._unit, self._tokens = unit, tokens
        self._expressions = Expressions(unit, tokens)
        self._passes = 0

    def read_statement(self) -> None:
        tokens = self._tokens
        while True:
            items = tokens.listed(self._item)
            self.give(self._elements(items, {}), self.values())
            tokens.take(",")
            if not tokens.peek():
                return

    def _item(self) -> Variable | _Loop:
        tokens, expressions = self._tokens, self._expressions
        if not tokens.take("("):
            symbol = expressions.symbol()
            given = tokens.bracketed(expressions.expression) if tokens.peek() == "(" else ()
            return Variable(symbol, tuple(given))
        items = []
        while tokens.peek(1) != "=":
            items.append(self._item())
            tokens.expect(",")
        index = expressions.symbol()
        tokens.expect("=")
        bounds = tokens.listed(expressions.expression)
        if len(bounds) not in (2, 3):
            raise tokens.unexpected("two or three limits")
        tokens.expect(")")
        return _Loop(items, index, bounds)

    @staticmethod
    def whole(symbol: Symbol) -> _Elements:
        return _Elements(symbol, 1, prod(symbol.lengths))

    def _elements(
        self, items: list[Variable | _Loop], indices: dict[Symbol, int]
    ) -> Iterator[_Elements]:
        for item in items:
            if isinstance(item, _Loop):
                first, last, step, *_ = *(_evaluated(b, indices) for b in item.bounds), 1
                for index in range(first, max(first, last) + 1, max(step, 1)):
                    self._passes += 1
                    if self._passes > MAX_IMPLIED:
                        raise SourceError(
                            f"DATA's implied DO passes {MAX_IMPLIED:,} values. Name the array."
                        )
                    yield from self._elements(item.items, indices | {item.variable: index})
            elif item.subscripts:
                subscripts = [_evaluated(given, indices) for given in item.subscripts]
                yield _Elements(item.symbol, position(item.symbol, subscripts), 1)
            else:
                yield self.whole(item.symbol)

    def values(self) -> list[_Repeated]:
        self._tokens.expect("/")
        values = self._tokens.listed(self._value)
        self._tokens.expect("/")
        return values

    def _value(self) -> _Repeated:
        tokens, copies = self._tokens, 1
        if tokens.peek(1) == "*":
            copies = tokens.whole("a count")
            tokens.next()
        if digits := _HEXADECIMAL.fullmatch(tokens.peek()):
            tokens.next()
            return copies, bytes.fromhex("0" * (len(digits[1]) % 2) + digits[1])
        if not copies or not (value := tokens.signed_number() or tokens.constant()):
            raise tokens.unexpected("a constant")
        return copies, value

    def give(self, targets: Iterable[_Elements], values: list[_Repeated]) -> None:
        """Pair them off. As on IBM's compiler, the values may end within the last array."""
        waiting = deque(values)
        for symbol, first, length in targets:
            end, total = first + length, prod(symbol.lengths)
            if symbol.is_dummy or symbol.is_routine or not 1 <= first <= total or not waiting:
                raise SourceError(
                    f"DATA has no value for {symbol.name}, or names an argument, or an element "
                    "outside its DIMENSION. Check the list."
                )
            symbol.is_stored = True
            while first < end and waiting:
                copies, value = waiting.popleft()
                pieces = self._pieces(symbol, value)
                if first + len(pieces) - 1 > total:
                    raise SourceError(f"a literal is too long for {symbol.name}. Shorten it.")
                used = min(copies, end - first) if len(pieces) == 1 else 1
                if used < copies:
                    waiting.appendleft((copies - used, value))
                for piece in pieces:
                    symbol.data.append(Values(first, used, piece))
                    first += used
        if waiting:
            raise SourceError("DATA has more values than variables. Count them again.")

    def _pieces(
        self, symbol: Symbol, value: Constant | Text | bytes
    ) -> list[Constant | Text | bytes]:
        """A long literal runs on into the next elements."""
        if isinstance(value, Text):
            each, text = characters_in(symbol.kind.size, self._unit.cdc), value.value
            text = text if symbol.shape else text[:each] + text[each:].rstrip()
            return [Text(text[start : start + each]) for start in range(0, len(text), each or 1)]
        if isinstance(value, Constant) and (
            (value.kind in LOGICALS) != (symbol.kind in LOGICALS)
            or (value.kind in PART_OF and symbol.kind not in PART_OF)
        ):
            raise SourceError(
                f"{symbol.name} is {symbol.kind}, and its value is {value.kind}. Make them agree."
            )
        return [value]
