"""From a listing's file to its text."""

import warnings
from typing import NamedTuple

from pyboxjen._cards import read_records
from pyboxjen._files import MEGABYTE, PathLike, read_bytes
from pyboxjen.errors import InputError

SIZE_LIMIT = 64 * MEGABYTE

# Printers had 132, 120, 136, 144 or 150 columns, and a record may have carriage control as well.
_RECORD_LENGTHS = (133, 121, 132, 120, 137, 145, 151)


class Listing(NamedTuple):
    text: str
    doubts: list[str]


def read_listing(
    path: PathLike, encoding: str | None = None, *, file: int | None = None
) -> Listing:
    """A listing in any encoding, and in lines, fixed records or variable ones."""
    data = read_bytes(path, SIZE_LIMIT)
    lines, doubts = read_records(
        data, path, _RECORD_LENGTHS, encoding, overprinting=True, file=file
    )
    if not any(line.strip() for line in lines):
        raise InputError(f"{path}: the listing is empty. Check that the run printed something.")
    # Mail and web pages keep columns in line with no-break spaces.
    text = "".join(f"{line}\n" for line in lines).replace("\u00a0", " ")
    return Listing(text, [f"{path}: " + doubt for doubt in doubts])


def listing_text(path: PathLike, encoding: str | None = None, file: int | None = None) -> str:
    """A listing's text, with a UnicodeWarning if its encoding had to be guessed."""
    text, doubts = read_listing(path, encoding, file=file)
    for doubt in doubts:
        warnings.warn(UnicodeWarning(doubt), stacklevel=3)
    return text
