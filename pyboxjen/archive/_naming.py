"""Saying which file a refusal is about."""

from collections.abc import Iterator
from contextlib import contextmanager

from pyboxjen._files import PathLike
from pyboxjen._wording import message_of
from pyboxjen.errors import InputError


@contextmanager
def naming(path: PathLike) -> Iterator[None]:
    """Put the file's name before any refusal."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{path}: " + message_of(error)) from None
