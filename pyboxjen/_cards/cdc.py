"""Control Data's jobs, for SCOPE, KRONOS and NOS: control cards, and then the records they use."""

import re
from collections.abc import Iterator

from pyboxjen._cards.fortran_source import is_source, source_length
from pyboxjen._cards.step import Cards, Compiled, Step, trimmed, warn_unread
from pyboxjen.fortran import Card

# The separators were several punches in column 1, which each transcriber spelt in some way.
_MARKED = r"(?:[*/~#.(<\[]|-+ ?)?{}[)>\]]?(?: ?-+)?"
_REMARK = r"(?:[ ,]+\d\d?|\s+[A-Z(].*)?"
_END_OF_RECORD = re.compile(rf"(?:7[-/.,]8[-/.,]9|{_MARKED.format('W?EOR')}){_REMARK}|~")
_END_OF_FILE = re.compile(rf"(?:6[-/.,]7[-/.,](?:8[-/.,])?9|{_MARKED.format('W?EO[FI]')}){_REMARK}")
_UNPUNCTUATED = {"789": "7/8/9", "6789": "6/7/8/9"}
_CONTROL = re.compile(r"[$/]?([A-Z][A-Z0-9]{0,9})(?:[,(]([^.)]*))?[.)]")
_COMPILERS = ("FTN", "FTN4", "FTN5", "RUN", "RUN23", "RUNW", "FUN", "MNF", "M77", "FORTRAN")
_COPIERS = ("COPY", "COPYBR", "COPYCR", "COPYBF", "COPYCF")
_TAPE = re.compile(r"TAPE(\d\d?)")
_CARD_READER = 5


def _text(card: Card) -> str:
    return card.text[:72].upper().rstrip()


def _split(cards: Cards, separator: re.Pattern[str]) -> list[Cards]:
    pieces: list[list[Card]] = [[]]
    for card in cards:
        if separator.fullmatch(_text(card)):
            pieces.append([])
        else:
            pieces[-1].append(card)
    return list(pieces)


def _commands(cards: Cards) -> list[tuple[str, list[str]]]:
    matches = (_CONTROL.match(_text(card)) for card in cards)
    return [(m[1], (m[2] or "").replace(" ", "").split(",")) for m in matches if m]


def _is_control_record(cards: Cards) -> bool:
    lines = [card for card in cards if card.text.strip() and not card.text.startswith("*")]
    return 2 * len(_commands(lines)) > len(lines)


def _respelt(cards: Cards) -> Cards:
    """A bare 789 could be data, so it counts only where it is the first separator of all."""
    for at, card in enumerate(cards):
        if _END_OF_RECORD.fullmatch(_text(card)):
            break
        if _text(card) == "789" and _is_control_record(cards[:at]):
            return [c._replace(text=_UNPUNCTUATED.get(c.text, c.text)) for c in cards]
    return cards


def is_cdc(cards: Cards) -> bool:
    first, *others = _split(_respelt(cards), _END_OF_RECORD)
    if not others or not trimmed(first):
        return False
    return _is_control_record(first) or len(trimmed(first)) == source_length(trimmed(first))


def _keyword(arguments: list[str], key: str, default: str) -> str:
    values = (each.partition("=")[2] for each in arguments if each.startswith(f"{key}="))
    return next(values, default)


def _steps(control: Cards, records: list[Cards], warnings: list[str]) -> Iterator[Step]:
    """Each control card that reads the job's input takes the next record."""
    compiled, binaries = Compiled(), {"LGO", "EXECUTE"}
    files: dict[str, Cards] = {}

    def read(name: str) -> Cards:
        if name in files or name not in ("", "INPUT"):
            return files.get(name, [])
        return records.pop(0) if records else []

    def run(input_file: str = "") -> Step:
        units = {int(m[1]): files[name] for name in files if (m := _TAPE.fullmatch(name))}
        cards = units.pop(_CARD_READER, None) or read(input_file if input_file in files else "")
        compiled.waiting = False
        return Step(compiled.source, cards, units)

    for verb, arguments in _commands(control):
        if verb in _COPIERS and arguments[0] in ("", "INPUT") and len(arguments) > 1:
            files[arguments[1]] = read("INPUT")
        elif verb in _COMPILERS:
            name = _keyword(arguments, "I", "INPUT")
            if name in files or (records and is_source(records[0])):
                compiled.add(trimmed(read(name if name in files else "")))
            binaries.add(_keyword(arguments, "B", "LGO"))
        elif verb in binaries:
            yield run(arguments[0])
    # Some compilers go on to run the program, and a job may have lost its control cards.
    while records:
        if is_source(records[0]):
            compiled.add(trimmed(records.pop(0)))
        elif compiled.waiting:
            yield run()
        elif compiled.source:
            warn_unread(records.pop(0), warnings)
        else:
            yield Step([], records.pop(0), doubtful=True)
    if compiled.waiting:
        yield run()


def cdc_steps(cards: Cards, warnings: list[str]) -> list[Step]:
    steps: list[Step] = []
    for job in _split(_respelt(cards), _END_OF_FILE):
        if not trimmed(job):
            continue
        records = _split(job, _END_OF_RECORD)
        control = records.pop(0) if _is_control_record(records[0]) else []
        steps += _steps(control, records, warnings)
    return steps
