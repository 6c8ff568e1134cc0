"""The saved form of a model: JSON with a format name and a version. See docs/modelling.md."""

import json
from collections import Counter
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from pyboxjen._files import MEGABYTE, PathLike, read_text, write_file
from pyboxjen._timeline import Timeline
from pyboxjen.errors import InputError
from pyboxjen.models import _dates
from pyboxjen.models._arrays import Array, real_array, whole_number
from pyboxjen.models._data import Data, as_data
from pyboxjen.models._estimation import Estimate, Restrictions
from pyboxjen.models._forecast import fewest_rows
from pyboxjen.models._likelihood import METHODS
from pyboxjen.models._model import Model
from pyboxjen.models._parameters import FACTORS, Blocks
from pyboxjen.models._preparation import Prepared, checked_differences, outlier_cells
from pyboxjen.models._uncertainty import Uncertainty
from pyboxjen.models._whittle import checked_covariance

FORMAT, VERSION = "pyboxjen-model", 1
_LIMIT = 1024 * MEGABYTE
_LEVELS = ("mean", "constant")


class Record(NamedTuple):
    """The parts of a Fit."""

    method: str
    model: Model
    prepared: Prepared
    estimate: Estimate
    scalar: bool


def _plain(values: Array) -> Any:
    """Nested lists, with null for NaN."""
    missing = np.isnan(values)
    return (np.where(missing, np.array(None), values) if missing.any() else values).tolist()


def _stored_index(index: _dates.Index) -> Any:
    if (timeline := _dates.as_timeline(index)) is not None:
        return timeline.to_dict()
    return None if index is None else [str(label) for label in index]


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
        **{name: _plain(factor) for name, factor in zip(FACTORS, model.blocks, strict=False)},
        "centre": _plain(model.centre),
        "intercept": _plain(model.blocks.level),
        "sigma": _plain(model.sigma),
        "held": dict(
            zip((*FACTORS, restrictions.level), map(_plain, restrictions.held), strict=True)
        ),
        "covariance": _plain(uncertainty.covariance),
        "covariance_level": uncertainty.level,
        "covariance_approximate": uncertainty.approximate,
        "mean_stderr": _plain(uncertainty.mean_stderr),
        "constant_stderr": _plain(uncertainty.constant_stderr),
        "box_cox": _plain(prepared.powers),
        "trend": _plain(prepared.trend),
        "outliers": prepared.outliers,
        "index": _stored_index(prepared._data.index),
        "data": _plain(prepared._data.values),
    }
    lines = (
        f"  {json.dumps(key)}: {json.dumps(value, allow_nan=False)}"
        for key, value in stored.items()
    )
    text = "{\n" + ",\n".join(lines) + "\n}\n"
    if len(text) > _LIMIT:
        raise InputError(f"{path}: the model is too large to load again. Fit it to fewer rows.")
    write_file(path, text, inputs)


class _Fields:
    """Checked access to one JSON object."""

    def __init__(self, stored: Any) -> None:
        self._stored = stored

    def get(self, key: str, *kinds: type) -> Any:
        if key not in self._stored:
            raise InputError(f'"{key}" is missing.')
        if type(self._stored[key]) not in kinds:
            raise InputError(f'"{key}" holds the wrong kind of value.')
        return self._stored[key]

    def choice(self, key: str, choices: tuple[str, ...]) -> str:
        if (value := str(self.get(key, str))) not in choices:
            raise InputError(f'"{key}" is {value!r}, not one of {", ".join(choices)}.')
        return value

    def array(self, key: str, *shape: int, nulls: bool = False) -> Array:
        """Numbers of this shape, in which a first length of −1 stands for any."""
        cells = self.get(key, list)
        values = real_array(cells, f'"{key}"', allow_nan=nulls)
        if not cells and shape[0] <= 0:
            return values.reshape(0, *shape[1:])
        if values.shape != (len(values) if shape[0] < 0 else shape[0], *shape[1:]):
            raise InputError(f'"{key}" has shape {values.shape}, which does not suit the model.')
        if not set(map(type, np.array(cells, dtype=object).flat)) <= {int, float, type(None)}:
            raise InputError(f'"{key}" holds something other than numbers.')
        return values


def _read_data(fields: _Fields) -> Data:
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


def _read_estimate(fields: _Fields, blocks: Blocks) -> Estimate:
    k, stored = len(blocks.level), fields.get("held", dict)
    level = "constant" if "constant" in stored else "mean"
    held = Blocks._make(
        _Fields(stored).array(name, *block.shape, nulls=True)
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


def _read(fields: _Fields) -> Record:
    data = _read_data(fields)
    k = len(data.names)
    factors = [fields.array(name, -1, k, k) for name in FACTORS]
    blocks = Blocks._make([*factors, fields.array("intercept", k)])
    d, seasonal_d, period = (fields.get(key, int) for key in ("d", "seasonal_d", "period"))
    differences = checked_differences(
        d, seasonal_d, period, bool(len(factors[1]) + len(factors[3]))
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
    if len(data.values) < fewest_rows(model, method):
        raise InputError('"data" has too few rows for the model.')
    scalar = fields.get("one_dimensional", bool)
    if scalar and k > 1:
        raise InputError(f'"one_dimensional" is true, but there are {k} series.')
    return Record(method, model, prepared, _read_estimate(fields, blocks), scalar)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    for key, count in Counter(key for key, _ in pairs).items():
        if count > 1:
            raise ValueError(f'"{key}" appears twice')
    return dict(pairs)


def load(path: PathLike) -> Record:
    """Read and check a saved model."""
    text, remedy = read_text(path, _LIMIT), "Give a file that Fit.save or `fit --save` wrote."
    try:
        stored = json.loads(text, object_pairs_hook=_without_repeats)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: not valid JSON ({error}). {remedy}") from error
    if not isinstance(stored, dict) or stored.get("format") != FORMAT:
        raise InputError(f"{path}: not a pyboxjen model. {remedy}")
    version = stored.get("version")
    if type(version) is int and version > VERSION:
        raise InputError(
            f"{path}: saved in version {version} of the format, and this release reads up to "
            f"version {VERSION}. Upgrade pyboxjen."
        )
    try:
        whole_number(version, '"version"', 1)
        return _read(_Fields(stored))
    except InputError as error:
        raise InputError(f"{path}: the model is damaged: {error} Save it again.") from error
