"""What checking decks against their listings found."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from pyboxjen import __version__
from pyboxjen._json import json_text
from pyboxjen._wording import Wording, for_command_line, joined, some
from pyboxjen.archive._checking.folder import EXCUSED, NO_DECK, PASSED_OVER, UNACCOUNTED
from pyboxjen.archive._checking.page import record_page
from pyboxjen.archive._checking.record import (
    FORMAT_NAME,
    OUR_OWN,
    VERSION,
    comparison_record,
    hashed_files,
    plain,
)
from pyboxjen.archive._diagnosis.faults import Fault
from pyboxjen.archive._listings.comparison import Comparison, visible

AS_RECORDED, WITH_EXCUSES = "same as recorded", "same with excuses"
_FAILURES = ("different", "incomplete", "error", "no listing")
_VERDICTS = ("same", WITH_EXCUSES, AS_RECORDED, *_FAILURES, "recorded")
_CONSEQUENCES_SHOWN = 2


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
        "same", "different", "incomplete", "error", "no listing" or "recorded". It is incomplete
        if nothing differs, but some of the printout is unaccounted for or could not be read.
    comparison : Comparison or None
        The differences, if the deck ran and had a listing.
    advice : str
        The error, or the options under which the listing would match.
    warnings : tuple of str
        Those from reading the two files, and from the run.
    faults : tuple of Fault
        The cards that the printout shows to be lost, doubled, swapped or mispunched.
    recorded : bool
        Whether pyboxjen wrote the listing itself, in this check or an earlier one.
    repairs : tuple of int
        As for `Run`. The warnings describe each.
    options : dict
        Every option as it was used, whether it was given, came from checks.toml or is a default.
    sha256 : dict
        The SHA-256 of each file that was read, by its path. It is None for a pipe.
    output_sha256 : str or None
        That of the listing that the deck printed.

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
    faults: tuple[Fault, ...] = ()
    recorded: bool = False
    repairs: tuple[int, ...] = ()
    options: Mapping[str, Any] = field(default_factory=dict, repr=False, hash=False)
    sha256: Mapping[Path, str | None] = field(default_factory=dict, repr=False, hash=False)
    output_sha256: str | None = field(default=None, repr=False)

    @property
    def verdict(self) -> str:
        """The status; but "same as recorded" or "same with excuses" where "same" says too much."""
        if self.status != "same" or self.comparison is None:
            return self.status
        excused = any(part.kind == "excused" for part in self.comparison.set_aside)
        return AS_RECORDED if self.recorded else WITH_EXCUSES if excused else "same"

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
        details: list[str] = [f"cause: {visible(fault.text, None)}" for fault in self.faults]
        details += ["warning: " + warning for warning in self.warnings]
        details += [OUR_OWN] * (self.recorded and self.status != "recorded")
        found = self.comparison
        if found is not None and (
            not found or found.mode == "scan" or found.set_aside or found.note
        ):
            few = limit if limit is None or not self.faults else min(limit, _CONSEQUENCES_SHOWN)
            details.append(found.summary(few))
        verdict = self.verdict if self.passed else self.verdict.upper()
        usual = self.listing in (None, self.deck.with_name(f"{self.deck.stem}.lst"))
        names = f"{self.deck}" + ("" if usual else f" against {self.listing}")
        heading = f"{verdict:10} {visible(names, None)}"
        text = joined("\n", [heading, *details, *filter(None, [self.advice])])
        return Wording(*(twin.replace("\n", "\n    ") for twin in (text, for_command_line(text))))

    def _record(self) -> dict[str, Any]:
        return {
            "deck": plain(self.deck),
            "listing": plain(self.listing),
            "verdict": self.verdict,
            "status": self.status,
            "passed": self.passed,
            "recorded": self.recorded,
            "files": hashed_files(self.sha256),
            "output_sha256": self.output_sha256,
            "options": plain(self.options),
            "repairs": plain(self.repairs),
            "faults": plain(self.faults),
            "advice": plain(self.advice),
            "warnings": plain(self.warnings),
            "comparison": None if self.comparison is None else comparison_record(self.comparison),
        }


@dataclass(frozen=True)
class OtherFile:
    """A file of a checked folder that was neither run nor compared.

    Attributes
    ----------
    path : Path
        The file, or a folder that was not entered.
    status : str
        "unaccounted" if it is or may be a printout, which makes the check incomplete; "excused"
        if checks.toml gives a reason for it; or "passed over" if it holds no results.
    reason : str
        What it seems to be, or the reason that a person gave.
    sha256 : str or None
        Its SHA-256, if it could be read.

    Examples
    --------
    >>> from pyboxjen.archive import check
    >>> [other] = check("fixtures/formats/checks-v1").other_files
    >>> other.path.name, other.status
    ('lost_deck.lst', 'excused')
    """

    path: Path
    status: str
    reason: str
    sha256: str | None = field(default=None, repr=False)

    @property
    def is_unused_listing(self) -> bool:
        """Whether it is plainly a printout, and has neither a deck nor an excuse."""
        return self.status == UNACCOUNTED and self.reason.startswith(NO_DECK)


@dataclass(frozen=True)
class FolderCheck:
    """The outcome of a `check`. It is true if it `passed`.

    Attributes
    ----------
    decks : tuple of DeckCheck
        Every deck's outcome, in order of name. A deck has one for each of its printouts.
    unused_listings : tuple of Path
        Listings in the folder that have no deck beside them.
    other_files : tuple of OtherFile
        Those, and every other file of the folder that no check read.
    manifests : dict
        The SHA-256 of each checks.toml that was read, by its path.
    note : str
        What was written to checks.toml, if that was asked for.

    Examples
    --------
    >>> from pyboxjen.archive import check
    >>> result = check("fixtures/decks/gnp_identify.deck")
    >>> result.passed, len(result.decks)
    (True, 1)
    """

    decks: tuple[DeckCheck, ...]
    unused_listings: tuple[Path, ...]
    other_files: tuple[OtherFile, ...] = ()
    manifests: Mapping[Path, str | None] = field(default_factory=dict, repr=False, hash=False)
    note: str = ""

    def _others(self, status: str) -> list[OtherFile]:
        return [other for other in self.other_files if other.status == status]

    @property
    def passed(self) -> bool:
        """Whether every deck passed, and every file is accounted for."""
        return all(deck.passed for deck in self.decks) and not self._others(UNACCOUNTED)

    @property
    def verdict(self) -> str:
        """The least favourable of the decks' verdicts, or "incomplete" if a file is left over."""
        found = {deck.verdict for deck in self.decks}
        if "no listing" in found or self._others(UNACCOUNTED):
            found.add("incomplete")
        found.add(WITH_EXCUSES if self._others(EXCUSED) else "same")
        order = ("error", "different", "incomplete", "recorded", AS_RECORDED, WITH_EXCUSES, "same")
        return next(verdict for verdict in order if verdict in found)

    @property
    def counts(self) -> str:
        """How many had each verdict, in one line, such as "2 decks: 1 same, 1 different"."""
        counts = Counter(deck.verdict for deck in self.decks)
        parts = [f"{counts[verdict]} {verdict}" for verdict in _VERDICTS if counts[verdict]]
        decks, left = len({deck.deck for deck in self.decks}), len(self._others(UNACCOUNTED))
        total = f"{decks} deck{'s' * (decks != 1)}"
        total += f" in {len(self.decks)} checks" * (decks != len(self.decks))
        leftover = f"; INCOMPLETE: {left} file{'s' * (left != 1)} unaccounted for" * bool(left)
        return f"{total}: {', '.join(parts)}{leftover}"

    def __bool__(self) -> bool:
        return self.passed

    def summary(self) -> str:
        """Count the decks that had each outcome.

        Returns
        -------
        str
            The files that were not checked, and then the counts.

        Examples
        --------
        >>> from pyboxjen.archive import check
        >>> check("fixtures/decks/gnp_identify.deck").summary()
        '1 deck: 1 same'
        """
        lines = [f"excused {other.path}: {other.reason}" for other in self._others(EXCUSED)]
        if passed_over := [other.path for other in self._others(PASSED_OVER)]:
            lines.append(f"passed over, as holding no results: {some(passed_over)}")
        for other in self._others(UNACCOUNTED):
            unchecked = f"not checked, {other.path}: {other.reason}"
            lines.append(f"no deck for {other.path}" if other.reason == NO_DECK else unchecked)
        if self._others(UNACCOUNTED):
            lines.append("Pair each such file with its deck in checks.toml, or excuse it there.")
        return "\n".join(visible(line, None) for line in [*lines, self.note, self.counts] if line)

    def to_json(self) -> str:
        """Give the record of the check as a JSON document.

        Returns
        -------
        str
            The document that `pyboxjen check --json` prints.

        Examples
        --------
        >>> import json
        >>> from pyboxjen.archive import check
        >>> json.loads(check("fixtures/decks/gnp_identify.deck").to_json())["verdict"]
        'same'
        """
        return json_text(self._record())

    def to_html(self) -> str:
        """Give the record of the check as a page to read, print and sign.

        Returns
        -------
        str
            The page that `pyboxjen check --report` writes. It needs no other file.

        Examples
        --------
        >>> from pyboxjen.archive import check
        >>> "1 deck: 1 same" in check("fixtures/decks/gnp_identify.deck").to_html()
        True
        """
        return record_page(self._record())

    def _record(self) -> dict[str, Any]:
        return {
            "format": FORMAT_NAME,
            "version": VERSION,
            "pyboxjen": __version__,
            "verdict": self.verdict,
            "passed": self.passed,
            "summary": self.counts,
            "manifests": hashed_files(self.manifests),
            "decks": [deck._record() for deck in self.decks],
            "other_files": [plain(other) for other in self.other_files],
        }
