"""Telling FORTRAN source from data, by the look of its cards alone."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice

from pyboxjen.fortran import Card

# Statements are matched in capitals and with no blanks, as a compiler sees them.
_NAME = r"[A-Z$][\w$]*"
_TYPE = r"(?:INTEGER|REAL|DOUBLE(?:PRECISION)?|COMPLEX|LOGICAL|CHARACTER)"
_SUBPROGRAM = re.compile(
    rf"SUBROUTINE{_NAME}(\(|$)|({_TYPE}(\*\d+)?)?FUNCTION{_NAME}(\*\d+)?\([^=]*$|BLOCKDATA\w*$"
)
# No heading of a data file reads like one of these.
_UNMISTAKABLE = re.compile(
    rf"{_SUBPROGRAM.pattern}|{_NAME}(\(.*\))?=[-+(.'\"\w]|(READ|WRITE|FORMAT|IF|EQUIVALENCE)\("
    rf"|(READ|PRINT|PUNCH)(\*|\d+(,|$)|['\"]\()|CALL{_NAME}(\(|$)|DIMENSION{_NAME}\(|COMMON/"
    rf"|GOTO[\d(]|(STOP|PAUSE|RETURN)\d*$|CONTINUE$|IMPLICIT({_TYPE}|NONE)|DATA.*/.*/"
)
_PLAUSIBLE = re.compile(
    rf"{_TYPE}|PROGRAM|COMMON|DATA|EXTERNAL|INTRINSIC|PARAMETER|SAVE|NAMELIST|ENTRY|DEFINEFILE"
    r"|ASSIGN\d|GOTO|REWIND|BACKSPACE|END|ELSE|DO|OPEN\(|CLOSE\(|STOP|PAUSE|OVERLAY\("
)
_END = re.compile(r"END((PROGRAM|SUBROUTINE|FUNCTION|BLOCKDATA)\w*)?$")
_FIXED_FORM = re.compile(r"[ 0-9]{0,5}\t(?![1-9])|[ 0-9]{5}[ 0]")
_CONTINUATION = re.compile(r" {5}[^ 0]| {0,5}\t[1-9]")
_COMMENT = re.compile(r"[Cc*$]|(?! {5}!) *!")
_PLAIN_COMMENT = re.compile(r"[Cc*]([-=* ]|$)|\s*$")
_ENOUGH = 60


def _statements(cards: Sequence[Card], start: int = 0) -> Iterator[tuple[int, str]]:
    """The index and the first card's text of each statement. A card of data counts as one."""
    for index in range(start, len(cards)):
        text = cards[index].text[:72]
        if not text.strip() or _COMMENT.match(text) or _CONTINUATION.match(text):
            continue
        label = _FIXED_FORM.match(text)
        yield index, "".join(text[label.end() if label else 0 :].partition("!")[0].upper().split())


def _is_statement(text: str) -> bool:
    return bool(_UNMISTAKABLE.match(text) or _PLAUSIBLE.match(text))


def is_source(cards: Sequence[Card], start: int = 0) -> bool:
    """Whether a program or subprogram begins at `start`. It may have faults, or lack its END."""
    texts, ended = [], False
    for _, text in islice(_statements(cards, start), _ENOUGH):
        if ended := bool(_END.match(text)):
            break
        texts.append(text)
    if not texts or texts[0].startswith(("(", "%")):
        return False
    certain = sum(bool(_UNMISTAKABLE.match(text)) for text in texts)
    return certain >= (1 if ended else 2) and 2 * sum(map(_is_statement, texts)) > len(texts)


def source_length(cards: Sequence[Card]) -> int:
    """How many of the cards are source, where data may follow it with no card between."""
    length = 0
    while is_source(cards, length):
        ends = (index for index, text in _statements(cards, length) if _END.match(text))
        length = next(ends, len(cards) - 1) + 1
    rest = [card.text[:72] for card in cards[length:]]
    only_comments = any(map(str.strip, rest)) and all(map(_PLAIN_COMMENT.match, rest))
    return len(cards) if length and only_comments else length


def has_main_program(cards: Sequence[Card]) -> bool:
    opening = True
    for _, text in _statements(cards):
        if opening and not _SUBPROGRAM.match(text):
            return True
        opening = bool(_END.match(text))
    return False
