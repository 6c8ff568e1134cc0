"""Spelling the spacing of two printouts alike, as far as the form of each preserves it."""

from collections.abc import Sequence
from typing import NamedTuple

from pyboxjen.archive._listings.by_line import corresponding
from pyboxjen.archive._listings.carriage import (
    BLANK_LINES_BEFORE,
    NEW_PAGE,
    OVERPRINT,
    Form,
    Line,
    Printout,
    overprinted,
)

# Sheets held from about 50 lines to 88, at six or eight to the inch.
_SHEET_LENGTHS = range(48, 89)
_WIDEST_SPACING = 3


class _Spaced(NamedTuple):
    """A line with something on it, and how the paper came to it."""

    line: Line
    new_page: bool
    moved: int
    """The lines since the last one printed, or since the page began. 0 overprints."""


def _spaced(lines: Sequence[Line]) -> list[_Spaced]:
    """Paper does not show blank lines at the foot of a page, nor blank pages."""
    found, new_page, moved = [], False, 0
    for line in lines:
        if line.control == NEW_PAGE:
            new_page, moved = True, 1
        elif line.control != OVERPRINT:
            moved += 1 + BLANK_LINES_BEFORE.get(line.control, 0)
        if line.text:
            found.append(_Spaced(line, new_page, moved))
            new_page, moved = False, 0
    return found


def _merged(spaced: Sequence[_Spaced]) -> list[_Spaced]:
    merged: list[_Spaced] = []
    for this in spaced:
        under = merged[-1].line if merged and not this.moved else None
        text = overprinted([under.text, this.line.text]) if under else ""
        # A digit that is struck over another character must not vanish beneath it.
        struck = zip(this.line.text, text, strict=False)
        if under and not any(mark.isdigit() and mark != shown for mark, shown in struck):
            merged[-1] = merged[-1]._replace(line=under._replace(text=text))
        else:
            merged.append(this)
    return merged


def _after_full_sheets(spaced: Sequence[_Spaced]) -> set[int]:
    """The lines that a spooler may have sent to a new page, because the last was full."""
    lengths, length = {}, 0
    for index, this in enumerate(spaced):
        if this.new_page:
            lengths[index], length = length, 0
        length += this.moved
    longest = max([length, *lengths.values()])
    if longest not in _SHEET_LENGTHS:
        return set()
    return {index for index, length in lengths.items() if longest - length <= _WIDEST_SPACING}


def _fill_in(spaced: list[_Spaced], form: Form, other: Sequence[_Spaced], in_job: bool) -> None:
    """Take from the `other` printout whatever spacing this form has lost."""
    if form is Form.ASA:
        return
    overflows = _after_full_sheets(spaced)
    if in_job and spaced and not spaced[0].new_page:
        # The job's own lines took up some of the first sheet.
        overflows.update([index for index, this in enumerate(spaced) if this.new_page][:1])
    for here, there in corresponding(*([f" {s.line.text}" for s in x] for x in (spaced, other))):
        if here is None or there is None:
            continue
        if form is Form.PLAIN:
            lost = other[there].new_page or other[there].line.control in BLANK_LINES_BEFORE
        else:
            lost = here in overflows and not other[there].new_page
        if lost:
            spaced[here] = other[there]._replace(line=spaced[here].line)


def _spelt_out(spaced: Sequence[_Spaced]) -> list[Line]:
    lines: list[Line] = []
    for line, new_page, moved in spaced:
        controls = [" "] * moved or [OVERPRINT]
        if new_page:
            controls[0] = NEW_PAGE
        earliest = min(lines[-1].number + 1 if lines else 1, line.number)
        for above, control in zip(range(len(controls) - 1, 0, -1), controls, strict=False):
            lines.append(Line(max(line.number - above, earliest), control, ""))
        lines.append(line._replace(control=controls[-1]))
    return lines


def _printed_span(lines: Sequence[Line]) -> tuple[int, int]:
    printed = [index for index, line in enumerate(lines) if line.text]
    return (printed[0], printed[-1] + 1) if printed else (0, len(lines))


def alike(expected: Printout, actual: Printout, within_job: bool) -> list[Sequence[Line]]:
    """The lines of both, ready to be compared record by record."""
    sides = [expected.lines, actual.lines]
    on_paper = {expected.form, actual.form} != {Form.ASA}
    if on_paper:
        left, right = _spaced(expected.lines), _spaced(actual.lines)
        if all(this.moved for this in left[1:]) or all(this.moved for this in right[1:]):
            left, right = _merged(left), _merged(right)
        _fill_in(left, expected.form, right, within_job)
        _fill_in(right, actual.form, left, within_job)
        sides = [_spelt_out(left), _spelt_out(right)]
    spans = [_printed_span(lines) for lines in sides]
    # The system, and not the program, decides where on the paper the first line falls.
    ejected = any(
        line.control == NEW_PAGE
        for lines, (first, _) in zip(sides, spans, strict=True)
        for line in lines[: first + 1]
    )
    if not (on_paper or within_job or ejected):
        return [lines[:end] for lines, (_, end) in zip(sides, spans, strict=True)]
    return [
        [line._replace(control=" ") for line in lines[first : first + 1]]
        + [*lines[first + 1 : end]]
        for lines, (first, end) in zip(sides, spans, strict=True)
    ]


def closed_up(lines: Sequence[Line]) -> list[Line]:
    """The printed lines with no blank ones between them."""
    return [
        line._replace(control=NEW_PAGE if new_page else " " if moved else OVERPRINT)
        for line, new_page, moved in _spaced(lines)
    ]
