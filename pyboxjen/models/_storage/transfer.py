"""The saved forms of a fit and of a state. See docs/transfer-functions.md."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from pyboxjen._files import PathLike
from pyboxjen._timeline import Timeline
from pyboxjen.errors import InputError
from pyboxjen.models._basics.arrays import Array, positive_number, real_array, whole_number
from pyboxjen.models._basics.differences import checked_differences
from pyboxjen.models._data import dates as _dates
from pyboxjen.models._data.intake import Data, as_data
from pyboxjen.models._engine.effects import skipped_rows, start_size
from pyboxjen.models._engine.likelihood import METHODS
from pyboxjen.models._engine.parameters import FACTORS
from pyboxjen.models._engine.terms import EVENTS, PRESAMPLES, Event, Response, System
from pyboxjen.models._engine.transfer_estimation import Estimate
from pyboxjen.models._results.state import TransferState
from pyboxjen.models._results.transfer_fit import TransferFit
from pyboxjen.models._results.transfer_summary import all_values
from pyboxjen.models._state.nag_arrays import MOST_DIFFERENCES, variance
from pyboxjen.models._state.recursions import Arima, ArimaState
from pyboxjen.models._storage.documents import Fields, opened, read_document, write_document
from pyboxjen.models._storage.model import _stored_index

FIT, STATE = FORMATS = "pyboxjen-transfer-model", "pyboxjen-transfer-state"
VERSION = 1


def _stored_power(power: float) -> float | None:
    return None if np.isnan(power) else power


def _stored_arima(arima: Arima) -> dict[str, Any]:
    differences = arima.differences
    return {
        "d": differences.d,
        "seasonal_d": differences.seasonal_d,
        "period": differences.period,
        **{name: factor.tolist() for name, factor in zip(FACTORS, arima.coefficients, strict=True)},
        "mean": arima.mean,
        "sigma": arima.variance,
    }


def _stored_system(name: str, system: System) -> dict[str, Any]:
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
        for response in system.responses
    ]
    return {
        "format": name,
        "version": VERSION,
        "output": system.output,
        "box_cox": _stored_power(system.power),
        "noise": _stored_arima(system.noise),
        "inputs": inputs,
    }


def save_fit(path: PathLike, fit: TransferFit, inputs: Iterable[PathLike]) -> None:
    """Write a fit and its data."""
    estimate, stored = fit._estimate, _stored_system(FIT, fit._system)
    for entry, start in zip(stored["inputs"], estimate.starts, strict=True):
        entry["start"] = start.tolist()
    stored |= {
        "method": fit.method,
        "converged": bool(estimate.converged),
        "iterations": estimate.iterations,
        "free": estimate.free.tolist(),
        "covariance": estimate.covariance.tolist(),
        "covariance_approximate": bool(estimate.approximate),
        "index": _stored_index(fit.index),
        "data": fit._data.values.tolist(),
    }
    write_document(path, stored, inputs)


def save_state(path: PathLike, state: TransferState, inputs: Iterable[PathLike]) -> None:
    """Write a state."""
    stored = _stored_system(STATE, state._system)
    models = [(stored["noise"], state._noise)]
    for entry, past, own in zip(stored["inputs"], state._pasts, state._inputs, strict=True):
        entry["state"] = past.tolist()
        models += [(entry["model"], own)] if own else []
    for entry, own in models:
        entry |= {"state": own.values.tolist(), "doubt": own.doubt.tolist()}
    stored |= {"origin": state.origin, "index": _stored_index(state._index)}
    write_document(path, stored, inputs)


def _number(fields: Fields, key: str) -> float:
    return float(real_array(fields.get(key, int, float), f'"{key}"'))


def _count(fields: Fields, key: str) -> int:
    return whole_number(fields.get(key, int), f'"{key}"')


def _read_power(fields: Fields) -> float:
    absent = fields.get("box_cox", int, float, type(None)) is None
    return np.nan if absent else _number(fields, "box_cox")


def _read_arima(fields: Fields) -> Arima:
    phi, seasonal_phi, theta, seasonal_theta = (fields.array(name, -1) for name in FACTORS)
    d, seasonal_d, period = (_count(fields, key) for key in ("d", "seasonal_d", "period"))
    if d + seasonal_d > MOST_DIFFERENCES:
        raise InputError(f"there are more than {MOST_DIFFERENCES} differences.")
    seasonal = bool(len(seasonal_phi) + len(seasonal_theta))
    differences = checked_differences(d, seasonal_d, period, seasonal)
    mean, sigma = _number(fields, "mean"), variance(_number(fields, "sigma"), '"sigma"')
    return Arima(phi, seasonal_phi, theta, seasonal_theta, mean, sigma, differences)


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
    )


def _read_system(fields: Fields) -> tuple[System, list[Fields]]:
    """The model, and each input's entry."""
    if not all(isinstance(entry, dict) for entry in fields.get("inputs", list)):
        raise InputError('"inputs" is not a list of inputs.')
    entries = list(map(Fields, fields.get("inputs", list)))
    responses, output = tuple(map(_read_response, entries)), fields.get("output", str)
    if len({output, *(response.name for response in responses)}) <= len(responses):
        raise InputError("two series have the same name.")
    noise = _read_arima(Fields(fields.get("noise", dict)))
    return System(output, _read_power(fields), responses, noise), entries


def _read_index(fields: Fields, fewest: int, most: int) -> _dates.Index:
    stored = fields.get("index", dict, list, type(None))
    if stored is None:
        return None
    index = Timeline.from_dict(stored) if isinstance(stored, dict) else tuple(map(str, stored))
    if not fewest <= len(index) <= most:
        raise InputError(f'"index" has {len(index)} labels for {most} rows.')
    return index


def _read_estimate(fields: Fields, system: System, starts: Iterable[Array]) -> Estimate:
    flags = fields.get("free", list)
    if list(map(type, flags)) != [bool] * len(all_values(system)):
        raise InputError('"free" does not have true or false for each parameter.')
    covariance = fields.array("covariance", sum(flags), sum(flags))
    if (covariance.diagonal() <= 0).any():
        raise InputError('"covariance" has a variance that is not positive.')
    return Estimate(
        np.array(flags),
        covariance,
        fields.get("covariance_approximate", bool),
        tuple(starts),
        fields.get("converged", bool),
        _count(fields, "iterations"),
    )


def _read_fit(fields: Fields) -> TransferFit:
    (system, entries), method = _read_system(fields), fields.choice("method", METHODS)
    positive_number(system.noise.variance, '"sigma"')
    names = (*(response.name for response in system.observed), system.output)
    values = as_data(fields.array("data", -1, len(names))).values
    needed = [skipped_rows(system.responses, method) + system.noise.fewest_rows(method)]
    for response in system.responses:
        needed += [response.past_size, response.model.fewest_rows(method) if response.model else 0]
    if len(values) < max(needed):
        raise InputError('"data" has too few rows for the model.')
    data = Data(values, names, _read_index(fields, len(values), len(values)))
    starts = (
        e.array("start", start_size(r)) for e, r in zip(entries, system.responses, strict=True)
    )
    return TransferFit(method, system, data, _read_estimate(fields, system, starts))


def _read_arima_state(fields: Fields, arima: Arima) -> ArimaState:
    size = sum(arima.block_sizes)
    return ArimaState(arima, fields.array("state", size), fields.array("doubt", -1, size))


def _read_state(fields: Fields) -> TransferState:
    (system, entries), origin = _read_system(fields), _count(fields, "origin")
    pairs = list(zip(entries, system.responses, strict=True))
    return TransferState(
        origin,
        system,
        tuple(entry.array("state", response.past_size) for entry, response in pairs),
        _read_arima_state(Fields(fields.get("noise", dict)), system.noise),
        tuple(
            _read_arima_state(Fields(e.get("model", dict)), r.model) if r.model else None
            for e, r in pairs
        ),
        _read_index(fields, 1, origin),
    )


def load(path: PathLike, stored: dict[str, Any] | None = None) -> TransferFit | TransferState:
    """Read and check a saved fit or state. `stored` is the file's content, if that was read."""
    stored = stored or read_document(path)
    if stored["format"] == STATE:
        return opened(path, stored, STATE, VERSION, _read_state)
    return opened(path, stored, FIT, VERSION, _read_fit)
