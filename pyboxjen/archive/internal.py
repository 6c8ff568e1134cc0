"""What the command line, `pyboxjen.testing` and the tools need beyond the public names."""

from pyboxjen._cards import parse_deck
from pyboxjen.archive._checking.check import Settings, check_deck
from pyboxjen.archive._checking.folder import listing_beside
from pyboxjen.archive._running.execute import execute, run_document
from pyboxjen.archive._running.run import input_files

__all__ = [
    "Settings",
    "check_deck",
    "execute",
    "input_files",
    "listing_beside",
    "parse_deck",
    "run_document",
]
