"""Finding the decks in a folder, and the listing beside each."""

import os
import re
from pathlib import Path

from pyboxjen._cards import SIZE_LIMIT, read_records
from pyboxjen._files import PathLike
from pyboxjen.errors import InputError

DECK_SUFFIXES = (".deck", ".dck", ".cards", ".crd", ".jcl")
LISTING_SUFFIXES = (".lst", ".listing", ".lis", ".out", ".prt", ".prn", ".expected")

_NEVER_DECKS = (".csv", ".py", ".md", ".html", ".json", ".js", ".c", ".f", ".png", ".pdf", ".bak")
_SAMPLE_BYTES = 4000
_OPENING = re.compile(
    r"\s*([(%][^\n]*[FEDG] *[0-9]|//\S* +(JOB|EXEC|DD)\b|(\$|\* \$\$ )JOB\b|G13[DB][BH]F.*DATA)",
    re.I,
)
_JOB_MARK = "pyboxjen-job"


def _looks_like_deck(path: Path) -> bool:
    try:
        with open(path, "rb") as file:
            sample = file.read(_SAMPLE_BYTES)
            if b"\0" in sample:
                # A tape or card image can only be read whole.
                sample += file.read(SIZE_LIMIT)
        text = "\n".join(read_records(sample, path, [_SAMPLE_BYTES])[0])
    except (OSError, InputError):
        return False
    return _JOB_MARK in text if path.suffix.lower() == ".toml" else bool(_OPENING.match(text))


def is_listing(path: Path) -> bool:
    return path.suffix.lower() in LISTING_SUFFIXES


def listing_beside(deck: Path) -> Path | None:
    """NAME.deck.lst or NAME.lst, or the same with any other listing suffix."""
    for stem in (deck.name, deck.stem):
        for suffix in LISTING_SUFFIXES:
            for name in (stem + suffix, stem + suffix.upper()):
                if os.path.isfile(deck.with_name(name)):
                    return deck.with_name(name)
    return None


def _is_deck(path: Path) -> bool:
    suffix = path.suffix.lower()
    if is_listing(path) or suffix in _NEVER_DECKS:
        return False
    return suffix in DECK_SUFFIXES or _looks_like_deck(path)


def files_in(folder: PathLike) -> list[Path]:
    """Every file at any depth, but for hidden ones."""

    def refuse(error: OSError) -> None:
        raise InputError(f"{error.filename}: cannot be listed ({error.strerror}). Give a folder.")

    files = []
    for parent, folders, names in os.walk(folder, onerror=refuse):
        folders[:] = [name for name in folders if not name.startswith(".")]
        files += [Path(parent, name) for name in names if not name.startswith(".")]
    return sorted(path for path in files if path.is_file())


def find_decks(folder: PathLike) -> list[Path]:
    """Find the decks and job files in a folder and below it.

    A deck is known by its suffix (.deck, .dck, .cards, .crd or .jcl), by its first card, or by
    having a listing beside it.

    Parameters
    ----------
    folder : str or path
        Where to look. Hidden files and folders are passed over.

    Returns
    -------
    list of Path
        The decks, in order of name.

    Raises
    ------
    InputError
        If there are none, so that a suite of tests cannot pass by being empty.

    Examples
    --------
    >>> from pyboxjen.archive import find_decks
    >>> find_decks("fixtures/decks")[0].name
    'booker_forcst.deck'
    """
    files = files_in(folder)
    decks = [path for path in files if _is_deck(path)]
    claimed = {None, *map(listing_beside, decks)}
    # A deck too damaged to recognise still has its listing, and must not be passed over.
    decks += [
        path
        for path in files
        if not is_listing(path)
        and path.suffix.lower() not in _NEVER_DECKS
        and listing_beside(path) not in claimed
    ]
    if not decks:
        raise InputError(
            f"{folder}: holds no decks. Name each one NAME.deck, with its listing in NAME.lst."
        )
    return sorted(decks)
