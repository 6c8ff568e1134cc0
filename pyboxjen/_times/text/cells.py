"""The ways in which one cell can spell a time."""

import re
from contextlib import suppress
from datetime import date, datetime, time, timedelta, timezone
from functools import lru_cache

from pyboxjen._times.text.words import MONTHS, QUARTER_WORD, ROMAN, folded
from pyboxjen._times.units import EPOCH, Moment, in_year, label

Readings = dict[str, Moment]
"""The moment that a text is under each convention that it could be following."""

DATE_ORDERS = ("dmy", "mdy", "ymd")


_WEEKDAY = re.compile(r"^(?!month)(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +")
_CLOCK = re.compile(
    r"(?:^|,? +|(?<=\d)t)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)? ?([ap]m)?"
    r" ?(z|utc|gmt|[+-]\d\d(?::?\d\d)?)?$"
)
_QUARTERS = [
    re.compile(form)
    for form in (
        rf"(?P<year>\d{{4}}|\d\d)[-/:. _]*{QUARTER_WORD} ?0?(?P<part>[1-4])",
        rf"{QUARTER_WORD} ?(?P<part>[1-4])[-/. ',]+(?:fy ?)?(?P<year>\d{{4}}|\d\d)",
        rf"(?P<part>[1-4])(?:st|nd|rd|th)? ?{QUARTER_WORD}[-/ ']*(?P<year>\d{{4}}|\d\d)",
        r"(?P<year>\d{4})[-/:. ]+(?P<part>iv|i{1,3})",
    )
]
_NUMBERED = re.compile(r"(?:day|week|month|period|year) ?(\d{1,9})")
_ISO = re.compile(r"\d{4}-\d\d-\d\d([ T]([01]\d|2[0-3]):\d\d(:\d\d)?)?", re.ASCII)
_HOUR = re.compile(r"(?<=\d)(?: : |t(?=\d\d$)| (?=\d\d?h$))(\d\d?)h?$")
# Japan's eras, by their initials and their names, with the year before the first of each.
_ERAS = {"r": 2018, "h": 1988, "s": 1925, "令和": 2018, "平成": 1988, "昭和": 1925}
_ERA_YEAR = re.compile(rf"^({'|'.join(_ERAS)})(\d\d?)(?=\.\d\d?\.\d\d?$|年)")
_KOREAN = {folded("년"): "年", folded("월"): "月", folded("일"): "日"}
_FLAG = re.compile(r" ?(\*+|[(\[][epr][)\]])$")
_UNTIL = re.compile(r" (?:[-–]|to) ")
_MONTH_SPAN = re.compile(r"(?:(\d{4}) )?([a-z]+)\.? ?[-–] ?([a-z]+)\.?(?: (\d{4}))?")


def is_date(cell: str) -> bool:
    return bool(date_readings(cell))


@lru_cache(maxsize=1024)
def date_readings(cell: str) -> Readings:
    """Each time that the text could mean, by the convention that it would be following."""
    if len(cell) > 60 or not re.search(r"\d", cell):
        return {}
    if _ISO.fullmatch(cell):
        # The commonest form, and the only one that comes by the million.
        with suppress(ValueError):
            return {"ymd": Moment("date", datetime.fromisoformat(cell))}
    text = _FLAG.sub("", _WEEKDAY.sub("", folded(cell.lstrip("'"))))
    text = _HOUR.sub(r" \1:00", text)
    ends = _UNTIL.split(text)
    if len(ends) == 2 and all(map(is_date, ends)):
        return date_readings(ends[0])  # A span of time is known by its start.
    found = _CLOCK.search(text)
    if not found:
        return _calendar_readings(text)
    try:
        clock = _clock(found)
    except ValueError:
        return {}
    if found.start() == 0:
        return {"clock": Moment("clock", EPOCH + clock[0])}
    return {
        way: moment._replace(value=(moment.value + clock[0]).replace(tzinfo=clock[1]))
        for way, moment in _calendar_readings(text[: found.start()]).items()
        if isinstance(moment.value, datetime) and moment.value.year < 9999
    }


def _clock(found: re.Match[str]) -> tuple[timedelta, timezone | None]:
    hour, minute, second = (int(part or 0) for part in found.group(1, 2, 3))
    fraction, half, zone = found.group(4, 5, 6)
    if minute > 59 or second > 59 or hour > (12 if half else 24):
        raise ValueError("no such time")
    if half:
        hour = hour % 12 + 12 * (half == "pm")
    microseconds = int((fraction or "").ljust(6, "0")[:6])
    since = timedelta(hours=hour, minutes=minute, seconds=second, microseconds=microseconds)
    if not zone:
        return since, None
    digits = re.sub(r"\D", "", zone).ljust(4, "0")
    offset = timedelta(hours=int(digits[:2]), minutes=int(digits[2:]))
    return since, timezone(-offset if zone[0] == "-" else offset)


def _year(digits: str) -> tuple[int, bool]:
    if len(digits) not in (2, 4):
        raise ValueError("not a year")
    return (int(digits), False) if len(digits) == 4 else (2000 + int(digits), True)


def _named_periods(text: str) -> Readings:
    """Forms whose letters say what they are: quarters, halves, weeks, years and counts."""
    with suppress(ValueError):
        for form in _QUARTERS:
            if found := form.fullmatch(text):
                year, short = _year(found["year"])
                part = ROMAN.get(found["part"]) or int(found["part"])
                return {"quarter": in_year("quarter", year, part, short)}
        if (found := _MONTH_SPAN.fullmatch(text)) and bool(found[1]) != bool(found[4]):
            first, last = MONTHS.get(found[2], 0), MONTHS.get(found[3], 0)
            if first % 3 == 1 and last == first + 2:
                return {"quarter": in_year("quarter", int(found[1] or found[4]), last // 3)}
        if found := re.fullmatch(r"(\d{4})[- ]?[sh]([12])", text):
            return {"half": in_year("half", int(found[1]), int(found[2]))}
        if found := re.fullmatch(r"(\d{4})m(\d\d)d(\d\d)", text):
            return in_orders(list(found.groups()), ("ymd",))
        if found := re.fullmatch(r"(\d{4})[- ]?w(\d\d?)", text):
            monday = datetime.fromisocalendar(int(found[1]), int(found[2]), 1)
            return {"week": Moment("date", monday)}
    if found := re.fullmatch(r"fy ?(\d{4})|(\d{4})年", text):
        return {"year": Moment("year", int(found[1] or found[2]))}
    if found := _NUMBERED.fullmatch(text):
        return {"counter": Moment("counter", int(found[1]))}
    return {}


def _calendar_readings(text: str) -> Readings:
    if not text.isascii():
        text = re.sub(f"({'|'.join(_KOREAN)}) ?", lambda found: _KOREAN[found[1]], text)
    text = _ERA_YEAR.sub(lambda found: str(_ERAS[found[1]] + int(found[2])), text)
    if named := _named_periods(text):
        return named
    text = re.sub(r"(?<=\d)(st|nd|rd|th)\b| de\b|[月日]$", "", text)
    text = re.sub(r"(?<=^\d{4})[- ]?mm?(?=\d)|[年月]", "-", text)
    if not re.fullmatch(r"[^\W_]+(?:[-/:., ']+[^\W_]+){0,2}", text):
        return {}
    parts = re.findall(r"\d+|[^\W\d_]+", text)
    if any(map(str.isalpha, parts)):
        return _named_month_readings(parts)
    if re.fullmatch(r"\d+([-/.]) ?\d+\1 ?\d+", text):
        return in_orders(parts, ("ymd",) if len(parts[0]) == 4 else DATE_ORDERS)
    if not re.fullmatch(r"\d{4}[-/:]\d+|\d\d?[-/]\d{4}", text):
        return {}
    readings = in_orders(parts, ("ym", "my"))
    year, part = sorted(parts, key=len, reverse=True)
    if (len(part) == 1 or ":" in text) and 1 <= int(part) <= 4 and int(year):
        readings["quarter"] = in_year("quarter", int(year), int(part))
    if part in (str(int(year) + 1), str(int(year) + 1)[2:]):
        readings["fiscal"] = Moment("year", int(year))
    return readings


def _named_month_readings(parts: list[str]) -> Readings:
    shape = "".join("m" if part in MONTHS else "9" if part.isdecimal() else "?" for part in parts)
    orders = {"m9": ("my",), "9m": ("ym",), "m99": ("mdy",), "9m9": ("dmy",)}.get(shape, ())
    if shape == "9m9" and len(parts[0]) == 4:
        orders = ("ymd",)
    numbers = [str(MONTHS.get(part, part)) for part in parts]
    found = in_orders(numbers, orders)
    return {"named": found.popitem()[1]} if found else {}


def in_orders(parts: list[str], orders: tuple[str, ...]) -> Readings:
    readings = {}
    for order in orders:
        fields = dict(zip(order, parts, strict=True))
        if any(len(digits) > 2 for name, digits in fields.items() if name != "y"):
            continue
        with suppress(ValueError):
            (year, short), month = _year(fields["y"]), int(fields["m"])
            if "d" in fields:
                readings[order] = Moment("date", datetime(year, month, int(fields["d"])), short)
            else:
                readings["month"] = in_year("month", year, month, short)
    return readings


def stamp_text(value: object) -> str | None:
    """A workbook's date or time of day as text, or None for any other value."""
    if isinstance(value, time):
        return str(stamp_text(datetime.combine(date.min, value)))[11:] or "00:00:00"
    if not isinstance(value, datetime):
        return None
    # Spreadsheets keep times as fractions of a day, so 01:00 may come back as 00:59:59.997.
    with suppress(OverflowError):
        nearest = (value + timedelta(seconds=0.5)).replace(microsecond=0)
        value = nearest if abs(nearest - value) < timedelta(milliseconds=10) else value
    return label(value)
