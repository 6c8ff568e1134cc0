"""Comparing the figures of a retyped or scanned printout with a listing's."""

from collections.abc import Iterable, Sequence

from pyboxjen.archive._listings.alignment import align
from pyboxjen.archive._listings.carriage import has_carriage_control
from pyboxjen.archive._listings.comparison import Comparison, Difference
from pyboxjen.archive._listings.figures import REAL, WHOLE, WORD, Token, looks_misread, tokens
from pyboxjen.archive._listings.places import Place, places

_EVIDENCE = 8


def _distinctive(figures: Iterable[Token]) -> int:
    """How many different figures there are that would not match by chance."""
    return len({f.key for f in figures if f.kind == REAL and not f.on_scale and f.key.strip("-0.")})


def _same(scanned: Token, printed: Token) -> bool:
    both_zero = scanned.kind == REAL and not (scanned.key + printed.key).strip("0.")
    alike = (scanned.key == printed.key or both_zero) and not scanned.spoilt
    return alike or scanned.text == printed.text


def _unplaced(scanned: Token, place: Place, elsewhere: Token | None) -> Difference:
    """A figure that has no partner where it stands."""
    if elsewhere is None:
        return Difference(*place, scanned.line, None, scanned.text, "")
    return Difference(
        *place, scanned.line, elsewhere.line, scanned.text, elsewhere.text, out_of_order=True
    )


def compare_figures(scan_lines: Sequence[str], listing_lines: Sequence[str]) -> Comparison:
    """Lost figures do not count against the scan, but changed or stray ones do."""
    note = ""
    if has_carriage_control(scan_lines) and not has_carriage_control(listing_lines):
        scan_lines, listing_lines = listing_lines, scan_lines
        note = "The second file was taken as the scan, since only the first has carriage control. "
    scan, listing = list(tokens(scan_lines)), list(tokens(listing_lines))
    partners, where = dict(align(scan, listing)), places(listing_lines)
    # Of equal figures, one that the scan has not matched comes last, and so is the one kept.
    taken = set(partners.values())
    order = sorted(range(len(listing)), key=lambda index: (index not in taken, -index))
    by_key = {listing[index].key: listing[index] for index in order}
    matched, differences, place = [], [], Place("", "")
    for index, scanned in enumerate(scan):
        printed = listing[partners[index]] if index in partners else None
        if printed is None:
            # Page numbers and the labels of a plot's scale stray into any scan.
            if scanned.kind == REAL and not scanned.on_scale:
                differences.append(_unplaced(scanned, place, by_key.get(scanned.key)))
            continue
        place = where[printed.line - 1]
        if scanned.kind == WORD:
            continue
        if _same(scanned, printed):
            matched.append(printed)
            continue
        if printed.kind == WHOLE and listing[partners[index] - 1].line != printed.line:
            # A row's number only places its figures, and scanners often shift such a column.
            continue
        misread = looks_misread(scanned, printed)
        differences.append(
            Difference(*place, scanned.line, printed.line, scanned.text, printed.text, misread)
        )
    extra = sum(difference.actual_line is None for difference in differences)
    differed = len(differences) - extra
    related = _distinctive(matched) >= max(1, min(_EVIDENCE, _distinctive(listing)))
    if not related or len(matched) < len(differences):
        note += "Too few figures match to show that these are the same printout."
    return Comparison(
        "scan",
        related and not differences,
        len(matched),
        differed,
        max(0, sum(token.kind != WORD for token in listing) - len(matched) - differed),
        extra,
        tuple(differences),
        note.strip(),
    )
