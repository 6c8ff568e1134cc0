"""Walking a folder, and telling what each file is."""

import os
import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from pyboxjen._cards import SIZE_LIMIT, read_records
from pyboxjen._cards.fortran_source import is_source
from pyboxjen.archive._listings.reading import read_listing
from pyboxjen.archive._programs import PROGRAMS
from pyboxjen.errors import InputError
from pyboxjen.fortran import Card

DECK_SUFFIXES = (".deck", ".dck", ".cards", ".crd", ".jcl", ".job")
LISTING_SUFFIXES = (".lst", ".listing", ".lis", ".out", ".prt", ".prn", ".expected")

_PACKED = (".gz", ".bz2", ".xz", ".z", ".zst", ".zip", ".7z", ".rar", ".tar", ".tgz")
_PICTURES = (".png", ".pdf", ".jpg", ".jpeg", ".tif", ".tiff", ".gif")
_NOTES_AND_CODE = (".csv", ".py", ".md", ".rst", ".html", ".json", ".js", ".c", ".sh", ".yml")
_NEVER_DECKS = (*_PACKED, *_PICTURES, *_NOTES_AND_CODE, ".bak")
_SYSTEM_FILES = ("__pycache__", "__MACOSX", "Thumbs.db", "desktop.ini")
_SAMPLE_BYTES = 4000
_OPENING = re.compile(
    r"\s*([(%][^\n]*[FEDG] *[0-9]|//\S* +(JOB|EXEC|DD)\b|(\$|\* \$\$ )JOB\b|G13[DB][BH]F.*DATA)",
    re.I,
)
_JOB_MARK, _RECORD_MARK = "pyboxjen-job", '"pyboxjen-check"'
_PROGRAM_OPENINGS = {"".join(program.opening.split()) for program in PROGRAMS.values()}
_FIGURE = re.compile(r"(?<![\w.])[0-9]*\.[0-9]+(?![0-9]*\.[0-9])|(?<=  )[0-9]+(?=  |$)|= *-?[0-9]")
_PROSE = re.compile(r"(\b[a-z]+\b[^a-z]+){3}[a-z]")
_NOT_TEXT = re.compile("[\0-\x08\x0e-\x19]")

UNACCOUNTED, PASSED_OVER, EXCUSED = "unaccounted", "passed over", "excused"
NO_DECK = "a printout with no deck"


class Finding(NamedTuple):
    """Why a file is not checked."""

    status: str
    reason: str


class Walk(NamedTuple):
    files: list[Path]
    unopened: dict[Path, Finding]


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


def could_be_deck(path: Path) -> bool:
    return not is_listing(path) and path.suffix.lower() not in _NEVER_DECKS


def is_deck(path: Path) -> bool:
    return could_be_deck(path) and (path.suffix.lower() in DECK_SUFFIXES or _looks_like_deck(path))


def _listings_named(deck: Path, stem: str) -> list[Path]:
    found: list[Path] = []
    for suffix in LISTING_SUFFIXES:
        for path in (deck.with_name(stem + spelt) for spelt in (suffix, suffix.upper())):
            # Some file systems take either case for the same name.
            if os.path.isfile(path) and not any(map(path.samefile, found)):
                found.append(path)
    return found


def listings_beside(deck: Path) -> list[Path]:
    """NAME.deck.lst and NAME.lst, and the same with any other listing suffix."""
    own = _listings_named(deck, deck.name) if deck.name else []
    shared = _listings_named(deck, deck.stem) if deck.suffix else []
    if own and shared:
        namesakes = (p for p in deck.parent.iterdir() if p.stem == deck.stem and p != deck)
        shared = [] if any(map(is_deck, namesakes)) else shared
    return own + shared


def _hidden(path: Path) -> Finding:
    named = path.suffix.lower() in (*DECK_SUFFIXES, *LISTING_SUFFIXES)
    if named and not path.name.startswith("._"):
        return Finding(UNACCOUNTED, "hidden, though named like a deck or a printout")
    return Finding(PASSED_OVER, "hidden")


def walk(root: Path) -> Walk:
    """Every file at any depth, through links too."""
    found, seen, waiting, linked = Walk([], {}), set(), [root], list[Path]()
    while waiting or linked:
        # A folder that is also reached through a link keeps its own name.
        folder = (waiting or linked).pop()
        if os.path.realpath(folder) in seen:
            found.unopened[folder] = Finding(PASSED_OVER, "a link to a folder that is checked")
            continue
        seen.add(os.path.realpath(folder))
        try:
            paths = sorted(folder.iterdir())
        except OSError as error:
            if folder == root:
                raise InputError(
                    f"{root}: cannot be listed ({error.strerror}). Give a folder."
                ) from None
            found.unopened[folder] = Finding(UNACCOUNTED, f"cannot be listed ({error.strerror})")
            continue
        for path in paths:
            if path.name.startswith(".") or path.name in _SYSTEM_FILES:
                found.unopened[path] = _hidden(path)
            elif os.path.isdir(path):
                above = Path(os.path.realpath(path)) in Path(os.path.realpath(root)).parents
                if above:
                    found.unopened[path] = Finding(PASSED_OVER, "a link to a folder above this one")
                else:
                    (linked if os.path.islink(path) else waiting).append(path)
            elif os.path.isfile(path):
                found.files.append(path)
            else:
                reason = "cannot be read: it is a broken link, out of reach, or no ordinary file"
                found.unopened[path] = Finding(UNACCOUNTED, reason)
    found.files.sort()
    return found


def _by_content(path: Path, lines: Sequence[str]) -> Finding:
    if _RECORD_MARK in "".join(lines[:10]):
        return Finding(PASSED_OVER, "the record of a check")
    squeezed = ("".join(line.split()) for line in lines)
    if any({line, line[1:]} & _PROGRAM_OPENINGS for line in squeezed):
        return Finding(UNACCOUNTED, NO_DECK)
    if path.suffix.lower() in (*_NOTES_AND_CODE, ".toml"):
        return Finding(PASSED_OVER, "notes, a table or code")
    if sum(len(_NOT_TEXT.findall(line, 1)) for line in lines) > len(lines) / 10:
        return Finding(UNACCOUNTED, "cannot be read as a deck or a printout")
    if is_source([Card(number, text) for number, text in enumerate(lines, 1)]):
        return Finding(PASSED_OVER, "FORTRAN source that no deck was run with")
    if any(_FIGURE.search(line) and not _PROSE.search(line[:200]) for line in lines):
        return Finding(UNACCOUNTED, "has figures, and may be a printout with no deck")
    return Finding(PASSED_OVER, "text with no results in it")


def what_is(path: Path) -> Finding:
    """For a file that no check has used."""
    suffix = path.suffix.lower()
    if suffix in _PACKED:
        return Finding(UNACCOUNTED, "is compressed or packed, and must be unpacked to be checked")
    if suffix in _PICTURES:
        return Finding(UNACCOUNTED, "cannot be read, and may be a picture of a printout")
    try:
        if not os.path.getsize(path) and not is_listing(path):
            return Finding(PASSED_OVER, "empty")
        found = _by_content(path, read_listing(path).text.split("\n"))
    except (InputError, OSError) as error:
        cause = str(error).removeprefix(f"{path}: ").split("\n")[0].rstrip(".")
        if cause.startswith("the listing is empty") and not is_listing(path):
            return Finding(PASSED_OVER, "empty")
        found = Finding(UNACCOUNTED, cause)
    return Finding(UNACCOUNTED, NO_DECK) if is_listing(path) else found
