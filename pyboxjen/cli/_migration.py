"""The migrate and punch commands."""

import argparse
import sys
from typing import Any

from pyboxjen._wording import for_command_line
from pyboxjen.cli._arguments import DIFFERENT, DONE, Commands, add_command, at_least
from pyboxjen.cli._console import deliver, emit, warn
from pyboxjen.cli._deck_options import (
    add_deck_options,
    add_file_option,
    add_source_options,
    deck_options,
    source_options,
)
from pyboxjen.cli._deck_progress import DeckProgress

_DATA_CARDS: dict[str, dict[str, Any]] = {
    "format": {"metavar": "FORMAT", "help": "their FORMAT, which the other options need"},
    "series": {"metavar": "K", "type": at_least(1), "help": "the values for each time"},
    "consecutive": {"action": "store_true", "help": "each series comes whole, from a new card"},
    "missing": {"metavar": "CODES", "action": "append", "help": "codes for a missing value"},
    "header": {"metavar": "N", "type": at_least(0), "help": "cards to pass over at the start"},
    "footer": {"metavar": "N", "type": at_least(0), "help": "cards to pass over at the end"},
}


def register(commands: Commands) -> None:
    parser = add_command(
        commands,
        "migrate",
        _migrate,
        "turn a deck into a table, a job file and a script",
        "Write data.csv, job.toml and analysis.py for a deck. The job prints the deck's listing,\n"
        "and the script does the same analysis with the modern API. Data cards with no control\n"
        "cards need --format, and get a job with a first choice of parameters. A printout of\n"
        "BOXJEN gives the job as far as it can be recovered, and status 1 if that prints another.\n"
        "A job's own FORTRAN becomes program.py, which prints the listing.",
        [
            "pyboxjen migrate gnp_estimate -o gnp",
            'pyboxjen migrate sales.crd --format "(20X,12F5.0)" -o sales',
            "pyboxjen migrate old.lst -o rebuilt",
        ],
    )
    parser.add_argument("deck", metavar="DECK", help="a deck, a printout, or a bundled deck's name")
    parser.add_argument("-o", "--output", metavar="FOLDER", required=True)
    add_deck_options(parser)
    add_source_options(parser)
    add_file_option(parser)
    parser.add_argument("--overwrite", action="store_true", help="replace the files in FOLDER")
    group = parser.add_argument_group("cards that hold only data")
    for name, settings in _DATA_CARDS.items():
        group.add_argument(f"--{name}", **settings)

    parser = add_command(
        commands,
        "punch",
        _punch,
        "turn a job file into a deck",
        "Make the deck for a job file. A migrated job gives back its deck, but for the cards\n"
        "whose values were changed. A number that would lose digits is refused.",
        ["pyboxjen punch gnp/job.toml -o gnp.deck"],
    )
    parser.add_argument("job", metavar="JOB.toml")
    parser.add_argument("-o", "--output", metavar="DECK", help="(default: standard output)")


def _migrate(arguments: argparse.Namespace) -> int:
    from pyboxjen.archive import migrate

    options = deck_options(arguments) | source_options(arguments)
    options["as_published"] = bool(arguments.as_published)
    options |= {name: getattr(arguments, name) for name in ("overwrite", "file", *_DATA_CARDS)}
    with DeckProgress() as progress:
        done = migrate(
            arguments.deck, arguments.output, progress=progress.of(arguments.deck), **options
        )
    for warning in done.warnings:
        warn(f"{arguments.deck}: " + warning)
    emit("\n".join(f"wrote {path}" for path in done.files))
    if done.comparison is None:
        return DONE
    emit(for_command_line(done.comparison.summary(limit=3)))
    return DONE if done.comparison else DIFFERENT


def _punch(arguments: argparse.Namespace) -> int:
    from pyboxjen.archive import punch

    with DeckProgress() as progress:
        deck = punch(arguments.job, arguments.output, progress=progress.of(arguments.job))
    for warning in deck.warnings:
        warn(f"{arguments.job}: " + warning)
    if arguments.output is None:
        # A terminal could not show a deck in EBCDIC, or a tape.
        on_terminal = sys.stdout is not None and sys.stdout.isatty()
        deliver(deck.text if on_terminal else deck.data, None)
    return DONE
