"""What a column holds, judged by its cells: dates, truth values, words, codes or numbers."""

import re

from pyboxjen._times.text import is_date, whole_number
from pyboxjen.tables._cells.contents import is_missing, is_number, is_withheld
from pyboxjen.tables._cells.grid import Column
from pyboxjen.tables._cells.headings import names_a_code

_TRUTH_WORDS = (("false", "true"), ("no", "yes"), ("falsch", "wahr"), ("faux", "vrai"))
# These are as often status flags, so they count only in a column that was asked for.
_TRUTH_LETTERS = (("f", "t"), ("n", "y"))
# 12 kg, 1.2M or a formula: meant as a number, and so not to be passed over as a remark.
_MEASURE = re.compile(r"=.*|\W{0,3}\d[\d.,' ]*[^\d]*")


def holds_dates(column: Column) -> bool:
    dates = sum(not is_number(cell) and is_date(cell) for cell in column.sample)
    return 2 * dates > len(column.sample)


def truth_values(column: Column, *, asked: bool = False) -> dict[str, float]:
    """0 or 1 for each cell of a column of truth values, and nothing for any other column."""
    words = [cell for cell in column.distinct[:20] if not is_missing(cell)]
    for pair in _TRUTH_WORDS + (_TRUTH_LETTERS if asked else ()):
        if all(word.casefold() in pair for word in words):
            return {word: float(pair.index(word.casefold())) for word in words}
    return {}


def is_numeric(column: Column) -> bool:
    """Whether most of the different things in the column are numbers."""
    sample = [cell for cell in column.sample if not is_withheld(cell)]
    return 0 < len(sample) <= 2 * sum(map(is_number, sample))


def is_text(column: Column) -> bool:
    """Whether a column is remarks or labels, as opposed to numbers, with or without faults."""
    if is_numeric(column) or truth_values(column):
        return False
    sample = [cell for cell in column.sample if not is_withheld(cell)]
    measures = sum(bool(_MEASURE.fullmatch(cell)) for cell in sample)
    return holds_dates(column) or 2 * measures <= len(sample)


def is_code(column: Column) -> bool:
    """Whether a column's whole numbers identify things, as those under "Station ID" do."""
    numbers = filter(is_number, column.sample)
    return names_a_code(column.heading) and None not in map(whole_number, numbers)


def all_within(column: Column, allowed: range) -> bool:
    """Whether the column's numbers, which are most of its cells, are all whole and allowed."""
    numbers = map(whole_number, filter(is_number, column.sample))
    return is_numeric(column) and all(
        n is not None and allowed.start <= n < allowed.stop for n in numbers
    )
