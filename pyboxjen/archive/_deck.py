"""The decks that come with the package."""

import os
from pathlib import Path

from pyboxjen._cards import parse_deck as parse_deck
from pyboxjen._files import PathLike
from pyboxjen.errors import InputError

_BUNDLED = Path(__file__).with_name("decks")


def bundled_decks() -> tuple[str, ...]:
    """The names that can stand in for a deck's path."""
    return tuple(sorted(path.stem for path in _BUNDLED.glob("*.deck")))


def deck_path(path: PathLike) -> PathLike:
    """The path itself, or the bundled deck that it names if there is no such file."""
    name = os.fspath(path)
    if os.path.isfile(name):
        return path
    if name in bundled_decks():
        return _BUNDLED / f"{name}.deck"
    if name.isidentifier() and not os.path.exists(name):
        raise InputError(
            f"{name}: no such file. Check the path, or name a bundled deck: "
            f"{', '.join(bundled_decks())}."
        )
    return path
