"""The ways in which one cell can spell a time."""

import re
import unicodedata
from contextlib import suppress
from datetime import date, datetime, time, timedelta, timezone
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple


class Moment(NamedTuple):
    """A date and time, or a count: a counter, or years or their parts since year 0."""

    unit: str  # "counter", "year", "half", "quarter", "month", "date" or "clock"
    value: int | Decimal | datetime
    short_year: bool = False  # written with two digits, and put in 2000-2099 for now


# English, German, French, Spanish, Italian, Portuguese and Dutch, without accents.
_MONTH_NAMES = (
    "january januar janner janvier enero gennaio janeiro januari",
    "february februar fevrier febrero febbraio fevereiro februari",
    "march marz mrz mars marzo marco maart mrt",
    "april avril abril aprile",
    "may mai mayo maggio maio mei",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august aout agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dicembre dezembro",
)
_MONTHS = {
    name[:length]: number
    for number, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for length in (3, 4, None)
    if name[:length] != "jui"
}
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +")
_CLOCK = re.compile(
    r"(?:^|,? +|(?<=\d)t)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)? ?([ap]m)?"
    r" ?(z|utc|gmt|[+-]\d\d(?::?\d\d)?)?$"
)
_QUARTER_WORD = r"(?:q|qtr|quarter|t|k)"
_ROMAN = {"i": 1, "ii": 2, "iii": 3, "iv": 4}
_QUARTERS = [
    re.compile(form)
    for form in (
        rf"(?P<year>\d{{4}}|\d\d)[-/:. _]*{_QUARTER_WORD} ?0?(?P<part>[1-4])",
        rf"{_QUARTER_WORD} ?(?P<part>[1-4])[-/. ',]+(?:fy ?)?(?P<year>\d{{4}}|\d\d)",
        rf"(?P<part>[1-4])(?:st|nd|rd|th)? ?{_QUARTER_WORD}[-/ ']*(?P<year>\d{{4}}|\d\d)",
        r"(?P<year>\d{4})[-/:. ]+(?P<part>iv|i{1,3})",
    )
]
_NUMBERED = re.compile(r"(?:day|week|month|period|year) ?(\d{1,9})")
_ISO = re.compile(r"\d{4}-\d\d-\d\d([ T]([01]\d|2[0-3]):\d\d(:\d\d)?)?", re.ASCII)
_FLAG = re.compile(r" ?(\*+|[(\[][epr][)\]])$")
_UNTIL = re.compile(r" (?:[-–]|to) ")
_MONTH_SPAN = re.compile(r"(?:(\d{4}) )?([a-z]+)\.? ?[-–] ?([a-z]+)\.?(?: (\d{4}))?")
_INITIALS = "djfmamjjasondj"
_WHOLE_YEAR = re.compile(r"m13|q05|s03|a01|ann|annual( \w+)?|year|total|average|avg|mean")
PER_YEAR = {"year": 1, "half": 2, "quarter": 4, "month": 12}
DATE_ORDERS = ("dmy", "mdy", "ymd")


def folded(text: str) -> str:
    """Lower case, without accents or wide forms."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return " ".join("".join(c for c in letters if not unicodedata.combining(c)).split())


def month_number(cell: str) -> int | None:
    """1 for January, Jan or M01."""
    text = folded(cell).rstrip(".")
    return int(text[1:]) if re.fullmatch(r"m(0?[1-9]|1[0-2])", text) else _MONTHS.get(text)


def quarter_number(cell: str) -> int | None:
    """1 for Q1, Qtr 1 or I."""
    found = re.fullmatch(rf"{_QUARTER_WORD} ?0?([1-4])", text := folded(cell))
    return int(found[1]) if found else _ROMAN.get(text)


def part_of_year(cell: str) -> tuple[str, int] | None:
    """The unit and number of a named part of a year: a month, a quarter, a half or the whole."""
    text = folded(cell)
    if month := month_number(cell):
        return "month", month
    if quarter := quarter_number(cell):
        return "quarter", quarter
    if len(text) == 3 and text in _INITIALS:
        return "month", _INITIALS.index(text) + 1  # A season such as DJF has its middle month.
    if half := re.fullmatch(r"(?:s|h|half) ?0?([12])", text):
        return "half", int(half[1])
    return ("year", 1) if _WHOLE_YEAR.fullmatch(text) else None


def in_year(unit: str, year: int, part: int, short_year: bool = False) -> Moment:
    """Month, quarter or half `part` of `year`."""
    parts = PER_YEAR[unit]
    if not (1 <= part <= parts and 1 <= year <= 9999):
        raise ValueError(f"no such {unit}")
    return Moment(unit, year * parts + part - 1, short_year)


def is_date(cell: str) -> bool:
    return bool(date_readings(cell))


@lru_cache(maxsize=1024)
def date_readings(cell: str) -> dict[str, Moment]:
    """Each time that the text could mean, by the convention that it would be following."""
    if len(cell) > 60 or not re.search(r"\d", cell):
        return {}
    if _ISO.fullmatch(cell):
        # The commonest form, and the only one that comes by the million.
        with suppress(ValueError):
            return {"ymd": Moment("date", datetime.fromisoformat(cell))}
    text = _FLAG.sub("", _WEEKDAY.sub("", folded(cell.lstrip("'"))))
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
        return {"clock": Moment("clock", datetime.combine(date(2000, 1, 1), time()) + clock[0])}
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


def _calendar_readings(text: str) -> dict[str, Moment]:
    with suppress(ValueError):
        for form in _QUARTERS:
            if found := form.fullmatch(text):
                year, short = _year(found["year"])
                part = _ROMAN.get(found["part"]) or int(found["part"])
                return {"quarter": in_year("quarter", year, part, short)}
        if (found := _MONTH_SPAN.fullmatch(text)) and bool(found[1]) != bool(found[4]):
            first, last = _MONTHS.get(found[2], 0), _MONTHS.get(found[3], 0)
            if first % 3 == 1 and last == first + 2:
                return {"quarter": in_year("quarter", int(found[1] or found[4]), last // 3)}
        if found := re.fullmatch(r"(\d{4})[- ]?[sh]([12])", text):
            return {"half": in_year("half", int(found[1]), int(found[2]))}
        if found := re.fullmatch(r"(\d{4})m(\d\d)d(\d\d)", text):
            return _in_orders(list(found.groups()), ("ymd",))
        if found := re.fullmatch(r"(\d{4})[- ]?w(\d\d?)", text):
            monday = datetime.fromisocalendar(int(found[1]), int(found[2]), 1)
            return {"week": Moment("date", monday)}
    if found := re.fullmatch(r"fy ?(\d{4})|(\d{4})年", text):
        return {"year": Moment("year", int(found[1] or found[2]))}
    if found := _NUMBERED.fullmatch(text):
        return {"counter": Moment("counter", int(found[1]))}
    text = re.sub(r"(?<=\d)(st|nd|rd|th)\b| de\b|[月日]$", "", text)
    text = re.sub(r"(?<=^\d{4})[- ]?mm?(?=\d)|[年月]", "-", text)
    if not re.fullmatch(r"[\da-z]+(?:[-/:., ']+[\da-z]+){0,2}", text):
        return {}
    parts = re.findall(r"\d+|[a-z]+", text)
    if any(map(str.isalpha, parts)):
        return _named_month_readings(parts)
    if re.fullmatch(r"\d+([-/.]) ?\d+\1 ?\d+", text):
        return _in_orders(parts, ("ymd",) if len(parts[0]) == 4 else DATE_ORDERS)
    if not re.fullmatch(r"\d{4}[-/:]\d+|\d\d?[-/]\d{4}", text):
        return {}
    readings = _in_orders(parts, ("ym", "my"))
    year, part = sorted(parts, key=len, reverse=True)
    if (len(part) == 1 or ":" in text) and 1 <= int(part) <= 4 and int(year):
        readings["quarter"] = in_year("quarter", int(year), int(part))
    if part in (str(int(year) + 1), str(int(year) + 1)[2:]):
        readings["fiscal"] = Moment("year", int(year))
    return readings


def _named_month_readings(parts: list[str]) -> dict[str, Moment]:
    shape = "".join("m" if part in _MONTHS else "9" if part.isdecimal() else "?" for part in parts)
    orders = {"m9": ("my",), "9m": ("ym",), "m99": ("mdy",), "9m9": ("dmy",)}.get(shape, ())
    if shape == "9m9" and len(parts[0]) == 4:
        orders = ("ymd",)
    numbers = [str(_MONTHS.get(part, part)) for part in parts]
    found = _in_orders(numbers, orders)
    return {"named": found.popitem()[1]} if found else {}


def _in_orders(parts: list[str], orders: tuple[str, ...]) -> dict[str, Moment]:
    readings = {}
    for order in orders:
        fields = dict(zip(order, parts, strict=True))
        if len(fields["m"]) > 2 or len(fields.get("d", "")) > 2:
            continue
        with suppress(ValueError):
            (year, short), month = _year(fields["y"]), int(fields["m"])
            if "d" in fields:
                readings[order] = Moment("date", datetime(year, month, int(fields["d"])), short)
            else:
                readings["month"] = in_year("month", year, month, short)
    return readings


def to_the_second(moment: datetime) -> datetime:
    """Spreadsheets keep times as fractions of a day, so 01:00 may come back as 00:59:59.997."""
    if moment.year == 9999:
        return moment
    nearest = (moment + timedelta(seconds=0.5)).replace(microsecond=0)
    return nearest if abs(nearest - moment) < timedelta(milliseconds=10) else moment


def numeric_readings(number: Decimal) -> dict[str, Moment]:
    """Each time that a bare number could mean in a column of dates."""
    readings: dict[str, Moment] = {}
    whole = int(number)
    digits = str(whole)
    if number - whole in (0, 0.5) and 1000 <= whole < 3000:
        readings["year" if number == whole else "middle of year"] = Moment("year", whole)
    if 1000 <= whole < 3000:
        for unit, parts in (("month", 12), ("quarter", 4)):
            # R's time() writes February 1949 as 1949.083; others write 1949.02.
            elapsed, part = (number - whole) * parts, (number - whole) * (100 if parts > 4 else 10)
            if abs(elapsed - round(elapsed)) < 0.07 and round(elapsed) < parts:
                readings[f"fraction {unit}"] = in_year(unit, whole, round(elapsed) + 1)
            if abs(elapsed % 1 - Decimal("0.5")) < 0.15:
                readings[f"middle of {unit}"] = in_year(unit, whole, int(elapsed) + 1)
            if part == int(part) and 1 <= part <= parts:
                readings[f"numbered {unit}"] = in_year(unit, whole, int(part))
    elif 3000 <= whole < 80_000:
        elapsed_time = timedelta(seconds=round(number * 86_400))
        readings["serial"] = Moment("date", datetime(1899, 12, 30) + elapsed_time)
    if number != whole:
        if 1 <= whole <= 12 and (year := (number - whole) * 10_000) == int(year) >= 1000:
            readings["month first"] = in_year("month", int(year), whole)
        return readings
    if "1500" <= digits[:4] < "2200":
        if len(digits) == 5 and digits[4] in "1234":
            readings["quarter"] = in_year("quarter", int(digits[:4]), int(digits[4]))
        if len(digits) == 6:
            readings |= _in_orders([digits[:4], digits[4:]], ("ym",))
            if digits[4:] == "13":  # The thirteenth month is the whole year.
                readings["year"] = Moment("year", int(digits[:4]))
        if len(digits) == 8:
            readings |= _in_orders([digits[:4], digits[4:6], digits[6:]], ("ymd",))
        if len(digits) in (10, 12) and digits[:4] >= "1900":
            with suppress(ValueError):
                stamp = datetime.strptime(digits.ljust(12, "0"), "%Y%m%d%H%M")
                readings["ymdh"] = Moment("date", stamp)
    if whole > 0 and len(digits) in (9, 10, 12, 13):
        elapsed_time = timedelta(milliseconds=whole * (1000 if len(digits) <= 10 else 1))
        readings["unix"] = Moment("date", datetime(1970, 1, 1) + elapsed_time)
    return readings
