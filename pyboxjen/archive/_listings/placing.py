"""Deciding whether a scan is a listing with nothing done to it but removals.

Every figure must be found in order, and must keep its place: after its own label, on its own row,
and under its own heading.
"""

from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import accumulate, chain, takewhile
from typing import NamedTuple

from pyboxjen.archive._listings.figures import Keys, is_word


class Placed(NamedTuple):
    rows: list[int]
    """For each line of the scan that was placed, the listing's row on which it ends."""
    complete: bool


def _is_real(key: str) -> bool:
    return "." in key


def _label(row: Keys) -> Keys:
    return tuple(takewhile(lambda key: not _is_real(key), row))


class Listing:
    """A listing's rows, none of them empty. A place is the index of a key among all of them."""

    def __init__(self, rows: Sequence[Keys], sections: Sequence[int]) -> None:
        self.rows = rows
        self._sections = sections
        """The rows at which a routine begins."""
        self._starts = list(accumulate(map(len, rows), initial=0))
        self.keys = list(chain.from_iterable(rows))
        self.counts = Counter(self.keys)
        self.rows_like: dict[Keys, list[int]] = defaultdict(list)
        for at, row in enumerate(rows):
            self.rows_like[row].append(at)

    @cached_property
    def _places(self) -> dict[str, list[int]]:
        places = defaultdict(list)
        for at, key in enumerate(self.keys):
            places[key].append(at)
        return places

    def _row(self, place: int) -> int:
        return bisect_right(self._starts, place) - 1

    def _next(self, key: str, start: int, stop: int) -> int | None:
        places = self._places.get(key, [])
        at = bisect_left(places, start)
        return places[at] if at < len(places) and places[at] < stop else None

    def _crosses_a_section(self, row: int, later: int) -> bool:
        return bisect_right(self._sections, row) != bisect_right(self._sections, later)

    def _may_follow(self, place: int, later: int) -> bool:
        """Whether two keys can be neighbours on a line, once those between them are removed."""
        row, later_row = self._row(place), self._row(later)
        if row != later_row:
            # Lines may be run together, but not from or to the middle of their figures.
            skipped: Iterable[str] = chain(
                self.keys[place + 1 : self._starts[row + 1]],
                self.keys[self._starts[later_row] : later],
            )
            if not is_word(self.keys[place]) and not is_word(self.keys[later]):
                skipped = (self.keys[at] for at in range(place + 1, later))
            labelling = is_word(self.keys[place]) and not is_word(self.keys[later])
            return all(map(is_word, skipped)) and not (labelling and later_row > row + 1)
        between = self.keys[place + 1 : later]
        if is_word(self.keys[later]) or _is_real(self.keys[place]):
            return True
        return all(map(is_word if is_word(self.keys[place]) else _is_real, between))

    def _from(self, line: Keys, place: int, stop: int) -> int | None:
        """The place of a line's last key, if its first is at `place`."""
        for key in line[1:]:
            later = self._next(key, place + 1, stop)
            if later is None or (later > place + 1 and not self._may_follow(place, later)):
                return None
            place = later
        return place

    def _keeps_its_heading(self, line: Keys, first: int, heading: Keys) -> bool:
        """Part of a row proves little, so it must stand in the section of the heading above it."""
        row = self._row(first)
        if sum(not is_word(key) for key in self.rows[row]) <= sum(not is_word(k) for k in line):
            return True
        places = self._places[heading[0]]
        above = places[bisect_left(places, first) - 1]
        return not self._crosses_a_section(self._row(above), row)

    def _search(self, line: Keys, start: int, stop: int, heading: Keys) -> int | None:
        while (first := self._next(line[0], start, stop)) is not None:
            last = self._from(line, first, stop)
            if last is not None and (not heading or self._keeps_its_heading(line, first, heading)):
                return last
            start = first + 1
        return None

    def _is_borrowed(self, previous: int, row: int) -> bool:
        """Whether a row is another section's, standing just where this section's own should."""
        due, found = self.rows[previous + 1], self.rows[row]
        return (
            self._crosses_a_section(previous + 1, row)
            and () != _label(due) == _label(found) != found
            and due != found
            and self.rows[previous] != self.rows[row - 1]
        )

    def row_of(self, key: str) -> int:
        return self._row(self._places[key][0])

    def has_heading(self, words: Keys) -> bool:
        return words in self.rows_like or self._search(words, 0, len(self.keys), ()) is not None

    def place(self, lines: Sequence[Keys], rows: range, whole_rows_first: bool) -> Placed:
        """Give each line its earliest place among `rows`, up to the first that has none."""
        starts, placed = self._starts, list[int]()
        row, start, stop = rows.start, starts[rows.start], starts[rows.stop]
        for at, line in enumerate(lines):
            # `row` is the first that is wholly unused, and `start` the first unused place.
            found = row if row < rows.stop and self.rows[row] == line else None
            if found is None and whole_rows_first and (alike := self.rows_like.get(line)):
                later = bisect_left(alike, row)
                found = alike[later] if later < len(alike) and alike[later] < rows.stop else None
            if found is None:
                heading = lines[at - 1] if at and all(map(is_word, lines[at - 1])) else ()
                figured = not all(map(is_word, line))
                last = self._search(line, start, stop, heading if figured else ())
                if last is None:
                    return Placed(placed, False)
                found, start = self._row(last), last + 1
            else:
                start = starts[found + 1]
            if found > row and placed and self._is_borrowed(row - 1, found):
                return Placed(placed, False)
            placed.append(found)
            row = found + 1
        return Placed(placed, True)

    def best_placing(self, lines: Sequence[Keys], rows: range) -> Placed:
        quick = self.place(lines, rows, whole_rows_first=True)
        if quick.complete or any(key not in self.counts for key in lines[len(quick.rows)]):
            return quick
        # Part of one row may happen to be the whole of a later one.
        thorough = self.place(lines, rows, whole_rows_first=False)
        return max(quick, thorough, key=lambda placed: len(placed.rows))
