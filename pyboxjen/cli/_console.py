"""Standard output and standard error."""

import sys
from collections.abc import Iterable
from contextlib import suppress

from pyboxjen._files import PathLike, write_file
from pyboxjen._streams import write_document, write_whole
from pyboxjen._wording import for_command_line


def emit(text: str) -> None:
    """Write results to standard output, ending with a line end."""
    write_whole(sys.stdout, text if text.endswith("\n") or not text else text + "\n")


def deliver(content: str | bytes, path: PathLike | None, inputs: Iterable[PathLike] = ()) -> None:
    """Write a whole document to `path`, or else the very same bytes to standard output."""
    if path is not None:
        write_file(path, content, inputs)
    else:
        write_document(content)


def tell(message: str) -> None:
    """Write a remark to standard error, where it cannot mix with results."""
    if sys.stderr is not None:
        write_whole(sys.stderr, message + "\n")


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
                write_whole(sys.stderr, f"\r{text[:79]}\x1b[K")

    def clear(self) -> None:
        self.show("")

    def __enter__(self) -> "StatusLine":
        return self

    def __exit__(self, *_: object) -> None:
        self.clear()
