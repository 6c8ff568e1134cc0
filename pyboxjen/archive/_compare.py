"""Comparing two listings."""

from pyboxjen._files import PathLike
from pyboxjen.archive._by_line import compare_lines
from pyboxjen.archive._comparison import Comparison
from pyboxjen.archive._listing import lines_of, listing_text
from pyboxjen.errors import InputError


def check_mode(numeric: bool, scan: bool, tolerance: int | None) -> None:
    if numeric and scan:
        raise InputError("--numeric and --scan are different comparisons. Choose one.")
    if tolerance is not None and not numeric:
        raise InputError("--tolerance belongs to a numeric comparison. Add --numeric.")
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
    """Compare two listings held in strings. The arguments are those of `compare`."""
    check_mode(numeric, scan, tolerance)
    for name, text in (("expected", expected), ("actual", actual)):
        if not text.strip():
            raise InputError(f"the {name} listing is empty. Check that the run printed something.")
    left, right = (lines_of(text.replace("\r\n", "\n")) for text in (expected, actual))
    if scan:
        from pyboxjen.archive._by_figure import compare_figures

        return compare_figures(left, right)
    return compare_lines(left, right, 1 if numeric and tolerance is None else tolerance)


def compare(
    expected: PathLike,
    actual: PathLike,
    *,
    numeric: bool = False,
    scan: bool = False,
    tolerance: int | None = None,
    encoding: str | None = None,
) -> Comparison:
    """Compare two listing files. By default every character counts, but for trailing blanks.

    numeric    let each real differ by `tolerance` units of its last printed digit (1 by default)
    scan       compare the figures alone; `expected` is a retyped or scanned printout
    encoding   that of `expected`; if it has to be guessed, a UnicodeWarning says so
    """
    texts = listing_text(expected, encoding), listing_text(actual)
    return compare_text(*texts, numeric=numeric, scan=scan, tolerance=tolerance)
