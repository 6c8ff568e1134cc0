"""The line printer: formatted WRITE statements, with carriage control left in column 1."""

from collections.abc import Callable, Sequence
from typing import Any

from pyboxjen.fortran._field_output import edit_field
from pyboxjen.fortran._format import REAL_CODES, Format, FormatError
from pyboxjen.fortran._machines import Machine

IBM_LINE = 133
"""The carriage control and the 132 columns of IBM's printer."""
MAX_LINE = 1000
MAX_RECORD = 32_760
MAX_LINES = 500_000
MAX_CHARACTERS = 50_000_000


class Printer:
    def __init__(self, machine: Machine, is_file: bool = False) -> None:
        self.machine = machine
        self._longest = MAX_RECORD if is_file else MAX_LINE
        self._has_ibm_line = machine.fortran_g and not is_file
        self.characters_of: Callable[[Any], str] | None = None
        """What a number prints as under A, in a job that keeps characters in numbers."""
        self.lines: list[str] = []
        self.unreadable: list[int] = []
        """Numbers of the lines where a number printed as asterisks, NaN or Infinity."""
        self.too_wide: list[int] = []
        """Numbers of the lines that IBM's printer had no room for."""
        self._characters = 0

    @property
    def listing(self) -> str:
        return "".join(f"{line}\n" for line in self.lines)

    def write(self, form: Format, values: Sequence[object]) -> None:
        line, column, reach, scale = "", 0, 0, 0
        remaining = iter(values)
        repair = self.machine.repair if self._has_ibm_line else None
        for descriptor in form.walk(len(values)):
            code = descriptor.code
            if repair and code not in "/P":
                start = 0 if code == "T" else column
                if start + (descriptor.width or len(descriptor.text)) > IBM_LINE:
                    self._print(line, 0)
                    line, column, reach = "", 0, 0
                    repair(212, f"line {len(self.lines)} passed column {IBM_LINE}", "a new line")
            if code == "/":
                self._print(line, reach)
                line, column, reach = "", 0, 0
            elif code == "X":
                if self.machine.fortran_g:
                    # IBM's X wrote blanks, which shows after a T has gone back over the line.
                    end = min(column + descriptor.width, len(line))
                    line = line[:column].ljust(end) + line[end:] if column < end else line
                column += descriptor.width
            elif code == "T":
                column = descriptor.width - 1
            elif code == "P":
                scale = descriptor.width
            else:
                text = descriptor.text
                if code != "H":
                    value = next(remaining)
                    if code == "A" and self.characters_of and not isinstance(value, str):
                        value = self.characters_of(value)
                    text = edit_field(value, descriptor, scale, self.machine)
                    if (code == "I" or code in REAL_CODES) and text[-1] in "*Nfy":
                        self.unreadable.append(len(self.lines) + 1)
                end = column + len(text)
                if end > self._longest:
                    raise FormatError(
                        f"a line would pass column {self._longest}. Shorten the FORMAT.",
                        descriptor.offset,
                    )
                line, column = line[:column].ljust(column) + text + line[end:], end
            reach = max(reach, column)
        self._print(line, reach)

    def _print(self, line: str, reach: int) -> None:
        if self._has_ibm_line and reach > IBM_LINE:
            self.too_wide.append(len(self.lines) + 1)
        self._characters += len(line)
        if len(self.lines) >= MAX_LINES or self._characters > MAX_CHARACTERS:
            raise FormatError(
                f"the listing would pass {MAX_LINES:,} lines or {MAX_CHARACTERS:,} characters. "
                "Print less, or split the deck."
            )
        self.lines.append(line)
