from copy import copy
from importlib import import_module

import pytest

from pyboxjen.archive._running.execute import execute

_DONE = {}


@pytest.fixture
def runs_once(monkeypatch):
    """Cards that have run already with the same settings give that run again, to save time."""

    def remembered(deck, program, machine, as_published, blanks, *others, **options):
        if deck.source or any(options.values()) or any(map(any, others[1:])):
            return execute(deck, program, machine, as_published, blanks, *others, **options)
        key = (tuple(deck.cards), tuple(deck.warnings), machine, as_published, blanks, others[:1])
        if key not in _DONE or program not in (None, _DONE[key][0].program):
            _DONE[key] = execute(deck, program, machine, as_published, blanks, *others, **options)
        return copy(_DONE[key][0]), _DONE[key][1]

    for module in ("_running.run", "_running.job_run", "_migration.deck", "_migration.original"):
        monkeypatch.setattr(import_module(f"pyboxjen.archive.{module}"), "execute", remembered)


@pytest.fixture
def no_other_options(monkeypatch):
    """A deck that differs is not tried on the other machines, which takes seven times as long."""
    monkeypatch.setattr("pyboxjen.archive._checking.trial._alternatives", lambda *_: [])
