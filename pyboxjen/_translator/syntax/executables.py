"""Executable statements, and statement functions."""

import re
from collections.abc import Callable

from pyboxjen._translator.syntax import refusals
from pyboxjen._translator.syntax.expressions import Expressions, binary, logical, numeric, ordered
from pyboxjen._translator.syntax.statements import Statement
from pyboxjen._translator.syntax.tokens import NAME, Tokens
from pyboxjen._translator.syntax.transfers import loop_control, transfer, unit_number
from pyboxjen._translator.tree import (
    INTEGERS,
    LOGICALS,
    Action,
    AssignedBranch,
    Assignment,
    Binary,
    Branch,
    Constant,
    Do,
    Expression,
    Formula,
    If,
    Order,
    Return,
    SourceError,
    Symbol,
    Text,
    Unit,
    Variable,
)
from pyboxjen.runtime import INTEGER, LOGICAL, REAL, Kind

_ZERO = Constant(INTEGER, 0)
_DO = re.compile(rf"DO([0-9]{{1,5}}),?(?={NAME}=)")
_ASSIGN = re.compile(r"ASSIGN([0-9]{1,5})TO")
_TO_THE_OPERATOR = re.compile(r"(STOP|PAUSE)(?:([0-9]{1,5})|'([0-9]+)')?")
_CONTROL = {"REWIND": "REWIND", "BACKSPACE": "BACKSPACE", "ENDFILE": "END FILE"}
_BRACKETS = re.compile(r"[()]")
_ASSIGNMENT = re.compile(rf"{NAME}(\(\))?=[^,]*")


def outline(text: str) -> str:
    """The statement with nothing between its outermost parentheses."""
    pieces, depth, start = [], 0, 0
    for bracket in _BRACKETS.finditer(text):
        if bracket[0] == "(":
            if not depth:
                pieces.append(text[start : bracket.end()])
            depth += 1
        elif depth:
            depth -= 1
            start = bracket.start()
    return "".join(pieces) + ("" if depth else text[start:])


def is_assignment(text: str) -> bool:
    return "=" in text and bool(_ASSIGNMENT.fullmatch(outline(text)))


def _assignable(kind: Kind, name: str, value: Expression) -> Expression:
    if isinstance(value, Text):
        value.kind = kind
    check = logical if kind in LOGICALS else numeric
    return check(value, f"the value of {name}")


class Executable:
    """Reads one statement."""

    def __init__(self, unit: Unit, statement: Statement) -> None:
        self._unit, self._statement = unit, statement

    def _parsed(self, text: str, read: Callable[[Expressions], list[Action]]) -> list[Action]:
        tokens = Tokens(self._statement, text, self._unit.cdc)
        actions = read(Expressions(self._unit, tokens))
        tokens.finish()
        return actions

    def formula(self) -> bool:
        """Define a statement function, if this is one."""
        unit, statement = self._unit, self._statement
        if not re.match(rf"{NAME}\({NAME}(,{NAME})*\)=", statement.text):
            return False
        tokens = Tokens(statement, statement.text, unit.cdc)
        symbol = unit.symbol(tokens.name(), statement.place)
        if symbol.shape or symbol.is_dummy or symbol.common is not None or symbol is unit.result:
            return False
        names = tokens.bracketed(tokens.name)
        tokens.expect("=")
        # A dummy has the type of the unit's variable of that name, and nothing else of it.
        scope = {name: Symbol(name, unit.symbol(name).kind, statement.place) for name in names}
        body = Expressions(unit, tokens, scope).expression()
        tokens.finish()
        is_known = symbol in unit.variables or any(call.symbol is symbol for call in unit.calls)
        if len(scope) < len(names) or symbol.formula or symbol.is_routine or is_known:
            raise SourceError(
                f"{symbol.name} has no DIMENSION, and as a statement function it repeats a name or "
                "is already in use. Declare it, or rename it."
            )
        body = _assignable(symbol.kind, symbol.name, body)
        symbol.formula = Formula(list(scope.values()), body, statement.comments)
        unit.formulas[symbol] = symbol.formula
        symbol.place = statement.place
        return True

    def actions(self, text: str) -> list[Action]:
        if is_assignment(text):
            return self._parsed(text, lambda reader: self._assignments(reader, outline(text)))
        if text.startswith("IF("):
            return self._if(text)
        if text == "CONTINUE":
            return []
        if text == "RETURN":
            return [Return()]
        if do := _DO.match(text):
            return self._parsed(text[do.end() :], lambda reader: [loop_control(reader, int(do[1]))])
        if assign := _ASSIGN.match(text):
            return self._parsed(text[assign.end() :], lambda r: self._assign(r, int(assign[1])))
        if message := _TO_THE_OPERATOR.fullmatch(text):
            return self._to_the_operator(*message.groups())
        if text.startswith("GOTO"):
            return self._parsed(text.removeprefix("GOTO"), self._go_to)
        if text.startswith("CALL"):
            return self._parsed(text[4:], lambda reader: [reader.call(reader.symbol(), False)])
        if word := next(filter(text.startswith, ("READ", "WRITE", "PRINT", "PUNCH")), ""):
            return self._parsed(text.removeprefix(word), lambda reader: [transfer(reader, word)])
        if word := next(filter(text.startswith, _CONTROL), ""):
            name, rest = _CONTROL[word], text.removeprefix(word)
            return self._parsed(rest, lambda r: [Order("control", [name, unit_number(r)])])
        raise refusals.unknown(text)

    def _assignments(self, reader: Expressions, outlined: str) -> list[Action]:
        targets = []
        for _ in range(outlined.count("=") if self._unit.cdc else 1):
            targets.append(reader.variable(reader.symbol()))
            reader.tokens.expect("=")
        value = reader.expression()
        actions: list[Action] = []
        for target in reversed(targets):
            actions.append(Assignment(target, _assignable(target.kind, target.symbol.name, value)))
            value = target
        return actions

    def _if(self, text: str) -> list[Action]:
        if self._unit.cdc:
            text = re.sub(r"^IF\((?:EOF,|ENDFILE)(\w+)\)", r"IF(EOF(\1))", text)
        rest = outline(text).removeprefix("IF()")
        if re.fullmatch(r"[0-9,]+", rest):
            return self._parsed(text[2:], self._arithmetic_if)
        depth = 0
        for bracket in _BRACKETS.finditer(text):
            depth += 1 if bracket[0] == "(" else -1
            if not depth:
                break
        if depth or bracket.end() == len(text):
            raise SourceError("IF lacks a ')', or its statement. Check that it ends by column 72.")
        actions = self.actions(text[bracket.end() :])
        if any(isinstance(action, Do | If) for action in actions):
            raise SourceError("a logical IF cannot hold a DO or another logical IF. Use GO TO.")
        return self._parsed(
            text[2 : bracket.end()],
            lambda reader: [If(logical(reader.expression(), "the test of an IF"), actions)],
        )

    def _kept(self, value: Expression) -> tuple[list[Action], Expression]:
        """A value that is tested more than once, and what must come first."""
        if isinstance(value, Variable) and not value.subscripts:
            return [], value
        kind = INTEGER if value.kind in INTEGERS else value.kind
        test = Variable(Symbol("test", kind))
        return [Assignment(test, value)], test

    def _arithmetic_if(self, reader: Expressions) -> list[Action]:
        tokens = reader.tokens
        tokens.expect("(")
        value = reader.expression()
        tokens.expect(")")
        labels = tokens.listed(tokens.label)
        if len(labels) == 2 and self._unit.cdc:
            test = value if value.kind in LOGICALS else binary(".NE.", value, _ZERO)
            return [Branch([(test, labels[0])], labels[1])]
        if len(labels) != 3:
            raise SourceError("an arithmetic IF needs three labels. Count them again.")
        ordered(value, "the test of an arithmetic IF")
        below, equal, above = labels
        if below == above:
            if isinstance(value, Binary) and (value.operator, value.kind) == ("-", INTEGER):
                return [Branch([(binary(".EQ.", value.left, value.right), equal)], above)]
            return [Branch([(binary(".EQ.", value, _ZERO), equal)], above)]
        if equal in (below, above):
            test = binary(".LE." if equal == below else ".LT.", value, _ZERO)
            return [Branch([(test, below)], above)]
        first, value = self._kept(value)
        cases = [(binary(".LT.", value, _ZERO), below), (binary(".EQ.", value, _ZERO), equal)]
        return [*first, Branch([*cases], above)]

    def _label_holder(self, reader: Expressions) -> Variable:
        symbol = reader.symbol()
        if symbol.shape or symbol.is_routine or symbol.kind not in (INTEGER, REAL):
            raise SourceError(f"{symbol.name} cannot hold a label. Use an INTEGER variable.")
        return self._unit.use(symbol)

    def _assign(self, reader: Expressions, label: int) -> list[Action]:
        variable = self._label_holder(reader)
        self._unit.assigned.setdefault(variable.symbol, []).append(label)
        return [Assignment(variable, Constant(INTEGER, label))]

    def _go_to(self, reader: Expressions) -> list[Action]:
        tokens = reader.tokens
        if tokens.at_name():
            variable = self._label_holder(reader)
            if tokens.take(",") or tokens.peek():
                listed = tokens.bracketed(tokens.label)
                # Through COMMON or an argument, the ASSIGN may have been to another name.
                if variable.symbol.common is not None or variable.symbol.is_dummy:
                    self._unit.assigned.setdefault(variable.symbol, []).extend(listed)
            return [AssignedBranch(variable)]
        if tokens.peek() != "(":
            return [Branch([], tokens.label())]
        labels = tokens.bracketed(tokens.label)
        tokens.take(",")
        index = reader.expression()
        if index.kind not in INTEGERS:
            raise SourceError("a computed GO TO needs an INTEGER. Check the type of its variable.")
        first, index = self._kept(index)
        cases: list[tuple[Expression, int]] = [
            (Binary(".EQ.", index, Constant(INTEGER, case), LOGICAL), label)
            for case, label in sorted(enumerate(labels, 1), key=lambda pair: labels.index(pair[1]))
        ]
        return [*first, Branch(cases, None)]

    def _to_the_operator(self, word: str, number: str | None, literal: str | None) -> list[Action]:
        said = self._statement.literals[int(literal)] if literal else number or ""
        told: list[Action] = [Order("console", [f"{word} {said}".rstrip()])]
        if word == "PAUSE":
            return told
        stop = Return() if self._unit.sort == "PROGRAM" else Order("stop", [])
        return [*told, stop] if said.strip("0") else [stop]
