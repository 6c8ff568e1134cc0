"""What every job file may hold, and the comment that explains each key."""

from functools import partial

from pyboxjen.archive._programs import PROGRAMS
from pyboxjen.archive._programs.program import Key, Program, Section

FORMAT_NAME = "pyboxjen-job"
FIRST_VERSION, VERSION = 1, 2

_optional = partial(Key, required=False)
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
    # From version 2.
    _optional("format", "text", "the FORMAT to read the file under, if it holds data cards"),
    _optional("series", "integer", "the cards' values for each time"),
    _optional("blanks", "text", "zero or null, for a blank inside a card's number"),
    _optional("by", "labels", "the column that says which series a row belongs to"),
    _optional("where", "choices", "the rows to keep, by what their columns hold"),
    _optional("start", "label", "the first time to use"),
    _optional("end", "label", "the last time to use"),
    _optional("missing", "labels", "the codes that stand for a missing value"),
    _optional("frequency", "text", "of the times"),
    _optional("layout", "text", "of the table"),
)


def settings_of(program: Program) -> tuple[Key, ...]:
    """The keys that stand above every section."""
    return (*_SETTINGS, _HEADING) if program.list_directed else _SETTINGS


def sections_of(program: Program) -> dict[str, Section]:
    source = (_FILE,) if program.list_directed else (_FILE, _DFORM)
    return {"data": Section((*source, *_TABLE_OPTIONS)), **program.sections}
