"""The four ways in which one card of a deck is damaged."""

import re
from typing import NamedTuple

KINDS = ("lost", "doubled", "swapped", "mispunched")


class Damage(NamedTuple):
    cards: list
    named: list
    """Each set of card numbers that would be a right answer: like neighbours are all one."""


def _alike(cards, at):
    first = last = at
    while first and cards[first - 1] == cards[at]:
        first -= 1
    while last + 1 < len(cards) and cards[last + 1] == cards[at]:
        last += 1
    return range(first + 1, last + 2)


def damaged(rng, cards, kind, places):
    """Damage one of the cards whose indices are `places`."""
    cards, at = list(cards), rng.choice(places)
    if kind == "lost":
        return Damage(cards[:at] + cards[at + 1 :], [(n,) for n in _alike(cards, at)])
    if kind == "doubled":
        return Damage(cards[: at + 1] + cards[at:], [(n, n + 1) for n in _alike(cards, at)])
    if kind == "swapped":
        other = at + 1 if at + 1 in places and rng.random() < 0.7 else rng.choice(places)
        cards[at], cards[other] = cards[other], cards[at]
        return Damage(cards, [tuple(sorted((at + 1, other + 1)))])
    if digits := [match.start() for match in re.finditer("[0-9]", cards[at])]:
        column = rng.choice(digits)
        wrong = rng.choice([mark for mark in "0123456789O" if mark != cards[at][column]])
        cards[at] = cards[at][:column] + wrong + cards[at][column + 1 :]
    return Damage(cards, [(at + 1,)])
