"""The saved form of an automatic combination. See docs/automatic.md."""

from collections.abc import Iterable
from dataclasses import asdict
from typing import Any

import numpy as np

from pyboxjen._files import PathLike
from pyboxjen.errors import InputError
from pyboxjen.models._basics.arrays import Array, positive_number, real_array, whole_number
from pyboxjen.models._data.intake import Data, as_data
from pyboxjen.models._results.fit import Fit
from pyboxjen.models._selection.automatic.combination import FLOORS, Combination
from pyboxjen.models._selection.automatic.members import Member, rows_from
from pyboxjen.models._selection.automatic.seasons import waves
from pyboxjen.models._selection.automatic.shocks import KINDS, Shock
from pyboxjen.models._storage import model as _model
from pyboxjen.models._storage.documents import Fields, opened, plain, write_document
from pyboxjen.models._storage.record import read_index, stored_index

FORMAT, VERSION = "pyboxjen-auto", 2


def save(path: PathLike, combination: Combination, inputs: Iterable[PathLike]) -> None:
    """Write the combination, with each member in the form of a saved model."""
    data = combination.data
    members = [
        {
            "weight": float(weight),
            "first_row": member.first,
            "estimated_rows": member.estimated_rows,
            "frequencies": member.frequencies,
            "model": _stored_model(member.fit),
        }
        for member, weight in zip(combination.members, combination.weights, strict=True)
    ]
    exog = {
        "names": combination.regressors.names,
        "data": plain(combination.regressors.values),
        "future": plain(combination.future),
    }
    stored = {
        "format": FORMAT,
        "version": VERSION,
        "name": data.names[0],
        "period": combination.period,
        "fallback": combination.fallback,
        "reasons": combination.reasons,
        "notes": combination.notes,
        "data_notes": data.notes,
        "index": stored_index(data.index),
        "data": plain(data.values[:, 0]),
        "exog": exog if combination.regressors.names else None,
        "keep_shocks": combination.keep_shocks,
        "floor": combination.floor,
        "shocks": [asdict(shock) for shock in combination.shocks],
        "members": members,
    }
    write_document(path, stored, inputs)


def load(path: PathLike, stored: dict[str, Any]) -> Combination:
    """Check the content of a saved combination, and rebuild it."""
    return opened(path, stored, FORMAT, VERSION, _read)


def _read(fields: Fields) -> Combination:
    values = as_data(fields.array("data", -1, nulls=True)).values
    index = read_index(fields, len(values), len(values))
    data = Data(values, (fields.get("name", str),), index, fields.words("data_notes"))
    stored = fields.get("members", list)
    if not stored or not all(isinstance(one, dict) for one in stored):
        raise InputError('"members" is not a list of models.')
    members = [Fields(one) for one in stored]
    weights = np.array(
        [positive_number(one.get("weight", int, float), "A weight") for one in members]
    )
    if abs(weights.sum() - 1) > 1e-9:
        raise InputError("the weights do not sum to 1.")
    parts = Combination(
        data,
        *_read_regressors(fields, data),
        period=whole_number(fields.get("period", int), '"period"', 1),
        keep_shocks=True,
        floor="counts",
        weights=weights,
        reasons=fields.words("reasons"),
        notes=fields.words("notes"),
        fallback=fields.get("fallback", bool),
    )
    if fields.get("version", int) > 1:
        parts = parts._replace(
            keep_shocks=fields.get("keep_shocks", bool),
            floor=fields.choice("floor", FLOORS),
            shocks=tuple(_read_shock(one, len(values)) for one in fields.get("shocks", list)),
        )
    return parts._replace(members=tuple(_read_member(one, parts) for one in members))


def _read_regressors(fields: Fields, data: Data) -> tuple[Data, Array]:
    rows = len(data.values)
    if fields.get("version", int) == 1 or fields.get("exog", dict, type(None)) is None:
        return Data(np.zeros((rows, 0)), (), data.index), np.zeros((0, 0))
    exog = Fields(fields.get("exog", dict))
    names = exog.words("names")
    future = exog.array("future", -1, len(names), nulls=True)
    return Data(exog.array("data", rows, len(names)), names, data.index), future


def _read_shock(stored: object, rows: int) -> Shock:
    if not isinstance(stored, dict):
        raise InputError('"shocks" is not a list of shocks.')
    fields = Fields(stored)
    row, count = (fields.get(key, int) for key in ("row", "rows"))
    if not 0 <= row <= row + count <= rows or row == rows:
        raise InputError(f"a shock lies outside the {rows} rows.")
    factor = positive_number(fields.get("factor", int, float), "A step's factor")
    shift = real_array(fields.get("shift", int, float), "A step's shift").item()
    return Shock(fields.choice("kind", KINDS), row, count, factor, shift)


def _stored_model(fit: Fit) -> dict[str, Any]:
    """A saved model, less its rows and its regressors, which would be repeated for every member."""
    stored = _model.stored_form(fit._record())
    del stored["data"], stored["index"]
    if stored.get("exog"):
        del stored["exog"]["data"]
    return stored


def _read_member(fields: Fields, parts: Combination) -> Member:
    data = parts.modelled
    first, estimated = (fields.get(key, int) for key in ("first_row", "estimated_rows"))
    if not 0 <= first < first + estimated <= len(data.values):
        raise InputError(f'"first_row" and "estimated_rows" do not suit {len(data.values)} rows.')
    frequencies = tuple(fields.array("frequencies", -1).tolist())
    if not all(frequencies):
        raise InputError("a wave has a frequency of 0.")
    own = rows_from(data, first)
    regressors = waves(frequencies, first, len(own.values))
    if not parts.fallback:
        regressors |= zip(parts.regressors.names, parts.regressors.values[first:].T, strict=True)
    stored = fields.get("model", dict) | {
        "data": plain(own.values),
        "index": stored_index(own.index),
    }
    if regressors and isinstance(stored.get("exog"), dict):
        stored["exog"] = stored["exog"] | {
            "data": plain(np.column_stack(list(regressors.values())))
        }
    record = _model.read(Fields(stored))
    fit = Fit(*record)
    if not record.scalar or fit.exog_names != tuple(regressors):
        raise InputError("a member is not a model of the series and its waves.")
    return Member(fit, first, frequencies, estimated)
