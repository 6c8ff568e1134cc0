"""The pyboxjen command: argument parsing and exit codes.

Each command imports the library inside its handler, so that --help answers at once.
"""

import argparse
import sys
from collections.abc import Sequence
from typing import Any

from pyboxjen import __version__
from pyboxjen._files import remedy_for
from pyboxjen._wording import for_command_line
from pyboxjen.cli import _backtest, _fit, _forecast, _identify, _migration, _regression, _run
from pyboxjen.cli._arguments import BAD_INPUT
from pyboxjen.cli._console import complain, emit, tell
from pyboxjen.cli._process import Stopped, borrowed
from pyboxjen.errors import InputError

__all__ = ["main"]

_COMMAND_MODULES = (_run, _regression, _migration, _identify, _fit, _forecast, _backtest)
_INTERRUPTED, _PIPE_CLOSED = 130, 141

_EPILOG = """\
examples:
  pyboxjen run gnp_estimate
  pyboxjen forecast airline --steps 12
  pyboxjen fit airline --order 0,1,1 --seasonal 0,1,1,12 --forecast 12

Exit status: 0 done, 1 listings differ, 2 bad input or usage, or work or output was lost.
Each command has its own --help."""


class _Parser(argparse.ArgumentParser):
    def _print_message(self, message: str, file: Any = None) -> None:
        # argparse would ignore a failure to write the help.
        (emit if file is sys.stdout else tell)(message.removesuffix("\n"))


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="pyboxjen",
        description="Run 1970s Box-Jenkins card decks, and fit their models to today's data.",
        epilog=_EPILOG,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"pyboxjen {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for module in _COMMAND_MODULES:
        module.register(commands)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command, as the `pyboxjen` program does.

    Parameters
    ----------
    argv : sequence of str, optional
        The words that follow `pyboxjen`; by default, those of this process.

    Returns
    -------
    int
        The exit status: 0 if all went well, 1 if listings differ, and 2 for bad input or if work
        or output was lost. After a signal, it is 128 plus the signal's number. Bad usage and
        --help raise SystemExit, as in argparse.

    Examples
    --------
    >>> from pyboxjen.cli import main
    >>> main(["forecast", "no_such_file.csv", "--steps", "1"])
    2
    """
    try:
        with borrowed(until_exit=argv is None):
            return _status_of(list(sys.argv[1:] if argv is None else argv))
    except KeyboardInterrupt as stop:
        return stop.status if isinstance(stop, Stopped) else _INTERRUPTED
    except Exception:
        if argv is not None:
            raise
        # Python would end with status 1, which here means that listings differ.
        from traceback import format_exc

        complain(f"a fault in pyboxjen itself. Please report it.\n{format_exc().rstrip()}")
        return BAD_INPUT


def _status_of(argv: list[str]) -> int:
    try:
        arguments = _parser().parse_args(argv)
        arguments.argv = argv
        status: int = arguments.handler(arguments)
    except InputError as error:
        complain(for_command_line(error))
    except BrokenPipeError:
        return _PIPE_CLOSED
    except OSError as error:
        place = "" if error.filename is None else f"{error.filename}: "
        complain(f"{place}{error.strerror or error}. {remedy_for(error)}")
    except MemoryError:
        complain("There is not enough memory. Close other programs, or give a smaller input.")
    except ImportError as error:
        cause = str(error).strip().rpartition("\n")[2]
        complain(f"a library cannot be loaded ({cause}). Check the installation, and the memory.")
    else:
        return status
    return BAD_INPUT
