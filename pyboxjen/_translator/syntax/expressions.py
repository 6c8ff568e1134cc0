"""Parsing expressions, and giving each its type."""

from pyboxjen._translator.syntax.refusals import alternate_return, later
from pyboxjen._translator.syntax.tokens import Tokens
from pyboxjen._translator.tree import (
    INTEGERS,
    LOGICALS,
    Binary,
    Call,
    Constant,
    Expression,
    SourceError,
    Symbol,
    Text,
    Unary,
    Unit,
    Variable,
)
from pyboxjen.runtime import COMPLEX, DOUBLE, DOUBLE_COMPLEX, INTEGER, LOGICAL, REAL, Kind
from pyboxjen.runtime.internal import FUNCTIONS, PART_OF

RELATIONS = ".LT.", ".LE.", ".EQ.", ".NE.", ".GT.", ".GE."
_OR, _AND, _NOT, _RELATION, _SUM, _PRODUCT, _POWER = range(1, 8)
_LEVELS = {".OR.": _OR, ".AND.": _AND, **dict.fromkeys(RELATIONS, _RELATION)}
_LEVELS |= {"+": _SUM, "-": _SUM, "*": _PRODUCT, "/": _PRODUCT, "**": _POWER}


def wider(left: Kind, right: Kind) -> Kind:
    """The type in which an operation on two numbers is done."""
    kinds = left, right
    if DOUBLE_COMPLEX in kinds or (COMPLEX in kinds and DOUBLE in kinds):
        return DOUBLE_COMPLEX
    return next((kind for kind in (COMPLEX, DOUBLE, REAL) if kind in kinds), INTEGER)


def numeric(expression: Expression, role: str) -> Expression:
    if expression.kind in LOGICALS:
        raise SourceError(f"a LOGICAL value stands as {role}. Check the types of its names.")
    return expression


def logical(expression: Expression, role: str) -> Expression:
    if expression.kind not in LOGICALS:
        raise SourceError(
            f"a value of type {expression.kind} stands as {role}, which must be LOGICAL. Masking "
            "is not translated. Compare it with something, or declare it LOGICAL."
        )
    return expression


def ordered(expression: Expression, role: str) -> Expression:
    if numeric(expression, role).kind in PART_OF:
        raise SourceError(f"a COMPLEX value stands as {role}. Take its REAL part.")
    return expression


def binary(operator: str, left: Expression, right: Expression) -> Binary:
    role = f"an operand of {operator}"
    if operator in (".AND.", ".OR."):
        return Binary(operator, logical(left, role), logical(right, role), LOGICAL)
    for text, other in (left, right), (right, left):
        if isinstance(text, Text):
            text.kind = other.kind
    check = ordered if operator in RELATIONS and operator not in (".EQ.", ".NE.") else numeric
    kind = wider(check(left, role).kind, check(right, role).kind)
    if operator == "**" and kind in PART_OF and right.kind not in INTEGERS:
        raise SourceError("a COMPLEX power needs an INTEGER exponent. Use CEXP and CLOG.")
    return Binary(operator, left, right, LOGICAL if operator in RELATIONS else kind)


class Expressions:
    """Reads expressions from `tokens`, in which the names of `scope` hide the unit's."""

    def __init__(self, unit: Unit, tokens: Tokens, scope: dict[str, Symbol] | None = None) -> None:
        self.unit, self.tokens, self._scope = unit, tokens, scope or {}

    def symbol(self) -> Symbol:
        name = self.tokens.name()
        return self._scope.get(name) or self.unit.symbol(name, self.tokens.place)

    def expression(self, level: int = _OR) -> Expression:
        tokens = self.tokens
        left = self._operand(level)
        while (own := _LEVELS.get(tokens.peek(), 0)) >= level:
            operator = tokens.next()
            left = binary(operator, left, self.expression(own + (own != _POWER)))
        if tokens.peek() in (".EQV.", ".NEQV."):
            raise later(tokens.peek())
        return left

    def _operand(self, level: int) -> Expression:
        tokens = self.tokens
        if tokens.at_name():
            return self._reference()
        if tokens.peek() in ("+", "-"):
            sign = tokens.next()
            operand = numeric(self.expression(max(level, _PRODUCT)), f"an operand of {sign}")
            return Unary("-" if sign == "-" else "(", operand, wider(operand.kind, INTEGER))
        if tokens.take(".NOT."):
            return Unary(".NOT.", logical(self.expression(_NOT), "an operand of .NOT."), LOGICAL)
        if constant := tokens.constant():
            if isinstance(constant, Constant) and constant.kind is REAL:
                return self.unit.constants.setdefault(constant.value, constant)
            return constant
        if not tokens.take("("):
            raise tokens.unexpected("a name or a constant")
        inner = self.expression()
        tokens.expect(")")
        return Unary("(", inner, inner.kind) if isinstance(inner, Variable) else inner

    def _reference(self) -> Expression:
        symbol = self.symbol()
        if symbol.shape or self.tokens.peek() != "(":
            return self.variable(symbol)
        return self.call(symbol, is_function=True)

    def variable(self, symbol: Symbol, may_be_whole: bool = False) -> Variable:
        if symbol.is_routine or symbol.formula:
            raise SourceError(f"{symbol.name} is a routine, and stands as a variable. Rename one.")
        shared = self.unit.use(symbol)
        if self.tokens.peek() != "(":
            if may_be_whole:
                return Variable(symbol)  # arguments are told apart by their nodes
            if not symbol.shape:
                return shared
            subscripts = []
        elif symbol.shape:
            subscripts = self.tokens.bracketed(lambda: ordered(self.expression(), "a subscript"))
        else:
            raise SourceError(f"{symbol.name} has subscripts but no DIMENSION. Declare it.")
        if self.unit.cdc:
            subscripts += [Constant(INTEGER, 1)] * (len(symbol.shape) - len(subscripts))
        if len(subscripts) != len(symbol.shape):
            raise SourceError(
                f"{symbol.name} has {len(subscripts)} subscripts here, and {len(symbol.shape)} in "
                "its DIMENSION. Make them agree."
            )
        return Variable(symbol, tuple(subscripts))

    def item(self) -> Expression:
        """An argument or an item of a list, which may be a whole array or a routine."""
        tokens = self.tokens
        if tokens.peek() in ("&", "*"):
            raise alternate_return()
        if tokens.at_name() and tokens.peek(1) in (",", ")", ""):
            symbol = self.symbol()
            return Variable(symbol) if symbol.is_routine else self.variable(symbol, True)
        return self.expression()

    def call(self, symbol: Symbol, is_function: bool) -> Call:
        tokens = self.tokens
        if symbol.common is not None or self._scope.get(symbol.name) is symbol:
            raise SourceError(f"{symbol.name} has subscripts but no DIMENSION. Declare it.")
        if tokens.peek(1) == ")" and is_function:
            raise later("a function with no arguments")
        arguments = []
        if tokens.peek() == "(" and tokens.peek(1) == ")":
            tokens.at += 2
        elif tokens.peek() == "(":
            arguments = tokens.bracketed(self.item)
        if not is_function and tokens.peek(1) == "RETURNS":
            raise alternate_return()
        symbol.is_routine |= symbol.is_dummy
        kind = symbol.kind
        is_own = symbol.is_dummy or symbol.formula or symbol.name in self.unit.neighbours
        if symbol.name in FUNCTIONS and not (symbol.is_typed or is_own):
            kind = FUNCTIONS[symbol.name].gives
        call = Call(symbol, arguments, kind, is_function, tokens.place)
        self.unit.calls.append(call)
        return call
