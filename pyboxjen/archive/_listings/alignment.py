"""Lining a scan's words and figures up with a listing's, by dynamic programming.

A scan loses long stretches and gains stray marks, so a gap in it costs little for its length.
Two unlike figures in the same place cost less than two gaps, so they are seen to differ.
"""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from pyboxjen.archive._listings.figures import REAL, WHOLE, WORD, Token

_NEVER = -1e9
_SAME = {WORD: 200, WHOLE: 150, REAL: 400}
_SAME_ZERO = 150
_ONE_CHARACTER_OFF = {WORD: 100, WHOLE: -60, REAL: 60}
_UNLIKE = {WORD: _NEVER, WHOLE: -220, REAL: -100}
_OTHER_DECIMALS = -250
_POINT_LOST = -240
_LOST_START, _LOST_EACH = 200, 2
_STRAY = 50

_MOST_CELLS = 30_000_000
_ANCHOR_LENGTH = 8

Pairs = list[tuple[int, int]]


def _neighbours(key: str) -> set[str]:
    """Keys share one of these if one character is changed, lost or gained between them."""
    cuts = [(key[:i], key[i + 1 :]) for i in range(len(key))]
    return {f"{a}?{b}" for a, b in cuts} | {f"{key[:i]}?{key[i:]}" for i in range(len(key) + 1)}


def _decimals(key: str) -> int:
    return len(key.partition(".")[2])


class _Scores:
    """The worth of pairing a scanned token with each token of the listing."""

    def __init__(self, listing: Sequence[Token]) -> None:
        self._index: dict[tuple[str, str], int] = {}
        self._columns = np.array(
            [self._index.setdefault(token[:2], len(self._index)) for token in listing]
        )
        self._kinds = np.array([kind for kind, _ in self._index])
        self._decimals = np.array([_decimals(key) for _, key in self._index])
        self._near = defaultdict(list)
        for (kind, key), index in self._index.items():
            for neighbour in _neighbours(key):
                self._near[kind, neighbour].append(index)

    def of(self, token: Token) -> NDArray[np.float64]:
        kind, key = token[:2]
        scores = np.where(self._kinds == kind, float(_UNLIKE[kind]), _NEVER)
        scores[self._decimals != _decimals(key)] += _OTHER_DECIMALS
        if kind == WHOLE:
            scores[self._kinds == REAL] = _POINT_LOST
        if not (kind == REAL and token.on_scale):
            for neighbour in _neighbours(key):
                scores[self._near.get((kind, neighbour), [])] = _ONE_CHARACTER_OFF[kind]
        if (kind, key) in self._index:
            scores[self._index[kind, key]] = _SAME_ZERO if key == "0.0" else _SAME[kind]
        result: NDArray[np.float64] = scores[self._columns]
        return result


def _best_pairs(scan: Sequence[Token], listing: Sequence[Token]) -> Pairs:
    scores, width = _Scores(listing), len(listing) + 1
    paired, lost, loss_starts = np.zeros((3, len(scan), width), bool)
    slope = _LOST_EACH * np.arange(width)
    # A scan may begin and end anywhere in the listing, however far from its ends.
    best = np.r_[0.0, np.full(width - 1, -_LOST_START)]
    for row, token in enumerate(scan):
        stray, pair = best - _STRAY, np.r_[_NEVER, best[:-1] + scores.of(token)]
        paired[row] = pair >= stray
        here = np.maximum(pair, stray)
        peak = np.maximum.accumulate(here + slope)
        loss_starts[row] = here + slope == peak
        after_loss = peak - slope - _LOST_START
        lost[row] = after_loss > here
        best = np.maximum(here, after_loss)
    best[-1] += _LOST_START
    pairs, column = [], int(best.argmax())
    for row in reversed(range(len(scan))):
        if lost[row, column]:
            column = int(np.flatnonzero(loss_starts[row, :column])[-1])
        if paired[row, column]:
            column -= 1
            pairs.append((row, column))
    return pairs[::-1]


def _unique_runs(tokens: Sequence[Token]) -> dict[tuple[str, ...], int]:
    keys = [token.key for token in tokens]
    runs = list(zip(*(keys[shift:] for shift in range(_ANCHOR_LENGTH)), strict=False))
    counts = Counter(runs)
    return {run: index for index, run in enumerate(runs) if counts[run] == 1}


def longest_chain(pairs: Iterable[tuple[int, int]]) -> Pairs:
    """The most pairs that rise in both their members. They already rise in the first."""
    ends: list[int] = []
    links: list[tuple[int, int, int]] = []
    for row, column in pairs:
        length = bisect_left(ends, column)
        ends[length : length + 1] = [column]
        links.append((length, row, column))
    wanted, chain = len(ends) - 1, []
    for length, row, column in reversed(links):
        if length == wanted:
            chain.append((row, column))
            wanted -= 1
    return chain[::-1]


def _middle(scan: Sequence[Token], listing: Sequence[Token]) -> tuple[int, int]:
    """Where to cut both in two: amid the longest ordered chain of runs unique to each."""
    in_listing = _unique_runs(listing)
    runs = _unique_runs(scan).items()
    chain = longest_chain((row + 1, in_listing[run] + 1) for run, row in runs if run in in_listing)
    return chain[len(chain) // 2] if len(chain) > 2 else (len(scan) // 2, len(listing) // 2)


def align(scan: Sequence[Token], listing: Sequence[Token]) -> Pairs:
    """The indices of tokens that correspond, in order."""
    if not scan or not listing:
        return []
    if len(scan) * len(listing) <= _MOST_CELLS:
        return _best_pairs(scan, listing)
    row, column = _middle(scan, listing)
    later = align(scan[row:], listing[column:])
    return align(scan[:row], listing[:column]) + [(row + i, column + j) for i, j in later]
