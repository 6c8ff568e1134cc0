"""Laying a job's parameters and data out on cards."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from pyboxjen.archive import _job_schema as schema
from pyboxjen.archive._fields import DoesNotFit, narrowest, punch_values
from pyboxjen.errors import InputError
from pyboxjen.fortran import Format, FormatError, parse_format

Rows = Sequence[Sequence[Decimal]]

_FORMAT_COLUMNS = 72
_SEARCH_CARD = "(I10,2F10.2,I10,2F10.2,I10)"


def _integers(*values: int) -> str:
    return "".join(f"{value:10d}" for value in values)


def _card_of(table: dict[str, Any], keys: schema.Section) -> str:
    return _integers(*(table[key.name] for key in keys if key.kind == "integer"))


def _search_card(search: dict[str, Any]) -> str:
    values = [Decimal(search[key.name]) for key in schema.SEARCH]
    try:
        return punch_values(parse_format(_SEARCH_CARD), values)[0]
    except DoesNotFit as error:
        name = schema.SEARCH[error.index].name
        raise InputError(f"[search] {name}: {error}. Round it to ten columns.") from None


def _format_cards(place: str, cards: Sequence[str], count: int) -> list[str]:
    if not "".join(cards).strip():
        raise InputError(f"{place}: the FORMAT is empty. Give one, in parentheses.")
    if any(len(card) > _FORMAT_COLUMNS for card in cards):
        raise InputError(f"{place}: a FORMAT card has only {_FORMAT_COLUMNS} columns. Shorten it.")
    return [*cards, *[""] * (count - len(cards))]


def _roomy_format(values: Sequence[Decimal]) -> str:
    width = max(10, 1 + max(map(narrowest, values)))
    return f"({max(_FORMAT_COLUMNS // width, 1)}F{width}.0)"


def _data_cards(dform: str | None, reads: Sequence[tuple[str, Sequence[Decimal]]]) -> list[str]:
    """The FORMAT card, then the cards of each READ. A READ's name has a place for an index."""
    dform = dform or _roomy_format([value for _, values in reads for value in values])
    cards = _format_cards("[data] dform", [dform], 1)
    try:
        form: Format = parse_format(dform)
        for name, values in reads:
            try:
                cards += punch_values(form, values)
            except DoesNotFit as error:
                raise InputError(
                    f"[data] dform: {name.format(error.index + 1)}: {error}. Widen the field, or "
                    "remove dform to have one chosen that keeps every digit."
                ) from None
    except FormatError as error:
        raise InputError(f"[data] dform, character {error.offset + 1}: {error}") from None
    return cards


def _chien_cards(program: str, job: dict[str, Any], rows: Rows, dform: str | None) -> list[str]:
    if len(rows[0]) != 1:
        raise InputError(
            f"[data] columns: {program} takes one series, and the table has {len(rows[0])}. "
            'Name one, as in columns = ["sales"].'
        )
    first, plot = job["series"]["iterm"], job["plot"]
    form, *data = _data_cards(dform, [("data row {}", [row[0] for row in rows])])
    if program == "main1":
        models = [_card_of(model, schema.MODEL) for model in job["models"]]
        steps = [_integers(len(models)), *models]
    else:
        steps = [_card_of(job["model"], schema.MODEL), _search_card(job["search"])]
    return [
        form,
        _integers(first, first + len(rows) - 1),
        *data,
        *steps,
        _card_of(plot, schema.PLOT),
        *_format_cards("[plot] phform", plot["phform"], 3),
        *_format_cards("[plot] pdform", [plot["pdform"]], 1),
    ]


def _booker_cards(program: str, job: dict[str, Any], rows: Rows, dform: str | None) -> list[str]:
    model, count = job["model"], len(rows[0])
    reads = [(f"data row {number}, series {{}}", row) for number, row in enumerate(rows, 1)]
    if program == "macorr":
        sizes = [model["nl"], model["ic"]]
    else:
        sizes = [len(model["phi"]), job["forecast"]["it"], job["forecast"]["nforc"]]
        for name, matrix in [*(("phi", phi) for phi in model["phi"]), ("sigma", model["sigma"])]:
            if {len(matrix), *map(len, matrix)} != {count}:
                raise InputError(
                    f"[model] {name}: the data have {count} series, so each matrix must have "
                    f"{count} rows of {count} numbers."
                )
            reads += [(f"{name}, column {{}}", [Decimal(v) for v in row]) for row in matrix]
    form, *data = _data_cards(dform, reads)
    return [form, _integers(len(rows), count, *sizes), *data]


def deck_text(job: dict[str, Any], program: str, names: Sequence[str], rows: Rows) -> str:
    """The deck for a job's content and its table."""
    if program not in schema.SECTIONS:
        from pyboxjen.nag import _examples

        table = [list(row) for row in rows]
        example = _examples.Example(program, job["heading"], job["parameters"], tuple(names), table)
        return _examples.write_example(example)
    lay_out = _chien_cards if program in ("main1", "main2") else _booker_cards
    cards = lay_out(program, job, rows, job["data"].get("dform"))
    return "".join(f"{card.rstrip()}\n" for card in cards)
