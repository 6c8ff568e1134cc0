"""The migrate and punch commands."""

import argparse

from pyboxjen.cli._arguments import DONE, Commands, add_command, at_least
from pyboxjen.cli._console import deliver, emit, warn
from pyboxjen.cli._deck_options import add_deck_options, deck_options
from pyboxjen.cli._deck_progress import DeckProgress


def register(commands: Commands) -> None:
    parser = add_command(
        commands,
        "migrate",
        _migrate,
        "turn a deck into a table, a job file and a script",
        "Write data.csv, job.toml and analysis.py for a deck. The job prints the deck's listing,\n"
        "and the script does the same analysis with the modern API. Data cards with no control\n"
        "cards need --format, and get a job with a first choice of parameters.",
        [
            "pyboxjen migrate gnp_estimate -o gnp",
            'pyboxjen migrate sales.crd --format "(20X,12F5.0)" -o sales',
        ],
    )
    parser.add_argument("deck", metavar="DECK", help="a file, or a bundled deck's name")
    parser.add_argument("-o", "--output", metavar="FOLDER", required=True)
    add_deck_options(parser)
    parser.add_argument("--format", metavar="FORMAT", help="that of cards that hold only data")
    parser.add_argument(
        "--series", type=at_least(1), metavar="K", help="with --format: the values for each time"
    )
    parser.add_argument("--overwrite", action="store_true", help="replace the files in FOLDER")

    parser = add_command(
        commands,
        "punch",
        _punch,
        "turn a job file into a deck",
        "Make the deck for a job file. A number that would lose digits is refused.",
        ["pyboxjen punch gnp/job.toml -o gnp.deck"],
    )
    parser.add_argument("job", metavar="JOB.toml")
    parser.add_argument("-o", "--output", metavar="DECK", help="(default: standard output)")


def _migrate(arguments: argparse.Namespace) -> int:
    from pyboxjen.archive import migrate

    options = deck_options(arguments)
    options["as_published"] = bool(arguments.as_published)
    options |= {name: getattr(arguments, name) for name in ("overwrite", "format", "series")}
    with DeckProgress() as progress:
        done = migrate(
            arguments.deck, arguments.output, progress=progress.of(arguments.deck), **options
        )
    for warning in done.warnings:
        warn(f"{arguments.deck}: " + warning)
    emit("\n".join(f"wrote {path}" for path in (done.data, done.job, done.script)))
    return DONE


def _punch(arguments: argparse.Namespace) -> int:
    from pyboxjen.archive import punch

    with DeckProgress() as progress:
        deck = punch(arguments.job, arguments.output, progress=progress.of(arguments.job))
    for warning in deck.warnings:
        warn(f"{arguments.job}: " + warning)
    if arguments.output is None:
        deliver(deck.text, None)
    return DONE
