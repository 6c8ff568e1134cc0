"""Holding one deck to one printout, and finding out why if they differ."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace
from decimal import Decimal
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from pyboxjen._cards import Deck
from pyboxjen._wording import joined, message_of, option
from pyboxjen.archive._checking.digests import file_digest, recording_digest, text_digest
from pyboxjen.archive._checking.excuses import Excuse, Excused
from pyboxjen.archive._checking.manifest import NAME, Entry, Recordings
from pyboxjen.archive._checking.outcomes import DeckCheck
from pyboxjen.archive._checking.settings import Settings
from pyboxjen.archive._diagnosis.diagnose import diagnose
from pyboxjen.archive._diagnosis.faults import Fault
from pyboxjen.archive._diagnosis.layout import Reader
from pyboxjen.archive._diagnosis.source_cards import source_faults
from pyboxjen.archive._listings.carriage import readings
from pyboxjen.archive._listings.comparison import Comparison
from pyboxjen.archive._listings.messages import errors_reported, without_messages
from pyboxjen.archive._programs.program import Progress
from pyboxjen.archive._running.execute import Run
from pyboxjen.archive._running.source import SOURCE
from pyboxjen.errors import InputError
from pyboxjen.fortran import MACHINES

_UNDERFLOW = 208
_PUNCHED_NUMBER = re.compile(r"-?(?:[0-9]{1,40}\.?[0-9]{0,40}|\.[0-9]{1,40})")


class Tried(NamedTuple):
    outcome: DeckCheck
    matching: Settings | None = None
    """The options under which the deck prints the printout, if any do."""
    listing: str = ""
    """What the deck printed, if it has no printout."""


def _first_message(printout: str) -> str:
    """What the original said, which may be about the very fault that stopped the deck."""
    messages = next(filter(None, (without_messages(each)[1] for each in readings(printout))), None)
    if not messages:
        return ""
    line = messages[0][0]
    words = "".join(filter(str.isprintable, " ".join(line.text.split())))
    return f"IBM's library reported an error too, on line {line.number} of the listing: {words}"


def _alternatives(settings: Settings, tried: Run | None) -> Iterator[list[Settings]]:
    """Other options, in groups: if the first of a group cannot run the deck, none can."""
    first = tried.machine if tried else settings.machine
    calls_the_port = not tried or tried.program != SOURCE or bool(tried.results)
    if not settings.fix_ups:
        yield [replace(settings, fix_ups=True)]
    for machine in sorted(MACHINES, key=lambda name: name != first):
        yield [
            replace(settings, machine=machine, as_published=as_published)
            for as_published in (False, True)[: 1 + calls_the_port]
            if not tried or (machine, as_published) != (tried.machine, tried.as_published)
        ]
    yield [replace(settings, blanks="null" if settings.blanks == "zero" else "zero")]


def _advice(settings: Settings, matching: Settings) -> str:
    if matching.fix_ups != settings.fix_ups:
        return "It matches with --fix-ups."
    if matching.blanks != settings.blanks:
        return f"It matches with --blanks {matching.blanks}."
    defects = ", without --as-published" * bool(settings.as_published)
    defects = " --as-published" if matching.as_published else defects
    return f"It matches with --machine {matching.machine}{defects}."


def _doubt(run: Run) -> str:
    """Why no printout could bear this run out."""
    if run.stand_in:
        return (
            "The job's own FORTRAN was not run, so this shows nothing about it. To hold its data "
            "cards alone to the printout, give " + option("program", run.program) + "."
        )
    return "" if run.listing.strip() else "The deck printed nothing, so nothing was compared."


def _counted(errors: Mapping[int, int | None]) -> str:
    times = {number: f" {count} times" * ((count or 0) > 1) for number, count in errors.items()}
    return ", ".join(f"IHC{number}I{often}" for number, often in times.items()) or "none"


def _unlike_errors(found: Comparison, run: Run) -> list[str]:
    """An underflow needs no repair, and a scan may lack any line."""
    old, new = errors_reported(found.set_aside), Counter(run.repairs)
    numbers = {*old, *(() if found.mode == "scan" else new)} - {_UNDERFLOW}
    if all(new[n] and old.get(n, 0) in (None, new[n]) for n in numbers):
        return []
    return [f"the printout's errors ({_counted(old)}) are not this run's ({_counted(new)})."]


class _Trial:
    def __init__(self, entry: Entry, progress: Progress | None) -> None:
        self._entry, self._settings, self._progress = entry, entry.settings, progress
        self._inputs = entry.settings.inputs(entry.deck)
        paths = [*self._inputs, *filter(None, [entry.listing])]
        self._digests = {path: file_digest(path) for path in paths}
        self._warnings: list[str] = []
        self._printout = Excused("", ())
        self._recorded = False

    @cached_property
    def _decks(self) -> list[Deck]:
        return self._settings.decks(self._entry.deck)

    @cached_property
    def _punched(self) -> set[Decimal]:
        """The numbers on the cards, which are no evidence in a scan."""
        cards = (card for deck in self._decks for card in (*deck.cards, *deck.source))
        return {Decimal(text) for card in cards for text in _PUNCHED_NUMBER.findall(card.text)}

    def outcome(self, status: str, advice: str = "", run: Run | None = None) -> DeckCheck:
        options = vars(self._settings).copy()
        if run:
            options |= {name: getattr(run, name) for name in ("program", "machine", "as_published")}
        return DeckCheck(
            self._entry.deck,
            self._entry.listing,
            status,
            advice=advice,
            warnings=(*(run.warnings if run else ()), *self._warnings),
            recorded=self._recorded,
            repairs=run.repairs if run else (),
            options=options,
            sha256=self._digests,
            output_sha256=text_digest(run.listing) if run else None,
        )

    def _excuses(self, listing: Path) -> tuple[Excuse, ...]:
        entry, digest = self._entry, self._digests[listing]
        changed = [
            name
            for name, wanted, found in (
                ("printout", entry.listing_sha256, digest),
                ("deck", entry.deck_sha256, self._digests[self._inputs[0]]),
            )
            if wanted not in (None, found)
        ]
        if changed:
            lapse = ", so its excuses have lapsed" * bool(entry.excuses)
            self._warnings.append(f"the {changed[0]} has changed since {NAME} noted it{lapse}.")
        elif entry.excuses and entry.listing_sha256 is None:
            self._warnings.append(
                f"the excuses are not used until {NAME} says which file they are for. Add "
                f'listing_sha256 = "{digest}" to the [[check]].'
            )
        else:
            return entry.excuses
        return ()

    def read(self, listing: Path, recordings: Recordings) -> None:
        text, doubts = self._settings.read(listing)
        self._recorded = recordings.include(recording_digest(text), self._entry.deck, listing)
        self._printout = Excused(text, self._excuses(listing))
        self._warnings += [*doubts, *self._printout.warnings]

    def compare(self, run: Run, settings: Settings) -> Comparison:
        text = self._printout.text(settings.scan)
        found = settings.compare(text, run, self._punched if settings.scan else set())
        found = self._printout.applied_to(found)
        return replace(found, passed=False, doubt=_doubt(run)) if _doubt(run) else found

    def _better_options(self, tried: Run | None) -> tuple[Settings, Comparison] | None:
        for group in _alternatives(self._settings, tried):
            for other in group:
                try:
                    found = self.compare(other.run(self._entry.deck, self._progress), other)
                except InputError:
                    break
                if found.status != "different":
                    return other, found
        return None

    def _faults(self, run: Run | None) -> tuple[Fault, ...]:
        settings = self._settings
        reader = Reader(settings.blanks, run.machine if run else settings.machine or "ibm360")
        printout, listing = self._printout.text(settings.scan), run.listing if run else ""
        # Source from another file may read the cards in any way.
        decks = [] if settings.source else self._decks
        return tuple(diagnose(decks, printout, listing, reader, settings.scan))

    def _explained(self, outcome: DeckCheck, run: Run | None) -> Tried:
        faults = self._faults(run)
        # No option puts a card back in its place, but one may change how it is read.
        misplaced = any(fault.kind != "mispunched" for fault in faults)
        too_long = "max_steps" in outcome.advice
        better = None if misplaced or too_long else self._better_options(run)
        if better:
            remark = _advice(self._settings, better[0])
            remark += "" if better[1] else " Even so it is incomplete."
        else:
            remark = "No other machine matches, with or without --as-published." * (not faults)
            outcome = replace(outcome, faults=faults)
        advice = joined("\n", filter(None, [outcome.advice, remark if run or better else ""]))
        return Tried(replace(outcome, advice=advice), better[0] if better else None)

    def unreadable(self, error: InputError, in_folder: bool) -> Tried:
        return Tried(self.outcome("incomplete" if in_folder else "error", message_of(error)))

    def _stopped(self, error: InputError, in_folder: bool) -> Tried:
        deck, listing = self._entry.deck, self._entry.listing
        if self._digests[self._inputs[0]] is None or not self._settings.can_read(deck):
            return self.unreadable(error, in_folder)
        if listing is None:
            return Tried(self.outcome("error", message_of(error)))
        try:
            replace(self._settings, source=()).run(listing)
        except InputError:
            remarks = [message_of(error), _first_message(self._printout.text(False))]
            return self._explained(self.outcome("error", joined("\n", filter(None, remarks))), None)
        swapped = f"{listing} is a deck, not a listing. Name the deck first."
        return Tried(self.outcome("error", swapped))

    def _remark_on(self, found: Comparison, run: Run) -> None:
        """What was set aside may show that the results came from another deck than this."""
        printout, scan = self._printout.text(False), self._settings.scan
        self._warnings += _unlike_errors(found, run)
        for deck in self._decks if run.program == SOURCE and not scan else ():
            self._warnings += [
                f"the results agree, but by the compiler's listing {fault}"
                for fault in source_faults(deck.source, printout)
            ]

    def run(self, in_folder: bool) -> Tried:
        deck, settings = self._entry.deck, self._settings
        try:
            run = settings.run(deck, self._progress)
        except InputError as error:
            return self._stopped(error, in_folder)
        if self._entry.listing is None and _doubt(run):
            return Tried(self.outcome("incomplete", _doubt(run), run))
        if self._entry.listing is None:
            advice = f"Put one beside it as {deck.stem}.lst, or use " + option("record", True) + "."
            return Tried(self.outcome("no listing", advice, run), None, run.listing)
        found = self.compare(run, settings)
        if found.status != "different":
            self._remark_on(found, run)
        outcome = replace(self.outcome(found.status, run=run), comparison=found)
        return (
            self._explained(outcome, run)
            if found.status == "different"
            else Tried(outcome, settings)
        )


def try_deck(
    entry: Entry, recordings: Recordings, in_folder: bool, progress: Progress | None = None
) -> Tried:
    """A file that cannot be read leaves a folder incomplete, but is bad input if it was named."""
    trial = _Trial(entry, progress)
    try:
        if entry.listing is not None:
            trial.read(entry.listing, recordings)
    except InputError as error:
        return trial.unreadable(error, in_folder)
    return trial.run(in_folder)


def abandoned(entry: Entry, reason: str) -> Tried:
    return Tried(_Trial(entry, None).outcome("error", reason))
