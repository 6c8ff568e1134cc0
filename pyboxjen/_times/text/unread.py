"""What the numbers in labels show of their order, though the labels cannot be read as times."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise, permutations

from pyboxjen._times.text.numbers import numbers_in
from pyboxjen._times.units import YEARS

# The share of steps that may go back in rows that are in order: days do, when a month's name is
# not known. Where more than the rest go back, the rows run backwards whatever the labels are.
_FEW = 0.25


def are_out_of_order(labels: Sequence[str]) -> bool | None:
    """Whether labels that look like times fail to rise, or None if they do not look like times."""
    distinct = list(dict.fromkeys(labels))
    numbers = list(map(numbers_in, distinct))
    width = Counter(map(len, numbers)).most_common(1)[0][0]
    rows = [row for row in numbers if len(row) == width]
    if not 0 < width < 8 or len(rows) < max(3, 0.8 * len(distinct)):
        return None
    fields = list(zip(*rows, strict=True))
    years = [field for field in fields if all(number in YEARS for number in field)][:1]
    small = [field for field in fields if max(field) <= 366]
    like_dates = bool(years) or (width > 1 and min(map(max, fields)) <= 12)
    like_dates &= all(max(field) <= 366 or min(field) in YEARS for field in fields)
    falls = min(
        _share_of_falls([*years, *order]) for order in permutations(small[:3] or fields[:1])
    )
    backwards = falls > 1 - _FEW or _share_of_falls(years) == 1
    if len(distinct) < len(labels):
        # In a long table a later series may start earlier, and shops may be numbered downwards.
        return backwards if like_dates and len(distinct) > 5 else None
    if not like_dates:
        return backwards if backwards or falls < _FEW else None
    worded = len({re.sub(r"[\d\W]", "", text) for text in distinct}) > 1
    return backwards or _share_of_falls(years) > 0 or (falls > _FEW and not worded)


def _share_of_falls(fields: Sequence[Sequence[int]]) -> float:
    """Of the steps at which the numbers change, the share that go back."""
    steps = [b < a for a, b in pairwise(zip(*fields, strict=True)) if a != b]
    return sum(steps) / max(len(steps), 1)
