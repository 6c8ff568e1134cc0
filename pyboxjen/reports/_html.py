"""A report as one page of HTML, with its plots inside it and no scripts."""

import base64
import io
import warnings
from collections.abc import Iterable, Sequence
from html import escape

from pyboxjen import __version__
from pyboxjen.models._basics.text import number
from pyboxjen.reports._blocks import Block, Bullets, Grid, Plot, Section, Verbatim
from pyboxjen.reports._canvas import require_matplotlib

_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
_STYLE = """
body { margin: 0 auto; max-width: 58rem; padding: 1.5rem 1rem 3rem; color: #1d2530;
  background: #fff; font: 1rem/1.5 system-ui, sans-serif; overflow-wrap: anywhere }
h1 { font-size: 1.6rem; margin: 0 0 .5rem }
h2 { font-size: 1.2rem; margin: 2.2rem 0 .7rem; border-bottom: 1px solid #cfd8e1 }
a, summary { color: #1f5f99 }
nav a { margin-right: 1.1rem; display: inline-block }
summary { cursor: pointer }
details { margin: .6rem 0 }
pre { background: #f4f7fa; padding: .8rem; overflow-x: auto; font-size: .82rem; line-height: 1.35 }
figure { margin: 1.2rem 0; break-inside: avoid }
img { width: 100%; height: auto }
figcaption, footer { color: #56616d; font-size: .88rem }
footer { margin-top: 3rem }
.table { overflow-x: auto; margin: 1rem 0 }
table { border-collapse: collapse; font-size: .92rem; font-variant-numeric: tabular-nums }
th, td { padding: .15rem .8rem; text-align: right; white-space: nowrap }
th:first-child { text-align: left }
thead th { border-bottom: 1px solid #8a949e }
tbody th { font-weight: normal }
tbody tr:nth-child(even) { background: #f4f7fa }
@media print { nav { display: none } pre { white-space: pre-wrap } }
"""


def as_html(title: str, sections: Sequence[Section]) -> str:
    """The whole page. The same report always gives the same bytes."""
    links = "".join(
        f'<a href="#part{place}">{escape(section.title)}</a>'
        for place, section in enumerate(sections, 1)
    )
    body = "".join(
        f'<section id="part{place}">\n<h2>{escape(section.title)}</h2>\n'
        + "".join(f"{_block(block)}\n" for block in section.blocks)
        + "</section>\n"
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


def _block(block: Block) -> str:
    if isinstance(block, str):
        return f"<p>{escape(block)}</p>"
    if isinstance(block, Bullets):
        return f"<ul>{''.join(f'<li>{escape(item)}</li>' for item in block.items)}</ul>"
    if isinstance(block, Grid):
        header = "".join(f'<th scope="col">{escape(name)}</th>' for name in block.header)
        return (
            f'<div class="table"><table>\n<thead><tr>{header}</tr></thead>\n'
            f"<tbody>\n{''.join(map(_row, block.rows))}</tbody></table></div>"
        )
    if isinstance(block, Verbatim):
        text = f"<pre>\n{escape(block.text)}</pre>"
        if block.fold:
            return f"<details><summary>{escape(block.fold)}</summary>{text}</details>"
        return text
    caption = escape(block.caption)
    return (
        f'<figure><img alt="{caption}" src="data:image/svg+xml;base64,{_svg(block)}">'
        f"<figcaption>{caption}</figcaption></figure>"
    )


def _row(cells: Iterable[object]) -> str:
    label, *values = (escape(number(cell)) for cell in cells)
    return f'<tr><th scope="row">{label}</th>{"".join(f"<td>{v}</td>" for v in values)}</tr>\n'


def _svg(plot: Plot) -> str:
    require_matplotlib()
    from matplotlib import rc_context

    image = io.BytesIO()
    # Text stays text, so the browser finds a font for any script that matplotlib's lacks.
    settings = {"svg.fonttype": "none", "svg.hashsalt": "pyboxjen", "text.usetex": False}
    with rc_context(settings), warnings.catch_warnings():  # type: ignore[arg-type]
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        plot.draw().savefig(image, format="svg", metadata={"Date": None, "Creator": None})
    return base64.b64encode(image.getvalue()).decode("ascii")
