"""The rows to read: those of the chosen series, at one frequency, from `start` to `end`."""

from datetime import datetime, timedelta
from decimal import Decimal

import numpy as np

from pyboxjen._times.timeline import MICROSECONDS_A_DAY, Timeline
from pyboxjen._wording import joined, option
from pyboxjen.tables._advice import Remedy
from pyboxjen.tables._cells import plain_decimal, whole_number
from pyboxjen.tables._conventions import in_order
from pyboxjen.tables._dates import PER_YEAR, Moment, date_readings, numeric_readings
from pyboxjen.tables._grid import Grid, Positions, counted, shown
from pyboxjen.tables._moments import iso_text, order_key
from pyboxjen.tables._options import Options
from pyboxjen.tables._row_times import UNITS, RowTimes
from pyboxjen.tables._series import Chosen

_ADJECTIVES = {"half": "half-yearly", "date": "dated", "day": "daily"}
# Room for the longest month, in microseconds.
_MONTH = 31 * MICROSECONDS_A_DAY


def rows_in_span(grid: Grid, times: RowTimes | None, chosen: Chosen, options: Options) -> Positions:
    codes = chosen.groups.codes
    rows: Positions = np.flatnonzero(np.isin(codes, chosen.places[:, 0]))
    if times is None:
        return np.asarray(rows[_between_rows(grid, place_in_group(codes[rows]), options)])
    rows = rows[times.ranks[rows] >= 0]
    units = np.array([UNITS.index(moment.unit) for moment in times.moments])[times.ranks[rows]]
    rows = rows[units == _choose_unit(grid, units, options.frequency)]
    if options.start is None and options.end is None:
        return np.asarray(rows)
    present = np.unique(times.ranks[rows])
    moments = [times.moments[rank] for rank in present.tolist()]
    inside = present[_between_times(grid, moments, options)]
    if not len(inside):
        raise grid.refusal(
            f"has no rows in the span asked for. Its times run from {iso_text(moments[0])} to "
            f"{iso_text(moments[-1])}."
        )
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


def check_frequency(grid: Grid, timeline: Timeline | None, frequency: str | None) -> None:
    """Refuse a `frequency` that the rows do not have: nothing is summed or averaged to suit."""
    if frequency is None:
        return
    found = None
    if timeline and timeline.unit in ("day", "business_day"):
        found = {1: "day", 7: "week"}.get(timeline.step)
    elif timeline and (per_year := PER_YEAR.get(timeline.unit.removesuffix("_end"))):
        found = next((u for u, n in PER_YEAR.items() if n * timeline.step == per_year), None)
    if found != frequency:
        raise grid.refusal(
            f"has no {_adjective(frequency)} rows. "
            + option("frequency")
            + " chooses among those that a file has, and does not convert them.",
            remedies=[Remedy(f"For its {_adjective(found)} rows", {"frequency": found})]
            if found
            else [],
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


def _between_times(grid: Grid, moments: list[Moment], options: Options) -> Positions:
    """The moments that begin no earlier than `start` begins, and before `end` is over."""
    inside = np.ones(len(moments), bool)
    beginnings = list(map(_beginning, moments))
    for name, text in (("start", options.start), ("end", options.end)):
        if text is None:
            continue
        bound = _bound(text, moments[0].unit, options.date_order)
        if bound is None:
            raise grid.refusal(
                option(name, text)
                + f" is not clearly one of its times. Write it like {shown(iso_text(moments[0]))}."
            )
        if name == "start":
            first = _beginning(bound)
            inside &= [time >= first for time in beginnings]
        else:
            last = _last_instant(bound, text)
            inside &= [time <= last for time in beginnings]
    return np.flatnonzero(inside)


def _bound(text: str, unit: str, order: str | None) -> Moment | None:
    number = plain_decimal(text)
    if unit == "counter":
        return None if number is None else Moment("counter", number)
    if number is None:
        found = in_order(text, date_readings(text), order)
    elif number == int(number) and abs(number) < 3000:
        return Moment("year", int(number))
    else:
        found = numeric_readings(number)
    usual = [moment for way, moment in found.items() if way not in ("fiscal", "serial", "counter")]
    if "month" in found:
        return found["month"]
    readings = set(usual or found.values())
    return readings.pop() if len(readings) == 1 and "counter" not in found else None


def _beginning(moment: Moment) -> int | Decimal:
    """When the moment's period begins, on a scale that all units share."""
    value = moment.value
    if isinstance(value, datetime):
        months = value.year * 12 + value.month - 1
        since = value.replace(tzinfo=None) - datetime(value.year, value.month, 1)
        return months * _MONTH + since // timedelta(microseconds=1)
    if moment.unit == "counter":
        return order_key(moment)
    return value * (12 // PER_YEAR[moment.unit]) * _MONTH


def _last_instant(moment: Moment, text: str) -> int | Decimal:
    if moment.unit in PER_YEAR:
        return _beginning(moment) + 12 // PER_YEAR[moment.unit] * _MONTH - 1
    whole_day = moment.unit == "date" and ":" not in text
    return _beginning(moment) + (MICROSECONDS_A_DAY - 1 if whole_day else 0)
