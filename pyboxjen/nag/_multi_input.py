"""The arguments that describe a multi-input model, and the forecasts that two routines share."""

from dataclasses import replace
from typing import Any, NamedTuple, cast

import numpy as np

from pyboxjen.errors import InputError
from pyboxjen.models import TransferState
from pyboxjen.models.internal import Array, InputOrders, MismatchError, Model, NoiseOrders
from pyboxjen.models.internal import columns as _columns
from pyboxjen.models.internal import nag_arrays as _nag_arrays
from pyboxjen.nag._arguments import array, integer, leading_dimension, padded, used
from pyboxjen.nag._failure import UNEXPECTED, NagError

_MISMATCHES = {"STTF": 1, "PARA": 2, "MT": 6}
# The stack level of a routine's caller, for warnings.
CALLER = 5


def orders_of(mr: object, nser: object, mt: object) -> tuple[NoiseOrders, list[InputOrders]]:
    """The noise's orders and each input's."""
    noise = NoiseOrders.checked(array(mr, "MR", "7"), "MR")
    orders = np.zeros((4, 1)) if mt is None and nser in (None, 1) else array(mt, "MT", "4,NSER")
    count = integer(nser, "NSER", orders.shape[1])
    if len(orders) != 4 or not 1 <= count <= orders.shape[1] + 1:
        raise InputError(
            f"NSER is {count} and MT has shape {orders.shape}. Give MT(4,NSER): the rows b, q, p "
            "and r, with a column for each input and a last one for the output."
        )
    # The orders of a simple input are not used, and may hold anything.
    orders[:3, orders[3] == 1] = 0
    try:
        return noise, _nag_arrays.input_orders(padded(used(orders, "MT", 4, count - 1), 4, count))
    except MismatchError as error:
        raise NagError(str(error), _MISMATCHES[error.argument]) from None


def sized(
    value: object, given: object, name: str, noise: NoiseOrders, inputs: list[InputOrders]
) -> Array:
    """The part in use of STTF or PARA, whose length is `given` or left out."""
    values, expected = array(value, name, f"N{name}"), _nag_arrays.sizes(noise, inputs)[name]
    size = integer(given, f"N{name}", len(values))
    try:
        _nag_arrays.refuse_other_size(name, size, expected)
        _nag_arrays.refuse_other_size(name, min(size, len(values)), expected)
    except MismatchError as error:
        raise NagError(str(error), _MISMATCHES[error.argument]) from None
    return used(values, name, size)


def state_of(
    noise: NoiseOrders, inputs: list[InputOrders], para: Array, sttf: Array
) -> TransferState:
    """The state that checked arrays describe, with unit variance."""
    names = *_columns.input_names(len(inputs)), _columns.OUTPUT
    return TransferState._of(names[-1], *_nag_arrays.unpack(noise, inputs, para, sttf, 1.0, names))


def refuse_surplus(count: int, nser: object, name: str, table: Array, rmsxy: object = None) -> None:
    """Unless NSER says how much is in use, more series than MT has are a slip, like a transpose."""
    if nser is not None:
        return
    for culprit, size in (name, table.shape[1]), ("RMSXY", np.size(cast(Any, rmsxy))):
        if size > count:
            raise InputError(
                f"{culprit} has room for {size} series, and MT has {count}. Give {name} a row for "
                "each time and a column for each series, or give NSER to use only the first ones."
            )


def wants_components(kzef: object) -> bool:
    """Whether KZEF asks for the inputs' components and the noise."""
    return bool(kzef if isinstance(kzef, bool | np.bool_) else integer(kzef, "KZEF"))


def refuse_overflow(*results: Array) -> None:
    """Stop unless every result is a finite number."""
    if not all(np.isfinite(each).all() for each in results):
        raise NagError(
            "the results overflow. Check that the parameters are stable, and the sizes of the "
            "values.",
            UNEXPECTED,
        )


class InputModels(NamedTuple):
    """For each input, the orders and the model that forecast it; None if its future is known."""

    orders: list[NoiseOrders]
    models: list[Model | None]


def variances_of(rmsxy: object, count: int) -> Array:
    """The first `count` of RMSXY."""
    variances = used(array(rmsxy, "RMSXY", "NSER"), "RMSXY", count)
    if (variances < 0).any():
        raise InputError(f"RMSXY holds {variances.min()}. Give variances of 0 or more.")
    return variances


def input_models(mrx: object, parx: object, ldparx: object, variances: Array) -> InputModels:
    """What MRX and PARX describe, for inputs whose shocks have these variances."""
    count = len(variances)
    columns = used(
        np.zeros((7, count)) if mrx is None else array(mrx, "MRX", "7,NSER"), "MRX", 7, count
    )
    orders = [NoiseOrders.checked(column, f"MRX(:,{i})") for i, column in enumerate(columns.T, 1)]
    least = max((each.parameters for each in orders), default=1)
    if parx is None and (not orders or not least):
        parx = np.zeros((max(integer(ldparx, "LDPARX", least), 0), 0))
    parameters = array(parx, "PARX", "LDPARX,NSER")
    leading_dimension(ldparx, "LDPARX", parameters, least, "the most parameters of an input", 5)
    models: list[Model | None] = [None] * count
    for column in np.flatnonzero(variances):
        size, own = orders[column].parameters, parameters[:, column : column + 1].ravel()
        own = used(own, f"column {column + 1} of PARX", size)
        models[column] = orders[column].model(own, 0.0, float(variances[column]))
    return InputModels(orders, models)


class Forecasts(NamedTuple):
    """FVA and FSD, and the rows that they add to the table of series, (steps, NSER)."""

    rows: Array
    fva: Array
    fsd: Array


def forecasts(
    state: TransferState, future: Array, sources: InputModels, variance: float, components: bool
) -> Forecasts:
    """The forecasts for the inputs' `future`, (steps, inputs), when the noise has `variance`."""
    names, model = state.input_names, replace(state._model, sigma=np.array([[variance]]))
    state = replace(state, _noise=replace(state._noise, model=model))
    given = dict(zip(names, future.T, strict=True))
    models = {name: model for name, model in zip(names, sources.models, strict=True) if model}
    with np.errstate(all="ignore"):
        found = state._forecast_parts(len(future), given, models).transfer_forecast()
        fva, fsd = np.array(found.mean), np.array(found.stderr)
    refuse_overflow(fva, fsd)
    columns = [*found.components.values(), found.noise] if components else [*future.T, fva]
    return Forecasts(np.transpose(columns), fva, fsd)
