"""Finding the data cards in a whole job: OS/360's, DOS/360's or WATFIV's."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from pyboxjen.errors import InputError
from pyboxjen.fortran import Card

_IN_STREAM = re.compile(r"//(\S*) +DD +(\*|DATA)(?=[ ,]|$)(\S*)")
_DELIMITER = re.compile(r"DLM=(?:'(..)'|(..))")
_EXEC = re.compile(r"//\S* +EXEC\b")
# A FORMAT's second card may begin with slashes too, but no name or operation follows them.
_STATEMENT = re.compile(r"/[*&]|//(\*|[\w.@#$]* +[A-Z]+\b|\s*$)|\* \$\$")
_WATFIV = re.compile(r"[$/](JOB|COMPILE|WATFIV|ENTRY|DATA|STOP|IBSYS|END|EOF|EOJ)\b")
_FORTRAN = re.compile(
    r"[ 0-9]{5}[ 0] *(END *$|STOP\b|CALL +\w|(DIMENSION|SUBROUTINE|COMMON)\b|(READ|WRITE) *\()"
)
_FORTRAN_END = re.compile(r"[ 0-9]{5}[ 0] *END *")
_FIRST_DATA_CARD = re.compile(r" *[(%]|.*G13(DBF|BHF)")
_NUMBERS = re.compile(r".*[0-9][ .]+[-+&]?[0-9]|[ 0-9.+&-]+$")
_DATA_NAMES = ("GO.FT05F001", "FT05F001", "GO.SYSIN", "$ENTRY")


class _Stream(NamedTuple):
    """Cards that a job hands to one of its steps."""

    name: str
    opener: Card
    cards: Sequence[Card]


def _statement(card: Card) -> str:
    return card.text[:71].upper().rstrip()


def is_jcl(card: Card) -> bool:
    """Whether the card is for the operating system, and not for a program."""
    return card.text.startswith(("//", "/*", "/&", "* $$")) or bool(_WATFIV.match(_statement(card)))


def _is_source(cards: Sequence[Card]) -> bool:
    if not cards or cards[0].text.lstrip().startswith(("(", "%")):
        return False
    return any(_FORTRAN.match(_statement(card)) for card in cards)


def _system_streams(cards: Sequence[Card]) -> Iterator[_Stream]:
    """The cards after each DD * statement; and those straight after an EXEC, as under DOS."""
    at, after_exec = 0, False
    while at < len(cards):
        first, text = at, _statement(cards[at])
        at += 1
        if match := _IN_STREAM.match(text):
            name, kind, operands = match.groups()
            delimiter = _DELIMITER.search(operands)
            ends = [delimiter[1] or delimiter[2] if delimiter else "/*"]
            if kind == "*":
                ends.append("//")
            while at < len(cards) and cards[at].text[:2].upper() not in ends:
                at += 1
            yield _Stream(name, cards[first], cards[first + 1 : at])
            after_exec = False
        elif text.startswith("//"):
            after_exec = after_exec or bool(_EXEC.match(text))
        elif _STATEMENT.match(text):
            after_exec = False
        elif after_exec or _WATFIV.match(text):
            while at < len(cards) and not _STATEMENT.match(_statement(cards[at])):
                at += 1
            yield _Stream("SYSIN", cards[max(first - 1, 0)], cards[first:at])
            after_exec = False


def _streams(cards: Sequence[Card]) -> Iterator[_Stream]:
    """WATFIV takes both source and data from one stream, and has control cards to part them."""
    for stream in _system_streams(cards):
        controls = [
            (index, match[1])
            for index, card in enumerate(stream.cards)
            if (match := _WATFIV.match(_statement(card)))
        ]
        ends = [index for index, _ in controls] + [len(stream.cards)]
        if ends[0] or not controls:
            yield stream._replace(cards=stream.cards[: ends[0]])
        for (index, word), end in zip(controls, ends[1:], strict=True):
            name = "$ENTRY" if word in ("ENTRY", "DATA") else f"${word}"
            yield _Stream(name, stream.cards[index], stream.cards[index + 1 : end])


def _source_warning(source: Sequence[Card]) -> str:
    return (
        f"cards {source[0].number}-{source[-1].number} are the job's own FORTRAN source, which was "
        "not run. The data cards went to pyboxjen's program, so any change that the source makes "
        "to the published one is not reproduced."
    )


def _job_data(cards: Sequence[Card], data_only: bool, warnings: list[str]) -> Sequence[Card]:
    streams = []
    for stream in _streams(cards):
        if _is_source(stream.cards):
            warnings.append(_source_warning(stream.cards))
        else:
            streams.append(stream)
    found = [stream for stream in streams if stream.name in _DATA_NAMES]
    # A step that runs a load module has a plain SYSIN. So may the linkage editor, or a utility.
    opening = _NUMBERS if data_only else _FIRST_DATA_CARD
    found = found or [
        stream
        for stream in streams
        if stream.name == "SYSIN"
        and any(opening.match(_statement(card)) for card in stream.cards[: 3 if data_only else 1])
    ]
    if not found:
        raise InputError(
            f"card {cards[0].number}, columns 1-2: this is a JCL job with no data cards. They must "
            "follow //GO.SYSIN DD * or //GO.FT05F001 DD *, DOS's // EXEC or WATFIV's $ENTRY. "
            "Add that card, or remove the JCL."
        )
    if len(found) > 1:
        numbers = " and ".join(str(stream.opener.number) for stream in found[:2])
        raise InputError(
            f"cards {numbers} each begin a set of data cards, so the job runs more than one "
            "deck. Save each set in its own file."
        )
    return found[0].cards


def _data_after_source(cards: Sequence[Card], warnings: list[str]) -> Sequence[Card]:
    ends = [index for index, card in enumerate(cards) if _FORTRAN_END.fullmatch(_statement(card))]
    if not ends:
        return cards
    data = [card for card in cards[ends[-1] + 1 :] if not _is_separator(card)]
    if not data:
        raise InputError(
            "this is FORTRAN source with no data cards after it, and pyboxjen does not compile "
            "FORTRAN. Give the cards that the program read."
        )
    warnings.append(_source_warning(cards[: ends[-1] + 1]))
    return data


def _is_separator(card: Card) -> bool:
    return bool(_STATEMENT.match(_statement(card)) or _WATFIV.match(_statement(card)))


def data_cards(cards: Sequence[Card], data_only: bool, warnings: list[str]) -> Sequence[Card]:
    """The cards that a program reads on unit 5: all of them, unless they are a whole job."""
    if is_jcl(cards[0]):
        return _job_data(cards, data_only, warnings)
    return _data_after_source(cards, warnings) if _is_source(cards) else cards
