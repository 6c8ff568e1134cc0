"""READ, WRITE, PRINT and PUNCH, and the control of a DO, which their lists share."""

from pyboxjen._translator.syntax.expressions import Expressions
from pyboxjen._translator.syntax.refusals import later, left_out
from pyboxjen._translator.tree import (
    INTEGERS,
    Constant,
    Do,
    Expression,
    SourceError,
    Symbol,
    Text,
    Transfer,
    Unary,
    Variable,
)
from pyboxjen.runtime import INTEGER
from pyboxjen.runtime.internal import PRINTER, PUNCH, READER

MAX_IMPLIED_DEPTH = 7
_UNITS = {"READ": READER, "PRINT": PRINTER, "PUNCH": PUNCH}


def loop_control(reader: Expressions, label: int = 0) -> Do:
    tokens = reader.tokens
    index = reader.variable(reader.symbol())
    tokens.expect("=")
    bounds = tokens.listed(reader.expression)
    if len(bounds) not in (2, 3):
        raise SourceError("a DO needs a first value, a limit and at most a step. Check its commas.")
    if any(part.kind not in INTEGERS for part in (index, *bounds)) or index.subscripts:
        raise later("a DO whose index or limit is no INTEGER")
    # Such a loop was written for FORTRAN 77, where it may run no times, or downwards.
    if not all(isinstance(bound, Constant | Variable) for bound in bounds):
        is_signed = any(isinstance(bound, Unary) for bound in bounds)
        raise later(f"a DO with {'a sign' if is_signed else 'an expression'} among its limits")
    return Do(index, bounds[0], bounds[1], bounds[2] if bounds[2:] else None, label)


def unit_number(reader: Expressions) -> Expression:
    if reader.tokens.peek() == "*" or reader.tokens.peek(1) == "=":
        raise later("a unit given as * or UNIT=")
    number = reader.expression()
    if number.kind not in INTEGERS or isinstance(number, Text):
        raise SourceError("a unit must be an INTEGER. Check the type of its variable.")
    return number


def _format(reader: Expressions) -> int | Symbol:
    tokens = reader.tokens
    if tokens.peek() == "*":
        raise later("list-directed input or output, with *,")
    if tokens.peek().startswith("'"):
        raise later("a FORMAT given as a literal")
    if not tokens.at_name():
        return tokens.label()
    symbol = reader.symbol()
    if not symbol.shape:
        raise SourceError(
            f"{symbol.name} stands as a FORMAT, and is no array. NAMELIST and an assigned FORMAT "
            "are not translated. Give a FORMAT's label, or an array that holds one."
        )
    reader.unit.use(symbol)
    return symbol


def _items(reader: Expressions, is_read: bool, depth: int = 0) -> list[Expression | Do]:
    tokens = reader.tokens
    items: list[Expression | Do] = []
    while tokens.peek(1) != "=":
        if tokens.peek() == "(" and (is_read or _is_list(reader)):
            if depth == MAX_IMPLIED_DEPTH:
                raise SourceError(f"the list is nested more than {depth} deep. Flatten it.")
            tokens.next()
            inner = _items(reader, is_read, depth + 1)
            if tokens.peek() != ")":
                loop = loop_control(reader)
                loop.items, inner = inner, [loop]
            tokens.expect(")")
            items += inner
        else:
            item = reader.variable(reader.symbol(), True) if is_read else reader.item()
            if isinstance(item, Text):
                raise later("a literal in an output list")
            if isinstance(item, Variable) and item.symbol.is_routine:
                raise SourceError(f"{item.symbol.name} is a routine, and has no value to write.")
            items.append(item)
        if not tokens.take(","):
            break
    if not items:
        raise tokens.unexpected("a variable")
    return items


def _is_list(reader: Expressions) -> bool:
    """Whether the parenthesis that is next holds a list, and is no part of an expression."""
    tokens, depth, ahead = reader.tokens, 1, 1
    while depth and (token := tokens.peek(ahead)):
        depth += (token == "(") - (token == ")")
        ahead += 1
    return tokens.peek(ahead) in (",", ")", "")


def transfer(reader: Expressions, word: str) -> Transfer:
    tokens, is_read = reader.tokens, word == "READ"
    form: int | Symbol | None = None
    exits: dict[str, int] = {}
    if word in ("READ", "WRITE") and tokens.take("("):
        unit = unit_number(reader)
        while tokens.take(","):
            if tokens.peek(1) != "=" and form is None and not exits:
                form = _format(reader)
                continue
            key = tokens.name()
            if key not in ("END", "ERR") or not is_read:
                raise later(f"{key}= in a {word}")
            tokens.expect("=")
            exits[key] = tokens.label()
        tokens.expect(")")
        tokens.take(",")
    elif word == "WRITE":
        raise left_out("a WRITE with no parentheses", "Write it as WRITE (6,10) X")
    else:
        unit, form = Constant(INTEGER, _UNITS[word]), _format(reader)
        if tokens.peek():
            tokens.expect(",")
    items = _items(reader, is_read) if tokens.peek() else []
    return Transfer(is_read, unit, form, items, exits, is_read and bool(exits or reader.unit.cdc))
