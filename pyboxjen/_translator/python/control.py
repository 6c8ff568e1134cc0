"""Loops and branches, as lines that each know their card."""

from collections.abc import Sequence
from typing import NamedTuple

from pyboxjen._translator.analysis.graph import Condition, Junction, Step, Test, negated
from pyboxjen._translator.python.expressions import AND, OR, Expressions
from pyboxjen._translator.python.steps import Steps
from pyboxjen._translator.python.text import INDENT
from pyboxjen._translator.structure.nesting import Choice, Item, Jump, Repetition
from pyboxjen._translator.syntax.units import At
from pyboxjen._translator.tree import Remark


class Line(NamedTuple):
    text: str
    place: str = ""


def _is_silent(item: Item) -> bool:
    if isinstance(item, Step):
        return isinstance(item.action, Remark) and not item.action.lines
    return isinstance(item, Jump) and not (item.word or item.sets or item.instead)


def _only_remarks(items: Sequence[Item]) -> bool:
    return all(
        _is_silent(i) or (isinstance(i, Step) and isinstance(i.action, Remark)) for i in items
    )


class Control:
    def __init__(self, expressions: Expressions, at: At) -> None:
        self._expressions, self._steps, self._at = expressions, Steps(expressions), at
        self.lines: list[Line] = []
        self.remarks: set[Remark] = set()

    def _add(self, indent: str, text: str) -> None:
        self.lines.append(Line(indent + text, self._at.place))

    def write(self, items: Sequence[Item], indent: str) -> None:
        for item in items:
            if isinstance(item, Step):
                self._step(item, indent)
            elif isinstance(item, Choice):
                self._choice(item, indent, "if")
            elif isinstance(item, Repetition):
                self._repetition(item, indent)
            elif item.instead:
                self.write(item.instead, indent)
            else:
                for text in filter(None, (item.sets and f"goto = {item.sets}", item.word)):
                    self._add(indent, str(text))

    def _step(self, step: Step, indent: str) -> None:
        if isinstance(step.action, Remark):
            if step.action in self.remarks:
                return
            self.remarks.add(step.action)
        self._at.place, self._expressions.shadows = step.place, step.shadows
        for text in self._steps.lines(step.action):
            self._add(indent, text)

    def _suite(self, items: Sequence[Item], indent: str) -> None:
        self.write(items, indent + INDENT)
        if _only_remarks(items):
            self._add(indent + INDENT, "pass")

    def _repetition(self, repetition: Repetition, indent: str) -> None:
        if counter := repetition.counter:
            self._at.place, self._expressions.shadows = counter.place, None
            self._add(indent, f"{self._steps.loop(counter.do)}:")
        else:
            self._at.place = _first_place(repetition.body) or self._at.place
            self._add(indent, f"while {self._expressions.scope.helper('step')}():")
        self._suite(repetition.body, indent)
        if not all(map(_is_silent, repetition.otherwise)):
            self._add(indent, "else:")
            self._suite(repetition.otherwise, indent)

    def _choice(self, choice: Choice, indent: str, word: str) -> None:
        test, then, otherwise = choice
        if _only_remarks(then) and not _only_remarks(otherwise):
            test, then, otherwise = negated(test), otherwise, then
        pieces = self._condition(test, OR)
        if len({piece.place for piece in pieces}) == 1:
            self._add(indent, f"{word} {' '.join(piece.text for piece in pieces)}:")
        else:
            # A line to a card, so that a fault names the right one.
            self._add(indent, f"{word} (")
            self.lines += (Line(indent + INDENT + text, place) for text, place in pieces)
            self._add(indent, "):")
        self._suite(then, indent)
        rest = [item for item in otherwise if not _is_silent(item)]
        if len(rest) == 1 and isinstance(rest[0], Choice):
            self._choice(rest[0], indent, "elif")
        elif _only_remarks(rest):
            self.write(rest, indent)
        else:
            self._add(indent, "else:")
            self._suite(rest, indent)

    def _condition(self, condition: Condition, level: int) -> list[Line]:
        if isinstance(condition, Test):
            write = self._expressions
            self._at.place, write.shadows = condition.place, condition.shadows
            code = (write.negation if condition.is_negated else write.code)(condition.expression)
            return [Line(code.at(level), condition.place)]
        own = AND if condition.operator == "and" else OR
        pieces: list[Line] = []
        for part in condition.parts:
            first, *others = self._condition(part, own)
            joined = f"{condition.operator} {first.text}" if pieces else first.text
            pieces += first._replace(text=joined), *others
        if own < level:
            pieces[0] = pieces[0]._replace(text=f"({pieces[0].text}")
            pieces[-1] = pieces[-1]._replace(text=f"{pieces[-1].text})")
        return pieces


def _first_place(items: Sequence[Item]) -> str:
    first = items[0]
    if isinstance(first, Choice):
        test = first.test
        while isinstance(test, Junction):
            test = test.parts[0]
        return test.place
    return first.place if isinstance(first, Step) else ""
