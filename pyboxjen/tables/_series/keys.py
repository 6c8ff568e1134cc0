"""Which columns tell the series of a long table apart, and which series each row belongs to."""

import unicodedata
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from pyboxjen._wording import option
from pyboxjen.tables._advice import Remedy
from pyboxjen.tables._cells.choosing import asked_for, pick
from pyboxjen.tables._cells.grid import Column, Grid, Positions, filled_down, named, shown
from pyboxjen.tables._cells.kinds import is_numeric, is_text
from pyboxjen.tables._clock.columns import Body
from pyboxjen.tables._clock.row_times import RowTimes
from pyboxjen.tables._clock.spelling import Clock
from pyboxjen.tables._options import Options

# A few rows may repeat a time in any table: by a slip, or when the clocks go back.
_STRAY_SHARE = 0.02


class Groups(NamedTuple):
    """The series of a long table. Any other table has no keys, and one group."""

    keys: list[Column]
    codes: Positions  # each row's group, numbered in the order of the file
    first_rows: Positions
    suspects: tuple[Column, ...] = ()  # keys that might be right, but not clearly

    def labels(self, group: int) -> list[str]:
        return [key.cells[self.first_rows[group]] for key in self.keys]

    def name(self, group: int) -> str:
        return "/".join(filter(None, self.labels(group))) or "blank"


def find_groups(
    grid: Grid, body: Body, clock: Clock, times: RowTimes | None, options: Options
) -> Groups:
    """The groups that `by` names, or else those within which no time repeats."""
    rows = len(body.columns[0].cells)
    given = pick(grid, body.columns, options.by) if options.by else []
    # A second column of dates, such as the day of issue, may tell series apart.
    timing = [column for role, column in clock if role != "date"] + (times.parts if times else [])
    free = [column for column in body.columns if column not in timing and column is not body.value]
    asked = [column for column in asked_for(free, options.columns) if is_numeric(column)]
    free = [column for column in free if column not in asked + given]
    groups = _grouped(given, rows)
    if times and options.layout != "columns" and _repeats(groups.codes, times.ranks):
        guess = _guess(grid, given, free, times.ranks, body.series_in_rows)
        sure = (
            options.layout == "long"
            or body.series_in_rows
            or _is_clear(guess, times.ranks, options)
        )
        if guess.keys and sure and not given:
            _refuse_rivals(grid, guess, free, times.ranks)
            return _with_one_spelling(grid, guess, times.ranks)
        if body.series_in_rows and len(clock) == 1 and not given:
            # The labels do not tell the file's rows apart, but each is a series all the same.
            numbers = body.columns[0].rows
            return _grouped([Column("row", "row", [f"row{n}" for n in numbers], numbers)], rows)
        lasting = np.quantile(np.bincount(guess.codes), 0.5, method="lower") >= 3
        return groups._replace(suspects=tuple(guess.keys) if lasting else ())
    if given:
        return _with_one_spelling(grid, groups, times.ranks) if times else groups
    labels = [column for column in free if is_text(column) and all(column.distinct)]
    if body.series_in_rows and len(clock) == 1:
        return _grouped(labels[:1], rows)
    if options.layout == "long":
        varying = [column for column in labels if 1 < len(column.distinct) <= rows / 2]
        if len(varying) > 1:
            raise grid.refusal(
                f"does not show which of {named(varying)} tells the series apart. Name it with "
                + option("by")
                + "."
            )
        return _grouped(varying, rows)
    if not body.across and options.layout is None:
        _note_blocks(grid, labels)
    return groups


def _note_blocks(grid: Grid, labels: list[Column]) -> None:
    """Rows that come in one block for each label may be several series, though no time repeats."""
    for column in labels:
        in_blocks = (np.diff(column.codes) >= 0).all() and np.bincount(column.codes).min() >= 6
        if len(column.distinct) > 1 and in_blocks:
            grid.notes.append(
                "The rows are read as one run of times. If there is a series for each "
                f"{named([column])}, give " + option("by", column.name) + "."
            )
            return


def _combined(keys: list[Column], rows: int) -> Positions:
    codes = np.zeros(rows, np.int64)
    for key in keys:
        if codes.max() > 2**31:
            codes = np.unique(codes, return_inverse=True)[1]
        codes = codes * len(key.distinct) + key.codes
    return codes


def _grouped(keys: list[Column], rows: int) -> Groups:
    _, firsts, codes = np.unique(_combined(keys, rows), return_index=True, return_inverse=True)
    return Groups(keys, np.argsort(np.argsort(firsts))[codes], np.sort(firsts))


def _repeats(codes: Positions, ranks: Positions) -> int:
    """How many rows have the group and the time of an earlier row."""
    if codes.max() > 2**31:
        codes = np.unique(codes, return_inverse=True)[1]
    pairs = np.sort((codes * (ranks.max() + 1) + ranks)[ranks >= 0])
    return int(np.count_nonzero(pairs[1:] == pairs[:-1]))


def _guess(
    grid: Grid, given: list[Column], free: list[Column], ranks: Positions, in_rows: bool
) -> Groups:
    """The fewest columns that tell apart all the rows that any could: words before numbers."""
    rows = len(ranks)

    def repeats(keys: list[Column]) -> int:
        return _repeats(_combined(given + keys, rows), ranks)

    varying = [column for column in free if 1 < len(column.distinct) <= rows / 2]
    words = [column for column in varying if not is_numeric(column)]
    keys = sorted(words, key=lambda column: "" in column.distinct)
    if repeats(keys) > _STRAY_SHARE * rows and not in_rows:
        # A printed table names each series on its first row alone.
        filled = [replace(column, cells=filled_down(column)) for column in words]
        if repeats(filled) == 0:
            grid.notes.append("An empty label is taken to repeat the one above it.")
            keys = filled
    if repeats(keys) > _STRAY_SHARE * rows:
        numbers = [column for column in varying if column not in words]
        keys += sorted(numbers, key=lambda column: len(column.distinct))
    least = repeats(keys)
    if least > max(_STRAY_SHARE * rows, 2):
        return _grouped([], rows)
    for key in keys[::-1]:
        fewer = [other for other in keys if other is not key]
        # A column of values also tells stray repeats apart, which does not make it a key.
        if repeats(fewer) <= least + (_STRAY_SHARE * rows if is_numeric(key) else 0):
            keys, least = fewer, repeats(fewer)
    return _grouped(given + sorted(keys, key=lambda column: column.place), rows)


def _is_clear(groups: Groups, ranks: Positions, options: Options) -> bool:
    """Whether the groups run side by side in time, as series do and remarks on a row do not."""
    sizes = np.bincount(groups.codes)
    shared = _repeats(np.zeros_like(ranks), ranks)
    if shared < max(2, (len(ranks) - sizes.max()) / 5) or sizes.mean() < 2:
        return False
    if not (options.aggregate or any(map(is_numeric, groups.keys))):
        return True
    # Numbers might be values, and the labels of events might be customers, so each must have a
    # row at most times between its first and last.
    first, last = np.full(len(sizes), len(ranks)), np.zeros(len(sizes), np.int64)
    np.minimum.at(first, groups.codes, ranks)
    np.maximum.at(last, groups.codes, ranks)
    return bool(len(ranks) >= 0.8 * (last - first + 1).sum() and np.median(sizes) >= 3)


def _refuse_rivals(grid: Grid, groups: Groups, free: list[Column], ranks: Positions) -> None:
    """Refuse if another column tells as few series apart, and shares the rows out differently."""
    count = len(groups.first_rows)
    for rival in free if len(groups.keys) == 1 else ():
        if len(rival.distinct) != count or is_numeric(rival) or "" in rival.distinct:
            continue
        if (rival.codes != groups.codes).any() and not _repeats(rival.codes, ranks):
            both = [*groups.keys, rival]
            raise grid.refusal(
                f"the dates come again, and either of {named(both)} could tell the series apart.",
                remedies=[
                    Remedy(f"For a series for each {named([c])}", {"by": c.name}) for c in both
                ],
            )


def _with_one_spelling(grid: Grid, groups: Groups, ranks: Positions) -> Groups:
    """North and NORTH are one series, unless both have a row for the same time."""
    keys, merged = [], []
    for key in groups.keys:
        firsts: dict[str, str] = {}
        usual = {
            cell: firsts.setdefault(
                unicodedata.normalize("NFKC", cell).casefold().rstrip("."), cell
            )
            for cell in key.distinct
        }
        others = [(cell, first) for cell, first in usual.items() if cell != first]
        keys.append(replace(key, cells=[usual[cell] for cell in key.cells]) if others else key)
        merged += others
    if not merged or _repeats(_combined(keys, len(ranks)), ranks) > _repeats(groups.codes, ranks):
        return groups
    cell, first = merged[0]
    grid.notes.append(f"Labels as alike as {shown(cell)} and {shown(first)} are taken to be one.")
    return _grouped(keys, len(ranks))


def key_remedies(groups: Groups) -> list[Remedy]:
    """What to try if times repeat within the groups."""
    names = [key.name for key in groups.suspects]
    if not names or len(names) == len(groups.keys):
        return []
    by = names[0] if len(names) == 1 else names
    return [Remedy(f"If there is a series for each {named(groups.suspects)}", {"by": by})]
