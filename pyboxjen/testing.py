"""Regression tests of decks, inside your own pytest suite."""

from __future__ import annotations

import warnings
from collections.abc import Iterable

from pyboxjen._files import PathLike
from pyboxjen.archive import check, find_decks

__all__ = ["assert_deck_matches", "find_decks"]


def assert_deck_matches(
    deck: PathLike,
    listing: PathLike | None = None,
    *,
    program: str | None = None,
    machine: str | None = None,
    as_published: bool | None = None,
    blanks: str = "zero",
    numeric: bool = False,
    scan: bool = False,
    tolerance: int | None = None,
    encoding: str | None = None,
    source: PathLike | Iterable[PathLike] | None = None,
    max_steps: int | None = None,
    fix_ups: bool = False,
    file: int | None = None,
    listing_file: int | None = None,
) -> None:
    """Fail, showing the differences, unless a deck prints its listing.

    The options and excuses of a checks.toml apply, as in `pyboxjen.archive.check`. A listing that
    pyboxjen recorded itself passes with a UserWarning. For a test of each deck in a folder, give
    `find_decks(folder)` to `pytest.mark.parametrize`.

    Parameters
    ----------
    deck : str or path
        A deck, a job file, or the name of a bundled deck. Or a folder, every file of which must
        then be accounted for.
    listing : str or path, optional
        The printout to hold it to, which may be a whole job's. By default, each one beside it.
    program : str, optional
        As for `run_deck`.
    machine : str, optional
        As for `run_deck`.
    as_published : bool, optional
        As for `run_deck`.
    blanks : str, default "zero"
        As for `run_deck`.
    numeric : bool, default False
        As for `pyboxjen.archive.compare`.
    scan : bool, default False
        As for `pyboxjen.archive.compare`.
    tolerance : int, optional
        As for `pyboxjen.archive.compare`.
    encoding : str, optional
        As for `pyboxjen.archive.check`.
    source : path or list of paths, optional
        As for `run_deck`.
    max_steps : int, optional
        As for `run_deck`.
    fix_ups : bool, default False
        As for `run_deck`.
    file, listing_file : int, optional
        As for `pyboxjen.archive.check`.

    Returns
    -------
    None

    Raises
    ------
    AssertionError
        If the listing differs, is absent or has figures that are unaccounted for, or if
        the deck cannot be run.

    Examples
    --------
    >>> from pyboxjen.testing import assert_deck_matches
    >>> assert_deck_matches("fixtures/decks/gnp_estimate.deck", "fixtures/printouts/job_asa.lst")
    """
    __tracebackhide__ = True
    result = check(
        deck,
        listing,
        program=program,
        machine=machine,
        as_published=as_published,
        blanks=blanks,
        numeric=numeric,
        scan=scan,
        tolerance=tolerance,
        encoding=encoding,
        source=source,
        max_steps=max_steps,
        fix_ups=fix_ups,
        file=file,
        listing_file=listing_file,
    )
    if not result:
        failures = [outcome.summary(10) for outcome in result.decks if not outcome.passed]
        raise AssertionError("\n".join([*failures, result.summary()]))
    for outcome in result.decks:
        if outcome.recorded:
            warnings.warn(f"{outcome.listing} was recorded by pyboxjen itself.", stacklevel=2)
