"""From a job file back to a deck."""

from collections.abc import Callable
from dataclasses import dataclass

from pyboxjen._files import PathLike, write_file
from pyboxjen._wording import joined, option
from pyboxjen.archive._naming import naming
from pyboxjen.archive._running.job_file import read_job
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

    Examples
    --------
    >>> from pyboxjen.archive import punch
    >>> deck = punch("fixtures/formats/job-v1/gnp_estimate/job.toml")
    >>> deck.text.splitlines()[0], deck.warnings
    ('(8F10.2)', [])
    """

    text: str
    warnings: list[str]


def punch(
    job: PathLike, output: PathLike | None = None, *, progress: Callable[[str], None] | None = None
) -> PunchedDeck:
    """Make the card deck for a job file.

    The deck is run first, so one that its program would refuse is never punched.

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
    job_file = read_job(job)
    with naming(job):
        parts, warnings = job_parts(job_file)
        text = job_file.program.deck_text(parts)
        run = run_punched(job_file, text, None, None, progress)
    if output is not None:
        write_file(output, text, [job, job_file.data_path])
    options = []
    if run.machine != job_file.program.machine:
        options.append(option("machine", run.machine))
    if run.as_published:
        options.append(option("as_published", True))
    if options:
        warnings.append(
            "a deck does not record its settings, so run it with " + joined(" ", options) + "."
        )
    return PunchedDeck(text, warnings)
