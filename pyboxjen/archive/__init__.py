"""Running old decks, checking them against their listings, and moving them to job files."""

from pyboxjen._help import hide_private_constructors as _hide_private_constructors
from pyboxjen.archive._checking.check import check, find_decks
from pyboxjen.archive._checking.outcomes import DeckCheck, FolderCheck, OtherFile
from pyboxjen.archive._diagnosis.faults import Fault
from pyboxjen.archive._listings.compare import compare, compare_text
from pyboxjen.archive._listings.comparison import Comparison, Difference, SetAside
from pyboxjen.archive._listings.render import render, render_text
from pyboxjen.archive._migration.migrate import Migration, migrate
from pyboxjen.archive._migration.punch import PunchedDeck, punch
from pyboxjen.archive._running.bundled import bundled_decks
from pyboxjen.archive._running.execute import Run
from pyboxjen.archive._running.run import run_deck

__all__ = [
    "Comparison",
    "DeckCheck",
    "Difference",
    "Fault",
    "FolderCheck",
    "Migration",
    "OtherFile",
    "PunchedDeck",
    "Run",
    "SetAside",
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

_hide_private_constructors(globals())
