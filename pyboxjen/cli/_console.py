"""Standard output and standard error."""

import errno
import os
import select
import sys
from collections.abc import Iterable
from contextlib import suppress
from typing import Any, TextIO

from pyboxjen._files import PathLike, write_file
from pyboxjen._wording import for_command_line


def emit(text: str) -> None:
    """Write results to standard output, ending with a line end."""
    _write(sys.stdout, text if text.endswith("\n") or not text else text + "\n")


def deliver(content: str | bytes, path: PathLike | None, inputs: Iterable[PathLike] = ()) -> None:
    """Write a whole document to `path`, or else the very same bytes to standard output."""
    if path is not None:
        write_file(path, content, inputs)
    elif isinstance(content, str) and hasattr(sys.stdout, "buffer"):
        _write(sys.stdout, content.encode())
    else:
        _write(sys.stdout, content)


def tell(message: str) -> None:
    """Write a remark to standard error, where it cannot mix with results."""
    if sys.stderr is not None:
        _write(sys.stderr, message + "\n")


def _write(stream: TextIO | None, content: str | bytes) -> None:
    """Write all of it, or raise an OSError that names the stream."""
    try:
        if stream is None:
            raise OSError(errno.EBADF, "It is closed")
        if not hasattr(stream, "buffer"):
            stream.write(content if isinstance(content, str) else content.decode(errors="replace"))
            return
        data = _encoded(content, stream) if isinstance(content, str) else content
        stream.flush()
        # Python's text layer ignores a short write, and its buffer would fail again at exit.
        _write_bytes(getattr(stream.buffer, "raw", stream.buffer), memoryview(data))
    except OSError as error:
        error.filename = "standard output" if stream is sys.stdout else "standard error"
        raise


def _encoded(text: str, stream: TextIO) -> bytes:
    # A console that lacks Greek letters should still get the figures.
    data = text.replace("\n", os.linesep).encode(stream.encoding, "backslashreplace")
    if mark := "".encode(stream.encoding):
        # The stream knows whether its byte-order mark is still to be written.
        stream.write("")
    return data.removeprefix(mark)


def _write_bytes(file: Any, data: memoryview) -> None:
    while data:
        if (written := file.write(data)) is None:
            # Another program made the pipe non-blocking, and it is full for now.
            select.select([], [file], [])
        data = data[written or 0 :]


def warn(message: str) -> None:
    tell(f"pyboxjen: warning: {for_command_line(message)}")


def note(message: str) -> None:
    tell(f"pyboxjen: note: {for_command_line(message)}")


def complain(message: str) -> None:
    """Give an error. If even that cannot be written, the exit status still tells of it."""
    with suppress(OSError):
        tell(f"pyboxjen: error: {message}")


class StatusLine:
    """One line of progress, rewritten in place on a terminal and absent elsewhere."""

    def show(self, text: str) -> None:
        if sys.stderr is not None and sys.stderr.isatty():
            with suppress(OSError):
                _write(sys.stderr, f"\r{text[:79]}\x1b[K")

    def clear(self) -> None:
        self.show("")

    def __enter__(self) -> "StatusLine":
        return self

    def __exit__(self, *_: object) -> None:
        self.clear()
