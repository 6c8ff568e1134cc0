"""The transfer-function model to be fitted."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any, cast

import numpy as np

from pyboxjen._habits import guided
from pyboxjen.errors import InputError
from pyboxjen.models._basics.arrays import Array, Immutable
from pyboxjen.models._basics.box_cox import Power, checked_power
from pyboxjen.models._data import columns as _columns
from pyboxjen.models._data.intake import Data, DataLike, listed
from pyboxjen.models._data.regressors import without_gaps
from pyboxjen.models._engine.estimation import estimate
from pyboxjen.models._engine.methods import likelihood_of
from pyboxjen.models._engine.model import Model
from pyboxjen.models._engine.problem import MAX_ITERATIONS, Progress, Sample, Settings
from pyboxjen.models._engine.terms import Response, warn_if_unstable
from pyboxjen.models._interventions import Intervention, Term
from pyboxjen.models._results.decomposition import term_inputs
from pyboxjen.models._results.forecast_parts import either
from pyboxjen.models._results.transfer_fit import TransferFit
from pyboxjen.models._specification.power import is_estimated, with_powers_estimated
from pyboxjen.models._specification.terms import Input, plain_inputs
from pyboxjen.models._specification.varma import ARIMA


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


def _about_its_mean(model: Model) -> Model:
    """The model with a mean and no constant, as the state set and the saved forms hold it."""
    if np.isnan(model.mean).any():
        raise InputError(
            "With a unit root in phi, a constant gives the noise no mean. Use a difference instead."
        )
    return replace(model, blocks=model.blocks._replace(level=np.zeros(1)), centre=model.mean)


def _with_model(term: Term, response: Response, x: Array, method: str) -> tuple[Response, bool]:
    """The response with any model of its input fitted, and whether that search converged."""
    if not isinstance(term, Input) or term.model is None:
        return response, True
    try:
        series = Data(x[:, None], (response.name,), None)
        fit = term.model._fitted(series, None, Settings(likelihood_of(method)))
        model = _about_its_mean(fit._model.invertible())
    except InputError as error:
        raise InputError(f"The model of the input {response.name!r}: {error}") from error
    fixed = fit._estimate.restrictions.as_fixed() if term.model.fixed else None
    return replace(response, model=model, model_fixed=fixed), fit.converged


@dataclass(frozen=True, eq=False)
class TransferFunction(Immutable):
    """One output, explained by any number of inputs and by seasonal ARIMA noise.

        y = z₁ + … + zₘ + n,    δ(B) z = ω(B) x(t − delay) for each input x

    The signs are Box and Jenkins's: ω(B) = ω₀ − ω₁B − … and δ(B) = 1 − δ₁B − …. `order`,
    `seasonal`, `constant` and `fixed` describe the noise n. Its differences apply to the output and
    the inputs alike, so give them all undifferenced. `transform` is the output's.

    Parameters
    ----------
    inputs : Input, Step or Pulse; or a list of them, or a mapping by name; optional
        A list follows the order of the columns of x. By default each column is a plain regressor.
    order : (int, int, int), default (0, 0, 0)
        (p, d, q): the autoregressive order, the number of differences, the moving-average order.
    seasonal : (int, int, int, int), optional
        (P, D, Q, s): the same for the seasonal factors, and the rows in a season.
    constant : bool, optional
        Whether to fit a mean, or after differences a drift. By default, only with no differences.
    fixed : mapping, optional
        Held values of "phi", "theta", "seasonal_phi", "seasonal_theta", and "mean" or "constant".
        Each is shaped like its estimate, with NaN for what is free.
    transform : "log", "estimate" or float, optional
        The logarithm, or a Box-Cox power, which "estimate" chooses by the likelihood.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> table = bj.datasets.load("sales_lead")
    >>> model = bj.TransferFunction(bj.Input(3, 0, 1), order=(0, 1, 1), constant=True)
    >>> fit = model.fit(table["sales"], table["lead"])
    >>> fit.omega["lead"].round(2), fit.delta["lead"].round(2)
    (array([4.7]), array([0.73]))
    """

    inputs: Term | Sequence[Term] | Mapping[str, Term] | None = None
    _: KW_ONLY
    order: tuple[int, int, int] = (0, 0, 0)
    seasonal: tuple[int, int, int, int] | None = None
    constant: bool | None = None
    fixed: Mapping[str, Any] | None = None
    transform: Power = None

    def __post_init__(self) -> None:
        if isinstance(self.fixed, Mapping) and {"omega", "delta", "beta"} & set(self.fixed):
            raise InputError(
                "This fixed is the noise's. Hold omega or delta in the input that has them: "
                "Input(..., fixed={'delta': [0.7]})."
            )
        noise, inputs = self._noise(), self.inputs
        if not is_estimated(self.transform):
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
        return ARIMA(
            self.order,
            seasonal=self.seasonal,
            constant=self.constant,
            fixed=self.fixed,
            transform=self.transform,
        )

    def _terms(self, x: object, output: str) -> dict[str, Term]:
        inputs = self.inputs
        if isinstance(inputs, Mapping):
            named = list(inputs.items())
        elif isinstance(inputs, Sequence):
            count = sum(isinstance(term, Input) for term in inputs)
            columns = iter(_column_names(x, count, output))
            named = []
            for term in inputs:
                name = (
                    f"{term._kind} {term.at}" if isinstance(term, Intervention) else next(columns)
                )
                orders = term.delay, term.numerator, term.denominator
                twin = dict(named).get(name)
                if twin and orders != (twin.delay, twin.numerator, twin.denominator):
                    # One event may have two effects, such as a spike and a decay.
                    name += " ({},{},{})".format(*orders)
                named.append((name, term))
        else:
            named = [(name, Input()) for name in _column_names(x, None, output)]
        names = [output, *(name for name, _ in named)]
        if len(set(names)) < len(names):
            raise InputError(
                f"The output and the inputs are named {listed(names)}. Give each its own name, "
                "with inputs={'name': ...}."
            )
        return dict(named)

    @guided("TransferFunction(inputs, order=order).fit(y, x)")
    def fit(
        self,
        y: DataLike,
        x: DataLike | None = None,
        method: str = "exact",
        *,
        exog: DataLike | None = None,
        starts: int | None = None,
        max_iterations: int = MAX_ITERATIONS,
        progress: Callable[[Progress], object] | None = None,
    ) -> TransferFit:
        """Estimate the inputs' coefficients and the noise's together.

        Parameters
        ----------
        y : array_like, Series or Table
            The output. NaN is a missing value.
        x : array_like, mapping, Table or DataFrame, optional
            A column for each `Input`, with no gaps. Steps and pulses need none.
        method : str, default "exact"
            The "exact", "tiao-box", "conditional" or "marginal" likelihood, or "least-squares".
        exog : array_like, mapping, Table or DataFrame, optional
            Another name for `x`.
        starts : int, optional
            The most starting points. By default, others are tried if the first maximum is in doubt.
        max_iterations : int, default 1000
            The most iterations from each start.
        progress : callable, optional
            Called with a `Progress` after each iteration. An exception from it stops the fit.

        Returns
        -------
        TransferFit
            The estimates with their data. An unstable denominator gives a `StabilityWarning`.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> table = bj.datasets.load("sales_lead")
        >>> model = bj.TransferFunction(bj.Input(3, 0, 1), order=(0, 1, 1), constant=True)
        >>> fit = model.fit(table["sales"], table["lead"])
        >>> round(fit.gain["lead"], 1)
        17.1
        """
        settings = Settings(method, starts, max_iterations, progress).checked()
        fit = self._fitted(y, either(x, exog), settings)
        fit._warn_if_unfinished(3)
        warn_if_unstable(fit._terms, 4)
        return fit

    def _fitted(self, y: DataLike, x: DataLike | None, settings: Settings) -> TransferFit:
        """`fit`, with no warning."""
        output = _columns.one_series(y, "y", _columns.OUTPUT)
        terms = self._terms(x, output.names[0])
        observed = [key for key, term in terms.items() if isinstance(term, Input)]
        table = _columns.with_inputs(output, x, observed, gaps=plain_inputs(terms))
        given, output = without_gaps(*_columns.split(table, len(observed)))
        rows = len(output.values)
        for key, term in terms.items():
            if term.delay + term.numerator + term.denominator >= rows:
                raise InputError(
                    f"The delay and the orders of {key!r} reach beyond the {rows} rows. Lower "
                    "them, or give more rows."
                )
        responses = [term._response(key, output.index, rows) for key, term in terms.items()]
        inputs, methods = term_inputs(responses, given), [settings.method] * len(terms)
        modelled = list(map(_with_model, terms.values(), responses, inputs, methods))
        held = tuple(response for response, _ in modelled)
        notes = tuple(
            f"The search for the model of the input {response.name!r} did not converge."
            for response, converged in modelled
            if not converged
        )

        def under(transform: Any, settings: Settings) -> TransferFit:
            noise = replace(self._noise(), transform=transform)
            prepared = noise._prepare(output)
            restrictions = replace(noise._restrictions(prepared), terms=held)
            model, terms, found = estimate(Sample(prepared, inputs), restrictions, settings)
            model, found = _about_its_mean(model), replace(found, notes=found.notes + notes)
            parts = prepared, found, True, terms, given.values
            return TransferFit(settings.method, model, *parts, self)

        return with_powers_estimated(under, self.transform, settings)
