"""What the readers of both kinds of workbook share."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from pyboxjen._times.text import stamp_text
from pyboxjen._wording import some
from pyboxjen.tables._cells.grid import Grid, StoredNumber


class Tab(NamedTuple):
    title: str
    visible: bool
    fill: Callable[[Grid], None] | None  # puts the sheet's cells in a grid; a chart has none


def as_text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, int | float) and not isinstance(value, bool):
        return StoredNumber(value) if math.isfinite(value) else str(value)
    return stamp_text(value) or str(value).strip()


def note_hidden(grid: Grid, rows: Sequence[int], columns: Sequence[int]) -> None:
    """People forget what they hid or filtered out. Rows and columns count from 1."""
    used = [at for at in columns if at <= grid.rows.widths.max(initial=0)]
    for kind, hidden in (
        ("rows", sorted(set(rows).intersection(grid.rows.numbers.tolist()))),
        ("columns", [_letters(at) for at in used if any(grid.rows.column(at - 1))]),
    ):
        if hidden:
            grid.notes.append(f"Hidden {kind} are read like the others: {some(hidden)}.")


def _letters(column: int) -> str:
    before, last = divmod(column - 1, 26)
    return (_letters(before) if before else "") + chr(ord("A") + last)
