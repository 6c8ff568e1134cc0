"""Finding a MACORR deck's faulty card from the covariances that its printout begins with.

MACORR echoes no data. But its covariances are quick to work out for every single repair of the
deck, and as a rule only the right repair gives the printed ones.
"""

import re
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import combinations, pairwise

import numpy as np
from numpy.typing import NDArray

from pyboxjen.archive._diagnosis import faults
from pyboxjen.archive._diagnosis.faults import Fault
from pyboxjen.archive._diagnosis.layout import Reader, data_layout
from pyboxjen.archive._listings.echo import Echo
from pyboxjen.fortran import Card, Format

Floats = NDArray[np.float64]

_MOST_CARDS, _MOST_FOR_EVERY_PAIR = 600, 200
_ROUNDING, _PRECISION = 5.1e-5, 2e-6
_STEPS = 8
_FIGURE = re.compile(r"-?[0-9]*\.[0-9]{1,4}")


def _printed_covariances(echo: Echo) -> Floats | None:
    lags: list[list[list[float]]] = []
    for line in echo.lines[1:]:
        if re.fullmatch(r" *LAG +[0-9]+", line.text):
            lags.append([])
        elif re.search("[A-Z*]", line.text):
            break
        elif line.text and lags:
            lags[-1].append([float(figure) for figure in _FIGURE.findall(line.text)])
    sizes = {len(rows) for rows in lags} | {len(row) for rows in lags for row in rows}
    return np.array(lags) if len(sizes) == 1 and len(lags) > 1 and lags[0] else None


class _Trials:
    def __init__(self, form: Format, rows: int, printed: Floats, reader: Reader) -> None:
        self._printed, self._size = printed, printed.shape[1]
        self._allowed = _ROUNDING + _PRECISION * np.abs(printed).max()
        self._shares = data_layout(form, range(1, self._size + 1))
        self.count = rows * len(self._shares)
        self._reader = reader
        self._read = cache(self._values)

    def _values(self, card: Card | None, share: int) -> list[float]:
        form, terms, _ = self._shares[share]
        fields = self._reader.data(card, form, terms) if card and terms else None
        return [float(field.value) for field in fields] if fields else [0.0] * len(terms)

    def table(self, cards: Sequence[Card | None]) -> Floats:
        shares = len(self._shares)
        return np.array([v for at, card in enumerate(cards) for v in self._read(card, at % shares)])

    def cells(self, card: int) -> range:
        row, share = divmod(card, len(self._shares))
        terms = self._shares[share].terms
        start = row * self._size + terms.start - 1
        return range(start, start + len(terms))

    def _misfit(self, tables: Floats) -> Floats:
        """For each of a stack of tables, how far its covariances are from the printed ones."""
        z = tables.reshape(len(tables), -1, self._size)
        z = z - z.mean(axis=1, keepdims=True)
        rows, ahead = z.shape[1], z.transpose(0, 2, 1)
        lags = [ahead[:, :, : rows - k] @ z[:, k:] / rows for k in range(len(self._printed))]
        misfit: Floats = (np.stack(lags, axis=1) - self._printed).reshape(len(tables), -1)
        return misfit

    def error(self, table: Floats) -> float:
        """Up to 1 is within the printout's rounding."""
        return float(np.abs(self._misfit(table[None])).max() / self._allowed)

    def error_once_solved(self, table: Floats, cells: range) -> float:
        """The same, with the values in `cells` chosen by Gauss-Newton steps to fit."""
        table, columns = table.copy(), np.arange(cells.start, cells.stop)
        spread = np.sqrt(np.abs(np.diag(self._printed[0])))[columns % self._size] + _ROUNDING
        moves = np.zeros((len(cells) + 1, len(table)))
        moves[1 + np.arange(len(cells)), columns] = 1e-4 * spread
        means = np.median(table.reshape(-1, self._size), axis=0)
        table[columns] = means[columns % self._size]
        least = np.inf
        for step in range(_STEPS):
            misfit, *moved = self._misfit(table + moves)
            error = float(np.abs(misfit).max() / self._allowed)
            if error <= 1 or (step > 2 and error > 0.9 * least):
                return min(error, least)
            least, slopes = min(error, least), (np.array(moved) - misfit).T / 1e-4
            table[columns] -= spread * np.linalg.lstsq(slopes, misfit, rcond=None)[0]
        return least


def _holding(trials: _Trials, at: int, size: int) -> str:
    cells = trials.cells(at)
    part = faults.numbered("column", [cell % size + 1 for cell in cells]) + " of "
    return f"{part if len(cells) < size else ''}row {cells.start // size + 1} of the data"


def _repairs(
    before: Sequence[Card], data: Sequence[Card], trials: _Trials, size: int
) -> Iterator[list[tuple[float, Fault]]]:
    """Each kind of repair in turn, with the error that every one of them leaves."""
    places = [at for at in range(trials.count) if trials.cells(at)]
    if len(data) == trials.count + 1:
        yield [
            (trials.error(trials.table([*data[:at], *data[at + 1 :]])), faults.doubled(one, copy))
            for at, (one, copy) in enumerate(pairwise(data), 1)
            if faults.same_holes(one, copy)
        ]
    elif len(data) == trials.count - 1:
        yield [
            (
                trials.error_once_solved(trials.table([*data[:at], None, *data[at:]]), cells),
                faults.lost([*before, *data], len(before) + at, _holding(trials, at, size)),
            )
            for at, cells in zip(places, map(trials.cells, places), strict=True)
        ]
    elif len(data) == trials.count and trials.error(table := trials.table(data)) > 1:

        def swap(one: int, other: int) -> tuple[float, Fault]:
            evidence = "the printed covariances need them the other way round"
            error = trials.error(trials.table(faults.exchanged(data, one, other)))
            return error, faults.swapped(data[one], data[other], evidence)

        yield [swap(at - 1, at) for at in range(1, len(data))]
        needs = "the printed covariances need another value in "
        yield [
            (
                trials.error_once_solved(table, trials.cells(at)),
                faults.mispunched(data[at], needs + _holding(trials, at, size)),
            )
            for at in places
        ]
        if len(data) <= _MOST_FOR_EVERY_PAIR:
            yield [swap(*pair) for pair in combinations(range(len(data)), 2)]


def macorr_faults(cards: Sequence[Card], echo: Echo, reader: Reader) -> list[Fault]:
    printed = _printed_covariances(echo)
    form = reader.format(cards[0]) if 2 < len(cards) <= _MOST_CARDS else None
    sizes = reader.integers(cards[1], 2) if form else None
    if printed is None or form is None or sizes is None or sizes[1] != printed.shape[1]:
        return []
    if not len(printed) < sizes[0] <= _MOST_CARDS:
        return []
    trials = _Trials(form, sizes[0], printed, reader)
    with np.errstate(all="ignore"):
        try:
            for repairs in _repairs(cards[:2], cards[2:], trials, sizes[1]):
                # Two repairs that both fit show nothing.
                if len(fitting := [fault for error, fault in repairs if error <= 1]) == 1:
                    return fitting
        except np.linalg.LinAlgError:
            pass
    return []
