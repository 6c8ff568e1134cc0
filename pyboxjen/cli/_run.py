"""The run command."""

import argparse
from pathlib import Path

from pyboxjen._files import PathLike, refuse_overwriting, write_file
from pyboxjen._json import json_text
from pyboxjen._wording import for_command_line
from pyboxjen.cli._arguments import BAD_INPUT, DONE, Commands, add_command
from pyboxjen.cli._console import complain, deliver, warn
from pyboxjen.cli._deck_options import (
    add_deck_options,
    add_file_option,
    add_source_options,
    deck_options,
    source_options,
)
from pyboxjen.cli._deck_progress import DeckProgress
from pyboxjen.errors import InputError


def register(commands: Commands) -> None:
    parser = add_command(
        commands,
        "run",
        _run,
        "run a card deck and print its listing",
        "Run card decks, jobs with their own FORTRAN IV, NAG data files or job files. The\n"
        "listing keeps its carriage control in column 1; `pyboxjen render` applies it. Warnings\n"
        "go to standard error.",
        [
            "pyboxjen run gnp_estimate",
            "pyboxjen run old.deck --machine ieee64 -o old.lst",
            "pyboxjen run data.crd --source main.f",
            "pyboxjen run job.toml --json",
        ],
    )
    parser.add_argument("decks", nargs="+", metavar="DECK", help="a file, or a bundled deck's name")
    add_deck_options(parser)
    add_source_options(parser)
    add_file_option(parser)
    parser.add_argument(
        "-o", "--output", metavar="PATH", help="a file; or a folder, for several decks"
    )
    parser.add_argument("--json", action="store_true", help="give the numbers at full precision")
    parser.add_argument(
        "--report", metavar="OUT.html", help="also write the listing with plots (the plot extra)"
    )


def _destinations(arguments: argparse.Namespace) -> list[Path | None]:
    decks, output = arguments.decks, arguments.output
    if output is None:
        return [None] * len(decks)
    if len(decks) == 1 and not Path(output).is_dir() and not output.endswith("/"):
        return [Path(output)]
    names = [Path(deck).stem + (".json" if arguments.json else ".lst") for deck in decks]
    if repeated := [name for name in names if names.count(name) > 1]:
        raise InputError(f"two decks would both be written to {repeated[0]}. Run them apart.")
    try:
        Path(output).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{output}: several decks need a folder ({error.strerror}).") from error
    return [Path(output, name) for name in names]


def _run(arguments: argparse.Namespace) -> int:
    from pyboxjen.archive import run_deck
    from pyboxjen.archive.internal import input_files, run_document

    if arguments.report and len(arguments.decks) > 1:
        raise InputError("--report describes one deck. Run the decks one at a time.")
    inputs: list[PathLike] = [path for deck in arguments.decks for path in input_files(deck)]
    inputs += arguments.source or []
    destinations = _destinations(arguments)
    for path in filter(None, [*destinations, arguments.report]):
        refuse_overwriting(path, inputs)
    if arguments.report and destinations[0] == Path(arguments.report):
        raise InputError("-o and --report name the same file. Choose two.")
    as_list = arguments.json and len(arguments.decks) > 1 and arguments.output is None
    options = deck_options(arguments) | source_options(arguments)
    status, documents = DONE, []
    for deck, destination in zip(arguments.decks, destinations, strict=True):
        try:
            with DeckProgress() as progress:
                run = run_deck(deck, file=arguments.file, progress=progress.of(deck), **options)
        except InputError as error:
            complain(for_command_line(error))
            status = BAD_INPUT
            continue
        for warning in run.warnings:
            warn(f"{deck}: " + warning)
        if arguments.report:
            from pyboxjen.reports.internal import deck_report

            write_file(arguments.report, deck_report(run, Path(deck).name))
        documents.append(run_document(run) | {"deck": deck})
        if not as_list:
            deliver(json_text(documents[-1]) if arguments.json else run.listing, destination)
    if as_list:
        deliver(json_text(documents), None)
    return status
