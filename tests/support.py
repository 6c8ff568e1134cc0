"""Paths and data that tests share."""

import os
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
FIXTURES = ROOT / "fixtures"


def unavailable(reason):
    """Skip the test; in CI, where nothing may be missing, fail it."""
    if os.environ.get("CI"):
        pytest.fail(reason)
    pytest.skip(reason)


def shared_file(name):
    """A file that may not be redistributed, such as "outside/hogs.csv", read where it lies."""
    path = Path(os.environ.get("PYBOXJEN_SHARED", ROOT.parent / "shared")) / name
    if not path.exists():
        unavailable(f"{name} is not distributed with pyboxjen; see docs/contributing.md")
    return path
