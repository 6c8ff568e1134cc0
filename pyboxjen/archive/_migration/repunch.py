"""Bringing an old deck up to date with a job, by changing as few of its cards as will do.

Both decks have been run, so the fields that were read say what each card is for. A run of cards
that hold the same thing, such as the data or the models, is a section.
"""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import groupby, zip_longest
from typing import NamedTuple

from pyboxjen.archive._programs.card_decks import FORMAT_COLUMNS
from pyboxjen.fortran import CARD_COLUMNS, Card, Field

_READ_UNDER_DFORM = ("DAT", "Z", "PHI", "SIGMA")
_WITHOUT_POINT = re.compile(r" *[-+&]? *([0-9]+)")
_NEW = 0
"""The number of a card that has no forerunner."""


class Reading(NamedTuple):
    """A deck, and what its program read from it."""

    cards: Sequence[Card]
    fields: Sequence[Field]
    list_directed: bool


class _Unit(NamedTuple):
    """A card with fields, and the cards after it that have none."""

    card: Card
    fields: list[Field]
    followers: Sequence[Card]

    @property
    def cards(self) -> list[Card]:
        return [self.card, *self.followers]


Section = list[_Unit]


def _sections(reading: Reading, last_followers: int) -> dict[str, Section]:
    places = {card.number: at for at, card in enumerate(reading.cards)}
    groups = [list(group) for _, group in groupby(reading.fields, lambda field: field.card)]
    starts = [places[fields[0].card] for fields in groups]
    sections: dict[str, Section] = {}
    ends = [*starts[1:], starts[-1] + 1 + last_followers]
    for fields, start, end in zip(groups, starts, ends, strict=True):
        name = fields[0].name if reading.list_directed else fields[0].name.partition("(")[0]
        unit = _Unit(reading.cards[start], fields, reading.cards[start + 1 : end])
        sections.setdefault(name, []).append(unit)
    return sections


def _value(field: Field) -> object:
    """As far as a job file and its table can tell."""
    if isinstance(field.value, str):
        return field.value.strip()
    # MAIN1 reads one model even if NMODS says none.
    return max(float(field.value), 1) if field.name == "NMODS" else float(field.value)


def values_of(fields: Sequence[Field]) -> list[object]:
    return [_value(field) for field in fields]


def _fields(section: Section) -> list[Field]:
    return [field for unit in section for field in unit.fields]


def _same(old: Section, new: Section) -> bool:
    return values_of(_fields(old)) == values_of(_fields(new))


def _text_of(card: Card, field: Field) -> str:
    return card.text.ljust(field.last)[field.first - 1 : field.last]


def _with_field(text: str, field: Field, content: str) -> str:
    before, width = text[: field.first - 1], field.last - field.first + 1
    return before.ljust(field.first - 1) + content.rjust(width) + text[field.last :]


def _in_place_of(old: Card | None, text: str) -> Card:
    """A new card, which takes over the old one's place and its sequence number."""
    if old is None:
        return Card(_NEW, text)
    keeps_number = old.sequenced and len(text.rstrip()) <= FORMAT_COLUMNS
    tail = old.text[FORMAT_COLUMNS:] if keeps_number else ""
    return Card(old.number, text.rstrip().ljust(FORMAT_COLUMNS) + tail, keeps_number)


def _afresh(old: Section, new: Section) -> Iterator[Card]:
    olds = (card for unit in old for card in unit.cards)
    for unit in new:
        yield from (_in_place_of(next(olds, None), card.text) for card in unit.cards)


class _Habit(NamedTuple):
    """How numbers were punched with no decimal point."""

    unit: Decimal
    """What a 1 in the last column stands for."""
    zero_filled: bool

    def spell(self, field: Field) -> str | None:
        count, width = Decimal(field.value) / self.unit, field.last - field.first + 1
        text = f"{int(count):0{width * self.zero_filled}d}"
        return text if count == int(count) and len(text) <= width else None


def _habits(section: Section) -> dict[tuple[int, int], _Habit]:
    """For the columns in which most numbers have no point, and all of those agree."""
    seen: dict[tuple[int, int], list[_Habit | None]] = {}
    for unit in section:
        for field in unit.fields:
            if isinstance(field.value, Decimal) and field.value:
                match = _WITHOUT_POINT.fullmatch(_text_of(unit.card, field))
                digits = match[1] if match and int(match[1]) else ""
                habit = _Habit(abs(field.value) / int(digits), digits[0] == "0") if digits else None
                seen.setdefault((field.first, field.last), []).append(habit)
    habits = {}
    for columns, samples in seen.items():
        found = [habit for habit in samples if habit]
        if len({habit.unit for habit in found}) == 1 and 2 * len(found) > len(samples):
            habits[columns] = max(found)
    return habits


def _patched_format(old: _Unit, new: _Unit) -> Iterator[Card]:
    was, now = (str(unit.fields[0].value) for unit in (old, new))
    for index, (before, after) in enumerate(zip_longest(old.cards, new.cards)):
        columns = slice(index * FORMAT_COLUMNS, (index + 1) * FORMAT_COLUMNS)
        if before and was[columns].rstrip() == now[columns].rstrip():
            yield before
        else:
            yield _in_place_of(before, after.text)


def _patched(old: _Unit, new: _Unit, habits: dict[tuple[int, int], _Habit]) -> Iterator[Card]:
    text = old.card.text
    for before, after in zip_longest(old.fields, new.fields):
        if after is None:
            text = _with_field(text, before, "")
        elif before is None or _value(before) != _value(after):
            habit = habits.get((after.first, after.last))
            spelt = habit.spell(after) if habit else None
            text = _with_field(text, after, spelt or _text_of(new.card, after))
    yield old.card._replace(text=text)
    yield from [*old.followers, *[Card(_NEW, "")] * len(new.followers)][: len(new.followers)]


def _paired(old: Section, new: Section) -> list[_Unit | None]:
    """The forerunner of each new card. Those after a card that came or went keep theirs."""
    shared = min(len(old), len(new))
    start = next((at for at in range(shared) if not _same([old[at]], [new[at]])), shared)
    rest = shared - start
    end = next((at for at in range(rest) if not _same([old[~at]], [new[~at]])), rest)
    return [*old[: shared - end], *[None] * (len(new) - shared), *old[len(old) - end :]]


def _in_columns(old: Section, new: Section) -> Iterator[Card]:
    if isinstance(new[0].fields[0].value, str):
        yield from _patched_format(old[0], new[0])
        return
    habits = _habits(old)
    for before, after in zip(_paired(old, new), new, strict=True):
        yield from _patched(before or _Unit(Card(_NEW, ""), [], []), after, habits)


def _in_free_form(old: Section, new: Section) -> Iterator[Card]:
    """The values take the old ones' places in turn, and any more go on new lines."""
    if any(isinstance(section[0].fields[0].value, str) for section in (old, new)):
        yield from _afresh(old, new)
        return
    waiting = [(unit.card, field) for unit in new for field in unit.fields][::-1]
    for unit in old:
        line = unit.card.text[:FORMAT_COLUMNS] if unit.card.sequenced else unit.card.text
        text, end, any_left = "", 0, bool(waiting)
        # The values of a repeat, as in 3*0, share their columns.
        for (first, last), group in groupby(unit.fields, lambda field: (field.first, field.last)):
            were = list(group)
            now = [waiting.pop() for _ in were if waiting]
            token = line[first - 1 : last]
            if values_of(were) != values_of([field for _, field in now]):
                token = " ".join(_text_of(*each) for each in now).rjust(len(token))
            text, end = text + line[end : first - 1] + token, last
        lines = [text] if any_left else []
        if unit is old[-1]:
            for _, each in groupby(reversed(waiting), lambda pair: pair[0].number):
                lines.append(" " + " ".join(_text_of(*pair) for pair in each))
        for index, text in enumerate(lines):
            # A remark would stop the READ, so it stays after the last value.
            remark = line[end:] if index == len(lines) - 1 else ""
            yield _in_place_of(None if index else unit.card, text + remark)
        yield from unit.followers


def _numbered(cards: Sequence[Card]) -> Iterator[Card]:
    """A new card gets the next sequence number, if that comes before the following card's."""
    tails = [card.text[FORMAT_COLUMNS:CARD_COLUMNS] if card.sequenced else "" for card in cards]
    following, limits = "", []
    for tail in reversed(tails):
        following = tail or following
        limits.append(following)
    last = ""
    for card, tail, limit in zip(cards, tails, reversed(limits), strict=True):
        match = re.fullmatch(r"(.*?)( *[0-9]+)", last)
        if card.number == _NEW and match and len(card.text.rstrip()) <= FORMAT_COLUMNS:
            fill = " " if match[2].startswith(" ") else "0"
            tail = match[1] + str(int(match[2]) + 1).rjust(len(match[2]), fill)
            if len(tail) == len(last) and (not limit or tail < limit):
                card = card._replace(text=card.text.rstrip().ljust(FORMAT_COLUMNS) + tail)
        last = tail
        yield card


def repunched(old: Reading, new: Reading, *, any_dform: bool, plain: bool) -> dict[int, list[str]]:
    """The cards to put in place of each old one that must change, so that it reads as `new`.

    `any_dform` says that the job asks for no FORMAT of its own. With `plain`, every section that
    changes is punched afresh.
    """
    after = _sections(new, len(new.cards))
    before = _sections(old, len([*after.values()][-1][-1].followers))
    if any_dform and all(_same(before.get(n, []), after.get(n, [])) for n in _READ_UNDER_DFORM):
        after |= {name: before[name] for name in ("DFORM", *_READ_UNDER_DFORM) if name in before}
    new_dform = not _same(before.get("DFORM", []), after.get("DFORM", []))
    cards: list[Card] = []
    for name, section in after.items():
        was = before.get(name, [])
        if not was or (new_dform and name in _READ_UNDER_DFORM):
            cards += _afresh(was, section)
        elif _same(was, section) and (
            not new_dform or len(was[-1].cards) == len(section[-1].cards)
        ):
            cards += [card for unit in was for card in unit.cards]
        else:
            patch = _in_free_form if new.list_directed else _in_columns
            cards += (_afresh if plain else patch)(was, section)
    olds = [card for section in before.values() for unit in section for card in unit.cards]
    edits: dict[int, list[str]] = {card.number: [] for card in olds}
    place = olds[0].number
    for card in _numbered(cards):
        place = card.number or place
        edits[place].append(card.text.rstrip())
    return {card.number: edits[card.number] for card in olds if edits[card.number] != [card.text]}
