"""What every job file may hold, and the comment that explains each key."""

from functools import partial

from pyboxjen.archive._programs import PROGRAMS
from pyboxjen.archive._programs.program import Key, Program, Section

FORMAT_NAME = "pyboxjen-job"
FIRST_VERSION, VERSION = 1, 3

_optional = partial(Key, required=False)
_from_2, _from_3 = partial(_optional, since=2), partial(_optional, since=3)
*_OTHER_PROGRAMS, _LAST_PROGRAM = PROGRAMS

_SETTINGS = (
    Key("format", "text", ""),
    Key("version", "integer", "of this file's layout"),
    Key("program", "text", f"{', '.join(_OTHER_PROGRAMS)} or {_LAST_PROGRAM}"),
    _optional("machine", "text", "ibm360, ieee32 or ieee64"),
    _optional("as_published", "switch", "true brings back the original's defects"),
)
_HEADING = Key("heading", "text", "the data file's first line")
_FILE = Key("file", "text", "any table; the path starts from this file's folder")
_DFORM = _optional(
    "dform", "text", "FORMAT of the data cards; without it, punch picks one that fits"
)
# These are read_table's options, and it checks them.
_TABLE_OPTIONS = (
    _optional("columns", "any", "the series to use, in order"),
    _optional("index", "any", "the column of times"),
    _optional("sheet", "any", "a workbook's sheet"),
    _optional("header", "integer", "the header's row"),
    _optional("footer", "integer", "rows to leave out at the end"),
    _optional("separator", "text", "between the columns"),
    _optional("decimal", "text", "the decimal mark"),
    _optional("date_order", "text", "of day, month and year"),
    _optional("encoding", "text", "of the table"),
    _from_2("format", "text", "the FORMAT to read the file under, if it holds data cards"),
    _from_2("series", "integer", "the cards' values for each time"),
    _from_2("blanks", "text", "zero or null, for a blank inside a card's number"),
    _from_2("by", "labels", "the column that says which series a row belongs to"),
    _from_2("where", "choices", "the rows to keep, by what their columns hold"),
    _from_2("start", "label", "the first time to use"),
    _from_2("end", "label", "the last time to use"),
    _from_2("missing", "labels", "the codes that stand for a missing value"),
    _from_2("frequency", "text", "of the times"),
    _from_2("layout", "text", "of the table"),
    _from_3("consecutive", "switch", "true if each series' cards come whole, in turn"),
    _from_3("tape_file", "integer", "which file of a tape image holds the cards"),
    _from_3("date_format", "text", "of the times, in strptime's codes"),
    _from_3("aggregate", "text", "sum, mean, count or last, of the rows in each period"),
)
STACK = (*_SETTINGS[:2], Key("runs", "texts", "the job file of each run, in order", since=3))
"""The keys of a job file that only names others."""
ORIGINAL = (
    Key("file", "text", "the old deck: punch changes only the cards that it must", since=3),
    _from_3("program", "text", "that reads it, if its layout does not tell"),
    _from_3("blanks", "text", "zero or null, for a blank inside its numbers"),
    _from_3("encoding", "text", "of that file"),
    _from_3("tape_file", "integer", "which file of a tape image holds the deck"),
)


def settings_of(program: Program) -> tuple[Key, ...]:
    """The keys that stand above every section."""
    return (*_SETTINGS, _HEADING) if program.list_directed else _SETTINGS


def sections_of(program: Program) -> dict[str, Section]:
    source = (_FILE,) if program.list_directed else (_FILE, _DFORM)
    return {"data": Section((*source, *_TABLE_OPTIONS)), **program.sections}
