"""The decks that come with the package."""

import os
from pathlib import Path

from pyboxjen._files import PathLike
from pyboxjen.errors import InputError

_BUNDLED = Path(__file__).parent.with_name("decks")


def bundled_decks() -> tuple[str, ...]:
    """List the decks that come with pyboxjen.

    Returns
    -------
    tuple of str
        Their names, in alphabetical order. A name can stand in for a deck's path.

    Examples
    --------
    >>> from pyboxjen.archive import bundled_decks
    >>> "gnp_estimate" in bundled_decks()
    True
    """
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
