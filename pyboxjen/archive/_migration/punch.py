"""From a job file back to a deck."""

from collections.abc import Callable
from dataclasses import dataclass, field

from pyboxjen._files import PathLike, write_file
from pyboxjen._wording import joined, option
from pyboxjen.archive._migration.original import Punched, updated_original
from pyboxjen.archive._naming import naming
from pyboxjen.archive._programs.program import Content, Progress
from pyboxjen.archive._running.job_file import JobFile, read_stack
from pyboxjen.archive._running.job_run import job_parts, run_punched


@dataclass(frozen=True)
class PunchedDeck:
    """The deck that `punch` made.

    Attributes
    ----------
    text : str
        The cards, one to a line.
    warnings : list of str
        Notes from reading the job's table, and any options that the deck must be run with.
    data : bytes
        The file, in the encoding and the form of the deck that the job was migrated from.

    Examples
    --------
    >>> from pyboxjen.archive import punch
    >>> deck = punch("fixtures/formats/job-v1/gnp_estimate/job.toml")
    >>> deck.text.splitlines()[0], deck.warnings
    ('(8F10.2)', [])
    """

    text: str
    warnings: list[str]
    data: bytes = field(default=b"", repr=False)


def _punched(job: JobFile, progress: Progress | None) -> Punched:
    with naming(job.path):
        parts, notes = job_parts(job)
        text = job.program.deck_text(parts)
        return Punched(job, text, *run_punched(job, text, None, None, progress), notes)


def _options(punched: Punched, original: Content) -> str:
    run, options = punched.run, []
    if run.machine != punched.job.program.machine:
        options.append(option("machine", run.machine))
    if run.as_published:
        options.append(option("as_published", True))
    if "blanks" in original:
        options.append(option("blanks", original["blanks"]))
    return joined(" ", options)


def punch(
    job: PathLike, output: PathLike | None = None, *, progress: Callable[[str], None] | None = None
) -> PunchedDeck:
    """Make the card deck for a job file.

    The deck is run first, so one that its program would refuse is never punched. A job that
    `migrate` wrote gives back its deck byte for byte, but for the cards whose values were changed.

    Parameters
    ----------
    job : str or path
        The job file.
    output : str or path, optional
        A file to write the deck to. By default nothing is written.
    progress : callable, optional
        As for `run_deck`.

    Returns
    -------
    PunchedDeck
        The cards, and any warnings.

    Raises
    ------
    InputError
        If the job cannot be run, or a number would lose digits under the job's `dform`.

    Examples
    --------
    >>> from pyboxjen.archive import punch
    >>> deck = punch("fixtures/formats/job-v1/gnp_estimate/job.toml", "gnp.deck")
    >>> len(deck.text.splitlines())
    14
    """
    stack = read_stack(job)
    punched = [_punched(each, progress) for each in stack.jobs]
    warnings = [note for each in punched for note in each.notes]
    text = "".join(each.text for each in punched)
    data = text.encode()
    if stack.original:
        with naming(job):
            text, data = updated_original(stack, punched, warnings, progress)
    if output is not None:
        write_file(output, data, stack.files)
    for each in punched:
        if options := _options(each, stack.original or {}):
            warnings.append("a deck does not record its settings, so run it with " + options + ".")
    return PunchedDeck(text, list(dict.fromkeys(warnings)), data)
