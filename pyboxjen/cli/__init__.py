"""The pyboxjen command: argument parsing and exit codes.

Each command imports the library inside its handler, so that --help answers at once.
"""

import argparse
import io
import os
import sys
from collections.abc import Sequence

from pyboxjen import __version__
from pyboxjen._wording import for_command_line
from pyboxjen.cli import _backtest, _fit, _forecast, _identify, _migration, _regression, _run
from pyboxjen.cli._arguments import BAD_INPUT
from pyboxjen.cli._console import complain
from pyboxjen.errors import InputError

__all__ = ["main"]

_COMMAND_MODULES = (_run, _regression, _migration, _identify, _fit, _forecast, _backtest)
_INTERRUPTED, _PIPE_CLOSED = 130, 141

_EPILOG = """\
examples:
  pyboxjen run gnp_estimate
  pyboxjen forecast airline --steps 12
  pyboxjen fit airline --order 0,1,1 --seasonal 0,1,1,12 --forecast 12

Exit status: 0 done, 1 listings differ, 2 bad input or usage.
Each command has its own --help."""


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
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
        The exit status: 0 if all went well, 1 if listings differ, and 2 for bad input. Bad usage
        and --help raise SystemExit, as in argparse.

    Examples
    --------
    >>> from pyboxjen.cli import main
    >>> main(["forecast", "no_such_file.csv", "--steps", "1"])
    2
    """
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A console that lacks Greek letters should still get the figures.
        sys.stdout.reconfigure(errors="backslashreplace")
    arguments = _parser().parse_args(argv)
    arguments.argv = list(sys.argv[1:] if argv is None else argv)
    try:
        status: int = arguments.handler(arguments)
        sys.stdout.flush()
    except InputError as error:
        complain(for_command_line(error))
        return BAD_INPUT
    except BrokenPipeError:
        # Python flushes standard output again as it exits; give that somewhere to go.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _PIPE_CLOSED
    except KeyboardInterrupt:
        return _INTERRUPTED
    return status
