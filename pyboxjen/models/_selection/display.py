"""Lists and tables, for terminals and for notebooks."""

import textwrap
from collections.abc import Iterable, Sequence
from html import escape

from pyboxjen.models._basics.text import number

_LINE = 88


def bullets(sentences: Iterable[str], mark: str = "-") -> str:
    """A list, wrapped to the width of a terminal."""
    return "\n".join(
        textwrap.fill(f"{mark} {text}", _LINE, subsequent_indent="  ", break_on_hyphens=False)
        for text in sentences
    )


def html_list(sentences: Iterable[str]) -> str:
    """An HTML list whose items are shown as text, whatever they hold."""
    return "<ul>" + "".join(f"<li>{escape(text)}</li>" for text in sentences) + "</ul>"


def html_table(header: Sequence[str], rows: Iterable[Sequence[str | float]]) -> str:
    """An HTML table whose cells are shown as text, whatever they hold."""

    def line(tag: str, cells: Sequence[str | float]) -> str:
        inside = "".join(f"<{tag}>{escape(number(cell))}</{tag}>" for cell in cells)
        return f"<tr>{inside}</tr>"

    body = "".join(line("td", row) for row in rows)
    return f"<table><thead>{line('th', header)}</thead><tbody>{body}</tbody></table>"
