"""Saying which figures of a scan are not the listing's."""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from pyboxjen.archive._listings.comparison import Difference
from pyboxjen.archive._listings.figures import WHOLE, WORD, Keys, Token, looks_misread, tokens
from pyboxjen.archive._listings.places import Place, places
from pyboxjen.archive._listings.placing import Listing

# Beyond so many pairs of lines, they are first lined up by those that are the same.
_MOST_PAIRS = 2_000_000
# A few seconds' worth of aligning, in pairs of figures, and what each scanned one costs besides.
_EFFORT, _OVERHEAD = 100_000_000, 3000


class Rows(NamedTuple):
    """The lines of a file that have a word or a figure."""

    keys: Sequence[Keys]
    numbers: Sequence[int]
    texts: Sequence[str]
    """Every line of the file, from the first."""

    def tokens(self, rows: range) -> list[Token]:
        """With those of any lines between them, whose garbled words may still help to align."""
        numbers = range(self.numbers[rows[0]], self.numbers[rows[-1]] + 1) if rows else rows
        return [token for number in numbers for token in tokens(self.texts[number - 1], number)]


def _same(scanned: Token, printed: Token) -> bool:
    return (scanned.key == printed.key and not scanned.spoilt) or scanned.text == printed.text


def _roughly(scan: Sequence[Token], listing: Sequence[Token]) -> dict[int, int]:
    """Pairs by position if the two are as long, and otherwise each figure with its next equal."""
    if len(scan) == len(listing):
        return {at: at for at in range(len(scan))}
    spare = defaultdict(list)
    for at in reversed(range(len(listing))):
        spare[listing[at].key].append(at)
    return {at: spare[token.key].pop() for at, token in enumerate(scan) if spare[token.key]}


class Misplaced:
    def __init__(self, scan: Rows, printed: Rows, listing: Listing, records: Sequence[str]) -> None:
        self._scan, self._printed, self._listing, self._records = scan, printed, listing, records
        self._effort_left = _EFFORT

    @cached_property
    def _places(self) -> list[Place]:
        return places(self._records)

    def _unique_lines(self, lines: range, rows: range) -> list[tuple[int, int]]:
        from pyboxjen.archive._listings.alignment import longest_chain

        keys, alike = self._scan.keys, self._listing.rows_like
        counts = Counter(keys[lines.start : lines.stop])
        unique = (at for at in lines if counts[keys[at]] == 1 == len(alike.get(keys[at], ())))
        return longest_chain((at, row) for at in unique if (row := alike[keys[at]][0]) in rows)

    def _known_lines(self, lines: range, rows: range) -> list[tuple[int, int]]:
        """In a listing that repeats itself, the earliest row for each line that has one."""
        pairs, row = [], rows.start
        for at in lines:
            if alike := self._listing.rows_like.get(self._scan.keys[at]):
                later = bisect_left(alike, row)
                if later == len(alike) or alike[later] not in rows:
                    return []
                pairs.append((at, alike[later]))
                row = alike[later] + 1
        return pairs

    def _stretches(self, lines: range, rows: range) -> Iterator[tuple[range, range]]:
        """Parts of the two that correspond, and that are small enough to align."""
        large = len(lines) * len(rows) > _MOST_PAIRS
        anchors = (
            (self._unique_lines(lines, rows) or self._known_lines(lines, rows)) if large else []
        )
        if not anchors:
            yield lines, rows
            return
        ends = [(lines.start - 1, rows.start - 1), *anchors, (lines.stop, rows.stop)]
        for (line, row), (next_line, next_row) in pairwise(ends):
            if next_line > line + 1:
                between = range(row + 1, next_row)
                keys = self._scan.keys[line + 1 : next_line]
                if not self._listing.best_placing(keys, between).complete:
                    yield from self._stretches(range(line + 1, next_line), between)

    def _unplaced(self, scanned: Token, place: Place, others: Sequence[Token]) -> Difference:
        """A figure that has no partner where it stands."""
        if scanned.key not in self._listing.counts or scanned.spoilt:
            return Difference(*place, scanned.line, None, scanned.text, "")
        # Of equal figures, one that the scan has not matched is the likelier.
        found = next((token for token in others if token.key == scanned.key), None)
        line = found.line if found else self._printed.numbers[self._listing.row_of(scanned.key)]
        text = found.text if found else scanned.text
        return Difference(*place, scanned.line, line, scanned.text, text, out_of_order=True)

    def _aligned(self, lines: range, rows: range) -> Iterator[Difference | Token]:
        from pyboxjen.archive._listings.alignment import align

        scan, listing = self._scan.tokens(lines), self._printed.tokens(rows)
        effort = len(scan) * (len(listing) + _OVERHEAD)
        if effort <= self._effort_left:
            self._effort_left -= effort
            partners = dict(align(scan, listing))
        else:
            partners = _roughly(scan, listing)
        taken = set(partners.values())
        unmatched = {t.key: t for at, t in reversed([*enumerate(listing)]) if at not in taken}
        above = self._printed.numbers[rows.start - 1] if rows.start else 0
        place = self._places[above - 1] if above else Place("", "")
        for index, scanned in enumerate(scan):
            printed = listing[partners[index]] if index in partners else None
            place = self._places[printed.line - 1] if printed else place
            if scanned.kind == WORD or (printed and _same(scanned, printed)):
                continue
            if printed is None and (scanned.kind == WHOLE or scanned.on_scale):
                yield scanned
            elif printed is None:
                spare = [unmatched[scanned.key]] if scanned.key in unmatched else []
                yield self._unplaced(scanned, place, spare)
            else:
                misread = looks_misread(scanned, printed)
                yield Difference(
                    *place, scanned.line, printed.line, scanned.text, printed.text, misread
                )

    def _out_of_place(self, strays: Sequence[Token]) -> list[Difference]:
        """Figures that are there in order, but have left their label, row or heading."""
        lines = dict(zip(self._scan.numbers, map(list, self._scan.keys), strict=True))
        for stray in strays:
            if stray.key in lines.get(stray.line, []):
                # A plot's label comes after the figures of the row that it strays into.
                keys = lines[stray.line]
                del keys[len(keys) - 1 - keys[::-1].index(stray.key)]
        kept = [at for at, keys in enumerate(lines.values()) if keys]
        rest = [tuple(keys) for keys in lines.values() if keys]
        placed, complete = self._listing.best_placing(rest, range(len(self._printed.keys)))
        if complete:
            return []
        line = self._scan.tokens(range(kept[len(placed)], kept[len(placed)] + 1))
        place = self._places[self._printed.numbers[placed[-1]] - 1] if placed else Place("", "")
        reals = [token for token in line if "." in token.key]
        return [self._unplaced(token, place, []) for token in reals or line[-1:]]

    def faults(self) -> tuple[list[Difference], list[Token]]:
        """The differences, and the strays, which may be page numbers or a plot's labels."""
        everything = range(len(self._scan.keys)), range(len(self._printed.keys))
        found = [d for pair in self._stretches(*everything) for d in self._aligned(*pair)]
        strays = [fault for fault in found if isinstance(fault, Token)]
        differences = [fault for fault in found if isinstance(fault, Difference)]
        return differences or self._out_of_place(strays), strays
