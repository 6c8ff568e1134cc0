"""What a printout repeats of its deck: BOXJEN's data and parameters.

Booker's and NAG's programs repeat no data, so their echoes give only the program and its lines.
"""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from pyboxjen.archive._listings.carriage import NEW_PAGE, Line, readings
from pyboxjen.archive._listings.messages import without_messages
from pyboxjen.archive._listings.vocabulary import is_system
from pyboxjen.archive._programs import PROGRAMS

_PROGRAM_OPENED_BY = {"".join(p.opening.split()): p.name for p in PROGRAMS.values()}
_REAL = r"-?[0-9]*\.[0-9]+|\*+"
_TERM = re.compile(rf"([0-9]+) +({_REAL})")
# (I4,F12.2), whose two fields may touch.
_TERM_IN_COLUMNS = re.compile(rf"( *[0-9]+) *({_REAL}) *")
_TERM_COLUMNS = 16
_SETTING = re.compile(rf"\b([A-Z][A-Z0-9]+) *= *({_REAL}|-?[0-9]+)(?![^ ])")
_NUMBERED_FIGURES = re.compile(rf"( *[0-9]+ *({_REAL}))+")
_LAG_ROW = re.compile(r" *[0-9]+ +\S+ +\S+[ .*X]*")
_SEARCH = ("NSRT1", "T1MIN", "T1MAX", "NSRT2", "T2MIN", "T2MAX", "LSEA")


class Figure(NamedTuple):
    text: str
    """As printed: the data and the search's limits are rounded to two decimals."""
    line: int
    """Its line in the printout's file."""

    @property
    def value(self) -> Decimal | None:
        """None if it did not fit its field, and was printed as asterisks."""
        return None if "*" in self.text else Decimal(self.text)


Settings = dict[str, Figure]
"""By their FORTRAN names, in capitals. One that the printout has lost is absent."""


class Echo(NamedTuple):
    """One run of a program, as its printout tells it."""

    program: str
    lines: Sequence[Line]
    """From its first line up to the next run, or to the end. The system's lines may follow."""
    data: dict[int, Figure]
    """By the number of the term."""
    span: Settings
    """ITERM and LTERM."""
    models: list[Settings]
    """NDIFF1, NDIFF2, IAVG, KMAX and LMAX of each. BJSTAT prints KMAX within LMAX and 400."""
    search: Settings
    """MAIN2's NSRT1, T1MIN, T1MAX, NSRT2, T2MIN, T2MAX and LSEA."""
    plot: Sequence[Line]
    """What PHFORM and PDFORM printed, blank lines too."""


def _terms(text: str) -> list[tuple[str, str]]:
    # The first column of the row went as carriage control.
    row = f" {text}"
    if len(row.rstrip()) % _TERM_COLUMNS in (0, _TERM_COLUMNS - 1):
        fields = [row[at : at + _TERM_COLUMNS] for at in range(0, len(row), _TERM_COLUMNS)]
        found = [_TERM_IN_COLUMNS.fullmatch(f"{field[:4]} {field[4:]}") for field in fields]
        if all(found):
            return [(match[1], match[2]) for match in found if match]
    return _TERM.findall(text)


def _data(lines: Sequence[Line], first: int) -> dict[int, Figure]:
    data, term = {}, first
    for line in lines:
        if line.text.strip() == "BJDIFF" or "=" in line.text:
            break
        for number, text in _terms(line.text):
            printed = int(number[-4:])
            term = printed if printed >= 1000 else printed + 1000 * round((term - printed) / 1000)
            data[term] = Figure(text, line.number)
            term += 1
    return data


def _settings(lines: Sequence[Line]) -> Settings:
    """The first figure that follows each name."""
    found: Settings = {}
    for line in lines:
        for name, text in _SETTING.findall(line.text) if "=" in line.text else []:
            found.setdefault(name, Figure(text, line.number))
    return found


def _among(settings: Settings, *names: str) -> Settings:
    return {name: settings[name] for name in names if name in settings}


def _plot(lines: Sequence[Line]) -> Sequence[Line]:
    """What follows the last BJSTAT, whose length its KMAX and LMAX settle."""
    starts = [at for at, line in enumerate(lines) if line.text.strip() == "BJSTAT"]
    if not starts:
        return []
    at, settings = starts[-1], _settings(lines[starts[-1] :])
    kmax, lmax = (int(settings[n].value or 0) if n in settings else 0 for n in ("KMAX", "LMAX"))
    end = next((i + 1 for i in range(at, len(lines)) if "I....I" in lines[i].text), len(lines))
    for _ in range(kmax):
        end += end < len(lines) and bool(_LAG_ROW.fullmatch(lines[end].text))
    ahead = [i for i in range(end, len(lines)) if lines[i].text]
    if ahead and lines[ahead[0]].text.strip().startswith("PARAMETERS OF AN AUTOREGRESSIVE"):
        end = ahead[0] + 1
        for row in ahead[1 : 1 + -(-lmax // 7)]:
            end = row + 1 if _NUMBERED_FIGURES.fullmatch(lines[row].text) else end
    elif ahead and lines[ahead[0]].text.strip() == "BJRES":
        end = ahead[0] + 1
    rest = lines[end:]
    rows = [i for i, line in enumerate(rest) if re.match(r" *[0-9]+ +[-*0-9.]", line.text)]
    after = range(rows[0] if rows else 0, len(rest))
    stop = next((i for i in after if is_system(rest[i].text)), len(rest))
    while stop and not rest[stop - 1].text:
        stop -= 1
    paged = [i for i in range(stop) if rows and i > rows[-1] and rest[i].control == NEW_PAGE]
    return rest[: min([stop, *paged])]


def _echo(program: str, lines: Sequence[Line]) -> Echo:
    if program not in ("main1", "main2"):
        return Echo(program, lines, {}, {}, [], {}, [])
    settings = _settings(lines)
    starts = [at for at, line in enumerate(lines) if line.text.strip() == "BJDIFF"]
    blocks = [_settings(lines[start:end]) for start, end in pairwise([*starts, len(lines)])]
    span = _among(_settings(lines[starts[0] : starts[0] + 6]) if starts else {}, "ITERM", "LTERM")
    span = {name: figure for name, figure in span.items() if figure.text.isdigit()}
    data = _data(lines[1:], int(span["ITERM"].text) if "ITERM" in span else 500)
    models = [_among(block, "NDIFF1", "NDIFF2", "IAVG", "KMAX", "LMAX") for block in blocks]
    return Echo(program, lines, data, span, models, _among(settings, *_SEARCH), _plot(lines))


def _runs(lines: Sequence[Line]) -> Iterator[tuple[str, Sequence[Line]]]:
    programs = (_PROGRAM_OPENED_BY.get(line.text.replace(" ", "")) for line in lines)
    starts = {at: program for at, program in enumerate(programs) if program}
    for start, end in pairwise([*starts, len(lines)]):
        yield starts[start], lines[start:end]


def read_echoes(printout: str) -> list[Echo]:
    """The echo of each run of a published program in a printout's text, which may be a job's."""
    for reading in readings(printout):
        lines = without_messages(reading)[0].lines
        if echoes := [_echo(program, run) for program, run in _runs(lines)]:
            return echoes
    return []
