"""Running a deck or a job file."""

from __future__ import annotations

from collections.abc import Callable

from pyboxjen._cards import read_decks
from pyboxjen._files import PathLike
from pyboxjen.archive._naming import naming
from pyboxjen.archive._running.bundled import bundled_decks, deck_path
from pyboxjen.archive._running.execute import Run, execute, joined_runs
from pyboxjen.archive._running.job_file import is_job_file, read_stack
from pyboxjen.archive._running.job_run import run_job
from pyboxjen.archive._running.source import Sources, extras_of
from pyboxjen.errors import InputError


def input_files(path: PathLike) -> list[PathLike]:
    """Every file that running `path` would read."""
    if not is_job_file(path):
        return [deck_path(path) if path in bundled_decks() else path]
    try:
        return [path, *read_stack(path).files[1:]]
    except InputError:
        return [path]


def run_deck(
    path: PathLike,
    program: str | None = None,
    machine: str | None = None,
    *,
    as_published: bool | None = None,
    blanks: str = "zero",
    encoding: str | None = None,
    file: int | None = None,
    source: Sources = None,
    max_steps: int | None = None,
    fix_ups: bool = False,
    progress: Callable[[str], None] | None = None,
) -> Run:
    """Run a card deck, and give what the original program would have printed.

    Every step of a job is run, and every deck of a stack.

    Parameters
    ----------
    path : str or path
        A card deck, a NAG data file, a job file (.toml), or the name of a bundled deck. A deck
        may be text, EBCDIC, column binary or a tape image, and may lie inside a whole job.
    program : str, optional
        "main1", "main2", "macorr", "forcst", "g13dbf" or "g13bhf". It sets a job's own FORTRAN
        aside. By default that runs, or else the program whose layout the cards follow.
    machine : str, optional
        The arithmetic: "ibm360", "ieee32" or "ieee64". By default it is the job file's, or else
        "ibm360" for main1, main2 and a job's own FORTRAN, and "ieee64" for the rest and for a CDC.
    as_published : bool, optional
        Whether to reproduce the originals' defects. By default they are repaired, unless a job
        file says otherwise.
    blanks : str, default "zero"
        "zero" reads the blanks after or inside a number as zeros, as in 1979. "null" ignores them.
    encoding : str, optional
        The deck's encoding, such as "cp500". By default it is worked out from the file.
    file : int, optional
        Which file of a tape image to run, from 1. Without it, a tape of several is refused with a
        list of them.
    source : str, path or list of them, optional
        Files of FORTRAN IV to run with the job's own, whose routines they replace by name. With
        these, `path` may hold data cards alone.
    max_steps : int, optional
        How many passes of its loops a job's own FORTRAN may make. By default, 50 million.
    fix_ups : bool, default False
        Whether ibm360 goes on after a mispunch or an overflow as IBM's library did, with a warning
        for each repair. By default it stops.
    progress : callable, optional
        Called at each pass of a long loop, and so very often, with text such as "lag 7 of 40".

    Returns
    -------
    Run
        The listing, the numbers behind it, and any warnings.

    Raises
    ------
    InputError
        If the deck cannot be run. The message names the card, its columns and the remedy.

    Examples
    --------
    >>> from pyboxjen import run_deck
    >>> run = run_deck("fixtures/decks/gnp_estimate.deck")
    >>> run.listing.splitlines()[0]
    ' BOXJEN PRELIMINARY ESTIMATION'
    """
    extras = extras_of(source, max_steps, fix_ups, encoding)
    if is_job_file(path):
        jobs = read_stack(path).jobs
        return joined_runs(
            [run_job(job, program, machine, as_published, progress, extras) for job in jobs]
        )
    decks = read_decks(deck_path(path), encoding, file=file, outside_source=bool(extras.sources))
    with naming(path):
        settings = program, machine, bool(as_published), blanks, progress, extras
        return joined_runs([execute(deck, *settings)[0] for deck in decks])
