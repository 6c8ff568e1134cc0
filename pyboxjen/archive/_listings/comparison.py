"""What a comparison of two listings found, and its report."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import groupby

from pyboxjen._wording import joined

KINDS = {
    "job": "the job's own",
    "other run": "another run",
    "message": "IBM's error report",
    "figures": "figures that the run did not print",
    "stray": "a stray figure",
    "excused": "excused",
}
_QUOTED = 60
_OF_ANOTHER_RUN = 3


@dataclass(frozen=True)
class Difference:
    r"""A line that differs between two listings or, in a scan, a figure.

    Attributes
    ----------
    routine : str
        The routine that printed it, such as "BJSTAT", or "" if that is not known.
    heading : str
        The heading above it, or "".
    expected_line, actual_line : int or None
        Its line in each file, from 1. A side that lacks it has None.
    expected, actual : str
        Its text on each side. A side that lacks it has "".
    misread : bool
        Whether a scanner or a typist could well have made this difference.
    out_of_order : bool
        Whether the listing has this figure of the scan, but in another place.

    Examples
    --------
    >>> from pyboxjen.archive import compare_text
    >>> [found] = compare_text(" BJDIFF\n AVG = 4.72\n", " BJDIFF\n AVG = 4.75\n").differences
    >>> found.routine, found.expected_line, found.actual
    ('BJDIFF', 2, ' AVG = 4.75')
    """

    routine: str
    heading: str
    expected_line: int | None
    actual_line: int | None
    expected: str
    actual: str
    misread: bool = False
    out_of_order: bool = False


@dataclass(frozen=True)
class SetAside:
    """Lines of a printout that were not compared: the system's, or some that are unaccounted for.

    Attributes
    ----------
    side : str
        The listing that they are in: "expected" or "actual".
    first, last : int
        Their first and last lines in its file, from 1.
    kind : str
        "job" for banners, logs and compiler listings; "message" for an error message of IBM's
        FORTRAN library, with its traceback; "other run" for the output of another run;
        "figures" for any that nothing explains; "stray" for one figure of a scan; or "excused".
    text : str
        The first of the lines.
    lines : tuple of (int, str)
        The number and the text of each line that is not blank.
    reason : str
        Why a person excused them.

    Examples
    --------
    >>> from pyboxjen.archive import compare
    >>> comparison = compare("fixtures/printouts/job_asa.lst", "fixtures/decks/gnp_estimate.lst")
    >>> part = comparison.set_aside[0]
    >>> part.side, part.kind, part.last
    ('expected', 'job', 671)
    """

    side: str
    first: int
    last: int
    kind: str
    text: str
    lines: tuple[tuple[int, str], ...] = field(default=(), repr=False, compare=False)
    reason: str = ""


def part_of(side: str, kind: str, lines: Sequence[tuple[int, str]], reason: str = "") -> SetAside:
    return SetAside(side, lines[0][0], lines[-1][0], kind, lines[0][1].strip(), (*lines,), reason)


@dataclass(frozen=True)
class Comparison:
    r"""What comparing two listings found. It is true if it `passed`.

    The counts are of lines, or in a scan of figures.

    Attributes
    ----------
    mode : str
        "exact", "numeric" or "scan".
    passed : bool
        Whether the listings agree, and every figure is accounted for.
    matched, differed : int
        How many agree, and how many are on both sides but differ.
    missing : int
        Those of the actual listing that the expected one lacks. A scan may lack any.
    extra : int
        Those of the expected listing that the actual one lacks.
    differences : tuple of Difference
        Each difference, in the order printed.
    note : str
        Any advice, or a limit on what could be compared.
    set_aside : tuple of SetAside
        The lines that were not compared, because the system printed them or they are excused.
    unaccounted : tuple of SetAside
        The lines outside the output whose figures are neither the system's nor the run's.
    doubt : str
        Why agreement is not enough, if it is not: a scan may hold only input, for one.

    Examples
    --------
    >>> from pyboxjen.archive import compare_text
    >>> comparison = compare_text(" BJDIFF\n AVG = 4.72\n", " BJDIFF\n")
    >>> bool(comparison), comparison.matched, comparison.extra
    (False, 1, 1)
    """

    mode: str
    passed: bool
    matched: int
    differed: int
    missing: int
    extra: int
    differences: tuple[Difference, ...]
    note: str = ""
    set_aside: tuple[SetAside, ...] = ()
    unaccounted: tuple[SetAside, ...] = ()
    doubt: str = ""

    def __bool__(self) -> bool:
        return self.passed

    @property
    def status(self) -> str:
        """One of "same", "different" and "incomplete", which is agreement as far as it goes."""
        if self.passed:
            return "same"
        in_doubt = self.unaccounted or self.doubt
        return "incomplete" if in_doubt and not self.differences else "different"

    @property
    def confirmed(self) -> float:
        """The share of the actual listing that the expected one bears out, from 0 to 1."""
        return self.matched / max(self.matched + self.differed + self.missing, 1)

    @property
    def verdict(self) -> str:
        """The outcome and the counts, in one line, such as "same: 249 lines matched"."""
        counts = [f"{self.matched:,} {'figures' if self.mode == 'scan' else 'lines'} matched"]
        if self.mode == "scan":
            misread = sum(difference.misread for difference in self.differences)
            moved = sum(difference.out_of_order for difference in self.differences)
            causes = _counted({"look misread": misread, "out of order": moved})
            # Rounded down, so that only the whole is called 100%.
            percent = int(100 * self.confirmed) or ("under 1" if self.matched else 0)
            counts[0] += f" ({percent}% of the listing's)"
            counts += [
                f"{self.differed:,} differed" + (f" ({', '.join(causes)})" if causes else ""),
                f"{self.missing:,} were missing from the scan",
                f"{self.extra:,} were only in the scan",
            ]
        elif self.status == "different":
            counts.append(f"{self.differed:,} differed")
            counts += _counted({"only expected": self.extra, "only actual": self.missing})
        excused = [part for part in self.set_aside if part.kind == "excused"]
        counts += _counted({"unaccounted for": _size(self.unaccounted), "excused": _size(excused)})
        return f"{self.status if self.passed else self.status.upper()}: {', '.join(counts)}"

    def summary(self, limit: int | None = 20) -> str:
        r"""Report the differences by routine and heading, the lines set aside, and the counts.

        Parameters
        ----------
        limit : int or None, default 20
            The most differences to show, and the most of IBM's messages. None shows them all.

        Returns
        -------
        str
            The text that `pyboxjen compare` prints.

        Examples
        --------
        >>> from pyboxjen.archive import compare_text
        >>> print(compare_text(" BJDIFF\n AVG = 4.72\n", " BJDIFF\n AVG = 4.75\n").summary())
        BJDIFF
          expected line 2    | AVG = 4.72
          actual   line 2    | AVG = 4.75
        DIFFERENT: 1 lines matched, 1 differed
        """
        shown, lines = self.differences[:limit], []
        for place, group in groupby(shown, lambda found: (found.routine, found.heading)):
            lines.append(", ".join(filter(None, place)) or "(before any heading)")
            describe = _figure if self.mode == "scan" else _line
            lines += [describe(difference) for difference in group]
        if len(shown) < len(self.differences):
            lines.append(f"... and {len(self.differences) - len(shown):,} more")
        lines += _set_aside_lines(self.set_aside, limit)
        lines += _unaccounted_lines(self.unaccounted, limit)
        return joined("\n", [*lines, *filter(None, [self.note, self.doubt]), self.verdict])


def _size(parts: Sequence[SetAside]) -> int:
    return sum(len(part.lines) for part in parts)


def span_of(part: SetAside) -> str:
    return f"lines {part.first}-{part.last}" if part.last > part.first else f"line {part.last}"


def _set_aside_lines(parts: tuple[SetAside, ...], limit: int | None) -> list[str]:
    messages = [part for part in parts if part.kind == "message"]
    unshown = set() if limit is None else set(messages[limit:])
    lines = []
    for part in parts:
        if part not in unshown:
            words = " ".join(part.text.split())
            quoted = words if len(words) <= _QUOTED else f"{words[:_QUOTED].rstrip()}..."
            why = visible(": ".join(filter(None, [KINDS[part.kind], part.reason])))
            lines.append(f"set aside {part.side} {span_of(part)} ({why}): {visible(quoted)}")
    if unshown:
        lines.append(f"set aside {len(unshown):,} more of IBM's error reports")
    return lines


def _unaccounted_lines(parts: tuple[SetAside, ...], limit: int | None) -> list[str]:
    lines, left = [], _size(parts) if limit is None else limit
    for part in parts[:limit]:
        lines.append(f"unaccounted for, {part.side} {span_of(part)} ({KINDS[part.kind]})")
        shown = part.lines[: max(_OF_ANOTHER_RUN if part.kind == "other run" else left, 1)]
        lines += [f"  line {number:<5}|{visible(text)}" for number, text in shown]
        if len(shown) < len(part.lines):
            lines.append(f"  ... and {len(part.lines) - len(shown):,} more")
        left -= len(shown)
    if limit is not None and len(parts) > limit:
        lines.append(f"... and {_size(parts[limit:]):,} more that are unaccounted for")
    return lines


def _counted(counts: dict[str, int]) -> list[str]:
    return [f"{count:,} {name}" for name, count in counts.items() if count]


def visible(text: str, most: int | None = 200) -> str:
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text[:most])


def _line(difference: Difference) -> str:
    sides = (
        ("expected", difference.expected_line, difference.expected),
        ("actual", difference.actual_line, difference.actual),
    )
    return "\n".join(
        f"  {side:8} " + (f"line {number:<5}|{visible(text)}" if number else "has no such line")
        for side, number, text in sides
    )


def _figure(difference: Difference) -> str:
    scanned = f"  scan line {difference.expected_line}: {difference.expected}"
    if difference.actual_line is None:
        return f"{scanned}, which the listing lacks"
    if difference.out_of_order:
        return f"{scanned}, out of order: the listing has it on line {difference.actual_line}"
    remark = " (looks misread)" if difference.misread else ""
    return f"{scanned}, listing line {difference.actual_line}: {difference.actual}{remark}"
