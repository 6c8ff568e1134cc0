"""Comparing two listings."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from pyboxjen._files import PathLike
from pyboxjen._wording import joined, option
from pyboxjen.archive._listings.by_line import compare_lines
from pyboxjen.archive._listings.carriage import Form, Line, Printout, readings
from pyboxjen.archive._listings.comparison import Comparison, SetAside
from pyboxjen.archive._listings.messages import without_messages
from pyboxjen.archive._listings.output import find_runs, is_job, run_count, shows_a_system
from pyboxjen.archive._listings.reading import listing_text
from pyboxjen.archive._listings.spacing import alike
from pyboxjen.errors import InputError

# Of a job's runs, the nearest in their text are compared in full.
_RUNS_TO_TRY = 4


class _Side:
    """One of the two printouts, and what has been set aside from it."""

    def __init__(self, name: str, printout: Printout) -> None:
        self.name = name
        self.whole, messages = without_messages(printout)
        self.messages = [self._aside(message, "message") for message in messages]
        self.runs: list[range] = []
        """Its runs, if it is a whole job."""

    def _aside(self, lines: Sequence[Line], kind: str) -> SetAside:
        return SetAside(self.name, lines[0].number, lines[-1].number, kind, lines[0].text.strip())

    def search(self, guide: Sequence[Line], cautious: bool) -> None:
        runs = find_runs(self.whole.lines, guide, cautious)
        # The new listing is under test, so only what a system has printed may be taken from it.
        if runs and is_job(self.whole.lines, runs, plainly=self.name == "actual"):
            self.runs = runs

    def part(self, runs: Sequence[range]) -> Printout:
        if not self.runs:
            return self.whole
        lines = [self.whole.lines[index] for run in runs for index in run]
        return self.whole._replace(lines=lines)

    def choices(self, other: Printout) -> list[list[range]]:
        """The runs that may be the other listing, the likeliest first."""
        count = run_count(other.lines)
        if len(self.runs) <= count:
            return [self.runs]
        wanted = _texts(other)

        def distance(runs: list[range]) -> int:
            held = _texts(self.part(runs))
            return (held - wanted).total() + (wanted - held).total()

        choices = [self.runs[at : at + count] for at in range(len(self.runs) - count + 1)]
        return sorted(choices, key=distance)[:_RUNS_TO_TRY]

    def set_aside(self, chosen: Sequence[range]) -> list[SetAside]:
        if not self.runs:
            return self.messages
        kinds = {index: "" if run in chosen else "other run" for run in self.runs for index in run}
        printed = [(index, line) for index, line in enumerate(self.whole.lines) if line.text]
        parts = [
            self._aside([line for _, line in group], kind)
            for kind, group in groupby(printed, lambda item: kinds.get(item[0], "job"))
            if kind
        ]
        return sorted(parts + self.messages, key=lambda part: part.first)


def _texts(printout: Printout) -> Counter[str]:
    return Counter(line.text for line in printout.lines if line.text)


def _nearest(likeliest: Printout, others: Iterator[Printout], guide: Printout) -> Printout:
    """The reading that has most lines in common with the other listing."""
    wanted = _texts(guide)

    def shared(printout: Printout) -> int:
        return (_texts(printout) & wanted).total()

    if 2 * shared(likeliest) > wanted.total():
        return likeliest
    return max([likeliest, *others], key=shared)


def _sides(expected: str, actual: str, scan: bool) -> tuple[_Side, _Side]:
    old_readings, new_readings = readings(expected), readings(actual)
    old_printout, new_printout = next(old_readings), next(new_readings)
    if not scan:
        old_printout = _nearest(old_printout, old_readings, new_printout)
        new_printout = _nearest(new_printout, new_readings, old_printout)
    old, new = _Side("expected", old_printout), _Side("actual", new_printout)
    old_is_job, new_is_job = shows_a_system(old.whole.lines), shows_a_system(new.whole.lines)
    surplus = _texts(old.whole).total() - _texts(new.whole).total()
    # A scan's damaged lines must not be taken for another program's.
    if old_is_job and new_is_job:
        new.search([], cautious=True)
        old.search(new.part(new.runs).lines, cautious=True)
    elif old_is_job or (surplus > 0 and not new_is_job and not scan):
        old.search(new.whole.lines, cautious=scan)
    elif new_is_job or (surplus < 0 and not scan):
        new.search([] if scan else old.whole.lines, cautious=scan)
    return old, new


def _in_place(printout: Printout) -> list[str]:
    """The lines at their own numbers, with blank ones for those set aside."""
    records = [""] * max((line.number for line in printout.lines), default=0)
    for line in printout.lines:
        text = line.record if printout.form is Form.ASA else line.text
        records[line.number - 1] = " ".join(filter(None, [records[line.number - 1], text]))
    return records


def _compared(
    old: Printout, new: Printout, scan: bool, tolerance: int | None, within_job: bool
) -> Comparison:
    if scan:
        from pyboxjen.archive._listings.by_figure import compare_figures

        return compare_figures(_in_place(old), _in_place(new))
    left, right = alike(old, new, within_job)
    comparison = compare_lines(left, right, tolerance)
    notes = []
    if Form.PLAIN in (old.form, new.form) and comparison:
        notes.append("One listing has no carriage control, so page breaks were not compared.")
    elif Form.PLAIN in (old.form, new.form):
        notes.append(
            "One listing has no carriage control. If it was retyped or scanned, use "
            + option("scan", True)
            + "."
        )
    ends = {line.number for line in [*left[:1], *left[-1:]]}
    surplus = {found.expected_line for found in comparison.differences if not found.actual_line}
    if within_job and ends & surplus:
        notes.append(
            f"Line {min(ends & surplus)} adjoins the program's output, and was taken as part of "
            "it. If the system printed that line, delete it from a copy of the printout."
        )
    return replace(comparison, note=joined(" ", notes))


def check_mode(numeric: bool, scan: bool, tolerance: int | None) -> None:
    numeric_option = option("numeric", True)
    if numeric and scan:
        raise InputError(
            numeric_option
            + " and "
            + option("scan", True)
            + " are different comparisons. Choose one."
        )
    if tolerance is not None and not numeric:
        raise InputError(
            option("tolerance") + " belongs to a numeric comparison. Add " + numeric_option + "."
        )
    if tolerance is not None and (type(tolerance) is not int or tolerance < 0):
        raise InputError(f"the tolerance is {tolerance!r}. Give a whole number, 0 or more.")


def compare_text(
    expected: str,
    actual: str,
    *,
    numeric: bool = False,
    scan: bool = False,
    tolerance: int | None = None,
) -> Comparison:
    r"""Compare two listings that are held in strings, as `compare` does two files.

    Parameters
    ----------
    expected : str
        The old listing, the printout of a whole job, or a retyped or scanned page.
    actual : str
        The new listing, such as a `Run`'s.
    numeric : bool, default False
        As for `compare`.
    scan : bool, default False
        As for `compare`.
    tolerance : int, optional
        As for `compare`.

    Returns
    -------
    Comparison
        It is true if the two agree.

    Examples
    --------
    >>> from pyboxjen.archive import compare_text
    >>> old, new = " MEAN = 4.72\n", " MEAN = 4.73\n"
    >>> compare_text(old, new).passed, compare_text(old, new, numeric=True).passed
    (False, True)
    """
    check_mode(numeric, scan, tolerance)
    for name, text in (("expected", expected), ("actual", actual)):
        if not text.strip():
            raise InputError(f"the {name} listing is empty. Check that the run printed something.")
    if numeric and tolerance is None:
        tolerance = 1
    old, new = _sides(expected, actual, scan)
    within_job = bool(old.runs or new.runs)
    trials = (
        replace(
            _compared(old.part(old_runs), new.part(new_runs), scan, tolerance, within_job),
            set_aside=(*old.set_aside(old_runs), *new.set_aside(new_runs)),
        )
        for old_runs in old.choices(new.part(new.runs))
        for new_runs in new.choices(old.part(old_runs))
    )
    return min(trials, key=lambda trial: (not trial.passed, len(trial.differences)))


def compare(
    expected: PathLike,
    actual: PathLike,
    *,
    numeric: bool = False,
    scan: bool = False,
    tolerance: int | None = None,
    encoding: str | None = None,
) -> Comparison:
    """Compare two listing files.

    By default every character of the program's output counts, but for trailing blanks. Either
    file may be a whole job's printout, in any form of carriage control. Its banners, compiler
    listing and IBM's error messages are set aside, and the result says which lines those were.

    Parameters
    ----------
    expected : str or path
        The old listing, the printout of a whole job, or a retyped or scanned page.
    actual : str or path
        The new listing.
    numeric : bool, default False
        Let each real number differ in its last printed digit, and the spacing within a line move.
    scan : bool, default False
        Compare the figures alone. `expected` is retyped or scanned, and may lack any of them.
    tolerance : int, optional
        With `numeric`, the units of the last digit by which a real may differ. By default, 1.
    encoding : str, optional
        The encoding of `expected`. By default it is worked out, with a UnicodeWarning if in doubt.

    Returns
    -------
    Comparison
        It is true if the two agree.

    Examples
    --------
    >>> from pyboxjen.archive import compare
    >>> comparison = compare("fixtures/printouts/job_asa.lst", "fixtures/decks/gnp_estimate.lst")
    >>> comparison.verdict
    'same: 249 lines matched'
    >>> [(part.first, part.last) for part in comparison.set_aside]
    [(2, 671), (922, 925)]
    """
    texts = listing_text(expected, encoding), listing_text(actual)
    return compare_text(*texts, numeric=numeric, scan=scan, tolerance=tolerance)
