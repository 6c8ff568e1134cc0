"""Finding the faulty card of a deck for MACORR or FORCST, from what they printed."""

import re
from collections.abc import Sequence
from functools import partial

import numpy as np

from pyboxjen.archive._diagnosis import faults
from pyboxjen.archive._diagnosis.faults import Fault
from pyboxjen.archive._diagnosis.layout import Reader, data_layout
from pyboxjen.archive._diagnosis.slots import data_format
from pyboxjen.archive._diagnosis.trials import Evidence, Floats, Trials
from pyboxjen.archive._diagnosis.unaided import disordered
from pyboxjen.archive._listings.echo import Echo
from pyboxjen.fortran import Card, Format

_MOST_CARDS = 600
_FIGURE = re.compile(r"-?[0-9]*\.[0-9]{1,4}")


def _printed_covariances(echo: Echo) -> Floats | None:
    lags: list[list[list[float]]] = []
    for line in echo.lines[1:]:
        if re.fullmatch(r" *LAG +[0-9]+", line.text):
            lags.append([])
        elif re.search("[A-Z*]", line.text):
            break
        elif line.text and lags:
            lags[-1].append([float(figure) for figure in _FIGURE.findall(line.text)])
    sizes = {len(rows) for rows in lags} | {len(row) for rows in lags for row in rows}
    return np.array(lags) if len(sizes) == 1 and len(lags) > 1 and lags[0] else None


def _covariances(count: int, z: Floats) -> Floats:
    z = z - z.mean(axis=1, keepdims=True)
    rows, ahead = z.shape[1], z.transpose(0, 2, 1)
    lags = [ahead[:, :, : rows - k] @ z[:, k:] / rows for k in range(count)]
    return np.stack(lags, axis=1).reshape(len(z), -1)


def _macorr(cards: Sequence[Card], form: Format, echo: Echo, reader: Reader) -> list[Fault]:
    printed, sizes = _printed_covariances(echo), reader.integers(cards[1], 3)
    if printed is None:
        return []
    size, computed = printed.shape[1], partial(_covariances, len(printed))

    def trials(rows: int) -> Trials:
        evidence = Evidence(printed.ravel(), computed, rows, size, _data_row)
        return Trials(form, evidence, reader)

    rows = (len(cards) - 2) // len(data_layout(form, range(size)))
    wanted = [rows, size, len(printed) - 1]
    if sizes != wanted and rows > len(printed) and trials(rows).fits(cards[2:]):
        needs = "the data and the printout need it to begin {}, {} and {}".format(*wanted)
        return [faults.mispunched(cards[1], needs)]
    if sizes is None or sizes[1] != size or not len(printed) < sizes[0] <= _MOST_CARDS:
        return []
    return trials(sizes[0]).faults(cards[:2], cards[2:])


def _data_row(row: int) -> str:
    return f"row {row + 1} of the data"


def _forecasts(sizes: Sequence[int], tables: Floats) -> Floats:
    """Each PSI and V, and then the forecasts with their standard errors."""
    count, size, order, origin, leads = sizes
    matrices = tables[:, count:].reshape(len(tables), order + 1, size, size)
    phi, sigma = matrices[:, :order], matrices[:, order]
    z = [tables[:, row, :, None] for row in range(origin - order, origin)]
    psi, v = [np.broadcast_to(np.eye(size), sigma.shape)], sigma
    above, below = [psi[0]], []
    for lead in range(leads):
        if lead:
            psi.append(np.sum([phi[:, j] @ psi[-1 - j] for j in range(min(order, lead))], axis=0))
            v = v + psi[-1] @ sigma @ psi[-1].transpose(0, 2, 1)
            above += [psi[-1], v]
        z.append(np.sum([phi[:, j] @ z[-1 - j] for j in range(order)], axis=0))
        below += [z[-1], np.sqrt(np.abs(np.diagonal(v, axis1=1, axis2=2)))]
    return np.hstack([part.reshape(len(tables), -1) for part in above + below])


def _forcst(cards: Sequence[Card], form: Format, echo: Echo, reader: Reader) -> list[Fault]:
    sizes = reader.integers(cards[1], 5)
    if sizes is None or min(sizes) < 1 or max(sizes) > _MOST_CARDS:
        return []
    count, size, order, origin, leads = sizes
    wanted = (2 * leads - 1) * size * size + 2 * leads * size
    printed = [float(figure) for line in echo.lines for figure in _FIGURE.findall(line.text)]
    if len(printed) < wanted or not order <= origin <= count:
        return []

    def row_name(row: int) -> str:
        matrix, within = divmod(row - count, size)
        name = f"PHI({matrix + 1})" if matrix < order else "SIGMA"
        return _data_row(row) if row < count else f"row {within + 1} of {name}"

    rows = count + (order + 1) * size
    evidence = Evidence(
        np.array(printed[:wanted]), partial(_forecasts, sizes), rows, size, row_name
    )
    return Trials(form, evidence, reader).faults(cards[:2], cards[2:])


def _first_two(cards: Sequence[Card], reader: Reader) -> list[Fault]:
    """The FORMAT and the card of sizes are known by their look."""

    def is_sizes(card: Card) -> bool:
        return "." not in card.text[:30] and min(reader.integers(card, 3) or [0]) > 0

    if data_format(cards[0], reader):
        punched = "." in cards[1].text[:30]
        return [faults.lost(cards, 1, "the sizes (NOB, NSERIES and the rest)")] * punched
    if is_sizes(cards[0]) and not any(data_format(card, reader) for card in cards):
        return [faults.lost(cards, 0, "the data's FORMAT")]
    return [faults.mispunched(cards[0], "it cannot be read as a FORMAT")] * is_sizes(cards[1])


def booker_faults(cards: Sequence[Card], echo: Echo, reader: Reader) -> list[Fault]:
    if len(cards) < 3:
        return []
    found: list[Fault] = []
    if (form := data_format(cards[0], reader)) and len(cards) <= _MOST_CARDS:
        found = (_macorr if echo.program == "macorr" else _forcst)(cards, form, echo, reader)
    return found or disordered(cards, reader) or _first_two(cards, reader)
