from copy import copy
from importlib import import_module

import pytest

from pyboxjen.archive._running.execute import execute


@pytest.fixture
def runs_once(monkeypatch):
    """Cards that have run already with the same settings give that run again, to save time."""
    done = {}

    def remembered(deck, program, machine, as_published, blanks, progress=None):
        key = (tuple(card.text.rstrip() for card in deck.cards), machine, as_published, blanks)
        if key not in done or program not in (None, done[key][0].program):
            done[key] = execute(deck, program, machine, as_published, blanks, progress)
        return copy(done[key][0]), done[key][1]

    for module in ("_running.run", "_running.job_run", "_migration.migrate"):
        monkeypatch.setattr(import_module(f"pyboxjen.archive.{module}"), "execute", remembered)
