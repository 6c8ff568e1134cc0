"""Comparing two printouts run by run, and accounting for whatever else they hold."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

from pyboxjen._wording import joined, option
from pyboxjen.archive._listings.accounting import Account, accounts
from pyboxjen.archive._listings.by_line import compare_lines
from pyboxjen.archive._listings.carriage import Form, Line, Printout
from pyboxjen.archive._listings.comparison import Comparison
from pyboxjen.archive._listings.output import Guides, find_runs, is_job, shows_a_system, split_runs
from pyboxjen.archive._listings.sides import Side
from pyboxjen.archive._listings.spacing import alike, closed_up
from pyboxjen.archive._listings.vocabulary import OFFICIAL


class _Found(NamedTuple):
    """Where a side's output lies."""

    runs: Guides
    """One for each run of the other side. It is empty if this side lacks that run."""
    system: dict[int, str]
    """The kind of each line that is set aside, by its index."""
    unknown: dict[int, str]
    """Likewise, those that are unaccounted for."""


def _texts(lines: Iterable[Line]) -> Counter[str]:
    return Counter(line.text for line in lines if line.text)


def _partners(few: Guides, many: Guides) -> list[int]:
    """For each of `few` in turn, the nearest of `many` that leaves enough for the rest."""
    chosen = [-1]
    for at, run in enumerate(few):
        choices = range(chosen[-1] + 1, len(many) - len(few) + at + 1)
        wanted = _texts(run) if len(choices) > 1 else Counter()
        held = {choice: _texts(many[choice] if wanted else []) for choice in choices}
        distances = {c: (held[c] - wanted).total() + (wanted - held[c]).total() for c in choices}
        chosen.append(min(choices, key=distances.__getitem__))
    return chosen[1:]


def _around(side: Side, spans: Sequence[range], taken: Sequence[int | None]) -> _Found:
    """Account for all of a side but the spans that are taken to be compared."""
    runs = [side.lines[span.start : span.stop] for span in spans]
    system, unknown = {}, {}
    for index, account in accounts(side.lines, set(chain(*spans))).items():
        if account is Account.FIGURES:
            unknown[index] = "figures"
        else:
            system[index] = "job"
    compared = [[] if at is None else runs[at] for at in taken]
    for at in set(range(len(spans))) - set(taken):
        texts = [line.text for line in runs[at] if line.text]
        # A second copy of the output has no figure that goes unchecked.
        is_copy = any(texts == [line.text for line in run if line.text] for run in compared)
        (system if is_copy else unknown).update(dict.fromkeys(spans[at], "other run"))
    return _Found(compared, system, unknown)


def _search(side: Side, guides: Guides, cautious: bool = False) -> _Found | None:
    """Each guide's run, if the side is a whole job."""
    spans = find_runs(side.lines, guides, cautious)
    several = len(guides) > 1 and side.name == "expected"
    # The new listing is under test, so only what a system has printed may be taken from it.
    if not spans or not (several or is_job(side.lines, spans, plainly=side.name == "actual")):
        return None
    runs = [side.lines[span.start : span.stop] for span in spans]
    if not guides:
        return _around(side, spans, range(len(spans)))
    if len(runs) >= len(guides):
        return _around(side, spans, _partners(guides, runs))
    run_of = {guide: at for at, guide in enumerate(_partners(runs, guides))}
    return _around(side, spans, [run_of.get(at) for at in range(len(guides))])


def _unfamiliar(side: Side) -> _Found | None:
    """A job whose program is unknown: all that is not the system's is taken for its output."""
    if not any(OFFICIAL.match(line.text) for line in side.lines):
        return None
    found = accounts(side.lines, ())
    system = {index: "job" for index, account in found.items() if account is Account.SYSTEM}
    output = [side.lines[index] for index in found if index not in system]
    return _Found([output], system, {}) if output else None


def _outputs(old: Side, new: Side) -> tuple[_Found, _Found] | None:
    """The output of each side, unless both are to be compared whole."""
    old_is_job = shows_a_system(old.lines)
    new_is_job = new.runs is None and shows_a_system(new.lines)
    surplus = _texts(old.lines).total() - _texts(new.lines).total()
    old_found = new_found = None
    if old_is_job and new_is_job:
        if new_found := _search(new, [], cautious=True):
            old_found = _search(old, new_found.runs, cautious=True)
        else:
            old_found, new_found = _unfamiliar(old), _unfamiliar(new)
    elif old_is_job or (surplus > 0 and not new_is_job) or len(new.runs or []) > 1:
        runs = [run for run in new.runs or split_runs(new.lines) if _texts(run)]
        old_found, new_found = _search(old, runs), _Found(runs, {}, {})
    elif new_is_job or (surplus < 0 and new.runs is None):
        runs = [*split_runs(old.lines)]
        old_found, new_found = _Found(runs, {}, {}), _search(new, runs)
    return (old_found, new_found) if old_found and new_found else None


def _by_line(old: Printout, new: Printout, tolerance: int | None, within_job: bool) -> Comparison:
    left, right = alike(old, new, within_job)
    comparison, notes = compare_lines(left, right, tolerance), list[str]()
    if comparison.differences:
        closed = compare_lines(closed_up(left), closed_up(right), tolerance)
        if tolerance is not None and len(closed.differences) < len(comparison.differences):
            comparison = closed
            notes.append("The blank lines differ, which a numeric comparison allows.")
        elif closed:
            notes.append("Only blank lines differ, which " + option("numeric", True) + " allows.")
    ends = {line.number for line in [*left[:1], *left[-1:]]}
    surplus = {found.expected_line for found in comparison.differences if not found.actual_line}
    if within_job and ends & surplus:
        notes.append(
            f"Line {min(ends & surplus)} adjoins the program's output, and was taken as part of "
            "it. If the system printed that line, excuse it in checks.toml."
        )
    return replace(comparison, note=joined(" ", notes))


def _together(parts: Sequence[Comparison], forms: Sequence[Form]) -> Comparison:
    passed, notes = all(parts), [part.note for part in parts if part.note]
    if Form.PLAIN in forms and passed:
        notes.append("One listing has no carriage control, so page breaks were not compared.")
    elif Form.PLAIN in forms:
        notes.append(
            "One listing has no carriage control. If it was retyped or scanned, use "
            + option("scan", True)
            + "."
        )
    return Comparison(
        parts[0].mode,
        passed,
        sum(part.matched for part in parts),
        sum(part.differed for part in parts),
        sum(part.missing for part in parts),
        sum(part.extra for part in parts),
        tuple(chain(*(part.differences for part in parts))),
        joined(" ", dict.fromkeys(notes)),
    )


def compare_runs(old: Side, new: Side, tolerance: int | None) -> Comparison:
    outputs = _outputs(old, new)
    left, right = outputs or (_Found([old.lines], {}, {}), _Found([new.lines], {}, {}))
    forms = old.whole.form, new.whole.form
    parts = [
        _by_line(Printout(forms[0], one), Printout(forms[1], other), tolerance, bool(outputs))
        for one, other in zip(left.runs, right.runs, strict=True)
    ]
    unaccounted = (*old.parts(left.unknown), *new.parts(right.unknown))
    if left.unknown and right.unknown:
        # Two whole jobs may each have further results, which must then be the same.
        further = [
            [side.lines[i]._replace(control=" ") for i in sorted(lines) if side.lines[i].text]
            for side, lines in ((old, left.unknown), (new, right.unknown))
        ]
        parts.append(compare_lines(further[0], further[1], tolerance))
        unaccounted = ()
    comparison = _together(parts, forms)
    return replace(
        comparison,
        passed=comparison.passed and not unaccounted,
        set_aside=(*old.set_aside(left.system), *new.set_aside(right.system)),
        unaccounted=unaccounted,
    )
