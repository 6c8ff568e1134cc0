"""FORMATs that print BOXJEN's last plot again: its heading, and the figures of its rows."""

import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from pyboxjen.archive._programs.card_decks import FORMAT_COLUMNS, in_groups
from pyboxjen.errors import InputError
from pyboxjen.fortran import BaseJob

_HEADING_CARDS = 3
_PIECE = re.compile(r"( {4,}|^ {2,})|(.{1,10}?)\2{2,}|.")
_FIGURE = re.compile(r" *(?:(\*+)|-?([0-9]*)\.([0-9]*)(?:([ED])[-+ ][0-9][0-9])?)")
_INDEX = re.compile(r" *[0-9]+")
_SAMPLE = 30


def _quoted(text: str) -> str:
    return "'" + text.replace("'", "''") + "'"


def _descriptors(record: str) -> str:
    items, literal = [], ""
    for piece in _PIECE.finditer(record):
        short = f"{len(piece[0])}X" if piece[1] else ""
        if piece[2] and len(piece[0]) > len(piece[2]) + 9:
            short = f"{len(piece[0]) // len(piece[2])}({_quoted(piece[2])})"
        if short:
            items += [_quoted(literal), short] if literal else [short]
        literal = "" if short else literal + piece[0]
    return ",".join([*items, _quoted(literal)] if literal else items)


def heading_format(records: Sequence[str]) -> list[str] | None:
    """The cards of a PHFORM that prints these records, or None if three cannot hold it."""
    text = f"({'/'.join(map(_descriptors, records)) or '1X'})"
    cards: list[str] = in_groups(text, FORMAT_COLUMNS)
    return cards if len(cards) <= _HEADING_CARDS and text.isprintable() else None


class Column(NamedTuple):
    """A figure of each row, from the end of the one before."""

    descriptor: str
    start: int
    end: int


def _guesses(record: str, start: int, whole: bool) -> Iterator[Column]:
    if whole:
        if match := _INDEX.match(record, start):
            # The next figure may touch this one.
            for end in range(match.end(), max(match.end() - 6, start), -1):
                yield Column(f"I{end - start}", start, end)
        return
    if not (match := _FIGURE.match(record, start)):
        return
    if match[1]:
        # Two fields of asterisks may have run together.
        for end in (match.end() - len(match[1]) // 2, match.end()):
            yield Column(f"F{end - start}.2", start, end)
        return
    end, (_, before, after, exponent) = match.end(), match.groups()
    if exponent:
        scale = len(before.lstrip("0"))
        yield Column(f"{scale}P{exponent}{end - start}.{len(after)},0P", start, end)
        yield Column(f"G{end - start}.{len(after)}", start, end)
        return
    for spare in range(len(after) + 1):
        yield Column(f"F{end - spare - start}.{len(after) - spare}", start, end - spare)
    digits = len((before + after).lstrip("0"))
    yield Column(f"G{end + 4 - start}.{digits}", start, end + 4)


def _narrowed(column: Column, records: Sequence[str]) -> Iterator[Column]:
    """Asterisks fill a field, and so show where blanks were skipped before it."""
    yield column
    width = column.end - column.start
    for gap in {text[column.start : column.end].find("*") for text in records} - {-1, 0}:
        field = re.sub(rf"(?<=[A-OQ-Z]){width}\b", str(width - gap), column.descriptor)
        yield column._replace(descriptor=f"{gap}X,{field}")


def _column(rows: Sequence[tuple[str, Any]], start: int, machine: str) -> Column | None:
    """The descriptor that prints most of the values as they stand in their records."""

    def merit(column: Column) -> tuple[int, bool, int]:
        job = BaseJob(machine)
        try:
            for _, value in rows:
                job.write(f"({column.descriptor})", value if whole else job.real(value))
        except InputError:
            return -1, False, 0
        pairs = zip(job.printer.lines, records, strict=True)
        hits = sum(ours.rstrip() == text[start : column.end].rstrip() for ours, text in pairs)
        return hits, "G" not in column.descriptor, column.end

    records, whole = [record for record, _ in rows], isinstance(rows[0][1], int)
    guesses = dict.fromkeys(
        column
        for record in records
        for guess in _guesses(record, start, whole)
        for column in _narrowed(guess, records)
    )
    return max(guesses, key=merit, default=None)


def row_columns(
    records: Sequence[str], values: Sequence[Sequence[Any]], machine: str
) -> list[Column] | None:
    """The fields of the index, the datum and the forecast, which follow the carriage control."""
    step = -(-len(records) // _SAMPLE)
    columns: list[Column] = []
    for each in values:
        start = columns[-1].end if columns else 1
        column = _column(list(zip(records, each, strict=True))[::step], start, machine)
        if column is None:
            return None
        columns.append(column)
    return columns
