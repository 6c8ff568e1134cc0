"""One program unit as its Storage declarations and its function."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from pyboxjen._translator.analysis.linking import parameter_of
from pyboxjen._translator.python.constants import data_of
from pyboxjen._translator.python.control import Control, Line
from pyboxjen._translator.python.expressions import Expressions
from pyboxjen._translator.python.scope import Scope
from pyboxjen._translator.python.text import INDENT, WIDTH, bracketed, comments, identifier, quoted
from pyboxjen._translator.structure.nesting import Item
from pyboxjen._translator.syntax.units import At
from pyboxjen._translator.tree import (
    Action,
    Constant,
    If,
    Remark,
    Symbol,
    Text,
    Transfer,
    Unit,
    Values,
)
from pyboxjen.fortran import Machine, parse_format, without_asterisks
from pyboxjen.runtime import INTEGER
from pyboxjen.runtime.internal import WORD, characters_in


def _read_formats(actions: Iterable[Action]) -> Iterator[int]:
    for action in actions:
        if isinstance(action, If):
            yield from _read_formats(action.actions)
        elif isinstance(action, Transfer) and action.is_read and isinstance(action.form, int):
            yield action.form


def _kept_formats(unit: Unit) -> Iterator[tuple[int, Symbol]]:
    """A READ replaces the text of a FORMAT's H fields, so such a one lives in storage."""
    each = characters_in(WORD, unit.cdc)
    for label in sorted(set(_read_formats(a for line in unit.lines for a in line.actions))):
        text = without_asterisks(unit.formats[label]) if unit.cdc else unit.formats[label]
        if any(descriptor.code == "H" for descriptor in parse_format(text, True).descriptors):
            symbol = unit.symbol(f"format_{label}")
            words = [Text(text[start : start + each]) for start in range(0, len(text), each)]
            symbol.kind, symbol.shape = INTEGER, (Constant(INTEGER, len(words)),)
            symbol.data = [Values(place, 1, word) for place, word in enumerate(words, 1)]
            symbol.is_stored = True
            yield label, symbol


def _bindings(pairs: Sequence[tuple[str, str]]) -> Iterator[str]:
    """Assignments of several names at once, as many as fit a line."""
    names, values = "", ""
    for name, value in pairs:
        if names and len(f"{INDENT}{names}, {name} = {values}, {value}") > WIDTH:
            yield f"{names} = {values}"
            names = values = ""
        names, values = (f"{names}, {name}", f"{values}, {value}") if names else (name, value)
    if names:
        yield f"{names} = {values}"


class Body(NamedTuple):
    """A function's statements, and the card of each line. Its heading waits for its callers."""

    expressions: Expressions
    texts: list[str]
    places: list[str]


class Routines:
    """Writes each unit in turn. Those that declare a COMMON block alike share the declaration."""

    def __init__(self, machine: Machine) -> None:
        self._machine = machine
        self.imports = {"run"}
        self.texts: list[str] = []
        self.places: list[str] = []
        self._declared: dict[tuple[str, ...], str] = {}
        self._names: Counter[str] = Counter()

    def _add(self, texts: Iterable[str], place: str, indent: str = "") -> None:
        self.texts += (text and indent + text for text in texts)
        self.places += [place] * (len(self.texts) - len(self.places))

    def _member(self, symbol: Symbol, scope: Scope) -> str:
        given = [str(length) for length in symbol.lengths]
        if symbol.overlays:
            given.append(f'at=("{identifier(symbol.overlays.name)}", {symbol.offset})')
        opening = f"{identifier(symbol.name)}={scope.kind(symbol.kind)}("
        if not symbol.data:
            return f"{opening}{', '.join(given)})"
        before, values, after = data_of(symbol, self._machine)
        opening += ", ".join([*given, f"data={before}"])
        if not symbol.shape:
            return f"{opening}{values[0]})"
        return f"\n{INDENT}".join(bracketed(opening, values, f"{after})", len(INDENT) + 1))

    def _declare(self, block: str | None, scope: Scope) -> str:
        unit = scope.unit
        stored = [s for s in unit.symbols.values() if s.is_stored and s.common == block]
        first = [s for s in stored if not s.overlays] if block is None else unit.commons[block]
        members = [] if block is None else [quoted(block)]
        with At() as at:
            for symbol in *first, *(symbol for symbol in stored if symbol.overlays):
                at.place = symbol.place
                members.append(self._member(symbol, scope))
        key = tuple(members)
        if block is not None and key in self._declared:
            return self._declared[key]
        owner = unit.name or "MAIN" if block is None else block or "BLANK"
        name = f"{'OWN' if block is None else 'COMMON'}_{owner.replace('$', 's')}"
        self._names[name] += 1
        name += f"_{self._names[name]}" if self._names[name] > 1 else ""
        self._declared[key] = name
        self.imports.add("Storage")
        lines = [f"{name} = Storage({', '.join(members)})"]
        if len(lines[0]) > WIDTH:
            lines = [f"{name} = Storage(", *(f"{INDENT}{member}," for member in members), ")"]
        self._add("\n".join(lines).split("\n"), unit.place)
        return name

    def _signature(self, scope: Scope) -> str:
        unit = scope.unit
        parameters = [parameter_of(dummy) for dummy in unit.dummies]
        given = [scope.kind(p.kind) if p.form == "scalar" else f'"{p.form}"' for p in parameters]
        if changes := [n for n, p in enumerate(parameters, 1) if p.role and p.form == "scalar"]:
            given.append(f"changes={changes}")
        if unit.result:
            given.append(f"gives={scope.kind(unit.result.kind)}")
        self.imports.add("routine")
        return f"@routine({', '.join(given)})"

    @staticmethod
    def _formulas(expressions: Expressions, at: At) -> Iterator[Line]:
        expressions.shadows = None
        for symbol, formula in expressions.scope.unit.formulas.items():
            at.place = symbol.place
            dummies = ", ".join(identifier(dummy.name) for dummy in formula.dummies)
            lines = ["", *comments(formula.comments), f"def {identifier(symbol.name)}({dummies}):"]
            lines += [f"{INDENT}job.spend({formula.steps})"] * bool(formula.steps)
            lines.append(f"{INDENT}return {expressions.value(formula.body, symbol.kind).text}")
            yield from (Line(text and INDENT + text, symbol.place) for text in lines)

    @staticmethod
    def _arguments(expressions: Expressions) -> Iterator[str]:
        scope = expressions.scope
        for dummy in scope.unit.dummies:
            if dummy.is_stored and dummy.role != ">":
                yield f"{scope.variable(dummy)} = {identifier(dummy.name)}"
        for dummy in [dummy for dummy in scope.unit.dummies if dummy in scope.arrays]:
            name = identifier(dummy.name)
            lengths = (expressions.value(length, INTEGER).text for length in dummy.shape)
            yield f"{name} = {name}.shaped({', '.join([scope.kind(dummy.kind), *lengths])})"

    def _preamble(self, expressions: Expressions) -> list[str]:
        """What the body takes from the job. The Storage that it needs is declared on the way."""
        scope, unit = expressions.scope, expressions.scope.unit
        arguments = list(self._arguments(expressions))
        names = [(array, identifier(array.name)) for array in scope.arrays if not array.is_dummy]
        arrays = [(name, f"{scope.holder(array)}.{name}") for array, name in names]
        storages = {block: self._declare(block, scope) for block in unit.commons}
        own = self._declare(None, scope) if None in scope.holders else ""
        lines = list(_bindings([(name, f"job.{name}") for name in sorted(scope.helpers)]))
        lines += [f"job.spend({unit.steps})"] * bool(unit.steps)
        for block, holder in scope.holders.items():
            lines.append(f"{holder} = job.storage({own if block is None else storages[block]})")
        lines += *_bindings(arrays), *arguments
        return lines + [f"F{n} = {quoted(unit.formats[n])}" for n in sorted(scope.formats)]

    def block_data(self, unit: Unit) -> None:
        self._add(["", "", *comments(unit.comments), *comments(unit.notes)], unit.place)
        for block in unit.commons:
            self._declare(block, Scope(unit, self.imports))

    def body(self, unit: Unit, items: Sequence[Item], remarks: Sequence[Remark]) -> Body:
        scope = Scope(unit, self.imports)
        scope.kept_formats = dict(_kept_formats(unit))
        expressions = Expressions(scope, self._machine.fortran_g)
        with At(unit.place) as at:
            control = Control(expressions, at)
            control.write(items, INDENT)
            formulas = list(self._formulas(expressions, at))
        lines = control.lines
        if lines and lines[-1].text == f"{INDENT}return":
            lines.pop()
        if all(line.text.lstrip().startswith("#") for line in lines):
            lines.append(Line(f"{INDENT}pass"))
        # These stood before statements that nothing leads to.
        left = [text for r in remarks if r not in control.remarks for text in comments(r.lines)]
        lines = formulas + [Line("")] * bool(formulas) + lines + [Line(INDENT + t) for t in left]
        return Body(expressions, [line.text for line in lines], [line.place for line in lines])

    def function(self, unit: Unit, body: Body) -> None:
        self._add(["", ""], unit.place)
        start = len(self.texts)
        preamble = self._preamble(body.expressions)
        heading = ["", ""] * (len(self.texts) > start) + comments(unit.comments)
        heading += [self._signature(body.expressions.scope)] if unit.needs_signature else []
        dummies = "".join(f", {identifier(dummy.name)}" for dummy in unit.dummies)
        name = identifier(unit.name) if unit.name else "main"
        self._add([*heading, f"def {name}(job{dummies}):"], unit.place)
        gap = [""] * bool(preamble and not unit.formulas)
        self._add([*comments(unit.notes), *preamble, *gap], unit.place, INDENT)
        self.texts += body.texts
        self.places += body.places
