"""Wild values, closures and steps: what they are, what is done about them, and how it is said."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from pyboxjen._wording import option, some
from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._data.intake import Data
from pyboxjen.models._data.regressors import time_of

KINDS = ("wild", "run", "step", "kept")
# A series that has had a shock may have another, so each adds to the variance as much as an error
# of this many standard deviations would.
_COUNTED_AS = 6.0


@dataclass(frozen=True)
class Shock:
    """Something that `auto` found in a series, and kept from spoiling its models.

    Attributes
    ----------
    kind : {"wild", "run", "step", "kept"}
        One wild value, or a run of them such as a closure, which the models take as missing; a
        lasting step; or a change that is too recent or unsettled to judge, which they see as it is.
    row : int
        The first row, counted from 0.
    rows : int
        The number of rows that are taken as missing.
    factor, shift : float
        The models see each value before a step times `factor`, plus `shift`.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> bj.auto([21, 19, 22, 20, 23, 210, 20, 18, 21, 22, 19, 20]).shocks
    (Shock(kind='wild', row=5, rows=1, factor=1.0, shift=0.0),)
    """

    kind: str
    row: int
    rows: int = 0
    factor: float = 1.0
    shift: float = 0.0


def mended(values: Array, shocks: Iterable[Shock]) -> Array:
    """The series as the models see it."""
    result = values.copy()
    for shock in shocks:
        result[shock.row : shock.row + shock.rows] = np.nan
        if shock.kind == "step":
            result[: shock.row] = result[: shock.row] * shock.factor + shock.shift
    return result


def added_variance(shocks: Sequence[Shock], rows: int) -> float:
    """The share by which shocks that were kept from the models raise the variance."""
    return _COUNTED_AS**2 * sum(shock.kind != "kept" for shock in shocks) / rows


def shock_notes(data: Data, shocks: Sequence[Shock]) -> list[str]:
    """What was found and what was done, in sentences."""
    values, notes = data.values[:, 0], []
    undo = " To model the series as it is, give " + option("keep_shocks", True) + "."

    def described(shock: Shock) -> str:
        first, last = (time_of(data, row) for row in (shock.row, shock.row + shock.rows - 1))
        if shock.rows == 1:
            return f"{first} ({values[shock.row]:.6g})"
        return f"{first} to {last}"

    if passed := [described(shock) for shock in shocks if shock.kind in ("wild", "run")]:
        notes.append(
            "Values far from the series' course, as in a closure or a slip, were taken as missing: "
            f"{some(passed)}."
        )
        if np.isnan(mended(values, shocks)[~np.isnan(values)][-1]):
            notes[-1] += " The series ends in them, so the forecast assumes that it comes back."
    for shock in shocks:
        time = time_of(data, shock.row)
        if shock.kind == "step":
            way = "up" if shock.factor > 1 or shock.shift > 0 else "down"
            size = f"{abs(shock.shift):.4g}" if shock.shift else f"a factor of {shock.factor:.3g}"
            note = (
                f"The series steps {way} at {time}, by {size}. The earlier values were moved to "
                "the new level, which is taken to last."
            )
            unsettled = (
                f" Taken as missing while it settled: {described(shock)}." if shock.rows else ""
            )
            notes.append(note + unsettled)
    if notes:
        notes[-1] += undo
    return notes + [
        f"The series leaves its course at {time_of(data, shock.row)}. The models take that as "
        "real, and may not suit what follows. Check the values, and fit again as more come in."
        for shock in shocks
        if shock.kind == "kept"
    ]
