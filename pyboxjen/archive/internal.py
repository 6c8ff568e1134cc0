"""What the command line and the tools need beyond the public names."""

from pyboxjen._cards import Deck, parse_deck
from pyboxjen.archive._running.execute import execute, run_document
from pyboxjen.archive._running.run import input_files

__all__ = [
    "Deck",
    "execute",
    "input_files",
    "parse_deck",
    "run_document",
]
