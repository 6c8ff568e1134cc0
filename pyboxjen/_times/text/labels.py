"""Text that comes with no heading: the labels of rows, and a time that a user names."""

import re
from contextlib import suppress
from datetime import datetime
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from pyboxjen._times.text.cells import Readings, date_readings
from pyboxjen._times.text.conventions import AmbiguousError, choose, conventions, customary
from pyboxjen._times.text.moments import counted_on
from pyboxjen._times.text.numbers import plain_decimal
from pyboxjen._times.text.parts import readings
from pyboxjen._times.units import EPOCH, MICROSECONDS_A_DAY, PER_YEAR, YEARS, Counts, Moment, Times

_OWN_FORM = re.compile(r"\d{4}(-\d\d(-\d\d([ T]\d\d:.*)?)?|-?Q[1-4])")
_CALENDAR = {"date", *PER_YEAR}


class Reading(NamedTuple):
    """What labels say of time."""

    times: Times | None = None
    dated: bool = False  # as opposed to row numbers, which may skip for any reason
    writable: bool = True  # whether more labels can be made in the same form
    order: Counts | None = None  # numbers that rise with time, where the times are unknown
    notes: tuple[str, ...] = ()
    rivals: tuple[list[Moment], ...] = ()  # each way to read labels such as 01/02/2024


def _label_readings(text: str) -> Readings:
    """With no heading, a number is no spreadsheet's day, and a Unix time only on the minute."""
    found = readings(text, "time")
    if (number := plain_decimal(text)) is None:
        return found
    doubtful = ["serial", "counter", "month first", *(["unix"] if number % 60 else [])]
    return {way: moment for way, moment in found.items() if way not in doubtful}


@lru_cache(maxsize=8)
def read_labels(texts: tuple[str, ...]) -> Reading:
    """The times of the labels, under the one convention that they all follow."""
    if not (first := _label_readings(texts[0])) and plain_decimal(texts[0]) is None:
        return Reading()
    if "clock" in first and all("clock" in date_readings(text) for text in texts):
        return Reading(Times.of(counted_on(list(texts), "clock")), True, False)
    each = {text: _label_readings(text) for text in dict.fromkeys(texts)}
    place = {text: at for at, text in enumerate(each)}
    rows = np.array([place[text] for text in texts])
    if not (ways := conventions(each)[0]):
        # Fractions of a year, such as those of its days, at least show the order.
        years = [float(n) for text in texts if (n := plain_decimal(text)) and int(n) in YEARS]
        order = np.unique(years, return_inverse=True)[1]
        return Reading(order=order if len(years) == len(texts) else None)
    try:
        _, moments, notes = choose(list(each), ways, "time")
    except AmbiguousError:
        orders = [np.argsort(np.argsort(Times.of(way).counts[rows])) for way in ways.values()]
        rivals = tuple([way[row] for row in rows] for way in ways.values())
        agreed = (np.array(orders) == orders[0]).all()
        return Reading(order=orders[0] if agreed else None, rivals=rivals)
    own = all(map(_OWN_FORM.fullmatch, (texts[0], texts[-1]))) and not notes
    if not own and str(moments[0]) != texts[0]:
        notes = (f"The labels are read as times: {texts[0]!r} is {moments[0]}.", *notes)
    return Reading(Times.of(moments)[rows], True, own, None, notes)


def spelt_like(model: str, text: str, unit: str) -> str:
    """A timeline's label in the form of the label `model`: 202401, a Unix time, or 2024Q1."""
    if unit == "quarter" and "-" not in model:
        return text.replace("-", "")
    if unit in ("counter", "year") or not model.isdecimal():
        return text
    if set(_label_readings(model)) == {"unix"}:
        since = datetime.fromisoformat(text if len(text) > 7 else f"{text}-01") - EPOCH
        return str(round(since.total_seconds() * (1 if len(model) <= 10 else 1000)))
    # A month whose day wanders is given the first.
    return re.sub(r"\D", "", text if len(text) > 7 else f"{text}-01").ljust(12, "0")[: len(model)]


class Span(NamedTuple):
    """A time that a user names, and its first and last instants on the scale of `beginnings`."""

    moment: Moment
    first: float
    last: float


def spans_of(text: str, among: Times, way: str | None = None) -> list[Span]:
    """Each time that the text could mean among these, in the convention `way` if it suits."""
    found = readings(text, "counter" if among.unit == "counter" else "date")
    if among.unit != "counter":
        count = found.pop("counter", None)
        if count and plain_decimal(text) in range(-2999, 3000):
            found = {"year": Moment("year", int(count.key))}
    fitting = {key: moment for key, moment in found.items() if moment.unit == among.unit}
    found = fitting or {k: m for k, m in found.items() if {m.unit, among.unit} <= _CALENDAR}
    if "month" in found:  # 1990-3 is a month before it is a quarter.
        way = "month"
    ways = [way] if way in found else customary({k: [m] for k, m in found.items()}, text, "time")
    spans = []
    for key in ways:
        instant = ":" in text or key in ("unix", "ymdh") or found[key].key % MICROSECONDS_A_DAY
        with suppress(ValueError, OverflowError):
            spans.append(_span(_near(found[key], among), 7 if key == "week" else int(not instant)))
    return list(dict.fromkeys(spans))


def _near(moment: Moment, among: Times) -> Moment:
    """A two-digit year in the century that is nearest to the middle of the times."""
    if not moment.short_year:
        return moment
    middle = int(among.months.min() + among.months.max()) // 24
    return moment.in_year(middle + (moment.year - middle + 50) % 100 - 50)


def _span(moment: Moment, days: int) -> Span:
    first = Times.of([moment]).beginnings[0].item()
    if moment.unit in PER_YEAR:
        after = Times(moment.unit, np.array([int(moment.key) + 1]))
        return Span(moment, first, int(after.beginnings[0]) - 1)
    length = days * MICROSECONDS_A_DAY if moment.unit == "date" else 0
    return Span(moment, first, first + max(length - 1, 0))
