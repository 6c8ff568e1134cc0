"""Seeded decks for the four card programs. They share no code with the product's punch."""

import random
from collections.abc import Callable, Sequence
from typing import NamedTuple


class Layout(NamedTuple):
    """A data FORMAT, and how to fill one of its cards."""

    form: str
    to_a_card: int
    field: Callable[[float], str]
    margin: str = ""


def _left_justified(value: float) -> str:
    # The trailing blanks are read as zeros after the point.
    return f"{value:.3f}".ljust(12)


LAYOUTS = (
    Layout("(8F10.2)", 8, "{:10.2f}".format),
    Layout("(6F12.3)", 6, "{:12.3f}".format),
    Layout("(6F12.0)", 6, _left_justified),
    Layout("(F15.5)", 1, "{:15.5f}".format),
    Layout("(8F9.2)", 8, lambda value: f"{round(value * 100):9d}"),
    Layout("(7F10.3)", 7, lambda value: f"{round(value * 8) / 8:+10.3f}"),
    Layout("(5X,6F11.1)", 6, "{:11.4f}".format, "CARD "),
    Layout("((T9,4(F12.4,2X)))", 4, "{:12.4f}  ".format, "SERIES A"),
    Layout("(5E14.6)", 5, "{:14.6E}".format),
    Layout("(4D18.9)", 4, lambda value: f"{value:18.9E}".replace("E", "D")),
    Layout("(5G14.5)", 5, "{:14.5E}".format),
    Layout("(2P,6F12.1)", 6, lambda value: f"{value * 100:12.1f}"),
    Layout("(3F12.4/3F12.4)", 3, "{:12.4f}".format),
    Layout("( 2f12.3 , 2e12.3 )  REMARK", 4, "{:12.3f}".format),
)
_HEADINGS = (
    ["(1H1,'FORECASTS',//,1X,'INDEX',5X,'DATA',6X,'FCST')", "", ""],
    ["(1H0,20X,11HTHE  SERIES,/,", "1X,T30,'ITS ''FIT''',T5,'AND',//,", "1X,12('*.'))"],
    ["('1',2(3X,2HAB,/),1X,", " " * 40 + "'A HEADING THAT RUNS ON TO", "THE NEXT CARD')"],
)
_PLOT_LINES = (
    "(1X,I4,2F10.1,5X,135A1)",
    "(1X,I5,2F14.3,2X,135A1)",
    "(1H ,I4,1P2E14.5,1X,60A1/(34X,60A1))",
    "(1X,I4,2G15.6,T40,135A1)",
    "(1X,I4,2F6.2,70A1,65A1)",
)


def _integers(*values: int) -> str:
    return "".join(f"{value:10d}" for value in values)


def _cards(layout: Layout, values: Sequence[float]) -> list[str]:
    size = layout.to_a_card
    groups = [values[start : start + size] for start in range(0, len(values), size)]
    cards = [layout.margin + "".join(map(layout.field, group)) for group in groups]
    # A list that ends just before a slash still passes over one more card.
    return cards + ["SKIPPED"] * ("/" in layout.form and len(values) % (2 * size) == size)


def _series(rng: random.Random, length: int, season: int) -> list[float]:
    scale, phi = 10 ** rng.uniform(0, 2.5), rng.choice([-0.6, 0, 0.5, 0.9, 1])
    level, slope = rng.choice([0, 0, 30, -8]), rng.choice([0, 0, 0.1])
    cycle = [rng.gauss(0, 2) * (season > 1) for _ in range(max(season, 1))]
    values, state = [], 0.0
    for t in range(length):
        state = phi * state + rng.gauss(0, 1)
        values.append(scale * (level + slope * t + cycle[t % len(cycle)] + state))
    return values


def _model(rng: random.Random, season: int, room: int) -> str:
    ndiff1, ndiff2 = rng.choice([(0, 0), (1, 0), (0, 1), (1, 1), (1, season), (season, 0)])
    lmax = min(rng.choice([0, 0, 1, 1, 2, 3, 5, 12, 25]), room)
    kmax = rng.choice([0, 1, 6, 12, 12, 20, 25, 26, 27, 28, 36])
    return _integers(ndiff1, ndiff2, rng.randint(0, 1), kmax, lmax)


def _search(rng: random.Random, season: int, large: bool) -> str:
    card = ""
    for _ in range(2):
        low = rng.choice([-0.9, -0.5, 0, 0.1, -0.25])
        count = rng.choice([10, 10, 7]) if large else rng.choice([0, 1, 1, 2, 3, 4])
        card += f"{count:10d}{low:10.2f}{low + rng.choice([0.2, 0.45, 0.75]):10.2f}"
    return card + _integers(season)


def boxjen_deck(seed: int) -> tuple[str, str]:
    """A program's name and a deck for it: main1 for an even seed, main2 for an odd one."""
    rng = random.Random(f"boxjen {seed}")
    season, large_grid = rng.choice([0, 0, 1, 2, 4, 7, 12]), seed % 40 == 1
    length = 2 * season + rng.randint(12, 30 if large_grid else 110)
    first = rng.choice([1, 1, 1, 2, 5, 30, 980])
    layout, values = rng.choice(LAYOUTS), _series(rng, length, season)
    cards = [layout.form, _integers(first, first + length - 1), *_cards(layout, values)]
    room = (length - season - 6) // 2
    if seed % 2 == 0:
        models = [_model(rng, season, room) for _ in range(rng.randint(1, 3))]
        cards += [_integers(len(models)), *models]
    else:
        cards += [_model(rng, season, room), _search(rng, season, large_grid)]
    low = int(min(values)) + rng.choice([-10, 0, 3])
    high = max(low + 1, int(max(values)) + rng.choice([-2, 1, 50]))
    cards += [_integers(low, high, rng.choice([0, 21, 51, 101, 135]))]
    cards += [*rng.choice(_HEADINGS), rng.choice(_PLOT_LINES)]
    return ("main1", "main2")[seed % 2], "".join(f"{card}\n" for card in cards)


def _matrix(rng: random.Random, size: int, spread: float) -> list[list[float]]:
    return [[rng.gauss(0, spread) for _ in range(size)] for _ in range(size)]


def _dot(left: Sequence[float], right: Sequence[float]) -> float:
    return sum(a * b for a, b in zip(left, right, strict=True))


def _observations(rng: random.Random, count: int, size: int) -> list[list[float]]:
    phi = _matrix(rng, size, 0.5 / size**0.5)
    scales = [rng.uniform(0.7, 3) for _ in range(size)]
    levels = [rng.choice([0, 0, 10, -4]) for _ in range(size)]
    rows, state = [], [0.0] * size
    for _ in range(count):
        state = [max(-9, min(9, _dot(row, state))) + rng.gauss(0, 1) for row in phi]
        rows.append([a + b * c for a, b, c in zip(levels, scales, state, strict=True)])
    return rows


def booker_deck(seed: int) -> tuple[str, str]:
    """A program's name and a deck for it: forcst for every third seed, and otherwise macorr."""
    rng = random.Random(f"booker {seed}")
    layout, size = rng.choice(LAYOUTS), 1 + seed % 11
    if seed % 3:
        lags = rng.randint(1, 10)
        count = (lags + 1) * size + rng.randint(15, 70)
        sizes, rows = (lags, rng.choice([0, 1, 1, 2, 4])), _observations(rng, count, size)
    else:
        order, count = rng.randint(1, 4), rng.randint(4, 120)
        sizes = order, rng.randint(order, count), rng.randint(1, 10)
        rows = _observations(rng, count, size)
        for _ in range(order):
            rows += _matrix(rng, size, 0.5 / size**0.5)
        root = _matrix(rng, size, 0.6)
        rows += [[_dot(a, b) + (a is b) for b in root] for a in root]
    cards = [layout.form, _integers(count, size, *sizes)]
    cards += [card for row in rows for card in _cards(layout, row)]
    return "macorr" if seed % 3 else "forcst", "".join(f"{card}\n" for card in cards)


GENERATORS = {"boxjen": boxjen_deck, "booker": booker_deck}
