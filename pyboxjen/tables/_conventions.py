"""Choosing the one convention, such as day before month, that a column of times follows."""

import re
from collections import Counter
from contextlib import suppress

from pyboxjen.tables._advice import Remedy
from pyboxjen.tables._dates import DATE_ORDERS, Moment
from pyboxjen.tables._grid import Grid, shown
from pyboxjen.tables._headings import time_role
from pyboxjen.tables._moments import (
    LAST_SHORT_YEAR,
    in_calendar_years,
    irregularity,
    iso_text,
    with_centuries,
)
from pyboxjen.tables._spelling import Readings, Spelling

Candidates = dict[str, list[Moment]]

_GUESSES = {
    "serial": "a spreadsheet's day number",
    "fiscal": "a year that is labelled by its start",
    "y-m": "a year and a month",
    "m-y": "a month and a year",
}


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
        with suppress(ValueError):
            candidates[way] = with_centuries([moment for moment in moments if moment])
    return candidates, cells[fault]


def _unmistakable(cell: str, found: Readings) -> Moment | None:
    return found.get("named") or (found.get("ymd") if re.match(r"\d{4}\D", cell) else None)


def _customary(candidates: Candidates, first: str, role: str) -> Candidates:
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
    if "ymdh" in candidates:
        unusual.add("unix")
    for style in ("fraction", "numbered", "middle of"):
        if f"{style} quarter" in candidates:
            unusual.add(f"{style} month")
    return {way: moments for way, moments in candidates.items() if way not in unusual} or candidates


def choose(grid: Grid, spelling: Spelling, cells: list[str], ways: Candidates) -> list[Moment]:
    """The moments under the convention that puts them most nearly in order on an even grid."""
    column = spelling.column
    ways = _customary(ways, cells[0], time_role(column.heading) or spelling.role)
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
            meanings = {iso_text(ways[way][at])[:10]: way for way in rivals}
            if len(meanings) > 1:
                raise grid.refusal(
                    f"{shown(cell)} can be read in more than one way, and the other rows do not "
                    "show which.",
                    column.row_of(cell),
                    column.name,
                    [Remedy(f"If it is {day}", {"date_order": w}) for day, w in meanings.items()],
                )
    moments = ways[best]
    if best in _GUESSES:
        meaning = iso_text(moments[0])
        grid.notes.append(f"{shown(cells[0])} is read as {_GUESSES[best]}: {meaning}.")
    elif any(moment.short_year for moment in moments):
        grid.notes.append(f"Two-digit years are taken to end no later than {LAST_SHORT_YEAR}.")
    if spelling.role == "parts" and (shifted := in_calendar_years(moments)):
        grid.notes.append(
            "The years do not start in January, so each is taken to start in the year that it is "
            f"named for: {shown(cells[-1])} is read as {iso_text(shifted[-1])}."
        )
        return shifted
    return moments
