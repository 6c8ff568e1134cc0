"""A report as plain text."""

import textwrap
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence

from pyboxjen.models.internal import number, paragraphs
from pyboxjen.reports._blocks import Block, Bullets, Fold, Grid, Section, Verbatim, Warnings

# Chooses between the spellings of a message that has one for the command line.
Speller = Callable[[str], str]
_LINE, _WIDEST_LABEL = 88, 44


def as_text(sections: Iterable[Section], spell: Speller = str) -> str:
    """Everything but the plots."""
    parts = []
    for section in sections:
        if section.only != "page" and (body := _blocks(section.blocks, spell)):
            parts.append(f"{section.title}\n{'-' * len(section.title)}\n{body}")
    return "\n\n".join(parts) + "\n"


def _blocks(blocks: Iterable[Block], spell: Speller) -> str:
    return paragraphs(*(_block(block, spell) for block in blocks))


def _block(block: Block, spell: Speller) -> str:
    if isinstance(block, str):
        return _wrapped(spell(block))
    if isinstance(block, Bullets | Warnings):
        mark = "-" if isinstance(block, Bullets) else "Warning:"
        return "\n".join(_wrapped(f"{mark} {spell(item)}", "  ") for item in block.items)
    if isinstance(block, Grid):
        return paragraphs(_wrapped(block.caption), *(_table(band, block) for band in _bands(block)))
    if isinstance(block, Fold):
        return _blocks(block.blocks if block.brief is None else block.brief, spell)
    return block.text if isinstance(block, Verbatim) else ""


def _wrapped(text: str, indent: str = "") -> str:
    return textwrap.fill(
        text, _LINE, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
    )


def _width(text: str) -> int:
    """The columns that the text takes in a terminal, where a Chinese character takes two."""
    if text.isascii():
        return len(text)
    letters = [letter for letter in text if not unicodedata.combining(letter)]
    return len(letters) + sum(unicodedata.east_asian_width(letter) in "WF" for letter in letters)


def _widths(cells: Sequence[Sequence[str]]) -> list[int]:
    """Each column's width. A very long first label is not counted, as it gets a line of its own."""
    first, *others = ([_width(cell) for cell in column] for column in zip(*cells, strict=True))
    return [max((w for w in first if w <= _WIDEST_LABEL), default=0), *map(max, others)]


def _bands(grid: Grid) -> Iterator[list[list[str]]]:
    """The cells, in as many bands of columns as the line needs. Each band repeats the labels."""
    cells = [list(grid.header), *([number(cell) for cell in row] for row in grid.rows)]
    widths, start, gap = _widths(cells), grid.labels, 1 if grid.symbols else 2
    room = max(_LINE - sum(widths[:start]) - 2 * start + gap, _LINE * 2 // 3)
    widths = [width + gap for width in widths]
    for stop in range(start + 1, len(widths) + 1):
        if stop == len(widths) or sum(widths[start : stop + 1]) > room:
            yield [row[: grid.labels] + row[start:stop] for row in cells]
            start = stop


def _table(cells: Sequence[Sequence[str]], grid: Grid) -> str:
    widths, lines = _widths(cells), []
    for first, *others in cells:
        if _width(first) > _WIDEST_LABEL:
            lines.append(first)
        row = [first if _width(first) <= _WIDEST_LABEL else "", *others]
        pairs = [
            (cell, " " * (width - _width(cell))) for cell, width in zip(row, widths, strict=True)
        ]
        labels = "  ".join(cell + padding for cell, padding in pairs[: grid.labels])
        figures = (padding + cell for cell, padding in pairs[grid.labels :])
        lines.append(f"{labels}  {(' ' if grid.symbols else '  ').join(figures)}".rstrip())
    return "\n".join(lines)
