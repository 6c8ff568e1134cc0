"""Regression tests of decks, inside your own pytest suite."""

from pathlib import Path

from pyboxjen._files import PathLike
from pyboxjen.archive import find_decks
from pyboxjen.archive.internal import Settings, check_deck, listing_beside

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
) -> None:
    """Fail, showing the differences, unless a deck prints its listing.

    To test a whole folder, give `find_decks(folder)` to `pytest.mark.parametrize`.

    Parameters
    ----------
    deck : str or path
        A deck, a job file, or the name of a bundled deck.
    listing : str or path, optional
        The printout to hold it to, which may be a whole job's. By default, the one beside it.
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

    Returns
    -------
    None

    Raises
    ------
    AssertionError
        If the listing differs or is absent, or the deck cannot be run.

    Examples
    --------
    >>> from pyboxjen.testing import assert_deck_matches
    >>> assert_deck_matches("fixtures/decks/gnp_estimate.deck", "fixtures/printouts/job_asa.lst")
    """
    __tracebackhide__ = True
    settings = Settings(machine, as_published, blanks, numeric, scan, tolerance, program, encoding)
    settings.validate()
    expected = listing_beside(Path(deck)) if listing is None else Path(listing)
    outcome = check_deck(Path(deck), expected, settings, record=False)
    if not outcome.passed:
        raise AssertionError(outcome.summary(10))
