"""How a call passes its arguments.

IBM's compiler copied every scalar in, and every one back. Mostly that is the same as returning
those that were changed. Where it is not, the call is marked as general.
"""

from collections.abc import Mapping, Sequence

from pyboxjen._translator.analysis import effects
from pyboxjen._translator.tree import (
    Call,
    Constant,
    Expression,
    Parameter,
    SourceError,
    Symbol,
    Text,
    Unary,
    Unit,
    Values,
    Variable,
    parts,
)
from pyboxjen.runtime import REAL


def is_routine(argument: Expression) -> bool:
    return isinstance(argument, Variable) and argument.symbol.is_routine


def _is_aliased(
    call: Call, argument: Variable, own: Parameter, all_: Sequence[tuple[Variable, Parameter]]
) -> bool:
    """Whether the call can change this scalar, or its subscripts, by another way."""
    others = [(given, how) for given, how in all_ if given is not argument and how.role]
    if own.role and argument.subscripts:
        if any(isinstance(part, Call) for part in parts(argument)):
            return True
        spans = [*call.writes, *(given.symbol.span for given, _ in others)]
        if effects.touches(spans, effects.of_items(argument.subscripts, False, [])):
            return True
    # Two scalars that are both returned are stored in turn, as they should be.
    spans = [given.symbol.span for given, how in others if not (own.role and how.form == "scalar")]
    return any(map(argument.symbol.span.meets, (*call.writes, *spans)))


def _constant_in_storage(unit: Unit, constant: Constant) -> Variable:
    if not constant.home:
        home = constant.home = unit.symbol(f"constant_{len(unit.symbols)}")
        home.kind, home.is_stored, home.data = REAL, True, [Values(1, 1, constant)]
    return Variable(constant.home)


def _passed(
    unit: Unit, call: Call, given: Expression, wanted: Parameter, warnings: list[str]
) -> Expression:
    name = call.symbol.name
    if isinstance(given, Text):
        given.kind = wanted.kind
        if not unit.cdc and len(given.value) % wanted.kind.size:
            warnings.append(
                f"{call.place}: the literal {given.value!r} does not fill its last word. It is "
                "padded with blanks here; IBM's compiler left whatever followed it."
            )
    elif isinstance(given, Constant):
        if given.kind is REAL and wanted.role and wanted.form == "scalar" and call.callee:
            warnings.append(
                f"{call.place}: {name} may change its argument, the constant {given.value}. As on "
                "IBM's compiler, that changes the constant throughout this routine."
            )
            given = _constant_in_storage(unit, given)
    elif isinstance(given, Variable):
        symbol: Symbol = given.symbol
        if unit.symbols.get(symbol.name) is not symbol:
            given = Unary("(", given, given.kind)  # a statement function's dummy has no address
        elif wanted.form == "routine" and symbol.is_dummy and not symbol.shape:
            symbol.is_routine = True
    if (wanted.form == "routine") != is_routine(given):
        raise SourceError(
            f"an argument of {name} is a routine on one side of the call alone. Name it in an "
            "EXTERNAL statement on both, and check the order of the arguments."
        )
    return given


def _needs_copying(call: Call, given: Expression, wanted: Parameter) -> bool:
    is_whole = isinstance(given, Variable) and given.is_whole
    is_odd = is_whole or given.kind is not wanted.kind or (call.is_function and bool(wanted.role))
    return wanted.form == "scalar" and is_odd


def pass_arguments(unit: Unit, call: Call, own: Mapping[str, Unit], warnings: list[str]) -> None:
    pairs = [
        (_passed(unit, call, given, wanted, warnings), wanted)
        for given, wanted in zip(call.arguments, call.parameters, strict=True)
    ]
    call.arguments = [given for given, _ in pairs]
    variables = [(given, wanted) for given, wanted in pairs if isinstance(given, Variable)]
    aliased = [
        given
        for given, wanted in variables
        if wanted.form == "scalar" and _is_aliased(call, given, wanted, variables)
    ]
    call.is_general |= bool(aliased) or any(_needs_copying(call, *pair) for pair in pairs)
    for given, wanted in variables:
        symbol = given.symbol
        if symbol.is_routine:
            if not symbol.is_dummy and symbol.name in own:
                own[symbol.name].needs_signature = True
        elif wanted.form == "array" or (call.is_general and (wanted.role or given in aliased)):
            symbol.is_stored |= not (symbol.shape or symbol.by_address)
