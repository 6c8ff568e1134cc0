"""A job's units: the card reader, the printer, and scratch files, which are kept in memory."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from pyboxjen.errors import InputError
from pyboxjen.fortran import CARD_COLUMNS, BaseJob, Card, EndOfCards

READER, PRINTER, PUNCH = 5, 6, 7
_DOS_READER, _DOS_PRINTER = 1, 3
MAX_UNIT = 99
MAX_HELD = 20_000_000
"""Characters and words on all the scratch units together."""
_RECORD_COST = 20
_SCRATCH_COLUMNS = 1000

Record = Card | list[Any] | None
"""A card or a formatted line, the words of an unformatted record, or the mark of END FILE."""


def _cost(record: Record) -> int:
    return _RECORD_COST + len(record.text if isinstance(record, Card) else record or ())


@dataclass
class File:
    number: int
    records: list[Record] = field(default_factory=list)
    is_scratch: bool = False
    position: int = 0
    was_read: bool = False
    at_end: bool = False
    """Whether the last READ met the end, for CDC's EOF function."""

    def take(self) -> Card | list[Any]:
        self.was_read = True
        if self.position == len(self.records):
            raise EndOfCards
        self.position += 1
        if (record := self.records[self.position - 1]) is None:
            raise EndOfCards
        return record

    def take_card(self, _: str) -> Card:
        card = self.take()
        if not isinstance(card, Card):
            raise InputError(f"unit {self.number} was written with no FORMAT. Read it with none.")
        if not card.text.isprintable():
            column = next(i for i, c in enumerate(card.text, 1) if not c.isprintable())
            raise InputError(
                f"card {card.number}, column {column}: a tab or other control character leaves "
                "the columns in doubt. Replace it with blanks."
            )
        columns = _SCRATCH_COLUMNS if self.is_scratch else CARD_COLUMNS
        return Card(card.number, card.text.ljust(columns))


class Units:
    def __init__(self) -> None:
        self._files: dict[int, File] = {}
        self.synonyms: dict[int, int] = {}
        self._held = 0
        self.load([], {})

    def load(self, cards: Sequence[Card], others: Mapping[int, Sequence[Card]]) -> None:
        self._files = {n: File(n, list(given)) for n, given in {**others, READER: cards}.items()}

    def file(self, unit: int) -> File:
        unit = self.synonyms.get(unit, unit)
        if not 0 <= unit <= MAX_UNIT:
            raise InputError(f"there is no unit {unit}. Units are numbered up to {MAX_UNIT}.")
        if unit not in self._files:
            self._files[unit] = File(unit)
        return self._files[unit]

    def for_input(self, unit: int) -> File:
        file = self.file(unit)
        if file.records or file.is_scratch or file.number == READER:
            return file
        if file.number == _DOS_READER and not self._files[READER].was_read:
            self.synonyms[unit] = READER
            return self._files[READER]
        raise InputError(
            f"unit {unit} is read, but the job neither wrote it nor has cards for it. Add its data "
            f"after //GO.FT{unit:02}F001 DD *, or read unit {READER}."
        )

    def write(self, file: File, records: Sequence[Record]) -> None:
        if file.number == READER and not file.is_scratch and file.records:
            raise InputError(
                f"unit {READER} is the card reader, and cannot be written. Use another."
            )
        self._held += sum(map(_cost, records)) - sum(map(_cost, file.records[file.position :]))
        if self._held > MAX_HELD:
            raise InputError(
                f"the scratch units would pass {MAX_HELD:,} characters and words. Look for a loop "
                "that never ends."
            )
        file.records[file.position :] = records
        file.position, file.is_scratch = len(file.records), True

    def close(self, job: BaseJob) -> None:
        """Account for lines that were written to a unit and never read, and for unread cards."""
        for number, file in sorted(self._files.items()):
            cards = [record for record in file.records if isinstance(record, Card)]
            if not file.is_scratch:
                left = [card for card in cards[file.position :] if card.text.strip()]
                if left:
                    more = f" or {len(left) - 1} more" if len(left) > 1 else ""
                    what = f"card {left[0].number}: the program ended without reading this card"
                    job.warn("unread cards", f"{what}{more}. Check the counts in the data.")
            elif cards and not file.was_read:
                _keep(job, number, [card.text for card in cards])


def _keep(job: BaseJob, unit: int, lines: list[str]) -> None:
    if unit == _DOS_PRINTER and not job.printer.lines:
        job.printer.lines += lines
        job.warn("units", f"unit {unit} was taken for the printer, as under DOS.")
        return
    job.record("PUNCH" if unit == PUNCH else "WRITE", unit=unit, lines=lines)
    what = "cards were punched" if unit == PUNCH else f"lines went to unit {unit}"
    job.warn("units", f"{len(lines)} {what}. They are in the results, and not in the listing.")
