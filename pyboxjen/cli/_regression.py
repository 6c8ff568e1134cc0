"""The compare, check and render commands."""

import argparse
import os
from pathlib import Path

from pyboxjen._files import write_file
from pyboxjen._wording import for_command_line
from pyboxjen.cli._arguments import BAD_INPUT, DIFFERENT, DONE, Commands, add_command, at_least
from pyboxjen.cli._console import deliver, emit
from pyboxjen.cli._deck_options import (
    add_comparison_options,
    add_deck_options,
    add_encoding_option,
    add_file_option,
    add_source_options,
    comparison_options,
    deck_options,
    source_options,
)
from pyboxjen.cli._deck_progress import DeckProgress
from pyboxjen.errors import InputError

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
    add_file_option(parser)

    parser = add_command(
        commands,
        "check",
        _check,
        "run a deck, or a folder of decks, against the old printouts",
        "Run a deck against LISTING, which may be a whole job's printout. Or run every deck in a\n"
        "folder and below it against the listings beside it: NAME.lst, or .listing, .lis, .out,\n"
        ".prt, .prn or .expected. A checks.toml may give other pairs, options and excuses.\n"
        "Exit status: 0 if all match and every figure and file is accounted for, 2 if a deck\n"
        "cannot be run, and otherwise 1.",
        [
            "pyboxjen check old.deck job.prt",
            "pyboxjen check decks",
            "pyboxjen check decks --report checked.html --write-manifest",
        ],
    )
    parser.add_argument("folder", metavar="DECK_OR_FOLDER")
    parser.add_argument(
        "listing", nargs="?", metavar="LISTING", help="(default: those beside each deck)"
    )
    add_deck_options(parser, "the files that are not ASCII or Unicode")
    add_source_options(parser)
    add_file_option(parser)
    parser.add_argument(
        "--listing-file", type=at_least(1), metavar="N", help="the same, for LISTING's tape"
    )
    parser.add_argument("--all", action="store_true", help="show every difference")
    add_comparison_options(parser)
    parser.add_argument("--record", action="store_true", help="write the missing listings")
    parser.add_argument(
        "--write-manifest",
        action="store_true",
        help="add each deck to checks.toml, with the options that match",
    )
    parser.add_argument("--json", action="store_true", help="print the record, as JSON")
    parser.add_argument("--report", metavar="OUT.html", help="also write the record, as a page")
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
    add_file_option(parser)
    parser.add_argument("-o", "--output", metavar="PATH", help="(default: standard output)")


def _compare(arguments: argparse.Namespace) -> int:
    from pyboxjen.archive import compare

    options = comparison_options(arguments) | {
        "encoding": arguments.encoding,
        "file": arguments.file,
    }
    comparison = compare(arguments.expected, arguments.actual, **options)
    emit(for_command_line(comparison.summary(None if arguments.all else _SHOWN_FOR_ONE)))
    return DONE if comparison else DIFFERENT


def _check_report_path(path: Path) -> None:
    """Before the work starts. The suffix keeps a slip of the hand from replacing a printout."""
    if path.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"{path}: --report writes a web page. Give a name that ends in .html.")
    if not os.path.isdir(path.parent):
        raise InputError(f"{path}: its folder does not exist. Make it, or choose another.")


def _check(arguments: argparse.Namespace) -> int:
    from pyboxjen.archive import DeckCheck, check

    if arguments.report:
        _check_report_path(Path(arguments.report))
    status_line = DeckProgress()

    def show(outcome: DeckCheck, done: int, total: int) -> None:
        status_line.clear()
        limit = _SHOWN_FOR_ONE if total == 1 else _SHOWN_FOR_EACH
        summary = for_command_line(outcome.summary(None if arguments.all else limit))
        emit(f"[{done:{len(str(total))}}/{total}] {summary}")

    options = deck_options(arguments) | source_options(arguments) | comparison_options(arguments)
    with status_line:
        result = check(
            arguments.folder,
            arguments.listing,
            record=arguments.record,
            jobs=arguments.jobs,
            progress=None if arguments.json else show,
            file=arguments.file,
            listing_file=arguments.listing_file,
            write_manifest=arguments.write_manifest,
            running=status_line.report,
            **options,
        )
    if arguments.json:
        deliver(result.to_json(), None)
    else:
        emit(result.summary())
    if arguments.report:
        evidence = [path for outcome in result.decks for path in outcome.sha256]
        evidence += [other.path for other in result.other_files if other.status != "passed over"]
        write_file(arguments.report, result.to_html(), [*evidence, *result.manifests])
    if result.verdict == "error":
        return BAD_INPUT
    return DONE if result else DIFFERENT


def _render(arguments: argparse.Namespace) -> int:
    from pyboxjen.archive import render

    text = render(
        arguments.listing, html=arguments.html, encoding=arguments.encoding, file=arguments.file
    )
    deliver(text, arguments.output, [arguments.listing])
    return DONE
