"""The compare, check and render commands."""

import argparse
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

from pyboxjen._wording import for_command_line
from pyboxjen.cli._arguments import BAD_INPUT, DIFFERENT, DONE, Commands, add_command, at_least
from pyboxjen.cli._console import deliver, emit, warn
from pyboxjen.cli._deck_options import (
    add_comparison_options,
    add_deck_options,
    add_encoding_option,
    comparison_options,
    deck_options,
)
from pyboxjen.cli._deck_progress import DeckProgress

_SHOWN_FOR_ONE, _SHOWN_FOR_EACH = 20, 3


def register(commands: Commands) -> None:
    parser = add_command(
        commands,
        "compare",
        _compare,
        "compare two listings",
        "Compare two listings: by default every character, but for trailing blanks. Either may be\n"
        "a whole job's printout, in which the program's output is found.",
        ["pyboxjen compare old.lst new.lst", "pyboxjen compare retyped.txt new.lst --scan"],
    )
    parser.add_argument("expected", metavar="EXPECTED", help="the old listing, or the scan")
    parser.add_argument("actual", metavar="ACTUAL", help="the new listing")
    add_comparison_options(parser)
    parser.add_argument("--all", action="store_true", help="show every difference, not only 20")
    add_encoding_option(parser, "EXPECTED")

    parser = add_command(
        commands,
        "check",
        _check,
        "run a deck, or a folder of decks, against the old printouts",
        "Run a deck against LISTING, which may be a whole job's printout. Or run every deck in a\n"
        "folder and below it against the listing beside it: NAME.lst, or .listing, .lis, .out,\n"
        ".prt, .prn or .expected. Exit status: 0 if all match, 2 if a deck cannot be run, and\n"
        "otherwise 1.",
        [
            "pyboxjen check old.deck job.prt",
            "pyboxjen check decks",
            "pyboxjen check decks --record",
        ],
    )
    parser.add_argument("folder", metavar="DECK_OR_FOLDER")
    parser.add_argument(
        "listing", nargs="?", metavar="LISTING", help="(default: the one beside each deck)"
    )
    add_deck_options(parser, "the files that are not ASCII or Unicode")
    parser.add_argument("--all", action="store_true", help="show every difference")
    add_comparison_options(parser)
    parser.add_argument("--record", action="store_true", help="write the missing listings")
    parser.add_argument(
        "-j", "--jobs", type=at_least(1), metavar="N", help="processes (default: one for each core)"
    )

    parser = add_command(
        commands,
        "render",
        _render,
        "lay a listing out as the printer did",
        "Apply a listing's carriage control, giving plain text or sheets of paper in HTML.",
        ["pyboxjen render old.lst", "pyboxjen render old.lst --html -o old.html"],
    )
    parser.add_argument("listing", metavar="LISTING")
    parser.add_argument("--html", action="store_true", help="one page of 132-column sheets")
    add_encoding_option(parser, "LISTING")
    parser.add_argument("-o", "--output", metavar="PATH", help="(default: standard output)")


@contextmanager
def _showing_doubts() -> Iterator[None]:
    """Give the library's doubts about a file's encoding as the command's own warnings."""
    with warnings.catch_warnings():
        warnings.simplefilter("always", UnicodeWarning)
        warnings.showwarning = lambda message, *_, **__: warn(for_command_line(message))
        yield


def _compare(arguments: argparse.Namespace) -> int:
    from pyboxjen.archive import compare

    options = comparison_options(arguments) | {"encoding": arguments.encoding}
    with _showing_doubts():
        comparison = compare(arguments.expected, arguments.actual, **options)
    emit(for_command_line(comparison.summary(None if arguments.all else _SHOWN_FOR_ONE)))
    return DONE if comparison else DIFFERENT


def _check(arguments: argparse.Namespace) -> int:
    from pyboxjen.archive import DeckCheck, check

    status_line = DeckProgress()

    def show(outcome: DeckCheck, done: int, total: int) -> None:
        status_line.clear()
        limit = _SHOWN_FOR_ONE if total == 1 else _SHOWN_FOR_EACH
        summary = for_command_line(outcome.summary(None if arguments.all else limit))
        emit(f"[{done:{len(str(total))}}/{total}] {summary}")

    options = deck_options(arguments) | comparison_options(arguments)
    with status_line:
        result = check(
            arguments.folder,
            arguments.listing,
            record=arguments.record,
            jobs=arguments.jobs,
            progress=show,
            running=status_line.report,
            **options,
        )
    emit(result.summary())
    if any(deck.status == "error" for deck in result.decks):
        return BAD_INPUT
    return DONE if result else DIFFERENT


def _render(arguments: argparse.Namespace) -> int:
    from pyboxjen.archive import render

    with _showing_doubts():
        text = render(arguments.listing, html=arguments.html, encoding=arguments.encoding)
    deliver(text, arguments.output, [arguments.listing])
    return DONE
