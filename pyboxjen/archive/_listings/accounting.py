"""Accounting for the lines of a printout that lie outside the program's output.

A line with a figure is the system's only if something shows it to be: its own words, or its place
in a compiler's listing, a map, a banner or a log. Any other is unaccounted for.
"""

import re
from collections.abc import Container, Iterator, Sequence
from enum import Enum, auto
from itertools import groupby
from typing import NamedTuple

from pyboxjen.archive._listings.carriage import NEW_PAGE, Line
from pyboxjen.archive._listings.vocabulary import (
    HANDS_OVER,
    IBM_MESSAGE,
    MAP_HEADING,
    MERE_LABEL,
    OFFICIAL,
    Reading,
    reading_of,
)

_NAME = r"[A-Z$][A-Z0-9$]*"
_TYPE = r"(INTEGER|REAL|LOGICAL|COMPLEX|DOUBLE +PRECISION|CHARACTER)(\*[0-9]+)?"
_STATEMENT = re.compile(
    r" *(ISN)?[ 0-9]*+("
    r"(FORMAT|IF|WRITE|READ|EQUIVALENCE|GO *TO) *\(|GO *TO *[0-9]+\b|(READ|PRINT|PUNCH) *[0-9]+ *,"
    rf"|DO *[0-9]+ +{_NAME} *=|DATA +\(?{_NAME}[^/]*/|COMMON *(/|{_NAME} *[(,])|IMPLICIT +{_TYPE}"
    rf"|(CALL|SUBROUTINE|DIMENSION|EXTERNAL|PROGRAM|({_TYPE} +)?FUNCTION|{_TYPE}) +{_NAME}"
    r" *([(,/]|$)|(CONTINUE|RETURN|BLOCK +DATA|(?P<end>END))( *$| {20}))"
    # FORTRAN G and H number every statement.
    rf"| *(ISN )?0[0-9]{{3}} +([0-9]+ +)?[A-Z$].*[A-Z=]"
)
# What no table of results is headed by, though it may say REAL GNP or DATA POINTS/YEAR/.
_UNMISTAKABLE = re.compile(
    r"(FORMAT|WRITE|READ) *\(.*\)|\b(CALL|DIMENSION|SUBROUTINE) .*\("
    r"|\b(GO *TO *[0-9]|CONTINUE|COMMON */)|^[ 0-9]*END( *$| {20})"
)
_DIAGNOSTIC = re.compile(r"[ *]*[0-9]{2}\) +I[A-Z]{2}[0-9]{3}I ")
_COMMENT = re.compile(r"[ 0-9]*+C($|[ *=C.-])(?! *= *-?[0-9.]+ *$)")
_AMID_STATEMENTS = re.compile(r"[ 0-9]*+C|.*[=(),'/*+&]")
_LONGEST_CONTINUATION = 19
_LETTER_STROKES = re.compile(r" *((\S)\2*+( +|$))+")
_BROAD_STROKE = re.compile(r"(\S)\1{3}")
_MAP_ROW = re.compile(r"[A-Z0-9$#@*+/()., -]+")
_FRAMED = re.compile(r" *([*|]).*\1$")
_PAGE_NUMBER = re.compile(r" *(-+ *[0-9]{1,4} *-+|[A-Z -]*\bPAGE( NO\.?)? *[0-9]{1,4}) *$", re.I)


class Account(Enum):
    SYSTEM = auto()
    WORDS = auto()
    """Unfamiliar, but it holds no figure."""
    FIGURES = auto()


class _Printed(NamedTuple):
    place: int
    page: int
    text: str


def _routines(texts: Sequence[str]) -> Iterator[list[int]]:
    """The lines that read like statements, in groups with nothing between them but source."""
    routine: list[int] = []
    strange = 0
    for at, text in enumerate(texts):
        if statement := _STATEMENT.match(text):
            routine.append(at)
        strange = 0 if statement else strange + (not _AMID_STATEMENTS.match(text))
        ended = statement["end"] if statement else HANDS_OVER.search(text)
        if routine and (ended or strange > _LONGEST_CONTINUATION):
            yield routine
            routine = []
    yield routine


def _head(texts: Sequence[str], first: int, source: Container[int]) -> int:
    """Where a routine begins: comments and odd statements may come before any that is known."""
    while first and _COMMENT.match(texts[first - 1]):
        first -= 1
    odd = 0
    for at in reversed(range(first)):
        if HANDS_OVER.search(texts[at]) or MAP_HEADING.search(texts[at]):
            break
        if at in source or OFFICIAL.match(texts[at]):
            return at + 1
        odd += not _COMMENT.match(texts[at])
        if odd > _LONGEST_CONTINUATION:
            break
    return first


def listed_source(texts: Sequence[str]) -> set[int]:
    """The lines of a compiler's listing: statements, and what lies between them."""
    source: set[int] = set()
    for routine in _routines(texts):
        # One lone "statement" may as well be a program's heading, unless a compiler faults it.
        plain = len(routine) > 1 and any(_UNMISTAKABLE.search(texts[at]) for at in routine)
        if plain or any(_DIAGNOSTIC.match(text) for at in routine for text in texts[at : at + 3]):
            source.update(range(_head(texts, routine[0], source), routine[-1] + 1))
    return source


def _block_letters(texts: Sequence[str]) -> set[int]:
    found = set()
    drawn = groupby(enumerate(texts), lambda item: bool(_LETTER_STROKES.fullmatch(item[1])))
    for rows in (list(group) for is_drawn, group in drawn if is_drawn):
        least = 5 if all(text.replace(" ", "").isdigit() for _, text in rows) else 3
        if len(rows) >= least and any(_BROAD_STROKE.search(text) for _, text in rows):
            # A row of digits at the edge could be a figure that happens to adjoin the letters.
            edges = (rows[0][0], rows[-1][0])
            found |= {at for at, text in rows if at not in edges or not _could_be_figures(text)}
    return found


def _could_be_figures(text: str) -> bool:
    strokes = text.split()
    return any(map(str.isdigit, strokes)) and (min(map(len, strokes)) < 2 or len(strokes) < 2)


def _speaks_for_itself(text: str, reading: Reading) -> bool:
    if MERE_LABEL.match(text):
        return False
    if OFFICIAL.match(text) or HANDS_OVER.search(text) or IBM_MESSAGE.search(text):
        return bool(OFFICIAL.match(text)) or not reading.reals
    plausible = reading.explained and (reading.mostly_system or not reading.reals)
    heads_map = not reading.reals and bool(MAP_HEADING.search(text))
    return not reading.statistical and (heads_map or (reading.telling and plausible))


class _Stretch:
    """The printed lines between two of the program's, or between one and an end of the file."""

    def __init__(
        self, lines: Sequence[_Printed], output_pages: Container[int], first: bool, last: bool
    ) -> None:
        self._before_output = None if last else len(lines) - 1
        """A line that leads straight into the output is not excused by its neighbours."""
        self._lines = lines
        self._texts = [line.text for line in lines]
        self._readings = [reading_of(text) for text in self._texts]
        letters = _block_letters(self._texts)
        self._known = listed_source(self._texts) | letters
        self._known |= {
            at
            for at, reading in enumerate(self._readings)
            if _speaks_for_itself(self._texts[at], reading)
        }
        self._last_known = {lines[at].page: at for at in sorted(self._known)}
        self._banners = {
            lines[at].page
            for at in (self._known if first else letters)
            if lines[at].page not in output_pages
        }

    def _belongs(self, at: int, above: int | None, table: int | None) -> bool:
        """`above` is the system's last line on the page, and `table` the heading in force."""
        text, reading, page = self._texts[at], self._readings[at], self._lines[at].page
        if table is not None and len(text.split()) > 1 and "=" not in text:
            same_page = self._lines[table].page == page
            if MAP_HEADING.search(self._texts[table]):
                goes_on = same_page or (reading.words and self._last_known.get(page, -1) > at)
                if goes_on and not reading.reals and _MAP_ROW.fullmatch(text):
                    return True
            elif same_page and not reading.statistical and reading.words <= 2:
                return True
        if _PAGE_NUMBER.match(text):
            return True
        if reading.statistical or not reading.reals_explained:
            return False
        if at == self._before_output and "$" not in text:
            return False
        if above is None:
            return page in self._banners and not reading.reals and bool(reading.words)
        if HANDS_OVER.search(self._texts[above]):
            return False
        enclosed = self._last_known[page] > at or page in self._banners
        worded = reading.words or _FRAMED.match(text)
        return bool(worded) and (enclosed or reading.explained)

    def accounts(self) -> Iterator[tuple[int, Account]]:
        above = table = None
        for at, (line, reading) in enumerate(zip(self._lines, self._readings, strict=True)):
            if above is not None and self._lines[above].page != line.page:
                above = None
            if at in self._known:
                above, account = at, Account.SYSTEM
                if reading.heads_accounts or MAP_HEADING.search(line.text):
                    table = at
                elif HANDS_OVER.search(line.text) or OFFICIAL.match(line.text):
                    table = None
            elif not (reading.reals or reading.wholes):
                account = Account.WORDS
            elif self._belongs(at, above, table):
                account = Account.SYSTEM
            else:
                account, table = Account.FIGURES, None
            yield line.place, account


def accounts(lines: Sequence[Line], output: Container[int]) -> dict[int, Account]:
    """What each printed line is, by its index, but for those of the program's `output`."""
    printed, page = [], 0
    for index, line in enumerate(lines):
        page += line.control == NEW_PAGE
        if line.text:
            printed.append(_Printed(index, page, line.text))
    output_pages = {line.page for line in printed if line.place in output}
    found: dict[int, Account] = {}
    for at, (inside, group) in enumerate(groupby(printed, lambda line: line.place in output)):
        if not inside:
            stretch = list(group)
            last = stretch[-1] is printed[-1]
            found.update(_Stretch(stretch, output_pages, not at, last).accounts())
    return found
