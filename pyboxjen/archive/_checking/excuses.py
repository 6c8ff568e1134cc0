"""A person's word that a line of a printout does not count, or that a figure was misread."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from pyboxjen.archive._listings.comparison import Comparison, SetAside, part_of


class Excuse(NamedTuple):
    first: int
    last: int
    reason: str
    figure: str = ""
    """What the file has on that line, if a figure is excused and not the lines."""
    read_as: str = ""


def _corrected(line: str, excuse: Excuse) -> str | None:
    """The line with the figure put right, if it has that figure just once."""
    before, *after = re.split(rf"(?<![0-9.]){re.escape(excuse.figure)}(?![0-9.])", line)
    return before + excuse.read_as + after[0] if len(after) == 1 else None


def _without(parts: Sequence[SetAside], excused: Callable[[int | None], bool]) -> list[SetAside]:
    return [
        part_of(part.side, part.kind, list(lines), part.reason)
        for part in parts
        for gone, lines in groupby(part.lines, lambda line: excused(line[0]))
        if not gone
    ]


class Excused:
    """A printout, as its excuses leave it."""

    def __init__(self, printout: str, excuses: Sequence[Excuse]) -> None:
        self._lines = printout.split("\n")
        self._spans: list[range] = []
        self._parts: list[SetAside] = []
        self.warnings: list[str] = []
        for excuse in excuses:
            numbers = range(excuse.first, min(excuse.last, len(self._lines)) + 1)
            printed = [(n, self._lines[n - 1]) for n in numbers if self._lines[n - 1].strip()]
            if excuse.figure:
                self._correct(excuse, printed)
                continue
            self._spans.append(numbers)
            if numbers:
                lines = printed or [(number, "") for number in numbers]
                self._parts.append(part_of("expected", "excused", lines, excuse.reason))
            else:
                self.warnings.append(
                    f"line {excuse.first} is excused, but the printout is shorter."
                )

    def _correct(self, excuse: Excuse, printed: Sequence[tuple[int, str]]) -> None:
        if not printed or (line := _corrected(printed[0][1], excuse)) is None:
            self.warnings.append(
                f"line {excuse.first} does not have {excuse.figure!r} just once, so its excuse was "
                "not used. Give the figure as the file has it, with a neighbour if it recurs."
            )
            return
        self._lines[excuse.first - 1] = line
        reason = f"{excuse.figure} is read as {excuse.read_as}: {excuse.reason}"
        self._parts.append(part_of("expected", "excused", printed, reason))

    def _is_excused(self, number: int | None) -> bool:
        return number is not None and any(number in span for span in self._spans)

    def text(self, scan: bool) -> str:
        """A scan may lack any line, so there an excused one is simply taken out."""
        lines = enumerate(self._lines, 1)
        return "\n".join("" if scan and self._is_excused(n) else line for n, line in lines)

    def _covers_most(self, found: Comparison) -> bool:
        elsewhere = {n for part in (*found.set_aside, *found.unaccounted) for n, _ in part.lines}
        elsewhere |= {d.expected_line or 0 for d in found.differences if d.actual_line is None}
        covered = {n for span in self._spans for n in span if self._lines[n - 1].strip()}
        return 2 * len(covered - elsewhere) >= found.matched + found.differed

    def applied_to(self, found: Comparison) -> Comparison:
        if not self._parts:
            return found
        dropped = [d for d in found.differences if self._is_excused(d.expected_line)]
        extra = sum(difference.actual_line is None for difference in dropped)
        differences = tuple(d for d in found.differences if not self._is_excused(d.expected_line))
        unaccounted = tuple(_without(found.unaccounted, self._is_excused))
        set_aside = [*_without(found.set_aside, self._is_excused), *self._parts]
        doubt = found.doubt
        if found.mode != "scan" and self._covers_most(found):
            doubt = "Half of the output or more is excused, so the rest shows too little."
        return replace(
            found,
            passed=not (differences or unaccounted or doubt),
            differed=found.differed - len(dropped) + extra,
            extra=found.extra - extra,
            differences=differences,
            note=found.note if differences or not dropped else "",
            set_aside=tuple(sorted(set_aside, key=lambda part: part.first)),
            unaccounted=unaccounted,
            doubt=doubt,
        )
