"""A check's record as a page to read, print and sign. It has no scripts and needs no other file."""

import re
import shlex
from collections.abc import Iterable, Iterator, Sequence
from html import escape
from itertools import groupby, zip_longest
from typing import Any

from pyboxjen._wording import flag
from pyboxjen.archive._checking.record import OUR_OWN
from pyboxjen.archive._listings.comparison import KINDS, visible

Record = dict[str, Any]

_MOST_DIFFERENCES, _MOST_CONSEQUENCES, _MOST_LINES, _MOST_FOLDED = 200, 8, 60, 3000
_WIDEST = 400
_MEANINGS = {
    "same": "The deck prints the printout, and every figure in it is accounted for. A scan bears "
    "out only the share of the listing that is given.",
    "same with excuses": "The same, but for what a person has excused, with the reasons given.",
    "same as recorded": "The deck prints what pyboxjen recorded earlier. No original was compared.",
    "recorded": "The deck had no printout, so pyboxjen wrote one. Nothing was compared.",
    "different": "The deck does not print the printout.",
    "incomplete": "Nothing differs, but a figure or a file is unaccounted for.",
    "no listing": "The deck ran, but has no printout.",
    "error": "The deck could not be run.",
}
_TONES = {"same": "good", "different": "bad", "error": "bad"} | dict.fromkeys(
    ("incomplete", "no listing", "unaccounted"), "doubt"
)
_MODES = {
    "exact": "every character",
    "numeric": "to the last printed digits",
    "scan": "figures alone",
}
_STYLE = """
body { margin: 0 auto; max-width: 78rem; padding: 1.5rem 1rem 3rem; color: #1d2530;
  background: #fff; font: 1rem/1.45 system-ui, sans-serif; overflow-wrap: anywhere }
h1 { font-size: 1.6rem; margin: 0 0 .6rem }
h2 { font-size: 1.15rem; margin: 2.2rem 0 .6rem; padding-bottom: .3rem;
  border-bottom: 1px solid #8a949e }
h3 { font-size: .95rem; margin: 1.1rem 0 .3rem }
h2, h3, .sides tr:has(th) { break-after: avoid }
p { margin: .4rem 0 }
a, summary { color: #1f5f99 }
summary { cursor: pointer }
code, pre { font: .8rem/1.35 "DejaVu Sans Mono", Menlo, Consolas, monospace }
pre { margin: 0; white-space: pre-wrap }
table { border-collapse: collapse; width: 100%; font-size: .9rem }
th, td { padding: .2rem .6rem .2rem 0; text-align: left; vertical-align: baseline }
thead th { border-bottom: 1px solid #8a949e }
tr, .head, .signed { break-inside: avoid }
.list td { border-bottom: 1px solid #e2e7ec }
.list td:first-child, .list th:first-child { width: 1%; white-space: nowrap }
.facts th { width: 7.5rem; font-weight: normal }
.sides { table-layout: fixed }
.sides pre { font-size: .72rem }
.sides tbody th { padding-top: .5rem; font-size: .8rem }
.number { width: 3.2em; text-align: right; white-space: nowrap; font-size: .8rem }
.facts th, .number, .quiet { color: #56616d }
.lines td { padding-block: 0 }
mark { background: #ffe08a; font-weight: bold; text-decoration: underline }
.verdict { padding: .05em .5em; border: 1px solid; border-radius: .25em; font-weight: bold;
  white-space: nowrap; color: #3c4a5a; background: #eef1f5 }
.good { color: #17612c; background: #e8f5ea }
.bad { color: #a11a1a; background: #fdeaea }
.doubt { color: #804d00; background: #fff4dc }
.remark { padding: .3rem .8rem; border-left: 4px solid #8a949e; white-space: pre-wrap }
.cause { border-color: #a11a1a }
.signed { display: flex; gap: 2rem; margin-top: 3.5rem }
.signed span { flex: 1; border-top: 1px solid; font-size: .85rem }
@media (max-width: 44rem) { .wide { overflow-x: auto } .wide table { min-width: 44rem } }
@page { size: landscape; margin: 14mm;
  @bottom-right { content: counter(page) " of " counter(pages); font: 9pt sans-serif } }
@media print { html { font-size: 10.5pt } body { max-width: none; padding: 0 }
  a { color: inherit; text-decoration: none } details { display: none } code { font-size: .72rem }
  .sides pre { font-size: .64rem } }
"""


def _text(text: str) -> str:
    return "\n".join(escape(visible(line, None)) for line in text.split("\n"))


def _badge(verdict: str) -> str:
    tone = _TONES.get(verdict, "")
    shown = verdict.upper() if tone in ("bad", "doubt") else verdict
    return f'<span class="verdict {tone}">{shown}</span>'


def _table(style: str, headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    head = "".join(f'<th scope="col">{heading}</th>' for heading in headings)
    body = "".join(f"<tr>{''.join(f'<td>{cell}</td>' for cell in row)}</tr>\n" for row in rows)
    table = f'<table class="{style}"><thead><tr>{head}</tr></thead>\n<tbody>{body}</tbody></table>'
    return f'<div class="wide">{table}</div>'


def _hashed(name: str, digest: str | None) -> str:
    shown = f"SHA-256 {digest}" if digest else "no SHA-256: it could not be read as a file"
    return f'{_text(name)}<br><code class="quiet">{shown}</code>'


def _facts(rows: Iterable[tuple[str, str]]) -> str:
    body = "".join(f'<tr><th scope="row">{name}</th><td>{cell}</td></tr>\n' for name, cell in rows)
    return f'<table class="facts">{body}</table>'


def _more(count: int) -> str:
    return f'<p class="quiet">… and {count:,} more, which the JSON record lists.</p>' * (count > 0)


def _marked(text: str, other: str) -> str:
    """The line, with each word marked that the other does not have in the same columns."""
    shared = {(word.start(), word[0]) for word in re.finditer(r"\S+", other)}
    return "".join(
        _text(piece[0])
        if not other or piece[0].isspace() or (piece.start(), piece[0]) in shared
        else f"<mark>{_text(piece[0])}</mark>"
        for piece in re.finditer(r"\S+|\s+", text)
    )


def _narrowed(old: str, new: str) -> tuple[str, str]:
    """Gaps that both lines have are shortened alike, so that they fit side by side."""
    columns = list(zip_longest(old[:_WIDEST], new[:_WIDEST], fillvalue=" "))
    gap = [(" ", " ")] * 4
    kept = [pair for at, pair in enumerate(columns) if columns[at : at + len(gap)] != gap]
    left, right = ("".join(pair[side] for pair in kept).rstrip() for side in (0, 1))
    return left, right


def _side(number: int | None, text: str, other: str, remark: str = "") -> str:
    if number is None:
        return '<td></td><td class="quiet">not there</td>'
    shown = f"<pre>{_marked(text, other)}</pre>" if text.strip() else "a blank line"
    return f'<td class="number">{number}</td><td>{shown}{remark}</td>'


def _differences(differences: Sequence[Record], most: int) -> str:
    rows = []
    for place, group in groupby(differences[:most], lambda d: (d["routine"], d["heading"])):
        if any(place):
            rows.append(f'<th></th><th colspan="3">{_text(", ".join(filter(None, place)))}</th>')
        for found in group:
            old, new = _narrowed(found["expected"], found["actual"])
            remark = "looks misread" * found["misread"] + "out of order" * found["out_of_order"]
            remark = f'<span class="quiet">{remark}</span>' * bool(remark)
            left = _side(found["expected_line"], old, new, remark)
            rows.append(left + _side(found["actual_line"], new, old))
    head = '<th class="number">line</th><th>the printout</th><th class="number">line</th>'
    body = "".join(f"<tr>{row}</tr>\n" for row in rows)
    return (
        f'<div class="wide"><table class="sides"><thead><tr>{head}<th>pyboxjen</th></tr></thead>\n'
        f"<tbody>{body}</tbody></table></div>{_more(len(differences) - most)}"
    )


def _lines(parts: Sequence[Record], most: int) -> str:
    lines = [line for part in parts for line in part["lines"]]
    rows = "".join(
        f'<tr><td class="number">{number}</td><td><pre>{_text(text[:_WIDEST])}</pre></td></tr>\n'
        for number, text in lines[:most]
    )
    return f'<div class="wide"><table class="lines">{rows}</table></div>{_more(len(lines) - most)}'


def _set_aside(parts: Sequence[Record]) -> str:
    rows = [
        (
            f"{part['first']}" + f" to {part['last']}" * (part["last"] > part["first"]),
            _text(": ".join(filter(None, [KINDS[part["kind"]], part["reason"]]))),
            f"<code>{_text(' '.join(part['text'].split())[:80])}</code>",
        )
        for part in parts
    ]
    table = _table("list", ("lines", "why", "beginning"), rows)
    return f"{table}<details><summary>Read them</summary>{_lines(parts, _MOST_FOLDED)}</details>"


def _flags(options: Record) -> str:
    words = []
    for name, value in options.items():
        if value is not None and value is not False:
            for item in value if isinstance(value, list) else [value]:
                words += flag(name, item)
    return f"<code>{_text(shlex.join(words))}</code>"


def _deck_facts(deck: Record) -> Iterator[tuple[str, str]]:
    identical = False
    for at, file in enumerate(deck["files"]):
        role = "deck" if not at else "printout" if file["path"] == deck["listing"] else "input"
        identical |= role == "printout" and file["sha256"] == deck["output_sha256"]
        yield role, _hashed(file["path"], file["sha256"])
    if deck["output_sha256"]:
        remark = "byte for byte the printout's file" if identical else "as pyboxjen printed it"
        yield "new listing", _hashed(remark, deck["output_sha256"])
    yield "options", _flags(deck["options"])
    if found := deck["comparison"]:
        yield "compared", f"{_MODES[found['mode']]}; {_text(found['summary'].partition(': ')[2])}"


def _remarks(deck: Record) -> Iterator[str]:
    for fault in deck["faults"]:
        yield f'<p class="remark cause"><strong>Cause:</strong> {_text(fault["text"])}</p>'
    found = deck["comparison"] or {}
    remarks = [OUR_OWN * deck["recorded"], deck["advice"], found.get("doubt"), found.get("note")]
    remarks += [f"Warning: {warning}" for warning in deck["warnings"]]
    yield from (f'<p class="remark">{_text(remark)}</p>' for remark in remarks if remark)


def _section(number: int, deck: Record) -> str:
    title = f"<h2>{number}. {_text(deck['deck'])} {_badge(deck['verdict'])}</h2>"
    parts = [f'<div class="head">{title}{_facts(_deck_facts(deck))}</div>', *_remarks(deck)]
    found = deck["comparison"] or {}
    if found.get("differences"):
        most = _MOST_CONSEQUENCES if deck["faults"] else _MOST_DIFFERENCES
        heading = "The differences that follow" if deck["faults"] else "Differences"
        parts += [f"<h3>{heading}</h3>", _differences(found["differences"], most)]
    if found.get("unaccounted"):
        parts += ["<h3>Unaccounted for</h3>", _lines(found["unaccounted"], _MOST_LINES)]
    if found.get("set_aside"):
        parts += ["<h3>Set aside</h3>", _set_aside(found["set_aside"])]
    body = "\n".join(parts)
    return f'<section id="check{number}">\n{body}\n</section>'


def _overview(record: Record) -> Iterator[str]:
    yield f"<h1>Record of a check {_badge(record['verdict'])}</h1>"
    facts = [("result", _text(record["summary"])), ("made by", f"pyboxjen {record['pyboxjen']}")]
    facts += [("manifest", _hashed(file["path"], file["sha256"])) for file in record["manifests"]]
    yield _facts(facts) + "<h2>Decks</h2>"
    rows = (
        (
            _badge(deck["verdict"]),
            f'<a href="#check{number}">{number}. {_text(deck["deck"])}</a>',
            _text(deck["listing"] or ""),
        )
        for number, deck in enumerate(record["decks"], 1)
    )
    yield _table("list", ("verdict", "deck", "printout"), rows)
    if others := record["other_files"]:
        files = (
            (_badge(o["status"]), _hashed(o["path"], o["sha256"]), _text(o["reason"]))
            for o in others
        )
        yield "<h2>Other files</h2>" + _table("list", ("status", "file", "why"), files)
    used = {record["verdict"], *(deck["verdict"] for deck in record["decks"])}
    meanings = [(_badge(verdict), text) for verdict, text in _MEANINGS.items() if verdict in used]
    yield "<h2>What the verdicts mean</h2>" + _table("list", ("verdict", "meaning"), meanings)


def record_page(record: Record) -> str:
    """The same record always gives the same bytes."""
    sections = (_section(number, deck) for number, deck in enumerate(record["decks"], 1))
    body = "\n".join([*_overview(record), *sections])
    policy = "default-src 'none'; style-src 'unsafe-inline'"
    return (
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        f'<meta name="generator" content="{record["format"]}">\n'
        f'<meta http-equiv="Content-Security-Policy" content="{policy}">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>Record of a check: {record['verdict']}</title>\n<style>{_STYLE}</style>\n"
        f'</head>\n<body>\n{body}\n<p class="signed"><span>Examined by</span><span>Signature</span>'
        "<span>Date</span></p>\n</body>\n</html>\n"
    )
