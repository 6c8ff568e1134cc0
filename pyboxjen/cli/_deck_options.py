"""Options that the deck commands share."""

import argparse
from typing import Any

from pyboxjen.cli._arguments import at_least

_MACHINES = ("ibm360", "ieee32", "ieee64")


def add_deck_options(parser: argparse.ArgumentParser, encoded: str = "DECK") -> None:
    parser.add_argument(
        "--program",
        metavar="NAME",
        help="such as main2 or macorr, in place of any source (default: as the deck suggests)",
    )
    parser.add_argument(
        "--machine",
        type=str.lower,
        choices=_MACHINES,
        help="the arithmetic (default: ibm360 for main1, main2 and IBM's source, otherwise ieee64)",
    )
    parser.add_argument(
        "--as-published",
        action="store_true",
        default=None,
        help="reproduce the originals' defects, and do not repair them",
    )
    parser.add_argument(
        "--blanks",
        choices=("zero", "null"),
        default="zero",
        help="blanks in a number are zeros, as in 1979 (default), or are ignored",
    )
    add_encoding_option(parser, encoded)


def add_source_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--source",
        action="extend",
        nargs="+",
        metavar="FILE",
        help="FORTRAN IV to run with the job's own, or on its data cards",
    )
    parser.add_argument(
        "--max-steps",
        type=at_least(1),
        metavar="N",
        help="stop a job's own FORTRAN after N passes of its loops (default: 50 million)",
    )
    parser.add_argument(
        "--fix-ups",
        action="store_true",
        help="go on after a mispunch or an overflow as IBM's library did, and report each repair",
    )


def add_file_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--file", type=at_least(1), metavar="N", help="which file of a tape image to read"
    )


def add_encoding_option(parser: argparse.ArgumentParser, file: str) -> None:
    parser.add_argument(
        "--encoding", metavar="NAME", help=f"that of {file}, such as cp037 (default: worked out)"
    )


def add_comparison_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--numeric", action="store_true", help="let last digits differ")
    parser.add_argument(
        "--tolerance",
        type=at_least(0),
        metavar="N",
        help="with --numeric: by N units of the last printed digit (default: 1)",
    )
    parser.add_argument(
        "--scan", action="store_true", help="compare figures alone, for a retyped or scanned page"
    )


def deck_options(arguments: argparse.Namespace) -> dict[str, Any]:
    names = "program", "machine", "as_published", "blanks", "encoding"
    return {name: getattr(arguments, name) for name in names}


def source_options(arguments: argparse.Namespace) -> dict[str, Any]:
    return {name: getattr(arguments, name) for name in ("source", "max_steps", "fix_ups")}


def comparison_options(arguments: argparse.Namespace) -> dict[str, Any]:
    return {name: getattr(arguments, name) for name in ("numeric", "tolerance", "scan")}
