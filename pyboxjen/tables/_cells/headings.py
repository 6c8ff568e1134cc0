"""What a column's heading says: a part of the time, a time itself, or a code."""

import re
from enum import StrEnum
from itertools import pairwise

from pyboxjen._times.text import folded, time_in


class Role(StrEnum):
    """The part of the time that a column tells."""

    YEAR = "year"
    QUARTER = "quarter"
    MONTH = "month"
    PART = "part"  # of a year, which the cells must show
    WEEK = "week"
    DAY = "day"  # of a month or of a year
    DATE = "date"
    HOUR = "hour"
    MINUTE = "minute"
    CLOCK = "clock"
    TIME = "time"  # of any kind
    ROW = "row"
    FRACTION = "fraction"  # a decimal year, beside the times


_WORDS = {
    Role.YEAR: "year years yr yyyy yy fy jahr annee an ano anno jaar rok год 年",
    Role.QUARTER: "quarter qtr quartal trimestre kwartaal yearquarter yearqtr",
    Role.MONTH: "month months mon mo mm mth monat mois mes mese maand yearmonth yearmon yyyymm 月",
    Role.DATE: "date datum fecha datetime timestamp yyyymmdd дата 日期 日付",
    Role.WEEK: "week wk woche kw semaine semana",
    Role.DAY: "day dd dy doy tag jour dia giorno dag 日",
    Role.HOUR: "hour hr hh stunde heure hora",
    Role.MINUTE: "minute",
    Role.TIME: "time t period periode periodo zeit temps tiempo ds",
    Role.ROW: "obs observation index idx row no nr id step #",
}
_ROLES = {word: role for role, words in _WORDS.items() for word in words.split()}
_QUALIFIERS = re.compile(
    r"\b(fiscal|financial|calendar|reference|ref|observation|iso|end|ending|ended|start|starting"
    r"|beginning|of|number|num|no|name|utc|local|and)\b|#"
)
_PHRASES = {
    "year month": Role.MONTH,
    "month year": Role.MONTH,
    "year quarter": Role.QUARTER,
    "day year": Role.DAY,
    "decimal year": Role.TIME,
    "quarter year": Role.QUARTER,
    "date time": Role.DATE,
    "time stamp": Role.DATE,
    "time period": Role.TIME,
    "time step": Role.TIME,
    "day month": Role.DAY,
    "month day": Role.DAY,
    "week year": Role.WEEK,
}
_CODE = re.compile(
    r"(.* )?(id|identifier|code|fips|zip|zipcode|postcode|sku|isin|geoid)"
    r"|(station|site|store|shop|account|serial|series|item) (no|nr|nbr|num|number)"
)


def _words(heading: str) -> str:
    text = folded(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading[:100]))
    return " ".join(re.findall(r"[^\W_]+|#", re.sub(r"[(\[].*", "", text)))


def names_a_code(heading: str) -> bool:
    return _CODE.fullmatch(_words(heading)) is not None


def are_times(headings: list[str]) -> bool:
    """Whether these are enough times, and bare years orderly enough, to be no coincidence."""
    times = [time for time in map(time_in, headings) if time]
    if len(set(times)) < 3 or len(set(times)) < len(times):
        return False
    if not all(map(str.isdecimal, times)):
        return True
    steps = [int(after) - int(before) for before, after in pairwise(times)]
    one_way = min(steps) > 0 or max(steps) < 0
    return one_way and 3 * sum(abs(step) in (1, 5, 10) for step in steps) >= 2 * len(steps)


def time_role(heading: str) -> Role | None:
    """The part of a time that the heading names: "Fiscal year" does, "Sales per year" does not."""
    words = _words(heading)
    if words == "unnamed 0":
        return Role.ROW
    bare = " ".join(_QUALIFIERS.sub("", words).split())
    if bare.endswith((" date", " datum")) and not bare.endswith("to date"):
        return Role.TIME
    return _ROLES.get(words) or _ROLES.get(bare) or _PHRASES.get(bare)
