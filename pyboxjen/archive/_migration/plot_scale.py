"""MINV, MAXV and NPTS, which no printout states, from where the marks of its plot fell.

BJPLOT puts a value v in place IFIX((v - MINV) * (NPTS - 1) / (MAXV - MINV) + 1.5), within 1 and
NPTS. Several scales may give the same marks, and then the roundest is taken.
"""

import math
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from pyboxjen.fortran import Real, limfix

_WIDEST = 135
_USUAL_WIDTHS = (51, 101)
_LARGEST = 10**9
# A little more, for a value that lies just between two places.
_HALF = 0.5001

Mark = tuple[float, int]
"""A value, and the index of its mark in its record."""


class Scale(NamedTuple):
    margin: int
    """The index in a record of the plot's first place."""
    minv: int
    maxv: int
    npts: int

    def mark(self, value: Real) -> int:
        place = limfix((value - self.minv) * (self.npts - 1) / (self.maxv - self.minv) + 1.5)
        return self.margin + max(min(place, self.npts), 1) - 1

    @property
    def zero(self) -> int | None:
        """The index of the dot that marks zero, if that is on the plot."""
        steps = math.trunc(-self.minv * (self.npts - 1) / (self.maxv - self.minv))
        return self.margin + max(steps, 0) if steps < max(self.npts, 1) else None


def _offsets(marks: Sequence[Mark], slope: float) -> tuple[float, float]:
    """The range of b for which each index is slope * value + b, rounded or held at an edge."""
    first, last = min(at for _, at in marks), max(at for _, at in marks)
    low = max((at - _HALF - slope * value for value, at in marks if at > first), default=-math.inf)
    high = min((at + _HALF - slope * value for value, at in marks if at < last), default=math.inf)
    return low, high


def _slopes(marks: Sequence[Mark]) -> tuple[float, float]:
    """The least and the greatest columns to a unit that the marks allow."""
    first, last = min(at for _, at in marks), max(at for _, at in marks)
    least, most = 0.0, math.inf
    for value, at in marks:
        for other, other_at in marks:
            if value > other and at > first and other_at < last:
                least = max(least, (at - other_at - 2 * _HALF) / (value - other))
            if value > other and at < last and other_at > first:
                most = min(most, (at - other_at + 2 * _HALF) / (value - other))
    return least, most


def _round_numbers(low: float, high: float) -> set[int]:
    """A few whole numbers within the range, for each count of final zeros."""
    low, high = max(low, -_LARGEST), min(high, _LARGEST)
    found = set()
    for unit in (10**power for power in range(9)):
        first, last = math.ceil(low / unit), math.floor(high / unit)
        middle = (first + last) // 2
        nearby = (first, middle, middle + 1, last) if last - first > 6 else range(first, last + 1)
        found |= {unit * count for count in nearby}
    return found


def _oddness(scale: Scale, named: set[int]) -> int:
    digits = [0 if v in named else 1 + len(str(abs(v)).rstrip("0")) for v in scale[1:3]]
    return sum(digits) + (0 if scale.npts in _USUAL_WIDTHS else 2 if scale.npts % 10 == 1 else 4)


def _scales(
    marks: Sequence[Mark], margins: range, least_end: int, named: set[int]
) -> Iterator[Scale]:
    least, most = _slopes(marks)
    if least >= most:
        return
    values = [value for value, _ in marks]
    # If all the marks are at the edges, any steep enough scale will do.
    most = min(most, max(4 * least, _WIDEST / (max(values) - min(values) or 1)))
    least = max(least, most / 1e6)
    offsets: dict[float, tuple[float, float]] = {}
    for margin in margins:
        for npts in range(max(least_end - margin + 1, 2), _WIDEST + 1):
            spans = _round_numbers(max((npts - 1) / most, 1), (npts - 1) / least)
            if npts in _USUAL_WIDTHS:
                spans |= {high - low for low in named for high in named if low < high}
            for span in spans:
                slope = (npts - 1) / span
                if slope not in offsets:
                    offsets[slope] = _offsets(marks, slope)
                low, high = ((margin - offset) / slope for offset in reversed(offsets[slope]))
                for minv in _round_numbers(low, high) | {v for v in named if low <= v <= high}:
                    yield Scale(margin, minv, minv + span, npts)


def plot_scale(
    records: Sequence[str],
    start: int,
    x: Sequence[float],
    y: Sequence[float],
    heading: str,
    real: type[Real],
) -> Scale | None:
    """A scale that gives the marks which the records have from `start` on."""
    every: list[Mark] = []
    for record, datum, forecast in zip(records, x, y, strict=True):
        if (at := record.find("X", start)) < 0:
            return None
        star = record.find("*", start)
        every += [(datum, at), (forecast, at if star < 0 else star)]
    # Only the least and the greatest value at each place tell anything.
    every.sort()
    ends = {at: value for value, at in every}, {at: value for value, at in reversed(every)}
    marks = sorted({(value, at) for end in ends for at, value in end.items()})
    dots = {record.find(".", start) for record in records} - {-1}
    places = {at for _, at in marks} | dots
    # Where no dot shows, it is off the plot or under a mark in every row.
    hidden = set.intersection(*({r.find("X", start), r.find("*", start)} for r in records))
    zeros: set[int | None] = {*dots} or {None, *hidden}
    named = {int(number) for number in re.findall(r"(?<![\d.])-?\d{1,9}\b", heading)[:10]}
    narrow = [Scale(min(places), 0, 1, 1)]
    margins = range(start, min(places) + 1)
    scales = narrow if len(places) == 1 else _scales(marks, margins, max(places), named)
    fitting = (scale for scale in scales if scale.zero in zeros)
    for scale in sorted(fitting, key=lambda scale: (_oddness(scale, named), scale)):
        if all(scale.mark(real(value)) == at for value, at in marks):
            return scale
    return None
