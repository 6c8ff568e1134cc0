"""Regression tests of decks, inside your own pytest suite.

@pytest.mark.parametrize("deck", find_decks("decks"), ids=str)
def test_deck(deck):
    assert_deck_matches(deck)
"""

from pathlib import Path

from pyboxjen._files import PathLike
from pyboxjen.archive._check import Settings, check_deck
from pyboxjen.archive._compare import check_mode
from pyboxjen.archive._folder import find_decks, listing_beside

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
) -> None:
    """Fail, showing the differences, unless `deck` prints `listing`: by default the one beside it.

    The other arguments are those of `run_deck` and `pyboxjen.archive.compare`.
    """
    __tracebackhide__ = True
    check_mode(numeric, scan, tolerance)
    settings = Settings(machine, as_published, blanks, numeric, scan, tolerance, program)
    expected = listing_beside(Path(deck)) if listing is None else Path(listing)
    outcome = check_deck(Path(deck), expected, settings, record=False)
    if not outcome.passed:
        raise AssertionError(outcome.summary(10))
