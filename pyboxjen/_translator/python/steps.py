"""The statements that do not jump."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from pyboxjen._translator.python.expressions import Expressions
from pyboxjen._translator.python.text import INDENT, bracketed, comments, quoted
from pyboxjen._translator.tree import (
    Assignment,
    Call,
    Constant,
    Do,
    Expression,
    Order,
    Plain,
    Remark,
    SourceError,
    Symbol,
    Transfer,
    Variable,
    parts,
)
from pyboxjen.runtime import INTEGER

_Items = Sequence[Expression | Do]


def _leaves(items: _Items) -> Iterator[Expression]:
    for item in items:
        yield from _leaves(item.items) if isinstance(item, Do) else [item]


def _is_simple(item: Expression | Do) -> bool:
    """Whether a comprehension can do the implied DO, if it is one."""
    if not isinstance(item, Do):
        return True
    if len(item.items) > 1 or item.index.symbol.is_stored or item.index.symbol.by_address:
        return False
    inner = item.items[0]
    if isinstance(inner, Do):
        return _is_simple(inner)
    is_whole = isinstance(inner, Variable) and inner.is_whole
    return not is_whole and not any(isinstance(part, Call) for part in parts(inner))


class Steps:
    def __init__(self, expressions: Expressions) -> None:
        self._expressions, self._scope = expressions, expressions.scope

    def lines(self, action: Plain) -> list[str]:
        write = self._expressions
        if isinstance(action, Assignment):
            value = write.value(action.value, action.target.kind).text
            return [f"{write.variable(action.target)} = {value}"]
        if isinstance(action, Remark):
            return comments(action.lines)
        if isinstance(action, Call):
            return [self._call(action)]
        if isinstance(action, Transfer):
            return self._read(action) if action.is_read else self._write(action)
        if isinstance(action, Order):
            given = (
                quoted(a) if isinstance(a, str) else write.value(a).text for a in action.arguments
            )
            return [f"job.{action.method}({', '.join(given)})"]
        return [
            f"return {', '.join(map(self._scope.variable, self._scope.unit.returned))}".rstrip()
        ]

    def _call(self, call: Call) -> str:
        text = self._expressions.call(call)
        targets = [
            self._target(given)
            for given, wanted in zip(call.arguments, call.parameters, strict=True)
            if wanted.role and wanted.form == "scalar" and not call.is_general
        ]
        return f"{', '.join(targets)} = {text}" if targets else text

    def _target(self, given: Expression) -> str:
        if isinstance(given, Variable):
            return self._expressions.variable(given)
        is_whole = isinstance(given, Constant) and given.kind is INTEGER
        return f"job.unchanged[{self._expressions.code(given).text}]" if is_whole else "_"

    def loop(self, do: Do) -> str:
        bounds = ", ".join(self._expressions.value(bound, INTEGER).text for bound in do.bounds)
        return f"for {self._expressions.variable(do.index)} in {self._scope.helper('do')}({bounds})"

    def _unit_and_format(self, transfer: Transfer) -> str:
        form, scope = transfer.form, self._scope
        if isinstance(form, int):
            form = scope.kept_formats.get(form, form)
        if isinstance(form, int):
            scope.formats.add(form)
        name = scope.variable(form) if isinstance(form, Symbol) else form and f"F{form}"
        return f"{self._expressions.value(transfer.unit, INTEGER).text}, {name}"

    def _written(self, item: Expression | Do) -> str:
        if not isinstance(item, Do):
            is_whole = isinstance(item, Variable) and item.is_whole
            return "*" * is_whole + self._expressions.value(item).text
        loops = [item]
        while isinstance(inner := loops[-1].items[0], Do):
            loops.append(inner)
        return f"*[{self._expressions.value(inner).text} {' '.join(map(self.loop, loops))}]"

    def _write(self, transfer: Transfer) -> list[str]:
        opening = self._unit_and_format(transfer)
        if not transfer.keeps_indices and all(map(_is_simple, transfer.items)):
            return bracketed("job.write(", [opening, *map(self._written, transfer.items)], ")", 8)
        return [f"with job.writing({opening}) as write:", *self._writes(transfer.items, INDENT)]

    def _writes(self, items: _Items, indent: str) -> Iterator[str]:
        for do, run in groupby(items, lambda item: item if isinstance(item, Do) else None):
            if isinstance(do, Do):
                yield f"{indent}{self.loop(do)}:"
                yield from self._writes(do.items, indent + INDENT)
            else:
                yield f"{indent}write({', '.join(map(self._written, run))})"

    def _read(self, transfer: Transfer) -> list[str]:
        exits = "".join(f", {word.lower()}=True" for word in transfer.exits)
        opening = f"with job.reading({self._unit_and_format(transfer)}{exits}) as read:"
        return [opening, *(list(self._reads(transfer.items, INDENT)) or [f"{INDENT}pass"])]

    def _reads(self, items: _Items, indent: str) -> Iterator[str]:
        for item in items:
            if isinstance(item, Do):
                _check_control(item)
                yield f"{indent}{self.loop(item)}:"
                yield from self._reads(item.items, indent + INDENT)
            elif isinstance(item, Variable):
                name, kind = self._expressions.variable(item), item.kind
                read = (
                    f"read.into({name})"
                    if item.is_whole
                    else f"{name} = read({self._scope.kind(kind)})"
                )
                yield indent + read


def _check_control(do: Do) -> None:
    read = {leaf.symbol for leaf in _leaves(do.items) if isinstance(leaf, Variable)}
    for control in do.index, *do.bounds[1:]:
        if isinstance(control, Variable) and control.symbol in read:
            raise SourceError(
                f"an implied DO reads {control.symbol.name}, which controls it. Read that before "
                "the loop."
            )
