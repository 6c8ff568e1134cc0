"""Comparing two raw listings line by line, exactly or to the last digits."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from difflib import SequenceMatcher
from itertools import zip_longest

from pyboxjen.archive._listings.carriage import Line
from pyboxjen.archive._listings.comparison import Comparison, Difference
from pyboxjen.archive._listings.places import places

_REAL = re.compile(r"(-?[0-9]{0,40}+\.[0-9]{1,60}+(?:[ED][-+ ][0-9]{2}|[-+][0-9]{3}(?![0-9.]))?)")
_BETWEEN_DIGITS = re.compile(r"(?<=[0-9]) +(?=[0-9])")
_LONGEST_TO_ALIGN = 4000

Pair = tuple[int | None, int | None]


def _parts(line: str) -> tuple[list[str], list[str]]:
    """The carriage control and the text around the line's reals, without blanks; and the reals."""
    pieces = _REAL.split(line[1:])
    words = ["".join(_BETWEEN_DIGITS.sub("|", piece).split()) for piece in pieces[0::2]]
    # A plot's marks follow from the figures on their line, and may move with the last digit.
    if len(words) > 1 and re.fullmatch(r"[.*]*X[.*]*", words[-1]):
        words[-1] = ""
    return [line[:1].strip(), *words], pieces[1::2]


def _value(text: str) -> Decimal:
    return Decimal(re.sub(r"(?<=[0-9])[ED]?([-+ ])", lambda m: f"E{m[1].strip()}", text))


def _close(expected: str, actual: str, tolerance: int) -> bool:
    values = _value(expected), _value(actual)
    # FORTRAN IV G prints zero as 0.0 whatever the field, so the finer side sets the unit.
    last_digit = min(int(value.as_tuple().exponent) for value in values)
    return abs(values[0] - values[1]) <= Decimal(tolerance).scaleb(last_digit)


def _agree(expected: str, actual: str, tolerance: int | None) -> bool:
    if expected == actual or tolerance is None:
        return expected == actual
    (words, reals), (other_words, other_reals) = _parts(expected), _parts(actual)
    return words == other_words and all(
        _close(one, other, tolerance) for one, other in zip(reals, other_reals, strict=True)
    )


def corresponding(expected: Sequence[str], actual: Sequence[str]) -> Iterator[Pair]:
    """Lines that correspond. Their wording decides it, since any figure may differ."""
    if len(expected) == len(actual):
        yield from enumerate(range(len(actual)))
        return
    left, right = (["|".join(_parts(line)[0]) for line in lines] for lines in (expected, actual))
    start = next((i for i, (a, b) in enumerate(zip(left, right, strict=False)) if a != b), None)
    start = min(len(left), len(right)) if start is None else start
    end = 0
    while end < min(len(left), len(right)) - start and left[-1 - end] == right[-1 - end]:
        end += 1
    middle = left[start : len(left) - end], right[start : len(right) - end]
    blocks = [(0, len(middle[0]), 0, len(middle[1]))]
    if max(map(len, middle)) <= _LONGEST_TO_ALIGN:
        blocks = [opcode[1:] for opcode in SequenceMatcher(None, *middle).get_opcodes()]
    yield from enumerate(range(start))
    for i1, i2, j1, j2 in blocks:
        yield from zip_longest(range(start + i1, start + i2), range(start + j1, start + j2))
    yield from ((len(left) - back, len(right) - back) for back in range(end, 0, -1))


def compare_lines(old: Sequence[Line], new: Sequence[Line], tolerance: int | None) -> Comparison:
    """With a `tolerance`, reals may differ by that many units in their last printed digit."""
    expected, actual = [line.record for line in old], [line.record for line in new]
    pairs = list(corresponding(expected, actual))
    unlike = [
        (i, j)
        for i, j in pairs
        if i is None or j is None or not _agree(expected[i], actual[j], tolerance)
    ]
    in_expected, in_actual = (places(expected), places(actual)) if unlike else ([], [])
    differences = tuple(
        Difference(
            *(in_expected[i or 0] if j is None else in_actual[j]),
            expected_line=None if i is None else old[i].number,
            actual_line=None if j is None else new[j].number,
            expected="" if i is None else expected[i],
            actual="" if j is None else actual[j],
        )
        for i, j in unlike
    )
    missing, extra = sum(i is None for i, _ in unlike), sum(j is None for _, j in unlike)
    return Comparison(
        "exact" if tolerance is None else "numeric",
        bool(pairs) and not unlike,
        len(pairs) - len(unlike),
        len(unlike) - missing - extra,
        missing,
        extra,
        differences,
    )
