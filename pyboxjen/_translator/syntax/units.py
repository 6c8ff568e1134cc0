"""Statements to program units."""

import re
from collections.abc import Iterator, Sequence
from types import TracebackType

from pyboxjen._translator.syntax.declarations import Declarations, opened_by
from pyboxjen._translator.syntax.executables import Executable, is_assignment
from pyboxjen._translator.syntax.statements import Source, Statement, statements
from pyboxjen._translator.tree import Action, Line, Return, SourceError, Unit
from pyboxjen.fortran import FormatError, parse_format, without_asterisks

_PADDING_OR_LITERAL = re.compile(r""" {2,}|'[^']*'|"[^"]*"|([0-9][0-9 ]*)[Hh]""")


class At:
    """Gives each refusal that is raised within it the place that it holds at the time."""

    def __init__(self, place: str = "") -> None:
        self.place = place

    def __enter__(self) -> "At":
        return self

    def __exit__(self, _: object, error: BaseException | None, __: TracebackType | None) -> None:
        if isinstance(error, RecursionError):
            error = SourceError("the statement is too long or too deeply nested. Split it.")
        if isinstance(error, SourceError):
            raise SourceError(f"{self.place}: {error}") from None


def _without_padding(form: str) -> str:
    """The FORMAT without the blanks that fill its cards, outside its literals."""
    pieces, at = [], 0
    while found := _PADDING_OR_LITERAL.search(form, at):
        end = found.end() + int((found[1] or "0").replace(" ", "")[:9])
        pieces.append(form[at : found.start() if found[0].isspace() else end])
        at = end
    return "".join(pieces) + form[at:]


def _format(statement: Statement, cdc: bool) -> str:
    text = without_asterisks(statement.form) if cdc else statement.form
    if not statement.label:
        raise SourceError("a FORMAT needs a label. Give it one in columns 1 to 5.")
    try:
        parsed = parse_format(text, True)
    except FormatError as error:
        raise SourceError(str(error)) from None
    if parsed.text != text:
        raise SourceError(
            "invalid FORMAT: something follows its last ')'. Check its parentheses, and the "
            "count of each H field."
        )
    return statement.form if text != statement.form else _without_padding(text)


def _declare(unit: Unit, body: Sequence[Statement], at: At) -> list[Statement]:
    """Read the specifications and FORMATs, wherever they stand, and give what is left."""
    declarations, labels = Declarations(unit), {0}
    rest: list[Statement] = []
    for statement in body:
        at.place = statement.place
        if statement.label and statement.label in labels:
            raise SourceError(f"the label {statement.label} is used twice. Change one.")
        labels.add(statement.label)
        if statement.form:
            unit.formats[statement.label] = _format(statement, unit.cdc)
        elif is_assignment(statement.text) or not declarations.read(statement):
            rest.append(statement)
            continue
        if not rest:
            unit.notes += statement.comments
        elif statement.comments:
            rest.append(statement._replace(label=0, text="CONTINUE"))
    for at.place, give_values in declarations.values:
        give_values()
    return rest


def _read(unit: Unit, body: Sequence[Statement], at: At) -> None:
    has_begun = False
    for statement in _declare(unit, body, at):
        label, text, _, at.place, comments, _ = statement
        executable = Executable(unit, statement)
        if not has_begun and executable.formula():
            continue
        if not is_assignment(text) and opened_by(statement, unit.cdc):
            raise SourceError("a routine begins before the last has ended. Add its END card.")
        actions: list[Action] = [Return()] if text == "END" else executable.actions(text)
        has_begun |= bool(actions)
        unit.lines.append(Line(label, at.place, comments, actions))
    if not body or body[-1].text != "END":
        raise SourceError("the source stops with no END card. Add one.")


def _bodies(sources: Sequence[Source], cdc: bool) -> Iterator[tuple[str, list[Statement]]]:
    for source in sources:
        body: list[Statement] = []
        for statement in statements(source, cdc):
            body.append(statement)
            if statement.text == "END":
                # An END card by itself is no main program.
                if len(body) > 1:
                    yield source[0], body
                body = []
        if body:
            yield source[0], body


def parse(sources: Sequence[Source], cdc: bool) -> list[Unit]:
    units = []
    bodies = list(_bodies(sources, cdc))
    with At() as at:
        for file, body in bodies:
            first, at.place = body[0], body[0].place
            headed = None if is_assignment(first.text) else opened_by(first, cdc)
            units.append(headed or Unit("PROGRAM", "", first.place, cdc))
            units[-1].file, units[-1].comments = file, first.comments
            body[:1] = [] if headed else [first._replace(comments=[])]
        names = frozenset(unit.name for unit in units)
        for unit, (_, body) in zip(units, bodies, strict=True):
            unit.neighbours, at.place = names, unit.place
            _read(unit, body, at)
            body.clear()
    return units
