"""G13BGF and G13BHF: updating a multi-input model's state set, and forecasting from it."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple, cast

import numpy as np

from pyboxjen.errors import InputError
from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._data import columns as _columns
from pyboxjen.models._engine.model import Model
from pyboxjen.models._engine.terms import instabilities, warn_if_unstable
from pyboxjen.models._results.state import TransferState
from pyboxjen.models._state import nag_arrays as _nag_arrays
from pyboxjen.models._state.nag_arrays import InputOrders, MismatchError, NoiseOrders
from pyboxjen.nag._arguments import array, check_workspace, integer, leading_dimension, padded, used
from pyboxjen.nag._failure import NagError, guarded

_MISMATCHES = {"STTF": 1, "PARA": 2, "MT": 6}
# The stack level of a routine's caller, for warnings.
_CALLER = 5


class G13bgfResult(NamedTuple):
    """The new STTF, XXYN as NAG leaves it, and the residuals RES; None after a failure."""

    sttf: Any = None
    xxyn: Any = None
    res: Any = None
    ifail: int = 0


class G13bhfResult(NamedTuple):
    """XXYN as NAG leaves it, the forecasts FVA and standard errors FSD; None after a failure."""

    xxyn: Any = None
    fva: Any = None
    fsd: Any = None
    ifail: int = 0


def _input_orders(mt: object, nser: object) -> list[InputOrders]:
    orders = np.zeros((4, 1)) if mt is None and nser in (None, 1) else array(mt, "MT", "4,NSER")
    count = integer(nser, "NSER", orders.shape[1])
    if len(orders) != 4 or not 1 <= count <= orders.shape[1] + 1:
        raise InputError(
            f"NSER is {count} and MT has shape {orders.shape}. Give MT(4,NSER): the rows b, q, p "
            "and r, with a column for each input and a last one for the output."
        )
    return _nag_arrays.input_orders(padded(used(orders, "MT", 4, count - 1), 4, count))


def _state_of(
    sttf: object, nsttf: object, mr: object, nser: object, mt: object, para: object, npara: object
) -> TransferState:
    """The state that the arguments shared by both routines describe, with unit variance."""
    arrays = {"STTF": array(sttf, "STTF", "NSTTF"), "PARA": array(para, "PARA", "NPARA")}
    given, noise = {"STTF": nsttf, "PARA": npara}, NoiseOrders.checked(array(mr, "MR", "7"), "MR")
    try:
        inputs = _input_orders(mt, nser)
        for name, expected in _nag_arrays.sizes(noise, inputs).items():
            size = integer(given[name], f"N{name}", len(arrays[name]))
            _nag_arrays.refuse_other_size(name, size, expected)
            _nag_arrays.refuse_other_size(name, min(size, len(arrays[name])), expected)
            arrays[name] = used(arrays[name], name, size)
    except MismatchError as error:
        raise NagError(str(error), _MISMATCHES[error.argument]) from None
    names = *_columns.input_names(len(inputs)), _columns.OUTPUT
    parts = _nag_arrays.unpack(noise, inputs, arrays["PARA"], arrays["STTF"], 1.0, names)
    return TransferState._of(names[-1], *parts)


def _new_rows(xxyn: object, ldxxyn: object, count: object, name: str) -> tuple[Array, int]:
    table = array(xxyn, "XXYN", "LDXXYN,NSER")
    if (rows := integer(count, name, len(table))) < 1:
        raise InputError(f"{name} is {rows}. Give at least one row.")
    leading_dimension(ldxxyn, "LDXXYN", table, rows, name, 3)
    return table, rows


def _refuse_surplus(count: int, nser: object, xxyn: Array, rmsxy: object = None) -> None:
    """Unless NSER says how much is in use, more series than MT has are a slip, like a transpose."""
    if nser is not None:
        return
    for name, size in ("XXYN", xxyn.shape[1]), ("RMSXY", np.size(cast(Any, rmsxy))):
        if size > count:
            raise InputError(
                f"{name} has room for {size} series, and MT has {count}. Give XXYN a row for each "
                "time and a column for each series, or give NSER to use only the first ones."
            )


def _wants_components(kzef: object) -> bool:
    return bool(kzef if isinstance(kzef, bool | np.bool_) else integer(kzef, "KZEF"))


def g13bgf(
    sttf: object,
    nsttf: int | None = None,
    mr: object = None,
    nser: int | None = None,
    mt: object = None,
    para: object = None,
    npara: int | None = None,
    nnv: int | None = None,
    xxyn: object = None,
    ldxxyn: int | None = None,
    kzef: int = 0,
    wa: object = None,
    iwa: int | None = None,
    ifail: int = 0,
) -> G13bgfResult:
    """Update the state set with the first `nnv` rows of XXYN: the inputs, and then the output.

    Unless `kzef` is 0, those rows of the returned XXYN hold each input's component and the noise.
    """

    def run() -> G13bgfResult:
        state = _state_of(sttf, nsttf, mr, nser, mt, para, npara)
        table, rows = _new_rows(xxyn, ldxxyn, nnv, "NNV")
        _refuse_surplus(len(state.input_names) + 1, nser, table)
        check_workspace(wa, iwa, 1, 4)
        *inputs, output = used(table, "XXYN", rows, len(state.input_names) + 1).T
        warn_if_unstable(state._terms, _CALLER)
        moved = state._advance(inputs, output)
        if _wants_components(kzef):
            table[:rows, : len(inputs) + 1] = np.vstack([moved.effects, moved.noise]).T
        return G13bgfResult(moved.state.to_nag().sttf, table, moved.shocks)

    return guarded("G13BGF", ifail, G13bgfResult, run)


def _least_workspace(state: TransferState, nfv: int, orders: list[NoiseOrders]) -> int:
    """The lesser of the document's two sizes: for a long forecast its rough one is the smaller."""
    arrays, responses = state.to_nag(), state._terms
    nsttf = len(arrays.sttf)
    ncf = max(each.parameters for each in (NoiseOrders._make(arrays.mr.tolist()), *orders))
    ncj = 1 + max((response.past_size for response in responses), default=0)
    nck = nfv + max((max(r.memory, len(r.delta)) for r in responses), default=0)
    ncl = max(nsttf, ncf, ncj, nck)
    return min(max(nsttf + 4 * ncf, ncl) + 3 * ncl + nfv, 4 * (nsttf + nfv + ncf))


class _Errors(NamedTuple):
    """The sources of error: each input's orders and model, and the noise's variance."""

    orders: list[NoiseOrders]
    models: list[Model | None]
    variance: float


def _errors_of(count: int, mrx: object, parx: object, ldparx: object, rmsxy: object) -> _Errors:
    variances = used(array(rmsxy, "RMSXY", "NSER"), "RMSXY", count + 1)
    if (variances < 0).any():
        raise InputError(f"RMSXY holds {variances.min()}. Give variances of 0 or more.")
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
    for column in np.flatnonzero(variances[:-1]):
        size, own = orders[column].parameters, parameters[:, column : column + 1].ravel()
        own = used(own, f"column {column + 1} of PARX", size)
        models[column] = orders[column].model(own, 0.0, float(variances[column]))
    return _Errors(orders, models, float(variances[-1]))


def _forecasts(
    state: TransferState, table: Array, nfv: int, errors: _Errors, kzef: int
) -> G13bhfResult:
    """G13BHF's results, from checked arguments."""
    names, model = state.input_names, replace(state._model, sigma=np.array([[errors.variance]]))
    state = replace(state, _noise=replace(state._noise, model=model))
    given = dict(zip(names, used(table, "XXYN", nfv, len(names)).T, strict=True))
    sources = {name: model for name, model in zip(names, errors.models, strict=True) if model}
    found = state._outlook(nfv, given, sources).transfer_forecast()
    table = padded(table, len(table), max(table.shape[1], len(names) + 1))
    columns = [*found.components.values(), found.noise] if kzef else [*given.values(), found.mean]
    table[:nfv, : len(columns)] = np.transpose(columns)
    return G13bhfResult(table, np.array(found.mean), np.array(found.stderr))


def g13bhf(
    sttf: object,
    nsttf: int | None = None,
    mr: object = None,
    nser: int | None = None,
    mt: object = None,
    para: object = None,
    npara: int | None = None,
    nfv: int | None = None,
    xxyn: object = None,
    ldxxyn: int | None = None,
    mrx: object = None,
    parx: object = None,
    ldparx: int | None = None,
    rmsxy: object = None,
    kzef: int = 0,
    wa: object = None,
    iwa: int | None = None,
    ifail: int = 0,
) -> G13bhfResult:
    """Forecast `nfv` values from a state set, given the inputs' future values in XXYN.

    MRX, PARX and RMSXY describe the models that forecast the inputs, for the standard errors; an
    input whose variance is 0 counts as known. The last of RMSXY is the noise's variance. If `kzef`
    is 0, the returned XXYN holds the inputs and the forecasts, and otherwise each input's
    component and the noise.
    """

    def run() -> G13bhfResult:
        state = _state_of(sttf, nsttf, mr, nser, mt, para, npara)
        future = xxyn
        if xxyn is None and not state.input_names:
            future = np.zeros((max(integer(ldxxyn, "LDXXYN", integer(nfv, "NFV")), 0), 0))
        table, rows = _new_rows(future, ldxxyn, nfv, "NFV")
        errors = _errors_of(len(state.input_names), mrx, parx, ldparx, rmsxy)
        _refuse_surplus(len(state.input_names) + 1, nser, table, rmsxy)
        check_workspace(wa, iwa, _least_workspace(state, rows, errors.orders), 4)
        warn_if_unstable(state._terms, _CALLER)
        return _forecasts(state, table, rows, errors, _wants_components(kzef))

    return guarded("G13BHF", ifail, G13bhfResult, run)


def g13bhf_with_notes(given: Mapping[str, Any]) -> tuple[G13bhfResult, list[str]]:
    """G13BHF on its arrays and KZEF, with the warnings returned and not issued."""
    notes: list[str] = []

    def run() -> G13bhfResult:
        state = _state_of(given["sttf"], None, given["mr"], None, given["mt"], given["para"], None)
        table, rows = _new_rows(given["xxyn"], None, None, "NFV")
        errors = _errors_of(
            len(state.input_names), given["mrx"], given["parx"], None, given["rmsxy"]
        )
        notes.extend(instabilities(state._terms))
        return _forecasts(state, table, rows, errors, given["kzef"])

    return guarded("G13BHF", 0, G13bhfResult, run), notes
