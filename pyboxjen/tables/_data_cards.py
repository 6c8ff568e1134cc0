"""Data cards with no control cards, read under a FORMAT that the user gives."""

import re
from collections import Counter
from collections.abc import Sequence

from pyboxjen._cards import parse_deck
from pyboxjen._wording import message_of, option
from pyboxjen.errors import InputError
from pyboxjen.fortran import Card, CardReader, Field, Format, machine_named, parse_format
from pyboxjen.tables._advice import Remedy
from pyboxjen.tables._grid import Column, Grid, StoredNumber
from pyboxjen.tables._options import Options

_FROM_026 = str.maketrans("%<[", "())")
_NOTES_OF_A_KIND = 3
# What comes before the parenthesis in a statement that was copied whole from the program.
_STATEMENT = re.compile(r"\A\d*\s*FORMAT\s*", re.IGNORECASE)


def read_cards(data: bytes, source: str, options: Options) -> tuple[Grid, list[Column]]:
    """The columns z1, z2, ... that a FORTRAN program would have read, `series` values to a time."""
    form, series = _parse(options.format or ""), options.series
    blank_is_missing = any("blank" in text.split(",") for text in options.missing)
    deck = parse_deck(data, source, options.encoding, data_only=True)
    grid = Grid(source, [], notes=list(deck.warnings))
    grid.notes += [f"In the FORMAT, {doubt}" for doubt in form.doubts]
    cards = [card for card in deck.cards if card.number > (options.header or 0)]
    cards = cards[: max(len(cards) - (options.footer or 0), 0)]
    fields = _fields(grid, form, cards, options.blanks or "zero")
    texts = {card.number: card.text for card in cards}
    blank = [not texts[field.card][field.first - 1 : field.last].strip() for field in fields]
    if all(blank):
        raise grid.refusal(f"{form.text} finds no numbers on its cards. Check the FORMAT.")
    if series is None and len({field.card for field in fields}) < len(fields):
        grid.notes.append(
            "The cards are read as one series. If each time has several values, give their number "
            + "with "
            + option("series")
            + "."
        )
    series = series or 1
    used = _used(grid, fields, blank, series)
    _note_unread(grid, cards, fields)
    if not blank_is_missing and (zeros := [fields[at] for at in used if blank[at]]):
        grid.notes.append(
            f"Blank fields are read as 0, as FORTRAN reads them: {len(zeros)}, the first on "
            f"{_place(zeros[0])}. If they are missing values, give "
            + option("missing", "blank")
            + "."
        )
    cells = [
        "" if blank_is_missing and blank[at] else StoredNumber(fields[at].value) for at in used
    ]
    numbers = [fields[at].card for at in used]
    return grid, [
        Column(f"z{at + 1}", "", cells[at::series], numbers[at::series]) for at in range(series)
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


def _fields(grid: Grid, form: Format, cards: Sequence[Card], blanks: str) -> list[Field]:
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
        remedies = []
        if cards and f"card {cards[0].number}," in str(error):
            remedies.append(Remedy("If the first card is not data", {"header": cards[0].number}))
        raise grid.refusal(message_of(error), remedies=remedies) from None
    for kind, count in warnings.items():
        if count > _NOTES_OF_A_KIND:
            grid.notes.append(f"{count - _NOTES_OF_A_KIND} more fields are of this kind: {kind}.")
    return list(reader.fields)


def _used(grid: Grid, fields: list[Field], blank: list[bool], series: int) -> list[int]:
    """The fields that hold data. Each time may start a new card, or follow on from the last."""
    separate: list[int] = []
    for at, field in enumerate(fields):
        if len(separate) % series or not separate or field.card != fields[separate[-1]].card:
            separate.append(at)
    only_blanks_skipped = sum(not blank[at] for at in separate) == blank.count(False)
    used = separate if only_blanks_skipped else list(range(len(fields)))
    filled = max(place for place, at in enumerate(used) if not blank[at]) + 1
    wanted = -(-filled // series) * series
    if wanted > len(used) or (wanted > filled and not only_blanks_skipped):
        raise grid.refusal(
            f"has {filled} values, which is not a whole number of times with "
            + option("series", series)
            + ". Check that number, and that no card is lost or short."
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
