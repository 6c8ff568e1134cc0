"""Showing on a terminal how far a slow deck has got."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from time import monotonic

from pyboxjen._files import PathLike
from pyboxjen.cli._console import StatusLine

# Most decks are done within a second, and should print nothing but their listing.
_QUIET_SECONDS = 1.0
_SECONDS_BETWEEN_UPDATES = 0.2


class DeckProgress:
    def __init__(self) -> None:
        self._line = StatusLine()
        self._started = monotonic()
        self._due = self._started + _QUIET_SECONDS
        self._showing = False

    def report(self, deck: PathLike, step: str) -> None:
        now = monotonic()
        if now >= self._due:
            self._line.show(f"{Path(deck).name}: {step} ({now - self._started:.0f} s)")
            self._due, self._showing = now + _SECONDS_BETWEEN_UPDATES, True

    def of(self, deck: PathLike) -> Callable[[str], None]:
        return partial(self.report, deck)

    def clear(self) -> None:
        if self._showing:
            self._line.clear()
            self._showing = False

    def __enter__(self) -> "DeckProgress":
        return self

    def __exit__(self, *_: object) -> None:
        self.clear()
