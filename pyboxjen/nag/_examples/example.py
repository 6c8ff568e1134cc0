"""What an example program's data file holds."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from pyboxjen.fortran import Field

NOTES = {
    "g13dbf": {"nk": "lags to compute, up to the last lag in the data"},
    "g13bhf": {
        "kzef": "0 prints the inputs and the forecasts last; 1 prints the components and the noise",
        "mr": "the noise's orders: p, d, q, P, D, Q, s",
        "mt": "for each input: delay b, degrees q and p, and r (1 if simple, or else 2 or 3)",
        "sttf": "the state set",
        "para": "phi, theta, seasonal phi, seasonal theta, each input's omega and delta, then c",
        "mrx": "for each input: the orders of the model that forecast it",
        "parx": "for each input: that model's phi, theta, seasonal phi and seasonal theta",
        "rmsxy": "the residual variances: each input's, or 0 if it is known, then the noise's",
    },
}


@dataclass(frozen=True)
class Example:
    """`rows` is the file's main table, and `parameters` is the rest, under the names in NOTES.

    G13DBF's table is its covariance matrices, one below another from lag 0. G13BHF's is the future
    inputs; with no input it counts the steps. `warnings` are about what reading passed over.
    """

    program: str
    heading: str
    parameters: dict[str, Any]
    columns: tuple[str, ...]
    rows: list[list[Decimal]]
    warnings: tuple[str, ...] = field(default=(), compare=False)
    fields: tuple[Field, ...] = field(default=(), compare=False)
    """Where each value stood."""
    stops: bool = field(default=False, compare=False)
    """Whether its sizes make the program stop at its heading. Its table may then be empty."""


def recognise(lines: Sequence[str]) -> str | None:
    """The program that the first line names."""
    found = re.search("g13(dbf|bhf)", lines[0].lower()) if lines else None
    return found[0] if found else None


def arima_size(orders: Sequence[int]) -> int:
    """The number of φ, θ, Φ and Θ for an orders vector."""
    return orders[0] + orders[2] + orders[3] + orders[5]


def para_size(mr: Sequence[int], mt: Sequence[Sequence[int]]) -> int:
    """NPARA, as the example program counts it."""
    return arima_size(mr) + sum(q + 1 + p for _, q, p, _ in mt) + 1
