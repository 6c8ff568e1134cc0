"""Reading and writing users' files: size limits, encodings, and writes that lose nothing."""

import codecs
import errno
import os
import stat
from collections.abc import Iterable
from pathlib import Path

from pyboxjen.errors import InputError

PathLike = str | os.PathLike[str]

MEGABYTE = 1 << 20

# UTF-32 comes first: its little-endian mark begins with UTF-16's.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)

_FREE_SPACE = "Free some space, or write elsewhere."
_REMEDIES = {
    errno.ENOSPC: _FREE_SPACE,
    errno.EDQUOT: _FREE_SPACE,
    errno.EFBIG: "Raise the limit on a file's size (ulimit -f), or write elsewhere.",
    errno.EMFILE: "Raise the limit on open files (ulimit -n).",
    errno.ENOMEM: "Close other programs, or give a smaller input.",
    errno.EBADF: "Send it to a file or a pipe.",
}
# These name a file that is open already, which may be one that the shell is adding to.
_OPEN_FILES = ("/dev/stdout", "/dev/stderr", "/dev/fd/", "/proc/self/fd/")


def remedy_for(error: OSError) -> str:
    """What a user can do about an error of the system."""
    return _REMEDIES.get(error.errno or 0, "Check the folder and its permissions.")


def read_bytes(path: PathLike, limit: int) -> bytes:
    """The file's content, refused if it is longer than `limit` bytes."""
    try:
        with open(path, "rb") as file:
            data = file.read(limit + 1)
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}). Check the path.") from error
    if len(data) > limit:
        raise InputError(
            f"{path}: larger than the limit of {limit // MEGABYTE} MB for this kind of file. "
            "Check that it is the right file, or split it."
        )
    return data


def encoding_of(data: bytes) -> str:
    """The Unicode encoding that `data` shows, or failing that a guess: cp1252."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows as a zero in every other byte.
    even, odd = data[0:4096:2], data[1:4096:2]
    if odd.count(0) > len(odd) / 2 > even.count(0):
        return "utf-16-le"
    if even.count(0) > len(even) / 2 > odd.count(0):
        return "utf-16-be"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return "cp1252"
    return "utf-8"


def decode_text(data: bytes, source: object, encoding: str | None = None) -> str:
    """Decode UTF-8, UTF-16, UTF-32 or Windows-1252 text; lines end in LF, and Ctrl-Z goes."""
    encoding = encoding or encoding_of(data)
    try:
        text = data.decode(encoding)
    except LookupError as error:
        raise InputError(f"{encoding!r} is not an encoding. Try utf-8 or cp1252.") from error
    except UnicodeError as error:
        raise InputError(f"{source}: not {encoding} text. Save it again as UTF-8.") from error
    text = text.lstrip("\ufeff").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    trimmed = text.rstrip("\n")
    return trimmed.rstrip("\x1a") if trimmed.endswith("\x1a") else text


def read_text(path: PathLike, limit: int) -> str:
    """The file's text, however an editor saved it."""
    return decode_text(read_bytes(path, limit), path)


def refuse_overwriting(path: PathLike, inputs: Iterable[PathLike]) -> None:
    """Stop if `path` is one of `inputs`, under any name."""
    for source in inputs:
        if os.path.exists(path) and os.path.exists(source) and os.path.samefile(path, source):
            raise InputError(f"{path}: writing here would replace an input. Choose another name.")


def refuse_read_only(path: PathLike) -> None:
    """Stop if `path` is a protected file. Its folder's permissions would let it be replaced."""
    # The superuser has access to every file, but can still mean to protect one.
    if os.path.isfile(path) and not (os.access(path, os.W_OK) and os.stat(path).st_mode & 0o222):
        raise InputError(f"{path}: is read-only. Choose another name, or make it writable.")


def write_file(path: PathLike, content: str | bytes, inputs: Iterable[PathLike] = ()) -> None:
    """Write the whole file or none of it, and never over one of `inputs`."""
    refuse_overwriting(path, inputs)
    data = content.encode("utf-8") if isinstance(content, str) else content
    try:
        is_special = os.path.exists(path) and not os.path.isfile(path)
        if is_special or os.fspath(path).startswith(_OPEN_FILES):
            # A device or pipe cannot be replaced, only written to.
            with open(path, "ab") as file:
                file.write(data)
        else:
            refuse_read_only(path)
            _replace(Path(os.path.realpath(path)), data)
    except OSError as error:
        raise InputError(
            f"{path}: cannot be written ({error.strerror}). {remedy_for(error)}"
        ) from error


def _replace(target: Path, data: bytes) -> None:
    # The whole name might leave no room for the rest.
    draft = target.with_name(f".{target.name[:40]}.{os.urandom(4).hex()}.tmp")
    try:
        with open(draft, "xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            draft.chmod(stat.S_IMODE(target.stat().st_mode))
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
