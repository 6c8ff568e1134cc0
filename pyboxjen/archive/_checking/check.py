"""Running a deck against its listing, or every deck in a folder against the listing beside it."""

import codecs
import os
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from pyboxjen._files import PathLike, encoding_of, read_bytes, write_file
from pyboxjen._wording import joined, message_of, option
from pyboxjen.archive._checking.folder import files_in, find_decks, is_listing, listing_beside
from pyboxjen.archive._checking.outcomes import DeckCheck, FolderCheck
from pyboxjen.archive._listings.carriage import readings
from pyboxjen.archive._listings.compare import check_mode, compare_text
from pyboxjen.archive._listings.comparison import Comparison
from pyboxjen.archive._listings.messages import without_messages
from pyboxjen.archive._listings.reading import SIZE_LIMIT, Listing, read_listing
from pyboxjen.archive._programs import program_named
from pyboxjen.archive._programs.program import Progress
from pyboxjen.archive._running.bundled import bundled_decks
from pyboxjen.archive._running.execute import Run
from pyboxjen.archive._running.run import run_deck
from pyboxjen.errors import InputError
from pyboxjen.fortran import MACHINES, machine_named

_SECONDS_BETWEEN_REPORTS = 0.25


@dataclass(frozen=True)
class Settings:
    """How to run and compare every deck."""

    machine: str | None = None
    as_published: bool | None = None
    blanks: str = "zero"
    numeric: bool = False
    scan: bool = False
    tolerance: int | None = None
    program: str | None = None
    encoding: str | None = None

    def validate(self) -> None:
        check_mode(self.numeric, self.scan, self.tolerance)
        machine_named(self.machine or "ieee64")
        program_named(self.program or "main1")
        try:
            codecs.lookup(self.encoding or "utf-8")
        except LookupError:
            raise InputError(f"{self.encoding!r} is not an encoding. Try cp037.") from None

    def _encoding_for(self, path: Path) -> str | None:
        """One folder may mix files from tape with files in Unicode, which need no naming."""
        if self.encoding is None or not path.is_file():
            return None
        return self.encoding if encoding_of(read_bytes(path, SIZE_LIMIT)) == "cp1252" else None

    def read(self, listing: Path) -> Listing:
        return read_listing(listing, self._encoding_for(listing))

    def run(self, deck: Path, progress: Progress | None) -> Run:
        return run_deck(
            deck,
            self.program,
            self.machine,
            as_published=self.as_published,
            blanks=self.blanks,
            encoding=self._encoding_for(deck),
            progress=progress,
        )

    def compare(self, expected: str, run: Run) -> Comparison:
        return compare_text(
            expected, run.listing, numeric=self.numeric, scan=self.scan, tolerance=self.tolerance
        )


def _advice(
    deck: Path, expected: str, settings: Settings, tried: Run | None, progress: Progress | None
) -> str:
    """The first other machine, with or without the defects, that prints the expected listing."""
    first = tried.machine if tried else None
    for machine in sorted(MACHINES, key=lambda name: name != first):
        for as_published in (False, True):
            if tried and (machine, as_published) == (tried.machine, tried.as_published):
                continue
            other = replace(settings, machine=machine, as_published=as_published)
            try:
                if not other.compare(expected, other.run(deck, progress)):
                    continue
            except InputError:
                break
            advice = f"It matches with --machine {machine}"
            if as_published:
                return f"{advice} --as-published."
            return f"{advice}, without --as-published." if settings.as_published else f"{advice}."
    return "No other machine matches, with or without --as-published." if tried else ""


def _first_message(expected: str) -> str:
    """What the original said, which may be about the very fault that stopped the deck."""
    _, messages = without_messages(next(readings(expected)))
    if not messages:
        return ""
    line = messages[0][0]
    words = "".join(filter(str.isprintable, " ".join(line.text.split())))
    return f"IBM's library reported an error too, on line {line.number} of the listing: {words}"


def _runs(path: Path, settings: Settings) -> bool:
    try:
        settings.run(path, None)
    except InputError:
        return False
    return True


def check_deck(
    deck: Path,
    listing: Path | None,
    settings: Settings,
    record: bool,
    progress: Progress | None = None,
) -> DeckCheck:
    expected = ""
    try:
        expected, doubts = settings.read(listing) if listing else ("", [])
        run = settings.run(deck, progress)
        outcome = DeckCheck(deck, listing, "same", warnings=(*run.warnings, *doubts))
        if listing is None and not record:
            advice: str = (
                f"Put one beside it as {deck.stem}.lst, or use " + option("record", True) + "."
            )
            return replace(outcome, status="no listing", advice=advice)
        if listing is None:
            listing = _name_to_record(deck)
            write_file(listing, run.listing, [deck])
            return replace(outcome, status="recorded", listing=listing)
        comparison = settings.compare(expected, run)
    except InputError as error:
        remarks = [message_of(error)]
        if listing and _runs(listing, settings):
            remarks = [f"{listing} is a deck, not a listing. Name the deck first."]
        elif expected:
            remarks += [_first_message(expected), _advice(deck, expected, settings, None, progress)]
        return DeckCheck(deck, listing, "error", advice=joined("\n", filter(None, remarks)))
    if comparison:
        return replace(outcome, comparison=comparison)
    advice = _advice(deck, expected, settings, run, progress)
    return replace(outcome, status="different", comparison=comparison, advice=advice)


def _name_to_record(deck: Path) -> Path:
    """NAME.lst, unless another file shares the stem, as DECK.001 and DECK.002 do."""
    shared = any(path.stem == deck.stem and path != deck for path in deck.parent.iterdir())
    return deck.with_name(f"{deck.name if shared else deck.stem}.lst")


def _outcomes(
    pairs: Sequence[tuple[Path, Path | None]],
    settings: Settings,
    record: bool,
    jobs: int,
    running: Callable[[Path, str], None] | None,
) -> Iterator[DeckCheck]:
    if min(jobs, len(pairs)) == 1:
        for deck, listing in pairs:
            progress = partial(running, deck) if running else None
            yield check_deck(deck, listing, settings, record, progress)
        return
    from concurrent.futures import ProcessPoolExecutor, wait

    pool = ProcessPoolExecutor(min(jobs, len(pairs)))
    try:
        futures = [pool.submit(check_deck, *pair, settings, record) for pair in pairs]
        for (deck, _), future in zip(pairs, futures, strict=True):
            while running and wait([future], _SECONDS_BETWEEN_REPORTS).not_done:
                running(
                    deck, f"{sum(other.done() for other in futures)} of {len(pairs)} decks done"
                )
            yield future.result()
    finally:
        pool.shutdown(cancel_futures=True)


def check(
    folder: PathLike,
    listing: PathLike | None = None,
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
    program: str | None = None,
    encoding: str | None = None,
    running: Callable[[Path, str], None] | None = None,
) -> FolderCheck:
    """Run a deck, or every deck in a folder and below it, and compare each with its listing.

    A deck that cannot be run does not stop the rest. When a listing differs, the other machines
    and `as_published` are tried, and the outcome's `advice` says whether any matches.

    Parameters
    ----------
    folder : str or path
        A folder of decks, one deck or job file, or the name of a bundled deck.
    listing : str or path, optional
        For one deck, the printout to hold it to, in any form that `compare` takes. By default
        each deck's listing is the one beside it: NAME.lst, or another suffix such as .prt.
    machine : str, optional
        As for `run_deck`.
    as_published : bool, optional
        As for `run_deck`.
    blanks : str, default "zero"
        As for `run_deck`.
    numeric : bool, default False
        As for `compare`.
    scan : bool, default False
        As for `compare`.
    tolerance : int, optional
        As for `compare`.
    record : bool, default False
        Whether to write a listing beside each deck that has none. None is ever replaced.
    jobs : int or None, default 1
        How many processes to use. None is one for each core.
    progress : callable, optional
        Called with each `DeckCheck`, how many decks are done, and how many there are.
    program : str, optional
        As for `run_deck`.
    encoding : str, optional
        The encoding of every deck and listing that is not in ASCII or Unicode, such as "cp500".
        By default it is worked out for each.
    running : callable, optional
        Called often while a deck runs, with its path and a few words on how far the work has got.

    Returns
    -------
    FolderCheck
        Every deck's outcome. It is true if they all passed.

    Examples
    --------
    >>> from pyboxjen.archive import check
    >>> result = check("fixtures/decks/gnp_estimate.deck", "fixtures/printouts/job_asa.lst")
    >>> result.summary()
    '1 deck: 1 same'
    """
    settings = Settings(machine, as_published, blanks, numeric, scan, tolerance, program, encoding)
    settings.validate()
    if jobs is not None and jobs < 1:
        raise InputError(f"jobs is {jobs}. Give 1 or more, or None for every core.")
    if listing is not None and os.path.isdir(folder):
        raise InputError(f"{folder}: is a folder, and one listing was named. Name its deck.")
    bundled = os.fspath(folder) in bundled_decks() and not os.path.exists(folder)
    one_deck = listing is not None or bundled or os.path.isfile(folder)
    decks = [Path(folder)] if one_deck else find_decks(folder)
    pairs = [(deck, listing_beside(deck) if listing is None else Path(listing)) for deck in decks]
    outcomes = []
    for outcome in _outcomes(pairs, settings, record, jobs or os.cpu_count() or 1, running):
        outcomes.append(outcome)
        if progress:
            progress(outcome, len(outcomes), len(decks))
    used = {outcome.listing for outcome in outcomes}
    files = [] if one_deck else files_in(folder)
    unused = [path for path in files if is_listing(path) and path not in used]
    return FolderCheck(tuple(outcomes), tuple(unused))
