"""The saved form of a model: JSON with a format name and a version. See docs/modelling.md."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from pyboxjen._files import PathLike
from pyboxjen._timeline import Timeline
from pyboxjen.errors import InputError
from pyboxjen.models._analysis.whittle import checked_covariance
from pyboxjen.models._basics.arrays import whole_number
from pyboxjen.models._basics.differences import checked_differences, checked_lags_of_differences
from pyboxjen.models._data import dates as _dates
from pyboxjen.models._data.intake import Data, as_data
from pyboxjen.models._data.preparation import Prepared, outlier_cells
from pyboxjen.models._engine.estimation import Estimate, Restrictions
from pyboxjen.models._engine.likelihood import METHODS
from pyboxjen.models._engine.model import Model
from pyboxjen.models._engine.parameters import FACTORS, Blocks
from pyboxjen.models._engine.uncertainty import Uncertainty
from pyboxjen.models._results.forecast import fewest_rows
from pyboxjen.models._storage.documents import Fields, opened, plain, read_document, write_document

FORMAT, VERSION = "pyboxjen-model", 1
_LEVELS = ("mean", "constant")
# Given parameters may have a period longer than the data, but one beyond this is damage.
_LONGEST_UNSEEN_PERIOD = 10_000


class Record(NamedTuple):
    """The parts of a Fit."""

    method: str
    model: Model
    prepared: Prepared
    estimate: Estimate
    scalar: bool


def _stored_index(index: _dates.Index) -> Any:
    if (timeline := _dates.as_timeline(index)) is not None:
        return timeline.to_dict()
    return None if index is None else list(map(_dates.label, index))


def save(path: PathLike, record: Record, inputs: Iterable[PathLike]) -> None:
    """Write the record, one key to a line."""
    method, model, prepared, estimate, scalar = record
    uncertainty, restrictions = estimate.uncertainty(), estimate.restrictions
    stored = {
        "format": FORMAT,
        "version": VERSION,
        "names": prepared.names,
        "one_dimensional": scalar,
        "method": method,
        "converged": bool(estimate.converged),
        "iterations": estimate.iterations,
        **model.differences._asdict(),
        **{name: plain(factor) for name, factor in zip(FACTORS, model.blocks, strict=False)},
        "centre": plain(model.centre),
        "intercept": plain(model.blocks.level),
        "sigma": plain(model.sigma),
        "held": dict(
            zip((*FACTORS, restrictions.level), map(plain, restrictions.held), strict=True)
        ),
        "covariance": plain(uncertainty.covariance),
        "covariance_level": uncertainty.level,
        "covariance_approximate": uncertainty.approximate,
        "mean_stderr": plain(uncertainty.mean_stderr),
        "constant_stderr": plain(uncertainty.constant_stderr),
        "box_cox": plain(prepared.powers),
        "trend": plain(prepared.trend),
        "outliers": prepared.outliers,
        "index": _stored_index(prepared._data.index),
        "data": plain(prepared._data.values),
    }
    write_document(path, stored, inputs)


def _read_data(fields: Fields) -> Data:
    names = tuple(fields.get("names", list))
    if not names or not all(isinstance(name, str) for name in names):
        raise InputError('"names" is not a list of names.')
    values = as_data(fields.array("data", -1, len(names))).values
    index = fields.get("index", dict, list, type(None))
    if index is not None:
        index = Timeline.from_dict(index) if isinstance(index, dict) else tuple(map(str, index))
        if len(index) != len(values):
            raise InputError(f'"index" has {len(index)} labels for {len(values)} rows.')
    return Data(values, names, index)


def _read_estimate(fields: Fields, blocks: Blocks) -> Estimate:
    k, stored = len(blocks.level), fields.get("held", dict)
    level = "constant" if "constant" in stored else "mean"
    held = Blocks._make(
        Fields(stored).array(name, *block.shape, nulls=True)
        for name, block in zip((*FACTORS, level), blocks, strict=True)
    )
    free = int(np.isnan(held.flat()).sum())
    uncertainty = Uncertainty(
        fields.array("covariance", free, free),
        fields.choice("covariance_level", _LEVELS),
        fields.array("mean_stderr", k, nulls=True),
        fields.array("constant_stderr", k, nulls=True),
        fields.get("covariance_approximate", bool),
    )
    if (uncertainty.covariance.diagonal() <= 0).any():
        raise InputError('"covariance" has a variance that is not positive.')
    iterations = whole_number(fields.get("iterations", int), '"iterations"')
    return Estimate(
        Restrictions(held, level), fields.get("converged", bool), iterations, uncertainty
    )


def _read(fields: Fields) -> Record:
    data = _read_data(fields)
    k = len(data.names)
    factors = [fields.array(name, -1, k, k) for name in FACTORS]
    blocks = Blocks._make([*factors, fields.array("intercept", k)])
    d, seasonal_d, period = (fields.get(key, int) for key in ("d", "seasonal_d", "period"))
    differences = checked_differences(
        d, seasonal_d, period, bool(len(factors[1]) + len(factors[3]))
    )._replace(
        other_lags=tuple(
            checked_lags_of_differences(fields.get("other_lags", list), '"other_lags"')
        )
    )
    rows: dict[int, list[int]] = {}
    for cell in fields.get("outliers", list):
        if not isinstance(cell, list) or list(map(type, cell)) != [int, int]:
            raise InputError('"outliers" is not a list of [row, column] pairs.')
        rows.setdefault(cell[1], []).append(cell[0])
    powers, trend = fields.array("box_cox", k, nulls=True), fields.array("trend", 2, k)
    prepared = Prepared(data, powers, trend, outlier_cells(rows, data), differences)
    sigma = checked_covariance(fields.array("sigma", k, k), '"sigma"')
    model = Model(blocks, fields.array("centre", k), sigma, differences)
    method = fields.choice("method", (*METHODS, "yule-walker"))
    if differences.period > max(len(data.values), _LONGEST_UNSEEN_PERIOD):
        raise InputError(f'"period" is {differences.period}, for {len(data.values)} rows.')
    if len(data.values) < fewest_rows(model, method):
        raise InputError('"data" has too few rows for the model.')
    scalar = fields.get("one_dimensional", bool)
    if scalar and k > 1:
        raise InputError(f'"one_dimensional" is true, but there are {k} series.')
    return Record(method, model, prepared, _read_estimate(fields, blocks), scalar)


def load(path: PathLike, stored: dict[str, Any] | None = None) -> Record:
    """Read and check a saved model. `stored` is the file's content, if that was read already."""
    return opened(path, stored or read_document(path), FORMAT, VERSION, _read)
