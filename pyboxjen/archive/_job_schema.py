"""What a job file may hold for each program, and the comment that explains each key."""

from typing import NamedTuple

FORMAT_NAME = "pyboxjen-job"
VERSION = 1


class Key(NamedTuple):
    name: str
    kind: str
    """integer, real, text, cards, matrix or matrices; or any, where the user checks it."""
    note: str


Section = tuple[Key, ...]

ITERM = Key("iterm", "integer", "index of the first term; the last follows from the data")
MODEL = (
    Key("ndiff1", "integer", "lag of the first difference, or 0 for none"),
    Key("ndiff2", "integer", "lag of the second difference, or 0 for none"),
    Key("iavg", "integer", "1 removes the mean after differencing"),
    Key("kmax", "integer", "autocorrelations to print"),
    Key("lmax", "integer", "order of the autoregression, up to 25"),
)
SEARCH = (
    Key("nsrt1", "integer", "grid points for T1, the moving average at lag 1; up to 10"),
    Key("t1min", "real", "first value of T1"),
    Key("t1max", "real", "last value of T1"),
    Key("nsrt2", "integer", "grid points for T2, at lag 2 or at the season; up to 10"),
    Key("t2min", "real", "first value of T2"),
    Key("t2max", "real", "last value of T2"),
    Key("lsea", "integer", "length of the season; under 2, T2 belongs to lag 2"),
)
PLOT = (
    Key("minv", "integer", "value at the plot's left edge"),
    Key("maxv", "integer", "value at its right edge"),
    Key("npts", "integer", "its width in columns, up to 135"),
    Key("phform", "cards", "FORMAT of the heading: up to three cards of 72 columns"),
    Key("pdform", "text", "FORMAT of a line: index, data, forecast, then NPTS marks"),
)

SECTIONS: dict[str, dict[str, Section]] = {
    "main1": {"series": (ITERM,), "models": MODEL, "plot": PLOT},
    "main2": {"series": (ITERM,), "model": MODEL, "search": SEARCH, "plot": PLOT},
    "macorr": {
        "model": (
            Key("nl", "integer", "lags to correlate, and the highest order to fit; up to 10"),
            Key("ic", "integer", "highest order to get a canonical analysis, or 0 for none"),
        )
    },
    "forcst": {
        "model": (
            Key("phi", "matrices", "autoregressive matrices, lag 1 first, row by row"),
            Key("sigma", "matrix", "covariance matrix of the residuals"),
        ),
        "forecast": (
            Key("it", "integer", "row of the data to forecast from"),
            Key("nforc", "integer", "steps to forecast, up to 10"),
        ),
    },
}
REPEATED_SECTIONS = ("models",)

SETTINGS = (
    Key("format", "text", ""),
    Key("version", "integer", "of this file's layout"),
    Key("program", "text", "main1, main2, macorr, forcst, g13dbf or g13bhf"),
    Key("machine", "text", "ibm360, ieee32 or ieee64"),
    Key("as_published", "switch", "true brings back the original's defects"),
    Key("heading", "text", "the data file's first line"),
)
# The rest are read_table's options, and it checks them.
DATA = (
    Key("file", "text", "any table; the path starts from this file's folder"),
    Key("dform", "text", "FORMAT of the data cards; without it, punch picks one that fits"),
    Key("columns", "any", "the series to use, in order"),
    Key("index", "any", "the column of times"),
    Key("sheet", "any", "a workbook's sheet"),
    Key("header", "integer", "the header's row"),
    Key("footer", "integer", "rows to leave out at the end"),
    Key("separator", "text", "between the columns"),
    Key("decimal", "text", "the decimal mark"),
    Key("date_order", "text", "of day, month and year"),
    Key("encoding", "text", "of the table"),
)


def sections_of(program: str) -> dict[str, Section]:
    if program in SECTIONS:
        return SECTIONS[program]
    from pyboxjen.nag import _examples

    notes = _examples.NOTES[program]
    return {"parameters": tuple(Key(name, "any", note) for name, note in notes.items())}
