"""BOXJEN's two main programs: MAIN1 identifies, and MAIN2 estimates."""

import math
from collections.abc import Sequence
from decimal import Decimal
from functools import partial

from pyboxjen.archive._programs import boxjen_scripts
from pyboxjen.archive._programs.card_decks import (
    as_text,
    data_cards,
    fields_used,
    format_cards,
    integer_card,
    job_content,
    run_port,
    variables_of,
)
from pyboxjen.archive._programs.fields import DoesNotFit, punch_values
from pyboxjen.archive._programs.program import Content, Key, Parts, Program, Rows, Section
from pyboxjen.errors import InputError
from pyboxjen.fortran import MACHINES, Card, CardReader, Field, parse_format

_SERIES = Section(
    (Key("iterm", "integer", "index of the first term; the last follows from the data"),)
)
_MODEL = (
    Key("ndiff1", "integer", "lag of the first difference, or 0 for none"),
    Key("ndiff2", "integer", "lag of the second difference, or 0 for none"),
    Key("iavg", "integer", "1 removes the mean after differencing"),
    Key("kmax", "integer", "autocorrelations to print"),
    Key("lmax", "integer", "order of the autoregression, up to 25"),
)
_SEARCH = (
    Key("nsrt1", "integer", "grid points for T1, the moving average at lag 1; up to 10"),
    Key("t1min", "real", "first value of T1"),
    Key("t1max", "real", "last value of T1"),
    Key("nsrt2", "integer", "grid points for T2, at lag 2 or at the season; up to 10"),
    Key("t2min", "real", "first value of T2"),
    Key("t2max", "real", "last value of T2"),
    Key("lsea", "integer", "length of the season; under 2, T2 belongs to lag 2"),
)
_PLOT = (
    Key("minv", "integer", "value at the plot's left edge"),
    Key("maxv", "integer", "value at its right edge"),
    Key("npts", "integer", "its width in columns, up to 135"),
    Key("phform", "cards", "FORMAT of the heading: up to three cards of 72 columns"),
    Key("pdform", "text", "FORMAT of a line: index, data, forecast, then NPTS marks"),
)
_MAIN1_SECTIONS = {
    "series": _SERIES,
    "models": Section(_MODEL, repeated=True),
    "plot": Section(_PLOT),
}
_MAIN2_SECTIONS = {
    "series": _SERIES,
    "model": Section(_MODEL),
    "search": Section(_SEARCH),
    "plot": Section(_PLOT),
}
_SEARCH_CARD = "(I10,2F10.2,I10,2F10.2,I10)"


def _after_data(cards: Sequence[Card], blanks: str, machine: str) -> Sequence[Card]:
    """The cards that follow the data."""
    reader = CardReader(MACHINES[machine], blanks, lambda _kind, _message: None)
    reader.load(cards)
    form = reader.format("DFORM")
    iterm, lterm = reader.integers("(2I10)", "ITERM", "LTERM")
    if not 0 < iterm <= lterm < 10_000:
        return []
    # The data are only counted, so that a fault in them does not hide the program.
    slashes = sum(descriptor.code == "/" for descriptor in form.walk(lterm - iterm + 1))
    return reader.unread[slashes + 1 :]


def _has_search(cards: Sequence[Card], blanks: str, machine: str | None) -> bool:
    """The two programs' decks are alike until the data end."""
    try:
        rest = _after_data(cards, blanks, machine or "ibm360")
    except InputError:
        # Either program will report the fault.
        return False
    if rest and fields_used(rest[0]) > 1:
        return True
    return len(rest) > 1 and (fields_used(rest[1]) > 5 or "." in rest[1].text[10:30])


def _take_apart(sections: dict[str, Section], _: Sequence[Card], fields: Sequence[Field]) -> Parts:
    read = variables_of(fields)
    return Parts(job_content(read, sections), ["value"], [[value] for value in read["dat"]])


def _card_of(table: Content, keys: Sequence[Key]) -> str:
    return integer_card(*(table[key.name] for key in keys if key.kind == "integer"))


def _deck(parts: Parts, steps: Sequence[str]) -> str:
    job, _, rows = parts
    if len(rows[0]) != 1:
        raise InputError(
            f"[data] columns: {job['program']} takes one series, and the table has "
            f'{len(rows[0])}. Name one, as in columns = ["sales"].'
        )
    first, plot = job["series"]["iterm"], job["plot"]
    form, *data = data_cards(job, [("data row {}", [row[0] for row in rows])])
    return as_text(
        [
            form,
            integer_card(first, first + len(rows) - 1),
            *data,
            *steps,
            _card_of(plot, _PLOT),
            *format_cards("[plot] phform", plot["phform"], 3),
            *format_cards("[plot] pdform", [plot["pdform"]], 1),
        ]
    )


def _main1_deck(parts: Parts) -> str:
    models = [_card_of(model, _MODEL) for model in parts.job["models"]]
    return _deck(parts, [integer_card(len(models)), *models])


def _main2_deck(parts: Parts) -> str:
    values = [Decimal(parts.job["search"][key.name]) for key in _SEARCH]
    try:
        search = punch_values(parse_format(_SEARCH_CARD), values)
    except DoesNotFit as error:
        name = _SEARCH[error.index].name
        raise InputError(f"[search] {name}: {error}. Round it to ten columns.") from None
    return _deck(parts, [_card_of(parts.job["model"], _MODEL), *search])


def _starting_model(rows: Rows, ndiff1: int) -> Content:
    kmax = max(1, min(24, len(rows) // 4))
    return {"ndiff1": ndiff1, "ndiff2": 0, "iavg": 1, "kmax": kmax, "lmax": min(2, kmax)}


def _starting_frame(rows: Rows) -> Content:
    """The sections that both programs have, with a plot that holds every value."""
    values = [row[0] for row in rows]
    # An integer must fit its ten columns.
    minv = min(max(math.floor(min(values)), 1 - 10**9), 10**9 - 1)
    maxv = min(max(math.ceil(max(values)), minv + 1), 10**9)
    plot = {
        "minv": minv,
        "maxv": maxv,
        "npts": 51,
        "phform": ["(1H1,14X,'DATA',7X,'FORECAST')"],
        "pdform": "(1X,I4,2G15.6,4X,51A1)",
    }
    return {"series": {"iterm": 1}, "plot": plot}


def _main1_starter(rows: Rows) -> Content:
    return _starting_frame(rows) | {"models": [_starting_model(rows, lag) for lag in (0, 1)]}


def _main2_starter(rows: Rows) -> Content:
    t1 = {"nsrt1": 5, "t1min": Decimal("-0.8"), "t1max": Decimal("0.8")}
    t2 = {"nsrt2": 1, "t2min": Decimal(0), "t2max": Decimal(0), "lsea": 1}
    return _starting_frame(rows) | {"model": _starting_model(rows, 1), "search": t1 | t2}


MAIN1 = Program(
    name="main1",
    machine="ibm360",
    opening="BOXJEN PRELIMINARY IDENTIFICATION",
    fits=lambda _cards, _blanks, _machine: True,
    run=partial(run_port, "main1", "boxjen.main1"),
    sections=_MAIN1_SECTIONS,
    take_apart=partial(_take_apart, _MAIN1_SECTIONS),
    deck_text=_main1_deck,
    script=boxjen_scripts.main1,
    starter=_main1_starter,
)
MAIN2 = Program(
    name="main2",
    machine="ibm360",
    opening="BOXJEN PRELIMINARY ESTIMATION",
    fits=_has_search,
    run=partial(run_port, "main2", "boxjen.main2"),
    sections=_MAIN2_SECTIONS,
    take_apart=partial(_take_apart, _MAIN2_SECTIONS),
    deck_text=_main2_deck,
    script=boxjen_scripts.main2,
    starter=_main2_starter,
)
