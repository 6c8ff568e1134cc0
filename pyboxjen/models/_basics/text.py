"""Plain-text tables for the summaries."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pyboxjen.models._basics.arrays import Array


def number(value: Any) -> str:
    """Four decimals, or more to show a small value's size. Round first what has no units."""
    if isinstance(value, str | int | np.integer):
        return str(value)
    if np.isnan(value):
        return "-"
    size = abs(value)
    if size >= 1e6:
        return f"{value:.2f}" if size < 1e13 else f"{value:.6e}"
    if size >= 0.01 or size == round(size, 4):
        return f"{value + 0.0:.4f}"
    return f"{value:#.4g}"


def estimate(value: float, stderr: float) -> tuple[float, float, str]:
    """A table's cells for an estimate, its standard error and t, without meaningless digits."""
    ratio = f"{value / stderr:.2f}"
    return (round(value, 4), round(stderr, 4), ratio) if stderr >= 1e-3 else (value, stderr, ratio)


def counted(count: int, noun: str) -> str:
    """Such as "1 row" or "2 rows"."""
    return f"{count} {noun}{'s' * (count != 1)}"


def table(header: Sequence[str], rows: Iterable[Sequence[Any]]) -> str:
    """Columns aligned to the right, but for the first."""
    cells = [list(header), *([number(cell) for cell in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return "\n".join(
        "  ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]).rstrip()
        for row in cells
    )


def matrix(title: str, values: Any, rows: Sequence[str], columns: Sequence[str]) -> str:
    """A matrix with named rows and columns."""
    return table([title, *columns], ([name, *row] for name, row in zip(rows, values, strict=True)))


def signs(values: Array, limit: Any) -> NDArray[np.str_]:
    """Tiao and Box's summary: "+" above `limit`, "-" below its negative, "." between."""
    return np.where(values > limit, "+", np.where(values < -limit, "-", "."))


def signs_by_lag(symbols: NDArray[np.str_], names: Sequence[str]) -> str:
    """The matrices of lags 1, 2, … side by side, as many to a band as fit."""
    across, bands = max(1, 72 // (2 * len(names) + 2)), []
    for first in range(0, len(symbols), across):
        band = symbols[first : first + across]
        cells = [[" " + " ".join(lag[row]) for lag in band] for row in range(len(names))]
        bands.append(matrix("lag", cells, names, [str(first + n + 1) for n in range(len(band))]))
    return "\n\n".join(bands)


def signs_by_element(symbols: NDArray[np.str_], names: Sequence[str]) -> str:
    """For each pair of series, the symbols of lags 1, 2, … in a row."""
    cells = [["".join(element) for element in row] for row in symbols.transpose(1, 2, 0)]
    return matrix("earlier \\ later", cells, names, names)


def paragraphs(*parts: str) -> str:
    """The parts that are not empty, with blank lines between."""
    return "\n\n".join(part for part in parts if part)
