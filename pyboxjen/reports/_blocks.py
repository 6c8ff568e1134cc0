"""The parts of a report, which becomes text for a terminal or a page of HTML."""

from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple

from pyboxjen.reports._canvas import Figure


class Verbatim(NamedTuple):
    """Aligned text. A command or an equation may `wrap` on a narrow page."""

    text: str
    wrap: bool = False


class Bullets(NamedTuple):
    items: Sequence[str]


class Warnings(NamedTuple):
    """Sentences that the reader must not miss."""

    items: Sequence[str]


class Grid(NamedTuple):
    """A table whose first `labels` columns name its rows. A table of `symbols` is set tight."""

    header: Sequence[str]
    rows: Sequence[Sequence[object]]
    caption: str = ""
    labels: int = 1
    symbols: bool = False


class Plot(NamedTuple):
    """A figure, drawn only for a page. One column of panels can be drawn `narrow` too."""

    draw: Callable[[], Figure]
    caption: str
    narrow: bool = False


class Fold(NamedTuple):
    """Detail that a page shows shut, under a label. Text gives it in full, or gives `brief`."""

    label: str
    blocks: Sequence["Block"]
    brief: Sequence["Block"] | None = None


Block = str | Verbatim | Bullets | Warnings | Grid | Plot | Fold


class Section(NamedTuple):
    """A heading and what follows it. It may be for `only` the text, or only the page."""

    title: str
    blocks: Sequence[Block]
    only: Literal["text", "page", None] = None
