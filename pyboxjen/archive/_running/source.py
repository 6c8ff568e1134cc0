"""Running a job's own FORTRAN."""

import os
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from pyboxjen._cards import Deck, read_source
from pyboxjen._files import PathLike
from pyboxjen.archive._programs.program import Progress
from pyboxjen.fortran import BaseJob, Card

if TYPE_CHECKING:
    from pyboxjen._translator import Translation

SOURCE = "source"
"""What a run's `program` is when the job's own FORTRAN ran."""

Sources = PathLike | Iterable[PathLike] | None


class Extras(NamedTuple):
    """The settings that a job file does not hold."""

    sources: Sequence[tuple[str, Sequence[Card]]] = ()
    """Files of FORTRAN beside the job's, by name."""
    max_steps: int | None = None
    fix_ups: bool = False
    warnings: Sequence[str] = ()
    """Those from reading the files."""


NO_EXTRAS = Extras()


def source_paths(source: Sources) -> list[PathLike]:
    return [source] if isinstance(source, str | os.PathLike) else list(source or ())


def extras_of(
    source: Sources, max_steps: int | None, fix_ups: bool, encoding: str | None
) -> Extras:
    read = {os.fspath(path): read_source(path, encoding) for path in source_paths(source)}
    sources = [(name, cards) for name, (cards, _) in read.items()]
    warnings = [f"{name}: " + text for name, (_, texts) in read.items() for text in texts]
    return Extras(sources, max_steps, fix_ups, warnings)


class Translated(NamedTuple):
    translation: "Translation"
    machine: str
    cdc: bool


def translated(deck: Deck, machine: str | None, extras: Extras) -> Translated:
    from pyboxjen._translator import has_cdc_program_card, translate

    sources = [*extras.sources, ("", deck.source)]
    cdc = deck.cdc or any(has_cdc_program_card(cards) for _, cards in sources)
    machine = machine or ("ieee64" if cdc else "ibm360")
    return Translated(translate(sources, machine, cdc), machine, cdc)


def run_source(
    deck: Deck,
    program: Translated,
    as_published: bool,
    blanks: str,
    progress: Progress | None,
    extras: Extras,
) -> BaseJob:
    from pyboxjen.runtime import Job
    from pyboxjen.runtime.internal import execute

    main = program.translation.main()
    job = Job(
        program.machine,
        cdc=program.cdc,
        as_published=as_published,
        blanks=blanks,
        fix_ups=extras.fix_ups,
        max_steps=extras.max_steps,
        progress=progress,
    )
    return execute(job, main, deck.cards, deck.units, program.translation.places)
