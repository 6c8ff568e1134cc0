"""A table as a notebook shows it."""

from collections.abc import Sequence
from html import escape

import numpy as np
from numpy.typing import NDArray

from pyboxjen._times import Timeline


def _ends(count: int, each: int) -> list[int | None]:
    """The first and last few positions, with None for those between."""
    if count <= 2 * each + 1:
        return list(range(count))
    return [*range(each), None, *range(count - each, count)]


def html_table(
    caption: str,
    values: NDArray[np.float64],
    names: Sequence[str],
    index: Timeline | None,
    notes: Sequence[str],
) -> str:
    """The corners of the table, and its notes. All text is escaped."""
    columns = _ends(len(names), 6)
    head = "".join(f"<th>{'…' if at is None else escape(names[at])}</th>" for at in columns)
    lines = [f"<table><caption>{escape(caption)}</caption>", f"<tr><th></th>{head}</tr>"]
    for row in _ends(len(values), 5):
        time = "…" if row is None else index[row] if index else row
        cells = ("…" if row is None or at is None else f"{values[row, at]:.10g}" for at in columns)
        lines.append(f"<tr><th>{time}</th>{''.join(f'<td>{cell}</td>' for cell in cells)}</tr>")
    return "\n".join([*lines, "</table>", *(f"<p>{escape(note)}</p>" for note in notes)])
