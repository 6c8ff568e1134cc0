"""Lists of sentences, for summaries."""

import textwrap
from collections.abc import Iterable

_LINE = 88


def bullets(sentences: Iterable[str], mark: str = "-") -> str:
    """A list, wrapped to the width of a terminal."""
    return "\n".join(
        textwrap.fill(f"{mark} {text}", _LINE, subsequent_indent="  ", break_on_hyphens=False)
        for text in sentences
    )
