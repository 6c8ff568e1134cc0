"""The saved form of an ARIMA or VARMA model. See docs/saving.md."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from pyboxjen._files import PathLike
from pyboxjen.errors import InputError
from pyboxjen.models._analysis.whittle import checked_covariance
from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._basics.differences import checked_differences, checked_lags_of_differences
from pyboxjen.models._data.intake import Data
from pyboxjen.models._data.preparation import Prepared, outlier_cells
from pyboxjen.models._engine.estimation import Estimate
from pyboxjen.models._engine.methods import METHODS
from pyboxjen.models._engine.model import Model
from pyboxjen.models._engine.parameters import FACTORS, Blocks
from pyboxjen.models._engine.problem import Restrictions
from pyboxjen.models._engine.terms import (
    Response,
    observed_names,
    regressors,
    term_values,
    with_values,
)
from pyboxjen.models._engine.uncertainty import Uncertainty
from pyboxjen.models._storage.documents import Fields, opened, plain, write_document
from pyboxjen.models._storage.later import in_lowest_version, with_later_keys
from pyboxjen.models._storage.record import (
    LONGEST_UNSEEN_PERIOD,
    Record,
    read_covariance,
    read_data,
    read_estimate,
    stored_index,
    stored_notes,
)

FORMAT, VERSION = "pyboxjen-model", 3
_LEVELS = ("mean", "constant")


def _stored_regressors(record: Record) -> dict[str, Any] | None:
    if not record.terms:
        return None
    beta, held = (
        plain(term_values(terms).reshape(-1, record.model.k))
        for terms in (record.terms, record.estimate.restrictions.terms)
    )
    names = list(observed_names(record.terms))
    return {"names": names, "beta": beta, "held": held, "data": plain(record.given)}


def stored_form(record: Record) -> dict[str, Any]:
    """The record as JSON can hold it."""
    method, model, prepared, estimate, scalar, *_ = record
    uncertainty, restrictions = estimate.uncertainty(), estimate.restrictions
    stored = {
        "format": FORMAT,
        "version": 1,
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
        "index": stored_index(prepared._data.index),
        "data": plain(prepared._data.values),
    }
    second = {"exog": _stored_regressors(record), "notes": stored_notes(record)}
    return in_lowest_version(stored, second, estimate)


def save(path: PathLike, record: Record, inputs: Iterable[PathLike]) -> None:
    """Write the record, one key to a line."""
    write_document(path, stored_form(record), inputs)


def _read_regressors(
    fields: Fields, data: Data
) -> tuple[tuple[Response, ...], tuple[Response, ...], Array]:
    """The terms, their held values, and their data."""
    rows, k = data.values.shape
    if fields.get("version", int) < 2 or fields.get("exog", dict, type(None)) is None:
        return (), (), np.zeros((rows, 0))
    exog = Fields(fields.get("exog", dict))
    names = exog.words("names")
    if len(set(names) - set(data.names)) < len(names):
        raise InputError("two series have the same name.")
    beta, held = exog.array("beta", len(names), k), exog.array("held", len(names), k, nulls=True)
    terms, given = regressors(names, k), exog.array("data", rows, len(names))
    return with_values(terms, beta.ravel()), with_values(terms, held.ravel()), given


def _read_estimate(fields: Fields, blocks: Blocks, terms: tuple[Response, ...]) -> Estimate:
    k, stored = len(blocks.level), fields.get("held", dict)
    level = "constant" if "constant" in stored else "mean"
    held = Blocks._make(
        Fields(stored).array(name, *block.shape, nulls=True)
        for name, block in zip((*FACTORS, level), blocks, strict=True)
    )
    restrictions = Restrictions(held, level, terms)
    uncertainty = Uncertainty(
        read_covariance(fields, restrictions),
        fields.choice("covariance_level", _LEVELS),
        fields.array("mean_stderr", k, nulls=True),
        fields.array("constant_stderr", k, nulls=True),
        fields.get("covariance_approximate", bool),
    )
    return with_later_keys(fields, read_estimate(fields, restrictions, uncertainty))


def read(fields: Fields) -> Record:
    """The inverse of `stored_form`, with every part checked."""
    if not (names := fields.words("names")):
        raise InputError('"names" is empty.')
    data = read_data(fields, names)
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
    if differences.period > max(len(data.values), LONGEST_UNSEEN_PERIOD):
        raise InputError(f'"period" is {differences.period}, for {len(data.values)} rows.')
    if len(data.values) < model.fewest_rows(method):
        raise InputError('"data" has too few rows for the model.')
    scalar = fields.get("one_dimensional", bool)
    if scalar and k > 1:
        raise InputError(f'"one_dimensional" is true, but there are {k} series.')
    terms, held_terms, given = _read_regressors(fields, data)
    estimate = _read_estimate(fields, blocks, held_terms)
    return Record(method, model, prepared, estimate, scalar, terms, given)


def load(path: PathLike, stored: dict[str, Any]) -> Record:
    """Check the content of a saved model."""
    return opened(path, stored, FORMAT, VERSION, read)
