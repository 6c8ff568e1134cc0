"""Reading a deck's cards one at a time, so that a fault in one does not spread to the rest."""

from collections.abc import Sequence
from typing import NamedTuple

from pyboxjen.errors import InputError
from pyboxjen.fortran import MACHINES, Card, CardReader, Descriptor, Field, Format

_NOT_DATA = "/XHTP"


class DataCard(NamedTuple):
    """One card's share of a READ."""

    form: Format
    terms: range
    """Empty if the FORMAT passes over this card."""
    room: int
    """How many values it could hold."""


def data_layout(form: Format, terms: range) -> list[DataCard]:
    """The cards that reading `terms` takes."""
    groups: list[list[Descriptor]] = [[]]
    scale: list[Descriptor] = []
    for descriptor in form.walk(len(terms) + len(form.descriptors)):
        if descriptor.code == "/":
            groups.append([*scale])
        else:
            groups[-1].append(descriptor)
            scale = [descriptor] if descriptor.code == "P" else scale
    count = 1 + sum(descriptor.code == "/" for descriptor in form.walk(len(terms)))
    layout = []
    for group in groups[:count]:
        room = sum(descriptor.code not in _NOT_DATA for descriptor in group)
        layout.append(DataCard(Format(form.text, tuple(group), 0), terms[:room], room))
        terms = terms[room:]
    return layout


class Reader(NamedTuple):
    """Each method gives None for a card that cannot be read so."""

    blanks: str
    machine: str

    def _loaded(self, cards: Sequence[Card]) -> CardReader:
        reader = CardReader(MACHINES[self.machine], self.blanks, lambda _kind, _message: None)
        reader.load(cards)
        return reader

    def format(self, *cards: Card) -> Format | None:
        try:
            return self._loaded(cards).format("FORMAT", len(cards))
        except InputError:
            return None

    def control(self, card: Card, form: str, names: Sequence[str]) -> list[Field] | None:
        reader = self._loaded([card])
        try:
            reader.numbers(form, *names)
        except InputError:
            return None
        return reader.fields

    def integers(self, card: Card, count: int) -> list[int] | None:
        fields = self.control(card, "(7I10)", [""] * count)
        return None if fields is None else [int(field.value) for field in fields]

    def data(self, card: Card, form: Format, terms: range) -> list[Field] | None:
        reader = self._loaded([card])
        try:
            reader.series(form, "term {}", terms)
        except InputError:
            return None
        return reader.fields

    def punched(self, card: Card, share: DataCard) -> int:
        """How many of a data card's fields are not blank."""
        fields = self.data(card, share.form, range(share.room))
        if fields is None:
            return len(share.terms)
        return sum(bool(card.text[field.first - 1 : field.last].strip()) for field in fields)
