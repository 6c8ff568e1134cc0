"""Tying each call to its routine: the job's own, then the port's, then the library's."""

from collections.abc import Sequence
from math import inf
from typing import Literal, NamedTuple

from pyboxjen._translator.analysis.arguments import is_routine, pass_arguments
from pyboxjen._translator.analysis.call_graph import CallGraph
from pyboxjen._translator.syntax.refusals import later
from pyboxjen._translator.syntax.units import At
from pyboxjen._translator.tree import (
    INTEGERS,
    LOGICALS,
    Call,
    Constant,
    Parameter,
    Role,
    SourceError,
    Span,
    Symbol,
    Text,
    Unit,
    Variable,
    parts,
)
from pyboxjen.runtime import DOUBLE, DOUBLE_COMPLEX, INTEGER, REAL, Kind
from pyboxjen.runtime.internal import FUNCTIONS, ROUTINES

_BLOCKS_OF_THE_PORT = {"boxjen": ("STATCB", "PLOTCB"), "booker": ("PARTL", "CANL")}
_CALLS_FOR_FREE = 200
"""A routine that leads to more calls counts them as steps, or calls alone could be endless."""


class _Callee(NamedTuple):
    parameters: list[Parameter]
    gives: Kind | None
    writes: frozenset[Span] = frozenset()


def parameter_of(dummy: Symbol) -> Parameter:
    if dummy.is_routine:
        return Parameter(dummy.kind, "routine")
    return Parameter(
        dummy.kind, "array" if dummy.shape or dummy.by_address else "scalar", dummy.role
    )


def _agree(first: Kind, second: Kind) -> bool:
    return first is second or {first, second} in ({*INTEGERS}, {*LOGICALS})


def _check_borrowed(call: Call, name: str) -> None:
    """The port works in single precision alone, and NAG's routines in one precision at a time."""
    is_nag = ROUTINES[name].home == "nag"
    for position, (given, wanted) in enumerate(
        zip(call.arguments, call.parameters, strict=True), 1
    ):
        is_long = given.kind in (DOUBLE, DOUBLE_COMPLEX)
        is_number = is_nag and (wanted.form == "scalar" or wanted.kind is DOUBLE)
        if given.kind is not wanted.kind and (is_number or (is_long and not is_nag)):
            raise SourceError(
                f"argument {position} of {name} is {given.kind}, and must be {wanted.kind}. Change "
                f"its type, or add the cards of your own {name}."
            )
    # NAG's routines never reach the job's storage but through their arguments.
    call.is_general &= not is_nag


class Linker:
    """Links the calls of each unit, once those that it calls have been analysed."""

    def __init__(self, graph: CallGraph) -> None:
        self._graph = graph
        self._weights: dict[Unit | Symbol, int] = {}
        self.warnings: list[str] = []

    def link(self, unit: Unit) -> None:
        with At() as at:
            for call in unit.calls:
                at.place = call.place
                self._link(unit, call)
        for symbol, formula in unit.formulas.items():
            calls = [part for part in parts(formula.body) if isinstance(part, Call)]
            formula.steps = self._weigh(symbol, calls)
        unit.steps = self._weigh(unit, unit.calls) if unit.name else 0
        unit.needs_signature |= unit.name in ROUTINES

    def _weigh(self, caller: Unit | Symbol, calls: Sequence[Call]) -> int:
        weight = 1 + sum(self._weights.get(call.callee or call.symbol, 0) for call in calls)
        self._weights[caller] = 1 if weight > _CALLS_FOR_FREE else weight
        return weight if weight > _CALLS_FOR_FREE else 0

    def _callee(self, name: str, call: Call) -> _Callee | None:
        own = self._graph.own
        if unit := own.get(name):
            gives = unit.result.kind if unit.result else None
            return _Callee([*map(parameter_of, unit.dummies)], gives, unit.writes)
        if function := FUNCTIONS.get(name):
            count = function.arity or max(len(call.arguments), 2)
            return _Callee([Parameter(function.takes, "scalar")] * count, function.gives)
        if not (known := ROUTINES.get(name)):
            return None
        # NAG's library came in either precision.
        is_long = known.home == "nag" and any(given.kind is DOUBLE for given in call.arguments)
        parameters = [
            Parameter(
                DOUBLE if is_long and dummy.kind is REAL else dummy.kind,
                "array" if dummy.shape else "scalar",
                "~" if dummy.shape else dummy.role,
            )
            for dummy in known.dummies
        ]
        writes = {Span(block, 0, inf) for block in _BLOCKS_OF_THE_PORT.get(known.home, ())}
        writes.update(*(own[n].writes for n in self._graph.reached_from(name) if n in own))
        return _Callee(parameters, known.gives, frozenset(writes))

    def _link(self, unit: Unit, call: Call) -> None:
        symbol, name = call.symbol, self._graph.name_of(call.symbol)
        if symbol.formula:
            dummies = [Parameter(dummy.kind, "scalar") for dummy in symbol.formula.dummies]
            self._adopt(call, _Callee(dummies, symbol.kind))
            return self._check_values(call)
        if symbol in unit.variables and (name in unit.neighbours or symbol.is_dummy):
            raise SourceError(f"{name} is both a routine and a variable. Rename one.")
        callee = None if symbol.is_dummy else self._callee(name, call)
        if not callee:
            self._link_indirect(call)
            return pass_arguments(unit, call, self._graph.own, self.warnings)
        call.callee = self._graph.own.get(name)
        if name == "ERRSET" and not call.callee:
            call.arguments += [Constant(INTEGER, 0)] * (6 - len(call.arguments))
        self._adopt(call, callee)
        if not call.callee and name in FUNCTIONS:
            return self._check_values(call, is_library=True)
        pass_arguments(unit, call, self._graph.own, self.warnings)
        if call.callee:
            call.callee.needs_signature |= call.is_general
        else:
            _check_borrowed(call, name)
        return None

    def _adopt(self, call: Call, callee: _Callee) -> None:
        name = call.symbol.name
        call.parameters, call.gives, call.writes = callee
        if len(call.arguments) != len(callee.parameters):
            raise SourceError(
                f"{name} takes {len(callee.parameters)} arguments, and is given "
                f"{len(call.arguments)}. Make them agree."
            )
        if not call.is_function:
            call.is_general = callee.gives is not None
        elif callee.gives is None:
            raise SourceError(f"{name} is a subroutine, and stands as a function. CALL it.")
        elif (call.kind, callee.gives) == (REAL, DOUBLE):
            self.warnings.append(
                f"{call.place}: {name} is DOUBLE PRECISION but REAL here, so it is cut short."
            )
        elif not _agree(call.kind, callee.gives):
            raise SourceError(
                f"{name} is {callee.gives}, but {call.kind} here, so the original took whatever "
                "lay in a register. Declare its type."
            )

    def _check_values(self, call: Call, is_library: bool = False) -> None:
        """A statement function or one of the library's takes plain values of its own types."""
        name = call.symbol.name
        if not call.is_function:
            raise SourceError(f"{name} is a function. Use it in an expression.")
        for argument, parameter in zip(call.arguments, call.parameters, strict=True):
            if isinstance(argument, Text):
                argument.kind = parameter.kind
            if is_routine(argument) or (isinstance(argument, Variable) and argument.is_whole):
                raise SourceError(f"{name} is given an array or a routine. Give it one value.")
            if is_library and (name, argument.kind) == ("ABS", DOUBLE):
                # The usual slip where a routine was changed to DOUBLE PRECISION.
                self.warnings.append(
                    f"{call.place}: ABS is given DOUBLE PRECISION, and cuts it to a REAL. To keep "
                    "all its digits, use DABS."
                )
            elif not _agree(argument.kind, parameter.kind):
                cause = f"{name} takes {parameter.kind}, and is given {argument.kind}."
                remedy = "Convert it."
                if is_library:
                    remedy = f"Use the function for that type: {later('a generic name')}"
                raise SourceError(f"{cause} {remedy}")

    def _link_indirect(self, call: Call) -> None:
        """Allow for all that any routine behind the name may do."""
        found = (self._callee(name, call) for name in self._graph.targets(call.symbol))
        callees = [c for c in found if c and len(c.parameters) == len(call.arguments)]
        for position, argument in enumerate(call.arguments):
            options = [callee.parameters[position] for callee in callees]
            is_array = any(option.form == "array" for option in options)
            role: Role = "~" if any(option.role for option in options) else ""
            if len(set(options)) == 1:
                call.parameters += options[:1]
            elif is_routine(argument):
                call.parameters.append(Parameter(argument.kind, "routine"))
            else:
                form: Literal["array", "scalar"] = "array" if is_array else "scalar"
                call.parameters.append(Parameter(argument.kind, form, role))
        call.is_general, call.gives = True, call.kind if call.is_function else None
        call.writes = frozenset().union(*(callee.writes for callee in callees))
        for callee in callees if call.is_function else ():
            self._adopt(Call(call.symbol, call.arguments, call.kind, True, call.place), callee)
            if callee.gives is not call.kind:
                call.gives = callee.gives
