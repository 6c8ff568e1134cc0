"""What a column's heading says about time."""

import re

from pyboxjen.tables._dates import folded

_WORDS = {
    "year": "year yr yyyy fy jahr annee an ano anno jaar rok год 年",
    "quarter": "quarter qtr quartal trimestre kwartaal yearquarter yearqtr",
    "month": "month mon mth monat mois mes mese maand yearmonth yearmon yyyymm 月",
    "date": "date datum fecha datetime timestamp yyyymmdd дата 日期 日付",
    "week": "week wk woche kw semaine semana",
    "day": "day tag jour dia giorno dag 日",
    "hour": "hour hr stunde heure hora",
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
    "quarter year": "quarter",
    "date time": "date",
    "time stamp": "date",
    "time period": "time",
    "time step": "time",
    "day month": "day",
    "month day": "day",
    "week year": "week",
}


def time_role(heading: str) -> str | None:
    """The part of a time that the heading names: "Fiscal year" does, "Sales per year" does not."""
    text = folded(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading[:100]))
    words = " ".join(re.findall(r"[^\W_]+|#", re.sub(r"[(\[].*", "", text)))
    if words == "unnamed 0":
        return "row"
    bare = " ".join(_QUALIFIERS.sub("", words).split())
    if bare.endswith(" date") and not bare.endswith("to date"):
        return "time"
    return _ROLES.get(words) or _ROLES.get(bare) or _PHRASES.get(bare)
