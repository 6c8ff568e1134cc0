"""Choosing the one convention, such as day before month, that a column of times follows."""

import re
from collections import Counter
from contextlib import suppress

from pyboxjen._times.text.cells import DATE_ORDERS, Readings
from pyboxjen._times.text.moments import LAST_SHORT_YEAR, counted_days, irregularity, with_centuries
from pyboxjen._times.units import Moment, Times

Candidates = dict[str, list[Moment]]

_GUESSES = {
    "serial": "a spreadsheet's day number",
    "fiscal": "a year that is labelled by its start",
    "day of year": "a day, counted from 1 January",
    "y-m": "a year and a month",
    "m-y": "a month and a year",
}


class AmbiguousError(Exception):
    """`cell` is another date in each of several orders, and the other cells do not show which."""

    def __init__(self, cell: str, orders: dict[str, str]) -> None:
        self.cell, self.orders = cell, orders  # by the date that each gives


def in_order(cell: str, found: Readings, order: str | None) -> Readings:
    """The readings that the option `date_order` leaves."""
    if order is None or re.match(r"\d{4}", cell):
        return found
    return {way: moment for way, moment in found.items() if way == order or way not in DATE_ORDERS}


def conventions(each: dict[str, Readings]) -> tuple[Candidates, str]:
    """The moments under each convention that suits every cell, or else the cell that spoils it."""
    cells = list(each)
    # 2024-01-31 and 31 Jan 2024 mean the same under every convention, so may sit among others.
    fixed = [_unmistakable(cell, found) for cell, found in each.items()]
    pairs = list(zip(each.values(), fixed, strict=True))
    ways = Counter(way for found, sure in pairs if not sure for way in found)
    if any(fixed):
        # Among such dates 1997 is a year, and not the decimal that stands for its January.
        ways = Counter({way: count for way, count in ways.items() if " " not in way})
    candidates, fault = {}, 0
    for way, _ in ways.most_common() or [("", 0)]:
        moments = [found.get(way) or sure for found, sure in pairs]
        unit = next((moment.unit for moment in moments if moment), None)
        faults = [at for at, moment in enumerate(moments) if not moment or moment.unit != unit]
        if faults:
            fault = max(fault, faults[0])
            continue
        with suppress(ValueError, OverflowError):
            Times.of(placed := with_centuries([moment for moment in moments if moment]))
            candidates[way] = placed
    days = _days_with_no_year(candidates[""]) if "" in candidates else []
    if days and irregularity(candidates[""])[0] and not irregularity(days)[0]:
        candidates = {"day of year": days}
    return candidates, cells[fault]


def _days_with_no_year(months: list[Moment]) -> list[Moment]:
    """Jan 20 may be a day as well as a month of 2020."""
    if not all(month.unit == "month" and month.short_year for month in months):
        return []
    with suppress(ValueError):
        days = counted_days([(int(month.key) % 12 + 1, month.year % 100) for month in months])
        return [Moment("counter", day) for day in days]
    return []


def _unmistakable(cell: str, found: Readings) -> Moment | None:
    return found.get("named") or (found.get("ymd") if re.match(r"\d{4}\D", cell) else None)


def customary(candidates: Candidates, first: str, role: str) -> Candidates:
    """Drop the readings that custom rules out while a customary one remains."""
    unusual = set()
    # The year comes first in 24-01-31 often enough, but hardly ever in 24/01/31.
    if re.match(r"\d\d?[./]", first):
        unusual.add("ymd")
    if re.match(r"\d\d?\.", first) and "dmy" in candidates:
        unusual.add("mdy")
    years = {"year", "middle of year"} & set(candidates)
    if years and role in ("month", "quarter"):
        unusual |= set(candidates) - {"counter"}
    elif years:
        unusual |= set(candidates) - years
    elif "week" not in candidates and set(candidates) - {"counter"}:
        unusual.add("counter")
    if "quarter" in candidates or role == "quarter":
        unusual.add("serial")
    if "quarter" in candidates and role == "quarter":
        unusual.add("month")
    if len(candidates.get("fiscal", ())) > 1:  # 2009-10 and 2010-11 are not 13 months apart.
        unusual.add("month")
    if "ymdh" in candidates:
        unusual.add("unix")
    for style in ("fraction", "numbered", "middle of"):
        if f"{style} quarter" in candidates:
            unusual.add(f"{style} month")
    return {way: moments for way, moments in candidates.items() if way not in unusual} or candidates


def choose(
    cells: list[str], ways: Candidates, role: str
) -> tuple[str, list[Moment], tuple[str, ...]]:
    """The convention that puts the cells most nearly in order on a grid, its moments, and notes."""
    ways = customary(ways, cells[0], role)
    best = next(iter(ways))
    if len(ways) > 1:
        costs = {way: irregularity(moments) for way, moments in ways.items()}
        best = min(ways, key=lambda way: (costs[way], way == "counter"))
        # Business days with a holiday are no better a reading than months with a gap.
        flawed = costs[best][1] > 0
        rivals = [
            way
            for way in ways
            if way in DATE_ORDERS and (costs[way] == costs[best] or (flawed and not costs[way][0]))
        ]
        for at, cell in enumerate(cells if len(rivals) > 1 else ()):
            if len(orders := {str(ways[way][at])[:10]: way for way in rivals}) > 1:
                raise AmbiguousError(cell, orders)
    moments, notes = ways[best], []
    if best in _GUESSES:
        notes.append(f"{cells[0]!r} is read as {_GUESSES[best]}: {moments[0]}.")
    elif any(moment.short_year for moment in moments):
        notes.append(f"Two-digit years are taken to end no later than {LAST_SHORT_YEAR}.")
    return best, moments, tuple(notes)
