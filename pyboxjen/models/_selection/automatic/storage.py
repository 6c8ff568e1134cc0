"""The saved form of an automatic combination. See docs/automatic.md."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from pyboxjen._files import PathLike
from pyboxjen.errors import InputError
from pyboxjen.models._basics.arrays import positive_number, whole_number
from pyboxjen.models._data.intake import Data, as_data
from pyboxjen.models._results.fit import Fit
from pyboxjen.models._selection.automatic.combination import Combination
from pyboxjen.models._selection.automatic.members import Member
from pyboxjen.models._selection.automatic.seasons import waves
from pyboxjen.models._storage import model as _model
from pyboxjen.models._storage.documents import Fields, opened, plain, write_document
from pyboxjen.models._storage.record import read_index, stored_index

FORMAT, VERSION = "pyboxjen-auto", 1


def save(path: PathLike, combination: Combination, inputs: Iterable[PathLike]) -> None:
    """Write the combination, with each member in the form of a saved model."""
    data = combination.data
    members = [
        {
            "weight": float(weight),
            "estimated_rows": member.estimated_rows,
            "frequencies": member.frequencies,
            "model": _model.stored_form(member.fit._record()),
        }
        for member, weight in zip(combination.members, combination.weights, strict=True)
    ]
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
    return Combination(
        data,
        whole_number(fields.get("period", int), '"period"', 1),
        tuple(_read_member(one, data) for one in members),
        weights,
        fields.words("reasons"),
        fields.words("notes"),
        fields.get("fallback", bool),
    )


def _read_member(fields: Fields, data: Data) -> Member:
    record = _model.read(Fields(fields.get("model", dict)))
    fit = Fit(*record)
    first = len(data.values) - len(fit.data)
    if not record.scalar or not np.array_equal(fit.data, data.values[first:, 0], equal_nan=True):
        raise InputError("a member's data are not the last rows of the series.")
    frequencies = tuple(fields.array("frequencies", -1).tolist())
    if not all(frequencies) or tuple(waves(frequencies, 0, 0)) != fit.exog_names:
        raise InputError("a member's regressors are not its waves.")
    member = Member(fit, first, frequencies, fields.get("estimated_rows", int))
    if not member.rows_lost < member.estimated_rows <= len(fit.data):
        raise InputError(f'"estimated_rows" is {member.estimated_rows}, for {len(fit.data)} rows.')
    return member
