"""Steps and pulses: the inputs that need no data, and that a search for outliers hands back."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass
from datetime import date
from typing import Any

import numpy as np

from pyboxjen import _times
from pyboxjen._times import row_at
from pyboxjen._wording import Wording
from pyboxjen.errors import InputError
from pyboxjen.models._basics import text as _text
from pyboxjen.models._basics.arrays import Array, Immutable, real_array, whole_number
from pyboxjen.models._engine.terms import Event, Response


class Term(Immutable):
    """The orders of ω(B) B^delay / δ(B), and the coefficients that are held."""

    delay: int
    numerator: int
    denominator: int
    fixed: Mapping[str, Any] | None

    def __post_init__(self) -> None:
        state = vars(self)
        for name in ("delay", "numerator", "denominator"):
            state[name] = whole_number(state[name], name)
        if self.fixed is None:
            return
        if not isinstance(self.fixed, Mapping) or not set(self.fixed) <= {"omega", "delta"}:
            raise InputError("An input's fixed must map 'omega', 'delta' or both to lists.")
        sizes, held = {"omega": self.numerator + 1, "delta": self.denominator}, {}
        for name, given in self.fixed.items():
            values = np.atleast_1d(real_array(given, f"fixed[{name!r}]", allow_nan=True))
            if values.shape != (sizes[name],):
                raise InputError(
                    f"fixed[{name!r}] has {values.size} values, and the orders call for "
                    f"{sizes[name]}. Give them all in one list, with NaN for what is free."
                )
            held[name] = tuple(values.tolist())
        state["fixed"] = held

    def _held(self) -> tuple[Array, Array]:
        """ω and δ, with NaN where they are free."""
        fixed = self.fixed or {}
        return (
            np.full(self.numerator + 1, fixed.get("omega", np.nan)),
            np.full(self.denominator, fixed.get("delta", np.nan)),
        )

    def _response(self, name: str, index: _times.Index, rows: int) -> Response:
        """The response to be estimated."""
        raise NotImplementedError


@dataclass(frozen=True, eq=False)
class Intervention(Term):
    """An input that needs no data: zero until `at`, a row from 0 or the text of a row's date."""

    at: int | str | date | np.datetime64
    delay: int = 0
    numerator: int = 0
    denominator: int = 0
    _: KW_ONLY
    fixed: Mapping[str, Any] | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        at: object = self.at
        if isinstance(at, np.datetime64):
            # This drops the fraction of a second, which would only be zeros.
            vars(self)["at"] = str(at).partition(".")[0]
        elif _times.is_time(at):
            vars(self)["at"] = _times.label(at)
        elif not isinstance(self.at, str):
            vars(self)["at"] = whole_number(self.at, "at, a row or the text of a date,")

    @property
    def _kind(self) -> str:
        return "step" if isinstance(self, Step) else "pulse"

    def _response(self, name: str, index: _times.Index, rows: int) -> Response:
        event, (omega, delta) = Event(self._kind, row_at(self.at, index, self._kind)), self._held()
        if event.row + self.delay >= rows and np.isnan(np.append(omega, delta)).any():
            remedy = "Check the date" if isinstance(self.at, str) else "Give a date as text"
            remedy = "Check the row" if index is None else remedy
            late = _text.counted(event.row + self.delay - rows + 1, "row")
            raise InputError(
                f"{name!r} takes effect {late} after the last row, so it cannot be estimated. "
                f"{remedy}, or " + Wording("hold its coefficients with fixed=.", "leave it out.")
            )
        return Response(name, self.delay, omega, delta, event=event)


class Step(Intervention):
    """An input of a `TransferFunction` that is 0 before `at`, and 1 from then on.

    With `denominator=1` the effect builds up gradually, to ω₀ / (1 − δ₁).

    Parameters
    ----------
    at : int, str or date
        A row, counted from 0; or a date, or the text of a row's label.
    delay : int, default 0
        The rows before the effect begins.
    numerator : int, default 0
        The degree of ω(B).
    denominator : int, default 0
        The degree of δ(B).
    fixed : mapping, optional
        Lists of held values for "omega" and "delta", with NaN for what is free.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> fit = bj.TransferFunction({"rise": bj.Step(4)}).fit([5, 6, 4, 5, 9, 8, 10, 9])
    >>> fit.omega["rise"].round(2)
    array([4.])
    """


class Pulse(Intervention):
    """An input of a `TransferFunction` that is 1 at `at`, and 0 at every other time.

    With `denominator=1` the effect starts at ω₀, and shrinks by the factor δ₁ each row.

    Parameters
    ----------
    at : int, str or date
        A row, counted from 0; or a date, or the text of a row's label.
    delay : int, default 0
        The rows before the effect begins.
    numerator : int, default 0
        The degree of ω(B).
    denominator : int, default 0
        The degree of δ(B).
    fixed : mapping, optional
        Lists of held values for "omega" and "delta", with NaN for what is free.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> fit = bj.TransferFunction({"spike": bj.Pulse(4)}).fit([5, 6, 4, 5, 12, 4, 6, 5])
    >>> fit.omega["spike"].round(2)
    array([7.])
    """
