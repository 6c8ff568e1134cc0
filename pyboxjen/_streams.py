"""Writing to standard output and standard error, so that nothing is lost without an error."""

import errno
import os
import select
import sys
from typing import Any, TextIO


def write_document(content: str | bytes) -> None:
    """Write to standard output the very bytes that a file of `content` would hold."""
    if isinstance(content, str) and hasattr(sys.stdout, "buffer"):
        content = content.encode()
    write_whole(sys.stdout, content)


def write_whole(stream: TextIO | None, content: str | bytes) -> None:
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
