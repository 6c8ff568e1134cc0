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
    """An input series x, whose effect is z = (ω₀ − ω₁B − …) / (1 − δ₁B − …) x(t − delay).

    `numerator` and `denominator` are the polynomials' degrees; `Input()` is a plain regressor.
    `fixed` maps "omega" and "delta" to lists, with NaN for each free coefficient. `transform` is
    "log" or a Box-Cox power. `model` is an ARIMA to be fitted to the input, which is then forecast
    wherever its future is not given. `presample` treats the time before the data: "estimate" its
    effect, take the input as "steady" at its first value, or take it as "zero".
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
        if model and (model.transform is not None or model.detrend or model.outliers is not None):
            raise InputError(
                "An input's model cannot have its own transform, detrend or outliers. Give "
                "transform to the Input, and use a difference and a constant for a trend."
            )

    def _response(self, name: str, index: _times.Index, rows: int) -> Response:
        return Response(
            name, self.delay, *self._held(), self.presample, checked_power(self.transform)
        )
