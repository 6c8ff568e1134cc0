"""The options of `read_table`, checked."""

import re
from collections.abc import Iterable, Mapping
from numbers import Integral, Real
from typing import Any

from pyboxjen._times import Timeline, is_time, label
from pyboxjen._times.text import DATE_ORDERS, DateFormat
from pyboxjen._wording import option
from pyboxjen.errors import InputError

# In order of preference. "" is a file of one column.
SEPARATORS = {"tab": "\t", "semicolon": ";", "pipe": "|", "comma": ",", "space": " ", "none": ""}
LAYOUTS = ("columns", "long", "rows", "calendar")
# From the coarsest, each with its other spellings.
FREQUENCIES = {
    "year": "years yearly annual annually a y",
    "half": "halves half-year half-yearly semiannual s",
    "quarter": "quarters quarterly q",
    "month": "months monthly m",
    "week": "weeks weekly w",
    "day": "days daily d",
    "hour": "hours hourly h",
}
AGGREGATES = ("sum", "mean", "count", "last")


class Options:
    """Each is None if it was not given, and is then worked out from the file."""

    def __init__(self, given: Mapping[str, Any]) -> None:
        get = given.get
        self.given = given
        self.columns = _names("columns", get("columns"))
        self.index = _names("index", get("index"))
        self.by = _names("by", get("by"))
        self.where = _conditions(get("where"))
        self.date_format = _date_format(get("date_format"))
        self.start, self.end = (_time(end, get(end), self.date_format) for end in ("start", "end"))
        self.missing = _texts("missing", get("missing"))
        spellings = {w: name for name, words in FREQUENCIES.items() for w in words.split()}
        self.frequency = _choice("frequency", get("frequency"), _same(FREQUENCIES), spellings)
        self.aggregate = _choice("aggregate", get("aggregate"), _same(AGGREGATES))
        self.layout = _choice("layout", get("layout"), _same(LAYOUTS))
        self.sheet: str | int | None = get("sheet")
        self.header = _count("header", get("header"), 0)
        self.footer = _count("footer", get("footer"), 0)
        self.separator = _separator(get("separator"))
        self.decimal = _choice("decimal", get("decimal"), {"point": ".", "comma": ","})
        self.date_order = _choice("date_order", get("date_order"), _same(DATE_ORDERS))
        self.encoding: str | None = get("encoding")
        self.format = None if get("format") is None else str(get("format"))
        self.series = _count("series", get("series"), 1)
        self.consecutive = _switch("consecutive", get("consecutive"))
        self.blanks = _choice("blanks", get("blanks"), _same(["zero", "null"]))
        self.file = _count("file", get("file"), 1)
        # Not public: the rows that continue a model's data count even where they are blank.
        self.keep_blanks = bool(get("keep_blanks"))
        # Nor is this: those rows may be too few to show the calendar of the model's timeline.
        self.like: Timeline | None = get("like")
        self._check_together()

    @property
    def undated(self) -> bool:
        """Whether the rows are to be taken in the order of the file, with no times."""
        if self.index is None:
            return self.format is not None
        return [name.lower() for name in self.index] in ([], ["none"])

    def _check_together(self) -> None:
        for name in ("series", "consecutive", "blanks", "file"):
            if self.format is None and getattr(self, name):
                raise InputError(
                    option(name) + " is for data cards. Give their FORMAT with " + option("format")
                )
        if self.consecutive and self.series is None:
            raise InputError(
                option("consecutive", True)
                + " needs the number of series. Give "
                + option("series")
            )
        for name in ("date_format", "aggregate"):
            if self.undated and getattr(self, name):
                raise InputError(
                    option(name) + " needs times. Name their column with " + option("index") + "."
                )
        if self.by and self.layout == "columns":
            raise InputError(
                option("by")
                + " is for a long table, and "
                + option("layout", "columns")
                + " says that this is not one. Leave out one of them."
            )


def _same(words: Iterable[str]) -> dict[str, str]:
    return {word: word for word in words}


def _listed(given: Any) -> list[Any]:
    return list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]


def _names(name: str, given: Any) -> list[str] | None:
    if given is None:
        return None
    names = _listed(given)
    if not all(isinstance(item, str) for item in names):
        raise InputError(f"{name} cannot be {given!r}. Give a column's name, or a list of names.")
    return names


def _texts(name: str, given: Any) -> list[str]:
    items = [] if given is None else _listed(given)
    if not all(isinstance(item, str | Real) or is_time(item) for item in items):
        raise InputError(f"{name} cannot be {given!r}. Give text or a number, or a list of them.")
    return [label(item).strip() for item in items]


def _conditions(given: Any) -> dict[str, list[str]]:
    if given is None:
        return {}
    if not isinstance(given, Mapping) or not all(isinstance(name, str) for name in given):
        raise InputError(
            f"where cannot be {given!r}. Give a column and its value, as in "
            + option("where", {"area": "north"})
            + "."
        )
    return {name: _texts("where", wanted) for name, wanted in given.items()}


def _date_format(given: Any) -> DateFormat | None:
    try:
        return None if given is None else DateFormat(str(given))
    except ValueError as error:
        raise InputError(
            option("date_format", given)
            + f" cannot be used: {error}. Give strptime's codes, as in %d.%m.%Y."
        ) from None


def _time(name: str, given: Any, form: DateFormat | None) -> str | None:
    if given is not None and not (is_time(given) or isinstance(given, Real)):
        raise InputError(f"{name} cannot be {given!r}. Give a time such as 1990 or '1990-03'.")
    if given is None:
        return None
    text = label(given).strip()
    return form.in_iso([text]).get(text, text) if form else text


def _count(name: str, given: Any, least: int) -> int | None:
    if given is None:
        return None
    if not isinstance(given, Integral) or isinstance(given, bool) or int(given) < least:
        raise InputError(f"{name} cannot be {given!r}. Give a whole number, {least} or more.")
    return int(given)


def _switch(name: str, given: Any) -> bool:
    if given not in (None, True, False):
        raise InputError(f"{name} cannot be {given!r}. Give true or false.")
    return bool(given)


def _separator(given: Any) -> str | None:
    if isinstance(given, str) and re.fullmatch(r'[^\w"\r\n]', given):
        return given
    return _choice("separator", given, SEPARATORS, {r"\t": "\t"})


def _choice(
    name: str, given: Any, choices: dict[str, str], spellings: dict[str, str] | None = None
) -> str | None:
    if given is None:
        return None
    known = choices | _same(choices.values()) | (spellings or {})
    if str(given).lower() not in known:
        raise InputError(f"{name} cannot be {given!r}. Choose from {', '.join(choices)}.")
    return known[str(given).lower()]
