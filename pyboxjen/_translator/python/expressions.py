"""Expressions. A REAL's operators convert their other operand, so most need no more than that."""

from collections.abc import Mapping
from typing import NamedTuple

from pyboxjen._translator.analysis import effects
from pyboxjen._translator.python.constants import is_exact, is_plain, literal, number_in
from pyboxjen._translator.python.scope import KINDS, Scope
from pyboxjen._translator.python.text import identifier, quoted
from pyboxjen._translator.syntax.expressions import wider
from pyboxjen._translator.tree import (
    INTEGERS,
    LOGICALS,
    Binary,
    Call,
    Constant,
    Expression,
    Parameter,
    Symbol,
    Text,
    Unary,
    Variable,
    parts,
)
from pyboxjen.runtime import DOUBLE, INTEGER, LOGICAL, LOGICAL1, REAL, Kind
from pyboxjen.runtime.internal import FUNCTIONS, PART_OF, SYNONYMS

OR, AND, NOT, RELATION, SUM, PRODUCT, SIGN, POWER, ATOM = range(9)
_LEVELS = {"+": SUM, "-": SUM, "*": PRODUCT, "/": PRODUCT, "**": POWER}
_RELATIONS = {".LT.": "<", ".LE.": "<=", ".EQ.": "==", ".NE.": "!=", ".GT.": ">", ".GE.": ">="}
_OPPOSITES = {".LT.": ".GE.", ".LE.": ".GT.", ".EQ.": ".NE."}
_OPPOSITES |= {opposite: word for word, opposite in _OPPOSITES.items()}


class Code(NamedTuple):
    text: str
    level: int = ATOM

    def at(self, level: int) -> str:
        return self.text if self.level >= level else f"({self.text})"


def _number(constant: Constant) -> Code:
    return Code(literal(constant), SIGN if constant.value < 0 else ATOM)


def _operation(left: Code, operator: str, right: Code) -> Code:
    level = _LEVELS[operator]
    levels = (ATOM, SIGN) if level == POWER else (level, level + 1)
    return Code(f"{left.at(levels[0])} {operator} {right.at(levels[1])}", level)


def _negated_variable(expression: Expression, kind: Kind) -> Variable | None:
    match expression:
        case Unary("-", Variable() as operand) if operand.kind is kind and kind not in PART_OF:
            return operand
    return None


def _may_overflow(expression: Expression, code: Code) -> bool:
    return code.level < ATOM and not number_in(expression)


class Expressions:
    def __init__(self, scope: Scope, is_ibm: bool) -> None:
        self.scope, self._is_ibm = scope, is_ibm
        self.shadows: Mapping[Symbol, Symbol] | None = None
        self._in_subscript = False
        self._has_calls = any(not self._is_library(call) for call in scope.unit.calls)

    def _converted(self, kind: Kind, text: str) -> Code:
        name = "integer" if kind in INTEGERS else KINDS[kind].lower()
        return Code(f"{self.scope.helper(name)}({text})")

    def value(self, expression: Expression, kind: Kind | None = None) -> Code:
        """As a value of exactly this type, which is by default its own."""
        given = expression.kind
        kind = kind or given
        if isinstance(expression, Text):
            return Code(f"job.constant({self.scope.kind(kind)}, {quoted(expression.value)})")
        if (number := number_in(expression)) and kind not in INTEGERS:
            return self._constant(number, kind)
        return self._as(kind, given, self._wrapped(expression))

    def _as(self, kind: Kind, given: Kind, code: Code) -> Code:
        if kind in LOGICALS:
            return Code(f"bool({code.text})") if (given, kind) == (LOGICAL1, LOGICAL) else code
        if given in PART_OF and kind not in PART_OF:
            code, given = Code(f"{code.at(ATOM)}.real"), PART_OF[given]
        is_same = given is kind or (given is INTEGER and kind in INTEGERS)
        return code if is_same else self._converted(kind, code.text)

    def _constant(self, number: Constant, kind: Kind) -> Code:
        if number.kind is DOUBLE:
            code = self._converted(DOUBLE, quoted(str(number.value)))
        elif number.kind is INTEGER or is_plain(number.value, REAL, PART_OF.get(kind, kind)):
            return self._converted(kind, literal(number))
        elif is_plain(number.value, REAL, REAL):
            code = self._converted(REAL, literal(number))
        else:
            code = Code(f'job.constant({self.scope.kind(REAL)}, Decimal("{number.value}"))')
        return self._as(kind, number.kind, code)

    def _wrapped(self, expression: Expression) -> Code:
        """INTEGER arithmetic is exact until its result is used, and is then cut to a word."""
        code = self.code(expression)
        if expression.kind is INTEGER and _may_overflow(expression, code):
            return self._converted(INTEGER, code.text)
        return code

    def code(self, expression: Expression) -> Code:
        if isinstance(expression, Variable):
            return Code(self.variable(expression))
        if isinstance(expression, Binary):
            return self._binary(expression)
        if isinstance(expression, Call):
            return self._as(
                expression.kind, expression.gives or expression.kind, Code(self.call(expression))
            )
        if number := number_in(expression):
            return (
                _number(number) if number.kind is INTEGER else self._constant(number, number.kind)
            )
        if isinstance(expression, Unary):
            return self._unary(expression)
        if isinstance(expression, Text):
            return self.value(expression)
        if expression.home:
            return Code(self.scope.variable(expression.home))
        if part := PART_OF.get(expression.kind):
            pair = (self._loose(Constant(part, number), part).text for number in expression.value)
            return self._converted(expression.kind, ", ".join(pair))
        return Code(repr(expression.value))

    def _unary(self, unary: Unary) -> Code:
        if unary.operator == ".NOT.":
            return self.negation(unary.operand)
        if unary.operator == "(":
            return self._as(unary.kind, unary.operand.kind, self.code(unary.operand))
        operand = self.code(unary.operand)
        return Code(f"-{operand.at(PRODUCT)}", PRODUCT if operand.level == PRODUCT else SIGN)

    def subscripts(self, variable: Variable) -> str:
        was_in_subscript, self._in_subscript = self._in_subscript, True
        codes = [
            self.code(given) if given.kind in INTEGERS else self.value(given, INTEGER)
            for given in variable.subscripts
        ]
        self._in_subscript = was_in_subscript
        return ", ".join(code.text for code in codes)

    def variable(self, variable: Variable) -> str:
        symbol = variable.symbol
        if self.shadows and self._in_subscript:
            symbol = self.shadows.get(symbol, symbol)
        name = self.scope.variable(symbol)
        return f"{name}[{self.subscripts(variable)}]" if variable.subscripts else name

    def _loose(self, expression: Expression, kind: Kind) -> Code:
        """As the other operand of a value of type `kind`."""
        number = number_in(expression)
        if number and (number.kind is INTEGER or is_plain(number.value, number.kind, kind)):
            return _number(number)
        return self._wrapped(expression)

    def _binary(self, binary: Binary) -> Code:
        operator, left, right, kind = binary.operator, binary.left, binary.right, binary.kind
        if operator in (".AND.", ".OR."):
            return self._logical(binary)
        if self._has_calls and isinstance(left, Variable) and self._changes(right, left):
            # The variable was fetched only when the operation was done.
            later = Binary(operator, left, Variable(Symbol("later", right.kind)), kind)
            return Code(f"(lambda later: {self.code(later).text})({self.value(right).text})")
        if operator in _RELATIONS:
            return self._relation(binary, _RELATIONS[operator])
        if kind is INTEGER:
            return self._whole(binary)
        if self._is_ibm and operator == "+" and (negated := _negated_variable(left, kind)):
            # As IBM's compiler did it, which shows in the sign of a zero.
            return self._unary(Unary("-", Binary("-", negated, right, kind), kind))
        part = PART_OF.get(kind, kind)
        if left.kind is kind and not number_in(left):
            first = self.code(left)
        elif right.kind is kind is part and not number_in(right) and self._is_bare(left, kind):
            first = self._loose(left, kind)
        else:
            first = self.value(left, kind)
        exponent = number_in(right) if operator == "**" else None
        if exponent and (exponent.kind, exponent.value, part) == (INTEGER, 6, kind):
            return Code(f"{first.at(ATOM)}.sixth_power()")
        return _operation(first, operator, self._loose(right, part))

    @staticmethod
    def _is_bare(expression: Expression, kind: Kind) -> bool:
        number = number_in(expression)
        is_whole = expression.kind in INTEGERS
        return is_whole or bool(number and is_plain(number.value, number.kind, kind))

    @staticmethod
    def _changes(expression: Expression, variable: Variable) -> bool:
        if not any(isinstance(part, Call) for part in parts(expression)):
            return False
        spans = effects.changed(effects.of_expression(expression, []))
        return any(map(variable.symbol.span.meets, spans))

    def _whole(self, binary: Binary) -> Code:
        operator, left, right = binary.operator, binary.left, binary.right
        is_square = isinstance(left, Variable) and isinstance(right, Constant) and right.value == 2
        if operator == "/" or (operator == "**" and not is_square):
            operands = f"{self.value(left, INTEGER).text}, {self.value(right, INTEGER).text}"
            name = "idiv" if operator == "/" else "ipow"
            return Code(f"{self.scope.helper('lib')}.{name}({operands})")
        return _operation(self.code(left), operator, self.code(right))

    def _relation(self, binary: Binary, sign: str) -> Code:
        kind = wider(binary.left.kind, binary.right.kind)

        def side(expression: Expression) -> str:
            if kind is INTEGER:
                return self._wrapped(expression).at(SUM)
            number = number_in(expression)
            is_bare = number and kind not in PART_OF and is_exact(number)
            return (_number(number) if number and is_bare else self.value(expression, kind)).at(SUM)

        return Code(f"{side(binary.left)} {sign} {side(binary.right)}", RELATION)

    def _logical(self, binary: Binary) -> Code:
        left, right = self.code(binary.left), self.code(binary.right)
        is_and = binary.operator == ".AND."
        if any(isinstance(p, Call) and not self._is_library(p) for p in parts(binary.right)):
            # IBM's compiler evaluated both sides, and a function may do more than give a value.
            return Code(f"{'all' if is_and else 'any'}([{left.text}, {right.text}])")
        level = AND if is_and else OR
        return Code(f"{left.at(level)} {'and' if is_and else 'or'} {right.at(level)}", level)

    def negation(self, expression: Expression) -> Code:
        if isinstance(expression, Unary) and expression.operator == ".NOT.":
            return self.code(expression.operand)
        if isinstance(expression, Binary) and (opposite := _OPPOSITES.get(expression.operator)):
            left, right = expression.left, expression.right
            # With IEEE's NaN, "not less" is not "greater or equal".
            is_total = self._is_ibm or wider(left.kind, right.kind) is INTEGER
            if is_total or opposite in (".EQ.", ".NE."):
                return self.code(Binary(opposite, left, right, LOGICAL))
        return Code(f"not {self.code(expression).at(NOT)}", NOT)

    @staticmethod
    def _is_library(call: Call) -> bool:
        is_own = call.callee or call.symbol.is_dummy or call.symbol.formula
        return not is_own and call.symbol.name in FUNCTIONS

    def routine(self, symbol: Symbol) -> str:
        name = symbol.name
        if symbol.is_dummy or symbol.formula or name in self.scope.unit.neighbours:
            return identifier(name)
        # Of the reserved names, only the library's REAL is a routine.
        member = name.lower() if name in FUNCTIONS else identifier(SYNONYMS.get(name, name))
        return f"{self.scope.helper('lib')}.{member}"

    def call(self, call: Call) -> str:
        was_in_subscript, self._in_subscript = self._in_subscript, False
        pairs = zip(call.arguments, call.parameters, strict=True)
        arguments = [self._argument(given, wanted, call.is_general) for given, wanted in pairs]
        self._in_subscript = was_in_subscript
        routine = self.routine(call.symbol)
        if call.is_general:
            return f"job.call({', '.join([routine, *arguments])})"
        return f"{routine}({', '.join(['job', *arguments] if call.callee else arguments)})"

    def _address(self, given: Expression) -> str | None:
        if not isinstance(given, Variable):
            return None
        if given.subscripts:
            return f"{self.scope.variable(given.symbol)}.at({self.subscripts(given)})"
        return self.scope.address(given.symbol)

    def _argument(self, given: Expression, wanted: Parameter, is_general: bool) -> str:
        if wanted.form == "routine" and isinstance(given, Variable):
            return self.routine(given.symbol)
        if is_general or wanted.form == "array":
            if address := self._address(given):
                return address
            value = quoted(given.value) if isinstance(given, Text) else self.value(given).text
            return value if is_general else f"job.address({value})"
        if wanted.role == ">":
            return "None"
        if wanted.role == "~" and (address := self._address(given)):
            return f"{address}.held"
        return self.value(given, wanted.kind).text
