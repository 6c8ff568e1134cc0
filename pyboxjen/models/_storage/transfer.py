"""The saved forms of a transfer function's fit and of its state. See docs/saving.md."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from pyboxjen._files import PathLike
from pyboxjen.errors import InputError
from pyboxjen.models._basics.arrays import Array, positive_number, real_array, whole_number
from pyboxjen.models._basics.differences import checked_differences
from pyboxjen.models._data.columns import split
from pyboxjen.models._data.preparation import Prepared
from pyboxjen.models._engine.estimation import Estimate
from pyboxjen.models._engine.methods import METHODS
from pyboxjen.models._engine.model import Model
from pyboxjen.models._engine.parameters import FACTORS
from pyboxjen.models._engine.problem import Restrictions
from pyboxjen.models._engine.terms import EVENTS, PRESAMPLES, Event, Response, observed_names
from pyboxjen.models._engine.terms.effects import skipped_rows
from pyboxjen.models._engine.uncertainty import Scaling, in_units
from pyboxjen.models._state.nag_arrays import MOST_DIFFERENCES, variance
from pyboxjen.models._state.recursions import ArimaState, block_sizes, rows_for_a_state
from pyboxjen.models._storage.documents import Fields, opened, plain, write_document
from pyboxjen.models._storage.later import in_lowest_version, with_later_keys
from pyboxjen.models._storage.record import (
    LONGEST_UNSEEN_PERIOD,
    Record,
    StateRecord,
    read_covariance,
    read_data,
    read_estimate,
    read_index,
    stored_index,
    stored_notes,
    with_version,
)

FIT, STATE = "pyboxjen-transfer-model", "pyboxjen-transfer-state"
VERSION = 3


def _stored_power(power: float) -> float | None:
    return None if np.isnan(power) else float(power)


def _stored_arima(model: Model) -> dict[str, Any]:
    d, seasonal_d, period, _ = model.differences
    factors = (factor.ravel().tolist() for factor in model.blocks)
    return {
        "d": d,
        "seasonal_d": seasonal_d,
        "period": period,
        **dict(zip(FACTORS, factors, strict=False)),
        "mean": model.mean.item(),
        "sigma": model.sigma.item(),
    }


def _stored_system(
    name: str, output: str, power: float, model: Model, terms: Sequence[Response]
) -> dict[str, Any]:
    inputs = [
        {
            "name": response.name,
            "delay": response.delay,
            "omega": response.omega.tolist(),
            "delta": response.delta.tolist(),
            "presample": response.presample,
            "box_cox": _stored_power(response.power),
            "event": response.event and response.event._asdict(),
            "model": response.model and _stored_arima(response.model),
        }
        for response in terms
    ]
    return {
        "format": name,
        "version": 1,
        "output": output,
        "box_cox": _stored_power(power),
        "noise": _stored_arima(model),
        "inputs": inputs,
    }


def save_fit(path: PathLike, record: Record, inputs: Iterable[PathLike]) -> None:
    """Write a fit and its data."""
    method, model, prepared, estimate, _, terms, given = record
    stored = _stored_system(FIT, prepared.names[0], prepared.powers[0], model, terms)
    for entry, term in zip(stored["inputs"], terms, strict=True):
        entry["start"] = term.start.tolist()
        if term.model_fixed:
            entry["model"]["held"] = {key: plain(x.ravel()) for key, x in term.model_fixed.items()}
    restrictions, uncertainty = estimate.restrictions, estimate.uncertainty()
    stored |= {
        "method": method,
        "converged": bool(estimate.converged),
        "iterations": estimate.iterations,
        "free": restrictions.free.tolist(),
        "covariance": uncertainty.covariance.tolist(),
        "covariance_approximate": bool(uncertainty.approximate),
        "index": stored_index(prepared._data.index),
        "data": plain(np.hstack([given, prepared._data.values])),
    }
    holds_constant = restrictions.level == "constant" and not np.isnan(restrictions.held.level[0])
    later = {"holds_constant": holds_constant, "notes": stored_notes(record)}
    holds_more = any(term.model_fixed for term in terms)
    write_document(path, in_lowest_version(stored, later, estimate, third=holds_more), inputs)


def save_state(path: PathLike, state: StateRecord, inputs: Iterable[PathLike]) -> None:
    """Write a state."""
    stored = _stored_system(STATE, state.names[0], state.power, state.noise.model, state.terms)
    models = [(stored["noise"], state.noise)]
    for entry, past, own in zip(stored["inputs"], state.pasts, state.inputs, strict=True):
        entry["state"] = past.tolist()
        models += [(entry["model"], own)] if own else []
    for entry, own in models:
        entry |= {"state": own.values.tolist(), "doubt": own.errors.tolist()}
    stored |= {"origin": state.origin, "index": stored_index(state.labels)}
    write_document(path, with_version(stored, {}), inputs)


def _number(fields: Fields, key: str) -> float:
    return float(real_array(fields.get(key, int, float), f'"{key}"'))


def _count(fields: Fields, key: str) -> int:
    return whole_number(fields.get(key, int), f'"{key}"')


def _read_power(fields: Fields) -> float:
    absent = fields.get("box_cox", int, float, type(None)) is None
    return np.nan if absent else _number(fields, "box_cox")


def _read_arima(fields: Fields) -> Model:
    factors = [fields.array(name, -1) for name in FACTORS]
    d, seasonal_d, period = (_count(fields, key) for key in ("d", "seasonal_d", "period"))
    if d + seasonal_d > MOST_DIFFERENCES:
        raise InputError(f"there are more than {MOST_DIFFERENCES} differences.")
    seasonal = bool(len(factors[1]) + len(factors[3]))
    differences = checked_differences(d, seasonal_d, period, seasonal)
    mean, sigma = _number(fields, "mean"), variance(_number(fields, "sigma"), '"sigma"')
    return Model.of_one_series(factors, mean, sigma, differences)


def _part(fields: Fields, key: str) -> Fields | None:
    stored = fields.get(key, dict, type(None))
    return None if stored is None else Fields(stored)


def _read_response(fields: Fields) -> Response:
    event, model, omega = _part(fields, "event"), _part(fields, "model"), fields.array("omega", -1)
    if not len(omega):
        raise InputError('"omega" is empty.')
    return Response(
        fields.get("name", str),
        _count(fields, "delay"),
        omega,
        fields.array("delta", -1),
        fields.choice("presample", PRESAMPLES),
        _read_power(fields),
        Event(event.choice("kind", EVENTS), _count(event, "row")) if event else None,
        _read_arima(model) if model else None,
        model_fixed=_read_held(model) if model and "held" in model else None,
    )


def _read_held(model: Fields) -> dict[str, Array]:
    """The `fixed` of an input's model."""
    sizes = {name: len(model.array(name, -1)) for name in FACTORS} | {"mean": 1, "constant": 1}
    held = Fields(model.get("held", dict))
    return {
        name: held.array(name, size, nulls=True) for name, size in sizes.items() if name in held
    }


def _read_terms(fields: Fields) -> list[tuple[Fields, Response]]:
    """Each input's entry, and its term."""
    if not all(isinstance(entry, dict) for entry in fields.get("inputs", list)):
        raise InputError('"inputs" is not a list of inputs.')
    pairs = [(entry, _read_response(entry)) for entry in map(Fields, fields.get("inputs", list))]
    if len({fields.get("output", str), *(term.name for _, term in pairs)}) <= len(pairs):
        raise InputError("two series have the same name.")
    return pairs


def _read_estimate(fields: Fields, model: Model, terms: tuple[Response, ...]) -> Estimate:
    holds_constant = fields.get("version", int) > 1 and fields.get("holds_constant", bool)
    level = "constant" if holds_constant else "mean"
    fitted = Restrictions(model.blocks._replace(level=getattr(model, level)), level, terms)
    flags = fields.get("free", list)
    if list(map(type, flags)) != [bool] * len(fitted.flat()):
        raise InputError('"free" does not have true or false for each parameter.')
    restrictions = fitted.like(np.where(flags, np.nan, fitted.flat()))
    covariance, approximate = (
        read_covariance(fields, restrictions),
        fields.get("covariance_approximate", bool),
    )
    scaling = Scaling(np.zeros(1), np.ones(1), not holds_constant, level)
    uncertainty = in_units(covariance, fitted.held, restrictions.held, scaling, approximate)
    return with_later_keys(fields, read_estimate(fields, restrictions, uncertainty))


def _read_fit(fields: Fields) -> Record:
    terms = tuple(
        replace(term, start=entry.array("start", term.start_size))
        for entry, term in _read_terms(fields)
    )
    model, method = _read_arima(Fields(fields.get("noise", dict))), fields.choice("method", METHODS)
    positive_number(model.sigma.item(), '"sigma"')
    names = observed_names(terms)
    inputs, output = split(read_data(fields, (*names, fields.get("output", str))), len(names))
    if np.isnan(inputs.values).any():
        raise InputError('"data" has a gap in an input.')
    needed = [skipped_rows(terms, method) + model.fewest_rows(method)]
    for term in terms:
        needed += [term.past_size, rows_for_a_state(term.model, method) if term.model else 0]
    if len(output.values) < max(needed) or model.differences.period > max(
        len(output.values), LONGEST_UNSEEN_PERIOD
    ):
        raise InputError('"data" has too few rows for the model.')
    powers = np.array([_read_power(fields)])
    prepared = Prepared(output, powers, np.zeros((2, 1)), (), model.differences)
    estimate = _read_estimate(fields, model, terms)
    return Record(method, model, prepared, estimate, True, terms, inputs.values)


def _read_arima_state(fields: Fields, model: Model) -> ArimaState:
    size = sum(block_sizes(model))
    return ArimaState(model, fields.array("state", size), fields.array("doubt", -1, size))


def _read_state(fields: Fields) -> StateRecord:
    pairs, origin = _read_terms(fields), _count(fields, "origin")
    noise = Fields(fields.get("noise", dict))
    return StateRecord(
        origin,
        (fields.get("output", str),),
        _read_power(fields),
        tuple(term for _, term in pairs),
        tuple(entry.array("state", term.past_size) for entry, term in pairs),
        _read_arima_state(noise, _read_arima(noise)),
        tuple(
            _read_arima_state(Fields(entry.get("model", dict)), term.model) if term.model else None
            for entry, term in pairs
        ),
        read_index(fields, 1, origin),
    )


def load_fit(path: PathLike, stored: dict[str, Any]) -> Record:
    """Check the content of a saved fit."""
    return opened(path, stored, FIT, VERSION, _read_fit)


def load_state(path: PathLike, stored: dict[str, Any]) -> StateRecord:
    """Check the content of a saved state."""
    return opened(path, stored, STATE, VERSION, _read_state)
