"""Migrating a deck: to a job file for a published program, and to Python for the job's own."""

from collections.abc import Sequence
from contextlib import suppress

from pyboxjen._cards import SIZE_LIMIT, Deck, parse_decks
from pyboxjen._files import read_bytes
from pyboxjen._wording import option
from pyboxjen.archive._migration.folder import (
    JOB,
    ORIGINAL,
    PROGRAM,
    Files,
    as_job,
    job_files,
    plain_deck,
    trial_run,
)
from pyboxjen.archive._migration.request import Outcome, Request, given
from pyboxjen.archive._migration.source import program_files, steps_in_turn
from pyboxjen.archive._naming import naming
from pyboxjen.archive._programs import program_named
from pyboxjen.archive._running.execute import Run, execute, joined_runs, without_source
from pyboxjen.archive._running.source import SOURCE, translated
from pyboxjen.errors import InputError


def _published(request: Request, steps: Sequence[Deck], data: bytes | None) -> tuple[Files, Run]:
    """The files for the published programs. `data` is the deck, if `punch` is to give it back."""
    settings = request.program, request.machine, request.as_published, request.blanks
    runs, jobs = [], []
    for deck in (deck for step in steps for deck in without_source(step)):
        run, fields = execute(deck, *settings, request.progress)
        parts = program_named(run.program).take_apart(deck.cards, fields)
        runs.append(run)
        jobs.append(as_job(parts, run.program, run.machine, run.as_published))
    whole = joined_runs(runs)
    if trial_run(files := job_files(jobs), request.progress).listing != whole.listing:
        raise InputError(
            "a table of double-precision numbers would not give the same listing. Round any "
            "value of more than 15 digits, or use " + option("machine", "ieee64") + "."
        )
    if data is not None and "".join(map(plain_deck, jobs)).encode() != data:
        original = given(
            file=ORIGINAL,
            program=request.program,
            blanks=request.blanks != "zero" and request.blanks,
            encoding=request.encoding,
            tape_file=request.file,
        )
        files = job_files(jobs, original) | {ORIGINAL: data}
    return files, whole


def _step_files(request: Request, step: Deck, run: Run) -> Files:
    if run.program != SOURCE:
        return _published(request, [step], None)[0]
    settings = {
        "as_published": request.as_published,
        "blanks": request.blanks != "zero" and request.blanks,
        "fix_ups": request.extras.fix_ups,
        "max_steps": request.extras.max_steps,
    }
    return program_files(step, translated(step, request.machine, request.extras), settings)


def _with_source(request: Request, steps: Sequence[Deck], data: bytes) -> Outcome:
    settings = request.program, request.machine, request.as_published, request.blanks
    runs = [execute(step, *settings, request.progress, request.extras)[0] for step in steps]
    whole = joined_runs(runs)
    if all(run.program != SOURCE for run in runs):
        return Outcome(_published(request, steps, data)[0], whole.warnings)
    each = [_step_files(request, step, run) for step, run in zip(steps, runs, strict=True)]
    files = each[0]
    if len(each) > 1:
        files = {f"step{n}/{name}": own[name] for n, own in enumerate(each, 1) for name in own}
        starts = [f"step{n}/{PROGRAM if PROGRAM in own else JOB}" for n, own in enumerate(each, 1)]
        files = {PROGRAM: steps_in_turn(starts)} | files
    with suppress(InputError):
        more, published = _published(request, steps, data)
        if published.listing == whole.listing:
            files |= more
    return Outcome(files, whole.warnings)


def _routines_alone(request: Request, step: Deck) -> Outcome | None:
    """Source with neither a main program nor data can still be read, and called from Python."""
    if step.cards:
        return None
    translation = translated(step, request.machine, request.extras).translation
    if translation.has_main:
        return None
    warning = f"the source has no main program, so {PROGRAM} only defines its routines."
    warnings = [*step.warnings, *translation.warnings, warning]
    return Outcome({PROGRAM: translation.text.encode()}, warnings)


def from_deck(request: Request) -> Outcome:
    data, sources = read_bytes(request.path, SIZE_LIMIT), request.extras.sources
    steps = parse_decks(
        data, request.path, request.encoding, file=request.file, outside_source=bool(sources)
    )
    with naming(request.name):
        if sources or (request.program is None and any(step.source for step in steps)):
            alone = _routines_alone(request, steps[0]) if len(steps) == 1 else None
            return alone or _with_source(request, steps, data)
        if request.extras.fix_ups:
            raise InputError(
                "a job file cannot hold a mispunch, so "
                + option("fix_ups", True)
                + " is for a job's own FORTRAN. Repunch the card, or migrate the printout."
            )
        files, whole = _published(request, steps, data)
    return Outcome(files, whole.warnings)
