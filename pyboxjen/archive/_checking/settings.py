"""The options under which a deck is run and compared."""

import codecs
import os
from dataclasses import dataclass, fields, replace
from decimal import Decimal
from pathlib import Path
from typing import Any

from pyboxjen._cards import Deck, card_images, read_decks
from pyboxjen._files import encoding_of, read_bytes
from pyboxjen.archive._listings.compare import check_mode, compare_with_runs
from pyboxjen.archive._listings.comparison import Comparison
from pyboxjen.archive._listings.reading import SIZE_LIMIT, Listing, read_listing
from pyboxjen.archive._programs import program_named
from pyboxjen.archive._programs.program import Progress
from pyboxjen.archive._running.bundled import deck_path
from pyboxjen.archive._running.execute import Run
from pyboxjen.archive._running.job_file import is_job_file
from pyboxjen.archive._running.run import input_files, run_deck
from pyboxjen.errors import InputError
from pyboxjen.fortran import machine_named

_MODE = ("numeric", "scan", "tolerance")


@dataclass(frozen=True)
class Settings:
    program: str | None = None
    machine: str | None = None
    as_published: bool | None = None
    blanks: str = "zero"
    encoding: str | None = None
    source: tuple[Path, ...] = ()
    max_steps: int | None = None
    fix_ups: bool = False
    file: int | None = None
    listing_file: int | None = None
    numeric: bool = False
    scan: bool = False
    tolerance: int | None = None

    def validate(self) -> None:
        check_mode(self.numeric, self.scan, self.tolerance)
        machine_named(self.machine or "ieee64")
        program_named(self.program or "main1")
        if self.blanks not in ("zero", "null"):
            raise InputError(f"blanks is {self.blanks!r}. Give 'zero' or 'null'.")
        try:
            codecs.lookup(self.encoding or "utf-8")
        except (LookupError, ValueError):
            raise InputError(f"{self.encoding!r} is not an encoding. Try cp037.") from None

    @property
    def given(self) -> dict[str, Any]:
        """The options that are not at their defaults."""
        return {
            field.name: getattr(self, field.name)
            for field in fields(self)
            if getattr(self, field.name) != field.default
        }

    def for_another_listing(self) -> "Settings":
        return replace(self, numeric=False, scan=False, tolerance=None, listing_file=None)

    def overridden_by(self, other: "Settings") -> "Settings":
        """A mode of comparison is replaced whole."""
        mode = _MODE if other.numeric or other.scan else ()
        return replace(self, **{name: getattr(other, name) for name in mode} | other.given)

    def inputs(self, deck: Path) -> list[Path]:
        """Every file that running the deck reads, itself first."""
        return [*map(Path, input_files(deck)), *self.source]

    def _encoding_for(self, path: Path) -> str | None:
        """One folder may mix files from tape with files in Unicode, which need no naming."""
        if self.encoding is None or not os.path.isfile(path):
            return None
        return self.encoding if encoding_of(read_bytes(path, SIZE_LIMIT)) == "cp1252" else None

    def read(self, listing: Path) -> Listing:
        return read_listing(listing, self._encoding_for(listing), file=self.listing_file)

    def decks(self, deck: Path) -> list[Deck]:
        """The cards, if they can be read again: a job file has none, and a pipe is spent."""
        try:
            if is_job_file(deck) or not os.path.isfile(deck_path(deck)):
                return []
            encoding, outside = self._encoding_for(deck), bool(self.source)
            return read_decks(deck_path(deck), encoding, file=self.file, outside_source=outside)
        except InputError:
            return []

    def can_read(self, deck: Path) -> bool:
        """Whether the files are there and hold cards, however wrong those are."""
        try:
            data = read_bytes(deck_path(deck), SIZE_LIMIT)
            cards, _ = card_images(data, deck, self._encoding_for(deck), self.file)
            return bool(cards or self.source) and all(map(os.path.exists, self.source))
        except InputError:
            return False

    def run(self, deck: Path, progress: Progress | None = None) -> Run:
        return run_deck(
            deck,
            self.program,
            self.machine,
            as_published=self.as_published,
            blanks=self.blanks,
            encoding=self._encoding_for(deck),
            file=self.file,
            source=self.source,
            max_steps=self.max_steps,
            fix_ups=self.fix_ups,
            progress=progress,
        )

    def compare(self, expected: str, run: Run, inputs: set[Decimal]) -> Comparison:
        tolerance = 1 if self.numeric and self.tolerance is None else self.tolerance
        listings = [part.listing for part in run.runs]
        return compare_with_runs(expected, listings, self.scan, tolerance, inputs)
