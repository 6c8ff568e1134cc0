"""What users write to describe an input series."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass
from typing import Any

from pyboxjen import _times
from pyboxjen.errors import InputError
from pyboxjen.models._basics.box_cox import Power, checked_power
from pyboxjen.models._data.intake import listed
from pyboxjen.models._engine.terms import PRESAMPLES, Response
from pyboxjen.models._interventions import Term
from pyboxjen.models._specification.varma import VARMA


@dataclass(frozen=True, eq=False)
class Input(Term):
    """An input series x of a `TransferFunction`. With no arguments it is a plain regressor.

        z(t) = (ω₀ − ω₁B − …) / (1 − δ₁B − …) x(t − delay)

    Parameters
    ----------
    delay : int, default 0
        The rows before the effect begins.
    numerator : int, default 0
        The degree of ω(B).
    denominator : int, default 0
        The degree of δ(B).
    fixed : mapping, optional
        Lists of held values for "omega" and "delta", with NaN for what is free.
    transform : "log" or float, optional
        The logarithm, or a Box-Cox power.
    model : ARIMA, optional
        A model to be fitted to the input, which then forecasts it where its future is not given.
    presample : {"estimate", "steady", "zero"}, default "estimate"
        The time before the data: estimate its effect, or take the input to have stood at its
        first value, or at zero.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> bj.Input(delay=3, denominator=1, model=bj.ARIMA((0, 1, 1))).delay
    3
    """

    delay: int = 0
    numerator: int = 0
    denominator: int = 0
    _: KW_ONLY
    fixed: Mapping[str, Any] | None = None
    transform: Power = None
    model: VARMA | None = None
    presample: str = "estimate"

    def __post_init__(self) -> None:
        super().__post_init__()
        checked_power(self.transform)
        if not isinstance(self.presample, str) or self.presample not in PRESAMPLES:
            raise InputError(f"presample is {self.presample!r}. Choose from {listed(PRESAMPLES)}.")
        model = self.model
        if model is not None and not isinstance(model, VARMA):
            raise InputError(
                f"model is {model!r}. Give a model to be fitted, such as ARIMA(order=(0, 1, 1))."
            )
        if model and model.difference_lags:
            raise InputError(
                "An input's model cannot have difference_lags. Use order and seasonal."
            )
        if model and (model.transform is not None or model.detrend or model.outliers is not None):
            raise InputError(
                "An input's model cannot have its own transform, detrend or outliers. Give "
                "transform to the Input, and use a difference and a constant for a trend."
            )

    def _response(self, name: str, index: _times.Index, rows: int) -> Response:
        return Response(
            name, self.delay, *self._held(), self.presample, checked_power(self.transform)
        )


def plain_inputs(terms: Mapping[str, Term]) -> list[str]:
    """The inputs that are only regressors, so that a gap in one costs just its own row."""
    return [
        name
        for name, term in terms.items()
        if isinstance(term, Input)
        and not (term.delay or term.numerator or term.denominator or term.model)
    ]
