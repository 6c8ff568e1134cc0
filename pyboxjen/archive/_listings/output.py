"""Finding a program's output in the printout of a whole job.

The output is known by what it says: it begins with the program's first line, and goes on for as
long as the pages hold lines of the kinds that the program prints. The rest is set aside, whatever
system printed it. A doubtful line at either end is kept, so that the comparison fails on it.
"""

import re
from collections.abc import Sequence
from itertools import pairwise, takewhile

from pyboxjen.archive._listings.carriage import NEW_PAGE, Line
from pyboxjen.archive._listings.places import ROUTINE_HEADINGS
from pyboxjen.archive._programs import PROGRAMS

_OPENINGS = {"".join(program.opening.split()) for program in PROGRAMS.values()}
_REAL = re.compile(r"[-+]?[0-9]*+\.[0-9]++(?:[ED][-+ ][0-9]{2})?")
_FIGURE_ROW = re.compile(r"[9.*X]*#[#9.*X]*")
# What no program of ours prints: a control statement, a message's number, or the time of day.
_SURELY_SYSTEM = re.compile(
    r"^[ 0-9]*(//|/[*&]|\* \$\$|\$[A-Z]{3})|\b([A-Z]{3,4}[0-9]{3,4}|[0-9][A-Z][0-9]{2})[IAD]\b"
    r"|\$HASP|\b[0-9]{1,2}([.:/])[0-9]{2}\3[0-9]{2}\b"
)
# This only settles whether a line on the output's own first or last page belongs to it.
_PROBABLY_SYSTEM = re.compile(
    r"\b(JOB|EOJ|STEP|STOP|EXIT|CPU|CORE|STORAGE|REGION|ELAPSED|SEC(OND)?S?|ACCOUNT\w*|CHARGES?"
    r"|COST|COMPIL\w+|EXECUT\w+|DIAGNOSTICS?|TERMINAT\w+|(COND|RETURN|COMPLETION) CODE|LOADER"
    r"|LINKAGE|ENTRY|TOTAL LENGTH|DATA SET|END OF (RUN|DATA|FILE|PROGRAM)|CARDS READ"
    r"|(LINES|PAGES) PRINTED)\b|^ *[*=$#-]{4}",
    re.IGNORECASE,
)
# So many lines together, none like the program's, are some other program's.
_A_BLOCK = 3


def _shape(text: str) -> str:
    """The wording, with # for each real and 9 for each whole number, less any plot."""
    reals_marked = _REAL.sub("#", text.replace("#", "$"))
    shape = re.sub(r"[-+]?[0-9]+", "9", reals_marked).replace(" ", "")
    return re.sub(r"#[.*X]+$", "#", shape)


def _is_opening(text: str) -> bool:
    return text.replace(" ", "") in _OPENINGS


def shows_a_system(lines: Sequence[Line]) -> bool:
    """Whether an operating system has plainly printed some of these lines."""
    return any(_SURELY_SYSTEM.search(line.text) for line in lines)


def is_system(text: str) -> bool:
    return bool(_SURELY_SYSTEM.search(text) or _PROBABLY_SYSTEM.search(text))


class _Finder:
    """Places are counted in the lines that have something on them."""

    def __init__(self, lines: Sequence[Line], guide: Sequence[Line], cautious: bool) -> None:
        self.indices: list[int] = []
        self._pages: list[int] = []
        page = 0
        for index, line in enumerate(lines):
            page += line.control == NEW_PAGE
            if line.text:
                self.indices.append(index)
                self._pages.append(page)
        self._cautious = cautious
        self._texts = [lines[index].text for index in self.indices]
        self._guide = [line.text for line in guide if line.text]
        self._shapes = [_shape(text) for text in self._texts]
        self._guide_shapes = [_shape(text) for text in self._guide]
        worded = {shape for shape in self._guide_shapes if re.search("[A-Za-z]", shape)}
        self._like_program = [
            shape in worded
            or bool(_FIGURE_ROW.fullmatch(shape))
            or text.startswith(ROUTINE_HEADINGS)
            for text, shape in zip(self._texts, self._shapes, strict=True)
        ]

    def _starts(self) -> list[int]:
        openings = [at for at, text in enumerate(self._texts) if _is_opening(text)]
        if self._guide and not _is_opening(self._guide[0]):
            # A user's own main program, or a listing that has lost its head.
            first = self._guide_shapes[0]
            matches = [at for at, shape in enumerate(self._shapes) if shape == first]
            amid_a_run = bool(openings and matches and openings[0] < matches[0])
            is_title = self._guide_shapes.count(first) == 1 and not _FIGURE_ROW.fullmatch(first)
            openings = matches if is_title and not amid_a_run else matches[:1]
        # A first line with nothing after it is a stray copy, and not a run.
        starts = [
            start
            for start, limit in pairwise([*openings, len(self._texts)])
            if any(self._like_program[start + 1 : limit])
        ]
        in_guide = {text for text in self._guide if len(text.strip()) > 8}
        return starts or [at for at, text in enumerate(self._texts) if text in in_guide][:1]

    def _rest_of_page(self, places: range, page: int) -> list[int]:
        return list(takewhile(lambda at: self._pages[at] == page, places))

    def _is_program_page(self, page: Sequence[int]) -> bool:
        # A plot's page begins with the user's own heading.
        mostly = 2 * sum(self._like_program[at] for at in page) >= len(page)
        if self._like_program[page[0]] or mostly:
            return True
        return self._cautious and not any(is_system(self._texts[at]) for at in page)

    def _doubtful(self, neighbours: Sequence[int]) -> int:
        """How many of the lines next to the output, on its own page, may have been added to it."""
        unknown = list(takewhile(lambda at: not is_system(self._texts[at]), neighbours))
        return len(unknown) if self._cautious or len(unknown) < _A_BLOCK else 0

    def _end(self, start: int, limit: int) -> int:
        end = at = start
        while at < limit:
            page = self._rest_of_page(range(at, limit), self._pages[at])
            # A line or two above the next run's first line are that run's.
            heads_next_run = (
                len(page) < _A_BLOCK and self._pages[at] in self._pages[limit : limit + 1]
            )
            if at > start and (heads_next_run or not self._is_program_page(page)):
                break
            end = 1 + max((place for place in page if self._like_program[place]), default=at)
            at += len(page)
        return end + self._doubtful(self._rest_of_page(range(end, limit), self._pages[end - 1]))

    def _beginning(self, start: int, limit: int) -> int:
        if not _is_opening(self._texts[start]):
            # The listing to be matched may have lost its head, which must not be set aside.
            heads = [at for at in range(limit, start) if _is_opening(self._texts[at])]
            if heads and self._end(heads[-1], len(self._texts)) > start:
                start = heads[-1]
        while start > limit and self._like_program[start - 1]:
            start -= 1
        above = self._rest_of_page(range(start - 1, limit - 1, -1), self._pages[start])
        return start - self._doubtful(above)

    def runs(self) -> list[range]:
        runs: list[range] = []
        for start, limit in pairwise([*self._starts(), len(self._texts)]):
            first = self._beginning(start, runs[-1].stop if runs else 0)
            runs.append(range(first, self._end(start, limit)))
        return runs


def find_runs(lines: Sequence[Line], guide: Sequence[Line], cautious: bool) -> list[range]:
    """The indices of each run's output. `guide` is the listing to be matched, if there is one.

    With `cautious`, a line after the output is set aside only if a system seems to have printed it.
    """
    finder = _Finder(lines, guide, cautious)
    return [range(finder.indices[run[0]], finder.indices[run[-1]] + 1) for run in finder.runs()]


def run_count(guide: Sequence[Line]) -> int:
    """How many of the runs that `find_runs` finds would make up this listing."""
    openings = [_is_opening(line.text) for line in guide if line.text]
    return sum(openings) if any(openings[:1]) else 1


def is_job(lines: Sequence[Line], runs: Sequence[range], plainly: bool) -> bool:
    """Whether more surrounds the output than a stray line, or a copy of the output itself."""
    inside = {index for run in runs for index in run}
    outside = [line.text for index, line in enumerate(lines) if line.text and index not in inside]
    if any(map(is_system, outside)):
        return True
    different_runs = {tuple(lines[index].text for index in run) for run in runs}
    return not plainly and (len(outside) > 1 or len(different_runs) > 1)
