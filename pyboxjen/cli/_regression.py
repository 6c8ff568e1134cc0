"""The compare, check and render commands."""

import argparse
from typing import TYPE_CHECKING

from pyboxjen.cli._arguments import BAD_INPUT, DIFFERENT, DONE, Commands, add_command, at_least
from pyboxjen.cli._console import deliver, emit
from pyboxjen.cli._deck_options import (
    add_comparison_options,
    add_encoding_option,
    add_machine_options,
    comparison_options,
    machine_options,
)
from pyboxjen.cli._outputs import plain_failures

if TYPE_CHECKING:
    from pyboxjen.archive import DeckCheck


def register(commands: Commands) -> None:
    parser = add_command(
        commands,
        "compare",
        _compare,
        "compare two listings",
        "Compare two listings: by default every character, but for trailing blanks.",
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
        "run a folder of decks against their listings",
        "Run every deck in FOLDER and below it against the listing beside it: NAME.lst, or\n"
        ".listing, .lis, .out, .prt, .prn or .expected. Exit status: 0 if all match, 2 if a deck\n"
        "cannot be run, and otherwise 1.",
        ["pyboxjen check decks", "pyboxjen check decks --record"],
    )
    parser.add_argument("folder", metavar="FOLDER")
    add_machine_options(parser)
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


def _compare(arguments: argparse.Namespace) -> int:
    from pyboxjen.archive import compare

    options = comparison_options(arguments) | {"encoding": arguments.encoding}
    with plain_failures():
        comparison = compare(arguments.expected, arguments.actual, **options)
    emit(comparison.summary(None if arguments.all else 20))
    return DONE if comparison else DIFFERENT


def _check(arguments: argparse.Namespace) -> int:
    from pyboxjen.archive import check

    def show(outcome: "DeckCheck", done: int, total: int) -> None:
        emit(f"[{done:{len(str(total))}}/{total}] {outcome.summary()}")

    options = machine_options(arguments) | comparison_options(arguments)
    result = check(
        arguments.folder, record=arguments.record, jobs=arguments.jobs, progress=show, **options
    )
    emit(result.summary())
    if any(deck.status == "error" for deck in result.decks):
        return BAD_INPUT
    return DONE if result else DIFFERENT


def _render(arguments: argparse.Namespace) -> int:
    from pyboxjen.archive import render

    with plain_failures():
        text = render(arguments.listing, html=arguments.html, encoding=arguments.encoding)
    deliver(text, arguments.output, [arguments.listing])
    return DONE
