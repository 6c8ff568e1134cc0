"""The parts of a report, which becomes text for a terminal or a page of HTML."""

import textwrap
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from pyboxjen.models._basics import text as _text
from pyboxjen.reports._canvas import Figure

_LINE = 88


class Verbatim(NamedTuple):
    """Aligned text, or a command. With a `fold`, a page shows it shut, under that label."""

    text: str
    fold: str = ""


class Bullets(NamedTuple):
    items: Sequence[str]


class Grid(NamedTuple):
    """A table whose first column holds labels."""

    header: Sequence[str]
    rows: Sequence[Sequence[object]]


class Plot(NamedTuple):
    """A figure, drawn only if the report is HTML."""

    draw: Callable[[], Figure]
    caption: str


Block = str | Verbatim | Bullets | Grid | Plot


class Section(NamedTuple):
    title: str
    blocks: Sequence[Block]


def as_text(sections: Iterable[Section]) -> str:
    """Everything but the plots."""
    parts = []
    for section in sections:
        if body := _text.paragraphs(*map(_block_text, section.blocks)):
            parts.append(f"{section.title}\n{'-' * len(section.title)}\n{body}")
    return "\n\n".join(parts) + "\n"


def _block_text(block: Block) -> str:
    if isinstance(block, str):
        return _wrapped(block)
    if isinstance(block, Bullets):
        return "\n".join(_wrapped(f"- {item}", "  ") for item in block.items)
    if isinstance(block, Grid):
        return _text.table(block.header, block.rows)
    return block.text if isinstance(block, Verbatim) else ""


def _wrapped(text: str, indent: str = "") -> str:
    return textwrap.fill(
        text, _LINE, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
    )
