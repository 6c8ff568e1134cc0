"""Reading checks.toml, which pairs decks with printouts and holds their options and excuses."""

import os
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from pyboxjen._files import MEGABYTE, read_text
from pyboxjen._wording import message_of
from pyboxjen.archive._checking.excuses import Excuse
from pyboxjen.archive._checking.settings import Settings
from pyboxjen.archive._naming import naming
from pyboxjen.archive._toml import parse_toml
from pyboxjen.errors import InputError

NAME, FORMAT_NAME, VERSION = "checks.toml", "pyboxjen-checks", 1
SIZE_LIMIT = 16 * MEGABYTE


class _Kind(NamedTuple):
    wanted: str
    holds: Callable[[Any], object]


def _is_count(value: object, least: int = 1) -> bool:
    return type(value) is int and least <= value < 2**63


def _is_list(value: object, holds: Callable[[Any], object]) -> bool:
    return isinstance(value, list) and all(map(holds, value))


_TEXT = _Kind("text in quotes", lambda v: isinstance(v, str) and v.strip() and "\0" not in v)
_FIGURE = _Kind('text in quotes, as in "0.22"', lambda v: _TEXT.holds(v) and v.isprintable())
_SWITCH = _Kind("true or false", lambda v: isinstance(v, bool))
_COUNT = _Kind("a whole number, 1 or more", _is_count)
_DIGEST = _Kind(
    "the 64 hexadecimal digits of a SHA-256, in quotes",
    lambda v: isinstance(v, str) and re.fullmatch("[0-9a-fA-F]{64}", v),
)
_SPAN = _Kind(
    "the first line and the last, as in [12, 15]",
    lambda v: _is_list(v, _is_count) and len(v) == 2 and v[0] <= v[1],
)
_TABLES = _Kind("in double brackets", lambda v: _is_list(v, lambda item: isinstance(item, dict)))

OPTIONS = {
    "program": _TEXT,
    "machine": _TEXT,
    "as_published": _SWITCH,
    "blanks": _TEXT,
    "encoding": _TEXT,
    "source": _Kind('a list of files, as in ["main.f"]', lambda v: _is_list(v, _TEXT.holds)),
    "max_steps": _COUNT,
    "fix_ups": _SWITCH,
    "file": _COUNT,
    "listing_file": _COUNT,
    "numeric": _SWITCH,
    "scan": _SWITCH,
    "tolerance": _Kind("a whole number, 0 or more", lambda v: _is_count(v, 0)),
}
_TOP = {"format": _TEXT, "version": _COUNT} | dict.fromkeys(("check", "other", "recorded"), _TABLES)
_CHECK = {"deck": _TEXT, "listing": _TEXT, "deck_sha256": _DIGEST, "listing_sha256": _DIGEST}
_EXCUSE = {"reason": _TEXT, "line": _COUNT, "lines": _SPAN, "figure": _FIGURE, "read_as": _FIGURE}
_OTHER = {"file": _TEXT, "reason": _TEXT, "sha256": _DIGEST}
_RECORDED = {"listing": _TEXT, "lines_sha256": _DIGEST, "by": _TEXT}


class Entry(NamedTuple):
    """One [[check]]."""

    deck: Path
    listing: Path | None
    settings: Settings = Settings()
    excuses: tuple[Excuse, ...] = ()
    deck_sha256: str | None = None
    listing_sha256: str | None = None


class ExcusedFile(NamedTuple):
    path: Path
    reason: str
    sha256: str | None


class Manifest(NamedTuple):
    path: Path
    entries: list[Entry]
    excused: list[ExcusedFile]
    recordings: set[str]
    """The digests of the listings that pyboxjen wrote itself."""


class Recordings:
    def __init__(self, manifests: Iterable[Manifest] = ()) -> None:
        self._by_folder = {Path(os.path.abspath(m.path)).parent: m.recordings for m in manifests}

    def include(self, digest: str, *files: Path) -> bool:
        """Whether a manifest beside or above one of the files notes this listing, by any name."""
        folders = (folder for file in files for folder in Path(os.path.abspath(file)).parents)
        return any(digest in self._by_folder.get(folder, ()) for folder in folders)


def _checked(table: Mapping[str, Any], kinds: Mapping[str, _Kind], *required: str) -> None:
    for name, value in table.items():
        if name not in kinds:
            raise InputError(f"{name!r} is not a key here. Use {', '.join(kinds)}.")
        if not kinds[name].holds(value):
            raise InputError(f"{name} must be {kinds[name].wanted}.")
    for name in required:
        if name not in table:
            raise InputError(f"{name} is missing. Add it, as {kinds[name].wanted}.")


def _each(parent: Mapping[str, Any], name: str, read: Callable[[Any], Any]) -> Iterator[Any]:
    for number, table in enumerate(parent.get(name.rpartition(".")[2], []), 1):
        try:
            yield read(table)
        except InputError as error:
            # The manifest spells its options as Python does.
            raise InputError(f"[[{name}]] number {number}: {message_of(error)}") from None


def _excuse(table: dict[str, Any]) -> Excuse:
    misread = ("line", "figure", "read_as") if table.keys() & {"figure", "read_as"} else ()
    _checked(table, _EXCUSE, "reason", *misread)
    if ("line" in table) == ("lines" in table):
        raise InputError("give either line = 12 or lines = [12, 15].")
    first, last = table.get("lines") or [table["line"]] * 2
    return Excuse(first, last, table["reason"], table.get("figure", ""), table.get("read_as", ""))


def _digest(table: dict[str, Any], name: str) -> str | None:
    return table[name].lower() if name in table else None


def _path(folder: Path, name: str) -> Path:
    """A manifest that was typed on Windows names the same files everywhere."""
    windows = "\\" in name and not os.path.lexists(folder / name)
    return Path(os.path.normpath(folder / (name.replace("\\", "/") if windows else name)))


def _parsed(text: str, path: Path) -> Manifest:
    def entry(table: dict[str, Any]) -> Entry:
        _checked(table, _CHECK | OPTIONS | {"excuse": _TABLES}, "deck")
        options = {name: table[name] for name in OPTIONS if name in table}
        options["source"] = tuple(_path(path.parent, name) for name in table.get("source", ()))
        settings = Settings(**options)
        settings.validate()
        return Entry(
            _path(path.parent, table["deck"]),
            _path(path.parent, table["listing"]) if "listing" in table else None,
            settings,
            tuple(_each(table, "check.excuse", _excuse)),
            _digest(table, "deck_sha256"),
            _digest(table, "listing_sha256"),
        )

    def other(table: dict[str, Any]) -> ExcusedFile:
        _checked(table, _OTHER, "file", "reason")
        file = _path(path.parent, table["file"])
        return ExcusedFile(file, table["reason"], _digest(table, "sha256"))

    def recorded(table: dict[str, Any]) -> str | None:
        _checked(table, _RECORDED, "lines_sha256")
        return _digest(table, "lines_sha256")

    with naming(path):
        content = parse_toml(text, "a manifest")
        if content.get("format") != FORMAT_NAME or not _is_count(content.get("version")):
            raise InputError(
                f'not a manifest, which begins with format = "{FORMAT_NAME}" and version = '
                f"{VERSION}. Put those two lines first, or rename the file."
            )
        if content["version"] > VERSION:
            raise InputError(
                f"version is {content['version']}, and this release reads up to version "
                f"{VERSION}. Upgrade pyboxjen."
            )
        _checked(content, _TOP)
        return Manifest(
            path,
            list(_each(content, "check", entry)),
            list(_each(content, "other", other)),
            set(_each(content, "recorded", recorded)),
        )


def read_manifests(folder: Path, within: Iterable[Path]) -> list[Manifest]:
    """Those among the files `within`, the folder's own, and any in the folders above it."""
    paths = [path for path in within if path.name == NAME]
    paths += [folder / NAME] * (os.path.lexists(folder / NAME) and folder / NAME not in paths)
    found = [_parsed(read_text(path, SIZE_LIMIT), path) for path in paths]
    for parent in Path(os.path.abspath(folder)).parents:
        path = parent / NAME if folder.is_absolute() else Path(os.path.relpath(parent / NAME))
        # Further up, a file of this name may well be another tool's.
        if os.path.isfile(path) and FORMAT_NAME in (text := read_text(path, SIZE_LIMIT)):
            found.append(_parsed(text, path))
    return found
