"""One of two printouts that are being compared, and what lies outside its output."""

from collections.abc import Mapping, Sequence
from itertools import groupby

from pyboxjen.archive._listings.carriage import Line, Printout
from pyboxjen.archive._listings.comparison import SetAside, part_of
from pyboxjen.archive._listings.messages import without_messages


class Side:
    def __init__(
        self, name: str, printout: Printout, runs: Sequence[Sequence[Line]] | None = None
    ) -> None:
        """`runs` are given for a listing that we have just printed, all of which is output."""
        self.name = name
        self.runs = runs
        self.whole, messages = without_messages(printout) if runs is None else (printout, [])
        self.lines = self.whole.lines
        self.messages = [self._part(message, "message") for message in messages]

    def _part(self, lines: Sequence[Line], kind: str) -> SetAside:
        return part_of(self.name, kind, [(line.number, line.text) for line in lines])

    def parts(self, kinds: Mapping[int, str]) -> list[SetAside]:
        """The lines at these indices, with neighbours of one kind together."""
        if not kinds:
            return []
        printed = [(index, line) for index, line in enumerate(self.lines) if line.text]
        return [
            self._part([line for _, line in group], kind)
            for kind, group in groupby(printed, lambda item: kinds.get(item[0]))
            if kind
        ]

    def set_aside(self, kinds: Mapping[int, str]) -> list[SetAside]:
        return sorted(self.parts(kinds) + self.messages, key=lambda part: part.first)
