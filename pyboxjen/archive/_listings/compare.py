"""Comparing two listings."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from decimal import Decimal
from itertools import accumulate, pairwise

from pyboxjen._files import PathLike
from pyboxjen._wording import option
from pyboxjen.archive._listings.by_run import compare_runs
from pyboxjen.archive._listings.carriage import Printout, raw_listing, readings
from pyboxjen.archive._listings.comparison import Comparison
from pyboxjen.archive._listings.reading import listing_text
from pyboxjen.archive._listings.sides import Side
from pyboxjen.errors import InputError


def _nearest(likeliest: Printout, others: Iterator[Printout], guide: Printout) -> Printout:
    """The reading that has most lines in common with the other listing."""
    wanted = Counter(line.text for line in guide.lines if line.text)

    def shared(printout: Printout) -> int:
        return (Counter(line.text for line in printout.lines) & wanted).total()

    if 2 * shared(likeliest) > wanted.total():
        return likeliest
    return max([likeliest, *others], key=shared)


def _compared(
    old: Side, new: Side, scan: bool, tolerance: int | None, inputs: Collection[Decimal] = ()
) -> Comparison:
    if not scan:
        return compare_runs(old, new, tolerance)
    from pyboxjen.archive._listings.by_figure import compare_figures

    return compare_figures(old, new, inputs)


def compare_with_runs(
    expected: str,
    listings: Sequence[str],
    scan: bool,
    tolerance: int | None,
    inputs: Collection[Decimal],
) -> Comparison:
    """Hold a printout to what each run of a job has just printed, none of which is set aside.

    `inputs` are the numbers on the job's cards, which are no evidence in a scan.
    """
    ours, old_readings = raw_listing("".join(listings)), readings(expected)
    old = next(old_readings)
    ends = accumulate((listing.count("\n") for listing in listings), initial=0)
    runs = [[line for line in ours.lines if a < line.number <= b] for a, b in pairwise(ends)]
    old_side = Side("expected", old if scan else _nearest(old, old_readings, ours))
    return _compared(old_side, Side("actual", ours, runs), scan, tolerance, inputs)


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
    old_readings, new_readings = readings(expected), readings(actual)
    old, new = next(old_readings), next(new_readings)
    if not scan:
        old = _nearest(old, old_readings, new)
        new = _nearest(new, new_readings, old)
    return _compared(Side("expected", old), Side("actual", new), scan, tolerance)


def compare(
    expected: PathLike,
    actual: PathLike,
    *,
    numeric: bool = False,
    scan: bool = False,
    tolerance: int | None = None,
    encoding: str | None = None,
    file: int | None = None,
) -> Comparison:
    """Compare two listing files.

    By default every character of the program's output counts, but for trailing blanks. Either
    file may be a whole job's printout, in any form of carriage control. Its banners, compiler
    listing and IBM's error messages are set aside, and the result says which lines those were.
    Any other figure that only one file has makes the comparison incomplete, and it does not pass.

    Parameters
    ----------
    expected : str or path
        The old listing, the printout of a whole job, or a retyped or scanned page.
    actual : str or path
        The new listing.
    numeric : bool, default False
        Let each real number differ in its last printed digit, and blanks and blank lines move.
    scan : bool, default False
        Compare the figures alone. `expected` is retyped or scanned, and may lack any of them.
    tolerance : int, optional
        With `numeric`, the units of the last digit by which a real may differ. By default, 1.
    encoding : str, optional
        The encoding of `expected`. By default it is worked out, with a UnicodeWarning if in doubt.
    file : int, optional
        Which file to take, from 1, if `expected` is a tape of several.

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
    texts = listing_text(expected, encoding, file), listing_text(actual)
    return compare_text(*texts, numeric=numeric, scan=scan, tolerance=tolerance)
