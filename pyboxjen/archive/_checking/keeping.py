"""What a check may write in its folder: the missing listings, and the manifest."""

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from pyboxjen._files import write_file
from pyboxjen._wording import message_of
from pyboxjen.archive._checking.digests import file_digest
from pyboxjen.archive._checking.folder import UNACCOUNTED
from pyboxjen.archive._checking.manifest import Entry, Recordings
from pyboxjen.archive._checking.manifest_text import add_tables, check_table, recorded_table
from pyboxjen.archive._checking.outcomes import OtherFile
from pyboxjen.archive._checking.plan import Plan
from pyboxjen.archive._checking.trial import Tried, try_deck
from pyboxjen.archive._running.job_file import is_job_file
from pyboxjen.errors import InputError

_LIKELIEST_TRIED = 3


def _name_to_record(deck: Path) -> Path:
    """NAME.lst, unless another file shares the stem, as DECK.001 and DECK.002 do."""
    shared = any(path.stem == deck.stem and path != deck for path in deck.parent.iterdir())
    return deck.with_name(f"{deck.name if shared else deck.stem}.lst")


def recorded(tried: Tried, folder: Path) -> Tried:
    outcome = tried.outcome
    if outcome.status != "no listing":
        return tried
    listing = _name_to_record(outcome.deck)
    try:
        if os.path.lexists(listing):
            raise InputError(f"{listing}: is there already, and is not replaced. Rename it.")
        # The note comes first, so that no recording is ever without it.
        add_tables(folder, [recorded_table(folder, listing, tried.listing)])
        write_file(listing, tried.listing)
    except InputError as error:
        return Tried(replace(outcome, status="error", advice=message_of(error)))
    digests = {**outcome.sha256, listing: file_digest(listing)}
    done = replace(outcome, status="recorded", listing=listing, advice="", recorded=True)
    return Tried(replace(done, sha256=digests))


def _words(text: str) -> set[str]:
    return set(text.split())


class _Orphans:
    """The files that may be printouts, and have no deck."""

    def __init__(self, others: Sequence[OtherFile]) -> None:
        self._paths = [o.path for o in others if o.status == UNACCOUNTED and o.sha256]
        self._words: dict[Path, set[str]] = {}

    def _likeness(self, path: Path, entry: Entry, wanted: set[str]) -> float:
        if path not in self._words:
            try:
                self._words[path] = _words(entry.settings.read(path).text)
            except InputError:
                self._words[path] = set()
        return len(self._words[path] & wanted) / max(len(wanted), 1)

    def partner(self, entry: Entry, listing: str) -> Tried | None:
        """The check of a deck against one of them that it prints."""
        wanted = _words(listing)
        likeness = {path: self._likeness(path, entry, wanted) for path in self._paths}
        for path in sorted(likeness, key=lambda path: -likeness[path])[:_LIKELIEST_TRIED]:
            if likeness[path] > 0.5:
                tried = try_deck(entry._replace(listing=path), Recordings(), in_folder=True)
                if tried.matching:
                    return tried
        return None


def _remark(tried: Tried) -> str:
    if tried.outcome.listing is None:
        return 'No printout was found for this deck. Name one as listing = "...".'
    return "" if tried.matching or tried.outcome.passed else "No options were found to match."


def add_to_manifest(plan: Plan, trials: Sequence[Tried], others: Sequence[OtherFile]) -> str:
    """Add each pair that no manifest has, and say how many that was."""
    orphans, tables = _Orphans(others), []
    for entry, tried in zip(plan.entries, trials, strict=True):
        if plan.is_in_a_manifest(entry.deck, entry.listing):
            continue
        if not os.path.isfile(entry.deck):
            raise InputError(f"{entry.deck}: is not a file, so no manifest can name it. Save it.")
        if tried.outcome.status == "no listing":
            tried = orphans.partner(entry, tried.listing) or tried
        outcome, settings = tried.outcome, tried.matching or entry.settings
        if not settings.as_published and not is_job_file(entry.deck):
            settings = replace(settings, as_published=None)
        remark = _remark(tried)
        tables.append(check_table(plan.folder, entry.deck, outcome.listing, settings, remark))
    if tables:
        add_tables(plan.folder, tables)
    return f"{len(tables)} check{'s' * (len(tables) != 1)}"
