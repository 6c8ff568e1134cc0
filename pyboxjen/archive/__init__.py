"""Running old decks, checking them against their listings, and moving them to job files."""

from pyboxjen.archive._check import DeckCheck, FolderCheck, check
from pyboxjen.archive._compare import compare, compare_text
from pyboxjen.archive._comparison import Comparison, Difference
from pyboxjen.archive._deck import bundled_decks
from pyboxjen.archive._execute import Run
from pyboxjen.archive._folder import find_decks
from pyboxjen.archive._migrate import Migration, migrate
from pyboxjen.archive._punch import PunchedDeck, punch
from pyboxjen.archive._render import render, render_text
from pyboxjen.archive._run import run_deck

__all__ = [
    "Comparison",
    "DeckCheck",
    "Difference",
    "FolderCheck",
    "Migration",
    "PunchedDeck",
    "Run",
    "bundled_decks",
    "check",
    "compare",
    "compare_text",
    "find_decks",
    "migrate",
    "punch",
    "render",
    "render_text",
    "run_deck",
]
