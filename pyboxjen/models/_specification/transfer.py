"""The transfer-function model to be fitted."""

import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any, cast

import numpy as np

from pyboxjen.errors import InputError
from pyboxjen.models._basics.arrays import Array, Immutable, whole_number
from pyboxjen.models._basics.box_cox import Power, checked_power
from pyboxjen.models._data import columns as _columns
from pyboxjen.models._data.intake import Data, listed
from pyboxjen.models._data.preparation import prepare
from pyboxjen.models._engine.estimation import MAX_ITERATIONS, Progress
from pyboxjen.models._engine.likelihood import checked_method
from pyboxjen.models._engine.terms import Response
from pyboxjen.models._engine.transfer_estimation import Settings, estimate, unknown_system
from pyboxjen.models._results.state import series_of
from pyboxjen.models._results.transfer_fit import TransferFit
from pyboxjen.models._specification.terms import Input, Intervention, Term
from pyboxjen.models._specification.varma import ARIMA, ConvergenceWarning
from pyboxjen.models._state.recursions import Arima


def _column_names(x: Any, count: int | None, output: str) -> list[str]:
    """Names for `count` inputs that are taken in order, or for as many as `x` has."""
    if x is None:
        return list(_columns.input_names(count or 0))
    if (keys := _columns.labels_of(x)) is None:
        count = _columns.width_of(x) if count is None else count
        return list(_columns.input_names(count))
    names = [str(key) for key in keys if str(key) != output]
    if count and not names:
        raise InputError(
            f"x has only a column named {output!r}, which is the output's name. Rename it."
        )
    if count is not None and len(names) != count:
        raise InputError(
            f"x has the input columns {listed(names) or 'none'}, and the model has {count} input "
            "series. Give that many, or choose them by name: inputs={'name': Input(...)}."
        )
    return names


def _with_model(term: Term, response: Response, x: Array, method: str) -> Response:
    """The response with its input's own model fitted, if it is to have one."""
    if not isinstance(term, Input) or term.model is None:
        return response
    try:
        fit = term.model.fit(Data(x[:, None], (response.name,), None), method)
        if np.isnan(fit.mean).any():
            raise InputError("A unit root leaves it without a mean. Use a difference instead.")
    except InputError as error:
        raise InputError(f"The model of the input {response.name!r}: {error}") from error
    return replace(response, model=Arima.of(fit._model.invertible()))


@dataclass(frozen=True, eq=False)
class TransferFunction(Immutable):
    """y = z₁ + … + zₘ + n, with δ(B) z = ω(B) x(t − delay) for each input and ARIMA noise n.

    `inputs` is an Input, Step or Pulse, a list of them in the order of the columns of x, or a
    mapping from names to them; by default each column is a plain regressor. `order`, `seasonal`,
    `constant` and `fixed` describe the noise as for ARIMA. Its differences apply to the output and
    the inputs alike, so give them all undifferenced. `transform` is the output's: "log" or a
    Box-Cox power. The signs are Box and Jenkins's: ω(B) = ω₀ − ω₁B − ….
    """

    inputs: Term | Sequence[Term] | Mapping[str, Term] | None = None
    _: KW_ONLY
    order: tuple[int, int, int] = (0, 0, 0)
    seasonal: tuple[int, int, int, int] | None = None
    constant: bool | None = None
    fixed: Mapping[str, Any] | None = None
    transform: Power = None

    def __post_init__(self) -> None:
        if isinstance(self.fixed, Mapping) and {"omega", "delta"} & set(self.fixed):
            raise InputError(
                "This fixed is the noise's. Hold omega or delta in the input that has them: "
                "Input(..., fixed={'delta': [0.7]})."
            )
        noise, inputs = self._noise(), self.inputs
        checked_power(self.transform)
        if isinstance(inputs, Mapping):
            inputs = {str(name): term for name, term in inputs.items()}
        elif inputs is not None:
            several = isinstance(inputs, Sequence) and not isinstance(inputs, str)
            inputs = tuple(cast(Sequence[Term], inputs)) if several else (cast(Term, inputs),)
        for term in inputs.values() if isinstance(inputs, Mapping) else inputs or ():
            if not isinstance(term, Term):
                raise InputError(
                    f"inputs holds {term!r}. Give Input(delay, numerator, denominator), Step(at) "
                    "or Pulse(at) for each; the noise's orders go in order=."
                )
        vars(self).update(
            inputs=inputs, order=noise.order, seasonal=noise.seasonal, fixed=noise.fixed
        )

    def _noise(self) -> ARIMA:
        return ARIMA(self.order, seasonal=self.seasonal, constant=self.constant, fixed=self.fixed)

    def _terms(self, x: object, output: str) -> dict[str, Term]:
        inputs = self.inputs
        if isinstance(inputs, Mapping):
            named = list(inputs.items())
        elif isinstance(inputs, Sequence):
            count = sum(isinstance(term, Input) for term in inputs)
            columns = iter(_column_names(x, count, output))
            named = [
                (
                    f"{term._kind} {term.at}" if isinstance(term, Intervention) else next(columns),
                    term,
                )
                for term in inputs
            ]
        else:
            named = [(name, Input()) for name in _column_names(x, None, output)]
        names = [output, *(name for name, _ in named)]
        if len(set(names)) < len(names):
            raise InputError(
                f"The output and the inputs are named {listed(names)}. Give each its own name, "
                "with inputs={'name': ...}."
            )
        return dict(named)

    def fit(
        self,
        y: object,
        x: object = None,
        method: str = "exact",
        *,
        starts: int | None = None,
        max_iterations: int = MAX_ITERATIONS,
        progress: Callable[[Progress], object] | None = None,
    ) -> TransferFit:
        """Maximise the noise's "exact", "tiao-box" or "conditional" likelihood.

        `y` is the output, and `x` has a column for each Input and the same rows. "conditional" is
        least squares. The other arguments are those of `ARIMA.fit`.
        """
        if progress is not None and not callable(progress):
            raise InputError(f"progress is {progress!r}. Give a function of one argument.")
        settings = Settings(
            checked_method(method),
            None if starts is None else whole_number(starts, "starts", 1),
            whole_number(max_iterations, "max_iterations"),
            progress,
        )
        output = _columns.one_series(y, "y", _columns.OUTPUT)
        name, rows = output.names[0], len(output.values)
        terms = self._terms(x, name)
        observed = [key for key, term in terms.items() if isinstance(term, Input)]
        data = _columns.side_by_side(output, _columns.find_inputs(x, observed, name), observed)
        for key, term in terms.items():
            if term.delay + term.numerator + term.denominator >= rows:
                raise InputError(
                    f"The delay and the orders of {key!r} reach beyond the {rows} rows. Lower "
                    "them, or give more rows."
                )
        responses = [term._response(key, data.index, rows) for key, term in terms.items()]
        noise = self._noise()
        prepared = prepare(output)._differenced(noise._differences())
        restrictions = noise._restrictions(prepared)
        power = checked_power(self.transform)
        held = unknown_system(name, power, responses, restrictions, prepared._differences)
        inputs, levels = series_of(held, data, 0)
        modelled = map(_with_model, terms.values(), responses, inputs, [method] * len(terms))
        held = replace(held, responses=tuple(modelled))
        system, found = estimate(held, restrictions, inputs, levels, settings)
        fit = TransferFit(method, system, data, found)
        if not fit.converged:
            warnings.warn(fit.notes[0], ConvergenceWarning, stacklevel=2)
        system.warn_if_unstable()
        return fit
