"""Deciding which deck is held to which printout, and what is left over."""

import os
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path

from pyboxjen._files import PathLike
from pyboxjen.archive._checking import folder as files
from pyboxjen.archive._checking.digests import file_digest
from pyboxjen.archive._checking.folder import Walk
from pyboxjen.archive._checking.manifest import NAME, Entry, Recordings, read_manifests
from pyboxjen.archive._checking.outcomes import OtherFile
from pyboxjen.archive._checking.settings import Settings
from pyboxjen.archive._running.bundled import bundled_decks
from pyboxjen.archive._running.run import input_files
from pyboxjen.errors import InputError

_key = os.path.abspath


def _keys(paths: Iterable[PathLike | None]) -> set[str]:
    return {_key(path) for path in paths if path is not None}


class Plan:
    """The checks for a folder, or for one deck."""

    def __init__(self, target: PathLike, listing: PathLike | None, settings: Settings) -> None:
        path = Path(target)
        if listing is not None and os.path.isdir(path):
            raise InputError(f"{path}: is a folder, and one listing was named. Name its deck.")
        bundled = os.fspath(target) in bundled_decks() and not os.path.exists(path)
        self.is_folder = listing is None and not bundled and not os.path.isfile(path)
        self.folder = path if self.is_folder else path.parent
        self._walk = files.walk(path) if self.is_folder else Walk([], {})
        self.manifests = read_manifests(self.folder, self._walk.files)
        self.recordings = Recordings(self.manifests)
        self._named = self._entries_by_deck()
        self._paired = _keys(entry.listing for entry in self._all_named())
        self._excused, self._lapsed = self._excused_files()
        if listing is not None:
            entries = self._with_listing(path, Path(listing))
        else:
            decks = self._decks() if self.is_folder else [path]
            entries = [entry for deck in decks for entry in self._entries_of(deck)]
        self.entries = [e._replace(settings=e.settings.overridden_by(settings)) for e in entries]

    def _entries_by_deck(self) -> dict[str, list[Entry]]:
        named = defaultdict(list)
        for manifest in self.manifests:
            for entry in manifest.entries:
                named[_key(entry.deck)].append(entry)
        return dict(named)

    def _excused_files(self) -> tuple[dict[str, OtherFile], dict[str, str]]:
        """Those whose excuses hold, and what to say of the rest."""
        excused, lapsed = {}, {}
        for path, reason, wanted in (file for each in self.manifests for file in each.excused):
            # What cannot be read has no digest to be held to.
            if (digest := file_digest(path)) in (wanted, None) and os.path.lexists(path):
                excused[_key(path)] = OtherFile(path, files.EXCUSED, reason, digest)
            elif wanted:
                lapsed[_key(path)] = "its excuse has lapsed, because the file has changed"
            else:
                lapsed[_key(path)] = f'its excuse needs sha256 = "{digest}"'
        return excused, lapsed

    def _named_decks(self) -> Iterator[Path]:
        within = _keys(self._walk.files)
        for manifest in self.manifests:
            for entry in manifest.entries:
                below = Path(_key(entry.deck)).is_relative_to(_key(self.folder))
                if below or {_key(manifest.path), _key(entry.listing or entry.deck)} & within:
                    yield entry.deck

    def _decks(self) -> list[Path]:
        named = {_key(deck): deck for deck in self._named_decks()}
        taken = self._paired | named.keys() | self._excused.keys()
        free = [path for path in self._walk.files if _key(path) not in taken and path.name != NAME]
        decks = [deck for key, deck in named.items() if key not in self._excused]
        recognised = list(filter(files.is_deck, free))
        # A job file's data, its runs and the deck that it came from are checked through it.
        parts = _keys(path for deck in (*decks, *recognised) for path in input_files(deck)[1:])
        parts |= _keys(path for entry in self._all_named() for path in entry.settings.source)
        decks += [
            deck for deck in recognised if _key(deck) not in parts or files.listings_beside(deck)
        ]
        claimed = _keys(path for deck in decks for path in files.listings_beside(deck))
        claimed |= self._paired | self._excused.keys()
        # A deck too damaged to recognise still has its listing, and must not be passed over.
        decks += [
            path
            for path in filter(files.could_be_deck, free)
            if _key(path) not in parts and _keys(files.listings_beside(path)) - claimed
        ]
        if not decks:
            raise InputError(
                f"{self.folder}: holds no decks. Name each one NAME.deck, with its listing in "
                "NAME.lst."
            )
        return sorted(decks)

    def _all_named(self) -> Iterator[Entry]:
        return chain.from_iterable(self._named.values())

    def _unnamed(self, deck: Path, listing: Path | None) -> Entry:
        """A deck runs as its manifest says, even against a printout that is not named there."""
        named = self._named.get(_key(deck))
        return Entry(
            deck, listing, named[0].settings.for_another_listing() if named else Settings()
        )

    def _entries_of(self, deck: Path) -> list[Entry]:
        named = self._named.get(_key(deck), [])
        entries = [entry._replace(deck=deck) for entry in named if entry.listing]
        general = next((entry._replace(deck=deck) for entry in named if not entry.listing), None)
        general = general or self._unnamed(deck, None)
        entries += [
            general._replace(listing=path)
            for path in files.listings_beside(deck)
            if _key(path) not in self._paired and _key(path) not in self._excused
        ]
        return entries or [general]

    def _with_listing(self, deck: Path, listing: Path) -> list[Entry]:
        same = [e for e in self._entries_of(deck) if e.listing and _key(e.listing) == _key(listing)]
        return [e._replace(listing=listing) for e in same] or [self._unnamed(deck, listing)]

    def is_in_a_manifest(self, deck: Path, listing: Path | None) -> bool:
        named = self._named.get(_key(deck), [])
        return any(not (e.listing and listing) or _key(e.listing) == _key(listing) for e in named)

    def other_files(self) -> list[OtherFile]:
        """Every file of the folder that no check reads."""
        used = _keys(p for e in self.entries for p in (e.listing, *e.settings.inputs(e.deck)))
        used |= _keys(manifest.path for manifest in self.manifests)
        beside = [] if self.is_folder else files.listings_beside(self.entries[0].deck)
        found = [self._excused[key] for key in _keys(beside) - used if key in self._excused]
        for path in (*self._walk.files, *self._walk.unopened):
            if _key(path) not in used:
                found.append(self._excused.get(_key(path)) or self._other_file(path))
        return sorted(found, key=lambda other: other.path)

    def _other_file(self, path: Path) -> OtherFile:
        status, reason = self._walk.unopened.get(path) or files.what_is(path)
        if status == files.UNACCOUNTED and _key(path) in self._lapsed:
            reason += f"; {self._lapsed[_key(path)]}"
        return OtherFile(path, status, reason, file_digest(path))
