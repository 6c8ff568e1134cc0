"""WATFIV's control cards, which part the source from the data in one stream of jobs."""

import re

from pyboxjen._cards.fortran_source import source_length
from pyboxjen._cards.step import Cards, Step, trimmed
from pyboxjen.fortran import Card

_CONTROL = re.compile(
    r"[$/](?:(?P<source>JOB|COMPILE|WATFIV|WATFOR)|(?P<data>ENTRY|DATA)|STOP|IBSYS|END|EOF|EOJ)\b",
    re.IGNORECASE,
)


def is_watfiv(card: Card) -> bool:
    return bool(_CONTROL.match(card.text))


def batch_steps(cards: Cards) -> list[Step]:
    """The jobs in a stream that holds both source and data, with control cards or with none."""
    jobs: list[tuple[list[Card], list[Card]]] = [([], [])]
    pile: list[Card] = jobs[0][0]
    for card in cards:
        control = _CONTROL.match(card.text)
        if not control:
            pile.append(card)
        elif control["source"] or (control["data"] and jobs[-1][1]):
            jobs.append(([], []))
            pile = jobs[-1][0 if control["source"] else 1]
        else:
            pile = jobs[-1][1] if control["data"] else []
    steps = []
    for before, data in jobs:
        # Cards such as $NOLIST and $EJECT only steer the compiler's listing.
        length = len(before) if data else source_length(before)
        source = trimmed([card for card in before[:length] if not card.text.startswith("$")])
        if source or trimmed(data or before):
            steps.append(Step(source, data or before[length:]))
    return steps
