"""Running every deck in a folder against the listing beside it."""

import os
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from pyboxjen._files import PathLike, write_file
from pyboxjen.archive._compare import check_mode, compare_text
from pyboxjen.archive._comparison import Comparison
from pyboxjen.archive._execute import Run
from pyboxjen.archive._folder import files_in, find_decks, is_listing, listing_beside
from pyboxjen.archive._listing import read_listing
from pyboxjen.archive._run import run_deck
from pyboxjen.errors import InputError
from pyboxjen.fortran import MACHINES, machine_named

_STATUSES = ("same", "different", "error", "no listing", "recorded")


@dataclass(frozen=True)
class DeckCheck:
    """One deck's outcome. `status` is "same", "different", "error", "no listing" or "recorded"."""

    deck: Path
    listing: Path | None
    status: str
    comparison: Comparison | None = None
    advice: str = ""
    """The error, or the options under which the listing would match."""
    warnings: tuple[str, ...] = ()

    @property
    def passed(self) -> bool:
        return self.status in ("same", "recorded")

    def summary(self, limit: int | None = 3) -> str:
        """The status and the deck's name, and under them the first `limit` differences."""
        details = [f"warning: {warning}" for warning in self.warnings]
        if self.comparison is not None and (not self.passed or self.comparison.mode == "scan"):
            details += self.comparison.summary(limit).split("\n")
        details += filter(None, self.advice.split("\n"))
        status = self.status if self.passed else self.status.upper()
        return "\n    ".join([f"{status:10} {self.deck}", *details])


@dataclass(frozen=True)
class FolderCheck:
    """Every deck's outcome, in order of name. It is true if it `passed`."""

    decks: tuple[DeckCheck, ...]
    unused_listings: tuple[Path, ...]
    """Listings with no deck beside them."""

    @property
    def passed(self) -> bool:
        return all(deck.passed for deck in self.decks)

    def __bool__(self) -> bool:
        return self.passed

    def summary(self) -> str:
        """How many decks had each outcome."""
        counts = Counter(deck.status for deck in self.decks)
        parts = [f"{counts[status]} {status}" for status in _STATUSES if counts[status]]
        total = f"{len(self.decks)} deck{'s' * (len(self.decks) != 1)}: {', '.join(parts)}"
        return "\n".join([*(f"no deck for {path}" for path in self.unused_listings), total])


@dataclass(frozen=True)
class Settings:
    machine: str | None = None
    as_published: bool | None = None
    blanks: str = "zero"
    numeric: bool = False
    scan: bool = False
    tolerance: int | None = None
    program: str | None = None

    def run(self, deck: Path) -> Run:
        return run_deck(
            deck, self.program, self.machine, as_published=self.as_published, blanks=self.blanks
        )

    def compare(self, expected: str, run: Run) -> Comparison:
        return compare_text(
            expected, run.listing, numeric=self.numeric, scan=self.scan, tolerance=self.tolerance
        )


def _advice(deck: Path, expected: str, settings: Settings, tried: Run | None) -> str:
    """The first other machine, with or without the defects, that prints the expected listing."""
    first = tried.machine if tried else None
    for machine in sorted(MACHINES, key=lambda name: name != first):
        for as_published in (False, True):
            if tried and (machine, as_published) == (tried.machine, tried.as_published):
                continue
            other = replace(settings, machine=machine, as_published=as_published)
            try:
                if not other.compare(expected, other.run(deck)):
                    continue
            except InputError:
                break
            advice = f"It matches with --machine {machine}"
            if as_published:
                return f"{advice} --as-published."
            return f"{advice}, without --as-published." if settings.as_published else f"{advice}."
    return "No other machine matches, with or without --as-published." if tried else ""


def check_deck(deck: Path, listing: Path | None, settings: Settings, record: bool) -> DeckCheck:
    expected = ""
    try:
        expected, doubts = read_listing(listing) if listing else ("", [])
        run = settings.run(deck)
        warnings = (*run.warnings, *(f"{listing}: {doubt}" for doubt in doubts))
        outcome = DeckCheck(deck, listing, "same", warnings=warnings)
        if listing is None and not record:
            advice = f"Put one beside it as {deck.stem}.lst, or use --record."
            return replace(outcome, status="no listing", advice=advice)
        if listing is None:
            listing = _name_to_record(deck)
            write_file(listing, run.listing, [deck])
            return replace(outcome, status="recorded", listing=listing)
        comparison = settings.compare(expected, run)
    except InputError as error:
        advice = _advice(deck, expected, settings, None) if expected else ""
        return DeckCheck(deck, listing, "error", advice=f"{error}\n{advice}".strip())
    if comparison:
        return replace(outcome, comparison=comparison)
    advice = _advice(deck, expected, settings, run)
    return replace(outcome, status="different", comparison=comparison, advice=advice)


def _name_to_record(deck: Path) -> Path:
    """NAME.lst, unless another file shares the stem, as DECK.001 and DECK.002 do."""
    shared = any(path.stem == deck.stem and path != deck for path in deck.parent.iterdir())
    return deck.with_name(f"{deck.name if shared else deck.stem}.lst")


def _outcomes(
    decks: Sequence[Path], settings: Settings, record: bool, jobs: int
) -> Iterator[DeckCheck]:
    work = [(deck, listing_beside(deck), settings, record) for deck in decks]
    if min(jobs, len(work)) == 1:
        yield from (check_deck(*arguments) for arguments in work)
        return
    from concurrent.futures import ProcessPoolExecutor

    pool = ProcessPoolExecutor(min(jobs, len(work)))
    try:
        yield from pool.map(check_deck, *zip(*work, strict=True))
    finally:
        pool.shutdown(cancel_futures=True)


def check(
    folder: PathLike,
    *,
    machine: str | None = None,
    as_published: bool | None = None,
    blanks: str = "zero",
    numeric: bool = False,
    scan: bool = False,
    tolerance: int | None = None,
    record: bool = False,
    jobs: int | None = 1,
    progress: Callable[[DeckCheck, int, int], object] | None = None,
) -> FolderCheck:
    """Run every deck in `folder` and below it, and compare each with the listing beside it.

    record    write the listings that are missing; one that exists is never replaced
    jobs      how many processes to use; None is one for each core
    progress  called with each outcome, how many are done, and how many there are

    The other arguments are those of `run_deck` and `compare`.
    """
    check_mode(numeric, scan, tolerance)
    machine_named(machine or "ieee64")
    if jobs is not None and jobs < 1:
        raise InputError(f"jobs is {jobs}. Give 1 or more, or None for every core.")
    decks, outcomes = find_decks(folder), []
    settings = Settings(machine, as_published, blanks, numeric, scan, tolerance)
    for outcome in _outcomes(decks, settings, record, jobs or os.cpu_count() or 1):
        outcomes.append(outcome)
        if progress:
            progress(outcome, len(outcomes), len(decks))
    used = {outcome.listing for outcome in outcomes}
    unused = [path for path in files_in(folder) if is_listing(path) and path not in used]
    return FolderCheck(tuple(outcomes), tuple(unused))
