"""Knowing a file again by its SHA-256."""

import hashlib
import os

from pyboxjen._files import PathLike


def file_digest(path: PathLike) -> str | None:
    """None if it cannot be read, or could be read only once, like a pipe."""
    try:
        if not os.path.isfile(path):
            return None
        with open(path, "rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return None


def text_digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()


def recording_digest(listing: str) -> str:
    """Of the printed lines, which outlast a change of encoding, line ends or trailing blanks."""
    return text_digest(
        "".join(f"{line.rstrip()}\n" for line in listing.split("\n") if line.strip())
    )
