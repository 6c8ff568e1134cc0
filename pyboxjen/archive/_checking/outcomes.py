"""What checking decks against their listings found."""

from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from pyboxjen._wording import Wording, for_command_line, joined
from pyboxjen.archive._listings.comparison import Comparison

_STATUSES = ("same", "different", "error", "no listing", "recorded")


@dataclass(frozen=True)
class DeckCheck:
    """One deck's outcome in a `check`.

    Attributes
    ----------
    deck : Path
        The deck or job file.
    listing : Path or None
        The listing that it was held to, or that was recorded for it.
    status : str
        "same", "different", "error", "no listing" or "recorded".
    comparison : Comparison or None
        The differences, if the deck ran and had a listing.
    advice : str
        The error, or the options under which the listing would match.
    warnings : tuple of str
        Those from reading the two files, and from the run.

    Examples
    --------
    >>> from pyboxjen.archive import check
    >>> [outcome] = check("fixtures/decks/gnp_identify.deck", machine="ieee32").decks
    >>> outcome.status, outcome.advice
    ('different', 'It matches with --machine ibm360.')
    """

    deck: Path
    listing: Path | None
    status: str
    comparison: Comparison | None = None
    advice: str = ""
    warnings: tuple[str, ...] = ()

    @property
    def passed(self) -> bool:
        """Whether the status is "same" or "recorded"."""
        return self.status in ("same", "recorded")

    def summary(self, limit: int | None = 3) -> str:
        """Report the status and the deck's name, and under them any differences and advice.

        Parameters
        ----------
        limit : int or None, default 3
            The most differences to show. None shows them all.

        Returns
        -------
        str
            The text that `pyboxjen check` prints for this deck.

        Examples
        --------
        >>> from pyboxjen.archive import check
        >>> check("fixtures/decks/gnp_identify.deck").decks[0].summary().split()[0]
        'same'
        """
        details = ["warning: " + warning for warning in self.warnings]
        found = self.comparison
        if found is not None and (
            not found or found.mode == "scan" or found.set_aside or found.note
        ):
            details.append(found.summary(limit))
        status = self.status if self.passed else self.status.upper()
        text = joined("\n", [f"{status:10} {self.deck}", *details, *filter(None, [self.advice])])
        return Wording(*(twin.replace("\n", "\n    ") for twin in (text, for_command_line(text))))


@dataclass(frozen=True)
class FolderCheck:
    """The outcome of a `check`. It is true if it `passed`.

    Attributes
    ----------
    decks : tuple of DeckCheck
        Every deck's outcome, in order of name.
    unused_listings : tuple of Path
        Listings in the folder that have no deck beside them.

    Examples
    --------
    >>> from pyboxjen.archive import check
    >>> result = check("fixtures/decks/gnp_identify.deck")
    >>> result.passed, len(result.decks)
    (True, 1)
    """

    decks: tuple[DeckCheck, ...]
    unused_listings: tuple[Path, ...]

    @property
    def passed(self) -> bool:
        """Whether every deck passed."""
        return all(deck.passed for deck in self.decks)

    def __bool__(self) -> bool:
        return self.passed

    def summary(self) -> str:
        """Count the decks that had each outcome.

        Returns
        -------
        str
            A line for each unused listing, and then the counts.

        Examples
        --------
        >>> from pyboxjen.archive import check
        >>> check("fixtures/decks/gnp_identify.deck").summary()
        '1 deck: 1 same'
        """
        counts = Counter(deck.status for deck in self.decks)
        parts = [f"{counts[status]} {status}" for status in _STATUSES if counts[status]]
        noun = "deck" if len(self.decks) == 1 else "decks"
        total = f"{len(self.decks)} {noun}: {', '.join(parts)}"
        return "\n".join([*(f"no deck for {path}" for path in self.unused_listings), total])
