"""Each kind of model as a back-test sees it: fitted to the past alone, extended, and forecast."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, TypeAlias

from pyboxjen._habits import CallError
from pyboxjen._times import row_at
from pyboxjen.errors import InputError
from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._data import columns as _columns
from pyboxjen.models._data.intake import Data, DataLike, as_data, listed
from pyboxjen.models._data.preparation import Prepared, prepare
from pyboxjen.models._data.regressors import without_gaps
from pyboxjen.models._engine.problem import Settings
from pyboxjen.models._interventions import Intervention, Term
from pyboxjen.models._results.fit import Fit
from pyboxjen.models._results.forecast import Forecast
from pyboxjen.models._results.transfer_fit import TransferFit
from pyboxjen.models._selection.automatic.auto import auto
from pyboxjen.models._selection.automatic.result import AutoFit
from pyboxjen.models._specification.terms import Input, plain_inputs
from pyboxjen.models._specification.transfer import TransferFunction
from pyboxjen.models._specification.varma import VARMA

Fitted: TypeAlias = Fit | TransferFit | AutoFit
Specification: TypeAlias = VARMA | TransferFunction | Callable[..., Fitted]


class Forecaster:
    """A model with all the data. It hands the model only the rows that each call names."""

    def __init__(
        self,
        model: Specification,
        data: DataLike,
        exog: DataLike | None,
        fit_options: Mapping[str, Any],
    ) -> None:
        is_specification = isinstance(model, VARMA | TransferFunction)
        is_auto = getattr(model, "func", model) is auto
        if not is_specification and (not callable(model) or isinstance(model, type)):
            raise InputError(
                f"model is {model!r}. Give a model that is still to be fitted, such as "
                "ARIMA((0, 1, 1)), or auto. The estimates of a fit have already seen the rows "
                "that would be forecast."
            )
        if isinstance(data, Prepared):
            raise InputError(
                "Prepared data may carry later rows into earlier ones. Give the data in their "
                "own units, and put transform, detrend and outliers in the model."
            )
        if not is_specification and (fit_options or (exog is not None and not is_auto)):
            argument = next(iter(fit_options), "exog")
            raise InputError(f"{argument} is for an ARIMA, VARMA or TransferFunction. Give one.")
        self.model, options = model, {"method": "exact", **fit_options}
        self._prunes = options.pop("drop_insignificant", False)
        if unknown := set(options) - set(Settings._fields):
            raise CallError(
                f"A fit takes no {listed(sorted(unknown))}. Its options are "
                f"{listed([*Settings._fields, 'drop_insignificant'])}."
            )
        self._settings = Settings(**options).checked()
        series = as_data(data)
        names = _input_names(model, exog, series)
        plain = names
        if isinstance(model, TransferFunction):
            plain = tuple(plain_inputs(model._terms(exog, series.names[0])))
        if names:
            series = _columns.with_inputs(series, exog, names, argument="exog", gaps=plain)
        self._inputs, self.data = without_gaps(*_columns.split(series, len(names)))

    def _inputs_of(self, start: int, stop: int) -> dict[str, Array] | None:
        columns = self._inputs.values[start:stop].T
        return dict(zip(self._inputs.names, columns, strict=True)) or None

    def fit(self, origin: int) -> Fitted:
        """The model fitted to the first `origin` rows."""
        model, past, inputs = self.model, self.data.head(origin), self._inputs_of(0, origin)
        fit: Fit | TransferFit
        if isinstance(model, TransferFunction):
            fit = _without_later_events(model, self.data, origin)._fitted(
                past, inputs, self._settings
            )
        elif isinstance(model, VARMA):
            known = without_later_outliers(model, self.data, origin)
            fit = known._fitted(past, inputs, self._settings)
        else:
            chosen = model(past) if inputs is None else model(past, exog=inputs)
            # To auto, any last rows that hold only regressors are the future.
            return self.extend(chosen, origin) if inputs and len(chosen.data) < origin else chosen
        return fit._pruned() if self._prunes else fit

    def extend(self, fit: Fitted, origin: int) -> Fitted:
        """The same parameters, with the rows up to `origin`."""
        rows = Data(self.data.values[len(fit.data) : origin], fit.names, None)
        inputs = self._inputs_of(len(fit.data), origin)
        if isinstance(fit, TransferFit):
            return fit.extend(rows, inputs)
        return fit.extend(rows, exog=inputs) if inputs else fit.extend(rows)

    def given_inputs(self, fit: Fitted) -> list[str]:
        """The inputs whose later values a forecast is told: those with no model of their own."""
        modelled = fit.input_models if isinstance(fit, TransferFit) else ()
        return [name for name in self._inputs.names if name not in modelled]

    def forecast(self, fit: Fitted, steps: int) -> Forecast:
        """The forecast from the end of the fit's rows."""
        coming = self._inputs_of(len(fit.data), len(fit.data) + steps) or {}
        inputs = {name: coming[name] for name in self.given_inputs(fit)} or None
        if isinstance(fit, TransferFit):
            return fit._ahead(steps, inputs, None, None).transfer_forecast()
        if isinstance(fit, Fit):
            return fit._ahead(steps, inputs, None).forecast(fit._scalar)
        return fit.forecast(steps, exog=inputs) if inputs else fit.forecast(steps)


def _input_names(model: Specification, exog: DataLike | None, series: Data) -> tuple[str, ...]:
    if isinstance(model, TransferFunction) and isinstance(model.inputs, Mapping):
        return tuple(name for name, term in model.inputs.items() if isinstance(term, Input))
    return _columns.input_names_in(exog, series.names, argument="exog")


def without_later_outliers(model: VARMA, data: Data, origin: int) -> VARMA:
    """The model as it could have been written when only `origin` rows were known."""
    if model.outliers is None:
        return model
    rows: dict[int, list[int]] = {}
    for row, column in prepare(data, outliers=model.outliers).outliers:
        if row < origin:
            rows.setdefault(column, []).append(row)
    return replace(model, outliers=rows or None)


def _without_later_events(model: TransferFunction, data: Data, origin: int) -> TransferFunction:
    """The model without the steps and pulses whose size the first `origin` rows cannot show."""

    def is_known(term: Term) -> bool:
        if not isinstance(term, Intervention) or "omega" in (term.fixed or {}):
            return True
        start = row_at(term.at, data.index, type(term).__name__.lower()) + term.delay
        return start + term.numerator + term.denominator < origin

    terms = model.inputs
    if isinstance(terms, Mapping):
        return replace(model, inputs={name: term for name, term in terms.items() if is_known(term)})
    return (
        replace(model, inputs=tuple(filter(is_known, terms))) if isinstance(terms, tuple) else model
    )
