"""Standard output and standard error."""

import sys
from collections.abc import Iterable

from pyboxjen._files import PathLike, write_file
from pyboxjen._wording import for_command_line


def emit(text: str) -> None:
    """Write results to standard output, ending with a line end."""
    sys.stdout.write(text if text.endswith("\n") or not text else text + "\n")
    sys.stdout.flush()


def deliver(text: str, path: PathLike | None, inputs: Iterable[PathLike] = ()) -> None:
    """Write a whole document to `path`, or else the very same bytes to standard output."""
    if path is not None:
        write_file(path, text, inputs)
    elif hasattr(sys.stdout, "buffer"):
        sys.stdout.flush()
        sys.stdout.buffer.write(text.encode())
    else:
        sys.stdout.write(text)


def tell(message: str) -> None:
    """Write a remark to standard error, where it cannot mix with results."""
    print(message, file=sys.stderr)


def warn(message: str) -> None:
    tell(f"pyboxjen: warning: {for_command_line(message)}")


def note(message: str) -> None:
    tell(f"pyboxjen: note: {for_command_line(message)}")


def complain(message: str) -> None:
    tell(f"pyboxjen: error: {message}")


class StatusLine:
    """One line of progress, rewritten in place on a terminal and absent elsewhere."""

    def show(self, text: str) -> None:
        if sys.stderr.isatty():
            sys.stderr.write(f"\r{text[:79]}\x1b[K")
            sys.stderr.flush()

    def clear(self) -> None:
        self.show("")

    def __enter__(self) -> "StatusLine":
        return self

    def __exit__(self, *_: object) -> None:
        self.clear()
