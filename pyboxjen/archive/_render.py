"""Doing what the printer did with column 1: plain text, or sheets of paper in HTML."""

from collections.abc import Iterator
from html import escape
from itertools import zip_longest
from pathlib import Path

from pyboxjen._files import PathLike
from pyboxjen.archive._listing import has_carriage_control, lines_of, listing_text
from pyboxjen.errors import InputError

COLUMNS = 132
LINES_TO_A_SHEET = 60

# Any other character in column 1 is swallowed, and spaces one line.
_BLANK_LINES_BEFORE = {"0": 1, "-": 2}

Line = list[str]
"""What was struck on one line of paper: more than one text if it was overprinted."""

_PAGE = """\
<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>
body {{ margin: 0; padding: 1em; background: #d8d8d4; color: #111; }}
.sheet {{
  position: relative; width: {columns}ch; height: {height}em; margin: 0 auto 1.5em;
  padding: 2.4em 4ch; box-shadow: 0 1px 5px #0006;
  font: clamp(8px, 1.1vw, 14px)/1.2em "DejaVu Sans Mono", Menlo, Consolas, monospace;
  background: repeating-linear-gradient(#fff 0 3.6em, #eaf4e8 3.6em 7.2em) content-box, #fff;
}}
.sheet::after {{ content: attr(data-page); position: absolute; right: 4ch; bottom: .6em; }}
.over {{ position: absolute; }}
@page {{ size: landscape; margin: 10mm; }}
@media print {{
  body {{ padding: 0; background: none; }}
  .sheet {{ margin: 0 auto; padding: 0; font-size: 7.2pt; background: none; box-shadow: none; }}
  .sheet + .sheet {{ break-before: page; }}
  .sheet::after {{ content: none; }}
}}
</style>
</head>
<body>
{sheets}
</body>
</html>
"""


def _pages(listing: str) -> list[list[Line]]:
    records = lines_of(listing.replace("\r\n", "\n"))
    if not records or not has_carriage_control(records):
        raise InputError(
            "column 1 does not hold carriage control, so rendering would cut off text. "
            "Give a raw listing, as `pyboxjen run` prints it."
        )
    pages: list[list[Line]] = [[]]
    for record in records:
        control = record[:1]
        text = "".join(c if c.isprintable() else " " for c in record[1:].expandtabs())
        if control == "1" and any(any(line) for line in pages[-1]):
            pages.append([])
        elif control == "1":
            # Paper that has nothing on it yet is already at a new page.
            pages[-1].clear()
        if control == "+" and pages[-1]:
            pages[-1][-1].append(text)
        else:
            pages[-1] += [[""] for _ in range(_BLANK_LINES_BEFORE.get(control, 0))] + [[text]]
    return [page for page in pages if any(any(line) for line in page)]


def _merged(line: Line) -> str:
    """One character for each column: the first struck, though a letter beats its underline."""
    columns = zip_longest(*line, fillvalue=" ")
    return "".join(min(struck, key=lambda c: (c == " ", c == "_")) for struck in columns)


def _folded(line: Line) -> Iterator[Line]:
    """A line too long for the paper goes on underneath, where the printer would have cut it."""
    for start in range(0, max(1, *map(len, line)), COLUMNS):
        yield [text[start : start + COLUMNS] for text in line]


def _html(pages: list[list[Line]], title: str) -> str:
    sheets: list[str] = []
    for page in pages:
        lines = [
            "".join(f'<span class="over">{escape(text)}</span>' for text in part[1:])
            + escape(part[0])
            for line in page
            for part in _folded(line)
        ]
        for start in range(0, len(lines), LINES_TO_A_SHEET):
            text = "\n".join(lines[start : start + LINES_TO_A_SHEET])
            # A browser drops the first line end in a pre element.
            sheets.append(f'<pre class="sheet" data-page="{len(sheets) + 1}">\n{text}</pre>')
    return _PAGE.format(
        title=escape(title),
        columns=COLUMNS,
        height=round(1.2 * LINES_TO_A_SHEET),
        sheets="\n".join(sheets),
    )


def render_text(listing: str, *, html: bool = False, title: str = "Listing") -> str:
    """Apply the carriage control of a listing held in a string, such as a run's."""
    pages = _pages(listing)
    if html:
        return _html(pages, title)
    return "\f".join("".join(f"{_merged(line)}\n" for line in page) for page in pages)


def render(listing: PathLike, *, html: bool = False, encoding: str | None = None) -> str:
    """A listing file as plain text, with a form feed at each new page, or as an HTML page.

    If `encoding` is not given and has to be guessed, a UnicodeWarning says so.
    """
    text = listing_text(listing, encoding)
    title = Path(listing).name.encode(errors="replace").decode()
    try:
        return render_text(text, html=html, title=title)
    except InputError as error:
        raise InputError(f"{listing}: {error}") from None
