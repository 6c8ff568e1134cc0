"""A report as HTML with no scripts: a page with its plots inside it, or a fragment."""

import base64
import re
from collections.abc import Iterable, Sequence
from html import escape

from pyboxjen import __version__
from pyboxjen.models.internal import number
from pyboxjen.reports import _canvas
from pyboxjen.reports._blocks import Block, Bullets, Fold, Grid, Plot, Section, Verbatim, Warnings
from pyboxjen.reports._text import Speller

_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
_PHONE = "(max-width: 36rem)"
_STYLE = """
body { margin: 0 auto; max-width: 58rem; padding: 1.5rem 1rem 3rem; color: #1d2530;
  background: #fff; font: 1rem/1.5 system-ui, sans-serif; overflow-wrap: anywhere }
h1 { font-size: 1.6rem; line-height: 1.2; margin: 0 0 .5rem }
h2 { font-size: 1.2rem; margin: 2.2rem 0 .7rem; border-bottom: 1px solid #cfd8e1 }
section:first-child h2 { margin-top: 1.2rem }
a, summary { color: #1f5f99 }
nav a { margin-right: 1.1rem; display: inline-block; font-size: .92rem }
summary { cursor: pointer }
details { margin: .6rem 0 }
ul { padding-left: 1.2rem }
pre { background: #f4f7fa; padding: .8rem; overflow-x: auto; font-size: .82rem; line-height: 1.35 }
pre.wrap { white-space: pre-wrap }
pre span { white-space: pre }
.warning { background: #fdf3ea; border-left: 4px solid #d1600f; margin: .5rem 0;
  padding: .4rem .8rem }
figure { margin: 1.2rem 0; break-inside: avoid }
img { width: 100%; height: auto }
/* A shadow shows that there is more to the right. The white that hides it moves with the table. */
.scroll { overflow-x: auto; background: linear-gradient(#fff, #fff) right / 1rem 100%
  no-repeat local, linear-gradient(to left, #8a949e, #fff) right / .6rem 100% no-repeat }
.scroll > img { min-width: 42rem }
figcaption, .caption, footer { color: #56616d; font-size: .88rem }
.caption { margin: 1rem 0 0 }
footer { margin-top: 3rem }
table { border-collapse: collapse; margin: .3rem 0 1rem; font-size: .92rem;
  font-variant-numeric: tabular-nums; overflow-wrap: normal }
th, td { padding: .15rem .7rem; text-align: right }
td { white-space: nowrap }
th.label { text-align: left; white-space: nowrap }
th.long { white-space: normal; overflow-wrap: anywhere; min-width: 9rem }
thead th { border-bottom: 1px solid #8a949e; vertical-align: bottom }
tbody th { font-weight: normal }
tbody tr:nth-child(even) { background: #1f5f990d }
.symbols td, .symbols th:not(.label) { padding: .15rem .3rem; min-width: 1em; text-align: center }
@media (max-width: 36rem) { table { font-size: .82rem } th, td { padding: .15rem .35rem } }
@media print { nav { display: none } pre { white-space: pre-wrap } .scroll > img { min-width: 0 } }
"""
# A notebook has styles of its own, and would take a name between dollar signs for mathematics.
_FRAGMENT = """<div class="pyboxjen tex2jax_ignore mathjax_ignore">
<style>.pyboxjen th, .pyboxjen td { padding: .15em .5em; text-align: right }
.pyboxjen th.label { text-align: left } .pyboxjen pre.wrap { white-space: pre-wrap }
.pyboxjen .scroll { overflow-x: auto }</style>"""
# In a proportional font, a hyphen is too like a full stop.
_MARKS = {"+": "<strong>+</strong>", "-": "<strong>−</strong>", ".": "·"}
# A label with more characters than this may be broken across lines.
_LONG_LABEL = 26


def as_html(title: str, sections: Sequence[Section], spell: Speller = str) -> str:
    """The whole page. The same report always gives the same bytes."""
    sections = [section for section in sections if section.only != "text" and section.blocks]
    links = "".join(
        f'<a href="#part{place}">{escape(section.title)}</a>'
        for place, section in enumerate(sections, 1)
    )
    body = "".join(
        f'<section id="part{place}">\n<h2>{escape(section.title)}</h2>\n'
        f"{_blocks(section.blocks, spell)}</section>\n"
        for place, section in enumerate(sections, 1)
    )
    page = (
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{escape(title)}</title>\n<style>{_STYLE}</style>\n</head>\n<body>\n"
        f"<h1>{escape(title)}</h1>\n<nav>{links if len(sections) > 1 else ''}</nav>\n"
        f"<main>\n{body}</main>\n<footer>Made by pyboxjen {__version__}.</footer>\n"
        "</body>\n</html>\n"
    )
    # A file's name may hold bytes that are not text.
    return page.encode(errors="replace").decode()


def as_fragment(blocks: Iterable[Block]) -> str:
    """The blocks, to stand in another's page."""
    return f"{_FRAGMENT}\n{_blocks(blocks, str)}</div>"


def _blocks(blocks: Iterable[Block], spell: Speller) -> str:
    return "".join(f"{html}\n" for block in blocks if (html := _block(block, spell)))


def _block(block: Block, spell: Speller) -> str:
    if isinstance(block, str):
        return f"<p>{escape(spell(block))}</p>" if block else ""
    if isinstance(block, Bullets):
        items = "".join(f"<li>{escape(spell(item))}</li>" for item in block.items)
        return f"<ul>{items}</ul>" if items else ""
    if isinstance(block, Warnings):
        opening = '<p class="warning"><strong>Warning:</strong>'
        return "".join(f"{opening} {escape(spell(item))}</p>" for item in block.items)
    if isinstance(block, Grid):
        return _table(block)
    if isinstance(block, Verbatim):
        if not block.wrap:
            return f"<pre>\n{escape(block.text)}</pre>"
        # A browser would break a line between a flag and its hyphens.
        text = re.sub(r"--[a-z-]+", r"<span>\g<0></span>", escape(block.text))
        return f'<pre class="wrap">\n{text}</pre>'
    if isinstance(block, Fold):
        body = _blocks(block.blocks, spell)
        return f"<details><summary>{escape(block.label)}</summary>\n{body}</details>"
    return _figure(block)


def _label(text: str, scope: str) -> str:
    style = "label long" if len(text) > _LONG_LABEL else "label"
    return f'<th scope="{scope}" class="{style}">{escape(text)}</th>'


def _table(grid: Grid) -> str:
    header = [_label(name, "col") for name in grid.header[: grid.labels]]
    header += [f'<th scope="col">{escape(name)}</th>' for name in grid.header[grid.labels :]]
    lines, marks = [], _MARKS if grid.symbols else {}
    for row in grid.rows:
        texts = [number(cell) for cell in row]
        cells = [_label(text, "row") for text in texts[: grid.labels]]
        cells += [f"<td>{marks.get(text) or escape(text)}</td>" for text in texts[grid.labels :]]
        lines.append(f"<tr>{''.join(cells)}</tr>\n")
    # A <caption> would be as narrow as its table, and would scroll away with it.
    caption = f'<p class="caption">{escape(grid.caption)}</p>' if grid.caption else ""
    opening = '<table class="symbols">' if grid.symbols else "<table>"
    return (
        f'{caption}<div class="scroll">{opening}\n<thead><tr>{"".join(header)}</tr></thead>\n'
        f"<tbody>\n{''.join(lines)}</tbody></table></div>"
    )


def _figure(plot: Plot) -> str:
    """On a phone, a plot that has no narrow form scrolls, since it could not be read if shrunk."""
    _canvas.require_matplotlib()
    caption, figure = escape(plot.caption), plot.draw()
    image = f'<img alt="{caption}" src="{_address(figure)}">'
    if plot.narrow:
        _canvas.narrow(figure)
        image = f'<picture><source media="{_PHONE}" srcset="{_address(figure)}">{image}</picture>'
    return f'<figure><div class="scroll">{image}</div><figcaption>{caption}</figcaption></figure>'


def _address(figure: _canvas.Figure) -> str:
    from pyboxjen.reports._svg import as_svg

    return f"data:image/svg+xml;base64,{base64.b64encode(as_svg(figure).encode()).decode('ascii')}"
