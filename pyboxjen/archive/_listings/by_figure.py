"""Comparing the figures of a retyped or scanned printout with a listing's."""

import re
from collections import Counter
from collections.abc import Collection, Container, Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import chain, pairwise

from pyboxjen.archive._listings.accounting import Account, accounts
from pyboxjen.archive._listings.carriage import Form
from pyboxjen.archive._listings.comparison import Comparison, Difference, part_of
from pyboxjen.archive._listings.figures import Token, is_word, keys_of_lines, on_scale
from pyboxjen.archive._listings.misplaced import Misplaced, Rows
from pyboxjen.archive._listings.places import ROUTINE_HEADINGS
from pyboxjen.archive._listings.placing import Listing
from pyboxjen.archive._listings.sides import Side

_EVIDENCE, _COMPUTED_EVIDENCE = 8, 4
_DASHES = str.maketrans("−–—‐‑", "-----")
_NOT_WORDING = re.compile(r"[^A-WYZa-z='(]+")
_NUMBER = re.compile(r"-?[0-9]+(\.[0-9]+(E[-+][0-9]+)?)?")
# The sections that repeat the deck, each up to the next routine's heading.
_ECHOES = ("BOXJEN PRELIMINARY", "JMASR", "MATRIX PSI( 1)")


def _texts(side: Side, raw: bool, leaving: Container[int] = ()) -> list[str]:
    """The lines at their own numbers. Column 1 of a typed page may be a figure's, and is kept."""
    texts = [""] * max((line.number for line in side.lines), default=0)
    for index, (number, control, text) in enumerate(side.lines):
        if index in leaving:
            continue
        if control != " " and side.whole.form is Form.ASA:
            is_control = control in "-+01" and (raw or not re.match("[0-9.]", text))
            text = text if is_control else control + text
        if not text.isascii():
            text = text.translate(_DASHES)
        texts[number - 1] = f"{texts[number - 1]} {text}" if texts[number - 1] else text
    return texts


def _rows(texts: Sequence[str]) -> Rows:
    keys = keys_of_lines(texts)
    return Rows([*filter(None, keys)], [n for n, row in enumerate(keys, 1) if row], texts)


def _wording(text: str) -> tuple[bool, str]:
    """A compiler numbers its lines, which tells its AVG = 0 from the program's."""
    return text.lstrip()[:1].isdigit(), _NOT_WORDING.sub("", text)


def _system_lines(side: Side, rows: Rows, other: Rows) -> dict[int, str]:
    """A side's lines that a system printed. None is worded as a line of the other side is."""
    # One bare number is too little to know a line by.
    same = {keys for keys in set(other.keys) if len(keys) > 1 or not keys[0].isdigit()}
    odd = {n for keys, n in zip(rows.keys, rows.numbers, strict=True) if keys not in same}
    if side.runs is not None or not odd:
        return {}
    distinct = dict(zip(other.keys, other.numbers, strict=True))
    worded = (n for keys, n in distinct.items() if any(map(is_word, keys)))
    wordings = {_wording(other.texts[number - 1]) for number in worded}
    odd = {n for n in odd if _wording(rows.texts[n - 1]) not in wordings}
    output = set(rows.numbers) - odd
    found = accounts(side.lines, {i for i, n in enumerate(side.lines) if n.number in output})
    system = {index for index, account in found.items() if account is Account.SYSTEM}
    # Words go with the system's lines that they adjoin, so that a banner is reported whole.
    order = sorted(found)
    for run in (order, order[::-1]):
        for before, index in pairwise(run):
            between = range(min(before, index) + 1, max(before, index))
            joins = before in system and found[index] is Account.WORDS
            if joins and not any(side.lines[i].text for i in between):
                system.add(index)
    return dict.fromkeys(system, "job")


def _without(side: Side, raw: bool, rows: Rows, system: Collection[int]) -> Rows:
    """After a form feed, one line of the file may hold both the program's and the system's."""
    if not system:
        return rows
    texts, keys = _texts(side, raw, system), dict(zip(rows.numbers, rows.keys, strict=True))
    touched = list({side.lines[index].number for index in system})
    keys.update(zip(touched, keys_of_lines([texts[n - 1] for n in touched]), strict=True))
    numbers = [number for number in rows.numbers if keys[number]]
    return Rows([keys[number] for number in numbers], numbers, texts)


def _legible(scan: Rows, listing: Listing) -> Rows:
    """The scan less the words that the listing lacks, and any remarks and running titles."""
    keys, numbers = [], []
    counts = Counter(scan.keys)
    for row, number in zip(scan.keys, scan.numbers, strict=True):
        known = row
        if row not in listing.rows_like:
            known = tuple(key for key in row if key in listing.counts or not is_word(key))
        if not known or (is_word(known[-1]) and all(map(is_word, known))):
            is_title = number == scan.numbers[0] and not _opens_section(scan.texts[number - 1])
            if known != row or is_title or counts[row] > listing.counts[row[0]]:
                continue
            if not listing.has_heading(row):
                continue
        keys.append(known)
        numbers.append(number)
    return Rows(keys, numbers, scan.texts)


def _opens_section(text: str) -> bool:
    return text.lstrip().startswith(("BJMASR", *ROUTINE_HEADINGS))


def _echoed(printed: Rows, sections: Sequence[int]) -> Iterator[str]:
    for start, end in zip(sections, [*sections[1:], len(printed.keys)], strict=False):
        if any(heading in printed.texts[printed.numbers[start] - 1] for heading in _ECHOES):
            yield from chain.from_iterable(printed.keys[start:end])


def _distinctive(keys: Iterable[str], reals: bool) -> set[str]:
    """The figures that would not match by chance."""
    figures = (key for key in keys if ("." in key or not reals) and _NUMBER.fullmatch(key))
    return {key for key in figures if not on_scale(key) and key.strip("-0.")}


def _doubt(matched: set[str], listing: Listing, echoed: set[str], inputs: set[Decimal]) -> str:
    reals = any("." in key for key in listing.counts)
    printed = _distinctive(listing.counts, reals)
    if len(matched & printed) < max(1, min(_EVIDENCE, len(printed))):
        return "Too few figures match to show that these are the same printout."
    inputs |= {Decimal(key) for key in echoed & printed}
    computed = {key for key in printed - echoed if Decimal(key) not in inputs}
    needed = min(_COMPUTED_EVIDENCE, len(computed))
    if len(matched & computed) < needed:
        return (
            f"The scan has {len(matched & computed)} computed figures, and the rest repeat the "
            f"input, which other decks could print too. Add results: at least {needed} must match."
        )
    return ""


def _figure_count(counts: Counter[str]) -> int:
    return sum(count for key, count in counts.items() if not is_word(key))


def compare_figures(old: Side, new: Side, inputs: Collection[Decimal]) -> Comparison:
    """Lost figures do not count against the scan, but changed, moved and stray ones do."""
    note = ""
    if new.runs is None and old.whole.form is Form.ASA and new.whole.form is Form.PLAIN:
        old, new = new, old
        note = "The second file was taken as the scan, since only the first has carriage control."
    raw = old.whole.form is not Form.ASA
    scan, printed = _rows(_texts(old, raw=False)), _rows(_texts(new, raw))
    old_system, new_system = _system_lines(old, scan, printed), _system_lines(new, printed, scan)
    scan, printed = _without(old, False, scan, old_system), _without(new, raw, printed, new_system)
    sections = [
        at
        for at, keys in enumerate(printed.keys)
        if is_word(keys[0]) and _opens_section(printed.texts[printed.numbers[at] - 1])
    ]
    listing = Listing(printed.keys, sections)
    scan = _legible(scan, listing)
    placed = listing.best_placing(scan.keys, range(len(printed.keys)))
    differences, strays = list[Difference](), list[Token]()
    if not placed.complete:
        records = [text if text == "BJMASR" else f" {text}" for text in printed.texts]
        differences, strays = Misplaced(scan, printed, listing, records).faults()
    counts = Counter(chain.from_iterable(scan.keys))
    extra = sum(difference.actual_line is None for difference in differences)
    differed = len(differences) - extra
    matched = max(0, _figure_count(counts) - len(differences) - len(strays))
    doubt = _doubt(set(counts), listing, set(_echoed(printed, sections)), set(inputs))
    if matched < len(differences):
        doubt = "Too few figures match to show that these are the same printout."
    return Comparison(
        "scan",
        not (differences or strays or doubt),
        matched,
        differed,
        max(0, _figure_count(listing.counts) - matched - differed),
        extra,
        tuple(differences),
        note,
        (*old.set_aside(old_system), *new.set_aside(new_system)),
        tuple(part_of(old.name, "stray", [(token.line, token.text)]) for token in strays),
        doubt,
    )
