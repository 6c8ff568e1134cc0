"""Lines whose cells have a comma or another mark between them, made rows."""

import csv
import re
from collections.abc import Iterator
from itertools import chain, islice, repeat
from operator import add
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pyboxjen.tables._cells.grid import Grid, Positions, ranked
from pyboxjen.tables._cells.rows import Rows, code_book
from pyboxjen.tables._source.spaced import is_value

# Rows are split a few at a time, since many alive at once set the garbage collector searching.
_BATCH = 500
_BATCH_OF_BYTES = 1 << 22
_SIMPLY_QUOTED = re.compile(r' *"[^"]*"')
_MOST_WORDS = 4
_MASKS = np.array([(1 << 8 * count) - 1 for count in range(9)], np.uint64)
_MIXER = np.uint64(0x9E3779B97F4A7C15)  # Fibonacci hashing: 2**64 over the golden ratio


class _Batch(NamedTuple):
    numbers: ArrayLike
    widths: ArrayLike
    texts: list[str]
    places: Positions | slice  # of all the cells in turn, among `texts`


def split_at(separator: str, text: str, grid: Grid | None) -> Rows:
    """The rows that are not empty. Faulty quotation marks are refused if there is a `grid`."""
    if separator.isascii():
        rows = _joined(_at_every(separator, text.encode(errors="replace")))
        quoted = [at for at, cell in enumerate(rows.texts) if '"' in cell]
        # Otherwise some separator or line end may lie inside quotation marks.
        if all(map(_SIMPLY_QUOTED.fullmatch, rows.texts[quoted])):
            rows.texts[quoted] = [cell.replace('"', "") for cell in rows.texts[quoted]]
            return _stripped(rows)
    return _stripped(_joined(_as_csv(separator, text.split("\n"), grid)))


def _joined(batches: Iterator[_Batch]) -> Rows:
    # A long table repeats its labels and times, so each text is kept only once.
    book = code_book()
    book[""]  # It takes code 0.
    parts = [
        (numbers, widths, np.fromiter(map(book.__getitem__, texts), np.int32)[places])
        for numbers, widths, texts, places in batches
    ]
    numbers, widths, codes = map(np.hstack, zip(*parts, strict=True))
    return Rows.packed(numbers, widths, codes, book)


def _stripped(rows: Rows) -> Rows:
    rows.texts[:] = list(map(str.strip, rows.texts))
    return rows.filled()


def _at_every(separator: str, data: bytes) -> Iterator[_Batch]:
    start, number = 0, 1
    while start <= len(data):
        end = data.find(b"\n", start + _BATCH_OF_BYTES) % (len(data) + 1)
        batch = data[start:end] + b"\n" + bytes(8 * _MOST_WORDS)
        marks = np.frombuffer(batch, np.uint8)
        ends = np.flatnonzero((marks == ord(separator)) | (marks == ord("\n")))
        widths = np.diff(np.flatnonzero(marks[ends] == ord("\n")), prepend=-1)
        starts = np.append(0, ends[:-1] + 1)
        twins, places = ranked(_twins(batch, starts, ends - starts))
        spans = map(slice, starts[twins].tolist(), ends[twins].tolist())
        texts = b"\n".join(map(batch.__getitem__, spans)).decode().split("\n")
        yield _Batch(number + np.arange(len(widths)), widths, texts, places)
        start, number = end + 1, number + len(widths)


def _twins(data: bytes, starts: Positions, lengths: Positions) -> Positions:
    """For each cell, one with the same bytes. Few are chosen, so that few are made strings."""
    eights = np.ndarray(len(data) - 7, "<u8", data, strides=(1,))
    offsets = range(0, min(int(lengths.max()), 8 * _MOST_WORDS), 8)
    words = [eights[starts + at] & _MASKS[np.clip(lengths - at, 0, 8)] for at in offsets]
    hashes, cells = np.zeros(len(starts), np.uint64), np.arange(len(starts))
    for word in words:
        hashes = (hashes ^ word ^ (word >> np.uint64(32))) * _MIXER
    bits = len(starts).bit_length() + 1
    buckets, table = (hashes >> np.uint64(64 - bits)).view(np.int64), np.empty(1 << bits, np.int32)
    table[buckets] = cells
    twins = table[buckets]
    # A cell that shares only its bucket, or is too long to compare, stands for itself.
    same = (lengths <= 8 * _MOST_WORDS) & (lengths[twins] == lengths)
    for word in words:
        same &= word[twins] == word
    return np.where(same, twins, cells)


def _as_csv(separator: str, lines: list[str], grid: Grid | None) -> Iterator[_Batch]:
    reader = csv.reader(map(add, lines, repeat("\n")), delimiter=separator, skipinitialspace=True)
    fault = None
    while (first := reader.line_num + 1) <= len(lines) and not fault:
        batch: list[list[str]] = []
        try:
            batch.extend(islice(reader, _BATCH))
        except csv.Error as error:
            fault = f"cannot be split into cells ({error}). Check its quotation marks."
        starts = list(range(first, first + len(batch) + 1))
        # A quoted cell may hold line ends.
        for at, row in enumerate(batch if reader.line_num >= starts[-1] else ()):
            starts[at + 1] = starts[at] + 1 + "".join(row).count("\n")
            if grid and starts[at + 1] > starts[at] + 1:
                _check_quotes(grid, lines, starts[at], starts[at + 1] - 1, separator)
        if grid and fault:
            raise grid.refusal(fault, starts[-1])
        cells = list(chain.from_iterable(batch))
        yield _Batch(starts[:-1], list(map(len, batch)), cells, slice(None))


def _check_quotes(grid: Grid, lines: list[str], first: int, last: int, separator: str) -> None:
    """A stray quotation mark would swallow the rows below it without a word."""
    inside = lines[first:last]
    unclosed = "".join(lines[first - 1 : last]).count('"') % 2
    if unclosed or any(
        separator in line and is_value(line.partition(separator)[0].strip()) for line in inside
    ):
        message = "a quotation mark opens here and takes in the rows below. Close or remove it."
        raise grid.refusal(message, first)
