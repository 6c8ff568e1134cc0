"""Running a deck against its listing, or every deck in a folder against the listings beside it."""

from __future__ import annotations

import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from pyboxjen._files import PathLike
from pyboxjen._parallel import Lost, Sharing, run_all, sharing
from pyboxjen.archive._checking.digests import file_digest
from pyboxjen.archive._checking.folder import UNACCOUNTED
from pyboxjen.archive._checking.keeping import add_to_manifest, recorded
from pyboxjen.archive._checking.manifest import NAME, Entry
from pyboxjen.archive._checking.outcomes import DeckCheck, FolderCheck
from pyboxjen.archive._checking.plan import Plan
from pyboxjen.archive._checking.settings import Settings
from pyboxjen.archive._checking.trial import Tried, abandoned, try_deck
from pyboxjen.archive._running.source import Sources, source_paths

if TYPE_CHECKING:
    from concurrent.futures import Executor


Done = Callable[[DeckCheck, int, int], object] | None
Running = Callable[[Path, str], None] | None
Count = int | None


def _try_all(
    plan: Plan,
    where: Sharing,
    done: Callable[[Tried], None],
    running: Running,
) -> None:
    entries = plan.entries
    attempt = partial(try_deck, recordings=plan.recordings, in_folder=plan.is_folder)

    def here(entry: Entry) -> Tried:
        return attempt(entry, progress=partial(running, entry.deck) if running else None)

    def waiting(place: int, count: int) -> None:
        if running:
            running(entries[place].deck, f"{count} of {len(entries)} decks done")

    def finished(place: int, tried: Tried | Lost) -> None:
        done(abandoned(entries[place], str(tried)) if isinstance(tried, Lost) else tried)

    run_all(attempt, entries, where, done=finished, here=here, waiting=waiting)


def check(
    folder: PathLike,
    listing: PathLike | None = None,
    *,
    machine: str | None = None,
    as_published: bool | None = None,
    blanks: str = "zero",
    numeric: bool = False,
    scan: bool = False,
    tolerance: Count = None,
    record: bool = False,
    jobs: Count = 1,
    progress: Done = None,
    program: str | None = None,
    encoding: str | None = None,
    running: Running = None,
    source: Sources = None,
    max_steps: Count = None,
    fix_ups: bool = False,
    file: Count = None,
    listing_file: Count = None,
    write_manifest: bool = False,
    executor: Executor | None = None,
) -> FolderCheck:
    """Run a deck, or every deck in a folder and below it, and compare each with its listing.

    A deck that cannot be run does not stop the rest. When a listing differs, the other machines
    and `as_published` are tried, and the outcome's `advice` says whether any matches. If none
    does, its `faults` name any cards that the printout shows to be lost or wrong.

    A checks.toml in the folder, below it or above it gives each deck's printouts, options and
    excuses. Options that are given here override its own.

    Parameters
    ----------
    folder : str or path
        A folder of decks, one deck or job file, or the name of a bundled deck.
    listing : str or path, optional
        For one deck, the printout to hold it to, in any form that `compare` takes. By default
        a deck is held to every listing beside it: NAME.lst, or another suffix such as .prt.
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
        checks.toml notes each, so that it is never taken for an original's printout.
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
    source : path or list of paths, optional
        As for `run_deck`.
    max_steps : int, optional
        As for `run_deck`.
    fix_ups : bool, default False
        As for `run_deck`.
    file, listing_file : int, optional
        Which file to take, from 1, if the deck or the listing is on a tape of several.
    write_manifest : bool, default False
        Whether to add each deck to checks.toml, with its printout and the options that match.
        Nothing is excused, and no comparison is loosened.
    executor : concurrent.futures.Executor, optional
        Where the decks run, such as a Dask client's `get_executor()`. It is left open. Its workers
        must see the files under the same paths, so name the folder by its absolute path.

    Returns
    -------
    FolderCheck
        Every outcome, and the folder's other files. It is true if all are accounted for.

    Examples
    --------
    >>> from pyboxjen.archive import check
    >>> result = check("fixtures/decks/gnp_estimate.deck", "fixtures/printouts/job_asa.lst")
    >>> result.summary()
    '1 deck: 1 same'
    """
    settings = Settings(
        program=program,
        machine=machine,
        as_published=as_published,
        blanks=blanks,
        encoding=encoding,
        source=tuple(map(Path, source_paths(source))),
        max_steps=max_steps,
        fix_ups=fix_ups,
        file=file,
        listing_file=listing_file,
        numeric=numeric,
        scan=scan,
        tolerance=tolerance,
    )
    settings.validate()
    where = sharing(None if executor is not None and jobs == 1 else jobs, executor)
    plan = Plan(folder, listing, settings)
    others, trials = plan.other_files(), list[Tried]()
    manifests = {manifest.path: file_digest(manifest.path) for manifest in plan.manifests}

    def done(tried: Tried) -> None:
        trials.append(recorded(tried, plan.folder) if record else tried)
        if progress:
            progress(trials[-1].outcome, len(trials), len(plan.entries))

    _try_all(plan, where, done, running)
    added = add_to_manifest(plan, trials, others) if write_manifest else ""
    return FolderCheck(
        tuple(tried.outcome for tried in trials),
        tuple(other.path for other in others if other.is_unused_listing),
        tuple(others),
        manifests,
        f"added {added} to {plan.folder / NAME}" if write_manifest else "",
    )


def find_decks(folder: PathLike) -> list[Path]:
    """Find the decks and job files in a folder and below it.

    A deck is known by its suffix (.deck, .dck, .cards, .crd, .jcl or .job), by its first card, by
    having a listing beside it, or by being named in checks.toml.

    Parameters
    ----------
    folder : str or path
        Where to look. Hidden files and folders are passed over. A printout with no deck, or a
        file that cannot be read, gives a UserWarning, since a test of each deck would miss it.

    Returns
    -------
    list of Path
        The decks, in order of name.

    Raises
    ------
    InputError
        If there are none, so that a suite of tests cannot pass by being empty.

    Examples
    --------
    >>> from pyboxjen.archive import find_decks
    >>> find_decks("fixtures/decks")[0].name
    'booker_forcst.deck'
    """
    plan = Plan(folder, None, Settings())
    for other in plan.other_files():
        if other.status == UNACCOUNTED:
            warnings.warn(f"{other.path} will not be checked: {other.reason}.", stacklevel=2)
    return list(dict.fromkeys(entry.deck for entry in plan.entries))
