"""Trying every single repair of a table's cards against figures that were computed from it.

Booker's programs echo no data. But what they print first is quick to work out for each repair, and
as a rule only the right repair gives the printed figures.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import combinations, pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pyboxjen.archive._diagnosis import faults
from pyboxjen.archive._diagnosis.faults import Fault
from pyboxjen.archive._diagnosis.layout import Reader, data_layout
from pyboxjen.fortran import Card, Format

Floats = NDArray[np.float64]

_MOST_FOR_EVERY_PAIR = 120
_ROUNDING, _PRECISION = 5.1e-5, 2e-6
_STEPS = 8


class Evidence(NamedTuple):
    printed: Floats
    computed: Callable[[Floats], Floats]
    """From a stack of tables, each one's figures in the order of `printed`."""
    rows: int
    columns: int
    row_name: Callable[[int], str]


class Trials:
    def __init__(self, form: Format, evidence: Evidence, reader: Reader) -> None:
        self._evidence, self._size, self._reader = evidence, evidence.columns, reader
        self._allowed = _ROUNDING + _PRECISION * np.abs(evidence.printed).max()
        self._shares = data_layout(form, range(1, self._size + 1))
        self._count = evidence.rows * len(self._shares)
        self._read = cache(self._values)

    def _values(self, card: Card | None, share: int) -> list[float] | None:
        form, terms, _ = self._shares[share]
        fields = self._reader.data(card, form, terms) if card and terms else None
        return [float(field.value) for field in fields] if fields else None

    def _table(self, cards: Sequence[Card | None]) -> Floats:
        values: list[float] = []
        for at, card in enumerate(cards):
            share = at % len(self._shares)
            values += self._read(card, share) or [0.0] * len(self._shares[share].terms)
        return np.array(values)

    def _cells(self, card: int) -> range:
        row, share = divmod(card, len(self._shares))
        terms = self._shares[share].terms
        start = row * self._size + terms.start - 1
        return range(start, start + len(terms))

    def _misfit(self, tables: Floats) -> Floats:
        stack = tables.reshape(len(tables), -1, self._size)
        return self._evidence.computed(stack) - self._evidence.printed

    def _error(self, table: Floats) -> float:
        """Up to 1 is within the printout's rounding."""
        return float(np.abs(self._misfit(table[None])).max() / self._allowed)

    def fits(self, cards: Sequence[Card]) -> bool:
        return len(cards) == self._count and self._error(self._table(cards)) <= 1

    def _fits_once_solved(self, table: Floats, cells: range) -> bool:
        """With the values in `cells` chosen by Gauss-Newton steps."""
        table, columns = table.copy(), np.arange(cells.start, cells.stop)
        rows = table.reshape(-1, self._size)
        middle = np.median(rows, axis=0)
        spread = (np.median(np.abs(rows - middle), axis=0) + 0.01)[columns % self._size]
        moves = np.zeros((len(cells) + 1, len(table)))
        moves[1 + np.arange(len(cells)), columns] = 1e-4 * spread
        table[columns] = middle[columns % self._size]
        least = np.inf
        for step in range(_STEPS):
            misfit, *moved = self._misfit(table + moves)
            error = float(np.abs(misfit).max() / self._allowed)
            slopes = (np.array(moved) - misfit).T / 1e-4
            stuck = not slopes.any() or not np.isfinite(slopes).all()
            if error <= 1 or stuck or (step > 2 and error > 0.9 * least):
                return error <= 1
            least = min(error, least)
            table[columns] -= spread * np.linalg.lstsq(slopes, misfit, rcond=None)[0]
        return False

    def _holding(self, at: int) -> str:
        cells, size = self._cells(at), self._size
        part = faults.numbered("column", [cell % size + 1 for cell in cells]) + " of "
        return part * (len(cells) < size) + self._evidence.row_name(cells.start // size)

    def _lost(self, before: Sequence[Card], data: Sequence[Card]) -> list[Fault]:
        found = [
            faults.lost([*before, *data], len(before) + at, self._holding(at))
            for at in range(self._count)
            if (cells := self._cells(at))
            and self._fits_once_solved(self._table([*data[:at], None, *data[at:]]), cells)
        ]
        if len(found) < 2:
            return found
        first, last = found[0].cards[0], found[-1].cards[0]
        text = (
            f"a card is lost between cards {first - 1} and {last}. The printed figures do not "
            "depend on what it held, so they cannot show where."
        )
        return [Fault("lost", tuple(range(first, last + 1)), text)]

    def _swaps(self, data: Sequence[Card], pairs: Iterator[tuple[int, int]]) -> list[Fault]:
        evidence = "the printed figures need them the other way round"
        return [
            faults.swapped(data[one], data[other], evidence)
            for one, other in pairs
            if self.fits(faults.exchanged(data, one, other))
        ]

    def _with_the_right_count(self, data: Sequence[Card]) -> Iterator[list[Fault]]:
        table, places = self._table(data), [at for at in range(len(data)) if self._cells(at)]
        if self._error(table) > 1:
            yield self._swaps(data, pairwise(range(len(data))))
            needs = "the printed figures need another value in "
            yield [
                faults.mispunched(data[at], needs + self._holding(at))
                for at in places
                if self._fits_once_solved(table, self._cells(at))
            ]
            if len(data) <= _MOST_FOR_EVERY_PAIR:
                yield self._swaps(data, combinations(range(len(data)), 2))
        yield [
            faults.mispunched(data[at], f"it cannot be read as {self._holding(at)}")
            for at in places
            if self._read(data[at], at % len(self._shares)) is None
        ]

    def _repairs(self, before: Sequence[Card], data: Sequence[Card]) -> Iterator[list[Fault]]:
        """For each kind of repair in turn, those that give the printed figures."""
        if len(data) == self._count + 1:
            yield [
                faults.doubled(one, copy)
                for at, (one, copy) in enumerate(pairwise(data), 1)
                if faults.same_holes(one, copy) and self.fits([*data[:at], *data[at + 1 :]])
            ]
        elif len(data) == self._count - 1:
            yield self._lost(before, data)
        elif len(data) == self._count:
            yield from self._with_the_right_count(data)

    def faults(self, before: Sequence[Card], data: Sequence[Card]) -> list[Fault]:
        """Two repairs that both fit show nothing."""
        with np.errstate(all="ignore"):
            return next((found for found in self._repairs(before, data) if len(found) == 1), [])
