"""What a column's heading says: a part of the time, a time itself, or a code."""

import re
from itertools import pairwise

from pyboxjen.tables._dates import date_readings, folded

_WORDS = {
    "year": "year years yr yyyy yy fy jahr annee an ano anno jaar rok год 年",
    "quarter": "quarter qtr quartal trimestre kwartaal yearquarter yearqtr",
    "month": "month months mon mo mm mth monat mois mes mese maand yearmonth yearmon yyyymm 月",
    "date": "date datum fecha datetime timestamp yyyymmdd дата 日期 日付",
    "week": "week wk woche kw semaine semana",
    "day": "day dd dy doy tag jour dia giorno dag 日",
    "hour": "hour hr hh stunde heure hora",
    "minute": "minute",
    "time": "time t period periode periodo zeit temps tiempo ds",
    "row": "obs observation index idx row no nr id step #",
}
_ROLES = {word: role for role, words in _WORDS.items() for word in words.split()}
_QUALIFIERS = re.compile(
    r"\b(fiscal|financial|calendar|reference|ref|observation|iso|end|ending|ended|start|starting"
    r"|beginning|of|number|num|no|name|utc|local|and)\b"
)
_PHRASES = {
    "year month": "month",
    "month year": "month",
    "year quarter": "quarter",
    "day year": "day",
    "decimal year": "time",
    "quarter year": "quarter",
    "date time": "date",
    "time stamp": "date",
    "time period": "time",
    "time step": "time",
    "day month": "day",
    "month day": "day",
    "week year": "week",
}
_CODE = re.compile(
    r"(.* )?(id|identifier|code|fips|zip|zipcode|postcode|sku|isin|geoid)"
    r"|(station|site|store|shop|account|serial|series|item) (no|nr|nbr|num|number)"
)
# Some programs put a letter before a heading that is a number, or a code or a flag after it.
_DRESSING = re.compile(r"^(?:YR|[XYF_])(?=\d{4})|(?<=\d) ?(?:\[.*\]|\(.*\)|\*+| [ep])$")


def _words(heading: str) -> str:
    text = folded(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading[:100]))
    return " ".join(re.findall(r"[^\W_]+|#", re.sub(r"[(\[].*", "", text)))


def names_a_code(heading: str) -> bool:
    return _CODE.fullmatch(_words(heading)) is not None


def time_in(heading: str) -> str | None:
    """The year or date that a heading is, as "1990 [YR1990]" is 1990, or None."""
    text = _DRESSING.sub("", heading[:100])
    if re.fullmatch(r"(1[5-9]|2[01])\d\d(\.0|0[1-9]|1[0-2])?", text):
        return text.removesuffix(".0")
    return text if set(date_readings(text)) - {"counter", "clock"} else None


def are_times(headings: list[str]) -> bool:
    """Whether these are enough times, and bare years orderly enough, to be no coincidence."""
    times = [time for time in map(time_in, headings) if time]
    if len(set(times)) < 3 or len(set(times)) < len(times):
        return False
    if not all(re.fullmatch(r"\d{4}|\d{6}", time) for time in times):
        return True
    steps = [int(after) - int(before) for before, after in pairwise(times)]
    one_way = min(steps) > 0 or max(steps) < 0
    return one_way and 3 * sum(abs(step) in (1, 5, 10) for step in steps) >= 2 * len(steps)


def time_role(heading: str) -> str | None:
    """The part of a time that the heading names: "Fiscal year" does, "Sales per year" does not."""
    words = _words(heading)
    if words == "unnamed 0":
        return "row"
    bare = " ".join(_QUALIFIERS.sub("", words).split())
    if bare.endswith((" date", " datum")) and not bare.endswith("to date"):
        return "time"
    return _ROLES.get(words) or _ROLES.get(bare) or _PHRASES.get(bare)
