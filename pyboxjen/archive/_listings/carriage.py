"""The ways in which a file says how the paper moved, each read into FORTRAN's own.

FORTRAN's is ASA carriage control: a character in column 1, which acts before the line is printed.
"""

import re
from collections.abc import Iterator, Sequence
from enum import Enum, auto
from typing import NamedTuple

NEW_PAGE, OVERPRINT = "1", "+"
# Any other character in column 1 is swallowed, and spaces one line.
BLANK_LINES_BEFORE = {"0": 1, "-": 2}

_TO_A_NEW_PAGE = -1
# The IBM 1403's commands, as (whether it prints the record, the lines that it then moves).
_MACHINE_CODES = {
    bytes([code]).decode("cp037"): action
    for code, action in {
        0x01: (True, 0),
        0x09: (True, 1),
        0x11: (True, 2),
        0x19: (True, 3),
        0x89: (True, _TO_A_NEW_PAGE),
        0x03: (False, 0),
        0x0B: (False, 1),
        0x13: (False, 2),
        0x1B: (False, 3),
        0x8B: (False, _TO_A_NEW_PAGE),
    }.items()
}
_BREAK = re.compile("\r+|(?<=[^\r])(?=\f)")
_WORD_AFTER_CONTROL = re.compile(r"[ 01+-][A-Za-z]")


class Form(Enum):
    ASA = auto()
    PAGES = auto()
    """As on paper, from form feeds or machine codes. One line apart is a blank line, not a 0."""
    PLAIN = auto()
    """Text that does not show where its pages began."""


class Line(NamedTuple):
    number: int
    """Its line in the file. A form feed or a carriage return does not start a new one."""
    control: str
    text: str

    @property
    def record(self) -> str:
        return (self.control + self.text).rstrip(" ")


class Printout(NamedTuple):
    form: Form
    lines: Sequence[Line]


def has_carriage_control(lines: Sequence[str]) -> bool:
    """Whether column 1 is the printer's, as in a raw listing, and not text, as in a typed one."""
    controls = [line[0] for line in lines if line]
    strays = sum(not (control in " +-" or control.isdigit()) for control in controls)
    # BJMASR's heading has none, and a user's FORMAT may lack it too. Typed rows begin with digits.
    return strays <= 0.02 * len(controls) + 1 and 4 * controls.count(" ") >= len(controls)


def _as_asa(records: Sequence[str]) -> Printout:
    """A form feed may stand in for the 1, and a stray carriage return is a line end."""
    lines = []
    for number, record in enumerate(records, 1):
        broken = "\r" in record or "\f" in record
        for part in _BREAK.split(record.strip("\r")) if broken else [record]:
            control = NEW_PAGE if part.startswith("\f") else part[:1] or " "
            lines.append(Line(number, control, part[1:].rstrip(" ")))
    return Printout(Form.ASA, lines)


def raw_listing(text: str) -> Printout:
    """A listing that is known to have carriage control, as each of ours has."""
    return _as_asa(text.removesuffix("\n").split("\n"))


def _as_paper(records: Sequence[str]) -> Printout:
    lines = []
    for number, record in enumerate(records, 1):
        for page, part in enumerate(record.split("\f")):
            first, *others = [text.rstrip(" ") for text in part.strip("\r").split("\r")]
            if page or first or "\f" not in record:
                lines.append(Line(number, NEW_PAGE if page else " ", first))
            lines += [Line(number, OVERPRINT, text) for text in others]
    return Printout(Form.PAGES if any("\f" in record for record in records) else Form.PLAIN, lines)


def _from_machine_codes(records: Sequence[str]) -> Printout:
    """A machine code acts after its line is printed."""
    lines, new_page, moved = [], False, 1
    for number, record in enumerate(records, 1):
        prints, motion = _MACHINE_CODES.get(record[:1], (True, 1))
        if prints:
            controls = [" "] * moved or [OVERPRINT]
            if new_page:
                controls[0] = NEW_PAGE
            lines += [Line(number, control, "") for control in controls[:-1]]
            lines.append(Line(number, controls[-1], record[1:].rstrip(" ")))
            new_page, moved = False, 0
        if motion == _TO_A_NEW_PAGE:
            new_page, moved = True, 1
        else:
            moved += motion
    return Printout(Form.PAGES, lines)


def _without_margin(printout: Printout) -> Printout:
    indents = [len(text) - len(text.lstrip(" ")) for _, _, text in printout.lines if text]
    margin = min(indents, default=0)
    return printout._replace(lines=[n._replace(text=n.text[margin:]) for n in printout.lines])


def _looks_like_asa(text: str) -> bool:
    lines = [line for line in re.split("[\r\n]+", text) if "\f" not in line]
    # A long table hides the few headings that begin in column 1, so count them apart.
    in_column_1 = sum(line[:1].isalpha() for line in lines)
    in_column_2 = sum(bool(_WORD_AFTER_CONTROL.match(line)) for line in lines)
    if "\f" in text:
        # Form feeds seldom come with carriage control, so ask for more proof.
        return in_column_2 > 10 * in_column_1 and has_carriage_control(lines)
    return in_column_1 <= max(in_column_2, 1) and has_carriage_control(lines)


def readings(text: str) -> Iterator[Printout]:
    """The ways to read a listing's text, the likeliest first."""
    records = text.rstrip("\r\n").split("\n")
    coded = [record[0] for record in records if record[:1] in _MACHINE_CODES]
    # One of the codes is also the letter i.
    if 2 * len(coded) > len(records) and not "".join(coded).isalpha():
        yield _from_machine_codes(records)
        return
    for read in (_as_asa, _as_paper) if _looks_like_asa(text) else (_as_paper, _as_asa):
        yield read(records)
    yield _without_margin(_as_paper(records))


def overprinted(texts: Sequence[str]) -> str:
    """One character for each column: the first struck, though a letter beats its underline."""
    width = max(map(len, texts))
    columns = zip(*(text.ljust(width) for text in texts), strict=True)
    return "".join(min(struck, key=lambda c: (c == " ", c == "_")) for struck in columns)
