"""IBM's job control, OS/360's and DOS/360's: from cards to steps and their data definitions."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from pyboxjen._cards.step import Cards
from pyboxjen._cards.watfiv import is_watfiv
from pyboxjen.fortran import Card

# A FORMAT's second card may begin with slashes too, but no name or operation follows them.
_CONTROL = re.compile(r"/[*&]|//(\*|[\w.@#$]* +[A-Z]+\b|\s*$)|\* \$\$")
_OPERANDS = r"((?:'[^']*'?|[^ '])*)"
_STATEMENT = re.compile(rf"//([\w.@#$]*) +([A-Z]+)\b *{_OPERANDS}")
_CONTINUED = re.compile(rf"// +{_OPERANDS}")
_OPERATIONS = ("DD", "EXEC", "JOB")
_IN_STREAM = re.compile(r"(\*|DATA)(,|$)")
_DELIMITER = re.compile(r"DLM=(?:'(..)'|(..))")
_PROGRAM = re.compile(r"(?:PGM=|PROC=)?([^,]*)")


@dataclass
class Definition:
    """A DD statement, or cards that came with none."""

    name: str
    """Empty if it continues the one before."""
    opener: Card
    operands: str = ""
    cards: Cards | None = None
    """None if its data are not in the job."""

    def keyword(self, pattern: str) -> str:
        found = re.search(rf"(?:^|,)(?:{pattern})=([^,]*)", self.operands)
        return found[1] if found else ""


@dataclass
class JobStep:
    name: str = ""
    program: str | None = None
    """Or a procedure. It is empty for DOS's newly linked program, and None if there is no EXEC."""
    operands: str = ""
    definitions: list[Definition] = field(default_factory=list)


def _text(card: Card) -> str:
    return card.text[:71].upper().rstrip()


def is_jcl(card: Card) -> bool:
    """Whether the card is for the operating system, and not for a program."""
    return card.text.startswith(("//", "/*", "/&", "* $$")) or is_watfiv(card)


def opens_job(card: Card) -> bool:
    """A stricter test than `is_jcl`, for where a card of data might begin with anything."""
    return bool(_CONTROL.match(_text(card))) or is_watfiv(card)


def _continued(operands: str, cards: Cards, at: int) -> tuple[str, int]:
    """The operands with those of the cards that continue them, and the index after these."""
    # A mark in column 72 continues a statement even where only its remark goes on.
    while at < len(cards) and (operands.endswith(",") or cards[at - 1].text[71:72].strip()):
        text = _text(cards[at])
        if not (text.startswith("//*") and operands.endswith(",")):
            more = _CONTINUED.match(text)
            if not more or more[1] in _OPERATIONS:
                break
            if operands.endswith(","):
                operands += more[1]
        at += 1
    return operands, at


def _end_of_data(operands: str, cards: Cards, at: int) -> int:
    delimiter = _DELIMITER.search(operands)
    ends = [delimiter[1] or delimiter[2] if delimiter else "/*"]
    if operands.startswith("*"):
        ends.append("//")
    while at < len(cards) and cards[at].text[:2].upper() not in ends:
        at += 1
    return at


def _statements(cards: Cards) -> Iterator[tuple[str, Definition]]:
    """Each operation with its fields. Cards that no DD announces come under no operation."""
    at = 0
    while at < len(cards):
        first, text = at, _text(cards[at])
        at += 1
        if match := _STATEMENT.match(text):
            name, operation, operands = match.groups()
            operands, at = _continued(operands, cards, at)
            statement = Definition(name, cards[first], operands)
            if operation == "DD" and _IN_STREAM.match(operands):
                start, at = at, _end_of_data(operands, cards, at)
                statement.cards = cards[start:at]
                at += at < len(cards) and not cards[at].text.startswith("//")
            yield operation, statement
        elif not _CONTROL.match(text) and not text.startswith("//"):
            while at < len(cards) and not _CONTROL.match(_text(cards[at])):
                at += 1
            yield "", Definition("SYSIN", cards[max(first - 1, 0)], "", cards[first:at])


def jobs(cards: Cards) -> list[list[JobStep]]:
    """The steps of each job."""
    found, in_procedure = [[JobStep()]], False
    for operation, statement in _statements(cards):
        if operation in ("PROC", "PEND"):
            in_procedure = operation == "PROC"
        elif in_procedure:
            continue
        elif operation == "JOB":
            found.append([JobStep()])
        elif operation == "EXEC" and (program := _PROGRAM.match(statement.operands)):
            found[-1].append(JobStep(statement.name, program[1], statement.operands))
        elif operation in ("DD", ""):
            found[-1][-1].definitions.append(statement)
    return found
