"""Rows of text cells, held so that a million of them need no million objects."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, count
from typing import Any, NamedTuple, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

Positions = NDArray[np.int64]


def code_book() -> defaultdict[str, int]:
    """A mapping that gives each new text the next number."""
    return defaultdict(count().__next__)


def encode(cells: list[str]) -> tuple[list[str], Positions]:
    """Each cell once, in the order of the file, and where each cell is among those."""
    book = code_book()
    codes = np.fromiter(map(book.__getitem__, cells), np.int64, len(cells))
    return list(book), codes


class Row(NamedTuple):
    number: int  # as an editor or a spreadsheet shows it
    cells: list[str]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


@dataclass(frozen=True, eq=False)
class Rows:
    """A sequence of `Row`, which a slice, a mask or positions can choose from."""

    numbers: Positions
    widths: Positions
    starts: Positions  # where each row begins in `codes`
    codes: NDArray[np.int32]  # each cell's place in `texts`, row after row
    texts: NDArray[np.object_]  # the first is empty

    @classmethod
    def of(cls, rows: Sequence[Row]) -> "Rows":
        texts = ["", *chain.from_iterable(row.cells for row in rows)]
        widths = [len(row.cells) for row in rows]
        return cls.packed([row.number for row in rows], widths, np.arange(1, len(texts)), texts)

    @classmethod
    def packed(
        cls, numbers: ArrayLike, widths: ArrayLike, codes: ArrayLike, texts: Iterable[str]
    ) -> "Rows":
        sizes = np.asarray(widths, np.int64)
        places = np.asarray(numbers, np.int64), sizes, sizes.cumsum() - sizes
        return cls(*places, np.asarray(codes, np.int32), np.fromiter(texts, object))

    def filled(self) -> "Rows":
        """Those that have something in them."""
        rows = self[self.widths > 0]
        return rows[np.logical_or.reduceat(self.texts.astype(bool)[self.codes], rows.starts)]

    def below(self, above: Sequence[Row]) -> "Rows":
        """These rows, with others above them."""
        if not (top := Rows.of(above)):
            return self
        return Rows(
            np.append(top.numbers, self.numbers),
            np.append(top.widths, self.widths),
            np.append(top.starts, self.starts + len(top.codes)),
            np.append(top.codes, self.codes + np.int32(len(top.texts))),
            np.append(top.texts, self.texts),
        )

    def _codes_in(self, at: int) -> Positions:
        return np.where(at < self.widths, self.codes.take(self.starts + at, mode="clip"), 0)

    def column(self, at: int) -> list[str]:
        """The cell of each row, which is empty if the row is too short."""
        cells: list[str] = self.texts[self._codes_in(at)].tolist()
        return cells

    def encoded(self, at: int) -> tuple[list[str], Positions]:
        """`encode` of a column, with no text looked up twice."""
        codes, rows = self._codes_in(at), np.arange(len(self))
        # Of several values that go to one place, the last stays.
        place = np.empty(len(self.texts), np.int64)
        place[codes[::-1]] = rows[::-1]
        used = codes[place[codes] == rows]
        distinct, place[used] = encode(self.texts[used].tolist())
        return distinct, place[codes]

    def __len__(self) -> int:
        return len(self.numbers)

    def __iter__(self) -> Iterator[Row]:
        return map(self.__getitem__, range(len(self)))

    @overload
    def __getitem__(self, at: int) -> Row: ...
    @overload
    def __getitem__(self, at: slice | NDArray[Any]) -> "Rows": ...
    def __getitem__(self, at: int | slice | NDArray[Any]) -> "Row | Rows":
        if not isinstance(at, int):
            return Rows(self.numbers[at], self.widths[at], self.starts[at], self.codes, self.texts)
        codes = self.codes[self.starts[at] :][: self.widths[at]]
        return Row(int(self.numbers[at]), self.texts[codes].tolist())
