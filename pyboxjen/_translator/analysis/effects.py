"""What each action reads and changes, in the order in which it does so."""

from collections.abc import Iterable, Iterator
from enum import Enum, auto

from pyboxjen._translator.tree import (
    Assignment,
    Binary,
    Call,
    Do,
    Expression,
    Formula,
    Order,
    Plain,
    Span,
    Symbol,
    Transfer,
    Unary,
    Variable,
)


class Use(Enum):
    READS = auto()
    PASSES = auto()
    """Hands the value on, to be given back if nothing replaces it."""
    SETS = auto()
    MAY_SET = auto()


Effect = tuple[Use, Symbol] | Span
"""A span is COMMON storage that a call may change."""


def of_expression(expression: Expression, found: list[Effect]) -> list[Effect]:
    if isinstance(expression, Variable):
        for subscript in expression.subscripts:
            of_expression(subscript, found)
        found.append((Use.READS, expression.symbol))
    elif isinstance(expression, Binary):
        of_expression(expression.left, found)
        of_expression(expression.right, found)
    elif isinstance(expression, Unary):
        of_expression(expression.operand, found)
    elif isinstance(expression, Call):
        _of_call(expression, found)
    return found


def _of_formula(formula: Formula) -> list[Effect]:
    if formula.effects is None:
        formula.effects = list(dict.fromkeys(of_expression(formula.body, [])))
    return formula.effects


def _of_call(call: Call, found: list[Effect]) -> None:
    after: list[Effect] = [*call.writes]
    for argument, parameter in zip(call.arguments, call.parameters, strict=True):
        if not (parameter.role and isinstance(argument, Variable)):
            of_expression(argument, found)
            continue
        for subscript in argument.subscripts:
            of_expression(subscript, found)
        is_result = parameter.role == ">" and argument.kind is parameter.kind
        if not is_result:
            is_read = parameter.role == "=" and parameter.form == "scalar"
            found.append((Use.READS if is_read else Use.PASSES, argument.symbol))
        after.append((Use.SETS if is_result else Use.MAY_SET, argument.symbol))
    if call.symbol.formula:
        found += _of_formula(call.symbol.formula)
    found += after


def _of_target(target: Variable, found: list[Effect]) -> None:
    for subscript in target.subscripts:
        of_expression(subscript, found)
    found.append((Use.SETS, target.symbol))


def of_items(items: Iterable[Expression | Do], is_read: bool, found: list[Effect]) -> list[Effect]:
    for item in items:
        if isinstance(item, Do):
            for bound in item.bounds:
                of_expression(bound, found)
            found.append((Use.SETS, item.index.symbol))
            of_items(item.items, is_read, found)
        elif is_read and isinstance(item, Variable):
            _of_target(item, found)
        else:
            of_expression(item, found)
    return found


def of_action(action: Plain) -> list[Effect]:
    found: list[Effect] = []
    if isinstance(action, Assignment):
        of_expression(action.value, found)
        _of_target(action.target, found)
    elif isinstance(action, Call):
        _of_call(action, found)
    elif isinstance(action, Order):
        of_items((given for given in action.arguments if not isinstance(given, str)), False, found)
    elif isinstance(action, Transfer):
        of_expression(action.unit, found)
        of_items(action.items, action.is_read, found)
        if action.is_read and isinstance(action.form, Symbol):
            found.append((Use.MAY_SET, action.form))
    return found


def changed(effects: Iterable[Effect]) -> Iterator[Span]:
    for effect in effects:
        if isinstance(effect, Span):
            yield effect
        elif effect[0] in (Use.SETS, Use.MAY_SET):
            yield effect[1].span


def touches(spans: Iterable[Span], effects: Iterable[Effect]) -> bool:
    """Whether any variable that the effects name lies in the spans."""
    named = [effect[1].span for effect in effects if not isinstance(effect, Span)]
    return any(span.meets(other) for span in spans for other in named)
