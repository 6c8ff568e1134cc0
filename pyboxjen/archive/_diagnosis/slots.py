"""What each card of a BOXJEN deck must have held, going by the printout's echo."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from functools import cache, partial
from typing import NamedTuple

from pyboxjen.archive._diagnosis.faults import numbered
from pyboxjen.archive._diagnosis.layout import DataCard, Reader, data_layout
from pyboxjen.archive._listings.echo import Echo, Figure, Settings
from pyboxjen.archive._programs.card_decks import fields_used, opens_format
from pyboxjen.fortran import Card, Field, Format

# The echo has two decimals, of a value that was first cut to a short REAL.
_ROUNDING, _PRECISION = Decimal("0.005"), Decimal("2e-6")
_MOST_LAGS = 400
_MODEL = ("NDIFF1", "NDIFF2", "IAVG", "KMAX", "LMAX")
_SEARCH = ("NSRT1", "T1MIN", "T1MAX", "NSRT2", "T2MIN", "T2MAX", "LSEA")
_SEARCH_CARD = "(I10,2F10.2,I10,2F10.2,I10)"
_SHOWN = 2
HEADING_CARDS = 3


class Slot(NamedTuple):
    """The place of one card in the deck."""

    holding: str
    complaint: Callable[[Card], str]
    """Why a card cannot be this one, or "" if it can."""
    terms: range = range(0)
    figures: str = ""
    """What the printout says that it held."""

    def fits(self, card: Card) -> bool:
        return not self.complaint(card)


def _agrees(field: Field, figure: Figure | None) -> bool:
    if figure is None or figure.value is None:
        return True
    if "." not in figure.text:
        return field.value == figure.value
    return abs(Decimal(field.value) - figure.value) <= _ROUNDING + _PRECISION * abs(figure.value)


def _disagreement(card: Card, fields: Sequence[Field], figures: Sequence[Figure | None]) -> str:
    clauses = [
        f"columns {field.first}-{field.last} ({field.name}) "
        + (
            f"read {field.value}"
            if card.text[field.first - 1 : field.last].strip()
            else "are blank"
        )
        + f", but line {figure.line} of the printout has {figure.text}"
        for field, figure in zip(fields, figures, strict=True)
        if figure and not _agrees(field, figure)
    ]
    more = [f"and {len(clauses) - _SHOWN} more differ"] if len(clauses) > _SHOWN else []
    return "; ".join(clauses[:_SHOWN] + more)


def _unreadable(holding: str, figures: str) -> str:
    return f"it cannot be read as {holding}" + f", which the printout gives as {figures}" * bool(
        figures
    )


def _listed(figures: Sequence[Figure | None]) -> str:
    return " ".join(figure.text if figure else "?" for figure in figures) if any(figures) else ""


def _data_slot(share: DataCard, echo: Echo, reader: Reader) -> Slot:
    figures = [echo.data.get(term) for term in share.terms]
    holding, listed = numbered("term", share.terms), _listed(figures)

    def complaint(card: Card) -> str:
        fields = reader.data(card, share.form, share.terms)
        if fields is None:
            return _unreadable(holding, listed)
        return _disagreement(card, fields, figures)

    return Slot(holding, cache(complaint), share.terms, listed)


def _control_slot(
    holding: str, names: Sequence[str], echoed: Settings, reader: Reader, form: str = "(5I10)"
) -> Slot:
    figures = [echoed.get(name) for name in names]
    listed = _listed(figures)

    def complaint(card: Card) -> str:
        fields = reader.control(card, form, names)
        if fields is None:
            return _unreadable(holding, listed)
        if names == _MODEL:
            kmax = max(min(int(fields[3].value), _MOST_LAGS), int(fields[4].value))
            agreed = "KMAX" in echoed and kmax == echoed["KMAX"].value
            fields[3] = fields[3]._replace(value=Decimal(kmax)) if agreed else fields[3]
        return _disagreement(card, fields, figures)

    return Slot(holding, cache(complaint), figures=listed)


def _count_slot(count: int, reader: Reader) -> Slot:
    def complaint(card: Card) -> str:
        read = reader.integers(card, 1)
        if read and max(read[0], 1) == count and fields_used(card) <= 1:
            return ""
        return f"columns 1-10 (NMODS) do not give {count}, the number of models in the printout"

    return Slot("NMODS, the number of models", complaint, figures=str(count))


def _shaped(holding: str, has_shape: Callable[[Card], object]) -> Slot:
    return Slot(holding, lambda card: "" if has_shape(card) else _unreadable(holding, ""))


def _codes(card: Card, reader: Reader) -> set[str]:
    form = reader.format(card) if opens_format(card) else None
    return {descriptor.code for descriptor in form.descriptors} if form else set()


def data_format(card: Card, reader: Reader) -> Format | None:
    codes = _codes(card, reader)
    return reader.format(card) if codes & set("FEDGZ") and not codes & set("AI") else None


def is_plot_format(card: Card, reader: Reader) -> bool:
    return "A" in _codes(card, reader)


def _is_scale(card: Card, reader: Reader) -> bool:
    return fields_used(card) in (2, 3) and "." not in card.text and bool(reader.integers(card, 3))


def _plot_slots(reader: Reader) -> list[Slot]:
    def is_heading(card: Card) -> bool:
        numeric = fields_used(card) and not any(mark in card.text for mark in ",()'")
        return not (numeric or is_plot_format(card, reader) or data_format(card, reader))

    heading = "the plot's heading (PHFORM)"
    return [
        _shaped("the plot's scale (MINV, MAXV, NPTS)", partial(_is_scale, reader=reader)),
        _shaped(heading, lambda card: opens_format(card) and is_heading(card)),
        *[_shaped(heading, is_heading)] * (HEADING_CARDS - 1),
        _shaped("the FORMAT of the plot's lines (PDFORM)", partial(is_plot_format, reader=reader)),
    ]


def terms_of(echo: Echo) -> range:
    first, last = (
        int(echo.span[name].text) if name in echo.span else extreme(echo.data, default=0)
        for name, extreme in (("ITERM", min), ("LTERM", max))
    )
    return range(first, last + 1) if 0 < first <= last < 10_000 else range(0)


def span_slot(echo: Echo, reader: Reader) -> Slot:
    return _control_slot("ITERM and LTERM", ("ITERM", "LTERM"), echo.span, reader)


def slots_of(echo: Echo, form: Format, reader: Reader, whole: bool) -> list[Slot]:
    """Unless the printout is `whole`, it may have lost a model, and only the data are known."""
    slots = [_shaped("the data's FORMAT", partial(data_format, reader=reader))]
    slots.append(span_slot(echo, reader))
    skipped = []
    for share in data_layout(form, terms_of(echo)):
        skipped += [len(slots)] * (not share.terms)
        slots.append(_data_slot(share, echo, reader) if share.terms else slots[-1])
    if whole and echo.program == "main1":
        slots.append(_count_slot(len(echo.models), reader))
    if whole:
        for number, model in enumerate(echo.models, 1):
            name = f"model {number}" if len(echo.models) > 1 else "the model"
            slots.append(_control_slot(f"{name} ({', '.join(_MODEL)})", _MODEL, model, reader))
        if echo.program == "main2":
            holding = "the search (NSRT1 to LSEA)"
            slots.append(_control_slot(holding, _SEARCH, echo.search, reader, _SEARCH_CARD))
        slots += _plot_slots(reader)
    for at in skipped:
        # A card that the FORMAT passes over may be anything but one of its neighbours.
        beside = [slots[n] for n in (at - 1, at + 1) if n not in skipped and n < len(slots)]
        slots[at] = _shaped("a card that the FORMAT passes over", partial(_is_neither, beside))
    return slots


def _is_neither(slots: Sequence[Slot], card: Card) -> bool:
    return not card.text or not any(slot.fits(card) for slot in slots)
