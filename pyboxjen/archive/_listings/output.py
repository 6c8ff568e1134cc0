"""Finding a program's output in the printout of a whole job.

The output is known by what it says: it begins with the program's first line, and goes on for as
long as the pages hold lines of the kinds that the program prints. The rest must then be accounted
for. A doubtful line at either end is kept, so that the comparison fails on it.
"""

import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import chain, pairwise, takewhile

from pyboxjen.archive._listings.carriage import NEW_PAGE, Line
from pyboxjen.archive._listings.places import ROUTINE_HEADINGS
from pyboxjen.archive._listings.vocabulary import SIGN_OF_A_SYSTEM, is_system, reading_of
from pyboxjen.archive._programs import PROGRAMS

_OPENINGS = {"".join(program.opening.split()) for program in PROGRAMS.values()}
_REAL = re.compile(r"[-+]?[0-9]*+\.[0-9]++(?:[ED][-+ ][0-9]{2})?")
_FIGURE_ROW = re.compile(r"[9.*X]*#[#9.*X]*")
# So many lines together, none like the program's, are some other program's.
_A_BLOCK = 3

Guides = Sequence[Sequence[Line]]
"""The listings to be matched, one for each run."""


def _shape(text: str) -> str:
    """The wording, with # for each real and 9 for each whole number, less any plot."""
    reals_marked = _REAL.sub("#", text.replace("#", "$"))
    shape = re.sub(r"[-+]?[0-9]+", "9", reals_marked).replace(" ", "")
    return re.sub(r"#[.*X]+$", "#", shape)


def _is_opening(text: str) -> bool:
    return text.replace(" ", "") in _OPENINGS


def shows_a_system(lines: Sequence[Line]) -> bool:
    """Whether an operating system has plainly printed some of these lines."""
    return any(SIGN_OF_A_SYSTEM.search(line.text) for line in lines)


class _Finder:
    """Places are counted in the lines that have something on them."""

    def __init__(self, lines: Sequence[Line], guides: Guides, cautious: bool) -> None:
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
        self._guides = [texts for guide in guides if (texts := [n.text for n in guide if n.text])]
        self._shapes = [_shape(text) for text in self._texts]
        self._guide_shapes = [[_shape(text) for text in guide] for guide in self._guides]
        worded = {s for s in set(chain(*self._guide_shapes)) if re.search("[A-Za-z]", s)}
        self._places = defaultdict(list)
        for at, shape in enumerate(self._shapes):
            self._places[shape].append(at)
        self._like_program = [
            shape in worded
            or bool(_FIGURE_ROW.fullmatch(shape))
            or text.startswith(ROUTINE_HEADINGS)
            for text, shape in zip(self._texts, self._shapes, strict=True)
        ]

    def _whole_runs(self) -> dict[int, int]:
        """The first and last of any lines that are worded just as a guide is, from end to end."""
        found: dict[int, int] = {}
        taken: set[int] = set()
        for shapes in sorted(self._guide_shapes, key=len, reverse=True):
            for start in self._places.get(shapes[0], []):
                last = start + len(shapes) - 1
                fits = self._shapes[last : last + 1] == shapes[-1:] and not taken & {start, last}
                if fits and self._shapes[start : last + 1] == shapes:
                    found[start] = last
                    taken.update(range(start, last + 1))
        return found

    def _first_lines(self) -> list[int]:
        openings = [at for at, text in enumerate(self._texts) if _is_opening(text)]
        found = set() if self._guides else set(openings)
        for guide, shapes in zip(self._guides, self._guide_shapes, strict=True):
            matches = self._places.get(shapes[0], [])
            if _is_opening(guide[0]) and not any(map(_is_opening, guide[1:])):
                found.update(openings)
                continue
            # A user's own main program, or a listing that has lost its head.
            amid_a_run = bool(openings and matches and openings[0] < matches[0])
            is_title = shapes.count(shapes[0]) == 1 and not _FIGURE_ROW.fullmatch(shapes[0])
            found.update(matches if is_title and not amid_a_run else matches[:1])
        return sorted(found)

    def _starts(self, whole_runs: dict[int, int]) -> list[int]:
        within = {at for start, last in whole_runs.items() for at in range(start + 1, last + 1)}
        firsts = sorted({*self._first_lines(), *whole_runs} - within)
        # A first line with nothing after it is a stray copy, and not a run.
        starts = [
            start
            for start, limit in pairwise([*firsts, len(self._texts)])
            if start in whole_runs or any(self._like_program[start + 1 : limit])
        ]
        in_guide = {text for text in chain(*self._guides) if len(text.strip()) > 8}
        return starts or [at for at, text in enumerate(self._texts) if text in in_guide][:1]

    def _rest_of_page(self, places: range, page: int) -> list[int]:
        return list(takewhile(lambda at: self._pages[at] == page, places))

    def _is_program_page(self, page: Sequence[int]) -> bool:
        # A plot's page begins with the user's own heading.
        mostly = 2 * sum(self._like_program[at] for at in page) >= len(page)
        if self._like_program[page[0]] or mostly:
            return True
        return self._cautious and not any(is_system(self._texts[at]) for at in page)

    def _is_systems(self, at: int) -> bool:
        return is_system(self._texts[at]) or reading_of(self._texts[at]).telling

    def _doubtful(self, neighbours: Sequence[int]) -> int:
        """How many of the lines next to the output, on its own page, may have been added to it."""
        unknown = list(takewhile(lambda at: not self._is_systems(at), neighbours))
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
        whole_runs = self._whole_runs()
        for start, limit in pairwise([*self._starts(whole_runs), len(self._texts)]):
            first = self._beginning(start, runs[-1].stop if runs else 0)
            runs.append(range(first, self._end(whole_runs.get(start, start), limit)))
        return runs


def find_runs(lines: Sequence[Line], guides: Guides, cautious: bool) -> list[range]:
    """The indices of each run's output. Without `guides`, only a published program's is found.

    With `cautious`, a line after the output is left out only if a system seems to have printed it.
    """
    finder = _Finder(lines, guides, cautious)
    return [range(finder.indices[run[0]], finder.indices[run[-1]] + 1) for run in finder.runs()]


def split_runs(lines: Sequence[Line]) -> Guides:
    """A listing of published programs, cut where each begins."""
    printed = [at for at, line in enumerate(lines) if line.text]
    starts = [at for at in printed if _is_opening(lines[at].text)]
    cuts = starts[1:] if starts[:1] == printed[:1] else []
    return [lines[start:end] for start, end in pairwise([0, *cuts, len(lines)])]


def is_job(lines: Sequence[Line], runs: Sequence[range], plainly: bool) -> bool:
    """Whether more surrounds the output than a stray line, or a copy of the output itself."""
    inside = {index for run in runs for index in run}
    outside = [line.text for index, line in enumerate(lines) if line.text and index not in inside]
    if any(map(is_system, outside)):
        return True
    different_runs = {tuple(lines[index].text for index in run) for run in runs}
    return not plainly and (len(outside) > 1 or len(different_runs) > 1)
