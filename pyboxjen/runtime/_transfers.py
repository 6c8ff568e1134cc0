"""One READ or WRITE statement of a translated job, with or without a FORMAT."""

from collections.abc import Callable, Sequence
from itertools import starmap
from math import prod
from types import TracebackType
from typing import Any, Self

from pyboxjen._wording import message_of
from pyboxjen.errors import InputError
from pyboxjen.fortran import (
    BaseJob,
    Card,
    CardReader,
    Complex,
    EndOfCards,
    Format,
    FormatError,
    JobEnded,
    Printer,
    Reading,
    parse_format,
    without_asterisks,
)
from pyboxjen.runtime._arrays import Array, put_text, text_in
from pyboxjen.runtime._kinds import (
    DOUBLE,
    INTEGER,
    INTEGER2,
    LOGICAL,
    LOGICAL1,
    PART_OF,
    REAL,
    WORD,
    Kind,
)
from pyboxjen.runtime._memory import Cells, Memory
from pyboxjen.runtime._units import PRINTER, File, Units

_END_OF_DATA = 217
_STEPS_FOR_A_RECORD, _STEPS_FOR_A_VALUE = 50, 10
_CODES = {INTEGER: "I", INTEGER2: "I", LOGICAL: "L", LOGICAL1: "L", REAL: "FEDG", DOUBLE: "FEDG"}


class Channel:
    """What every statement of a job's input and output needs."""

    def __init__(
        self, job: BaseJob, memory: Memory, blanks: str, spend: Callable[[int], None]
    ) -> None:
        self.job, self.memory, self.spend = job, memory, spend
        self.units = Units()
        # What the job wrote itself has no mispunch to warn of.
        self.scratch_reader = CardReader(job.machine, blanks, lambda *_: None)
        job.printer.characters_of = memory.characters

    def format(self, form: str | Array) -> Format:
        text = form if isinstance(form, str) else text_in(form)
        if self.memory.cdc:
            text = without_asterisks(text)
        try:
            parsed = parse_format(text, self.job.machine.fortran_g)
        except FormatError as error:
            shown = "".join(filter(str.isprintable, text[:72].rstrip()))
            raise InputError(f"{error} It is at character {error.offset + 1} of {shown}") from None
        for doubt in parsed.doubts:
            self.memory.warn("FORMAT", str(doubt))
        return parsed

    def write(self, unit: int, form: str | Array | None, values: Sequence[Any]) -> None:
        self.spend(_STEPS_FOR_A_RECORD + _STEPS_FOR_A_VALUE * len(values))
        file = self.units.file(unit)
        if form is None:
            if file.number == PRINTER:
                raise InputError(f"unit {unit} is the printer, and needs a FORMAT.")
            self.units.write(file, [self._record(values)])
            return
        if Complex in set(map(type, values)):
            pairs = ((v.real, v.imag) if isinstance(v, Complex) else (v,) for v in values)
            values = [part for pair in pairs for part in pair]
        if file.number == PRINTER:
            self.job.printer.write(self.format(form), values)
            return
        writer = Printer(self.job.machine, is_file=True)
        writer.characters_of = self.memory.characters
        writer.write(self.format(form), values)
        self.units.write(file, list(starmap(Card, enumerate(writer.lines, file.position + 1))))

    def _record(self, values: Sequence[Any]) -> Cells:
        cells: Cells = []
        byte = 0
        for value in values:
            kind = self.memory.kind_of(value)
            byte = _aligned(byte, kind)
            cells += [0] * (-(-(byte + kind.size) // WORD) - len(cells))
            self.memory.store(cells, byte, kind, value)
            byte += kind.size
        return cells


def _aligned(byte: int, kind: Kind) -> int:
    return byte + -byte % min(kind.size, WORD)


class Output:
    """A WRITE whose list is given a few values at a time."""

    def __init__(self, channel: Channel, unit: int, form: str | Array | None) -> None:
        self._channel, self._unit, self._form = channel, unit, form
        self._values: list[Any] = []

    def __enter__(self) -> Self:
        return self

    def __call__(self, *values: Any) -> None:
        self._channel.spend(len(values))
        self._values += values

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        if kind is None:
            self._channel.write(self._unit, self._form, self._values)


class _BadField(InputError):
    pass


class Input:
    """A READ under way. Call it with a type for the next value."""

    def __init__(
        self, channel: Channel, unit: int, form: str | Array | None, end: bool, err: bool
    ) -> None:
        self._channel, self._memory = channel, channel.memory
        self._file: File = channel.units.for_input(unit)
        self._given, self._form = form, None if form is None else channel.format(form)
        self._takes_end, self._takes_error = end, err
        self._reader = channel.scratch_reader if self._file.is_scratch else channel.job.reader
        self._reading: Reading | None = None
        self._record: Cells | None = None
        self._count = self._byte = 0
        self.ended = self.failed = False

    def __enter__(self) -> Self:
        self._channel.spend(_STEPS_FOR_A_RECORD)
        return self

    def __call__(self, kind: Kind) -> Any:
        if self._form is None:
            return self._unformatted(kind)
        if part := PART_OF.get(kind):
            return Complex(self(part), self(part))
        self._count += 1
        self._channel.spend(_STEPS_FOR_A_VALUE)
        slot = self._fields(self._form).slot(f"item {self._count}")
        code, memory = slot.descriptor.code, self._memory
        if code == "A":
            return memory.converted(slot.text[-memory.characters_in(kind.size) :], kind)
        if code == "G" and kind not in (REAL, DOUBLE):
            code = _CODES[kind]
            slot = slot._replace(descriptor=slot.descriptor._replace(code=code))
        if code != "Z" and code not in _CODES[kind]:
            raise InputError(
                f"{slot.field.place}: a variable of type {kind} is read under {slot.descriptor}. "
                f"Use {_CODES[kind][0]} there, or change its type."
            )
        try:
            if code == "Z":
                return memory.from_bits(self._reader.bits(slot, 8 * kind.size), kind)
            machine = memory.machine
            return self._reader.item(slot, machine.double if kind is DOUBLE else machine.real)
        except InputError as error:
            raise _BadField(message_of(error)) from None

    def into(self, array: Array) -> None:
        """Read a whole array."""
        elements = array.shaped(array.kind, 1)
        for position in range(1, prod(array.shape) + 1):
            elements[position] = self(array.kind)

    def _fields(self, form: Format) -> Reading:
        if self._reading is None:
            self._reading = self._reader.reading(form, "item 1", self._file.take_card)
        return self._reading

    def _words(self) -> Cells:
        if self._record is None:
            record = self._file.take()
            if isinstance(record, Card):
                raise InputError(f"unit {self._file.number} holds lines. Read it with a FORMAT.")
            self._record = record
        return self._record

    def _unformatted(self, kind: Kind) -> Any:
        self._channel.spend(1)
        cells, byte = self._words(), _aligned(self._byte, kind)
        self._byte = byte + kind.size
        if self._byte > WORD * len(cells):
            raise _BadField(f"the list is longer than the record, which has {len(cells)} words.")
        return self._memory.load(cells, byte, kind)

    def _finish(self) -> None:
        if self._form is None:
            self._words()
            return
        reading = self._fields(self._form)
        reading.finish("the end of the list")
        if reading.literals and isinstance(self._given, Array):
            put_text(self._given, reading.format_with_literals(text_in(self._given)))

    def __exit__(
        self, _: object, error: BaseException | None, traceback: TracebackType | None
    ) -> bool:
        if error is None:
            try:
                self._finish()
            except EndOfCards as end:
                error = end
        self._reader.fields.clear()
        was_at_end, self._file.at_end = self._file.at_end, isinstance(error, EndOfCards)
        if self._file.at_end:
            self.ended = True
            # On a CDC the program goes on, and must ask with EOF before it reads again.
            if not (self._takes_end or (self._memory.cdc and not was_at_end)):
                self._end_job()
        elif isinstance(error, _BadField):
            # IBM's ERR= was for faults of the device, and not of a field.
            self.failed = self._takes_error and not self._memory.machine.fortran_g
            if not self.failed:
                unit = f"on unit {self._file.number}, " if self._file.is_scratch else ""
                raise InputError(unit + message_of(error)).with_traceback(traceback) from None
        return self.ended or self.failed

    def _end_job(self) -> None:
        self._channel.job.repairs.append(_END_OF_DATA)
        self._memory.warn(
            "ended",
            f"a READ with no END= met the end of unit {self._file.number}, so the job ended here, "
            "as IBM's did with IHC217I. Many jobs ended so; otherwise a card is missing.",
        )
        raise JobEnded from None
