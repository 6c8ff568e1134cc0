"""What a comparison of two listings found, and its report."""

from dataclasses import dataclass
from itertools import groupby


@dataclass(frozen=True)
class Difference:
    """A line, or in a scan a figure, that differs. A side that lacks it has None for its line."""

    routine: str
    heading: str
    expected_line: int | None
    actual_line: int | None
    expected: str
    actual: str
    misread: bool = False
    """Whether a scanner or a typist could well have made this difference."""


@dataclass(frozen=True)
class Comparison:
    """The counts are of lines, or with `mode` "scan" of figures. It is true if it `passed`."""

    mode: str
    passed: bool
    matched: int
    differed: int
    missing: int
    """Those of the actual listing that the expected one lacks. A scan may lack any."""
    extra: int
    """Those of the expected listing that the actual one lacks."""
    differences: tuple[Difference, ...]
    note: str = ""

    def __bool__(self) -> bool:
        return self.passed

    @property
    def verdict(self) -> str:
        """The counts, in one line."""
        counts = [f"{self.matched:,} {'figures' if self.mode == 'scan' else 'lines'} matched"]
        if self.mode == "scan":
            misread = sum(difference.misread for difference in self.differences)
            counts += [
                f"{self.differed:,} differed" + f" ({misread:,} look misread)" * bool(misread),
                f"{self.missing:,} were missing from the scan",
                f"{self.extra:,} were only in the scan",
            ]
        elif not self.passed:
            counts.append(f"{self.differed:,} differed")
            counts += [f"{self.extra:,} only expected"] * bool(self.extra)
            counts += [f"{self.missing:,} only actual"] * bool(self.missing)
        return f"{'same' if self.passed else 'DIFFERENT'}: {', '.join(counts)}"

    def summary(self, limit: int | None = 20) -> str:
        """The first `limit` differences, by routine and heading, and then the counts."""
        shown, lines = self.differences[:limit], []
        for place, group in groupby(shown, lambda found: (found.routine, found.heading)):
            lines.append(", ".join(filter(None, place)) or "(before any heading)")
            describe = _figure if self.mode == "scan" else _line
            lines += [describe(difference) for difference in group]
        if len(shown) < len(self.differences):
            lines.append(f"... and {len(self.differences) - len(shown):,} more")
        return "\n".join([*lines, *filter(None, [self.note]), self.verdict])


def _visible(text: str) -> str:
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text[:200])


def _line(difference: Difference) -> str:
    sides = (
        ("expected", difference.expected_line, difference.expected),
        ("actual", difference.actual_line, difference.actual),
    )
    return "\n".join(
        f"  {side:8} " + (f"line {number:<5}|{_visible(text)}" if number else "has no such line")
        for side, number, text in sides
    )


def _figure(difference: Difference) -> str:
    scanned = f"  scan line {difference.expected_line}: {difference.expected}"
    if difference.actual_line is None:
        return f"{scanned}, which the listing lacks"
    remark = " (looks misread)" if difference.misread else ""
    return f"{scanned}, listing line {difference.actual_line}: {difference.actual}{remark}"
