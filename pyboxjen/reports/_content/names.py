"""The names of series and of rows, as tables and sentences give them."""

from collections.abc import Sequence

from pyboxjen._times import Index, as_timeline, label
from pyboxjen.reports._blocks import Block, Bullets, Grid

_LONGEST_HEADING, _MOST_LISTED = 14, 6


def row_labels(index: Index, rows: int, before: int = 0) -> Sequence[str]:
    """Each row's time; or without times, its number from 1, after `before` other rows."""
    if index is None:
        return [f"row {row + 1}" for row in range(before, before + rows)]
    timeline = as_timeline(index)
    return timeline.labels if timeline else [label(time) for time in index]


def span(index: Index) -> str:
    """Such as "from 1949-01 to 1960-12"."""
    if index is None:
        return "with no dates"
    times = as_timeline(index) or index
    return f"from {label(times[0])} to {label(times[-1])}"


def in_words(names: Sequence[str]) -> str:
    """Such as "a, b and c". A long list is cut short."""
    if len(names) > _MOST_LISTED:
        names = [*names[: _MOST_LISTED - 2], f"{len(names) - _MOST_LISTED + 2} others"]
    if len(names) == 1:
        return names[0]
    if any("," in name or " and " in name for name in names):
        return f"{'; '.join(names[:-1])}; and {names[-1]}"
    return f"{', '.join(names[:-1])} and {names[-1]}"


def table_by_time(name: str, header: Sequence[str], rows: Sequence[Sequence[str]]) -> Grid:
    """One series' table. Its name heads the column of times, or if long, the whole table."""
    if len(name) <= _LONGEST_HEADING:
        return Grid([name, *header], rows)
    return Grid(["time", *header], rows, name)


def headings(names: Sequence[str]) -> tuple[Sequence[str], list[Block]]:
    """Names that fit above columns, and the key to them if they had to be numbers."""
    if max(map(len, names)) <= _LONGEST_HEADING:
        return names, []
    numbers = [f"[{number}]" for number in range(1, len(names) + 1)]
    key = [f"{number} is {name}" for number, name in zip(numbers, names, strict=True)]
    return numbers, [Bullets(key)]
