"""Paths and data that tests share."""

import os
import runpy
from pathlib import Path
from types import SimpleNamespace

import pytest

ROOT = Path(__file__).resolve().parent.parent
FIXTURES = ROOT / "fixtures"
DECKS = FIXTURES / "decks"
DECK_NAMES = sorted(path.stem for path in DECKS.glob("*.deck"))


def unavailable(reason):
    """Skip the test; in CI, where nothing may be missing, fail it."""
    if os.environ.get("CI"):
        pytest.fail(reason)
    pytest.skip(reason)


def shared_file(name):
    """A file that may not be redistributed, such as "outside/hogs.csv", read where it lies."""
    folder = Path(os.environ.get("PYBOXJEN_SHARED", ROOT.parent / "shared"))
    if not (folder / name).exists():
        # A bare clone has no such folder. One that has it is expected to have every file.
        give_up = unavailable if folder.is_dir() else pytest.skip
        give_up(f"{name} is not distributed with pyboxjen; see docs/contributing.md")
    return folder / name


def cards_of(name):
    """The lines of a fixture deck."""
    return (DECKS / f"{name}.deck").read_text(encoding="utf-8").splitlines()


def listing_of(name):
    """The recorded listing of a fixture deck."""
    return (DECKS / f"{name}.lst").read_text(encoding="utf-8")


def control_card(*values):
    """A card of ten-column fields."""
    return "".join(f"{value:10}" for value in values)


def published(name):
    """The names that a script in fixtures/published defines."""
    return SimpleNamespace(**runpy.run_path(str(FIXTURES / "published" / f"{name}.py")))
