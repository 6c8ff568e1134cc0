"""Data cards with no control cards, read under a FORMAT that the user gives."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from pyboxjen._cards import parse_deck
from pyboxjen._wording import message_of, option, some
from pyboxjen.errors import InputError
from pyboxjen.fortran import Card, CardReader, Field, Format, machine_named, parse_format
from pyboxjen.tables._advice import Remedy
from pyboxjen.tables._cells.grid import Column, Grid, StoredNumber
from pyboxjen.tables._options import Options

_FROM_026 = str.maketrans("%<[", "())")
_NOTES_OF_A_KIND = 3
# What comes before the parenthesis in a statement that was copied whole from the program.
_STATEMENT = re.compile(r"\A\d*\s*FORMAT\s*", re.IGNORECASE)


class _Punched(NamedTuple):
    """A field. Its cell is "" if it is blank, a mark such as ****** for no value, or its number."""

    field: Field
    cell: str


def read_cards(data: bytes, source: str, options: Options) -> tuple[Grid, list[Column]]:
    """The columns z1, z2, ... that a FORTRAN program would have read."""
    form, series = _parse(options.format or ""), options.series or 1
    deck = parse_deck(data, source, options.encoding, data_only=True, file=options.file)
    grid = Grid(source, notes=list(deck.warnings))
    grid.notes += [f"In the FORMAT, {doubt}" for doubt in form.doubts]
    cards = [card for card in deck.cards if card.number > (options.header or 0)]
    cards = cards[: max(len(cards) - (options.footer or 0), 0)]
    if options.consecutive:
        columns = _in_turn(grid, form, cards, options)
    else:
        used = _used(grid, _read(grid, form, cards, options), series)
        columns = [used[at::series] for at in range(series)]
    if options.series is None and len({one.field.card for one in columns[0]}) < len(columns[0]):
        grid.notes.append(
            "The cards are read as one series. If they hold several, give their number with "
            + option("series")
            + ", and if each is punched whole before the next, "
            + option("consecutive", True)
            + "."
        )
    blank = "" if "blank" in _marks(options) else StoredNumber(0)
    if blank and (zeros := [one.field for column in columns for one in column if not one.cell]):
        first = min(zeros, key=lambda field: (field.card, field.first))
        grid.notes.append(
            f"Blank fields are read as 0, as FORTRAN reads them: {len(zeros)}, the first on "
            f"{_place(first)}. If they are missing values, give " + option("missing", "blank") + "."
        )
    return grid, [
        Column(f"z{at}", "", [p.cell or blank for p in column], [p.field.card for p in column])
        for at, column in enumerate(columns, 1)
    ]


def _marks(options: Options) -> set[str]:
    return {mark.strip().casefold() for text in options.missing for mark in text.split(",")}


def _in_turn(grid: Grid, form: Format, cards: list[Card], options: Options) -> list[list[_Punched]]:
    """Each whole series from a new card, as one READ for each would take them."""
    series = options.series or 1
    while len(cards) % series and not cards[-1].text.strip():
        cards = cards[:-1]
    size, over = divmod(len(cards), series)
    if over:
        raise grid.refusal(
            f"has {len(cards)} cards, which cannot be shared equally with "
            + option("series", series)
            + ". Check that number, and that no card is lost or doubled."
        )
    blocks = [_read(grid, form, cards[at * size :][:size], options) for at in range(series)]
    lengths = [len(_used(grid, block, 1)) for block in blocks]
    if min(lengths) < max(lengths) and "blank" not in _marks(options):
        raise grid.refusal(
            f"its series have {some(lengths)} values. Check that each has {size} cards.",
            remedies=[Remedy("If some end early", {"missing": [*options.missing, "blank"]})],
        )
    return [block[: max(lengths)] for block in blocks]


def _read(grid: Grid, form: Format, cards: Sequence[Card], options: Options) -> list[_Punched]:
    # FORTRAN would stop at a mark, so the fields are found on empty cards, and the marks taken out.
    places = _fields(grid, form, [card._replace(text="") for card in cards], "null", [])
    texts, marks = {card.number: card.text for card in cards}, _marks(options)
    punched = [texts[place.card][place.first - 1 : place.last].strip() for place in places]
    if not any(punched):
        raise grid.refusal(f"{form.text} finds no numbers on its cards. Check the FORMAT.")
    for place, text in zip(places, punched, strict=True):
        if text.casefold() in marks:
            card, gap = texts[place.card], " " * (place.last - place.first + 1)
            texts[place.card] = card[: place.first - 1] + gap + card[place.last :]
    wordy = [text for text in dict.fromkeys(punched) if text and not re.search(r"\d", text)]
    missing = {"missing": list(dict.fromkeys(options.missing + wordy))}
    remedies = [Remedy("If it stands for a missing value", missing)] if 0 < len(wordy) < 4 else []
    cleared = [card._replace(text=texts[card.number]) for card in cards]
    fields = _fields(grid, form, cleared, options.blanks or "zero", remedies)
    _note_unread(grid, cards, fields)
    return [
        _Punched(field, text if text.casefold() in {"", *marks} else StoredNumber(field.value))
        for field, text in zip(fields, punched, strict=True)
    ]


def _parse(text: str) -> Format:
    text = _STATEMENT.sub("", text.strip())
    if text.startswith("%"):
        text = text.translate(_FROM_026)
    try:
        return parse_format(text if text.startswith("(") else f"({text})", fortran_g=True)
    except InputError as error:
        raise InputError(
            option("format", text) + f": {error} A FORMAT looks like (20X,12F5.0)."
        ) from None


def _place(field: Field) -> str:
    return f"card {field.card}, columns {field.first}-{field.last}"


def _fields(
    grid: Grid, form: Format, cards: Sequence[Card], blanks: str, remedies: list[Remedy]
) -> list[Field]:
    """Every numeric field of every card. A fields are labels, and are passed over."""
    warnings: Counter[str] = Counter()

    def warn(kind: str, message: str) -> None:
        warnings[kind] += 1
        if warnings[kind] <= _NOTES_OF_A_KIND:
            grid.notes.append(message)

    reader = CardReader(machine_named("ibm360"), blanks, warn)
    reader.load(cards)
    try:
        count, left = 0, len(cards)
        for descriptor in form.walk(256 * len(cards)):
            left -= descriptor.code == "/"
            if not left:
                break
            count += descriptor.code not in "/XHTP"
        # A last card that the FORMAT would only skip may have been left out.
        reader.load([*cards, *[Card(0, "")] * len(form.descriptors)])
        reader.items(form, count)
    except InputError as error:
        if cards and f"card {cards[0].number}," in str(error):
            remedies.append(Remedy("If the first card is not data", {"header": cards[0].number}))
        raise grid.refusal(message_of(error), remedies=remedies) from None
    for kind, count in warnings.items():
        if count > _NOTES_OF_A_KIND:
            grid.notes.append(f"{count - _NOTES_OF_A_KIND} more fields are of this kind: {kind}.")
    return list(reader.fields)


def _used(grid: Grid, fields: list[_Punched], series: int) -> list[_Punched]:
    """The fields that hold data. Each time may start a new card, or follow on from the last."""
    separate: list[_Punched] = []
    for one in fields:
        if len(separate) % series or not separate or one.field.card != separate[-1].field.card:
            separate.append(one)
    only_blanks_skipped = [p for p in separate if p.cell] == [p for p in fields if p.cell]
    used = separate if only_blanks_skipped else fields
    filled = max(place for place, one in enumerate(used, 1) if one.cell)
    wanted = -(-filled // series) * series
    if wanted > len(used) or (wanted > filled and not only_blanks_skipped):
        raise grid.refusal(
            f"has {filled} values, which is not a whole number of times with "
            + option("series", series)
            + ". Check that number, and that no card is lost or short.",
            remedies=[Remedy("If each series is punched whole", {"consecutive": True})],
        )
    return used[:wanted]


def _note_unread(grid: Grid, cards: Sequence[Card], fields: list[Field]) -> None:
    ends: dict[int, int] = {}
    for field in fields:
        ends[field.card] = max(ends.get(field.card, 0), field.last)
    for card in cards:
        rest = card.text[ends.get(card.number, len(card.text)) : 72 if card.sequenced else None]
        if any(map(str.isdigit, rest)):
            grid.notes.append(
                f"Card {card.number} has {rest.strip()!r} after column {ends[card.number]}, which "
                "the FORMAT does not read. If that is data, give the FORMAT more fields."
            )
            return
