"""Doing what the printer did with column 1: plain text, or sheets of paper in HTML."""

from collections.abc import Iterator
from html import escape
from pathlib import Path

from pyboxjen._files import PathLike
from pyboxjen.archive._listings.carriage import (
    BLANK_LINES_BEFORE,
    NEW_PAGE,
    OVERPRINT,
    Form,
    overprinted,
    readings,
)
from pyboxjen.archive._listings.reading import listing_text
from pyboxjen.archive._naming import naming
from pyboxjen.errors import InputError

COLUMNS = 132
LINES_TO_A_SHEET = 60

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
    form, lines = next(readings(listing))
    if form is Form.PLAIN or not listing.strip():
        raise InputError(
            "the text has no carriage control in column 1 and no form feeds, so it does not say "
            "how it was laid out. Give a raw listing, as `pyboxjen run` prints it."
        )
    pages: list[list[Line]] = [[]]
    for _, control, struck in lines:
        text = "".join(c if c.isprintable() else " " for c in struck.expandtabs())
        if control == NEW_PAGE and any(any(line) for line in pages[-1]):
            pages.append([])
        elif control == NEW_PAGE:
            # Paper that has nothing on it yet is already at a new page.
            pages[-1].clear()
        if control == OVERPRINT and pages[-1]:
            pages[-1][-1].append(text)
        else:
            pages[-1] += [[""] for _ in range(BLANK_LINES_BEFORE.get(control, 0))] + [[text]]
    return [page for page in pages if any(any(line) for line in page)]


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
    r"""Lay out a listing that is held in a string, as `render` does a file.

    Parameters
    ----------
    listing : str
        The listing, such as a `Run`'s, with carriage control or form feeds.
    html : bool, default False
        Whether to give an HTML page of sheets, and not plain text.
    title : str, default "Listing"
        The HTML page's title.

    Returns
    -------
    str
        The text or the page.

    Examples
    --------
    >>> from pyboxjen.archive import render_text
    >>> render_text(" ONE\n0TWO\n1THREE\n")
    'ONE\n\nTWO\n\x0cTHREE\n'
    """
    pages = _pages(listing)
    if html:
        return _html(pages, title)
    return "\f".join("".join(f"{overprinted(line)}\n" for line in page) for page in pages)


def render(
    listing: PathLike, *, html: bool = False, encoding: str | None = None, file: int | None = None
) -> str:
    """Lay a listing file out as the printer did, with all of the job if it holds one.

    Parameters
    ----------
    listing : str or path
        A listing with carriage control or form feeds, in any form that `compare` takes.
    html : bool, default False
        Whether to give an HTML page, with sheets of 132 columns by 60 lines, that needs no other
        file. Otherwise it is plain text, with a form feed at each new page.
    encoding : str, optional
        The file's encoding. By default it is worked out, with a UnicodeWarning if in doubt.
    file : int, optional
        Which file to take, from 1, if the listing is on a tape of several.

    Returns
    -------
    str
        The text or the page.

    Examples
    --------
    >>> from pyboxjen.archive import render
    >>> render("fixtures/printouts/output_vba.lst").splitlines()[:2]
    ['BOXJEN PRELIMINARY ESTIMATION', 'INPUT DATA']
    """
    text = listing_text(listing, encoding, file)
    title = Path(listing).name.encode(errors="replace").decode()
    with naming(listing):
        return render_text(text, html=html, title=title)
