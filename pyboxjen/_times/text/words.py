"""The names of the parts of a year."""

import re
import unicodedata

# English, German, French, Spanish, Italian, Portuguese, Dutch, the Scandinavian languages, Polish,
# Turkish and Russian, without accents.
_MONTH_NAMES = (
    "january januar janner janvier enero gennaio janeiro januari styczen stycznia ocak "
    "январь января",
    "february februar fevrier febrero febbraio fevereiro februari luty lutego subat "
    "февраль февраля",
    "march marz mrz mars marzo marco maart mrt marts marzec marca mart март марта",
    "april avril abril aprile kwiecien kwietnia nisan апрель апреля",
    "may mai mayo maggio maio mei maj maja mayıs маи мая",
    "june juni juin junio giugno junho czerwiec czerwca haziran июнь июня",
    "july juli juillet julio luglio julho lipiec lipca temmuz июль июля",
    "august aout agosto augustus augusti sierpien sierpnia agustos август августа",
    "september septembre septiembre settembre setembro wrzesien wrzesnia eylul сентябрь сентября",
    "october oktober octobre octubre ottobre outubro pazdziernik pazdziernika ekim октябрь октября",
    "november novembre noviembre novembro listopad listopada kasım ноябрь ноября",
    "december dezember decembre diciembre dicembre dezembro desember grudzien grudnia aralık "
    "декабрь декабря",
)
MONTHS = {
    name[:length]: number
    for number, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for length in (3, 4, None)
    if name[:length] != "jui"
}
QUARTER_WORD = r"(?:q|qtr|quarter|t|k)"
ROMAN = {"i": 1, "ii": 2, "iii": 3, "iv": 4}
_INITIALS = "djfmamjjasondj"
_WHOLE_YEAR = re.compile(r"m13|q05|s03|a01|ann|annual( \w+)?|year|total|average|avg|mean")


def folded(text: str) -> str:
    """Lower case, without accents or wide forms."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return " ".join("".join(c for c in letters if not unicodedata.combining(c)).split())


def month_number(cell: str) -> int | None:
    """1 for January, Jan or M01."""
    text = folded(cell).rstrip(".")
    return int(text[1:]) if re.fullmatch(r"m(0?[1-9]|1[0-2])", text) else MONTHS.get(text)


def quarter_number(cell: str) -> int | None:
    """1 for Q1, Qtr 1 or I."""
    found = re.fullmatch(rf"{QUARTER_WORD} ?0?([1-4])", text := folded(cell))
    return int(found[1]) if found else ROMAN.get(text)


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
