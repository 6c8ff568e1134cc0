"""Times in a form that the user describes with strptime's codes."""

import re
from contextlib import suppress
from datetime import datetime

from pyboxjen._times.text.moments import counted_days, counted_round, with_centuries
from pyboxjen._times.text.words import MONTHS, folded
from pyboxjen._times.units import PER_YEAR, Moment, in_year

_DIGITS = {"Y": 4, "G": 4, "j": 3, "q": 1, **dict.fromkeys("ymdHMSUWV", 2)}
_CODES = {*_DIGITS, *"aAbBfIpuwzZ"}
# From the finest.
_UNITS = {"date": "djUWV", "month": "mbB", "quarter": "q", "year": "Yy"}
_SHORTHAND = {"%F": "%Y-%m-%d", "%D": "%m/%d/%y", "%T": "%H:%M:%S", "%R": "%H:%M", "%e": "%d"}
_ISO = re.compile(r"\d{4}-\d\d-\d\d( \d\d:\d\d:\d\d)?")


class DateFormat:
    """strptime's codes, and %q for a quarter. A form that can tell no time raises ValueError."""

    def __init__(self, form: str) -> None:
        form = re.sub(r"%-?(.)", lambda code: _SHORTHAND.get(code[0], f"%{code[1]}"), form)
        codes = [code for code in re.findall(r"%(.?)", form) if code != "%"]
        self._codes = set(codes)
        self.unit = next((unit for unit, own in _UNITS.items() if self._codes & set(own)), "clock")
        self._check(codes)
        packed = re.fullmatch(r"(%\w)+", form) and self._codes <= set(_DIGITS)
        self._width = sum(_DIGITS[code] for code in codes) if packed else 0
        self._form, self._added = form.replace("%q", "%m"), ""
        self._yearless = self.unit != "clock" and not self._codes & set("YyG")
        if self._yearless:
            # Only a leap year has every day.
            self._form, self._added = re.sub("%[UWV]", "%j", self._form) + " %Y", " 2000"
        elif self._codes & set("UWV") and not self._codes & set("aAuwd"):
            # strptime passes over a week's number unless it has a weekday too.
            self._form = (form.replace("%Y", "%G") if "V" in codes else form) + " %u"
            self._added = " 1"

    def _check(self, codes: list[str]) -> None:
        given = self._codes
        if unknown := sorted(given - _CODES):
            raise ValueError(f"%{unknown[0]} is not a code that is read")
        if len(given) < len(codes) or ("q" in given and self.unit != "quarter"):
            raise ValueError("it gives one part of the time twice")
        if "d" in given and not given & set(_UNITS["month"]):
            raise ValueError("it has a day but no month, which is %m")
        if given & set("HIM") and self.unit not in ("date", "clock"):
            raise ValueError("it has a time of day but no day; a month is %m, and a minute %M")
        if self.unit == "clock" and not given & set("HI"):
            raise ValueError("it has no code for a part of the time")
        if self.unit == "date" and given & set("HI") and not given & set("YyG"):
            raise ValueError("it has a day and an hour, but no year")

    def moment(self, cell: str) -> Moment | None:
        # A spreadsheet drops the zero from 010224.
        lost_zero = cell.isdecimal() and len(cell) == self._width - 1
        text = f"0{cell}" if lost_zero else cell
        if len(text) < self._width:
            return None
        numbered = re.sub(r"[^\W\d_]+", lambda w: str(MONTHS.get(folded(w[0]), w[0])), text)
        for spelt, form in ((text, self._form), (numbered, re.sub("%[bB]", "%m", self._form))):
            with suppress(ValueError, re.error):
                return self._moment(datetime.strptime(spelt + self._added, form))
        return None

    def _moment(self, time: datetime) -> Moment:
        if self.unit in ("date", "clock"):
            return Moment(self.unit, time, "y" in self._codes)
        return in_year(self.unit, time.year, time.month, "y" in self._codes)

    def in_iso(self, cells: list[str]) -> dict[str, str]:
        """ISO's spelling of the cells that are in this form, or in ISO's as a workbook's are."""
        found = {cell: moment for cell in cells if (moment := self.moment(cell))}
        with suppress(ValueError):
            found = dict(zip(found, with_centuries(list(found.values())), strict=True))
        if self._yearless and found:
            counts = self._counts(list(found.values()))
            return {cell: f"period {count}" for cell, count in zip(found, counts, strict=True)}
        stored = {cell: cell for cell in cells if _ISO.fullmatch(cell)}
        return stored | {cell: _spelt(moment) for cell, moment in found.items()}

    def _counts(self, moments: list[Moment]) -> list[int]:
        """With no year, its days, weeks, months or quarters can only be counted."""
        days = [moment.value for moment in moments if isinstance(moment.value, datetime)]
        if "d" in self._codes:
            return counted_days([(day.month, day.day) for day in days])
        if not days:
            size = PER_YEAR[self.unit]
            return counted_round([int(moment.key) % size + 1 for moment in moments], size)
        numbers = [day.timetuple().tm_yday for day in days]
        return counted_round(numbers, max(*numbers, 365 if "j" in self._codes else 52))


def _spelt(moment: Moment) -> str:
    time = moment.value
    if isinstance(time, datetime) and moment.unit == "clock":
        return time.time().isoformat()
    return time.isoformat() if isinstance(time, datetime) and time.tzinfo else str(moment)
