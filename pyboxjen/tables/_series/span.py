"""The rows to read: those of the chosen series, at one frequency, from `start` to `end`."""

import numpy as np

from pyboxjen._times import Timeline
from pyboxjen._times.text import spans_of, whole_number
from pyboxjen._times.units import PER_YEAR, UNITS
from pyboxjen._wording import joined, option
from pyboxjen.tables._advice import Remedy
from pyboxjen.tables._cells.grid import Grid, Positions, counted
from pyboxjen.tables._clock.row_times import RowTimes
from pyboxjen.tables._options import Options
from pyboxjen.tables._series.choice import Chosen

_ADJECTIVES = {"half": "half-yearly", "date": "dated", "day": "daily"}


def rows_in_span(grid: Grid, times: RowTimes | None, chosen: Chosen, options: Options) -> Positions:
    codes = chosen.groups.codes
    rows: Positions = np.flatnonzero(np.isin(codes, chosen.places[:, 0]))
    if times is None:
        return np.asarray(rows[_between_rows(grid, place_in_group(codes[rows]), options)])
    rows = rows[times.ranks[rows] >= 0]
    units = np.array([UNITS.index(moment.unit) for moment in times.moments])[times.ranks[rows]]
    rows = rows[
        units == _choose_unit(grid, units, None if options.aggregate else options.frequency)
    ]
    if options.start is None and options.end is None:
        return np.asarray(rows)
    inside = _between_times(grid, times, np.unique(times.ranks[rows]), options)
    return np.asarray(rows[np.isin(times.ranks[rows], inside)])


def place_in_group(codes: Positions) -> Positions:
    """For each row, how many earlier rows are of its group."""
    order = np.argsort(codes, kind="stable")
    places = np.empty_like(order)
    places[order] = np.arange(len(codes)) - np.searchsorted(codes[order], codes[order])
    return places


def _adjective(unit: str) -> str:
    return _ADJECTIVES.get(unit, f"{unit}ly")


def _choose_unit(grid: Grid, units: Positions, frequency: str | None) -> int:
    """The unit asked for, or else the finest. Dates show their frequency only on their grid."""
    counts = {UNITS[unit]: count for unit, count in enumerate(np.bincount(units)) if count}
    if not counts:
        raise grid.refusal("has no dated rows for these series. Choose others.")
    unit = frequency if frequency in counts else list(counts)[-1]
    if len(counts) > 1:
        others = [other for other in counts if other != unit]
        left = " and ".join(counted(counts[other], f"{_adjective(other)} row") for other in others)
        note = f"The {_adjective(unit)} rows are read, leaving out {left}."
        if frequency is None:
            choices = joined(" or ", [option("frequency", other) for other in others])
            note += " For those, give " + choices + "."
        grid.notes.append(note)
    return UNITS.index(unit)


def check_frequency(
    grid: Grid, timeline: Timeline | None, frequency: str | None, remedies: list[Remedy]
) -> None:
    """Refuse a `frequency` that the rows do not have: nothing is summed or averaged unasked."""
    if frequency is None:
        return
    found = None
    if timeline and timeline.unit in ("day", "business_day"):
        found = {1: "day", 7: "week"}.get(timeline.step)
    elif timeline and timeline.unit in ("time", "clock"):
        found = "hour" if timeline.period == 24 else None
    elif timeline and (per_year := PER_YEAR.get(timeline.unit.removesuffix("_end"))):
        found = next((u for u, n in PER_YEAR.items() if n * timeline.step == per_year), None)
    if found != frequency:
        own = [Remedy(f"For its {_adjective(found)} rows", {"frequency": found})] if found else []
        raise grid.refusal(
            f"has no {_adjective(frequency)} rows. "
            + option("frequency")
            + " chooses among those that a file has, and by itself does not convert them.",
            remedies=own + remedies,
        )


def _between_rows(grid: Grid, places: Positions, options: Options) -> Positions:
    first, last = whole_number(options.start or "1"), whole_number(options.end or str(len(places)))
    if first is None or last is None or not 1 <= first <= min(last, places.max() + 1):
        raise grid.refusal(
            "has no times, so "
            + option("start")
            + " and "
            + option("end")
            + f" count its rows. Give numbers from 1 to {places.max() + 1}."
        )
    return np.flatnonzero((places >= first - 1) & (places < last))


def _between_times(grid: Grid, times: RowTimes, present: Positions, options: Options) -> Positions:
    """The times that begin no earlier than `start` begins, and before `end` is over."""
    among, first = times.at(present), str(times.moments[present[0]])
    inside = np.ones(len(present), bool)
    for name, text in (("start", options.start), ("end", options.end)):
        if text is None:
            continue
        spans = spans_of(text, among, options.date_order or times.way)
        if len(spans) != 1:
            raise grid.refusal(
                option(name, text) + f" is not clearly one of its times. Write it like {first!r}."
            )
        begins = among.beginnings
        inside &= begins >= spans[0].first if name == "start" else begins <= spans[0].last
    if not inside.any():
        last = times.moments[present[-1]]
        raise grid.refusal(
            f"has no rows in the span asked for. Its times run from {first} to {last}."
        )
    return present[inside]
